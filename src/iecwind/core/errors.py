"""The one exception for bad input, and the checks that raise it."""

import math
from collections.abc import Iterable, Sequence


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and what would be accepted."""


def require_range(name: str, value: float, low: float, high: float, unit: str = "") -> None:
    """Refuse a value outside ``low`` to ``high``, both included. NaN is outside every range."""
    if not low <= value <= high:
        raise InputError(f"{name} is {value:g}; it must be from {low:g} to {high:g} {unit}".rstrip())


def require_positive(name: str, value: float) -> None:
    """Refuse zero, negative, infinite and NaN values."""
    if not 0 < value < math.inf:
        raise InputError(f"{name} is {value:g}; it must be a finite number above 0")


def unknown(what: str, found: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among ``known``, with the nearest one if there is one."""
    from difflib import get_close_matches

    names = list(known)
    by_lower_case = {name.lower(): name for name in names}
    close = get_close_matches(str(found).lower(), by_lower_case, n=1)
    hint = f"did you mean {by_lower_case[close[0]]!r}? " if close else ""
    return InputError(f"unknown {what} {shown(found)}; {hint}choose from {', '.join(names)}")


def require_choice(what: str, found: object, known: Iterable[str]) -> None:
    """Refuse a name that is not among ``known``."""
    names = list(known)
    if found not in names:
        raise unknown(what, found, names)


def missing_extra(what: str, extra: str) -> InputError:
    """The error for a feature whose libraries are not installed."""
    return InputError(f'{what} needs the {extra} extra; in a clone of iecwind, run: pip install ".[{extra}]"')


def shown(value: object) -> str:
    """Users' text as it is quoted in a message: on one line, and short."""
    text = repr(value)
    return text if len(text) <= 60 else text[:56] + "..." + text[-1]


def some(items: Sequence[str], most: int = 10) -> str:
    """The start of a long list, and how many follow."""
    rest = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest
