"""The statistics files (.sta) of Windcube lidars, versions 1 and 2."""

import re
from collections.abc import Iterator
from dataclasses import replace

from iecwind.files.table import Table
from iecwind.files.table_source import Source
from iecwind.measurements.columns import Column
from iecwind.measurements.loggers.plain import LoggerFile, line_of, read_plain
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.units import stated_unit

# The role of a column by what follows its height, or in version 1 by what precedes the number of its gate.
_NAMES = {
    "wind speed": "speed",
    "wind speed dispersion": "std",
    "wind speed min": "min",
    "wind speed max": "max",
    "wind direction": "direction",
    "data availability": "quality",
}
_OLD_NAMES = {"vhm": "speed", "dvh": "std", "vhmin": "min", "vhmax": "max", "azim": "direction", "avail.": "quality"}
_HEADER = r"(?i)\dm (Wind Speed Dispersion|Z-wind)|\bVhm1\b.*\bdVh1\b"
_WHY = "by the Windcube layout"


def sniff(source: Source) -> bool:
    """Whether the columns are named as a Windcube names them, with or without the lines above them."""
    return line_of(source, _HEADER, within=100) is not None


def read(source: Source, options: MastOptions) -> LoggerFile:
    """A record with under 80 % of its samples is of low quality. A stamp is the end of its record."""
    file = read_plain(source, options, start=line_of(source, _HEADER) or 0)
    gates = _gates(file.table)
    columns = list(_columns(gates))
    is_old = bool(file.table.find(r"vhm 1"))
    return replace(
        file.stating("Windcube", columns),
        stamps_at_end=is_old or file.stamps_at_end,
        date_order="dmy" if is_old else None,
    )


def _gates(table: Table) -> list[tuple[float | None, dict[str, str]]]:
    """The height of each range gate, and its columns by their roles."""
    altitudes = _altitudes(table.preamble)
    heights: dict[str, float | None] = {}
    roles: dict[str, dict[str, str]] = {}
    for name in table.names:
        new = re.fullmatch(r"(\d+)m (.*?)\s*(\(.*\))?", name.lower())
        old = re.fullmatch(r"(\D+)(\d+)", name.lower())
        if new and new[2] in _NAMES:
            heights[new[1]] = float(new[1])
            roles.setdefault(new[1], {})[_NAMES[new[2]]] = name
        elif old and old[1] in _OLD_NAMES:
            heights[old[2]] = altitudes.get(int(old[2]))
            roles.setdefault(old[2], {})[_OLD_NAMES[old[1]]] = name
    return [(heights[gate], columns) for gate, columns in roles.items()]


def _altitudes(lines: list[str]) -> dict[int, float]:
    """The heights that the header lists, by the number of the gate."""
    for line in lines:
        if line.lower().lstrip('"').startswith("altitudes"):
            return {number: float(text) for number, text in enumerate(re.findall(r"\d+(?:\.\d+)?", line), start=1)}
    return {}


def _columns(gates: list[tuple[float | None, dict[str, str]]]) -> Iterator[Column]:
    for height, names in gates:
        for role, name in names.items():
            if role == "speed":
                yield Column(name, role, _WHY, unit=stated_unit("speed", name) or "m/s", height=height, remote=True)
            elif role == "direction":
                yield Column(name, role, _WHY, unit="deg", height=height, remote=True)
            elif "speed" in names:
                yield Column(name, role, _WHY, of=names["speed"], unit="%" if role == "quality" else None)
