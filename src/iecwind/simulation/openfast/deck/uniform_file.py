"""A uniform wind file as InflowWind reads it, which is at once more lenient and less so than formats/wnd.py."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from iecwind.core.errors import InputError, shown
from iecwind.core.types import Array
from iecwind.core.uniform import MAX_ROWS
from iecwind.files.text import read_bytes
from iecwind.formats.inflowwind_layout import content_lines, fortran_numbers
from iecwind.formats.wnd import MAX_BYTES
from iecwind.simulation.openfast.deck.context import Deck
from iecwind.simulation.openfast.deck.report import Remark

_IN_FEET = re.compile(rb"(?im)^[ \t]*[!#%].*(\(ft/s(ec)?\)|\bunits *= *english)")
# Commas that stand between digits, in a line that blanks or tabs already divide into columns.
_DECIMAL_COMMAS = re.compile(r"(?=.*\d,\d)([-+]?\d+(,\d+)?([ \t]+|$)){8,9}")
_LARGEST = 1e12
# How iecwind, and IECWind and its ports, state the events whose amplitude depends on the rotor, and that rotor.
_SIZED_EVENT = re.compile(
    rb"(?im)^![ \t]*(code = (EOG|EDC|EWS)|.*Extreme (Operating Gust|Direction Change|\w+ (Wind )?Shear))"
)
_DIAMETER = re.compile(rb"(?im)^![ \t]*(?:rotor )?diameter *= *(\d+(?:\.\d+)?)(?: m\b|[ \t\r]*$)")
_HEAD_BYTES = 4000


def read_rows(deck: Deck, path: Path) -> tuple[Array | None, list[Remark]]:
    """The nine columns, or None if InflowWind would get no sound ones; and what there is to say of the file."""
    data = read_bytes(path, MAX_BYTES)
    remarks = list(_units(deck, path, data))
    rows: list[list[float]] = []
    columns = 0
    for number, line in content_lines(data):
        if line.startswith("@"):
            raise InputError(f"line {number} of {path.name} includes another file")
        if len(rows) == MAX_ROWS:
            raise InputError(f"{path.name} has more than the limit of {MAX_ROWS:,} rows")
        values = fortran_numbers(line, 9)
        # The first row decides whether there is an upflow column.
        columns = columns or max(len(values), 8)
        bad = _bad_row(deck, path, number, line, values, columns)
        if not bad and rows and values[0] <= rows[-1][0]:
            bad = _bad_time(deck, path, data, number, values[0], rows[-1][0])
        if bad:
            return None, [*remarks, bad]
        rows.append([*values, 0.0][:9])
    if not rows:
        empty = deck.place(path, "rows").remark(
            "stops", "row", found="no row", expected="at least one row", remedy="Write the wind into the file."
        )
        return None, [*remarks, empty]
    table = np.array(rows)
    if columns == 8:
        remarks += _no_upflow_column(deck, path, table)
        table[:, 8] = 0
    return table, remarks


def diameter_made_for(path: Path) -> float | None:
    """The diameter in m that the header states, if the file holds an event that depends on it."""
    head = read_bytes(path, MAX_BYTES)[:_HEAD_BYTES]
    stated = _DIAMETER.search(head)
    return float(stated[1]) if stated and _SIZED_EVENT.search(head) else None


def _units(deck: Deck, path: Path, data: bytes) -> Iterator[Remark]:
    if _IN_FEET.search(data):
        yield deck.place(path, "speed").remark(
            "wrong",
            "feet",
            found="ft/s by its header, so every speed is 3.28 times too high",
            expected="m/s, which InflowWind always assumes",
            remedy="Make the file again in SI units.",
        )


def _bad_row(deck: Deck, path: Path, number: int, line: str, values: list[float], columns: int) -> Remark | None:
    has_commas = _DECIMAL_COMMAS.fullmatch(line)
    if not has_commas and len(values) >= columns and max(map(abs, values)) < _LARGEST:
        return None
    place = deck.place(path, f"line {number}")
    found = shown(re.sub(r"[ \t]+", " ", line).encode("latin-1").decode(errors="replace"))
    if has_commas:
        remedy = "Write decimal points: InflowWind takes each comma for the end of a number."
        return place.remark("wrong", "row", found=found, expected="decimal points", remedy=remedy)
    remedy = "Give every row time, speed, direction, vertical speed, three shears and gust; start other lines with !."
    if line.encode("latin-1").startswith(codecs.BOM_UTF8):
        remedy = "Save the file without a byte-order mark."
    expected = "8 numbers" if columns == 8 else "9 numbers, as in the first row"
    if len(values) >= columns:
        return place.remark("wrong", "row", found=found, expected="numbers of a wind's size", remedy="Correct the row.")
    return place.remark("stops", "row", found=found, expected=expected, remedy=remedy)


def _bad_time(deck: Deck, path: Path, data: bytes, number: int, time: float, before: float) -> Remark:
    # InflowWind looks at the times only if there are more than two.
    row_count = sum(1 for _ in content_lines(data))
    return deck.place(path, "time").remark(
        "stops" if row_count > 2 else "wrong",
        "time_order",
        found=f"{time:g} s in line {number}",
        expected=f"more than the {before:g} s of the row before",
        remedy="Make the times rise. For a step, put the second row a moment later.",
        time=time,
    )


def _no_upflow_column(deck: Deck, path: Path, table: Array) -> Iterator[Remark]:
    place = deck.place(path, "upflow")
    lost = np.flatnonzero(table[:, 8])
    if len(lost):
        yield place.remark(
            "wrong",
            "upflow_column",
            found=f"{table[lost[0], 8]:g} degrees, which InflowWind ignores since the first row has 8 numbers",
            expected="9 numbers in every row",
            remedy="Give the first row its ninth number, and every other row too.",
            time=float(table[lost[0], 0]),
        )
    folder = deck.main.path.parent.resolve()
    farm = next((file for near in (folder, folder.parent) for file in sorted(near.glob("*.fstf"))), None)
    if farm:
        yield place.remark(
            "note",
            "eight_columns",
            found=f"8 columns, and {farm.name} lies near the deck",
            expected="9 columns for FAST.Farm, which has been reported to crash on 8",
            remedy="OpenFAST itself takes the file. For FAST.Farm add a column of zeros, as gen --upflow-column does.",
        )
