"""What the name of a column of measured wind says: its quantity, its point and its unit."""

import re
from typing import NamedTuple

from iecwind.core.constraints import Channel
from iecwind.files.table import words
from iecwind.files.text import number_text, plain
from iecwind.files.units import FOOT, whole_speed_unit

EXAMPLE = "u, v and w, or speed and direction, each with its height in m, as in u_90 or speed_60_y-20"

_QUANTITIES = {
    "u": r"u ?x|u",
    "v": r"u ?y|v",
    "w": r"u ?z|w",
    "speed": r"(horizontal )?(wind ?)?(speed|spd)|ws",
    "direction": r"(wind ?)?(direction|dir)|wd",
}
_NUMBER = r"\d+(?:\.\d+)?"
_SIDEWAYS = re.compile(rf"(?i)(?<=[_\s(,])y\s*=?\s*([-+]?{_NUMBER})\s*m?(?![a-z\d/])")
# Such a unit is taken out first, since its letters and its 1 could be read as a height's.
_COMPOUND_UNIT = re.compile(r"(?i)(?<![a-z])(?:[a-z]+ ?/ ?[a-z]+|m ?s\^?-1)(?![a-z\d])")
_HEIGHT = re.compile(rf" (?:at |z )?({_NUMBER})(?: (m|met(?:er|re)s|ft|feet)\b)?")
# u* is a friction velocity, u' a fluctuation, and u_-30 has no height above the ground.
_OTHER_MEANING = re.compile(r"[*']|[_\s=]-\d")
# What the reader of tables adds to a name that it has met before.
_REPEATED = re.compile(r" \(\d\)(?!\S)")
_PROCESSING = re.compile(r" (smp|avg|mean)\b")
_ANGLE_UNITS = {r"(deg(rees?)?)?": 1.0, r"rad(ians?)?": 57.29577951308232}


class Meaning(NamedTuple):
    """``factor`` takes the values to m/s or degrees. It is None if a speed states no unit."""

    quantity: str
    point: tuple[float, float]
    factor: float | None


def meaning_of(label: str, hub_height: float) -> Meaning | None:
    """What a column holds at which (y, z), or None if its label says anything that is not understood."""
    text = _REPEATED.sub("", plain(label))
    sideways = _SIDEWAYS.search(text)
    y = float(sideways[1]) if sideways else 0.0
    text = _SIDEWAYS.sub(" ", text)
    compound = _COMPOUND_UNIT.findall(text)
    text = _COMPOUND_UNIT.sub(" ", text)
    if _OTHER_MEANING.search(text):
        return None

    rest = _PROCESSING.sub("", words(text))
    height = _HEIGHT.search(rest)
    z = float(height[1]) * (FOOT if height[2] in ("ft", "feet") else 1.0) if height else hub_height
    rest = _HEIGHT.sub("", rest, count=1)
    for quantity, pattern in _QUANTITIES.items():
        match = re.fullmatch(rf"(?:{pattern})(?P<more>( .*)?)", rest)
        if match:
            unit = words(" ".join([match["more"], *compound]))
            factor = _factor(quantity, unit)
            return Meaning(quantity, (y + 0.0, round(z, 6)), factor) if factor or not unit else None
    return None


def _factor(quantity: str, unit: str) -> float | None:
    if quantity != "direction":
        return whole_speed_unit(unit)
    return next((factor for spelling, factor in _ANGLE_UNITS.items() if re.fullmatch(spelling, unit)), None)


def channel_name(channel: Channel) -> str:
    """The column's name, as in ``u_90`` or ``w_60_y-20``."""
    sideways = f"_y{'+' * (channel.y > 0)}{number_text(channel.y)}" if channel.y else ""
    return f"{'uvw'[channel.component]}_{number_text(channel.z)}{sideways}"
