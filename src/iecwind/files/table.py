"""The one reader of tables: CSV and its kin, logger exports and workbooks, as people save them."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from iecwind.core.errors import InputError, shown, unknown
from iecwind.core.types import Array, Mask
from iecwind.files.table_cells import cell_number, decimal_mark, why_no_number
from iecwind.files.table_layout import HEIGHT_ROW, MISSING, Layout, find_layout
from iecwind.files.table_rows import Parsing, parse_rows
from iecwind.files.table_source import MAX_BYTES, Source, open_table
from iecwind.files.text import plain

# Some programs write the largest double for infinity. Values beyond this count as missing, so no sum can overflow.
_INFINITE = 1e100
# The decimal mark is told from so many rows.
_DECIMAL_ROWS = 300
# The apostrophe that stops a spreadsheet from running a cell as a formula.
_FORMULA_GUARD = r"^'(?=\s*[-=+@])"
_CONTROL_CHARACTER_OR_TOTAL = r"[\x00-\x1f]|^(?i:total|sum|summe|mean|average)$"


@dataclass(frozen=True, eq=False)
class Table:
    """The cells of a file, and what stands around them.

    ``frame`` is indexed by line number. ``details`` holds what the rows under a column's name say, such as its unit.
    ``preamble`` is the lines above the header. ``cut_line`` is the number of a last line that broke off and was left
    out. ``notes`` has that line, and the comments among the rows.
    """

    path: Path
    frame: pd.DataFrame
    details: dict[str, str]
    preamble: list[str]
    has_header: bool
    decimal: str
    cut_line: int | None
    notes: list[str] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        """The columns' names."""
        return list(self.frame.columns)

    def error(self, text: str, row: int | None = None) -> InputError:
        """An error that names the file, and the line of a row."""
        if row is None:
            return InputError(f"{self.path}: {text}")
        return InputError(f"{self.path}: line {self.frame.index[row]}: {text}")

    def column(self, name: str) -> str:
        """The column that a user named, in any letter case."""
        if name in self.names:
            return name
        matches = [column for column in self.names if words(column) == words(name)]
        if len(matches) != 1:
            raise self.error(str(unknown("column", name, self.names)))
        return matches[0]

    def find(self, pattern: str) -> list[str]:
        """The columns whose names, as lower-case words joined by spaces, match ``pattern``."""
        return [name for name in self.names if re.fullmatch(pattern, words(name))]

    def find_one(self, pattern: str, what: str) -> str | None:
        """The column that matches ``pattern``, if there is one. Two are an error."""
        found = self.find(pattern)
        if len(found) > 1:
            raise self.error(f"the columns {' and '.join(map(repr, found))} could each be {what}; keep one")
        return found[0] if found else None

    def need(self, pattern: str, what: str, example: str) -> str:
        """The one column that matches ``pattern``."""
        found = self.find_one(pattern, what)
        if found is None:
            raise self.error(f"no column holds {what}; call it {example!r}. Found {shown(', '.join(self.names))}")
        return found

    def label(self, name: str) -> str:
        """A column's name with its unit."""
        return f"{name} {self.details.get(name, '')}".strip()

    def is_numeric(self, name: str) -> bool:
        """Whether most filled cells of a column are numbers."""
        cells = self.frame[name]
        if cells.dtype.kind in "fiu":
            return True
        sample = cells.dropna().iloc[:200]
        return self._converted(sample).notna().mean() > 0.5

    def numbers(self, name: str) -> Array:
        """A column as numbers, with NaN for a missing one. Other text is an error."""
        cells = self.frame[name]
        if cells.dtype.kind in "fiu":
            values = cells.to_numpy(dtype=float, copy=True)
        else:
            values = self._converted(cells).to_numpy(dtype=float, copy=True)
            unread_rows = np.flatnonzero(np.isnan(values) & cells.notna().to_numpy())
            for row in unread_rows:
                text = str(cells.iloc[row])
                if plain(text).strip() not in MISSING:
                    cause = why_no_number(text, self.decimal)
                    raise self.error(f"{name} is {shown(text)}, which is not a number{cause}", int(row))
        values[np.abs(values) > _INFINITE] = np.nan
        return values

    def texts(self, name: str) -> list[str]:
        """A column of labels, none of them missing."""
        trimmed = [plain(str(cell)).strip() for cell in self.frame[name].fillna("")]
        labels = [re.sub(_FORMULA_GUARD, "", text) for text in trimmed]
        filled = np.array([label != "" for label in labels])
        self.require(filled, lambda row: f"{name} is missing")
        usable = np.array([not re.search(_CONTROL_CHARACTER_OR_TOTAL, label) for label in labels])
        self.require(
            usable,
            lambda row: f"{shown(labels[row])} is no {name}; remove a row of totals, and any control characters",
        )
        return labels

    def complete(self, name: str, low: float, high: float, factor: float = 1.0) -> Array:
        """A column times ``factor``. Every row must then have a number from ``low`` to ``high``."""
        self.require_whole()
        values = self.numbers(name) * factor
        self.require(~np.isnan(values), lambda row: f"{name} is missing")
        self.require(
            (values >= low) & (values <= high),
            lambda row: f"{name} is {values[row] / factor:g}; it must be from {low / factor:g} to {high / factor:g}",
        )
        return values

    def require_whole(self) -> None:
        """Refuse a table whose last line broke off. Only a logger's records may lose such a line."""
        if self.cut_line:
            raise self.error(f"line {self.cut_line} has too few fields; the file may be cut off")

    def require(self, holds: Mask, text: Callable[[int], str]) -> None:
        """Raise an error for the first row where ``holds`` is False. ``text`` gives the message for a row."""
        if not holds.all():
            row = int(np.argmin(holds))
            raise self.error(text(row), row)

    def _converted(self, cells: "pd.Series[Any]") -> "pd.Series[float]":
        """The cells as numbers, or NaN. Each distinct cell is read once."""
        codes, distinct = pd.factorize(cells)
        numbers = [cell_number(cell, self.decimal) for cell in distinct]
        # An empty cell has the code -1, which picks the last entry.
        numbers.append(np.nan)
        return pd.Series(np.array(numbers)[codes])


