"""Where the header and the data are in a text table, and how its fields are written. All from content."""

import csv
import re
from collections import Counter
from dataclasses import dataclass

from iecwind.core.errors import InputError
from iecwind.files.text import plain

SEPARATORS = ("\t", ";", ",", "|", " ")
MISSING = frozenset(
    spelling
    for word in (
        "",
        "nan",
        "-nan",
        "na",
        "n/a",
        "#n/a",
        "#nv",
        "null",
        "none",
        "nat",
        "-",
        "--",
        "m",
        "?",
        "inf",
        "-inf",
        "#value!",
        "#div/0!",
        "#num!",
    )
    for spelling in (word, word.upper(), word.title(), word.replace("nan", "NaN"))
)
SAMPLE_LINES = 1500
MAX_COLUMNS = 5000

_SPREADSHEET_ERROR = re.compile(r"#(N/A|NV\b|[A-Z/0]+[!?]|#+[,;\t])")
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
# A number, a date or a time of day.
_VALUE = re.compile(
    rf"(?i)[-+(']?[.,]?\d[\d.,:/ '+-]*(e[-+]?\d+|%|\)|z|[ap]m|utc|t[\d:.,+-]+z?)?"
    rf"|.*\d[ -]{_MONTH}[ ,-]+\d.*|(\w+, )?{_MONTH}\.? \d+,? \d.*"
)


@dataclass(frozen=True)
class Layout:
    """``first`` is the index of the first data line. ``details`` are the rows of units under the names."""

    separator: str
    first: int
    names: list[str]
    details: list[list[str]]
    preamble: list[str]
    has_header: bool


def split(line: str, separator: str) -> list[str]:
    """The fields of one line."""
    try:
        if separator == " ":
            line = " ".join(line.split())
        return [
            plain(cell).strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        ]
    except csv.Error:
        return []


def is_comment(line: str) -> bool:
    """Whether a line is a remark rather than a row. A spreadsheet's error, such as ``#N/A``, opens a row."""
    return line.lstrip().startswith(("#", "!", "//")) and not _SPREADSHEET_ERROR.match(line.lstrip())


def find_layout(lines: list[str]) -> Layout:
    """The layout of a table that starts with ``lines``."""
    if not any(line.strip() for line in lines):
        raise InputError("is empty")
    separator = _separator(lines)
    rows: list[list[str]] = []
    shares: list[float] = []
    for line in lines:
        rows.append(split(line, separator))
        shares.append(0.0 if is_comment(line) else _value_share(rows[-1]))
        # Enough has been seen once many rows in a run are of one length and mostly values.
        if len(rows) > 60 and min(shares[-60:]) > 0.5 and len({len(row) for row in rows[-60:]}) == 1:
            break
    values_by_width: Counter[int] = Counter()
    for row, share in [(row, share) for row, share in zip(rows, shares, strict=True) if share][-12:]:
        values_by_width[len(row)] += round(share * len(row))
    if not values_by_width:
        raise InputError("holds no rows of numbers")
    width = values_by_width.most_common(1)[0][0]
    if (widest := max(map(len, rows))) > MAX_COLUMNS:
        raise InputError(f"has a row of {widest:,} fields; the limit is {MAX_COLUMNS:,} columns")
    header, first = _header_and_first(rows, shares, width)
    if header is None:
        names = [f"column {number}" for number in range(1, width + 1)]
        return Layout(separator, first, names, [], lines[:first], has_header=False)
    names = split(re.sub(r"^\s*[#!]\s*(?=\w)", "", lines[header]), separator)
    if len(names) > len(rows[header]) or (len(names) < width <= len(rows[header])):
        names = rows[header]
    details = [row for row in rows[header + 1 : first] if any(row) and len(row) >= width - 1]
    return Layout(separator, first, names, details, lines[:header], has_header=True)


def _separator(lines: list[str]) -> str:
    """The one that cuts the last lines into a steady number of fields, most of them values."""
    if stated := re.fullmatch(r"(?i)\"?sep=(.)\"?\s*", lines[0]):
        return stated[1]
    sample = [line for line in lines if line.strip(" \t,;|") and not is_comment(line)][-12:]
    best, best_score = None, 0.0
    for separator in SEPARATORS:
        rows = [split(line, separator) for line in sample]
        rows = [row for row in rows if len(row) > 1 and _value_share(row) > 0]
        if not rows:
            continue
        width, steady = Counter(map(len, rows)).most_common(1)[0]
        # Commas also cut 1,5;2,5 into fields, and spaces cut dates: the earlier separators win a tie.
        score = steady * (0.5 if separator == " " else 1.0)
        if score > 1.3 * best_score and width > 1:
            best, best_score = separator, score
    if best is None:
        raise InputError("holds no table of two or more columns of numbers")
    return best


def _value_share(row: list[str]) -> float:
    filled = [cell for cell in row if cell not in MISSING]
    return sum(len(cell) < 60 and bool(_VALUE.fullmatch(cell)) for cell in filled) / len(filled) if filled else 0.0


def _header_and_first(rows: list[list[str]], shares: list[float], width: int) -> tuple[int | None, int]:
    """The data is the longest run of full rows with values; its header is the fullest row of words above."""
    runs: list[list[int]] = [[]]
    usual = sorted(share for row, share in zip(rows, shares, strict=True) if share and len(row) == width)
    least = 0.5 * usual[len(usual) // 2]
    for index, (row, share) in enumerate(zip(rows, shares, strict=True)):
        if len(row) == width and share >= least and sum(map(bool, row)) > 1:
            runs[-1].append(index)
        elif any(row) and runs[-1] and not share:
            runs.append([])
    # A header that is repeated further down must not hide the rows above it.
    if not (longest := max(runs, key=len)):
        raise InputError("holds no row with two or more values; it may be cut off")
    for run in runs[: runs.index(longest) + 1]:
        header = _header_above(rows, shares, run[0], width, least)
        if header is not None:
            below = (i for i in range(header + 1, run[0] + 1) if shares[i] >= least)
            return header, next(below)
    return None, next(index for index, share in enumerate(shares) if share >= least and len(rows[index]) == width)


def _header_above(rows: list[list[str]], shares: list[float], first: int, width: int, least: float) -> int | None:
    if rows[0][:1] == ["TOA5"] and first > 1:
        return next((index for index in range(1, first) if any(rows[index])), None)
    above = [index for index in range(first - 1, -1, -1) if any(rows[index]) and shares[index] < least]
    words = {
        index: len({cell for cell in rows[index] if cell and not _VALUE.fullmatch(cell)})
        for index in above[:4]
        if len(rows[index]) >= width - 1
    }
    # Of equally full rows the upper one holds the names, and the lower the units.
    header = max(reversed(words), key=words.__getitem__, default=None)
    return header if header is not None and words[header] > 1 else None
