"""How much of a turbine's life each fatigue case stands for, and the DELs that follow."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from iecwind.core.case import Case
from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array
from iecwind.formats.manifest import dlc_name
from iecwind.loads.fatigue import YEAR, Convention, power_sum
from iecwind.loads.set_cases import Climate, grouped, speed_bin, table_row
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
    steady = [case for case in weighted if not case.has_event]
    operating, operating_notes = _first_row([case for case in steady if case.is_operating])
    parked, parked_notes = _first_row([case for case in steady if not case.is_operating])
    notes = operating_notes + parked_notes

    shares = {case.id: case.weight or 0.0 for case in operating}
    if operating:
        notes.append(f"Production is DLC {operating[0].dlc}.")

    edges = [climate.cut_in, climate.cut_out]
    for case in operating:
        edges += speed_bin(case)
    shares |= _parked_shares(parked, climate, min(edges), max(edges))
    if parked:
        notes.append(f"DLC {parked[0].dlc} (parked) counts only below {min(edges):g} and above {max(edges):g} m/s.")

    events, event_notes = _events([case for case in weighted if case.has_event], counts)
    return Exposure(shares, events, notes + event_notes)


def _first_row(cases: list[Case]) -> tuple[list[Case], list[str]]:
    """The cases of the first row of the table, and a note on each other row."""
    if not cases:
        return [], []
    first, *others = grouped(cases, table_row).values()
    notes = [
        f"DLC {row[0].dlc} is left out of the lifetime DELs: it stands for the same time as DLC {first[0].dlc}. "
        "Choose between them with --dlc."
        for row in others
    ]
    return first, notes


def _parked_shares(cases: list[Case], climate: Climate, lowest: float, highest: float) -> dict[str, float]:
    """The part of each case's weight that lies outside the speeds of production."""
    shares = {}
    for case in cases:
        low, high = speed_bin(case)
        below = climate.probability(low, min(high, lowest))
        above = climate.probability(max(low, highest), high)
        if below + above > 0:
            shares[case.id] = (case.weight or 0.0) * (below + above) / climate.probability(low, high)
    return shares


def _events(cases: list[Case], counts: Mapping[str, float]) -> tuple[dict[str, float], list[str]]:
    """The events a year by case id, and notes."""
    by_dlc = grouped(cases, lambda case: str(case.dlc))
    if counts and not by_dlc:
        raise InputError("--events needs a fatigue DLC with an event, such as 3.1, that is chosen and not left out")
    given = {dlc_name(name, list(by_dlc)): count for name, count in counts.items()}
    events: dict[str, float] = {}
    notes = []
    for dlc, members in by_dlc.items():
        if dlc not in given:
            notes.append(f"DLC {dlc} is left out of the lifetime DELs; count its events a year with --events {dlc}=N.")
            continue
        count = given[dlc]
        require_range(f"the count of DLC {dlc}", count, 0, 1e7, "events a year")
        total_weight = sum(case.weight or 0.0 for case in members)
        if not total_weight:
            raise InputError(f"DLC {dlc} has no weight to share its events by")
        if count:
            events |= {case.id: count * (case.weight or 0.0) / total_weight for case in members}
        notes.append(f"DLC {dlc} adds {count:g} runs a year, shared among its cases by their weights.")
    return events, notes


def lifetime_loads(plan: Exposure, summaries: Mapping[str, Summary], convention: Convention, years: float) -> Array:
    """DELs by channel and slope. A case without a summary adds no damage: nothing is renormalised."""
    ids = [name for name in plan.ids if name in summaries]
    repeats = years * np.array(
        [plan.events[i] if i in plan.events else plan.shares[i] * YEAR / summaries[i].duration for i in ids]
    )
    ranges = np.array([summaries[name].single_cycle for name in ids])
    total = [power_sum(ranges[:, :, column], repeats, slope) for column, slope in enumerate(convention.slopes)]
    return convention.loads(np.column_stack(total), years * YEAR)
