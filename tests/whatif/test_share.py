"""The common share, and shortages in floats, against an LP of their own."""

import math
from collections import defaultdict
from fractions import Fraction
from random import Random

import pytest
from known import outside
from product_models import random_model
from reference import random_problem
from scipy import sparse
from scipy.optimize import linprog

import genmcf
from genmcf import InvalidProblemError, Problem
from genmcf.examples import city, river
from genmcf.highs.batch import feasibility
from genmcf.highs.batch.record import Incumbent
from genmcf.whatif import changed, common_share, shortage, worth

both_ways = pytest.mark.parametrize("exact", [True, False])
both_formats = pytest.mark.parametrize("version", [1, 2])
SEEDS = range(80)
every_seed = pytest.mark.parametrize(
    "seed",
    [s if s < 20 else pytest.param(s, marks=pytest.mark.extended) for s in SEEDS],
)


def largest_factor(data):
    """Maximize the factor over flows on arcs, for a dict in either format."""
    limits = {("resource", r): b for r, b in data.get("resources", {}).items()}
    limits |= {("node", n): v.get("capacity") for n, v in data.get("nodes", {}).items()}
    limits |= {("arc", a): arc.get("capacity") for a, arc in enumerate(data["arcs"])}
    factor, columns = defaultdict(Fraction), []
    for item in data.get("commodities", []) + data.get("products", []):
        q = item["name"]
        for a, arc in enumerate(data["arcs"]):
            uses = {("resource", r): x for r, x in arc.get("uses", {}).items()}
            ways = [(arc["tail"], arc["head"]), (arc["head"], arc["tail"])]
            for i, j in ways[: 1 + arc.get("undirected", False)]:
                if q not in arc.get("closed_to", ()) and i != j:
                    moved = {("at", q, i): -1, ("at", q, j): 1}
                    columns.append(moved | uses | {("arc", a): 1, ("node", j): 1})
        if "supply" in item:
            supply, demand = item["supply"], item["demand"]
        else:
            supply = {item["source"]: item.get("limit")}
            demand = {item["sink"]: item["demand"]} if "demand" in item else {}
            if not demand:
                columns.append({("at", q, item["sink"]): -1})
        for node, most in supply.items():
            limits["own", q, node] = most
            columns.append({("at", q, node): 1, ("node", node): 1, ("own", q, node): 1})
        for node, amount in demand.items():
            factor["at", q, node] -= Fraction(amount)
    columns.append(factor)

    def matrix(keys):
        rows = {key: r for r, key in enumerate(keys)}
        found = sparse.dok_array((len(rows), len(columns)))
        for j, column in enumerate(columns):
            for key in column.keys() & rows.keys():
                found[rows[key], j] = float(Fraction(column[key]))
        return found

    limits = {key: float(Fraction(b)) for key, b in limits.items() if b is not None}
    places = sorted({key for column in columns for key in column if key[0] == "at"})
    best = linprog(
        [0] * (len(columns) - 1) + [-1],
        *(matrix(limits), list(limits.values()), matrix(places), [0] * len(places)),
        options={"presolve": False},
    )
    assert best.status in (0, 3), best.message
    return -best.fun if best.status == 0 else math.inf


def with_demands(version, seed):
    data, random = (random_problem, random_model)[version - 1](seed), Random(seed)
    if not any(any(p["demand"].values()) for p in data.get("products", ())):
        ends = random.choice([a for a in data["arcs"] if a["tail"] != a["head"]])
        first = {"name": "order", "source": ends["tail"], "sink": ends["head"]}
        first["demand"] = random.choice([1, 3, 8, 15])
        if random.random() < 0.2:
            first["limit"] = first["demand"] + 2
        data["commodities"].append(first)
    return data


@both_formats
@every_seed
def test_the_share_agrees_with_an_independent_program(version, seed):
    data = with_demands(version, seed)
    problem, expected = Problem.from_dict(data), largest_factor(data)
    share = common_share(problem)
    assert isinstance(share, Fraction) or share == math.inf
    assert share == pytest.approx(expected, abs=1e-8)
    assert common_share(problem, exact=False) == pytest.approx(share, rel=1e-8, abs=0)


@pytest.mark.extended
def test_the_random_shares_are_of_every_kind():
    shares = [largest_factor(with_demands(v, seed)) for v in (1, 2) for seed in SEEDS]
    assert {0, math.inf} < set(shares)
    assert sum(0 < share < 1 for share in shares) >= 5
    assert sum(1 < share < math.inf for share in shares) >= 5


@both_formats
@every_seed
def test_a_shortage_in_floats_agrees_with_one_in_fractions(version, seed):
    problem = Problem.from_dict(with_demands(version, seed))
    exact, rough = shortage(problem), shortage(problem, exact=False)
    if exact is None:
        assert rough is None
        return
    assert exact.share == common_share(problem)
    assert rough.share == pytest.approx(exact.share)
    assert rough.error.shortfall == pytest.approx(exact.error.shortfall)
    assert {n: t is None for n, t in rough.tolls.items()} == {
        n: t is None for n, t in exact.tolls.items()
    }
    # The two proofs may blame different limits, but not one that is enough by itself.
    remedies = [{n: b for n, b in a.enough.items() if b} for a in (rough, exact)]
    assert remedies[0] == pytest.approx(remedies[1])
    assert "fall short" in str(rough)


