"""The records of one station in SI, with its sensors."""

from dataclasses import dataclass, field, replace

import numpy as np

from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array, Mask, Times
from iecwind.measurements.columns import UNUSED, Column
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.clock import Clock, usual_step
from iecwind.measurements.reading.column_names import bare_height
from iecwind.measurements.reading.survey import Files, Survey, survey_files
from iecwind.measurements.sensors import Sensor, sensors_of

__all__ = ["Files", "Records", "read_records", "records_of", "time_text"]

# Over a month or more, a mean above this many m/s is rare enough to ask about a unit that is not stated.
_RARE_MEAN = 11.0
_MOST_NAMED = 6


@dataclass
class Records:
    """Rising times, and for each column a value at each time, or NaN. ``step`` is the usual interval in s.

    If the file has no times, they are made up ten minutes apart and ``timed`` is False.
    ``vane_chosen`` means that the user has named the first vane, so no other vane fills its gaps.
    ``columns`` is every column of the files. ``poor`` has, by column, the records that the instrument rates as poor.
    A speed of ``calm`` m/s or less has no direction.
    """

    time: Times
    step: float
    values: dict[str, Array]
    sensors: list[Sensor]
    timed: bool = True
    vane_chosen: bool = False
    columns: list[Column] = field(default_factory=list)
    poor: dict[str, Mask] = field(default_factory=dict)
    clock: Clock = field(default_factory=Clock)
    calm: float = 0.0
    notices: list[str] = field(default_factory=list)

    def of(self, quantity: str) -> list[Sensor]:
        """The sensors of one quantity."""
        return [sensor for sensor in self.sensors if sensor.quantity == quantity]

    def get(self, sensor: Sensor, statistic: str = "mean") -> Array:
        """One statistic of a sensor; all NaN if it was not logged."""
        if statistic not in sensor.columns:
            return np.full(len(self.time), np.nan)
        return self.values[sensor.columns[statistic]]

    def keep_means(self, but: list[Sensor]) -> None:
        """Forget the σ and the extremes of every sensor but these."""
        self.sensors = [s if s in but else replace(s, columns={"mean": s.name}) for s in self.sensors]
        kept = {name for sensor in self.sensors for name in sensor.columns.values()}
        for name in set(self.values) - kept:
            del self.values[name]


def time_text(time: np.datetime64) -> str:
    """A time to the second, as in ``2024-02-13 23:50:00``."""
    return str(time)[:19].replace("T", " ")


def read_records(paths: Files, options: MastOptions) -> Records:
    """The records in the files of one station."""
    return records_of(survey_files(paths, options))


def records_of(survey: Survey) -> Records:
    """The records of a survey. A speed whose unit is in doubt is an error; any other such column is left out."""
    options = survey.options
    sensors = sensors_of(survey.columns)
    _require_wind(survey, sensors)
    if options.calm is not None:
        require_range("calm", options.calm, 0, 3, "m/s")
    values: dict[str, Array] = {}
    for sensor in sensors:
        values |= {name: survey.values[name] for name in sensor.columns.values()}
        if sensor.from_ti:
            values[sensor.columns["std"]] = values[sensor.columns["std"]] * values[sensor.name]
        # A logger goes on writing a σ and extremes, often of 0, for a sensor that has no mean.
        dead = np.flatnonzero(np.isnan(values[sensor.name]))
        for name in sensor.columns.values():
            values[name][dead] = np.nan
    step = usual_step(survey.time)
    return Records(
        time=survey.time,
        step=step,
        values=values,
        sensors=sensors,
        timed=survey.timed,
        vane_chosen=bool(options.direction),
        columns=survey.in_file_order(),
        poor=_poor_records(survey),
        clock=survey.clock,
        calm=(survey.calm or 0.0) if options.calm is None else options.calm,
        notices=survey.notices + _column_notices(survey, step),
    )


def _require_wind(survey: Survey, sensors: list[Sensor]) -> None:
    options = survey.options
    first = survey.columns[0]
    if options.names_anemometer and first.role != "speed":
        raise InputError(f"{survey.first_path}: {first.name!r} cannot be the speed: {first.why}")
    speeds = [column for column in survey.columns if column.role == "speed"]
    for column in speeds[:1] if options.names_anemometer else speeds:
        if column.doubt:
            raise InputError(f"{survey.first_path}: {column.doubt}")
    named = [column for column in survey.columns if column.basis == "user" and column.role == UNUSED]
    for column in named:
        if column.name.lower() in (str(options.std).lower(), str(options.ti_column).lower()):
            raise InputError(f"{survey.first_path}: {column.name!r} cannot be used: {column.why}")
    if speeds or {"u", "v"} <= {sensor.quantity for sensor in sensors}:
        return
    misfits = [f"{column.name!r} is {column.why}" for column in survey.columns if column.why.startswith("a speed ")]
    source = "the data model" if options.data_model else "its name and values"
    cause = f" ({misfits[0]})" if misfits else ""
    names = ", ".join(survey.places[:40])
    raise InputError(
        f"{survey.first_path}: no column is a wind speed by {source}{cause}; "
        f"name one of {names} with {options.way_out('speed')}"
    )


def _poor_records(survey: Survey) -> dict[str, Mask]:
    """The records whose quality is below the maker's limit, or the user's."""
    least = survey.options.min_quality
    qualities = [column for column in survey.columns if column.role == "quality" and column.name in survey.values]
    if least is not None:
        require_range("min_quality", least, 0, 100, "%")
        if not qualities:
            raise InputError("--min-quality is given, but no column is a quality; --table columns shows them")
    poor = {}
    for column in qualities:
        poor[str(column.of)] = survey.values[column.name] < (column.least_quality if least is None else least)
    return poor


def _column_notices(survey: Survey, step: float) -> list[str]:
    """The questions, the guesses and the columns that are not used."""
    options = survey.options
    notices = []
    for column in survey.columns:
        if column.doubt:
            notices.append(f"WARNING: a column is left out: {column.doubt}.")
        elif column.is_mean and column.unit and column.unit_used and column.unit not in column.unit_used.split():
            notices.append(f"{column.name!r} says {column.unit}, but its values are in {column.unit_used}.")
    unstated = [column for column in survey.columns if column.role == "speed" and not column.unit and not column.doubt]
    if unstated:
        speed = survey.values[unstated[0].name]
        known = speed[~np.isnan(speed)]
        lack = "No known unit" if unstated[0].name.endswith((")", "]")) else "No unit"
        way_out = options.way_out("speed_unit")
        notice = f"{lack} is stated for the speeds, so they are taken as m/s; {way_out} sets another."
        if len(known) * step >= 30 * 86_400 and known.mean() > _RARE_MEAN:
            notice = f"WARNING: a mean of {known.mean():.1f} is rare in m/s. {notice}"
        notices.append(notice)
    notices += _height_notices(survey)
    unused = [column.name for column in survey.in_file_order() if column.role == UNUSED]
    if unused:
        more = f" and {len(unused) - _MOST_NAMED:,} more" if len(unused) > _MOST_NAMED else ""
        notices.append(f"Columns that are not used: {', '.join(unused[:_MOST_NAMED])}{more}.")
    return notices


def _height_notices(survey: Survey) -> list[str]:
    """Beside a speed in mph, a bare number may well be a height in feet."""
    for column in survey.columns:
        is_english = column.role == "speed" and column.unit in ("mph", "ft/s") and column.basis == "name"
        if is_english and column.height and column.height == bare_height(column.name):
            way_out = survey.options.way_out("columns")
            return [f"WARNING: the height in {column.name!r} has no unit, and is taken as m; {way_out} sets another."]
    return []
