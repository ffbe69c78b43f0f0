"""Editing and running cells in a browser.

The offline Pyodide has no Matplotlib. So for pictures and live figures, a stand-in for
the worker has the same runner do the work in this process.
"""

import json
import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from offline_site import withheld
from page_cells import CHAPTERS, code_cells
from patience import settle
from playwright.sync_api import expect
from runner import execution

CHAPTER_4 = "chapters/04-solution-technique.html"
GUESS, DISTANCES = "guess = (1, 3, 4)", 'distance = {"P": 0}'
LENGTHS = "PW 4, WE 4, EW 4, ET 6, WT 20, PT 18"
PLACE = """text => JSON.parse(document.querySelector("#page-cells").textContent)
  .cells.findIndex((cell) => cell.source.includes(text))"""
STAND_IN = """window.Worker = class {
  async postMessage(request) {
    for (const [kind, text] of await runNatively(JSON.stringify(request))) {
      this.onmessage({data: {kind, text}, target: this});
    }
  }
  terminate() {}
}"""


class Cell:
    """The cell at some position, or the first whose code in the book has some text."""

    def __init__(self, page, which):
        n = which if isinstance(which, int) else page.evaluate(PLACE, which)
        self.whole = page.locator(".cell-live").nth(n)
        self.editor = self.whole.locator("textarea")
        self.output = self.whole.locator(".cell_output")
        self.notice = self.whole.locator(".cell-notice")
        self.message = self.whole.locator("> .run-message")

    def button(self, name):
        return self.whole.locator("button").filter(has_text=re.compile(f"^{name}$"))

    def change(self, old, new):
        self.editor.fill(self.editor.input_value().replace(old, new))

    def run(self, code=None):
        if code is not None:
            self.editor.fill(code)
        self.button("Run").dispatch_event("click")  # it may be folded away
        expect(self.button("Run")).to_have_attribute("aria-disabled", "false")
        return self.shown()

    def shown(self):
        return " ".join(
            self.output.text_content().replace("Copy to clipboard", "").split()
        )


def bar(page, name):
    return page.locator(".cells-bar").get_by_role("button", name=name)


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 390, "height": 800}) as context:
        page, faults = context.new_page(), []
        page.on("pageerror", lambda error: faults.append(error))
        yield page
        assert not faults


@pytest.fixture
def native(page, served):
    """Chapter 4, with the stand-in."""

    def run(request):
        told = []
        result = execution.serve(request, lambda *news: told.append(news))
        return [*told, ("done", result)]

    page.expose_function("runNatively", run)
    page.add_init_script(STAND_IN)
    page.goto(served + CHAPTER_4)
    return page


def test_a_changed_number_gives_new_lengths_and_fetches_only_genmcf(page, offline):
    asked = []
    page.context.on("request", lambda request: asked.append(request.url))
    page.goto(offline + CHAPTER_4)
    lengths, below = Cell(page, GUESS), Cell(page, DISTANCES)
    expect(page.locator(".cells-bar")).to_be_hidden()
    lengths.change("(1, 3, 4)", "(2, 3, 5)")
    expect(below.notice).to_contain_text("Out of date")
    assert all(url.startswith(offline) and "/lite/" not in url for url in asked)
    assert not page.workers

    lengths.editor.press("Shift+Enter")
    expect(lengths.output).to_contain_text("PW 4,  WE 5,  EW 5,  ET 6,  WT 20,  PT 20")
    expect(lengths.notice).to_be_hidden()
    assert [re.findall(r"\w+(?=-\d)", u)[-1] for u in asked if ".whl" in u] == [
        "genmcf"
    ]
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    found = Axe().run(page, context=".cell-live, .cells-bar")
    assert not found.violations_count, found.generate_report()


@pytest.mark.parametrize("name", ["03", "04", "05"])
def test_each_cell_that_needs_no_more_gives_its_stored_output(page, offline, name):
    (path,) = CHAPTERS.glob(f"{name}-*.ipynb")
    page.goto(f"{offline}chapters/{path.stem}.html")
    for n, stored in reversed(list(enumerate(code_cells(path)))):
        cell = Cell(page, n)
        assert cell.shown() == cell.run(), stored.source
        is_drawn = re.search("image/png|<svg", str(stored.outputs))
        said = "could not be fetched" if is_drawn else "Done."
        assert said in cell.message.text_content(), stored.source


def test_update_brings_pictures_and_live_figures_and_restore_undoes_it(native):
    lengths, below = Cell(native, GUESS), Cell(native, DISTANCES)
    live, picture = Cell(native, "show.set_prices("), Cell(native, "draw_network(")
    first, stored = Cell(native, "examples.river_data()"), below.output.text_content()
    caption = picture.output.locator("figcaption").text_content()

    lengths.change("(1, 3, 4)", "(7, 3, 4)")
    expect(picture.notice).to_be_hidden()
    bar(native, "Update all").click()
    expect(native.locator(".cells-bar")).to_contain_text("quotes the book's numbers")
    expect(bar(native, "Stop")).to_be_hidden()
    expect(native.locator(".cell-outdated")).to_have_count(0)
    expect(below.output).to_contain_text("'E': 14")
    slider = live.output.get_by_role("slider").first
    expect(slider).to_have_value("7")
    drawn = live.output.inner_text()
    slider.press("ArrowRight")
    assert live.output.inner_text() != drawn

    first.whole.locator("summary").click()
    first.change("solution =", 'river.add_arc("Port", "Mill", cost=9)\nsolution =')
    expect(picture.notice).to_be_visible()
    picture.run()
    native.emulate_media(color_scheme="dark")
    image = picture.output.locator("figure#fig-river-to-price > img")
    expect(image).to_have_attribute("src", re.compile("^data:image/png"))
    expect(image).to_have_css("filter", re.compile("invert"))
    expect(picture.output.locator("figcaption")).to_have_text(caption)

    bar(native, "Restore the page").click()
    assert below.output.text_content() == stored
    expect(native.locator(".cell-outdated, .cell-edited")).to_have_count(0)
    bar(native, "Undo restore").click()
    expect(native.locator(".cell-edited")).to_have_count(2)


