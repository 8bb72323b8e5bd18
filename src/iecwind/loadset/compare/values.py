"""The numbers of one wind file beside the set's.

InflowWind draws a line between two rows, and holds the first and the last. So a file is right if its rows are right,
if what it holds before and after them is right, and if its lines stay near the exact wind.
"""

from dataclasses import dataclass, replace

import numpy as np

from iecwind.core.types import Array
from iecwind.formats import wnd
from iecwind.loadset.compare.digits import column_decimals
from iecwind.loadset.compare.result import Coarseness, Curves, Entry, Gap, Kind
from iecwind.loadset.compare.wanted import WantedWind

# The share of a column's range that interpolation may lose. An EOG loses it at a step of a third of a second.
COARSENESS_LIMIT = 0.01

_DIRECTION = wnd.COLUMNS.index("direction")
_EXPONENT = wnd.COLUMNS.index("exponent")
# Exponents are chosen in hundredths, so 0.10 is no rounding of 0.11, nor 0.15 of 0.14.
_EXPONENT_LIMIT = 0.005
_PROBES = 2000


@dataclass(frozen=True, eq=False)
class _Samples:
    """Two tables with the same times, and the difference that is accepted in each column."""

    expected: Array
    found: Array
    limits: Array

    @property
    def sizes(self) -> Array:
        return np.abs(self.found - self.expected).round(10)

    @property
    def is_beyond(self) -> Array:
        return np.asarray(self.sizes > np.round(self.limits, 10))

    def worst(self) -> tuple[int, int]:
        """The row and column of the largest difference; of one beyond its limit, if there is any."""
        sizes = self.sizes * self.is_beyond if self.is_beyond.any() else self.sizes
        row, column = np.unravel_index(np.argmax(sizes[:, 1:]), sizes[:, 1:].shape)
        return int(row), int(column) + 1


def compare_values(wanted: WantedWind, file: wnd.WndRows, tolerance: float | None) -> Entry:
    """Whether the file gives the wanted wind, and its largest difference."""
    time_decimals, *decimals = column_decimals(file.lines)
    digits = np.minimum([time_decimals, *decimals[:7]], wanted.decimals)
    limits = 10.0**-digits
    limits[_EXPONENT] = min(limits[_EXPONENT], _EXPONENT_LIMIT)
    if tolerance is not None:
        limits = np.full(8, tolerance)
    has_upflow = bool(file.table[:, 8:].any())
    found = _comparable(file, wanted, max(decimals))

    is_same_grid = _has_the_sets_times(found[:, 0], wanted.event_times)
    exact = wanted.rows if is_same_grid else wanted.exact()
    expected = np.round(_expected_rows(exact, found, 0.0 if is_same_grid else 10.0**-time_decimals), wanted.decimals)
    expected[:, 0] = found[:, 0]
    rows = _Samples(expected, found, limits)
    shown_decimals = max(wanted.decimals, min(max(decimals), 8))
    gap = _worst_gap(rows, wanted, shown_decimals)
    agreement = f"the values agree to {gap.size:.6g}: {gap.place}" if gap.size else "the values are equal"
    entry = Entry(wanted.name, Kind.AGREES, agreement, gap, curves=_curves(rows, found, wanted), has_upflow=has_upflow)

    count = int(rows.is_beyond.sum())
    if count:
        how_many = "1 value differs" if count == 1 else f"{count:,} values differ"
        return replace(entry, kind=Kind.VALUES, text=f"{how_many}, by up to {gap.size:.6g}: {gap.place}")
    if is_same_grid:
        return entry
    times = _probe_times(wanted)
    probes = _Samples(_at(exact, times), _at(found, times), limits)
    return _cut_off(wanted, found, probes, shown_decimals) or _with_coarseness(
        entry, wanted, found, probes, shown_decimals
    )


def _cut_off(wanted: WantedWind, found: Array, probes: _Samples, decimals: int) -> Entry | None:
    """The finding, if the first or the last row is held while the wind is another."""
    times = probes.found[:, 0]
    first, last = found[[0, -1], 0]
    is_held = (times <= first) | (times >= last)
    held = _Samples(np.round(probes.expected[is_held], wanted.decimals), probes.found[is_held], probes.limits)
    if not held.is_beyond[:, 1:].any():
        return None
    gap = _worst_gap(held, wanted, decimals)
    text = (
        f"is cut off: it has rows from {first:g} to {last:g} s, but the wind changes from {times[0]:g} to "
        f"{times[-1]:g} s. The held row is off by up to {gap.size:.6g}: {gap.place}"
    )
    return Entry(wanted.name, Kind.CUT_OFF, text, gap, curves=_curves(held, found, wanted))


