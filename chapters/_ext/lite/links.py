"""Link each chapter's page to its copy in JupyterLite, and to its workbook."""

from pathlib import Path

from docutils import nodes
from notebooks.derived import workbook_name
from notebooks.myst_source import chapter_paths
from sphinx.application import Sphinx

from genmcf import __version__

LITE = "../lite"  # relative, so that the site works under any path


def add_links(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    chapter = Path(app.env.doc2path(docname))
    if app.builder.name != "html" or chapter not in chapter_paths(chapter.parent):
        return
    name = workbook_name(chapter)
    run = _open(chapter.name, "Run this chapter in the browser")
    workbook = [
        _open(name, "Open the workbook"),
        f'<a href="{LITE}/files/{name}" download>Download the workbook</a>',
    ]
    wheel = f"{LITE}/pypi/genmcf-{__version__}-py3-none-any.whl"
    library = f'<a href="{wheel}" download>Download the library</a>'
    top, *sections = doctree.findall(nodes.section)
    _put_under_title(top, [run, *workbook, library])
    for section in sections:
        if section[0].astext() == "Exercises":
            _put_under_title(section, workbook)


def _open(name: str, text: str) -> str:
    address = f"{LITE}/notebooks/index.html?path={name}"
    # A second click goes to the tab that the first one opened.
    return f'<a href="{address}" target="genmcf-{name}">{text}</a>'


def _put_under_title(section: nodes.section, links: list[str]) -> None:
    line = f'<p class="notebook-links">{" ".join(links)}</p>'
    section.insert(1, nodes.raw("", line, format="html"))


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_css_file("notebook-links.css")
    app.connect("doctree-resolved", add_links)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
