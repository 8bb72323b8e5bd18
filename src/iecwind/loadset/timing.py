"""When a case's analysis starts, its event happens and its run ends."""

from typing import NamedTuple

from iecwind.core.errors import InputError
from iecwind.loadset.conditions import Condition
from iecwind.loadset.series import Series
from iecwind.loadset.settings import Settings
from iecwind.loadset.turbulent import TurbulentWind
from iecwind.standard.load_cases import LoadCase
from iecwind.standard.transients import EOG_PERIOD, EOG_PERIOD_50_YEARS

DETERMINISTIC_DURATION = 120.0
EVENT_DELAY = 10.0
LONGEST_TRANSIENT = EOG_PERIOD_50_YEARS
# An EOG is at its lowest after this share of its period.
_LULL = 0.2341


class Timing(NamedTuple):
    """Times of the simulation, s."""

    analysis_start: float
    event_time: float | None
    run_time: float


def case_timing(row: LoadCase, wind: Condition | TurbulentWind | Series, settings: Settings) -> Timing:
    """The row's own ``duration`` and ``event_delay`` count from the end of the start-up time."""
    if isinstance(wind, Series):
        return Timing(0.0, None, round(float(wind.wind.time[-1]), 6) or settings.duration)
    steady = wind.model in ("NWP", "EWM")
    long = bool(row.seeds) or (steady and row.event == "start_up")
    duration = row.duration or (settings.duration if long else min(settings.duration, DETERMINISTIC_DURATION))
    if not (steady or row.seeds):
        duration = max(duration, LONGEST_TRANSIENT)
    start, end = settings.start, round(settings.start + duration, 9)
    if row.event == "none" or row.state != "operating":
        return Timing(start, None, end)
    if row.event_delay is not None:
        delay = row.event_delay
    elif row.event == "start_up":
        # The rotor should be speeding up when a transient arrives.
        delay = 0.0 if steady or row.seeds else -start / 2
    elif isinstance(wind, Condition) and wind.model == "EOG":
        delay = min(round(_LULL * (EOG_PERIOD_50_YEARS if wind.years == 50 else EOG_PERIOD), 2), duration / 2)
    else:
        delay = min(EVENT_DELAY, duration / 4)
    if not -start <= delay < duration:
        raise InputError(f"DLC {row.dlc}: event_delay is {delay:g} s; the run lasts from {-start:g} to {duration:g} s")
    event = round(start + delay, 9)
    return Timing(min(start, event), event, end)
