"""The levels of a station: which anemometers give the speed at each, and which levels make up its profile."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from iecwind.core.errors import InputError, require_choice
from iecwind.core.types import Array
from iecwind.measurements import shear, twins
from iecwind.measurements.groups import chunks
from iecwind.measurements.options import MastOptions
from iecwind.measurements.records import Records
from iecwind.measurements.sensors import Sensor, ambiguous, same_level

SHEAR_METHODS = {"mast": shear.mast_exponents, "lidar": shear.lidar_exponents}
# A level is passed over if it has under this share of the records of the fullest, or leaves the profile so few.
_LEAST_SHARE = 0.1


@dataclass(frozen=True, eq=False)
class Level:
    """One or two anemometers at one height, and their mean ``speed``."""

    anemometers: list[Sensor]
    speed: Array

    @property
    def height(self) -> float:
        """In m; 0 if it is not known."""
        return self.anemometers[0].height or 0.0


@dataclass(frozen=True, eq=False)
class Profile:
    """The speeds [level, record] at two or more heights, and the exponent of each record."""

    method: str
    heights: Array
    speeds: Array
    exponents: Array


def mean_of(records: Records, sensors: list[Sensor], statistic: str) -> Array:
    """For each record, the mean over those of one or two sensors that have a value."""
    first = records.get(sensors[0], statistic)
    if len(sensors) == 1:
        return first
    second = records.get(sensors[1], statistic)
    mean = np.fmin(first, second)
    mean += np.fmax(first, second)
    mean /= 2
    return np.asarray(mean)


def candidates_for_hub(records: Records, options: MastOptions, needs_sigma: bool) -> list[Sensor]:
    """The anemometer that the user named, or else all that could serve."""
    anemometers = records.of("speed")
    if not anemometers:
        raise InputError(
            "wind components need records of 1 s or less, or serve as the --reference of iecwind site; "
            "else name a speed with --speed"
        )
    first = anemometers[0]
    if options.names_anemometer:
        # The one that the user named has been put first.
        anemometers = [first]
    if needs_sigma:
        anemometers = [sensor for sensor in anemometers if "std" in sensor.columns]
    if not anemometers:
        raise InputError(
            f"no column is clearly the standard deviation of {first.name!r}; name it with --std, "
            "or a column of TI with --ti-column. --table columns shows what each column was taken for"
        )
    return anemometers


def hub_level(records: Records, candidates: list[Sensor], hub_height: float | None, average: bool) -> Level:
    """The highest level that is not above the hub and has records, or else the lowest. It adds to the notices."""
    groups = _by_level(candidates)
    if not groups:
        alive = _alive(records, candidates)
        if len(alive) > 1:
            raise ambiguous("the speed", alive, "--speed")
        groups = [alive]
    hub = hub_height or np.inf
    not_above = [group for group in groups if _height(group) <= hub or same_level(_height(group), hub)]
    preferred = not_above[::-1] + groups[len(not_above) :]
    counts = [max(np.count_nonzero(~np.isnan(records.get(sensor))) for sensor in group) for group in preferred]
    place = next(place for place, count in enumerate(counts) if count >= _LEAST_SHARE * max(counts))
    for group, count in zip(preferred[:place], counts, strict=False):
        records.notices.append(f"{group[0].name!r} has only {count:,} good records, so another level is used.")
    sensors = _agreeing(records, preferred[place])
    if sensors is None:
        first, second = _alive(records, preferred[place])[:2]
        both = ~np.isnan(records.get(first) + records.get(second))
        means = " and ".join(f"{records.get(sensor)[both].mean():.2f}" for sensor in (first, second))
        raise InputError(
            f"{first.name!r} and {second.name!r} are both taken as the speed at {first.height:g} m, but they do not "
            f"agree as twins do: their means are {means} m/s. Name the right one with --speed, or correct the "
            "columns with --columns"
        )
    return _level(records, sensors, average)


def other_levels(records: Records, chosen: Level, average: bool) -> list[Level]:
    """The levels at other heights, of the same kind of instrument if there are such. It adds to the notices."""
    first = chosen.anemometers[0]
    # Booms that point the same way share their flow distortion, which then drops out of the shear. They go first.
    anemometers = sorted(records.of("speed"), key=lambda sensor: sensor.boom != first.boom)
    placed = [sensor for sensor in anemometers if sensor.height]
    alike = [sensor for sensor in placed if sensor.remote == first.remote]
    alike = [sensor for sensor in alike if not same_level(sensor.height, first.height)]
    unlike = [sensor for sensor in placed if sensor.remote != first.remote]
    levels = []
    for group in _by_level(alike or unlike):
        sensors = _agreeing(records, group)
        level = _level(records, sensors, average) if sensors else None
        if level is None:
            names = " and ".join(repr(sensor.name) for sensor in group)
            records.notices.append(f"WARNING: {names} do not agree as twins do, so their level is left out.")
        elif not _is_same_wind(level, chosen):
            records.notices.append(f"WARNING: {group[0].name!r} is too unlike {first.name!r}, and is left out.")
        else:
            levels.append(level)
    return levels


def _height(group: list[Sensor]) -> float:
    return group[0].height or 0.0


def _by_level(anemometers: list[Sensor]) -> list[list[Sensor]]:
    """The anemometers of each level from the lowest up, in their order. Cups go before a lidar at the same level."""
    groups: list[list[Sensor]] = []
    for sensor in sorted(anemometers, key=lambda sensor: sensor.remote):
        if sensor.height is None:
            continue
        group = next((group for group in groups if same_level(group[0].height, sensor.height)), None)
        if group is None:
            groups.append([sensor])
        elif group[0].remote == sensor.remote:
            group.append(sensor)
    return sorted(groups, key=_height)


def _alive(records: Records, sensors: list[Sensor]) -> list[Sensor]:
    """Those that ever turn; or the first, if none does."""
    return [sensor for sensor in sensors if (records.get(sensor) >= twins.STILL).any()] or sensors[:1]


def _agreeing(records: Records, group: list[Sensor]) -> list[Sensor] | None:
    """The one anemometer of a level that works, or the first two that agree. None if no two do."""
    alive = _alive(records, group)
    if len(alive) == 1:
        return alive
    for first, second in combinations(alive, 2):
        if twins.agree(records.get(first), records.get(second)):
            return [first, second]
    return None


def _level(records: Records, sensors: list[Sensor], average: bool) -> Level:
    used = sensors if average else sensors[:1]
    return Level(used, mean_of(records, used, "mean"))


def _is_same_wind(level: Level, chosen: Level) -> bool:
    """Whether the ratio of two levels' speeds is one that shear could give: an exponent within ±1, and 25 % more."""
    both = (np.fmax(level.speed, chosen.speed) > 3) & (np.minimum(level.speed, chosen.speed) >= twins.STILL)
    if np.count_nonzero(both) < 10 or not chosen.height:
        return True
    ratio = level.speed[both].sum() / chosen.speed[both].sum()
    return bool(abs(np.log(ratio)) <= abs(np.log(level.height / chosen.height)) + np.log(1.25))