def test_an_edit_outdates_a_cell_that_did_not_need_it_before(native):
    above, lengths = Cell(native, "draw_network("), Cell(native, GUESS)
    above.whole.locator("summary").click()
    above.run('k["P", "W"] = 100')
    expect(lengths.notice).to_be_visible()
    native.reload()
    expect(lengths.notice).to_contain_text("May be out of date")
    above.whole.locator("summary").click()
    assert "PW 10" in lengths.run()
    above.button("Restore").click()
    assert LENGTHS in lengths.shown()


def test_an_edit_is_kept_until_the_book_changes_that_cell(page, served):
    page.goto(served + CHAPTER_4)
    Cell(page, GUESS).change("(1, 3, 4)", "(9, 9, 9)")
    page.reload()
    expect(Cell(page, GUESS).whole.locator(".editor pre")).to_contain_text("(9, 9, 9)")
    expect(Cell(page, GUESS).notice).to_contain_text("this cell has changed")

    name = Cell(page, GUESS).whole.locator(".cell_input").get_attribute("id")
    corrected = page.request.get(page.url).text().replace(name, "cell-00000000")
    page.route(
        page.url, lambda route: route.fulfill(body=corrected, content_type="text/html")
    )
    page.reload()
    expect(Cell(page, GUESS).editor).to_have_value(re.compile(r"\(1, 3, 4\)"))
    page.locator("p.run-message").get_by_role("link", name="Your work").click()
    page.get_by_text("1 other version").click()
    expect(page.locator(".work-entry pre")).to_contain_text("(9, 9, 9)")


def test_errors_loops_floods_and_markup_leave_the_page_working(page, offline):
    page.goto(offline + CHAPTER_4)
    cell, below = Cell(page, GUESS), Cell(page, DISTANCES)
    code, markup = cell.editor.input_value(), "<b id=typed>bold</b>"
    cell.run(f"print({markup!r})\nlen({markup!r}) / 0")
    expect(cell.output).to_have_text(markup)
    expect(cell.message).to_contain_text(f"line 2: len({markup!r}) / 0")
    assert cell.run(f"show.table([[{markup!r}]], [{markup!r}])").count(markup) == 2
    assert markup in cell.run(repr(markup))
    expect(page.locator("#typed")).to_have_count(0)

    cell.editor.fill("while True:\n  try: print('again')\n  except: pass")
    cell.editor.press("Shift+Enter")
    expect(cell.output).to_contain_text("The rest is not shown.")
    below.button("Run").click()  # it waits its turn, and then finds no `lengths`
    cell.button("Stop").dblclick()
    expect(cell.editor).to_have_value(re.compile("^while"))
    expect(cell.message).to_have_text("Stopped.")
    expect(below.message).to_contain_text("NameError")

    cell.editor.fill(code + "(")
    below.run()
    below.button("Go to that cell").click()
    expect(cell.editor).to_be_focused()
    assert LENGTHS in cell.run(code.replace('",  "', "“,  ”"))


def test_a_failed_download_is_named_and_the_stored_output_stays(page, copy, offline):
    page.goto(offline + CHAPTER_4)
    cell = Cell(page, "[shortest(source, sink, lengths(guess))")
    stored = cell.shown()
    for pattern, name in ("pyodide.mjs", "Python"), ("networkx-*.whl", "networkx"):
        with withheld(copy, f"lite/static/pyodide/{pattern}"):
            assert cell.run() == stored
        expect(cell.message).to_contain_text(re.compile(f"{name}.* not be fetched"))
    cell.run()
    expect(cell.message).to_have_text("Done.")


def test_the_keyboard_passes_through_and_the_two_layers_agree(page, served):
    page.goto(served + CHAPTER_4)
    settle(page)
    cell = Cell(page, GUESS)
    cell.editor.focus()
    page.keyboard.press("Tab")
    expect(cell.editor).not_to_be_focused()
    cell.editor.fill("")
    page.keyboard.insert_text("“")
    expect(cell.editor).to_have_value('"')

    sources = json.loads(page.locator("#page-cells").text_content())["cells"]
    cell.editor.fill(code := "\n".join(c["source"] for c in sources) + "\n'''\nopen")
    assert cell.whole.locator(".editor pre").text_content() == code + "\n"
    needed = """area => {
      area.style.height = 0;
      return area.scrollHeight - area.parentElement.offsetHeight;
    }"""
    assert abs(cell.editor.evaluate(needed)) < 9  # under half a line, in hundreds
