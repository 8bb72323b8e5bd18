"""Whether the wind at the hub, and the nacelle's heading in it, are those of the case."""

import math
from pathlib import Path

import numpy as np

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.core.types import Array, Mask
from iecwind.files.text import parse_number
from iecwind.formats.bts import open_bts
from iecwind.formats.openfast_input import InputFile
from iecwind.formats.wnd import read_wnd
from iecwind.loads.screening.findings import Findings, Flag, Lacking, Order, Skipped
from iecwind.loads.screening.signals import Signals

# A wind may differ by this share of its speed, and by so many m/s more.
_SHARE = 0.02
_MARGIN = 0.1
_YAW_TOLERANCE = 5.0
# The keys of InflowWind that move its output point or turn the wind.
_PLACING_KEYS = ("WindVxiList", "WindVyiList", "WindVziList", "PropagationDir", "VFlowAng")
_CHECK = "wind"


def check_wind(case: Case, order: Order, signals: Signals, by_hand: bool) -> Findings:
    """A run ``by_hand`` may get its yaw error by turning the wind, and may have read another case's box."""
    directions = [order.direction]
    if by_hand:
        directions += [case.yaw, order.direction + case.yaw]
    direction = order.direction
    if "X" not in signals.wind:
        yield Lacking(_CHECK, "Wind1VelX")
    else:
        try:
            direction, evidence = _nearest_wind(case, order, signals, directions, by_hand)
        except InputError:
            yield Skipped(_CHECK, "the wind's file in the set cannot be read")
        except _MovedError:
            yield Skipped(_CHECK, "keys turn the wind or move InflowWind's output point")
        else:
            if evidence:
                yield Flag("wind", evidence)
    yield from _check_yaw(case, signals, case.nac_yaw + order.direction - direction)


class _MovedError(Exception):
    """The wind's channels are not meant to show the set's wind at the hub."""


def _nearest_wind(
    case: Case, order: Order, signals: Signals, directions: list[float], by_hand: bool
) -> tuple[float, str | None]:
    """The first of the ``directions`` that fits; or the very first, with the evidence against it."""
    if _is_moved(case, order.folder):
        raise _MovedError
    series = None
    if not case.is_turbulent:
        series = _uniform_wind(order.folder / case.wind_file, signals.time)
    elif by_hand:
        series = _box_wind(order.folder / case.wind_file, signals.time)
    evidence = []
    for direction in directions:
        if series is None:
            evidence.append(_against_statistics(case, order, signals, direction))
        else:
            evidence.append(_against_series(case, signals, _turned(series, direction)))
    if all(evidence):
        return directions[0], evidence[0]
    return directions[evidence.index(None)], None


def _is_moved(case: Case, folder: Path) -> bool:
    """Whether the case has its own copy of the InflowWind input, in which the point or the angles differ."""
    if not case.fst_file or not case.inflow_file:
        return False
    copy = (folder / case.fst_file).with_name("InflowWind.dat")
    if not copy.is_file():
        return False
    own = InputFile.read(copy)
    shared = InputFile.read(folder / case.inflow_file)
    return any(_first_number(own, key) != _first_number(shared, key) for key in _PLACING_KEYS if key in shared)


def _first_number(file: InputFile, key: str) -> float:
    words = file.text(key).replace(",", " ").split()
    return parse_number(words[0] if words else "", f"{file.path}: {key}")


def _uniform_wind(path: Path, time: Array) -> Array:
    """The components at the hub, as InflowWind takes them from a .wnd file."""
    wind, _ = read_wnd(path)
    speed = np.interp(time, wind.time, wind.speed + wind.gust)
    angle = np.radians(np.interp(time, wind.time, wind.direction))
    return np.array([speed * np.cos(angle), -speed * np.sin(angle), np.interp(time, wind.time, wind.vertical_speed)])


def _box_wind(path: Path, time: Array) -> Array | None:
    """The components at the hub, if the box is still there and has a point on it."""
    if not path.is_file():
        return None
    box = open_bts(path)
    grid = box.grid
    row, column = grid.hub_node
    if abs(grid.z[row] - grid.hub_height) > 0.01 or grid.y[column]:
        return None
    velocity = box.series([row * grid.ny + column])[:, 0]
    box_time = grid.dt * np.arange(grid.steps)
    if grid.periodic:
        return np.array([np.interp(time, box_time, part, period=grid.dt * grid.steps) for part in velocity.T])
    # InflowWind starts a box that does not repeat half of its width downwind.
    lead = grid.y[-1] / grid.hub_speed
    return np.array([np.interp(time + lead, box_time, part) for part in velocity.T])


