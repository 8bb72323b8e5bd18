"""The spectra and coherence of IEC 61400-1 that `check` judges a turbulence box by.

They are stated here a second time on purpose. This module shares no code and no constant with the generator, so that a
mistake in one shows against the other. Whoever changes it works from the equations.
"""

import numpy as np

from iecwind.core.types import Array

_SIGMA_RATIOS = {"kaimal": (1.0, 0.8, 0.5), "von-karman": (1.0, 1.0, 1.0)}
_KAIMAL_LENGTH_RATIOS = (8.1, 2.7, 0.66)
_VON_KARMAN_LENGTH_RATIO = 3.5


def length_scale(hub_height: float, edition_2: bool) -> float:
    """The turbulence scale parameter Λ1, in m."""
    ceiling = 30.0 if edition_2 else 60.0
    return 0.7 * min(hub_height, ceiling)


def component_sigmas(model: str, sigma_1: float) -> Array:
    """The standard deviations of u, v and w. `model` is "kaimal" or "von-karman"."""
    return np.array([ratio * sigma_1 for ratio in _SIGMA_RATIOS[model]])


def spectra(model: str, frequency: Array, hub_speed: float, sigma_1: float, scale: float) -> Array:
    """One-sided spectra in (m/s)²/Hz, as [component, frequency]. `scale` is Λ1."""
    variances = component_sigmas(model, sigma_1) ** 2
    unit_spectra = _kaimal if model == "kaimal" else _von_karman
    return variances[:, np.newaxis] * unit_spectra(frequency, hub_speed, scale)


def coherence(frequency: Array, distance: Array, hub_speed: float, scale: float, edition_2: bool) -> Array:
    """The coherence of u (its magnitude, not the square), as [frequency, distance]. `scale` is Λ1.

    exp(−a √((f r/V)² + (0.12 r/Lc)²)), with a = 8.8 and Lc = 3.5 Λ1 in edition 2, and 12 and 8.1 Λ1 after it.
    """
    decay = 8.8 if edition_2 else 12.0
    length = (3.5 if edition_2 else 8.1) * scale
    per_metre = np.hypot(frequency / hub_speed, 0.12 / length)
    return np.exp(-decay * np.outer(per_metre, distance))


def _kaimal(frequency: Array, hub_speed: float, scale: float) -> Array:
    """S/σ² = 4 (L/V)/(1 + 6 f L/V)^(5/3), with a length L for each component."""
    lengths = scale * np.array(_KAIMAL_LENGTH_RATIOS)
    times = lengths[:, np.newaxis] / hub_speed
    density: Array = 4 * times / (1 + 6 * frequency * times) ** (5 / 3)
    return density


def _von_karman(frequency: Array, hub_speed: float, scale: float) -> Array:
    """S/σ² of isotropic turbulence, with one length L and n = f L/V."""
    time = _VON_KARMAN_LENGTH_RATIO * scale / hub_speed
    n_squared = (frequency * time) ** 2
    along = 4 * time / (1 + 71 * n_squared) ** (5 / 6)
    across = 2 * time * (1 + 189 * n_squared) / (1 + 71 * n_squared) ** (11 / 6)
    return np.stack([along, across, across])
