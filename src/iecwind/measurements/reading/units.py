"""The units of what a station measures: how they are spelt, and how values become SI."""

import re

import numpy as np

from iecwind.core.errors import unknown
from iecwind.core.types import Array
from iecwind.files.table import words
from iecwind.files.units import SPEED_UNITS, other_speed_units
from iecwind.measurements.columns import COMPONENTS, Column
from iecwind.measurements.reading.column_names import whole_word

# For each kind of value, the factor from each unit to the first, which is the one that iecwind works in.
UNITS = {
    "speed": SPEED_UNITS | {"0.1 m/s": 0.1},
    "direction": {"deg": 1.0, "rad": 180 / np.pi},
    "temperature": {"C": 1.0, "F": 1 / 1.8, "K": 1.0, "0.1 C": 0.1},
    "pressure": {
        "hPa": 1.0,
        "Pa": 0.01,
        "kPa": 10.0,
        "bar": 1000.0,
        "atm": 1013.25,
        "inHg": 33.8639,
        "mmHg": 1.33322,
        "psi": 68.9476,
    },
    "humidity": {"%": 1.0, "fraction": 100.0},
    "quality": {"%": 1.0, "fraction": 100.0},
    "ti": {"fraction": 1.0, "%": 0.01},
}
# In those first units. Loggers' codes for a missing value (9999, -999, -1000, 99.9 m/s) all lie outside.
POSSIBLE = {
    "speed": (0.0, 98.0),
    "gust": (0.0, 98.0),
    **dict.fromkeys(COMPONENTS, (-98.0, 98.0)),
    "direction": (-180.0, 360.0),
    "temperature": (-80.0, 70.0),
    "dew_point": (-80.0, 70.0),
    "pressure": (400.0, 1100.0),
    "humidity": (0.0, 110.0),
    "quality": (0.0, np.inf),
    "ti": (0.0, 9.0),
}
_ZERO_CELSIUS = {"F": 32.0, "K": 273.15}
_SAMPLE = 4000


def _last_or_bracketed(letter: str) -> str:
    """A unit of one letter, which counts only in brackets, after "deg", or as the last word."""
    return rf"[(\[]\W?{letter}[)\]]|(°|º|deg(ree)?s?)[ _-]?{letter}(?![a-z])|(^|[ _]){letter}( (avg|smp))?$"


# After a digit, "ms" is a height in metres and a boom to the south.
METRES_A_SECOND = (
    rf"(?<![a-z])m\s*/\s*s(ec)?|(?<![a-z])m[ .]?s[*^]*-1|(?<!\d){whole_word('ms|mps|m_s')}|met(re|er)s?\W*(per\W)?sec"
)


def _in_tenths(unit: str) -> str:
    """Tenths of a unit, as in "(0.1 m/s)", "in tenths of m/s" or "m/s x 10"; but not an "accuracy 0.1 m/s"."""
    return rf"(^|[(\[]|\bin )(x ?)?(0[.,]1|1/10|tenths?( of)?( a)?)[ *x]*({unit})|({unit}) ?[x*×] ?10(?![\d^])"


_TENTHS_OF_SPEED = _in_tenths(METRES_A_SECOND)
# Patterns for a lower-case name or unit. The first that matches counts.
_SPELLINGS = {
    "direction": {"rad": whole_word("rad|radians?"), "deg": rf"°|º|{whole_word('deg|degrees?|grad')}"},
    "temperature": {
        "0.1 C": _in_tenths(r"((°|º|deg(ree)?s?) ?)?(c(el[cs]ius)?(?![a-z])|℃)"),
        "F": rf"fahrenheit|℉|te?mp(erature)?f(?![a-z])|{_last_or_bracketed('f')}",
        "K": rf"kelvin|{_last_or_bracketed('k')}",
        "C": rf"cel[cs]ius|℃|{_last_or_bracketed('c')}",
    },
    "pressure": {
        "hPa": rf"millibar|hectopa|{whole_word('hpa|mbar|mb')}",
        "kPa": whole_word("kpa"),
        "Pa": whole_word("pa|pascals?"),
        "inHg": r"in[ ._]?hg|inches",
        "mmHg": r"mm[ ._]?hg|torr",
        "atm": r"[(\[ _]atm[)\]]?$|^atm$",
        "bar": r"[(\[ _]bar[)\]]?$|^bar$",
        "psi": whole_word("psia?"),
    },
    "humidity": {"%": "%|percent", "fraction": "fraction"},
    "quality": {"%": "%|percent", "fraction": "fraction"},
    "ti": {"%": "%|percent", "fraction": "fraction"},
}


