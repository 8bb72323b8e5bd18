"""A table of the wind at one or more points over time, as a mast, sonics or a lidar measure it."""

from pathlib import Path

import numpy as np

from iecwind.core.constraints import Channel, MeasuredWind
from iecwind.core.errors import shown
from iecwind.core.types import Array
from iecwind.files.table import Table, read_table
from iecwind.formats.point_names import EXAMPLE, Meaning, channel_name, meaning_of
from iecwind.formats.series_table import MAX_BYTES, TIME, elapsed_seconds, stamps_as_seconds

MAX_CHANNELS = 120
_FASTEST = 75.0
# Numbers from here on are Unix seconds.
_UNIX = 3e8

_Point = tuple[float, float]
_Columns = dict[tuple[str, _Point], Array]


def read_point_series(path: Path, hub_height: float) -> tuple[MeasuredWind, list[str]]:
    """The series, and notices. A column that states no point is at the hub. An empty cell is a gap.

    A speed with a direction becomes u and v, with u along the mean direction of the vane nearest to the hub.
    """
    table = read_table(path, limit=MAX_BYTES)
    table.require_whole()
    time, time_names = _time(table)
    table.require(
        np.diff(time, prepend=-1) > 0,
        lambda row: f"time {time[row]:g} s follows {time[row - 1]:g} s; times must rise",
    )
    meanings = _meanings(table, hub_height)
    columns = {meaning[:2]: _values(table, name, meaning) for name, meaning in meanings.items()}
    series, notices = _components(table, time, columns, hub_height)
    unused = [name for name in table.names if name not in (*meanings, *time_names)]
    if unused:
        notices.append(f"{path.name}: {', '.join(map(shown, unused))} not used. The columns are {EXAMPLE}.")
    channels = tuple(sorted(series, key=lambda channel: (channel.z, channel.y, channel.component)))
    speeds = frozenset(Channel(0, *point) for quantity, point in columns if quantity == "speed")
    return MeasuredWind(time, channels, np.array([series[channel] for channel in channels]), speeds), notices


def format_point_series(wind: MeasuredWind) -> str:
    """The table that ``read_point_series`` reads, to 0.1 ms and 0.1 mm/s."""
    lines = [",".join(["time", *map(channel_name, wind.channels)])]
    rows = np.round(np.vstack([wind.time, wind.values]).T, 4) + 0.0
    for row in rows.tolist():
        lines.append(",".join(f"{value:.4f}" for value in row).replace("nan", ""))
    return "\n".join(lines) + "\n"


def _time(table: Table) -> tuple[Array, list[str]]:
    """Seconds, and the columns that hold them. Stamps of any kind count from the first."""
    # T_60 is a temperature.
    name = table.need(rf"(?!t \d){TIME}", "the time", "time")
    if not table.is_numeric(name):
        has_dates = table.frame[name].astype(str).str.contains(r"\d[-/.]\d+[-/.]\d").any()
        names = [name] if has_dates else [*table.find("date")[:1], name]
        return stamps_as_seconds(table, names), names
    numbers = table.complete(name, 0, np.inf)
    if numbers[0] >= _UNIX and numbers[-1] < 10 * _UNIX:
        return np.round(numbers - numbers[0], 4), [name]
    # No record in seconds has steps as short as those of a spreadsheet's days.
    if 20_000 < numbers[0] < 80_000 and 0 < numbers[-1] - numbers[0] < 5e-4 * len(numbers):
        return np.round(86_400 * (numbers - numbers[0]), 3), [name]
    return elapsed_seconds(table, name), [name]


