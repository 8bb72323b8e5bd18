"""How much of a turbine's life each fatigue case stands for, and the DELs that follow."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array
from iecwind.formats.manifest import dlc_name
from iecwind.loads.fatigue import YEAR, Convention, power_sum
from iecwind.loads.set_cases import Case, Climate, grouped
from iecwind.loads.summary import Summary


@dataclass(frozen=True)
class Exposure:
    """By case id: the share of the lifetime, or the events in a year. ``notes`` say what counts and what does not."""

    shares: dict[str, float]
    events: dict[str, float]
    notes: list[str]

    @property
    def ids(self) -> list[str]:
        """The cases that the lifetime DELs depend on."""
        return [*self.shares, *self.events]


def exposure(cases: Sequence[Case], climate: Climate, counts: Mapping[str, float]) -> Exposure:
    """Each DLC carries the whole probability, so one serves for production and one for the speeds outside it."""
    weighted = [case for case in cases if case.weight is not None and not case.left_out]
    notes: list[str] = []
    operating, parked = (
        _one_row([case for case in weighted if not case.has_event and case.operating == state], notes)
        for state in (True, False)
    )
    shares = {case.id: case.weight or 0.0 for case in operating}
    if operating:
        notes.append(f"Production is DLC {operating[0].dlc}.")
    edges = [climate.cut_in, climate.cut_out, *(edge for case in operating for edge in case.speed_bin)]
    lowest, highest = min(edges), max(edges)
    for case in parked:
        low, high = case.speed_bin
        outside = climate.probability(low, min(high, lowest)) + climate.probability(max(low, highest), high)
        if outside > 0:
            shares[case.id] = (case.weight or 0.0) * outside / climate.probability(low, high)
    if parked:
        notes.append(f"DLC {parked[0].dlc} (parked) counts only below {lowest:g} and above {highest:g} m/s.")
    return Exposure(shares, _events([case for case in weighted if case.has_event], counts, notes), notes)


def _one_row(cases: list[Case], notes: list[str]) -> list[Case]:
    first, *others = list(grouped(cases, lambda case: case.row).values()) or [[]]
    notes += [
        f"DLC {row[0].dlc} is left out of the lifetime DELs: it stands for the same time as DLC {first[0].dlc}. "
        "Choose between them with --dlc."
        for row in others
    ]
    return first


def _events(cases: list[Case], counts: Mapping[str, float], notes: list[str]) -> dict[str, float]:
    by_dlc = grouped(cases, lambda case: str(case.dlc))
    if counts and not by_dlc:
        raise InputError("--events needs a fatigue DLC with an event, such as 3.1, that is chosen and not left out")
    given = {dlc_name(name, list(by_dlc)): count for name, count in counts.items()}
    events: dict[str, float] = {}
    for dlc, members in by_dlc.items():
        if dlc not in given:
            notes.append(f"DLC {dlc} is left out of the lifetime DELs; count its events a year with --events {dlc}=N.")
            continue
        require_range(f"the count of DLC {dlc}", given[dlc], 0, 1e7, "events a year")
        if not (total := sum(case.weight or 0.0 for case in members)):
            raise InputError(f"DLC {dlc} has no weight to share its events by")
        events |= {case.id: given[dlc] * (case.weight or 0.0) / total for case in members if given[dlc]}
        notes.append(f"DLC {dlc} adds {given[dlc]:g} runs a year, shared among its cases by their weights.")
    return events


def lifetime_loads(plan: Exposure, summaries: Mapping[str, Summary], convention: Convention, years: float) -> Array:
    """DELs by channel and slope. A case without a summary adds no damage: nothing is renormalised."""
    ids = [name for name in plan.ids if name in summaries]
    repeats = years * np.array(
        [plan.events[i] if i in plan.events else plan.shares[i] * YEAR / summaries[i].duration for i in ids]
    )
    ranges = np.array([summaries[name].single_cycle for name in ids])
    total = [power_sum(ranges[:, :, column], repeats, slope) for column, slope in enumerate(convention.slopes)]
    return convention.loads(np.column_stack(total), years * YEAR)
