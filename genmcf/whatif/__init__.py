"""Questions about a problem with other data.

They are answered in fractions here, or in floats by ``highs/batch/``.
"""

from genmcf.whatif.change import changed
from genmcf.whatif.curve import Curve, Piece, capacity_curve
from genmcf.whatif.margin import Worth, multiplier_range, worth
from genmcf.whatif.share import common_share
from genmcf.whatif.shortage import Shortage, shortage

__all__ = [
    "Curve",
    "Piece",
    "Shortage",
    "Worth",
    "capacity_curve",
    "changed",
    "common_share",
    "multiplier_range",
    "shortage",
    "worth",
]
