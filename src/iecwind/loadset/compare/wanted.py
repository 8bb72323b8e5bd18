"""A uniform wind of the set: as its file would have it, and exactly, at any time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.formats import wnd
from iecwind.loadset.build import LoadSet
from iecwind.loadset.conditions import Condition, parse_codes, uniform_wind
from iecwind.loadset.parts import Winds


@dataclass(frozen=True, eq=False)
class WantedWind:
    """A file of the set, and what it was worked out from. A user's series has no ``condition``."""

    name: str
    content: bytes
    condition: Condition | None
    winds: Winds

    @cached_property
    def rows(self) -> Array:
        """The eight columns as they are printed."""
        return wnd.eight_columns(np.loadtxt(self.content.decode().splitlines(), comments="!", ndmin=2))

    @cached_property
    def header(self) -> dict[str, str]:
        """The inputs that the file states."""
        return wnd.header_keys(self.content.decode())

    @property
    def decimals(self) -> int:
        """The decimals of the set's file."""
        return int(self.header["decimals"])

    @property
    def units(self) -> tuple[str, ...]:
        """The unit of each column."""
        speed = "m/s" if self.winds.units == "si" else "ft/s"
        return "s", speed, "deg", speed, "", "", "", speed

    @property
    def event_times(self) -> Array:
        """The times of the rows from where the wind may begin to change. A steady wind has none."""
        times = self.rows[:, 0]
        if len(times) == 1:
            return times[:0]
        return times[1:] if self.condition and self.winds.start else times

    def exact(self) -> Array:
        """The same wind unrounded, in rows so close that a line between two is off by less than a last digit."""
        if not self.condition:
            return self.rows
        # Both steps divide the period of every transient.
        step = 1e-3 if self.decimals <= 4 else 4e-5
        wind = uniform_wind(self.condition, replace(self.winds, dt=step))
        scale = self.winds.units_per_metre
        return np.asarray(wind.table() * [1, scale, 1, scale, 1, 1, 1, scale])


def wanted_winds(load_set: LoadSet) -> dict[str, WantedWind]:
    """The uniform winds of a set, by the names of their files."""
    winds = load_set.winds
    if winds is None:
        return {}
    names = {case.wind_file for case in load_set.cases if not case.is_turbulent}
    files = {name: content for name, content in load_set.files.items() if name in names}
    return {name: WantedWind(name, content, condition_of(name, winds), winds) for name, content in files.items()}


def condition_of(name: str, winds: Winds) -> Condition | None:
    """The wind that a file's name stands for, however its code is spelt; None if the name is not one wind's code."""
    code = name[: -len(".wnd")].upper()
    # IECWind 4 puts the recurrence period first.
    code = re.sub(r"^EOG_0?(1|50)_([IOR])$", r"EOG\2_\1Y", code)
    try:
        conditions = parse_codes(code, winds)
    except InputError:
        return None
    if len(conditions) > 1:
        return None
    return replace(conditions[0], code="", wind_speed=round(conditions[0].wind_speed, 9))


def match_names(wanted: Sequence[WantedWind], names: Sequence[str]) -> dict[str, str]:
    """The name in the folder of each wind that is there: its own, else in another letter case, else of its condition.

    No file stands for two winds.
    """
    present = set(names)
    found = {wind.name: wind.name for wind in wanted if wind.name in present}
    free = [name for name in names if name not in found]
    for wind in wanted:
        same_letters = [name for name in free if name.lower() == wind.name.lower()]
        if same_letters and wind.name not in found:
            found[wind.name] = same_letters[0]
            free.remove(same_letters[0])
    conditions = {name: condition_of(name, wanted[0].winds) for name in free} if wanted else {}
    for wind in wanted:
        same_wind = [name for name in free if wind.condition and conditions[name] == wind.condition]
        if same_wind and wind.name not in found:
            found[wind.name] = same_wind[0]
            free.remove(same_wind[0])
    return found
