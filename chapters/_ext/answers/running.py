"""Check one answer as a workbook would, in a namespace of its own."""

import ast
import io
import json
import linecache
import sys
from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from importlib import invalidate_caches
from traceback import walk_tb
from typing import Any, Literal, TypeAlias, TypedDict

from answers import needs, values
from genmcf import classroom
from genmcf.classroom.checks.registry import PARTS

# The name of one box, or the shapes of a tuple's entries.
Shape: TypeAlias = "str | list[Shape]"
Verdict = Literal["correct", "partly", "wrong", "blank", "error", "fetch"]
# Takes "printed" and some text, or "stage" and who is at work: "book" or "student".
Tell = Callable[[str, str], object]
DATA = "data/"  # the chapters' files, fetched like a package if the code names them
CHARACTERS = 10_000  # of printing


class Entry(TypedDict):
    chapter: str
    template: str
    shapes: dict[str, Shape]  # empty for an editor


class Book(TypedDict):
    setup: dict[str, str]
    exercises: dict[str, Entry]


class Result(TypedDict):
    verdict: Verdict
    message: str  # for "fetch", the name of a module, or DATA


class BlankError(Exception):
    """Something that the student must write first is missing."""


class Absent(BaseException):
    """A package must be fetched. A check does not blame this on the student."""


def blanks(tree: ast.AST) -> dict[str, ast.Assign | ast.keyword]:
    """Return each ``name = ...`` and ``name=...`` of a template, in reading order."""
    found: dict[str, ast.Assign | ast.keyword] = {}
    for node in ast.walk(tree):
        match node:
            case ast.Assign([ast.Name(name)], ast.Constant(value)) | ast.keyword(
                str(name), ast.Constant(value)
            ) if value is ...:
                found[name] = node
    return dict(sorted(found.items(), key=lambda item: item[1].lineno))


def box_names(shape: Shape) -> list[str]:
    if isinstance(shape, str):
        return [shape]
    return [name for part in shape for name in box_names(part)]


def box_key(field: str, name: str) -> str:
    return field if field == name else f"{field}: {name}"


def _value(field: str, shape: Shape, typed: Mapping[str, str]) -> object:
    texts = {n: typed.get(box_key(field, n), "").strip() for n in box_names(shape)}
    if not any(texts.values()):
        return ...
    if empty := [name for name, text in texts.items() if not text]:
        raise BlankError(f"Some boxes are still empty: {', '.join(empty)}.")
    if isinstance(shape, str):
        return values.read(texts[shape])
    return tuple(_value(field, part, typed) for part in shape)


class _Attempt:
    """One press of Check. `saved` holds what is typed in the book's boxes."""

    def __init__(
        self,
        book: Book,
        saved: Mapping[str, Mapping[str, str]],
        tell: Tell,
        fetchable: Container[str],
    ) -> None:
        self.book, self.saved, self.tell = book, saved, tell
        self.files: dict[str, str] = {}
        self.unwritten: dict[str, str] = {}
        self.finder = _MissingModuleFinder(fetchable)

    def execute(self, code: list[ast.stmt], file: str, names: dict[str, Any]) -> None:
        module = ast.Module(code, [])
        texts = (n.value for n in ast.walk(module) if isinstance(n, ast.Constant))
        if any(f"{text!s}/".startswith(DATA) for text in texts):
            self.finder.require(DATA)
        exec(compile(module, file, "exec"), names)

    def code(self, number: str) -> str:
        template = self.book["exercises"][number]["template"]
        return self.saved.get(number, {}).get("code", template)

    def parsed(self, number: str) -> list[ast.stmt]:
        file, code = f"Exercise {number}", self.code(number)
        self.files[file] = number
        linecache.cache[file] = (len(code), None, code.splitlines(True), file)
        return needs.statements(code, file)

    def namespace(self, number: str, wanted: set[str]) -> dict[str, Any]:
        """Make the wanted names, from the chapter or else from earlier answers."""
        chapter = self.book["exercises"][number]["chapter"]
        setup = needs.statements(self.book["setup"][chapter])
        chosen, missing = needs.choose(setup, wanted)
        names: dict[str, Any] = {"__name__": "__main__"}
        with redirect_stdout(io.StringIO()):
            self.execute(chosen, "<setup>", names)
            for name in sorted(missing):
                names |= self.borrowed(name, number)
        return names

    def borrowed(self, name: str, number: str) -> dict[str, Any]:
        """Return the latest earlier answer's function of that name, if there is one."""
        entries = self.book["exercises"]
        order = list(entries)
        for earlier in reversed(order[: order.index(number)]):
            if f"def {name}(" not in self.code(earlier):
                continue
            if self.code(earlier) == entries[earlier]["template"]:
                self.unwritten[name] = earlier
                continue
            chosen, missing = needs.choose(self.parsed(earlier), [name])
            if name not in missing:
                names = self.namespace(earlier, missing)
                self.execute(chosen, f"Exercise {earlier}", names)
                return {name: names[name]}
        return {}

    def run(self, number: str) -> None:
        entry, given = self.book["exercises"][number], {}
        if entry["shapes"]:
            tree = ast.parse(entry["template"])
            for name, node in blanks(tree).items():
                typed = self.saved.get(number, {})
                given[f"_{name}"] = _value(name, entry["shapes"][name], typed)
                node.value = ast.Name(f"_{name}", ast.Load())
            code, file = ast.fix_missing_locations(tree).body, "<template>"
        else:
            code, file = self.parsed(number), f"Exercise {number}"
        wanted = needs.choose(code, (), whole=True)[1] - given.keys()
        names = self.namespace(number, wanted) | given
        self.tell("stage", "student")
        self.execute(code, file, names)

    def explain(self, error: BaseException, number: str) -> str:
        """Name an error, and the student's lines that led to it."""
        places = [(f.f_code.co_filename, n) for f, n in walk_tb(error.__traceback__)]
        cause = str(error)
        if isinstance(error, SyntaxError) and error.filename in self.files:
            places, cause = [(error.filename, error.lineno or 1)], error.msg
        lines = []
        for file, n in dict.fromkeys(places):
            if owner := self.files.get(file):
                where = f"line {n}" if owner == number else f"{file}, line {n}"
                lines.append(f"\n  {where}: {linecache.getline(file, n).strip()}")
        said = f"{type(error).__name__}: {cause[:500]}".rstrip(".: ")
        return f"Your code stopped with {said}.{''.join(lines[-4:])}"

    def advice(self, message: str) -> str:
        return "".join(
            f"\n{name} is the function of Exercise {number}. Write it in that "
            "exercise's box first, or define it here."
            for name, number in self.unwritten.items()
            if f"name '{name}' is not defined" in message
        )


