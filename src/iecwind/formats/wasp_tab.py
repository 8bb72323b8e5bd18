"""WAsP's table of observed frequencies, .tab."""

import unicodedata
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array
from iecwind.files.text import MEGABYTE, number_text, parse_number, plain, read_text

# Letters that are not a plain one with an accent.
_SPELLED_OUT = str.maketrans({"ø": "oe", "Ø": "Oe", "æ": "ae", "Æ": "Ae", "ß": "ss", "ł": "l", "Ł": "L"})
_LONGEST_TITLE = 200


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


def format_tab(
    counts: Array,
    edges: Array,
    height: float,
    title: str,
    *,
    latitude: float | None = None,
    longitude: float | None = None,
    offset: float = 0.0,
) -> str:
    """The text of a .tab file, in ASCII.

    ``counts`` [sector, bin] is the time in any unit between the speeds ``edges``, in m/s, at ``height`` in m. The
    first sector is centred on ``offset`` degrees. The format needs a position, so an unknown one is written as 0, 0.
    """
    _require_counts(counts, edges)
    require_range("the height", height, 0.1, 1000, "m")
    require_range("the direction offset", offset, -360, 360, "degrees")
    if (latitude is None) != (longitude is None):
        raise InputError("give both the latitude and the longitude, or neither")
    position = (latitude or 0.0, longitude or 0.0, height)
    require_range("the latitude", position[0], -90, 90, "degrees")
    require_range("the longitude", position[1], -180, 360, "degrees")

    # The file has only upper edges, and its first bin starts at 0.
    upper_edges = edges[1:]
    if edges[0] > 0:
        upper_edges = edges
        counts = np.pad(counts, ((0, 0), (1, 0)))
    totals = counts.sum(axis=1)
    percent = 100 * totals / totals.sum()
    per_mille = 1000 * (counts / np.where(totals > 0, totals, 1)[:, None])
    lines = [
        _title_line(title),
        " ".join(map(number_text, position)),
        f"{len(counts)} 1.0 {number_text(offset)}",
        _row("", percent),
    ]
    lines += [_row(number_text(edge), row) for edge, row in zip(upper_edges, per_mille.T, strict=True)]
    return "\n".join(lines) + "\n"


def _require_counts(counts: Array, edges: Array) -> None:
    if counts.ndim != 2 or not 1 <= len(counts) <= 360 or counts.shape[1] < 2 or edges.shape != (counts.shape[1] + 1,):
        raise InputError("a .tab needs 1 to 360 sectors, two or more speed bins, and one edge more than it has bins")
    if not (edges[0] >= 0 and (np.diff(edges) > 1e-8).all() and edges[-1] <= 200):
        raise InputError("the edges of the speed bins must rise from 0 or more to at most 200 m/s")
    if not (np.isfinite(counts).all() and counts.min() >= 0 and counts.any()):
        raise InputError("a .tab needs counts of 0 or more, and some above 0")


def _row(label: str, values: Array) -> str:
    # Adding 0.0 turns a negative zero into zero.
    return f"{label:>7}" + "".join(f" {value + 0.0:9.4f}" for value in values)


def _title_line(title: str) -> str:
    """One line of ASCII, never empty, which a spreadsheet does not run as a formula."""
    decomposed = unicodedata.normalize("NFKD", plain(title).translate(_SPELLED_OUT))
    letters = [letter if letter.isprintable() else " " for letter in decomposed if not unicodedata.combining(letter)]
    text = " ".join("".join(letters).split())
    text = text.encode("ascii", "replace").decode()[:_LONGEST_TITLE]
    if text.startswith(("=", "+", "-", "@", '"')):
        return "'" + text
    return text or "Observed wind climate"
