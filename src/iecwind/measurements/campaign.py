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
# The share of the time that is usually asked of a campaign.
USUAL_RECOVERY = {False: 0.9, True: 0.8}


@dataclass(frozen=True, eq=False)
class Profile:
    """The speeds [level, record] at two or more heights, and the exponent of each record."""

    method: str
    heights: Array
    speeds: Array
    exponents: Array


@dataclass(frozen=True, eq=False)
class Campaign:
    """``speed`` and ``gust`` are at ``height``; ``sigma`` is as measured by the ``anemometers``."""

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
        slots = max((time[-1] - time[0]) / np.timedelta64(1, "s") / self.records.step + 1, len(time))
        counts = (len(time), (~np.isnan(self.speed)).sum(), (~np.isnan(self.speed + self.sigma)).sum())
        return {name: float(n / slots) for name, n in zip(("logged", "speed", "sigma"), counts, strict=True)}


def make_campaign(records: Records, options: MastOptions, *, needs_sigma: bool = True) -> Campaign:
    """Correct and filter ``records`` in place, pick the level for the hub, and bring its speed to hub height."""
    require_range("min_speed", options.min_speed, 0, 50, "m/s")
    if options.hub_height is not None:
        require_range("hub_height", options.hub_height, 0.1, 1000, "m")
    chosen = _level(records, options, needs_sigma)
    for order in options.recalibrate:
        corrections.recalibrate(records, order)
    for order in options.whip:
        corrections.correct_whip(records, order)
    if records.step < 0.99 * TEN_MINUTES:
        records.notices.append(f"Records of {records.step:g} s were combined into 10-minute ones.")
        records = averaged(records, TEN_MINUTES, coverage=0.8)
    elif records.step > 1.01 * TEN_MINUTES and needs_sigma:
        records.notices.append(f"The records are {records.step / 60:g} minutes apart; the standard's σ is over 10.")
    removals = apply_filters(records, options)
    # Two anemometers are averaged only once the tower's shadow has been taken out of each.
    pairs = "shadow" in active_filters(options, records.lidar)
    chosen = chosen if pairs else chosen[:1]
    measured = chosen[0].height
    profile = _profile(records, chosen, pairs, options)
    factor = _to_hub(measured, profile, options, records)
    gust = "gust" if "gust" in chosen[0].columns else "max"
    campaign = Campaign(
        records,
        chosen,
        options.hub_height or measured,
        factor * _combined(records, chosen, "mean"),
        _combined(records, chosen, "std"),
        factor * _combined(records, chosen, gust),
        direction_near(records, measured, only_first=records.vane_chosen),
        profile,
        removals,
    )
    if (share := campaign.recovery()["speed"]) < (usual := USUAL_RECOVERY[records.lidar]):
        records.notices.append(f"Data recovery is {share:.1%}, below the {usual:.0%} that is usually asked for.")
    return campaign


def _level(records: Records, options: MastOptions, needs_sigma: bool) -> list[Sensor]:
    """The named anemometer; else those of the highest level that is not above the hub."""
    anemometers = records.of("speed")[: 1 if options.speed or options.std else None]
    if not anemometers:
        raise InputError("wind components need records of 1 s or less; else name a speed with --speed")
    if needs_sigma and not (anemometers := [sensor for sensor in anemometers if "std" in sensor.columns]):
        raise InputError(
            f"no column is clearly the standard deviation of {records.of('speed')[0].name!r}; name it with --std. "
            "TI is always worked out from σ, since loggers' TI columns differ in method"
        )
    heights = sorted({sensor.height for sensor in anemometers if sensor.height is not None})
    if not heights:
        if len(anemometers) > 1:
            raise ambiguous("the speed", anemometers, "--speed")
        return anemometers
    below = [height for height in heights if height <= (options.hub_height or np.inf)]
    return [sensor for sensor in anemometers if sensor.height == (below[-1] if below else heights[0])][:2]


def _combined(records: Records, sensors: list[Sensor], statistic: str) -> Array:
    with warnings.catch_warnings(action="ignore"):
        return np.asarray(np.nanmean([records.get(sensor, statistic) for sensor in sensors], axis=0))


def _profile(records: Records, chosen: list[Sensor], pairs: bool, options: MastOptions) -> Profile | None:
    method = options.shear_method or ("lidar" if records.lidar else "mast")
    require_choice("shear method", method, SHEAR_METHODS)
    # Booms that point the same way share their flow distortion, which then drops out of the shear.
    ordered = sorted(records.of("speed"), key=lambda sensor: sensor.boom != chosen[0].boom)
    heights = sorted({sensor.height for sensor in ordered if sensor.height})
    if method == "lidar" and options.hub_height and options.diameter:
        tips = (options.hub_height + side * options.diameter / 2 for side in (-1, 1))
        low, high = (min(heights, key=lambda height: abs(height - tip), default=0.0) for tip in tips)
        heights = [height for height in heights if low <= height <= high]
    if len(heights) < 2:
        return None
    levels = [[sensor for sensor in ordered if sensor.height == height][: 2 if pairs else 1] for height in heights]
    speeds = np.array(
        [_combined(records, chosen if level[0].height == chosen[0].height else level, "mean") for level in levels]
    )
    return Profile(method, np.array(heights), speeds, SHEAR_METHODS[method](speeds, np.array(heights)))


def _to_hub(measured: float | None, profile: Profile | None, options: MastOptions, records: Records) -> Array | float:
    """(hub height / measured height)^exponent. A record with no exponent of its own takes the median."""
    hub = options.hub_height
    if hub is None and options.shear is not None:
        raise InputError("--shear is the exponent up to --hub-height, which is not given")
    if hub is None or hub == measured:
        return 1.0
    if not measured:
        raise InputError("the anemometer's height is not in its name; give it with --height")
    exponent: Array | float
    if options.shear is not None:
        require_range("shear", options.shear, -1, 1)
        exponent, source = options.shear, f"the exponent {options.shear:g}"
    elif profile is None or np.isnan(profile.exponents).all():
        raise InputError(f"one level at {measured:g} m cannot show the shear up to {hub:g} m; give it with --shear")
    else:
        exponent = np.nan_to_num(profile.exponents, nan=float(np.nanmedian(profile.exponents)))
        source = "each record's exponent"
    records.notices.append(f"Speeds were taken from {measured:g} m to {hub:g} m with {source}; σ is as measured.")
    return np.asarray((hub / measured) ** exponent)
