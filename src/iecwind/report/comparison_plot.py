"""The winds of a folder against those that would be written there."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from iecwind.core.types import Array
from iecwind.loadset.compare.result import CHANGED_WINDS, Comparison, Curves, Gap, Kind, gap_size
from iecwind.report.comparison_words import inputs_text, verdict
from iecwind.report.figures import COLOURS, new_figure, styled

MOST_WINDS = 6

_MOST_MARKERS = 60


@styled
def comparison_figure(comparison: Comparison) -> Figure:
    """For the winds that differ most, the column that does: old and new on the left, their difference on the right."""
    winds = [entry for entry in comparison.of_kind(*CHANGED_WINDS) if entry.curves]
    what = "changed winds"
    if not winds:
        winds = [entry for entry in comparison.entries if entry.curves and gap_size(entry)]
        what = "winds that differ within the tolerance"
    shown = sorted(winds, key=gap_size, reverse=True)[:MOST_WINDS]
    title = [verdict(comparison), textwrap.fill(inputs_text(comparison), 110)]
    if len(winds) > len(shown):
        title.append(f"The {len(shown)} largest differences among {len(winds)} {what}")
    heading = "\n".join(filter(None, title))
    if not shown:
        figure, (panel,) = new_figure(1, 1, (10, 1.8), heading)
        panel.set_axis_off()
        panel.text(0.5, 0.5, "Nothing to draw: no wind file that could be read has other values.", ha="center")
        return figure

    figure, panels = new_figure(len(shown), 2, (10, 0.9 + 2 * len(shown)), heading)
    for entry, left, right in zip(shown, panels[::2], panels[1::2], strict=True):
        if entry.gap and entry.curves:
            span = _span(entry.curves, entry.gap)
            _draw_both(left, entry.name, entry.gap, entry.curves, span)
            _draw_difference(
                right, entry.gap, entry.curves, span, at_rows=entry.kind not in (Kind.COARSE, Kind.CUT_OFF)
            )
    for panel in panels[-2:]:
        panel.set_xlabel("Time (s)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def _span(curves: Curves, gap: Gap) -> tuple[float, float]:
    """The times in which either curve changes, with the largest difference and a margin."""
    times = [gap.time]
    for time, values in (curves.old, curves.new):
        changes = np.flatnonzero(np.diff(values))
        if len(changes):
            times += [time[changes[0]], time[changes[-1] + 1]]
    margin = 0.1 * (max(times) - min(times)) or 10.0
    first_row = min(curves.old[0, 0], curves.new[0, 0])
    return max(min(times) - margin, first_row - 0.2 * margin), max(times) + margin


def _held(curve: Array, span: tuple[float, float]) -> Array:
    """A curve with its first and last values held over the whole span, as InflowWind holds them."""
    before = [min(span[0], curve[0, 0]), curve[1, 0]]
    after = [max(span[1], curve[0, -1]), curve[1, -1]]
    return np.column_stack([before, curve, after])


def _draw_both(panel: Axes, name: str, gap: Gap, curves: Curves, span: tuple[float, float]) -> None:
    panel.plot(*_held(curves.old, span), color=COLOURS[0], linewidth=2.2, label="old: the file in the folder")
    if curves.old.shape[1] <= _MOST_MARKERS:
        panel.plot(*curves.old, "o", color=COLOURS[0], markersize=4)
    panel.plot(*_held(curves.new, span), "--", color=COLOURS[4], label="new: what gen would write")
    panel.set_title(name, loc="left", fontsize=9)
    panel.set_ylabel(f"{gap.column.capitalize()} ({gap.unit or '-'})")
    panel.set_xlim(span)


def _draw_difference(panel: Axes, gap: Gap, curves: Curves, span: tuple[float, float], at_rows: bool) -> None:
    panel.axhspan(-gap.limit, gap.limit, color=COLOURS[2], alpha=0.18, linewidth=0)
    panel.plot(*curves.difference, ".-" if at_rows else "-", color=COLOURS[1], linewidth=0.8, markersize=3)
    panel.plot(gap.time, gap.found - gap.expected, "o", color="black", markerfacecolor="none", markersize=8)
    size = f"{gap.found - gap.expected:+.4g} {gap.unit}".rstrip()
    panel.set_title(f"Old − new: {size} at {gap.time:g} s (accepted: ±{gap.limit:.3g})", loc="left", fontsize=9)
    panel.margins(y=0.12)
    panel.set_xlim(span)
