"""Tables of ERA5 and MERRA-2, whose names are codes, and the choice among a grid's nodes."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from iecwind.core.directions import angle_between
from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array
from iecwind.files.table import Table, table_in
from iecwind.files.table_source import Source
from iecwind.measurements.columns import TIME
from iecwind.measurements.loggers.plain import LoggerFile, line_of, plain_file
from iecwind.measurements.options import MastOptions

# A code, and a name that says the same in plain words.
_CODES = {
    r"(\d+)m?.([uv]).component.of.wind.*": r"\2 \1 m",
    r"(\d+)([uv])": r"\2 \1 m",
    r"i?10fg|fg10|.*10 ?m.wind.gust.*": "gust 10 m",
    r"d2m|2d|t2mdew": "dew point 2 m",
    r"2t": "temperature 2 m",
    r"skt|sst|stl\d|ts|t2mwet": "skin temperature",
    r"qv\d+m": "specific humidity",
    r"[uv]\d+n": "component of the neutral wind",
    # MERRA-2 has these at pressure levels in hPa, which would be mistaken for heights in m.
    r"(u|v|t|temp)_?(850|500|250)": "aloft",
}
_OWN_NAMES = r"(?i)\b(i10fg|fg10|[dt]2m|t2mdew|[uv]_?(10|50|100|850)m?|(10|100)[uv])\b|component.of.wind"
_KILOMETRES_A_DEGREE = 111.2
# A position is refused if its nearest node is further away than a cell of a coarse grid.
_FURTHEST_NODE = 80.0
_MOST_LISTED = 9


def sniff(source: Source) -> bool:
    """Whether a name is one of a reanalysis's codes."""
    return line_of(source, _OWN_NAMES, within=1) is not None or line_of(source, "^-BEGIN HEADER-", within=1) == 0


def read(source: Source, options: MastOptions) -> LoggerFile:
    """A table that has several nodes, by its columns of latitude and longitude, gives one."""
    table = table_in(source, short_rows=options.short_rows)
    latitude = table.find("lat|latitude")
    longitude = table.find("lon|long|longitude")
    file = coded_file(table)
    times = [column.name for column in file.columns if column.role == TIME]
    if not latitude or not longitude or not times:
        return file
    # A buoy's position changes too, but it has one row for each time.
    is_grid = table.frame.duplicated(times).mean() > 0.25
    if not is_grid and options.node is None and options.position is None:
        return file
    places = np.column_stack([table.complete(latitude[0], -90, 90), table.complete(longitude[0], -360, 360)])
    nodes = pd.DataFrame(places).drop_duplicates().to_numpy()
    index, notice = chosen_node(source.path, nodes, options)
    at_node = (places == nodes[index]).all(axis=1)
    return replace(file, table=replace(table, frame=table.frame[at_node]), at_node=True, notices=[notice])


def coded_file(table: Table) -> LoggerFile:
    """The table, with the codes among its names understood."""
    aliases = {}
    for name in table.names:
        for code, meaning in _CODES.items():
            match = re.fullmatch(code, name.lower())
            if match:
                aliases[name] = match.expand(meaning)
    file = plain_file(table, aliases)
    columns = []
    for column in file.columns:
        if column.role in ("u", "v") and column.height and not column.unit:
            column = replace(column, unit="m/s")
        columns.append(column)
    return replace(file, columns=columns)


def chosen_node(path: Path, nodes: Array, options: MastOptions) -> tuple[int, str]:
    """The index of the node to use among rows of latitude and longitude, and a notice that names it."""
    if options.node is not None and options.position is not None:
        raise InputError(f"give {options.way_out('node')} or {options.way_out('position')}, not both")
    if options.position is not None:
        index, distance = _nearest_node(path, nodes, options.position)
        return index, f"{path.name}: the node at {_place(nodes[index])} is used, {distance:.1f} km from the position."
    if options.node is None and len(nodes) > 1:
        listed = "; ".join(f"{number} at {_place(node)}" for number, node in enumerate(nodes[:_MOST_LISTED], start=1))
        more = "; ..." if len(nodes) > _MOST_LISTED else ""
        raise InputError(
            f"{path}: has {len(nodes):,} nodes ({listed}{more}); choose one with {options.way_out('node')} NUMBER, "
            f"or the nearest with {options.way_out('position')} LATITUDE,LONGITUDE"
        )
    number = 1 if options.node is None else options.node
    require_range(f"{path}: the node", number, 1, len(nodes))
    return number - 1, f"{path.name}: the node at {_place(nodes[number - 1])} is used."


def _nearest_node(path: Path, nodes: Array, position: tuple[float, float]) -> tuple[int, float]:
    if len(position) != 2:
        raise InputError("a position is a latitude and a longitude in degrees, as in 48.45,5.59")
    latitude, longitude = position
    require_range("the latitude", latitude, -90, 90)
    require_range("the longitude", longitude, -180, 360)
    east = angle_between(nodes[:, 1], longitude) * np.cos(np.radians(latitude))
    distances = _KILOMETRES_A_DEGREE * np.hypot(nodes[:, 0] - latitude, east)
    index = int(np.nanargmin(distances))
    if distances[index] > _FURTHEST_NODE:
        raise InputError(
            f"{path}: its nearest node, at {_place(nodes[index])}, is {distances[index]:,.0f} km from "
            f"{latitude:g},{longitude:g}; give the latitude first, and south and west as negative"
        )
    return index, float(distances[index])


def _place(node: Array) -> str:
    return f"{node[0]:g},{node[1]:g}"
