"""A table of no known maker, and what every maker's reader builds on."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from iecwind.core.types import Times
from iecwind.files.table import Table, table_in
from iecwind.files.table_source import Source
from iecwind.measurements.columns import COMPONENTS, TIME, Column, without_orphans
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading import header
from iecwind.measurements.reading.guesses import guessed_columns
from iecwind.measurements.reading.rose_layout import is_weighted_rose

_STAMP = r"(date ?(and )?time|time ?(and )?date|time ?stamp|valid( time)?|zeitstempel|datum zeit)( (?!s$).*)?|ts|dt"
_YEAR_TO_DAY = ("year|yr|yyyy|yy", "month|mo|mm", "day|dy|dd")
_HOUR = "hour|hr|hh"
_MINUTE = "minute|mi|mn|mm|mm 2"
_DATE = r"(date|day|datum|yyyymmdd)( .*)?"
_WIND = ("speed", "direction", "gust", *COMPONENTS)
TIME_OF_DAY = r"(time|t|seconds|elapsed|zeit|uhrzeit|hhmm)( (?!stamp|zone|\d).*)?"


@dataclass(frozen=True, eq=False)
class LoggerFile:
    """A file's table, and what the file states of it.

    ``times`` is given if no column holds them. ``utc_offset`` is the hours by which the clock is ahead of UTC.
    ``date_order`` is the maker's habit, for dates that leave it open. ``calm`` is a threshold in m/s.
    ``at_node`` means that the table is one node of a grid.
    """

    kind: str
    table: Table
    columns: list[Column]
    times: Times | None = None
    utc_offset: float | None = None
    stamps_at_end: bool = False
    date_order: str | None = None
    calm: float | None = None
    at_node: bool = False
    notices: list[str] = field(default_factory=list)

    def is_rose(self, options: MastOptions) -> bool:
        """Whether the table is a wind rose, whose rows have weights and no times."""
        if self.kind != "table" or len(self.table.frame) < 2:
            return False
        return is_weighted_rose(self.table, options.speed, options.direction)

    def stating(self, kind: str, stated: Iterable[Column]) -> "LoggerFile":
        """The file as one of a maker's, which states these columns. No other column is then taken for wind."""
        by_name = {column.name: column for column in stated}
        columns = []
        for column in self.columns:
            if column.name in by_name:
                column = by_name[column.name]
            elif column.role in _WIND or column.of in by_name:
                column = column.dropped(f"{kind} files hold no wind to use in this column")
            columns.append(column)
        return replace(self, kind=kind, columns=without_orphans(columns))


def read_plain(source: Source, options: MastOptions, start: int = 0) -> LoggerFile:
    """The table whose header is not above the line of index ``start``."""
    return plain_file(table_in(source, start=start, short_rows=options.short_rows))


def plain_file(table: Table, aliases: Mapping[str, str] | None = None, times: list[str] | None = None) -> LoggerFile:
    """The table with the roles that its names and its header give. ``times`` names the columns of the time."""
    times = _time_columns(table) if times is None else times
    details = {name: table.details[name] for name in table.names if name not in times}
    guessed = header.with_header_facts(guessed_columns(details, aliases), table)
    columns = [Column(name, TIME, "by its name or its values") for name in times] + guessed
    label = " ".join(table.label(name) for name in times)
    return LoggerFile(
        kind="table",
        table=table,
        columns=columns,
        utc_offset=header.utc_offset(label, table.preamble),
        stamps_at_end=header.stamps_at_end(label, table.preamble),
    )


def sodar_column(role: str, height: float, why: str) -> Column:
    """The speed, direction or std at a height, in a layout that has no names. It is named as in ``speed 50 m``."""
    name = f"{role} {height:g} m"
    if role == "std":
        return Column(name, role, why, of=f"speed {height:g} m")
    return Column(name, role, why, unit="m/s" if role == "speed" else "deg", height=height, remote=True)


def line_of(source: Source, pattern: str, within: int | None = None) -> int | None:
    """The index of the first line that has ``pattern``, among the first lines."""
    search = re.compile(pattern).search
    for index, line in enumerate(source.head[:within]):
        if search(line):
            return index
    return None


def _time_columns(table: Table) -> list[str]:
    """The columns that give the time: a stamp, its parts, a date and a time, or a first column that holds dates."""
    stamps = table.find(_STAMP)
    if stamps:
        return stamps[:1]
    year_to_day = [table.find(pattern)[:1] for pattern in _YEAR_TO_DAY]
    hour = table.find(_HOUR)[:1]
    if all(year_to_day) and (hour or not table.find(TIME_OF_DAY)):
        parts = [found[0] for found in year_to_day] + hour
        minutes = [name for name in table.find(_MINUTE) if hour and name not in parts]
        return parts + minutes[:1]
    date_and_time = table.find(_DATE)[:1] + table.find(TIME_OF_DAY)[:1]
    if date_and_time:
        return date_and_time
    first_cell = table.frame.iloc[0, 0] if table.names else ""
    if isinstance(first_cell, str) and re.search(r"\d[-/.]\w+[-/.]\d", first_cell):
        return table.names[:1]
    return []
