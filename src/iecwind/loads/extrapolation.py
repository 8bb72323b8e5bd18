"""The 50-year load from the extremes of short runs, as DLC 1.1 asks."""

from collections.abc import Sequence

import numpy as np

from iecwind.core.types import Array
from iecwind.loads.fatigue import YEAR
from iecwind.standard.distribution import Gumbel

RETURN_YEARS = 50
MIN_SEEDS = 6


def return_level(maxima: Sequence[Array], runs_a_year: Array) -> tuple[Array, list[int]]:
    """For each channel, the level that is passed once in 50 years, and the speed that does so most often.

    ``maxima`` has an array of runs by channels for each speed. Each gets a Gumbel distribution F by the method of
    moments, and the level x solves Σ N (1 − F(x)) = 1, where N is the number of such runs in 50 years.
    """
    fits = [Gumbel.fitted(runs) for runs in maxima]
    by_speed = Gumbel(np.array([fit.mode for fit in fits]), np.array([fit.scale for fit in fits]))
    run_counts = RETURN_YEARS * runs_a_year[:, None]

    # Bisection, for all channels at once.
    low = (by_speed.mode - 5 * by_speed.scale).min(axis=0)
    high = (by_speed.mode + 50 * by_speed.scale).max(axis=0)
    for _ in range(80):
        middle = (low + high) / 2
        too_low = (run_counts * by_speed.exceedance(middle)).sum(axis=0) > 1
        low = np.where(too_low, middle, low)
        high = np.where(too_low, high, middle)
    worst_speeds = (run_counts * by_speed.exceedance(low)).argmax(axis=0)
    return high, worst_speeds.tolist()


def runs_in_a_year(probability: float, duration: float) -> float:
    """How many runs of ``duration`` s fit into a bin's share of a year."""
    return probability * YEAR / duration
