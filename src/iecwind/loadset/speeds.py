"""The hub speeds that a row of the load-case table stands for, and the share of time that each covers."""

import re
from collections.abc import Sequence

from iecwind.core.errors import InputError, require_range, shown
from iecwind.loadset.basis import Basis
from iecwind.standard.distribution import BIN_WIDTH, Weibull

MAX_SPEEDS = 1000
RANGES = ("all", "parked", "to_design")

_NUMBER = r"(\d+\.?\d*)"


def hub_speeds(words: Sequence[float | str], basis: Basis) -> list[float]:
    """Rising, distinct speeds in m/s for numbers and words such as ``all``, ``rated-2`` and ``4:24:2``."""
    speeds: dict[float, float] = {}
    for word in words:
        for speed in _meaning(word.strip().lower(), basis) if isinstance(word, str) else [float(word)]:
            require_range("a hub speed", speed, 0.1, 150, "m/s")
            speeds.setdefault(round(speed, 6), speed)
        if len(speeds) > MAX_SPEEDS:
            raise InputError(f"more than the limit of {MAX_SPEEDS:,} speeds")
    return sorted(speeds.values())


def _meaning(word: str, basis: Basis) -> list[float]:
    turbine, design = basis.turbine, basis.wind_class
    points = {
        "cut_in": turbine.cut_in,
        "rated": turbine.rated,
        "cut_out": turbine.cut_out,
        "design": 1.4 * design.v_ave,
        "maintenance": basis.settings.maintenance_speed,
    }
    if word in ("all", "to_design"):
        last = turbine.cut_out if word == "all" else points["design"]
        return [last, *_steps(turbine.cut_in, last, BIN_WIDTH)]
    if word == "parked":
        return _steps(turbine.cut_in, _highest_parked(basis) - 1e-6, BIN_WIDTH)
    if re.fullmatch(f"-?{_NUMBER}", word):
        return [float(word)]
    if match := re.fullmatch(f"{_NUMBER}:{_NUMBER}:{_NUMBER}", word):
        first, last, step = map(float, match.groups())
        if not 0 <= last - first < step * MAX_SPEEDS:
            raise InputError(f"speeds {word}: first:last:step must rise, in at most {MAX_SPEEDS:,} steps")
        return _steps(first, last, step)
    match = re.fullmatch(rf"({'|'.join(points)})([+-]{_NUMBER})?", word.replace("cut-", "cut_"))
    if not match:
        raise InputError(
            f"unknown speed {shown(word)}; write a number in m/s, first:last:step, rated+2, "
            f"or one of {', '.join([*points, *RANGES])}"
        )
    return [points[match[1]] + float(match[2] or 0)]


def _steps(first: float, last: float, step: float) -> list[float]:
    return [first + step * n for n in range(int((last - first) / step + 1e-9) + 1)]


def _highest_parked(basis: Basis) -> float:
    return 0.7 * basis.wind_class.v_ref


def distribution(basis: Basis) -> Weibull:
    """The user's Weibull distribution, or the Rayleigh distribution of the class."""
    return Weibull.stated(basis.settings.weibull, basis.wind_class.v_ave)


def speed_range(parked: bool, basis: Basis) -> tuple[float, float]:
    """The speeds in which a turbine is parked, or operates."""
    return (0.0, _highest_parked(basis)) if parked else (basis.turbine.cut_in, basis.turbine.cut_out)
