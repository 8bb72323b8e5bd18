"""How much of a turbine's life each fatigue case stands for, and the DELs that follow."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from iecwind.core.case import Case
from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array
from iecwind.formats.manifest import dlc_name
from iecwind.loads.fatigue import YEAR, Convention, power_sum
from iecwind.loads.set_cases import Climate, grouped, speed_bin, table_row
from iecwind.loads.summary import Summary

# From one speed to another, m/s.
Span = tuple[float, float]
# The edges of bins are rounded, so neighbours may miss each other by less than this.
_SLIVER = 1e-6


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
    """No speed counts twice: the first DLC that has it serves, and parked ones only outside production."""
    weighted = [case for case in cases if case.weight is not None and not case.left_out]
    steady = [case for case in weighted if not case.has_event]
    operating = [case for case in steady if case.is_operating]
    parked = [case for case in steady if not case.is_operating]

    production = _joined([(climate.cut_in, climate.cut_out), *map(speed_bin, operating)])
    operating_shares, operating_dlcs, operating_notes = _shares_by_row(operating, climate, [])
    parked_shares, parked_dlcs, parked_notes = _shares_by_row(parked, climate, production)
    notes = operating_notes + parked_notes
    if operating:
        notes.append(f"Production is DLC {', '.join(operating_dlcs)}.")
    if parked:
        notes.append(f"DLC {', '.join(parked_dlcs)} (parked) counts only {_outside_in_words(production)}.")

    events, event_notes = _events([case for case in weighted if case.has_event], counts)
    return Exposure(operating_shares | parked_shares, events, notes + event_notes)


def _shares_by_row(
    cases: list[Case], climate: Climate, barred: list[Span]
) -> tuple[dict[str, float], list[str], list[str]]:
    """The shares of time outside the ``barred`` speeds, the DLCs that are not left out, and notes on overlaps."""
    shares = {}
    dlcs = []
    notes = []
    earlier: list[tuple[str, list[Span]]] = []
    for row in grouped(cases, table_row).values():
        dlc = str(row[0].dlc)
        wanted = _without(_joined(map(speed_bin, row)), barred)
        taken = [span for _, spans in earlier for span in spans]
        free = _without(wanted, taken)
        rivals = ", ".join(name for name, spans in earlier if _without(wanted, spans) != wanted)
        if rivals and not free:
            notes.append(
                f"DLC {dlc} is left out of the lifetime DELs: it stands for the same time as DLC {rivals}. "
                "Choose between them with --dlc."
            )
            continue
        if rivals:
            notes.append(
                f"DLC {dlc} counts only {_in_words(free)} in the lifetime DELs: "
                f"{_in_words(_without(wanted, free))} it stands for the same time as DLC {rivals}."
            )
        for case in row:
            parts = _without([speed_bin(case)], barred + taken)
            if parts:
                shares[case.id] = _share(case, parts, climate)
        dlcs.append(dlc)
        earlier.append((dlc, free))
    return shares, list(dict.fromkeys(dlcs)), notes


def _share(case: Case, parts: list[Span], climate: Climate) -> float:
    """How much of a case's weight lies in these parts of its bin."""
    weight = case.weight or 0.0
    if parts == [speed_bin(case)]:
        return weight
    whole = climate.probability(*speed_bin(case))
    return weight * sum(climate.probability(*part) for part in parts) / whole if whole else 0.0


def _joined(spans: Iterable[Span]) -> list[Span]:
    """The same speeds in order, with spans that touch or overlap made one."""
    joined: list[Span] = []
    for low, high in sorted(spans):
        if joined and low <= joined[-1][1] + _SLIVER:
            joined[-1] = (joined[-1][0], max(high, joined[-1][1]))
        else:
            joined.append((low, high))
    return joined


def _without(spans: list[Span], others: list[Span]) -> list[Span]:
    """What is left of ``spans`` outside the ``others``."""
    for start, end in others:
        below = [(low, min(high, start)) for low, high in spans]
        above = [(max(low, end), high) for low, high in spans]
        spans = sorted((low, high) for low, high in below + above if high - low > _SLIVER)
    return spans


def _in_words(spans: list[Span]) -> str:
    return " and ".join(f"from {low:g} to {high:g}" for low, high in spans) + " m/s"


def _outside_in_words(spans: list[Span]) -> str:
    between = "".join(f", from {lower[1]:g} to {upper[0]:g}" for lower, upper in pairwise(spans))
    return f"below {spans[0][0]:g}{between} and above {spans[-1][1]:g} m/s"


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
