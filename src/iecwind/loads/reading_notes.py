"""Notes on what was unusual in outputs, and on the channels that could not be used."""

from collections.abc import Mapping

from iecwind.core.errors import some
from iecwind.core.output import Output
from iecwind.loads.summary import Summary


def file_notes(name: object, result: Output | Summary) -> list[str]:
    """The notes on one output."""
    notes = [f"{name}: {notice}." for notice in result.notices]
    notes += [f"{name}: {channel} is left out: it {fault}." for channel, fault in result.left_out.items()]
    return notes


def set_notes(summaries: Mapping[str, Summary]) -> list[str]:
    """The notes on a set's outputs, which are given by case id. A channel that is unusable in any case is withheld."""
    cases_by_notice: dict[str, list[str]] = {}
    faults_by_channel: dict[str, list[str]] = {}
    for case, summary in summaries.items():
        for notice in summary.notices:
            cases_by_notice.setdefault(notice, []).append(case)
        for channel, fault in summary.left_out.items():
            faults_by_channel.setdefault(channel, []).append(f"{fault} in {case}")
    notes = [f"Output of {some(cases)}: {notice}." for notice, cases in cases_by_notice.items()]
    for channel, faults in faults_by_channel.items():
        notes.append(f"WITHHELD: {channel} has no figures, because it {some(faults)}.")
    return notes
