"""CSV folders and workbooks, as people really save them; and exported plans."""

import csv
import datetime
import json
import os
import zipfile
from fractions import Fraction

import openpyxl
import pytest
from known import CASES
from reference import random_problem

from genmcf import (
    InfeasibleError,
    InvalidProblemError,
    Problem,
    UnboundedError,
    export,
    load,
    save,
    solve,
)
from genmcf.examples import river
from genmcf.problem.lint import lint

ARCS = "tail,head,cost,capacity,fuel\nZürich,7,1.5,1200,2\n7,Basel,2,,\n"
TABLES = {
    "arcs": ARCS,
    "commodities": "name,source,sink,demand\nmail,Zürich,Basel,3\n",
    "resources": "name,capacity\nfuel,10\n",
}
AWKWARD = [
    *(
        "=1+1",
        "+1",
        "-1",
        "@a",
        "007",
        "7",
        "7.0",
        "7,0",
        "1e3",
        "14/3",
        "TRUE",
        "#N/A",
    ),
    *("cost", "Cost", "notes", "to", "name", "uses: cost", "'", "'=1", "'s-Bosch", "_"),
    *(" a", "a ", "a", "A", "a  b", "a\nb", "a\r\nb", "a\tb", "a;b", '"a"', "a\x00b"),
    *("_x000D_", "e\u0301", "é", "東京", "<b>", "$x$", "\ufeff", "Unnamed: 0", "a\x1a"),
]


def folder(path, encoding="utf-8", **changes):
    for name, text in (TABLES | changes).items():
        (path / f"{name}.csv").write_bytes(text.encode(encoding))
    return path


def workbook(path, change=lambda book: None):
    book = openpyxl.Workbook()
    for name, text in TABLES.items():
        sheet = book.create_sheet(name.title())
        for row in csv.reader(text.splitlines()):
            sheet.append([float(v) if v[:1].isdigit() else v or None for v in row])
    change(book)
    book.save(path / "book.xlsx")
    return path / "book.xlsx"


def clean():
    problem = Problem()
    problem.add_resource("fuel", 10)
    problem.add_arc("Zürich", 7, 1.5, 1200, uses={"fuel": 2})
    problem.add_arc(7, "Basel", 2)
    problem.add_commodity("mail", "Zürich", "Basel", 3)
    return problem


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


@pytest.mark.parametrize("name", ["a.json", "a.xlsx", "tables"])
def test_saving_loses_nothing(tmp_path, name):
    odd = Problem("=1+1", "max-flow")
    numbers = ["14/3", "1.234", "1e-30", 10**20 + 1, "0.1234567890123456789", 0]
    for i, word in enumerate(AWKWARD):
        number = numbers[i % len(numbers)]
        odd.add_resource(word, number)
        odd.add_node(word, None, (0.1 + 0.2, -i))
        odd.add_arc(word, "hub", number, name=word, uses={word: number})
        odd.add_commodity(word, word, "hub", reward=-1, weight=number)
    odd.add_node("island", 5)
    odd.add_arc("hub", "Hub")
    randoms = (Problem.from_dict(random_problem(seed)) for seed in range(8))
    # Each is saved over the one before, so a stale table would show.
    for problem in odd, river(), *randoms, Problem():
        save(problem, tmp_path / name)
        back = load(tmp_path / name)
        assert back.to_dict() == problem.to_dict()
        assert back.notes == lint(problem) or name == "a.json"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(tmp_path, encoding):
    assert load(folder(tmp_path, encoding) / "arcs.csv") == clean()


