"""Icing, hurricanes and earthquakes, from values that the user reads off maps."""

from bisect import bisect_right
from dataclasses import dataclass

import numpy as np

from iecwind.core.errors import InputError, require_choice, require_range

HURRICANE_REGIONS = ("coast", "island", "none")
RISK_CATEGORIES = ("I", "II", "III", "IV")

# IEA Wind Task 19, classes 1 to 5: instrumental icing in % of the year, and the loss in % of gross energy.
_ICE_CLASSES = (
    ("below 1.5", "0 to 0.5"),
    ("1 to 9", "0.5 to 5"),
    ("6 to 15", "3 to 12"),
    ("10 to 30", "10 to 25"),
    ("above 20", "above 20"),
)

_MPH = 0.44704
_HURRICANE_MPH = 115

# ASCE 7-10, tables 11.4-1 and 11.4-2, by soil class.
_SS = (0.25, 0.5, 0.75, 1.0, 1.25)
_FA = {
    "A": (0.8, 0.8, 0.8, 0.8, 0.8),
    "B": (1.0, 1.0, 1.0, 1.0, 1.0),
    "C": (1.2, 1.2, 1.1, 1.0, 1.0),
    "D": (1.6, 1.4, 1.2, 1.1, 1.0),
    "E": (2.5, 1.7, 1.2, 0.9, 0.9),
}
_S1 = (0.1, 0.2, 0.3, 0.4, 0.5)
_FV = {
    "A": (0.8, 0.8, 0.8, 0.8, 0.8),
    "B": (1.0, 1.0, 1.0, 1.0, 1.0),
    "C": (1.7, 1.6, 1.5, 1.4, 1.3),
    "D": (2.4, 2.0, 1.8, 1.6, 1.5),
    "E": (3.5, 3.2, 2.8, 2.4, 2.4),
}
# Tables 11.6-1 and 11.6-2: where the next design category starts.
_SDS_STEPS = (0.167, 0.33, 0.5)
_SD1_STEPS = (0.067, 0.133, 0.2)


@dataclass(frozen=True, kw_only=True)
class MapValues:
    """Each field is the flag of the same name.

    ``icing_percent`` is meteorological icing in % of the year, and ``ice_thickness`` is in mm. ``basic_wind_speed``
    is ASCE 7-10's 3 s gust at 10 m for risk category II, in m/s. ``ss`` and ``s1`` are in g.
    """

    icing_percent: float | None = None
    ice_thickness: float | None = None
    basic_wind_speed: float | None = None
    hurricane_region: str | None = None
    ss: float | None = None
    s1: float | None = None
    soil_class: str = "D"
    risk_category: str = "II"

    def __post_init__(self) -> None:
        for flag, value, low, high, unit in (
            ("--icing-percent", self.icing_percent, 0, 100, "% of the year"),
            ("--ice-thickness", self.ice_thickness, 0, 300, "mm"),
            # The map's highest speed is Guam's 87 m/s, so most speeds in mph are caught.
            ("--basic-wind-speed", self.basic_wind_speed, 20, 88, "m/s (1 mph is 0.44704 m/s)"),
            ("--ss", self.ss, 0, 4, "g (a map's 25 % is 0.25)"),
            ("--s1", self.s1, 0, 2, "g (a map's 25 % is 0.25)"),
        ):
            if value is not None:
                require_range(flag, value, low, high, unit)
        if self.hurricane_region is not None:
            require_choice("--hurricane-region", self.hurricane_region, HURRICANE_REGIONS)
        elif self.basic_wind_speed is not None:
            raise InputError("--basic-wind-speed needs --hurricane-region coast, island or none")
        if self.hurricane_region == "coast" and self.basic_wind_speed is None:
            raise InputError("--hurricane-region coast needs --basic-wind-speed, in m/s")
        if self.soil_class == "F":
            raise InputError("--soil-class F has no tabulated coefficients; it needs a site response analysis")
        require_choice("--soil-class", self.soil_class, _FA)
        require_choice("--risk-category", self.risk_category, RISK_CATEGORIES)
        if self.ss is not None and self.s1 is None:
            raise InputError("--ss needs --s1")
        if self.s1 is not None and self.ss is None:
            raise InputError("--s1 needs --ss")
        if self.ss is None and self.soil_class != "D":
            raise InputError("--soil-class needs --ss and --s1")
        if self.ss is None and self.risk_category != "II":
            raise InputError("--risk-category needs --ss and --s1")


def hazards(values: MapValues) -> dict[str, dict[str, object] | None]:
    """The inputs and results of ``icing``, ``hurricane`` and ``seismic``; None for one without inputs."""
    return {"icing": _icing(values), "hurricane": _hurricane(values), "seismic": _seismic(values)}


def _icing(values: MapValues) -> dict[str, object] | None:
    percent = values.icing_percent
    if percent is None and values.ice_thickness is None:
        return None
    ice_class = instrumental = loss = None
    if percent is not None:
        ice_class = _ice_class(percent)
        instrumental, loss = _ICE_CLASSES[ice_class - 1]
    return {
        "icing_percent": percent,
        "ice_thickness": values.ice_thickness,
        "ice_class": ice_class,
        "instrumental_icing_percent": instrumental,
        "energy_loss_percent": loss,
    }


def _ice_class(percent: float) -> int:
    """The table's ranges share their ends, and the higher class is taken there. Class 5 is stated as above 10 %."""
    if percent > 10:
        return 5
    return 1 + bisect_right((0.5, 3, 5), percent)


def _hurricane(values: MapValues) -> dict[str, object] | None:
    region = values.hurricane_region
    speed = values.basic_wind_speed
    if region is None:
        return None
    # Rounded, so that the map's 115 mph typed as 51.41 m/s is not above 115 mph.
    windy = speed is not None and round(speed / _MPH, 1) > _HURRICANE_MPH
    return {
        "basic_wind_speed": speed,
        "hurricane_region": region,
        "hurricane_prone": region == "island" or (region == "coast" and windy),
    }


def _seismic(values: MapValues) -> dict[str, object] | None:
    """ASCE 7-10, sections 11.4.3, 11.4.4 and 11.6."""
    ss = values.ss
    s1 = values.s1
    if ss is None or s1 is None:
        return None
    fa = float(np.interp(ss, _SS, _FA[values.soil_class]))
    fv = float(np.interp(s1, _S1, _FV[values.soil_class]))
    # Rounded, so that two thirds of 0.3 reaches the step at 0.2.
    sds = round(2 / 3 * fa * ss, 9)
    sd1 = round(2 / 3 * fv * s1, 9)
    is_essential = values.risk_category == "IV"
    categories = "ACDD" if is_essential else "ABCD"
    near_fault = "F" if is_essential else "E"
    short_period = categories[bisect_right(_SDS_STEPS, sds)]
    one_second = categories[bisect_right(_SD1_STEPS, sd1)]
    return {
        "ss": ss,
        "s1": s1,
        "soil_class": values.soil_class,
        "risk_category": values.risk_category,
        "fa": round(fa, 9),
        "fv": round(fv, 9),
        "sms": round(fa * ss, 9),
        "sm1": round(fv * s1, 9),
        "sds": sds,
        "sd1": sd1,
        "category_short_period": short_period,
        "category_one_second": one_second,
        "design_category": near_fault if s1 >= 0.75 else max(short_period, one_second),
    }
