"""A page's cells as statements, and which cells each of them depends on."""

import ast
import warnings
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, TypedDict

from runner import source
from runner.needs import Needs, digest


class Statement(NamedTuple):
    cell: int
    code: ast.stmt


class Survey(TypedDict):
    """For each cell, the cells that it needs, and a digest of all that it would run."""

    needs: list[list[int]]
    digests: list[str]
    book: list[str]  # the digests with no edits


def file_of(cell: int) -> str:
    return f"<cell {cell + 1}>"


class Cells:
    """A page's code. A cell that does not parse is taken to do what the book's does."""

    def __init__(self, sources: Sequence[str], book: Sequence[str]) -> None:
        self.sources = sources
        self.faults: dict[int, SyntaxError] = {}
        self.statements: list[Statement] = []
        self.own: list[range] = []  # each cell's positions among the statements
        self.needs = Needs()
        for n, text in enumerate(sources):
            with warnings.catch_warnings(action="ignore"):  # most will not be run
                try:
                    code = source.statements(text, file_of(n))
                except SyntaxError as fault:
                    self.faults[n], code = fault, source.statements(book[n], "<book>")
            start = len(self.statements)
            self.statements += [Statement(n, statement) for statement in code]
            self.own.append(range(start, len(self.statements)))

    def chosen(self, cell: int) -> list[int]:
        """Return the statements to run for one cell. Those below it are not read."""
        for statement in self.statements[len(self.needs.effects) : self.own[cell].stop]:
            self.needs.add(statement.code)
        return self.needs.of(self.own[cell])

    def needed(self, cell: int) -> list[int]:
        """Return the cells that one needs, with itself."""
        return sorted({cell, *(self.statements[n].cell for n in self.chosen(cell))})

    def digest(self, cell: int) -> str:
        faulty = [self.sources[n] for n in self.needed(cell) if n in self.faults]
        own = [self.needs.digests[n] for n in self.own[cell]]
        return digest(*own, *faulty, str(self.is_silent(cell)))

    def is_silent(self, cell: int) -> bool:
        return ";" in self.sources[cell] and source.ends_in_semicolon(
            self.sources[cell]
        )


@lru_cache(maxsize=3)
def _parsed(sources: tuple[str, ...], book: tuple[str, ...]) -> Cells:
    return Cells(sources, book)


def parsed(sources: Sequence[str], book: Sequence[str]) -> Cells:
    return _parsed(tuple(sources), tuple(book))


def survey(book: Sequence[str], sources: Sequence[str], **_: object) -> Survey:
    """Say what the page needs in order to tell which outputs are out of date."""
    cells, unedited = parsed(sources, book), parsed(book, book)
    return {
        "needs": [cells.needed(n) for n in range(len(book))],
        "digests": [cells.digest(n) for n in range(len(book))],
        "book": [unedited.digest(n) for n in range(len(book))],
    }
