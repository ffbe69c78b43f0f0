"""Write out the scripts, their styles, and the Python that the worker runs."""

import json
import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from docutils import nodes
from jupyterlite_pyodide_kernel.constants import PYODIDE_CDN_URL, PYODIDE_MJS
from notebooks.myst_source import data_paths
from sphinx.application import Sphinx

EXTENSIONS = Path(__file__).parents[1]
FOLDER = "runner"  # in the site's _static/
SCRIPTS = {
    "page.js": ["cells/cells.js", "answers/answers.js"],
    "work.js": ["work/work.js"],
    "lite.js": ["lite/starting.js", "lite/notebook.js"],
}
STYLES = [
    "runner/runner.css",
    "cells/cells.css",
    "answers/answers.css",
    "work/work.css",
]
IMPORT = re.compile(r'^import (\{[^}]*\}) from "(.+)";$', re.MULTILINE)
EXPORT = re.compile(r"^export ((?:async )?\w+ (\w+))", re.MULTILINE)


def joined(entries: Sequence[str]) -> str:
    """Join JavaScript modules and those they import into one plain script.

    A page that is opened as a file may not load a module.
    """
    scripts: dict[str, str] = {}

    def add(path: Path) -> str:
        """Add a module after those it imports, and return the name of its exports."""
        name = "_".join(path.resolve().with_suffix("").parts[-2:])
        if name not in scripts:
            code = path.read_text("utf-8")
            exports = ", ".join(found[2] for found in EXPORT.finditer(code))
            code = IMPORT.sub(
                lambda m: f"const {m[1]} = {add(path.parent / m[2])};", code
            )
            code = EXPORT.sub(r"\1", code)
            scripts[name] = (
                f"const {name} = (() => {{\n{code}return {{{exports}}};\n}})();"
            )
        return name

    for entry in entries:
        add(EXTENSIONS / entry)
    return "\n".join(['(() => {\n"use strict";', *scripts.values(), "})();\n"])


def folder(app: Sphinx) -> Path:
    path = Path(app.outdir, "_static", FOLDER)
    path.mkdir(parents=True, exist_ok=True)
    return path


def link(app: Sphinx, script: str) -> None:
    """Give the page that is being written one of the `SCRIPTS`, and the styles."""
    app.add_css_file(f"{FOLDER}/runner.css")
    app.add_js_file(f"{FOLDER}/{script}", loading_method="defer")


def data(name: str, contents: object) -> nodes.raw:
    """Return an element that holds data for a page's script."""
    text = json.dumps(contents).replace("<", "\\u003c")
    html = f'<script type="application/json" id="{name}">{text}</script>'
    return nodes.raw("", html, format="html")


def modules(package: str, names: str) -> dict[str, str]:
    """Return the code of some of a package's modules, by path, for the worker."""
    paths = (f"{package}/{name}.py" for name in ("__init__", *names.split()))
    return {path: (EXTENSIONS / path).read_text("utf-8") for path in paths}


def write_files(app: Sphinx) -> None:
    if app.builder.name != "html":
        return
    shutil.copy(EXTENSIONS / "runner/worker.js", folder(app))
    runtime = {
        "data": list(data_paths(Path(app.srcdir, "chapters"))),
        "pyodideUrl": f"{PYODIDE_CDN_URL}/{PYODIDE_MJS}",  # JupyterLite's default
        "modules": modules(
            "runner", "calls effects execution libraries needs objects source"
        )
        | modules("cells", "outputs page running"),
    }
    texts = {name: joined(entries) for name, entries in SCRIPTS.items()}
    texts["runtime.json"] = json.dumps(runtime)
    texts["runner.css"] = "\n".join((EXTENSIONS / s).read_text("utf-8") for s in STYLES)
    for name, text in texts.items():
        (folder(app) / name).write_text(text, "utf-8")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", write_files)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
