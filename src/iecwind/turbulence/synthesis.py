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

from iecwind.core.box import Box, BoxGrid, BoxSpec, flow_axes
from iecwind.core.types import Array, Field
from iecwind.files.transaction import staged
from iecwind.formats.bts import format_header
from iecwind.standard.classes import wind_class
from iecwind.standard.spectra import Turbulence
from iecwind.standard.turbulence import turbulence_scale
from iecwind.turbulence.coherence import CoherentFields, Lattice, coherent_fields
from iecwind.turbulence.grid import grid_of, period_of
from iecwind.turbulence.order import read_order
from iecwind.turbulence.phases import Complex, Phases

# The 16 bits of a file span this many standard deviations each way. A box that goes further is made again with more.
_SPAN = 7.0
_BLOCK_VALUES = 600_000
# An off-grid hub is conditioned on this many nodes; those further off are screened by them.
_HUB_NEIGHBOURS = 36
_SHARING = threading.Lock()


@dataclass(frozen=True, eq=False)
class _Draw:
    """What a seed fixes before the blocks of points are made.

    ``amplitudes`` is [component, frequency], ``coherent`` holds u's coherent fields [point, frequency], and
    ``scales`` is [point, component].
    """

    spec: BoxSpec
    grid: BoxGrid
    period: int
    amplitudes: Array
    coherent: Complex
    scales: Array
    phases: Phases


def make_box(turbsim_input: str | os.PathLike[str]) -> Box:
    """The field that a TurbSim input orders, as arrays. Nothing is written."""
    order = read_order(Path(turbsim_input))
    # Nothing is written, so the input's choice of files does not matter.
    return synthesise(order.spec if order.spec and not order.is_foreign else order.own_spec())


def synthesise(spec: BoxSpec) -> Box:
    """The field of a BoxSpec, as arrays."""
    draw = _draw(spec)
    grid = draw.grid
    values = np.empty((grid.steps, grid.points, 3), np.float32)
    for points, block in _blocks(draw, np.ones(3), np.zeros(3)):
        values[:, points] = block.transpose(2, 0, 1)
    _join_tower(grid, values)
    nodes = grid.ny * grid.nz
    return Box(grid, values[:, :nodes].reshape(grid.steps, grid.nz, grid.ny, 3), values[:, nodes:])


def write_box(spec: BoxSpec, path: Path, description: str, span: float = _SPAN, tag: str = "") -> None:
    """Write the .bts, whole or not at all. The field is never held as floats."""
    while True:
        draw = _draw(spec)
        slopes, offsets = _integer_scaling(draw, span)
        stored = _integers(draw, slopes, offsets)
        if stored is not None:
            break
        span *= 1.5
    with staged(path, tag) as draft, draft.open("wb") as file:
        file.write(format_header(draw.grid, slopes, offsets, description))
        file.write(stored.data)


def _integer_scaling(draw: _Draw, span: float) -> tuple[Field, Field]:
    """The slopes and offsets with which 16 bits reach ``span`` standard deviations beyond the mean speeds."""
    axes = flow_axes(draw.spec.upflow, draw.spec.skew)
    means = _mean_velocities(draw)
    sigmas = np.sqrt(2 * (draw.amplitudes**2).sum(axis=1)) * draw.scales.max(axis=0)
    reach = span * np.sqrt(axes**2 @ sigmas**2)
    low = means.min(axis=0) - reach
    high = means.max(axis=0) + reach
    slopes = (65_000 / (high - low)).astype(np.float32)
    offsets = (-slopes * (low + high) / 2).astype(np.float32)
    return slopes, offsets


def _integers(draw: _Draw, slopes: Field, offsets: Field) -> NDArray[np.int16] | None:
    """What the file stores, [time, point, component]; None if a value does not fit."""
    grid = draw.grid
    stored = np.empty((grid.steps, grid.points, 3), "<i2")
    # Rounding into a small array first makes the transposition cheaper.
    buffer = np.empty((_block_size(draw), 3, grid.steps), np.int16)
    for points, block in _blocks(draw, slopes.astype(float), offsets.astype(float)):
        if block.max() > 32_767 or block.min() < -32_768:
            return None
        rounded = buffer[: len(block)]
        rounded[...] = np.rint(block, out=block)
        stored[:, points].reshape(grid.steps, -1)[...] = rounded.reshape(-1, grid.steps).T
    _join_tower(grid, stored)
    return stored


def _turbulence(spec: BoxSpec) -> Turbulence:
    design = wind_class("IA", edition=spec.edition)
    return Turbulence(
        spec.hub_speed,
        spec.sigma,
        turbulence_scale(design, spec.hub_height),
        von_karman=spec.model == "von-karman",
        edition_2=design.rules.uses_i15,
    )


