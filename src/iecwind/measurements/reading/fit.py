"""Whether the values of a column bear out the role that its name gave it, and the unit that was taken for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from iecwind.core.directions import angle_between
from iecwind.core.types import Array
from iecwind.measurements.columns import DIAGNOSTIC, WEIGHT, Column, without_orphans
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.units import POSSIBLE, kind_of

# The days of a campaign, and the mean speed in m/s beyond which so long a campaign is hardly in m/s.
_HIGHEST_MEANS = ((30, 15.0), (2, 22.0), (0, 45.0))
# The same for a file that states its unit, which may yet have a factor.
_HIGHEST_STATED_MEANS = ((14, 25.0), (2, 35.0))
# The middle 80 % of the pressures at one place span less than this many hPa.
_PRESSURE_SPAN = 80.0
# In °C, a tenth of the values are nowhere above this.
_HOTTEST_TENTH = 44.0
_VANES_APART = 30.0
_PAIRS = 4000


@dataclass(frozen=True, eq=False)
class Evidence:
    """The SI ``values`` of each column by record, ``samples`` that include the impossible ones, and the span."""

    values: Mapping[str, Array]
    samples: Mapping[str, Array]
    texts: set[str]
    days: float


def judged(columns: Sequence[Column], evidence: Evidence, options: MastOptions) -> list[Column]:
    """The columns, unused where their values do not fit, and with a question where their unit is in doubt."""
    result = [_questioned(column, columns, evidence, options) for column in columns]
    result = without_orphans([_fitted(column, evidence) for column in result])
    result = without_orphans([_beside_others(column, result, evidence) for column in result])
    result = [_beside_first_vane(column, result, evidence, options) for column in result]
    with_sigma = {column.of for column in result if column.role == "std"}
    for index, column in enumerate(result):
        if column.role == "ti" and column.of in with_sigma:
            result[index] = column.dropped("σ is used instead, since loggers work out TI in different ways")
    return without_orphans(result)


def _fitted(column: Column, evidence: Evidence) -> Column:
    if not column.has_values or column.role in (DIAGNOSTIC, WEIGHT):
        return column
    if column.name in evidence.texts and column.name not in evidence.samples:
        return column.dropped(f"a {column.role} by its name, but it holds text")
    sample = evidence.samples[column.name]
    if not len(sample):
        return column.dropped("it holds no values")
    is_air = column.role in ("temperature", "pressure", "humidity", "dew_point")
    if is_air and len(sample) > 1 and not sample.any():
        return column.dropped("it is 0 throughout, as with no sensor connected")
    if column.basis == "file" and np.isnan(evidence.values[column.name]).all() and not column.doubt:
        return column.dropped("none of its values is possible")
    if column.basis not in ("name", "unit") or column.doubt:
        return column
    misfit = _misfit_of_statistic(column, evidence) if column.of else _misfit_of_mean(column.role, sample)
    if misfit:
        return column.dropped(f"a {column.role} by its {column.basis}, but {misfit}")
    return replace(column, why=column.why.replace(f"by its {column.basis}", f"by its {column.basis} and values", 1))


def _misfit_of_mean(role: str, sample: Array) -> str | None:
    low, high = POSSIBLE[role]
    possible = sample[(sample >= low) & (sample <= high)]
    # One or two impossible numbers, however often they come, are a logger's codes.
    impossible = sample[(sample < low) | (sample > high)]
    share = len(impossible) / len(sample)
    if share == 1 or (share > 0.2 and len(np.unique(impossible)) > 2):
        return f"{share:.0%} of its values are impossible"
    negative = sample[(sample < 0) & (sample > -20)]
    if role == "speed" and len(negative) > 0.05 * len(sample) and len(np.unique(negative)) > 2:
        return f"{len(negative) / len(sample):.0%} of its values are negative"
    if role == "pressure" and np.ptp(np.quantile(possible, [0.1, 0.9])) > _PRESSURE_SPAN:
        return "its values vary far more than the weather does"
    return None


def _misfit_of_statistic(column: Column, evidence: Evidence) -> str | None:
    """A statistic is held against the mean that it belongs to. A direction's extremes may lie on either side."""
    values, means = _pairs(evidence, column.name, str(column.of))
    if column.role == "quality":
        return "its values are above 100 %" if np.median(evidence.samples[column.name]) > 101 else None
    windy = (means >= 3) & (means < 45)
    if np.count_nonzero(windy) < 2:
        return None
    values = values[windy]
    means = means[windy]
    if column.role == "ti" and not 0.01 < np.median(values) < 0.45:
        return f"its usual value, {np.median(values):.3g}, is not that of a TI"
    if column.role in ("max", "gust") and np.mean(values < means - 0.05) > 0.5:
        return f"it is mostly below {column.of!r}"
    if column.role == "min" and np.mean(values > means + 0.05) > 0.5:
        return f"it is mostly above {column.of!r}"
    return None


