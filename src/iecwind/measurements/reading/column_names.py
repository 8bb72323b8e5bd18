"""What the name of a column says: the quantity, the statistic, the height and the boom."""

import re
from dataclasses import dataclass, field

from iecwind.files.units import FOOT

_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
BEARINGS = {name: 22.5 * index for index, name in enumerate(_COMPASS.split())} | {
    "north": 0.0,
    "east": 90.0,
    "south": 180.0,
    "west": 270.0,
}


def whole_word(pattern: str) -> str:
    """The pattern as a whole word. Names may have lost their capitals, so a word ends only where the letters do."""
    return rf"(?<![a-z])(?:{pattern})(?![a-z])"


_UNIT = (
    r"m\s*/\s*s(ec)?|m s\W*-1|[ck]m\s*/\s*[hs]|ft\s*/\s*s|%|°[cf]?"
    # After a digit, "ms" is a height in metres and a boom to the south.
    rf"|(?<!\d){whole_word('ms|mps|m_s|kmh|kph|mph|knots|kts|deg[-_ ]?[cf]?|degrees?|[hk]?pa|mbar|mb')}"
)
_STATISTICS = {
    "std": (
        r"st(andar)?d\.?[ _]?dev(iation)?\.?|stdev|stdv|sdev|std|sigma|σ|dispersion|standardabw\w*|desv\w*"
        rf"|{whole_word('sd|sig|dev')}|(?<=[\dmnesw])sd$"
    ),
    "gust": rf"gusts?|{whole_word('gst|wsg')}",
    "max": rf"max(imum)?|{whole_word('peak|hi|high')}",
    "min": "min(imum)?",
    "mean": rf"average|avg|mean|{whole_word('ave|wvt|wvc')}",
}
_TI = rf"turbulence[ _]?(intensity)?|turb\.?[ _]?int\w*|{whole_word('ti')}"
_QUALITY = r"(data )?availability"
# What a name may say that rules a column out, though it also holds the word for a quantity that is used.
_UNUSED = {
    "a vertical speed": rf"vertical|upward|{whole_word('vert|z[-_ ]?wind|wind[-_ ]?z')}",
    "a component of the wind, not its speed": rf"radial|line of sight|component|{whole_word('rws|los|[xy][-_ ]?wind')}",
    "a direction of the gust alone": r"(gust|max|peak|hi)[ _]?dir|dir\w*[ _]?(of|at)[ _]?(max|gust)",
    "no measure of the free wind": (
        rf"shear|veer|rotor|generator|nacelle[ _]?(dir|pos)|friction|kinetic|wave|current|swell|sound"
        rf"|{whole_word('rpm|yaw')}"
    ),
    "a figure about the instrument or its data": (
        rf"packets|compass|tilt|batt|count|dopp|spect|quality|uncertain|flag|status|error|{whole_word('cnr|snr|qc|tm[xn]')}"
    ),
    "not the air at the site": (
        r"(upper|lower|pod|logger|panel|module|internal|inside|indoor|cabinet|enclosure|box|cpu|nacelle|gear\w*|bearing"
        r"|oil|hub|water|sea|soil|ground|skin|surface|sonic|virtual|potential|bulb|delta|"
        rf"{whole_word('int|in|pv|p')})[ _.]*(temp|hum)|ptemp|temp\w*[ _]?(in|int|inside|diff\w*)(?![a-z])(?! [°\w])"
        rf"|specific|absolute[ _]?hum|vapou?r|sea.?level|chill|{whole_word('msl|slp|mslp|qnh|qff')}"
    ),
}
_QUANTITIES = {
    "direction": (
        r"(?<![a-z])w(?=dir)|direction|richtung|direcci[oó]n|dire[cç][aã]o|dir|vane"
        rf"|{whole_word('wd|wdr|hwd|drct')}"
    ),
    "speed": (
        r"(?<![a-z])w(?=speed)|speed|geschwindigkeit|vitesse|velocidade?|wspd|spd|anemometer|anem|velocity"
        rf"|{whole_word('ws|hws|vel|cup')}"
    ),
    "dew_point": r"dew[ _]?(point|pt)?[ _]?(temp(erature)?)?",
    "temperature": rf"temperature|temp|{whole_word('tair|airtc?')}",
    "pressure": "pressure|press|pres|baro",
    "humidity": rf"humidity|hum|{whole_word('rh|relh')}",
}
# These count only if no word for a quantity is there, and not as part of a code such as "era5t" or "dd01".
_ABBREVIATIONS = {
    "direction": r"(?<![a-z\d])dd(?![a-z0])",
    "speed": r"(?<![a-z\d])ff(?![a-z0])",
    "temperature": r"((?<![a-z\d])ta?|^at)(?=[ _]?\d|[ _]*$)",
    "pressure": r"(?<![a-z\d])(p|ps|bp|sp)(?![a-z])",
}
_BY_UNIT = {
    "speed": r"(?<![a-z])m\s*/\s*s|met(re|er)s?\s*/\s*sec|km\s*/\s*h|" + whole_word("mph|knots"),
    "temperature": rf"°\s?[cf]|cel[cs]ius|{whole_word('deg ?[cf]')}|_[cf]$",
    "pressure": rf"millibar|{whole_word('[hk]pa|mbar|mb')}",
    "humidity": r"%\s?rh",
}
# Units that nothing of use here is measured in. They count in brackets, or in the row of units.
_FOREIGN_UNIT = r"[km]w|[km]?wh|kvar?|m?v|volts?|ma|amps|k?hz|rpm|mm|db|k?w/(m\^?[2²]|sqm)|k?nm|bft|beaufort|counts?"
_COMPONENTS = {"u": "u_?x|u|v_?x", "v": r"u_?y|v\d?|v_?y", "w": "u_?z|w|v_?z"}
_FILLERS = whole_word("wind|horizontal|at|of|air|relative|analog|cup")
_HEIGHT_WITH_UNIT = r"(\d+(?:[.,]\d+)?)[ _]*(m(?:et(?:er|re)s?)?(?!/|in|ph|ax|ean)|ft|feet|'(?!'))"
# A name cannot always hold a decimal point, so 80.5 m is written 80_5m or 80p5m.
_SPELT_POINT = r"(?<!ch)(?<!\d)([1-9]\d{1,2})[_p](\d)m"
# A bare number below 10 is the number of a sensor, not a height.
_BARE_HEIGHT = r"(?<![\d.])([1-9]\d{1,2}(?:\.\d+)?)(?!\d)"
_BRACKETS = r"[(\[]([^)\]]*)[)\]]"


