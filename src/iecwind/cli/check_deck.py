"""``iecwind check`` for an OpenFAST deck."""

from dataclasses import asdict, fields
from pathlib import Path

from iecwind.cli.output import Format, counted, notify, print_json
from iecwind.files.csv_output import format_csv
from iecwind.simulation.openfast.deck.report import DeckReport, Remark

_HEADINGS = {"stops": "OpenFAST stops", "wrong": "Wrong wind", "note": "Note"}


def check_deck(path: Path, style: Format) -> int:
    """Print the audit of a .fst, and return the exit status."""
    from iecwind.simulation.openfast.deck.audit import audit_deck

    report = audit_deck(path)
    findings = [asdict(finding) for finding in report.findings]
    asides = [*map(_paragraph, report.notes), *(f"Not judged: {text}" for text in report.not_judged)]
    if style == "json":
        shared = {"ok": not findings, "files": report.files, "rows": report.rows, "findings": findings}
        print_json(shared | {"notes": [asdict(note) for note in report.notes], "not_judged": report.not_judged})
    elif style == "csv":
        notify(asides)
        print(format_csv(findings, [column.name for column in fields(Remark)]), end="")
    else:
        print(*map(_paragraph, report.findings), *asides, _verdict(path, report), sep="\n\n")
    return 1 if findings else 0


def _paragraph(remark: Remark) -> str:
    when = "" if remark.time is None else f", at {remark.time:g} s"
    return (
        f"{_HEADINGS[remark.effect]}: {remark.file}, {remark.column}{when}\n"
        f"  found     {remark.found}\n"
        f"  expected  {remark.expected}\n"
        f"  remedy    {remark.remedy}"
    )


def _verdict(path: Path, report: DeckReport) -> str:
    start = f"FAILED: {counted(len(report.findings), 'finding')}" if report.findings else "OK: no finding"
    notes = f"; {counted(len(report.notes), 'note')}" if report.notes else ""
    unjudged = f"; {counted(len(report.not_judged), 'point')} not judged" if report.not_judged else ""
    return f"{start} in {path.name}{notes}{unjudged}."
