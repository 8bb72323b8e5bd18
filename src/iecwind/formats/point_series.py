"""A table of the wind at one or more points over time, as a mast, sonics or a lidar measure it."""

import re
from pathlib import Path

import numpy as np

from iecwind.core.constraints import Channel, MeasuredWind
from iecwind.core.errors import shown
from iecwind.core.types import Array
from iecwind.files.table import Table, read_table, words
from iecwind.files.text import number_text, plain
from iecwind.files.units import FOOT, other_speed_units, speed_factor
from iecwind.formats.series_table import MAX_BYTES, TIME, elapsed_seconds

MAX_CHANNELS = 120
_FASTEST = 150.0
_QUANTITIES = {
    "u": r"u|u ?x",
    "v": r"v|u ?y",
    "w": r"w|u ?z",
    "speed": r"(horizontal )?(wind ?)?(speed|spd)|ws",
    "direction": r"(wind ?)?(direction|dir)|wd",
}
_NUMBER = r"\d+(?:\.\d+)?"
_SIDEWAYS = re.compile(rf"(?i)(?<=[_\s(,])y\s*=?\s*([-+]?{_NUMBER})\s*m?(?![a-z\d/])")
_HEIGHT = re.compile(rf" (?:at |z )?({_NUMBER})(?: (m|ft)\b(?! s(?:ec)?\b))?")
# What the reader of tables adds to a name that it has met before.
_REPEATED = re.compile(r" \(\d\)(?!\S)")
# All that a column's label may say after its quantity and height.
_UNITS = r"m s(ec)?|mps|deg(rees?)?|rad(ians?)?|smp|avg|mean"
_EXAMPLE = "u, v and w, or speed and direction, each with its height in m, as in u_90 or speed_60_y-20"

_Point = tuple[float, float]


def read_point_series(path: Path, hub_height: float) -> tuple[MeasuredWind, list[str]]:
    """The series, and notices. A column that states no point is at the hub. An empty cell is a gap.

    A speed with a direction becomes u and v, with u along the mean direction of the vane nearest to the hub.
    """
    table = read_table(path, limit=MAX_BYTES)
    table.require_whole()
    # T_60 is a temperature.
    time_name = table.need(rf"(?!t \d){TIME}", "the time", "time")
    names, unused = _columns(table, time_name, hub_height)
    time = elapsed_seconds(table, time_name)
    table.require(
        np.diff(time, prepend=-1) > 0,
        lambda row: f"time {time[row]:g} s follows {time[row - 1]:g} s; times must rise",
    )
    columns = {key: _values(table, key[0], name) for key, name in names.items()}
    series, notices = _components(table, columns, hub_height)
    if unused:
        notices.append(f"{path.name}: {', '.join(map(shown, unused))} not used. The columns are {_EXAMPLE}.")
    channels = tuple(sorted(series, key=lambda channel: (channel.z, channel.y, channel.component)))
    return MeasuredWind(time, channels, np.array([series[channel] for channel in channels])), notices


def format_point_series(wind: MeasuredWind) -> str:
    """The table that ``read_point_series`` reads, to 0.1 ms and 0.1 mm/s."""
    lines = [",".join(["time", *map(channel_name, wind.channels)])]
    rows = np.round(np.vstack([wind.time, wind.values]).T, 4) + 0.0
    for row in rows.tolist():
        lines.append(",".join(f"{value:.4f}" for value in row).replace("nan", ""))
    return "\n".join(lines) + "\n"


def channel_name(channel: Channel) -> str:
    """The column's name, as in ``u_90`` or ``w_60_y-20``."""
    sideways = f"_y{'+' * (channel.y > 0)}{number_text(channel.y)}" if channel.y else ""
    return f"{'uvw'[channel.component]}_{number_text(channel.z)}{sideways}"


