"""Audit of one case's times: its event, the start of its analysis and its end."""

from .delays import EXACT
from .manifest import Case
from .plan import TIMES
from .report import Log
from .standard import Condition
from .stated import bounded
from .text import is_number


def has_timed_event(case: Case) -> bool:
    return case.get("state") == "operating" and case.get("event") != "none"


def audit_times(log: Log, case: Case, condition: Condition | None, start: float) -> None:
    """A series has no `condition`."""
    event_time = bounded(case.get("event_time"), (0, TIMES[1]))
    run_time = bounded(case.get("run_time"), (EXACT, TIMES[1]))
    if not has_timed_event(case):
        event_time = None
        if case.get("event_time") is not None:
            case.differs(log, "event_time", "nothing, as there is no event in operation")
    elif event_time is None:
        case.differs(log, "event_time", "a time, 0 or more")
        return

    first = start if condition else 0.0
    if event_time is not None:
        first = min(first, event_time)
    if not is_number(case.get("analysis_start"), first):
        case.differs(log, "analysis_start", first)

    if run_time is None:
        case.differs(log, "run_time", "a positive time")
    elif event_time is not None and event_time >= run_time:
        case.differs(log, "run_time", f"more than {event_time:g}, the time of the event")
    elif condition and condition.duration and run_time < start + condition.duration - EXACT:
        case.differs(log, "run_time", f"at least {start + condition.duration:g}, where the transient ends")
