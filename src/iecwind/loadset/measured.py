"""A set whose boxes pass through a measured wind."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from iecwind.core.box import flow_axes
from iecwind.core.constraints import Channel, MeasuredWind
from iecwind.core.errors import InputError
from iecwind.formats.point_series import read_point_series
from iecwind.loadset.settings import Settings, UserCase

DLC = "measured"
_SHORTEST = 10.0
# The least span of heights that gives an exponent, as a ratio.
_SHEAR_SPAN = 1.1
# The mean v or w of another point may be this share of its u, before its axes are taken to be others.
_ASKEW = math.tan(math.radians(30))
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
    length = round(float(wind.time[-1] - wind.time[0] + np.median(np.diff(wind.time))), 3)
    if length < _SHORTEST:
        raise InputError(f"{path}: covers {length:g} s; a box needs at least {_SHORTEST:g} s, with the time in seconds")
    if settings.duration != Settings.duration and settings.duration < length:
        notices.append(f"Only the first {settings.duration:g} s of the record's {length:g} s are used.")
        length = settings.duration
    elif settings.duration not in (Settings.duration, length):
        raise InputError(f"{path}: covers {length:g} s, which is less than the duration of {settings.duration:g} s")
    used = wind.time - wind.time[0] < length - 1e-6
    wind = MeasuredWind(wind.time[used] - wind.time[0] + settings.start, wind.channels, wind.values[:, used])

    along = [channel for channel in wind.channels if channel.component == 0]
    reference = min(along, key=lambda channel: math.hypot(channel.y, channel.z - hub_height))
    wind, remarks = _aligned(wind, reference, path)
    notices += remarks
    series = dict(zip(wind.channels, wind.values, strict=True))
    means = {channel: float(np.nanmean(series[channel])) for channel in along}
    if min(means.values()) < 0.5:
        raise InputError(f"{path}: has a mean u of {min(means.values()):.3g} m/s; u must be the wind's whole speed")

    source = "as given" if settings.shear is not None else "the standard's, since the record has one height"
    heights = [channel.z for channel in along]
    if settings.shear is None and max(heights) >= _SHEAR_SPAN * min(heights) > 0:
        shear = round(float(np.polyfit(np.log(heights), np.log(list(means.values())), 1)[0]), 3) + 0.0
        source = "fitted to its heights"
    speed = round(means[reference] * (hub_height / reference.z) ** shear, 3)
    intensity = round(float(np.nanstd(series[reference])) / speed, 4)
    notices.append(
        f"By its u at {reference.z:g} m, the record has {speed:g} m/s and a TI of {100 * intensity:.4g} % at the hub. "
        f"The exponent is {shear:g}, {source}. It runs from {settings.start:g} to {settings.start + length:g} s."
    )
    case = UserCase(name=DLC, model="NTM", speeds=(speed,), ti=intensity)
    return replace(settings, user_case=(case,), dlc=(DLC,), duration=length, shear=shear), wind, notices


def _aligned(wind: MeasuredWind, reference: Channel, path: Path) -> tuple[MeasuredWind, list[str]]:
    """Turn the axes of all points alike, so that the mean v and w of the ``reference`` point are 0."""
    rows = {channel: row for row, channel in enumerate(wind.channels)}
    means = {channel: float(np.nanmean(wind.values[row])) for channel, row in rows.items()}
    with_v = [channel for channel in rows if channel.component == 0 and channel._replace(component=1) in rows]
    if not with_v:
        return wind, []
    turned_by = min(with_v, key=lambda channel: math.hypot(channel.y - reference.y, channel.z - reference.z))
    u, v, w = (means.get(turned_by._replace(component=component), 0.0) for component in range(3))
    skew = math.degrees(math.atan2(v, u))
    upflow = math.degrees(math.atan2(w, math.hypot(u, v)))

    values = wind.values.copy()
    for channel in with_v:
        parts = [rows[part] for part in (channel._replace(component=index) for index in range(3)) if part in rows]
        axes = flow_axes(upflow if len(parts) == 3 else 0.0, skew)[: len(parts), : len(parts)]
        values[parts] = axes.T @ wind.values[parts]
        mean_u, *across = np.nanmean(values[parts], axis=1)
        if np.hypot.reduce([0.0, *across]) > _ASKEW * mean_u:
            raise InputError(
                f"{path}: the mean wind at {channel.z:g} m is more than 30 degrees from that at {turned_by.z:g} m; "
                "give all points in the same axes"
            )
    if max(abs(skew), abs(upflow)) < 0.05:
        return replace(wind, values=values), []
    return replace(wind, values=values), [
        f"The record is turned into its mean wind, by {skew:.1f} degrees sideways and {upflow:.1f} degrees upwards. "
        "--yaw and --slope set the angles at which that wind meets the turbine."
    ]
