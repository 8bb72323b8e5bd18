"""Two turbines in line with the wind: the distance that their turbulence allows, and the energy that it costs."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from iecwind.climate.ambient import Ambient, pooled
from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array
from iecwind.farm.curves import Curves, weibull_mean_power
from iecwind.farm.effective import FARTHEST, added_sigma
from iecwind.farm.park import induction
from iecwind.farm.suitability import assessed_edition, design_quantile
from iecwind.standard.classes import WindClass
from iecwind.standard.distribution import Weibull
from iecwind.standard.turbulence import ntm_sigma

_FINE_STEP = 0.001


@dataclass(frozen=True, eq=False)
class Pair:
    """Ambient and allowed σ in m/s and the thrust coefficient, at ``speeds``. Distances are in diameters.

    The downwind turbine spends ``wake_share`` of its time in the wake; ``slope`` is the Wöhler exponent.
    """

    speeds: Array
    ambient: Array
    allowed: Array
    ct: Array
    wake_share: float
    slope: float

    def effective(self, distance: float) -> Array:
        """((1 − p) σc^m + p σT^m)^(1/m), with σT² = σc² + (V/(1.5 + 0.8 d/√Ct))² nearer than 10 D."""
        waked = self.ambient
        if distance < FARTHEST:
            waked = np.hypot(self.ambient, added_sigma(self.speeds, self.ct, distance))
        share = self.wake_share
        slope = self.slope
        return np.asarray(((1 - share) * self.ambient**slope + share * waked**slope) ** (1 / slope))

    def least_distances(self) -> Array:
        """At each speed, the distance that gives the allowed σ: 1 to 10 D, or infinite if the ambient σ exceeds it."""
        share = self.wake_share
        slope = self.slope
        with np.errstate(divide="ignore", invalid="ignore"):
            waked = ((self.allowed**slope - (1 - share) * self.ambient**slope) / share) ** (1 / slope)
            added = np.sqrt(np.maximum(waked**2 - self.ambient**2, 0))
            distance = (self.speeds / added - 1.5) * np.sqrt(self.ct) / 0.8
        return np.where(self.ambient > self.allowed, np.inf, np.nan_to_num(distance, nan=1).clip(1, FARTHEST))


def speed_deficit(ct: Array, distance: float, decay: float) -> Array:
    """Jensen's 1 − u/U = (1 − √(1 − Ct))/(1 + 2 k d)²."""
    return induction(ct) / (1 + 2 * decay * distance) ** 2


def wake_loss(curves: Curves, wind: Weibull, distance: float, decay: float) -> float:
    """The share of its energy that the downwind turbine loses while it is in the wake."""
    speeds = np.unique(np.append(np.arange(curves.speeds[0], curves.speeds[-1], _FINE_STEP), curves.speeds))
    waked_speeds = speeds * (1 - speed_deficit(curves.ct_at(speeds), distance, decay))
    waked_power = weibull_mean_power(speeds, curves.power_at(waked_speeds), wind)
    free_power = weibull_mean_power(curves.speeds, curves.power, wind)
    return 1 - waked_power / free_power


@dataclass(frozen=True)
class Spacing:
    """``least_distance`` is None if none will do. ``rows`` has the σ and deficit at the ``wind_speed`` that governs."""

    least_distance: float | None
    wind_speed: float
    rows: list[dict[str, Any]]


def study_spacing(
    design: WindClass,
    speeds: Array,
    ambient: Ambient,
    curves: Curves | None,
    ct: float | None,
    wind: Weibull,
    *,
    cct: float,
    wake_share: float,
    slope: float,
    decay: float,
) -> Spacing:
    """The least distance, and a row for it and for each whole distance from 2 to 15 D."""
    require_range("wake_share", wake_share, 0.001, 1)
    require_range("the Wöhler slope", slope, 1, 50)
    if (ct is None) == (curves is None):
        raise InputError("give the thrust with --curves or with --ct")
    if ct is not None:
        require_range("ct", ct, 0.001, 3)
    thrust = curves.ct_at(speeds) if curves else np.full(len(speeds), ct)
    mean, std = pooled(np.full((360, 1), 1 / 360), ambient.at(ambient.mean, speeds), ambient.at(ambient.std, speeds))
    sigma = cct * (mean + design_quantile(assessed_edition(design.edition)) * std)
    pair = Pair(speeds, sigma, ntm_sigma(design, speeds), thrust, wake_share, slope)
    distances = pair.least_distances()
    # The speed that needs the greatest distance governs; of several, the one nearest to its limit at just under 10 D.
    use_of_limit = pair.effective(FARTHEST - 1e-6) / pair.allowed
    governing = int(np.lexsort([use_of_limit, distances])[-1])
    least = float(distances[governing]) if np.isfinite(distances[governing]) else None
    listed = {float(distance) for distance in range(2, 16)}
    if least is not None:
        listed.add(least)
    rows = []
    for distance in sorted(listed):
        row = {
            "distance": distance,
            "sigma_eff": float(pair.effective(distance)[governing]),
            "sigma_class": float(pair.allowed[governing]),
            "meets": least is not None and distance >= least,
            "speed_deficit_percent": 100 * float(speed_deficit(thrust, distance, decay)[governing]),
        }
        if curves:
            nearer = 100 * wake_loss(curves, wind, distance - 0.05, decay)
            farther = 100 * wake_loss(curves, wind, distance + 0.05, decay)
            row["wake_loss_percent"] = 100 * wake_loss(curves, wind, distance, decay)
            row["wake_loss_slope"] = (farther - nearer) / 0.1
        rows.append(row)
    return Spacing(least, float(speeds[governing]), rows)
