"""The turbulence models of IEC 61400-1, clause 6. σ1 is the standard deviation of u at the hub."""

from typing import TypeVar

import numpy as np

from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.standard.classes import WindClass
from iecwind.standard.steady import by_recurrence

Speed = TypeVar("Speed", float, Array)

EWM_INTENSITY = 0.11
# The 90 % quantile of a normal distribution, as the standard rounds it.
QUANTILE_90 = 1.28


def turbulence_scale(wind_class: WindClass, hub_height: float) -> float:
    """The turbulence scale parameter, m: Λ1 = 0.7 min(z_hub, 60 m); 30 m in edition 2 and IEC 61400-2."""
    return 0.7 * min(hub_height, 30.0 if wind_class.rules.uses_i15 else 60.0)


def ntm_sigma(wind_class: WindClass, v_hub: Speed) -> Speed:
    """The normal turbulence model, m/s: σ1 = Iref (0.75 V + 5.6 m/s).

    Edition 2 and IEC 61400-2 have σ1 = I15 (15 m/s + a V)/(a + 1).
    """
    _require_speeds(v_hub)
    a = wind_class.ti_slope
    if a is not None:
        return wind_class.i_ref * (15.0 + a * v_hub) / (a + 1.0)
    return wind_class.i_ref * (0.75 * v_hub + 5.6)


def etm_sigma(wind_class: WindClass, v_hub: Speed, *, c: float = 2.0) -> Speed:
    """The extreme turbulence model, m/s: σ1 = c Iref (0.072 (Vave/c + 3)(V/c - 4) + 10), c = 2 m/s."""
    wind_class.require_model("ETM")
    _require_speeds(v_hub)
    return c * wind_class.i_ref * (0.072 * (wind_class.v_ave / c + 3) * (v_hub / c - 4) + 10)


def _require_speeds(v_hub: Speed) -> None:
    """NaN passes, since it marks a gap in an array and gives NaN."""
    impossible = np.less(v_hub, 0) | np.isinf(v_hub)
    if impossible.any():
        raise InputError(f"v_hub is {np.asarray(v_hub)[impossible].flat[0]:g}; a wind speed is finite and not negative")


def turbulent_extreme_speed(wind_class: WindClass, years: int) -> float:
    """The 10-minute mean of the turbulent EWM, m/s: V50 = Vref and V1 = 0.8 Vref. Its σ1 is 0.11 V."""
    if wind_class.rules.uses_i15:
        raise InputError(f"{wind_class.rules.title} has no turbulent EWM")
    return wind_class.v_extreme * by_recurrence(years, 0.8, 1.0)


def largest_cell_diagonal(wind_class: WindClass, hub_height: float, diameter: float) -> float:
    """The coarsest grid that the standard allows for a turbulent wind, m: min(0.25 Λ1, 0.15 D)."""
    return min(0.25 * turbulence_scale(wind_class, hub_height), 0.15 * diameter)
