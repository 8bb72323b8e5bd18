"""Mann's uniform-shear model (1994, 1998), as `check` judges a turbulence box by it.

It is stated here a second time on purpose. This module shares no code and no constant with the generator, so that a
mistake in one shows against the other. Whoever changes it works from the equations.

x is downwind, y to the left and z up. Every result is for αε^(2/3) = 1, to which it is proportional.
"""

import math
from functools import cache

import numpy as np
from numpy.typing import NDArray

from iecwind.core.types import Array

Complex = NDArray[np.complex128]

STANDARD_GAMMA = 3.9
_STANDARD_LEVEL = 0.4395
_SAMPLES_A_DECADE = 10
# Across the wind the nodes are at k1/2 sinh(s). This is the step of s, and how far they reach beyond k1 and 1/L.
_STEP = 0.16
_REACH = 100.0
_EVEN_IN_K2 = ((0, 0), (1, 1), (2, 2), (0, 2))
_ODD_IN_K2 = ((0, 1), (1, 2))


def lifetime(k_length: Array) -> Array:
    """β/Γ at kL, which is (kL)^(−2/3) over the root of ₂F₁(1/3, 17/6; 4/3; −(kL)^(−2)).

    With x = (kL)^(−2/3), Euler's integral makes that ₂F₁ the mean of (1 + s³)^(−17/6) for s from 0 to x.
    """
    log_x = -2 / 3 * np.log(k_length)
    log_integral = np.interp(log_x, *_lifetime_table())
    return np.asarray(np.exp(1.5 * log_x - 0.5 * log_integral))


@cache
def _lifetime_table() -> tuple[Array, Array]:
    """The logarithms of x and of the integral up to x, which has reached its limit where the table ends."""
    log_s, step = np.linspace(-24.0, 4.0, 2801, retstep=True)
    s = np.exp(log_s)
    integrand = s * (1 + s**3) ** (-17 / 6)
    pieces = step * (integrand[1:] + integrand[:-1]) / 2
    return log_s, np.log(np.cumsum(np.concatenate([s[:1], pieces])))


def tensor(k1: float, k2: Array, k3: Array, length: float, gamma: float) -> dict[tuple[int, int], Array]:
    """Φij for i ≤ j, counted from 0. `k1` is not 0, and `k2` and `k3` are broadcast against each other."""
    level_squared = k1**2 + k2**2
    k_squared = level_squared + k3**2
    beta = gamma * lifetime(length * np.sqrt(k_squared))
    k30 = k3 + beta * k1
    k0_squared = level_squared + k30**2

    c1 = beta * k1**2 * (level_squared - k3 * k30) / (k_squared * level_squared)
    angle = np.arctan2(beta * k1 * np.sqrt(level_squared), level_squared + k3 * k30)
    c2 = k2 * k0_squared * level_squared**-1.5 * angle
    zeta1 = c1 - c2 * k2 / k1
    zeta2 = c2 + c1 * k2 / k1

    # E(k0)/(4π k0⁴), with von Karman's energy spectrum.
    energy = length ** (17 / 3) / (4 * math.pi) * (1 + length**2 * k0_squared) ** (-17 / 6)
    stretch = k0_squared / k_squared
    return {
        (0, 0): energy * (k0_squared - k1**2 - 2 * k1 * k30 * zeta1 + level_squared * zeta1**2),
        (1, 1): energy * (k0_squared - k2**2 - 2 * k2 * k30 * zeta2 + level_squared * zeta2**2),
        (2, 2): energy * stretch**2 * level_squared,
        (0, 1): energy * (level_squared * zeta1 * zeta2 - k1 * k2 - k30 * (k1 * zeta2 + k2 * zeta1)),
        (0, 2): energy * stretch * (level_squared * zeta1 - k1 * k30),
        (1, 2): energy * stretch * (level_squared * zeta2 - k2 * k30),
    }


def cross_spectra(k1: Array, length: float, gamma: float, rises: Array, shifts: Array) -> Complex:
    """Two-sided cross-spectra in k1, as [k1, rise, shift, i, j]: the integral of Φij exp(i (k2 Δy + k3 Δz)).

    Component i is taken `rises` m above and `shifts` m to the left of component j.
    """
    spectra = np.empty((len(k1), len(rises), len(shifts), 3, 3), complex)
    for place, along in enumerate(k1.tolist()):
        half, half_widths = _nodes(along, length)
        whole = np.concatenate([-half, half])
        upwards = _waves(rises, whole, np.tile(half_widths, 2))
        sideways = _waves(shifts, half, half_widths).T
        phi = tensor(along, half, whole[:, np.newaxis], length, gamma)
        for i, j in _EVEN_IN_K2:
            spectra[place, ..., i, j] = spectra[place, ..., j, i] = 2 * upwards @ (phi[i, j] @ sideways.real)
        for i, j in _ODD_IN_K2:
            spectra[place, ..., i, j] = spectra[place, ..., j, i] = 2j * upwards @ (phi[i, j] @ sideways.imag)
    return spectra


def _nodes(k1: float, length: float) -> tuple[Array, Array]:
    """The positive wavenumbers of a midpoint rule across the wind, and the width that each stands for."""
    unit = k1 / 2
    last = math.asinh(_REACH * max(k1, 1 / length) / unit)
    s = np.arange(_STEP / 2, last, _STEP)
    return unit * np.sinh(s), unit * np.cosh(s) * _STEP


def _waves(distances: Array, wavenumbers: Array, widths: Array) -> Complex:
    """The weights [distance, node] of a Fourier integral. Waves too short for the nodes cancel, and are faded out."""
    fade = np.exp(-((np.outer(distances, widths) / 3.5) ** 4))
    return np.asarray(widths * fade * np.exp(1j * np.outer(distances, wavenumbers)))


def one_point_spectra(k1: Array, length: float, gamma: float) -> Array:
    """The two-sided F as [k1, i, j], whose integral over all k1 is the covariance."""
    return cross_spectra(k1, length, gamma, np.zeros(1), np.zeros(1))[:, 0, 0].real


def samples_of(k1: Array) -> Array:
    """Wavenumbers that span `k1`, close enough to interpolate the model between them."""
    decades = math.log10(k1.max() / k1.min())
    return np.geomspace(k1.min(), k1.max(), math.ceil(_SAMPLES_A_DECADE * decades) + 1)


def between(k1: Array, samples: Array, values: Array) -> Array:
    """Interpolate `values` at the `samples` to `k1`, on a log scale of wavenumbers."""
    return np.asarray(np.interp(np.log(k1), np.log(samples), values))


@cache
def variances(gamma: float) -> tuple[float, float, float]:
    """Those of u, v and w for L = 1 m. They grow as L^(2/3)."""
    step = 0.7
    k1 = np.exp(np.arange(-10.0, 6.0, step))
    terms = 2 * step * k1[:, np.newaxis] * np.diagonal(one_point_spectra(k1, 1.0, gamma), axis1=1, axis2=2)
    # Beyond the last wavenumber the law of −5/3 makes the terms a geometric series.
    rest = terms[-1] / math.expm1(2 / 3 * step)
    u, v, w = (terms.sum(axis=0) + rest).tolist()
    return u, v, w


def alpha_epsilon(sigma_1: float, length: float, gamma: float) -> float:
    """The standard's αε^(2/3) for σ1. With another Γ, it is what gives u the same variance as with the standard's."""
    correction = 1.0 if gamma == STANDARD_GAMMA else variances(STANDARD_GAMMA)[0] / variances(gamma)[0]
    return float(_STANDARD_LEVEL * sigma_1**2 * length ** (-2 / 3) * correction)
