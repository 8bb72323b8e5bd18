"""The product files of the German weather service, DWD. They state no height, and -999 is a missing value."""

from dataclasses import replace

from iecwind.files.table import table_in
from iecwind.files.table_source import Source
from iecwind.measurements.columns import Column
from iecwind.measurements.loggers.plain import LoggerFile, line_of, plain_file
from iecwind.measurements.options import MastOptions

# The role and the unit of each code, in the products by 10 minutes, by hour and by day.
_CODES = {
    ("FF_10", "F", "FF", "FM"): ("speed", "m/s"),
    ("DD_10", "D", "DD"): ("direction", "deg"),
    ("FX_10", "FX_911", "FX"): ("gust", "m/s"),
    ("TT_10", "TT_TU", "TMK"): ("temperature", "C"),
    ("RF_10", "RF_TU", "UPM"): ("humidity", "%"),
    ("PP_10", "P0", "PM"): ("pressure", "hPa"),
}
_TIME = "MESS_DATUM"


def sniff(source: Source) -> bool:
    """Whether the names are DWD's."""
    return line_of(source, rf"(?i)^(?=.*\bSTATIONS_ID\b).*\b{_TIME}\b", within=10) is not None


def read(source: Source, options: MastOptions) -> LoggerFile:
    """Stamps are in UTC. That of a mean over 10 minutes or an hour is its end."""
    table = table_in(source, short_rows=options.short_rows)
    time = table.column(_TIME)
    if table.frame[table.column("STATIONS_ID")].nunique() > 1:
        raise table.error("holds several stations; keep the rows of one")
    columns = []
    for name in table.names:
        role, unit = next((meaning for codes, meaning in _CODES.items() if name.upper() in codes), (None, None))
        if role:
            columns.append(Column(name, role, "by the DWD's code", unit=unit))
        elif name != time:
            columns.append(Column(name, why="a DWD code that is not used here"))
    file = plain_file(table, times=[time]).stating("DWD", columns)
    return replace(file, utc_offset=0.0, stamps_at_end=bool(table.find("ff 10|f")))
