"""The spectra and the coherence that a box holds, beside those of its model."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from iecwind.core.box import BoxGrid
from iecwind.core.types import Array
from iecwind.turbulence import audit_formulas

SPECTRUM_TOLERANCE = 0.05
COHERENCE_TOLERANCE = 0.04
# One box is one sample. Its bands may stray by this many standard errors beyond the tolerances.
STANDARD_ERRORS = 4.5
_BANDS = 12


@dataclass(frozen=True, eq=False)
class Curve:
    """A measured curve, the model's, and how far apart they may be."""

    x: Array
    found: Array
    expected: Array
    allowed: Array


@dataclass(frozen=True)
class Model:
    """The turbulence that a box is judged by. ``edition_2`` also stands for IEC 61400-2."""

    name: str
    hub_speed: float
    hub_height: float
    sigma: float
    edition_2: bool

    def spectra(self, frequency: Array) -> Array:
        """[component, frequency]."""
        scale = audit_formulas.length_scale(self.hub_height, self.edition_2)
        return audit_formulas.spectra(self.name, frequency, self.hub_speed, self.sigma, scale)

    def coherence(self, frequency: Array, distance: Array) -> Array:
        """That of u, [frequency, distance]."""
        scale = audit_formulas.length_scale(self.hub_height, self.edition_2)
        return audit_formulas.coherence(frequency, distance, self.hub_speed, scale, self.edition_2)


class _Bands:
    """Rising harmonics, in bands of equal width on a log scale."""

    def __init__(self, harmonics: NDArray[np.int_]) -> None:
        span = np.log(harmonics[-1] / harmonics[0] + 1e-9)
        places = np.floor(_BANDS * np.log(harmonics / harmonics[0]) / span)
        self._index = np.unique(places, return_inverse=True)[1]
        self.counts = np.bincount(self._index)

    def mean(self, values: Array) -> Array:
        """The mean in each band, of a value for each harmonic."""
        return np.asarray(np.bincount(self._index, values) / self.counts)


def spectral_curves(patch: Array, grid: BoxGrid, model: Model, free_level: bool) -> dict[str, Curve]:
    """Band means over a ``patch`` of nodes, [time, z, y, component]. With ``free_level`` only a shape is judged."""
    # A box that does not repeat needs a window, which leaks the lowest harmonics and costs samples.
    window = np.ones(grid.steps) if grid.periodic else np.hanning(grid.steps)
    harmonics = np.arange(1 if grid.periodic else 4, grid.steps // 2 - 1)
    standard_errors = STANDARD_ERRORS if grid.periodic else 1.5 * STANDARD_ERRORS
    if len(harmonics) < 2:
        return {}
    frequency = harmonics / (grid.steps * grid.dt)
    spectra = model.spectra(frequency)
    tapered = (patch - patch.mean(axis=0)) * (window / np.sqrt(np.mean(window**2)))[:, None, None, None]
    # In a box that follows the model, these coefficients have a mean square of 1.
    whitened = np.fft.rfft(tapered, axis=0)[harmonics] * np.sqrt(2 * grid.dt / grid.steps / spectra.T)[:, None, None]

    bands = _Bands(harmonics)
    centres = bands.mean(frequency)
    # The nodes are independent samples of v and w. Those of u count for less, the more coherent they are.
    shared = _mean_squared_coherence(patch, grid, model, frequency)
    u_error = standard_errors * np.sqrt(bands.mean(shared) / bands.counts)
    cross_error = standard_errors * np.sqrt(1 / (patch.shape[1] * patch.shape[2]) / bands.counts)

    curves = {}
    power = (np.abs(whitened) ** 2).mean(axis=(1, 2))
    for index, (name, error) in enumerate(zip("uvw", (u_error, cross_error, cross_error), strict=True)):
        usual = bands.mean(spectra[index])
        found = usual * bands.mean(power[:, index])
        expected = usual * power[:, index].mean() if free_level else usual
        curves[f"spectrum of {name}"] = Curve(centres, found, expected, expected * (SPECTRUM_TOLERANCE + error))

    u = whitened[..., 0]
    neighbours = {"sideways": (u[..., 1:], u[..., :-1], grid.dy), "upwards": (u[:, 1:], u[:, :-1], grid.dz)}
    for name, (one, other, spacing) in neighbours.items():
        own_power = bands.mean((np.abs(one) ** 2 + np.abs(other) ** 2).mean(axis=(1, 2)) / 2)
        found = bands.mean((one * other.conj()).real.mean(axis=(1, 2))) / np.maximum(own_power, 1e-30)
        expected = bands.mean(model.coherence(frequency, np.array([spacing]))[:, 0])
        allowed = COHERENCE_TOLERANCE + u_error * (1 - expected**2)
        curves[f"coherence {name}"] = Curve(centres, found, expected, allowed)
    return curves


def _mean_squared_coherence(patch: Array, grid: BoxGrid, model: Model, frequency: Array) -> Array:
    """At each frequency, over all pairs of the patch's nodes."""
    rows, columns = np.indices(patch.shape[1:3]).reshape(2, -1)
    distances = np.hypot(grid.dz * (rows[:, None] - rows), grid.dy * (columns[:, None] - columns))
    lags, pairs = np.unique(distances, return_counts=True)
    return np.asarray(model.coherence(frequency, lags) ** 2 @ pairs / pairs.sum())
