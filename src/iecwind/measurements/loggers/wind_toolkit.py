"""The CSV files of NREL's WIND Toolkit. Each name holds its height and its unit."""

import re
from dataclasses import replace

from iecwind.files.table_source import Source
from iecwind.measurements.loggers.plain import LoggerFile, line_of, read_plain
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.header import offset_hours


def sniff(source: Source) -> bool:
    """Whether the header is the Toolkit's."""
    return line_of(source, r"(?i)^\W*SiteID\W+\d", within=10) is not None


def read(source: Source, options: MastOptions) -> LoggerFile:
    """The stamps are in the time zone of the data, which need not be that of the site."""
    start = line_of(source, r"(?i)^\W*Year\W+Month", within=20) or 0
    file = read_plain(source, options, start)
    zone = re.search(r'(?i)Data Timezone[\s,;"]+([-+]?\d+(?:\.\d+)?)', " ".join(source.head[:start]))
    columns = []
    for column in file.columns:
        is_at_surface = column.role == "pressure" and column.height is None
        columns.append(replace(column, height=0.0) if is_at_surface else column)
    return replace(file, kind="WIND Toolkit", columns=columns, utc_offset=offset_hours(zone[1]) if zone else None)
