"""Power spectral densities by Welch's method."""

import numpy as np

from iecwind.core.errors import InputError
from iecwind.core.output import Output
from iecwind.core.types import Array

METHOD = "Spectra: Welch, one-sided, in unit²/Hz; Hann windows that overlap by half, each less its mean"
_SHORTEST = 8


def spectra(output: Output, segment: float | None = None) -> tuple[Array, Array]:
    """Frequencies in Hz and a density for each channel. A segment lasts ``segment`` s, or a quarter of the record."""
    # scipy.signal takes longer to load than a few outputs take to reduce.
    from scipy.signal import welch

    if output.own_times:
        raise InputError(f"{output.path}: its groups have different time steps; choose those of one with --channels")
    count = len(output.time)
    duration = float(output.time[-1] - output.time[0])
    step = duration / (count - 1)
    # A text output rounds its times to four decimals.
    if np.abs(np.diff(output.time) - step).max() > max(0.01 * step, 1.01e-4):
        raise InputError(f"{output.path}: its time step varies, and a spectrum needs a constant one")
    length = max(count // 4, _SHORTEST) if segment is None else round(min(segment / step, count + 1))
    if not _SHORTEST <= length <= count:
        raise InputError(f"{output.path}: a spectrum's segment must last from {_SHORTEST} steps to {duration:g} s")
    frequencies, density = welch(output.values, fs=1 / step, window="hann", nperseg=length, detrend="constant")
    return np.asarray(frequencies, dtype=np.float64), np.asarray(density, dtype=np.float64)
