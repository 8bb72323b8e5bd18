"""Plots of a site's long-term climate."""

import calendar

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from iecwind.report.figures import COLOURS, compass, new_figure, styled
from iecwind.site.study import SiteStudy
from iecwind.standard.classes import wind_class
from iecwind.standard.distribution import Weibull


@styled
def speed_figure(study: SiteStudy) -> Figure:
    """The distribution beside its fit and the class's, and the means by month and by year."""
    summary, months, years = study.summary, study.tables["months"], study.tables.get("years")
    figure, panels = new_figure(1, 2 if years is None else 3, (12, 3.5))
    edges = np.arange(0, np.ceil(study.wind["speed"].max()) + 1.5)
    counts, _ = np.histogram(study.wind["speed"], edges)
    panels[0].stairs(100 * counts / counts.sum(), edges, fill=True, color="#b9c4cc", label="hourly speeds")
    design, speeds = wind_class(summary["checked_class"], edition=summary["edition"]), np.linspace(0.5, edges[-1], 200)
    for wind, label in (
        (Weibull(**summary["weibull"]), "Weibull"),
        (Weibull.rayleigh(design.v_ave), f"class {design.name}"),
    ):
        panels[0].plot(speeds, 100 * wind.probability(speeds - 0.5, speeds + 0.5), label=label)
    panels[0].set(xlabel="Wind speed (m/s)", ylabel="Time (% per m/s)")
    panels[0].legend()
    panels[1].bar(months["month"], months["speed_mean"])
    panels[1].set_xticks(range(1, 13), list("JFMAMJJASOND"))
    panels[1].set(xlabel="Month", ylabel="Mean speed (m/s)")
    if years is not None:
        panels[2].bar(years["year"], years["variation_percent"])
        panels[2].set(xlabel="Year", ylabel="From the long-term mean (%)")
        panels[2].xaxis.set_major_locator(MaxNLocator(6, integer=True))
    return figure


@styled
def rose_figure(roses: pd.DataFrame) -> Figure:
    """Time and energy by direction: the year, and each month on one scale."""
    figure = Figure(figsize=(12, 5.6))
    figure.subplots_adjust(0.04, 0.06, 0.98, 0.92, 0.25, 0.4)
    grid, highest = figure.add_gridspec(3, 7), 100 * roses[["frequency", "energy"]].to_numpy().max()
    for month in roses["month"].unique().tolist():
        panel, rose = compass(figure, 1, 1, 1), roses[roses["month"] == month]
        panel.set_subplotspec(grid[(month - 1) // 4, 3 + (month - 1) % 4] if month else grid[:, :3])
        _draw_rose(panel, rose)
        if month:
            panel.set(ylim=(0, highest), xticks=[], yticks=[], title=calendar.month_abbr[month])
        else:
            panel.yaxis.set_major_formatter("{x:g} %")
            figure.legend(loc="lower left")
    return figure


def _draw_rose(panel: Axes, rose: pd.DataFrame) -> None:
    half = 180 / len(rose)
    angles = np.radians(np.add.outer(rose["direction"].to_numpy(), [-half, half]).ravel())
    panel.fill(angles, 100 * rose["frequency"].to_numpy().repeat(2), color=COLOURS[5], label="time")
    panel.fill(angles, 100 * rose["energy"].to_numpy().repeat(2), fill=False, edgecolor=COLOURS[1], label="energy")


@styled
def correlation_figure(pairs: pd.DataFrame, mcp: dict[str, float]) -> Figure:
    """The periods that mast and reference share, with the line of all directions."""
    figure, (panel,) = new_figure(1, 1, (5.5, 4.2))
    panel.plot(pairs["speed_reference"], pairs["speed"], ".", markersize=2 if len(pairs) > 999 else 5, alpha=0.35)
    ends = np.array([0, pairs["speed_reference"].max()])
    panel.plot(
        ends, mcp["slope"] * ends + mcp["offset"], label="{slope:.3f} x {offset:+.3f}, R² {r2:.3f}".format(**mcp)
    )
    panel.set(xlabel="Reference (m/s)", ylabel="Site (m/s)", xlim=(0, None), ylim=(0, None))
    panel.legend()
    return figure


@styled
def gumbel_figure(maxima: pd.DataFrame, extremes: dict[str, float]) -> Figure:
    """The annual maxima at Gringorten's plotting positions, with the fit out to 50 years."""
    figure, (panel,) = new_figure(1, 1, (5.5, 4.0))
    speeds, periods = np.sort(maxima["ten_minutes"]), np.array([1.05, 2, 5, 10, 20, 50])
    ranks, ticks = (np.arange(len(speeds)) + 0.56) / (len(speeds) + 0.12), -np.log(-np.log(1 - 1 / periods))
    panel.plot(-np.log(-np.log(ranks)), speeds, "o", label="annual maxima")
    panel.plot(ticks, extremes["gumbel_mode"] + extremes["gumbel_scale"] * ticks, label="Gumbel")
    panel.set_xticks(ticks, [f"{period:g}" for period in periods])
    panel.set(xlabel="Return period (years)", ylabel="10-minute speed (m/s)")
    panel.legend()
    return figure
