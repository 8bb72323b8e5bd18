"""Wind turbine classes and turbulence categories (IEC 61400-1, clause 6)."""

import re
from dataclasses import dataclass
from typing import Self

from iecwind.core.errors import InputError, require_range, shown
from iecwind.standard.editions import EDITIONS, NEWEST, SMALL, Edition, edition_name

V_REF = {"I": 50.0, "II": 42.5, "III": 37.5, "IV": 30.0}
V_REF_TROPICAL = 57.0
SPECIAL = "S"

_ROMAN = {"1": "I", "2": "II", "3": "III", "4": "IV"}
_NAME = re.compile(r"(?:IEC)?(?:CLASS)?(?P<speed>IV|I{1,3}|[1-4]|S)?(?P<t1>T)?(?P<category>A\+|[ABCS])?(?P<t2>T)?")


@dataclass(frozen=True)
class ClassName:
    """The parts of a name such as ``IIB,T``. ``S`` stands for a value that the designer states."""

    speed_class: str
    category: str
    tropical: bool

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read a class as people write it: ``IIB``, ``2b``, ``II B``, ``IA+``, ``IB,T``, ``S``."""
        match = _NAME.fullmatch(re.sub(r"[\s,_/()-]", "", text.upper()))
        tropical = bool(match and (match["t1"] or match["t2"]))
        if not match or not (match["speed"] or tropical):
            raise InputError(
                f"unknown class {shown(text)}; write I, II, III or S and a category A+, A, B or C, "
                "as in IIB or IA+, and add T for a tropical class (IB,T)"
            )
        speed_class = match["speed"] or "I"
        return cls(_ROMAN.get(speed_class, speed_class), match["category"] or SPECIAL, tropical)

    def __str__(self) -> str:
        both = self.speed_class + self.category
        return (SPECIAL if both == SPECIAL * 2 else both) + (",T" if self.tropical else "")


@dataclass(frozen=True)
class WindClass:
    """The wind that a turbine is designed for. Make one with :func:`wind_class`.

    In edition 2 and IEC 61400-2, ``i_ref`` is I15 and ``ti_slope`` is the slope parameter a.
    """

    name: str
    edition: str
    v_ref: float
    v_ave: float
    i_ref: float
    ti_slope: float | None = None
    tropical: bool = False

    @property
    def v_extreme(self) -> float:
        """The 50-year 10-minute speed, m/s: Vref, or 57 m/s in a tropical class."""
        return V_REF_TROPICAL if self.tropical else self.v_ref

    @property
    def rules(self) -> Edition:
        """What the edition defines."""
        return EDITIONS[self.edition]

    def require_model(self, model: str) -> None:
        """Refuse a wind model that the edition does not have."""
        if model not in self.rules.models:
            raise InputError(f"{self.rules.title} has no {model}")


def wind_class(
    name: str,
    *,
    edition: str | int = NEWEST,
    v_ref: float | None = None,
    v_ave: float | None = None,
    i_ref: float | None = None,
    ti_slope: float | None = None,
) -> WindClass:
    """The class called ``name``. Class S needs ``v_ref`` (m/s); a name with no category needs ``i_ref``."""
    edition = edition_name(edition)
    parts = ClassName.parse(name)
    if edition == SMALL and parts.category == SPECIAL and i_ref is None and ti_slope is None:
        parts = ClassName(parts.speed_class, "A", parts.tropical)
    rules = EDITIONS[edition]
    speeds, turbulence = _speeds(parts, rules, v_ref, v_ave), _turbulence(parts, rules, i_ref, ti_slope)
    return WindClass(str(parts), edition, *speeds, *turbulence, parts.tropical)


def category_classes(edition: str) -> dict[str, WindClass]:
    """A class I of each category of an edition, the calmest first. NTM does not depend on the speed class."""
    return {letter: wind_class(f"I{letter}", edition=edition) for letter in reversed([*EDITIONS[edition].categories])}


def _speeds(parts: ClassName, rules: Edition, v_ref: float | None, v_ave: float | None) -> tuple[float, float]:
    if parts.tropical and (parts.speed_class == SPECIAL or not rules.tropical):
        raise InputError("T belongs to classes I to III of edition 4; use class S with the extreme speed as vref")
    if parts.speed_class == SPECIAL:
        if v_ref is None:
            also = ", and a category or iref (--iref)" if parts.category == SPECIAL else ""
            raise InputError(f"class {parts} needs vref (--vref){also}")
        require_range("vref", v_ref, 5, 150, "m/s")
        v_ave = 0.2 * v_ref if v_ave is None else v_ave
        require_range("vave", v_ave, 1, 30, "m/s")
        return v_ref, v_ave
    if parts.speed_class not in rules.speed_classes:
        raise InputError(f"{rules.title} has no class {parts.speed_class}; use class S")
    fixed = V_REF[parts.speed_class]
    for key, given, value in (("vref", v_ref, fixed), ("vave", v_ave, fixed / 5)):
        if given not in (None, value):
            raise InputError(f"class {parts} fixes {key} at {value:g} m/s; for {given:g} m/s use class S")
    return fixed, fixed / 5


def _turbulence(
    parts: ClassName, rules: Edition, i_ref: float | None, ti_slope: float | None
) -> tuple[float, float | None]:
    letters = ", ".join(rules.categories)
    if ti_slope is not None and not rules.uses_i15:
        raise InputError(f"ti_slope belongs to edition 2 and IEC 61400-2, not to {rules.title}")
    if parts.category == SPECIAL:
        if i_ref is None:
            raise InputError(f"class {parts.speed_class} needs a category ({letters}) or iref (--iref)")
        require_range("iref", i_ref, 0.01, 0.6, "(a fraction, not percent)")
        if rules.uses_i15:
            ti_slope = rules.categories["A"][1] if ti_slope is None else ti_slope
            require_range("ti_slope", ti_slope or 0, 0, 1000)
        return i_ref, ti_slope
    if parts.category not in rules.categories:
        raise InputError(f"{rules.title} has no category {parts.category}; choose from {letters}, or give iref")
    fixed = rules.categories[parts.category]
    for key, given, value in zip(("iref", "ti_slope"), (i_ref, ti_slope), fixed, strict=True):
        if given not in (None, value):
            raise InputError(
                f"category {parts.category} fixes {key} at {value:g}; "
                f"for {given:g} leave the category out: class {parts.speed_class}"
            )
    return fixed
