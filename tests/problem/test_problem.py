"""Building, checking, saving and loading a problem."""

import json
import math
import re
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest
from known import CASES
from reference import random_problem

import genmcf
from genmcf import InvalidProblemError, Plan, Problem
from genmcf.examples import river
from genmcf.numeric import exact
from genmcf.problem.lint import lint
from genmcf.program import Program


@pytest.mark.parametrize(
    "given", [0.1, "0.1", " 1/10 ", "1e-1", ".5/5", Decimal("0.1"), np.float32(0.1)]
)
def test_a_tenth_is_exact(given):
    assert exact(given) == F(1, 10)


@pytest.mark.parametrize(
    "given",
    [math.nan, math.inf, "", "1/0", "1,5", True, None, [1], "1e999999999", "9" * 5000],
)
def test_what_is_not_a_number(given):
    with pytest.raises(ValueError):
        exact(given)


def changed(path, value):
    data = target = river().to_dict()
    for key in path[:-1]:
        target = target[key]
    target[path[-1]] = value
    return data


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (("arcs", 1, "capacity"), -1, "arcs[1]: arc 'bridge': capacity −1 is negative"),
        (("arcs", 0, "cost"), math.nan, "'Port to West': cost 'nan' is not a finite"),
        (("arcs", 0, "uses"), {"truck hour": 1}, "did you mean 'truck hours'"),
        (("arcs", 0, "uses"), ["truck hours"], "uses must map"),
        (("arcs", 0, "name"), "ford", "arc 'ford': the name is repeated"),
        (("arcs", 1, "name"), "truck hours", "the name is repeated"),
        (("arcs", 0, "capasity"), 3, "arcs[0]: unknown key 'capasity' (did you mean"),
        (("arcs", 0, "head"), None, "arcs[0]: the key 'head' is missing"),
        (("arcs", 0, "tail"), " ", "tail is empty"),
        (("arcs", 0, "undirected"), "no", "must be true or false"),
        (("arcs", 1, "cost"), -1, "West → East → West: its costs add up to −2 (an und"),
        (("arcs", 1, "uses"), {"truck hours": -1}, "its uses of 'truck hours' add up"),
        (("arcs", 0), 7, "arcs[0]: expected keys and values"),
        (("arcs",), {}, "'arcs' must be a list"),
        (("commodities", 0, "sink"), "Twon", "'fuel': its sink is an unknown node"),
        (("commodities", 0, "sink"), "Port", "source and sink are both 'Port'"),
        (("commodities", 1, "name"), "fuel", "commodity 'fuel': the name is repeated"),
        (("commodities", 0, "demand"), -2, "commodity 'fuel': demand −2 is negative"),
        (("resources", "truck hours"), -1, "resource 'truck hours': capacity −1"),
        (("nodes", "West", "position"), [1], "node 'West': position must be two"),
        (("nodes", "West", "size"), 1, "node 'West': unknown key 'size'"),
        (("objective",), "max", "objective must be"),
        (("format",), 3, "format 3 is unknown"),
        (("edges",), [], "unknown key 'edges'"),
    ],
)
def test_invalid_input_names_the_item(path, value, message):
    with pytest.raises(InvalidProblemError, match=re.escape(message)):
        Problem.from_dict(changed(path, value))


def test_a_negative_cycle_is_shown():
    with pytest.raises(InvalidProblemError, match="a → b → a: its costs add up to −2"):
        genmcf.load(CASES / "negative-cycle.json")


def test_a_refused_item_leaves_the_problem_as_it_was():
    problem = river()
    with pytest.raises(InvalidProblemError, match="demand 5 is above its limit 4"):
        problem.add_commodity("salt", "Port", "Town", demand=5, limit=4)
    assert problem == river()
    problem.add_commodity("salt", "Port", "Town")


def test_every_constraint_has_its_own_name():
    problem = Problem()
    problem.add_resource("7", 1)
    problem.add_resource("x limit", 1)
    problem.add_node(7, capacity=1)
    problem.add_arc(7, 8, capacity=1)
    problem.add_arc(7, 8, capacity=1)
    problem.add_arc(7, 8, capacity=math.inf)
    problem.add_commodity("x", 7, 8, limit=1)
    names = ["7 to 8 #1", "7 to 8 #2", "7 (node)", "7", "x limit", "x limit (limit)"]
    assert Program(problem).names == names


def test_saving_loses_nothing(tmp_path):
    path = tmp_path / "problem.json"
    for problem in [
        river(),
        *(Problem.from_dict(random_problem(s)) for s in range(40)),
    ]:
        problem.add_arc("Zürich", "東京", cost="0.12345678901234567890123")
        genmcf.save(problem, path)
        back = genmcf.load(path)
        unsaved = {"notes": lint(problem), "scenery": back.scenery}
        assert vars(back) == vars(problem) | unsaved
    assert [p.name for p in tmp_path.iterdir()] == ["problem.json"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"resources": {"a": 1, "a": 2}}', "'a' is repeated"),
        ('{"arcs": [\n{"tail": }]}', "line 2, column 10"),
        ('{"resources": {"a": NaN}}', "resource 'a'"),
        ("[]", "expected keys and values"),
    ],
)
def test_a_bad_file_is_named(tmp_path, text, message):
    path = tmp_path / "bad.json"
    path.write_text(text)
    with pytest.raises(InvalidProblemError, match=f"bad.json.*{message}"):
        genmcf.load(path)


def test_to_dict_is_format_1():
    assert river().to_dict() == json.loads((CASES / "river.json").read_text())


def test_a_plan_by_hand():
    plan = Plan(river(), {"FEWM": 12, "FWM": 6, "PT": 3})
    assert (plan.objective, plan.overloaded) == (-261, [])
    assert plan.delivered == {"fuel": 3, "grain": 18}
    with pytest.raises(InvalidProblemError, match="did you mean 'PWET'"):
        Plan(river(), {"PWEET": 1})
