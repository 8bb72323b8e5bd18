"""Turning a measured wind into the axes of its mean."""

import math
from dataclasses import replace

import numpy as np

from iecwind.core.box import flow_axes
from iecwind.core.constraints import Channel, MeasuredWind
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.formats.point_names import channel_name

# The mean v or w of a point may be this share of its u, before its axes are taken to be others.
_ASKEW = math.tan(math.radians(30))
# A turned component is known if the samples that are there make this share of its variance, as within 10 degrees.
_KNOWN_SHARE = math.cos(math.radians(10)) ** 2


def aligned(wind: MeasuredWind, reference: Channel) -> tuple[MeasuredWind, list[str]]:
    """Turn all points alike, so that the mean v and w are 0 at the nearest to ``reference`` that has them."""
    means = {channel: float(np.nanmean(row)) for channel, row in zip(wind.channels, wind.values, strict=True)}
    by_distance = sorted(means, key=lambda channel: math.hypot(channel.y - reference.y, channel.z - reference.z))
    vectors = [
        [means.get(channel._replace(component=index)) for index in range(3)]
        for channel in by_distance
        if channel.component == 0
    ]
    skew = next((math.degrees(math.atan2(v, u or 0.0)) for u, v, _ in vectors if v is not None), 0.0)
    slopes = (math.atan2(w, math.hypot(u or 0.0, v or 0.0)) for u, v, w in vectors if w is not None)
    upflow = math.degrees(next(slopes, 0.0))

    values = wind.values.copy()
    for point in dict.fromkeys(channel._replace(component=0) for channel in wind.channels):
        rows = {channel.component: row for row, channel in enumerate(wind.channels) if channel[1:] == point[1:]}
        is_cup = point in wind.speeds and 1 not in rows
        axes = flow_axes(upflow, 0.0 if is_cup else skew)
        components = np.full((3, len(wind.time)), np.nan)
        components[list(rows)] = wind.values[list(rows.values())]
        values[list(rows.values())] = _turned(components, axes, abs(means[reference]))[list(rows)]
        _require_alike(point, {component: values[row] for component, row in rows.items()}, skew, upflow)
    if max(abs(skew), abs(upflow)) < 0.05:
        return replace(wind, values=values), []
    return replace(wind, values=values), [
        f"The record is turned into its mean wind, by {round(skew, 1) + 0.0:g} degrees sideways and "
        f"{round(upflow, 1) + 0.0:g} degrees upwards. --yaw and --slope set the angles at which it meets the turbine."
    ]


def _turned(components: Array, axes: Array, usual_speed: float) -> Array:
    """[component, sample] along the flow. A missing value that matters little is taken to be the mean wind's."""
    known = np.isfinite(components)
    speed = usual_speed
    if known[0].any() and axes[0, 0] ** 2 >= _KNOWN_SHARE:
        speed = float(np.nanmean(components[0])) / axes[0, 0]
    filled = np.where(known, components, speed * axes[:, :1])
    return np.where((axes**2).T @ known >= _KNOWN_SHARE, axes.T @ filled, np.nan)


def _require_alike(point: Channel, turned: dict[int, Array], skew: float, upflow: float) -> None:
    for component, values in turned.items():
        if np.isfinite(values).sum() < 2:
            raise InputError(
                f"the record's axes are {abs(skew):.0f} degrees sideways and {abs(upflow):.0f} degrees up from its "
                f"mean wind, so {channel_name(point._replace(component=component))} cannot be turned without the other "
                "components at the same times; add them, or call a cup's column speed"
            )
    means = {component: float(np.nanmean(values)) for component, values in turned.items()}
    if 0 in means and math.hypot(means.get(1, 0.0), means.get(2, 0.0)) > _ASKEW * means[0] > 0:
        raise InputError(
            f"the mean wind at {point.z:g} m is more than 30 degrees from that near the hub; "
            "give all points in the same axes"
        )
