"""A user's own time series as a wind of the set."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from iecwind.core.uniform import UniformWind
from iecwind.loadset.parts import Winds


@dataclass(frozen=True, eq=False)
class Series:
    """The user's rows, with the set's exponent and slope. ``wind_speed`` is their mean over time."""

    code: str
    wind: UniformWind
    wind_speed: float
    shear: float
    model: str = "series"


def make_series(name: str, wind: UniformWind, winds: Winds) -> Series:
    """A series whose files are called after ``name``, as far as that is plain ASCII."""
    time = wind.time
    mean = np.trapezoid(wind.speed, time) / (time[-1] - time[0]) if len(time) > 1 else wind.speed[0]
    sheared = replace(wind, shear=np.full_like(time, winds.shear))
    plain_name = re.sub(r"[^A-Za-z0-9-]+", "_", name)[:40].strip("_")
    code = f"SERIES_{plain_name}".rstrip("_")
    return Series(code, sheared.inclined(winds.slope), round(float(mean), 6), winds.shear)


def read_series(path: Path, winds: Winds, decimals: int) -> tuple[Series, list[str]]:
    """The series in a table of time, speed and, optionally, direction; and notices."""
    from iecwind.formats.series_table import read_series_table

    time, speed, direction = read_series_table(path, decimals)
    series = make_series(path.stem, UniformWind.from_columns(time, speed=speed, direction=direction), winds)
    mean_direction = np.degrees(np.angle(np.exp(1j * np.radians(direction)).sum()))
    if abs(mean_direction) <= 45:
        return series, []
    notice = (
        f"The series blows from {mean_direction:.0f} degrees off the x axis on average. "
        "Its directions are taken as they are, not as compass bearings."
    )
    return series, [notice]
