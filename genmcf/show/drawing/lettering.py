"""Shorten labels, measure them, and write them on axes."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from genmcf.show.drawing.fonts import fonts_for, literal, quietly
from genmcf.show.drawing.geometry import Box, Points
from genmcf.show.drawing.style import FONT_SIZE, INK, PAPER

LEADING = 1.2 * FONT_SIZE


class Line(NamedTuple):
    """One line of a label."""

    text: str
    color: str = INK
    bold: bool = False


Label: TypeAlias = tuple[Line, ...]


def clipped(name: str, length: int = 22) -> str:
    """Fit a name on one line. Its middle goes, as names often differ at their ends."""
    name, half = " ".join(name.split()), length // 2
    return name if len(name) <= length else f"{name[:half]}…{name[1 - half :]}"


@lru_cache(maxsize=4096)
def text_width(text: str, bold: bool = False) -> float:
    """Return the width of one line in points."""
    font = FontProperties(
        family=list(fonts_for(text)[0]),
        size=FONT_SIZE,
        weight="bold" if bold else "normal",
    )
    with quietly():
        return float(text_to_path.get_text_width_height_descent(text, font, False)[0])


def wrapped(text: str, width: float) -> list[str]:
    """Break text between words into lines of at most `width` points."""
    lines: list[str] = []
    for word in filter(None, text.split(" ")):  # a no-break space holds
        if lines and text_width(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def size_of(label: Label) -> complex:
    """Return a label's width + height·j in points, with a thin margin."""
    width = max(text_width(line.text, line.bold) for line in label)
    return complex(1.03 * width + 4, LEADING * len(label) + 1)


def to_paper(ax: Axes, data: Sequence[complex] | Points) -> Points:
    """Convert from the axes' data coordinates to points."""
    pixels = ax.transData.transform(np.column_stack([np.real(data), np.imag(data)]))
    return np.asarray(pixels @ np.array([1, 1j]) * 72 / ax.figure.dpi)


def to_data(ax: Axes, points: Sequence[complex] | Points) -> Points:
    """Convert from points to rows (x, y) in the axes' data coordinates."""
    pixels = np.column_stack([np.real(points), np.imag(points)]) * ax.figure.dpi / 72
    return np.asarray(ax.transData.inverted().transform(pixels))


def frame_of(ax: Axes) -> Box:
    """Return the area of the axes in points."""
    ax.apply_aspect()
    x, y, width, height = np.array(ax.bbox.bounds) * 72 / ax.figure.dpi
    return Box(complex(x + width / 2, y + height / 2), complex(width, height))


def write(
    ax: Axes, label: Label, centre: complex, gid: str, backed: bool, slope: complex = 1
) -> None:
    """Draw a label along `slope`; if `backed`, on white, to hide what runs beneath."""
    ((x, y),) = to_data(ax, [centre])
    for n, line in enumerate(label):
        rise = 1j * slope * (LEADING * ((len(label) - 1) / 2 - n) - 0.3 * FONT_SIZE)
        text = ax.annotate(
            line.text,
            (x, y),
            (rise.real, rise.imag),
            textcoords="offset points",
            annotation_clip=False,
            ha="center",
            va="baseline",
            rotation=np.angle(slope, deg=True),
            rotation_mode="anchor",
            color=line.color,
            weight="bold" if line.bold else "normal",
            size=FONT_SIZE,
            zorder=8,
            gid=f"{gid}-{n}",
            in_layout=False,
            **literal(line.text),
        )
        if backed:
            text.set_bbox({"facecolor": PAPER, "edgecolor": "none", "pad": 1})
