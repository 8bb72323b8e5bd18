"""Reader of uniform wind files."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from .order import KEYS
from .report import BadFileError, show
from .text import COMMENT_MARKS, MAX_ROWS, read_lines, to_number, too_many_rows

FORMAT = 1
_HEADER_KEYS = ("iecwind", "code", *KEYS)
_HEADER_LINE = re.compile(r"!\s*(\w+)\s*=(.*)")


class Row(NamedTuple):
    """One line of a uniform wind file."""

    time: float
    speed: float
    direction: float
    vertical_speed: float
    horizontal_shear: float
    exponent: float
    vertical_shear: float
    gust: float
    upflow: float = 0.0

    def scaled(self, factor: float) -> "Row":
        """The row with its speeds in another unit."""
        if factor == 1:
            return self
        return self._replace(
            speed=self.speed * factor, vertical_speed=self.vertical_speed * factor, gust=self.gust * factor
        )


COLUMNS = tuple(name.replace("_", " ") for name in Row._fields)


@dataclass(frozen=True)
class WindFile:
    """`widths` has each row's number of columns, and `lines` its text; `garbled` describes the other lines."""

    header: dict[str, str]
    header_lines: dict[str, int]
    rows: list[Row]
    widths: list[int]
    garbled: list[str]
    lines: list[str]
    comments: list[str]


def read_wnd(path: Path) -> WindFile:
    wind = WindFile({}, {}, [], [], [], [], [])
    data: list[tuple[int, str]] = []
    for number, line in read_lines(path):
        if not line.startswith(COMMENT_MARKS):
            data.append((number, line))
            if len(data) > MAX_ROWS:
                raise too_many_rows(path, number)
        elif (entry := _HEADER_LINE.fullmatch(line)) and entry[1].lower() in _HEADER_KEYS:
            key, value = entry[1].lower(), entry[2].strip()
            if wind.header.setdefault(key, value) != value:
                raise BadFileError(path, f"{key} differs from line {wind.header_lines[key]}", number)
            wind.header_lines[key] = number
        else:
            wind.comments.append(line)

    for number, line in data:
        values = _row_values(line)
        if values:
            wind.rows.append(Row(*values))
            wind.widths.append(len(values))
            wind.lines.append(line)
        else:
            wind.garbled.append(f"line {number}: {show(' '.join(line[:200].split()))}")
    return wind


def starts_with_row(path: Path) -> bool:
    """Whether the first line that is no comment is a row of uniform wind, whatever the file is named."""
    first = next((line for _, line in read_lines(path) if not line.startswith(COMMENT_MARKS)), "")
    return bool(_row_values(first))


def has_own_header(path: Path) -> bool:
    """Whether a comment says that iecwind wrote the file."""
    entries = (_HEADER_LINE.fullmatch(line) for _, line in read_lines(path))
    return any(entry and entry[1].lower() == "iecwind" for entry in entries)


def split_row(line: str) -> list[str]:
    return line.partition("!")[0].replace(",", " ").split(maxsplit=len(COLUMNS))


def _row_values(line: str) -> list[float]:
    """The numbers of a row, or none if the line is not one."""
    fields = split_row(line)
    values = [value for value in map(to_number, fields) if value is not None]
    return values if len(values) == len(fields) and len(values) in (8, 9) else []
