"""Whether a position's wind is within a class's (IEC 61400-1, assessment by reference to wind data)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from iecwind.climate.position import Position
from iecwind.core.errors import InputError, require_choice
from iecwind.core.types import Array
from iecwind.farm.curves import STANDARD_DENSITY
from iecwind.farm.effective import Turbulence
from iecwind.standard.classes import WindClass
from iecwind.standard.distribution import Weibull
from iecwind.standard.editions import SMALL, edition_name
from iecwind.standard.turbulence import QUANTILE_90, etm_sigma, ntm_sigma

PASS = "pass"
FAIL = "fail"
NO_DATA = "no data"
TI_CHECKS = ("effective_ti", "ambient_ti", "extreme_ti")
_TI_CHECKS_BY_EDITION = {"4": TI_CHECKS, "3": ("effective_ti", "extreme_ti")}
LIMITS = ("v50", "speed_distribution", *TI_CHECKS, "shear_min", "shear_max", "inflow", "air_density")
_WHOLE_SPEEDS = np.arange(1.0, 61.0)


@dataclass(frozen=True)
class Check:
    """The result of one check. ``margin`` is 1 − value/limit, and is given only against an upper limit."""

    check: str
    value: float | None
    limit: float | None
    status: str
    note: str = ""
    margin: float | None = None


@dataclass(frozen=True, eq=False)
class Candidate:
    """A position with its turbulence, and the speeds of the turbine as far as they are known."""

    position: Position
    turbulence: Turbulence | None
    rated: float | None = None
    cut_out: float | None = None
    limits: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for key in self.limits:
            require_choice("limit", key, LIMITS)

    @cached_property
    def speed_shares(self) -> Array | None:
        """The share of time within 0.5 m/s of each whole speed."""
        return self.position.climate.around(_WHOLE_SPEEDS).sum(axis=0) if self.position.climate else None


def assessed_edition(edition: str | int) -> str:
    """The name of an edition that has a site assessment."""
    name = edition_name(edition)
    if name == SMALL:
        raise InputError("a site is assessed by edition 4, 3 or 2 of IEC 61400-1; IEC 61400-2 has no such rules here")
    return name


def design_quantile(edition: str) -> float:
    """Standard deviations above the mean σ: edition 2 designs for the characteristic TI, later ones for 90 %."""
    return 1.0 if edition == "2" else QUANTILE_90


def checks(candidate: Candidate, design: WindClass) -> list[Check]:
    """Every check of the design's edition."""
    return [
        *speed_checks(candidate, design),
        *turbulence_checks(candidate, design),
        _shear(candidate, design),
        _inflow(candidate, design),
        _air_density(candidate, design),
    ]


def overall(results: Sequence[Check]) -> str:
    """``fail`` if a check fails; ``pass`` only if all have data."""
    statuses = {result.status for result in results}
    if FAIL in statuses:
        return FAIL
    return "incomplete" if NO_DATA in statuses else PASS


def _at_most(check: str, value: float | None, limit: float | None, note: str = "") -> Check:
    if value is None or limit is None:
        return Check(check, None, limit, NO_DATA, note)
    value = float(value)
    limit = float(limit)
    status = PASS if value <= limit + 1e-12 else FAIL
    margin = 1 - value / limit if limit else None
    return Check(check, value, limit, status, note, margin)


def _no_data(check: str, note: str) -> Check:
    return Check(check, None, None, NO_DATA, note)


def speed_checks(candidate: Candidate, design: WindClass) -> list[Check]:
    """The extreme speed, and the distribution of speeds."""
    return [_v50(candidate, design), _distribution(candidate, design)]


def _has_alternative(check: str, candidate: Candidate, design: WindClass) -> bool:
    """Whether low density may make up for high speed, or the reverse: in edition 4, unless the user set the limit."""
    return design.edition == "4" and check not in candidate.limits


