"""A sheet of an Excel workbook, as CSV."""

import csv
import datetime
import io
import warnings
import zipfile
from pathlib import Path
from typing import Any

from iecwind.core.errors import InputError, unknown
from iecwind.files.text import unpacks_too_large

MAX_WORKBOOK_CELLS = 20_000_000
_EXCEL_ROWS = 1_048_576

_Rows = list[tuple[str, ...]]


class SeveralSheetsError(InputError):
    """More than one sheet of a workbook holds a table, and none was named."""


def workbook_text(data: bytes, path: Path, limit: int, sheet: str | None) -> str:
    """The named sheet, or else the only one that holds a table. Each row's line number is its number in the sheet."""
    sheets = _read_workbook(data, path, limit)
    if sheet is None:
        titles = [title for title, rows in sheets.items() if _holds_table(rows)]
    else:
        titles = [_title_of(sheet, list(sheets), path)]
    if len(titles) > 1:
        listed = ", ".join(map(repr, titles))
        raise SeveralSheetsError(f"{path}: the sheets {listed} all hold tables; keep one in the file")
    if not titles:
        return ""
    rows = sheets[titles[0]]
    width = max(map(len, rows), default=0)
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    for row in rows:
        padding = ("",) * (width - len(row))
        writer.writerow(row + padding)
    return output.getvalue()


def _title_of(sheet: str, titles: list[str], path: Path) -> str:
    """The sheet with this title in any letter case, or else with this number, counted from 1."""
    for title in titles:
        if title.strip().lower() == sheet.strip().lower():
            return title
    by_number = {str(number): title for number, title in enumerate(titles, start=1)}
    if sheet not in by_number:
        raise InputError(f"{path}: {unknown('sheet', sheet, titles)}")
    return by_number[sheet]


def _holds_table(rows: _Rows) -> bool:
    """Whether two or more rows each have two or more filled cells."""
    filled_rows = [row for row in rows if len(row) - row.count("") > 1]
    return len(filled_rows) > 1


def _read_workbook(data: bytes, path: Path, limit: int) -> dict[str, _Rows]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limit:
                raise unpacks_too_large(path, limit)
            if "[Content_Types].xml" not in archive.namelist():
                raise InputError(f"{path}: is a zip archive and not an .xlsx workbook; unpack it, and name its files")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            # As text, a cell takes one byte at least.
            return _sheets(book, path, min(limit, MAX_WORKBOOK_CELLS))
    except InputError:
        raise
    except Exception:  # openpyxl and the XML parser under it raise many kinds for a damaged file.
        raise InputError(f"{path}: is not a readable .xlsx workbook") from None


def _sheets(book: Any, path: Path, max_cells: int) -> dict[str, _Rows]:
    """The rows of each sheet. Every row counts as wide as the widest, so one far cell makes a sheet large."""
    sheets = {}
    cell_count = 0
    for sheet in book.worksheets:
        sheet.reset_dimensions()
        rows: _Rows = []
        width = 1
        for row in sheet.iter_rows(values_only=True):
            rows.append(tuple(map(_cell_text, row)))
            width = max(width, len(row))
            if len(rows) > _EXCEL_ROWS:
                raise InputError(f"{path}: is damaged: a sheet has more rows than the {_EXCEL_ROWS:,} of Excel")
            if cell_count + width * len(rows) > max_cells:
                raise InputError(f"{path}: more than the limit of {max_cells:,} cells; save it as CSV")
        sheets[sheet.title] = rows
        cell_count += width * len(rows)
    return sheets


def _cell_text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        # Excel keeps times as fractions of a day, which come back a few microseconds off.
        value = (value + datetime.timedelta(microseconds=500)).isoformat(" ", "milliseconds")
    return "" if value is None else " ".join(str(value).split())
