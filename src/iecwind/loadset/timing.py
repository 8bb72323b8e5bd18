"""When a case's analysis starts, its event happens and its run ends."""

import math
from typing import NamedTuple

from iecwind.core.errors import InputError
from iecwind.loadset.conditions import Condition
from iecwind.loadset.parts import Timing
from iecwind.loadset.series import Series
from iecwind.loadset.turbulent import TurbulentWind
from iecwind.standard.load_cases import LoadCase
from iecwind.standard.transients import EOG_PERIOD, EOG_PERIOD_50_YEARS

Wind = Condition | TurbulentWind | Series

DETERMINISTIC_DURATION = 120.0
EVENT_DELAY = 10.0
LONGEST_TRANSIENT = EOG_PERIOD_50_YEARS
# A run goes on for at least this long after its start-up or stop is complete, s.
SETTLING = 20.0
# An EOG is at its lowest after this share of its period.
_LULL = 0.2341

# The times that are tried beside the usual one, in s from the start of an EOG of 10.5 s or an EDC of 6 s.
# They hold those of DTU's design load basis, as its Wind Energy Toolbox (wetb) has them. Faults and stops have more,
# around the gust's peak and its second lull, because benchmarks/event_timing.py finds the largest loads there.
_EOG_FAULTS = (3.0, 4.0, 4.5, 5.0, 5.25, 5.5, 6.0, 8.0, 9.0, 10.0)
_EOG_STOPS = (0.1, 4.0, 5.0, 6.5, 7.0, 8.0, 9.0, 10.0)
_EOG_START_UPS = (0.1, 2.5, 4.0, 5.25)
_EDC_EVENTS = (-0.1, 3.0)

_STOPS = ("grid_loss", "emergency_stop", "pitch_runaway", "pitch_stuck", "normal_stop")


class CaseTimes(NamedTuple):
    """Times of the simulation, s."""

    analysis_start: float
    event_time: float | None
    run_time: float


class Delay(NamedTuple):
    """When the event happens, in s after the start-up time. The ``plain`` one of a row adds nothing to a case's id."""

    seconds: float
    plain: bool


def event_delays(row: LoadCase, wind: Wind, timing: Timing) -> tuple[Delay, ...]:
    """The row's own delays, or else the usual one and those of the default sweep. A row with no event has one of 0."""
    if not row.has_timed_event:
        return (Delay(0.0, True),)
    duration = _duration(row, timing)
    usual = _usual_delay(row, wind, timing.start, duration)
    if row.event_delay is None:
        delays = [usual, *(delay for delay in _swept_delays(row, wind) if delay >= -timing.start)]
    else:
        delays = list(row.event_delay) if isinstance(row.event_delay, tuple) else [row.event_delay]
    for delay in delays:
        if not -timing.start <= delay < duration:
            raise InputError(f"event_delay is {delay:g} s; the run lasts from {-timing.start:g} to {duration:g} s")
    distinct = dict.fromkeys(delays)
    return tuple(Delay(delay, delay == usual or len(distinct) == 1) for delay in distinct)


def case_times(row: LoadCase, wind: Wind, timing: Timing, delay: Delay, event_length: float | None) -> CaseTimes:
    """``event_length`` is how long the model takes to start or to stop, if that is known."""
    if isinstance(wind, Series):
        return CaseTimes(0.0, None, round(float(wind.wind.time[-1]), 6) or timing.duration)
    start = timing.start
    duration = _duration(row, timing)
    if not row.has_timed_event:
        return CaseTimes(start, None, round(start + duration, 9))
    if event_length is not None and _may_lengthen(row, timing, delay):
        duration = max(duration, math.ceil(delay.seconds + event_length + SETTLING))
    duration = min(duration, _lean_duration(row, timing, delay, event_length))
    event_time = round(start + delay.seconds, 9)
    return CaseTimes(min(start, event_time), event_time, round(start + duration, 9))


def _duration(row: LoadCase, timing: Timing) -> float:
    if row.seeds or (row.event == "start_up" and not row.has_transient):
        usual = timing.duration
    else:
        usual = min(timing.duration, DETERMINISTIC_DURATION)
    duration = row.duration or usual
    return max(duration, LONGEST_TRANSIENT) if row.has_transient else duration


def _may_lengthen(row: LoadCase, timing: Timing, delay: Delay) -> bool:
    """The user's own times stand, and so does a short duration, which is that of a trial."""
    if row.duration is not None or row.event_delay is not None or timing.duration < DETERMINISTIC_DURATION:
        return False
    # That case is there for the transient, which meets a rotor that is speeding up. The others follow the whole start.
    is_early_start = row.event == "start_up" and row.has_transient and delay.plain
    return not is_early_start


def _lean_duration(row: LoadCase, timing: Timing, delay: Delay, event_length: float | None) -> float:
    """How much of a run a lean set needs. Fatigue needs all of it, and so does a slow stop of unknown length."""
    if timing.after_stop is None or row.duration is not None or row.analysis != "ultimate" or row.event not in _STOPS:
        return math.inf
    if row.event == "normal_stop" and event_length is None:
        return math.inf
    needed = math.ceil(delay.seconds + (event_length or 0.0) + timing.after_stop)
    return max(needed, LONGEST_TRANSIENT)


def _usual_delay(row: LoadCase, wind: Wind, start: float, duration: float) -> float:
    if row.event == "start_up":
        # The rotor should be speeding up when a transient arrives.
        return -start / 2 if row.has_transient else 0.0
    if wind.model == "EOG":
        return min(round(_LULL * _gust_period(wind), 2), duration / 2)
    return min(EVENT_DELAY, duration / 4)


def _swept_delays(row: LoadCase, wind: Wind) -> tuple[float, ...]:
    if row.analysis == "fatigue" or wind.model not in ("EOG", "EDC"):
        return ()
    if wind.model == "EDC":
        return _EDC_EVENTS
    delays = {"start_up": _EOG_START_UPS, "normal_stop": _EOG_STOPS}.get(row.event, _EOG_FAULTS)
    stretch = _gust_period(wind) / EOG_PERIOD
    return tuple(round(delay * stretch, 2) for delay in delays)


def _gust_period(wind: Wind) -> float:
    is_long = isinstance(wind, Condition) and wind.years == 50
    return EOG_PERIOD_50_YEARS if is_long else EOG_PERIOD
