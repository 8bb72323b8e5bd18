"""The hub speeds that a row of the load-case table stands for."""

import re
from collections.abc import Sequence

from iecwind.core.errors import InputError, require_range, shown
from iecwind.loadset.parts import Design
from iecwind.standard.distribution import BIN_WIDTH

MAX_SPEEDS = 1000
RANGES = ("all", "parked", "to_design")

_NUMBER = r"(\d+\.?\d*)"


def hub_speeds(words: Sequence[float | str], design: Design) -> list[float]:
    """Rising, distinct speeds in m/s for numbers and words such as ``all``, ``rated-2`` and ``4:24:2``."""
    speeds: dict[float, float] = {}
    for word in words:
        meant = _meaning(word.strip().lower(), design) if isinstance(word, str) else [float(word)]
        for speed in meant:
            require_range("a hub speed", speed, 0.1, 150, "m/s")
            speeds.setdefault(round(speed, 6), speed)
        if len(speeds) > MAX_SPEEDS:
            raise InputError(f"more than the limit of {MAX_SPEEDS:,} speeds")
    return sorted(speeds.values())


def _meaning(word: str, design: Design) -> list[float]:
    turbine = design.turbine
    points = {
        "cut_in": turbine.cut_in,
        "rated": turbine.rated,
        "cut_out": turbine.cut_out,
        "design": 1.4 * design.wind_class.v_ave,
        "maintenance": design.maintenance_speed,
    }
    if word in ("all", "to_design"):
        last = turbine.cut_out if word == "all" else points["design"]
        return [last, *_steps(turbine.cut_in, last, BIN_WIDTH)]
    if word == "parked":
        return _steps(turbine.cut_in, _highest_parked(design) - 1e-6, BIN_WIDTH)
    if re.fullmatch(f"-?{_NUMBER}", word):
        return [float(word)]
    match = re.fullmatch(f"{_NUMBER}:{_NUMBER}:{_NUMBER}", word)
    if match:
        first, last, step = map(float, match.groups())
        if step > max(first, last) and last > 0:
            raise InputError(f"speeds {word}: the order is first:last:step; did you mean {first:g}:{step:g}:{last:g}?")
        if not 0 <= last - first < step * MAX_SPEEDS:
            raise InputError(f"speeds {word}: first:last:step must rise, in at most {MAX_SPEEDS:,} steps")
        return _steps(first, last, step)
    match = re.fullmatch(rf"{_NUMBER}(?:-|:|\.\.){_NUMBER}", word)
    if match:
        raise InputError(f"speeds {word}: write a range with its step, as in {match[1]}:{match[2]}:{BIN_WIDTH:g}")
    match = re.fullmatch(rf"({'|'.join(points)})([+-]{_NUMBER})?", word.replace("cut-", "cut_"))
    if not match:
        raise InputError(
            f"unknown speed {shown(word)}; write a number in m/s, first:last:step, rated+2, "
            f"or one of {', '.join([*points, *RANGES])}"
        )
    return [points[match[1]] + float(match[2] or 0)]


def _steps(first: float, last: float, step: float) -> list[float]:
    return [first + step * n for n in range(int((last - first) / step + 1e-9) + 1)]


def _highest_parked(design: Design) -> float:
    return 0.7 * design.wind_class.v_ref


def speed_range(parked: bool, design: Design) -> tuple[float, float]:
    """The lowest and highest speed of the fatigue cases of a parked turbine, or of an operating one."""
    return (0.0, _highest_parked(design)) if parked else (design.turbine.cut_in, design.turbine.cut_out)