def _turned(wind: Array, direction: float) -> dict[str, Array]:
    """The components by name after a clockwise turn."""
    cos = math.cos(math.radians(direction))
    sin = math.sin(math.radians(direction))
    return {"X": wind[0] * cos + wind[1] * sin, "Y": wind[1] * cos - wind[0] * sin, "Z": wind[2]}


def _against_series(case: Case, signals: Signals, expected: dict[str, Array]) -> str | None:
    window = signals.between(case.analysis_start)
    error = np.sqrt(sum((series - expected[axis]) ** 2 for axis, series in signals.wind.items()))
    speed = np.sqrt(sum(series**2 for series in expected.values()))
    # InflowWind may interpolate a box by cubics.
    excess = error - (_SHARE * speed + _MARGIN + 0.3 * (case.sigma or 0.0))
    wrong = window & (excess > 0)
    # At a jump in the wind, the rounding of a printed time can put one step on the wrong side.
    if not (wrong[1:] & wrong[:-1]).any():
        return None
    step = int(np.where(window, excess, -np.inf).argmax())
    found = _in_words(signals, {axis: series[step] for axis, series in signals.wind.items()})
    wanted = _in_words(signals, {axis: series[step] for axis, series in expected.items()})
    return f"at {signals.time[step]:.4g} s the wind is {found}, where {case.wind_file} gives {wanted}"


def _against_statistics(case: Case, order: Order, signals: Signals, direction: float) -> str | None:
    """A box has its mean only over its whole length. The less of it a run holds, the further their means may be."""
    sigma = case.sigma or 0.0
    length = max(order.box_length or case.run_time, signals.step)
    window = signals.between(signals.time[0], signals.time[0] + length)
    span = float(np.ptp(signals.time[window]))
    share = min(max(span, signals.step) / length, 1.0)
    # No part of a series can lie more standard deviations than this from the mean of the whole.
    furthest = math.sqrt((1 - share) / share)
    tolerance = _SHARE * case.wind_speed + _MARGIN + sigma * min(1.5 * furthest, 5.0)

    slope = math.radians(order.slope)
    expected = _turned(case.wind_speed * np.array([math.cos(slope), 0.0, math.sin(slope)]), direction)
    means = {axis: float(series[window].mean()) for axis, series in signals.wind.items()}
    if math.hypot(*(mean - expected[axis] for axis, mean in means.items())) > tolerance:
        wanted = _in_words(signals, {axis: float(value) for axis, value in expected.items()})
        return f"the mean wind over {span:.4g} s is {_in_words(signals, means)}, where {wanted} was ordered"
    return _against_sigma(sigma, signals, window, is_whole=share > 0.9 and span >= 300)


def _against_sigma(sigma: float, signals: Signals, window: Mask, is_whole: bool) -> str | None:
    """The limits are wide, since a box need not be scaled to its σ and the components have less than that."""
    if np.ptp(signals.time[window]) < 10:
        return None
    found = max(float(series[window].std()) for series in signals.wind.values())
    lowest, highest = (0.4, 2.0) if is_whole else (0.05, 3.0)
    if lowest * sigma <= found <= highest * sigma + _MARGIN:
        return None
    return f"the wind's standard deviation is {found:.2f} m/s, where {sigma:.2f} was ordered"


def _in_words(signals: Signals, components: dict[str, float]) -> str:
    """The components that the output has."""
    return ", ".join(f"{axis} {round(components[axis], 2) + 0.0:.2f}" for axis in signals.wind) + " m/s"


def _check_yaw(case: Case, signals: Signals, heading: float) -> Findings:
    """An ordered yaw error must last. Without one, the nacelle is free to follow the wind."""
    if not case.yaw:
        return
    if signals.yaw is None:
        yield Lacking("yaw error", "NacYaw")
        return
    end = case.event_time if case.event == "yaw_fault" and case.event_time is not None else signals.end
    yaw = signals.yaw[signals.between(case.analysis_start, end)]
    offset = float(np.median((yaw - heading + 180) % 360 - 180))
    if abs(offset) > _YAW_TOLERANCE:
        yield Flag("yaw", f"the nacelle stands at {heading + offset:.1f} degrees, where {heading:g} was ordered")
