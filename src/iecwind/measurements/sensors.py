"""Which columns belong to which sensor."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from iecwind.core.errors import InputError, unknown
from iecwind.files.table import words
from iecwind.formats.iea43 import Point
from iecwind.measurements.column_names import ColumnName, parse_name


@dataclass(frozen=True)
class Sensor:
    """``columns`` maps a statistic (mean, std, max, min, gust) to a column. ``boom`` is its bearing from the mast."""

    quantity: str
    height: float | None
    boom: float | None
    columns: dict[str, str] = field(default_factory=dict, hash=False)

    @property
    def name(self) -> str:
        """The column of its mean."""
        return self.columns["mean"]


def sensors_by_name(details: Mapping[str, str]) -> list[Sensor]:
    """The sensors that the columns' names and units describe."""
    meanings = _meanings(details)
    means = {}
    sensors = {}
    for name, meaning in meanings.items():
        if meaning.statistic == "mean" and meaning.quantity:
            means[name] = meaning
            sensors[name] = Sensor(meaning.quantity, meaning.height, meaning.boom, {"mean": name})
    candidates: dict[tuple[str, str], list[str]] = {}
    for name, meaning in meanings.items():
        if meaning.statistic == "mean":
            continue
        owner = _owner(meaning, means)
        if owner:
            candidates.setdefault((owner, meaning.statistic), []).append(name)
    for (owner, statistic), names in candidates.items():
        # If two columns could be the same statistic of a sensor, neither is used.
        if len(names) == 1:
            sensors[owner].columns[statistic] = names[0]
    return list(sensors.values())


def _meanings(details: Mapping[str, str]) -> dict[str, ColumnName]:
    """The meaning of each column that has one, in the light of the other columns."""
    meanings = {}
    for name, detail in details.items():
        meaning = parse_name(name, detail)
        if meaning:
            meanings[name] = meaning
    measured = {meaning.quantity for meaning in meanings.values() if meaning.statistic == "mean"}
    for name, meaning in meanings.items():
        if _stands_for_speed(meaning, measured):
            meanings[name] = replace(meaning, quantity="speed")
    return meanings


def _stands_for_speed(meaning: ColumnName, measured: set[str | None]) -> bool:
    """U or V alone is a speed, not a sonic's component; so is a bare "mean".

    A mean is taken so only if no other column is a mean speed. ``measured`` is the quantities that have a mean.
    """
    is_lone_component = meaning.quantity in ("u", "v") and not {"u", "v"} <= measured
    if meaning.statistic != "mean":
        return is_lone_component
    return "speed" not in measured and (is_lone_component or meaning.quantity is None)


def _owner(meaning: ColumnName, means: Mapping[str, ColumnName]) -> str | None:
    """The mean that a statistic belongs to: the one with the same name, or else the only one that is compatible."""
    wanted = replace(meaning, statistic="mean", quantity=meaning.quantity or "speed")
    same = [name for name, mean in means.items() if mean == wanted]
    if len(same) == 1:
        return same[0]
    compatible = [name for name, mean in means.items() if _is_compatible(wanted, mean)]
    return compatible[0] if len(compatible) == 1 else None


def _is_compatible(wanted: ColumnName, mean: ColumnName) -> bool:
    """Whether ``mean`` agrees with all that ``wanted`` states."""
    return (
        wanted.quantity == mean.quantity
        and wanted.height in (None, mean.height)
        and wanted.boom in (None, mean.boom)
        and wanted.rest in ("", mean.rest)
    )


def sensors_by_model(points: Sequence[Point], names: Sequence[str]) -> list[Sensor]:
    """The sensors of a data model that have their mean among the columns."""
    spellings = {name.lower(): name for name in names}
    sensors = []
    for point in points:
        columns = {}
        for name, statistic in point.columns.items():
            if name.lower() in spellings:
                columns[statistic] = spellings[name.lower()]
        if "mean" in columns:
            sensors.append(Sensor(point.quantity, point.height, point.boom, columns))
    return sensors


def with_chosen(sensors: list[Sensor], quantity: str, mean: str, std: str | None = None) -> list[Sensor]:
    """``sensors`` with the one that the user named put first. It is added if it was not among them."""
    named = [sensor for sensor in sensors if sensor.name == mean]
    if named:
        chosen = replace(named[0], quantity=quantity)
    else:
        meaning = parse_name(mean)
        height = meaning.height if meaning else None
        chosen = Sensor(quantity, height, None, {"mean": mean})
    if std:
        chosen = replace(chosen, columns=chosen.columns | {"std": std})
    others = [sensor for sensor in sensors if sensor.name not in (mean, std)]
    return [chosen, *others]


def column_named(text: str, names: Sequence[str]) -> str:
    """The column that an option names: exactly, or else in any letter case, or else by the same words."""
    for normalised in (str, str.lower, words):
        found = [name for name in names if normalised(name) == normalised(text)]
        if len(found) == 1:
            return found[0]
    raise unknown("column", text, names)


def nearest(sensors: Sequence[Sensor], height: float | None) -> list[Sensor]:
    """Sensors in the order of their distance from ``height``; those of unknown height last."""

    def rank(sensor: Sensor) -> tuple[bool, float]:
        is_unknown = sensor.height is None
        distance = abs((sensor.height or 0) - (height or 0))
        return is_unknown, distance

    return sorted(sensors, key=rank)


def describe(sensors: Sequence[Sensor]) -> list[dict[str, object]]:
    """A row for each sensor, which shows the columns that were taken for it."""
    return [
        {
            "quantity": sensor.quantity,
            "height": sensor.height,
            "boom": sensor.boom,
            "mean": sensor.columns.get("mean"),
            "std": sensor.columns.get("std"),
            "max": sensor.columns.get("max"),
        }
        for sensor in sensors
    ]


def ambiguous(what: str, sensors: Sequence[Sensor], flag: str) -> InputError:
    """The error for several sensors that could each be ``what``."""
    names = ", ".join(repr(sensor.name) for sensor in sensors)
    return InputError(f"{names} could each be {what}; name one with {flag}")
