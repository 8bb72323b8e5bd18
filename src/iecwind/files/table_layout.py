"""Finding the separator, the header and the first row of data in a text table, from its content alone."""

import csv
import re
from collections import Counter
from dataclasses import dataclass, replace

from iecwind.core.errors import InputError
from iecwind.files.text import plain

SEPARATORS = ("\t", ";", ",", "|", " ")
_MISSING_WORDS = (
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
    "---",
    "----",
    "m",
    "?",
    "inf",
    "-inf",
    "#value!",
    "#div/0!",
    "#num!",
)
# The cells that stand for a missing value.
MISSING = frozenset([*_MISSING_WORDS, *map(str.upper, _MISSING_WORDS), *map(str.title, _MISSING_WORDS), "NaN", "-NaN"])
SAMPLE_LINES = 1500
MAX_COLUMNS = 5000
# The sample has reached the data once so many rows in a run are of one length and mostly values.
_STEADY_ROWS = 60
# The separator and the width of the table are judged from so many rows at the end of the sample.
_JUDGED_ROWS = 12

_SPREADSHEET_ERROR = re.compile(r"#(N/A|NV\b|[A-Z/0]+[!?]|#+[,;\t])")
# The first cell of a row that gives each column's height, and the unit of those heights.
HEIGHT_ROW = re.compile(r"(?i)(?:measurement |sensor )?(?:heights?|altitudes?|levels?)\W*(m|ft)?\W*")
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
# A number, a date or a time of day.
_VALUE = re.compile(
    rf"(?i)[-+(']?[.,]?\d[\d.,:/ '+-]*(e[-+]?\d+|%|\)|z|[ap]m|utc|t[\d:.,+-]+z?)?"
    rf"|.*\d[ -]{_MONTH}[ ,-]+\d.*|(\w+, )?{_MONTH}\.? \d+,? \d.*"
)


@dataclass(frozen=True)
class Layout:
    """How a text table is laid out.

    ``first`` is the index of the first line of data. ``details`` are the rows, such as units, under the names.
    ``preamble`` is the lines above the header, or above the data if there is no header.
    """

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
        reader = csv.reader([line], delimiter=separator, skipinitialspace=True)
        cells = next(reader, [])
        return [plain(cell).strip() for cell in cells]
    except csv.Error:
        return []


def is_comment(line: str) -> bool:
    """Whether a line is a comment or a Markdown fence. One that starts with an error such as ``#N/A`` is a row."""
    text = line.lstrip()
    return text.startswith(("#", "!", "//", "```")) and not _SPREADSHEET_ERROR.match(text)


def find_layout(lines: list[str], start: int = 0) -> Layout:
    """The layout of a table that starts with ``lines``. Its header is not above the line of index ``start``."""
    layout = _layout_of(lines[start : start + SAMPLE_LINES])
    return replace(layout, first=start + layout.first, preamble=lines[:start] + layout.preamble)


def _layout_of(lines: list[str]) -> Layout:
    if not any(line.strip() for line in lines):
        raise InputError("is empty")
    separator = _separator(lines)
    rows, shares = _sample_rows(lines, separator)
    width = _data_width(rows, shares)
    widest = max(map(len, rows))
    if widest > MAX_COLUMNS:
        raise InputError(f"has a row of {widest:,} fields; the limit is {MAX_COLUMNS:,} columns")
    header, first = _header_and_first(rows, shares, width)
    if header is None:
        names = [f"column {number}" for number in range(1, width + 1)]
        return Layout(separator, first, names, [], lines[:first], has_header=False)
    names = _header_names(lines[header], separator, width)
    if HEIGHT_ROW.fullmatch(rows[first][0]) and first + 1 < len(rows):
        first += 1
    details = [row for row in rows[header + 1 : first] if any(row) and len(row) >= width - 1]
    return Layout(separator, first, names, details, lines[:header], has_header=True)


def _separator(lines: list[str]) -> str:
    """The separator that a ``sep=`` line states, or else the one that best cuts the last lines into equal rows."""
    stated = re.fullmatch(r"(?i)\"?sep=(.)\"?\s*", lines[0])
    if stated:
        return stated[1]
    filled = [line for line in lines if line.strip(" \t,;|") and not is_comment(line)]
    # Settings such as "unit=V" and "[System]" may follow the table.
    unlike_settings = [line for line in filled if not re.match(r"\[.*\]\W*$|\w+=", line)]
    sample = unlike_settings[-_JUDGED_ROWS:]
    best = None
    best_score = 0.0
    for separator in SEPARATORS:
        score = _separator_score(sample, separator)
        # Commas also cut 1,5;2,5 into fields, so a later separator must be clearly better than an earlier one.
        if score > 1.3 * best_score:
            best = separator
            best_score = score
    if best is None:
        raise InputError("holds no table of two or more columns of numbers")
    return best


