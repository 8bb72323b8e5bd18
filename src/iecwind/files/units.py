"""Units that files may be in."""

import re

# IECWind's foot, 6 ppm short of the international one. Files in feet exist to match that program.
UNITS_PER_METRE = {"si": 1.0, "english": 3.2808}

# The international foot, in m.
FOOT = 0.3048

# Each unit of speed in m/s.
SPEED_UNITS = {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704, "knots": 1852 / 3600, "ft/s": FOOT, "cm/s": 0.01}
# How the others are spelt in the words of a column's name or unit, where km/h is "km h".
_SPELLINGS = {
    "km/h": r"km h|kmh|kph|k p h|kmph|(km|kilomet(er|re)s?) (per )?(hr|hour)",
    "mph": r"mph|m p h|mi h|(mi|miles?) (per )?(hr|hour)",
    "knots": r"knots?|kts?|kn|knoten|knopen|knop|knob|nós|nudos|nodi|no?[eœ]uds",
    "ft/s": r"ft s|fps|(ft|feet) (per )?sec(ond)?",
    "cm/s": r"cm s(ec)?",
}


def other_speed_units(words: str) -> list[str]:
    """The units of speed other than m/s that some lower-case words name."""
    return [unit for unit, spellings in _SPELLINGS.items() if re.search(rf"\b({spellings})\b", words)]


def speed_factor(words: str) -> float:
    """The factor that turns a column's values into m/s, from the lower-case words of its name and unit."""
    units = other_speed_units(words)
    return SPEED_UNITS[units[0]] if units else 1.0


def whole_speed_unit(words: str) -> float | None:
    """The unit in m/s, if some lower-case words are a unit of speed and nothing more."""
    spellings = _SPELLINGS | {"m/s": r"m s(ec)?( 1)?|ms 1|mps"}
    return next((SPEED_UNITS[unit] for unit, spelt in spellings.items() if re.fullmatch(spelt, words)), None)
