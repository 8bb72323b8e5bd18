"""The plot of a turbulence box."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from iecwind.report.figures import COLOURS, new_figure, plain_log_ticks, styled
from iecwind.turbulence.audit_spectra import Curve
from iecwind.turbulence.box_audit import BoxReport

_MOST_FAILURES = 6


@styled
def box_figure(report: BoxReport, diameter: float | None, title: str) -> Figure:
    """The hub's series, the mean profile, the grid with the rotor, spectra and coherence. Lines are the model."""
    if report.phase is None:
        figure, (series, profile, layout, spectra, coherence, text) = new_figure(2, 3, (12, 7), title)
        _curves(coherence, _named(report, "coherence ", ""), "Coherence of u, one spacing apart")
    else:
        figure, (series, profile, layout, spectra, stress, phase, *coherences, text) = new_figure(3, 3, (12, 10), title)
        _curves(stress, {"": report.curves["u-w co-spectrum"]}, "u-w co-spectrum over √(Su Sw)")
        _curves(phase, {"": report.phase}, "Lead of v over the node below (degrees)")
        for panel in (stress, phase):
            panel.axhline(0, color="k", linewidth=0.6)
        for panel, direction in zip(coherences, ("sideways", "upwards"), strict=True):
            curves = _named(report, "co-coherence of ", f" {direction}")
            _curves(panel, curves, f"Co-coherence, one spacing {direction}")
    _curves(spectra, _named(report, "spectrum of ", ""), "Spectrum (m²/s)")
    spectra.set_yscale("log")
    plain_log_ticks(spectra.yaxis)

    grid = report.grid
    series.plot(np.arange(grid.steps) * grid.dt, report.hub, linewidth=0.5, label=list("uvw"))
    for time in report.gust_times:
        series.axvline(time, color="k", linewidth=0.8, linestyle=":")
    series.set(xlabel="Time (s)", ylabel="At the hub, along the flow (m/s)")
    series.legend(ncols=3)
    curve = report.curves["profile"]
    profile.plot(curve.expected, curve.x, label="model")
    profile.plot(curve.found, curve.x, "k.", label="box")
    profile.set(xlabel="Mean speed (m/s)", ylabel="Height (m)", ylim=(0, None))
    profile.legend()
    _layout(layout, report, diameter)
    text.text(0, 0.95, "\n".join(_words(report)), va="top", fontsize=8.5, linespacing=1.6, in_layout=False)
    text.set_axis_off()
    return figure


def _named(report: BoxReport, start: str, end: str) -> dict[str, Curve]:
    """The curves whose names start and end so, by the rest of their names."""
    names = [name for name in report.curves if name.startswith(start) and name.endswith(end)]
    return {name.removeprefix(start).removesuffix(end): report.curves[name] for name in names}


def _curves(panel: Axes, curves: dict[str, Curve], label: str) -> None:
    for (name, curve), colour in zip(curves.items(), COLOURS, strict=False):
        panel.plot(curve.x, curve.expected, color=colour, linewidth=1, label=name)
        panel.plot(curve.x, curve.found, "o", color=colour, markersize=3.5)
    panel.set(xlabel="Frequency (Hz)", ylabel=label, xscale="log")
    plain_log_ticks(panel.xaxis)
    if len(curves) > 1:
        panel.legend()


def _layout(panel: Axes, report: BoxReport, diameter: float | None) -> None:
    grid = report.grid
    panel.plot(*(axis.ravel() for axis in np.meshgrid(grid.y, grid.z)), "k.", markersize=1.5)
    panel.plot(0 * grid.tower_z, grid.tower_z, ".", color=COLOURS[1], markersize=4)
    for y, z in report.constrained:
        panel.plot(y, z, "x", color=COLOURS[2], markersize=7, markeredgewidth=2)
    if diameter:
        panel.add_patch(Circle((0, grid.hub_height), diameter / 2, fill=False, color=COLOURS[0], linewidth=1.5))
    panel.set(xlabel="y (m)", ylabel="Height (m)", aspect="equal", ylim=(0, None))
    panel.grid(False)


def _words(report: BoxReport) -> list[str]:
    grid = report.grid
    words = [
        f"{line.check}: {line.found}" + (f", target {line.expected}" if line.expected else "")
        for line in report.lines
        if line.check.startswith("TI")
    ]
    words += [f"{line.check}: {line.found}" for line in report.lines if line.check.startswith(("u-w corr", "which"))]
    words += ["", f"{grid.ny} x {grid.nz} points, {grid.steps:,} steps of {grid.dt:g} s"]
    words.append("Dots are the box, lines the model.")
    if report.constrained:
        words.append("A cross marks a gust or a measured wind.")
    if report.gust_times:
        words.append("A dotted line marks the time of a gust.")
    failures = [f"Fails: {line.check}" for line in report.lines if line.ok is False]
    if len(failures) > _MOST_FAILURES:
        failures[_MOST_FAILURES - 1 :] = [f"... and {len(failures) - _MOST_FAILURES + 1} more"]
    return [*words, "", *failures]
