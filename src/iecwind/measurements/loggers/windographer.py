"""Windographer's text export."""

import re
from dataclasses import replace

from iecwind.files.table_source import Source
from iecwind.measurements.loggers.plain import LoggerFile, line_of, read_plain
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.units import UNITS, stated_unit

_CALM = r"(?i)calm threshold\s*=\s*(\d+(?:[.,]\d+)?)(.*)"


def sniff(source: Source) -> bool:
    """Whether the header is Windographer's. Old versions do not name themselves."""
    return line_of(source, rf"{_CALM}|by windographer", within=30) is not None


def read(source: Source, options: MastOptions) -> LoggerFile:
    """Speeds are in the unit of the calm threshold, unless their names say otherwise. Rows may end early."""
    file = read_plain(source, replace(options, short_rows=True))
    calm = None
    threshold = re.search(_CALM, "\n".join(file.table.preamble))
    if threshold:
        unit = stated_unit("speed", threshold[2]) or "m/s"
        calm = float(threshold[1].replace(",", ".")) * UNITS["speed"][unit]
    return replace(file, kind="Windographer", calm=calm)
