"""Mann's uniform-shear model of turbulence (J. Fluid Mech. 273, 1994; Prob. Engng. Mech. 13, 1998).

x is downwind, y to the left and z up. The functions take wavenumbers times the length scale L, and give their results
for αε^(2/3) = 1 and L = 1.
"""

import math
from functools import cache

import numpy as np

from iecwind.core.types import Array

GAMMA = 3.9
LARGEST_GAMMA = 6.0
# The standard's L over its Λ1.
LENGTH_RATIO = 0.8
# αε^(2/3) L^(2/3) over σ1², at the standard's Γ.
_LEVEL = 0.4395
# ln(σu² / σu² at the standard's Γ) as a polynomial in Γ, from the lowest power. A test holds it to the integral.
_LOG_VARIANCE = (-1.17021, -0.046306, 0.246476, -0.0584098, 0.00406969, 0.000288907, -3.83744e-05)
# The step of the quadrature in asinh(k/finest). The sheared tensor has a ridge that takes about this.
_STEP = 0.1
# The quadrature reaches so many times k1 or 1/L, which leaves out less than 0.05 % of a spectrum.
_REACH = 200.0


def alpha_epsilon(sigma_1: float, length_scale: float, gamma: float) -> float:
    """αε^(2/3) in m^(4/3)/s²: the standard's 0.4395 σ1² L^(-2/3), adjusted so that Γ does not change σu."""
    return float(_LEVEL * sigma_1**2 * length_scale ** (-2 / 3) / _relative_variance(gamma))


def sigma_1(level: float, length_scale: float, gamma: float) -> float:
    """The σ1 in m/s for which ``alpha_epsilon`` gives ``level``. The model's σu is 0.99 of it."""
    return math.sqrt(level / alpha_epsilon(1.0, length_scale, gamma))


def _relative_variance(gamma: float) -> float:
    def polynomial(value: float) -> float:
        return sum(coefficient * value**power for power, coefficient in enumerate(_LOG_VARIANCE))

    return math.exp(polynomial(gamma) - polynomial(GAMMA))


def tensor(k1: float, k2: Array, k3: Array, gamma: float) -> Array:
    """Φ11, Φ22, Φ33, Φ13, Φ12 and Φ23, stacked, for k1 > 0. The last two are odd in k2, and the others even."""
    horizontal = k1**2 + k2**2
    k_squared = horizontal + k3**2
    shift = gamma * k1 * _lifetime(k_squared)
    # The wavenumber that the eddy had before the shear distorted it.
    k30 = k3 + shift
    k0_squared = horizontal + k30**2

    c1 = shift * k1 * (horizontal - k3 * k30) / (k_squared * horizontal)
    angle = np.arctan2(shift * np.sqrt(horizontal), horizontal + k3 * k30)
    c2 = k2 * horizontal**-1.5 * k0_squared * angle
    zeta1 = c1 - c2 * (k2 / k1)
    zeta2 = c2 + c1 * (k2 / k1)

    # E(k0) / (4π k0⁴) of von Karman's energy spectrum.
    energy = (1 + k0_squared) ** (-17 / 6) / (4 * math.pi)
    stretch = k0_squared / k_squared
    lifted1 = horizontal * zeta1 - k1 * k30
    lifted2 = horizontal * zeta2 - k2 * k30
    components = [
        k0_squared - k1**2 + zeta1 * (lifted1 - k1 * k30),
        k0_squared - k2**2 + zeta2 * (lifted2 - k2 * k30),
        stretch**2 * horizontal,
        stretch * lifted1,
        zeta2 * lifted1 - k1 * k2 - k2 * k30 * zeta1,
        stretch * lifted2,
    ]
    return np.asarray(energy * np.array(components))


def _lifetime(k_squared: Array) -> Array:
    """β/Γ = k^(-2/3) / √₂F₁(1/3, 17/6; 4/3; -k⁻²)."""
    first, step, table = _lifetime_table()
    place = np.clip((np.log(k_squared) / 2 - first) / step, 0, len(table) - 1.001)
    below = place.astype(np.intp)
    return np.asarray(table[below] + (place - below) * (table[below + 1] - table[below]))


@cache
def _lifetime_table() -> tuple[float, float, Array]:
    """The first ln k, the step, and β/Γ. The hypergeometric function is ⅔ k^(2/3) times the energy beyond k."""
    log_k, step = np.linspace(-20, 20, 8001, retstep=True)
    k = np.exp(log_k)
    energy = k**5 * (1 + k**2) ** (-17 / 6)
    beyond = np.cumsum(energy[::-1])[::-1] - (energy + energy[-1]) / 2
    total = step * beyond + 1.5 * energy[-1]
    return float(log_k[0]), float(step), 1 / (k * np.sqrt(2 / 3 * total))


def quadrature(lowest_k1: float, highest_k1: float) -> tuple[Array, Array]:
    """Nodes from -∞ to ∞ with their weights, for k2 or k3. They are evenly spaced near 0 and geometric beyond."""
    finest = min(lowest_k1, 1.0)
    count = math.ceil(math.asinh(_REACH * max(highest_k1, 1.0) / finest) / _STEP)
    steps = _STEP * np.arange(-count, count + 1)
    return finest * np.sinh(steps), finest * _STEP * np.cosh(steps)


def spectra(k1: Array, gamma: float) -> Array:
    """The two-sided spectra Fuu, Fvv, Fww and Fuw as [spectrum, k1], such that σ² = 2 ∫ F dk1 over k1 > 0."""
    found = np.empty((4, len(k1)))
    for index, along in enumerate(k1.tolist()):
        nodes, weights = quadrature(along, along)
        middle = len(nodes) // 2
        doubled = 2 * weights[middle:]
        doubled[0] /= 2
        found[:, index] = tensor(along, nodes[middle:], nodes[:, None], gamma)[:4] @ doubled @ weights
    return found
