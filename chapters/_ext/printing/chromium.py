"""Print the book with Chromium: ``python chromium.py print.html genmcf.pdf``.

With no arguments, only check that there is a Chromium to print with.
"""

import os
import re
import shutil
import sys
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")

# Paper cannot scroll, so whatever is too wide for its place is made smaller.
SHRINK = """() => {
  for (const item of document.querySelectorAll(
    "table, .equation-body, .output pre"
  )) {
    const room = item.parentElement.clientWidth;
    if (item.scrollWidth > room + 1) item.style.zoom = 0.98 * room / item.scrollWidth;
  }
}"""
# Returns the page numbers that were there before, by the anchor that each stands for.
NUMBER = """pages => [...document.querySelectorAll("a > .page-number")].map(number => {
  const anchor = number.parentElement.hash.slice(1), before = number.textContent;
  number.textContent = pages[anchor] ?? "";
  return [anchor, before];
})"""
# Chromium carries something of one printing's page breaks into the next, so that the
# same text can break in two ways by turns. Hiding it all throws that layout away.
FORGET_LAYOUT = """() => {
  const root = document.documentElement;
  root.style.display = "none";
  root.getBoundingClientRect();
  root.style.display = "";
}"""
PRINTINGS = 5


def find_chromium() -> str:
    """Return the browser named by CHROMIUM, or else one on the PATH."""
    if named := os.environ.get("CHROMIUM"):
        return shutil.which(named) or sys.exit(f"CHROMIUM={named} is not a program.")
    return next(filter(None, map(shutil.which, BROWSERS)), None) or sys.exit(
        "The PDF needs Chromium or Chrome, and neither is on the PATH. Install one, "
        "or name it, as in: make pdf CHROMIUM=/path/to/chrome"
    )


def page_numbers(pdf: bytes) -> dict[str, int]:
    """Return the page of each link target in a PDF that Chromium wrote.

    Chromium leaves these objects uncompressed, and numbers its pages in order.
    """
    pages = sorted(map(int, re.findall(rb"(\d+) 0 obj\s*<</Type /Page\s", pdf)))
    targets = re.findall(rb"/([^\s/\[]+) \[(\d+) 0 R /XYZ", pdf)
    return {
        # In a PDF name, #25 is the percent sign of an escaped anchor.
        name.decode().replace("#25", "%"): pages.index(int(page)) + 1
        for name, page in targets
        if name != b"Dest"
    }


def print_numbered(page: Page) -> bytes:
    """Print until the page numbers in the text are those of that very printing.

    If they never are, return the last printing all the same, with a warning.
    """
    for _ in range(PRINTINGS):
        page.evaluate(FORGET_LAYOUT)
        pdf = page.pdf(
            prefer_css_page_size=True, print_background=True, outline=True, tagged=True
        )
        pages = page_numbers(pdf)
        printed = dict(page.evaluate(NUMBER, pages))
        if missing := [anchor for anchor in printed if anchor not in pages]:
            sys.exit(f"Cannot find the page of {missing[0]} in Chromium's PDF.")
        wrong = [anchor for anchor in printed if printed[anchor] != str(pages[anchor])]
        if not wrong:
            return pdf
    print(
        f"Warning: the page numbers still move after {PRINTINGS} printings, so "
        f"{len(wrong)} may be wrong. The first is that of {wrong[0]}: the text says "
        f"{printed[wrong[0]]}, and it is on page {pages[wrong[0]]}.",
        file=sys.stderr,
    )
    return pdf


def print_book(source: Path) -> bytes:
    """Return the PDF of the page that the ``builder`` wrote."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=find_chromium(), timeout=300_000
        )
        page = browser.new_page()
        page.goto(source.resolve().as_uri(), timeout=300_000)
        page.emulate_media(media="print")
        page.evaluate("MathJax.startup.promise.then(() => document.fonts.ready)")
        page.evaluate(SHRINK)
        return print_numbered(page)


if __name__ == "__main__":
    find_chromium()
    if sys.argv[1:]:
        source, target = map(Path, sys.argv[1:])
        target.write_bytes(print_book(source))
        print(f"Wrote {target}.")
