"""How finely another tool printed its rows, and so how far each value may lie from the true one."""

import re
from functools import lru_cache
from itertools import pairwise
from statistics import median_high
from typing import NamedTuple

from .wnd import COLUMNS, Row, WindFile, split_row

_NUMBER = re.compile(r"[+-]?([0-9]*)\.?([0-9]*)(?:[ed]([+-]?[0-9]{1,3}))?", re.IGNORECASE)
_COARSEST = -1  # places are powers of ten: a whole number counts as printed to 0.1
_FINE = -2
_FEW = 4
_EXPONENT = COLUMNS.index("exponent")


class _Digits(NamedTuple):
    last_place: int
    significant: int


@lru_cache(maxsize=4096)
def _digits(text: str) -> _Digits:
    match = _NUMBER.fullmatch(text)
    whole, fraction, power = match.groups("0") if match else ("", "", "0")
    return _Digits(min(int(power) - len(fraction), 9), len((whole + fraction).lstrip("0")))


def rounding_errors(wind: WindFile) -> list[Row]:
    """Half a unit of the last digit of each value.

    A format may drop trailing zeros, so a short value counts as printed like the others of its column, and a column
    of a few short values, such as 0 or 0.2, like the finest column.
    """
    times, *columns = zip(*([*split_row(line), "0"][: len(COLUMNS)] for line in wind.lines), strict=True)
    distinct = [[_digits(text) for text in set(column)] for column in columns]
    usual = [median_high(digits.last_place for digits in column) for column in distinct]
    finest = min(*usual, _COARSEST)
    errors = [_time_errors(times, wind.rows)]
    for index, (column, kinds, place) in enumerate(zip(columns, distinct, usual, strict=True), 1):
        longest = max(digits.significant for digits in kinds)
        coarsest = _FINE if index == _EXPONENT else _COARSEST
        if len(kinds) <= _FEW and place > _FINE:
            coarsest = min(coarsest, finest)
        by_text = {text: 0.5 * 10.0 ** min(_place(_digits(text), place, longest), coarsest) for text in set(column)}
        errors.append([by_text[text] for text in column])
    return [Row(*values) for values in zip(*errors, strict=True)]


def _place(digits: _Digits, usual: int, longest: int) -> int:
    """A format with a fixed number of significant digits prints its large values more coarsely than most."""
    filled = digits.last_place - (longest - digits.significant)
    return min(digits.last_place, max(usual, filled))


def _time_errors(texts: tuple[str, ...], rows: list[Row]) -> list[float]:
    """Times are exact, unless they use their last digit and step unevenly, as rounded thirds do."""
    printed = [_digits(text) for text in texts]
    finest = max(min(digits.last_place for digits in printed), -12)
    ticks = [round(row.time / 10.0**finest) for row in rows]
    steps = {after - before for before, after in pairwise(ticks[1:-1])}
    if finest > _FINE or len(steps) <= 1 or all(tick % 5 == 0 for tick in ticks):
        return [0.0] * len(texts)
    usual = median_high(digits.last_place for digits in printed)
    longest = max(digits.significant for digits in printed)
    return [0.5 * 10.0 ** min(_place(digits, usual, longest), _FINE) for digits in printed]
