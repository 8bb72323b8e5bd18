"""Quality filters for 10-minute records. The limits are One Energy's ("Wind Resource Assessment Methodology", 2021)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from iecwind.core.errors import require_choice
from iecwind.core.types import Mask
from iecwind.formats.cleaning import Period, read_cleaning
from iecwind.measurements import tower_shadow
from iecwind.measurements.options import MastOptions
from iecwind.measurements.records import Records
from iecwind.measurements.sensors import Sensor, nearest

Flags = Iterator[tuple[Sensor, Mask]]

CALM = 0.4
STUCK_RECORDS = 12
STUCK_CALM_RECORDS = 144
FREEZING = (34 - 32) / 1.8


@dataclass(frozen=True)
class Removal:
    """What one filter took from one sensor, beyond what earlier filters had taken."""

    filter: str
    sensor: str
    removed: int
    first: str
    last: str


def _stuck(records: Records) -> Flags:
    """Mean and σ do not change for 12 records; for a day where a true calm could explain it."""
    for sensor in records.of("speed") + records.of("direction"):
        mean, std = records.get(sensor), np.nan_to_num(records.get(sensor, "std"))
        starts = np.flatnonzero(np.r_[True, (np.diff(mean) != 0) | (np.diff(std) != 0)])
        lengths = np.diff(starts, append=len(mean))
        calm = (mean < CALM) & (sensor.quantity == "speed")
        yield sensor, np.repeat(lengths, lengths) >= np.where(calm, STUCK_CALM_RECORDS, STUCK_RECORDS)


def _icing(records: Records) -> Flags:
    """At 34 °F or below, the vane's σ is at most 1 degree and the anemometer's at most 0.01 m/s."""
    vanes = [vane for vane in records.of("direction") if "std" in vane.columns]
    if not vanes or not records.of("temperature"):
        return
    flags = []
    for sensor in records.of("speed"):
        vane, thermometer = nearest(vanes, sensor.height)[0], nearest(records.of("temperature"), sensor.height)[0]
        # Where the nearest vane has failed, the next one speaks for it.
        spread = records.get(vane, "std")
        for other in nearest(vanes, sensor.height)[1:]:
            spread = np.where(np.isnan(spread), records.get(other, "std"), spread)
        iced = (spread <= 1) & (records.get(thermometer) <= FREEZING) & (records.get(sensor, "std") <= 0.01)
        flags += [(sensor, iced), (vane, iced)]
    yield from flags


def _false_zeros(records: Records) -> Flags:
    """Below 0.4 m/s while its twin, or else the nearest other level, reads above 1 m/s."""
    for sensor in records.of("speed"):
        others = [other for other in records.of("speed") if other is not sensor and other.height is not None]
        if others and sensor.height is not None:
            yield sensor, (records.get(sensor) < CALM) & (records.get(nearest(others, sensor.height)[0]) > 1)


def _each_anemometer(test: Callable[[Callable[[str], NDArray[np.float64]]], Mask]) -> Callable[[Records], Flags]:
    def flags(records: Records) -> Flags:
        for sensor in records.of("speed"):
            yield sensor, test(lambda statistic: records.get(sensor, statistic))  # noqa: B023 (called at once)

    return flags


# In the order in which they run.
_FILTERS: dict[str, Callable[[Records], Flags]] = {
    "stuck": _stuck,
    "icing": _icing,
    "zeros": _false_zeros,
    "sigma": _each_anemometer(
        lambda get: (get("std") > 0.22 * get("mean") + 1.1) | ((get("std") < 0.02 * get("mean")) & (get("mean") > 1))
    ),
    "range": _each_anemometer(lambda get: get("max") - get("min") > 20),
    "maximum": _each_anemometer(lambda get: get("max") > 40),
    "three-sigma": _each_anemometer(lambda get: 3 * get("std") > get("mean")),
    "shadow": tower_shadow.shadowed,
}
FILTERS = tuple(_FILTERS)


def active_filters(options: MastOptions, lidar: bool) -> list[str]:
    """A lidar screens its own data, and has no cups to freeze and no mast."""
    for name in options.skip_filter:
        require_choice("filter", name, FILTERS)
    usual = () if options.no_filter else ("stuck",) if lidar else FILTERS
    return [name for name in usual if name not in options.skip_filter]


def apply_filters(records: Records, options: MastOptions) -> list[Removal]:
    """Set what the filters reject to NaN, and count it."""
    steps = [(name, _FILTERS[name]) for name in active_filters(options, records.lidar)]
    if options.cleaning:
        periods = read_cleaning(options.cleaning, options.date_order)
        steps.insert(0, ("cleaning", lambda records: _in_periods(records, periods)))
    removals = []
    for name, flags in steps:
        taken: dict[str, Mask] = {}
        for sensor, mask in list(flags(records)):
            # 3σ > v would allow negative speeds: that σ goes, and the mean stays.
            statistics = ["std"] if name == "three-sigma" else list(sensor.columns)
            hit = mask & ~np.isnan(records.get(sensor, "std" if name == "three-sigma" else "mean"))
            if hit.any():
                taken[sensor.name] = hit | taken.get(sensor.name, False)
                for statistic in statistics:
                    records.get(sensor, statistic)[hit] = np.nan
        for sensor_name, hit in taken.items():
            first, last = (
                str(time)[:16].replace("T", " ") if records.timed else "" for time in records.time[hit][[0, -1]]
            )
            removals.append(Removal(name, sensor_name, int(hit.sum()), first, last))
        if not taken:
            removals.append(Removal(name, "", 0, "", ""))
    return removals


def _in_periods(records: Records, periods: Sequence[Period]) -> Flags:
    used = set()
    for sensor in records.sensors:
        mask = np.zeros(len(records.time), dtype=bool)
        for period in periods:
            if period.sensor == "all" or any(period.sensor in name.lower() for name in sensor.columns.values()):
                mask[slice(*np.searchsorted(records.time, [period.start, period.stop]))] = True
                used.add(period.sensor)
        yield sensor, mask
    if unused := sorted({period.sensor for period in periods} - used):
        records.notices.append(f"The cleaning file names {', '.join(map(repr, unused))}, which no sensor in use has.")
