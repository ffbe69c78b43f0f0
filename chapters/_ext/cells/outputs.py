"""Turn a cell's value into text, HTML or a picture, as a notebook would."""

import sys
from base64 import b64encode
from collections.abc import Iterator
from io import BytesIO
from pprint import pformat
from typing import Any

from runner.execution import CUT, shortened

Output = dict[str, Any]  # "text", "html", or "png" with its "width"
WIDTH = 79  # IPython's
LONGEST = 5_000_000  # characters of HTML


def output(value: Any) -> Output:
    # Only the library is known to escape what a reader gives it.
    if type(value).__module__.partition(".")[0] == "genmcf":
        if hasattr(value, "savefig"):
            data, sizes = value._repr_mimebundle_()
            return _picture(data["image/png"], sizes["image/png"]["width"])
        if hasattr(value, "_repr_html_"):
            html = value._repr_html_()
            is_short = len(html) <= LONGEST and html.count("<tr") <= 2_000
            return {"html": html} if is_short else {"text": shortened(str(value))}
    if any(kind.__module__ == "matplotlib.figure" for kind in type(value).__mro__):
        value.savefig(png := BytesIO(), format="png", dpi=200, bbox_inches="tight")
        width = int.from_bytes(png.getvalue()[16:20])  # where a PNG gives it
        return _picture(png.getvalue(), width // 2)
    text = repr(value)
    if WIDTH < len(text) < 20_000 and type(value) in (dict, list, set, tuple):
        text = pformat(value, width=WIDTH, sort_dicts=False)
    return {"text": shortened(text)}


def _picture(png: bytes, width: int) -> Output:
    return {"png": b64encode(png).decode(), "width": width}


def open_figures() -> Iterator[Any]:
    """Close the figures made by pyplot, and yield each."""
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        figures = [pyplot.figure(number) for number in pyplot.get_fignums()]
        pyplot.close("all")
        yield from figures


ENOUGH: Output = {"text": CUT}
