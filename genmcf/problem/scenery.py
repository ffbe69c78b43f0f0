"""Hints for drawing a problem. They change no result, and no file holds them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

from genmcf.errors import InvalidProblemError, quoted

Point: TypeAlias = tuple[float, float]
Way: TypeAlias = Literal["road", "flight"]
Crossing: TypeAlias = Literal["bridge", "ford"]


@dataclass(frozen=True)
class Scenery:
    """What figures show around a network. Assign it to ``problem.scenery``.

    A hint about a node, arc or resource that the problem lacks is passed over.

    Attributes
    ----------
    positions : dict
        Where to draw each node that has no position of its own, as (x, y).
    river : tuple of (x, y, width)
        Points along the middle of a river, in the same coordinates.
    ways : dict
        "road" or "flight" by resource: the look of the arcs that use it.
    crossings : dict
        "bridge" or "ford" by arc name: what is drawn where the arc meets the river.
    replaces : dict
        Nodes' own positions that give way to `positions`, until any node is moved.

    Examples
    --------
    >>> from genmcf import Problem
    >>> problem = Problem()
    >>> problem.add_arc("Here", "There", name="old bridge")
    >>> problem.scenery = Scenery(
    ...     positions={"Here": (0, 0), "There": (2, 0)},
    ...     river=((1.1, -1, 0.5), (1, 0, 0.4), (1.2, 1, 0.4)),
    ...     crossings={"old bridge": "bridge"},
    ... )
    """

    positions: Mapping[str, Point] = field(default_factory=dict)
    river: tuple[tuple[float, float, float], ...] = ()
    ways: Mapping[str, Way] = field(default_factory=dict)
    crossings: Mapping[str, Crossing] = field(default_factory=dict)
    replaces: Mapping[str, Point] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for hints, kinds in (self.ways, Way), (self.crossings, Crossing):
            for name, kind in hints.items():
                if kind not in get_args(kinds):
                    choice = " or ".join(map(repr, get_args(kinds)))
                    raise InvalidProblemError(
                        f"scenery: {quoted(name)} must be {choice}, not {quoted(kind)}"
                    )
        if len(self.river) == 1 or any(len(point) != 3 for point in self.river):
            raise InvalidProblemError(
                "scenery: a river needs two or more points, each (x, y, width)"
            )
