"""The text of a table, from a plain file, a gzipped one or an Excel workbook."""

import csv
import datetime
import gzip
import io
import warnings
import zipfile
import zlib
from pathlib import Path
from typing import Any

from iecwind.core.errors import InputError
from iecwind.files.text import MEGABYTE, decode, read_bytes

MAX_BYTES = 500 * MEGABYTE
MAX_WORKBOOK_CELLS = 20_000_000
_EXCEL_ROWS = 1_048_576

# The first bytes of each kind of file.
_GZIP = b"\x1f\x8b"
_XLSX = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"

_Rows = list[tuple[str, ...]]


def table_text(path: Path, limit: int = MAX_BYTES) -> str:
    """A file's table as text. The kind of file is told from its content; ``limit`` applies once unpacked too."""
    data = read_bytes(path, limit)
    if data.startswith(_GZIP):
        data = _unzipped(data, path, limit)
    if data.startswith(_XLSX):
        return _workbook_text(data, path, limit)
    if data.startswith(_OLD_EXCEL):
        raise InputError(f"{path}: is an old or encrypted Excel file; save it as .xlsx or .csv")
    return decode(data, path)


def _too_large(path: Path, limit: int) -> InputError:
    return InputError(f"{path}: unpacks to more than the limit of {limit / MEGABYTE:g} MB")


def _unzipped(data: bytes, path: Path, limit: int) -> bytes:
    """Unpack gzip data. Its size is counted before anything is kept, since the stated size cannot be trusted."""
    size = 0
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            while piece := file.read(MEGABYTE):
                size += len(piece)
                if size > limit:
                    raise _too_large(path, limit)
            file.seek(0)
            return file.read(size)
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{path}: the gzip data is cut off or damaged") from None


def _workbook_text(data: bytes, path: Path, limit: int) -> str:
    """The one sheet that holds a table, as CSV. Each row's line number is its number in the sheet."""
    sheets = _read_workbook(data, path, limit)
    titles = [title for title, rows in sheets.items() if _holds_table(rows)]
    if len(titles) > 1:
        raise InputError(f"{path}: the sheets {', '.join(map(repr, titles))} all hold tables; keep one in the file")
    if not titles:
        return ""
    rows = sheets[titles[0]]
    width = max(map(len, rows))
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    for row in rows:
        padding = ("",) * (width - len(row))
        writer.writerow(row + padding)
    return output.getvalue()


def _holds_table(rows: _Rows) -> bool:
    """Whether two or more rows each have two or more filled cells."""
    filled_rows = [row for row in rows if len(row) - row.count("") > 1]
    return len(filled_rows) > 1


def _read_workbook(data: bytes, path: Path, limit: int) -> dict[str, _Rows]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limit:
                raise _too_large(path, limit)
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
