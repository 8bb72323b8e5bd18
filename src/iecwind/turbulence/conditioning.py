"""Making a box pass through measured samples or a gust, with the least change that its model allows.

For linear constraints g, the box u becomes u + Cov(u, g) Cov(g, g)⁻¹ (target - g). That is the model's own
distribution, given the constraints. The covariance is that of the box's own harmonics, so products with it are FFTs.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import block_diag, csr_array
from scipy.sparse.linalg import LinearOperator, cg

from iecwind.core.box import BoxGrid, BoxSpec
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.turbulence.fluctuations import Covariance, Draw, Points, point_blocks
from iecwind.turbulence.grid import grid_of, period_of, positions
from iecwind.turbulence.phases import Complex
from iecwind.turbulence.placement import Peak, Samples, place

Spectra = NDArray[np.complex128]

# Each takes 32 bytes, with that of the inverse.
MAX_COVARIANCES = 40_000_000
# The root of the sum of all squared misses, m/s.
_TOLERANCE = 1e-5
_MOST_ITERATIONS = 2000
_BLOCK_ENTRIES = 2**20


@dataclass(frozen=True, eq=False)
class Conditioned:
    """The ``coefficients`` of all points of a constrained box."""

    grid: BoxGrid
    period: int
    coefficients: Complex
    sigmas: Array

    def blocks(self, factors: Array) -> Iterator[tuple[slice, Complex]]:
        for points, block in point_blocks(self.grid, self.period):
            yield points, np.multiply(self.coefficients[points], factors[:, None].astype(np.float32), out=block)


@dataclass(frozen=True, eq=False)
class _Matrices:
    """A matrix over the constrained channels for each harmonic, from the mean to Nyquist.

    ``low`` has the coherent ones. Above them only the components of one point are coupled: ``high`` has each channel's
    entries for the three ``partners``, which are the channels of its point.
    """

    low: Spectra
    high: Array
    partners: Points

    def times(self, spectra: Spectra) -> Spectra:
        """The product with [channel, harmonic]."""
        count = len(self.low)
        low = (self.low @ spectra[:, :count].T[..., None])[..., 0].T
        high = (self.high * spectra[self.partners, count:]).sum(axis=1)
        return np.concatenate([low, high], axis=1)


def conditioned(spec: BoxSpec, draw: Draw) -> Conditioned:
    """The box of ``draw`` with the constraints of ``spec``. A gust leaves every mean as it is."""
    grid = grid_of(spec)
    period = period_of(spec)
    placement = place(spec)
    channels = [(samples.point, samples.component) for samples in placement.samples]
    channels += dict.fromkeys((peak.point, 0) for peak in placement.peaks)
    if draw.coherent_count * len(channels) ** 2 > MAX_COVARIANCES:
        raise InputError(
            f"{len(channels)} series at {draw.coherent_count:,} coherent frequencies pass the limit of "
            f"{MAX_COVARIANCES:,} covariances; use fewer series, a shorter box or a coarser grid"
        )
    points, components = np.array(channels).T

    coefficients = np.empty((grid.points, 3, period // 2 + 1), np.complex64)
    for block_points, block in draw.blocks(np.ones(3)):
        coefficients[block_points] = block
    own = coefficients[points, components].astype(complex)
    covariance, inverse = _among(draw, points, components)
    # Only a measured wind has a mean and a Nyquist frequency of its own.
    free = np.ones(period // 2 + 1)
    free[[0, -1]] = spec.measured is not None

    if placement.peaks:
        loads = _peak_loads(placement.peaks, points.tolist(), own, covariance, free, grid.dt)
    else:
        means = np.where(components == 0, spec.mean_speed(positions(grid)[1][points]), 0.0)
        series = np.fft.irfft(own, period) + means[:, None]
        loads = _sample_loads(placement.samples, series, covariance, inverse, free)
    _spread(coefficients, draw, points, components, free * loads)
    return Conditioned(grid, period, coefficients, draw.sigmas)


def _coherent_blocks(model: Covariance, first: Points, second: Points) -> Iterator[tuple[slice, Complex]]:
    """The covariances of the mean and the coherent harmonics, as [harmonic, point and component, the same].

    The mean is taken to be as coherent as the lowest harmonic.
    """
    size = max(1, _BLOCK_ENTRIES // (9 * len(first) * len(second)))
    for start in range(0, model.coherent_count, size):
        end = min(start + size, model.coherent_count)
        block = model.between(first, second, slice(start, end)).reshape(end - start, 3 * len(first), -1)
        if start == 0:
            yield slice(0, 1), block[:1].real.astype(np.complex64)
        yield slice(start + 1, end + 1), block


def _incoherent(model: Covariance) -> Array:
    """A point's covariance [harmonic, component, component] at all other harmonics, up to Nyquist."""
    padded = np.pad(model.at_a_point(), ((1, 1), (0, 0), (0, 0)), mode="edge")
    return padded[model.coherent_count + 1 :] if model.coherent_count else padded


