"""Plots of turbulence by wind speed."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from iecwind.core.types import Array
from iecwind.report.figures import COLOURS, new_figure, plain_log_ticks, styled
from iecwind.standard.classes import WindClass, category_classes
from iecwind.standard.editions import EDITIONS
from iecwind.standard.ti_curves import class_curves
from iecwind.standard.turbulence import ntm_sigma

if TYPE_CHECKING:
    import pandas as pd

    from iecwind.measurements.study import TurbulenceStudy

MAX_DOTS = 30_000
_TI_CURVES = {"ti_mean": "mean", "ti_rep": "mean + 1.28 sd", "ti_p90": "90th percentile"}
_SIGMA_CURVES = {"sigma_mean": "mean", "sigma_rep": "Cct (mean + 1.28 sd), as judged"}


def draw_categories(panel: Axes, edition: str, speeds: Array, *, as_ti: bool = True) -> None:
    """The NTM line of each category, in grey, named at the end where the lines are furthest apart."""
    for letter, design in category_classes(edition).items():
        values = ntm_sigma(design, speeds) * (100 / speeds if as_ti else 1)
        panel.plot(speeds, values, color="#777777", linewidth=0.8)
        end, shift, side = (0, -2, "right") if as_ti else (-1, 3, "left")
        place = (speeds[end], values[end])
        panel.annotate(letter, place, (shift, 0), textcoords="offset points", ha=side, va="center", fontsize=8)
    panel.set(xlabel="Wind speed (m/s)", ylabel="TI (%)" if as_ti else "σ (m/s)")


@styled
def class_figure(design: WindClass, speeds: Array, used: Sequence[tuple[float, float]] = ()) -> Figure:
    """A class's NTM and ETM over the other categories. ``used`` marks speeds and σ of a set's cases."""
    figure, panels = new_figure(1, 2, (9, 3.8), f"Class {design.name}, {design.rules.title}. NTM is the 90 % quantile")
    speeds = np.linspace(speeds.min(), max(speeds.max(), speeds.min() + 1), 100)
    curves = class_curves(design, speeds)
    for panel, as_ti in zip(panels, (True, False), strict=True):
        draw_categories(panel, design.edition, speeds, as_ti=as_ti)
        for model, colour in zip(("ntm", "etm"), COLOURS, strict=False):
            sigma = curves.get(f"sigma_{model}")
            if sigma is not None:
                panel.plot(
                    speeds,
                    sigma * (100 / speeds if as_ti else 1),
                    color=colour,
                    linewidth=2,
                    label=model.upper(),
                )
        if used:
            v, sigma = np.array(used).T
            panel.plot(v, sigma * (100 / v if as_ti else 1), "ko", markersize=3.5, label="cases of this set")
        panel.set_ylim(bottom=0)
    panels[0].legend()
    return figure


@styled
def site_figure(study: "TurbulenceStudy") -> Figure:
    """A site's records and curves over the class lines, and its spectra if it has any."""
    spectra = study.tables.get("spectra")
    components = [] if spectra is None or spectra.empty else list(spectra.groupby("component"))
    height = f" at {study.summary['height']:g} m" if study.summary["height"] else ""
    title = f"Site turbulence{height}, over the NTM (90 % quantile) of {EDITIONS[study.verdict.edition].title}"
    figure, panels = new_figure(1, 2, (10, 7.5 if components else 4.4), title)
    if components:
        grid = figure.add_gridspec(2, 6)
        for panel, place in zip(panels, (grid[0, :3], grid[0, 3:]), strict=True):
            panel.set_subplotspec(place)
        for index, (name, bands) in enumerate(components):
            _draw_spectrum(figure.add_subplot(grid[1, 2 * index : 2 * index + 2]), str(name), bands)
    bins = study.tables["ti"]
    v, thin = bins["wind_speed"].to_numpy(dtype=float), bins["thin"].to_numpy(dtype=bool)
    speeds = np.linspace(3.0, max(v.max(initial=0.0), study.verdict.speed_range[1], 15.0) + 0.5, 100)
    some = slice(None, None, max(1, len(study.speed) // MAX_DOTS))
    for panel, as_ti in zip(panels, (True, False), strict=True):
        dots = study.sigma[some] * (100 / study.speed[some] if as_ti else 1)
        size = 1.5 if len(dots) > 500 else 5
        panel.plot(study.speed[some], dots, ".", color="#b9c4cc", markersize=size, rasterized=True, label="records")
        draw_categories(panel, study.verdict.edition, speeds, as_ti=as_ti)
        curves = _TI_CURVES if as_ti else _SIGMA_CURVES
        for (column, label), colour in zip(curves.items(), COLOURS, strict=False):
            values = bins[column].to_numpy(dtype=float) * (100 if as_ti else 1)
            panel.plot(v, np.where(thin, np.nan, values), "o-", color=colour, markersize=3, label=label)
            panel.plot(v[thin], values[thin], "o", color=colour, markersize=4, markerfacecolor="white")
        if not as_ti:
            low, high = (np.where(thin, np.nan, v * bins[end]) for end in ("ti_iec_low", "ti_iec_high"))
            panel.fill_between(v, low, high, color=COLOURS[1], alpha=0.3, lw=0, zorder=2, label="its 90 % interval")
        panel.axvspan(*study.verdict.speed_range, color="#f3f0e4", zorder=0, label="range judged")
        panel.plot([], [], "o", color="#555555", markersize=4, markerfacecolor="white", label="thin bin")
        panel.set_ylim(0, min(panel.get_ylim()[1], 100) if as_ti else None)
        panel.set_xlim(left=0)
        panel.legend(loc="upper right" if as_ti else "upper left", fontsize=8)
    return figure


def _draw_spectrum(panel: Axes, component: str, bands: "pd.DataFrame") -> None:
    panel.loglog(bands["wavenumber"], bands["measured"], "ko", markersize=3, label="measured")
    panel.loglog(bands["wavenumber"], bands["kaimal"], label="Kaimal")
    panel.loglog(bands["wavenumber"], bands["von_karman"], "--", label="von Karman")
    plain_log_ticks(panel.xaxis, panel.yaxis)
    panel.set(xlabel="f / V (1/m)", ylabel=f"f S / σ² of {component}")
    panel.legend(fontsize=8)
