"""Join the chapters' HTML into one page, with a title and contents, for printing."""

import json
from collections.abc import Sequence
from html import escape
from itertools import groupby, pairwise
from typing import NamedTuple
from urllib.parse import urlsplit

from bs4 import BeautifulSoup
from work.contents import PAGE as YOUR_WORK

from printing.back_matter import move_to_back

SCREEN_ONLY = (
    ".headerlink, .toctree-wrapper, .gm-controls, script, .screen-only, "
    ".tag_hide-input .cell_input, details.hide > summary"
)
SOURCE = (
    "After R. D. Wollmer, <cite>Multicommodity Supply and Transportation Networks with "
    "Resource Constraints: The Generalized Multicommodity Flow Problem</cite>, "
    "Memorandum RM-6143-PR, The Rand Corporation, March 1970"
)
LINES = 5  # of code, the fewest that are left alone at a page's head or foot


class Chapter(NamedTuple):
    docname: str
    part: str
    html: str


def print_page(title: str, author: str, chapters: Sequence[Chapter]) -> str:
    """Return the whole book as one HTML document."""
    pages = [_for_paper(chapter) for chapter in chapters]
    back = move_to_back(pages)
    chapters = [*chapters, *(Chapter(name, "For the exercises", "") for name in back)]
    pages += back.values()
    _redirect_missing(pages)
    articles, footers = [], []
    for number, (chapter, page) in enumerate(zip(chapters, pages, strict=True)):
        articles.append(
            f'<article id="{_anchor(chapter.docname)}" style="page: chapter{number}">'
            f"{page}</article>"
        )
        name = json.dumps(_title(page), ensure_ascii=False)
        footers.append(
            f"@page chapter{number} {{ @bottom-left {{ content: {name} }} }}"
        )
    return f"""<!DOCTYPE html>
<html lang="en" data-theme="light"><head><meta charset="utf-8">
<title>{escape(title)}</title>
<link rel="stylesheet" href="_static/pygments.css">
<link rel="stylesheet" href="_static/print.css">
<style>{" ".join(footers)}</style>
<script>MathJax = {{options: {{processHtmlClass: "math"}}}}</script>
<script src="_static/mathjax/tex-chtml.js"></script>
</head><body>
<header><img src="_static/logo.svg" alt="">
<p class="book-title">{escape(title)}</p><p>{escape(author)}</p>
<p class="book-source">{SOURCE}</p></header>
<nav><h1>Contents</h1>{_contents(chapters, pages)}</nav>
{"".join(articles)}
</body></html>"""


def _anchor(docname: str, name: str = "") -> str:
    return f"{docname}--{name}".replace("/", "-")


def _for_paper(chapter: Chapter) -> BeautifulSoup:
    """Unfold what is folded, and put the chapter's name into all of its anchors."""
    page = BeautifulSoup(chapter.html, "html.parser")
    _keep_mentioned_cells(page)
    for element in page.select(SCREEN_ONLY):
        element.extract()
    for element in page.select("details.hide"):
        element.unwrap()
    for element in page.select("details"):
        element["open"] = ""
    for element in page.select("#exercise-content, #solution-content"):
        del element["id"]  # the same in every exercise
    _divide_code(page)
    for element in page.select("[id]"):
        if element["id"] == "proof":  # every proof has this same id
            element["class"] = "proof-text"
            del element["id"]
        else:
            element["id"] = _anchor(chapter.docname, str(element["id"]))
    for link in page.select("a[href]"):
        address = str(link["href"])
        if address.startswith("#document-"):
            docname, _, name = address.removeprefix("#document-").partition("#")
            link["href"] = "#" + _anchor(docname, name)
        elif address.startswith("#"):
            link["href"] = "#" + _anchor(chapter.docname, address[1:])
        elif not urlsplit(address).scheme:
            # A file beside the site would become a path on the printing computer.
            link.unwrap()
    return page


def _keep_mentioned_cells(page: BeautifulSoup) -> None:
    """Print the code of which the text says "the folded cell", and label it so.

    Other folded code only draws or tabulates, and paper shows just its output.
    """
    for cell in page.select(".tag_hide-input:not(:has(.cell_output))"):
        before = " ".join(p.text for p in cell.find_previous_siblings("p", limit=2))
        if "folded cell" in " ".join(before.split()):
            cell["class"] = "cell folded"


def _divide_code(page: BeautifulSoup) -> None:
    """Cut code into short runs of lines, each shaded by itself and never split.

    One box that broke across pages would be shaded down to the foot of the first.
    """
    for code in page.select(".highlight > pre"):
        if code.find_parent(class_="cell_output"):
            continue
        # Pygments closes its tags at the end of each line.
        lines = code.decode_contents().rstrip("\n").split("\n")
        starts = range(0, max(len(lines) - LINES + 1, 1), LINES)
        runs = ("\n".join(lines[a:b]) for a, b in pairwise([*starts, len(lines)]))
        markup = "".join(f'<pre class="run"><span></span>{run}\n</pre>' for run in runs)
        code.replace_with(BeautifulSoup(markup, "html.parser"))


def _redirect_missing(pages: Sequence[BeautifulSoup]) -> None:
    """Send a link whose target is not printed to the start of its chapter, if any."""
    anchors = {f"#{tag['id']}" for page in pages for tag in page.select("[id]")}
    for page in pages:
        for link in page.select('a[href^="#"]'):
            if link["href"] not in anchors:
                link["href"] = str(link["href"]).partition("--")[0] + "--"
            if link["href"] == "#" + _anchor(YOUR_WORK, ""):
                link.unwrap()


def _title(page: BeautifulSoup) -> str:
    return page.h1.get_text() if page.h1 else ""


def _contents(chapters: Sequence[Chapter], pages: Sequence[BeautifulSoup]) -> str:
    lines = []
    pairs = zip(chapters, pages, strict=True)
    for part, members in groupby(pairs, lambda pair: pair[0].part):
        if part:
            lines.append(f'<p class="part">{escape(part)}</p>')
        for chapter, page in members:
            lines.append(_entry("chapter", _anchor(chapter.docname), _title(page)))
            for section in page.select("section[id]:has(> h2)"):
                heading = section.select("h2")[0].get_text()
                lines.append(_entry("section", str(section["id"]), heading))
    return "\n".join(lines)


def _entry(kind: str, anchor: str, text: str) -> str:
    # The page number is filled in once a first printing has shown what it is.
    return (
        f'<a class="{kind}" href="#{anchor}"><span>{escape(text)}</span>'
        '<span class="page-number"></span></a>'
    )