def _columns(table: Table, time_name: str, hub_height: float) -> tuple[dict[tuple[str, _Point], str], list[str]]:
    """The column of each quantity and point, and the other columns."""
    names: dict[tuple[str, _Point], str] = {}
    unused = []
    for name in table.names:
        key = _meaning(table.label(name), hub_height)
        if key and key[1][0] > 0 and "+" not in table.label(name):
            # Programs that tidy names drop a minus.
            raise table.error(f"{shown(name)} must give y its sign, as in y+20 for the left and y-20 for the right")
        if key in names:
            raise table.error(f"{shown(names[key])} and {shown(name)} are the same quantity at one point; keep one")
        if key and key[1][1] == 0:
            raise table.error(f"{shown(name)} has a height of 0 m; the number in a name is the height above the ground")
        if key:
            names[key] = name
        elif name != time_name:
            unused.append(name)
    if not any(quantity in ("u", "speed") for quantity, _ in names):
        raise table.error(
            f"no column holds the wind speed; name them {_EXAMPLE}. Found {shown(', '.join(table.names))}"
        )
    if len(names) > MAX_CHANNELS:
        raise table.error(f"{len(names)} series are more than the limit of {MAX_CHANNELS}")
    return names, unused


def _meaning(label: str, hub_height: float) -> tuple[str, _Point] | None:
    """The quantity and the point (y, z) of a column, or None if its label says anything else."""
    text = _REPEATED.sub("", plain(label))
    sideways = _SIDEWAYS.search(text)
    y = float(sideways[1]) if sideways else 0.0
    rest = words(_SIDEWAYS.sub(" ", text))
    # A unit such as m s-1 has a number that is no height.
    rest = re.sub(r"\b(m s|ms) 1\b", "m s", rest)
    height = _HEIGHT.search(rest)
    z = float(height[1]) * (FOOT if height[2] == "ft" else 1.0) if height else hub_height
    rest = _HEIGHT.sub("", rest, count=1)
    for quantity, pattern in _QUANTITIES.items():
        match = re.fullmatch(rf"(?:{pattern})(?P<more>( .*)?)", rest)
        if match and _is_unit(match["more"]):
            return quantity, (y + 0.0, round(z, 6))
    return None


def _is_unit(text: str) -> bool:
    has_more = re.search(r"\d|\b(std|sd|stdev|sigma|var|min|max|gust|ti)\b", text)
    is_known = re.fullmatch(rf"( ({_UNITS}))*", text) or other_speed_units(text)
    return bool(is_known and not has_more)


def _values(table: Table, quantity: str, name: str) -> Array:
    """In m/s or degrees. A logger's mark for no value, such as -999, is out of range."""
    label = words(table.label(name))
    if quantity == "direction":
        factor = 180 / np.pi if re.search(r"\brad(ians?)?\b", label) else 1.0
        low, high = -360.0, 720.0
    else:
        factor = speed_factor(label)
        low, high = (0.0 if quantity == "speed" else -_FASTEST / 2), _FASTEST / 2
    values = table.numbers(name) * factor
    table.require(
        ~((values < low) | (values > high)),
        lambda row: f"{name} is {values[row] / factor:g}, which no wind has; leave the cell of a gap empty",
    )
    if np.isfinite(values).sum() < 2:
        raise table.error(f"{shown(name)} has fewer than two values; remove the column")
    return values


def _components(
    table: Table, columns: dict[tuple[str, _Point], Array], hub_height: float
) -> tuple[dict[Channel, Array], list[str]]:
    vanes = [point for quantity, point in columns if quantity == "direction" and ("speed", point) in columns]
    mean_direction = 0.0
    notices = []
    if vanes:
        nearest = min(vanes, key=lambda point: np.hypot(point[0], point[1] - hub_height))
        vectors = columns["speed", nearest] * np.exp(1j * np.radians(columns["direction", nearest]))
        mean_direction = float(np.degrees(np.angle(np.nansum(vectors))))
        notices.append(f"{table.path.name}: u is along the mean direction, {mean_direction % 360:.1f} degrees.")

    series: dict[Channel, Array] = {}
    for (quantity, point), values in columns.items():
        found = {}
        if quantity == "speed" and point in vanes:
            # A wind that turns clockwise gets a component to the right.
            turn = np.radians(columns["direction", point] - mean_direction)
            found = {0: values * np.cos(turn), 1: -values * np.sin(turn)}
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
    if vanes and any(quantity == "v" for quantity, _ in columns):
        raise table.error("has both directions and a component v, whose axes cannot be matched; keep one kind")
    return series, notices
