"""Notes on what a set's extremes have not tried, and on what its lifetime DELs mix."""

from collections.abc import Sequence

from iecwind.core.case import Case
from iecwind.loads.set_cases import grouped, table_row


def sweep_notes(cases: Sequence[Case], slope: float) -> list[str]:
    """``cases`` are those of the rows that have extremes, and ``slope`` is the set's upflow."""
    notes = []
    timed = [case for case in cases if case.model in ("EOG", "EDC") and case.event_time is not None]
    once: dict[str, None] = {}
    for members in grouped(timed, lambda case: (table_row(case), case.code)).values():
        if len({case.event_time for case in members}) == 1:
            once[table_row(members[0])] = None
    if once:
        notes.append(
            f"DLC {', '.join(once)}: the event comes at one time only, and other timings may give higher loads. "
            "gen sweeps them unless event_delay names one."
        )
    if len({case.azimuth for case in cases} - {None}) > 1:
        notes.append("The azimuth is swept, but blades are not pooled: take the worst of each blade's own channel.")
    if not slope:
        notes.append("The set has no upflow; the standard asks to consider up to 8 degrees (gen --slope).")
    return notes


def mixture_notes(cases: Sequence[Case]) -> list[str]:
    """``cases`` are those that the lifetime DELs are made from."""
    notes = []
    for dlc, members in grouped(cases, lambda case: case.dlc).items():
        if len({repr(case.model_values) for case in members}) > 1:
            keys = ", ".join(members[0].model_values or {})
            notes.append(
                f"DLC {dlc} sweeps {keys}. The values share its time, so the DELs are those of a mixture, "
                "and not of the worst value."
            )
    return notes
