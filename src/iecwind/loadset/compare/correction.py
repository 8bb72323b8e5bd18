"""The differences that a correction of iecwind's own makes to a set of an earlier release."""

from dataclasses import replace

from iecwind.formats import manifest
from iecwind.loadset.build import LoadSet

TIMING_CORRECTION = (
    "A fault, start or stop in a gust now has a sweep of event times, since one time could understate the load by "
    "half. Run gen to add those cases: the others keep their ids. To keep one time, state event_delay in an override. "
    "CHANGELOG.md lists every correction."
)


def lacks_added_timings(load_set: LoadSet, old: manifest.Manifest) -> bool:
    """Whether the old set has each swept DLC at its usual event time alone, as release 0.1.0 wrote it."""
    # That release had no other solver than OpenFAST.
    if "target" in load_set.inputs:
        return False
    stored = {case.id for case in old.cases}
    swept_dlcs = {case.dlc for case in load_set.cases if case.id in load_set.added_timings}
    usual = {case.id for case in load_set.cases if case.dlc in swept_dlcs} - load_set.added_timings
    return bool(usual & stored) and not load_set.added_timings & stored


def without_added_timings(load_set: LoadSet) -> LoadSet:
    """The set with each event at its usual time alone."""
    cases = [case for case in load_set.cases if case.id not in load_set.added_timings]
    kept = {}
    for name, content in load_set.files.items():
        # The files of a case lie in a folder that has its id.
        is_added = not load_set.added_timings.isdisjoint(name.split("/")[:-1])
        if not is_added and name not in (manifest.NAME, manifest.CASE_TABLE):
            kept[name] = content
    return replace(load_set, cases=tuple(cases), files=manifest.with_listings(load_set.inputs, cases, kept))