def _with_coarseness(entry: Entry, wanted: WantedWind, found: Array, probes: _Samples, decimals: int) -> Entry:
    """The entry of a file whose rows are right, with what the lines between them cost."""
    ranges = np.ptp(probes.expected, axis=0)
    own = np.abs(_at(wanted.rows, probes.found[:, 0]) - probes.expected).max(axis=0)
    # The set's own rows are never too coarse, and both files are rounded.
    limits = np.maximum(COARSENESS_LIMIT * ranges, own) + probes.limits + 10.0**-wanted.decimals
    between = replace(probes, limits=limits)
    gap = _worst_gap(between, wanted, decimals)
    column = between.worst()[1]
    share = gap.size / ranges[column] if ranges[column] else 0.0
    cost = Coarseness(gap, float(share), float(own[column]))
    if not between.is_beyond.any():
        return replace(entry, coarseness=cost)
    return Entry(wanted.name, Kind.COARSE, f"is too coarse: {cost.text}", gap, cost, _curves(between, found, wanted))


def _comparable(file: wnd.WndRows, wanted: WantedWind, decimals: int) -> Array:
    """The file's rows in eight columns, with a direction that starts in the same turn as the set's."""
    found = np.round(wnd.eight_columns(file.table), decimals)
    found[:, 0] = file.table[:, 0]
    first = _at(wanted.rows, found[:1, 0])[0]
    turns = round((found[0, _DIRECTION] - first[_DIRECTION]) / 360)
    found[:, _DIRECTION] -= 360 * turns
    return found


def _has_the_sets_times(times: Array, event_times: Array) -> bool:
    """Whether the event has the same rows. Before and after it, a file may hold the wind with any rows."""
    if not len(event_times):
        return True
    within = times[(times >= event_times[0]) & (times <= event_times[-1])]
    return np.array_equal(within, event_times)


def _at(table: Array, times: Array) -> Array:
    """The rows that InflowWind would make of a table at other times."""
    return np.column_stack([times, *(np.interp(times, table[:, 0], column) for column in table.T[1:])])


def _expected_rows(exact: Array, found: Array, time_digit: float) -> Array:
    """The exact wind at the file's times. Where those were rounded, the nearest value that a row can stand for."""
    times = found[:, 0]
    steps = np.diff(times[(times > exact[min(1, len(exact) - 1), 0]) & (times < exact[-1, 0])])
    # A step of 0.0125 s in three decimals shows as 0.012 and 0.013 in turn.
    is_rounded = len(steps) > 1 and 0 < 4 * time_digit < steps.min() and round(np.ptp(steps) / time_digit, 3) == 1
    if not is_rounded:
        return _at(exact, times)
    around = np.array([_at(exact, times + shift * time_digit) for shift in (-0.5, 0, 0.5)])
    return np.asarray(np.clip(found, around.min(axis=0), around.max(axis=0)))


def _probe_times(wanted: WantedWind) -> Array:
    """Where a file is sampled between its rows. A series has its corners at its own rows."""
    times = wanted.event_times
    if not wanted.condition:
        return times
    return np.linspace(float(times[0]), float(times[-1]), _PROBES + 1).round(9)


def _worst_gap(samples: _Samples, wanted: WantedWind, decimals: int) -> Gap:
    row, column = samples.worst()
    return Gap(
        column=wnd.COLUMNS[column],
        unit=wanted.units[column],
        time=float(samples.found[row, 0]),
        expected=round(float(samples.expected[row, column]), 10) + 0.0,
        found=round(float(samples.found[row, column]), 10) + 0.0,
        limit=round(float(samples.limits[column]), 10),
        decimals=decimals,
    )


def _curves(samples: _Samples, found: Array, wanted: WantedWind) -> Curves:
    column = samples.worst()[1]
    difference = samples.found[:, column] - samples.expected[:, column]
    return Curves(found.T[[0, column]], wanted.rows.T[[0, column]], np.array([samples.found[:, 0], difference]))
