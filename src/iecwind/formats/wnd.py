"""InflowWind's uniform wind file (.wnd)."""

import contextlib
import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.core.uniform import MAX_ROWS, UniformWind
from iecwind.files.text import MEGABYTE, decode, number_text, parse_number, plain, read_bytes
from iecwind.files.units import UNITS_PER_METRE

FORMAT = 1
MAX_BYTES = 200 * MEGABYTE
COLUMNS = (
    "time",
    "speed",
    "direction",
    "vertical speed",
    "horizontal shear",
    "exponent",
    "vertical shear",
    "gust",
)
_SPEED_COLUMNS = [1, 3, 7]
_LATEST, _LARGEST = 1e12, 1e5
# Room for comments and for blank lines between the rows.
MAX_LINES = 4 * MAX_ROWS
_LONGEST_ROW = 10_000
_BLADED = (-99).to_bytes(2, "little", signed=True)
_COMMENT_MARK = re.compile("[!#%]")


class WndRows(NamedTuple):
    """A file as it stands: 8 or 9 columns in its own unit, the text of each row, and its ``key = value`` comments."""

    table: Array
    lines: list[str]
    header: dict[str, str]
    is_english: bool


def format_wnd(
    wind: UniformWind,
    title: str,
    header: Mapping[str, object],
    *,
    units: str = "si",
    decimals: int = 3,
    upflow_column: bool = False,
) -> str:
    """The whole file. ``header`` holds what a reader needs to work the rows out again."""
    rows = wind.table()
    rows[:, _SPEED_COLUMNS] *= UNITS_PER_METRE[units]
    # Rounding here first keeps a last digit from hanging on the platform's sine.
    rows = np.round(rows, 9)
    half_digit = 0.5 / 10**decimals
    too_wide = ~((rows > -1e4 + half_digit) & (rows < 1e5 - half_digit))
    width = 6 + decimals
    if too_wide.any():
        row, column = np.argwhere(too_wide)[0]
        raise InputError(f"{COLUMNS[column]} {rows[row, column]:g} is too wide for its column of {width} characters")
    if upflow_column:
        rows = np.column_stack([rows, np.zeros(len(rows))])
    # Most columns are constant, and are printed once.
    varies, field = (rows != rows[0]).any(axis=0), f"%{width}.{decimals}f"
    line = "\t".join(field if varying else field % value for varying, value in zip(varies, rows[0], strict=True)) + "\n"
    zero = "0." + "0" * decimals
    body = (line * len(rows) % tuple(rows[:, varies].ravel().tolist())).replace(f"-{zero}", f" {zero}")
    keys = {"iecwind": FORMAT, **header, "decimals": decimals, "units": units}
    return _header(title, keys, units, upflow_column) + body


def _header(title: str, keys: Mapping[str, object], units: str, upflow_column: bool) -> str:
    speed = "(m/s)" if units == "si" else "(ft/s)"
    names = ["Time", "Speed", "Direction", "Vertical", "H shear", "Exponent", "V shear", "Gust"]
    unit_names = ["(s)", speed, "(deg)", speed, "(-)", "(-)", "(-)", speed]
    if upflow_column:
        names.append("Upflow")
        unit_names.append("(deg)")
    lines = [
        title,
        "Uniform wind for InflowWind (WindType 2). RefHt_Uni must be the hub height and RefLength the diameter.",
        "The values below are SI and degrees; `iecwind check` works the rows out again from them.",
        *(f"{key} = {number_text(value) if isinstance(value, float) else value}" for key, value in keys.items()),
    ]
    for first, *others in (names, unit_names):
        # The comment mark takes two of the first column's nine characters.
        lines.append("\t".join([first.rjust(7), *(word.rjust(9) for word in others)]))
    return "".join(f"! {line}\n" for line in lines)


def read_wnd(path: Path) -> tuple[UniformWind, dict[str, str]]:
    """Any uniform wind file, in SI, and the ``key = value`` comments in it. An upflow column is folded in."""
    rows = read_rows(path)
    table = rows.table.copy()
    table[:, _SPEED_COLUMNS] /= UNITS_PER_METRE["english" if rows.is_english else "si"]
    return UniformWind(*eight_columns(table).T), rows.header


def read_rows(path: Path) -> WndRows:
    """The rows of any uniform wind file, with nothing converted."""
    _require_few_lines(path)
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(_BLADED):
        raise InputError(f"{path}: is a binary Bladed box, not a uniform wind file")
    try:
        text = plain(decode(data, path))
    except InputError:
        raise InputError(f"{path}: is binary (a Bladed box or a logger's file?), not a uniform wind file") from None
    header = header_keys(text)
    rows: list[list[float]] = []
    lines = []
    for number, line in enumerate(text.split("\n"), start=1):
        content = _COMMENT_MARK.split(line, maxsplit=1)[0].replace(",", " ").strip()
        if not content:
            continue
        place = f"{path}: line {number}"
        if len(content) > _LONGEST_ROW:
            raise InputError(f"{place} has more than {_LONGEST_ROW:,} characters; a row has 8 or 9 values")
        cells = content.split()
        if len(cells) not in ((len(rows[0]),) if rows else (8, 9)):
            raise InputError(f"{place} has {len(cells)} values; a uniform wind file has 8 in each row, or 9 in each")
        rows.append([parse_number(cell, f"{place}: a value") for cell in cells])
        lines.append(content)
        if abs(rows[-1][0]) >= _LATEST or max(map(abs, rows[-1][1:])) >= _LARGEST:
            raise InputError(f"{place}: a time must be within ±{_LATEST:g} s, and any other value within ±{_LARGEST:g}")
        if len(rows) > 1 and rows[-1][0] <= rows[-2][0]:
            raise InputError(f"{place}: time {rows[-1][0]:g} s follows {rows[-2][0]:g} s; times must rise")
        if len(rows) > MAX_ROWS:
            raise InputError(f"{path}: more than the limit of {MAX_ROWS:,} rows")
    if not rows:
        raise InputError(f"{path}: holds no rows")
    # IECWind's own files name their unit in the headings of their columns.
    feet = header.get("units", "").lower() == "english" or re.search(r"(?im)^[ \t]*!.*\(ft/s(ec)?\)", text)
    return WndRows(np.array(rows), lines, header, bool(feet))


def header_keys(text: str) -> dict[str, str]:
    """The ``key = value`` comments of a file."""
    pairs = re.findall(r"(?m)^[ \t]*![ \t]*(\w+)[ \t]*=[ \t]*(\S+)[ \t]*$", text)
    return {key.lower(): value for key, value in pairs}


def eight_columns(rows: Array) -> Array:
    """The same wind at the hub with no upflow column, and with a direction that never jumps by a full turn."""
    wind = UniformWind(*rows[:, :8].T)
    table = wind.tilted(rows[:, 8]).table() if rows.shape[1] == 9 else wind.table()
    table[:, 2] = np.unwrap(table[:, 2], period=360)
    return table


def _require_few_lines(path: Path) -> None:
    """Count a piece at a time, before the file is loaded. Whatever else is wrong with it is left to the reader."""
    if not path.is_file():
        return
    feeds = returns = 0
    with contextlib.suppress(OSError), path.open("rb") as file:
        while file.tell() < MAX_BYTES:
            piece = file.read(MEGABYTE)
            if not piece or piece.startswith(_BLADED):
                return
            feeds += piece.count(b"\n")
            returns += piece.count(b"\r")
            if max(feeds, returns) > MAX_LINES:
                raise InputError(f"{path}: more than the limit of {MAX_LINES:,} lines, blank ones included")
