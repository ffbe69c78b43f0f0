"""Solve one master program after another, each from the basis of the one before.

The simplex method gains from that basis only while the next is near it. An interior
point takes about as long however much has changed, so it gets the masters that would
take many pivots. The choice rests on counts and never on the clock, so a run repeats.
"""

from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from genmcf.highs.arrays import Floats
from genmcf.highs.batch.keyed import KeyedProgram
from genmcf.highs.linear import start

_Basis, _Status = highspy.HighsBasisStatus, highspy.HighsModelStatus
_STATUSES = np.array([_Basis.kLower, _Basis.kBasic, _Basis.kUpper], object)
_ZERO = 1e-9
# The simplex method gives way after this multiple of an interior point's work.
_OVERRUN = 1.5


class Basis:
    """Which variables are basic, in terms that outlast a change of keys.

    Attributes
    ----------
    chains : ndarray of bool
        For each pooled chain. A key is basic unless its row is full.
    slacks, overloads : ndarray of bool
        For each joint constraint.
    pivots, pivots_per_column : float
        How many pivots the last master took, or would have taken; and how many go by
        for each chain that enters the basis and stays.
    """

    def __init__(self, chains: int, rows: int) -> None:
        self.chains: NDArray[np.bool_] = np.zeros(chains, np.bool_)
        self.slacks = np.ones(rows, np.bool_)
        self.overloads = np.zeros(rows, np.bool_)
        self.pivots = self.pivots_per_column = 0.0

    def for_highs(self, lp: KeyedProgram) -> highspy.HighsBasis:
        """Return the basis of `lp`, which HiGHS will mend if it is not quite one."""
        columns = np.append(self.chains[lp.others], self.overloads[lp.joint])
        rows = np.append(self.slacks[lp.joint], np.ones(len(lp.with_row), np.bool_))
        basis = highspy.HighsBasis()
        basis.col_status = _STATUSES[1 * columns[: len(lp.cost)]].tolist()
        basis.row_status = _STATUSES[2 - rows].tolist()
        basis.alien = True
        return basis

    def remember(self, lp: KeyedProgram, basic: NDArray[np.bool_], x: Floats) -> None:
        """Take the basis of `x`, given which columns and then rows are `basic`."""
        n, chains, joint = len(lp.cost), len(lp.others), len(lp.joint)
        self.slacks[lp.joint] = basic[n : n + joint]
        self.overloads[lp.joint] = basic[chains:n] if n > chains else False
        self.chains[lp.others] = basic[:chains]
        self.chains[lp.keys] = True
        self.chains[lp.keys[lp.with_row]] = basic[n + joint :]

        # A chain at its upper bound has all the flow, and takes a basic one's place.
        full = np.flatnonzero(~basic[:chains] & (x[:chains] > 0))
        one_basic = np.zeros(len(lp.keys), np.intp)
        one_basic[lp.chains.commodity[self.chains]] = np.flatnonzero(self.chains)
        self.chains[one_basic[lp.owners[full]]] = False
        self.chains[lp.others[full]] = True


def solve_warm(
    lp: KeyedProgram, basis: Basis, deadline: float
) -> tuple[Floats, Floats] | None:
    """Return x and the worth of each row, to HiGHS's tolerances; None if it fails.

    Raises
    ------
    TimeoutError
        At the `deadline`.
    """
    flow_unit, cost_unit = _unit(np.append(lp.right, lp.upper)), _unit(lp.cost)
    even = _break_even(lp)
    interior, pivots = basis.pivots > even, 0
    if not interior:
        highs = _load(lp, flow_unit, cost_unit, deadline)
        highs.setOptionValue("simplex_iteration_limit", int(_OVERRUN * even))
        highs.setBasis(basis.for_highs(lp))
        interior = _run(highs) == _Status.kIterationLimit
        pivots = highs.getInfo().simplex_iteration_count
    if interior:
        highs = _load(lp, flow_unit, cost_unit, deadline)
        highs.setOptionValue("solver", "ipm")
        highs.setOptionValue("solver", "ipx")  # its name where HiGHS has more than one
        _run(highs)  # which ends by crossing over to a basis
    if highs.getModelStatus() != _Status.kOptimal:
        basis.pivots = 0
        return None

    found, before = highs.getSolution(), basis.chains.copy()
    x, duals = np.array(found.col_value), -np.array(found.row_dual)
    x, duals = flow_unit * x * (x > _ZERO), cost_unit * duals * (duals > _ZERO)
    basis.remember(lp, _basic(highs, interior), x)
    before[lp.keys] = True
    entered = max(1, int((basis.chains & ~before).sum()))
    if pivots:  # a simplex method that gave way is taken to have been half done
        basis.pivots_per_column = (2 * pivots if interior else pivots) / entered
    basis.pivots = basis.pivots_per_column * entered
    return x, duals


def _break_even(lp: KeyedProgram) -> int:
    """Return about how many pivots take as long as an interior point would."""
    return 2000 + len(lp.right) // 3


def _load(lp: KeyedProgram, flow_unit: float, cost_unit: float, deadline: float) -> Any:
    """Return a new solver: one that has been changed many times can lose its way."""
    (m, n), matrix = lp.matrix.shape, lp.matrix
    highs: Any = start(deadline)
    highs.passModel(
        *(n, m, matrix.nnz, highspy.MatrixFormat.kColwise, highspy.ObjSense.kMinimize),
        *(0.0, lp.cost / cost_unit, np.zeros(n), lp.upper / flow_unit),
        *(np.full(m, -np.inf), lp.right / flow_unit),
        *(matrix.indptr, matrix.indices, matrix.data, np.zeros(n, np.int32)),
    )
    return highs


def _run(highs: Any) -> Any:
    highs.run()
    if (status := highs.getModelStatus()) == _Status.kTimeLimit:
        raise TimeoutError
    return status


def _basic(highs: Any, interior: bool) -> NDArray[np.bool_]:
    """Return whether each column, and then each row, is basic."""
    if interior:  # the quicker way below needs the simplex method's own factors
        found = highs.getBasis()
        statuses = found.col_status + found.row_status
        return np.array([status == _Basis.kBasic for status in statuses])
    n, numbers = highs.getNumCol(), highs.getBasicVariables()[1]
    basic = np.zeros(n + len(numbers), np.bool_)
    basic[np.where(numbers < 0, n - 1 - numbers, numbers)] = True  # row i is -1 - i
    return basic


def _unit(values: Floats) -> float:
    """Return a power of two in which a typical one of `values` is about 16."""
    sizes = abs(values[np.isfinite(values) & (values != 0)])
    return float(2 ** np.round(np.log2(np.median(sizes)) - 4)) if len(sizes) else 1.0