class _Printer(io.TextIOBase):
    """Pass on printing at once, so that it is seen even if Python is then stopped."""

    def __init__(self, tell: Tell) -> None:
        self.send, self.room = tell, CHARACTERS

    def write(self, text: str) -> int:
        if self.room > 0 and text:
            end = "\n[The rest is not shown.]" if len(text) >= self.room else ""
            self.send("printed", text[: self.room] + end)
            self.room -= len(text)
        return len(text)


class _MissingModuleFinder:
    """The last finder of modules, which notes one that could be fetched."""

    def __init__(self, fetchable: Container[str]) -> None:
        self.fetchable, self.absent = fetchable, ""

    def find_spec(self, name: str, path: object, target: object = None) -> None:
        frame = sys._getframe(1)
        while frame.f_back and "importlib" in frame.f_code.co_filename:
            frame = frame.f_back
        importer = str(frame.f_globals.get("__name__")).partition(".")[0]
        # NetworkX asks for NumPy, SciPy and pandas only to see if they are there.
        if importer in ("__main__", "genmcf"):
            self.require(name)

    def require(self, name: str) -> None:
        if name in self.fetchable:
            self.absent = name
            raise Absent(name)


@contextmanager
def _listening(number: str, tell: Tell) -> Iterator[list[classroom.Feedback]]:
    """Collect what `check` says of one exercise, however it is imported."""
    heard, check = [], classroom.check

    def listen(exercise: str, *answer: Any, **parts: Any) -> classroom.Feedback:
        tell("stage", "book")
        feedback = check(exercise, *answer, **parts)
        if exercise == number:
            heard.append(feedback)
        return feedback

    setattr(classroom, "check", listen)  # noqa: B010
    try:
        yield heard
    finally:
        classroom.check = check


def attempt(
    book: Book,
    number: str,
    saved: Mapping[str, Mapping[str, str]],
    tell: Tell,
    fetchable: Container[str] = (),
) -> Result:
    """Check the saved answer to one exercise, or name a module to fetch first."""
    work = _Attempt(book, saved, tell, fetchable)
    finder, printer = work.finder, _Printer(tell)
    sys.meta_path.append(finder)
    try:
        with (
            _listening(number, tell) as heard,
            redirect_stdout(printer),
            redirect_stderr(printer),
        ):
            work.run(number)
        result = _judged(heard, number, boxes=bool(book["exercises"][number]["shapes"]))
    except BlankError as blank:
        result = {"verdict": "blank", "message": str(blank)}
    except (Exception, SystemExit, Absent) as error:
        if isinstance(error, ModuleNotFoundError) and str(error.name) in fetchable:
            finder.absent = str(error.name)
        result = {"verdict": "error", "message": work.explain(error, number)}
    finally:
        sys.meta_path.remove(finder)
    if finder.absent:
        return {"verdict": "fetch", "message": finder.absent}
    result["message"] += work.advice(result["message"])
    return result


def _judged(heard: list[classroom.Feedback], number: str, *, boxes: bool) -> Result:
    if not heard:
        return {
            "verdict": "blank",
            "message": "Your code ran, but nothing was checked. It should end with "
            f'the line that begins check("{number}", at the left margin.',
        }
    feedback = heard[-1]
    if feedback.message.startswith("No answer yet"):
        said = "No answer yet. Fill in “Your answer”." if boxes else feedback.message
        return {"verdict": "blank", "message": said}
    if feedback.unchecked:
        left = "; ".join(PARTS[number][name] for name in feedback.unchecked)
        return {"verdict": "partly", "message": f"Correct so far. Still to do: {left}."}
    return {"verdict": "correct" if feedback else "wrong", "message": feedback.message}


def serve(request: str, tell: Tell) -> str:
    """Do `attempt` for the worker, which speaks JSON."""
    invalidate_caches()  # a package may have arrived
    return json.dumps(attempt(tell=tell, **json.loads(request)))
