"""How ``iecwind check`` prints a report: findings first, then what was identified, then what that shows."""

import sys
from dataclasses import asdict

from iecwind.cli.output import MAX_LISTED, Format, counted, notify, print_json, print_rows
from iecwind.oracle import Identification, Report

_MAX_IDENTIFIED = 100
_MAX_CLASSES = 8


def print_report(report: Report, statements: list[str], style: Format) -> None:
    """`statements` say which inputs the files were held against."""
    notify(report.notes)
    findings = [asdict(finding) for finding in report.findings]
    # Of a file that was compared with its condition, the findings say enough.
    unverified = [entry for entry in report.identifications if not entry.compared]
    if style == "json":
        print_json(
            {
                "ok": report.ok,
                "files": report.files,
                "rows": report.rows,
                "findings": findings,
                "identifications": [asdict(entry) for entry in report.identifications],
                "notes": [*statements, *report.notes],
            }
        )
        return
    lines = [_in_words(entry) for entry in unverified[:_MAX_IDENTIFIED]]
    if len(unverified) > _MAX_IDENTIFIED:
        lines.append(f"... and {len(unverified) - _MAX_IDENTIFIED} more (--format json lists all)")
    lines += [*_common_classes(unverified), *statements]
    if style == "csv":
        print_rows(findings, style)
        for line in [*lines, _verdict(report)] if unverified else lines:
            print(line, file=sys.stderr)
        return
    print_rows(findings[:MAX_LISTED], style)
    print(*lines, _verdict(report), sep="\n")


def _in_words(entry: Identification) -> str:
    if entry.family is None:
        return f"{entry.file}: no shape of the standard's: {entry.remark}."
    facts = [f"{entry.family} at {entry.hub_speed:g} m/s"]
    if entry.duration:
        facts.append(f"from {entry.start:g} s for {entry.duration:g} s")
    amplitudes = (("gust", entry.gust, "m/s"), ("turn", entry.turn, "deg"), ("shear", entry.shear, "m/s"))
    facts += [f"{name} {value:g} {unit}" for name, value, unit in amplitudes if value]
    facts.append(f"exponent {entry.exponent:g}")
    if entry.slope:
        facts.append(f"slope {entry.slope:g} deg")
    return f"{entry.file}: {', '.join(facts)}; {entry.remark}."


def _common_classes(entries: list[Identification]) -> list[str]:
    fitting = [entry.classes for entry in entries if entry.classes]
    if len(fitting) < 2:
        return []
    common = [name for name in fitting[0] if all(name in classes for classes in fitting)]
    if not common:
        return [f"No one class fits all these {len(fitting)} files."]
    if len(common) > _MAX_CLASSES:
        return []
    common = [name.replace(",T", " (tropical)") for name in common]
    return [f"Classes that fit each of the {len(fitting)} files that fit any: {', '.join(common)}."]


def _verdict(report: Report) -> str:
    checked = f"{counted(report.files, 'wind file')}, {counted(report.rows, 'row')}"
    identified = sum(entry.verdict == "identified" for entry in report.identifications)
    if report.findings:
        found = counted(len(report.findings), "finding")
        rest = " (--format csv lists all)" if len(report.findings) > MAX_LISTED else ""
        if not report.files:
            return f"FAILED: no wind file could be read; {found}{rest}."
        unverified = f" {counted(identified, 'file')} with no finding could only be identified." if identified else ""
        return f"FAILED: {found} in {checked}{rest}.{unverified}"
    if not identified:
        return f"OK: no difference in {checked}."
    others = report.files - identified
    return (
        f"IDENTIFIED, NOT VERIFIED: the rows of {counted(identified, 'wind file')} have a shape of the standard's, "
        "but it is not known what they should hold. "
        + (f"There is no difference in {counted(others, 'other file')}. " if others else "")
        + "To verify a file, give its class (--class or --inputs) and its condition (its name or --case)."
    )
