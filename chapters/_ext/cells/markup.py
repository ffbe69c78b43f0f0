"""The Sphinx extension that tells each page's script about the page's cells."""

from collections import Counter
from typing import Any

from docutils import nodes
from runner import files
from runner.needs import digest
from sphinx.application import Sphinx

from cells import page

# Its cell reads the book's source files, which a browser does not have.
LEFT_OUT = "chapters/instructors"


def _inputs(doctree: nodes.document) -> list[nodes.container]:
    found = doctree.findall(nodes.container)
    return [node for node in found if node.get("nb_element") == "cell_code_source"]


def _runs(app: Sphinx, docname: str, doctree: nodes.document | None) -> bool:
    is_page = app.builder.name == "html" and docname != LEFT_OUT
    return is_page and doctree is not None and bool(_inputs(doctree))


def cell_name(source: str, repeat: int = 0) -> str:
    """Return the name under which a reader's edit is stored.

    So an edit stays with its cell when others are added, and hides no correction to it.
    """
    return f"cell-{digest(source, str(repeat))[:8]}"


def mark_cells(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if not _runs(app, docname, doctree):
        return
    inputs = _inputs(doctree)
    sources = [node.astext() for node in inputs]
    parsed, seen, cells = page.Cells(sources, sources), Counter[str](), []
    for n, (node, source) in enumerate(zip(inputs, sources, strict=True)):
        name = cell_name(source, seen[source])
        seen[source] += 1
        node["ids"].append(name)
        cells.append({"id": name, "source": source, "needs": parsed.needed(n)})
    inputs[0].append(files.data("page-cells", {"page": docname, "cells": cells}))


def add_scripts(
    app: Sphinx, docname: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    if _runs(app, docname, tree):
        files.link(app, "page.js")


def setup(app: Sphinx) -> dict[str, bool]:
    app.setup_extension("runner.files")
    app.connect("doctree-resolved", mark_cells, priority=900)  # after solutions are cut
    app.connect("html-page-context", add_scripts)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
