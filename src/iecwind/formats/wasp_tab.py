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


def read_tab(path: Path) -> FrequencyTable:
    """A title; position and height; sectors, speed factor and offset; percent by sector; then a line for each bin."""
    numbered = list(enumerate(plain(read_text(path, 5 * MEGABYTE)).split("\n"), start=1))
    try:
        return _table([(number, _numbers(line, number)) for number, line in numbered[1:] if line.strip()])
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _numbers(line: str, number: int) -> list[float]:
    return [parse_number(word.replace(",", "."), f"a value in line {number}") for word in line.split()]


def _table(lines: list[tuple[int, list[float]]]) -> FrequencyTable:
    if len(lines) < 5 or len(lines[0][1]) != 3 or len(lines[1][1]) not in (3, 4):
        raise InputError(
            "is cut off or is not a WAsP .tab: after its title come latitude, longitude and height, "
            "then the number of sectors, the speed factor and the direction offset"
        )
    height, (sectors, factor, offset, *flag) = lines[0][1][2], lines[1][1]
    if height:
        require_range("the height", height, 0.1, 1000, "m")
    require_range("the speed factor", factor, 0.01, 100)
    require_range("the direction offset", offset, -360, 360, "degrees")
    if any(flag):
        raise InputError(f"line {lines[1][0]} marks a variant of the format; save it with sector frequencies")
    for index, (number, values) in enumerate(lines[2:]):
        if len(values) != sectors + bool(index) or not 0 <= min(values) <= max(values) < 1e12 or sectors > 360:
            raise InputError(f"line {number} must have {sectors + bool(index):g} numbers of 0 or more")
    percent, rows = np.array(lines[2][1]), np.array([values for _, values in lines[3:]])
    edges, per_mille = np.append(0, rows[:, 0] * factor), rows[:, 1:].T
    if (np.diff(edges) <= 0).any() or edges[-1] > 200:
        raise InputError("the upper edges of the speed bins must rise from above 0 to at most 200 m/s")
    totals = per_mille.sum(axis=1)
    # WAsP takes any scale. But sectors that fall short of 1000 by different amounts have lost their last lines.
    whole = totals[percent > 0]
    if not whole.size or not whole.all() or (whole.max() <= 1001 and np.ptp(whole) > 0.01 * whole.max()):
        raise InputError("the frequencies of each sector must add up to 1000; the file may be cut off")
    shares = per_mille * (percent / percent.sum() / np.where(totals > 0, totals, 1))[:, None]
    return FrequencyTable(height, offset, edges, shares)
