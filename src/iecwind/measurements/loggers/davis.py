"""The text export of Davis's WeatherLink. Its names take two rows, and it states no unit."""

from dataclasses import replace

from iecwind.files.table import table_in
from iecwind.files.table_source import Source
from iecwind.measurements.columns import TIME, Column
from iecwind.measurements.loggers.plain import LoggerFile, line_of, plain_file
from iecwind.measurements.options import MastOptions

_LOWER_NAMES = r"^\W*Date\W+Time\W+Out\b.*\bSpeed\W+Dir\W+Run\W+Speed\b"
# The whole names of the columns that are used, by their lower halves.
_NAMES = {"Out": "Temp Out", "Hum": "Out Hum", "Speed": "Wind Speed", "Dir": "Wind Dir", "Speed (2)": "Hi Speed"}
_WHY = "by the WeatherLink layout"
_ANY_UNIT = "WeatherLink writes the one that was set on the console"


def sniff(source: Source) -> bool:
    """Whether the second row of names is WeatherLink's."""
    return line_of(source, _LOWER_NAMES, within=4) is not None


def read(source: Source, options: MastOptions) -> LoggerFile:
    """The barometer is not used, since its pressure has been reduced to sea level."""
    table = table_in(source, start=line_of(source, _LOWER_NAMES) or 0, short_rows=options.short_rows)
    frame = table.frame.rename(columns=_NAMES)
    file = plain_file(replace(table, frame=frame, details=dict.fromkeys(frame.columns, ""), preamble=[]))
    columns = {column.name: column.dropped("not the wind or the air outside") for column in file.columns}
    stated = [
        *(column for column in file.columns if column.role == TIME),
        Column("Wind Speed", "speed", _WHY, doubt=_ANY_UNIT),
        Column("Hi Speed", "max", _WHY, of="Wind Speed"),
        Column("Wind Dir", "direction", _WHY, unit="deg"),
        Column("Temp Out", "temperature", _WHY, doubt=_ANY_UNIT),
        Column("Out Hum", "humidity", _WHY, unit="%"),
    ]
    columns |= {column.name: column for column in stated}
    return replace(file.stating("WeatherLink", columns.values()), stamps_at_end=True)
