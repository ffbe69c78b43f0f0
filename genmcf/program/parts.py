"""The parts of a program: rows, directed arcs, cost classes, chains and columns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from genmcf.problem.items import Commodity

Kind = Literal["arc", "node", "resource", "supply", "limit", "demand"]
ONE = Fraction(1)
#: The artificial source of a product. No real node can have this name.
ORIGIN = ""


@dataclass(frozen=True, slots=True)
class Constraint:
    """One row of (1.2).

    Attributes
    ----------
    name : str
        Unique in the problem; the key of its multiplier and of its load.
    kind : {"arc", "node", "resource", "supply", "limit", "demand"}
    capacity : Fraction
        b_r.
    owner : int or str
        The arc's position, or the name of the node or resource. For a supply it is
        the product; for a demand or limit, a key of ``Program.commodities``.
    node : str or None
        Where a product's supply or demand is.
    """

    name: str
    kind: Kind
    capacity: Fraction
    owner: int | str
    node: str | None = None

    @property
    def is_shared(self) -> bool:
        """Whether it limits all goods together: an arc, a node or a resource."""
        return self.kind in ("arc", "node", "resource")


@dataclass(frozen=True, slots=True)
class Delivery(Commodity):
    """One demand of a `product`, as a commodity with a name like "milk at City"."""

    product: str = ""

    @property
    def owner(self) -> str:
        """The name that its chains bear, which is the product's."""
        return self.product


@dataclass(frozen=True, slots=True, eq=False)
class Link:
    """A directed arc (i, j) of the memorandum: one direction of one of ours.

    Attributes
    ----------
    tail, head : str
        The tail of an artificial arc is its commodity's name; that of an arc into a
        product's supply is `ORIGIN`.
    cost : Fraction
        k_ij; for an artificial arc, minus the reward.
    uses : dict
        A^r_ij by row number r, without zeros.
    arc : int or None
        Its position in the problem's arcs, or None if it is artificial.
    """

    tail: str
    head: str
    cost: Fraction
    uses: Mapping[int, Fraction]
    arc: int | None


@dataclass(frozen=True, eq=False)
class CostClass:
    """How the network differs for some goods. Those of one class share searches.

    Attributes
    ----------
    goods : list of str
        One product, or all the commodities that pay these costs.
    costs : dict
        The cost by arc position, where it is not the usual one; None if closed.
    links : dict
        Its own copies of the directed arcs, by arc position and tail.
    supplies : dict
        A product's artificial arcs from `ORIGIN`, by the node that they enter.
    """

    goods: list[str] = field(default_factory=list)
    costs: Mapping[int, Fraction | None] = field(default_factory=dict)
    links: dict[tuple[int, str], Link] = field(default_factory=dict)
    supplies: dict[str, Link] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Chain:
    """A route for a commodity or product, through distinct `nodes` along `arcs`."""

    commodity: str
    nodes: tuple[str, ...]
    arcs: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Column:
    """A column of program (2): a chain's, or a slack's.

    Attributes
    ----------
    name : str
        Such as "fuel: Port → West → Town" or "bridge slack".
    label : str
        The nodes' initials, "PWT", where they identify the chain; else the name.
    cost : Fraction
        c_t of (3.1), reward included.
    uses : dict
        a_rt of (3.2) by row number r, without zeros.
    chain : Chain or None
        None for a slack.
    """

    name: str
    label: str
    cost: Fraction
    uses: Mapping[int, Fraction]
    chain: Chain | None = None

    def __hash__(self) -> int:
        return hash((self.name, self.chain))

    def __repr__(self) -> str:
        return f"<Column {self.label}>"
