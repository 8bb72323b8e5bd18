"""A box by the spectral method of Veers (SAND88-0152), in single precision and in blocks of points."""

import os
import threading
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iecwind.core.box import Box, BoxGrid
from iecwind.core.types import Array, Field
from iecwind.files.transaction import staged
from iecwind.formats.bts import format_header
from iecwind.standard.spectra import Turbulence
from iecwind.turbulence.coherence import CoherentFields, Lattice, coherent_fields
from iecwind.turbulence.phases import Complex, Phases
from iecwind.turbulence.statistics import flow_axes
from iecwind.turbulence.status import read_target
from iecwind.turbulence.target import Target

# The 16 bits of a file span this many standard deviations each way. A box that goes further is made again with more.
_SPAN = 7.0
_BLOCK_VALUES = 600_000
# An off-grid hub is conditioned on this many nodes; those further off are screened by them.
_HUB_NEIGHBOURS = 36
_SHARING = threading.Lock()


@dataclass(frozen=True, eq=False)
class _Draw:
    """What a seed fixes before the blocks: ``amplitudes`` [component, frequency], u's coherent fields, the scales."""

    amplitudes: Array
    coherent: Complex
    scales: Array
    phases: Phases


def make_box(turbsim_input: str | os.PathLike[str]) -> Box:
    """The field that a TurbSim input orders, as arrays. Nothing is written."""
    return synthesise(read_target(Path(turbsim_input)))


def synthesise(target: Target) -> Box:
    """The same for an input that has been read."""
    grid = target.grid
    values = np.empty((grid.steps, grid.points, 3), np.float32)
    for points, block in _blocks(target, _draw(target), np.ones(3), np.zeros(3)):
        values[:, points] = block.transpose(2, 0, 1)
    _join_tower(grid, values)
    nodes = grid.ny * grid.nz
    return Box(grid, values[:, :nodes].reshape(grid.steps, grid.nz, grid.ny, 3), values[:, nodes:])


def write_box(target: Target, path: Path, span: float = _SPAN, tag: str = "") -> None:
    """Write the .bts, whole or not at all. The field is never held as floats."""
    grid, draw = target.grid, _draw(target)
    axes = flow_axes(target.spec.upflow, target.spec.skew)
    means = np.outer(target.mean_speed(_heights(grid)), axes[:, 0])
    sigmas = np.sqrt(2 * (draw.amplitudes**2).sum(axis=1)) * draw.scales.max(axis=0)
    reach = span * np.sqrt(axes**2 @ sigmas**2)
    low, high = means.min(axis=0) - reach, means.max(axis=0) + reach
    slopes = (65_000 / (high - low)).astype(np.float32)
    offsets = (-slopes * (low + high) / 2).astype(np.float32)
    stored = np.empty((grid.steps, grid.points, 3), "<i2")
    whole = stored[:0]
    for points, block in _blocks(target, draw, slopes.astype(float), offsets.astype(float)):
        if block.max() > 32_767 or block.min() < -32_768:
            return write_box(target, path, 1.5 * span, tag)
        whole = whole[: len(block)] if points.start else np.empty(block.shape, np.int16)
        whole[...] = np.rint(block, out=block)
        stored[:, points].reshape(grid.steps, -1)[...] = whole.reshape(-1, grid.steps).T
    _join_tower(grid, stored)
    with staged(path, tag) as draft, draft.open("wb") as file:
        file.write(format_header(grid, slopes, offsets, f"Made by iecwind from {target.fingerprint}"))
        file.write(stored.data)
    return None


