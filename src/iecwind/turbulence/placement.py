"""The nodes and time steps of a box at which its gusts or its measured wind are met."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from iecwind.core.box import BoxGrid, BoxSpec
from iecwind.core.constraints import Channel, Gust, MeasuredWind
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.formats.box_files import BoxFormat
from iecwind.standard.transients import eog_shape
from iecwind.turbulence.grid import grid_of, positions

# A measured mean may differ from the profile by this share of the hub speed without a notice, and at most.
_NOTABLE, _LARGEST = 0.05, 0.3
_FEWEST_EOG_STEPS = 8


@dataclass(frozen=True, eq=False)
class Samples:
    """The speeds along the flow, mean included, that one component has at one point at rising time steps."""

    point: int
    component: int
    steps: NDArray[np.intp]
    values: Array


@dataclass(frozen=True)
class Peak:
    """A maximum of u at one point and step, ``size`` above the mean as an average over ``duration``."""

    point: int
    step: int
    size: float
    duration: float


@dataclass(frozen=True, eq=False)
class Placement:
    """A box's constraints on its grid. A point is numbered as in a .bts."""

    samples: list[Samples]
    peaks: list[Peak]
    notices: list[str]

    @property
    def points(self) -> list[int]:
        """The constrained points, in rising order."""
        return sorted({samples.point for samples in self.samples} | {peak.point for peak in self.peaks})


def place(spec: BoxSpec) -> Placement:
    """Each constraint goes to the nearest node and time step. One that the box cannot hold is refused."""
    grid = grid_of(spec)
    if spec.measured:
        return _place_measured(spec, grid, spec.measured)
    placement = Placement([], [], [])
    if len({gust.shape for gust in spec.gusts}) > 1:
        raise InputError("the gusts of one box must all have one shape")
    taken: list[tuple[int, Gust]] = []
    for gust in spec.gusts:
        point, z, notices = _nearest_point(grid, gust.y, gust.z, "the gust")
        _require_time(grid, gust.time - gust.duration / 2, gust.time + gust.duration / 2, "the gust")
        # The box keeps its mean, so the rest of it must make up for the gust.
        if gust.duration > grid.steps * grid.dt / 4:
            raise InputError(f"a gust of {gust.duration:g} s takes more than a quarter of the box; make the box longer")
        for other in (other for at, other in taken if at == point):
            if abs(gust.time - other.time) <= (gust.duration + other.duration) / 2 + 2 * grid.dt:
                raise InputError(f"the gusts at {other.time:g} and {gust.time:g} s overlap at one node; part them")
        taken.append((point, gust))
        placement.notices.extend(notices)
        if gust.shape == "peak":
            placement.peaks.append(
                Peak(point, min(round(gust.time / grid.dt), grid.steps - 1), gust.size, gust.duration)
            )
        else:
            placement.samples.append(_eog_samples(gust, grid, point, float(spec.mean_speed(np.array(z)))))
    return Placement(_joined(placement.samples), placement.peaks, placement.notices)


def place_in(spec: BoxSpec, box_format: BoxFormat) -> Placement:
    """The same for a box in a given format. A constraint on the tower is refused if that has no tower points."""
    grid = grid_of(spec)
    placement = place(spec)
    if box_format != "bts" and any(point >= grid.ny * grid.nz for point in placement.points):
        raise InputError(
            f"a gust or a measured point lies below the grid, which begins {grid.bottom:.4g} m up, and only a .bts has "
            "tower points; enlarge the grid, or leave that point out"
        )
    return placement


def _eog_samples(gust: Gust, grid: BoxGrid, point: int, mean: float) -> Samples:
    if gust.duration < _FEWEST_EOG_STEPS * grid.dt:
        raise InputError(f"an EOG of {gust.duration:g} s needs {_FEWEST_EOG_STEPS} time steps, and dt is {grid.dt:g} s")
    begin = gust.time - gust.duration / 2
    steps = np.arange(math.ceil(begin / grid.dt - 1e-6), math.floor((begin + gust.duration) / grid.dt + 1e-6) + 1)
    shape = eog_shape(np.pi * (steps * grid.dt - begin) / gust.duration)
    return Samples(point, 0, steps, mean + gust.size * shape)


def _joined(gusts: list[Samples]) -> list[Samples]:
    """One series for each point."""
    joined = []
    for point in dict.fromkeys(gust.point for gust in gusts):
        parts = sorted((gust for gust in gusts if gust.point == point), key=lambda gust: int(gust.steps[0]))
        steps = np.concatenate([part.steps for part in parts])
        joined.append(Samples(point, 0, steps, np.concatenate([part.values for part in parts])))
    return joined


