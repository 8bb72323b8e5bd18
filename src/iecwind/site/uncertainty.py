"""The 90 % interval of the long-term mean, and the energy that is exceeded with a given probability."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from iecwind.measurements.intervals import student_factor
from iecwind.site.long_term import LongTerm
from iecwind.site.terms import Term, assumed_term

LIFE_YEARS = 20
_LEAST_YEARS = 5
# The normal distribution's quantiles.
_EXCEEDED = {"p75": 0.6745, "p90": 1.2816}


def mean_terms(series: LongTerm, stated: Mapping[str, float]) -> list[Term]:
    """Why the long-term mean of this anemometer may differ from that of the climate."""
    basis = series.basis
    terms = []
    if series.hold_out:
        blocks = len(series.hold_out.table)
        how = f"the fit without each of {blocks} blocks in turn"
        terms.append(Term("correlation", "speed", 100 * series.hold_out.error, "data", how, freedom=blocks - 1))
        terms.append(assumed_term("drift", "speed", stated, 1 / math.sqrt(max(basis.campaign_years, 1))))
        terms.append(assumed_term("ratio_season", "speed", stated, basis.campaign_imbalance))
    one_year = _variability(series, stated)
    over_years = f"{one_year.basis}, over {basis.years:.3g} years"
    terms.append(replace(one_year, percent=one_year.percent / math.sqrt(basis.years), basis=over_years))
    if basis.imbalance:
        terms.append(assumed_term("season", "speed", stated, basis.imbalance))
    if basis.gap_change:
        how = "a quarter of the change by filling gaps"
        terms.append(Term("gaps", "speed", 25 * abs(basis.gap_change), "data", how))
    return terms


def _variability(series: LongTerm, stated: Mapping[str, float]) -> Term:
    """The standard deviation of one year's mean: stated, or else measured if there are enough years."""
    means = series.basis.yearly_means
    if "variability" in stated or len(means) < _LEAST_YEARS:
        return assumed_term("variability", "speed", stated)
    percent = float(100 * means.std() / means.mean())
    how = f"{percent:.2g} % of one year's mean speed"
    return Term("variability", "speed", percent, "data", how, "variability", freedom=len(means) - 1)


def mean_interval(mean: float, terms: Sequence[Term]) -> list[float]:
    """The terms are independent, and the mean's logarithm has Student's distribution with Welch's freedom."""
    variance = sum(term.percent**2 for term in terms)
    doubt = sum(term.percent**4 / term.freedom for term in terms)
    freedom = variance**2 / doubt if doubt else math.inf
    factor = math.exp(float(student_factor(freedom)) * math.sqrt(variance) / 100)
    return [mean / factor, mean * factor]


def energy_terms(
    series: LongTerm, stated: Mapping[str, float], height_ratio: float, wake_loss_percent: float | None
) -> list[Term]:
    """The terms that the energy has beyond those of the mean. Without a layout, ``wake_loss_percent`` is None."""
    one_year = _variability(series, stated)
    over_life = f"{one_year.basis}, over the {LIFE_YEARS} years to come"
    terms = [
        replace(one_year, name="future", percent=one_year.percent / math.sqrt(LIFE_YEARS), basis=over_life),
        assumed_term("anemometer", "speed", stated),
        assumed_term("vertical", "speed", stated, abs(math.log(height_ratio))),
        assumed_term("power_curve", "energy", stated),
    ]
    if wake_loss_percent is not None:
        terms.append(assumed_term("horizontal", "speed", stated))
        terms.append(assumed_term("wakes", "energy", stated, wake_loss_percent / (100 - wake_loss_percent)))
    return terms


def exceedance(net_gwh: float, sensitivity: float, terms: Sequence[Term]) -> dict[str, Any]:
    """P75 and P90 of the mean yearly energy over the turbines' life, and of a single year's.

    ``sensitivity`` is the percent of energy for a percent of speed.
    """
    variance = 0.0
    variance_of_a_year = 0.0
    for term in terms:
        square = (_of_energy(term, sensitivity) or 0) ** 2
        variance += square
        variance_of_a_year += square * (LIFE_YEARS if term.name == "future" else 1)
    figures: dict[str, Any] = {"life_years": LIFE_YEARS, "p50_gwh": net_gwh}
    for suffix, percent in (("", math.sqrt(variance)), ("_one_year", math.sqrt(variance_of_a_year))):
        figures[f"uncertainty{suffix}_percent"] = percent
        for name, quantile in _EXCEEDED.items():
            figures[f"{name}{suffix}_gwh"] = max(net_gwh * (1 - quantile * percent / 100), 0.0)
    return figures


def _of_energy(term: Term, sensitivity: float | None) -> float | None:
    if sensitivity is None or term.of == "v50":
        return None
    return term.percent * (abs(sensitivity) if term.of == "speed" else 1)


def term_table(groups: Mapping[str, Sequence[Term]], sensitivity: float | None) -> pd.DataFrame:
    """A row for each term. The keys of ``groups`` name the results that their terms are part of."""
    rows = []
    for part_of, terms in groups.items():
        for term in terms:
            rows.append(
                {
                    "term": term.name,
                    "part_of": part_of,
                    "speed_percent": None if term.of == "energy" else term.percent,
                    "energy_percent": _of_energy(term, sensitivity),
                    "source": term.source,
                    "basis": term.basis,
                }
            )
    return pd.DataFrame(rows).astype({"speed_percent": np.float64, "energy_percent": np.float64})


def unused_notices(stated: Mapping[str, float], terms: Sequence[Term]) -> list[str]:
    """A notice if the user has stated a term that no result of this study has."""
    used = {term.key for term in terms}
    unused = ", ".join(name for name in stated if name not in used)
    return [f"--uncertainty {unused} is not used: no result of this study has that term."] if unused else []
