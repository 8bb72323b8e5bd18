"""Surfer grids: ASCII (DSAA), Surfer 6 binary (DSBB) and Surfer 7 binary (DSRB). Rows run from south to north."""

import re
import struct
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from iecwind.core.errors import InputError, shown
from iecwind.core.types import Array
from iecwind.files.text import MEGABYTE, decode, plain, read_bytes
from iecwind.formats.elevation import MAX_CELLS, ElevationMap

MAX_BYTES = 200 * MEGABYTE
# Surfer's blank is 1.70141e38, which programs round in their own ways.
_BLANK = 1.7e38
_HEADER_NUMBERS = 8
_SURFER_6 = struct.Struct("<4x2h6d")
_SURFER_7 = struct.Struct("<12x4s4x2i8d4s4x")


def read_surfer(path: Path) -> ElevationMap:
    """The grid in a file. Surfer states neither a coordinate system nor a unit."""
    data = read_bytes(path, MAX_BYTES)
    binary = {b"DSBB": _surfer_6, b"DSRB": _surfer_7}.get(data[:4])
    try:
        header, values = binary(data) if binary else _ascii(data)
        nodes = _nodes(header, values)
    except struct.error:
        raise InputError(f"{path}: is cut off within its header") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    columns, rows, west, east, south, north = header[:6]
    steps = np.diag([(east - west) / (columns - 1), (north - south) / (rows - 1)])
    return ElevationMap(path, (int(rows), int(columns)), np.array([west, south]), steps, lambda r, c: nodes[r, c])


def _nodes(header: Sequence[float], values: Array) -> Array:
    """The values as rows, once they agree with the header: columns, rows, and the ranges of x, y and z."""
    columns, rows, west, east, south, north, low, high = header
    if not all(count >= 2 and float(count).is_integer() for count in (columns, rows)):
        raise InputError(f"the header has {columns:g} columns and {rows:g} rows; each must be a whole number from 2")
    if columns * rows > MAX_CELLS:
        raise InputError(f"the header has {columns:g} × {rows:g} nodes, above the limit of {MAX_CELLS:,}")
    if len(values) != columns * rows:
        raise InputError(
            f"holds {len(values):,} values where its header has {columns:g} × {rows:g} = {columns * rows:,.0f}; "
            "it is cut off or damaged"
        )
    if not (west < east and south < north):
        raise InputError(f"x runs from {west:g} to {east:g} and y from {south:g} to {north:g}; both must rise")
    values = np.where((np.abs(values) < _BLANK) & (values != -9999), values, np.nan)
    # Some programs round the range, and some write 0 0.
    slack = 1 + 0.01 * (high - low)
    if low < high and (stray := np.flatnonzero((values < low - slack) | (values > high + slack))).size:
        row, column = divmod(int(stray[0]), int(columns))
        raise InputError(
            f"row {row + 1}, column {column + 1} is {values[stray[0]]:g}, outside the header's range of {low:g} to "
            f"{high:g}; correct the one that is wrong, or write a blank as 1.70141e38"
        )
    return values.reshape(int(rows), int(columns))


def _ascii(data: bytes) -> tuple[Sequence[float], Array]:
    try:
        text = plain(decode(data, "")).replace('"', " ").replace(";", " ").lstrip()
    except InputError:
        text = ""
    if not data.strip():
        raise InputError("is empty")
    if text[:4].upper() != "DSAA":
        raise InputError("is neither a GeoTIFF nor a Surfer grid, which starts with DSAA, DSBB or DSRB")
    text = text[4:]
    # Where commas separate, they stand between the two counts too.
    decimal_comma = "," in text and "." not in text and not re.match(r"[\s,]*\d+\s*,", text)
    if decimal_comma and not re.search(r",(?!\d{3}\b)", text):
        raise InputError("its commas may mark decimals or thousands; save it with decimal points and no separators")
    text = text.replace(",", "." if decimal_comma else " ")
    # Piece by piece, because a list of all the words would take ten times the file's size.
    pieces = [_numbers(piece, text) for piece in re.finditer(r"(?s).{1,1000000}\S*", text)]
    numbers = np.concatenate([np.empty(0), *pieces])
    if len(numbers) < _HEADER_NUMBERS:
        raise InputError("is cut off within its header")
    return numbers[:_HEADER_NUMBERS].tolist(), numbers[_HEADER_NUMBERS:]


def _numbers(piece: re.Match[str], text: str) -> Array:
    numbers = []
    for word in piece[0].split():
        try:
            numbers.append(float(word.replace("_", "?")))
        except ValueError:
            place = next(found.start() for found in re.finditer(r"\S+", piece[0]) if found[0] == word)
            line = text.count("\n", 0, piece.start() + place) + 1
            raise InputError(f"line {line}: {shown(word)} is not a number") from None
    return np.array(numbers)


def _surfer_6(data: bytes) -> tuple[Sequence[float], Array]:
    header = _SURFER_6.unpack_from(data)
    with np.errstate(invalid="ignore"):
        return header, np.frombuffer(data, "<f4", (len(data) - _SURFER_6.size) // 4, _SURFER_6.size).astype(float)


def _surfer_7(data: bytes) -> tuple[Sequence[float], Array]:
    grid, rows, columns, west, south, dx, dy, low, high, rotation, blank, section = _SURFER_7.unpack_from(data)
    if (grid, section) != (b"GRID", b"DATA") or rotation:
        raise InputError("is damaged, or is a rotated grid; save it from Surfer as an ASCII grid")
    # A section of fault lines may follow the values.
    count = min(max(rows * columns, 0), (len(data) - _SURFER_7.size) // 8)
    values = np.frombuffer(data, "<f8", count, _SURFER_7.size)
    header = (columns, rows, west, west + dx * (columns - 1), south, south + dy * (rows - 1), low, high)
    return header, np.where(values == blank, np.nan, values)
