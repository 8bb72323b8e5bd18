"""Turbulence of Mann's model: a frozen field that the mean wind carries past the grid."""

import copy
import math
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from iecwind.core.box import BoxGrid, BoxSpec
from iecwind.core.types import Array
from iecwind.standard.mann import alpha_epsilon
from iecwind.turbulence.fluctuations import Points, paired, point_blocks
from iecwind.turbulence.grid import grid_of, period_of
from iecwind.turbulence.mann_modes import Axis, Modes, modes_of
from iecwind.turbulence.phases import Complex, Phases, phases_of

# Modes worked on at once: few enough to stay in the processor's cache.
_BLOCK_CELLS = 12_000
_SHARING = threading.Lock()
_shared_modes = lru_cache(maxsize=2)(modes_of)


@dataclass(frozen=True, eq=False)
class MannDraw:
    """What a seed fixes before the blocks of points are made.

    ``coherent`` is [harmonic, component, point], and ``level`` takes it and the ``modes`` to m/s. ``rows`` and
    ``columns`` place each point on the lattice.
    """

    grid: BoxGrid
    period: int
    modes: Modes
    rows: Points
    columns: Points
    coherent: Complex
    level: float
    phases: Phases

    @property
    def sigmas(self) -> Array:
        return np.asarray(self.level * np.sqrt(2 * self.modes.at_a_point.sum(axis=0).diagonal()))

    def blocks(self, factors: Array) -> Iterator[tuple[slice, Complex]]:
        # The inverse FFT divides by the period. The mean and the Nyquist frequency have no random part.
        count = self.coherent_count
        roots = np.zeros((self.period // 2 + 1, 3, 3))
        roots[1 : 1 + count] = np.eye(3)
        roots[1 + count : -1] = np.linalg.cholesky(self.modes.at_a_point[count:])
        roots *= self.period * self.level * factors[:, None]
        gains = paired(roots.diagonal(axis1=1, axis2=2).T)
        u_in_w = paired(roots[:, 2, 0])
        phases = copy.deepcopy(self.phases)
        for points, coefficients in point_blocks(self.grid, self.period):
            phases.fill(coefficients)
            coefficients[:, :, 1 : 1 + count] = self.coherent[:, :, points].copy().T
            parts = coefficients.view(np.float32)
            shared = parts[:, 0] * u_in_w
            parts *= gains
            parts[:, 2] += shared
            yield points, coefficients

    @property
    def coherent_count(self) -> int:
        return self.modes.coherent_count

    def at_a_point(self) -> Array:
        return self.modes.at_a_point

    def between(self, first: Points, second: Points, harmonics: slice) -> Complex:
        up = self.rows[first, None] - self.rows[second]
        across = self.columns[first, None] - self.columns[second]
        found = []
        for band in self.modes.bands:
            within = range(max(band.harmonics.start, harmonics.start + 1), min(band.harmonics.stop, harmonics.stop + 1))
            if within:
                # A lag below 0 counts from the end of the torus.
                table = np.ascontiguousarray(band.covariances[..., up, across].transpose(0, 3, 1, 4, 2))
                found.append(band.interpolated(table, within).view(np.complex64))
        return np.concatenate(found)


def draw(spec: BoxSpec) -> MannDraw:
    """The coherent part of a box, and its scaling. The tower line continues the middle column downwards."""
    assert spec.mann
    grid = grid_of(spec)
    period = period_of(spec)
    length = spec.mann.length_scale
    below = max(grid.tower_points - 1, 0)
    rows = below + np.concatenate([np.repeat(np.arange(grid.nz), grid.ny), -np.arange(grid.tower_points)])
    columns = np.concatenate([np.tile(np.arange(grid.ny), grid.nz), np.full(grid.tower_points, grid.ny // 2)])

    lowest_k1 = 2 * math.pi * length / (period * grid.dt * grid.hub_speed)
    axes = Axis(grid.nz + below, grid.dz / length), Axis(grid.ny, grid.dy / length)
    with _SHARING:
        modes = _shared_modes(lowest_k1, period // 2 - 1, *axes, spec.mann.gamma)
    phases = phases_of(spec)
    coherent = _coherent(modes, rows, columns, phases)

    # One factor serves all components, so the tensor keeps its shape. Parseval gives u's variance before any FFT.
    level = math.sqrt(alpha_epsilon(spec.sigma, length, spec.mann.gamma) * length ** (2 / 3))
    if spec.scaling != "nowhere":
        power = modes.at_a_point[:, 0, 0].copy()
        if spec.scaling == "hub":
            hub_row, hub_column = grid.hub_node
            power[: len(coherent)] = np.abs(coherent[:, 0, hub_row * grid.ny + hub_column]) ** 2
        level = spec.sigma / math.sqrt(2 * power.sum())
    return MannDraw(grid, period, modes, rows, columns, coherent, level, phases)


def _coherent(modes: Modes, rows: Points, columns: Points, phases: Phases) -> Complex:
    """The coefficients [harmonic, component, point] of the harmonics at which the points are coherent."""
    nz = int(rows.max()) + 1
    ny = int(columns.max()) + 1
    nodes = rows * ny + columns
    coherent = np.empty((modes.coherent_count, 3, len(nodes)), np.complex64)
    for band in modes.bands:
        mz, my = band.roots.shape[-2:]
        size = max(1, _BLOCK_CELLS // (mz * my))
        for start in band.harmonics[::size]:
            harmonics = range(start, min(start + size, band.harmonics.stop))
            roots = band.interpolated(band.roots, harmonics)
            noise = phases.gaussian(len(harmonics), 3, mz, my)
            noise *= np.float32(math.sqrt(mz * my))
            amplitudes = roots[:, :, 0] * noise[:, :1]
            amplitudes[:, 1:] += roots[:, 1:, 1] * noise[:, 1:2]
            amplitudes[:, 2] += roots[:, 2, 2] * noise[:, 2]
            # What lies further upwind arrives later, so time runs against x, and this transform is the forward one.
            across = np.fft.fft(amplitudes, axis=3, norm="ortho")[..., :ny]
            planes = np.fft.fft(across, axis=2, norm="ortho")[:, :, :nz].reshape(len(harmonics), 3, -1)
            planes.take(nodes, axis=2, mode="clip", out=coherent[start - 1 : harmonics.stop - 1])
    return coherent
