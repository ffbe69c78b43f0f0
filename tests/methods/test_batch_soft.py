"""Soft rounds come near the best prices, and never change an answer."""

from fractions import Fraction
from unittest.mock import Mock

import numpy as np
import pytest
from product_models import random_model
from test_batch import assert_proved, assert_same, crowded

from genmcf import Problem, solve, verify
from genmcf.examples import city
from genmcf.highs.batch import loop, soft


@pytest.fixture(autouse=True)
def one_full_row_is_a_crowd(monkeypatch):
    monkeypatch.setattr(soft, "_CROWDED", 1)
    monkeypatch.setattr(soft, "_SPARSE", 10**9)


def soft_rounds(result):
    return [r for r in getattr(result, "rounds", ()) if r.soft]


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "make",
    [
        crowded,
        lambda seed: crowded(seed, costs=(-3, 0, 3), amounts=(-2, 2)),
        lambda seed: Problem.from_dict(random_model(seed)),
    ],
    ids=["crowded", "wide scales", "products"],
)
def test_soft_rounds_change_no_answer(make, monkeypatch):
    warm_up = Mock(wraps=loop._warm_up)  # an infeasible result has no rounds to count
    monkeypatch.setattr(loop, "_warm_up", warm_up)
    for seed in range(20):
        assert_same(make(seed))
    assert warm_up.call_count >= 4


@pytest.mark.parametrize("size", [(9, 900), (14, 300)], ids=str)
def test_soft_rounds_close_most_of_the_gap(size):
    problem = city(*size)
    free = solve(problem, time_limit=0).bound
    best = solve(problem)
    last = soft_rounds(best)[-1]
    assert 0 <= best.objective - last.bound < (best.objective - free) / 10
    assert "(soft)" in str(last) and "(soft)" not in str(best.rounds[-1])


def test_soft_rounds_do_not_depend_on_the_units():
    bounds = []
    for money, amount in (1, 1), (2**-20, 2**10):
        data = city(7, 300).to_dict()
        for item in *data["arcs"], *data["commodities"]:
            for key in item.keys() & {"cost", "reward", "capacity", "limit"}:
                unit = money if key in ("cost", "reward") else amount
                item[key] = str(Fraction(item[key]) * Fraction(unit))
        rounds = soft_rounds(solve(Problem.from_dict(data)))
        bounds.append([r.bound / money / amount for r in rounds])
    assert bounds[0] and bounds[0] == pytest.approx(bounds[1], rel=1e-3)


def test_a_rough_run_can_end_on_a_soft_plan():
    problem = city(9, 900)
    rough = solve(problem, gap=0.05)
    assert rough.status == "optimal" and rough.rounds[-1].soft
    assert_proved(problem, rough)


def test_a_run_stopped_in_a_soft_round_tells_the_truth(clock):
    problem = city(9, 900)
    whole = solve(problem)
    best, last = whole.objective, len(soft_rounds(whole))
    for number in 1, 2, last:

        def stop(latest, number=number):
            clock.now += 1000 * (latest.number == number)

        found = solve(problem, time_limit=500, progress=stop)
        assert len(found.rounds) == number and verify(problem, found)
        assert found.bound <= best <= found.objective < 0


def test_the_climb_finds_the_top_within_its_bounds():
    curvature, top = np.array([1.0, 4, 9]), np.array([2.0, -3, 1])

    def smoothed_dual(point):
        return -curvature @ (point - top) ** 2 / 2, curvature * (top - point)

    found = soft._projected_gradient_ascent(smoothed_dual, np.full(3, -1.0), np.ones(3))
    assert found == pytest.approx([2, -1, 1], abs=1e-3)
