"""A sensor, with the columns of its statistics."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from iecwind.core.errors import InputError
from iecwind.measurements.columns import Column

# Sensors whose heights differ by no more than this share are at one level.
_LEVEL_TOLERANCE = 0.01


@dataclass(frozen=True)
class Sensor:
    """``columns`` maps a statistic (mean, std, max, min, gust) to a column. ``boom`` is its bearing from the mast.

    ``remote`` marks a lidar or sodar. With ``from_ti``, σ is the logger's TI times the mean.
    """

    quantity: str
    height: float | None
    boom: float | None
    columns: dict[str, str] = field(default_factory=dict, hash=False)
    remote: bool = False
    from_ti: bool = False

    @property
    def name(self) -> str:
        """The column of its mean."""
        return self.columns["mean"]


def sensors_of(columns: Sequence[Column]) -> list[Sensor]:
    """The sensors that the columns in use make up."""
    statistics: dict[str, dict[str, str]] = {}
    for column in columns:
        if column.of and column.role != "quality":
            statistics.setdefault(column.of, {})[column.role] = column.name
    sensors = []
    for column in columns:
        if not column.is_mean or column.doubt:
            continue
        own = {"mean": column.name, **statistics.get(column.name, {})}
        from_ti = "ti" in own
        if from_ti:
            own["std"] = own.pop("ti")
        sensors.append(Sensor(column.role, column.height, column.boom, own, column.remote, from_ti))
    return sensors


def same_level(height: float | None, other: float | None) -> bool:
    """Whether two heights are known, and so close that sensors there are twins."""
    if height is None or other is None:
        return False
    return abs(height - other) <= _LEVEL_TOLERANCE * max(height, other)


def nearest(sensors: Sequence[Sensor], height: float | None) -> list[Sensor]:
    """Sensors in the order of their distance from ``height``; those of unknown height last."""

    def rank(sensor: Sensor) -> tuple[bool, float]:
        is_unknown = sensor.height is None
        distance = abs((sensor.height or 0) - (height or 0))
        return is_unknown, distance

    return sorted(sensors, key=rank)


def ambiguous(what: str, sensors: Sequence[Sensor], flag: str) -> InputError:
    """The error for several sensors that could each be ``what``."""
    names = ", ".join(repr(sensor.name) for sensor in sensors)
    return InputError(f"{names} could each be {what}; name one with {flag}, or give their heights with --columns")
