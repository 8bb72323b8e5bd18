"""The 50-year load from the extremes of short runs, as DLC 1.1 asks."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from iecwind.core.types import Array
from iecwind.loads.fatigue import YEAR

RETURN_YEARS = 50
MIN_SEEDS = 6


def speed_bins(speeds: Sequence[float], cut_in: float, cut_out: float) -> list[tuple[float, float]]:
    """Bins about rising speeds, which meet half-way and stay within the operating range."""
    middles = [(a + b) / 2 for a, b in pairwise(speeds)]
    below, above = (middles[0] - speeds[0], speeds[-1] - middles[-1]) if middles else (1.0, 1.0)
    edges = [speeds[0] - below, *middles, speeds[-1] + above]
    return list(pairwise(min(max(edge, cut_in), cut_out) for edge in edges))


def return_level(maxima: Sequence[Array], runs_a_year: Array) -> tuple[Array, list[int]]:
    """For each channel, the level that is passed once in 50 years, and the speed that does so most often.

    ``maxima`` has an array of runs by channels for each speed. Each gets a Gumbel distribution F by the method of
    moments, and the level x solves Σ N (1 − F(x)) = 1, where N is the number of such runs in 50 years.
    """
    means = np.array([runs.mean(axis=0) for runs in maxima])
    scale = np.array([runs.std(axis=0, ddof=1) for runs in maxima]) * math.sqrt(6) / math.pi
    mode = means - np.euler_gamma * scale

    def passes(level: Array) -> Array:
        with np.errstate(all="ignore"):
            chance = np.where(scale > 0, -np.expm1(-np.exp((mode - level) / scale)), mode > level)
        return np.asarray(RETURN_YEARS * runs_a_year[:, None] * chance)

    low, high = (mode - 5 * scale).min(axis=0), (mode + 50 * scale).max(axis=0)
    for _ in range(80):
        middle = (low + high) / 2
        often = passes(middle).sum(axis=0) > 1
        low, high = np.where(often, middle, low), np.where(often, high, middle)
    return high, passes(low).argmax(axis=0).tolist()


def runs_in_a_year(probability: float, duration: float) -> float:
    """How many runs of ``duration`` s fit into a bin's share of a year."""
    return probability * YEAR / duration
