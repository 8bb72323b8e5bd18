"""From a model's Fourier coefficients to a box, in single precision and in blocks of points."""

import os
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iecwind.core.box import Box, BoxGrid, BoxSpec, flow_axes
from iecwind.core.types import Array, Field
from iecwind.files.transaction import staged
from iecwind.formats.bts import format_header, whole_box
from iecwind.turbulence.fluctuations import Draw, Fluctuations
from iecwind.turbulence.grid import grid_of, period_of, positions, tower_shares_a_node
from iecwind.turbulence.order import read_order

# Each model's module, which has a function ``draw``.
_MODELS = {"kaimal": "veers", "von-karman": "veers", "mann": "mann"}
# The 16 bits of a file span this many standard deviations each way. A box that goes further is made again with more.
_SPAN = 7.0


def make_box(turbsim_input: str | os.PathLike[str]) -> Box:
    """The field that a TurbSim input or a box order (.toml) asks for, as arrays. Nothing is written."""
    order = read_order(Path(turbsim_input))
    # Nothing is written, so the input's choice of files does not matter.
    return synthesise(order.spec if order.spec and not order.is_foreign else order.own_spec())


def synthesise(spec: BoxSpec) -> Box:
    """The field of a BoxSpec, as arrays."""
    grid = grid_of(spec)
    values = np.empty((grid.steps, grid.points, 3), np.float32)
    for points, block in _series(spec, _fluctuations(spec), np.ones(3), np.zeros(3)):
        values[:, points] = block
    _join_tower(grid, values)
    return whole_box(grid, values)


def write_box(spec: BoxSpec, path: Path, description: str, span: float = _SPAN, tag: str = "") -> None:
    """Write the format that the ending of ``path`` names, whole or not at all. A .bts is never held as floats."""
    if path.suffix != ".bts":
        from iecwind.formats.box_files import write_box_files
        from iecwind.formats.mapped_box import MeanWind

        mann = (spec.mann.length_scale, spec.mann.gamma) if spec.mann else None
        write_box_files(synthesise(spec), path, description, MeanWind(spec.shear, spec.upflow, spec.skew), mann, tag)
        return
    fluctuations = _fluctuations(spec)
    while True:
        slopes, offsets = _integer_scaling(spec, fluctuations.sigmas, span)
        stored = _integers(spec, fluctuations, slopes, offsets)
        if stored is not None:
            break
        span *= 1.5
    with staged(path, tag) as draft, draft.open("wb") as file:
        file.write(format_header(grid_of(spec), slopes, offsets, description))
        file.write(stored.data)


def _fluctuations(spec: BoxSpec) -> Fluctuations:
    """Only the code that a box needs is loaded, since loading takes a good part of its time."""
    draw: Draw = import_module(f"iecwind.turbulence.{_MODELS[spec.model]}").draw(spec)
    if not spec.is_constrained:
        return draw
    from iecwind.turbulence.conditioning import conditioned

    return conditioned(spec, draw)


def _integer_scaling(spec: BoxSpec, sigmas: Array, span: float) -> tuple[Field, Field]:
    """The slopes and offsets with which 16 bits reach ``span`` standard deviations beyond the mean speeds."""
    axes = flow_axes(spec.upflow, spec.skew)
    means = _mean_velocities(spec)
    reach = span * np.sqrt(axes**2 @ sigmas**2)
    low = means.min(axis=0) - reach
    high = means.max(axis=0) + reach
    slopes = (65_000 / (high - low)).astype(np.float32)
    offsets = (-slopes * (low + high) / 2).astype(np.float32)
    return slopes, offsets


def _integers(spec: BoxSpec, fluctuations: Fluctuations, slopes: Field, offsets: Field) -> NDArray[np.int16] | None:
    """What the file stores, [time, point, component]; None if a value does not fit."""
    grid = grid_of(spec)
    stored = np.empty((grid.steps, grid.points, 3), "<i2")
    for points, block in _series(spec, fluctuations, slopes.astype(float), offsets.astype(float)):
        if block.max() > 32_767 or block.min() < -32_768:
            return None
        stored[:, points] = np.rint(block, out=block)
    _join_tower(grid, stored)
    return stored


def _series(spec: BoxSpec, fluctuations: Fluctuations, slopes: Array, offsets: Array) -> Iterator[tuple[slice, Field]]:
    """The series [time, point, component] times ``slopes`` plus ``offsets``, for some points at a time.

    Scaling, rotation and the mean are linear, so all are done on the Fourier coefficients.
    Each block overwrites the one before.
    """
    period = period_of(spec)
    steps = grid_of(spec).steps
    turned = bool(spec.upflow or spec.skew)
    means = _mean_velocities(spec) * slopes + offsets
    mixing = (slopes[:, None] * flow_axes(spec.upflow, spec.skew)).astype(np.float32)
    series: Any = np.empty((period, 0), np.float32)
    for points, coefficients in fluctuations.blocks(np.ones(3) if turned else slopes):
        if turned:
            coefficients = (mixing @ coefficients.view(np.float32)).view(np.complex64)
        coefficients[:, :, 0] += period * means[points]
        rows = coefficients.reshape(-1, period // 2 + 1)
        if series.shape[1] != len(rows):
            series = np.empty((period, len(rows)), np.float32)
        # The FFT copies its result out in any case, so the transposition costs little there.
        np.fft.irfft(rows, period, out=series.T)
        yield points, series[:steps].reshape(steps, -1, 3)


def _mean_velocities(spec: BoxSpec) -> Array:
    """[point, component], in the axes of the box."""
    _, heights = positions(grid_of(spec))
    along_flow = flow_axes(spec.upflow, spec.skew)[:, 0]
    return np.outer(spec.mean_speed(heights), along_flow)


def _join_tower(grid: BoxGrid, values: NDArray[Any]) -> None:
    if tower_shares_a_node(grid):
        values[:, grid.ny * grid.nz] = values[:, grid.ny // 2]
