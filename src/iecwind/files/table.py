"""The one reader of tables: CSV and its kin, logger exports and workbooks, as people save them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from iecwind.core.errors import InputError, shown, unknown
from iecwind.core.types import Array
from iecwind.files.table_cells import cell_number, decimal_mark, parse_rows
from iecwind.files.table_layout import MISSING, SAMPLE_LINES, find_layout
from iecwind.files.table_source import MAX_BYTES, table_text
from iecwind.files.text import plain

# Some programs write the largest double for infinity. Like that it is a missing value, and no sum can overflow.
_INFINITE = 1e100


@dataclass(frozen=True, eq=False)
class Table:
    """``frame`` is indexed by line number. ``details`` holds what the rows under a name say, such as its unit.

    ``cut_line`` is the number of a last line that broke off and was left out.
    """

    path: Path
    frame: pd.DataFrame
    details: dict[str, str]
    preamble: list[str]
    has_header: bool
    decimal: str
    cut_line: int | None

    @property
    def names(self) -> list[str]:
        """The columns' names."""
        return list(self.frame.columns)

    def error(self, text: str, row: int | None = None) -> InputError:
        """An error that names the file, and the line of a row."""
        return InputError(f"{self.path}: " + ("" if row is None else f"line {self.frame.index[row]}: ") + text)

    def column(self, name: str) -> str:
        """The column that a user named, in any letter case."""
        matches = [name] if name in self.names else [n for n in self.names if words(n) == words(name)]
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
        if (found := self.find_one(pattern, what)) is None:
            raise self.error(f"no column holds {what}; call it {example!r}. Found {shown(', '.join(self.names))}")
        return found

    def label(self, name: str) -> str:
        """A column's name with its unit."""
        return f"{name} {self.details.get(name, '')}".strip()

    def is_numeric(self, name: str) -> bool:
        """Whether most filled cells of a column are numbers."""
        cells = self.frame[name]
        return cells.dtype.kind in "fiu" or self._converted(cells.dropna().iloc[:200]).notna().mean() > 0.5

    def numbers(self, name: str) -> Array:
        """A column as numbers, with NaN for a missing one. Other text is an error."""
        cells = self.frame[name]
        if cells.dtype.kind in "fiu":
            values = cells.to_numpy(dtype=float, copy=True)
        else:
            values = self._converted(cells).to_numpy(dtype=float, copy=True)
            for row in np.flatnonzero(np.isnan(values) & cells.notna().to_numpy()):
                if plain(str(cells.iloc[row])).strip() not in MISSING:
                    raise self.error(f"{name} is {shown(str(cells.iloc[row]))}, which is not a number", int(row))
        values[np.abs(values) > _INFINITE] = np.nan
        return values

    def texts(self, name: str) -> list[str]:
        """A column of labels, none of them missing."""
        cells = [re.sub(r"^'(?=\s*[-=+@])", "", plain(str(cell)).strip()) for cell in self.frame[name].fillna("")]
        self.require(np.array([bool(cell) for cell in cells]), lambda row: f"{name} is missing")
        self.require(
            np.array([not re.search(r"[\x00-\x1f]|^(?i:total|sum|summe|mean|average)$", cell) for cell in cells]),
            lambda row: f"{shown(cells[row])} is no {name}; remove a row of totals, and any control characters",
        )
        return cells

    def complete(self, name: str, low: float, high: float, factor: float = 1.0) -> Array:
        """A column, times ``factor``, that has a number from ``low`` to ``high`` in every row."""
        self.require_whole()
        values = self.numbers(name) * factor
        self.require(~np.isnan(values), lambda row: f"{name} is missing")
        self.require(
            (values >= low) & (values <= high),
            lambda row: f"{name} is {values[row] / factor:g}; it must be from {low / factor:g} to {high / factor:g}",
        )
        return values

    def require_whole(self) -> None:
        """Refuse a table whose last line broke off. Only a logger's records can do without it."""
        if self.cut_line:
            raise self.error(f"line {self.cut_line} has too few fields; the file may be cut off")

    def require(self, holds: NDArray[np.bool_], text: Callable[[int], str]) -> None:
        """Stop at the first row where something does not hold."""
        if not holds.all():
            row = int(np.argmin(holds))
            raise self.error(text(row), row)

    def _converted(self, cells: "pd.Series[Any]") -> "pd.Series[float]":
        codes, distinct = pd.factorize(cells)
        numbers = np.array([*(cell_number(cell, self.decimal) for cell in distinct), np.nan])
        return pd.Series(numbers[codes])


def words(name: str) -> str:
    """``WindSpeed_80m (m/s)`` as ``wind speed 80 m m s``."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name.replace("σ", " sigma ").replace("%", " percent "))
    return " ".join(re.findall(r"[^\W\d_]+|\d+(?:\.\d+)?", text.lower()))


def read_table(path: Path, *, limit: int = MAX_BYTES, labels: str | None = None) -> Table:
    """The table in a file. Columns whose names match ``labels`` stay text, so that ``01`` is not ``1``."""
    text = table_text(path, limit)
    head = text[:4_000_000].split("\n")[: SAMPLE_LINES + 1]
    lines = head[:-1] if len(head) > SAMPLE_LINES or len(text) > 4_000_000 else head
    try:
        layout = find_layout(lines)
        names = _distinct(layout.names)
        decimal = decimal_mark(lines[layout.first : layout.first + 300], layout.separator)
        body = text[sum(len(line) + 1 for line in lines[: layout.first]) :].encode()
        del text
        texts = [i for i, name in enumerate(names) if labels and re.fullmatch(labels, words(name))]
        frame, cut_line = parse_rows(body, layout, decimal, texts)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    frame.columns = pd.Index(names)
    frame = frame.drop(columns=[n for i, n in enumerate(names) if not layout.names[i] and frame[n].isna().all()])
    details = {name: " ".join(row[i] for row in layout.details if i < len(row)) for i, name in enumerate(names)}
    return Table(path, frame, details, layout.preamble, layout.has_header, decimal, cut_line)


def _distinct(names: list[str]) -> list[str]:
    names = [name or f"column {number}" for number, name in enumerate(names, start=1)]
    return [name if name not in names[:i] else f"{name} ({names[: i + 1].count(name)})" for i, name in enumerate(names)]
