"""What tests share: a fake clock, the built book, a server for it, and Chromium."""

import os
import shutil
import sys
import time
from importlib import import_module
from pathlib import Path

import build_book
import pytest
from filelock import FileLock
from offline_site import RUNTIME, copy_with_runtime
from patience import HANG, patient
from playwright.sync_api import expect, sync_playwright
from printing import chromium
from static_host import hosted

ROOT = Path(__file__).parents[1]
# The first opens a page a second sooner than the others, which draw a window for it.
BROWSERS = ["chromium-headless-shell", *chromium.BROWSERS]
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    # Playwright cannot stop a service worker's requests, so nothing else resolves.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        fixtures = set(getattr(item, "fixturenames", ()))
        if "browser" in fixtures and not item.get_closest_marker("trip"):
            item.add_marker("extended")
        if {"browser", "site"} & fixtures or item.get_closest_marker("extended"):
            item.add_marker("slow")


class Clock:
    """Stands in for `time`. Each reading is `tick` seconds after the last."""

    now = tick = 0.0

    def monotonic(self):
        self.now += self.tick
        return self.now


@pytest.fixture
def clock(monkeypatch):
    """The library's clock, which stands still until a test sets its `tick`."""
    import_module("genmcf.highs.batch.loop")  # `solve` would import it too late
    fake = Clock()
    for name, module in list(sys.modules.items()):
        if name.startswith("genmcf.") and vars(module).get("time") is time:
            monkeypatch.setattr(module, "time", fake)
    return fake


@pytest.fixture(scope="session")
def site():
    """The folder of the built book: GENMCF_SITE as it is, or else an up-to-date one."""
    if named := os.environ.get("GENMCF_SITE"):
        return Path(named).resolve()
    build = ROOT / "_build"
    build.mkdir(exist_ok=True)
    # Parallel workers wait here while the first of them builds.
    with FileLock(build / ".lock"):
        if not build_book.is_current(ROOT):
            assert build_book.build(ROOT) == 0, "the book does not build"
    return build / "html"


@pytest.fixture(scope="session")
def served(site):
    """The book's address on this computer, under a sub-path, ending in a slash."""
    with hosted(site) as address:
        yield address


@pytest.fixture(scope="module")
def copy(site, tmp_path_factory):
    """The folder of a copy of the site that has its own Pyodide."""
    if not RUNTIME.exists():
        pytest.skip("run `make runtime` to fetch a Pyodide that works offline")
    return copy_with_runtime(site, tmp_path_factory.mktemp("offline") / "site")


@pytest.fixture(scope="module")
def offline(copy):
    """The address of that copy."""
    with hosted(copy) as address:
        yield address


# Playwright's event loop would upset the notebook tests, so it lasts for one file.
@pytest.fixture(scope="module")
def browser():
    names = [os.environ["CHROMIUM"]] if os.environ.get("CHROMIUM") else BROWSERS
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("there is no Chromium on PATH")
    expect.set_options(timeout=HANG * 1000)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(
            executable_path=path, args=QUIET, timeout=HANG * 1000
        )
        launched.new_context = patient(launched.new_context)
        launched.new_page = patient(launched.new_page)
        yield launched
