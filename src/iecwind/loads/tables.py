"""A set's results as flat tables, and the change from one result to another."""

from collections.abc import Iterator, Sequence

from iecwind.core.errors import InputError
from iecwind.loads.channels import unit_key
from iecwind.loads.flags import NOT_SCREENED
from iecwind.loads.set_loads import SetLoads
from iecwind.loads.summary import Row

CHANGE = (
    "Change: 100 (value / reference - 1), so positive is larger in size; none from zero or across a change of sign."
)
FLAG_COLUMNS = ("case", "dlc", "flag", "evidence")
EXCLUDED_COLUMNS = ("case", "dlc", "reason")
_EXTREME_COLUMNS = ("characteristic", "design", "dlc", "statistic", "case")


def channel_rows(loads: SetLoads) -> list[Row]:
    """One row for each channel: its lifetime DELs and both of its extremes, as far as there are any."""
    rows = {row["channel"]: dict(row) for row in loads.lifetime}
    flags = {channel: {"del_flags": row.pop("flags")} for channel, row in rows.items()}
    for extreme in loads.extremes:
        row = rows.setdefault(extreme["channel"], {"channel": extreme["channel"], "unit": extreme["unit"]})
        row |= {f"{extreme['extreme']}_{key}": extreme[key] for key in _EXTREME_COLUMNS}
        flags.setdefault(extreme["channel"], {})[f"{extreme['extreme']}_flags"] = extreme["flags"]
    return [row | flags[channel] for channel, row in rows.items()]


def case_rows(loads: SetLoads) -> Iterator[Row]:
    """Statistics and short-term DELs of each case. They need ``every_del``."""
    for case in loads.cases:
        summary = loads.summaries.get(case.id)
        if summary:
            about = {"case": case.id, "dlc": case.dlc, "wind_speed": case.wind_speed, "yaw": case.yaw}
            found = ", ".join(summary.screening.flags) or None
            flags = {"flags": found if summary.screening.is_done else NOT_SCREENED}
            yield from (about | row | flags for row in summary.rows(loads.choices.convention))


def flag_rows(loads: SetLoads) -> list[Row]:
    """One row for each flag of each run, with its evidence."""
    flagged = loads.flagged
    return [
        dict(zip(FLAG_COLUMNS, (case.id, case.dlc, kind, evidence), strict=True))
        for case in loads.cases
        for kind, evidence in flagged.get(case.id, {}).items()
    ]


def excluded_rows(loads: SetLoads) -> list[Row]:
    """One row for each case that the user leaves out."""
    return [
        dict(zip(EXCLUDED_COLUMNS, (case.id, case.dlc, loads.excluded[case.id]), strict=True))
        for case in loads.cases
        if case.id in loads.excluded
    ]


def changes(rows: Sequence[Row], reference: Sequence[Row], quantities: Sequence[str]) -> tuple[list[Row], list[str]]:
    """The percentage change of each quantity that both tables have, and a note on the channels that do not match."""
    if not rows or not reference:
        return [], ["Nothing to compare: one side has no figures."]
    others = {(row["channel"], unit_key(row["unit"])): row for row in reference}
    pairs = [(row, other) for row in rows if (other := others.get((row["channel"], unit_key(row["unit"]))))]
    if not pairs:
        raise InputError("--against: the two have no channel with the same name and unit")
    table = [
        {
            "channel": row["channel"],
            "unit": row["unit"],
            "quantity": quantity,
            "value": row[quantity],
            "reference": other[quantity],
            "change_percent": _percent(row[quantity], other[quantity]),
        }
        for row, other in pairs
        for quantity in quantities
        if quantity in row and quantity in other
    ]
    notes = [CHANGE]
    alone = {row["channel"] for row in (*rows, *reference)} - {row["channel"] for row, _ in pairs}
    if alone:
        notes.append(f"Not compared, for want of the same name and unit on both sides: {', '.join(sorted(alone))}.")
    lone = [quantity for quantity in quantities if (quantity in rows[0]) != (quantity in reference[0])]
    if lone:
        notes.append(f"Only one side has {', '.join(lone)}.")
    return table, notes


def set_changes(loads: SetLoads, reference: SetLoads) -> tuple[list[Row], list[str]]:
    """The change of the lifetime DELs and the design loads, with what makes the two sets unlike."""
    quantities = [*loads.choices.convention.columns, "max_design", "min_design"]
    sides = {"flags": channel_rows(loads), "reference_flags": channel_rows(reference)}
    table, notes = changes(sides["flags"], sides["reference_flags"], quantities)
    for column, rows in sides.items():
        by_channel = {row["channel"]: row for row in rows}
        for change in table:
            # The quantities begin with del, max or min.
            change[column] = by_channel[change["channel"]][change["quantity"].partition("_")[0] + "_flags"]
    if loads.coverage and reference.coverage and abs(loads.coverage - reference.coverage) > 5e-4:
        shares = f"{100 * loads.coverage:.1f} % against {100 * reference.coverage:.1f} %"
        notes.append(f"The weights cover different shares of the lifetime: {shares}.")
    unlike = {row["row"] for row in loads.by_dlc} ^ {row["row"] for row in reference.by_dlc}
    if unlike:
        notes.append(f"Only one set has extremes of DLC {', '.join(sorted(unlike))}.")
    if table and (loads.is_partial or reference.is_partial):
        notes.append("PARTIAL comparison: some cases have no usable output.")
    return table, notes


def _percent(value: float, reference: float) -> float | None:
    return 100 * (value / reference - 1) if reference and value / reference >= 0 else None
