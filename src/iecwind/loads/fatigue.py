"""Rainflow counting and damage-equivalent loads."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import rainflow  # type: ignore[import-untyped, unused-ignore]
from numpy.typing import ArrayLike

from iecwind.core.errors import InputError, require_positive, require_range
from iecwind.core.types import Array

YEAR = 365.25 * 86400.0
COUNTING = "ASTM E1049 rainflow, ranges (not amplitudes), unbinned, half cycles 0.5, no mean-stress correction"
# Below this the counter is quicker than another pass over the array.
_FEW_POINTS = 30


@dataclass(frozen=True)
class Convention:
    """The Wöhler slopes, and the equivalent count: ``cycles``, or else ``frequency`` in Hz times the duration."""

    slopes: tuple[float, ...] = (4.0, 10.0)
    frequency: float = 1.0
    cycles: float | None = None

    def __post_init__(self) -> None:
        for slope in self.slopes:
            require_range("a Wöhler slope", slope, 1, 50)
        require_range("the equivalent frequency", self.frequency, 1e-9, 1e6, "Hz")
        if self.cycles is not None:
            require_range("the number of equivalent cycles", self.cycles, 1e-3, 1e15)

    @property
    def columns(self) -> list[str]:
        """``del_m4``, ``del_m10``."""
        return [f"del_m{slope:g}" for slope in self.slopes]

    def count(self, seconds: float) -> float:
        """The equivalent cycles that stand for this much time."""
        return self.cycles or self.frequency * seconds

    def loads(self, single_cycle: Array, seconds: float) -> Array:
        """DELs from the ranges that do the same damage in one cycle, which have a column for each slope."""
        return np.asarray(single_cycle / self.count(seconds) ** (1 / np.array(self.slopes)))

    def describe(self, seconds: float, window: str) -> str:
        """All that a reader needs to compare a DEL with another."""
        rate = "" if self.cycles else f" ({self.frequency:g} Hz)"
        slopes = ", ".join(f"{slope:g}" for slope in self.slopes)
        return f"DEL: slope m = {slopes}; {self.count(seconds):.6g} equivalent cycles{rate} in {window}; {COUNTING}."


def rainflow_cycles(series: ArrayLike) -> tuple[Array, Array]:
    """The range (peak to valley) and count (1 or 0.5) of each cycle, in no set order, by ASTM E1049-85, 5.4.4."""
    points = _reversals(_finite_row(series))
    if len(points) < 2:
        return np.empty(0), np.empty(0)
    inner, points = _without_inner_cycles(points)
    # rainflow 3.2 finds nothing in two points, which is what a ramp or a step comes to. A repeat adds no cycle.
    ranges, _, counts, _, _ = zip(*rainflow.extract_cycles([*points.tolist(), float(points[-1])]), strict=True)
    return np.concatenate((inner, ranges)), np.concatenate((np.ones(len(inner)), counts))


def _without_inner_cycles(points: Array) -> tuple[Array, Array]:
    """The ranges of the cycles that need no counter, and the reversals that are left for it.

    A range that is smaller than the one before it and no larger than the next is a full cycle whatever else the
    series holds, and taking it out changes no other. Most are of this kind, and an array finds them all at once.
    """
    found = [np.empty(0)]
    while len(points) > _FEW_POINTS:
        ranges = np.abs(points[1:] - points[:-1])
        first = np.flatnonzero((ranges[1:-1] < ranges[:-2]) & (ranges[1:-1] <= ranges[2:])) + 1
        # A decaying oscillation gives up one cycle a pass, which would take quadratic time.
        if len(first) < len(points) / 50:
            break
        found.append(ranges[first])
        keep = np.ones(len(points), dtype=bool)
        keep[first] = keep[first + 1] = False
        points = points[keep]
    return np.concatenate(found), points


def _reversals(series: Array) -> Array:
    """The ends and turning points. The counter would find them too, but a sample at a time."""
    if len(series) < 2:
        return series
    moving = series[np.concatenate(([True], series[1:] != series[:-1]))]
    if len(moving) < 3:
        return moving
    rising = moving[1:] > moving[:-1]
    return np.asarray(moving[np.concatenate(([True], rising[1:] != rising[:-1], [True]))])


def power_sum(ranges: Array, counts: Array, slope: float) -> Array:
    """(Σ n R^m)^(1/m) over the first axis, scaled so that no power overflows."""
    largest = ranges.max(axis=0, initial=0.0)
    return np.asarray(largest * (counts @ (ranges / np.where(largest > 0, largest, 1.0)) ** slope) ** (1 / slope))


def single_cycle_ranges(series: ArrayLike, slopes: Sequence[float]) -> list[float]:
    """For each slope, the range that does the damage of the whole series in one cycle."""
    ranges, counts = rainflow_cycles(series)
    return [float(power_sum(ranges, counts, slope)) for slope in slopes]


def damage_equivalent_load(series: ArrayLike, slope: float, cycles: float) -> float:
    """The range that does the damage of ``series`` in ``cycles`` cycles: (Σ n R^m / cycles)^(1/m)."""
    require_positive("slope", slope)
    require_positive("cycles", cycles)
    return float(single_cycle_ranges(_finite_row(series), [slope])[0] / cycles ** (1 / slope))


def _finite_row(series: ArrayLike) -> Array:
    values = np.asarray(series, dtype=np.float64)
    if values.ndim != 1 or not np.isfinite(values).all():
        raise InputError("the series must be one row of finite numbers")
    return values
