"""A measurement campaign after cleaning: one speed, σ and direction at one height, and the profile around it."""

import warnings
from dataclasses import dataclass

import numpy as np

from iecwind.core.errors import InputError, require_choice, require_range
from iecwind.core.types import Array
from iecwind.measurements import corrections, shear
from iecwind.measurements.averaging import averaged
from iecwind.measurements.filters import Removal, active_filters, apply_filters
from iecwind.measurements.options import MastOptions
from iecwind.measurements.records import TEN_MINUTES, Records
from iecwind.measurements.sensors import Sensor, ambiguous
from iecwind.measurements.tower_shadow import direction_near

SHEAR_METHODS = {"mast": shear.mast_exponents, "lidar": shear.lidar_exponents}
# The data recovery that is usually asked of a campaign, as a share of its time.
USUAL_MAST_RECOVERY = 0.9
USUAL_LIDAR_RECOVERY = 0.8


@dataclass(frozen=True, eq=False)
class Profile:
    """The speeds [level, record] at two or more heights, and the exponent of each record."""

    method: str
    heights: Array
    speeds: Array
    exponents: Array


@dataclass(frozen=True, eq=False)
class Campaign:
    """Cleaned records. ``speed`` and ``gust`` are at ``height``; ``sigma`` is as the ``anemometers`` measured it."""

    records: Records
    anemometers: list[Sensor]
    height: float | None
    speed: Array
    sigma: Array
    gust: Array
    direction: Array
    profile: Profile | None
    removals: list[Removal]

    def recovery(self) -> dict[str, float]:
        """The shares of the campaign's time with a record, a speed, and a speed with its σ."""
        time = self.records.time
        seconds = (time[-1] - time[0]) / np.timedelta64(1, "s")
        expected = max(seconds / self.records.step + 1, len(time))
        with_speed = np.count_nonzero(~np.isnan(self.speed))
        with_sigma = np.count_nonzero(~np.isnan(self.speed + self.sigma))
        return {
            "logged": float(len(time) / expected),
            "speed": float(with_speed / expected),
            "sigma": float(with_sigma / expected),
        }


def make_campaign(records: Records, options: MastOptions, *, needs_sigma: bool = True) -> Campaign:
    """Correct and filter ``records`` in place, pick the level for the hub, and bring its speed to hub height."""
    require_range("min_speed", options.min_speed, 0, 50, "m/s")
    if options.hub_height is not None:
        require_range("hub_height", options.hub_height, 0.1, 1000, "m")
    chosen = _anemometers_for_hub(records, options, needs_sigma)
    for correction in options.recalibrate:
        corrections.recalibrate(records, correction)
    for correction in options.whip:
        corrections.correct_whip(records, correction)
    if records.step < 0.99 * TEN_MINUTES:
        records.notices.append(f"Records of {records.step:g} s were combined into 10-minute ones.")
        records = averaged(records, TEN_MINUTES, coverage=0.8)
    elif records.step > 1.01 * TEN_MINUTES and needs_sigma:
        records.notices.append(f"The records are {records.step / 60:g} minutes apart; the standard's σ is over 10.")
    removals = apply_filters(records, options)

    # Two anemometers are averaged only once the tower's shadow has been taken out of each.
    per_level = 2 if "shadow" in active_filters(options, records.lidar) else 1
    chosen = chosen[:per_level]
    measured_height = chosen[0].height
    profile = _profile(records, chosen, per_level, options)
    factor, notices = _factor_to_hub(measured_height, profile, options)
    records.notices.extend(notices)
    gust_statistic = "gust" if "gust" in chosen[0].columns else "max"
    campaign = Campaign(
        records=records,
        anemometers=chosen,
        height=options.hub_height or measured_height,
        speed=factor * _mean_of(records, chosen, "mean"),
        sigma=_mean_of(records, chosen, "std"),
        gust=factor * _mean_of(records, chosen, gust_statistic),
        direction=direction_near(records, measured_height, only_first=records.vane_chosen),
        profile=profile,
        removals=removals,
    )
    recovery = campaign.recovery()["speed"]
    usual = USUAL_LIDAR_RECOVERY if records.lidar else USUAL_MAST_RECOVERY
    if recovery < usual:
        records.notices.append(f"Data recovery is {recovery:.1%}, below the {usual:.0%} that is usually asked for.")
    return campaign


