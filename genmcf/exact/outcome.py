"""Read the answer off the last basis: optimal, infeasible or unbounded."""

from dataclasses import replace
from fractions import Fraction

from genmcf.errors import TooLargeError
from genmcf.exact.big_m import ZERO, parts
from genmcf.exact.finite import Substitution, large_enough
from genmcf.exact.pricing import Pricing, most_negative
from genmcf.exact.simplex import simplex
from genmcf.exact.trace import Step
from genmcf.problem import Problem
from genmcf.program import ONE, Program
from genmcf.solution import ChainFlow, InfeasibleError, Solution, UnboundedError

# Every step is kept, with a dense B⁻¹ at worst. Near these sizes a run takes minutes.
MAX_CONSTRAINTS = 500
MAX_ARCS = 5_000
MAX_COMMODITIES = 300


def check_size(program: Program) -> None:
    """Refuse at once a problem on which exact arithmetic would run for hours."""
    goods = "demands and commodities" if program.problem.products else "commodities"
    sizes = (
        (len(program.constraints), MAX_CONSTRAINTS, "constraints"),
        (len(program.problem.arcs), MAX_ARCS, "arcs"),
        (len(program.commodities), MAX_COMMODITIES, goods),
    )
    for size, most, what in sizes:
        if size > most:
            raise TooLargeError(
                f"the problem has {size:,} {what}, and the exact methods take at most "
                f"{most:,}; use the method 'batch'"
            )


def solve_exactly(program: Program, pricing: Pricing, method: str) -> Solution:
    """Run the simplex loop to its end; return a solution or raise the error."""
    check_size(program)
    *steps, last = simplex(program, pricing)

    settled = last
    if last.entering and last.shortfall:
        # A free chain turned up before the demands were met, and they may never be.
        bare = Program(_without_costs(program.problem))
        *_, settled = simplex(bare, Pricing(most_negative))
    chains = _flows(settled)
    if shortfall := settled.shortfall:
        top = _demand_goal(settled.program)
        proof = {name: top.of(pi) for name, pi in settled.multipliers.items()}
        raise InfeasibleError(program, shortfall, chains, proof, steps, last)
    if last.entering:
        raise UnboundedError(program, _ray(last), chains, steps, last)

    _, minus_flow, objective = parts(last.objective)
    demands = _demand_goal(program)
    flow_value = flow_reward = cost_multipliers = None
    if program.problem.objective == "max-flow":
        flow = large_enough(last.prices, Substitution(linear=ONE), demands)
        cost = large_enough(
            last.prices, Substitution(ordinary=ONE), flow.plus(ONE, demands)
        )
        multipliers, cost_multipliers = _proof(last, flow), _proof(last, cost)
        flow_value, flow_reward = -minus_flow, cost.linear
    else:
        cost = large_enough(last.prices, Substitution(ordinary=ONE), demands)
        multipliers = _proof(last, cost)
    return Solution(
        program=program,
        method=method,
        objective=objective,
        bound=objective,
        chains=chains,
        multipliers=multipliers,
        flow_value=flow_value,
        flow_reward=flow_reward,
        cost_multipliers=cost_multipliers,
        steps=steps,
        final_step=last,
    )


def _demand_goal(program: Program) -> Substitution:
    """Return the substitution that picks out the reward for meeting demands."""
    max_flow = program.problem.objective == "max-flow"
    return Substitution(squared=ONE) if max_flow else Substitution(linear=ONE)


def _proof(last: Step, m_values: Substitution) -> dict[str, Fraction]:
    """Return the multipliers as ordinary numbers, less the demands' reward."""
    max_flow = last.program.problem.objective == "max-flow"
    reward = m_values.squared if max_flow else m_values.linear
    return {
        row.name: m_values.of(pi) - (reward if row.kind == "demand" else 0)
        for row, pi in zip(
            last.program.constraints, last.prices.multipliers, strict=True
        )
    }


def _flows(step: Step) -> list[ChainFlow]:
    basic = zip(step.basis, step.values, strict=True)
    flows = [ChainFlow.on(column.chain, x) for column, x in basic if column.chain and x]
    order = {name: q for q, name in enumerate(step.program.goods)}
    return sorted(flows, key=lambda chain: (order[chain.commodity], chain.arcs))


def _ray(step: Step) -> list[ChainFlow]:
    """Return the chains whose flows grow with an entering column that never stops."""
    growth = [(step.entering, ONE)]
    growth += [(c, -rate) for c, rate in zip(step.basis, step.direction, strict=True)]
    return [ChainFlow.on(c.chain, rate) for c, rate in growth if c and c.chain and rate]


def _without_costs(problem: Problem) -> Problem:
    """Return the problem whose only goal is to meet the demands."""
    bare = problem.copy()
    bare.objective = "min-cost"
    bare.arcs = [replace(arc, cost=ZERO, costs={}) for arc in problem.arcs]
    bare.commodities = [replace(c, reward=ZERO) for c in problem.commodities]
    return bare
