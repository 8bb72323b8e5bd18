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
    """The distribution of speeds with its Weibull fit and that of the class, and the means by month and by year."""
    years = study.tables.get("years")
    figure, panels = new_figure(1, 2 if years is None else 3, (12, 3.5))
    _draw_distribution(panels[0], study)
    _draw_months(panels[1], study.tables["months"])
    if years is not None:
        _draw_years(panels[2], years)
    return figure


def _draw_distribution(panel: Axes, study: SiteStudy) -> None:
    summary = study.summary
    edges = np.arange(0, np.ceil(study.wind["speed"].max()) + 1.5)
    counts, _ = np.histogram(study.wind["speed"], edges)
    panel.stairs(100 * counts / counts.sum(), edges, fill=True, color="#b9c4cc", label="hourly speeds")
    design = wind_class(summary["checked_class"], edition=summary["edition"])
    distributions = {"Weibull": Weibull(**summary["weibull"]), f"class {design.name}": Weibull.rayleigh(design.v_ave)}
    speeds = np.linspace(0.5, edges[-1], 200)
    for label, wind in distributions.items():
        panel.plot(speeds, 100 * wind.probability(speeds - 0.5, speeds + 0.5), label=label)
    panel.set(xlabel="Wind speed (m/s)", ylabel="Time (% per m/s)")
    panel.legend()


def _draw_months(panel: Axes, months: pd.DataFrame) -> None:
    panel.bar(months["month"], months["speed_mean"])
    panel.set_xticks(range(1, 13), list("JFMAMJJASOND"))
    panel.set(xlabel="Month", ylabel="Mean speed (m/s)")


def _draw_years(panel: Axes, years: pd.DataFrame) -> None:
    panel.bar(years["year"], years["variation_percent"])
    panel.set(xlabel="Year", ylabel="From the long-term mean (%)")
    panel.xaxis.set_major_locator(MaxNLocator(6, integer=True))


@styled
def rose_figure(roses: pd.DataFrame) -> Figure:
    """Time and energy by direction: a large rose of the year, and small ones of the months on a common scale."""
    figure = Figure(figsize=(12, 5.6))
    figure.subplots_adjust(left=0.04, bottom=0.06, right=0.98, top=0.92, wspace=0.25, hspace=0.4)
    grid = figure.add_gridspec(3, 7)
    highest = 100 * roses[["frequency", "energy"]].to_numpy().max()
    for month in roses["month"].unique().tolist():
        panel = compass(figure, 1, 1, 1)
        _draw_rose(panel, roses[roses["month"] == month])
        if month == 0:
            panel.set_subplotspec(grid[:, :3])
            panel.yaxis.set_major_formatter("{x:g} %")
            figure.legend(loc="lower left")
        else:
            row, column = divmod(month - 1, 4)
            panel.set_subplotspec(grid[row, 3 + column])
            panel.set(ylim=(0, highest), xticks=[], yticks=[], title=calendar.month_abbr[month])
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
    label = "{slope:.3f} x {offset:+.3f}, R² {r2:.3f}".format(**mcp)
    panel.plot(ends, mcp["slope"] * ends + mcp["offset"], label=label)
    panel.set(xlabel="Reference (m/s)", ylabel="Site (m/s)", xlim=(0, None), ylim=(0, None))
    panel.legend()
    return figure


@styled
def gumbel_figure(maxima: pd.DataFrame, extremes: dict[str, float]) -> Figure:
    """The annual maxima at Gringorten's plotting positions, with the fit out to 50 years."""
    figure, (panel,) = new_figure(1, 1, (5.5, 4.0))
    speeds = np.sort(maxima["ten_minutes"])
    probabilities = (np.arange(len(speeds)) + 0.56) / (len(speeds) + 0.12)
    panel.plot(-np.log(-np.log(probabilities)), speeds, "o", label="annual maxima")
    periods = np.array([1.05, 2, 5, 10, 20, 50])
    ticks = -np.log(-np.log(1 - 1 / periods))
    panel.plot(ticks, extremes["gumbel_mode"] + extremes["gumbel_scale"] * ticks, label="Gumbel")
    interval = [extremes["v50_low"], extremes["v50_high"]]
    panel.plot(ticks[[-1, -1]], interval, "_-", color=COLOURS[1], markersize=9, lw=1, label="90 % interval of V50")
    panel.set_xticks(ticks, [f"{period:g}" for period in periods])
    panel.set(xlabel="Return period (years)", ylabel="10-minute speed (m/s)")
    panel.legend()
    return figure
