"""A class S set for the conditions in a site.json."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from iecwind.core.errors import InputError, require_choice
from iecwind.core.types import Array
from iecwind.formats.site_json import read_site
from iecwind.loadset.settings import Settings
from iecwind.loadset.site_turbulence import OUTSIDE_CHOICES, SiteTurbulence
from iecwind.standard.classes import SPECIAL, ClassName, wind_class
from iecwind.standard.turbine import reference_turbine
from iecwind.standard.turbulence import ntm_sigma


def fitted_to_site(settings: Settings, notices: list[str]) -> tuple[Settings, SiteTurbulence | None]:
    """``settings`` with the site's values where they state none, and the site's σ for NTM."""
    assert settings.site is not None
    require_choice("ti_outside", settings.ti_outside or "class", OUTSIDE_CHOICES)
    site = read_site(settings.site)
    name = ClassName.parse(settings.wind_class or SPECIAL)
    if name.speed_class != SPECIAL:
        raise InputError(f"a site gives class S, so it does not go with class {name}")
    hub_height = settings.hub_height
    if hub_height is None:
        hub_height = reference_turbine(settings.turbine).hub_height if settings.turbine else site.hub_height
    factor, moved = site.speed_factor(hub_height, settings.shear)
    notices += moved
    values: dict[str, Any] = {
        "vref": site.v50 and round(factor * site.v50, 2),
        "vave": round(factor * site.long_term_mean, 3),
        "shear": None if site.shear is None else round(site.shear, min(settings.decimals, 3)),
    }
    values |= {key: stated for key in values if (stated := getattr(settings, key)) is not None}
    if values["vref"] is None:
        raise InputError(f"{site.path}: has no V50; give one with --vref, or run site with a --reference")
    if values["shear"] is None:
        notices.append("The site has no shear, so the standard's exponent is used.")
    table = None
    if site.sigma_rep:
        speeds, sigmas = factor * site.sigma_rep[0], site.sigma_rep[1]
        if name.category == SPECIAL and settings.iref is None:
            values["iref"] = _covering_iref(speeds, sigmas, values["vave"], settings)
            notices.append(f"Iref {values['iref']:g} covers the site's σ; ETM and the transients use it.")
        if not settings.ti_table:
            values["ti_outside"] = settings.ti_outside or "class"
            notices.append(f"NTM is the site's 90 % σ from {speeds[0]:.3g} to {speeds[-1]:.3g} m/s.")
            if settings.ti_outside is None:
                speeds, sigmas = _extended(speeds, sigmas, replace(settings, wind_class=str(name), **values))
            table = SiteTurbulence(
                tuple(speeds.round(9).tolist()), tuple(sigmas.round(9).tolist()), values["ti_outside"]
            )
    elif name.category == SPECIAL and settings.iref is None:
        raise InputError(f"{site.path}: has no turbulence; give --iref, or a category as in --class SB")
    scale = site.weibull[0] * (factor if settings.vave is None else settings.vave / site.long_term_mean)
    weibull = settings.weibull or (round(scale, 4), round(site.weibull[1], 4))
    return replace(settings, wind_class=str(name), hub_height=hub_height, weibull=weibull, **values), table


def _extended(speeds: Array, sigmas: Array, settings: Settings) -> tuple[Array, Array]:
    """Above the data, σ is the class's NTM or the last TI, whichever is higher."""
    values = {"v_ref": settings.vref, "v_ave": settings.vave, "i_ref": settings.iref, "ti_slope": settings.ti_slope}
    design = wind_class(str(settings.wind_class), edition=settings.edition, **values)
    more = np.arange(np.floor(speeds[-1]) + 1, np.ceil(design.v_ref), dtype=float)
    above = np.maximum(ntm_sigma(design, more), more * sigmas[-1] / speeds[-1])
    return np.append(speeds, more), np.append(sigmas, above)


def _covering_iref(speeds: Array, sigmas: Array, v_ave: float, settings: Settings) -> float:
    """The least Iref whose NTM is not below σ from Vave to 2 Vave; at all known speeds, if none lies there."""
    probe = wind_class("I", edition=settings.edition, i_ref=0.1, ti_slope=settings.ti_slope)
    needed, within = probe.i_ref * sigmas / ntm_sigma(probe, speeds), (speeds >= v_ave) & (speeds <= 2 * v_ave)
    return math.ceil(round(1e4 * float(np.max(needed[within] if within.any() else needed)), 6)) / 1e4
