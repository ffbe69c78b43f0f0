"""The suite that every method must pass."""

import json
from collections import Counter
from functools import cache

import pytest
from known import CASES, OURS, PUBLISHED, outside
from reference import answer, random_problem
from trials import outcome

import genmcf
from genmcf import Problem, verify
from genmcf.methods import EXACT_METHODS as EXACT
from genmcf.methods import METHODS

RUNS = [{"method": m} for m in METHODS] + [{"method": m, "cyclic": True} for m in EXACT]
RUNS.append({"method": "decomposition", "pricing": "normalized"})
every_run = pytest.mark.parametrize(
    "options",
    RUNS,
    ids=lambda run: "-".join(k if v is True else v for k, v in run.items()),
)
SEEDS = range(600)


def assert_agrees(problem, result, expected, exactly=False, note=""):
    assert result.status == expected.get("status", "optimal"), note
    for key in expected.keys() - {"status"}:
        wanted = expected[key] if exactly else pytest.approx(expected[key], 2e-6, 1e-7)
        assert getattr(result, key) == wanted, f"{note} {key}"
    for form in result, json.loads(json.dumps(result.to_dict(), allow_nan=False)):
        verdict = verify(problem, form)
        assert verdict, f"{note} {verdict}"


@cache
def reference(seed):
    return answer(random_problem(seed))


@every_run
@pytest.mark.parametrize("case", OURS)
def test_our_cases(case, options):
    problem = genmcf.load(CASES / f"{case}.json")
    exactly = options["method"] in EXACT
    assert_agrees(problem, outcome(problem, options), OURS[case], exactly)


@every_run
@pytest.mark.parametrize("case", PUBLISHED)
def test_published_cases(case, options):
    problem = genmcf.load(outside(f"cases/{case}.json"))
    assert_agrees(problem, outcome(problem, options), {"objective": PUBLISHED[case]})


@every_run
@pytest.mark.parametrize(
    "seeds",
    [SEEDS[:50], pytest.param(SEEDS[50:], marks=pytest.mark.extended)],
    ids=["first", "rest"],
)
def test_random_problems(options, seeds):
    for seed in seeds:
        problem = Problem.from_dict(random_problem(seed))
        result = outcome(problem, options)
        assert_agrees(problem, result, reference(seed), note=f"seed {seed}")


@pytest.mark.extended
def test_random_problems_cover_every_outcome():
    kinds = Counter(
        (random_problem(seed)["objective"], reference(seed)["status"]) for seed in SEEDS
    )
    assert len(kinds) == 6
    assert min(kinds.values()) >= 5


@every_run
def test_nothing_to_do(options):
    assert genmcf.solve(Problem(), **options).objective == 0
    problem = Problem()
    problem.add_arc("s", "t", 1, capacity=3)
    assert genmcf.solve(problem, **options).chains == []
    problem.add_commodity("unpaid", "s", "t")
    assert genmcf.solve(problem, **options).multipliers == {"s to t": 0}


@every_run
def test_infeasible_wins_over_unbounded(options):
    problem = Problem(objective="max-flow")
    problem.add_arc("a", "b")
    problem.add_arc("s", "t", capacity=1, name="gate")
    problem.add_commodity("free", "a", "b", reward=5)
    problem.add_commodity("needed", "s", "t", demand=3)
    result = outcome(problem, options)
    assert_agrees(problem, result, {"status": "infeasible", "shortfall": 2})
    assert result.constraints == ["gate"]


@every_run
def test_two_chains_can_be_free_only_together(options):
    problem = Problem()
    problem.add_resource("pallets", 4)
    problem.add_arc("a", "b", uses={"pallets": 1})
    problem.add_arc("c", "d", cost=1, uses={"pallets": -1})
    problem.add_commodity("goods", "a", "b", reward=3)
    problem.add_commodity("returns", "c", "d")
    result = outcome(problem, options)
    assert_agrees(problem, result, {"status": "unbounded"})
    assert {chain.commodity for chain in result.ray} == {"goods", "returns"}


@every_run
def test_a_solution_outlives_changes_to_its_problem(options):
    problem = genmcf.examples.river()
    solution = genmcf.solve(problem, **options)
    problem.add_arc("Port", "Town", capacity=1)
    assert len(solution.arc_flows) == 9
    assert solution.loads == pytest.approx(
        {"bridge": 12, "truck hours": 42, "flying hours": 12}
    )
    assert solution.multipliers == pytest.approx(
        {"bridge": 2, "truck hours": 4, "flying hours": 8}
    )


def test_unknown_method():
    with pytest.raises(ValueError, match="did you mean 'normalized'"):
        genmcf.solve(Problem(), method="normalised")


@pytest.mark.parametrize(
    "options",
    [
        {"method": "node-arc", "cyclic": True},
        {"method": "normalized", "pricing": "normalized"},
    ],
)
def test_an_option_is_never_silently_ignored(options):
    with pytest.raises(ValueError, match="is for"):
        genmcf.solve(Problem(), **options)
