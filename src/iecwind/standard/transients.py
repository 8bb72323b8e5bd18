"""The transient winds of IEC 61400-1, clause 6. Each starts at time 0, in level flow."""

import math
from dataclasses import replace

import numpy as np

from iecwind.core.errors import InputError, require_positive, unknown
from iecwind.core.types import Array
from iecwind.core.uniform import MAX_ROWS, UniformWind
from iecwind.standard.classes import WindClass
from iecwind.standard.steady import SHEAR_ONSHORE, by_recurrence, extreme_speed, require_profile
from iecwind.standard.turbine import Turbine
from iecwind.standard.turbulence import ntm_sigma, turbulence_scale

DT = 0.1
COHERENT_GUST = 15.0
EOG_PERIOD, EOG_PERIOD_50_YEARS = 10.5, 14.0


def eog(
    wind_class: WindClass,
    turbine: Turbine,
    v_hub: float,
    *,
    years: int | None = None,
    shear: float = SHEAR_ONSHORE,
    dt: float = DT,
) -> UniformWind:
    """Extreme operating gust: -0.37 Vg sin(3πt/T)(1 - cos(2πt/T)) over T = 10.5 s.

    Vg = min(1.35 (Ve1 - V), 3.3 σ1/R), with R = 1 + 0.1 D/Λ1. Edition 2 and IEC 61400-2 need ``years``:
    Vg = β σ1/R, with β = 4.8 for 1 year, and β = 6.4 and T = 14 s for 50 years.
    """
    require_profile(v_hub, shear)
    gust = eog_size(wind_class, turbine, v_hub, years)
    period = EOG_PERIOD if years is None else by_recurrence(years, EOG_PERIOD, EOG_PERIOD_50_YEARS)
    time, phase = _sampled("EOG", period, dt)
    return UniformWind.from_columns(time, speed=v_hub, shear=shear, gust=gust * eog_shape(phase))


def eog_size(wind_class: WindClass, turbine: Turbine, v_hub: float, years: int | None) -> float:
    """The Vg of ``eog``, m/s."""
    sigma = _rotor_sigma(wind_class, turbine, v_hub)
    beta = _beta(wind_class, years)
    if beta:
        return beta * sigma
    v_e1 = extreme_speed(wind_class, 1)
    if v_hub >= v_e1:
        raise InputError(f"EOG needs a speed below the 1-year extreme, {v_e1:g} m/s, not {v_hub:g} m/s")
    return min(1.35 * (v_e1 - v_hub), 3.3 * sigma)


def eog_shape(phase: Array) -> Array:
    """The gust of ``eog`` over Vg, at the phase π t/T."""
    return np.asarray(-0.37 * np.sin(3 * phase) * (1 - np.cos(2 * phase)))


def edc(
    wind_class: WindClass,
    turbine: Turbine,
    v_hub: float,
    *,
    sign: int = 1,
    years: int | None = None,
    shear: float = SHEAR_ONSHORE,
    dt: float = DT,
) -> UniformWind:
    """Extreme direction change: a half-cosine turn over 6 s.

    θe = 4 atan(σ1 / (V R)), at most 180 degrees. Edition 2 and IEC 61400-2 need ``years``,
    and have the gust's β in place of 4.
    """
    require_profile(v_hub, shear)
    factor = _beta(wind_class, years) or 4.0
    angle = min(math.degrees(factor * math.atan(_rotor_sigma(wind_class, turbine, v_hub) / v_hub)), 180.0)
    time, phase = _sampled("EDC", 6.0, dt)
    direction = _signed(sign, angle) * _ramp(phase)
    return UniformWind.from_columns(time, speed=v_hub, shear=shear, direction=direction)


def ecg(wind_class: WindClass, v_hub: float, *, shear: float = SHEAR_ONSHORE, dt: float = DT) -> UniformWind:
    """Extreme coherent gust of edition 2 and IEC 61400-2: ECD's rise in speed, without its turn."""
    wind_class.require_model("ECG")
    wind = ecd(wind_class, v_hub, shear=shear, dt=dt)
    return replace(wind, direction=np.zeros_like(wind.direction))


