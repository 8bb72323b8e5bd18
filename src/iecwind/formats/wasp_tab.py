"""WAsP's table of observed frequencies, .tab."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array
from iecwind.files.text import MEGABYTE, parse_number, plain, read_text


@dataclass(frozen=True, eq=False)
class FrequencyTable:
    """``shares`` [sector, bin] add up to 1. The first sector is centred on ``offset``; ``edges`` are in m/s."""

    height: float
    offset: float
    edges: Array
    shares: Array


@dataclass(frozen=True)
class _Line:
    number: int
    values: list[float]


def read_tab(path: Path) -> FrequencyTable:
    """The table in a .tab file.

    Its lines are: a title; latitude, longitude and height; the number of sectors, the speed factor and the direction
    offset; the percentage of each sector; then, for each speed bin, its upper edge and its per mille in each sector.
    """
    text = plain(read_text(path, 5 * MEGABYTE))
    try:
        return _table(_lines_after_title(text))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _lines_after_title(text: str) -> list[_Line]:
    lines = []
    for number, line in enumerate(text.split("\n")[1:], start=2):
        words = line.replace(",", ".").split()
        if words:
            values = [parse_number(word, f"a value in line {number}") for word in words]
            lines.append(_Line(number, values))
    return lines


def _table(lines: list[_Line]) -> FrequencyTable:
    if len(lines) < 5 or len(lines[0].values) != 3 or len(lines[1].values) not in (3, 4):
        raise InputError(
            "is cut off or is not a WAsP .tab: after its title come latitude, longitude and height, "
            "then the number of sectors, the speed factor and the direction offset"
        )
    position_line, sector_line, percent_line, *bin_lines = lines
    height = position_line.values[2]
    sectors, factor, offset, *variant_flag = sector_line.values
    if height:
        require_range("the height", height, 0.1, 1000, "m")
    require_range("the speed factor", factor, 0.01, 100)
    require_range("the direction offset", offset, -360, 360, "degrees")
    if any(variant_flag):
        raise InputError(f"line {sector_line.number} marks a variant of the format; save it with sector frequencies")
    if sectors > 360:
        raise _wrong_numbers(percent_line, sectors)
    _require_numbers(percent_line, sectors)
    for line in bin_lines:
        _require_numbers(line, sectors + 1)

    rows = np.array([line.values for line in bin_lines])
    edges = np.append(0, rows[:, 0] * factor)
    if (np.diff(edges) <= 0).any() or edges[-1] > 200:
        raise InputError("the upper edges of the speed bins must rise from above 0 to at most 200 m/s")
    percent = np.array(percent_line.values)
    per_mille = rows[:, 1:].T
    totals = per_mille.sum(axis=1)
    if _seems_cut_off(totals[percent > 0]):
        raise InputError("the frequencies of each sector must add up to 1000; the file may be cut off")
    weights = percent / percent.sum() / np.where(totals > 0, totals, 1)
    return FrequencyTable(height, offset, edges, per_mille * weights[:, None])


def _require_numbers(line: _Line, count: float) -> None:
    if len(line.values) != count or min(line.values) < 0 or max(line.values) >= 1e12:
        raise _wrong_numbers(line, count)


def _wrong_numbers(line: _Line, count: float) -> InputError:
    return InputError(f"line {line.number} must have {count:g} numbers of 0 or more")


def _seems_cut_off(totals: Array) -> bool:
    """Whether the totals of the sectors that have wind show that the last lines are lost.

    WAsP accepts any scale, so totals other than 1000 are fine unless they fall short of it by different amounts.
    """
    if not totals.size or not totals.all():
        return True
    return bool(totals.max() <= 1001 and np.ptp(totals) > 0.01 * totals.max())
