"""Deterministic wind conditions, and IECWind's codes for them."""

import re
from dataclasses import dataclass

from iecwind.core.errors import InputError, shown
from iecwind.core.uniform import UniformWind
from iecwind.files.text import number_text
from iecwind.loadset.parts import Winds
from iecwind.standard import steady, transients
from iecwind.standard.load_cases import LoadCase

MAX_MODIFIER = 2.0
MAX_CODE_LENGTH = 48

_TITLES = {
    "NWP": "Normal wind profile",
    "EWM": "Steady extreme wind",
    "EOG": "Extreme operating gust",
    "EDC": "Extreme direction change",
    "ECD": "Extreme coherent gust with direction change",
    "ECG": "Extreme coherent gust",
    "EWS": "Extreme wind shear",
}
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_SIGN = r"(?P<sign>[+-])"
_RATED = rf"(?P<point>R)(?P<modifier>[+-]{_NUMBER})?"
_SPEED = r"(?P<speed>[0-9]+\.[0-9]+)"
_GRAMMAR = {
    "NWP": (rf"(?P<speed>{_NUMBER})", "NWP and a speed in m/s, as in NWP11.4"),
    "EWM": (r"(?P<years>50|0?1)", "EWM50 or EWM01"),
    "EOG": (rf"(?P<end>[IO])|{_RATED}|{_SPEED}", "EOGI, EOGO, EOGR, EOGR+2.0 or EOG12.0"),
    "EDC": (rf"{_SIGN}(?:(?P<end>[IO])|{_RATED}|{_SPEED})", "EDC+I, EDC-O, EDC+R, EDC-R+2.0 or EDC+12.0"),
    "ECD": (rf"{_SIGN}(?:{_RATED}|{_SPEED})", "ECD+R, ECD-R+2.0 or ECD+12.0"),
    "ECG": (rf"{_RATED}|{_SPEED}", "ECGR or ECG12.0"),
    "EWS": (rf"(?P<axis>[VH]){_SIGN}(?P<speed>{_NUMBER})", "EWSV+12.0 or EWSH-12.0"),
}
_SUFFIXES = rf"(?:_(?P<recurrence>1|50)Y)?(?:_SH(?P<shear>-?{_NUMBER}))?"
_AXES = {"V": "vertical", "H": "horizontal"}


@dataclass(frozen=True)
class Condition:
    """One uniform wind. ``code`` names its files."""

    code: str
    model: str
    wind_speed: float
    shear: float
    sign: int = 1
    axis: str = ""
    years: int | None = None

    @property
    def title(self) -> str:
        """The condition in words."""
        details = [self.axis, f"{self.years}-year" if self.years else ""]
        if self.model in ("EDC", "ECD", "EWS"):
            details.append("positive" if self.sign > 0 else "negative")
        speed = f"at {round(self.wind_speed, 6):g} m/s"
        return ", ".join([f"{_TITLES[self.model]} ({self.model})", *filter(None, details), speed])


def parse_codes(text: str, winds: Winds) -> list[Condition]:
    """The condition of a code; both recurrence periods where the edition has two and the code names none."""
    text = _with_decimal_point(text.strip())
    code, mark, shear = text.upper().partition("_SH")
    if code[:3] in ("EOG", "EDC") and winds.design.wind_class.rules.uses_i15 and not code.endswith("Y"):
        return [_parse(f"{code}_{years}Y{mark}{shear}", winds) for years in (1, 50)]
    return [_parse(text, winds)]


def _with_decimal_point(text: str) -> str:
    """EOG12 is EOG12.0, unless the number looks like a recurrence period."""
    match = re.fullmatch(r"(?i)(E(?:OG|CG|DC[+-]|CD[+-]))([0-9]{1,3})(_.*)?", text)
    if not match:
        return text
    if int(match[2]) in (1, 50):
        raise InputError(
            f"unknown condition code {shown(text)}; is {match[2]} a speed or a number of years? Write a speed with its "
            "decimal point; edition 2 and IEC 61400-2 have codes such as EOGR_50Y"
        )
    return f"{match[1]}{match[2]}.0{match[3] or ''}"


