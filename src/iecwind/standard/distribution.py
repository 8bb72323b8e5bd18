"""The distribution of 10-minute mean wind speeds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array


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
        above_low, above_high = (np.exp(-((np.maximum(v, 0.0) / self.scale) ** self.shape)) for v in (low, high))
        return np.asarray(above_low - above_high)
