"""A problem in the memorandum's terms: rows r, directed arcs (i, j) and columns t.

Every limit becomes one row of (1.2), and every undirected arc two directed ones.
Each commodity gets Section VII's artificial arc into its source, which carries its
reward and counts against its demand or limit. A node's row counts the arcs that
enter the node, artificial ones included, so each unit is counted there once.

Products, and costs by product, are reduced to the same model here and nowhere else.
Each demand of a product is a commodity of its own, a `Delivery`. It starts at the
artificial node `ORIGIN`, from which an arc leads to each of the product's supplies.
Goods that pay other costs have a `CostClass`: their own copies of the arcs that differ,
which count in the same rows. A chain has neither that node nor those arcs, and bears
the product's name.
"""

from genmcf.program.parts import (
    ONE,
    ORIGIN,
    Chain,
    Column,
    Constraint,
    CostClass,
    Delivery,
    Kind,
    Link,
)
from genmcf.program.reduction import Program

Tariff = CostClass  # its released name

__all__ = [
    "ONE",
    "ORIGIN",
    "Chain",
    "Column",
    "Constraint",
    "CostClass",
    "Delivery",
    "Kind",
    "Link",
    "Program",
    "Tariff",
]
