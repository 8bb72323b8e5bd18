"""The spectra of measured periods beside those of Kaimal and von Karman."""

import numpy as np
import pandas as pd

from iecwind.core.types import Array
from iecwind.measurements.high_rate import Period
from iecwind.standard.spectra import Turbulence

MODELS = ("kaimal", "von_karman")
BANDS_A_DECADE = 6
_TRIAL_SCALES = np.geomspace(0.05, 500, 241)


def spectra_table(found: list[Period], scale: float | None) -> tuple[pd.DataFrame, pd.DataFrame]:
    """f S(f)/σ² in bands of f/V (1/m), over all periods; and how well each model fits each component.

    ``scale`` is the standard's Λ1, if the height is known. Without it the models are shown at their best-fitting Λ1.
    """
    wavenumbers, measured = _banded(found)
    bands, fits = [], []
    for index, (component, values) in enumerate(zip("uvw", measured, strict=False)):
        columns = {"component": component, "wavenumber": wavenumbers, "measured": values}
        for model in MODELS:
            errors = [_misfit(values, _model(model, trial, wavenumbers)[index]) for trial in _TRIAL_SCALES]
            best = float(_TRIAL_SCALES[np.argmin(errors)])
            columns[model] = curve = _model(model, scale or best, wavenumbers)[index]
            standard = {"scale": scale, "misfit": _misfit(values, curve) if scale else None}
            fits.append(
                {"component": component, "model": model, **standard, "fitted_scale": best, "fitted_misfit": min(errors)}
            )
        bands.append(pd.DataFrame(columns))
    return pd.concat(bands, ignore_index=True) if bands else pd.DataFrame(), pd.DataFrame(fits)


def _banded(found: list[Period]) -> tuple[Array, Array]:
    lowest, count = -6 * BANDS_A_DECADE, 10 * BANDS_A_DECADE
    usable = [period for period in found if period.velocity[0].mean() > 0.1 and period.velocity.var(axis=1).all()]
    if not usable:
        return np.zeros(0), np.zeros((0, 0))
    sums = np.zeros((2 + len(usable[0].velocity), count))
    for period in usable:
        steps = period.velocity.shape[1]
        number = np.arange(1, (steps + 1) // 2)
        # f S(f) is the harmonic's number times its variance.
        power = 2 * np.abs(np.fft.rfft(period.velocity)[:, number] / steps) ** 2 * number
        logs = np.log10(number / (steps * period.step) / period.velocity[0].mean())
        band = np.clip(np.floor(logs * BANDS_A_DECADE).astype(int) - lowest, 0, count - 1)
        for total, values in zip(
            sums, [np.ones(len(band)), logs, *(power / period.velocity.var(axis=1)[:, None])], strict=True
        ):
            total += np.bincount(band, values, count)
    means = sums[1:, sums[0] >= 3] / sums[0, sums[0] >= 3]
    return 10 ** means[0], means[1:]


def _model(model: str, scale: float, wavenumbers: Array) -> Array:
    turbulence = Turbulence(1.0, 1.0, scale, von_karman=model == "von_karman")
    return np.asarray(wavenumbers * turbulence.spectra(wavenumbers) / turbulence.sigmas[:, None] ** 2)


def _misfit(measured: Array, model: Array) -> float:
    """The root mean square of ln(measured/model)."""
    return float(np.sqrt(np.mean(np.log(np.maximum(measured, 1e-30) / model) ** 2)))
