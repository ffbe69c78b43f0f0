"""The two notebooks made from each chapter: its plain copy, and its workbook."""

import re
from collections.abc import Iterator, Mapping
from itertools import chain
from pathlib import Path

from nbformat import NotebookNode, writes
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from notebooks.edition import has_solutions
from notebooks.myst_source import (
    DIRECTIVE,
    Directive,
    chapter_number,
    data_paths,
    directives,
    figure_options,
    is_chapter,
    read_cells,
)
from notebooks.plain_markdown import folded, plain_block, plain_markdown

ANSWER = re.compile(r"^```python\n(.*?)\n```$", re.MULTILINE | re.DOTALL)

# The same cell serves a browser and an ordinary Jupyter, so a notebook saved from one
# runs in the other. Only a notebook may await outside a function.
INSTALL = (
    Path(__file__).with_name("first_cell.py").read_text(encoding="utf-8")
    + "\n\nawait prepare_notebook()"
)

ADVICE = """\
These are the exercises of [Chapter {number}]({chapter}){solutions}. \
Run the cells in order, with Shift+Enter. Put each answer in place of the \
three dots, and run its cell to have it checked. Write a proof in the empty cell \
below it.

In a browser, your work is saved as you type, in that browser only. It is kept apart \
from the boxes on the chapter's page. The book's page *Your work* copies those answers \
into a workbook, and saves everything to one file."""

DATA = """\
This notebook uses {files}. If you downloaded the notebook by itself, download the \
data from the chapter's page too, into a folder `data` beside the notebook."""

SOLUTION = "*To run this solution, copy its code into a cell.*"


def as_bytes(notebook: NotebookNode) -> bytes:
    return f"{writes(notebook)}\n".encode()


def workbook_name(chapter: Path) -> str:
    return f"{chapter.name[:2]}-workbook.ipynb"


def workbook(chapter: Path, names: Mapping[str, str]) -> NotebookNode:
    """Return a chapter's setup cells, then its exercises with room for the answers."""
    cells, number = read_cells(chapter), chapter_number(chapter)
    title = cells[0].source.partition("\n")[0].removeprefix("# ")
    also = ", which also has the solutions" if has_solutions() else ""
    advice = ADVICE.format(number=number, chapter=chapter.name, solutions=also)
    setup, exercises = [], []
    in_solution = False
    for cell in cells:
        if "setup" in cell.metadata.get("tags", ()):
            if in_solution:
                raise ValueError(f"{chapter.name}: a solution's cell is tagged setup")
            setup.append(_code(cell))
        for directive in directives(cell):
            if directive.name in ("solution-start", "solution-end"):
                in_solution = directive.name == "solution-start"
            elif directive.name == "exercise":
                exercises += _question_and_answer(directive, names)
            elif directive.is_hint and exercises and not in_solution:
                exercises[-2].source += "\n\n" + plain_block(directive, names)
    return _notebook(
        new_markdown_cell(f"# Workbook {number}: {title}\n\n{advice}"),
        _first_cell(),
        *_data_note(chapter, [*setup, *exercises]),
        new_markdown_cell("## From the chapter"),
        *setup,
        new_markdown_cell("## Exercises"),
        *exercises,
    )


def plain_chapter(chapter: Path, names: Mapping[str, str]) -> NotebookNode:
    """Return a chapter without MyST, and ready to be run.

    Its outputs are left out, because Jupyter would strip their styles and scripts.
    """
    cells: list[NotebookNode] = []
    source = iter(read_cells(chapter))
    for cell in source:
        if start := _find(cell, "solution-start"):
            title = f"Solution to {names[start.title]}"
            cells.append(_solution(title, chain([cell], source), names))
        else:
            cells += _plain_cells(cell, names)
    first, *rest = cells
    if is_chapter(chapter):
        first.source = first.source.replace("# ", f"# {chapter_number(chapter)}. ", 1)
    return _notebook(first, _first_cell(), *_data_note(chapter, cells), *rest)


def _find(cell: NotebookNode, name: str) -> Directive | None:
    return next((found for found in directives(cell) if found.name == name), None)


def _solution(
    title: str, cells: Iterator[NotebookNode], names: Mapping[str, str]
) -> NotebookNode:
    """Fold the cells up to the solution's end into one of text.

    As cells of code they would run with the rest, and show their answers.
    """
    parts, has_code = [], False
    for cell in cells:
        if cell.cell_type == "code":
            has_code = True
            parts.append(f"```python\n{cell.source}\n```")
        else:
            parts.append(plain_markdown(cell.source, names))
        if _find(cell, "solution-end"):
            break
    text = "\n\n".join(filter(None, [*parts, SOLUTION if has_code else ""]))
    whole: NotebookNode = new_markdown_cell(folded(title, text))
    return whole


def _data_note(chapter: Path, cells: list[NotebookNode]) -> list[NotebookNode]:
    text = "\n".join(cell.source for cell in cells)
    used = [f"`{name}`" for name in data_paths(chapter.parent) if name in text]
    return [new_markdown_cell(DATA.format(files=", ".join(used)))] if used else []


def _question_and_answer(
    exercise: Directive, names: Mapping[str, str]
) -> list[NotebookNode]:
    answer = new_markdown_cell("")
    # Any earlier block of code is part of the question.
    if blocks := list(ANSWER.finditer(exercise.body)):
        answer = new_code_cell(blocks[-1][1])
        start, end = blocks[-1].span()
        exercise = exercise._replace(body=exercise.body[:start] + exercise.body[end:])
    return [new_markdown_cell(plain_block(exercise, names)), answer]


def _plain_cells(
    cell: NotebookNode, names: Mapping[str, str]
) -> Iterator[NotebookNode]:
    if cell.cell_type == "code":
        yield _code(cell)
        if figure := figure_options(cell):
            name = names.get(figure.get("name", ""), "Figure")
            caption = plain_markdown(figure["caption"], names)
            yield new_markdown_cell(f"**{name}.** {caption}")
    elif (exercise := _find(cell, "exercise")) and DIRECTIVE.fullmatch(cell.source):
        yield from _question_and_answer(exercise, names)
    elif text := plain_markdown(cell.source, names):
        yield new_markdown_cell(text)


def _first_cell() -> NotebookNode:
    hidden = {"jupyter": {"source_hidden": True}}
    cell: NotebookNode = new_code_cell(INSTALL, metadata=hidden)
    return cell


def _code(cell: NotebookNode) -> NotebookNode:
    hidden = "hide-input" in cell.metadata.get("tags", ())
    metadata = {"jupyter": {"source_hidden": True}} if hidden else {}
    copy: NotebookNode = new_code_cell(cell.source, metadata=metadata)
    return copy


def _notebook(*cells: NotebookNode) -> NotebookNode:
    for position, cell in enumerate(cells):
        cell.id = f"cell-{position}"  # they are random otherwise
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    notebook: NotebookNode = new_notebook(cells=list(cells), metadata=metadata)
    return notebook
