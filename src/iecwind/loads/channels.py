"""Choosing channels and a window of time, and telling loads from other channels."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

import numpy as np
from numpy.typing import NDArray

from iecwind.core.errors import InputError, unknown
from iecwind.core.output import TIME_TOLERANCE, Output

_USUAL = ("RootMyb1", "RootMyc1", "RootMxb1", "RootMxc1", "TwrBsMyt", "TwrBsMxt", "YawBrMzp", "RotTorq", "LSShftMxa")
_PICTURED = 6
# Beyond this a square overflows; only a diverged run or a damaged file gets there.
_LARGEST = 1e100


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
    """The named channels from ``start`` on. Names ignore case and may hold ``*`` and ``?``.

    A channel with a value that is not finite moves to ``left_out``. If that leaves none, or if the run as a whole has
    diverged, the output is refused.
    """
    window = _from(output, start)
    chosen = window
    if channels:
        chosen = only(window, list(dict.fromkeys(row for pattern in channels for row in _matches(pattern, window))))
    sound = _is_sound(chosen)
    good = sound.all(axis=1)
    if good.all():
        return chosen
    if not good.any() or _has_diverged(window):
        step, row = np.argwhere(~sound.T)[0].tolist()
        raise InputError(
            f"{output.path}: {chosen.names[row]} {_fault(chosen, row, step)} (not a usable number): "
            "the run diverged or the file is damaged; --channels can leave a channel out"
        )
    bad_rows = np.flatnonzero(~good).tolist()
    left_out = {chosen.names[row]: _fault(chosen, row, int(sound[row].argmin())) for row in bad_rows}
    return replace(only(chosen, np.flatnonzero(good).tolist()), left_out=left_out)


def only(output: Output, rows: list[int]) -> Output:
    """The channels with these numbers, in that order."""
    names = tuple(output.names[row] for row in rows)
    units = tuple(output.units[row] for row in rows)
    return replace(output, names=names, units=units, values=output.values[rows])


def _from(output: Output, start: float | None) -> Output:
    if start is None:
        return output
    tolerance = min(TIME_TOLERANCE, (output.time[1] - output.time[0]) / 2)
    first = int(np.searchsorted(output.time, start - tolerance))
    if len(output.time) - first < 2:
        raise InputError(f"{output.path}: ends at {output.time[-1]:g} s, so nothing is left after {start:g} s")
    return replace(output, time=output.time[first:], values=output.values[:, first:])


def _is_sound(output: Output) -> NDArray[np.bool_]:
    return np.abs(output.values) < _LARGEST


def _fault(output: Output, row: int, step: int) -> str:
    return f"is {output.values[row, step]:g} at {output.time[step]:g} s"


def _has_diverged(output: Output) -> bool:
    """Whether several channels are unusable, and they are most of those that vary or most of the loads that do.

    The finite values of such a run cannot be trusted either.
    """
    bad = np.asarray(~_is_sound(output).all(axis=1))
    varying = bad | (output.values != output.values[:, :1]).any(axis=1)
    loads = varying & np.array([is_load(unit) for unit in output.units])
    return any(bad[group].sum() > max(1, group.sum() / 2) for group in (varying, loads))


def _matches(pattern: str, output: Output) -> list[int]:
    """Brackets are part of a name, as in MAP++'s ``T[1]``, or failing that a choice, as in ``RootMyc[12]``."""
    for wildcard in (pattern.replace("[", "[[]"), pattern):
        rows = [row for row, name in enumerate(output.names) if fnmatchcase(name.lower(), wildcard.lower())]
        if rows:
            return rows
    raise UnknownChannelError(f"{output.path}: {unknown('channel', pattern, output.names)}")
