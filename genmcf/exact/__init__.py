"""The memorandum's methods, in exact fractions. Start reading at ``simplex``.

``basis`` pivots, ``pricing`` and ``search`` choose the column, ``decomposition`` is
Section VI's way to choose it, and ``big_m`` and ``finite`` are Section VII. ``trace``
records a step and ``outcome`` reads the last.
"""

from genmcf.exact.big_m import BigM, M
from genmcf.exact.trace import Step

__all__ = ["BigM", "M", "Step"]
