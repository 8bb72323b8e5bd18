"""The terms of a site's uncertainty that its data cannot show, with their defaults."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from iecwind.core.errors import require_choice, require_range


class Default(NamedTuple):
    """One standard deviation in percent, and what it is a percentage of."""

    percent: float
    meaning: str


DEFAULTS = {
    "variability": Default(6.0, "of one year's mean speed"),
    "season": Default(10.0, "of the speed, between a season and the year"),
    "drift": Default(1.0, "of a year's ratio of site to reference"),
    "ratio_season": Default(3.0, "of the ratio of site to reference, between a season and the year"),
    "storm_factor": Default(3.0, "of V50, for the step from the campaign's storms to the rarest"),
    "wmo_factor": Default(8.0, "of V50, for the WMO's factor in place of a measured one"),
    "anemometer": Default(2.0, "of the speed, for calibration and mounting"),
    "vertical": Default(5.0, "of the speed, times the logarithm of hub height over measured height"),
    "horizontal": Default(3.0, "of the speed, between the mast and the turbines"),
    "power_curve": Default(5.0, "of the energy"),
    "wakes": Default(25.0, "of the wake loss"),
}


@dataclass(frozen=True)
class Term:
    """One standard deviation, in ``percent`` of the quantity ``of``: speed, energy or v50.

    ``source`` is data, default or stated. ``freedom`` is the degrees of freedom of a term that comes from data.
    ``key`` is the name in ``DEFAULTS`` that sets it, if any.
    """

    name: str
    of: str
    percent: float
    source: str
    basis: str
    key: str | None = None
    freedom: float = float("inf")


def require_terms(stated: Mapping[str, float]) -> None:
    """Refuse an unknown term, and a percentage that no term can have."""
    for name, percent in stated.items():
        require_choice("term of uncertainty", name, DEFAULTS)
        require_range(f"the uncertainty {name}", percent, 0, 100, "percent")


def assumed_term(key: str, of: str, stated: Mapping[str, float], factor: float = 1.0) -> Term:
    """The term whose stated or default percentage counts with ``factor`` at this site."""
    percent = stated.get(key, DEFAULTS[key].percent)
    source = "stated" if key in stated else "default"
    return Term(key, of, percent * factor, source, f"{percent:g} % {DEFAULTS[key].meaning}", key)
