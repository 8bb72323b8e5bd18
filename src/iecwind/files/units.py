"""Units that files may be in."""

import re

# IECWind's foot, 6 ppm short of the international one. Files in feet exist to match that program.
UNITS_PER_METRE = {"si": 1.0, "english": 3.2808}

# Other units of speed in m/s. A key matches the words of a column's name or unit, so km/h is "km h".
_METRES_A_SECOND = {
    r"km h|kmh|kph|km hr": 1 / 3.6,
    r"mph|mi h": 0.44704,
    r"knots?|kts?|kn": 1852 / 3600,
    r"ft s|fps|ft sec": 0.3048,
    r"cm s": 0.01,
}


def speed_factor(words: str) -> float:
    """The factor that turns a column's values into m/s, from the lower-case words of its name and unit."""
    for unit, factor in _METRES_A_SECOND.items():
        if re.search(rf"\b({unit})\b", words):
            return factor
    return 1.0
