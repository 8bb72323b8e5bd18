"""An anemometer that still turns, but for days on end reads what the others on its mast rule out."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from iecwind.core.types import Array, Mask
from iecwind.measurements.groups import Indices
from iecwind.measurements.records import Records
from iecwind.measurements.sensors import Sensor

# Two cups are compared on a day that has so many records in which one of them is above so many m/s.
_LEAST_RECORDS = 12
_JUDGED_SPEED = 3.0
# The logarithm of the upper cup's speed over the lower's lies within this margin of what exponents of 0 and 1 give.
_MARGIN = np.log(4 / 3)
_LEAST_DAYS = 2
# Ice slows several cups alike, so it takes this many days to blame the faster of two.
_LEAST_DAYS_TOO_FAST = 7
# A cup keeps to another if their ratio is within this share of the usual one.
_STEADY = 0.1


class _Comparison:
    """``ratio`` is the logarithm of the upper cup's mean over the lower's for each day, or NaN."""

    def __init__(self, records: Records, lower: Sensor, upper: Sensor, day_starts: Indices) -> None:
        self.cups = (lower, upper)
        speeds = [records.get(cup) for cup in self.cups]
        judged = np.maximum(*speeds) > _JUDGED_SPEED
        low, high = (np.add.reduceat(np.where(judged, speed, 0), day_starts) + 1e-9 for speed in speeds)
        counts = np.add.reduceat(judged, day_starts, dtype=np.intp)
        self.ratio: Array = np.where(counts >= _LEAST_RECORDS, np.log(high / low), np.nan)
        steepest = np.log((upper.height or 1) / (lower.height or 1))
        self.is_sound: Mask = (self.ratio >= -_MARGIN) & (self.ratio <= steepest + _MARGIN)

    def spells(self) -> Iterator[Indices]:
        """Each run of judged days on which the two are at odds. Cups that hardly ever agree have none."""
        judged = np.flatnonzero(~np.isnan(self.ratio))
        if np.count_nonzero(self.is_sound) < max(0.1 * len(judged), 1):
            return
        for run in np.split(judged, np.flatnonzero(self.is_sound[judged])):
            at_odds = run[~self.is_sound[run]]
            if len(at_odds) >= _LEAST_DAYS:
                yield at_odds

    def change(self, days: Indices) -> float:
        """How far the ratio on these days is from that on the other sound days; infinite if that is unknown."""
        during = self.ratio[days]
        during = during[~np.isnan(during)]
        usual = np.delete(self.ratio, days)[np.delete(self.is_sound, days)]
        if len(during) < len(days) / 2 or not len(usual):
            return np.inf
        return float(abs(np.median(during) - np.median(usual)))


def departing(records: Records) -> Iterator[tuple[Sensor, Mask]]:
    """Each anemometer that is to blame for a spell in which two are at odds, with the records of those days."""
    cups = sorted((cup for cup in records.of("speed") if cup.height), key=lambda cup: cup.height or 0)
    if len(cups) < 2 or not records.timed:
        return
    dates = records.time.astype("datetime64[D]")
    day_starts = np.flatnonzero(np.r_[True, dates[1:] != dates[:-1]])
    day_bounds = np.append(day_starts, len(dates))
    comparisons = [_Comparison(records, lower, upper, day_starts) for lower, upper in combinations(cups, 2)]
    for comparison in comparisons:
        for days in comparison.spells():
            flagged = np.zeros(len(dates), dtype=bool)
            flagged[day_bounds[days[0]] : day_bounds[days[-1] + 1]] = True
            yield _culprit(comparison, days, comparisons), flagged


def _culprit(at_odds: _Comparison, days: Indices, comparisons: list[_Comparison]) -> Sensor:
    """The slower cup, unless it alone keeps to a third one throughout a long spell."""
    slower, faster = at_odds.cups if np.median(at_odds.ratio[days]) > 0 else at_odds.cups[::-1]

    def keeps_to_a_third(cup: Sensor) -> bool:
        others = [other for other in comparisons if other is not at_odds and cup in other.cups]
        return any(other.change(days) < _STEADY for other in others)

    if len(days) >= _LEAST_DAYS_TOO_FAST and keeps_to_a_third(slower) and not keeps_to_a_third(faster):
        return faster
    return slower
