"""The spectra and coherence of IEC 61400-1's turbulence. Spectra are one-sided, in (m/s)²/Hz."""

from dataclasses import dataclass

import numpy as np

from iecwind.core.types import Array


@dataclass(frozen=True)
class Turbulence:
    """The turbulence at one hub speed. ``scale`` is Λ1; ``edition_2`` picks that edition's coherence."""

    v_hub: float
    sigma_1: float
    scale: float
    von_karman: bool = False
    edition_2: bool = False

    @property
    def sigmas(self) -> Array:
        """The standard deviations of u, v and w, m/s."""
        return np.multiply(self.sigma_1, [1.0, 1.0, 1.0] if self.von_karman else [1.0, 0.8, 0.5])

    def spectra(self, frequency: Array) -> Array:
        """The spectra [component, frequency].

        Kaimal: 4 σ² (L/V) / (1 + 6 f L/V)^(5/3), with L = 8.1, 2.7 and 0.66 Λ1.
        Von Karman, with L = 3.5 Λ1 and n = f L/V: 4 σ² (L/V) / (1 + 71 n²)^(5/6) for u,
        and 2 σ² (L/V)(1 + 189 n²) / (1 + 71 n²)^(11/6) for v and w.
        """
        variances = self.sigmas[:, None] ** 2
        if not self.von_karman:
            times = np.array([[8.1], [2.7], [0.66]]) * self.scale / self.v_hub
            return np.asarray(4 * variances * times / (1 + 6 * frequency * times) ** (5 / 3))
        time = 3.5 * self.scale / self.v_hub
        n2 = (frequency * time) ** 2
        across = 2 * (1 + 189 * n2) / (1 + 71 * n2) ** (11 / 6)
        return np.asarray(variances * time * np.array([4 / (1 + 71 * n2) ** (5 / 6), across, across]))

    def decay(self, frequency: Array) -> Array:
        """a(f) in 1/m, such that u's coherence over a distance r is exp(-a r).

        a = 12 √((f/V)² + (0.12/Lc)²) with Lc = 8.1 Λ1; edition 2 has 8.8 and Lc = 3.5 Λ1.
        """
        decrement, length = (8.8, 3.5 * self.scale) if self.edition_2 else (12.0, 8.1 * self.scale)
        return np.asarray(decrement * np.hypot(frequency / self.v_hub, 0.12 / length))
