"""What the name of a column says: the quantity, the statistic, the height and the boom."""

import re
from dataclasses import dataclass

_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
BEARINGS = {name: 22.5 * index for index, name in enumerate(_COMPASS.split())} | {
    "north": 0.0,
    "east": 90.0,
    "south": 180.0,
    "west": 270.0,
}


def _word(pattern: str) -> str:
    """The pattern as a whole word. Names may have lost their capitals, so a word ends only where the letters do."""
    return rf"(?<![a-z])(?:{pattern})(?![a-z])"


_UNIT = (
    r"[(\[][^)\]]*[)\]]|m\s*/\s*s(ec)?|km\s*/\s*h|%|°[cf]?"
    # After a digit, "ms" is a height in metres and a boom to the south.
    rf"|(?<!\d){_word('ms|mps|kmh|kph|mph|knots|kts|deg[cf]?|degrees?|[hk]?pa|mbar|mb')}"
)
_STATISTICS = {
    "std": rf"st(andar)?d\.?[ _]?dev(iation)?\.?|stdev|stdv|sdev|std|sigma|σ|{_word('sd|sig|dev')}|(?<=[\dmnesw])sd$",
    "gust": "gust",
    "max": "max(imum)?",
    "min": "min(imum)?",
    "mean": rf"average|avg|mean|{_word('ave|wvt|wvc')}",
}
# Columns that are not used, though their names may hold the word for a quantity that is.
_UNUSED = (
    rf"vertical|turbulence|intensity|gust[ _]?dir|packets|compass|tilt|shear|batt|count|rotor|{_word('ti|cnr|rpm')}"
    r"|(upper|lower|pod|logger|panel|internal|pv|soil|dew|sonic)[ _]?(temp|hum)"
)
_QUANTITIES = {
    "direction": rf"direction|dir|vane|{_word('wd|wdr|dd|drct')}",
    "speed": rf"speed|wspd|spd|anemometer|anem|velocity|{_word('ws|vel|ff|cup')}",
    "temperature": rf"temperature|temp|{_word('t|ta|tair|at')}(?=[ _]?\d|$)",
    "pressure": rf"pressure|press|pres|baro|{_word('p|ps|bp|sp')}",
    "humidity": rf"humidity|hum|{_word('rh|relh')}",
}
_BY_UNIT = {
    "speed": r"m\s*/\s*s|met(re|er)s?\s*/\s*sec",
    "temperature": rf"°\s?[cf]|cel[cs]ius|{_word('deg ?[cf]')}|_[cf]$",
    "pressure": rf"millibar|{_word('[hk]pa|mbar|mb')}",
    "humidity": r"%\s?rh",
}
_COMPONENTS = {"u": "u_?x|u|v_?x", "v": "u_?y|v|v_?y", "w": "u_?z|w|v_?z"}
_FILLERS = _word("wind|horizontal|at|of|air|relative|analog")
_HEIGHT_WITH_UNIT = r"(\d+(?:[.,]\d+)?)[ _]?(m|ft)"
# A bare number below 10 is the number of a sensor, not a height.
_BARE_HEIGHT = r"(?<![\d.])([1-9]\d{1,2}(?:\.\d+)?)(?!\d)"


@dataclass(frozen=True)
class ColumnName:
    """The meaning of a name. ``rest`` is what is left of it, and tells apart sensors that are otherwise alike."""

    quantity: str | None
    statistic: str
    height: float | None
    boom: float | None
    rest: str


def parse_name(name: str, detail: str = "") -> ColumnName | None:
    """The meaning of a column, or None if it is of no use here. ``detail`` is its unit and processing.

    The quantity is None for a bare statistic such as ``std``.
    """
    name = name.lower()
    detail = detail.lower()
    text = _tidied(name)
    if re.search(_UNUSED, text):
        return None
    text = re.sub(_UNIT, " ", text).strip(" _")
    channel, text = _take_channel(text)
    statistic, text = _take(_STATISTICS, text)
    statistic = statistic or _first_match(_STATISTICS, detail) or "mean"
    quantity, text = _take(_QUANTITIES, text.strip(" _"))
    height, text = _take_height(text)
    text = re.sub(_FILLERS, " ", text)
    tokens = re.findall(r"[^\W_]+", text)
    if quantity is None:
        quantity = _component(tokens)
        if quantity:
            tokens = []
    if quantity is None:
        quantity = _implied_quantity(name, detail)
    if quantity is None:
        states_statistic = statistic != "mean" or re.search(_STATISTICS["mean"], name)
        if tokens or not states_statistic:
            return None
    boom, tokens = _take_boom(tokens)
    rest = " ".join([channel, *tokens]).strip()
    return ColumnName(quantity, statistic, height, boom, rest)


def _tidied(name: str) -> str:
    """A name without what would be misread: brackets around a height, "10min", and the "(2)" of a repeated name."""
    text = re.sub(r"[(\[]\s*(\d+\.?\d*\s*m)\s*[)\]]", r" \1 ", name)
    text = re.sub(r"(?<!\d)10-?min(ute)?s?", " ", text)
    return re.sub(r" \((\d+)\)$", "", text)


def _component(tokens: list[str]) -> str | None:
    """``u``, ``v`` or ``w``, if the tokens are just the name of a sonic's component."""
    text = "_".join(tokens)
    for component, pattern in _COMPONENTS.items():
        if re.fullmatch(pattern, text):
            return component
    return None


def _implied_quantity(name: str, detail: str) -> str | None:
    """The quantity that a column's unit implies. The name "wind" alone is a speed."""
    if re.search("diag|flag", name):
        return None
    quantity = _first_match(_BY_UNIT, f"{detail} {name}")
    if quantity is None and name.strip() == "wind":
        return "speed"
    return quantity


def _first_match(patterns: dict[str, str], text: str) -> str | None:
    """The first key whose pattern is in ``text``."""
    for key, pattern in patterns.items():
        if re.search(pattern, text):
            return key
    return None


def _take(patterns: dict[str, str], text: str) -> tuple[str | None, str]:
    """The first key whose pattern is in ``text``, and the text without it."""
    key = _first_match(patterns, text)
    if key is None:
        return None, text
    return key, re.sub(patterns[key], " ", text)


def _take_channel(text: str) -> tuple[str, str]:
    """A leading channel such as ``ch12``, or an empty string; and the text after it."""
    match = re.match(r"ch\d+", text)
    if not match:
        return "", text
    return match[0], text[match.end() :]


def _take_height(text: str) -> tuple[float | None, str]:
    """The height in m, and the text without it."""
    match = re.search(_HEIGHT_WITH_UNIT, text) or re.search(_BARE_HEIGHT, text)
    if not match:
        return None, text
    height = float(match[1].replace(",", "."))
    if match[0].endswith("ft"):
        height *= 0.3048
    return round(height, 3), f"{text[: match.start()]} {text[match.end() :]}"


def _take_boom(tokens: list[str]) -> tuple[float | None, list[str]]:
    """The bearing of the first token that is a point of the compass, and the other tokens."""
    for token in tokens:
        if token in BEARINGS:
            return BEARINGS[token], [other for other in tokens if other != token]
    return None, tokens
