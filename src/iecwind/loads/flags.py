"""What the screening of a set's runs found, as cells, rows and notes."""

from collections import Counter
from collections.abc import Iterable, Mapping

from iecwind.loads.summary import Summary

NOT_SCREENED = "not screened"

# A cell names no more runs than this.
_NAMED = 3
_MODULES = {"GenPwr": "ServoDyn", "Wind1VelX": "InflowWind"}


def flag_cell(ids: Iterable[str], summaries: Mapping[str, Summary]) -> str | None:
    """The flags of the runs that enter a load, as in ``trip (DLC1.2_NTM24.0_S01)``; None if they have none."""
    ids = list(ids)
    if not all(summaries[name].screening.is_done for name in ids):
        return NOT_SCREENED
    flagged = [name for name in ids if summaries[name].screening.flags]
    named = [f"{', '.join(summaries[name].screening.flags)} ({name})" for name in flagged[:_NAMED]]
    if len(flagged) > _NAMED:
        kinds = dict.fromkeys(kind for name in flagged[_NAMED:] for kind in summaries[name].screening.flags)
        named.append(f"{', '.join(kinds)} ({len(flagged) - _NAMED} more)")
    return "; ".join(named) or None


def screening_notes(summaries: Mapping[str, Summary]) -> list[str]:
    """How many runs are flagged, and once for the whole set, what could not be checked."""
    if not summaries:
        return []
    screenings = [summary.screening for summary in summaries.values()]
    if not all(screening.is_done for screening in screenings):
        return [
            f"WARNING: screening was not done for {_runs(len(screenings))}, since its checks need OpenFAST's channels. "
            "A trip, an event that did not come, an unstable rotor or a wrong wind would go unseen."
        ]
    flagged = sum(bool(screening.flags) for screening in screenings)
    notes = [f"Screening: no flag in {_runs(len(screenings))}."]
    if flagged:
        notes = [
            f"WARNING: screening flagged {flagged} of {_runs(len(screenings))}. A flagged run still counts: "
            "mend it, or leave it out with --exclude ID=reason."
        ]

    checks: dict[str, dict[str, None]] = {}
    for screening in screenings:
        for check, channel in screening.lacking:
            checks.setdefault(channel, {})[check] = None
    if checks:
        wants = "; ".join(f"{channel} ({', '.join(names)})" for channel, names in checks.items())
        example = next(iter(checks))
        notes.append(
            f"Some checks lacked channels: {wants}. The set's keys can add them, as in "
            f'{_MODULES.get(example, "ElastoDyn")}.OutList = ["{example}"].'
        )

    skipped = Counter(skip for screening in screenings for skip in screening.skipped)
    if skipped:
        causes = "; ".join(f"{check} in {_runs(count)}, since {cause}" for (check, cause), count in skipped.items())
        notes.append(f"Not checked: {causes}.")
    return notes


def _runs(count: int) -> str:
    return "1 run" if count == 1 else f"{count} runs"
