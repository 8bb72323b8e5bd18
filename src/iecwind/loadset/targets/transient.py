"""A transient as the few numbers from which a solver builds it itself."""

from dataclasses import dataclass, replace

import numpy as np

from iecwind.core.types import Array
from iecwind.loadset.conditions import Condition, uniform_wind
from iecwind.loadset.parts import Winds
from iecwind.loadset.timing import Wind
from iecwind.standard.transients import eog_size

# This step divides every period, and has a row at the peak of an EWS, s.
_STEP = 0.5


@dataclass(frozen=True, kw_only=True)
class Transient:
    """Times in s, and amplitudes in m/s and degrees clockwise. An EOG's ``speed`` is the standard's Vg.

    A shear is the largest speed at the rotor's top, or its left, less that at the opposite edge.
    """

    model: str
    start: float
    period: float
    speed: float
    direction: float
    vertical_shear: float
    horizontal_shear: float


def transient_of(wind: Wind, winds: Winds) -> Transient | None:
    """None for a wind that is none of the standard's transients."""
    if not isinstance(wind, Condition) or wind.model in ("NWP", "EWM"):
        return None
    rows = uniform_wind(wind, replace(winds, start=0.0, slope=0.0, dt=_STEP))
    speed = _peak(rows.gust)
    if wind.model == "EOG":
        speed = eog_size(winds.design.wind_class, winds.design.turbine, wind.wind_speed, wind.years)
    return Transient(
        model=wind.model,
        start=winds.start,
        period=float(rows.time[-1]),
        speed=speed,
        direction=_peak(rows.direction),
        vertical_shear=_peak(rows.vertical_shear) * wind.wind_speed,
        horizontal_shear=_peak(rows.horizontal_shear) * wind.wind_speed,
    )


def _peak(column: Array) -> float:
    return float(column[np.abs(column).argmax()])
