"""Choosing channels and a window of time, and telling loads from other channels."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

import numpy as np

from iecwind.core.errors import InputError, unknown
from iecwind.core.output import Output

_USUAL = ("RootMyb1", "RootMyc1", "RootMxb1", "RootMxc1", "TwrBsMyt", "TwrBsMxt", "YawBrMzp", "RotTorq", "LSShftMxa")
_PICTURED = 6
# A time that is meant to be on a step misses it by rounding.
TIME_TOLERANCE = 1e-4


class UnknownChannelError(InputError):
    """A channel was asked for that an output does not have."""


def unit_key(unit: str) -> str:
    """One spelling for ``kN-m``, ``kN·m`` and ``kNm``, and for ``m/sec`` and ``m/s``."""
    return re.sub(r"[^a-z0-9/]", "", unit.lower()).replace("sec", "s")


def is_load(unit: str) -> bool:
    """Whether the unit is that of a force, a moment, either of them per length, or a stress."""
    return bool(re.fullmatch(r"[kmg]?(nm?(/m2?)?|pa)", unit_key(unit)))


def pictured(names: Sequence[str], units: Sequence[str]) -> list[str]:
    """The few channels to plot: all of a short list, or else the loads that are looked at first."""
    if len(names) <= _PICTURED:
        return list(names)
    loads = [name for name, unit in zip(names, units, strict=True) if is_load(unit)]
    return list(dict.fromkeys([*(name for name in _USUAL if name in names), *(loads or names)]))[:_PICTURED]


def select(output: Output, channels: Sequence[str] = (), start: float | None = None) -> Output:
    """The named channels from ``start`` on, all finite. Names ignore case and may hold ``*`` and ``?``."""
    first = 0 if start is None else int(np.searchsorted(output.time, start - TIME_TOLERANCE))
    if len(output.time) - first < 2:
        raise InputError(f"{output.path}: ends at {output.time[-1]:g} s, so nothing is left after {start:g} s")
    output = replace(output, time=output.time[first:], values=output.values[:, first:])
    if channels:
        rows = list(dict.fromkeys(row for pattern in channels for row in _matches(pattern, output)))
        names, units = (tuple(words[row] for row in rows) for words in (output.names, output.units))
        output = replace(output, names=names, units=units, values=output.values[rows])
    # Beyond this a square overflows; only a diverged run or a damaged file gets there.
    sound = np.abs(output.values) < 1e100
    if not sound.all():
        step, row = np.argwhere(~sound.T)[0]
        raise InputError(
            f"{output.path}: {output.names[row]} is {output.values[row, step]:g} at {output.time[step]:g} s "
            "(not a usable number): the run diverged or the file is damaged; --channels can leave a channel out"
        )
    return output


def _matches(pattern: str, output: Output) -> list[int]:
    rows = [row for row, name in enumerate(output.names) if fnmatchcase(name.lower(), pattern.lower())]
    if rows:
        return rows
    raise UnknownChannelError(f"{output.path}: {unknown('channel', pattern, output.names)}")
