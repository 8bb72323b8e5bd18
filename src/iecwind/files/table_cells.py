"""From the text under a table's header to cells, and from a cell to a number."""

import csv
import io
import re
import warnings
from itertools import zip_longest

import numpy as np
import pandas as pd

from iecwind.core.errors import InputError, shown
from iecwind.files.table_layout import MISSING, Layout, is_comment, split
from iecwind.files.text import plain

_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")
_COMMA_DECIMAL = re.compile(r"[-+]?\d*,\d+([eE][-+]?\d+)?\s*%?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+")
_POINT_DECIMAL = re.compile(r"[-+]?\d*\.\d+([eE][-+]?\d+)?\s*%?")


def decimal_mark(lines: list[str], separator: str) -> str:
    """The point or the comma. A mark that could as well separate thousands is an error."""
    rows = [split(line, separator) for line in lines]
    cells = [cell for row in rows for cell in row]
    with_comma = [cell for cell in cells if _COMMA_DECIMAL.fullmatch(cell)]
    with_point = [cell for cell in cells if _POINT_DECIMAL.fullmatch(cell)]
    if not with_comma:
        points_may_group = all(_GROUPED.fullmatch(cell.replace(".", ",")) for cell in with_point)
        # The locales that separate fields by semicolons separate thousands by points.
        if separator == ";" and points_may_group:
            _refuse_points_among_integers(rows)
        return "."
    commas_may_group = all(_GROUPED.fullmatch(cell) for cell in with_comma)
    if commas_may_group:
        if with_point:
            return "."
        raise _ambiguous(with_comma[0], "comma")
    return "," if len(with_comma) >= len(with_point) else "."


def _refuse_points_among_integers(rows: list[list[str]]) -> None:
    """Refuse a column such as 800 and 1.200."""
    for column in zip_longest(*rows, fillvalue=""):
        with_point = [cell for cell in column if _POINT_DECIMAL.fullmatch(cell)]
        if with_point and any(cell.isdigit() for cell in column):
            raise _ambiguous(with_point[0], "point")


def _ambiguous(cell: str, mark: str) -> InputError:
    return InputError(
        f"{shown(cell)} may have a decimal {mark} or a thousands separator; save the numbers without either"
    )


def cell_number(cell: object, decimal: str) -> float:
    """The number in a cell, or NaN if it holds none."""
    if isinstance(cell, float):
        return cell
    text = plain(str(cell)).strip().removeprefix("'").removesuffix("%").strip()
    thousands = "." if decimal == "," else ","
    # A separator of thousands is taken only where the number cannot be read in another way.
    grouped_by_spaces = r"[-+]?[1-9]\d{0,2}([ '’]\d{3})+([.,]\d+)?"
    grouped_with_decimals = rf"[-+]?[1-9]\d{{0,2}}([{thousands}]\d{{3}})+[{decimal}]\d+"
    if re.fullmatch(f"{grouped_by_spaces}|{grouped_with_decimals}", text):
        text = re.sub(rf"[ '’{thousands}]", "", text)
    elif decimal == "." and _GROUPED.fullmatch(text):
        text = text.replace(",", "")
    if thousands in text or not _NUMBER.fullmatch(text):
        return np.nan
    return float(text.replace(",", "."))


def parse_rows(body: bytes, layout: Layout, decimal: str, text_columns: list[int]) -> tuple[pd.DataFrame, int | None]:
    """The rows under the header, indexed by line number; and the number of a last line that broke off."""
    # The lines are checked first, because pandas would silently pad or trim a row of another length.
    skipped, cut_line = _check_lines(body, layout)
    separator = r"\s+" if layout.separator == " " else layout.separator
    try:
        with warnings.catch_warnings(action="ignore"):
            frame = pd.read_csv(
                io.BytesIO(body),
                sep=separator,
                header=None,
                names=range(len(layout.names)),
                usecols=range(len(layout.names)),
                dtype=dict.fromkeys(text_columns, str),
                index_col=False,
                skiprows=skipped,
                skip_blank_lines=False,
                skipinitialspace=True,
                decimal="." if layout.separator == decimal else decimal,
                na_values=list(MISSING),
                keep_default_na=False,
            )
    except (ValueError, csv.Error) as error:
        raise InputError(f"cannot be read as a table: {error}") from None
    frame.index = _line_numbers(len(frame), skipped, layout)
    empty = frame.isna().all(axis=1)
    if empty.any():
        frame = frame[~empty]
    if frame.empty:
        raise InputError("holds no rows of numbers")
    return frame, cut_line


def _line_numbers(row_count: int, skipped: list[int], layout: Layout) -> "pd.Index[int]":
    """The line of the file, counted from 1, that each row came from."""
    line_count = row_count + len(skipped)
    left_out = [index for index in skipped if index < line_count]
    kept = np.delete(np.arange(line_count), left_out)
    return pd.Index(kept[:row_count] + layout.first + 1)


def _check_lines(body: bytes, layout: Layout) -> tuple[list[int], int | None]:
    """The indices of the lines to skip, and the number of a last line that broke off.

    Blank lines, comments and a repeated header are skipped. Any other line with the wrong fields is an error.
    """
    lines = body.removesuffix(b"\n").split(b"\n")
    width = len(layout.names)
    header_rows = [layout.names, *layout.details]
    if layout.preamble:
        header_rows.append(split(layout.preamble[-1], layout.separator))
    last = _last_filled_line(lines)
    skipped = []
    cut_line = None
    for index in _unusual_lines(lines, layout):
        line = lines[index].decode()
        number = index + layout.first + 1
        cells = split(line, layout.separator)
        is_blank = not line.strip() or (len(cells) > 0 and not any(cells))
        has_open_quote = line.count('"') % 2 == 1
        if is_blank or is_comment(line) or cells in header_rows:
            skipped.append(index)
        elif index == last and (len(cells) < width or has_open_quote):
            skipped.append(index)
            cut_line = number
        elif has_open_quote:
            raise InputError(f"line {number}: a quotation mark is not closed")
        else:
            has_extra_values = any(cells[width:])
            lacks_named_columns = any(layout.names[len(cells) :])
            if has_extra_values or lacks_named_columns:
                raise InputError(f"line {number} has {len(cells)} fields where the table has {width}: {shown(line)}")
    return skipped, cut_line


def _unusual_lines(lines: list[bytes], layout: Layout) -> list[int]:
    """The indices of the lines that need a closer look. This test is quick, and most lines pass it.

    A usual line has the right number of separators, closes its quotes, and has a digit first or second.
    """
    if layout.separator == " ":
        # Fields may be any number of spaces apart, so counting them tells nothing.
        return list(range(len(lines)))
    separator = layout.separator.encode()
    separator_count = len(layout.names) - 1
    digits = set(b"0123456789")
    unusual = []
    for index, line in enumerate(lines):
        is_usual = (
            line.count(separator) == separator_count
            and line.count(b'"') % 2 == 0
            and (line[0] in digits or line[1:2].isdigit())
        )
        if not is_usual:
            unusual.append(index)
    return unusual


def _last_filled_line(lines: list[bytes]) -> int | None:
    for index in reversed(range(len(lines))):
        if lines[index].strip():
            return index
    return None
