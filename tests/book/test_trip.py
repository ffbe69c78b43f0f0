"""A reader's way through the site: the one test in a browser that `make test` runs."""

import pytest
from offline_site import RUNTIME
from playwright.sync_api import expect
from test_pages import visit


@pytest.mark.trip
def test_from_the_welcome_to_an_answer(browser, request):
    has_python = RUNTIME.exists()  # `make runtime` fetches it, with npm
    address = request.getfixturevalue("offline" if has_python else "served")
    with visit(browser, address, "chapters/welcome.html") as page:
        page.locator(".search-button__button").locator("visible=true").click()
        expect(page.locator("input[type=search]:focus")).to_be_visible()
        page.keyboard.type("Dinkelbach")
        page.keyboard.press("Enter")
        results = page.locator("#search-results")
        results.get_by_role("link", name="alternative method").click()
        expect(page.locator("article h1")).to_contain_text("An alternative method")

        page.locator("a.left-prev").click()
        page.locator("article").get_by_role("button", name="Next", exact=True).click()
        expect(page.locator(".lv-spoken", has_text="Pivot 2 of 4")).to_have_count(1)

        form = page.locator('form[data-exercise="4.1"]')
        for box, text in zip(form.locator("input").all(), ["FWM", "-5"], strict=True):
            box.fill(text)
        if has_python:
            form.locator(".answer-check").click()
            result = form.locator(".answer-result")
            expect(result).not_to_have_attribute("data-kind", "busy")
            assert result.inner_text().startswith("Correct.")
        page.reload()
        expect(form.locator("input").first).to_have_value("FWM")
        expect(form.locator(".answer-tick")).to_be_visible(visible=has_python)