def _meanings(table: Table, hub_height: float) -> dict[str, Meaning]:
    """The columns of wind, by name."""
    meanings: dict[str, Meaning] = {}
    for name in table.names:
        meaning = meaning_of(table.label(name), hub_height)
        if meaning is None:
            continue
        y, z = meaning.point
        # Programs that tidy names drop a minus.
        if y > 0 and "+" not in table.label(name):
            raise table.error(f"{shown(name)} must give y its sign, as in y+20 for the left and y-20 for the right")
        if z == 0:
            raise table.error(f"{shown(name)} has a height of 0 m; the number in a name is the height above the ground")
        for other in (other for other, known in meanings.items() if known[:2] == meaning[:2]):
            raise table.error(f"{shown(other)} and {shown(name)} are the same quantity at one point; keep one")
        meanings[name] = meaning
        if len(meanings) > MAX_CHANNELS:
            raise table.error(f"has more series than the limit of {MAX_CHANNELS}")
    if not any(meaning.quantity in ("u", "speed") for meaning in meanings.values()):
        raise table.error(f"no column holds the wind speed; name them {EXAMPLE}. Found {shown(', '.join(table.names))}")
    factors = {name: meaning.factor for name, meaning in meanings.items() if meaning.quantity != "direction"}
    bare = [name for name, factor in factors.items() if factor is None]
    if bare and set(factors.values()) - {None, 1.0}:
        raise table.error(f"another speed is not in m/s, and {shown(bare[0])} states no unit; add one, as in (m/s)")
    return meanings


def _values(table: Table, name: str, meaning: Meaning) -> Array:
    """In m/s or degrees. A logger's mark for no value, such as -999, is out of range."""
    ranges = {"direction": (-360.0, 720.0), "speed": (0.0, _FASTEST)}
    low, high = ranges.get(meaning.quantity, (-_FASTEST, _FASTEST))
    stated = table.numbers(name)
    values = stated * (meaning.factor or 1.0)
    table.require(
        ~((values < low) | (values > high)),
        lambda row: f"{name} is {stated[row]:g}, which no wind has; leave the cell of a gap empty",
    )
    if np.isfinite(values).sum() < 2:
        raise table.error(f"{shown(name)} has fewer than two values; remove the column")
    return values


def _components(
    table: Table, time: Array, columns: _Columns, hub_height: float
) -> tuple[dict[Channel, Array], list[str]]:
    vanes = [point for quantity, point in columns if quantity == "direction" and ("speed", point) in columns]
    if vanes and any(quantity == "v" for quantity, _ in columns):
        raise table.error("has both directions and a component v, whose axes cannot be matched; keep one kind")
    mean_direction = 0.0
    notices = []
    if vanes:
        nearest = min(vanes, key=lambda point: np.hypot(point[0], point[1] - hub_height))
        vectors = _filled(time, columns["speed", nearest]) * np.exp(1j * np.radians(columns["direction", nearest]))
        mean_direction = float(np.degrees(np.angle(np.nansum(vectors))))
        notices.append(f"{table.path.name}: u is along the mean direction, {mean_direction % 360:.1f} degrees.")

    series: dict[Channel, Array] = {}
    for (quantity, point), values in columns.items():
        found = {}
        if quantity == "speed" and point in vanes:
            # A wind that turns clockwise gets a component to the right. Each keeps the samples of its own sensor.
            turn = np.radians(columns["direction", point] - mean_direction)
            found = {0: values * _filled(time, np.cos(turn)), 1: -_filled(time, values) * np.sin(turn)}
        elif quantity == "speed":
            found = {0: values}
        elif quantity != "direction":
            found = {"uvw".index(quantity): values}
        elif point not in vanes:
            notices.append(f"{table.path.name}: the direction at {point[1]:g} m has no speed there, and is not used.")
        for component, part in found.items():
            if Channel(component, *point) in series:
                raise table.error(f"has both a speed and components at {point[1]:g} m; keep one kind")
            series[Channel(component, *point)] = part
    return series, notices


def _filled(time: Array, values: Array) -> Array:
    """Linear between the samples, and their mean beyond them."""
    known = np.isfinite(values)
    mean = values[known].mean()
    return np.asarray(np.interp(time, time[known], values[known], left=mean, right=mean))
