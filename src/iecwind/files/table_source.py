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


def table_text(path: Path, limit: int = MAX_BYTES) -> str:
    """The kind of file is told from its content. ``limit`` holds for the unpacked size too."""
    data = read_bytes(path, limit)
    if data.startswith(b"\x1f\x8b"):
        data = _unzipped(data, path, limit)
    if data.startswith(b"PK\x03\x04"):
        return _workbook_text(data, path, limit)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: is an old or encrypted Excel file; save it as .xlsx or .csv")
    return decode(data, path)


def _too_large(path: Path, limit: int) -> InputError:
    return InputError(f"{path}: unpacks to more than the limit of {limit / MEGABYTE:g} MB")


def _unzipped(data: bytes, path: Path, limit: int) -> bytes:
    """The size is counted before anything is kept, because the one that gzip states cannot be trusted."""
    size = 0
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            while piece := file.read(MEGABYTE):
                if (size := size + len(piece)) > limit:
                    raise _too_large(path, limit)
            file.seek(0)
            return file.read(size)
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{path}: the gzip data is cut off or damaged") from None


def _workbook_text(data: bytes, path: Path, limit: int) -> str:
    """The one sheet that holds a table, as CSV. A row keeps its number."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limit:
                raise _too_large(path, limit)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            # As text, a cell takes one byte at least.
            sheets = _sheets(book, path, min(limit, MAX_WORKBOOK_CELLS))
    except InputError:
        raise
    except Exception:  # openpyxl and the XML parser under it raise many kinds for a damaged file.
        raise InputError(f"{path}: is not a readable .xlsx workbook") from None
    tables = [name for name, rows in sheets.items() if sum(sum(map(bool, row)) > 1 for row in rows) > 1]
    if len(tables) > 1:
        raise InputError(f"{path}: the sheets {', '.join(map(repr, tables))} all hold tables; keep one in the file")
    rows = sheets[tables[0]] if tables else []
    width = max(map(len, rows), default=0)
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows(row + ("",) * (width - len(row)) for row in rows)
    return output.getvalue()


def _sheets(book: Any, path: Path, max_cells: int) -> dict[str, list[tuple[str, ...]]]:
    """The rows of each sheet. One far cell makes a sheet large, since every row is filled up to the widest."""
    sheets, cells = {}, 0
    for sheet in book.worksheets:
        sheet.reset_dimensions()
        rows: list[tuple[str, ...]] = []
        width = 1
        for row in sheet.iter_rows(values_only=True):
            rows.append(tuple(map(_cell_text, row)))
            width = max(width, len(row))
            if len(rows) > _EXCEL_ROWS:
                raise InputError(f"{path}: is damaged: a sheet has more rows than the {_EXCEL_ROWS:,} of Excel")
            if cells + width * len(rows) > max_cells:
                raise InputError(f"{path}: more than the limit of {max_cells:,} cells; save it as CSV")
        sheets[sheet.title], cells = rows, cells + width * len(rows)
    return sheets


def _cell_text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        # Excel keeps times as fractions of a day, which come back a few microseconds off.
        value = (value + datetime.timedelta(microseconds=500)).isoformat(" ", "milliseconds")
    return "" if value is None else " ".join(str(value).split())