def _draw(spec: BoxSpec) -> _Draw:
    grid = grid_of(spec)
    period = period_of(spec)
    model = _turbulence(spec)
    # As in TurbSim, the mean and the Nyquist frequency have no random part.
    frequency = np.arange(1, period // 2) / (period * grid.dt)
    amplitudes = np.sqrt(model.spectra(frequency) * frequency[0] / 2)
    phases = Phases(spec.seed) if spec.second_seed is None else Phases(spec.seed, 1, spec.second_seed)
    with _SHARING:
        fields = _shared_fields(grid, replace(model, sigma_1=1.0), period)
    coherent = fields.draw(phases)
    if _tower_shares_a_node(grid):
        coherent = np.insert(coherent, grid.ny * grid.nz, coherent[grid.ny // 2], axis=0)
    scales = np.ones((grid.points, 3))
    if spec.scaling != "nowhere":
        # Parseval gives each variance before any FFT. Only coherent amplitudes are random.
        power = 2 * amplitudes**2
        scales *= model.sigmas / np.sqrt(power.sum(axis=1))
        measured = coherent
        if spec.scaling == "hub":
            measured = _at_hub(grid, coherent, model.decay(frequency[: fields.count]), phases)
        coherent_variances = np.abs(measured) ** 2 @ power[0, : fields.count].astype(np.float32)
        scales[:, 0] = model.sigma_1 / np.sqrt(coherent_variances + power[0, fields.count :].sum())
    return _Draw(spec, grid, period, amplitudes, coherent, scales, phases)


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


def _blocks(draw: _Draw, slopes: Array, offsets: Array) -> Iterator[tuple[slice, Field]]:
    """The series [point, component, time] times ``slopes`` plus ``offsets``, for some points at a time.

    Scaling, rotation and the mean are linear, so all are done on the Fourier coefficients.
    Each block overwrites the one before.
    """
    spec = draw.spec
    half = draw.period // 2
    turned = bool(spec.upflow or spec.skew)
    means = _mean_velocities(draw) * slopes + offsets
    # The inverse FFT divides by the period.
    gains = np.zeros((3, half + 1))
    gains[:, 1:half] = draw.period * draw.amplitudes * draw.scales[0, :, None] * (1 if turned else slopes[:, None])
    # Each gain twice, for the real and the imaginary part.
    paired_gains = np.repeat(gains, 2, axis=1).astype(np.float32)
    mixing = (slopes[:, None] * flow_axes(spec.upflow, spec.skew)).astype(np.float32)
    own_scales = (draw.scales[:, :1] / draw.scales[0, 0]).astype(np.float32)
    size = _block_size(draw)
    drawn = np.empty((size, 3, half + 1), np.complex64)
    series = np.empty((size, 3, draw.period), np.float32)
    for start in range(0, draw.grid.points, size):
        count = min(size, draw.grid.points - start)
        points = slice(start, start + count)
        coefficients = draw.phases.fill(drawn[:count])
        coefficients[:, 0, 1 : 1 + draw.coherent.shape[1]] = draw.coherent[points]
        parts = coefficients.view(np.float32)
        parts *= paired_gains
        if spec.scaling == "everywhere":
            parts[:, 0] *= own_scales[points]
        if turned:
            coefficients = (mixing @ parts).view(np.complex64)
        coefficients[:, :, 0] = draw.period * means[points]
        rows: Any = series[:count].reshape(-1, draw.period)
        np.fft.irfft(coefficients.reshape(-1, half + 1), draw.period, out=rows)
        yield points, series[:count, :, : draw.grid.steps]


def _block_size(draw: _Draw) -> int:
    """How many points are made at once: a multiple of 4, or all."""
    fitting = _BLOCK_VALUES // (3 * draw.period) // 4 * 4
    return min(max(8, fitting), draw.grid.points)


def _mean_velocities(draw: _Draw) -> Array:
    """[point, component], in the axes of the box."""
    grid = draw.grid
    heights = np.concatenate([np.repeat(grid.z, grid.ny), grid.tower_z])
    along_flow = flow_axes(draw.spec.upflow, draw.spec.skew)[:, 0]
    return np.outer(draw.spec.mean_speed(heights), along_flow)


def _tower_shares_a_node(grid: BoxGrid) -> bool:
    return grid.tower_points > 0 and grid.ny % 2 == 1


def _join_tower(grid: BoxGrid, values: NDArray[Any]) -> None:
    if _tower_shares_a_node(grid):
        values[:, grid.ny * grid.nz] = values[:, grid.ny // 2]
