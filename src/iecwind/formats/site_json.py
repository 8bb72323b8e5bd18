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
    """A site's conditions at ``hub_height``, in SI.

    None means that there is no data. Sectors are equal, and the first is centred on north.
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
        """The factor that takes the speeds to another hub height, and notices. ``shear`` defaults to the site's."""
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
    """The conditions in a site.json. Keys that this release does not know are ignored."""
    root = Fields(path, read_json(path, 50 * MEGABYTE))
    if root.get("DEF version"):
        raise InputError(f"{path}: is an IEC 61400-15-1 file; farm takes that with --conditions")
    if root.get("long_term_mean") is None:
        raise InputError(f"{path}: is not a site.json: it has no long_term_mean")
    if root.get("format") != FORMAT:
        raise InputError(f"{path}: has format {shown(root.get('format'))}; this iecwind reads format {FORMAT}")
    climate = root["climate"]
    turbulence = root["turbulence"]
    shares = None if climate.get("shares") is None else climate.need("shares", 0, 1, None, None)
    sector_shear = None if root.get("sector_shear") is None else root.need("sector_shear", -3, 3, None)
    sigma_rep = sector_sigma = None
    if turbulence.content:
        sigma_rep, sector_sigma = _turbulence(turbulence)
    if shares is not None and len(shares) > 360:
        raise climate.error("shares", "has more than 360 sectors")
    return SiteRecord(
        path=path,
        hub_height=float(root.need("hub_height", 0.1, 1000)),
        long_term_mean=float(root.need("long_term_mean", 0.1, 50)),
        weibull=_weibull(root["weibull"]),
        v50=root.number("v50", 1, 150),
        shear=root.number("shear", -3, 3),
        hub_air_density=root.number("hub_air_density", 0.5, 1.6),
        cct=root.number("cct", 1, 2) or 1.0,
        sigma_rep=sigma_rep,
        bin_width=climate.number("bin_width", 0.01, 5) or 0.5,
        shares=shares,
        sector_sigma=sector_sigma,
        sector_shear=sector_shear,
    )


def _turbulence(turbulence: Fields) -> tuple[tuple[Array, Array], dict[str, Array]]:
    """``sigma_rep`` and ``sector_sigma`` of a ``SiteRecord``."""
    speeds = turbulence.need("wind_speed", 0.1, 150, None)
    if (np.diff(speeds) <= 0).any():
        raise turbulence.error("wind_speed", "must rise")
    sigma_rep = turbulence.need("sigma_rep", 0.001, 50, len(speeds))
    mean = turbulence.need("sigma_mean", 0, 50, None, len(speeds))
    std = turbulence.need("sigma_std", 0, 50, *mean.shape)
    p90 = turbulence.need("sigma_p90", 0, 50, *mean.shape)
    return (speeds, sigma_rep), {"mean": mean, "std": std, "p90": p90, "wind_speed": speeds}


def _weibull(weibull: Fields) -> tuple[float, float]:
    scale = weibull.need("scale", 0.1, 60)
    shape = weibull.need("shape", 0.2, 50)
    return float(scale), float(shape)
