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

_COMMA_DECIMAL = re.compile(r"[-+]?\d*,\d+([eE][-+]?\d+)?\s*%?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+")
_POINT_DECIMAL = re.compile(r"[-+]?\d*\.\d+([eE][-+]?\d+)?\s*%?")


def decimal_mark(lines: list[str], separator: str) -> str:
    """The point or the comma. Numbers that could be read both ways are an error."""
    rows = [split(line, separator) for line in lines]
    cells = [cell for row in rows for cell in row]
    commas = [cell for cell in cells if _COMMA_DECIMAL.fullmatch(cell)]
    points = [cell for cell in cells if _POINT_DECIMAL.fullmatch(cell)]
    if not commas:
        # Semicolons come with the locales that group by points, as in a column of 800 and 1.200.
        if separator == ";" and all(_GROUPED.fullmatch(cell.replace(".", ",")) for cell in points):
            for column in zip_longest(*rows, fillvalue=""):
                if any(map(str.isdigit, column)) and (cell := next(filter(_POINT_DECIMAL.fullmatch, column), None)):
                    raise _ambiguous(cell, "point")
        return "."
    if all(map(_GROUPED.fullmatch, commas)):
        if points:
            return "."
        raise _ambiguous(commas[0], "comma")
    return "," if len(commas) >= len(points) else "."


def _ambiguous(cell: str, mark: str) -> InputError:
    return InputError(
        f"{shown(cell)} may have a decimal {mark} or a thousands separator; save the numbers without either"
    )


def cell_number(cell: object, decimal: str) -> float:
    """NaN for a cell that is no number."""
    if isinstance(cell, float):
        return cell
    text = plain(str(cell)).strip().removeprefix("'").removesuffix("%").strip()
    group = "." if decimal == "," else ","
    # A separator of thousands is taken only where the number cannot be read in another way.
    if re.fullmatch(
        rf"[-+]?[1-9]\d{{0,2}}([ '’]\d{{3}})+([.,]\d+)?|[-+]?[1-9]\d{{0,2}}([{group}]\d{{3}})+[{decimal}]\d+",
        text,
    ):
        text = re.sub(rf"[ '’{group}]", "", text)
    elif decimal == "." and _GROUPED.fullmatch(text):
        text = text.replace(",", "")
    if group in text or not re.fullmatch(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?", text):
        return np.nan
    return float(text.replace(",", "."))


def parse_rows(body: bytes, layout: Layout, decimal: str, texts: list[int]) -> tuple[pd.DataFrame, int | None]:
    """The rows under the header. pandas would pad or trim a row of another length without a word."""
    skipped, cut_line = _odd_lines(body, layout)
    separator = r"\s+" if layout.separator == " " else layout.separator
    try:
        with warnings.catch_warnings(action="ignore"):
            frame = pd.read_csv(
                io.BytesIO(body),
                sep=separator,
                header=None,
                names=range(len(layout.names)),
                usecols=range(len(layout.names)),
                dtype=dict.fromkeys(texts, str),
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
    count = len(frame) + len(skipped)
    frame.index = pd.Index(
        np.delete(np.arange(count), [i for i in skipped if i < count])[: len(frame)] + layout.first + 1
    )
    if (empty := frame.isna().all(axis=1)).any():
        frame = frame[~empty]
    if frame.empty:
        raise InputError("holds no rows of numbers")
    return frame, cut_line


def _odd_lines(body: bytes, layout: Layout) -> tuple[list[int], int | None]:
    """The lines to pass over (blank, remarks, a repeated header), and the number of a cut-off last line."""
    lines = body.removesuffix(b"\n").split(b"\n")
    width, separator = len(layout.names), layout.separator.encode()
    usual = -1 if layout.separator == " " else width - 1
    digits = set(b"0123456789")
    # Most lines have the right number of separators and open with a digit; only the others are looked at.
    odd = [
        i
        for i, line in enumerate(lines)
        if line.count(separator) != usual or line.count(b'"') % 2 or not (line[0] in digits or line[1:2].isdigit())
    ]
    repeats = [
        layout.names,
        *layout.details,
        *(split(line, layout.separator) for line in layout.preamble[-1:]),
    ]
    last = next((i for i in range(len(lines) - 1, -1, -1) if lines[i].strip()), -1)
    skipped, cut_line = [], None
    for index in odd:
        line, number = lines[index].decode(), index + layout.first + 1
        cells = split(line, layout.separator)
        if not line.strip() or (cells and not any(cells)) or is_comment(line) or cells in repeats:
            skipped.append(index)
        elif index == last and (len(cells) < width or line.count('"') % 2):
            skipped.append(index)
            cut_line = number
        elif line.count('"') % 2:
            raise InputError(f"line {number}: a quotation mark is not closed")
        elif any(cells[width:]) or (len(cells) < width and any(layout.names[len(cells) :])):
            raise InputError(f"line {number} has {len(cells)} fields where the table has {width}: {shown(line)}")
    return skipped, cut_line
