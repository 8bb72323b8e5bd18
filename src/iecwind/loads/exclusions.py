"""Cases that the user leaves out of a set's loads, each for a stated reason, and what that does to the figures."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

from iecwind.core.case import Case
from iecwind.core.errors import InputError, shown
from iecwind.files.text import MEGABYTE, plain, read_text
from iecwind.formats.manifest import read_manifest
from iecwind.loads.lifetime import Exposure
from iecwind.loads.set_cases import condition_in_words, grouped, speed_bin, table_row

# An id or a pattern, and the reason.
Exclusion = tuple[str, str]

_EXAMPLE = "DLC6.2_*_Y+30=unstable in this model"


def parse_exclusion(text: str, place: str = "--exclude") -> Exclusion:
    """The two parts of ``ID=reason``. Either may stand in quotes."""
    pattern, _, reason = (_unquoted(part) for part in text.partition("="))
    if not pattern or not reason:
        raise InputError(f"{place} has {shown(text)}; give a case and the reason, as in {_EXAMPLE}")
    return pattern, reason


def _unquoted(text: str) -> str:
    text = " ".join(text.split())
    quoted = re.fullmatch(r'"([^"]*)"|\'([^\']*)\'', text)
    return (quoted[1] or quoted[2] or "").strip() if quoted else text


def read_exclusions(path: Path) -> list[Exclusion]:
    """The ``ID = reason`` on each line of a file. Empty lines and those that begin with # are passed over."""
    exclusions = []
    for number, line in enumerate(read_text(path, 10 * MEGABYTE).splitlines(), start=1):
        bare = plain(line).strip()
        if bare and not bare.startswith("#"):
            exclusions.append(parse_exclusion(line, f"{path}: line {number}"))
    return exclusions


def gather_exclusions(given: Iterable[Exclusion], files: Iterable[Path], sets: Iterable[Path]) -> tuple[Exclusion, ...]:
    """Those ``given`` and those in ``files``. Each must have a reason, and match a case in one of the ``sets``."""
    exclusions = (*given, *(exclusion for path in files for exclusion in read_exclusions(path)))
    if exclusions:
        _require_matches(exclusions, [case.id for folder in sets for case in read_manifest(folder).cases])
    return exclusions


def _require_matches(exclusions: Iterable[Exclusion], ids: Sequence[str]) -> None:
    for pattern, reason in exclusions:
        if not isinstance(pattern, str) or not isinstance(reason, str) or not reason.strip():
            raise InputError(f"the exclusion of {shown(pattern)} needs a reason, as text")
        if not matching(pattern, ids):
            close = get_close_matches(pattern, ids, n=1)
            hint = f"did you mean {close[0]!r}? " if close else ""
            raise InputError(f"the exclusion {shown(pattern)} matches no case; {hint}cases.csv has the ids")


def reasons_by_case(exclusions: Iterable[Exclusion], cases: Sequence[Case]) -> dict[str, str]:
    """The reason for each case that is excluded, in the order of the set."""
    ids = [case.id for case in cases if not case.left_out]
    reasons: dict[str, dict[str, None]] = {}
    for pattern, reason in exclusions:
        for name in matching(pattern, ids):
            reasons.setdefault(name, {})[" ".join(reason.split())] = None
    if reasons and len(reasons) == len(ids):
        raise InputError("every case is excluded, so there is nothing to give loads of")
    return {name: "; ".join(reasons[name]) for name in ids if name in reasons}


def matching(pattern: str, ids: Sequence[str]) -> list[str]:
    """The ids that a pattern means. Letter case is ignored; ``*`` and ``?`` stand for any characters and for one."""
    if pattern in ids:
        return [pattern]
    escaped = re.escape(plain(pattern).strip())
    expression = re.compile(re.sub(r"(\\\*)+", ".*", escaped).replace(r"\?", "."), re.IGNORECASE)
    return [name for name in ids if expression.fullmatch(name)]


def without_excluded(plan: Exposure, cases: Sequence[Case], excluded: Collection[str]) -> Exposure:
    """The weight of an excluded case goes to the rest of its bin. A bin that has no case left is uncovered."""
    shares, share_notes = _shared_out(plan.shares, cases, excluded, 100, "% of the lifetime")
    events, event_notes = _shared_out(plan.events, cases, excluded, 1, "events a year")
    return replace(plan, shares=shares, events=events, notes=plan.notes + share_notes + event_notes)


def _shared_out(
    weights: Mapping[str, float], cases: Sequence[Case], excluded: Collection[str], factor: float, unit: str
) -> tuple[dict[str, float], list[str]]:
    kept_weights = {name: weight for name, weight in weights.items() if name not in excluded}
    notes = []
    counted = [case for case in cases if case.id in weights]
    for members in grouped(counted, lambda case: (table_row(case), speed_bin(case))).values():
        kept = [case.id for case in members if case.id not in excluded]
        if len(kept) == len(members):
            continue
        total = sum(weights[case.id] for case in members)
        low, high = speed_bin(members[0])
        place = f"DLC {members[0].dlc} from {low:g} to {high:g} m/s"
        if not kept:
            notes.append(
                f"WARNING: exclusions leave {place} uncovered. Its {factor * total:.3g} {unit} do no damage, "
                "so the DELs are too low."
            )
            continue
        kept_weights |= _within_bin(members, weights, excluded)
        notes.append(f"Exclusions leave {len(kept)} of {len(members)} runs of {place}; they share its whole weight.")
    return kept_weights, notes


def _within_bin(cases: Sequence[Case], weights: Mapping[str, float], excluded: Collection[str]) -> dict[str, float]:
    """Each point of a sweep keeps its weight. That of a point with no run left goes to the other points."""
    kept: dict[str, float] = {}
    for members in grouped(cases, lambda case: case.sweep_point).values():
        left = {case.id: weights[case.id] for case in members if case.id not in excluded}
        kept |= _scaled(left, sum(weights[case.id] for case in members))
    return _scaled(kept, sum(weights[case.id] for case in cases))


def _scaled(weights: Mapping[str, float], total: float) -> dict[str, float]:
    present = sum(weights.values())
    return {name: weight * total / present for name, weight in weights.items() if present}


def statistic_notes(cases: Sequence[Case], excluded: Collection[str]) -> list[str]:
    """What exclusions do to the extremes of one row of the table."""
    name = table_row(cases[0])
    if all(case.id in excluded for case in cases):
        return [f"WARNING: every case of DLC {name} is excluded, so its loads are not in the extremes."]
    fewer = []
    lost = []
    for members in grouped(cases, lambda case: (case.wind_speed, case.yaw, case.sweep_point)).values():
        kept = sum(case.id not in excluded for case in members)
        if not kept:
            lost.append(condition_in_words(members[0]))
        elif kept < len(members):
            fewer.append(f"{kept} of {len(members)} at {condition_in_words(members[0])}")
    notes = []
    if fewer:
        notes.append(f"Exclusions leave the statistic of DLC {name} fewer runs: {'; '.join(fewer)}.")
    if lost:
        notes.append(f"WARNING: exclusions leave DLC {name} no run, and so no loads, at {'; '.join(lost)}.")
    return notes