@pytest.mark.parametrize(
    "arcs",
    [
        ARCS.replace(",", ";").replace("1.5", "1,5"),
        "sep=;\n" + ARCS.replace(",", ";").replace("1.5;1200", "1,5;1.200"),
        ARCS.replace("1200", '"1,200"'),
        ARCS.replace("1200", "1\u202f200.00"),
        ARCS.replace(",", "\t").replace("\n", "\r"),
        ARCS.replace(",", " , ").replace("\n", ",\r\n"),
        ARCS.replace("tail,head,cost,capacity,fuel", "From,TO ,Cost,CAPACITY, Fuel"),
        ARCS.replace("tail,head", "origin,destination").replace("fuel", "uses: fuel"),
        "Our roads, 2025\n\n" + ARCS.replace("\n", "\n,,,,\n") + "# checked\n",
        ARCS.replace("fuel", "fuel,Notes").replace(",2\n", ',2,"steep,\nicy"\n'),
        ARCS.replace("\n7,", "\n7.0,").replace("ü", "u\u0308"),
        ARCS.replace("2,,", "2,unlimited"),
        ",tail,head,cost,capacity,fuel\n0,Zürich,7,1.5,1200,2\n1,7,Basel,2,,\n",
    ],
)
def test_as_people_save_it(tmp_path, arcs):
    assert load(folder(tmp_path, arcs=arcs)) == clean()


@pytest.mark.parametrize(
    ("table", "text", "message"),
    [
        ("arcs", ARCS.replace("fuel", "feul"), "line 1, column 5.*mean 'fuel'"),
        ("arcs", ARCS.replace("head", "haed"), "line 1, column 2.*mean 'head'"),
        ("arcs", ARCS.replace("cost", "to"), "line 1, column 3.*means the same"),
        ("arcs", ARCS.replace("cost", ""), "line 2, column 3.*no heading"),
        ("arcs", ARCS.replace("1.5", "n/a"), r"line 2, column 3 \(cost\)"),
        ("arcs", ARCS.replace("2,,", "2,5,,"), "line 3, column 6: 6 fields"),
        ("arcs", ARCS.replace("1200", "-1"), "line 2, column 4.*negative"),
        ("arcs", ARCS.replace("7,Basel", ",Basel"), "line 3, column 1.*missing"),
        ("arcs", ARCS.replace("Zürich", '"Zürich'), "line 2: check the double quotes"),
        ("arcs", ARCS + "7,Zürich,0,,-3", "line 4, column 5.*negative cycle"),
        ("arcs", ARCS + "7,basel,1", "line 4, column 2.*mean 'Basel'"),
        ("arcs", ARCS + ARCS, "line 4: the header is repeated"),
        ("arcs", "a,b,1\n", "line 1: found no header"),
        ("resources", "name;capacity\nfuel;1.200", "line 2, column 2.*could be"),
        ("resources", 'name,capacity\nfuel,"1,200"', "line 2, column 2.*could be"),
        ("commodities", "name,from,to\nx,7,Bsael", "line 2, column 3.*mean 'Basel'"),
        ("commodities", "name,to\nx,Basel", "line 1: there is no column 'source'"),
        ("nodes", "name,capacity\n7,1\nGeneva,2", "line 3, column 1.*touches"),
        ("nodes", "name,x,y\nBasle,1,2", "line 2, column 1.*mean 'Basel'"),
        ("nodes", "name,x,y\n7,1,", "line 2, column 3.*both x and y"),
        ("settings", "name,value\nobjective,most", "line 2, column 2"),
        ("settings", "name,value\nobjetive,max-flow", "line 2, column 1.*objective"),
    ],
)
def test_a_fault_names_its_place(tmp_path, table, text, message):
    with pytest.raises(InvalidProblemError, match=f"{table}.csv, {message}"):
        load(folder(tmp_path, **{table: text}))


def test_a_resource_called_like_a_column_is_ambiguous(tmp_path):
    with pytest.raises(InvalidProblemError, match="'uses: cost'"):
        load(folder(tmp_path, resources="name,capacity\nfuel,1\ncost,5"))


def test_what_is_skipped_or_doubtful_is_noted(tmp_path):
    tables = {"arcs": f"Roads\n{ARCS}7,Basle", "nodes": "name\nTotal", "modes": "x"}
    expected = ["modes.csv", "line 1", "'Total'", "mean 'Basel'", "costing 0"]
    for note, words in zip(
        load(folder(tmp_path, **tables)).notes, expected, strict=True
    ):
        assert words in note
    with pytest.raises(InvalidProblemError, match=r"setings\.csv.*mean 'settings'"):
        load(folder(tmp_path, setings="name"))


