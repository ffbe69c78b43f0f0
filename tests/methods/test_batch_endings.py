"""How a batch run ends: at the optimum itself if it can, and usefully on Ctrl-C."""

from random import Random

import pytest

from genmcf import Problem, solve, verify
from genmcf.examples import city
from genmcf.highs.batch import loop


def with_priorities(seed, kind):
    """Return a small network in which some penalties, rewards or weights are 1e9."""
    random = Random(seed)
    number, n = random.randint, random.randint(4, 9)
    problem = Problem(objective="max-flow" if kind == "weight" else "min-cost")
    ring = [(i, (i + 1) % n) for i in range(n)]
    for ends in ring + [random.sample(range(n), 2) for _ in range(2 * n)]:
        problem.add_arc(*ends, number(1, 20), number(5, 30))
    for q in range(number(3, 8)):
        ends, amount = random.sample(range(n), 2), number(5, 40)
        if kind == "penalty":
            problem.add_arc(*ends, 10**9)
            problem.add_commodity(q, *ends, amount)
        else:
            rank = random.choice([1, 10**3, 10**6, 10**9])
            terms = {"reward": 50 * rank} if kind == "reward" else {"weight": rank}
            problem.add_commodity(q, *ends, limit=amount, **terms)
    return problem


@pytest.mark.parametrize("kind", ["penalty", "reward", "weight"])
@pytest.mark.slow
def test_large_priorities_hide_no_ordinary_cost(kind):
    hidden_by_the_gap = 0
    for seed in range(30):
        problem = with_priorities(seed, kind)
        found, exact = solve(problem), solve(problem, "shortest-chain")
        assert verify(problem, found), seed
        assert abs(found.objective - exact.objective) < 0.01, seed
        assert abs((found.flow_value or 0) - (exact.flow_value or 0)) < 0.01, seed
        rough = solve(problem, gap=1e-6)
        hidden_by_the_gap += abs(rough.objective - exact.objective) > 1
    assert hidden_by_the_gap


def with_a_last_resort(seed):
    """Return a maximum flow problem where any goods can go at a cost of 1e13."""
    random = Random(seed)
    number, n = random.randint, random.randint(4, 7)
    problem = Problem(objective="max-flow")
    ring = [(i, (i + 1) % n) for i in range(n)]
    for ends in ring + [random.sample(range(n), 2) for _ in range(2 * n)]:
        problem.add_arc(*ends, number(1, 20), number(10, 30))
    for q in range(number(5, 12)):
        ends = random.sample(range(n), 2)
        problem.add_arc(*ends, 10**13)
        problem.add_commodity(q, *ends, limit=number(3, 15))
    return problem


@pytest.mark.slow
def test_an_unused_penalty_blurs_neither_the_plan_nor_its_proof(monkeypatch):
    blurred = 0
    for seed in range(70):
        problem = with_a_last_resort(seed)
        found, wanted = solve(problem), solve(problem, "node-arc").objective
        assert found.objective == pytest.approx(wanted) and verify(problem, found), seed
        with monkeypatch.context() as patch:
            patch.setattr(loop, "_recompute_bound", lambda *_: None)
            poor = solve(problem)
        if poor.objective != pytest.approx(wanted):
            blurred += 1
            assert "prove only" in verify(problem, poor).faults[0], seed
    assert blurred


@pytest.mark.slow
def test_a_run_that_cannot_finish_cheaply_keeps_its_gap_and_its_bound(monkeypatch):
    monkeypatch.setattr(loop, "_SMALL_WORK", 0)
    short = 0
    for seed in range(30):
        problem = with_priorities(seed, "penalty")
        found, exact = solve(problem), solve(problem, "shortest-chain")
        assert found.status == "optimal"
        assert found.bound <= exact.objective + 0.01
        rounds = len(solve(problem, gap=1e-6).rounds)
        assert len(found.rounds) <= rounds + rounds // 4
        short += found.objective > exact.objective + 1
    assert short


def at_the_first_plan(latest):
    if latest.objective is not None:
        raise KeyboardInterrupt


def test_an_interrupted_run_returns_its_best_plan(clock):
    problem, clock.tick = city(8, 400), 1
    with pytest.warns(UserWarning, match="best plan so far"):
        found = solve(problem, progress=at_the_first_plan)
    assert found.status == "stopped"
    assert found.objective == pytest.approx(found.rounds[-1].objective)
    assert verify(problem, found)


def test_a_run_of_under_a_second_passes_an_interrupt_on(clock):
    with pytest.raises(KeyboardInterrupt):
        solve(city(8, 400), progress=at_the_first_plan)


def test_a_run_with_no_plan_yet_passes_an_interrupt_on(clock):
    def at_once(latest):
        assert latest.objective is None
        raise KeyboardInterrupt

    clock.tick = 1
    problem = Problem()
    problem.add_arc("S", "T", cost=1, capacity=1)
    problem.add_arc("S", "T", cost=2, capacity=1)
    problem.add_commodity("goods", "S", "T", demand=3)
    with pytest.raises(KeyboardInterrupt):
        solve(problem, progress=at_once)
