"""A campaign's records in time, with what each filter took."""

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from iecwind.core.types import Array, Mask, Times
from iecwind.measurements.campaign import Campaign
from iecwind.measurements.filters import FILTERS
from iecwind.report.figures import COLOURS, styled

_KEPT = "#8c8c8c"
_FILLED = "filled"
_MARKS = ("cleaning", *FILTERS, _FILLED)
# Each mark has the same colour in every plot. The last six are less distinct, so they have another symbol too.
_COLOURS = (*COLOURS, "#c9b800", "#8c510a", "#6a3d9a", "#0bd3d3", "#e31a1c", "#4d7f00")
_STYLES = {name: (_COLOURS[index], "ox"[index // 7]) for index, name in enumerate(_MARKS)}
_LONGEST_LABEL = 34


@styled
def records_figure(campaign: Campaign) -> Figure:
    """Speed, TI and direction, and under them a row for each anemometer and vane that shows when it was rejected."""
    records = campaign.records
    sensors = sorted(records.of("speed") + records.of("direction"), key=lambda s: (s.quantity, s.height or 0, s.name))
    shown = {"speed": campaign.speed, "ti": _ti(campaign), "direction": campaign.direction}
    shown = {name: values for name, values in shown.items() if name == "speed" or not np.isnan(values).all()}
    heights = [2.2, *[1.2] * (len(shown) - 1), 0.4 + 0.17 * len(sensors)]
    figure = Figure(figsize=(11, sum(heights) + 1), layout="constrained")
    *panels, rows = figure.subplots(len(heights), sharex=True, height_ratios=heights)
    place = f" at {campaign.height:g} m" if campaign.height else ""
    labels = {"speed": f"Speed{place}, m/s", "ti": "TI, from 3 m/s", "direction": "Direction, degrees"}
    size = 3.0 if len(records.time) < 3000 else 1.0
    for panel, (name, values) in zip(panels, shown.items(), strict=True):
        panel.plot(records.time, values, ".", color=_KEPT, markersize=size, markeredgewidth=0, rasterized=True)
        panel.set_ylabel(labels[name])
        if name == "direction":
            panel.set(ylim=(0, 360), yticks=range(0, 361, 90))

    used = {sensor.name for sensor in campaign.anemometers}
    names = [sensor.name for sensor in sensors]
    marked = set()
    for row, sensor in enumerate(sensors):
        known = ~np.isnan(records.get(sensor))
        rows.broken_barh(_runs(records.time, known, records.step), (row - 0.3, 0.6), color="#d5d5d5", linewidth=0)
    # The filters that take most are drawn first, so that they hide no others.
    for part in sorted(campaign.removed, key=lambda part: -len(part.time)):
        if part.sensor not in names:
            continue
        marked.add(part.filter)
        _mark(rows, part.time, np.full(len(part.time), names.index(part.sensor)), part.filter)
        if part.sensor in used and not part.only_sigma:
            _mark(panels[0], part.time, part.means, part.filter)
    if campaign.filled.any():
        marked.add(_FILLED)
        _mark(panels[0], records.time[campaign.filled], campaign.speed[campaign.filled], _FILLED)

    rows.set_yticks(range(len(names)), [_shortened(name) for name in names], fontsize=7)
    rows.set_ylim(-0.7, len(names) - 0.3)
    rows.grid(axis="y", visible=False)
    rows.xaxis.set_major_formatter(dates.ConciseDateFormatter(rows.xaxis.get_major_locator()))  # type: ignore[no-untyped-call]
    if not records.timed:
        rows.set_xlabel("The file has no times; its rows are drawn ten minutes apart")
    handles = [Line2D([], [], color=_KEPT, marker=".", linestyle="", label="kept")]
    for name, (colour, symbol) in _STYLES.items():
        if name in marked:
            handles.append(Line2D([], [], color=colour, marker=symbol, markersize=5, linestyle="", label=name))
    figure.legend(handles=handles, loc="outside upper center", ncols=len(handles))
    return figure


def _ti(campaign: Campaign) -> Array:
    return campaign.sigma / np.where(campaign.speed >= 3, campaign.speed, np.nan)


def _mark(panel: Axes, time: Times, values: Array, name: str) -> None:
    colour, symbol = _STYLES[name]
    panel.plot(time, values, symbol, color=colour, markersize=2, markeredgewidth=0.5, rasterized=True)


def _runs(time: Times, known: Mask, step: float) -> list[tuple[float, float]]:
    """The start and the length, in days, of each stretch with records. A gap too short to see is bridged."""
    days = dates.date2num(time[known])  # type: ignore[no-untyped-call]
    if not len(days):
        return []
    length = step / 86_400
    breaks = np.flatnonzero(np.diff(days) > max(1.5 * length, (days[-1] - days[0]) / 1500))
    starts = days[np.r_[0, breaks + 1]]
    ends = days[np.r_[breaks, -1]] + length
    return list(zip(starts, ends - starts, strict=True))


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_LABEL else f"{name[:20]}…{name[-13:]}"
