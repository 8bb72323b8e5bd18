"""The axes along which a case is swept, and the place that the manifest gives it on each."""

from dataclasses import dataclass, replace

from .audit_times import has_timed_event
from .delays import Delay, analysed_duration, further_delays, usual_delay
from .manifest import Case
from .plan import Key, Plan, Setting, model_key
from .standard import Condition


@dataclass(frozen=True)
class Axes:
    """An empty axis is one that the case does not have. `by_default` is whether `delays` is a default sweep."""

    usual: Delay | None
    delays: list[Delay]
    by_default: bool
    azimuths: list[float]
    swept: dict[Key, Setting]

    def without_default_sweep(self) -> "Axes":
        return replace(self, delays=self.delays[:1]) if self.by_default else self


@dataclass(frozen=True)
class Point:
    """A case's place. `choices` has, for each swept key, an index into the choices of its setting."""

    delay: Delay | None
    azimuth: float | None
    choices: tuple[int, ...]


def model_values(case: Case) -> dict[Key, object]:
    stated = case.get("model_values")
    values = {}
    for label, value in stated.items() if isinstance(stated, dict) else ():
        module, _, name = label.partition(".")
        values[model_key(module, name)] = value
    return values


def swept_keys(plan: Plan, cases: list[Case]) -> dict[Key, Setting]:
    """Only the model tells a list of numbers from an array, so one is a sweep if any of the DLC's cases says so."""
    stated = {key for case in cases for key in model_values(case)}
    lists = {key: setting for key, setting in plan.keys.items() if setting.choices}
    return {key: setting for key, setting in lists.items() if key in stated or not setting.may_be_array}


def find_axes(
    case: Case, condition: Condition | None, plan: Plan, swept: dict[Key, Setting], start: float, duration: float
) -> Axes:
    """`start` and `duration` are those of the set. A series has no `condition`."""
    if condition is None:
        return Axes(None, [], False, [], swept)
    event = str(case.get("event"))
    position_matters = bool(condition.duration) or event != "none" or case.get("state") == "locked"
    reached = position_matters and case.get("analysis") == "ultimate"
    azimuths = plan.azimuths or (plan.set_azimuths if reached else [])
    if not has_timed_event(case):
        return Axes(None, [], False, azimuths, swept)
    usual = usual_delay(condition, event, start, analysed_duration(condition, duration, plan.duration))
    if plan.delays:
        return Axes(usual, [Delay(seconds) for seconds in plan.delays], False, azimuths, swept)
    further = [] if case.get("analysis") == "fatigue" else further_delays(condition, event, start, usual)
    return Axes(usual, [usual, *further], bool(further), azimuths, swept)
