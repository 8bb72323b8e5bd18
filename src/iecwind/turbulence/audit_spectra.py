"""The spectra and the coherence that a box holds, beside those of Kaimal's or von Karman's model."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from iecwind.core.box import BoxGrid
from iecwind.core.types import Array
from iecwind.turbulence.audit_models import Model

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


def harmonics_of(grid: BoxGrid, lowest: float = 0.0) -> NDArray[np.int_]:
    """Those that can be judged, from ``lowest`` Hz on. The window of a box that does not repeat leaks the first few."""
    harmonics = np.arange(1 if grid.periodic else 4, grid.steps // 2 - 1)
    return harmonics[harmonics >= lowest * grid.steps * grid.dt]


def coefficients(patch: Array, grid: BoxGrid, harmonics: NDArray[np.int_], spectra: Array) -> NDArray[np.complex128]:
    """[harmonic, z, y, component]. In a box with these ``spectra`` their mean square is 1."""
    window = np.ones(grid.steps) if grid.periodic else np.hanning(grid.steps)
    tapered = (patch - patch.mean(axis=0)) * (window / np.sqrt(np.mean(window**2)))[:, None, None, None]
    scales = np.sqrt(2 * grid.dt / grid.steps / spectra.T)
    return np.asarray(np.fft.rfft(tapered, axis=0)[harmonics] * scales[:, None, None])


def spectral_curves(
    patch: Array, grid: BoxGrid, model: Model, levels: Array | None, lowest: float = 0.0
) -> dict[str, Curve]:
    """Band means over a ``patch`` of nodes, [time, z, y, component], from ``lowest`` Hz on.

    ``levels`` are the spectra over the model's. With None only their shapes are judged.
    """
    harmonics = harmonics_of(grid, lowest)
    # A box that does not repeat needs a window, which costs samples.
    standard_errors = STANDARD_ERRORS if grid.periodic else 1.5 * STANDARD_ERRORS
    if len(harmonics) < 2:
        return {}
    frequency = harmonics / (grid.steps * grid.dt)
    spectra = model.spectra(frequency)
    whitened = coefficients(patch, grid, harmonics, spectra)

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
        expected = usual * (power[:, index].mean() if levels is None else levels[index])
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
