"""How arcs and scenery look, as plain data for Matplotlib and for SVG alike.

A point is the complex number x + yj. Sizes on the page are in points, and suit a
network about 400 wide. Importing this loads no Matplotlib.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple, get_args

import numpy as np

from genmcf.problem import Problem
from genmcf.show.drawing.geometry import Points, tangents
from genmcf.show.drawing.style import DECK, ROAD, SHALLOWS, STONE, WATER, Dashes
from genmcf.show.network.node_positions import moved_nodes, node_positions

DASHES: tuple[Dashes, ...] = get_args(Dashes)
WAYS: dict[str, Dashes] = {"road": "solid", "flight": "dashed"}
VERGE = 2.5  # how far a road or a bridge shows on each side of its arc


class Look(NamedTuple):
    """An arc's look. ``style.dash_pattern`` turns its `dashes` into lengths."""

    kind: str = ""  # "road", "flight", "bridge", "ford", or none of them
    dashes: Dashes = "solid"
    resources: tuple[str, ...] = ()  # what the dashes stand for


class Shape(NamedTuple):
    """A polygon filled with `color`, or if it has a `width`, a line of that colour."""

    kind: str  # "water", "road", "bridge" or "ford"
    points: list[complex]
    color: str
    width: float = 0


def arc_looks(problem: Problem) -> list[Look]:
    """Return each arc's look: arcs that use different resources get different dashes.

    A resource that every arc uses tells none apart. If there are more mixes of
    resources than patterns, an arc goes by its most widely used resource, and if
    there are still too many, all arcs are solid.

    Examples
    --------
    >>> from genmcf.examples import river
    >>> arc_looks(river())[4]
    Look(kind='flight', dashes='dashed', resources=('flying hours',))
    """
    scenery = problem.scenery
    used = [[r for r in problem.resources if a.uses.get(r)] for a in problem.arcs]
    spread = Counter(r for names in used for r in names)
    telling = {r for r in spread if spread[r] < len(used) or r in scenery.ways}
    mixes = [tuple(r for r in names if r in telling) for names in used]
    if len(set(mixes)) > len(DASHES):
        mixes = [(max(m, key=spread.__getitem__),) if m else () for m in mixes]

    ways = {m: scenery.ways[r] for m in mixes for r in m if r in scenery.ways}
    dashes = {mix: WAYS[way] for mix, way in ways.items()}
    if () in mixes:
        dashes[()] = "solid"
    order = {name: r for r, name in enumerate(problem.resources)}
    rest = sorted({*mixes} - {*dashes}, key=lambda mix: [order[r] for r in mix])
    free = [pattern for pattern in DASHES if pattern not in dashes.values()]
    if len(rest) <= len(free):
        dashes |= zip(rest, free, strict=False)
    return [
        Look(
            scenery.crossings.get(name) or ways.get(mix) or "",
            dashes.get(mix, "solid"),
            mix if mix in dashes else (),
        )
        for name, mix in zip(problem.arc_names, mixes, strict=True)
    ]


def scenery_shapes(
    problem: Problem,
    centres: Mapping[str, complex],
    curves: Sequence[Sequence[complex] | Points],
    line_widths: Sequence[float],
) -> list[Shape]:
    """Return the shapes to paint under the arcs, in order, on the caller's page.

    Parameters
    ----------
    centres : dict
        Where each node is on the page. The y axis may run either way.
    curves : list
        Closely spaced points along each arc.
    line_widths : list of float
        The width of what will be drawn along each arc, for its road to hold.
    """
    banks = _banks(problem, centres)
    shapes, crossings = [], []
    if banks:
        shapes.append(Shape("water", [*banks[0], *banks[1][::-1]], WATER))
    for a, look in enumerate(arc_looks(problem)):
        if look.kind in ("", "flight"):
            continue
        curve, half = np.array(curves[a]), line_widths[a] / 2 + VERGE
        wet = _wet(curve, *banks) if banks and look.kind != "road" else []
        dry = [curve[: wet[0] + 1], curve[wet[-1] :]] if len(wet) > 1 else [curve]
        shapes += [Shape("road", list(part), ROAD, 2 * half) for part in dry]
        if len(wet) > 1:
            build = _bridge if look.kind == "bridge" else _ford
            crossings += build(curve[wet[0] : wet[-1] + 1], half)
    return shapes + crossings


