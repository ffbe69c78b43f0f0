"""The Sphinx extension that gives *Your work* the book's chapters and exercises."""

from pathlib import Path
from typing import Any

from answers.fields import box_key, box_names
from answers.templates import Exercise, exercises
from docutils import nodes
from notebooks.derived import workbook_name
from notebooks.myst_source import chapter_number, chapter_paths
from runner import files
from sphinx.application import Sphinx

PAGE = "chapters/your-work"


def _described(exercise: Exercise) -> dict[str, object]:
    labels = {
        box_key(field.name, name): field.label
        + ("" if field.shape == name else f", {name}")
        for field in exercise.fields
        for name in box_names(field.shape)
    }
    return {"number": exercise.number, "template": exercise.template, "labels": labels}


def add_contents(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if app.builder.name != "html" or docname != PAGE:
        return
    titles = {name: title.astext() for name, title in app.env.titles.items()}
    chapters = []
    for path in chapter_paths(Path(app.srcdir, "chapters")):
        page = f"chapters/{path.stem}"
        titles[page] = f"{chapter_number(path)}. {titles[page]}"
        described = [_described(exercise) for exercise in exercises(path)]
        chapters.append(
            {"page": page, "workbook": workbook_name(path), "exercises": described}
        )
    contents = {"titles": titles, "chapters": chapters}
    next(doctree.findall(nodes.section)).append(files.data("book-contents", contents))


def add_script(
    app: Sphinx, docname: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    if app.builder.name == "html" and docname == PAGE:
        files.link(app, "work.js")


def setup(app: Sphinx) -> dict[str, bool]:
    app.setup_extension("runner.files")
    app.connect("doctree-resolved", add_contents)
    app.connect("html-page-context", add_script)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
