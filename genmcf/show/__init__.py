"""Tables, figures and live figures.

``text/`` has tables and reports, ``network/`` pictures of a network, ``charts/`` plots
on axes and ``live/`` what responds to the reader. ``drawing/`` is what all pictures
share. Matplotlib loads when a figure is first drawn.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from genmcf.show.drawing.style import commodity_color
from genmcf.show.live.explore.choose_pivots import choose_pivots
from genmcf.show.live.explore.drag_capacity import drag_capacity
from genmcf.show.live.explore.drag_k import drag_k
from genmcf.show.live.explore.load_chains import load_chains
from genmcf.show.live.explore.search_tree import NodeRecord, tree_stepper
from genmcf.show.live.explore.set_prices import set_prices
from genmcf.show.live.frames import Frame, frames
from genmcf.show.live.rounds import RoundRecord, round_stepper
from genmcf.show.live.stepper import stepper
from genmcf.show.text import what_if  # noqa: F401 (registers its reports)
from genmcf.show.text.one_step import k_iteration, lengths
from genmcf.show.text.reports import summary
from genmcf.show.text.sentences import sentence
from genmcf.show.text.source_code import source
from genmcf.show.text.tables import matrix, table
from genmcf.show.text.values import Symbols
from genmcf.show.text.whole_run import columns, pivots

__all__ = [
    "Frame",
    "NodeRecord",
    "RoundRecord",
    "Symbols",
    "choose_pivots",
    "columns",
    "commodity_color",
    "drag_capacity",
    "drag_k",
    "draw_curve",
    "draw_flows",
    "draw_k_iteration",
    "draw_lengths",
    "draw_network",
    "frames",
    "k_iteration",
    "lengths",
    "load_chains",
    "matrix",
    "new_figure",
    "pivots",
    "round_stepper",
    "sentence",
    "set_prices",
    "source",
    "stepper",
    "summary",
    "table",
    "tree_stepper",
]

_FIGURES = {
    "draw_curve": "charts.capacity_curve",
    "draw_flows": "network.figures",
    "draw_k_iteration": "charts.k_iteration",
    "draw_lengths": "network.figures",
    "draw_network": "network.figures",
    "new_figure": "drawing.figure",
}

if TYPE_CHECKING:
    from genmcf.show.charts.capacity_curve import draw_curve
    from genmcf.show.charts.k_iteration import draw_k_iteration
    from genmcf.show.drawing.figure import new_figure
    from genmcf.show.network.figures import draw_flows, draw_lengths, draw_network
else:

    def __getattr__(name: str) -> object:
        if name not in _FIGURES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_FIGURES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
