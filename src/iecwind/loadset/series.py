"""A user's own time series as a wind of the set."""

import contextlib
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from iecwind.core.errors import InputError, shown
from iecwind.core.types import Array
from iecwind.core.uniform import UniformWind
from iecwind.files.text import number_text
from iecwind.formats.wnd import read_rows, read_wnd
from iecwind.loadset.parts import Winds


@dataclass(frozen=True, eq=False)
class Series:
    """The user's rows, on the set's slope. ``wind_speed`` and ``shear`` are their means over time."""

    code: str
    wind: UniformWind
    wind_speed: float
    shear: float
    model: str = "series"


def make_series(name: str, wind: UniformWind, winds: Winds, *, has_exponent: bool = False) -> Series:
    """A series whose files are called after ``name``, as far as that is plain ASCII.

    It gets the set's exponent, unless it has its own.
    """
    shear = _mean(wind.shear, wind.time) if has_exponent else winds.shear
    if not has_exponent:
        wind = replace(wind, shear=np.full_like(wind.time, shear))
    plain_name = re.sub(r"[^A-Za-z0-9-]+", "_", name)[:40].strip("_")
    code = f"SERIES_{plain_name}".rstrip("_")
    return Series(code, wind.inclined(winds.slope), _mean(wind.speed + wind.gust, wind.time), shear)


def read_series(path: Path, winds: Winds, decimals: int) -> tuple[Series, list[str]]:
    """The series in a table, or in a uniform wind file; and notices."""
    if path.suffix.lower() in (".wnd", ".hh"):
        wind, has_exponent, notices = _from_wind_file(path, winds, decimals)
    else:
        wind, has_exponent, notices = _from_table(path, decimals)
    if has_exponent and (wind.shear != winds.shear).any():
        notices.append(f"The series keeps its own exponent, in place of the set's {winds.shear:g}.")
    if winds.slope and wind.vertical_speed.any():
        notices.append(f"The series has a vertical speed of its own, and is tilted by {winds.slope:g} degrees more.")
    mean_direction = np.degrees(np.angle(np.exp(1j * np.radians(wind.direction)).sum()))
    if abs(mean_direction) > 45:
        notices.append(
            f"The series blows from {mean_direction:.0f} degrees off the x axis on average. "
            "Its directions are taken as they are, not as compass bearings."
        )
    return make_series(path.stem, wind, winds, has_exponent=has_exponent), notices


def _from_table(path: Path, decimals: int) -> tuple[UniformWind, bool, list[str]]:
    from iecwind.formats.series_table import read_series_table

    time, columns, notices = read_series_table(path, decimals)
    upflow = columns.pop("upflow", 0.0)
    return UniformWind.from_columns(time, **columns).tilted(upflow), "shear" in columns, notices


def _from_wind_file(path: Path, winds: Winds, decimals: int) -> tuple[UniformWind, bool, list[str]]:
    """Rows pasted from a spreadsheet into a file of that name are a table."""
    try:
        wind, header = read_wnd(path)
    except InputError as error:
        with contextlib.suppress(InputError):
            return _from_table(path, decimals)
        raise error
    if wind.time[0] < 0 or (np.diff(np.round(wind.time, decimals)) <= 0).any():
        raise InputError(f"{path}: its times must start at 0 or later, and differ in the first {decimals} decimals")
    notices = []
    if winds.units == "english" and "units" not in header and not read_rows(path).is_english:
        notices.append(f'{path} is read as m/s. If it is in ft/s, add the line "! units = english" to it.')
    for key in ("hub_height", "diameter"):
        own = getattr(winds.design.turbine, key)
        if header.get(key, number_text(own)) != number_text(own):
            notices.append(f"{path} was made for a {key} of {shown(header[key])}; its rows now get {own:g} m.")
    return wind, True, notices


def _mean(values: Array, time: Array) -> float:
    mean = np.trapezoid(values, time) / (time[-1] - time[0]) if len(time) > 1 else values[0]
    return round(float(mean), 6)
