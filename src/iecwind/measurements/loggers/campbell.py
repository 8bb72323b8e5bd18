"""Campbell Scientific's TOA5: a line about the logger, then rows of names, of units and of processing."""

import re
from dataclasses import replace

from iecwind.files.table import table_in
from iecwind.files.table_source import Source
from iecwind.measurements.loggers.plain import LoggerFile, line_of, plain_file
from iecwind.measurements.options import MastOptions

_MARK = r"(?i)^\W*TOA5\b"
# What the instruction WindVector adds to a name. Read as they are, S and U would be booms or components.
_WIND_VECTOR = {
    r"_S_WV[TC]$": "_Avg",
    r"_D1_WV[TC]$": "_Avg",
    r"_SD1_WV[TC]$": "_Std",
    r"_(U|DU|SDU)_WV[TC]$": " vector component",
}


def sniff(source: Source) -> bool:
    """Whether the file is a TOA5."""
    return line_of(source, _MARK, within=10) is not None


def read(source: Source, options: MastOptions) -> LoggerFile:
    """The names are the programmer's, so a role is a guess. A logger stamps a record when it has ended."""
    table = table_in(source, start=(line_of(source, _MARK) or 0) + 1, short_rows=options.short_rows)
    aliases = {}
    for name in table.names:
        for suffix, meaning in _WIND_VECTOR.items():
            if re.search(suffix, name, re.IGNORECASE):
                aliases[name] = re.sub(suffix, meaning, name, flags=re.IGNORECASE)
    # The first line names the logger and its program, and states nothing about the columns.
    file = plain_file(replace(table, preamble=[]), aliases)
    return replace(file, kind="Campbell TOA5", stamps_at_end=True)
