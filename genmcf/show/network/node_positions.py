"""Choose a position for each node that has none. A position is x + yj.

NetworkX's force layouts tangle a network of some dozens of nodes. Its Kamada-Kawai
layout does not, but cannot keep given positions, and would make a browser fetch SciPy.
"""

from itertools import combinations
from typing import TypeAlias

import networkx as nx
import numpy as np

from genmcf.problem import Problem
from genmcf.show.drawing.geometry import Points

Positions: TypeAlias = dict[str, complex]
Graph: TypeAlias = "nx.Graph[str]"

SMALL = 60  # up to this many nodes, several layouts are tried
HUGE = 1000  # beyond this many, a table of all distances takes too long
LAYER_GAP = 1.3


def node_positions(problem: Problem) -> Positions:
    """Return every node's position: the given one, or else one that reads well.

    The same problem always gets the same positions.
    """
    graph: Graph = nx.Graph()
    graph.add_nodes_from(problem.node_names)
    graph.add_edges_from((a.tail, a.head) for a in problem.arcs if a.tail != a.head)
    given = {n.name: complex(*n.position) for n in problem.nodes.values() if n.position}
    hints = problem.scenery.positions
    hinted = {name: complex(*hints[name]) for name in graph if name in hints}
    given = hinted | given if moved_nodes(problem) else given | hinted
    if len(given) == len(graph):
        return _parted(given)
    if len(set(given.values())) > 1:
        return _parted(_around(graph, given))
    pieces = []
    for members in nx.connected_components(graph):
        # Rebuilt in the problem's order, since a set's order changes between runs.
        piece: Graph = nx.Graph()
        piece.add_nodes_from(node for node in graph if node in members)
        piece.add_edges_from(graph.edges(list(piece)))
        pieces.append(_best(piece, problem))
    return _parted(_packed(pieces))


def moved_nodes(problem: Problem) -> Positions:
    """Return the nodes that the user has put elsewhere than the scenery does."""
    hints, replaced = problem.scenery.positions, problem.scenery.replaces
    return {
        name: complex(*node.position)
        for name, node in problem.nodes.items()
        if name in hints and node.position
        if node.position not in (tuple(hints[name]), tuple(replaced.get(name, ())))
    }


def _best(graph: Graph, problem: Problem) -> Positions:
    """Lay out a connected graph in layers, unless a freer drawing is less tangled."""
    if len(graph) < 2 or len(graph) > HUGE:
        return _layered(graph, problem)
    distances = _distances(graph)
    starts = [_projected(distances)]
    if len(graph) <= SMALL:
        starts += [_scattered(len(graph), seed) for seed in range(8)]
    free = [_turned(graph, _relaxed(s, distances), problem) for s in starts]
    if len(graph) > SMALL:
        return free[0]
    layered, best = _layered(graph, problem), min(free, key=lambda p: _tangle(graph, p))
    arcs = (arc for arc in problem.arcs if arc.tail in graph)
    strides = {round((layered[a.head] - layered[a.tail]).real, 3) for a in arcs}
    if len(strides) == 1 and min(strides) > 0:
        return layered  # stages, as from plants to markets: crossings are expected
    # Reading from left to right is worth one fault.
    return layered if _tangle(graph, layered) <= _tangle(graph, best) + 1 else best


def _layered(graph: Graph, problem: Problem) -> Positions:
    """Put nodes in columns, from the sources on the left to the sinks on the right."""
    ways: nx.DiGraph[str] = nx.DiGraph()
    ways.add_nodes_from(graph)
    ways.add_edges_from((a.tail, a.head) for a in problem.arcs if a.tail in graph)
    if nx.is_directed_acyclic_graph(ways):
        layers = list(nx.topological_generations(ways))
    else:
        sources = [s for item in problem.goods for s in item.sources if s in graph]
        layers = list(nx.bfs_layers(graph, (sources or list(graph))[0]))

    height: dict[str, float] = {}
    for layer in [*layers, *layers[::-1]] * 3:
        # Sorting by the neighbours' mean height undoes most crossings.
        pulls = {n: [height[m] for m in graph[n] if m in height] or [0] for n in layer}
        layer.sort(key={n: -sum(p) / len(p) for n, p in pulls.items()}.__getitem__)
        height |= {node: (len(layer) - 1) / 2 - i for i, node in enumerate(layer)}
    gap = max(LAYER_GAP, max(map(len, layers)) / max(len(layers) - 1, 1))
    return {
        node: complex(gap * x, height[node])
        for x, layer in enumerate(layers)
        for node in layer
    }


def _around(graph: Graph, given: Positions) -> Positions:
    """Fit the nodes without a position among those that have one."""
    known = np.array(list(given.values()))
    centre = known.mean()
    if len(graph) > HUGE:
        start = centre + np.std(known) * _scattered(len(graph), 0)
        return dict(zip(graph, start, strict=True)) | given
    distances = _distances(graph)
    pinned = np.array([node in given for node in graph])
    spots = np.array([given.get(node, centre) for node in graph]) - centre
    apart = abs(spots[pinned, None] - spots[pinned])
    unit = apart.sum() / distances[np.ix_(pinned, pinned)].sum()
    tries = []
    for seed in range(6 if len(graph) <= SMALL else 1):
        start = np.where(pinned, spots / unit, _scattered(len(graph), seed))
        tries.append(dict(zip(graph, _relaxed(start, distances, pinned), strict=True)))
    best = min(tries, key=lambda p: _tangle(graph, p)) if len(tries) > 1 else tries[0]
    return {node: centre + unit * z for node, z in best.items()} | given


