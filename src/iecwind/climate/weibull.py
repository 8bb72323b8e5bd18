"""Fitting a Weibull distribution to speeds. A fit is None if they hardly vary."""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from iecwind.core.types import Array
from iecwind.standard.distribution import Weibull

_LOWEST_SHAPE = 0.2
_HIGHEST_SHAPE = 50.0


def likelihood_fit(speeds: Array) -> Weibull | None:
    """The maximum-likelihood fit to the speeds above 0.

    The shape k solves Σ v^k ln v / Σ v^k − 1/k = mean ln v, and the scale A is given by A^k = mean v^k.
    """
    speeds = speeds[speeds > 0]
    if not speeds.size:
        return None
    logs = np.log(speeds / speeds.max())

    def excess(shape: float) -> float:
        return float(np.average(logs, weights=np.exp(shape * logs)) - 1 / shape - logs.mean())

    shape = _solve_shape(excess)
    if shape is None:
        return None
    scale = speeds.max() * np.exp(shape * logs).mean() ** (1 / shape)
    return Weibull(float(scale), shape)


def energy_fit(speeds: Array, weights: Array) -> Weibull | None:
    """The European Wind Atlas's fit, which keeps the mean cube and the share of time above the mean.

    Calms hardly move it, so it suits binned speeds and those that a regression has cut off at 0.
    """
    values, index = np.unique(speeds, return_inverse=True)
    shares = np.bincount(index, weights)
    if np.count_nonzero(shares) < 2:
        return None
    shares = shares / shares.sum()
    mean = shares @ values
    mean_cube = shares @ values**3
    share_above_mean = 1 - np.interp(mean, values, shares.cumsum() - shares / 2)

    def scale(shape: float) -> float:
        return float((mean_cube / math.gamma(1 + 3 / shape)) ** (1 / 3))

    def excess(shape: float) -> float:
        return float(math.exp(-((mean / scale(shape)) ** shape)) - share_above_mean)

    shape = _solve_shape(excess)
    if shape is None:
        return None
    return Weibull(scale(shape), shape)


def _solve_shape(excess: Callable[[float], float]) -> float | None:
    """The shape at which ``excess`` rises through 0, or None if that is outside the range of shapes."""
    if not excess(_LOWEST_SHAPE) < 0 < excess(_HIGHEST_SHAPE):
        return None
    return float(brentq(excess, _LOWEST_SHAPE, _HIGHEST_SHAPE, xtol=1e-12))
