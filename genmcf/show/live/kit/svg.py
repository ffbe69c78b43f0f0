"""Turn a figure into a small image address whose bytes are the same on every run."""

import re
from io import StringIO
from urllib.parse import quote
from xml.etree import ElementTree

from matplotlib import rc_context
from matplotlib.figure import Figure

# Verdana is as wide as DejaVu Sans, for which the labels were measured.
FONTS = "'DejaVu Sans',Verdana,sans-serif"
_DECIMAL = re.compile(r"-?\d+\.\d+(?:e-?\d+)?")
_FONT = re.compile(r"'DejaVu Sans'[^;]*")


def data_url(figure: Figure) -> str:
    """Return `figure` as SVG, ready for the ``src`` of an image.

    An image is a document of its own, so its ids and styles cannot clash with those
    of the page or of another figure.
    """
    stream = StringIO()
    with rc_context(
        {"svg.hashsalt": "genmcf", "svg.fonttype": "none", "savefig.bbox": None}
    ):
        figure.savefig(stream, format="svg")
    root = ElementTree.fromstring(stream.getvalue())
    _minify(root)
    root.set("xmlns", "http://www.w3.org/2000/svg")
    text = ElementTree.tostring(root, encoding="unicode")
    # Single quotes need no escape within the attribute that will hold this.
    text = text.replace("'", "&apos;").replace('"', "'")
    return "data:image/svg+xml," + quote(text, safe=" '=:/;,()*{}")


def _minify(element: ElementTree.Element) -> None:
    """Drop the date, the version and the indentation, and round the numbers."""
    element.tag = element.tag.rpartition("}")[2]
    element[:] = [child for child in element if not child.tag.endswith("}metadata")]
    element.tail = None
    if element.tag != "text":
        element.text = (element.text or "").strip()
    if element.tag == "g":
        element.attrib.pop("id", None)
    for key, value in element.attrib.items():
        if key in ("d", "x", "y"):
            value = _DECIMAL.sub(lambda m: f"{round(float(m[0]), 1) + 0:g}", value)
        elif key in ("transform", "style"):  # a scale or an opacity may be tiny
            value = _DECIMAL.sub(lambda m: f"{float(m[0]):.4g}", value)
        else:
            continue
        element.set(key, " ".join(_FONT.sub(FONTS, value).split()))
    for child in element:
        _minify(child)
