"""Run one cell of a page as a run from the top would, in a namespace of its own."""

import ast
import json
import re
import warnings
from collections.abc import Container, Sequence
from contextlib import suppress
from importlib import import_module
from time import monotonic
from typing import Any, Literal, TypedDict

from runner import execution, source
from runner.execution import Execution, Printer, Tell, printing_to

from cells import outputs, page
from cells.page import Cells, file_of

OUTPUTS = 20  # shown by one cell
# The values from a statement that took this many seconds are kept, by its digest.
# They are pickled, so that no later run can change them. Importing pickle only then
# spares a reader's first Run a tenth of a second.
SLOW, MOST_BYTES, MOST_KEPT = 0.5, 20_000_000, 20
KEPT: dict[str, bytes] = {}


class Result(TypedDict, total=False):
    verdict: Literal["ran", "error", "fetch"]
    message: str  # for "fetch", the name of a module
    blamed: int  # the other cell in which an error arose
    spoiled: bool  # a library was changed, so this Python must not be used again
    digest: str  # of all that was run


class _Run:
    """One press of Run."""

    def __init__(self, cells: Cells, cell: int, tell: Tell, work: Execution) -> None:
        self.cells, self.cell, self.tell, self.work = cells, cell, tell, work
        self.chosen = cells.chosen(cell)
        self.names: dict[str, Any] = {"__name__": "__main__"}
        self.names["display"] = self.display
        self.shown, self.spoiled, self.is_showing = 0, False, False

    def display(self, *values: object) -> None:
        for value in values if self.is_showing else ():
            self.shown += 1
            if self.shown <= OUTPUTS + 1:
                made = (
                    outputs.output(value) if self.shown <= OUTPUTS else outputs.ENOUGH
                )
                self.tell("shown", json.dumps(made))

    def run(self) -> None:
        for cell in self.cells.needed(self.cell):
            if cell in self.cells.faults:
                raise self.cells.faults[cell]
        warnings.filterwarnings("ignore", ".* is non-interactive")  # from plt.show()
        own = self.cells.own[self.cell]
        self.tell("stage", "above")
        for n in self.chosen:
            if n not in own:
                self.execute(n)
        list(outputs.open_figures())
        self.tell("stage", "cell")
        self.is_showing = True
        with printing_to(Printer(self.tell)):
            for n in own[:-1]:
                self.execute(n)
            value = self.last(own[-1]) if own else None
            if value is not None:
                self.display(value)
            self.display(*(f for f in outputs.open_figures() if f is not value))

    def last(self, n: int) -> object:
        """Run the cell's last statement, and return the value to show, if any."""
        code = self.cells.statements[n].code
        if not isinstance(code, ast.Expr):
            self.execute(n)
            return None
        self.spoiled |= self.cells.needs.effects[n].outlasts
        value = eval(self.work.compiled(code.value, file_of(self.cell)), self.names)
        return None if self.cells.is_silent(self.cell) else value

    def execute(self, n: int) -> None:
        cell, code = self.cells.statements[n]
        effects, key = self.cells.needs.effects[n], self.cells.needs.digests[n]
        self.spoiled |= effects.outlasts
        can_keep = self.can_keep(n)
        if can_keep and key in KEPT and cell != self.cell:
            self.names |= import_module("pickle").loads(KEPT[key])
            return
        start = monotonic()
        exec(self.work.compiled(code, file_of(cell)), self.names)
        if can_keep and monotonic() - start > SLOW:
            with suppress(Exception):  # the page's own functions cannot be pickled
                data = import_module("pickle").dumps(
                    {name: self.names[name] for name in effects.assigns}
                )
                if len(data) <= MOST_BYTES:
                    KEPT[key] = data
            for oldest in list(KEPT)[:-MOST_KEPT]:
                del KEPT[oldest]

    def can_keep(self, n: int) -> bool:
        """Whether a copy of what a statement assigns is as good as running it."""
        effects = self.cells.needs.effects
        later = (effects[m].changes for m in self.chosen if m >= n)
        return (
            isinstance(self.cells.statements[n].code, ast.Assign)
            and not effects[n].affects_all
            and effects[n].assigns == effects[n].replaces
            and not any(changes & effects[n].uses for changes in later)
        )

    def failure(self, error: BaseException) -> Result:
        lacked = error.name if isinstance(error, NameError) else None
        for cell, fault in self.cells.faults.items():  # it may be in one of these
            words = re.findall(r"\w+", self.cells.sources[cell])
            error = fault if cell < self.cell and lacked in words else error
        prefixes = {file_of(cell): "an earlier cell, " for cell in range(self.cell)}
        message = execution.explain(error, prefixes | {file_of(self.cell): ""})
        result: Result = {"verdict": "error", "message": message}
        for file, _ in execution.places(error, prefixes):
            result["blamed"] = list(prefixes).index(file)
        return result


def run(
    book: Sequence[str],
    sources: Sequence[str],
    cell: int,
    tell: Tell,
    fetchable: Container[str] = (),
) -> Result:
    """Run one of the `sources`, and tell its outputs. Or name a module to fetch."""
    work = Execution(fetchable)
    cells = page.parsed(sources, book)
    for n, text in enumerate(sources):  # another version may have been parsed since
        source.remember(text, file_of(n))
    this = _Run(cells, cell, tell, work)
    result: Result = {"verdict": "ran", "message": ""}
    try:
        with work.apart():
            this.run()
    except BaseException as error:  # a reader may raise anything
        result = this.failure(error)
    if work.absent:
        result = {"verdict": "fetch", "message": work.absent}
    return {**result, "spoiled": this.spoiled, "digest": cells.digest(cell)}