def profile_of(chosen: Level, others: list[Level], options: MastOptions) -> tuple[Profile | None, list[str]]:
    """The profile of the levels, and notices. None if there are fewer than two."""
    is_remote = (others[0] if others else chosen).anemometers[0].remote
    method = options.shear_method or ("lidar" if is_remote else "mast")
    require_choice("shear method", method, SHEAR_METHODS)
    is_in_profile = chosen.height and chosen.anemometers[0].remote == is_remote
    levels = sorted([chosen, *others] if is_in_profile else others, key=lambda level: level.height)
    if levels and method == "lidar" and options.hub_height and options.diameter:
        lowest = _nearest_height(levels, options.hub_height - options.diameter / 2)
        highest = _nearest_height(levels, options.hub_height + options.diameter / 2)
        levels = [level for level in levels if lowest <= level.height <= highest]
    kept = _overlapping(levels, chosen)
    notices = []
    if len(kept) < len(levels):
        heights = ", ".join(f"{level.height:g}" for level in levels if level not in kept)
        notices.append(f"The shear is without {heights} m, where too few records are shared with the other levels.")
    if len(kept) < 2:
        return None, notices
    heights_kept = np.array([level.height for level in kept])
    speeds = np.array([level.speed for level in kept])
    exponents = np.empty(len(chosen.speed))
    for chunk in chunks(len(exponents)):
        exponents[chunk] = SHEAR_METHODS[method](speeds[:, chunk], heights_kept)
    return Profile(method, heights_kept, speeds, exponents), notices


def _nearest_height(levels: list[Level], target: float) -> float:
    return min((level.height for level in levels), key=lambda height: abs(height - target))


def _overlapping(levels: list[Level], chosen: Level) -> list[Level]:
    """The levels, less those that would leave too few records with a speed at every level."""
    known = {level: ~np.isnan(level.speed) for level in levels}
    least = max(_LEAST_SHARE * np.count_nonzero(~np.isnan(chosen.speed)), 1)

    def shared(without: Level | None) -> int:
        masks = [mask for level, mask in known.items() if level is not without]
        return int(np.count_nonzero(np.logical_and.reduce(masks)))

    while len(known) > 1 and shared(None) < (least if len(known) > 2 else 1):
        removable = [level for level in known if level is not chosen]
        del known[max(removable, key=lambda level: (shared(level), -known[level].sum()))]
    return list(known)
