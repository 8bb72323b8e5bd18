"""A measurement campaign after cleaning: one speed, σ and direction at one height, and the profile around it."""

from dataclasses import dataclass

import numpy as np

from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array, Mask
from iecwind.measurements import corrections, filters, levels
from iecwind.measurements.averaging import averaged
from iecwind.measurements.filling import Filling, fill_outages
from iecwind.measurements.filters import Removal, Removed
from iecwind.measurements.levels import Profile
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.clock import TEN_MINUTES, longer_step_notices, regular_steps
from iecwind.measurements.records import Records
from iecwind.measurements.sensors import Sensor
from iecwind.measurements.tower_shadow import direction_near

# The data recovery that is usually asked of a campaign, as a share of its time.
USUAL_MAST_RECOVERY = 0.9
USUAL_LIDAR_RECOVERY = 0.8
# Records that are further apart than this lack the calms and storms of a climate.
_LONGEST_STEP_HOURS = 6


@dataclass(frozen=True, eq=False)
class Campaign:
    """Cleaned records. ``speed`` and ``gust`` are at ``height``; ``sigma`` is as the ``anemometers`` measured it.

    A ``calm`` record has no direction. A ``filled`` one has its speed from another level, and no σ.
    ``removed`` holds the values that the filters took, and ``removals`` counts them.
    """

    records: Records
    anemometers: list[Sensor]
    height: float | None
    speed: Array
    sigma: Array
    gust: Array
    direction: Array
    calm: Mask
    filled: Mask
    profile: Profile | None
    removals: list[Removal]
    removed: list[Removed]

    def recovery(self) -> dict[str, float]:
        """The shares of the campaign's time with a record, a measured speed, and a speed with its σ."""
        time = self.records.time
        seconds = (time[-1] - time[0]) / np.timedelta64(1, "s")
        expected = max(seconds / self.records.step + 1, len(time))
        with_speed = np.count_nonzero(~np.isnan(self.speed) & ~self.filled)
        with_sigma = np.count_nonzero(~np.isnan(self.speed + self.sigma))
        return {
            "logged": float(len(time) / expected),
            "speed": float(with_speed / expected),
            "sigma": float(with_sigma / expected),
        }

    def step_notices(self) -> list[str]:
        """For a climate: a warning if the records are hours apart, and an error if they are more than six."""
        hours = self.records.step / 3600
        if hours > 1.01 * _LONGEST_STEP_HOURS:
            raise InputError(
                f"the records are {hours:.3g} hours apart, which does not tell how the speeds are distributed; "
                "give records of an hour or less. These can serve as the --reference of iecwind site"
            )
        if hours > 1.01:
            return [f"WARNING: the records are {hours:.3g} hours apart. If they are means, the climate is too narrow."]
        return []

    def highest_calm(self) -> float:
        """The highest speed of a calm record, at ``height``."""
        return float(self.speed[self.calm].max(initial=0.0))

    def calm_share(self) -> float:
        """The share of the records with a speed that are calm."""
        return int(self.calm.sum()) / (int(np.isfinite(self.speed).sum()) or 1)


