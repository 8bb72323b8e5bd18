"""How many decimals the columns of a wind file have, judged from how its numbers are spelt."""

from collections.abc import Sequence

# One decimal cannot tell the exponent 0.14 from 0.2, so no file is taken to be coarser than this.
FEWEST_DECIMALS = 2
_MOST_DECIMALS = 12


def column_decimals(lines: Sequence[str]) -> list[int]:
    """The decimals of the time as they stand, and then those of each other column.

    A number such as ``0.2`` may only have lost its zeros. So a column has fewer decimals than the file's finest only
    if the file pads numbers to that length, as in ``0.00``.
    """
    times, *columns = (set(cells) for cells in zip(*(line.lower().split() for line in lines), strict=True))
    cells = set().union(*columns)
    padded = {_decimals(cell) for cell in cells if cell.endswith("0") and not _has_exponent(cell)}
    finest = max(map(_decimals, cells))
    found = [max(map(_decimals, times))]
    for column in columns:
        lengths = set(map(_decimals, column))
        if all(map(_has_exponent, column)):
            decimals = min(lengths)
        elif max(lengths) >= FEWEST_DECIMALS and max(lengths) in padded:
            decimals = max(lengths)
        else:
            decimals = finest
        found.append(max(decimals, FEWEST_DECIMALS))
    return found


def _has_exponent(cell: str) -> bool:
    return "e" in cell or "d" in cell


def _decimals(cell: str) -> int:
    mantissa, _, exponent = cell.replace("d", "e").partition("e")
    decimals = len(mantissa.partition(".")[2]) - float(exponent or 0)
    return int(min(max(decimals, 0), _MOST_DECIMALS))
