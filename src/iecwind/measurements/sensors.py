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
    parsed = {name: meaning for name, detail in details.items() if (meaning := parse_name(name, detail))}
    components = {meaning.quantity for meaning in parsed.values() if meaning.statistic == "mean"}
    has_speed = "speed" in components
    for name, meaning in parsed.items():
        # U or V alone is a speed, not a sonic's component; so is a bare "mean".
        lone = meaning.quantity in ("u", "v") and not {"u", "v"} <= components
        if (lone and (meaning.statistic != "mean" or not has_speed)) or (
            meaning.quantity is None and meaning.statistic == "mean" and not has_speed
        ):
            parsed[name] = replace(meaning, quantity="speed")
    means = {name: meaning for name, meaning in parsed.items() if meaning.statistic == "mean" and meaning.quantity}
    sensors = {name: Sensor(str(m.quantity), m.height, m.boom, {"mean": name}) for name, m in means.items()}
    claims: dict[tuple[str, str], list[str]] = {}
    for name, meaning in parsed.items():
        if meaning.statistic != "mean" and (owner := _owner(meaning, means)):
            claims.setdefault((owner, meaning.statistic), []).append(name)
    for (owner, statistic), names in claims.items():
        if len(names) == 1:
            sensors[owner].columns[statistic] = names[0]
    return list(sensors.values())


def _owner(meaning: ColumnName, means: Mapping[str, ColumnName]) -> str | None:
    """The mean with the same name; else the only one that nothing in the name speaks against."""
    wanted = replace(meaning, statistic="mean", quantity=meaning.quantity or "speed")
    same = [name for name, mean in means.items() if mean == wanted]
    near = [
        name
        for name, mean in means.items()
        if mean.quantity == wanted.quantity
        and wanted.height in (None, mean.height)
        and wanted.boom in (None, mean.boom)
        and wanted.rest in ("", mean.rest)
    ]
    return next((names[0] for names in (same, near) if len(names) == 1), None)


def sensors_by_model(points: Sequence[Point], names: Sequence[str]) -> list[Sensor]:
    """The sensors of a data model that have their mean among the columns."""
    actual = {name.lower(): name for name in names}
    sensors = []
    for point in points:
        columns = {stat: actual[name.lower()] for name, stat in point.columns.items() if name.lower() in actual}
        if "mean" in columns:
            sensors.append(Sensor(point.quantity, point.height, point.boom, columns))
    return sensors


def with_chosen(sensors: list[Sensor], quantity: str, mean: str, std: str | None = None) -> list[Sensor]:
    """``sensors`` with the one that the user named put first."""
    found = next((sensor for sensor in sensors if sensor.name == mean), None)
    if found is None:
        meaning = parse_name(mean)
        found = Sensor(quantity, meaning.height if meaning else None, None, {"mean": mean})
    chosen = replace(found, quantity=quantity, columns=found.columns | ({"std": std} if std else {}))
    return [chosen, *(sensor for sensor in sensors if sensor.name not in (mean, std))]


def column_named(text: str, names: Sequence[str]) -> str:
    """The column that an option names, in any letter case."""
    for same in (
        lambda name: name == text,
        lambda name: name.lower() == text.lower(),
        lambda n: words(n) == words(text),
    ):
        if len(found := list(filter(same, names))) == 1:
            return found[0]
    raise unknown("column", text, names)


def nearest(sensors: Sequence[Sensor], height: float | None) -> list[Sensor]:
    """Sensors in the order of their distance from ``height``; those of unknown height last."""
    return sorted(sensors, key=lambda s: (s.height is None, abs((s.height or 0) - (height or 0))))


def describe(sensors: Sequence[Sensor]) -> list[dict[str, object]]:
    """The mapping as a table."""
    return [
        {
            "quantity": sensor.quantity,
            "height": sensor.height,
            "boom": sensor.boom,
            **{statistic: sensor.columns.get(statistic) for statistic in ("mean", "std", "max")},
        }
        for sensor in sensors
    ]


def ambiguous(what: str, sensors: Sequence[Sensor], flag: str) -> InputError:
    """The error for columns that the names cannot choose between."""
    names = ", ".join(repr(sensor.name) for sensor in sensors)
    return InputError(f"{names} could each be {what}; name one with {flag}")
