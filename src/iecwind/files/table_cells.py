"""From a cell of a table to a number."""

import re
from itertools import zip_longest

import numpy as np

from iecwind.core.errors import InputError, shown
from iecwind.files.table_layout import split
from iecwind.files.text import plain

_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")
_COMMA_DECIMAL = re.compile(r"[-+]?\d*,\d+([eE][-+]?\d+)?\s*%?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+")
_POINT_DECIMAL = re.compile(r"[-+]?\d*\.\d+([eE][-+]?\d+)?\s*%?")


def decimal_mark(lines: list[str], separator: str) -> str:
    """The point or the comma. A mark that could as well separate thousands is an error."""
    rows = [split(line, separator) for line in lines]
    cells = [cell for row in rows for cell in row]
    with_comma = [cell for cell in cells if "," in cell and _COMMA_DECIMAL.fullmatch(cell)]
    if not with_comma and separator != ";":
        return "."
    with_point = [cell for cell in cells if _POINT_DECIMAL.fullmatch(cell)]
    if not with_comma:
        points_may_group = all(_GROUPED.fullmatch(cell.replace(".", ",")) for cell in with_point)
        # The locales that separate fields by semicolons separate thousands by points.
        if points_may_group:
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


def why_no_number(text: str, decimal: str) -> str:
    """What is wrong with a cell that ``cell_number`` cannot read, if that can be told."""
    if decimal == "," and _GROUPED.fullmatch(text.strip().replace(".", ",")):
        return "; other numbers have a decimal comma, so this point may separate thousands. Save them without it"
    if decimal == "," and _POINT_DECIMAL.fullmatch(text.strip()):
        return "; other numbers have a decimal comma. Use one decimal mark"
    if decimal == "." and _COMMA_DECIMAL.fullmatch(text.strip()):
        return "; other numbers have a decimal point. Use one decimal mark"
    return ""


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