def _v50(candidate: Candidate, design: WindClass) -> Check:
    v50 = candidate.position.v50
    density = candidate.position.air_density
    limit = candidate.limits.get("v50", design.v_extreme)
    if _has_alternative("v50", candidate, design) and v50 and density and v50 > limit and density < STANDARD_DENSITY:
        return _at_most("v50", v50, limit * math.sqrt(STANDARD_DENSITY / density), "by ρ V50²")
    return _at_most("v50", v50, limit, "" if v50 else "needs --v50")


def _mean_range(design: WindClass) -> tuple[float, float]:
    """Vave to 2 Vave, which is 0.2 to 0.4 Vref in the standard classes."""
    return design.v_ave, 2 * design.v_ave


def _distribution(candidate: Candidate, design: WindClass) -> Check:
    limit = candidate.limits.get("speed_distribution", 1.0)
    shares = candidate.speed_shares
    climate = candidate.position.climate
    if shares is None or climate is None:
        return _at_most("speed_distribution", None, limit, "needs --climate")
    low, high = _mean_range(design)
    within = (low <= _WHOLE_SPEEDS) & (high >= _WHOLE_SPEEDS)
    speeds = _WHOLE_SPEEDS[within]
    ratios = shares[within] / Weibull.rayleigh(design.v_ave).probability(speeds - 0.5, speeds + 0.5)
    result = _at_most("speed_distribution", ratios.max(), limit, f"site over design at {speeds[ratios.argmax()]:g} m/s")
    if result.status != FAIL or design.edition != "4":
        return result

    # Edition 4 also accepts a shape k ≥ 1.4 with 6.5 r − 4.5 ≤ k ≤ 8 − 6 r, where r is the mean speed over Vave.
    fit = climate.overall
    if fit and fit.shape >= 1.4:
        ratio = climate.mean / design.v_ave
        highest_ratio = limit * min((fit.shape + 4.5) / 6.5, (8 - fit.shape) / 6)
        if ratio <= highest_ratio:
            note = f"mean over Vave, by the rule for k = {fit.shape:.2f}"
            return _at_most("speed_distribution", ratio, highest_ratio, note)
    return result


def judged_speeds(design: WindClass, rated: float | None, cut_out: float | None) -> tuple[float, float]:
    """The range of speeds over which the effective turbulence is judged."""
    if design.edition != "4" and rated and cut_out:
        return 0.6 * rated, cut_out
    return _mean_range(design)


def turbulence_checks(candidate: Candidate, design: WindClass) -> list[Check]:
    """The checks of turbulence in the design's edition. Each gives the TI at the speed where it is worst."""
    names = _TI_CHECKS_BY_EDITION.get(design.edition, ("effective_ti",))
    turbulence = candidate.turbulence
    if not turbulence or not candidate.position.ambient:
        return [_no_data(name, "needs --ti or --ti-table") for name in names]
    ntm = ntm_sigma(design, turbulence.speeds)
    span = judged_speeds(design, candidate.rated, candidate.cut_out)
    results = [_worst_ti("effective_ti", candidate, turbulence.effective.max(axis=0), ntm, span)]
    if "ambient_ti" in names:
        results.append(_ambient_ti(candidate, turbulence, ntm))
    if "extreme_ti" in names:
        results.append(_extreme_ti(candidate, turbulence, design))
    return results


def _ambient_ti(candidate: Candidate, turbulence: Turbulence, ntm: Array) -> Check:
    if not candidate.rated:
        return _no_data("ambient_ti", "needs --rated")
    span = (0.6 * candidate.rated, 1.6 * candidate.rated)
    return _worst_ti("ambient_ti", candidate, turbulence.ambient, ntm, span)


