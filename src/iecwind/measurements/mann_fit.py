"""Mann's L, Γ and αε^(2/3) from the spectra of a sonic anemometer."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.interpolate import RectBivariateSpline

from iecwind.core.types import Array
from iecwind.measurements.high_rate import Period
from iecwind.measurements.measured_spectra import BANDS_A_DECADE, has_spectrum
from iecwind.standard import mann

COLUMNS = [
    *("speed_low", "speed_high", "periods", "wind_speed", "sigma_u"),
    *("mann_length", "mann_gamma", "mann_alpha_epsilon", "misfit", "at_limit"),
]
_BIN_WIDTH = 2.0
_LENGTHS = np.geomspace(0.5, 1000, 382)
_GAMMAS = np.linspace(0, mann.LARGEST_GAMMA, 121)
# Above this share of the Nyquist frequency a spectrum holds aliases, and above this wavenumber in rad/m a sonic's path
# averages it.
_NYQUIST_SHARE, _HIGHEST_K1 = 0.25, 3.0
# A band counts for at most so many harmonics, so that the many high ones do not decide alone.
_FULL_WEIGHT = 100
_LEAST_BANDS = 6


class _Bands(NamedTuple):
    """``spectra`` has k1 F/V² of uu, vv, ww and uw as [spectrum, band]; ``counts`` the harmonics in each band."""

    log_k1: Array
    spectra: Array
    counts: Array


def mann_table(periods: Sequence[Period], min_speed: float) -> pd.DataFrame:
    """A fit to all periods that have three components and ``min_speed``, then one for each bin of 2 m/s.

    The periods of a fit are pooled as spectra over V², so its αε^(2/3) holds at their mean speed.
    """
    usable = [period for period in periods if len(period.velocity) == 3 and has_spectrum(period)]
    usable = [period for period in usable if _speed(period) >= min_speed]
    by_bin: dict[int, list[Period]] = {}
    for period in sorted(usable, key=_speed):
        by_bin.setdefault(int(_speed(period) // _BIN_WIDTH), []).append(period)
    groups = [usable, *by_bin.values()] if len(by_bin) > 1 else list(by_bin.values())
    rows = [_fit(group) for group in groups]
    return pd.DataFrame([row for row in rows if row], columns=COLUMNS)


def _speed(period: Period) -> float:
    return float(period.velocity[0].mean())


def _fit(periods: Sequence[Period]) -> list[float] | None:
    """Whittle's likelihood of the spectra and the u-w co-spectrum, over a grid of L and Γ. The best level follows."""
    bands = _banded(periods)
    if len(bands.counts) < _LEAST_BANDS:
        return None
    weights = np.minimum(bands.counts, _FULL_WEIGHT)
    weights = weights / weights.sum()
    found_uu, found_vv, found_ww, found_uw = bands.spectra
    best = (math.inf, 0.0, 0.0, 0.0, 0.0)
    for length in _LENGTHS.tolist():
        uu, vv, ww, uw = _model(bands.log_k1 + math.log(length))
        determinant = uu * ww - uw**2
        traces = (found_uu * ww + found_ww * uu - 2 * found_uw * uw) / determinant + found_vv / vv
        levels = traces @ weights / 3
        costs = np.log(determinant * vv) @ weights + 3 * np.log(levels)
        at = int(costs.argmin())
        if costs[at] < best[0]:
            errors = np.log(np.maximum(bands.spectra[:3], 1e-30) / (levels[at] * np.array([uu[at], vv[at], ww[at]])))
            best = (costs[at], length, _GAMMAS[at], levels[at], math.sqrt((errors**2).mean(axis=0) @ weights))
    _, length, gamma, level, misfit = best
    # The spectra peak where k1 L is from about 0.2 to 2. Only those peaks tell L.
    shows_peaks = bands.log_k1[0] < -math.log(length) < bands.log_k1[-1]

    speeds = np.array([_speed(period) for period in periods])
    intensities = np.array([period.velocity[0].std() for period in periods]) / speeds
    speed = float(speeds.mean())
    return [
        _BIN_WIDTH * (speeds.min() // _BIN_WIDTH),
        _BIN_WIDTH * (speeds.max() // _BIN_WIDTH + 1),
        len(periods),
        speed,
        speed * math.sqrt(np.mean(intensities**2)),
        length,
        round(gamma, 2),
        level * speed**2 * length ** (-2 / 3),
        misfit,
        bool(length in _LENGTHS[[0, -1]] or gamma in _GAMMAS[[0, -1]] or not shows_peaks),
    ]


def _banded(periods: Sequence[Period]) -> _Bands:
    sums: dict[int, Array] = {}
    for period in periods:
        step_count = period.velocity.shape[1]
        harmonics = np.arange(1, int(_NYQUIST_SHARE * step_count / 2) + 1)
        k1 = 2 * np.pi * harmonics / (step_count * period.step * _speed(period))
        u, v, w = np.fft.rfft(period.velocity / _speed(period), norm="forward")[:, harmonics]
        # k1 times a two-sided spectrum is the harmonic's number times the square of its coefficient.
        spectra = harmonics * np.array([u * u.conj(), v * v.conj(), w * w.conj(), u * w.conj()]).real
        table = np.vstack([np.ones_like(k1), np.log(k1), spectra])[:, k1 <= _HIGHEST_K1]
        numbers = np.floor(table[1] / math.log(10) * BANDS_A_DECADE).astype(int)
        for number in np.unique(numbers).tolist():
            sums[number] = sums.get(number, 0.0) + table[:, numbers == number].sum(axis=1)
    totals = np.array([sums[number] for number in sorted(sums)]).reshape(-1, 6).T
    return _Bands(totals[1] / totals[0], totals[2:] / totals[0], totals[0])


def _model(log_k: Array) -> Array:
    """k1 F of uu, vv, ww and uw as [spectrum, Γ, band], at rising ln(k1 L), for αε^(2/3) L^(2/3) = 1."""
    *logs, correlation = (spline(_GAMMAS, log_k) for spline in _splines())
    uu, vv, ww = np.exp(logs)
    return np.array([uu, vv, ww, correlation * np.sqrt(uu * ww)])


@cache
def _splines() -> list[RectBivariateSpline]:
    """ln(k1 F) of u, v and w, and the correlation of u and w, by Γ and ln(k1 L)."""
    gammas = np.array([0, 0.25, 0.5, 1, 1.5, 2, 3, 4, 5, mann.LARGEST_GAMMA])
    log_k = np.array([-10, -8, -6, -5, *np.arange(-4, 4.1, 2 / 3), 5, 6, 7, 8.5])
    k = np.exp(log_k)
    uu, vv, ww, uw = np.array([k * mann.spectra(k, gamma) for gamma in gammas.tolist()]).transpose(1, 0, 2)
    tables = [np.log(uu), np.log(vv), np.log(ww), uw / np.sqrt(uu * ww)]
    return [RectBivariateSpline(gammas, log_k, table) for table in tables]
