"""Time the batch method with each of its devices switched off, one at a time.

A cell is the time without that device, divided by the time with all of them. Each is
the least of some runs, taken in turn. A run is stopped at four times the usual, and
its cell then begins with ">". Set GENMCF_DATA to include published networks.
"""

import argparse
import gc
import math
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from statistics import geometric_mean
from typing import Any
from unittest.mock import patch

import numpy as np
from networks import Network, generated, published
from scipy import sparse

import genmcf
from genmcf.highs import linear
from genmcf.highs.batch import loop, master, pricing, search, warm
from genmcf.highs.batch.keyed import KeyedProgram

LONGEST = 4


def every_row() -> AbstractContextManager[object]:
    solve = master.Master.solve

    def with_every_row(self: master.Master, seconds: float) -> Any:
        self.rows.active |= np.isfinite(self.rows.capacity)
        return solve(self, seconds)

    return patch.object(master.Master, "solve", with_every_row)


def whole_searches() -> AbstractContextManager[object]:
    dijkstra = vars(search)["dijkstra"]
    return patch.object(
        search, "dijkstra", lambda *given, limit=0, **more: dijkstra(*given, **more)
    )


def cold_starts() -> AbstractContextManager[object]:
    for_highs = warm.Basis.for_highs
    return patch.object(
        warm.Basis,
        "for_highs",
        lambda basis, lp: for_highs(
            warm.Basis(len(basis.chains), len(basis.slacks)), lp
        ),
    )


def without_keys(lp: KeyedProgram, basis: warm.Basis, deadline: float) -> Any:
    """Solve from the last basis, with a column a chain and a row a commodity."""
    rows, chains, m = lp.rows, lp.chains, len(lp.joint)
    n, volumes = len(chains), rows.arrays.volumes
    costs = np.zeros(n)
    costs[lp.others] = lp.cost[: len(lp.others)]  # less the key's, which is a constant
    cost = np.append(costs, lp.cost[len(lp.others) :])
    own = sparse.csr_array((np.ones(n), (chains.commodity, np.arange(n))))
    overloads = -sparse.eye_array(m + len(volumes), len(cost) - n)
    uses = sparse.vstack([(chains.arcs @ rows.active_by_arc()).T, own])
    matrix = sparse.csc_array(sparse.hstack([uses, overloads]))
    upper = np.append(rows.capacity[lp.joint] / rows.units[lp.joint], volumes)
    lower = np.append(np.full(m, -np.inf), np.where(np.isinf(volumes), 0, volumes))
    highs: Any = linear.start(deadline)
    highs.passModel(
        *(len(cost), len(upper), matrix.nnz, 1, 1, 0.0, cost, 0 * cost),
        *(cost + np.inf, lower, upper, matrix.indptr, matrix.indices, matrix.data),
        np.zeros(len(cost), np.int32),
    )
    start = highs.getBasis()
    columns = np.append(basis.chains, basis.overloads[lp.joint][: len(cost) - n])
    slacks = np.append(basis.slacks[lp.joint], np.isinf(volumes))
    start.col_status = warm._STATUSES[1 * columns].tolist()
    start.row_status, start.alien = warm._STATUSES[2 - slacks].tolist(), True
    highs.setBasis(start)
    warm._run(highs)
    basic, found = warm._basic(highs, interior=False), highs.getSolution()
    basis.chains, basis.slacks[lp.joint] = basic[:n], basic[len(cost) :][:m]
    basis.overloads[lp.joint] = basic[n : len(cost)] if len(cost) > n else False
    x, duals = np.array(found.col_value), -np.array(found.row_dual)
    return np.append(x[lp.others], x[n:]).clip(min=0), duals.clip(min=0)


def replaced(owner: object, name: str, value: object) -> Callable[[], Any]:
    return lambda: patch.object(owner, name, value)


#: How to switch off each device.
DEVICES: dict[str, Callable[[], AbstractContextManager[object]]] = {
    "soft-master": replaced(loop, "is_worthwhile", lambda *_: False),
    "dropping": replaced(master.Master, "drop_idle_chains", lambda *_: None),
    "batch-size": replaced(master.Master, "batch_size", 10**9),
    "row-generation": every_row,
    "keys": replaced(master, "solve_warm", without_keys),
    "penalty": replaced(loop, "_PENALTIES", ()),
    "warm-start": cold_starts,
    "interior-point": replaced(warm, "_break_even", lambda _: 10**9),
    "repair": replaced(loop, "repair", lambda *_: None),
    "cutoffs": whole_searches,
    "guessed-cutoffs": replaced(search._Search, "_guesses", lambda _: []),
    "backward-searches": replaced(search, "_FEW_SINKS", 0),
    "skipped-searches": replaced(
        pricing, "_wanted", lambda arrays, *_: np.arange(len(arrays.volumes))
    ),
}


def seconds(problem: genmcf.Problem, gap: float, device: str, limit: float) -> float:
    """Return the time of one run without a device, or infinity if it is stopped."""
    gc.collect()
    with DEVICES[device]() if device else nullcontext():
        began = time.perf_counter()
        try:
            stopped = (
                genmcf.solve(problem, gap=gap, time_limit=limit).status == "stopped"
            )
        except genmcf.InfeasibleError:
            stopped = False
    return math.inf if stopped else time.perf_counter() - began


def least_times(
    network: Network, factor: int, devices: list[str], repeat: int
) -> list[float]:
    """Return the least time with every device, and then without each."""
    problem, least = network.build(), dict.fromkeys(["", *devices], math.inf)
    if factor > 1:
        demands = ((c.name, c.demand) for c in problem.commodities)
        scaled = {f"{name} demand": factor * x for name, x in demands if x}
        if not scaled:
            raise SystemExit(f"--overload needs demands, and {problem.name} has none")
        problem = genmcf.whatif.changed(problem, capacities=scaled)
    for turn in range(repeat):
        for device in *least, "":  # the very first run is slowed by cold caches
            if not turn or least[device] < math.inf:
                taken = seconds(problem, network.gap, device, LONGEST * least[""])
                least[device] = min(least[device], taken)
    return list(least.values())


def main() -> None:
    """Print a Markdown table, a row at a time."""
    networks = generated() | published()
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("names", nargs="+", metavar="NETWORK", choices=networks, help="%(choices)s")
    add("--only", nargs="+", metavar="DEVICE", choices=DEVICES, help="%(choices)s")
    add("--repeat", type=int, default=1, choices=range(1, 100), metavar="N")
    add("--overload", type=int, default=1, metavar="N", help="multiply the demands")
    options = parser.parse_args()
    devices, table = options.only or list(DEVICES), []
    print("| network | s |", " | ".join(devices), "|")
    print("|---" + "|--:" * (len(devices) + 1) + "|")
    for name in options.names:
        usual, *others = least_times(
            networks[name], options.overload, devices, options.repeat
        )
        table.append([min(other / usual, LONGEST) for other in others])
        cells = [f"{x:.2f}" if x < LONGEST else f">{LONGEST}" for x in table[-1]]
        print(f"| {name} | {usual:.2f} |", " | ".join(cells), "|", flush=True)
    means = (f"{geometric_mean(column):.2f}" for column in zip(*table, strict=True))
    print("| geometric mean | |", " | ".join(means), "|")


if __name__ == "__main__":
    main()
