"""What the caller says that the files should hold. Any of it may be left out."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from .codes import is_code, is_turbulent
from .editions import EDITIONS, Edition
from .order import EXPONENTS
from .report import OracleError, show
from .standard import OFFSHORE_EXPONENT, ONSHORE_EXPONENT
from .stated import NOT_NEGATIVE, POSITIVE, bounded

USUAL_EDITION = "4"
USUAL_TURBINE = "nrel5mw"
TURBINES = {
    "nrel5mw": {"hub_height": 90.0, "diameter": 126.0, "cut_in": 3.0, "rated": 11.4, "cut_out": 25.0},
    "iea15mw": {"hub_height": 150.0, "diameter": 240.0, "cut_in": 3.0, "rated": 10.59, "cut_out": 25.0},
}
_LIMITS = {
    "vref": POSITIVE,
    "iref": (0.0, 1.0),
    "ti_slope": NOT_NEGATIVE,
    "hub_height": POSITIVE,
    "diameter": POSITIVE,
    "cut_in": NOT_NEGATIVE,
    "rated": POSITIVE,
    "cut_out": POSITIVE,
    "shear": EXPONENTS,
    "slope": (-45.0, 45.0),
    "start": NOT_NEGATIVE,
}
_CHOICES = {"edition": tuple(EDITIONS), "turbine": tuple(TURBINES), "units": ("si", "english")}
KEYS = ("class", *_CHOICES, *_LIMITS, "offshore")

_CLASS = re.compile(r"(?:IEC)?(?:CLASS)?(?P<speed>I{1,3}|IV|[1-4ST])(?P<category>A\+|[ABCS])?(?P<tropical>T)?")
_SPEED_CLASSES = {"1": "I", "2": "II", "3": "III", "4": "IV", "T": "I"}
_WHOLE_SPEED = re.compile(r"(EOG|ECG|EDC[+-]|ECD[+-])([0-9]+)(?=_|$)")


@dataclass(frozen=True)
class Given:
    """`words` has the class, edition and units. A turbine's name and `offshore` have become `numbers`."""

    words: Mapping[str, str]
    numbers: Mapping[str, float]
    case: str | None = None

    def spelt_as_written(self) -> dict[str, str | float | None]:
        """The inputs as a header or a manifest of iecwind's has them."""
        return {**self.words, **self.numbers}


def read_given(inputs: Mapping[str, object], case: str | None) -> Given:
    stated = {key: value for key, value in inputs.items() if value is not None}
    for key in stated:
        if key not in KEYS:
            raise OracleError(f"unknown input {show(key)}; choose from {', '.join(KEYS)}")
    words = {key: _choice(key, stated[key]) for key in _CHOICES if key in stated}
    numbers = dict(TURBINES.get(words.pop("turbine", ""), {}))
    if "offshore" in stated:
        if not isinstance(stated["offshore"], bool):
            raise OracleError(f"offshore must be true or false, found {show(stated['offshore'])}")
        numbers["shear"] = OFFSHORE_EXPONENT if stated["offshore"] else ONSHORE_EXPONENT
    numbers |= {key: _number(key, stated[key]) for key in _LIMITS if key in stated}
    if stated.keys() & {"class", "vref", "iref", "ti_slope"}:
        if not stated.keys() & {"class", "vref"}:
            raise OracleError("iref and ti_slope need a class, or the vref of class S")
        edition = EDITIONS[words.get("edition", USUAL_EDITION)]
        words["class"] = _class_name(stated.get("class", "S"), edition, numbers)
    return Given(words, numbers, None if case is None else _code(case))


def _choice(key: str, value: object) -> str:
    word = str(value).strip().lower()
    if word not in _CHOICES[key]:
        raise OracleError(f"{key} must be {' or '.join(_CHOICES[key])}, found {show(value)}")
    return word


def _number(key: str, value: object) -> float:
    low, high = _LIMITS[key]
    number = bounded(value, (low, high))
    if number is None:
        raise OracleError(f"{key} must be a number from {low:g} to {high:g}, found {show(value)}")
    return number


def _code(case: str) -> str:
    code = _WHOLE_SPEED.sub(r"\1\2.0", case.strip().upper())
    if not is_code(code) or is_turbulent(code):
        raise OracleError(f"{show(case)} is not the code of a uniform wind, such as EOGR+2.0, EWSV+12.0 or EWM50")
    return code


def _class_name(typed: object, edition: Edition, numbers: Mapping[str, float]) -> str:
    """The usual spelling, in which S stands for a part that is given as a number."""
    refusal = OracleError(
        f"class must be one of {', '.join(edition.vref)}, S followed by one of {', '.join(edition.categories)} "
        f"in edition {edition.name}, found {show(typed)}"
    )
    parts = _CLASS.fullmatch(re.sub(r"[\s,_-]", "", str(typed).upper()))
    if not parts:
        raise refusal
    speed = _SPEED_CLASSES.get(parts["speed"], parts["speed"])
    tropical = parts["speed"] == "T" or bool(parts["tropical"])
    only_category = len(edition.categories) == 1 and "iref" not in numbers
    category = parts["category"] or (next(iter(edition.categories)) if only_category else "S")
    if speed not in (*edition.vref, "S") or category not in (*edition.categories, "S"):
        raise refusal
    if tropical and not edition.tropical:
        raise refusal
    if speed == "S" and "vref" not in numbers:
        raise OracleError(f"class {show(typed)} needs vref")
    if speed != "S" and numbers.get("vref", edition.vref[speed]) != edition.vref[speed]:
        raise OracleError(f"class {show(typed)} fixes vref at {edition.vref[speed]:g}; use class S")
    if category == "S" and "iref" not in numbers:
        raise OracleError(f"class {show(typed)} needs a turbulence category, or iref")
    fixed = dict(zip(("iref", "ti_slope"), edition.categories.get(category, ()), strict=False))
    if any(numbers.get(key, value) != value for key, value in fixed.items()):
        raise OracleError(f"class {show(typed)} fixes the turbulence; leave out its category to give iref")
    if "ti_slope" in numbers and not edition.older:
        raise OracleError(f"edition {edition.name} has no ti_slope")
    name = "S" if speed == category == "S" else speed + category
    return f"{name},T" if tropical else name
