"""Run a reader's code so that it leaves no trace, and say what went wrong in it."""

import ast
import io
import json
import linecache
import random
import re
import shutil
import sys
import warnings
from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from importlib import import_module, invalidate_caches
from pathlib import Path
from tempfile import TemporaryDirectory
from traceback import walk_tb
from types import CodeType
from typing import Any

# Takes "printed" and some text, "shown" and an output, or "stage" and whose code runs.
Tell = Callable[[str, str], object]
DATA = "data/"  # the chapters' files, fetched like a package if the code names them
CHARACTERS, LINES = 10_000, 200  # of printing
CUT = "[The rest is not shown.]"
HINTS = {
    r"(?s)^SyntaxError.*line \d+: ([%!?]|await |.*\?$)": (
        "This is plain Python. Jupyter's %, !, ? and await work only in a notebook. "
        "A package is fetched when it is imported."
    ),
    r"(?s)^(OS|EOF)Error.*\binput\(": (
        "Code on the page cannot ask for input. Put the value in the code instead."
    ),
}


class Absent(BaseException):
    """A package must be fetched first. ``except Exception`` does not catch this."""


class Printer(io.TextIOBase):
    """Pass on printing at once, so that it is seen even if Python is then stopped."""

    def __init__(self, tell: Tell) -> None:
        self.send, self.room, self.lines = tell, CHARACTERS, LINES

    def write(self, text: str) -> int:
        if self.room >= 0 and text:
            shown = shortened(text, self.room, self.lines)
            self.send("printed", shown)
            self.room = self.room - len(text) if shown == text else -1
            self.lines -= text.count("\n")
        return len(text)


def shortened(text: str, characters: int = CHARACTERS, lines: int = LINES) -> str:
    start = "".join(text[:characters].splitlines(True)[:lines])
    if start == text:
        return text
    return start + ("" if start.endswith("\n") or not lines else "\n") + CUT


class Execution:
    """One Run or Check. As the last finder of modules, it notes one to be fetched."""

    def __init__(self, fetchable: Container[str]) -> None:
        self.fetchable, self.absent = fetchable, ""
        self.home = Path.cwd()

    @contextmanager
    def apart(self) -> Iterator[None]:
        """Give code an empty folder, no printer, and libraries as they first were."""
        sys.meta_path.append(self)
        random.seed()
        if numpy_random := sys.modules.get("numpy.random"):
            numpy_random.seed()
        try:
            with (
                TemporaryDirectory(ignore_cleanup_errors=True) as folder,
                chdir(folder),
                warnings.catch_warnings(),
                printing_to(Printer(lambda *told: None)),
            ):
                yield
        except ModuleNotFoundError as error:  # from a library's own late import
            if str(error.name) in self.fetchable:
                self.absent = str(error.name)
            raise
        finally:
            sys.meta_path.remove(self)

    def compiled(self, code: ast.stmt | ast.expr, file: str) -> CodeType:
        texts = (n.value for n in ast.walk(code) if isinstance(n, ast.Constant))
        if any(f"{text}/".startswith(DATA) for text in texts if type(text) is str):
            self.require(DATA)
            if (self.home / DATA).exists() and not Path(DATA).exists():
                shutil.copytree(self.home / DATA, DATA)
        if isinstance(code, ast.expr):
            return compile(ast.Expression(code), file, "eval")
        return compile(ast.Module([code], []), file, "exec")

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
def printing_to(printer: Any) -> Iterator[None]:
    with redirect_stdout(printer), redirect_stderr(printer):
        yield


def places(error: BaseException, files: Container[str]) -> list[tuple[str, int]]:
    """Return the lines of those files that led to an error, the innermost last."""
    found = [(f.f_code.co_filename, n) for f, n in walk_tb(error.__traceback__)]
    if isinstance(error, SyntaxError) and error.filename in files:
        found = [(str(error.filename), error.lineno or 1)]
    return [(file, n) for file, n in dict.fromkeys(found) if file in files][-4:]


def explain(error: BaseException, prefixes: Mapping[str, str]) -> str:
    """Name an error, and quote the reader's lines, each after its file's prefix."""
    lines = [
        f"\n  {prefixes[file]}line {n}: {linecache.getline(file, n).strip()[:300]}"
        for file, n in places(error, prefixes)
    ]
    cause = error.msg if isinstance(error, SyntaxError) else str(error)
    said = f"{type(error).__name__}: {cause[:500]}".rstrip(".: ")
    said += ("" if said.endswith("?") else ".") + "".join(lines)
    return said + "".join(
        f"\n{h}" for sign, h in HINTS.items() if re.search(sign, said)
    )


def serve(request: str, tell: Tell) -> str:
    """Call the function that the worker names, which speaks JSON."""
    invalidate_caches()  # a package may have arrived
    arguments = json.loads(request)
    module, _, name = arguments.pop("task").rpartition(".")
    return json.dumps(getattr(import_module(module), name)(tell=tell, **arguments))
