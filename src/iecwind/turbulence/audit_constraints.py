"""Whether a box passes through its gusts or its measured wind, and where it is left alone by them."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from iecwind.core.box import BoxGrid, BoxSpec, flow_axes
from iecwind.core.constraints import Gust
from iecwind.core.types import Array
from iecwind.formats.box_files import BoxFile
from iecwind.formats.bts import BtsFile
from iecwind.formats.mapped_box import MappedBox
from iecwind.turbulence.grid import grid_of, positions
from iecwind.turbulence.placement import Peak, place

# Single precision's share of a speed, after a few operations.
_SINGLE = 1e-5
# The coarsest step of any format, as a share of σ, with room for a gust that has raised σ.
_COARSEST = 0.002


class Miss(NamedTuple):
    """The value that is furthest from what was ordered, in ``unit``. ``time`` is in s."""

    name: str
    time: float
    expected: float
    found: float
    allowed: float
    unit: str = "m/s"

    @property
    def excess(self) -> float:
        """At most 1 if the constraint is met."""
        return float(abs(self.found - self.expected) / self.allowed)


class Block(NamedTuple):
    """Some rows and columns of a grid, whose waves of more than ``lowest`` Hz owe nothing to a constraint."""

    rows: range
    columns: range
    lowest: float


def worst_misses(file: BoxFile, spec: BoxSpec, is_converted: bool) -> list[Miss]:
    """The worst of each kind: measured samples, an EOG's samples, a peak's height and its slope.

    A box that ``is_converted`` also holds the rounding of the format that it was made in.
    """
    worst: dict[str, Miss] = {}
    for miss in _misses(file, spec, _COARSEST * spec.sigma if is_converted else 0.0):
        if miss.name not in worst or miss.excess > worst[miss.name].excess:
            worst[miss.name] = miss
    return list(worst.values())


def lost_heights(grid: BoxGrid, spec: BoxSpec) -> list[float]:
    """Those of the constrained tower points that a box with this grid does not hold."""
    _, z = positions(grid_of(spec))
    return [float(z[point]) for point in place(spec).points if point >= grid.points]


def free_block(grid: BoxGrid, spec: BoxSpec, size: tuple[int, int]) -> Block:
    """The rows and columns, ``size`` of each, that are furthest from every constrained node.

    Coherence has died out over one wavelength, so shorter waves than that distance are the model's own.
    """
    y, z = positions(grid_of(spec))
    points = place(spec).points
    nodes = grid.nz * grid.ny
    distances = np.hypot(y[:nodes, None] - y[points], z[:nodes, None] - z[points]).min(axis=1)
    windows = np.lib.stride_tricks.sliding_window_view(distances.reshape(grid.nz, grid.ny), size)
    nearest = windows.min(axis=(2, 3))
    row, column = divmod(int(nearest.argmax()), nearest.shape[1])
    distance = float(nearest.max())
    lowest = grid.hub_speed / distance if distance else math.inf
    return Block(range(row, row + size[0]), range(column, column + size[1]), lowest)


def _misses(file: BoxFile, spec: BoxSpec, earlier_rounding: float) -> Iterator[Miss]:
    grid = file.grid
    placement = place(spec)
    ordered = placement.points
    points = [point for point in ordered if point < grid.points]
    if not points:
        return
    axes = flow_axes(spec.upflow, spec.skew)
    velocities = file.series(points) @ axes
    series = dict(zip(points, velocities.transpose(1, 0, 2), strict=True))
    resolution = _stored_steps(file) @ np.abs(axes) + _SINGLE * np.abs(velocities).max() + earlier_rounding
    y, z = positions(grid_of(spec))

    for samples in (each for each in placement.samples if spec.measured and each.point in series):
        found = series[samples.point][samples.steps, samples.component]
        times = grid.dt * samples.steps.astype(float)
        yield _furthest("measured wind", times, samples.values, found, resolution[samples.component])
    for gust in spec.gusts:
        point = ordered[int(np.hypot(y[ordered] - gust.y, z[ordered] - gust.z).argmin())]
        if gust.shape == "eog" and point in series:
            yield _eog_miss(gust, series[point][:, 0], grid.dt, float(spec.mean_speed(z[point])), resolution[0])
    for peak in (each for each in placement.peaks if each.point in series):
        yield from _peak_misses(peak, series[peak.point][:, 0] - spec.mean_speed(z[peak.point]), grid, resolution[0])


def _stored_steps(file: BoxFile) -> Array:
    """What one count of a stored integer stands for, by component. It is 0 for floating-point numbers."""
    if isinstance(file, BtsFile):
        return np.asarray(1 / np.abs(file.slopes), dtype=float)
    if isinstance(file, MappedBox) and file.components()[0].dtype.kind == "i":
        return np.asarray(np.abs(file.scales))
    return np.zeros(3)


def _furthest(name: str, times: Array, expected: Array, found: Array, allowed: float) -> Miss:
    at = int(np.abs(found - expected).argmax())
    return Miss(name, float(times[at]), float(expected[at]), float(found[at]), float(allowed))


def _eog_miss(gust: Gust, u: Array, dt: float, mean: float, resolution: float) -> Miss:
    times = dt * np.arange(len(u), dtype=float)
    part = (times - gust.time) / gust.duration + 0.5
    expected = mean - 0.37 * gust.size * np.sin(3 * np.pi * part) * (1 - np.cos(2 * np.pi * part))
    during = np.abs(part - 0.5) <= 0.5
    return _furthest("EOG", times[during], expected[during], u[during], resolution)


def _peak_misses(peak: Peak, u: Array, grid: BoxGrid, resolution: float) -> Iterator[Miss]:
    """``u`` is without its mean. A box that does not repeat has no exact moving average or slope between its steps."""
    time = peak.step * grid.dt
    if not grid.periodic:
        if not peak.duration:
            yield Miss("peak above the mean", time, peak.size, float(u[peak.step]), resolution)
        return
    frequency = np.fft.rfftfreq(grid.steps, grid.dt)
    average = np.sinc(frequency * peak.duration)
    slope = 2j * np.pi * frequency * average
    values = np.fft.rfft(u)
    height = np.fft.irfft(values * average, grid.steps)[peak.step]
    yield Miss("peak above the mean", time, peak.size, float(height), resolution)
    # Rounding is white noise of 0.29 steps, so this is five of its standard deviations.
    allowed = 1.5 * resolution * math.sqrt(np.mean(np.abs(slope) ** 2))
    rate = np.fft.irfft(values * slope, grid.steps)[peak.step]
    yield Miss("slope at the peak", time, 0.0, float(rate), allowed, "m/s²")
