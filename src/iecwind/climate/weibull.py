"""Fitting a Weibull distribution to speeds. A fit is None if they hardly vary."""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from iecwind.core.types import Array
from iecwind.standard.distribution import Weibull

_SHAPES = (0.2, 50.0)


def likelihood_fit(speeds: Array) -> Weibull | None:
    """By maximum likelihood, of the speeds above 0: Σ v^k ln v / Σ v^k − 1/k = mean ln v, and A^k = mean v^k."""
    if not (speeds := speeds[speeds > 0]).size:
        return None
    logs = np.log(speeds / speeds.max())
    shape = _root(lambda k: np.average(logs, weights=np.exp(k * logs)) - 1 / k - logs.mean())
    return Weibull(float(speeds.max() * np.exp(shape * logs).mean() ** (1 / shape)), shape) if shape else None


def energy_fit(speeds: Array, weights: Array) -> Weibull | None:
    """The European Wind Atlas's fit, which keeps the mean cube and the share of time above the mean.

    Calms hardly move it, so it suits binned speeds and those that a regression has cut off at 0.
    """
    values, index = np.unique(speeds, return_inverse=True)
    if np.count_nonzero(shares := np.bincount(index, weights)) < 2:
        return None
    shares = shares / shares.sum()
    mean, cube = shares @ values, shares @ values**3
    above = 1 - np.interp(mean, values, shares.cumsum() - shares / 2)

    def scale(shape: float) -> float:
        return float((cube / math.gamma(1 + 3 / shape)) ** (1 / 3))

    shape = _root(lambda k: math.exp(-((mean / scale(k)) ** k)) - above)
    return Weibull(scale(shape), shape) if shape else None


def _root(excess: Callable[[float], float]) -> float | None:
    return float(brentq(excess, *_SHAPES, xtol=1e-12)) if excess(_SHAPES[0]) < 0 < excess(_SHAPES[1]) else None