@dataclass(frozen=True)
class ColumnName:
    """The meaning of a name. ``rest`` is what is left of it, and tells apart sensors that are otherwise alike."""

    quantity: str | None
    statistic: str
    height: float | None
    boom: float | None
    rest: str
    by_unit: bool = field(default=False, compare=False)


def objection(name: str, detail: str = "") -> str | None:
    """Why a column is of no use here, if its name or its unit says so."""
    name = name.lower()
    for what, pattern in _UNUSED.items():
        if re.search(pattern, name):
            return f"by its name it is {what}"
    for unit in [*re.findall(_BRACKETS, name), *detail.lower().split()[:1]]:
        if re.fullmatch(_FOREIGN_UNIT, unit.strip()):
            return f"its unit, {unit.strip()}, is not that of a wind or of the air"
    return None


def parse_name(name: str, detail: str = "") -> ColumnName | None:
    """The meaning of a column, or None if its name has none. ``detail`` is its unit and processing.

    The quantity is None for a bare statistic such as ``std``.
    """
    name = name.lower()
    detail = detail.lower()
    text = re.sub(_UNIT, " ", _tidied(name)).strip(" _")
    channel, text = _take_channel(text)
    statistic, text = _take(_STATISTICS, text)
    statistic = statistic or _first_match(_STATISTICS, detail) or "mean"
    derived, text = _take({"ti": _TI, "quality": _QUALITY}, text)
    if derived and statistic != "mean":
        return None
    quantity, text = _take(_QUANTITIES, text.strip(" _"))
    if quantity is None:
        quantity, text = _take(_ABBREVIATIONS, text)
    height, text = _take_height(text)
    if height is None:
        height = stated_height(detail)
    text = re.sub(_FILLERS, " ", text)
    tokens = re.findall(r"[^\W_]+", text)
    if quantity is None:
        quantity = _component(tokens)
        if quantity:
            tokens = re.findall(r"\d", tokens[0])
    by_unit = False
    if quantity is None and not derived:
        quantity = _implied_quantity(name, detail)
        by_unit = quantity is not None
    if quantity is None and not derived:
        states_statistic = statistic != "mean" or re.search(_STATISTICS["mean"], name)
        if tokens or not states_statistic:
            return None
    boom, tokens = _take_boom(tokens)
    rest = " ".join([channel, *tokens]).strip()
    return ColumnName(quantity, derived or statistic, height, boom, rest, by_unit)


def stated_height(text: str) -> float | None:
    """The height in m that a text gives with its unit, as in ``Vane 58m`` or ``66 ft``."""
    match = re.search(_HEIGHT_WITH_UNIT + "(?![a-z])", text.lower())
    return _metres(match) if match else None


def bare_height(name: str) -> float | None:
    """The number that a name gives as a height, if it has no unit."""
    _, text = _take_channel(re.sub(_UNIT, " ", _tidied(name.lower())).strip(" _"))
    return None if re.search(_HEIGHT_WITH_UNIT, text) else _take_height(text)[0]


def _tidied(name: str) -> str:
    """A name without what would be misread: units in brackets, "10min", and the "(2)" of a repeated name."""

    def kept(brackets: re.Match[str]) -> str:
        tells_more = stated_height(brackets[1]) is not None or _first_match(_STATISTICS, brackets[1])
        return f" {brackets[1]} " if tells_more else " "

    text = re.sub(r"(?<!\d)10[-_ ]?min(ute)?s?", " ", name)
    text = re.sub(_SPELT_POINT, r"\1.\2m", text)
    return re.sub(_BRACKETS, kept, text)


def _component(tokens: list[str]) -> str | None:
    """``u``, ``v`` or ``w``, if the tokens are just the name of a sonic's component."""
    text = "_".join(tokens)
    for component, pattern in _COMPONENTS.items():
        if re.fullmatch(pattern, text):
            return component
    return None


def _implied_quantity(name: str, detail: str) -> str | None:
    """The quantity that a column's unit implies. The name "wind" alone is a speed."""
    if "diag" in name:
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
    return _metres(match), f"{text[: match.start()]} {text[match.end() :]}"


def _metres(match: re.Match[str]) -> float:
    height = float(match[1].replace(",", "."))
    if match[0].endswith(("ft", "feet", "'")):
        height *= FOOT
    return round(height, 3)


def _take_boom(tokens: list[str]) -> tuple[float | None, list[str]]:
    """The bearing of the first token that is a point of the compass, and the other tokens."""
    for token in tokens:
        if token in BEARINGS:
            return BEARINGS[token], [other for other in tokens if other != token]
    return None, tokens
