"""Which classes give the amplitude, or the extreme speed, that a file's rows have."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from .differences import Measured, quantity
from .editions import EDITIONS, Edition
from .given import TURBINES, USUAL_EDITION
from .shape import STEADY, shape_of
from .standard import LONGEST_TRANSIENT, Condition, Turbine, extreme_speed

# The number that the class decides. No class changes a coherent gust or a normal profile.
DECIDED = {"EOG": "gust", "EDC": "turn", "EWS": "shear", "EWM": "speed"}
_HIGH_HUB = 200.0  # any height from 60 m up gives the same winds
_SMALLEST_ROTOR = 1.0


@dataclass(frozen=True)
class Candidate:
    """A class, and the condition of it that the rows may hold."""

    speed_class: str
    category: str
    condition: Condition

    @property
    def name(self) -> str:
        turbine = self.condition.turbine
        return self.speed_class + self.category + (",T" if turbine.tropical else "")

    def value(self) -> float:
        return float(getattr(shape_of(self.condition, 0.0, 0.0), DECIDED[self.condition.model]))

    def with_rotor(self, hub_height: float, diameter: float) -> "Candidate":
        turbine = replace(self.condition.turbine, hub_height=hub_height, diameter=diameter)
        return replace(self, condition=replace(self.condition, turbine=turbine))


@dataclass(frozen=True)
class ClassFit:
    """The `classes` that fit, a `remark` that says so, and the `suspicion` of a known error."""

    classes: tuple[str, ...]
    remark: str
    suspicion: str | None = None


def conditions_like(found: Measured, model: str, turbine: Turbine, years: int | None) -> list[Condition]:
    """The turbine's conditions with the rows' family, speed and sign: one for each recurrence that is open."""
    shape = found.shape
    recurrences = [years] if years else [50, 1]
    if model == "EWM":
        return [Condition(turbine, model, extreme_speed(turbine, each), recurrence=each) for each in recurrences]
    sign = -1 if shape.turn + shape.shear < 0 else 1
    condition = Condition(turbine, model, shape.speed, sign, vertical=shape.family == "EWSV")
    if not turbine.edition.older or model not in ("EOG", "EDC"):
        return [condition]
    if model == "EOG":
        recurrences = [50 if found.agrees("duration", LONGEST_TRANSIENT) else 1]
    return [replace(condition, recurrence=each) for each in recurrences]


def fit_classes(
    found: Measured, model: str, edition_name: str | None, numbers: Mapping[str, float], years: int | None
) -> ClassFit:
    """Try the stated edition, or else the newest and then the second. `numbers` may have the rotor."""
    results = []
    for name in [edition_name] if edition_name else [USUAL_EDITION, "2"]:
        edition = EDITIONS[name]
        long_gust = model == "EOG" and found.agrees("duration", LONGEST_TRANSIENT)
        if model not in edition.models or (long_gust and not edition.older):
            continue
        candidates = list(_candidates(found, model, edition, numbers, years))
        results.append(_fit_edition(found, edition, candidates, numbers))
        if results[-1].classes or results[-1].suspicion:
            return results[-1]
    return results[0] if results else ClassFit((), f"edition {edition_name} has no such wind")


def _candidates(
    found: Measured, model: str, edition: Edition, numbers: Mapping[str, float], years: int | None
) -> Iterator[Candidate]:
    hub_height = numbers.get("hub_height", _HIGH_HUB)
    diameter, exponent = numbers.get("diameter", 2 * hub_height), found.shape.exponent
    for tropical in (False, True) if edition.tropical else (False,):
        for speed_class, vref in edition.vref.items():
            for category, (iref, ti_slope) in edition.categories.items():
                turbine = Turbine(edition, vref, vref / 5, iref, ti_slope, tropical, hub_height, diameter, exponent)
                for condition in conditions_like(found, model, turbine, years):
                    yield Candidate(speed_class, category, condition)


def _fit_edition(
    found: Measured, edition: Edition, candidates: list[Candidate], numbers: Mapping[str, float]
) -> ClassFit:
    model = candidates[0].condition.model
    if model not in DECIDED:
        return ClassFit(_names(candidates), f"the same in every class of edition {edition.name}")
    if found.shape.family != STEADY and "diameter" not in numbers:
        return _fit_any_rotor(found, edition, candidates, numbers)
    fitting = [each for each in candidates if found.agrees(DECIDED[model], each.value())]
    where = f"of edition {edition.name}"
    if model != "EWM":
        where += f" with a rotor of {numbers['diameter']:g} m and {_hub(numbers)}"
    if fitting:
        return ClassFit(_names(fitting), f"fits {_in_words(fitting, candidates)} {where}")
    if model == "EWM":
        vref = found.shape.speed / 1.4
        return ClassFit((), f"fits no class {where}; as a 50-year wind it has Vref {quantity('speed', vref)}")
    return ClassFit((), f"fits no class {where}", _suspicion(found, candidates))


def _fit_any_rotor(
    found: Measured, edition: Edition, candidates: list[Candidate], numbers: Mapping[str, float]
) -> ClassFit:
    """An amplitude cannot tell a category from a rotor, so give the diameter that goes with each category."""
    key = DECIDED[candidates[0].condition.model]
    solved = [(each, _diameter(found, each, key)) for each in candidates]
    fitting = [each for each, diameter in solved if diameter]
    where = f"in edition {edition.name} with {_hub(numbers)}"
    if not fitting:
        return ClassFit((), f"fits no class with any rotor {where}")
    pairs = dict.fromkeys(f"{_label(each)} with {diameter}" for each, diameter in solved if diameter)
    remark = f"the rotor is unknown; {where}, it fits category {', '.join(pairs)}"
    suspicion = None
    for name, turbine in TURBINES.items():
        sized = [each.with_rotor(turbine["hub_height"], turbine["diameter"]) for each in candidates]
        cause = _suspicion(found, sized)
        if cause:
            suspicion = f"if the rotor is that of {name}, this is {cause}"
    return ClassFit(_names(fitting), remark, suspicion)


def _diameter(found: Measured, candidate: Candidate, key: str) -> str | None:
    """The diameters that give the found amplitude, in words. The amplitude only rises or only falls with them."""
    turbine, target = candidate.condition.turbine, float(getattr(found.shape, key))

    def value(diameter: float) -> float:
        return candidate.with_rotor(turbine.hub_height, diameter).value()

    low, high = _SMALLEST_ROTOR, turbine.diameter
    at_low, at_high = value(low), value(high)
    capped = at_low == value(2 * low)
    if capped and found.agrees(key, at_low):
        return "any small enough rotor"
    if not min(at_low, at_high) <= target <= max(at_low, at_high):
        return None
    while high - low > 0.01:
        middle = (low + high) / 2
        if (value(middle) < target) == (at_low < at_high):
            low = middle
        else:
            high = middle
    return f"D = {low:.0f} m"


def _suspicion(found: Measured, candidates: list[Candidate]) -> str | None:
    for candidate in candidates:
        cause = found.known_errors(candidate.condition, english=False).get(DECIDED[candidate.condition.model])
        if cause:
            return f"{cause}, in category {candidate.category}"
    return None


def _hub(numbers: Mapping[str, float]) -> str:
    return f"a hub at {numbers['hub_height']:g} m" if "hub_height" in numbers else "a hub assumed at 60 m or more"


def _names(candidates: Sequence[Candidate]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each.name for each in candidates))


def _label(candidate: Candidate) -> str:
    years = candidate.condition.recurrence
    return f"{candidate.category} ({years}-year)" if years else candidate.category


def _in_words(fitting: list[Candidate], candidates: list[Candidate]) -> str:
    if fitting[0].condition.model == "EWM":
        winds = (
            f"the {each.condition.recurrence}-year wind of class "
            + ("T" if each.condition.turbine.tropical else each.speed_class)
            for each in fitting
        )
        return " or ".join(dict.fromkeys(winds))
    labels = dict.fromkeys(map(_label, fitting))
    if len(fitting) == sum(_label(each) in labels for each in candidates):
        return f"category {' or '.join(labels)} in any speed class"
    return f"class {' or '.join(_names(fitting))}"