def _among(model: Covariance, points: Points, components: Points) -> tuple[_Matrices, _Matrices]:
    """The covariance of the channels, and its inverse."""
    distinct, places = np.unique(points, return_inverse=True)
    picks = 3 * places + components
    blocks = [block[:, picks[:, None], picks] for _, block in _coherent_blocks(model, distinct, distinct)]
    low = np.concatenate([np.empty((0, len(picks), len(picks)), complex), *blocks])

    at_a_point = _incoherent(model)
    partners = np.zeros((len(points), 3), np.intp)
    high, high_inverse = np.zeros((2, len(points), 3, len(at_a_point)))
    for point in distinct:
        own = np.flatnonzero(points == point)
        matrices = at_a_point[:, components[own, None], components[own]]
        partners[own, : len(own)] = own
        high[own, : len(own)] = matrices.transpose(1, 2, 0)
        high_inverse[own, : len(own)] = np.linalg.inv(matrices).transpose(1, 2, 0)
    return _Matrices(low, high, partners), _Matrices(np.linalg.inv(low), high_inverse, partners)


def _sample_loads(
    samples: Sequence[Samples], series: Array, covariance: _Matrices, inverse: _Matrices, free: Array
) -> Spectra:
    """Cov(g, g)⁻¹ (target - g) as the spectra of impulses at the samples, by conjugate gradients.

    Between two samples the wind is expected to run nearly straight. So the inverse covariance of the whole series,
    applied to straight lines through the samples, is nearly the inverse that is wanted.
    """
    period = series.shape[1]
    places = np.concatenate([channel * period + each.steps for channel, each in enumerate(samples)])
    misses = np.concatenate([each.values for each in samples]) - series.ravel()[places]
    lines = block_diag([_straight_lines(each.steps, period) for each in samples], format="csr")

    def impulses(sizes: Array) -> Spectra:
        train = np.zeros(series.size)
        train[places] = sizes
        return np.fft.rfft(train.reshape(series.shape))

    def response(sizes: Array) -> Array:
        return np.fft.irfft(covariance.times(free * impulses(sizes)), period).take(places)

    def near_inverse(values: Array) -> Array:
        spectra = np.fft.rfft((lines @ values).reshape(series.shape))
        return np.asarray(lines.T @ np.fft.irfft(inverse.times(spectra), period).ravel())

    shape = (len(places), len(places))
    operator = LinearOperator(shape, response, dtype=float)
    guess = LinearOperator(shape, near_inverse, dtype=float)
    sizes, failed = cg(operator, misses, rtol=0.0, atol=_TOLERANCE, maxiter=_MOST_ITERATIONS, M=guess)
    if failed:
        raise InputError("no wind of this model meets the constraints; make the box longer, or use fewer of them")
    return impulses(sizes)


def _straight_lines(steps: Points, period: int) -> csr_array:
    """The matrix [step, sample] of linear interpolation, around the end of the box too."""
    every_step = np.arange(period)
    knots = np.concatenate([[steps[-1] - period], steps, [steps[0] + period]])
    places = np.interp(every_step, knots, np.arange(-1, len(steps) + 1))
    before = np.floor(places).astype(np.intp)
    weights = np.concatenate([1 - (places - before), places - before])
    columns = np.concatenate([before, before + 1]) % len(steps)
    return csr_array((weights, (np.tile(every_step, 2), columns)), shape=(period, len(steps)))


def _peak_loads(
    peaks: Sequence[Peak], points: list[int], own: Spectra, covariance: _Matrices, free: Array, dt: float
) -> Spectra:
    """Cov(g, g)⁻¹ (target - g) for each peak's height and its slope of 0, as spectra."""
    period = 2 * (own.shape[1] - 1)
    frequency = np.fft.rfftfreq(period, dt)
    weights = np.zeros((len(peaks), 2, *own.shape), complex)
    for index, peak in enumerate(peaks):
        height = (
            free * 2 / period * np.sinc(frequency * peak.duration) * np.exp(2j * np.pi * frequency * peak.step * dt)
        )
        weights[index, :, points.index(peak.point)] = height, 2j * np.pi * frequency * height
    constraints = weights.reshape(-1, *own.shape)
    targets = np.ravel([(peak.size, 0.0) for peak in peaks])

    def values(spectra: Spectra) -> Array:
        return np.asarray(np.tensordot(constraints, spectra).real)

    among = np.array([values(covariance.times(constraint.conj())) for constraint in constraints])
    sizes = np.linalg.solve(among, targets - values(own))
    return np.asarray(np.tensordot(sizes, constraints.conj(), axes=1))


def _spread(coefficients: Complex, model: Covariance, points: Points, components: Points, loads: Spectra) -> None:
    """Add Cov(u, g) times the ``loads`` to every point."""
    distinct, places = np.unique(points, return_inverse=True)
    by_point = np.zeros((len(distinct), 3, loads.shape[1]), np.complex64)
    by_point[places, components] = loads
    everywhere = np.arange(len(coefficients))
    for harmonics, block in _coherent_blocks(model, everywhere, distinct):
        change = block @ by_point[:, :, harmonics].reshape(-1, len(block)).T[..., None]
        coefficients[:, :, harmonics] += change.reshape(len(block), -1, 3).transpose(1, 2, 0)
    at_a_point = _incoherent(model)
    high = slice(-len(at_a_point), None)
    coefficients[distinct, :, high] += np.einsum("fij,pjf->pif", at_a_point, by_point[:, :, high])
