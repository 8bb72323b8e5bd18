"""The spectra of measured periods beside those of Kaimal and von Karman."""

import numpy as np
import pandas as pd

from iecwind.core.types import Array
from iecwind.measurements.columns import COMPONENTS
from iecwind.measurements.high_rate import Period
from iecwind.standard.spectra import Turbulence

MODELS = ("kaimal", "von_karman")
BANDS_A_DECADE = 6
# The bands span wavenumbers from 1e-6 to 1e4 per metre.
_LOWEST_BAND = -6 * BANDS_A_DECADE
_BAND_COUNT = 10 * BANDS_A_DECADE
_LEAST_HARMONICS = 3
_TRIAL_SCALES = np.geomspace(0.05, 500, 241)


def spectra_table(found: list[Period], scale: float | None) -> tuple[pd.DataFrame, pd.DataFrame]:
    """f S(f)/σ² in bands of f/V (1/m), over all periods; and how well each model fits each component.

    ``scale`` is the standard's Λ1, if the height is known. Without it the models are shown at their best-fitting Λ1.
    """
    wavenumbers, measured = _banded(found)
    bands = []
    fits = []
    for index, spectrum in enumerate(measured):
        component = COMPONENTS[index]
        columns = {"component": component, "wavenumber": wavenumbers, "measured": spectrum}
        for model in MODELS:
            misfits = [_misfit(spectrum, _model(model, trial, wavenumbers)[index]) for trial in _TRIAL_SCALES]
            fitted_scale = float(_TRIAL_SCALES[np.argmin(misfits)])
            curve = _model(model, scale or fitted_scale, wavenumbers)[index]
            columns[model] = curve
            fits.append(
                {
                    "component": component,
                    "model": model,
                    "scale": scale,
                    "misfit": _misfit(spectrum, curve) if scale else None,
                    "fitted_scale": fitted_scale,
                    "fitted_misfit": min(misfits),
                }
            )
        bands.append(pd.DataFrame(columns))
    spectra = pd.concat(bands, ignore_index=True) if bands else pd.DataFrame()
    return spectra, pd.DataFrame(fits)


def _banded(found: list[Period]) -> tuple[Array, Array]:
    """The wavenumber of each band that has enough harmonics, and the mean f S(f)/σ² [component, band]."""
    usable = [period for period in found if has_spectrum(period)]
    if not usable:
        return np.zeros(0), np.zeros((0, 0))
    counts = np.zeros(_BAND_COUNT)
    log_sums = np.zeros(_BAND_COUNT)
    spectrum_sums = np.zeros((len(usable[0].velocity), _BAND_COUNT))
    for period in usable:
        log_wavenumbers, spectra = _periodogram(period)
        bands = np.floor(log_wavenumbers * BANDS_A_DECADE).astype(int) - _LOWEST_BAND
        bands = np.clip(bands, 0, _BAND_COUNT - 1)
        counts += np.bincount(bands, minlength=_BAND_COUNT)
        log_sums += np.bincount(bands, log_wavenumbers, _BAND_COUNT)
        for index, spectrum in enumerate(spectra):
            spectrum_sums[index] += np.bincount(bands, spectrum, _BAND_COUNT)
    enough = counts >= _LEAST_HARMONICS
    wavenumbers = 10 ** (log_sums[enough] / counts[enough])
    return wavenumbers, spectrum_sums[:, enough] / counts[enough]


def has_spectrum(period: Period) -> bool:
    """Whether the period is not a calm, and each of its components varies."""
    return bool(period.velocity[0].mean() > 0.1 and period.velocity.var(axis=1).all())


def _periodogram(period: Period) -> tuple[Array, Array]:
    """log10(f/V) of each harmonic, and f S(f)/σ² [component, harmonic]."""
    step_count = period.velocity.shape[1]
    harmonics = np.arange(1, (step_count + 1) // 2)
    frequencies = harmonics / (step_count * period.step)
    log_wavenumbers = np.log10(frequencies / period.velocity[0].mean())
    coefficients = np.fft.rfft(period.velocity)[:, harmonics] / step_count
    variances = 2 * np.abs(coefficients) ** 2
    # f S(f) is the harmonic's number times its variance.
    return log_wavenumbers, variances * harmonics / period.velocity.var(axis=1)[:, None]


def _model(model: str, scale: float, wavenumbers: Array) -> Array:
    """A model's f S(f)/σ² [component, wavenumber]."""
    turbulence = Turbulence(1.0, 1.0, scale, von_karman=model == "von_karman")
    return np.asarray(wavenumbers * turbulence.spectra(wavenumbers) / turbulence.sigmas[:, None] ** 2)


def _misfit(measured: Array, model: Array) -> float:
    """The root mean square of ln(measured/model)."""
    return float(np.sqrt(np.mean(np.log(np.maximum(measured, 1e-30) / model) ** 2)))
