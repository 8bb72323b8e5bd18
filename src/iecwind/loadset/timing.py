"""When a case's analysis starts, its event happens and its run ends."""

from typing import NamedTuple

from iecwind.core.errors import InputError
from iecwind.loadset.conditions import Condition
from iecwind.loadset.parts import Timing
from iecwind.loadset.series import Series
from iecwind.loadset.turbulent import TurbulentWind
from iecwind.standard.load_cases import LoadCase
from iecwind.standard.transients import EOG_PERIOD, EOG_PERIOD_50_YEARS

DETERMINISTIC_DURATION = 120.0
EVENT_DELAY = 10.0
LONGEST_TRANSIENT = EOG_PERIOD_50_YEARS
# An EOG is at its lowest after this share of its period.
_LULL = 0.2341


class CaseTimes(NamedTuple):
    """Times of the simulation, s."""

    analysis_start: float
    event_time: float | None
    run_time: float


def case_times(row: LoadCase, wind: Condition | TurbulentWind | Series, timing: Timing) -> CaseTimes:
    """The row's own ``duration`` and ``event_delay`` count from the end of the start-up time."""
    if isinstance(wind, Series):
        return CaseTimes(0.0, None, round(float(wind.wind.time[-1]), 6) or timing.duration)
    start = timing.start
    duration = _duration(row, timing)
    end = round(start + duration, 9)
    if row.event == "none" or row.state != "operating":
        return CaseTimes(start, None, end)
    delay = _usual_delay(row, wind, start, duration) if row.event_delay is None else row.event_delay
    if not -start <= delay < duration:
        raise InputError(f"DLC {row.dlc}: event_delay is {delay:g} s; the run lasts from {-start:g} to {duration:g} s")
    event_time = round(start + delay, 9)
    return CaseTimes(min(start, event_time), event_time, end)


def _has_transient(row: LoadCase) -> bool:
    return not row.seeds and row.model not in ("NWP", "EWM")


def _duration(row: LoadCase, timing: Timing) -> float:
    if row.seeds or (row.event == "start_up" and not _has_transient(row)):
        usual = timing.duration
    else:
        usual = min(timing.duration, DETERMINISTIC_DURATION)
    duration = row.duration or usual
    return max(duration, LONGEST_TRANSIENT) if _has_transient(row) else duration


def _usual_delay(row: LoadCase, wind: Condition | TurbulentWind, start: float, duration: float) -> float:
    if row.event == "start_up":
        # The rotor should be speeding up when a transient arrives.
        return -start / 2 if _has_transient(row) else 0.0
    if isinstance(wind, Condition) and wind.model == "EOG":
        period = EOG_PERIOD_50_YEARS if wind.years == 50 else EOG_PERIOD
        return min(round(_LULL * period, 2), duration / 2)
    return min(EVENT_DELAY, duration / 4)