def one_road(capacity=None, **goods):
    problem = Problem()
    problem.add_arc("s", "t", capacity=capacity)
    problem.add_commodity("goods", "s", "t", **goods)
    return problem


@both_ways
def test_no_limit_no_route_and_no_demand(exact):
    assert common_share(one_road(demand=4), exact=exact) == math.inf
    assert common_share(one_road(0, demand=4), exact=exact) == 0
    stranded = one_road(demand=4)
    stranded.add_commodity("returns", "t", "s", demand=1)
    assert common_share(stranded, exact=exact) == 0
    for problem in river(), one_road(5, demand=0), Problem():
        with pytest.raises(InvalidProblemError, match="no demand to multiply"):
            common_share(problem, exact=exact)


@both_ways
def test_supplies_and_own_limits_do_not_grow(exact):
    assert common_share(one_road(20, demand=4, limit=6), exact=exact) == 1.5
    problem = Problem()
    problem.add_arc("Dairy", "City", capacity=100)
    problem.add_product("milk", {"Dairy": 30}, {"City": 10})
    assert common_share(problem, exact=exact) == pytest.approx(3)


@both_ways
def test_goods_without_a_demand_may_make_room(exact):
    problem = Problem()
    problem.add_resource("crates", 2)
    problem.add_arc("s", "t", uses={"crates": 1})
    problem.add_arc("t", "s", uses={"crates": -1})
    problem.add_commodity("fruit", "s", "t", demand=10)
    problem.add_commodity("empties", "t", "s", limit=3)
    assert common_share(problem, exact=exact) == pytest.approx(0.5)
    enough = shortage(problem, exact=exact).enough
    assert enough == pytest.approx({"crates": 7, "empties limit": 8})
    endless = changed(problem, capacities={"empties limit": None})
    assert common_share(endless, exact=exact) == math.inf


@pytest.mark.parametrize("scale", ["1e-9", "1e9"])
def test_the_size_of_the_demands_does_not_matter(scale):
    tons = 20 * Fraction(scale)
    share = common_share(river(tons, tons), exact=False)
    assert share * float(scale) == pytest.approx(81 / 130, rel=1e-9)


def test_a_tiny_demand_counts_beside_a_huge_one():
    problem = one_road(10**7, demand=10**6)
    problem.add_arc("s", "u", capacity="0.002")
    problem.add_commodity("letters", "s", "u", demand="0.001")
    assert common_share(problem, exact=False) == pytest.approx(2)


def test_a_large_shortage_shows_the_worst_first():
    problem = Problem()
    for k in range(1, 301):
        problem.add_arc("Depot", f"shop {k}", capacity=100, name=f"road {k}")
        problem.add_commodity(f"order {k}", "Depot", f"shop {k}", demand=k)
    account = shortage(problem)
    assert account.share == pytest.approx(1 / 3)
    assert account.error.shortfall == pytest.approx(sum(range(201)))
    assert account.enough == {f"road {k}": None for k in range(101, 301)}
    text = str(account)
    assert text.index("order 300") < text.index("order 299")
    assert "order 1 " not in text
    assert len(text.splitlines()) < 60


@pytest.mark.parametrize(
    ("name", "share"),
    [("tntp/SiouxFalls_net.tntp", 0.523301), ("od/planar50", 1.713974)],
)
def test_published_networks(name, share):
    path = outside(f"data/{name}")
    problem = genmcf.load(path, through_zones=True)
    assert common_share(problem) == pytest.approx(share, abs=1e-6)
    account = shortage(genmcf.load(path, 2, through_zones=True))
    assert account.share == pytest.approx(share / 2, abs=1e-6)


@pytest.mark.parametrize(("arcs", "idle"), [(5001, 0), (1, 300)])
def test_few_rows_do_not_send_a_large_problem_to_the_exact_methods(arcs, idle):
    problem = Problem()
    for n in range(arcs):
        problem.add_arc(str(n), str(n + 1), 1, capacity=None if n else 2)
    for n in range(idle):
        problem.add_commodity(f"idle {n}", "0", "1")
    problem.add_commodity("mail", "0", "1", demand=4)
    assert common_share(problem) == pytest.approx(0.5)
    assert shortage(problem).enough == pytest.approx({"0 to 1": 4})
    roomy = changed(problem, capacities={"0 to 1": None})
    assert worth(roomy, "mail demand").more == pytest.approx(-1)
    assert "The cost is 4." in str(genmcf.solve(roomy))
    free = changed(roomy, capacities={"mail demand": None})
    assert "Nothing flows." in str(genmcf.solve(free))


def test_a_trial_that_ends_before_its_flows_fit_gives_the_same_share(monkeypatch):
    data = city(6, 40).to_dict()
    for commodity in data["commodities"]:
        commodity["demand"] = commodity.pop("limit")
    cut_short, run = [], feasibility.generate_columns

    def watched(master, best, log):
        run(master, best, log)
        cut_short.append(not Incumbent.reached.fget(best))

    monkeypatch.setattr(feasibility, "generate_columns", watched)
    share = common_share(Problem.from_dict(data), exact=False)
    assert share == pytest.approx(largest_factor(data), rel=1e-8)
    assert any(cut_short)
