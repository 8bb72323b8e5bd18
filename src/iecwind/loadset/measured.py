"""A set whose boxes pass through a measured wind."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from iecwind.core.constraints import Channel, MeasuredWind
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.formats.point_names import channel_name
from iecwind.formats.point_series import read_point_series
from iecwind.loadset.measured_axes import aligned
from iecwind.loadset.measured_faults import fault_notices, missing_time, step_of
from iecwind.loadset.settings import Default, Settings, UserCase

DLC = "measured"
_SHORTEST = 10.0
# Samples further apart than the first may be averages, and than the second surely are, s.
_SLOW_STEP, _LONGEST_STEP = 2.0, 30.0
# The least span of heights that gives an exponent, as a ratio.
_SHEAR_SPAN = 1.1
# The keys that choose cases or their turbulence, which the record does here.
_REPLACED = ("dlc", "case", "series", "speeds", "ti_table", "site", "user_case", "gust", "mann_alpha_epsilon")


def fitted_to_measured(
    settings: Settings, path: Path, hub_height: float, shear: float
) -> tuple[Settings, MeasuredWind, list[str]]:
    """``settings`` with one load case that has the record's speed, σ and shear; the record in a run's time; notices."""
    clashing = [key for key in _REPLACED if getattr(settings, key)]
    if clashing:
        raise InputError(f"measured gives the set its cases and their wind, so it does not go with {clashing[0]}")
    wind, notices = read_point_series(path, hub_height)
    try:
        wind, length, remarks = _in_run_time(wind, settings)
        notices += remarks
        wind, remarks = aligned(wind, _reference(wind, hub_height, settings.start, length))
        notices += remarks
        # The set's own table has these digits, and its reader must come to the same figures.
        wind = replace(wind, time=wind.time.round(4), values=wind.values.round(4))
        reference = _reference(wind, hub_height, settings.start, length)
        along = _speeds(wind)
        notices += _sampling_notices(wind.time, along[reference], settings.start, length)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    notices += fault_notices(wind, settings.start, length)

    source = "as given" if settings.shear is not None else "the standard's, since the record has one height"
    heights = [channel.z for channel in along]
    if settings.shear is None and max(heights) >= _SHEAR_SPAN * min(heights):
        shear = _exponent(wind.time, along, reference)
        source = "fitted to its heights"
    speed = round(float(np.nanmean(along[reference])) * (hub_height / reference.z) ** shear, 3)
    intensity = round(float(np.nanstd(along[reference])) / speed, 4)
    if not (0.001 <= intensity <= 1 and abs(shear) <= 1):
        raise InputError(
            f"{path}: gives a TI of {100 * intensity:.3g} % and an exponent of {shear:g}, which no wind has"
        )
    notices.append(
        f"By its u at {reference.z:g} m, the record has {speed:g} m/s and a TI of {100 * intensity:.4g} % at the hub. "
        f"The exponent is {shear:g}, {source}. It runs from {settings.start:g} to {settings.start + length:g} s."
    )
    case = UserCase(name=DLC, model="NTM", speeds=(speed,), ti=intensity)
    return replace(settings, user_case=(case,), dlc=(DLC,), duration=length, shear=shear), wind, notices


def _in_run_time(wind: MeasuredWind, settings: Settings) -> tuple[MeasuredWind, float, list[str]]:
    """The part of the record that is used, beginning at the set's start; its length; and notices."""
    length = round(float(wind.time[-1] - wind.time[0] + np.median(np.diff(wind.time))), 3)
    if length < _SHORTEST:
        raise InputError(f"covers {length:g} s; a box needs at least {_SHORTEST:g} s, with the time in seconds")
    notices = []
    if not isinstance(settings.duration, Default):
        if settings.duration > 1.001 * length:
            raise InputError(f"covers {length:g} s, which is less than the duration of {settings.duration:g} s")
        if settings.duration < length:
            notices.append(f"Only the first {settings.duration:g} s of the record's {length:g} s are used.")
        length = settings.duration
    used = wind.time - wind.time[0] < length - 1e-4
    for channel, values in zip(wind.channels, wind.values, strict=True):
        if np.isfinite(values[used]).sum() < 2:
            raise InputError(f"{channel_name(channel)} has fewer than two values in the first {length:g} s; remove it")
    time = wind.time[used] - wind.time[0] + settings.start
    return replace(wind, time=time, values=wind.values[:, used]), length, notices


def _reference(wind: MeasuredWind, hub_height: float, start: float, length: float) -> Channel:
    """The u nearest to the hub, among those that cover nearly as much of the time as the best."""
    coverage = {
        channel: length - missing_time(wind.time, values, start, length)
        for channel, values in zip(wind.channels, wind.values, strict=True)
        if channel.component == 0
    }
    whole = [channel for channel, covered in coverage.items() if covered >= 0.9 * max(coverage.values())]
    return min(whole, key=lambda channel: math.hypot(channel.y, channel.z - hub_height))


def _speeds(wind: MeasuredWind) -> dict[Channel, Array]:
    """The series of u."""
    along = {channel: row for channel, row in zip(wind.channels, wind.values, strict=True) if channel.component == 0}
    lowest = min(float(np.nanmean(values)) for values in along.values())
    if lowest < 0.5:
        raise InputError(f"has a mean u of {lowest:.3g} m/s; u must be the wind's whole speed, in the axes of the rest")
    return along


def _sampling_notices(time: Array, values: Array, start: float, length: float) -> list[str]:
    """Whether the series that gives the speed and σ can stand for the whole time."""
    step = step_of(time, values)
    if step > _LONGEST_STEP:
        raise InputError(
            f"has a value every {step:g} s, so it holds averages, whose scatter is not the turbulence; "
            f"give samples at most {_LONGEST_STEP:g} s apart, or use iecwind ti and --ti-table"
        )
    missing = missing_time(time, values, start, length)
    if missing > length / 2:
        raise InputError(
            f"has no speed for {missing:.4g} of its {length:g} s; mend its clock, or keep only an unbroken part"
        )
    if step > _SLOW_STEP:
        return [f"The record has a value every {step:.3g} s. If those are averages, its σ and the loads are TOO LOW."]
    return []


def _exponent(time: Array, along: dict[Channel, Array], reference: Channel) -> float:
    """Each height is compared with the reference at its own times, so that a gap does not pass for shear."""
    known = np.isfinite(along[reference])
    usual = np.interp(time, time[known], along[reference][known])
    ratios = [np.nanmean(values) / usual[np.isfinite(values)].mean() for values in along.values()]
    slope = np.polyfit(np.log([channel.z for channel in along]), np.log(ratios), 1)[0]
    return round(float(slope), 3) + 0.0
