"""Make the singlehtml builder write print.html, the whole book laid out for paper."""

from pathlib import Path
from typing import Any

from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.builders.singlehtml import SingleFileHTMLBuilder
from work.contents import PAGE as YOUR_WORK

from printing.page import Chapter, print_page


class PrintBuilder(SingleFileHTMLBuilder):
    """Renders each document alone, as the site does, and only then joins them.

    Sphinx joins them first, and then cannot tell one chapter's anchors from another's.
    """

    def write(self, *ignored: Any) -> None:
        self.prepare_writing(set(self.env.all_docs))
        root = self.config.root_doc
        self.secnumbers = self.assemble_toc_secnumbers()[root]
        self.fignumbers = self.assemble_toc_fignumbers()[root]
        self.imgpath, self.dlpath = "_images", "_downloads"
        page = print_page(
            self.config.html_title, self.config.author, self.read_from(root)
        )
        Path(self.outdir, "print.html").write_text(page, encoding="utf-8")

    def read_from(self, docname: str, part: str = "") -> list[Chapter]:
        """Return a document and all those below it, in the order of the contents."""
        chapters = [Chapter(docname, part, self.render(docname))]
        for toctree in self.env.get_doctree(docname).findall(addnodes.toctree):
            for child in toctree["includefiles"]:
                if child != YOUR_WORK:  # on paper it would be empty
                    chapters += self.read_from(child, toctree.get("caption") or part)
        return chapters

    def render(self, docname: str) -> str:
        self.current_docname = docname
        tree = self.env.get_and_resolve_doctree(docname, self, prune_toctrees=False)
        self.post_process_images(tree)
        tree.settings = self.docsettings
        translator: Any = self.create_translator(tree, self)
        translator.docnames = [docname]
        tree.walkabout(translator)
        return "".join(translator.fragment)


def share_handlers(app: Sphinx) -> None:
    """Fall back on a node's html handlers, which any singlehtml ones would hide."""
    handlers = app.registry.translation_handlers
    handlers["singlehtml"] = handlers.get("html", {}) | handlers.get("singlehtml", {})


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_builder(PrintBuilder, override=True)
    app.connect("builder-inited", share_handlers)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