def _pairs(evidence: Evidence, name: str, other: str) -> tuple[Array, Array]:
    """Some thousands of the records in which two columns both have a value."""
    if name not in evidence.values or other not in evidence.values:
        return np.empty(0), np.empty(0)
    first = evidence.values[name]
    second = evidence.values[other]
    both = np.flatnonzero(~np.isnan(first + second))
    both = both[:: len(both) // _PAIRS + 1]
    return first[both], second[both]


def _beside_others(column: Column, columns: Sequence[Column], evidence: Evidence) -> Column:
    """A σ must be well below its speed. A role from a unit alone gives way to one from a name, unless speeds agree."""
    speeds = {other.name: other for other in columns if other.role == "speed"}
    if column.role == "std" and column.basis == "name" and column.of in speeds:
        sigma, speed = _pairs(evidence, column.name, str(column.of))
        if np.count_nonzero(speed >= 3) > 1 and np.median(sigma[speed >= 3] / speed[speed >= 3]) > 0.6:
            return column.dropped(f"a std by its name, but it is nearly as large as {column.of!r}, or larger")
    named = [name for name, other in speeds.items() if other.basis != "unit"]
    if column.basis == "unit" and column.role != "speed":
        better = [other.name for other in columns if other.role == column.role and other.basis != "unit"]
        return column.dropped(f"a {column.role} by its unit alone, and {better[0]!r} is named so") if better else column
    if column.role != "speed" or column.basis != "unit" or not named:
        return column
    if any(_follows(*_pairs(evidence, column.name, name)) for name in named):
        return column
    return column.dropped(f"a speed by its unit alone, but it does not follow {named[0]!r}")


def _beside_first_vane(column: Column, columns: Sequence[Column], evidence: Evidence, options: MastOptions) -> Column:
    """Vanes without heights stand in for each other, so they must agree unless the user has said which is right."""
    vanes = [other for other in columns if other.role == "direction" and other.height is None and not other.doubt]
    if column not in vanes or column.basis != "name":
        return column
    for other in vanes:
        own, others = _pairs(evidence, column.name, other.name)
        if len(own) >= 10 and np.median(np.abs(angle_between(own, others))) > _VANES_APART:
            if other.basis != "name":
                return column.dropped(f"a direction by its name, but it does not follow {other.name!r}")
            question = f"is {column.name!r} or {other.name!r} the wind's direction? They do not agree"
            return replace(column, doubt=f"{question}. Name the right one with {options.way_out('direction')}")
    return column


def _follows(values: Array, speed: Array) -> bool:
    if len(values) < 3 or not values.std() or not speed.std():
        return False
    return bool(np.corrcoef(values, speed)[0, 1] > 0.8 and 0.5 < values.mean() / speed.mean() < 2)


def _questioned(column: Column, columns: Sequence[Column], evidence: Evidence, options: MastOptions) -> Column:
    sample = evidence.samples.get(column.name, np.empty(0))
    if not column.is_mean or not len(sample):
        return replace(column, doubt=None)
    kind = kind_of(column.role)
    doubt = column.doubt
    if doubt is None and column.unit is None:
        if column.role == "speed":
            doubt = _foreign_units(columns, kind) or _too_windy(sample, evidence.days, _HIGHEST_MEANS)
        elif kind == "temperature" and column.unit_used != "K":
            doubt = _foreign_units(columns, kind) or _too_hot(columns, evidence)
        elif kind == "direction":
            doubt = _too_narrow(sample)
        elif kind == "pressure" and column.unit_used == "bar" and np.ptp(sample) < 0.1 * sample.max():
            doubt = "its values may be in bar or in atm"
    cause = f"It has none, and {doubt}"
    if doubt is None and column.role == "speed" and column.unit and not column.unit_is_users:
        doubt = _too_windy(sample, evidence.days, _HIGHEST_STATED_MEANS)
        cause = f"It is given as {column.unit}, but {doubt}"
    if doubt is None:
        return column
    way_out = options.way_out("columns" if kind == "direction" else f"{kind}_unit")
    return replace(column, doubt=f"what is the unit of {column.name!r}? {cause}. State it with {way_out}")


def _foreign_units(columns: Sequence[Column], kind: str) -> str | None:
    """A file that has English units, or km/h, in one column may have them in another.

    A unit that the user has stated casts doubt only on columns of the same ``kind``.
    """
    for column in columns:
        counts = column.is_mean and (not column.unit_is_users or kind_of(column.role) == kind)
        if counts and column.unit in ("mph", "knots", "km/h", "ft/s", "F"):
            return f"{column.name!r} is in {column.unit}"
    return None


def _too_windy(sample: Array, days: float, highest_means: Sequence[tuple[int, float]]) -> str | None:
    typical = float(sample[sample <= np.quantile(sample, 0.99)].mean())
    if np.median(sample) > POSSIBLE["speed"][1] and len(np.unique(sample)) < 3:
        return None
    for least_days, highest in highest_means:
        if days >= least_days and typical > highest:
            return f"a mean of {typical:.3g} is hardly one in m/s"
    return None


def _too_hot(columns: Sequence[Column], evidence: Evidence) -> str | None:
    """One thermometer that is too hot for °C puts the others in doubt, and the dew point."""
    for column in columns:
        sample = evidence.samples.get(column.name, np.empty(0))
        if column.role != "temperature" or column.unit or not len(sample):
            continue
        hottest_tenth = float(np.quantile(sample, 0.9))
        if _HOTTEST_TENTH < hottest_tenth < 135 and len(np.unique(sample[sample > _HOTTEST_TENTH])) > 2:
            return f"a tenth of {column.name!r} is above {hottest_tenth:.0f}, as if in °F"
    return None


def _too_narrow(sample: Array) -> str | None:
    """Directions in radians, in sectors or in tens of degrees would all be taken for north."""
    largest = float(np.abs(sample).max())
    is_like_radians = len(sample) >= 20 and largest <= 6.3 and np.ptp(sample) > 0.1
    is_like_sectors = len(sample) >= 300 and largest <= 36 and np.ptp(sample) >= 6 and not (sample % 1).any()
    if is_like_radians or is_like_sectors:
        return f"no value is above {largest:.3g}, which is not like degrees"
    return None