def _banks(problem: Problem, centres: Mapping[str, complex]) -> list[Points]:
    """Return the two banks on the page, which is scaled as the nodes were.

    There are none if a node has been moved off the bank that the scenery gave it.
    """
    if not problem.scenery.river or not centres:
        return []
    course = np.array(problem.scenery.river, float)
    for _ in range(4):  # cutting corners again and again leaves a smooth curve
        cuts = np.stack([3 * course[:-1] + course[1:], course[:-1] + 3 * course[1:]], 1)
        course = np.vstack([course[0], cuts.reshape(-1, 3) / 4, course[-1]])
    middle = course[:, 0] + 1j * course[:, 1]
    aside = 1j * tangents(middle) * course[:, 2] / 2
    for name, spot in moved_nodes(problem).items():
        meant = complex(*problem.scenery.positions[name])
        if _bank_of(spot, middle, aside) != _bank_of(meant, middle, aside):
            return []

    positions = node_positions(problem)
    given = np.array([positions[name] for name in centres])
    page = np.array(list(centres.values()))
    origin = given.mean(), page.mean()
    given, page = given - origin[0], page - origin[1]
    x, y = (
        (part(given) @ part(page)) / (part(given) @ part(given) or 1)
        for part in (np.real, np.imag)
    )
    x, y = x or abs(y), y or abs(x)  # nodes in one line give only one scale
    banks = (middle + side * aside - origin[0] for side in (1, -1))
    return [origin[1] + x * bank.real + 1j * y * bank.imag for bank in banks]


def _bank_of(spot: complex, middle: Points, aside: Points) -> int:
    """Return 1 on the left bank, −1 on the right, and 0 in the water or past an end."""
    i = abs(middle - spot).argmin()
    if i in (0, len(middle) - 1) or abs(spot - middle[i]) <= abs(aside[i]):
        return 0
    return 1 if ((spot - middle[i]) * aside[i].conj()).real > 0 else -1


def _wet(curve: Points, left: Points, right: Points) -> list[int]:
    """Return the indices of the points in the water: those the shore winds around."""
    shore = np.concatenate([left, right[::-1], left[:1]]) - curve[:, None]
    turns = np.angle(shore[:, 1:] * shore[:, :-1].conj()).sum(axis=1)
    return [int(i) for i in np.flatnonzero(abs(turns) > np.pi)]


def _bridge(span: Points, half: float) -> list[Shape]:
    """Return a deck between two parapets that flare out on the banks, as on a map."""
    along = tangents(span)
    deck = np.array([span[0] - 3 * along[0], *span, span[-1] + 3 * along[-1]])
    shapes = [Shape("bridge", list(deck), DECK, 2 * half)]
    for side in 1j, -1j:
        wall = deck + side * half * tangents(deck)
        wings = (
            wall[0] + 4 * (side - 1) * along[0],
            wall[-1] + 4 * (side + 1) * along[-1],
        )
        shapes.append(Shape("bridge", [wings[0], *wall, wings[1]], STONE, 1.6))
    return shapes


def _ford(span: Points, half: float) -> list[Shape]:
    """Return shallows, with a row of stones on each side of the way across."""
    shapes = [Shape("ford", list(span), SHALLOWS, 2 * half)]
    along, ring = tangents(span), np.exp(2j * np.pi * np.arange(10) / 10)
    count = max(2, int(abs(span[-1] - span[0]) / 9))
    for n in range(2 * count):
        i = round((n + 0.5) / (2 * count) * (len(span) - 1))
        stone = (2.2 + 0.4 * (n % 3)) * (ring.real + 0.7j * ring.imag)
        outline = span[i] + along[i] * (stone + (-1) ** n * 1j * (half + 0.5))
        shapes.append(Shape("ford", list(outline), STONE))
    return shapes
