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

PASS, FAIL, NO_DATA = "pass", "fail", "no data"
TI_CHECKS = ("effective_ti", "ambient_ti", "extreme_ti")
LIMITS = ("v50", "speed_distribution", *TI_CHECKS, "shear_min", "shear_max", "inflow", "air_density")
_WHOLE_SPEEDS = np.arange(1.0, 61.0)


@dataclass(frozen=True)
class Check:
    """``margin`` is 1 − value/limit, where a limit is an upper one."""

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
    if (name := edition_name(edition)) == SMALL:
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
    return FAIL if FAIL in statuses else "incomplete" if NO_DATA in statuses else PASS


def _at_most(check: str, value: float | None, limit: float | None, note: str = "") -> Check:
    if value is None or limit is None:
        return Check(check, None, limit, NO_DATA, note)
    value, limit = float(value), float(limit)
    return Check(
        check, value, limit, PASS if value <= limit + 1e-12 else FAIL, note, 1 - value / limit if limit else None
    )


def speed_checks(candidate: Candidate, design: WindClass) -> list[Check]:
    """The extreme speed, and the distribution of speeds."""
    return [_v50(candidate, design), _distribution(candidate, design)]


def _has_alternative(check: str, candidate: Candidate, design: WindClass) -> bool:
    """Edition 4 trades density against speed. A limit that the user states holds as it is."""
    return design.edition == "4" and check not in candidate.limits


def _v50(candidate: Candidate, design: WindClass) -> Check:
    v50, density = candidate.position.v50, candidate.position.air_density
    limit = candidate.limits.get("v50", design.v_extreme)
    if _has_alternative("v50", candidate, design) and v50 and density and v50 > limit and density < STANDARD_DENSITY:
        return _at_most("v50", v50, limit * math.sqrt(STANDARD_DENSITY / density), "by ρ V50²")
    return _at_most("v50", v50, limit, "" if v50 else "needs --v50")


def _mean_range(design: WindClass) -> tuple[float, float]:
    """Vave to 2 Vave, which is 0.2 to 0.4 Vref in the standard classes."""
    return design.v_ave, 2 * design.v_ave


def _distribution(candidate: Candidate, design: WindClass) -> Check:
    limit = candidate.limits.get("speed_distribution", 1.0)
    if (shares := candidate.speed_shares) is None:
        return _at_most("speed_distribution", None, limit, "needs --climate")
    low, high = _mean_range(design)
    speeds = _WHOLE_SPEEDS[within := (low <= _WHOLE_SPEEDS) & (high >= _WHOLE_SPEEDS)]
    ratios = shares[within] / Weibull.rayleigh(design.v_ave).probability(speeds - 0.5, speeds + 0.5)
    result = _at_most("speed_distribution", ratios.max(), limit, f"site over design at {speeds[ratios.argmax()]:g} m/s")
    climate = candidate.position.climate
    if result.status == FAIL and design.edition == "4" and climate and (fit := climate.overall) and fit.shape >= 1.4:
        # 6.5 r − 4.5 ≤ k ≤ 8 − 6 r, solved for r.
        highest = limit * min((fit.shape + 4.5) / 6.5, (8 - fit.shape) / 6)
        if (ratio := climate.mean / design.v_ave) <= highest:
            return _at_most(
                "speed_distribution", ratio, highest, f"mean over Vave, by the rule for k = {fit.shape:.2f}"
            )
    return result


def judged_speeds(design: WindClass, rated: float | None, cut_out: float | None) -> tuple[float, float]:
    """The range of the effective turbulence."""
    if design.edition != "4" and rated and cut_out:
        return 0.6 * rated, cut_out
    return _mean_range(design)