def _extreme_ti(candidate: Candidate, turbulence: Turbulence, design: WindClass) -> Check:
    """The higher of the σ in a wake and the extreme ambient σ, against the extreme turbulence model."""
    ambient_extreme = candidate.position.extreme_sigma
    if ambient_extreme:
        ambient_sigma = np.interp(turbulence.speeds, *ambient_extreme, left=np.nan, right=np.nan)
        sigma = np.fmax(turbulence.wake, ambient_sigma)
        remark = ""
    else:
        sigma = turbulence.wake
        remark = " in a wake; no ambient extreme is known"
    if np.isnan(sigma).all():
        return _no_data("extreme_ti", "no wake within 10 D, and no ambient extreme is known")
    return _worst_ti("extreme_ti", candidate, sigma, etm_sigma(design, turbulence.speeds), (0, np.inf), remark)


def _worst_ti(
    check: str, candidate: Candidate, sigma: Array, allowed: Array, span: tuple[float, float], remark: str = ""
) -> Check:
    """The check at that speed within ``span`` where σ is highest in relation to the allowed σ."""
    assert candidate.turbulence is not None
    assert candidate.position.ambient is not None
    speeds = candidate.turbulence.speeds
    low, high = span
    judged = (speeds >= low - 1e-9) & (speeds <= high + 1e-9) & ~np.isnan(sigma)
    measured = judged & candidate.position.ambient.covers(speeds)
    if not measured.any():
        return _no_data(check, f"no turbulence is known from {low:g} to {high:g} m/s")
    allowed = allowed * candidate.limits.get(check, 1.0)
    # With data at under half of the speeds a turbine can fail, but not pass.
    if 2 * measured.sum() < judged.sum():
        if (sigma <= allowed)[measured].all():
            return _no_data(check, f"turbulence is known at {measured.sum()} of {judged.sum()} speeds only")
        judged = measured
    worst = np.where(judged, sigma / allowed, -np.inf).argmax()
    note = f"at {speeds[worst]:g} m/s{remark}"
    extrapolated = ", ".join(f"{speed:g}" for speed in speeds[judged & ~measured])
    if extrapolated:
        note += f"; extrapolated at {extrapolated} m/s"
    return _at_most(check, sigma[worst] / speeds[worst], allowed[worst] / speeds[worst], note)


def _direction_weights(candidate: Candidate, *, by_energy: bool) -> Array:
    climate = candidate.position.climate
    if not climate:
        return np.full(360, 1 / 360)
    return climate.energy_shares() if by_energy else climate.direction_shares


def _shear(candidate: Candidate, design: WindClass) -> Check:
    newest = design.edition == "4"
    low = candidate.limits.get("shear_min", 0.05 if newest else 0.0)
    high = candidate.limits.get("shear_max", 0.25 if newest else 0.2)
    shear = candidate.position.shear
    if shear is None:
        return _at_most("shear", None, high, "needs --shear")
    value = round(float(_direction_weights(candidate, by_energy=newest) @ shear), 9)
    note = f"weighted by {'energy' if newest else 'time'}; from {low:g} to {high:g}"
    if value < low:
        return Check("shear", value, low, FAIL, note)
    return _at_most("shear", value, high, note)


def _inflow(candidate: Candidate, design: WindClass) -> Check:
    limit = candidate.limits.get("inflow", 8.0)
    inflow = candidate.position.inflow
    steepest = candidate.position.worst_inflow
    if inflow is None or steepest is None:
        return _at_most("inflow", None, limit, "needs --slope or --flow")
    if design.edition != "4":
        return _at_most("inflow", abs(steepest), limit, "size in the worst direction")
    value = abs(round(float(_direction_weights(candidate, by_energy=True) @ inflow), 9))
    return _at_most("inflow", value, limit, f"size of the mean by energy; {steepest:.3g} in the worst direction")


def _air_density(candidate: Candidate, design: WindClass) -> Check:
    density = candidate.position.air_density
    climate = candidate.position.climate
    limit = candidate.limits.get("air_density", STANDARD_DENSITY)
    has_alternative = _has_alternative("air_density", candidate, design)
    if has_alternative and density and climate and density > limit and climate.mean < design.v_ave:
        return _at_most("air_density", density, limit * (design.v_ave / climate.mean) ** 2, "by ρ Vave²")
    return _at_most("air_density", density, limit, "" if density else "needs --air-density")
