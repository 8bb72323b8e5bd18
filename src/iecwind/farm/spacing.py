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
        waked = np.hypot(self.ambient, added_sigma(self.speeds, self.ct, distance) * (distance < FARTHEST))
        share, slope = self.wake_share, self.slope
        return np.asarray(((1 - share) * self.ambient**slope + share * waked**slope) ** (1 / slope))

    def least_distances(self) -> Array:
        """That formula solved for d at each speed: from 1 to 10, or infinite where the ambient σ is too high."""
        share, slope = self.wake_share, self.slope
        with np.errstate(divide="ignore", invalid="ignore"):
            waked = ((self.allowed**slope - (1 - share) * self.ambient**slope) / share) ** (1 / slope)
            distance = (self.speeds / np.sqrt(np.maximum(waked**2 - self.ambient**2, 0)) - 1.5) * np.sqrt(self.ct) / 0.8
        return np.where(self.ambient > self.allowed, np.inf, np.nan_to_num(distance, nan=1).clip(1, FARTHEST))


def speed_deficit(ct: Array, distance: float, decay: float) -> Array:
    """Jensen's 1 − u/U = (1 − √(1 − Ct))/(1 + 2 k d)²."""
    return induction(ct) / (1 + 2 * decay * distance) ** 2


def wake_loss(curves: Curves, wind: Weibull, distance: float, decay: float) -> float:
    """The share of its energy that the downwind turbine loses while it is in the wake."""
    speeds = np.unique(np.append(np.arange(curves.speeds[0], curves.speeds[-1], _FINE_STEP), curves.speeds))
    apparent = curves.power_at(speeds * (1 - speed_deficit(curves.ct_at(speeds), distance, decay)))
    return 1 - weibull_mean_power(speeds, apparent, wind) / weibull_mean_power(curves.speeds, curves.power, wind)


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
    require_range("ct", 1 if ct is None else ct, 0.001, 3)
    thrust = curves.ct_at(speeds) if curves else np.full(len(speeds), ct)
    mean, std = pooled(np.full((360, 1), 1 / 360), ambient.at(ambient.mean, speeds), ambient.at(ambient.std, speeds))
    sigma = cct * (mean + design_quantile(assessed_edition(design.edition)) * std)
    pair = Pair(speeds, sigma, ntm_sigma(design, speeds), thrust, wake_share, slope)
    distances = pair.least_distances()
    at = int(np.lexsort([pair.effective(FARTHEST - 1e-6) / pair.allowed, distances])[-1])
    least = float(distances[at]) if np.isfinite(distances[at]) else None
    rows = []
    for distance in sorted({*map(float, range(2, 16)), least or 2.0}):
        row = {
            "distance": distance,
            "sigma_eff": float(pair.effective(distance)[at]),
            "sigma_class": float(pair.allowed[at]),
            "meets": least is not None and distance >= least,
            "speed_deficit_percent": 100 * float(speed_deficit(thrust, distance, decay)[at]),
        }
        if curves:
            before, loss, after = (100 * wake_loss(curves, wind, distance + step, decay) for step in (-0.05, 0, 0.05))
            row |= {"wake_loss_percent": loss, "wake_loss_slope": (after - before) / 0.1}
        rows.append(row)
    return Spacing(least, float(speeds[at]), rows)
