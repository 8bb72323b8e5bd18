"""The distributions of 10-minute mean wind speeds and of extremes, and bins of speed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array

# The usual distance between the speeds of a load case, m/s.
BIN_WIDTH = 2.0


@dataclass(frozen=True)
class Weibull:
    """P(V > v) = exp(-(v/scale)^shape), with the scale in m/s."""

    scale: float
    shape: float

    @classmethod
    def rayleigh(cls, mean: float) -> Self:
        """The distribution of the standard's classes: P(V > v) = exp(-π (v / 2 Vave)²)."""
        return cls(2 * mean / math.sqrt(math.pi), 2.0)

    @classmethod
    def stated(cls, values: Sequence[float], v_ave: float) -> Self:
        """The user's scale and shape, or without them the Rayleigh distribution of a class."""
        if not values:
            return cls.rayleigh(v_ave)
        if len(values) != 2:
            raise InputError("weibull needs two numbers, the scale in m/s and the shape, as in 9.6,2.1")
        require_range("the Weibull scale", values[0], 1, 40, "m/s")
        require_range("the Weibull shape", values[1], 0.5, 6, "(the scale comes first)")
        return cls(*values)

    @property
    def mean(self) -> float:
        """The mean speed, m/s."""
        return self.scale * math.gamma(1 + 1 / self.shape)

    def probability(self, low: float | Array, high: float | Array) -> Array:
        """The share of time with a speed between ``low`` and ``high``."""
        return np.asarray(self._above(low) - self._above(high))

    def _above(self, speed: float | Array) -> Array:
        return np.asarray(np.exp(-((np.maximum(speed, 0.0) / self.scale) ** self.shape)))


@dataclass(frozen=True, eq=False)
class Gumbel:
    """F(x) = exp(−exp(−(x − mode)/scale)). Arrays hold several distributions side by side."""

    mode: Array
    scale: Array

    @classmethod
    def fitted(cls, maxima: Array) -> Self:
        """By moments, over the first axis: scale = √6 sd/π, and mode = mean − 0.577 scale."""
        scale = math.sqrt(6) * np.std(maxima, axis=0, ddof=1) / math.pi
        mode = np.mean(maxima, axis=0) - np.euler_gamma * scale
        return cls(mode, scale)

    def level(self, periods: float) -> Array:
        """The value that recurs once in so many periods. The formula has none for one period; that is the mode."""
        if periods <= 1:
            return self.mode
        return self.mode - self.scale * math.log(-math.log(1 - 1 / periods))

    def exceedance(self, level: Array) -> Array:
        """1 − F. A distribution without scatter is a step at its mode."""
        with np.errstate(all="ignore"):
            chance = -np.expm1(-np.exp((self.mode - level) / self.scale))
        return np.where(self.scale > 0, chance, self.mode > level)


def operating_bins(speeds: Sequence[float], cut_in: float, cut_out: float) -> list[tuple[float, float]]:
    """The same bins as ``speed_bins``, less what lies beyond the speeds at which a turbine operates."""
    bins = speed_bins(speeds, cut_in, cut_out)
    return [(min(max(low, cut_in), cut_out), min(max(high, cut_in), cut_out)) for low, high in bins]


def speed_bins(speeds: Sequence[float], low: float, high: float) -> list[tuple[float, float]]:
    """Bins about rising speeds, which meet half-way between them.

    The first and last bins extend as far beyond their speed as they do towards their neighbour. They end at ``low``
    and ``high``, unless their own speed is beyond that limit.
    """
    middles = [(slower + faster) / 2 for slower, faster in pairwise(speeds)]
    below = middles[0] - speeds[0] if middles else BIN_WIDTH / 2
    above = speeds[-1] - middles[-1] if middles else BIN_WIDTH / 2
    first = max(speeds[0] - below, low if speeds[0] >= low else 0.0)
    last = speeds[-1] + above
    if speeds[-1] <= high:
        last = min(last, high)
    return list(pairwise([first, *middles, last]))
