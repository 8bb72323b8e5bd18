"""Which turbulence category covers a curve of representative σ."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from iecwind.core.types import Array
from iecwind.standard.classes import V_REF, WindClass, category_classes, wind_class
from iecwind.standard.editions import EDITIONS
from iecwind.standard.turbulence import ntm_sigma


@dataclass(frozen=True)
class Verdict:
    """``category`` is the lowest that covers the site, "S" if none does, None without data.

    ``fails`` lists, by category, the ``checked`` speeds at which the site is above NTM. The two values of Iref
    are the least-squares fit and the least that covers; in edition 2 and IEC 61400-2 they are I15 with a = 2.
    """

    edition: str
    speed_range: tuple[float, float]
    checked: list[float]
    category: str | None
    fails: dict[str, list[float]]
    iref_fitted: float | None
    iref_covering: float | None
    i15: float | None
    ti_slope: float | None


def usual_range(edition: str, design: WindClass | None) -> tuple[float, float]:
    """Vave to 2 Vave of the class; without one, what those ranges span for all classes."""
    means = [design.v_ave] if design else [V_REF[name] / 5 for name in EDITIONS[edition].speed_classes]
    return min(means), 2 * max(means)


def judge(bins: pd.DataFrame, edition: str, speed_range: tuple[float, float]) -> Verdict:
    """Compare ``sigma_rep`` with each category's NTM in the range. Thin bins take no part."""
    solid = bins[~bins["thin"] & bins["sigma_rep"].notna()]
    within = solid[solid["wind_speed"].between(*speed_range)]
    speeds, sigmas, counts = (within[key].to_numpy(dtype=float) for key in ("wind_speed", "sigma_rep", "count"))
    fails = {letter: speeds[sigmas > ntm_sigma(c, speeds)].tolist() for letter, c in category_classes(edition).items()}
    category = fitted = covering = None
    if len(speeds):
        category = next((letter for letter, failing in fails.items() if not failing), "S")
        shape = ntm_sigma(reference := wind_class("IA", edition=edition), speeds) / reference.i_ref
        fitted = float((counts * shape * sigmas).sum() / (counts * shape**2).sum())
        covering = float((sigmas / shape).max())
    line = _small_wind_fit(*(solid[key].to_numpy(dtype=float) for key in ("wind_speed", "sigma_rep", "count")))
    return Verdict(edition, speed_range, speeds.tolist(), category, fails, fitted, covering, *line)


def lowest_categories(speeds: Array, sigmas: Array, edition: str) -> list[str | None]:
    """For each speed, the lowest category whose NTM is not below σ."""
    classes = category_classes(edition)
    return [
        None if np.isnan(sigma) else next((letter for letter, c in classes.items() if sigma <= ntm_sigma(c, v)), "S")
        for v, sigma in zip(speeds.tolist(), sigmas.tolist(), strict=True)
    ]


def _small_wind_fit(speeds: Array, sigmas: Array, counts: Array) -> tuple[float | None, float | None]:
    """I15 and a of the straight line σ = I15 (15 + a V)/(a + 1). A line that starts below 0 has no a."""
    if len(speeds) < 2:
        return None, None
    slope, start = np.polyfit(speeds, sigmas, 1, w=np.sqrt(counts))
    return float(start / 15 + slope), float(15 * slope / start) if start > 1e-9 else None
