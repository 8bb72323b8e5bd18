"""Many small boxes beside the spectra and coherence of IEC 61400-1, written out here."""

import numpy as np

from iecwind.core.box import BoxSpec

SEEDS = range(1, 1001)
SIGMA, SCALE = 0.14 * 13.1, 42
# An even count across puts the tower between two columns, and the hub off the grid.
SPEC = BoxSpec(
    seed=1, ny=4, nz=5, width=45, height=40, hub_height=65, dt=1, length=128,
    hub_speed=10, shear=0.2, sigma=SIGMA,
)  # fmt: skip
FREQUENCY = np.arange(1, 64) / 128
BANDS = [slice(0, 2), slice(2, 5), slice(5, 12), slice(12, 28), slice(28, 63)]
POSITIONS = np.array(
    [(y, z) for z in range(45, 86, 10) for y in (-22.5, -7.5, 7.5, 22.5)] + [(0, z) for z in (45, 35, 25, 15, 5)]
)
PAIRS = {
    "sideways": [(0, 1), (18, 19), (8, 11)],
    "upwards": [(0, 4), (15, 19), (2, 18)],
    "diagonally": [(0, 5), (14, 11), (0, 19), (3, 16)],
    "tower": [(1, 20), (20, 21), (2, 22), (23, 24), (17, 24)],
}


def kaimal():
    sigma, length = SIGMA * np.array([1, 0.8, 0.5]), SCALE * np.array([8.1, 2.7, 0.66])
    return 4 * sigma**2 * length / 10 / (1 + 6 * FREQUENCY[:, None] * length / 10) ** (5 / 3)


def transformed(boxes):
    """Fourier coefficients [seed, frequency, point, component], scaled so that their power is the spectrum."""
    series = [np.concatenate([box.velocity.reshape(128, 20, 3), box.tower], axis=1) for box in boxes]
    return np.fft.rfft(series, axis=1)[:, 1:64] * np.sqrt(2 / 128)


def spectrum_error(coefficients):
    """The largest relative error of a band, over the grid or over the tower."""
    ratio = (np.abs(coefficients) ** 2).mean(axis=0) / kaimal()[:, None]
    return max(
        np.abs(ratio[band, part].mean(axis=(0, 1)) - 1).max() for band in BANDS for part in (slice(20), slice(20, 25))
    )


def coherence_errors(coefficients):
    """The largest error of a band's coherence, for each kind of pair."""
    u = coefficients[..., 0] / np.sqrt(kaimal()[:, :1])

    def error(a, b, band):
        distance = np.linalg.norm(POSITIONS[a] - POSITIONS[b])
        model = np.exp(-12 * np.hypot(FREQUENCY[band] * distance / 10, 0.12 * distance / (8.1 * SCALE)))
        one, other = u[:, band, a], u[:, band, b]
        found = (one * other.conj()).mean().real / np.sqrt(np.mean(np.abs(one) ** 2) * np.mean(np.abs(other) ** 2))
        return abs(found - model.mean())

    return {kind: max(error(a, b, band) for a, b in pairs for band in BANDS) for kind, pairs in PAIRS.items()}
