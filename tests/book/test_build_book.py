"""The tests build the book again exactly when its sources have changed."""

import build_book
import pytest
from build_book import SETTINGS, build, is_current

DEEP = "genmcf/show/live/stepper.js"


def write(path, text="new"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


@pytest.fixture
def root(tmp_path, monkeypatch):
    for name in *SETTINGS, DEEP, "_build/html/index.html":
        write(tmp_path / name, "old")
    monkeypatch.setattr(build_book, "jupyter_book", lambda *_: 0)
    assert not is_current(tmp_path)
    build(tmp_path)
    assert is_current(tmp_path)
    return tmp_path


@pytest.mark.parametrize("name", [DEEP, "_toc.yml", "chapters/_ext/website/new.py"])
def test_a_changed_or_new_source(root, name):
    write(root / name)
    assert not is_current(root)


@pytest.mark.parametrize("target", ["genmcf/stepper.js", "elsewhere.js"])
def test_a_source_moved_or_taken_away(root, target):
    (root / DEEP).rename(root / target)
    assert not is_current(root)


def test_caches_and_dates_do_not_count(root):
    write(root / "genmcf/show/live/__pycache__/stepper.pyc")
    write(root / "chapters/.ipynb_checkpoints/one.ipynb")
    write(root / DEEP, "old")
    assert is_current(root)


def test_a_failed_build(root, monkeypatch):
    monkeypatch.setattr(build_book, "jupyter_book", lambda *_: 1)
    assert build(root) == 1
    assert not is_current(root)


def test_an_edit_during_the_build(root, monkeypatch):
    monkeypatch.setattr(build_book, "jupyter_book", lambda *_: write(root / DEEP) or 0)
    assert build(root) == 0
    assert not is_current(root)
