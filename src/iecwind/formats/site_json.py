"""What other commands take from a site.json."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from iecwind.core.errors import InputError, shown
from iecwind.core.types import Array
from iecwind.files.json_fields import Fields
from iecwind.files.text import MEGABYTE, read_json

NAME = "site.json"
FORMAT = 1


@dataclass(frozen=True, eq=False)
class SiteRecord:
    """SI, at ``hub_height``. None is "no data". Sectors are equal, and the first is centred on north.

    ``sigma_rep`` is speeds and the 90 % σ, Cct included. ``shares`` is the time [sector, speed bin].
    ``sector_sigma`` has ``wind_speed``, and ``mean``, ``std`` and ``p90`` as [sector, speed], without Cct.
    """

    path: Path
    hub_height: float
    long_term_mean: float
    weibull: tuple[float, float]
    v50: float | None
    shear: float | None
    hub_air_density: float | None
    cct: float
    sigma_rep: tuple[Array, Array] | None
    bin_width: float
    shares: Array | None
    sector_sigma: dict[str, Array] | None
    sector_shear: Array | None

    def speed_factor(self, hub_height: float, shear: float | None) -> tuple[float, list[str]]:
        """What takes the speeds to another hub, with a stated exponent or else the site's, and notices."""
        if abs(hub_height / self.hub_height - 1) < 1e-6:
            return 1.0, []
        if not hub_height > 0:
            raise InputError(f"hub_height is {hub_height:g}; it must be above 0")
        heights = f"from {self.hub_height:g} m to {hub_height:g} m"
        if shear is None:
            shear = self.shear
        if shear is None:
            raise InputError(f"{self.path}: has no shear to take its speeds {heights}; give it with --shear")
        notice = f"The site's speeds were taken {heights} with the exponent {shear:.3g}; σ is as measured."
        return float((hub_height / self.hub_height) ** shear), [notice]


def read_site(path: Path) -> SiteRecord:
    """Keys that this release does not know are passed over."""
    root = Fields(path, read_json(path, 50 * MEGABYTE))
    if root.get("DEF version"):
        raise InputError(f"{path}: is an IEC 61400-15-1 file; farm takes that with --conditions")
    if root.get("long_term_mean") is None:
        raise InputError(f"{path}: is not a site.json: it has no long_term_mean")
    if root.get("format") != FORMAT:
        raise InputError(f"{path}: has format {shown(root.get('format'))}; this iecwind reads format {FORMAT}")
    climate, turbulence = root["climate"], root["turbulence"]
    shares = None if climate.get("shares") is None else climate.need("shares", 0, 1, None, None)
    sector_shear = None if root.get("sector_shear") is None else root.need("sector_shear", -3, 3, None)
    sigma_rep = sector_sigma = None
    if turbulence.content:
        speeds = turbulence.need("wind_speed", 0.1, 150, None)
        if (np.diff(speeds) <= 0).any():
            raise turbulence.error("wind_speed", "must rise")
        sigma_rep = speeds, turbulence.need("sigma_rep", 0.001, 50, len(speeds))
        sectors = len(turbulence.need("sigma_mean", 0, 50, None, len(speeds)))
        sector_sigma = {
            key: turbulence.need(f"sigma_{key}", 0, 50, sectors, len(speeds)) for key in ("mean", "std", "p90")
        }
        sector_sigma["wind_speed"] = speeds
    if shares is not None and len(shares) > 360:
        raise climate.error("shares", "has more than 360 sectors")
    return SiteRecord(
        path,
        float(root.need("hub_height", 0.1, 1000)),
        float(root.need("long_term_mean", 0.1, 50)),
        (float(root["weibull"].need("scale", 0.1, 60)), float(root["weibull"].need("shape", 0.2, 50))),
        root.number("v50", 1, 150),
        root.number("shear", -3, 3),
        root.number("hub_air_density", 0.5, 1.6),
        root.number("cct", 1, 2) or 1.0,
        sigma_rep,
        climate.number("bin_width", 0.01, 5) or 0.5,
        shares,
        sector_sigma,
        sector_shear,
    )
