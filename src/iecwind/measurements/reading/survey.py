"""All that the files of one station hold: every column with its role, and the values of those in use."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from iecwind.core.errors import InputError
from iecwind.core.types import Array, Times
from iecwind.measurements.columns import TIME, Column
from iecwind.measurements.loggers import read_logger_file
from iecwind.measurements.loggers.plain import LoggerFile
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading import choices, fit, merging
from iecwind.measurements.reading.clock import EPOCH, TEN_MINUTES, Clock, file_times, seconds
from iecwind.measurements.reading.values import FileValues, take_values

if TYPE_CHECKING:
    from iecwind.measurements.reading.column_map import ColumnMap

Files = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]


@dataclass(frozen=True, eq=False)
class Survey:
    """``columns`` has first those that flags name; ``places`` is the names in the order of the files.

    ``options`` includes what the column map sets. ``calm`` is a threshold that a file states, in m/s.
    """

    first_path: Path
    kind: str
    columns: list[Column]
    places: list[str]
    time: Times
    timed: bool
    clock: Clock
    calm: float | None
    values: dict[str, Array]
    options: MastOptions
    notices: list[str]

    def in_file_order(self) -> list[Column]:
        """The columns as the files have them."""
        by_name = {column.name: column for column in self.columns}
        return [by_name[name] for name in self.places]

    def column_map(self) -> str:
        """The text of a map that says the same."""
        from iecwind.measurements.reading.column_map import format_column_map

        settings = vars(self.options) | {"stamps": "end" if self.clock.stamps_at_end else None}
        return format_column_map(self.in_file_order(), settings)


@dataclass(frozen=True, eq=False)
class Opened:
    """Files that are parsed and described. ``options`` includes what the column map sets."""

    files: list[LoggerFile]
    options: MastOptions
    column_map: "ColumnMap | None"


def survey_files(paths: Files, options: MastOptions) -> Survey:
    """Read the files. A time that stands in several, or twice in one, counts once. A doubt is no error here."""
    return survey_of(open_files(paths, options))


def open_files(paths: Files, options: MastOptions) -> Opened:
    """The first step of ``survey_files``."""
    if isinstance(paths, str | os.PathLike):
        paths = [paths]
    if not paths:
        raise InputError("no file of measurements is given")
    column_map = _column_map(options)
    if column_map:
        options = column_map.under(options)
    files = merging.with_common_names([read_logger_file(Path(path), options) for path in paths])
    _require_use_of_node(files, options)
    return Opened(files, options, column_map)


def survey_of(opened: Opened) -> Survey:
    """The second step of ``survey_files``, which empties the files' tables."""
    files = opened.files
    options = opened.options
    column_map = opened.column_map
    for file in files:
        if file.is_rose(options):
            raise file.table.error(
                "tells how often each wind blows, and is no series of records; farm takes it as --climate"
            )
    places = list(dict.fromkeys(name for file in files for name in file.table.names))
    labels = {name: file.table.label(name) for file in reversed(files) for name in file.table.names}
    entries = column_map.columns if column_map else {}
    columns = choices.with_choices(merging.common_columns(files), labels, entries, options)

    times, clock, notices = file_times(files, [_time_columns(file, columns) for file in files], options)
    if column_map and column_map.stamps:
        clock = replace(clock, stamps_at_end=column_map.stamps == "end")
    timed = times is not None
    if times is None:
        times = [EPOCH + np.arange(len(files[0].table.frame)) * seconds(TEN_MINUTES)]
    parts = [_values(file, columns, is_alone=len(files) == 1) for file in files]
    time, values, merge_notices = merging.merged_records(times, [part.values for part in parts])

    columns = [_with_unit_used(column, parts) for column in columns]
    days = float((time[-1] - time[0]) / np.timedelta64(1, "D"))
    columns = fit.judged(columns, _evidence(values, parts, days), options)
    columns = choices.with_height(columns, options)
    in_use = [column.name for column in columns if column.has_values and not column.doubt]
    for file, part in zip(files, parts, strict=True):
        notices += _file_notices(file, sum(part.rejected.get(name, 0) for name in in_use))
    return Survey(
        first_path=files[0].table.path,
        kind=files[0].kind,
        columns=columns,
        places=places,
        time=time,
        timed=timed,
        clock=clock,
        calm=files[0].calm,
        values={name: values[name] for name in in_use if name in values},
        options=options,
        notices=notices + merge_notices,
    )


def _column_map(options: MastOptions) -> "ColumnMap | None":
    if not options.columns:
        return None
    from iecwind.measurements.reading.column_map import read_column_map

    return read_column_map(Path(options.columns))


def _require_use_of_node(files: Sequence[LoggerFile], options: MastOptions) -> None:
    for name in ("node", "position"):
        if getattr(options, name) is not None and not any(file.at_node for file in files):
            raise InputError(f"{options.way_out(name)} picks a node of a grid, and {files[0].table.path} has none")


def _time_columns(file: LoggerFile, columns: Sequence[Column]) -> list[str]:
    """The columns of a file's time. Those of the user go in the order of the file."""
    by_name = {column.name: column for column in columns}
    found = [column.name for column in file.columns if column.role == TIME]
    chosen = [name for name in file.table.names if by_name[name].role == TIME]
    is_users = any(by_name[name].basis == "user" for name in chosen)
    if is_users and set(chosen) != set(found):
        return chosen
    return [name for name in found if name in chosen]


def _values(file: LoggerFile, columns: Sequence[Column], *, is_alone: bool) -> FileValues:
    """The values of a file, whose table is left without columns."""
    part = take_values(file, columns)
    if not part.values and not is_alone:
        raise file.table.error("has none of the other files' columns")
    for name in file.table.names:
        del file.table.frame[name]
    return part


def _with_unit_used(column: Column, parts: Sequence[FileValues]) -> Column:
    used = dict.fromkeys(part.units[column.name] for part in parts if column.name in part.units)
    if not used:
        return column
    column = replace(column, unit_used=" and ".join(used))
    if column.of or column.unit in used:
        return column
    if column.unit:
        return column.noting(f"its values are in {column.unit_used}, not in {column.unit} as stated")
    return column.noting("no unit is stated")


def _evidence(values: dict[str, Array], parts: Sequence[FileValues], days: float) -> fit.Evidence:
    samples = {}
    for name in values:
        samples[name] = np.concatenate([part.samples[name] for part in parts if name in part.samples])
    texts = {name for part in parts for name in part.texts}
    return fit.Evidence(values, samples, texts, days)


def _file_notices(file: LoggerFile, rejected: int) -> list[str]:
    name = file.table.path.name
    notices = list(file.notices)
    if file.table.cut_line:
        notices.append(f"{name}: line {file.table.cut_line} breaks off, and was left out.")
    if rejected:
        notices.append(f"{name}: {rejected:,} values are missing-value codes, flagged or impossible.")
    return notices
