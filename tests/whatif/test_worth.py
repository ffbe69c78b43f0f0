"""What a constraint is worth, against a separate LP and against the whole curve."""

import math
from fractions import Fraction as F

import pytest
from reference import answer, random_problem

from genmcf import InfeasibleError, InvalidProblemError, Problem, UnboundedError, solve
from genmcf.examples import city, river
from genmcf.whatif import capacity_curve, changed, multiplier_range, worth

both_ways = pytest.mark.parametrize("exact", [True, False])


def in_series(first=10, second=10, reward=10, **goods):
    problem = Problem()
    problem.add_arc("S", "A", cost=1, capacity=first)
    problem.add_arc("A", "T", cost=1, capacity=second)
    problem.add_commodity("goods", "S", "T", reward=reward, **goods)
    return problem


def rates(problem, name, exact=None):
    found = worth(problem, name, exact=exact)
    return found.more, found.less


def lp_rates(problem, row, step=F(1, 1000)):
    """Solve again on each side. Small whole numbers keep kinks further off."""
    data = problem.to_dict()
    for goods in data["commodities"]:
        if goods.get("demand") is not None:
            goods.pop("limit", None)

    def gain(b):
        if b < 0:
            return -math.inf
        other = changed(Problem.from_dict(data), capacities={row.name: b})
        found = answer(other.to_dict())
        if found["status"] == "infeasible":
            return -math.inf
        max_flow = problem.objective == "max-flow"
        return found["flow_value"] if max_flow else -found["objective"]

    below, now, above = (gain(row.capacity + k * step) for k in (-1, 0, 1))
    return (above - now) / step, (now - below) / step


@both_ways
def test_two_arcs_in_series(exact):
    for name in "S to A", "A to T":
        assert rates(in_series(), name, exact) == (0, 8)
    assert rates(in_series(first=0), "S to A", exact) == (8, math.inf)
    assert rates(in_series(demand=10), "S to A", exact) == (0, math.inf)
    assert rates(in_series(demand=10), "goods demand", exact) == (-math.inf, 8)


def test_the_printed_form():
    assert str(worth(in_series(reward=0, demand=10), "goods demand")) == (
        "<Worth of 'goods demand': more is impossible, less saves 2 a unit>"
    )


@pytest.mark.parametrize(("exact", "digits"), [(True, 40), (False, 8)])
def test_a_kink_close_by(exact, digits):
    problem = in_series(second=10 + F(1, 10**digits))
    assert rates(problem, "S to A", exact) == (8, 8)
    assert rates(problem, "A to T", exact) == (0, 0)


@both_ways
@pytest.mark.parametrize("size", [F(1, 10**9), 10**9])
def test_wide_scales(exact, size):
    problem = in_series(size, size, reward=0, demand=2 * size)
    problem.add_arc("S", "T", cost=10**9)
    problem.add_arc("A", "T", cost=4, name="detour")
    assert rates(problem, "A to T", exact) == (0, 3)
    assert rates(problem, "S to A", exact) == (10**9 - 5, 10**9 - 2)


def test_a_question_with_no_answer():
    with pytest.raises(InvalidProblemError, match="did you mean 'bridge'"):
        worth(river(), "brige")
    with pytest.raises(InfeasibleError):
        worth(river(20, 20), "bridge")


def degenerate(seed):
    """Return a random problem with some limits cut to their loads, or None."""
    problem = Problem.from_dict(random_problem(seed))
    try:
        best = solve(problem, "shortest-chain")
    except (InfeasibleError, UnboundedError):
        return None
    cut = {name: load for name, load in best.loads.items() if load > 0}
    return changed(problem, capacities=cut) if cut else None


def rows_in_use(seeds):
    for problem in filter(None, map(degenerate, seeds)):
        best = solve(problem, "shortest-chain")
        for row in best.program.constraints:
            if best.loads[row.name] or best.multipliers[row.name]:
                yield problem, row


@pytest.mark.slow
def test_degenerate_problems_against_a_separate_lp():
    kinks, kinds = 0, set()
    for problem, row in rows_in_use(range(60)):
        found = rates(problem, row.name)
        assert found == pytest.approx(lp_rates(problem, row), abs=1e-3)
        assert rates(problem, row.name, False) == pytest.approx(found)
        kinks += -math.inf < found[0] < found[1] < math.inf
        kinds |= {row.kind, problem.objective}
    assert kinks > 20
    assert len(kinds) == 7


@pytest.mark.slow
def test_a_range_is_a_piece_of_the_whole_curve():
    cases = list(rows_in_use(range(30)))
    assert len(cases) > 30
    for problem, row in cases:
        piece = capacity_curve(problem, row.name).piece_at(row.capacity)
        assert multiplier_range(problem, row.name) == piece


@pytest.mark.extended
def test_a_degenerate_city():
    problem, kinks = city(4, 20), 0
    best = solve(problem)
    for row in best.program.constraints:
        if row.kind == "arc" and best.multipliers[row.name]:
            more, less = rates(problem, row.name, False)
            assert (more, less) == pytest.approx(lp_rates(problem, row), abs=1e-3)
            kinks += more < less
    assert kinks >= 5


@pytest.mark.parametrize("method", ["shortest-chain", "batch"])
def test_worth_takes_a_solution_in_place_of_its_problem(method):
    narrow = changed(river(), capacities={"bridge": 10})
    found = worth(solve(narrow, method), "bridge")
    assert (found.more, found.less) == (2, 8.5)


def test_an_unlimited_supply_is_not_taken_for_a_misspelling():
    problem = Problem()
    problem.add_arc("A", "C", cost=1)
    problem.add_arc("B", "C", cost=2)
    problem.add_product("milk", supply={"A": 5, "B": None}, demand={"C": 8})
    with pytest.raises(ValueError, match="because that supply has no limit"):
        worth(problem, "milk supply at B")
