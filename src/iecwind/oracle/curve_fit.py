"""Least squares of value = base + amplitude * course((time - start) / duration)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

_MOST_POINTS = 400
_ITERATIONS = 40
_STIRRING = 0.03  # of the range
_STIRRED_SHARE = 0.85  # about this much of each course lies between its first and last stirring


class Fit(NamedTuple):
    start: float
    duration: float
    base: float
    amplitude: float
    residuals: list[float]

    @property
    def rms(self) -> float:
        return math.sqrt(fmean(value * value for value in self.residuals))


@dataclass(frozen=True)
class Curve:
    """Values at rising times, and the course that they may follow."""

    times: Sequence[float]
    values: Sequence[float]
    course: Callable[[float], float]

    def at(self, start: float, duration: float) -> Fit:
        """The best base and amplitude for this timing."""
        shares = [self.course((time - start) / duration) for time in self.times]
        mean_share, mean_value = fmean(shares), fmean(self.values)
        pairs = list(zip(shares, self.values, strict=True))
        spread = sum((share - mean_share) ** 2 for share in shares)
        moment = sum((share - mean_share) * (value - mean_value) for share, value in pairs)
        amplitude = moment / spread if spread > 1e-12 else 0.0
        base = mean_value - amplitude * mean_share
        return Fit(start, duration, base, amplitude, [value - base - amplitude * share for share, value in pairs])


def fit_timing(curve: Curve, usual_durations: Sequence[float]) -> Fit:
    """The best fit, with a usual duration and a round start if those do about as well. Values must not be constant."""
    first, last = _stirred(curve)
    duration = (last - first) / _STIRRED_SHARE
    start = (first + last - duration) / 2
    near = _thinned(curve, start, duration)
    guesses = [near.at(start, duration), *(near.at(first - 0.07 * usual, usual) for usual in usual_durations)]
    best = min((_descend(near, guess, free_duration=True) for guess in guesses), key=lambda fit: fit.rms)
    good_enough = 1.25 * best.rms + 3e-6 * abs(best.amplitude)

    for duration in (*usual_durations, round(best.duration, 1) or best.duration):
        centred = near.at(best.start + (best.duration - duration) / 2, duration)
        rounder = _descend(near, centred, free_duration=False)
        if rounder.rms <= good_enough:
            best = rounder
            break
    nearest_row = min(curve.times, key=lambda time: abs(time - best.start))
    starts = (nearest_row, round(best.start, 1), round(best.start, 2), round(best.start, 3))
    start = next((start for start in starts if near.at(start, best.duration).rms <= good_enough), best.start)
    return _thinned(curve, start, best.duration).at(start, best.duration)


def _stirred(curve: Curve) -> tuple[float, float]:
    """When the values leave their first level and reach their last."""
    times, values = curve.times, curve.values
    step = _STIRRING * (max(values) - min(values))

    def crossing(order: range) -> float:
        level = values[order[0]]
        index = next(index for index in order if abs(values[index] - level) > step)
        before, inner = index - order.step, index + order.step
        # The row before may lie long before the transient, so the step inside it limits the guess.
        reach = abs(times[inner] - times[index]) if inner in order else math.inf
        return times[index] - order.step * min(abs(times[index] - times[before]), reach) / 2

    forwards = range(len(times))
    first, last = crossing(forwards), crossing(forwards[::-1])
    return first, max(last, first + 1e-3)


def _thinned(curve: Curve, start: float, duration: float) -> Curve:
    """Enough points of the transient and its surroundings, and both ends."""
    low, high = start - duration / 2, start + 1.5 * duration
    inside = [index for index, time in enumerate(curve.times) if low <= time <= high]
    kept = sorted({0, *inside[:: len(inside) // _MOST_POINTS + 1], len(curve.times) - 1})
    return Curve([curve.times[index] for index in kept], [curve.values[index] for index in kept], curve.course)


def _descend(curve: Curve, fit: Fit, free_duration: bool) -> Fit:
    """Gauss-Newton steps in the start and the duration, each halved until it helps."""
    for _ in range(_ITERATIONS):
        shift, stretch = _newton_step(curve, fit, free_duration)
        limit = min(1.0, 0.25 * fit.duration / (abs(shift) + abs(stretch) + 1e-300))
        scales = (limit / 2**halvings for halvings in range(5))
        trials = (curve.at(fit.start + scale * shift, fit.duration + scale * stretch) for scale in scales)
        to_beat = fit.rms * (1 - 1e-6)
        better = next((trial for trial in trials if trial.rms < to_beat), None)
        if better is None:
            break
        fit = better
    return fit


def _newton_step(curve: Curve, fit: Fit, free_duration: bool) -> tuple[float, float]:
    nudge = 1e-6 * fit.duration

    def slopes(other: Fit) -> list[float]:
        return [(here - there) / nudge for here, there in zip(fit.residuals, other.residuals, strict=True)]

    by_start = slopes(curve.at(fit.start + nudge, fit.duration))
    start_start, start_left = _dot(by_start, by_start), _dot(by_start, fit.residuals)
    if not free_duration:
        return (start_left / start_start if start_start else 0.0), 0.0
    by_duration = slopes(curve.at(fit.start, fit.duration + nudge))
    both, duration_duration = _dot(by_start, by_duration), _dot(by_duration, by_duration)
    duration_left = _dot(by_duration, fit.residuals)
    determinant = start_start * duration_duration - both * both
    if determinant <= 0:
        return 0.0, 0.0
    shift = (start_left * duration_duration - duration_left * both) / determinant
    return shift, (duration_left * start_start - start_left * both) / determinant


def _dot(left: list[float], right: list[float]) -> float:
    return sum(a * b for a, b in zip(left, right, strict=True))
