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
    """Names may have lost their capitals, so a word ends only where the letters do."""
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
_OTHER = (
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


@dataclass(frozen=True)
class ColumnName:
    """``rest`` is what is left of the name; it tells apart sensors that are otherwise alike."""

    quantity: str | None
    statistic: str
    height: float | None
    boom: float | None
    rest: str


def parse_name(name: str, detail: str = "") -> ColumnName | None:
    """The meaning of a column, or None if it is of no use here. ``detail`` is its unit and processing.

    The quantity is None for a bare statistic such as ``std``.
    """
    full, detail = name.lower(), detail.lower()
    text = re.sub(r"(?<!\d)10-?min(ute)?s?", " ", re.sub(r"[(\[]\s*(\d+\.?\d*\s*m)\s*[)\]]", r" \1 ", full))
    text = re.sub(r" \((\d+)\)$", "", text)
    if re.search(_OTHER, text):
        return None
    text = re.sub(_UNIT, " ", text).strip(" _")
    channel = re.match(r"ch\d+", text)
    text = text[channel.end() :] if channel else text
    statistic, text = _take(_STATISTICS, text)
    statistic = statistic or _take(_STATISTICS, detail)[0] or "mean"
    quantity, text = _take(_QUANTITIES, text.strip(" _"))
    height, text = _height(text)
    tokens = re.findall(r"[^\W_]+", re.sub(_FILLERS, " ", text))
    if quantity is None:
        bare = "_".join(tokens)
        quantity = next((key for key, pattern in _COMPONENTS.items() if re.fullmatch(pattern, bare)), None)
        tokens = [] if quantity else tokens
    if quantity is None and not re.search("diag|flag", full):
        quantity = _take(_BY_UNIT, f"{detail} {full}")[0] or ("speed" if full.strip() == "wind" else None)
    if quantity is None and (tokens or (statistic == "mean" and not re.search(_STATISTICS["mean"], full))):
        return None
    boom = next((token for token in tokens if token in BEARINGS), None)
    rest = " ".join([channel[0] if channel else "", *(token for token in tokens if token != boom)]).strip()
    return ColumnName(quantity, statistic, height, BEARINGS.get(boom or ""), rest)


def _take(patterns: dict[str, str], text: str) -> tuple[str | None, str]:
    """The first key whose pattern is in ``text``, and the text without it."""
    for key, pattern in patterns.items():
        if re.search(pattern, text):
            return key, re.sub(pattern, " ", text)
    return None, text


def _height(text: str) -> tuple[float | None, str]:
    """A number with a unit; or a bare one from 10 up, below which it counts sensors."""
    match = re.search(r"(\d+(?:[.,]\d+)?)[ _]?(m|ft)", text) or re.search(
        r"(?<![\d.])([1-9]\d{1,2}(?:\.\d+)?)(?!\d)()", text
    )
    if not match:
        return None, text
    metres = float(match[1].replace(",", ".")) * (0.3048 if match[2] == "ft" else 1.0)
    return round(metres, 3), f"{text[: match.start()]} {text[match.end() :]}"
