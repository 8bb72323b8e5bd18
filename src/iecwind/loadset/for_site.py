"""A class S set for the conditions in a site.json."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from iecwind.core.errors import InputError, require_choice
from iecwind.core.types import Array
from iecwind.formats.site_json import SiteRecord, read_site
from iecwind.loadset.settings import Settings
from iecwind.loadset.turbulent import OUTSIDE_CHOICES, SiteTurbulence
from iecwind.standard.classes import SPECIAL, ClassName, wind_class
from iecwind.standard.turbine import reference_turbine
from iecwind.standard.turbulence import ntm_sigma


def fitted_to_site(settings: Settings, path: Path) -> tuple[Settings, SiteTurbulence | None, list[str]]:
    """``settings`` with the site's values where they state none, the site's σ for NTM, and notices."""
    require_choice("ti_outside", settings.ti_outside or "class", OUTSIDE_CHOICES)
    site = read_site(path)
    name = ClassName.parse(settings.wind_class or SPECIAL)
    if name.speed_class != SPECIAL:
        raise InputError(f"a site gives class S, so it does not go with class {name}")
    hub_height = settings.hub_height
    if hub_height is None:
        hub_height = reference_turbine(settings.turbine).hub_height if settings.turbine else site.hub_height
    factor, notices = site.speed_factor(hub_height, settings.shear)
    if settings.offshore and settings.shear is None and site.shear is not None:
        notices.append(f"offshore changes nothing: the site's exponent {site.shear:.3g} is used. --shear replaces it.")
    settings = replace(settings, wind_class=str(name), hub_height=hub_height, **_site_values(settings, site, factor))
    if settings.vref is None:
        raise InputError(f"{site.path}: has no V50; give one with --vref, or run site with a --reference")
    if settings.shear is None:
        notices.append("The site has no shear, so the standard's exponent is used.")

    needs_iref = name.category == SPECIAL and settings.iref is None
    if site.sigma_rep is None:
        if needs_iref:
            raise InputError(f"{site.path}: has no turbulence; give --iref, or a category as in --class SB")
        return settings, None, notices
    speeds = factor * site.sigma_rep[0]
    sigmas = site.sigma_rep[1]
    if needs_iref:
        iref = _covering_iref(speeds, sigmas, settings)
        settings = replace(settings, iref=iref)
        notices.append(f"Iref {iref:g} covers the site's σ; ETM and the transients use it.")
    if settings.ti_table:
        return settings, None, notices

    notices.append(f"NTM is the site's 90 % σ from {speeds[0]:.3g} to {speeds[-1]:.3g} m/s.")
    if settings.ti_outside is None:
        speeds, sigmas = _extended(speeds, sigmas, settings)
    outside = settings.ti_outside or "class"
    table = SiteTurbulence(tuple(speeds.round(9).tolist()), tuple(sigmas.round(9).tolist()), outside)
    return replace(settings, ti_outside=outside), table, notices


def _site_values(settings: Settings, site: SiteRecord, factor: float) -> dict[str, Any]:
    """What the site has and the settings leave open. ``factor`` takes its speeds to the hub."""
    values: dict[str, Any] = {}
    if settings.vref is None and site.v50:
        values["vref"] = round(factor * site.v50, 2)
    if settings.vave is None:
        values["vave"] = round(factor * site.long_term_mean, 3)
    if settings.shear is None and site.shear is not None:
        values["shear"] = round(site.shear, min(settings.decimals, 3))
    if not settings.weibull:
        scale, shape = site.weibull
        stretch = factor if settings.vave is None else settings.vave / site.long_term_mean
        values["weibull"] = (round(scale * stretch, 4), round(shape, 4))
    return values


def _extended(speeds: Array, sigmas: Array, settings: Settings) -> tuple[Array, Array]:
    """Above the data, σ is the class's NTM or the last TI, whichever is higher."""
    values = {"v_ref": settings.vref, "v_ave": settings.vave, "i_ref": settings.iref, "ti_slope": settings.ti_slope}
    design = wind_class(str(settings.wind_class), edition=settings.edition, **values)
    more = np.arange(np.floor(speeds[-1]) + 1, np.ceil(design.v_ref), dtype=float)
    above = np.maximum(ntm_sigma(design, more), more * sigmas[-1] / speeds[-1])
    return np.append(speeds, more), np.append(sigmas, above)


def _covering_iref(speeds: Array, sigmas: Array, settings: Settings) -> float:
    """The least Iref whose NTM is not below σ from Vave to 2 Vave; at all known speeds, if none lies there."""
    assert settings.vave is not None
    probe = wind_class("I", edition=settings.edition, i_ref=0.1, ti_slope=settings.ti_slope)
    needed = probe.i_ref * sigmas / ntm_sigma(probe, speeds)
    within = (speeds >= settings.vave) & (speeds <= 2 * settings.vave)
    highest = float(needed[within].max() if within.any() else needed.max())
    return math.ceil(round(1e4 * highest, 6)) / 1e4