def _anemometers_for_hub(records: Records, options: MastOptions, needs_sigma: bool) -> list[Sensor]:
    """The anemometer that the user named, or else up to two at the highest level that is not above the hub.

    If every level is above the hub, the lowest is used.
    """
    anemometers = records.of("speed")
    if not anemometers:
        raise InputError("wind components need records of 1 s or less; else name a speed with --speed")
    first = anemometers[0]
    if options.speed or options.std:
        # The one that the user named has been put first.
        anemometers = [first]
    if needs_sigma:
        anemometers = [sensor for sensor in anemometers if "std" in sensor.columns]
    if not anemometers:
        raise InputError(
            f"no column is clearly the standard deviation of {first.name!r}; name it with --std. "
            "TI is always worked out from σ, since loggers' TI columns differ in method"
        )
    heights = sorted({sensor.height for sensor in anemometers if sensor.height is not None})
    if not heights:
        if len(anemometers) > 1:
            raise ambiguous("the speed", anemometers, "--speed")
        return anemometers
    hub_height = options.hub_height or np.inf
    not_above_hub = [height for height in heights if height <= hub_height]
    level = not_above_hub[-1] if not_above_hub else heights[0]
    return _at_height(anemometers, level)[:2]


def _at_height(sensors: list[Sensor], height: float) -> list[Sensor]:
    return [sensor for sensor in sensors if sensor.height == height]


def _mean_of(records: Records, sensors: list[Sensor], statistic: str) -> Array:
    """For each record, the mean over those sensors that have a value."""
    with warnings.catch_warnings(action="ignore"):
        return np.asarray(np.nanmean([records.get(sensor, statistic) for sensor in sensors], axis=0))


def _profile(records: Records, chosen: list[Sensor], per_level: int, options: MastOptions) -> Profile | None:
    """The speeds at each level, from up to ``per_level`` anemometers. None if there are fewer than two levels."""
    default_method = "lidar" if records.lidar else "mast"
    method = options.shear_method or default_method
    require_choice("shear method", method, SHEAR_METHODS)
    # Booms that point the same way share their flow distortion, which then drops out of the shear. They go first.
    anemometers = sorted(records.of("speed"), key=lambda sensor: sensor.boom != chosen[0].boom)
    heights = sorted({sensor.height for sensor in anemometers if sensor.height})
    if method == "lidar" and options.hub_height and options.diameter:
        lowest = _nearest_height(heights, options.hub_height - options.diameter / 2)
        highest = _nearest_height(heights, options.hub_height + options.diameter / 2)
        heights = [height for height in heights if lowest <= height <= highest]
    if len(heights) < 2:
        return None
    levels = []
    for height in heights:
        if height == chosen[0].height:
            levels.append(chosen)
        else:
            levels.append(_at_height(anemometers, height)[:per_level])
    speeds = np.array([_mean_of(records, sensors, "mean") for sensors in levels])
    exponents = SHEAR_METHODS[method](speeds, np.array(heights))
    return Profile(method, np.array(heights), speeds, exponents)


def _nearest_height(heights: list[float], target: float) -> float:
    return min(heights, key=lambda height: abs(height - target), default=0.0)


def _factor_to_hub(
    measured: float | None, profile: Profile | None, options: MastOptions
) -> tuple[Array | float, list[str]]:
    """(hub height / measured height)^exponent, and notices. A record with no exponent of its own takes the median."""
    hub = options.hub_height
    if hub is None and options.shear is not None:
        raise InputError("--shear is the exponent up to --hub-height, which is not given")
    if hub is None or hub == measured:
        return 1.0, []
    if not measured:
        raise InputError("the anemometer's height is not in its name; give it with --height")
    exponent: Array | float
    if options.shear is not None:
        require_range("shear", options.shear, -1, 1)
        exponent = options.shear
        source = f"the exponent {options.shear:g}"
    elif profile is None or np.isnan(profile.exponents).all():
        raise InputError(f"one level at {measured:g} m cannot show the shear up to {hub:g} m; give it with --shear")
    else:
        median = float(np.nanmedian(profile.exponents))
        exponent = np.nan_to_num(profile.exponents, nan=median)
        source = "each record's exponent"
    notice = f"Speeds were taken from {measured:g} m to {hub:g} m with {source}; σ is as measured."
    return np.asarray((hub / measured) ** exponent), [notice]
