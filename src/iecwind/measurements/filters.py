"""Quality filters for 10-minute records. The limits are One Energy's ("Wind Resource Assessment Methodology", 2021)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from iecwind.core.errors import require_choice
from iecwind.core.types import Array, Mask
from iecwind.formats.cleaning import Period, read_cleaning
from iecwind.measurements import tower_shadow
from iecwind.measurements.options import MastOptions
from iecwind.measurements.records import Records
from iecwind.measurements.sensors import Sensor, nearest

# A filter yields sensors, each with the records to reject.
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
    """Mean and σ do not change for 12 records, or for a day if a true calm could explain it."""
    for sensor in records.of("speed") + records.of("direction"):
        mean = records.get(sensor)
        std = np.nan_to_num(records.get(sensor, "std"))
        changes = (np.diff(mean) != 0) | (np.diff(std) != 0)
        run_starts = np.flatnonzero(np.r_[True, changes])
        run_lengths = np.diff(run_starts, append=len(mean))
        own_run_length = np.repeat(run_lengths, run_lengths)
        if sensor.quantity == "speed":
            yield sensor, own_run_length >= np.where(mean < CALM, STUCK_CALM_RECORDS, STUCK_RECORDS)
        else:
            yield sensor, own_run_length >= STUCK_RECORDS


def _icing(records: Records) -> Flags:
    """At 34 °F or below, the vane's σ is at most 1 degree and the anemometer's at most 0.01 m/s."""
    vanes = [vane for vane in records.of("direction") if "std" in vane.columns]
    thermometers = records.of("temperature")
    if not vanes or not thermometers:
        return
    for anemometer in records.of("speed"):
        nearest_vanes = nearest(vanes, anemometer.height)
        thermometer = nearest(thermometers, anemometer.height)[0]
        vane_still = _first_known_std(records, nearest_vanes) <= 1
        freezing = records.get(thermometer) <= FREEZING
        anemometer_still = records.get(anemometer, "std") <= 0.01
        iced = vane_still & freezing & anemometer_still
        yield anemometer, iced
        yield nearest_vanes[0], iced


def _first_known_std(records: Records, vanes: list[Sensor]) -> Array:
    """The first vane's σ. Where a vane has failed, the next one's is used."""
    std = records.get(vanes[0], "std")
    for vane in vanes[1:]:
        std = np.where(np.isnan(std), records.get(vane, "std"), std)
    return std


def _false_zeros(records: Records) -> Flags:
    """An anemometer reads below 0.4 m/s while its twin, or else the nearest other level, reads above 1 m/s."""
    anemometers = [sensor for sensor in records.of("speed") if sensor.height is not None]
    for sensor in anemometers:
        others = [other for other in anemometers if other is not sensor]
        if others:
            neighbour = nearest(others, sensor.height)[0]
            yield sensor, (records.get(sensor) < CALM) & (records.get(neighbour) > 1)


def _implausible_sigma(records: Records) -> Flags:
    """σ is too high or too low for the mean speed."""
    for sensor in records.of("speed"):
        mean = records.get(sensor)
        std = records.get(sensor, "std")
        too_high = std > 0.22 * mean + 1.1
        too_low = (std < 0.02 * mean) & (mean > 1)
        yield sensor, too_high | too_low


def _wide_range(records: Records) -> Flags:
    for sensor in records.of("speed"):
        yield sensor, records.get(sensor, "max") - records.get(sensor, "min") > 20


def _high_maximum(records: Records) -> Flags:
    for sensor in records.of("speed"):
        yield sensor, records.get(sensor, "max") > 40


def _three_sigma(records: Records) -> Flags:
    """3σ is above the mean, which would allow negative speeds."""
    for sensor in records.of("speed"):
        yield sensor, 3 * records.get(sensor, "std") > records.get(sensor)


# In the order in which they run.
_FILTERS: dict[str, Callable[[Records], Flags]] = {
    "stuck": _stuck,
    "icing": _icing,
    "zeros": _false_zeros,
    "sigma": _implausible_sigma,
    "range": _wide_range,
    "maximum": _high_maximum,
    "three-sigma": _three_sigma,
    "shadow": tower_shadow.shadowed,
}
FILTERS = tuple(_FILTERS)


def active_filters(options: MastOptions, lidar: bool) -> list[str]:
    """The names of the filters to run, in order."""
    for name in options.skip_filter:
        require_choice("filter", name, FILTERS)
    if options.no_filter:
        return []
    # A lidar screens its own data, and has no cups to freeze and no mast.
    usual = ("stuck",) if lidar else FILTERS
    return [name for name in usual if name not in options.skip_filter]


def apply_filters(records: Records, options: MastOptions) -> list[Removal]:
    """Set what the cleaning file and the filters reject to NaN, and count it."""
    names = active_filters(options, records.lidar)
    removals = []
    if options.cleaning:
        periods = read_cleaning(options.cleaning, options.date_order)
        removals += _remove(records, "cleaning", _in_periods(records, periods))
    for name in names:
        removals += _remove(records, name, _FILTERS[name](records))
    return removals


def _remove(records: Records, filter_name: str, flags: Flags) -> list[Removal]:
    """Set the flagged records to NaN. A filter that removes nothing is reported too, without a sensor."""
    # This filter removes σ and keeps the mean.
    only_sigma = filter_name == "three-sigma"
    # All flags are worked out before any value is removed, since one sensor's flags may depend on another's values.
    flagged_sensors = list(flags)
    removed_by_sensor: dict[str, Mask] = {}
    for sensor, flagged in flagged_sensors:
        present = ~np.isnan(records.get(sensor, "std" if only_sigma else "mean"))
        removed = flagged & present
        if not removed.any():
            continue
        removed_by_sensor[sensor.name] = removed | removed_by_sensor.get(sensor.name, False)
        statistics = ["std"] if only_sigma else list(sensor.columns)
        for statistic in statistics:
            records.get(sensor, statistic)[removed] = np.nan
    if not removed_by_sensor:
        return [Removal(filter_name, "", 0, "", "")]
    return [_removal(records, filter_name, name, removed) for name, removed in removed_by_sensor.items()]


def _removal(records: Records, filter_name: str, sensor_name: str, removed: Mask) -> Removal:
    count = int(removed.sum())
    if not records.timed:
        return Removal(filter_name, sensor_name, count, "", "")
    times = records.time[removed]
    return Removal(filter_name, sensor_name, count, _minute_text(times[0]), _minute_text(times[-1]))


def _minute_text(time: np.datetime64) -> str:
    return str(time)[:16].replace("T", " ")


def _in_periods(records: Records, periods: Sequence[Period]) -> Flags:
    """The records that lie in the periods of a cleaning file."""
    used = set()
    for sensor in records.sensors:
        flagged = np.zeros(len(records.time), dtype=bool)
        for period in periods:
            if period.sensor == "all" or any(period.sensor in name.lower() for name in sensor.columns.values()):
                start, stop = np.searchsorted(records.time, [period.start, period.stop])
                flagged[start:stop] = True
                used.add(period.sensor)
        yield sensor, flagged
    unused = sorted({period.sensor for period in periods} - used)
    if unused:
        records.notices.append(f"The cleaning file names {', '.join(map(repr, unused))}, which no sensor in use has.")
