"""Copy what is typed in a chapter's boxes into its workbook."""

import ast
from collections.abc import Container, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

from runner import objects, source
from runner.execution import Execution, Tell

from answers import running
from answers.fields import UnreadError, blanks, readings
from answers.running import Book, Code, Saved


class _Borrowing(running.Attempt):
    """Notes the code that a check would run, and runs none of it."""

    def __init__(self, book: Book, saved: Saved) -> None:
        super().__init__(book, saved, Execution(()))
        self.noted: list[tuple[str, ast.stmt]] = []

    def execute(self, code: Code, file: str, names: dict[str, Any]) -> None:
        self.noted += [(file, statement) for statement in code]
        names |= dict.fromkeys(_assigned(code))


def _assigned(code: Code) -> frozenset[str]:
    return objects.declared(ast.Module(code, []))[0]


def _borrowed(book: Book, saved: Saved, number: str) -> Iterator[str]:
    """Yield what an answer takes from other chapters, which its workbook lacks."""
    chapter, work = book["exercises"][number]["chapter"], _Borrowing(book, saved)
    with suppress(SyntaxError):
        work.namespace(number, work.parsed(number))
    own = _assigned(source.statements(book["setup"][chapter], "<setup>"))
    for file, statement in work.noted:
        if earlier := work.files.get(file):
            if book["exercises"][earlier]["chapter"] != chapter:
                yield ast.unparse(statement)
        elif not _assigned([statement]) & own and file != f"<setup {chapter}>":
            yield ast.unparse(statement)


def _literal(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{k!r}: {_literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        items = ", ".join(map(_literal, value))
        return f"[{items}]" if isinstance(value, list) else f"({items})"
    if value in ("True", "False", ...):
        return "..." if value is ... else str(value)
    # The checks read "26/3" exactly, and it needs no import.
    return repr(str(value) if isinstance(value, Fraction) else value)


def _filled_in(template: str, given: dict[str, object]) -> str:
    lines = [line.encode() for line in template.split("\n")]  # ast counts in bytes
    dots = {name: node.value for name, node in blanks(ast.parse(template)).items()}
    for name in sorted(dots, key=lambda name: -dots[name].col_offset):
        n, start = dots[name].lineno - 1, dots[name].col_offset
        text = _literal(given[name]).encode()
        lines[n] = lines[n][:start] + text + lines[n][start + len("...") :]
    return b"\n".join(lines).decode()


def filled(
    book: Book,
    saved: Saved,
    notebook: dict[str, Any],
    tell: Tell,
    fetchable: Container[str] = (),
) -> dict[str, Any]:
    """Return the workbook with each answer in its cell. Or name a module to fetch."""
    numbers = {entry["template"]: n for n, entry in book["exercises"].items()}
    for cell in notebook["cells"]:
        code = "".join(cell["source"])
        if (number := numbers.get(code)) not in saved or cell["cell_type"] != "code":
            continue
        assert number is not None
        entry, typed = book["exercises"][number], saved[number]
        if not entry["shapes"]:
            code = source.straightened(typed.get("code", code))
            if earlier := "\n\n".join(dict.fromkeys(_borrowed(book, saved, number))):
                code = f"# From earlier chapters\n{earlier}\n\n\n# Your answer\n{code}"
            cell["source"] = code
            continue
        try:
            ways = readings(entry["shapes"], entry["kinds"], typed)
        except UnreadError:
            notes = "".join(
                f"# {box}: {text!r}\n" for box, text in typed.items() if text
            )
            cell["source"] = f"# You had typed this on the page.\n{notes}{code}"
            continue
        taken = 0
        if ways[1:]:  # take the reading that a check takes
            result = running.attempt(book, number, saved, tell, fetchable)
            if result["verdict"] == "fetch":
                return dict(result)
            taken = result.get("reading", 0)
        cell["source"] = _filled_in(code, ways[taken].given)
    return {"verdict": "filled", "message": "", "notebook": notebook}
