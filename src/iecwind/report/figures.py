"""What all plots share: one look, and saving to a file or into a page."""

import base64
import io
import math
from functools import partial
from pathlib import Path
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from iecwind.core.errors import InputError
from iecwind.files.transaction import write_file

PICTURE_FORMATS = ("png", "svg", "pdf")
# Okabe and Ito's colours, which people with any common colour blindness can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")

_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.grid": True,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.axisbelow": True,
    "grid.color": "#e4e4e4",
    "legend.frameon": False,
    # A dollar sign in a user's file name must not start a formula.
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "iecwind",
}
styled = matplotlib.rc_context(_STYLE)


def new_figure(rows: int, columns: int, size: tuple[float, float], title: str = "") -> tuple[Figure, list[Axes]]:
    """A figure of ``size`` inches and its panels, row by row. Call it inside ``styled``."""
    figure = Figure(figsize=size, layout="constrained")
    if title:
        figure.suptitle(title)
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def compass(figure: Figure, rows: int, columns: int, place: int) -> Axes:
    """A polar panel with north at the top and angles that run clockwise."""
    panel = figure.add_subplot(rows, columns, place, polar=True, theta_offset=math.pi / 2, theta_direction=-1)
    panel.set_xticks([quarter * math.pi / 2 for quarter in range(4)], list("NESW"))
    panel.set_axisbelow(False)
    return panel


def plain_log_ticks(*axes: Axis) -> None:
    """Label logarithmic axes with plain numbers, since formulas are switched off."""
    for axis in axes:
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(FuncFormatter(partial(_minor_label, axis)))


def _minor_label(axis: Axis, value: float, _position: int | None) -> str:
    """The ticks between the powers of ten are labelled only if the axis shows fewer than two of those."""
    low, high = sorted(axis.get_view_interval())
    if low <= 0 or math.floor(math.log10(high)) > math.ceil(math.log10(low)):
        return ""
    is_crowded = high > 5 * low and f"{value:e}"[0] not in "25"
    return "" if is_crowded else f"{value:g}"


def picture_format(path: Path) -> str:
    """The format that a file name asks for."""
    name = path.suffix.lower().lstrip(".")
    if name not in PICTURE_FORMATS:
        raise InputError(f"{path}: a picture's name must end in .png, .svg or .pdf")
    return name


@styled
def _rendered(figure: Figure, name: str) -> bytes:
    output = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(name)
    figure.savefig(output, format=name, dpi=130, metadata=undated)
    return output.getvalue()


def save(figure: Figure, path: Path) -> None:
    """Write a PNG, SVG or PDF."""
    write_file(path, _rendered(figure, picture_format(path)))


def embedded(figure: Figure, name: str = "svg") -> str:
    """The figure as the ``src`` of an image, so that a page needs no other file."""
    kind = "svg+xml" if name == "svg" else name
    return f"data:image/{kind};base64,{base64.b64encode(_rendered(figure, name)).decode()}"
