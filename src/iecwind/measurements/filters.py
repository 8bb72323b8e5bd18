"""Quality filters for 10-minute records. The limits are One Energy's ("Wind Resource Assessment Methodology", 2021)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from iecwind.core.errors import require_choice
from iecwind.core.types import Array, Mask, Times
from iecwind.formats.cleaning import Period, read_cleaning
from iecwind.measurements import departures, tower_shadow, twins
from iecwind.measurements.options import MastOptions
from iecwind.measurements.records import Records
from iecwind.measurements.sensors import Sensor, nearest

# A filter yields sensors, each with the records to reject.
Flags = Iterator[tuple[Sensor, Mask]]

CALM = twins.STILL
STUCK_RECORDS = 12
STUCK_CALM_RECORDS = 144
# A sensor without a σ is coarse if its values go in such steps: a vane of 36 points or fewer, or whole knots.
_COARSE = {"direction": 9.9, "speed": 0.44}
FREEZING = (34 - 32) / 1.8


@dataclass(frozen=True)
class Removal:
    """What one filter took from one sensor, beyond what earlier filters had taken."""

    filter: str
    sensor: str
    removed: int
    first: str
    last: str


@dataclass(frozen=True, eq=False)
class Removed:
    """The times at which a filter took a sensor's record, and the means that it had. ``only_sigma`` keeps those."""

    filter: str
    sensor: str
    time: Times
    means: Array
    only_sigma: bool


def _stuck(records: Records) -> Flags:
    for sensor in records.of("speed") + records.of("direction"):
        std = records.get(sensor, "std") if "std" in sensor.columns else None
        yield sensor, stuck_records(records.get(sensor), std, sensor.quantity)


def stuck_records(mean: Array, std: Array | None, quantity: str) -> Mask:
    """Mean and σ do not change for 12 records, or for 144 if a true calm or a coarse sensor could explain it."""
    changes = np.diff(mean) != 0
    if std is not None:
        changes |= np.diff(np.nan_to_num(std)) != 0
    is_coarse = std is None and _resolution(mean) >= _COARSE[quantity]
    run_starts = np.flatnonzero(np.r_[True, changes])
    run_lengths = np.diff(run_starts, append=len(mean))
    own_run_length = np.repeat(run_lengths, run_lengths)
    could_be_true = is_coarse | (mean < CALM if quantity == "speed" else False)
    return np.asarray(own_run_length >= np.where(could_be_true, STUCK_CALM_RECORDS, STUCK_RECORDS))


def _resolution(values: Array) -> float:
    """The usual step between the distinct values of a sensor; 0 if it has too few to tell."""
    distinct = np.unique(values[~np.isnan(values)])
    return float(np.median(np.diff(distinct))) if len(distinct) > 3 else 0.0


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
    "profile": departures.departing,
    "zeros": _false_zeros,
    "sigma": _implausible_sigma,
    "range": _wide_range,
    "maximum": _high_maximum,
    "three-sigma": _three_sigma,
    "shadow": tower_shadow.shadowed,
    "twins": twins.lagging,
}
FILTERS = ("quality", *_FILTERS)


def active_filters(options: MastOptions) -> list[str]:
    """The names of the filters to run, in order."""
    for name in options.skip_filter:
        require_choice("filter", name, FILTERS)
    return [] if options.no_filter else [name for name in FILTERS if name not in options.skip_filter]


def apply_quality(records: Records, options: MastOptions) -> tuple[list[Removal], list[Removed]]:
    """Set to NaN what the instrument itself rates as poor. This comes before short records are combined."""
    if not records.poor or "quality" not in active_filters(options):
        return [], []
    removed = _remove(records, "quality", _poor_wind(records), only_sigma=False)
    of_ti = [sensor for sensor in records.sensors if sensor.columns.get("std") in records.poor]
    poor_ti = ((sensor, records.poor[sensor.columns["std"]]) for sensor in of_ti)
    removed += _remove(records, "quality", poor_ti, only_sigma=True)
    return _removals(records, "quality", removed), removed


def _poor_wind(records: Records) -> Flags:
    """The quality of a lidar's speed holds for its direction at that height too."""
    for sensor in records.sensors:
        if sensor.name not in records.poor:
            continue
        yield sensor, records.poor[sensor.name]
        for vane in records.of("direction"):
            if sensor.remote and vane.remote and vane.height == sensor.height:
                yield vane, records.poor[sensor.name]


def apply_filters(records: Records, options: MastOptions) -> tuple[list[Removal], list[Removed]]:
    """Set what the cleaning file and the filters reject to NaN, and count it."""
    # A lidar screens its own data, and has no cups to freeze and no mast.
    on_mast = replace(records, sensors=[sensor for sensor in records.sensors if not sensor.remote])
    flags = {}
    if options.cleaning:
        flags["cleaning"] = _in_periods(records, read_cleaning(Path(options.cleaning), options.date_order))
    for name in active_filters(options):
        if name == "stuck" or (name in _FILTERS and on_mast.of("speed")):
            flags[name] = _FILTERS[name](records if name == "stuck" else on_mast)
    removals = []
    all_removed = []
    for name, flagged in flags.items():
        removed = _remove(records, name, flagged, only_sigma=name == "three-sigma")
        removals += _removals(records, name, removed)
        all_removed += removed
    return removals, all_removed


def _remove(records: Records, filter_name: str, flags: Flags, *, only_sigma: bool) -> list[Removed]:
    """Set the flagged records to NaN, or only their σ."""
    # All flags are worked out before any value is removed, since one sensor's flags may depend on another's values.
    by_sensor: dict[Sensor, Mask] = {}
    for sensor, flagged in flags:
        by_sensor[sensor] = flagged | by_sensor.get(sensor, False)
    result = []
    for sensor, flagged in by_sensor.items():
        # A logger's TI that is odd says too little about the speed to reject that too.
        keeps_mean = only_sigma or (filter_name == "sigma" and sensor.from_ti)
        removed = flagged & ~np.isnan(records.get(sensor, "std" if keeps_mean else "mean"))
        if not removed.any():
            continue
        means = records.get(sensor)[removed]
        result.append(Removed(filter_name, sensor.name, records.time[removed], means, keeps_mean))
        for statistic in ["std"] if keeps_mean else sensor.columns:
            records.get(sensor, statistic)[removed] = np.nan
    return result


def _removals(records: Records, filter_name: str, removed: list[Removed]) -> list[Removal]:
    """A filter that removes nothing is reported too, without a sensor."""
    removals = []
    for part in removed:
        span = (_minute_text(part.time[0]), _minute_text(part.time[-1])) if records.timed else ("", "")
        is_of_ti = part.only_sigma and filter_name == "quality"
        removals.append(Removal("quality of TI" if is_of_ti else filter_name, part.sensor, len(part.time), *span))
    return removals or [Removal(filter_name, "", 0, "", "")]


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
