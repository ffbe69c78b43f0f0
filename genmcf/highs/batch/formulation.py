"""Program (2) as arrays: its objective at each stage of a run, and its joint rows."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from genmcf.highs.arrays import Arrays, Floats, Matrix
from genmcf.highs.linear import ROUNDING, row_units
from genmcf.rounds import Phase


@dataclass(frozen=True)
class Goal:
    """A cost for everything that a unit of a commodity can do.

    Attributes
    ----------
    name : {"cost", "flow", "shortfall"}
    costs : ndarray
        k_ij for each directed arc, and then for each commodity's artificial arc.
    unsent : ndarray
        For each commodity, the cost of a unit that stays at home; infinite if none may.
    """

    name: Phase
    costs: Floats
    unsent: Floats


def least_cost(arrays: Arrays) -> Goal:
    """Return (1.1): arc costs less rewards."""
    return Goal("cost", np.append(arrays.costs, -arrays.rewards), _demands(arrays))


def most_flow(arrays: Arrays) -> Goal:
    """Return Section VII's goal: arcs are free, and each unit earns its weight."""
    costs = np.append(np.zeros(len(arrays.costs)), -arrays.weights)
    return Goal("flow", costs, _demands(arrays))


def least_shortfall(arrays: Arrays) -> Goal:
    """Return the goal under which only a demand left unmet costs anything."""
    costs = np.zeros(len(arrays.costs) + len(arrays.sources))
    return Goal("shortfall", costs, arrays.required.astype(np.float64))


def _demands(arrays: Arrays) -> Floats:
    return np.where(arrays.required & (arrays.volumes > 0), np.inf, 0.0)


class Rows:
    """The constraints that commodities share, and a last one for the weighted flow.

    Attributes
    ----------
    arrays : Arrays
    uses, sizes : sparse array
        A^r_ij for real and then artificial arcs, and its absolute values.
    capacity : ndarray
        b_r. The last is infinite until :meth:`require_flow` sets it.
    units : ndarray
        A typical use of each row. Dividing by it brings the entries near 1.
    active : ndarray of bool
        Which rows the master program has. None leaves once it has been solved.
    """

    def __init__(self, arrays: Arrays) -> None:
        self.arrays, m = arrays, arrays.shared
        joint = sparse.hstack([arrays.uses[:m], arrays.entry_uses[:m]], format="csr")
        weights = arrays.weights * (arrays.program.problem.objective == "max-flow")
        flow = sparse.csr_array([np.append(np.zeros(len(arrays.tails)), -weights)])
        self.uses: Matrix = sparse.csr_array(sparse.vstack([joint, flow], format="csr"))
        self.sizes = abs(self.uses)
        self.capacity = np.append(arrays.capacity[:m], np.inf)
        self.active = np.zeros(m + 1, np.bool_)
        self.units = row_units(self.uses)
        self._by_arc: tuple[bytes, Matrix] | None = None

    def require_flow(self, weighted_flow: float) -> None:
        """Require this much weighted flow. The row's multiplier is a reward for it."""
        self.capacity[-1], self.active[-1] = -weighted_flow, True

    def active_by_arc(self) -> Matrix:
        """Return each arc's use of each active row, in that row's units."""
        active = np.flatnonzero(self.active)
        if self._by_arc is None or self._by_arc[0] != active.tobytes():
            uses = self.uses[active]
            uses.data /= np.repeat(self.units[active], np.diff(uses.indptr))
            self._by_arc = active.tobytes(), sparse.csr_array(uses.T)
        return self._by_arc[1]

    def loads(self, arc_flows: Floats) -> Floats:
        """Return the left side of (1.2) for each row."""
        return np.asarray(self.uses @ arc_flows)

    def overloaded(self, arc_flows: Floats) -> NDArray[np.bool_]:
        """Return whether the flows exceed each capacity by more than rounding."""
        rounding = 100 * ROUNDING * np.asarray(self.sizes @ arc_flows)
        return np.asarray(self.loads(arc_flows) - self.capacity > rounding)
