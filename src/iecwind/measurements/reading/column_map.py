"""The column map: a small TOML file in which a user says what the columns are, and how the file is laid out."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import msgspec

from iecwind.core.errors import InputError, require_choice
from iecwind.files.toml_text import read_toml, spelt
from iecwind.measurements.columns import DIAGNOSTIC, QUANTITIES, STATISTICS, TIME, UNUSED, Column
from iecwind.measurements.options import MastOptions, ReferenceOptions

FORMAT = 1
ROLES = tuple(dict.fromkeys([*QUANTITIES, *STATISTICS, TIME, DIAGNOSTIC, UNUSED]))
# The keys that are options too. A flag beats the map.
_OPTIONS = ("sheet", "short_rows", "node", "position", "date_order", "utc_offset")

_START = """\
# What the columns of a file of measurements are. Correct a line, or delete it to leave that column to iecwind.
# role: speed, direction, temperature, pressure, humidity, dew_point, gust, u, v, w, time or unused;
#       or std, max, min, gust, ti or quality, with "of" for the column that it belongs to.
# unit: m/s, km/h, mph, knots, ft/s, cm/s, 0.1 m/s; deg, rad; C, F, K, 0.1 C;
#       hPa, Pa, kPa, bar, atm, inHg, mmHg, psi; %, fraction.
# height is in m. boom is a bearing in degrees, or "none". instrument is "mast" or "remote" (a lidar or sodar).
format = 1
"""
_EXAMPLES = {
    "sheet": '"Data"',
    "short_rows": "true",
    "node": "1",
    "date_order": '"dmy"',
    "utc_offset": "1",
    "stamps": '"end"',
}


class Entry(msgspec.Struct, forbid_unknown_fields=True, frozen=True):
    """What the user says of one column. What is None stays as iecwind found it."""

    role: str | None = None
    of: str | None = None
    unit: str | None = None
    height: Annotated[float, msgspec.Meta(ge=0, le=10_000)] | None = None
    boom: Annotated[float, msgspec.Meta(ge=0, le=360)] | Literal["none"] | None = None
    instrument: Literal["mast", "remote"] | None = None


class ColumnMap(msgspec.Struct, forbid_unknown_fields=True, frozen=True):
    """The content of a map. ``stamps`` says which end of a record its stamp is."""

    columns: dict[str, Entry] = {}
    sheet: str | None = None
    short_rows: bool = False
    node: int | None = None
    position: tuple[float, float] | None = None
    date_order: str | None = None
    utc_offset: float | None = None
    stamps: Literal["start", "end"] | None = None

    def under(self, options: MastOptions) -> MastOptions:
        """The options, with the map's value for each that is not given."""
        unset = [name for name in _OPTIONS if getattr(options, name) is getattr(MastOptions, name)]
        if isinstance(options, ReferenceOptions) and self.date_order:
            # A reference only borrows the mast's order.
            unset.append("date_order")
        if options.node is not None or options.position is not None:
            unset = [name for name in unset if name not in ("node", "position")]
        return replace(options, **{name: getattr(self, name) for name in unset})


def read_column_map(path: Path) -> ColumnMap:
    """The map in a file. A column may be given by its role alone, as in ``P_avg = "unused"``."""
    values = read_toml(path, FORMAT, '"Spd 80" = { role = "speed", height = 80 }')
    stated = values.pop("columns", {})
    if not isinstance(stated, dict):
        raise InputError(f"{path}: columns must be a section, [columns], with a line for each column")
    entries = {name: _entry(path, name, value) for name, value in stated.items()}
    try:
        return msgspec.structs.replace(msgspec.convert(values, ColumnMap), columns=entries)
    except msgspec.ValidationError as error:
        known = ", ".join([*_OPTIONS, "stamps"])
        raise InputError(f"{path}: {_plainly(error)}. Above [columns] a map may have {known}") from None


def _entry(path: Path, name: str, value: object) -> Entry:
    try:
        entry = msgspec.convert({"role": value} if isinstance(value, str) else value, Entry)
        if entry.role is not None:
            entry = msgspec.structs.replace(entry, role=entry.role.strip().lower())
            require_choice("role", entry.role, ROLES)
    except InputError as error:
        raise InputError(f"{path}: {name!r}: {error}") from None
    except msgspec.ValidationError as error:
        known = ", ".join(Entry.__struct_fields__)
        raise InputError(f"{path}: {name!r}: {_plainly(error)}. A column may have {known}") from None
    return entry


def _plainly(error: msgspec.ValidationError) -> str:
    return re.sub(r" - at `\$\.?(.*)`", r" for \1", str(error)).replace("`", "").replace(" | null", "")


def format_column_map(columns: Sequence[Column], settings: dict[str, object]) -> str:
    """A map that changes nothing until it is edited. A unit that no file states is left out, so it stays a guess."""
    lines = [_START]
    for key in [*_OPTIONS, "stamps"]:
        if settings.get(key) is not None and settings[key] is not False:
            lines.append(f"{key} = {spelt(settings[key])}")
        elif key in _EXAMPLES:
            lines.append(f"#{key} = {_EXAMPLES[key]}")
    lines += ["", "[columns]"]
    for column in columns:
        pairs = ", ".join(f"{key} = {spelt(value)}" for key, value in _keys(column).items() if value is not None)
        remark = re.sub(r"[\x00-\x1f\x7f]", " ", column.doubt or column.why)
        name = spelt(column.name).replace("\x7f", r"\u007f")
        lines.append(f"{name} = {{ {pairs} }}  # {remark}")
    return "\n".join(lines) + "\n"


def _keys(column: Column) -> dict[str, object]:
    if not column.has_values:
        return {"role": column.role}
    return {
        "role": column.role,
        "of": column.of,
        "unit": column.unit if column.of is None and not column.doubt else None,
        "height": column.height,
        "boom": column.boom,
        "instrument": "remote" if column.remote else None,
    }
