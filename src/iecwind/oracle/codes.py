"""Condition codes, such as EOGR+2.0 or NTM12.0_TI25_S01, to the condition they name."""

import re

from .order import EXPONENTS, Order
from .report import show
from .standard import Condition, extreme_speed
from .stated import LARGEST

_DECIMAL = r"(?:[0-9]+\.[0-9]*|\.[0-9]+)"
_NUMBER = rf"(?:{_DECIMAL}|[0-9]+)"
_SIGN = r"(?P<sign>[+-])"
_RATED_OR_SPEED = rf"R(?P<offset>[+-]{_NUMBER})?|(?P<speed>{_DECIMAL})"
_ANY_SPEED = rf"(?:(?P<limit>[IO])|{_RATED_OR_SPEED})"
_SI_SPEED = rf"(?P<si_speed>{_NUMBER})"
_RECURRENCE = r"(?:_(?P<recurrence>1|50)Y)?"
_TI = rf"(?:_TI(?P<percent>{_NUMBER}))?"
_SH = rf"(?:_SH(?P<shear>[+-]?{_NUMBER}))?"
_SEED = r"(?:_S(?!0+$)(?P<seed>[0-9]{2,9}))"
_GRAMMAR = {
    model: re.compile(model + rest)
    for model, rest in {
        "NWP": _SI_SPEED + _SH,
        "NTM": _SI_SPEED + _TI + _SH + _SEED,
        "ETM": _SI_SPEED + _TI + _SH + _SEED,
        "EWM": rf"(?P<years>50|01){_TI}{_SH}{_SEED}?",
        "EOG": _ANY_SPEED + _RECURRENCE + _TI + _SH,
        "EDC": _SIGN + _ANY_SPEED + _RECURRENCE + _TI + _SH,
        "ECD": rf"{_SIGN}(?:{_RATED_OR_SPEED}){_SH}",
        "ECG": rf"(?:{_RATED_OR_SPEED}){_SH}",
        "EWS": rf"(?P<axis>[VH]){_SIGN}(?P<speed>{_NUMBER}){_TI}{_SH}",
    }.items()
}


class CodeError(ValueError):
    """The text names no condition."""


class EditionError(CodeError):
    """The code is well formed, but not for this edition. The message says what the edition wants."""


def code_parts(code: str) -> dict[str, str]:
    """The named parts of a code, or none if the text is not one."""
    pattern = _GRAMMAR.get(code[:3].upper())
    match = pattern.fullmatch(code.upper()) if pattern else None
    return match.groupdict("") if match else {}


def is_code(text: str) -> bool:
    return bool(code_parts(text))


def is_turbulent(text: str) -> bool:
    return bool(code_parts(text).get("seed"))


def is_series(text: str) -> bool:
    return text.upper().startswith("SERIES")


def _hub_speed(parts: dict[str, str], order: Order) -> float:
    if parts.get("years"):
        return extreme_speed(order.turbine, int(parts["years"]), turbulent=bool(parts["seed"]))
    if parts.get("si_speed"):
        return float(parts["si_speed"])
    if parts.get("speed"):
        return float(parts["speed"]) / order.speed_unit
    if parts.get("limit"):
        return order.cut_in if parts["limit"] == "I" else order.cut_out
    return order.rated + float(parts["offset"] or 0) / order.speed_unit


def _require_edition(condition: Condition) -> None:
    edition, model = condition.turbine.edition, condition.model
    if model not in (edition.turbulent_models if condition.turbulent else edition.models):
        kind = "turbulent EWM" if model == "EWM" else model
        raise EditionError(f"a model of edition {edition.name}, which has no {kind}")
    if model in ("EOG", "EDC") and edition.older != (condition.recurrence is not None):
        raise EditionError(f"{'a' if edition.older else 'no'} suffix _1Y or _50Y in edition {edition.name}")


def read_code(code: str, order: Order) -> Condition:
    model, parts = code[:3].upper(), code_parts(code)
    if not parts:
        raise CodeError(f"{show(code)} is not a condition code")
    speed = _hub_speed(parts, order)
    lowest = 0.0 if model == "NWP" else 1 / LARGEST
    if not lowest <= speed <= LARGEST:
        raise CodeError(f"{show(code)} gives a hub speed of {speed:g} m/s")
    percent, shear = (float(parts[key]) if parts.get(key) else None for key in ("percent", "shear"))
    if (percent or 0) > LARGEST or not EXPONENTS[0] <= (shear or 0) <= EXPONENTS[1]:
        raise CodeError(f"{show(code)} gives an intensity or an exponent that no wind has")
    if model == "EWM" and percent is not None and not parts["seed"]:
        raise CodeError(f"{show(code)} gives a turbulence intensity to a steady wind")
    condition = Condition(
        order.turbine,
        model,
        speed,
        sign=-1 if parts.get("sign") == "-" else 1,
        vertical=parts.get("axis") == "V",
        recurrence=int(parts["recurrence"]) if parts.get("recurrence") else None,
        intensity=None if percent is None else percent / 100,
        shear=shear,
        seed_number=int(parts["seed"]) if parts.get("seed") else None,
    )
    _require_edition(condition)
    return condition