def _parse(text: str, winds: Winds) -> Condition:
    code = text.strip().upper()
    model = code[:3]
    if model not in _GRAMMAR:
        raise InputError(f"unknown condition code {shown(text)}; a code starts with one of {', '.join(_GRAMMAR)}")
    pattern, examples = _GRAMMAR[model]
    match = re.fullmatch(f"(?:{pattern}){_SUFFIXES}", code[3:]) if len(code) <= MAX_CODE_LENGTH else None
    if not match or (match["recurrence"] and model not in ("EOG", "EDC")):
        raise InputError(f"unknown condition code {shown(text)}; write {examples}")
    winds.design.wind_class.require_model(model)
    parts = {key: value for key, value in match.groupdict().items() if value}
    years = int(parts.get("years", parts.get("recurrence", 0)))
    if model == "EWM":
        speed = steady.extreme_speed(winds.design.wind_class, years)
        shear = steady.SHEAR_EXTREME
    else:
        speed = _hub_speed(code, parts, winds)
        shear = winds.shear
    sign = -1 if parts.get("sign") == "-" else 1
    axis = _AXES.get(parts.get("axis", ""), "")
    return Condition(code, model, speed, float(parts.get("shear", shear)), sign, axis, years or None)


def _hub_speed(code: str, parts: dict[str, str], winds: Winds) -> float:
    turbine = winds.design.turbine
    if "end" in parts:
        return turbine.cut_in if parts["end"] == "I" else turbine.cut_out
    if "point" in parts:
        modifier = float(parts.get("modifier", 0)) / winds.units_per_metre
        if abs(modifier) > MAX_MODIFIER + 1e-9:
            raise InputError(f"{code}: the speed modifier is {modifier:+g} m/s; the limit is {MAX_MODIFIER:g} m/s")
        return turbine.rated + modifier
    if code.startswith("NWP"):
        return float(parts["speed"])
    speed = float(parts["speed"]) / winds.units_per_metre
    if not turbine.cut_in - 1e-6 <= speed <= turbine.cut_out + 1e-6:
        raise InputError(
            f"{code}: {speed:g} m/s is not between cut-in and cut-out, {turbine.cut_in:g} and {turbine.cut_out:g} m/s"
        )
    return speed


def conditions_at(row: LoadCase, speed: float, winds: Winds) -> list[Condition]:
    """Every sign and axis of a row's model at one hub speed, under the names that IECWind would use."""
    model = row.model
    variants = {"EWS": ("V+", "V-", "H+", "H-"), "EDC": "+-", "ECD": "+-"}.get(model, ("",))
    place = f"{row.years:02}" if model == "EWM" else _place(model, speed, winds)
    suffix = f"_{row.years}Y" if row.years and model != "EWM" else ""
    suffix += "" if row.shear is None else f"_SH{number_text(row.shear)}"
    conditions = []
    for variant in variants:
        conditions += parse_codes(f"{model}{variant}{place}{suffix}", winds)
    return conditions


def _place(model: str, speed: float, winds: Winds) -> str:
    turbine = winds.design.turbine
    if model not in ("NWP", "EWS"):
        modifier = round(speed - turbine.rated, 9)
        if modifier == 0:
            return "R"
        if abs(modifier) == MAX_MODIFIER:
            return f"R{'+' if modifier > 0 else '-'}{_decimal(MAX_MODIFIER * winds.units_per_metre)}"
        if model in ("EOG", "EDC") and speed in (turbine.cut_in, turbine.cut_out):
            return "I" if speed == turbine.cut_in else "O"
    return speed_name(speed * (1.0 if model == "NWP" else winds.units_per_metre))


def speed_name(speed: float) -> str:
    """``04.0`` or ``10.59``: names with such speeds sort by speed."""
    return ("0" if round(speed, 6) < 10 else "") + _decimal(speed)


def _decimal(value: float) -> str:
    text = f"{value:.6f}".rstrip("0")
    return text + "0" if text.endswith(".") else text


def uniform_wind(condition: Condition, winds: Winds) -> UniformWind:
    """The rows of a condition's file: after the start-up time, and on the slope."""
    design = winds.design.wind_class
    turbine = winds.design.turbine
    dt = winds.dt
    speed = condition.wind_speed
    shear = condition.shear
    sign = condition.sign
    years = condition.years
    match condition.model:
        case "NWP" | "EWM":
            wind = steady.nwp(speed, shear=shear)
        case "EOG":
            wind = transients.eog(design, turbine, speed, years=years, shear=shear, dt=dt)
        case "EDC":
            wind = transients.edc(design, turbine, speed, sign=sign, years=years, shear=shear, dt=dt)
        case "ECD":
            wind = transients.ecd(design, speed, sign=sign, shear=shear, dt=dt)
        case "ECG":
            wind = transients.ecg(design, speed, shear=shear, dt=dt)
        case _:
            wind = transients.ews(design, turbine, speed, axis=condition.axis, sign=sign, shear=shear, dt=dt)
    return wind.delayed(winds.start).inclined(winds.slope)