def turbulence_checks(candidate: Candidate, design: WindClass) -> list[Check]:
    """Each gives the TI at the speed where it is worst."""
    names = TI_CHECKS if design.edition == "4" else TI_CHECKS[::2] if design.edition == "3" else TI_CHECKS[:1]
    if not (found := candidate.turbulence) or not (ambient := candidate.position.ambient):
        return [_at_most(name, None, None, "needs --ti or --ti-table") for name in names]
    speeds = found.speeds

    def worst(name: str, sigma: Array, allowed: Array, span: tuple[float, float], more: str = "") -> Check:
        within = (speeds >= span[0] - 1e-9) & (speeds <= span[1] + 1e-9) & ~np.isnan(sigma)
        if not (measured := within & ambient.covers(speeds)).any():
            return _at_most(name, None, None, f"no turbulence is known from {span[0]:g} to {span[1]:g} m/s")
        allowed = allowed * candidate.limits.get(name, 1.0)
        # With data at under half of the speeds a turbine can fail, but not pass.
        if 2 * measured.sum() < within.sum():
            if (sigma <= allowed)[measured].all():
                known = f"turbulence is known at {measured.sum()} of {within.sum()} speeds only"
                return _at_most(name, None, None, known)
            within = measured
        at = np.where(within, sigma / allowed, -np.inf).argmax()
        guessed = ", ".join(f"{speed:g}" for speed in speeds[within & ~measured])
        note = f"at {speeds[at]:g} m/s{more}" + (f"; extrapolated at {guessed} m/s" if guessed else "")
        return _at_most(name, sigma[at] / speeds[at], allowed[at] / speeds[at], note)

    ntm = ntm_sigma(design, speeds)
    results = [
        worst(names[0], found.effective.max(axis=0), ntm, judged_speeds(design, candidate.rated, candidate.cut_out))
    ]
    if "ambient_ti" in names:
        rated = candidate.rated
        results.append(
            worst("ambient_ti", found.ambient, ntm, (0.6 * rated, 1.6 * rated))
            if rated
            else _at_most("ambient_ti", None, None, "needs --rated")
        )
    if "extreme_ti" in names:
        extreme, sigma, more = candidate.position.extreme_sigma, found.wake, " in a wake; no ambient extreme is known"
        if extreme:
            sigma, more = np.fmax(sigma, np.interp(speeds, *extreme, left=np.nan, right=np.nan)), ""
        results.append(
            _at_most("extreme_ti", None, None, "no wake within 10 D, and no ambient extreme is known")
            if np.isnan(sigma).all()
            else worst("extreme_ti", sigma, etm_sigma(design, speeds), (0, np.inf), more)
        )
    return results


def _weights(candidate: Candidate, by_energy: bool) -> Array:
    climate = candidate.position.climate
    return np.full(360, 1 / 360) if not climate else climate.energy_shares() if by_energy else climate.direction_shares


def _shear(candidate: Candidate, design: WindClass) -> Check:
    newest = design.edition == "4"
    low = candidate.limits.get("shear_min", 0.05 if newest else 0.0)
    high = candidate.limits.get("shear_max", 0.25 if newest else 0.2)
    if (shear := candidate.position.shear) is None:
        return _at_most("shear", None, high, "needs --shear")
    value = round(float(_weights(candidate, newest) @ shear), 9)
    note = f"weighted by {'energy' if newest else 'time'}; from {low:g} to {high:g}"
    return Check("shear", value, low, FAIL, note) if value < low else _at_most("shear", value, high, note)


def _inflow(candidate: Candidate, design: WindClass) -> Check:
    limit = candidate.limits.get("inflow", 8.0)
    inflow, steepest = candidate.position.inflow, candidate.position.worst_inflow
    if inflow is None or steepest is None:
        return _at_most("inflow", None, limit, "needs --slope or --flow")
    if design.edition != "4":
        return _at_most("inflow", abs(steepest), limit, "size in the worst direction")
    value = abs(round(float(_weights(candidate, True) @ inflow), 9))
    return _at_most("inflow", value, limit, f"size of the mean by energy; {steepest:.3g} in the worst direction")


def _air_density(candidate: Candidate, design: WindClass) -> Check:
    density, climate = candidate.position.air_density, candidate.position.climate
    limit = candidate.limits.get("air_density", STANDARD_DENSITY)
    if (
        _has_alternative("air_density", candidate, design)
        and density
        and climate
        and density > limit
        and climate.mean < design.v_ave
    ):
        return _at_most("air_density", density, limit * (design.v_ave / climate.mean) ** 2, "by ρ Vave²")
    return _at_most("air_density", density, limit, "" if density else "needs --air-density")
