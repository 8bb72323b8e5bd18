"""The result files of AQ500 sodars. The table has no names; the header lists what each field is."""

import re
from dataclasses import replace

from iecwind.core.errors import InputError
from iecwind.files.table import table_in
from iecwind.files.table_source import Source
from iecwind.measurements.loggers.plain import LoggerFile, line_of, plain_file, sodar_column
from iecwind.measurements.options import MastOptions

_FIELDS = r"Data field ([\d,]+):\s*(.*)"
_ROLES = {"Speed m/s": "speed", "Dir degrees": "direction", "Std-Speed m/s": "std"}
_WHY = "by the AQ500 header"


def sniff(source: Source) -> bool:
    """Whether the header is an AQ500's."""
    return line_of(source, r"^AQ5\d\d Program", within=10) is not None


def read(source: Source, options: MastOptions) -> LoggerFile:
    """The wind at each level is named as in ``speed 50 m``. The other fields are not used."""
    end_of_header = line_of(source, r"^\[BOD\]")
    text = "\n".join(source.head[:end_of_header])
    lowest = re.search(r"Lowest level.*=(\d+)", text)
    interval = re.search(r"Interval.*=(\d+)", text)
    if end_of_header is None or not lowest or not interval:
        raise InputError(f"{source.path}: the AQ500 header lacks its lowest level, its interval or [BOD]")
    data, _ = source.split_at(rb"\[EOD\]")
    table = table_in(data, start=end_of_header + 1, short_rows=options.short_rows)
    names = {"column 1": "Date and Time"}
    columns = []
    for numbers, label in re.findall(_FIELDS, text):
        role = _ROLES.get(label.partition("(")[0].strip())
        for level, number in enumerate(numbers.split(",") if role else []):
            height = int(lowest[1]) + level * int(interval[1])
            column = sodar_column(str(role), float(height), _WHY)
            names[f"column {number}"] = column.name
            columns.append(column)
    frame = table.frame.rename(columns=names)
    table = replace(table, frame=frame, details=dict.fromkeys(frame.columns, ""), preamble=[])
    return plain_file(table).stating("AQ500", columns)
