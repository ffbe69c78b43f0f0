"""Split arc flows into chain flows, as Section VI says can always be done."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from genmcf.errors import SolverError
from genmcf.highs.linear import ROUNDING
from genmcf.program import Link, Program
from genmcf.solution import ChainFlow

# The share of a demand that we put back, if it was lost beside a far larger flow.
_MISSING = 1e-6


def split(
    program: Program, flows: Mapping[Link, float], totals: Mapping[str, float]
) -> list[ChainFlow]:
    """Return chains that deliver `totals` along `flows`, leaving out any cycles.

    No cycle has a negative cost or use, so the plan is no worse without them.

    Parameters
    ----------
    program : Program
    flows : dict
        The positive flows on directed arcs, all from one source.
    totals : dict
        r_q for the commodities of that source, by name.

    Examples
    --------
    >>> from genmcf.examples import river
    >>> program = Program(river())
    >>> port_west, _, _, _, ford, flight, *_ = program.links
    >>> flows = {port_west: 2.0, ford: 2.0, flight: 6.0}
    >>> [(c.nodes, c.flow) for c in split(program, flows, {"fuel": 8.0})]
    [(('Port', 'Town'), 6.0), (('Port', 'West', 'Town'), 2.0)]
    """
    rest = _Residual(flows)
    chains = []
    # The smallest go first, so that they do not inherit the rounding of the largest.
    for name in sorted(totals, key=totals.__getitem__):
        goods, total = program.commodities[name], totals[name]
        found = list(rest.deliver(goods.source, goods.sink, total))
        stretch, sent = 1.0, sum(flow for _, flow in found)
        if total == float(goods.demand or 0) and sent < (1 - ROUNDING) * total:
            if sent < (1 - _MISSING) * total:
                raise SolverError(
                    "a small flow was lost in the rounding of a large one"
                )
            stretch = total / sent
        for links, flow in found:
            chains.append(ChainFlow.on(program.chain(name, links), flow * stretch))
    return chains


class _Residual:
    """The arc flows that no chain has taken yet, by the node that they enter."""

    def __init__(self, flows: Mapping[Link, float]) -> None:
        self.flows = flows
        self.into: dict[str, dict[Link, float]] = defaultdict(dict)
        for link, flow in flows.items():
            self.into[link.head][link] = flow

    def deliver(
        self, source: str, sink: str, total: float
    ) -> Iterator[tuple[list[Link], float]]:
        wanted = total
        while wanted > ROUNDING * total and self.into[sink]:
            links = self._walk_back(source, sink)
            if links[0].tail == source:
                flow = self._take(links, wanted)
                wanted -= flow
                yield links, flow
            else:
                self._take(links)

    def _walk_back(self, source: str, sink: str) -> list[Link]:
        """Return a chain from the source; or a cycle, or an arc that nothing feeds."""
        node, links, seen = sink, list[Link](), {sink: 0}
        while node != source:
            if not (inflows := self.into[node]):
                return links[-1:]  # its flow is what rounding left over
            links.append(max(inflows, key=inflows.__getitem__))
            node = links[-1].tail
            if node in seen:
                return links[seen[node] :]
            seen[node] = len(links)
        return links[::-1]

    def _take(self, links: Sequence[Link], limit: float = float("inf")) -> float:
        """Remove as much flow as all of `links` have, up to `limit`, and return it."""
        flow = min(limit, *(self.into[link.head][link] for link in links))
        for link in links:
            inflows = self.into[link.head]
            inflows[link] -= flow
            if inflows[link] <= ROUNDING * self.flows[link]:
                del inflows[link]
        return flow