def test_a_workbook(tmp_path):
    assert load(workbook(tmp_path)) == clean()
    merged = workbook(tmp_path, lambda book: book["Arcs"].merge_cells("D2:D3"))
    assert [arc.capacity for arc in load(merged).arcs] == [1200, 1200]


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (datetime.date(2025, 3, 14), "a date"),
        ("=1+1", "no saved value"),
        ("#DIV/0!", "shows the error"),
        (True, "not a number"),
    ],
)
def test_a_cell_that_is_no_number(tmp_path, value, message):
    path = workbook(tmp_path, lambda book: book["Arcs"].cell(2, 4, value))
    with pytest.raises(InvalidProblemError, match=f"line 2, column D.*{message}"):
        load(path)


def test_a_formula_is_its_saved_value(tmp_path):
    path = workbook(tmp_path, lambda book: book["Arcs"].cell(2, 4, "=2*600"))
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as new:
        for name in old.namelist():
            xml = old.read(name).replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>")
            new.writestr(name, xml.replace(b"<v/>", b"<v>1200</v>"))
    assert load(tmp_path / "b.xlsx") == clean()


def test_an_exported_plan(tmp_path):
    solution = solve(river(), "normalized")
    for name in "plan", "plan.csv", "plan.xlsx", "plan.json":
        export(solution, tmp_path / name)
        export(solution, tmp_path / name)  # an older plan may be replaced
    assert json.loads((tmp_path / "plan.json").read_bytes()) == solution.to_dict()
    assert [row["flow"] for row in rows(tmp_path / "plan.csv")] == ["6", "6", "12"]
    bridge = rows(tmp_path / "plan_arc_flows.csv")[1]
    assert (bridge["flow"], bridge["of which backward"]) == ("12", "6")
    loads = rows(tmp_path / "plan/loads.csv")
    assert [row["multiplier"] for row in loads] == ["2", "4", "8"]
    sheet = openpyxl.load_workbook(tmp_path / "plan.xlsx")["loads"]
    assert list(sheet.values)[2][:6] == ("truck hours", "resource", 42, 42, 0, 4)


def test_exports_of_runs_with_no_optimum(tmp_path):
    with pytest.raises(InfeasibleError) as caught:
        solve(load(CASES / "river-short.json"), "normalized")
    export(caught.value, tmp_path)
    assert sum(Fraction(r["short by"]) for r in rows(tmp_path / "deliveries.csv")) == 15
    with pytest.raises(UnboundedError) as caught:
        solve(load(CASES / "free-chain.json"), "normalized")
    export(caught.value, tmp_path)
    assert rows(tmp_path / "summary.csv")[-1]["item"] == "free chain"


def test_a_name_never_becomes_a_formula(tmp_path):
    problem = Problem()
    problem.add_arc("=1+1", "b")
    problem.add_commodity("=2+2", "=1+1", "b", 1)
    solution = solve(problem, "normalized")
    for path in export(solution, tmp_path):
        assert not any(v.startswith("=") for row in rows(path) for v in row.values())
    book = openpyxl.load_workbook(*export(solution, tmp_path / "plan.xlsx"))
    assert book["chains"]["A2"].value == "=2+2"
    assert all(c.data_type != "f" for sheet in book for row in sheet for c in row)


@pytest.mark.parametrize("name", ["a.json", "a.xlsx", "tables/arcs.csv"])
def test_a_plan_never_replaces_a_problem(tmp_path, name):
    save(river(), tmp_path / name.removesuffix("/arcs.csv"))
    with pytest.raises(FileExistsError, match="another name"):
        export(solve(river(), "normalized"), tmp_path / name)
    assert load(tmp_path / name) == river()


def test_a_failed_save_changes_nothing(tmp_path):
    save(clean(), tmp_path)
    (tmp_path / "nodes.csv").mkdir()
    with pytest.raises(OSError, match=r"nodes\.csv"):
        save(river(), tmp_path)
    (tmp_path / "nodes.csv").rmdir()
    assert load(tmp_path) == clean()
    assert len(os.listdir(tmp_path)) == 3
    with pytest.raises(ValueError, match="cannot tell"):
        save(river(), tmp_path / "river.csv")