def _place_measured(spec: BoxSpec, grid: BoxGrid, wind: MeasuredWind) -> Placement:
    _require_time(grid, wind.time[0], wind.time[-1], "the measured wind")
    notices: list[str] = []
    samples = []
    owners: dict[int, Channel] = {}
    for channel, values in zip(wind.channels, wind.values, strict=True):
        point, z, remarks = _nearest_point(grid, channel.y, channel.z, "the measured wind")
        other = owners.setdefault(point, channel)
        if (other.y, other.z) != (channel.y, channel.z):
            raise InputError(
                f"the measured points at {_place_text(other.y, other.z)} and {_place_text(channel.y, channel.z)} "
                "fall on one node of the grid; use more grid points, or leave one out"
            )
        steps, picked = _on_steps(wind.time / grid.dt, values, grid.steps)
        samples.append(Samples(point, channel.component, steps, picked))
        notices += remarks + _mean_notices(spec, channel, z, float(picked.mean()))
    return Placement(samples, [], list(dict.fromkeys(notices + _time_notices(wind.time, grid.dt))))


def _on_steps(places: Array, values: Array, count: int) -> tuple[NDArray[np.intp], Array]:
    """Each step that a sample is nearest to, with the nearest of its samples. ``places`` are times in steps."""
    known = np.isfinite(values)
    places, values = places[known], values[known]
    nearest = np.minimum(np.floor(places + 0.5 - 1e-6).astype(np.intp), count - 1)
    best_first = np.lexsort((np.abs(places - nearest), nearest))
    steps, firsts = np.unique(nearest[best_first], return_index=True)
    return steps, values[best_first[firsts]]


def _time_notices(time: Array, dt: float) -> list[str]:
    step = float(np.median(np.diff(time)))
    shift = float(np.abs(time - dt * np.round(time / dt)).max())
    if step < 0.99 * dt:
        return [f"The measured wind has a sample every {step:.3g} s; each step of {dt:g} s takes the nearest one."]
    if shift > 0.01 * dt:
        return [f"The measured samples are moved to the nearest steps of {dt:g} s, by up to {shift:.2g} s."]
    return []


def _mean_notices(spec: BoxSpec, channel: Channel, z: float, mean: float) -> list[str]:
    profile = float(spec.mean_speed(np.array(z))) if channel.component == 0 else 0.0
    name = "uvw"[channel.component]
    text = (
        f"the measured {name} at {_place_text(channel.y, channel.z)} has a mean of {mean:.3g} m/s, "
        f"and the box's profile {profile:.3g} m/s"
    )
    if abs(mean - profile) > _LARGEST * spec.hub_speed:
        raise InputError(f"{text}; u must be along the mean wind and include it, and hub_speed and shear must fit")
    if abs(mean - profile) > _NOTABLE * spec.hub_speed:
        return [f"Near its node the mean wind departs from the profile: {text}."]
    return []


def _nearest_point(grid: BoxGrid, y: float, z: float, what: str) -> tuple[int, float, list[str]]:
    """The node or tower point, its height, and a notice if it is not at the place."""
    sideways, heights = positions(grid)
    distances = np.hypot(sideways - y, heights - z)
    # The first tower point is on the lowest row, and has the values of one of its nodes.
    distances[grid.ny * grid.nz :][:1] = np.inf
    point = int(distances.round(6).argmin())
    if distances[point] > math.hypot(grid.dy, grid.dz) / 2 + 1e-6:
        raise InputError(
            f"{what} at {_place_text(y, z)} is outside the grid, which spans y = ±{grid.y[-1]:g} m and "
            f"{heights.min():.4g} to {grid.z[-1]:.4g} m up; enlarge the grid, or leave that point out"
        )
    notices = []
    if distances[point] > 0.005:
        node = _place_text(sideways[point], heights[point])
        notices.append(
            f"{what.capitalize()} at {_place_text(y, z)} is moved {distances[point]:.3g} m, to the node at {node}."
        )
    return point, float(heights[point]), notices


def _require_time(grid: BoxGrid, first: float, last: float, what: str) -> None:
    if first < 0 or last > grid.steps * grid.dt - 1e-6:
        raise InputError(
            f"{what} lasts from {first:g} to {last:g} s, and the box from 0 to "
            f"{grid.steps * grid.dt:g} s; make the box longer"
        )


def _place_text(y: float, z: float) -> str:
    return f"y = {y:.4g}, z = {z:.4g} m" if abs(y) > 1e-9 else f"{z:.4g} m"