def ecd(
    wind_class: WindClass, v_hub: float, *, sign: int = 1, shear: float = SHEAR_ONSHORE, dt: float = DT
) -> UniformWind:
    """Extreme coherent gust with direction change: a half-cosine rise of 15 m/s over 10 s.

    The wind turns with it, by θcg = 720 degrees m/s / V, at most 180 degrees.
    """
    require_profile(v_hub, shear)
    if v_hub > wind_class.v_ref:
        raise InputError(f"a coherent gust is defined up to vref, {wind_class.v_ref:g} m/s, not at {v_hub:g} m/s")
    angle = _signed(sign, min(720.0 / v_hub, 180.0))
    time, phase = _sampled("ECD", 10.0, dt)
    ramp = _ramp(phase)
    return UniformWind.from_columns(time, speed=v_hub, shear=shear, direction=angle * ramp, gust=COHERENT_GUST * ramp)


def ews(
    wind_class: WindClass,
    turbine: Turbine,
    v_hub: float,
    *,
    axis: str = "vertical",
    sign: int = 1,
    shear: float = SHEAR_ONSHORE,
    dt: float = DT,
) -> UniformWind:
    """Extreme wind shear: (s/D) A (1 - cos(2πt/T)) over T = 12 s, s being z - z_hub or y.

    A = 2.5 m/s + 0.2 × 6.4 σ1 (D/Λ1)^0.25. That 0.2 is a constant, not the profile's exponent.
    """
    require_profile(v_hub, shear)
    wind_class.require_model("EWS")
    if axis not in ("vertical", "horizontal"):
        raise unknown("axis", axis, ("vertical", "horizontal"))
    size = turbine.diameter / turbulence_scale(wind_class, turbine.hub_height)
    amplitude = _signed(sign, 2.5 + 0.2 * 6.4 * ntm_sigma(wind_class, v_hub) * size**0.25)
    time, phase = _sampled("EWS", 12.0, dt)
    column = {f"{axis}_shear": amplitude / v_hub * (1 - np.cos(2 * phase))}
    return UniformWind.from_columns(time, speed=v_hub, shear=shear, **column)


def _beta(wind_class: WindClass, years: int | None) -> float | None:
    """The gust factor of the editions that have a gust for each recurrence period."""
    if wind_class.rules.uses_i15:
        return by_recurrence(years, 4.8, 6.4)
    if years is not None:
        raise InputError(f"the EOG and EDC of {wind_class.rules.title} have no recurrence period")
    return None


def _rotor_sigma(wind_class: WindClass, turbine: Turbine, v_hub: float) -> float:
    """σ1 / (1 + 0.1 D/Λ1): what is left of the turbulence after averaging over the rotor."""
    return ntm_sigma(wind_class, v_hub) / (
        1 + 0.1 * turbine.diameter / turbulence_scale(wind_class, turbine.hub_height)
    )


def _sampled(model: str, period: float, dt: float) -> tuple[Array, Array]:
    """The times from 0 to ``period``, both included, and π t / period."""
    require_positive("dt", dt)
    if period / dt + 2 > MAX_ROWS:
        raise InputError(f"dt {dt:g} s gives {model} more than the limit of {MAX_ROWS:,} rows a file")
    steps = round(period / dt)
    if abs(steps * dt - period) > 1e-9:
        raise InputError(f"dt {dt:g} s does not divide the {period:g} s of {model}; use 0.1 or 0.05, say")
    # Three turning points and both ends: fewer rows would lose the event rather than coarsen it.
    if steps < 4:
        raise InputError(f"dt {dt:g} s is too long to show the {period:g} s of {model}; use 0.1 or 0.05, say")
    share = np.arange(steps + 1, dtype=np.float64) / steps
    return share * period, share * math.pi


def _ramp(phase: Array) -> Array:
    return np.asarray(0.5 * (1 - np.cos(phase)))


def _signed(sign: int, size: float) -> float:
    if sign not in (1, -1):
        raise InputError(f"sign is {sign}; it must be 1 or -1")
    return sign * size
