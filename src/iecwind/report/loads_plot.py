"""Plots of loads: series with their spectra, and a channel across a set."""

import textwrap
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from iecwind.core.errors import InputError
from iecwind.core.output import Output
from iecwind.loads.channels import unit_key
from iecwind.loads.set_cases import grouped
from iecwind.loads.set_loads import SetLoads
from iecwind.loads.spectra import spectra
from iecwind.report.figures import COLOURS, new_figure, plain_log_ticks, styled


@styled
def series_figure(outputs: Mapping[str, Output], segment: float | None = None) -> Figure:
    """A row for each channel: its time series and its spectrum. The outputs have the same channels."""
    first = next(iter(outputs.values()))
    figure, panels = new_figure(len(first.names), 2, (11, 0.7 + 1.8 * len(first.names)))
    for label, output in outputs.items():
        if list(map(unit_key, output.units)) != list(map(unit_key, first.units)):
            raise InputError(f"{output.path}: has other units than {first.path}, so they cannot share a plot")
        frequencies, density = spectra(output, segment)
        for row, (name, unit) in enumerate(zip(output.names, output.units, strict=True)):
            series, spectrum = panels[2 * row : 2 * row + 2]
            series.plot(output.time, output.values[row], linewidth=0.6, label=None if row else label)
            series.set_ylabel(f"{_wrapped(name, 22, 4)} ({unit})")
            spectrum.set_ylabel(f"({unit})²/Hz")
            if np.ptp(output.values[row]) > 0:
                spectrum.loglog(frequencies[1:], density[row, 1:], lw=0.8, color=series.lines[-1].get_color())
                plain_log_ticks(spectrum.xaxis, spectrum.yaxis)
    panels[-2].set_xlabel("Time (s)")
    panels[-1].set_xlabel("Frequency (Hz)")
    figure.legend(loc="outside upper center", ncols=min(len(outputs), 3))
    return figure


@styled
def channel_figure(loads: SetLoads, index: int) -> Figure:
    """One channel: the range of each run, short-term DELs, and the design loads of each DLC."""
    first = next(iter(loads.summaries.values()))
    name, unit = first.names[index], first.units[index]
    extremes = [row for row in loads.by_dlc if row["channel"] == name]
    timed = any(case in loads.summaries for case in loads.plan.shares)
    height = max(3.6, 1.6 + 0.1 * len(extremes))
    figure, panels = new_figure(1, 1 + timed + bool(extremes), (12, height), f"{_wrapped(name, 110, 2)} ({unit})")
    cases = [case for case in loads.cases if case.id in loads.summaries]
    for statistic, marker in (("max", "^"), ("mean", "."), ("min", "v")):
        values = [loads.summaries[case.id].column(statistic)[index] for case in cases]
        panels[0].plot([case.wind_speed for case in cases], values, marker, markersize=3, label=statistic)
    flagged = [case for case in cases if loads.summaries[case.id].screening.flags]
    if flagged:
        speeds = [case.wind_speed for case in flagged] * 2
        values = [loads.summaries[case.id].column(extreme)[index] for extreme in ("max", "min") for case in flagged]
        panels[0].plot(speeds, values, "o", color="black", fillstyle="none", label="flagged")
    panels[0].set(title="Each run, unfactored", xlabel="Wind speed (m/s)")
    if timed:
        _short_term(panels[1], loads, index)
    if extremes:
        for extreme, colour in (("max", COLOURS[0]), ("min", COLOURS[2])):
            rows = [row for row in extremes if row["extreme"] == extreme]
            panels[-1].plot([row["design"] for row in rows], range(len(rows)), "o", color=colour, label=extreme)
        panels[-1].set_yticks(range(len(rows)), [row["row"] for row in rows])
        panels[-1].set(title="Design values by DLC", ylim=(len(rows) - 0.5, -0.5))
        panels[-1].locator_params(axis="x", nbins=4)
    for panel in panels:
        # Inside a panel the legend's markers would pass for data.
        panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.25), ncols=2 if len(panel.lines) > 3 else 3)
    return figure


def _wrapped(name: str, width: int, lines: int) -> str:
    """A name of HAWC2's holds a whole description."""
    return textwrap.fill(name, width, max_lines=lines, placeholder=" ...", break_long_words=False)


def _short_term(panel: Axes, loads: SetLoads, index: int) -> None:
    convention = loads.choices.convention
    cases = [case for case in loads.cases if case.id in loads.plan.shares and case.id in loads.summaries]
    for operating, members in grouped(cases, lambda case: case.is_operating).items():
        summaries = [loads.summaries[case.id] for case in members]
        values = np.array([convention.loads(summary.single_cycle[index], summary.duration) for summary in summaries])
        for column, slope in enumerate(convention.slopes):
            colour, label = COLOURS[column % len(COLOURS)], f"m = {slope:g}{'' if operating else ', parked'}"
            speeds = [case.wind_speed for case in members]
            panel.plot(speeds, values[:, column], "." if operating else "x", color=colour, label=label)
    count = f"{convention.cycles:g} cycles" if convention.cycles else f"{convention.frequency:g} Hz"
    panel.set(title=f"DEL of each run (range, {count})", xlabel="Wind speed (m/s)", ylim=(0, None))