def _separator_score(lines: list[str], separator: str) -> float:
    """How many lines the separator cuts into the same number of fields: two or more, with a value among them."""
    rows = [split(line, separator) for line in lines]
    widths = Counter(len(row) for row in rows if len(row) > 1 and _value_share(row) > 0)
    count = max(widths.values(), default=0)
    # Spaces also cut a date from its time, so they count half.
    return count / 2 if separator == " " else count


def _sample_rows(lines: list[str], separator: str) -> tuple[list[list[str]], list[float]]:
    """The fields of the lines until the data is steady, and each row's share of values. A comment's share is 0."""
    rows: list[list[str]] = []
    shares: list[float] = []
    for line in lines:
        row = split(line, separator)
        rows.append(row)
        shares.append(0.0 if is_comment(line) else _value_share(row))
        if len(rows) > _STEADY_ROWS and min(shares[-_STEADY_ROWS:]) > 0.5:
            widths = set(map(len, rows[-_STEADY_ROWS:]))
            if len(widths) == 1:
                break
    return rows, shares


def _value_share(row: list[str]) -> float:
    """The share of a row's filled cells that are numbers, dates or times."""
    filled = [cell for cell in row if cell not in MISSING]
    if not filled:
        return 0.0
    values = [cell for cell in filled if len(cell) < 60 and _VALUE.fullmatch(cell)]
    return len(values) / len(filled)


def _data_width(rows: list[list[str]], shares: list[float]) -> int:
    """The number of fields in a row of data: the length of row that holds the most values among the last rows."""
    with_values = [index for index, share in enumerate(shares) if share > 0]
    if not with_values:
        raise InputError("holds no rows of numbers")
    values_by_width: Counter[int] = Counter()
    for index in with_values[-_JUDGED_ROWS:]:
        width = len(rows[index])
        values_by_width[width] += round(shares[index] * width)
    width, _ = values_by_width.most_common(1)[0]
    return width


def _header_and_first(rows: list[list[str]], shares: list[float], width: int) -> tuple[int | None, int]:
    """The index of the header, if there is one, and of the first row of data.

    The data is the longest run of full rows with values. Its header is the fullest row of words above it.
    """
    full_rows = [index for index, row in enumerate(rows) if len(row) == width and shares[index] > 0]
    full_shares = sorted(shares[index] for index in full_rows)
    # A row of data has at least half the median share of values.
    least_share = 0.5 * full_shares[len(full_shares) // 2]
    runs = _runs_of_data(rows, shares, width, least_share, least_filled=2)
    if not any(runs) and len(full_rows) >= _STEADY_ROWS:
        # A logger writes its stamps alone until the sensors are connected.
        runs = _runs_of_data(rows, shares, width, least_share, least_filled=1)
    longest = max(runs, key=len)
    if not longest:
        raise InputError("holds no row with two or more values; it may be cut off")
    # Earlier runs are tried first: a header that is repeated further down must not hide the rows above it.
    for run in runs[: runs.index(longest) + 1]:
        header = _header_above(rows, shares, run[0], width, least_share)
        if header is not None:
            first = header + 1
            while shares[first] < least_share:
                first += 1
            return header, first
    return None, min(index for index in full_rows if shares[index] >= least_share)


def _runs_of_data(
    rows: list[list[str]], shares: list[float], width: int, least_share: float, least_filled: int
) -> list[list[int]]:
    """The indices of the rows of data, in runs. A row of text without any value ends a run."""
    runs: list[list[int]] = [[]]
    for index, row in enumerate(rows):
        filled_count = len(row) - row.count("")
        is_data = len(row) == width and shares[index] >= least_share and filled_count >= least_filled
        is_text = filled_count > 0 and shares[index] == 0
        if is_data:
            runs[-1].append(index)
        elif is_text and runs[-1]:
            runs.append([])
    return runs


def _header_above(rows: list[list[str]], shares: list[float], first: int, width: int, least_share: float) -> int | None:
    """Of the four rows of text nearest above ``first``, the one with the most distinct words, if it has two or more."""
    text_rows = [index for index in range(first) if any(rows[index]) and shares[index] < least_share]
    candidates = text_rows[-4:]
    fitting = [index for index in candidates if len(rows[index]) == width and all(rows[index])]
    if fitting:
        # A line with more cells than the table has columns is a title, if a line below it fits.
        candidates = [index for index in candidates if index > fitting[-1] or not any(rows[index][width:])]
    header = None
    most_words = 1
    for index in candidates:
        if len(rows[index]) < width - 1:
            continue
        words = {cell for cell in rows[index] if cell and not _VALUE.fullmatch(cell)}
        # Of equally full rows the upper one holds the names, and the lower the units.
        if len(words) > most_words:
            header = index
            most_words = len(words)
    return header


def _header_names(line: str, separator: str, width: int) -> list[str]:
    """The names in a header line. A leading ``#`` or ``!`` is dropped, unless that spoils the number of fields."""
    as_written = split(line, separator)
    unmarked = split(re.sub(r"^\s*[#!]\s*(?=\w)", "", line), separator)
    gains_fields = len(unmarked) > len(as_written)
    falls_short = len(unmarked) < width <= len(as_written)
    return as_written if gains_fields or falls_short else unmarked
