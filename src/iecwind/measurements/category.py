"""Which turbulence category covers a curve of representative σ."""

import math
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from iecwind.core.types import Array
from iecwind.standard.classes import V_REF, WindClass, category_classes, wind_class
from iecwind.standard.editions import EDITIONS
from iecwind.standard.turbulence import ntm_sigma

# A verdict needs so many days' worth of records, and that share of the campaign's time unless it has half a year's.
LEAST_DAYS = 14
LEAST_RECOVERY = 0.25
AMPLE_DAYS = 180


@dataclass(frozen=True)
class Verdict:
    """How a site's turbulence compares with the categories of one edition.

    ``category`` is the lowest that covers the site, "S" if none does, and None without data.
    ``checked`` is the speeds in ``speed_range`` that have enough records. ``fails`` lists, for each category, those
    at which the site is above NTM.
    ``iref_fitted`` is the least-squares fit of Iref, and ``iref_covering`` the least Iref that covers the site.
    In edition 2 and IEC 61400-2 both are I15 with a = 2.
    ``i15`` and ``ti_slope`` are I15 and a of the line of IEC 61400-2, fitted to all bins with enough records.
    ``category_interval`` is the category with every bin at the lower end of its 90 % interval, and at the upper end.
    ``in_doubt`` lists, for each category, the speeds at which its NTM lies inside that interval.
    ``lacking`` says why the campaign is too short for a category, if it is.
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
    category_interval: tuple[str, str] | None = None
    in_doubt: dict[str, list[float]] = field(default_factory=dict)
    lacking: str | None = None


def shortfall(days: float, recovery: float, what: str) -> str | None:
    """Why so many days' worth of records with ``what`` allow no verdict, or None if they do."""
    if days < LEAST_DAYS:
        shown = math.floor(10 * days) / 10
        return f"the records with {what} add up to {shown:g} days, and {LEAST_DAYS} are needed"
    if recovery < LEAST_RECOVERY and days < AMPLE_DAYS:
        needed = f"{LEAST_RECOVERY:.0%} or {AMPLE_DAYS} days of records are needed"
        return f"{recovery:.1%} of the campaign has {what}, and {needed}"
    return None


def usual_range(edition: str, design: WindClass | None) -> tuple[float, float]:
    """Vave to 2 Vave of the class. Without a class, the lowest Vave to twice the highest of the edition's classes."""
    if design:
        return design.v_ave, 2 * design.v_ave
    means = [V_REF[name] / 5 for name in EDITIONS[edition].speed_classes]
    return min(means), 2 * max(means)


def judge(bins: pd.DataFrame, edition: str, speed_range: tuple[float, float], lacking: str | None = None) -> Verdict:
    """Compare ``sigma_rep`` with each category's NTM in the range. Bins with too few records are left out."""
    usable = bins[~bins["thin"] & bins["sigma_rep"].notna()]
    in_range = usable[usable["wind_speed"].between(*speed_range)]
    speeds, sigmas, counts = _curve(in_range)
    fails = _failing_speeds(speeds, sigmas, edition)
    category = category_interval = iref_fitted = iref_covering = None
    in_doubt = {}
    if len(speeds) and not lacking:
        category = _lowest_without_failure(fails)
        low, high = interval_factors(usable, speeds)
        surely = _failing_speeds(speeds, sigmas * low, edition)
        possibly = _failing_speeds(speeds, sigmas * high, edition)
        category_interval = (_lowest_without_failure(surely), _lowest_without_failure(possibly))
        in_doubt = {letter: sorted(set(possibly[letter]) - set(surely[letter])) for letter in fails}
    if len(speeds):
        reference = wind_class("IA", edition=edition)
        sigma_per_iref = ntm_sigma(reference, speeds) / reference.i_ref
        iref_fitted = float((counts * sigma_per_iref * sigmas).sum() / (counts * sigma_per_iref**2).sum())
        iref_covering = float((sigmas / sigma_per_iref).max())
    i15, ti_slope = _small_wind_fit(usable)
    return Verdict(
        edition=edition,
        speed_range=speed_range,
        checked=speeds.tolist(),
        category=category,
        fails=fails,
        iref_fitted=iref_fitted,
        iref_covering=iref_covering,
        i15=i15,
        ti_slope=ti_slope,
        category_interval=category_interval,
        in_doubt=in_doubt,
        lacking=lacking,
    )


def interval_factors(bins: pd.DataFrame, speeds: Array) -> tuple[Array, Array]:
    """At each speed, the lower and the upper end of the representative σ's interval, as factors on that σ.

    A bin that has no interval of its own takes the widest of the others.
    """
    low = bins["ti_iec_low"] / bins["ti_iec"]
    high = bins["ti_iec_high"] / bins["ti_iec"]
    low = low.fillna(low.min()).fillna(1.0)
    high = high.fillna(high.max()).fillna(1.0)
    return np.interp(speeds, bins["wind_speed"], low), np.interp(speeds, bins["wind_speed"], high)


def _failing_speeds(speeds: Array, sigmas: Array, edition: str) -> dict[str, list[float]]:
    """For each category from the lowest up, the speeds at which σ is above its NTM."""
    classes = category_classes(edition)
    return {letter: speeds[sigmas > ntm_sigma(design, speeds)].tolist() for letter, design in classes.items()}


def _lowest_without_failure(fails: dict[str, list[float]]) -> str:
    return next((letter for letter, failing in fails.items() if not failing), "S")


def lowest_categories(speeds: Array, sigmas: Array, edition: str) -> list[str | None]:
    """For each speed, the lowest category whose NTM is not below σ; "S" if there is none, and None without a σ."""
    classes = category_classes(edition)
    points = zip(speeds.tolist(), sigmas.tolist(), strict=True)
    return [_lowest_category(speed, sigma, classes) for speed, sigma in points]


def _lowest_category(speed: float, sigma: float, classes: dict[str, WindClass]) -> str | None:
    if np.isnan(sigma):
        return None
    for letter, design in classes.items():
        if sigma <= ntm_sigma(design, speed):
            return letter
    return "S"


def _curve(bins: pd.DataFrame) -> tuple[Array, Array, Array]:
    """The speed, the representative σ and the count of each bin."""
    speeds = bins["wind_speed"].to_numpy(dtype=float)
    sigmas = bins["sigma_rep"].to_numpy(dtype=float)
    counts = bins["count"].to_numpy(dtype=float)
    return speeds, sigmas, counts


def _small_wind_fit(bins: pd.DataFrame) -> tuple[float | None, float | None]:
    """I15 and a of the straight line σ = I15 (15 + a V)/(a + 1). If its σ at V = 0 is not above 0, it has no a."""
    if len(bins) < 2:
        return None, None
    speeds, sigmas, counts = _curve(bins)
    slope, intercept = np.polyfit(speeds, sigmas, 1, w=np.sqrt(counts))
    i15 = float(intercept / 15 + slope)
    ti_slope = float(15 * slope / intercept) if intercept > 1e-9 else None
    return i15, ti_slope
