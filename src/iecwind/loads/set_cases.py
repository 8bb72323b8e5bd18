"""What the analysis asks of a set's cases, and the distribution of speeds that weighs them."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from iecwind.core.case import Case, Statistic
from iecwind.core.errors import InputError, shown
from iecwind.formats import manifest
from iecwind.formats.manifest import is_number
from iecwind.standard.distribution import Weibull

_Key = TypeVar("_Key", bound=Hashable)
_TRANSIENTS = ("EOG", "EDC", "ECD", "ECG", "EWS")


@dataclass(frozen=True)
class Climate:
    """The distribution of speeds, if the set has one, and the range in which the turbine operates."""

    distribution: Weibull | None
    cut_in: float
    cut_out: float

    def probability(self, low: float, high: float) -> float:
        """The share of time between two speeds; none if they are the wrong way round."""
        if self.distribution is None:
            raise InputError(f"{manifest.NAME}: has neither weibull nor vave, so the speeds cannot be weighted")
        return float(self.distribution.probability(low, high)) if high > low else 0.0


def read_climate(content: manifest.Manifest) -> Climate:
    """The distribution that the set's weights were made from."""
    distribution = None
    values = content.inputs.get("weibull")
    if values:
        if not (isinstance(values, list) and len(values) == 2 and all(is_number(v) and v > 0 for v in values)):
            raise InputError(f"{manifest.NAME}: weibull is {shown(values)}; it must be a scale and a shape")
        distribution = Weibull(*values)
    elif content.inputs.get("vave"):
        distribution = Weibull.rayleigh(content.number("vave"))
    return Climate(distribution, content.number("cut_in"), content.number("cut_out"))


def table_row(case: Case) -> str:
    """The name of a case's row in the load-case table, as in ``6.1 EWM steady``."""
    words = [case.dlc or "single", case.model]
    if case.model == "EWM" and not case.is_turbulent:
        words.append("steady")
    if case.has_event:
        words.append(case.event)
    return " ".join(words)


def statistic_of(case: Case) -> Statistic | None:
    """How the extremes of a case's runs are reduced; None if it is for fatigue alone."""
    if case.analysis == "fatigue":
        return None
    return case.statistic or "max"


def speed_bin(case: Case) -> tuple[float, float]:
    """The speeds that a fatigue case stands for, m/s."""
    return case.bin_low or 0.0, case.bin_high or 0.0


def condition_in_words(case: Case) -> str:
    """The speed, yaw error and point of a sweep over whose seeds a statistic is taken."""
    words = [f"{case.wind_speed:g} m/s"]
    if case.yaw:
        words.append(f"yaw {case.yaw:g}")
    if case.event_time is not None:
        words.append(f"event at {case.event_time:g} s")
    if case.azimuth is not None:
        words.append(f"azimuth {case.azimuth:g}")
    words += [f"{key} {value}" for key, value in (case.model_values or {}).items()]
    return ", ".join(words)


def onset(case: Case) -> float | None:
    """When the gust or the event begins, s, if the case has one."""
    times = []
    if case.event_time is not None:
        times.append(case.event_time)
    if case.model in _TRANSIENTS:
        times.append(case.analysis_start)
    return min(times, default=None)


def grouped(cases: Iterable[Case], key: Callable[[Case], _Key]) -> dict[_Key, list[Case]]:
    """The cases by a key, in the order of the set."""
    groups: dict[_Key, list[Case]] = {}
    for case in cases:
        groups.setdefault(key(case), []).append(case)
    return groups