def _draw(target: Target) -> _Draw:
    spec, grid, model = target.spec, target.grid, target.turbulence
    # As in TurbSim, the mean and the Nyquist frequency have no random part.
    frequency = np.arange(1, target.period // 2) / (target.period * grid.dt)
    amplitudes = np.sqrt(model.spectra(frequency) * frequency[0] / 2)
    phases = Phases(spec.seed, *([] if spec.second_seed is None else [1, spec.second_seed]))
    with _SHARING:
        fields = _shared_fields(grid, replace(model, sigma_1=1.0), target.period)
    coherent = fields.draw(phases)
    if _tower_shares_a_node(grid):
        coherent = np.insert(coherent, grid.ny * grid.nz, coherent[grid.ny // 2], axis=0)
    scales = np.ones((grid.points, 3))
    if spec.scale_iec:
        # Parseval gives each variance before any FFT. Only coherent amplitudes are random.
        power = 2 * amplitudes**2
        scales *= model.sigmas / np.sqrt(power.sum(axis=1))
        at = (
            coherent if spec.scale_iec == 2 else _at_hub(grid, coherent, model.decay(frequency[: fields.count]), phases)
        )
        variances = np.abs(at) ** 2 @ power[0, : fields.count].astype(np.float32) + power[0, fields.count :].sum()
        scales[:, 0] = model.sigma_1 / np.sqrt(variances)
    return _Draw(amplitudes, coherent, scales, phases)


@lru_cache(maxsize=2)
def _shared_fields(grid: BoxGrid, model: Turbulence, period: int) -> CoherentFields:
    """The tower line extends the lattice downwards. Between two columns, it halves the lattice's spacing."""
    below = max(grid.tower_points - 1, 0)
    stride = 2 if grid.tower_points and grid.ny % 2 == 0 else 1
    nodes = [(below + row, stride * column) for row in range(grid.nz) for column in range(grid.ny)]
    centre = stride * (grid.ny - 1) // 2
    nodes += [(below - point, centre) for point in range(int(_tower_shares_a_node(grid)), grid.tower_points)]
    rows, columns = zip(*nodes, strict=True)
    decays = model.decay(np.arange(1, period // 2) / (period * grid.dt))
    return coherent_fields(Lattice(grid.dz, grid.dy / stride, rows, columns), decays)


def _at_hub(grid: BoxGrid, coherent: Complex, decays: Array, phases: Phases) -> Complex:
    """u's coherent coefficients at the hub. Off the grid, they are drawn given those of the nearest nodes."""
    y, z = (axis.ravel() for axis in np.meshgrid(grid.y, grid.z - grid.hub_height))
    near = np.argsort(np.hypot(y, z), kind="stable")[:_HUB_NEIGHBOURS]
    y, z = y[near], z[near]
    if np.hypot(y[0], z[0]) < 1e-4:
        return coherent[near[:1]]
    hub = phases.draw(1, len(decays))
    for start in range(0, len(decays), 256):
        block = slice(start, start + 256)
        to_hub = np.exp(-decays[block, None] * np.hypot(y, z))
        among = np.exp(-decays[block, None, None] * np.hypot(y[:, None] - y, z[:, None] - z))
        weights = np.linalg.solve(among, to_hub[..., None])[..., 0]
        own = np.sqrt(1 - (weights * to_hub).sum(axis=1))
        hub[0, block] = own * hub[0, block] + (weights * coherent[near, block].T).sum(axis=1)
    return hub


def _blocks(target: Target, draw: _Draw, slopes: Array, offsets: Array) -> Iterator[tuple[slice, Field]]:
    """The series [point, component, time] times ``slopes`` plus ``offsets``, for some points at a time.

    Scaling, rotation and the mean are linear, so all are done on the Fourier coefficients.
    Each block overwrites the one before.
    """
    grid, half = target.grid, target.period // 2
    axes = flow_axes(target.spec.upflow, target.spec.skew)
    turned = bool(target.spec.upflow or target.spec.skew)
    means = np.outer(target.mean_speed(_heights(grid)), axes[:, 0]) * slopes + offsets
    # The inverse FFT divides by the period.
    gains = np.zeros((3, half + 1))
    gains[:, 1:half] = target.period * draw.amplitudes * draw.scales[0, :, None] * (1 if turned else slopes[:, None])
    # Each gain twice, for the real and the imaginary part.
    paired, mixing = np.repeat(gains, 2, axis=1).astype(np.float32), (slopes[:, None] * axes).astype(np.float32)
    own_scales = (draw.scales[:, :1] / draw.scales[0, 0]).astype(np.float32)
    size = min(max(8, _BLOCK_VALUES // (3 * target.period) // 4 * 4), grid.points)
    drawn, series = np.empty((size, 3, half + 1), np.complex64), np.empty((size, 3, target.period), np.float32)
    for start in range(0, grid.points, size):
        count = min(size, grid.points - start)
        points, coefficients = slice(start, start + count), draw.phases.fill(drawn[:count])
        coefficients[:, 0, 1 : 1 + draw.coherent.shape[1]] = draw.coherent[points]
        parts = coefficients.view(np.float32)
        parts *= paired
        if target.spec.scale_iec == 2:
            parts[:, 0] *= own_scales[points]
        if turned:
            coefficients = (mixing @ parts).view(np.complex64)
        coefficients[:, :, 0] = target.period * means[points]
        rows: Any = series[:count].reshape(-1, target.period)
        np.fft.irfft(coefficients.reshape(-1, half + 1), target.period, out=rows)
        yield points, series[:count, :, : grid.steps]


def _heights(grid: BoxGrid) -> Array:
    return np.concatenate([np.repeat(grid.z, grid.ny), grid.tower_z])


def _tower_shares_a_node(grid: BoxGrid) -> bool:
    return grid.tower_points > 0 and grid.ny % 2 == 1


def _join_tower(grid: BoxGrid, values: NDArray[Any]) -> None:
    if _tower_shares_a_node(grid):
        values[:, grid.ny * grid.nz] = values[:, grid.ny // 2]
