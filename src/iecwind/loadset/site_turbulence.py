"""A site's turbulence by wind speed, which takes the place of NTM."""

from dataclasses import dataclass

import numpy as np

from iecwind.core.errors import InputError
from iecwind.standard.classes import WindClass
from iecwind.standard.turbulence import ntm_sigma

OUTSIDE_CHOICES = ("error", "class", "hold")


@dataclass(frozen=True)
class SiteTurbulence:
    """Representative σ at rising speeds, both in m/s. ``outside`` says what holds beyond them."""

    speeds: tuple[float, ...]
    sigmas: tuple[float, ...]
    outside: str = "error"

    def sigma_at(self, speed: float, design: WindClass) -> float:
        """σ, linear between the table's speeds."""
        first, last = self.speeds[0], self.speeds[-1]
        if first <= speed <= last:
            return float(np.interp(speed, self.speeds, self.sigmas))
        if self.outside == "class":
            return ntm_sigma(design, speed)
        if self.outside == "hold":
            end = 0 if speed < first else -1
            return self.sigmas[end] / self.speeds[end] * speed
        raise InputError(
            f"{speed:g} m/s is outside the TI table, which covers {first:g} to {last:g} m/s; choose other "
            "--speeds or --dlc, or say what holds there with --ti-outside class or --ti-outside hold"
        )