def make_campaign(records: Records, options: MastOptions, *, needs_sigma: bool = True, lean: bool = False) -> Campaign:
    """Correct and filter ``records`` in place, pick the level for the hub, and bring its speed to hub height.

    With ``lean``, the other sensors keep only their means once the filters have run, which halves the memory.
    """
    require_range("min_speed", options.min_speed, 0, 50, "m/s")
    if options.hub_height is not None:
        require_range("hub_height", options.hub_height, 0.1, 1000, "m")
    candidates = levels.candidates_for_hub(records, options, needs_sigma)
    records, removals, removed = _cleaned(records, options, needs_sigma)

    # Two anemometers are averaged only once the tower's shadow has been taken out of each.
    average = "shadow" in filters.active_filters(options)
    chosen = levels.hub_level(records, candidates, options.hub_height, average)
    if lean:
        records.keep_means(but=chosen.anemometers)
    others = levels.other_levels(records, chosen, average)
    first = chosen.anemometers[0]
    profile, profile_notices = levels.profile_of(chosen, others, options)
    factor, hub_notices = _factor_to_hub(first.height, profile, options)
    direction = direction_near(records, first.height, only_first=records.vane_chosen)
    filling = Filling(chosen.speed, np.zeros(len(records.time), dtype=bool), [])
    if not options.no_fill:
        filling = fill_outages(records.time, chosen, others, direction)
    calm = filling.speed <= records.calm + 1e-9
    direction[calm] = np.nan
    campaign = Campaign(
        records=records,
        anemometers=chosen.anemometers,
        height=options.hub_height or first.height,
        speed=factor * filling.speed,
        sigma=levels.mean_of(records, chosen.anemometers, "std"),
        gust=factor * levels.mean_of(records, chosen.anemometers, "gust" if "gust" in first.columns else "max"),
        direction=direction,
        calm=calm,
        filled=filling.filled,
        profile=profile,
        removals=removals,
        removed=removed,
    )
    records.notices += profile_notices + hub_notices + filling.notices + _notices(campaign, options)
    return campaign


def _cleaned(records: Records, options: MastOptions, needs_sigma: bool) -> tuple[Records, list[Removal], list[Removed]]:
    """The records after corrections and filters, 10 minutes or more apart; and what the filters took."""
    early_removals, early_removed = filters.apply_quality(records, options)
    for correction in options.recalibrate:
        corrections.recalibrate(records, correction)
    for correction in options.whip:
        corrections.correct_whip(records, correction)
    steps = regular_steps(records.time)
    records.notices += longer_step_notices(steps, records.step, TEN_MINUTES)
    shortest = min(steps, default=records.step)
    if shortest < 0.99 * TEN_MINUTES <= records.step < 1.01 * TEN_MINUTES:
        records.step = shortest
    if records.step < 0.99 * TEN_MINUTES:
        records.notices.append(f"Records of {records.step:g} s were combined into 10-minute ones.")
        records = averaged(records, TEN_MINUTES, coverage=0.8)
    elif records.step > 1.01 * TEN_MINUTES and needs_sigma:
        records.notices.append(f"The records are {records.step / 60:g} minutes apart; the standard's σ is over 10.")
    removals, removed = filters.apply_filters(records, options)
    return records, early_removals + removals, early_removed + removed


def _notices(campaign: Campaign, options: MastOptions) -> list[str]:
    first = campaign.anemometers[0]
    notices = []
    if first.from_ti:
        notices.append(
            f"σ is {first.columns['std']!r} times the speed. Check that this TI is a 10-minute σ over the mean."
        )
    if first.remote and not options.no_filter:
        notices.append(f"{first.name!r} is from a lidar or sodar, so the filters for cups and masts do not touch it.")
    if campaign.calm_share() >= 0.005:
        limit = f"{campaign.records.calm:.2g} m/s or less" if campaign.records.calm else "0 m/s"
        notices.append(f"{campaign.calm_share():.1%} of the records are calm ({limit}), and belong to no sector.")
    for part in campaign.removed:
        if part.filter == "profile" and len(part.time) > 0.05 * len(campaign.speed):
            first_day, last_day = part.time[[0, -1]].astype("datetime64[D]")
            notices.append(
                f"WARNING: {part.sensor!r} is at odds with another anemometer in {len(part.time):,} records from "
                f"{first_day} to {last_day}, which were left out. If the other is wrong, name it in --cleaning."
            )
    recovery = campaign.recovery()["speed"]
    usual = USUAL_LIDAR_RECOVERY if first.remote else USUAL_MAST_RECOVERY
    if recovery < usual:
        notices.append(f"Data recovery is {recovery:.1%}, below the {usual:.0%} that is usually asked for.")
    return notices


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
        raise InputError("the file does not state the anemometer's height; give it with --height")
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
