"""Choosing channels and a window of time, and telling loads from other channels."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from iecwind.core.errors import InputError
from iecwind.core.output import TIME_TOLERANCE, Output, reach
from iecwind.core.types import Array
from iecwind.loads.channel_names import named_rows

_USUAL = ("RootMyb1", "RootMyc1", "RootMxb1", "RootMxc1", "TwrBsMyt", "TwrBsMxt", "YawBrMzp", "RotTorq", "LSShftMxa")
_USUAL_OF_BLADED = ("Blade root 1 My", "Blade root 1 Mx", "Tower My @ 0 m", "Tower Mx @ 0 m", "Stationary hub Mx")
_PICTURED = 6
# Beyond this a square overflows; only a diverged run or a damaged file gets there.
_LARGEST = 1e100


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
    usual = [name for name in (*_USUAL, *_USUAL_OF_BLADED) if name in names]
    return list(dict.fromkeys([*usual, *(loads or names)]))[:_PICTURED]


def select(output: Output, channels: Sequence[str] = (), start: float | None = None) -> Output:
    """The named channels from ``start`` on. Names ignore case and may hold ``*`` and ``?``.

    A channel with a value that is not finite moves to ``left_out``. If that leaves none, or if the run as a whole has
    diverged, the output is refused.
    """
    window = _from(output, start)
    chosen = only(window, named_rows(channels, window)) if channels else window
    if chosen.own_times:
        chosen = _at_own_times(chosen)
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


def own_samples(output: Output) -> Iterator[tuple[list[int], Array]]:
    """Numbers of channels, with only the values that the program wrote for them."""
    if not output.own_times:
        yield list(range(len(output.names))), output.values
        return
    for own, rows in _by_own_times(output):
        yield rows, output.values[rows][:, np.isin(output.time, own)]


def _by_own_times(output: Output) -> list[tuple[Array, list[int]]]:
    """The channels of one group share one array of times."""
    groups: dict[int, tuple[Array, list[int]]] = {}
    for row, name in enumerate(output.names):
        own = output.own_times[name]
        groups.setdefault(id(own), (own, []))[1].append(row)
    return list(groups.values())


def _at_own_times(output: Output) -> Output:
    """The times at which any of the channels was written, within the span that all of them cover."""
    own_times = [own for own, _ in _by_own_times(output)]
    written = np.array([np.isin(output.time, own) for own in own_times])
    covered = np.all([reach(own, output.time) for own in own_times], axis=0)
    kept = written.any(axis=0) & covered
    if written[:, kept].sum(axis=1).min() < 2:
        raise InputError(f"{output.path}: its groups have no span of time in common; choose some with --channels")
    time = output.time[kept]
    notices = output.notices
    if written[:, ~covered].any():
        span = f"{time[0]:g} to {time[-1]:g} s"
        notices += (f"only {span} is used, which all chosen channels cover; --channels can leave the others out",)
    is_mixed = not written[:, kept].all()
    own = output.own_times if is_mixed else {}
    return replace(output, time=time, values=output.values[:, kept], own_times=own, notices=notices)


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
    bad = np.zeros(len(output.names), dtype=bool)
    varying = bad.copy()
    for rows, values in own_samples(output):
        bad[rows] = ~(np.abs(values) < _LARGEST).all(axis=1)
        varying[rows] = bad[rows] | (values != values[:, :1]).any(axis=1)
    loads = varying & np.array([is_load(unit) for unit in output.units])
    return any(bad[group].sum() > max(1, group.sum() / 2) for group in (varying, loads))