def words(name: str) -> str:
    """A name as lower-case words: ``WindSpeed_80m (m/s)`` becomes ``wind speed 80 m m s``."""
    text = name.replace("σ", " sigma ").replace("%", " percent ")
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    return " ".join(re.findall(r"[^\W\d_]+|\d+(?:\.\d+)?", text.lower()))


def read_table(path: Path, *, limit: int = MAX_BYTES, labels: str | None = None) -> Table:
    """The table in a file. Columns whose names match ``labels`` stay text, so that ``01`` is not ``1``."""
    return table_in(open_table(path, limit), labels=labels)


def table_in(source: Source, *, labels: str | None = None, start: int = 0, short_rows: bool = False) -> Table:
    """The table in a source, whose header is not above the line of index ``start``.

    With ``short_rows``, a row may leave off its last cells, which are then missing.
    """
    try:
        layout = find_layout(source.head, start)
        names = _distinct(layout.names)
        decimal = decimal_mark(_rows_with_values(source, layout), layout.separator)
        text_columns = []
        if labels:
            text_columns = [index for index, name in enumerate(names) if re.fullmatch(labels, words(name))]
        frame, left_out = parse_rows(source, Parsing(layout, decimal, text_columns, short_rows))
    except InputError as error:
        raise type(error)(f"{source.path}: {error}") from None
    frame.columns = pd.Index(names)
    for name, stated in zip(names, layout.names, strict=True):
        if not stated and frame[name].isna().all():
            del frame[name]
    detail_rows = [_with_height_units(row) for row in layout.details]
    details = {}
    for index, name in enumerate(names):
        details[name] = " ".join(row[index] for row in detail_rows if index < len(row))
    return Table(
        source.path, frame, details, layout.preamble, layout.has_header, decimal, left_out.cut_line, left_out.notes
    )


def _rows_with_values(source: Source, layout: Layout) -> list[str]:
    """The first lines of data that hold more than a stamp."""
    lines = source.lines(layout.first)
    separator = layout.separator
    with_values = (line for line in lines if separator == " " or separator in line.strip(f' "{separator}'))
    return list(islice(with_values, _DECIMAL_ROWS))


def _with_height_units(row: list[str]) -> list[str]:
    """A row of heights with its unit in each cell, as in ``at 80 m``. Any other row is left as it is."""
    match = HEIGHT_ROW.fullmatch(row[0])
    if not match:
        return row
    heights = [f"at {cell} {match[1] or 'm'}" if cell[-1:].isdigit() else cell for cell in row[1:]]
    return ["", *heights]


def _distinct(stated_names: list[str]) -> list[str]:
    """A name for each column: ``column 3`` for one that has none, and ``speed (2)`` for a second ``speed``."""
    names = []
    seen: Counter[str] = Counter()
    for number, stated in enumerate(stated_names, start=1):
        name = stated or f"column {number}"
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return names
