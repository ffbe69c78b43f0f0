"""Check one answer as a workbook would, in a namespace of its own."""

import ast
from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, Literal, NotRequired, TypedDict

from runner import execution, source
from runner.execution import Execution, Printer, Tell, printing_to
from runner.needs import Needs

from answers.fields import Shape, UnreadError, blanks, readings
from answers.values import Kind
from genmcf import classroom
from genmcf.classroom.checks.registry import PARTS

Code = list[ast.stmt]
Saved = Mapping[str, Mapping[str, str]]  # by exercise, and then by box
Verdict = Literal["correct", "partly", "wrong", "blank", "error", "fetch"]


class Entry(TypedDict):
    chapter: str
    template: str
    shapes: dict[str, Shape]  # by field; empty for an editor
    kinds: dict[str, Kind]  # by box


class Book(TypedDict):
    setup: dict[str, str]
    exercises: dict[str, Entry]


class Result(TypedDict):
    verdict: Verdict
    message: str  # for "fetch", the name of a module, or DATA
    spoiled: NotRequired[bool]  # a library was changed, so Python must start again
    reading: NotRequired[int]  # which was taken, if not the first


@lru_cache(maxsize=2)
def _setup(code: str) -> Code:
    return source.statements(code, "<setup>")


class Attempt:
    """One press of Check. `saved` holds what is typed in the book's boxes."""

    def __init__(self, book: Book, saved: Saved, work: Execution) -> None:
        self.book, self.saved, self.work = book, saved, work
        self.files: dict[str, str] = {}
        self.unwritten: dict[str, str] = {}
        self.spoiled = False

    def chosen(self, above: Code, code: Code) -> tuple[Code, set[str]]:
        """Return the statements `above` that some code needs, and the names lacked."""
        needs = Needs([*above, *code])
        found = needs.of(range(len(above), len(above) + len(code)))
        self.spoiled |= any(needs.effects[n].outlasts for n in found)
        missing = set[str]().union(*(needs.missing[n] for n in found))
        return [above[n] for n in found if n < len(above)], missing

    def execute(self, code: Code, file: str, names: dict[str, Any]) -> None:
        for statement in code:
            exec(self.work.compiled(statement, file), names)

    def code(self, number: str) -> str:
        template = self.book["exercises"][number]["template"]
        return self.saved.get(number, {}).get("code", template)

    def parsed(self, number: str) -> Code:
        self.files[f"Exercise {number}"] = number
        return source.statements(self.code(number), f"Exercise {number}")

    def namespace(self, number: str, code: Code) -> dict[str, Any]:
        """Make the names that code needs, from the chapter or from earlier answers."""
        chapter = self.book["exercises"][number]["chapter"]
        chosen, missing = self.chosen(_setup(self.book["setup"][chapter]), code)
        names: dict[str, Any] = {"__name__": "__main__"}
        self.execute(chosen, f"<setup {chapter}>", names)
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
            use = ast.parse(f"{name}()").body
            chosen, missing = self.chosen(self.parsed(earlier), use)
            if name not in missing:
                names = self.namespace(earlier, chosen + use)
                self.execute(chosen, f"Exercise {earlier}", names)
                return {name: names[name]}
        return {}

    def run(self, number: str, given: Mapping[str, object], tell: Tell) -> None:
        """Run an editor's code, or else the template with the `given` values."""
        if given:
            tree = ast.parse(self.book["exercises"][number]["template"])
            for name, node in blanks(tree).items():
                node.value = ast.Name(f"_{name}", ast.Load())
            code = source.split(ast.fix_missing_locations(tree))
        else:
            code = self.parsed(number)
        names = self.namespace(number, code) | {f"_{n}": v for n, v in given.items()}
        tell("stage", "student")
        with printing_to(Printer(tell)):
            self.execute(code, f"Exercise {number}", names)

    def explain(self, error: BaseException, number: str) -> str:
        """Name an error, and the student's lines that led to it."""
        prefixes = {f: "" if n == number else f"{f}, " for f, n in self.files.items()}
        return f"Your code stopped with {execution.explain(error, prefixes)}"

    def advice(self, message: str) -> str:
        return "".join(
            f"\n{name} is the function of Exercise {number}. Write it in that "
            "exercise's box first, or define it here."
            for name, number in self.unwritten.items()
            if f"name '{name}' is not defined" in message
        )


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
    book: Book, number: str, saved: Saved, tell: Tell, fetchable: Container[str] = ()
) -> Result:
    """Check the saved answer to one exercise, or name a module to fetch first."""

    def judge(given: Mapping[str, object]) -> Result:
        work = Execution(fetchable)
        this = Attempt(book, saved, work)
        try:
            with _listening(number, tell) as heard, work.apart():
                this.run(number, given, tell)
            result = _judged(heard, number, boxes=bool(given))
        except BaseException as error:  # a student may raise anything
            result = {"verdict": "error", "message": this.explain(error, number)}
        if work.absent:
            return {"verdict": "fetch", "message": work.absent}
        result["message"] += this.advice(result["message"])
        return {**result, "spoiled": True} if this.spoiled else result

    entry, tried = book["exercises"][number], []
    try:
        ways = readings(entry["shapes"], entry["kinds"], saved.get(number, {}))
    except UnreadError as unread:
        return {"verdict": "blank", "message": str(unread)}
    for given, notes in ways:
        tried.append(result := judge(given))
        if result["verdict"] != "fetch":
            result["message"] += "".join(f"\n{note}" for note in notes)
        if result["verdict"] != "wrong":
            return {**result, "reading": len(tried) - 1} if tried[1:] else result
    return tried[0]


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
