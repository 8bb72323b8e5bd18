"""The steady winds of IEC 61400-1, clause 6: one row each."""

import numpy as np

from iecwind.core.errors import InputError, require_range
from iecwind.core.uniform import UniformWind
from iecwind.standard.classes import WindClass

SHEAR_ONSHORE = 0.2
SHEAR_OFFSHORE = 0.14  # IEC 61400-3
SHEAR_EXTREME = 0.11


def require_profile(v_hub: float, shear: float) -> None:
    """Refuse a hub speed or an exponent that no real wind has."""
    require_range("the wind speed", v_hub, 0.01, 250, "m/s")
    require_range("shear", shear, -1, 1)


def nwp(v_hub: float, *, shear: float = SHEAR_ONSHORE) -> UniformWind:
    """Normal wind profile: V(z) = V_hub (z / z_hub)^shear."""
    require_profile(v_hub, shear)
    return UniformWind.from_columns(np.zeros(1), speed=v_hub, shear=shear)


def extreme_speed(wind_class: WindClass, years: int) -> float:
    """The 3-second extreme speed at the hub, m/s: Ve50 = 1.4 Vref and Ve1 = 0.8 Ve50.

    Edition 2 and IEC 61400-2 have Ve1 = 0.75 Ve50.
    """
    one_year = 0.75 if wind_class.rules.uses_i15 else 0.8
    return 1.4 * wind_class.v_extreme * by_recurrence(years, one_year, 1.0)


def by_recurrence(years: int | None, one_year: float, fifty_years: float) -> float:
    """The value that belongs to a recurrence period."""
    if years not in (1, 50):
        raise InputError(f"the recurrence period is {years} years; it must be 1 or 50")
    return one_year if years == 1 else fifty_years


def ewm(wind_class: WindClass, years: int = 50) -> UniformWind:
    """Steady extreme wind model: V(z) = Ve (z / z_hub)^0.11, onshore and offshore."""
    return nwp(extreme_speed(wind_class, years), shear=SHEAR_EXTREME)
