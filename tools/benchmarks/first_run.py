"""Measure a reader's first Run of Chapter 4's lengths, a later one, and a first Check.

Each first press is made in a new browser profile, on a copy of the built site that has
the Pyodide of `make runtime`. The copy is served from this computer, uncompressed, so
the times leave out the network. Each figure is the median of some runs, taken in turn.
"""

import argparse
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, Locator, Page, Response, sync_playwright

ROOT = Path(__file__).parents[2]
CHAPTER = "chapters/04-solution-technique.html"
# Timed within the page, because Playwright looks only now and then.
PRESS = """(button) => new Promise((resolve) => {
  const start = performance.now();
  new MutationObserver(() => {
    if (button.ariaDisabled === "false") resolve((performance.now() - start) / 1000);
  }).observe(button, {attributes: true});
  button.click();
})"""

Presses = Iterator[tuple[str, Locator]]


def runs(page: Page) -> Presses:
    cell = page.locator(".cell", has_text="def lengths(pi)").first
    code = cell.get_by_role("textbox").input_value()
    for name, guess in ("first Run", "(2, 3, 4)"), ("later Run", "(2, 3, 5)"):
        cell.get_by_role("textbox").fill(code.replace("(1, 3, 4)", guess))
        yield name, cell.get_by_role("button", name="Run")
        if "WE 5" not in cell.locator(".cell_output").inner_text():
            sys.exit(f"The {name} did not give the new lengths.")
        time.sleep(2)  # as a reader would, while the page finds what is out of date


def check(page: Page) -> Presses:
    form = page.locator('form[data-exercise="4.1"]')
    for n, text in enumerate(("FWM", "-5")):
        form.get_by_role("textbox").nth(n).fill(text)
    yield "first Check", form.get_by_role("button", name="Check")
    if "Correct" not in form.get_by_role("status").inner_text():
        sys.exit("The Check did not accept the answer.")


def measure(
    browser: Browser, address: str, presses: Callable[[Page], Presses]
) -> Iterator[tuple[str, float, float]]:
    """Yield the name of each press, its seconds, and the megabytes that it fetched."""
    with browser.new_context() as context:
        page, replies = context.new_page(), list[Response]()
        page.goto(address + CHAPTER, wait_until="networkidle")
        context.on("response", lambda reply: replies.append(reply))
        for name, button in presses(page):
            replies.clear()
            seconds = button.evaluate(PRESS)
            size = sum(int(r.headers.get("content-length", 0)) for r in replies)
            yield name, seconds, size / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--baseline", type=Path, help="another built site, to Check in")
    options = parser.parse_args()
    sys.path.append(str(ROOT / "tests/support"))
    copy = import_module("offline_site").copy_with_runtime
    program = shutil.which("chromium-headless-shell") or shutil.which("chromium")
    found: dict[str, list[tuple[float, float]]] = {}
    with (
        TemporaryDirectory() as folder,
        import_module("static_host").hosted(folder) as address,
        sync_playwright() as playwright,
    ):
        trials = [("this", runs), ("this", check)]
        copy(ROOT / "_build/html", Path(folder, "this"))
        if options.baseline:
            copy(options.baseline, Path(folder, "baseline"))
            trials.append(("baseline", check))
        browser = playwright.chromium.launch(executable_path=program)
        for site, presses in trials * options.runs:
            for name, seconds, size in measure(browser, f"{address}{site}/", presses):
                found.setdefault(f"{site}: {name}", []).append((seconds, size))
    for name, pairs in found.items():
        seconds, size = map(median, zip(*pairs, strict=True))
        print(f"{name:22} {seconds:6.2f} s {size:7.2f} MB")


if __name__ == "__main__":
    main()
