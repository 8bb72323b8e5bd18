"""Plots of uniform winds."""

import warnings
from collections.abc import Iterable, Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from iecwind.core.types import Array
from iecwind.core.uniform import UniformWind
from iecwind.report.figures import new_figure, styled

_PANELS = (
    ("Speed at the hub (m/s)", ("horizontal",)),
    ("Direction, clockwise (deg)", ("direction",)),
    ("Components at the hub (m/s)", ("u", "v", "w")),
    ("Speed at the blade tips (m/s)", ("top", "bottom", "left", "right")),
)
_DASHES = ("-", "-", "--", ":")


@styled
def wind_figure(wind: UniformWind, hub_height: float, diameter: float, title: str) -> Figure:
    """Speed, direction, components and blade-tip speeds over time."""
    figure, panels = new_figure(2, 2, (9, 5.5), title)
    _prepare(panels)
    _show(panels, wind, hub_height, diameter)
    return figure


def wind_strips(winds: Iterable[UniformWind], hub_height: float, diameter: float) -> Iterator[Figure]:
    """The same panels in one row for each wind. It is one figure, redrawn: save each before taking the next."""
    figure, panels = _strip()
    for wind in winds:
        _show(panels, wind, hub_height, diameter)
        yield figure


@styled
def _strip() -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(12, 2.3))
    panels = list(figure.subplots(1, 4))
    figure.subplots_adjust(left=0.04, right=0.995, bottom=0.19, top=0.88, wspace=0.2)
    _prepare(panels)
    for panel in panels:
        panel.locator_params(nbins=4)
    return figure, panels


def _prepare(panels: list[Axes]) -> None:
    for panel, (title, labels) in zip(panels, _PANELS, strict=True):
        for label, dashes in zip(labels, _DASHES, strict=False):
            panel.plot([], [], dashes, label=label)
        # A stated height spares matplotlib the search for one, which is most of its time here.
        panel.set_title(title, loc="left", fontsize=9, y=1.0)
        panel.set_xlabel("Time (s)")
        if len(labels) > 1:
            panel.legend(
                loc="upper left",
                ncols=len(labels),
                fontsize=7,
                handlelength=1.4,
                columnspacing=0.8,
                borderaxespad=0,
            )


def _show(panels: list[Axes], wind: UniformWind, hub_height: float, diameter: float) -> None:
    wind = _around_the_event(wind)
    radius = diameter / 2
    with warnings.catch_warnings(action="ignore"):
        hub, *tips = (
            wind.horizontal_speed(y, hub_height + up, hub_height, diameter)
            for y, up in ((0, 0), (0, radius), (0, -radius), (radius, 0), (-radius, 0))
        )
    angle = np.radians(wind.direction)
    curves = ([hub], [wind.direction], [hub * np.cos(angle), -hub * np.sin(angle), wind.vertical_speed], tips)
    for panel, values in zip(panels, curves, strict=True):
        for line, curve in zip(panel.lines, values, strict=True):
            line.set_data(wind.time, curve)
        finite = np.nan_to_num(values, posinf=0, neginf=0)
        pad = max(0.08 * float(np.ptp(finite)), 0.5)
        panel.set_xlim(wind.time[0], wind.time[-1])
        panel.set_ylim(finite.min() - pad, finite.max() + pad * (3 if len(values) > 1 else 1))


def _around_the_event(wind: UniformWind) -> UniformWind:
    """Without most of a long steady start, and with a stretch of the last row, which InflowWind holds."""
    rows: Array = wind.table()
    steady_start = len(rows) > 2 and (rows[0, 1:] == rows[1, 1:]).all()
    pad = 0.2 * (rows[-1, 0] - rows[1, 0]) if steady_start else 0.02 * float(np.ptp(rows[:, 0])) or 10.0
    rows = np.vstack([rows, rows[-1]])
    rows[-1, 0] += pad
    if steady_start:
        rows[0, 0] = max(rows[0, 0], rows[1, 0] - pad)
    return UniformWind(*rows.T)
