"""Turbulent winds: their targets, names and seeds."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass

from iecwind.files.text import number_text
from iecwind.loadset.basis import Basis
from iecwind.loadset.conditions import speed_name
from iecwind.loadset.site_turbulence import SiteTurbulence
from iecwind.standard import turbulence
from iecwind.standard.load_cases import LoadCase
from iecwind.standard.steady import SHEAR_EXTREME

_LARGEST_SEED = 2**31 - 1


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
    row: LoadCase, speed: float, seeds: int, basis: Basis, site: SiteTurbulence | None
) -> list[TurbulentWind]:
    """The boxes of a row at one speed."""
    design = basis.wind_class
    if row.model == "EWM":
        name, shear = f"EWM{row.years:02}", SHEAR_EXTREME
        speed = turbulence.turbulent_extreme_speed(design, row.years or 0)
    else:
        speed = round(speed, 6)
        name, shear = row.model + speed_name(speed), basis.shear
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
