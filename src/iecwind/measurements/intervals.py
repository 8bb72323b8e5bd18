"""90 % intervals from records that are serially correlated, by leaving out one block of time after another.

This is the block jackknife (Künsch, Annals of Statistics 17, 1989) with blocks that do not overlap.
"""

import math

import numpy as np

from iecwind.core.types import Array
from iecwind.standard.turbulence import QUANTILE_90

LEVEL = 0.9
DAY = 86_400.0
# The 95 % quantile of Student's t by its degrees of freedom. It is nearly linear in their inverse.
_STUDENT = {math.inf: 1.645, 20: 1.725, 10: 1.812, 6: 1.943, 4: 2.132, 3: 2.353, 2: 2.920, 1.5: 3.705, 1: 6.314}
_SHORTEST_BLOCK = 0.25 * DAY
_MOST_BLOCKS = 1000
# A campaign that misses the roughest spells has a low σ and a small scatter at once. So the upper end is further away,
# by this many standard errors over the root of the number of blocks. The figure comes from simulated campaigns.
_SKEW = 2.0


def student_factor(freedom: Array | float) -> Array:
    """The half-width of a 90 % interval in standard errors, if these have so many degrees of freedom."""
    inverses = [1 / degrees for degrees in _STUDENT]
    return np.asarray(np.interp(1 / np.maximum(freedom, 1), inverses, list(_STUDENT.values())))


def jackknife_error(estimates: Array) -> float:
    """The standard error of an estimate, from its values with each block left out in turn."""
    return float(np.std(estimates) * math.sqrt(len(estimates) - 1))


def representative_factors(seconds: Array, speed: Array, sigma: Array, step: float) -> Array:
    """For each 1 m/s bin that has records, the ends of the interval of mean σ + 1.28 sd, as factors [end, bin].

    The records are at rising ``seconds``, usually ``step`` apart. A bin whose records lie in one block gets NaN.
    """
    if not len(speed):
        return np.empty((2, 0))
    count, total, squares = _block_sums(seconds, speed, sigma, step)
    bin_count = count.sum(axis=1, keepdims=True)
    bin_total = total.sum(axis=1, keepdims=True)
    bin_squares = squares.sum(axis=1, keepdims=True)
    has_records = count > 0
    blocks = has_records.sum(axis=1)
    with np.errstate(all="ignore"):
        estimate = _representative(bin_count, bin_total, bin_squares)
        without_block = _representative(bin_count - count, bin_total - total, bin_squares - squares)
        changes = np.where(has_records, np.log(without_block / estimate), 0)
        error = np.sqrt((blocks - 1) / blocks * (changes**2).sum(axis=1))
        # A bin that a few storms fill has few independent blocks, however many others add a record.
        effective_blocks = bin_count[:, 0] ** 2 / (count**2).sum(axis=1)
        below = student_factor(effective_blocks - 1)
        above = below + _SKEW / np.sqrt(effective_blocks)
        factors = np.exp([-below * error, above * error])
    return np.where((blocks > 1) & np.isfinite(error), factors, np.nan)


def _block_sums(seconds: Array, speed: Array, sigma: Array, step: float) -> tuple[Array, Array, Array]:
    """The count, Σσ and Σσ² as [bin, block]. A block is half the root of the days of data: 2.7 days for a month."""
    days = len(speed) * step / DAY
    span = seconds[-1] - seconds[0]
    length = max(DAY * math.sqrt(days) / 2, _SHORTEST_BLOCK, span / _MOST_BLOCKS)
    block_count = int(span / length) + 1
    cell = (speed + 0.5).astype(np.intp)
    shape = (int(cell.max()) + 1, block_count)
    cell *= block_count
    cell += ((seconds - seconds[0]) / length).astype(np.intp)
    count, total, squares = (
        np.bincount(cell, weights, shape[0] * shape[1]).astype(float).reshape(shape)
        for weights in (None, sigma, sigma**2)
    )
    filled = count.any(axis=1)
    return count[filled], total[filled], squares[filled]


def _representative(count: Array, total: Array, squares: Array) -> Array:
    mean = total / count
    variance = np.maximum(squares - total * mean, 0) / np.maximum(count - 1, 1)
    return np.asarray(mean + QUANTILE_90 * np.sqrt(variance))
