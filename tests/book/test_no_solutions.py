"""The book without its solutions, built over an earlier build that had them."""

import html
import json
import re
import shutil
import zipfile
from functools import cache
from pathlib import Path

import nbformat
import pytest
from build_book import fingerprint, jupyter_book
from nbformat.v4 import new_code_cell, new_markdown_cell
from notebooks.edition import has_solutions
from notebooks.myst_source import without_solutions
from sphinx.search.en import SearchEnglish

ROOT = Path(__file__).parents[2]
START, END = "```{solution-start} ex\n:class: dropdown\n```", "```{solution-end}\n```"
STALE = "chapters/04-renamed.html"


def words(text):
    """Reduce text to what HTML, JSON and Markdown have in common."""
    return re.findall(r"[a-z0-9]+", text.replace("\\n", " ").lower())


@cache
def book():
    """Return each solution's cells, and as words all that is public without them."""
    solutions, public = {}, []
    for path in sorted((ROOT / "chapters").glob("*.ipynb")):
        label = None
        for cell in nbformat.read(path, as_version=4).cells:
            if start := re.match(r"`+\{solution-start\} (\S+)", cell.source):
                label = start[1]
            elif "{solution-end}" in cell.source:
                label = None
            elif label:
                solutions.setdefault(label, []).append(cell)
            else:
                public += [
                    cell.source,
                    json.dumps([cell.metadata, cell.get("outputs")]),
                ]
    for pattern in "genmcf/**/*.py", "chapters/_ext/**/*.py", "chapters/*.bib":
        public += [path.read_text(encoding="utf-8") for path in ROOT.glob(pattern)]
    return solutions, f" {' '.join(words(' '.join(public)))} "


@cache
def phrases():
    """Map the lines of code and runs of prose found only in a solution to its label."""
    solutions, public = book()
    found = {}
    for label, cells in solutions.items():
        for cell in cells:
            breaks = (
                r"\n" if cell.cell_type == "code" else r"\$+[^$]*\$+|\{.*?`.*?`|[.\n]"
            )
            for piece in map(words, re.split(breaks, cell.source)):
                phrase = f" {' '.join(piece)} "
                if len(piece) >= 5 and len(phrase) > 25 and phrase not in public:
                    found[phrase] = label
    return found


def contents(folder):
    for path in filter(Path.is_file, folder.rglob("*")):
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                yield from ((path, archive.read(name)) for name in archive.namelist())
        else:
            yield path, path.read_bytes()


def leaks(folder):
    """Yield the label, the file and the phrase, wherever a solution shows."""
    wanted = [(phrase, set(phrase.split())) for phrase in phrases()]
    for path, content in contents(folder):
        text = content.decode(errors="ignore")
        if path.suffix == ".html":
            text = html.unescape(re.sub(r"</?[a-z][^<>]*>", " ", text))
        found = words(text)
        known, joined = set(found), f" {' '.join(found)} "
        for phrase, needed in wanted:
            if needed <= known and phrase in joined:
                yield phrases()[phrase], path.relative_to(folder).as_posix(), phrase


@pytest.fixture(scope="module")
def bare(site, tmp_path_factory):
    output = tmp_path_factory.mktemp("bare")
    shutil.copytree(site, output / "_build/html")
    if (cached := site.with_name(".doctrees")).exists():
        shutil.copytree(cached, output / "_build/.doctrees")
    shutil.copy(
        site / "chapters/04-solution-technique.html", output / "_build/html" / STALE
    )
    (output / "_build/genmcf.pdf").write_text("printed with the solutions")
    (output / "_build/genmcf-no-solutions.pdf").write_text("printed without")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GENMCF_SOLUTIONS", "no")
        assert jupyter_book("build", ROOT, "--path-output", output, "-W", "-q") == 0
    return output / "_build/html"


def test_the_search_finds_every_solution_in_the_usual_site(site):
    for folder in "chapters", "_sources", "lite/files":
        assert {label for label, *_ in leaks(site / folder)} == set(book()[0]), folder


@pytest.mark.extended
def test_no_file_has_a_solution(bare):
    assert list(leaks(bare)) == []
    assert not (bare / STALE).exists()
    assert (bare / "genmcf.pdf").read_text() == "printed without"


@pytest.mark.extended
def test_the_index_has_no_word_of_a_solution(site, bare):
    def terms(folder):
        index = (folder / "searchindex.js").read_text(encoding="utf-8")
        return set(json.loads(index[index.index("(") + 1 : -1])["terms"])

    def stems(text):
        return set(map(SearchEnglish({}).stem, set(re.findall("[a-z]{3,}", text))))

    own = stems(" ".join(phrases())) - stems(book()[1])
    assert len(own & terms(site)) > 10
    assert not own & terms(bare)


@pytest.mark.extended
def test_nothing_promises_a_solution(bare):
    promise = re.compile("Solution to|a worked solution|has the solutions")
    for pattern in "chapters/*.html", "lite/files/*.ipynb":
        for path in bare.glob(pattern):
            assert not promise.findall(path.read_text(encoding="utf-8")), path


@pytest.mark.extended
def test_the_hints_and_the_answer_boxes_stay(site, bare):
    def kept(folder):
        pages = "".join(p.read_text("utf-8") for p in sorted(folder.glob("chapters/*")))
        boxes = re.findall(r'<form class="answer .*?</form>', pages, re.DOTALL)
        needed = (folder / "_static/runner/exercises.json").read_bytes()
        return boxes, pages.count('class="hint '), needed

    assert all(kept(site))
    assert kept(bare) == kept(site)


@pytest.mark.extended
def test_github_pages_is_told_to_serve_the_folders_with_underscores(site, bare):
    assert (site / ".nojekyll").exists()
    assert (bare / ".nojekyll").exists()


def cut(*sources):
    cells = [new_markdown_cell(s) if s else new_code_cell("code") for s in sources]
    return [cell.source.split() for cell in without_solutions(cells, Path("one.ipynb"))]


def test_a_solution_may_share_its_cells_with_other_text():
    assert cut(f"a\n{START}\nb", None, f"c\n{END}\nd", None) == [["a"], ["d"], ["code"]]
    assert cut("a\n```{solution} ex\nb\n```\nc") == [["a", "c"]]


@pytest.mark.parametrize("source", [START, f"````{{margin}}\n{START}\n{END}\n````"])
def test_a_solution_that_cannot_be_cut_out_stops_the_build(source):
    with pytest.raises(ValueError, match=r"one\.ipynb: .*solution"):
        cut(source)


def test_only_yes_or_no_will_do(monkeypatch):
    monkeypatch.setenv("GENMCF_SOLUTIONS", "false")
    with pytest.raises(ValueError, match="must be yes or no"):
        has_solutions()


def test_a_build_without_solutions_is_not_taken_for_the_usual_one(monkeypatch):
    usual = fingerprint(ROOT)
    monkeypatch.setenv("GENMCF_SOLUTIONS", "no")
    assert fingerprint(ROOT) != usual
