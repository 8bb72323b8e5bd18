"""Turbulent winds: their σ, which is the class's or a site's, their names and their seeds."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from iecwind.core.errors import InputError
from iecwind.files.text import number_text
from iecwind.loadset.conditions import speed_name
from iecwind.loadset.parts import Winds
from iecwind.standard import turbulence
from iecwind.standard.classes import WindClass
from iecwind.standard.load_cases import LoadCase
from iecwind.standard.steady import SHEAR_EXTREME

_LARGEST_SEED = 2**31 - 1
OUTSIDE_CHOICES = ("error", "class", "hold")


@dataclass(frozen=True)
class SiteTurbulence:
    """Representative σ at rising speeds, both in m/s. ``outside`` says what holds beyond them."""

    speeds: tuple[float, ...]
    sigmas: tuple[float, ...]
    outside: str = "error"

    def sigma_at(self, speed: float, design: WindClass) -> float:
        """σ, linear between the table's speeds."""
        first = self.speeds[0]
        last = self.speeds[-1]
        if first <= speed <= last:
            return float(np.interp(speed, self.speeds, self.sigmas))
        if self.outside == "class":
            return turbulence.ntm_sigma(design, speed)
        if self.outside == "hold":
            end = 0 if speed < first else -1
            return self.sigmas[end] / self.speeds[end] * speed
        raise InputError(
            f"{speed:g} m/s is outside the TI table, which covers {first:g} to {last:g} m/s; choose other "
            "--speeds or --dlc, or say what holds there with --ti-outside class or --ti-outside hold"
        )


@dataclass(frozen=True)
class TurbulentWind:
    """One box. ``code`` names its files; ``number`` counts the seeds of one wind from 1."""

    code: str
    model: str
    wind_speed: float
    shear: float
    sigma: float
    number: int


def turbulent_winds(
    row: LoadCase, speed: float, seeds: int, winds: Winds, site: SiteTurbulence | None
) -> list[TurbulentWind]:
    """The boxes of a row at one speed."""
    design = winds.design.wind_class
    if row.model == "EWM":
        name = f"EWM{row.years:02}"
        shear = SHEAR_EXTREME
        speed = turbulence.turbulent_extreme_speed(design, row.years or 0)
    else:
        speed = round(speed, 6)
        name = row.model + speed_name(speed)
        shear = winds.shear
    if row.ti is not None:
        sigma = row.ti * speed
        name += f"_TI{number_text(100 * row.ti)}"
    elif row.model == "EWM":
        sigma = turbulence.EWM_INTENSITY * speed
    elif row.model == "ETM":
        sigma = turbulence.etm_sigma(design, speed)
    else:
        sigma = site.sigma_at(speed, design) if site else turbulence.ntm_sigma(design, speed)
    if row.shear is not None:
        shear = row.shear
        name += f"_SH{number_text(shear)}"
    return [TurbulentWind(f"{name}_S{n:02}", row.model, speed, shear, sigma, n) for n in range(1, seeds + 1)]


def assign_seeds(winds: Iterable[TurbulentWind], master_seed: int) -> dict[str, int]:
    """A seed for each code, from its SHA-256 with the master seed, so that no wind depends on the others.

    Should two codes meet on one number, as one pair in two billion does, the later one draws again.
    """
    code_of: dict[int, str] = {}
    for wind in sorted(winds, key=lambda wind: (wind.number, wind.code)):
        digest = f"{master_seed}/{wind.code}".encode()
        while True:
            digest = hashlib.sha256(digest).digest()
            seed = int.from_bytes(digest[:8]) % _LARGEST_SEED + 1
            if code_of.setdefault(seed, wind.code) == wind.code:
                break
    return {code: seed for seed, code in code_of.items()}
