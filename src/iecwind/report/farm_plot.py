"""Plots of a farm study."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import TwoSlopeNorm
from matplotlib.figure import Figure

from iecwind.farm.effective import Turbulence
from iecwind.farm.study import ROSE_SPEED, FarmStudy
from iecwind.farm.suitability import Candidate, judged_speeds
from iecwind.report.figures import COLOURS, compass, new_figure, styled
from iecwind.report.ti_plot import draw_categories

MAX_NAMED = 100


@styled
def layout_figure(study: FarmStudy) -> Figure:
    """The turbines, coloured by the margin of their effective TI."""
    turbines = study.tables["turbines"]
    figure, (panel,) = new_figure(1, 1, (8, 6.2))
    x = turbines["x"].to_numpy() - turbines["x"].min()
    y = turbines["y"].to_numpy() - turbines["y"].min()
    margins = 100 * turbines["ti_margin"].to_numpy(dtype=float)
    size = 90 if len(x) <= MAX_NAMED else 22
    panel.scatter(x, y, size, "#dddddd", edgecolors="#333333", linewidths=0.6)
    if not np.isnan(margins).all():
        reach = max(np.nanmax(np.abs(margins)), 5)
        dots = panel.scatter(
            x, y, size, margins, cmap="RdBu", norm=TwoSlopeNorm(0, -reach, reach), edgecolors="#333333"
        )
        figure.colorbar(dots, label=f"Margin of the effective TI to class {study.summary['class']} (%)", shrink=0.8)
    failing = (turbines["verdict"] == "fail").to_numpy()
    if failing.any():
        panel.scatter(x[failing], y[failing], size / 3, "black", marker="x", linewidths=0.8, label="fails a check")
        figure.legend(loc="outside upper left")
    for name, east, north in zip(turbines["name"], x, y, strict=True):
        if len(x) <= MAX_NAMED or name == study.summary["worst"]:
            panel.annotate(name[:16], (east, north), (0, 7), textcoords="offset points", ha="center", fontsize=7)
    panel.set(xlabel="East (m)", ylabel="North (m)")
    panel.margins(0.08)
    panel.set_aspect("equal", adjustable="datalim")
    return figure


@styled
def turbulence_figure(study: FarmStudy) -> Figure:
    """Every turbine's effective TI over the class lines, and the worst turbine's TI by direction."""
    worst = study.summary["worst"]
    candidate = study._candidates[study._farm.layout.index(worst)]
    turbulence = candidate.turbulence
    assert turbulence is not None
    figure = Figure(figsize=(11, 4.8), layout="constrained")
    _draw_ti_curves(figure.add_subplot(1, 2, 1), study, candidate, turbulence)
    _draw_ti_rose(compass(figure, 1, 2, 2), worst, turbulence)
    return figure


def _draw_ti_curves(panel: Axes, study: FarmStudy, candidate: Candidate, turbulence: Turbulence) -> None:
    """``candidate`` and ``turbulence`` are those of the worst turbine."""
    worst = study.summary["worst"]
    table = study.tables["ti"]
    speeds = turbulence.speeds
    draw_categories(panel, study.summary["edition"], np.linspace(speeds[0], speeds[-1], 100))
    curves = table.pivot(index="wind_speed", columns="name", values="ti_eff")
    lines = panel.plot(curves.index, 100 * curves.to_numpy(), color=COLOURS[5], linewidth=0.5)
    lines[0].set_label("each turbine")
    own = table[table["name"] == worst]
    panel.plot(speeds, 100 * own["ti_class"], "k--", label=f"class {study.summary['class']}")
    panel.plot(speeds, 100 * own["ti_eff"], color=COLOURS[1], linewidth=2, label=f"worst: {worst[:24]}")
    panel.plot(speeds, 100 * own["ti_ambient"], color=COLOURS[2], label="its ambient TI")
    low, high = judged_speeds(study._design, candidate.rated, candidate.cut_out)
    panel.axvspan(low, high, color="#f3f0e4", zorder=0, label="range judged")
    panel.set(title=f"Effective TI, m = {max(study.summary['inputs']['wohler']):g}", xlim=(0, None), ylim=(0, None))
    panel.legend()


def _draw_ti_rose(panel: Axes, name: str, turbulence: Turbulence) -> None:
    speed = turbulence.speeds[np.abs(turbulence.speeds - ROSE_SPEED).argmin()]
    angles = np.radians(np.arange(361))
    closed_rose = np.vstack([turbulence.rose, turbulence.rose[:1]])
    ambient, total = 100 * closed_rose.T / speed
    panel.fill(angles, total, color=COLOURS[1], alpha=0.7, label="with wakes")
    panel.fill(angles, np.minimum(ambient, total), color="#b9d9cc", label="ambient")
    panel.set_title(f"TI (%) of {name[:24]} by direction, at {speed:g} m/s")
    panel.legend(loc="lower left", bbox_to_anchor=(-0.2, -0.05))


@styled
def loss_figure(study: FarmStudy) -> Figure:
    """The farm's energy and its loss by direction."""
    table = study.tables["directions"]
    figure, (energy, loss) = new_figure(1, 2, (11, 3.4))
    kinds = ("gross", "net", "regulated") if study._farm.rules else ("gross", "net")
    for kind, colour in zip(kinds, COLOURS, strict=False):
        energy.plot(table["direction"], 1000 * table[f"{kind}_gwh"], color=colour, linewidth=1, label=kind)
        if kind != "gross":
            share = 1 - table[f"{kind}_gwh"] / table["gross_gwh"].where(table["gross_gwh"] > 0)
            loss.plot(table["direction"], 100 * share, color=colour, linewidth=1)
    for panel, label in ((energy, "Energy (MWh a year per degree)"), (loss, "Loss (%)")):
        panel.set(xlabel="Wind from (degrees)", ylabel=label, xticks=range(0, 361, 45), xlim=(0, 360), ylim=(0, None))
    energy.legend()
    return figure