def _distances(graph: Graph) -> Points:
    """Count the arcs between each two nodes; unconnected ones count as far apart."""
    hops = dict(nx.all_pairs_shortest_path_length(graph))
    table = np.array([[hops[a].get(b, -1) for b in graph] for a in graph], float)
    return np.where(table < 0, table.max() + 1, table)


def _scattered(count: int, seed: int) -> Points:
    x, y = np.random.RandomState(seed).normal(size=(2, count))
    return np.asarray(x + 1j * y)


def _projected(distances: Points) -> Points:
    """Classical scaling: the plane that shows most of the distances."""
    squares = distances**2 - (distances**2).mean(axis=0)
    sizes, axes = np.linalg.eigh((squares.mean(axis=1, keepdims=True) - squares) / 2)
    y, x = (axes[:, -2:] * np.sqrt(abs(sizes[-2:]))).T
    return np.asarray(x + 1j * y + 0.05 * _scattered(len(x), 0))


def _relaxed(spots: Points, distances: Points, pinned: Points | bool = False) -> Points:
    """Move nodes until their distances on paper are near those in the graph."""
    weights = np.divide(1, distances**2, np.zeros_like(distances), where=distances > 0)
    for _ in range(200 if len(spots) <= SMALL else 25):
        gaps = spots[:, None] - spots
        wishes = spots + gaps * (distances / np.maximum(abs(gaps), 1e-9))
        wished = (weights * wishes).sum(axis=1) / weights.sum(axis=1)
        spots = np.where(pinned, spots, 0.2 * spots + 0.8 * wished)
    return spots


def _turned(graph: Graph, spots: Points, problem: Problem) -> Positions:
    """Turn a drawing to lie flat, with its flow mostly from left to right."""
    at = dict(zip(graph, spots - spots.mean(), strict=True))
    long_axis = np.exp(0.5j * np.angle(sum(z * z for z in at.values())))
    pairs = [(s, t) for item in problem.goods for s in item.sources for t in item.sinks]
    trips = sum(
        at[sink] - at[source] for source, sink in pairs if {source, sink} <= at.keys()
    )
    if (trips / long_axis).real < 0:
        long_axis = -long_axis
    return {node: complex(np.round(z / long_axis, 3)) for node, z in at.items()}


def _tangle(graph: Graph, at: Positions) -> float:
    """Count a drawing's faults: crossings, arcs through nodes, and crowded nodes."""
    spots = np.array(list(at.values()))
    room = max(np.ptp(spots.real), np.ptp(spots.imag)) / np.sqrt(len(spots))
    crowded = sum(abs(a - b) < 0.4 * room for a, b in combinations(spots, 2))
    if not graph.edges:
        return float(crowded)
    tails, heads = np.array([(at[i], at[j]) for i, j in graph.edges]).T[:, :, None]

    def seen_from_arcs(z: Points) -> Points:  # each arc then runs from 0 to 1
        return np.asarray((z - tails) / (heads - tails + 1e-12))

    straddles = seen_from_arcs(tails.T).imag * seen_from_arcs(heads.T).imag < -1e-9
    view = seen_from_arcs(spots)
    grazed = (abs(view.real - 0.5) < 0.49) & (abs(view.imag * (heads - tails)) < 0.15)
    return float((straddles & straddles.T).sum() / 2 + grazed.sum() + crowded)


def _packed(pieces: list[Positions]) -> Positions:
    """Set the components in rows, like words on a page."""
    spots = [np.array(list(piece.values())) for piece in pieces]
    sizes = [(np.ptp(z.real) + 1, np.ptp(z.imag) + 0.9) for z in spots]
    page = max(max(w for w, _ in sizes), 1.2 * sum(w * h for w, h in sizes) ** 0.5)
    positions: Positions = {}
    x = top = bottom = 0.0
    for piece, z, (width, height) in zip(pieces, spots, sizes, strict=True):
        if x + width > page + 1e-9:
            x, top = 0, bottom
        shift = complex(x - z.real.min(), top - z.imag.max())
        positions |= {node: spot + shift for node, spot in piece.items()}
        x, bottom = x + width, min(bottom, top - height)
    return positions


def _parted(positions: Positions) -> Positions:
    """Move apart nodes that share a position, so that neither hides the other."""
    spots = np.array([*positions.values()] or [0])
    step = (max(np.ptp(spots.real), np.ptp(spots.imag)) or 1) / 12
    taken: dict[complex, str] = {}
    for node, spot in positions.items():
        moved, turn = spot, 0
        while moved in taken:
            turn += 1
            moved = spot + step * turn**0.5 * np.exp(2.4j * turn)
        taken[moved] = node
    return {node: complex(spot) for spot, node in taken.items()}
