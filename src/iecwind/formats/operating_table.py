"""A turbine's steady rotor speed and pitch by wind speed."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from iecwind.core.types import Array
from iecwind.files.table import read_table, words
from iecwind.files.text import MEGABYTE
from iecwind.files.units import speed_factor


@dataclass(frozen=True, eq=False)
class OperatingTable:
    """m/s, rpm and degrees, by rising wind speed."""

    wind_speed: Array
    rotor_speed: Array
    pitch: Array

    def at(self, speed: float) -> tuple[float, float]:
        """Rotor speed and pitch. The ends hold beyond the table."""
        rotor, pitch = (round(float(np.interp(speed, self.wind_speed, c)), 4) for c in (self.rotor_speed, self.pitch))
        return rotor, pitch


def read_operating_table(path: Path) -> OperatingTable:
    """Columns that say they are in rad/s or rad are converted."""
    table = read_table(path, limit=MEGABYTE)
    wind = table.need(r"(wind ?(speed)?|speed|ws|v|u)( .*)?", "the wind speed", "wind_speed")
    rotor = table.need(r"(rot(or)? ?speed|rpm|omega)( .*)?", "the rotor speed", "rotor_speed")
    pitch = table.need(r"((blade|bld|bl) ?)?pitch( .*)?", "the pitch", "pitch")
    in_radians = {name: bool(re.search(r"\brad(ians?)?\b", words(table.label(name)))) for name in (rotor, pitch)}
    speeds = table.complete(wind, 0, 150, speed_factor(words(table.label(wind))))
    table.require(np.diff(speeds, prepend=-1) > 0, lambda row: "the wind speeds must rise")
    return OperatingTable(
        speeds,
        table.complete(rotor, 0, 2000, 30 / np.pi if in_radians[rotor] else 1.0),
        table.complete(pitch, -30, 100, 180 / np.pi if in_radians[pitch] else 1.0),
    )
