"""What IEC 61400-1 makes of Mann's uniform-shear model: its parameters, and the σ1 that goes with an αε^(2/3)."""

import math
from functools import cache
from itertools import accumulate, pairwise

GAMMA = 3.9
LENGTH_RATIO = 0.8  # of Lambda 1
_ISOTROPIC_SHARE = 0.55  # of sigma 1
# The variance of isotropic turbulence for L = 1 and alpha epsilon^(2/3) = 1.
_ISOTROPIC_VARIANCE = 9 / 55 * math.sqrt(math.pi) * math.gamma(1 / 3) / math.gamma(5 / 6)
_LOG_STEP = 0.02
_LOG_FIRST = -12.0


def sigma_1(alpha_epsilon: float, length: float, gamma: float) -> float:
    """With another Γ than the standard's, σ1 keeps its ratio to the standard deviation of u."""
    isotropic = math.sqrt(_ISOTROPIC_VARIANCE * alpha_epsilon * math.pow(length, 2 / 3))
    growth = 1.0 if gamma == GAMMA else _variance_of_u(gamma) / _variance_of_u(GAMMA)
    return isotropic / _ISOTROPIC_SHARE * math.sqrt(growth)


@cache
def _variance_of_u(gamma: float) -> float:
    """Φ11 for L = 1, summed over log k1 and over a grid that widens away from k2 = k3 = 0."""
    along_step, across_step = 0.8, 0.25
    terms = []
    for index in range(-9, 7):
        k1 = math.exp(index * along_step)
        count = math.ceil(math.asinh(100 * max(1, 1 / k1)) / across_step)
        places = [(place + 0.5) * across_step for place in range(count)]
        half = [(k1 * math.sinh(s), k1 * math.cosh(s) * across_step) for s in places]
        whole = half + [(-k, width) for k, width in half]
        plane = sum(_phi_11(k1, k2, k3, gamma) * wide * high for k2, wide in half for k3, high in whole)
        terms.append(4 * plane * k1 * along_step)
    # Below the first k1 the spectrum is flat, and above the last it falls with the power -5/3.
    return sum(terms) + terms[0] / math.expm1(along_step) + terms[-1] / math.expm1(2 / 3 * along_step)


def _phi_11(k1: float, k2: float, k3: float, gamma: float) -> float:
    level = k1 * k1 + k2 * k2
    now = level + k3 * k3
    beta = gamma * _lifetime(now)
    k30 = k3 + beta * k1
    before = level + k30 * k30
    c1 = beta * k1 * k1 * (level - k3 * k30) / (now * level)
    c2 = k2 * before / math.pow(level, 1.5) * math.atan2(beta * k1 * math.sqrt(level), level + k3 * k30)
    zeta = c1 - c2 * k2 / k1
    return (before - k1 * k1 - 2 * k1 * k30 * zeta + level * zeta * zeta) / (4 * math.pi * math.pow(1 + before, 17 / 6))


def _lifetime(k_squared: float) -> float:
    """With x = k^(-2/3), the hypergeometric function in it is the mean of (1 + s³)^(-17/6) from 0 to x."""
    log_x = -math.log(k_squared) / 3
    table = _log_integrals()
    index, share = divmod(min((log_x - _LOG_FIRST) / _LOG_STEP, len(table) - 2), 1)
    log_integral = (1 - share) * table[int(index)] + share * table[int(index) + 1]
    return math.exp(1.5 * log_x - 0.5 * log_integral)


@cache
def _log_integrals() -> list[float]:
    ends = [math.exp(_LOG_FIRST + index * _LOG_STEP) for index in range(800)]
    pieces = [(high - low) * math.pow(1 + ((low + high) / 2) ** 3, -17 / 6) for low, high in pairwise(ends)]
    return [math.log(total) for total in accumulate(pieces, initial=ends[0])]
