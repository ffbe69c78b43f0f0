"""Program (10) as HiGHS is given it, and the way back to chains and multipliers."""

import numpy as np
from scipy import sparse

from genmcf.highs.arrays import Floats
from genmcf.highs.linear import LinearProgram, row_units
from genmcf.highs.node_arc.matrices import NodeArcProgram
from genmcf.highs.node_arc.splitting import split
from genmcf.program import Program
from genmcf.solution import ChainFlow


class StandardForm:
    """Program (10), aggregated by source, with equations and bounds only.

    A demand or limit becomes a bound on r_q. Each other row of (10.2) gets a slack,
    placed after the variables of :class:`NodeArcProgram`.

    Attributes
    ----------
    lp : LinearProgram
    totals : ndarray
        Where r_q is among its variables, by commodity.
    arrays : Arrays

    Examples
    --------
    >>> from genmcf.examples import river
    >>> from genmcf.highs.linear import minimize
    >>> form = StandardForm(Program(river()))
    >>> form.multipliers(minimize(form.lp).reduced_costs).round(9).tolist()
    [2.0, 4.0, 8.0]
    """

    def __init__(self, program: Program) -> None:
        self._matrices = matrices = NodeArcProgram(program, aggregate=True)
        self.arrays = arrays = matrices.arrays
        self.totals = matrices.total_columns
        m = arrays.shared

        # Measure each row of (10.2) in units that bring its entries near 1.
        joint = matrices.joint[:m]
        self._units = row_units(joint)
        joint.data = joint.data / np.repeat(self._units, np.diff(joint.indptr))

        balance = matrices.balance
        slacks = sparse.csr_array(sparse.eye(m + balance.shape[0], m))
        matrix = sparse.hstack([sparse.vstack([joint, balance]), slacks], format="csr")
        right = np.append(arrays.capacity[:m] / self._units, np.zeros(balance.shape[0]))
        cost = np.append(matrices.cost, np.zeros(m))
        lower, upper = np.zeros(len(cost)), np.full(len(cost), np.inf)
        lower[self.totals] = np.where(arrays.required, arrays.volumes, 0)
        upper[self.totals] = arrays.volumes

        # Each block's rows of (10.3) add up to nothing. List them from its source on.
        sources, n = arrays.sources[matrices.firsts, None], len(arrays.nodes)
        groups = m + n * np.arange(len(sources))[:, None] + (sources + np.arange(n)) % n
        self.lp = LinearProgram(cost, matrix, right, lower, upper, groups)

    def paying(self, rewards: Floats) -> Floats:
        """Return the costs under which arcs are free and commodities earn `rewards`."""
        cost = np.zeros(len(self.lp.cost))
        cost[self.totals] = -rewards
        return cost

    def multipliers(self, reduced_costs: Floats, demands: bool = True) -> Floats:
        """Return π_r for each constraint, negative only if it is one of the `demands`.

        A slack's reduced cost is π_r itself. That of r_q is the length of the
        commodity's shortest chain, which its own multiplier must bring up to zero.
        With `demands` false, they count as limits.
        """
        arrays = self.arrays
        shared = reduced_costs[len(self._matrices.cost) :] / self._units
        own = -reduced_costs[self.totals]
        own = np.where(arrays.required & demands, own, own.clip(min=0))
        return np.append(shared.clip(min=0), own[np.isfinite(arrays.volumes)])

    def chains(self, values: Floats) -> list[ChainFlow]:
        """Split each block's arc flows into chains."""
        matrices, program = self._matrices, self.arrays.program
        totals: list[dict[str, float]] = [{} for _ in matrices.flow_columns]
        for q, name in enumerate(program.commodities):
            totals[matrices.block_of[q]][name] = float(values[self.totals[q]])
        chains = []
        for columns, wanted in zip(matrices.flow_columns, totals, strict=True):
            used = columns[values[columns] > 0]
            flows = {
                program.all_links[matrices.link_of[j]]: float(values[j]) for j in used
            }
            chains += split(program, flows, wanted)
        return chains