def kind_of(role: str) -> str:
    """The key of ``UNITS`` for a quantity, a TI or a quality."""
    if role in ("gust", *COMPONENTS):
        return "speed"
    return "temperature" if role == "dew_point" else role


def measured_quantity(role: str, owner: Column | None) -> str:
    """What a column's values are of. A statistic is of its ``owner``'s quantity, unless it is a TI or a quality."""
    return owner.role if owner and role not in ("ti", "quality") else role


def stated_unit(kind: str, *texts: str) -> str | None:
    """The unit of this kind that the first of some names or units states."""
    for text in texts:
        if kind == "speed":
            # Capitals part the words of "SpdMph", but "kmH" and "MPH" are one.
            others = other_speed_units(words(text)) or other_speed_units(words(text.lower()))
            if others:
                return others[0]
            if re.search(METRES_A_SECOND, text.lower()):
                return "0.1 m/s" if re.search(_TENTHS_OF_SPEED, text.lower()) else "m/s"
            continue
        for unit, pattern in _SPELLINGS[kind].items():
            if re.search(pattern, text.lower()):
                return unit
    return None


def unit_named(kind: str, text: str) -> str:
    """The unit that a user has typed, in any usual spelling."""
    unit = stated_unit(kind, text.strip())
    if unit is None:
        raise unknown(f"unit of {kind}", text, UNITS[kind])
    return unit


def drop_codes(raw: Array, role: str) -> None:
    """Set loggers' codes for a missing value to NaN, in place. They would pass once converted, or mislead a guess."""
    low = np.fmin.reduce(raw)
    high = np.fmax.reduce(raw)
    if low <= -99:
        raw[np.isin(raw, (-99.0, -99.9, -99.99)) | (raw <= -990)] = np.nan
    if high >= 999:
        raw[(raw >= 9990) & (raw < 10_000)] = np.nan
        if role != "pressure":
            raw[np.isin(raw, (999.0, 999.9, 6999.0, 7999.0, 99999.0))] = np.nan


def sample_of(values: Array) -> Array:
    """Some thousands of the values that are not missing, evenly spread."""
    known = values[~np.isnan(values)]
    return known[:: len(known) // _SAMPLE + 1].copy()


def unit_to_use(kind: str, stated: str | None, sample: Array, *, insist: bool) -> str:
    """The stated unit, or else the one that the size of the values shows, or else iecwind's own.

    Unless the user insists, a stated unit of pressure or temperature gives way if it makes the values impossible.
    """
    first = next(iter(UNITS[kind]))
    if not len(sample) or kind in ("speed", "direction") or (stated and insist):
        return stated or first
    typical = np.median(sample, keepdims=True)
    if stated:
        low, high = POSSIBLE[kind]
        converted = to_si(typical.copy(), kind, stated)[0]
        is_fraction = kind == "humidity" and sample.max() <= 1.1
        if low <= converted <= high and not is_fraction:
            return stated
    return _unit_by_size(kind, float(typical[0]), float(sample.max())) or stated or first


def _unit_by_size(kind: str, typical: float, highest: float) -> str | None:
    if kind == "temperature":
        return "K" if 180 < typical < 350 else None
    if kind == "pressure":
        for unit, limit in (("bar", 2), ("psi", 16), ("inHg", 35), ("kPa", 200), ("hPa", 2e4)):
            if typical < limit:
                return unit
        return "Pa"
    if kind == "ti":
        return "%" if typical > 1.5 else "fraction"
    if kind == "quality":
        return "fraction" if 0 < highest <= 1 else "%"
    return "fraction" if typical <= 1 else "%"


def to_si(values: Array, kind: str, unit: str, *, is_spread: bool = False) -> Array:
    """Convert in place. A spread, such as σ, takes no offset."""
    if unit in _ZERO_CELSIUS and not is_spread:
        values -= _ZERO_CELSIUS[unit]
    factor = UNITS[kind][unit]
    if factor != 1:
        values *= factor
    return values
