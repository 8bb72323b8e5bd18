"""The lowest standard class that covers some positions."""

from collections.abc import Callable, Sequence

from iecwind.farm.suitability import FAIL, NO_DATA, Candidate, Check, speed_checks, turbulence_checks
from iecwind.standard.classes import SPECIAL, WindClass, wind_class
from iecwind.standard.editions import EDITIONS


def lowest_class(candidates: Sequence[Candidate], edition: str) -> tuple[str | None, str | None]:
    """The lowest speed class and category in which no candidate fails: S if there is none, None without data."""
    designs = {name: wind_class(f"{name}A", edition=edition) for name in reversed(EDITIONS[edition].speed_classes)}
    speed_class = _lowest(designs, candidates, speed_checks)
    # Without a standard speed class, the turbulence is judged at the speeds of class I.
    design = designs[speed_class] if speed_class in designs else designs["I"]
    return speed_class, lowest_category(candidates, design)


def nearest_class(lowest: tuple[str | None, str | None], edition: str) -> WindClass:
    """The standard class of a speed class and a category. A part that is S or unknown becomes the highest one."""
    speed_class, category = lowest
    if speed_class in (None, SPECIAL):
        speed_class = "I"
    if category in (None, SPECIAL):
        category = next(iter(EDITIONS[edition].categories))
    return wind_class(f"{speed_class}{category}", edition=edition)


def lowest_category(candidates: Sequence[Candidate], design: WindClass) -> str | None:
    """The lowest turbulence category in which no candidate fails, at the speeds that ``design`` is judged at."""
    designs = {}
    for category in reversed(list(design.rules.categories)):
        designs[category] = wind_class(f"S{category}", edition=design.edition, v_ref=design.v_ref, v_ave=design.v_ave)
    return _lowest(designs, candidates, turbulence_checks)


def _lowest(
    designs: dict[str, WindClass],
    candidates: Sequence[Candidate],
    checks: Callable[[Candidate, WindClass], list[Check]],
) -> str | None:
    """The name of the first design in which no check fails: S if there is none, and None if no check has data."""
    statuses: dict[str, set[str]] = {name: set() for name in designs}
    for name, design in designs.items():
        for candidate in candidates:
            statuses[name].update(result.status for result in checks(candidate, design))
    if all(found <= {NO_DATA} for found in statuses.values()):
        return None
    for name, found in statuses.items():
        if FAIL not in found:
            return name
    return SPECIAL
