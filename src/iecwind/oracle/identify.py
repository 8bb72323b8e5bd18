"""Find the shape that a file's rows have, knowing nothing else about them."""

import math
from dataclasses import replace
from itertools import accumulate
from statistics import median

from .curve_fit import Curve, Fit, fit_timing
from .samples import Sample
from .shape import COURSES, STEADY, Shape
from .standard import DURATION, LONGEST_TRANSIENT
from .wnd import Row

# What must change, in m/s or degrees, to count as a transient. Less is a fault in a row.
_LEAST_CHANGE = {"speed": 0.1, "direction": 0.5, "horizontal shear": 0.5, "vertical shear": 0.5}
# The families in which just these quantities change. The first quantity gives the timing.
_FAMILIES = {
    ("speed",): ("EOG", "ECG"),
    ("direction",): ("EDC",),
    ("direction", "speed"): ("ECD",),
    ("horizontal shear",): ("EWSH",),
    ("vertical shear",): ("EWSV",),
}
_AMPLITUDES = {"speed": "gust", "direction": "turn", "horizontal shear": "shear", "vertical shear": "shear"}
_WORST_FIT = 0.01  # root mean square, as a share of the range
_FEWEST_ROWS = 3


class NoShapeError(ValueError):
    """The rows have no shape of the standard's. The message says what they do."""


def identify(samples: list[Sample]) -> Shape:
    rows = [sample.row for sample in samples]
    times, signals = [row.time for row in rows], _signals(rows)
    steady = Shape(
        family=STEADY,
        speed=median(signals["speed"]),
        exponent=median(row.exponent for row in rows),
        slope=median(math.degrees(math.atan2(row.vertical_speed, row.speed + row.gust)) for row in rows),
        heading=median(signals["direction"]),
    )
    if abs(steady.slope) > 45:
        raise NoShapeError("the wind blows backwards, or more up or down than along")
    cos = math.cos(math.radians(steady.slope))
    changing = tuple(sorted(key for key, values in signals.items() if _range(values) > _LEAST_CHANGE[key]))
    if not changing:
        return replace(steady, speed=steady.speed / cos)
    if changing not in _FAMILIES:
        raise NoShapeError(f"no transient changes {' and '.join(changing)} together")

    candidates = [(family, _fits(family, times, [signals[key] for key in changing])) for family in _FAMILIES[changing]]
    family, listed = min(candidates, key=lambda candidate: candidate[1][0].rms)
    fits, timing = dict(zip(changing, listed, strict=True)), listed[0]
    for key, fit in fits.items():
        if fit.rms > _WORST_FIT * _range(signals[key]) + _LEAST_CHANGE[key] / 3:
            raise NoShapeError(f"the {key} changes by {_range(signals[key]):.4g}, but not as in any transient")
    if sum(0.02 < (time - timing.start) / timing.duration < 0.98 for time in times) < _FEWEST_ROWS:
        raise NoShapeError(f"the {' and the '.join(changing)} change in too few rows to show a shape")
    speed = (fits["speed"].base if "speed" in fits else steady.speed) / cos
    if speed < _LEAST_CHANGE["speed"]:
        raise NoShapeError("there is no wind before the transient")
    amplitudes = {_AMPLITUDES[key]: fit.amplitude for key, fit in fits.items()}
    return replace(
        steady,
        family=family,
        speed=speed,
        start=timing.start,
        duration=timing.duration,
        gust=amplitudes.get("gust", 0.0) / cos,
        turn=amplitudes.get("turn", 0.0),
        shear=amplitudes.get("shear", 0.0) / cos,
        heading=fits["direction"].base if "direction" in fits else steady.heading,
        sheared_gust="speed" in fits and _range([row.speed for row in rows]) > _range([row.gust for row in rows]),
    )


def _signals(rows: list[Row]) -> dict[str, list[float]]:
    """The horizontal speed and the direction at the hub, and the differences in speed across the rotor."""
    directions = accumulate(
        (row.direction for row in rows), lambda before, now: before + math.remainder(now - before, 360)
    )
    return {
        "speed": [row.speed + row.gust for row in rows],
        "direction": list(directions),
        "horizontal shear": [row.speed * row.horizontal_shear for row in rows],
        "vertical shear": [row.speed * row.vertical_shear for row in rows],
    }


def _fits(family: str, times: list[float], signals: list[list[float]]) -> list[Fit]:
    leading, *others = (Curve(times, values, COURSES[family]) for values in signals)
    usual = [DURATION[family[:3]], *([LONGEST_TRANSIENT] if family == "EOG" else [])]
    timing = fit_timing(leading, usual)
    return [timing, *(curve.at(timing.start, timing.duration) for curve in others)]


def _range(values: list[float]) -> float:
    return max(values) - min(values)
