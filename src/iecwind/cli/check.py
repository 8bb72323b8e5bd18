"""``iecwind check``."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from iecwind import oracle
from iecwind.cli import options
from iecwind.cli.output import MAX_LISTED, Format, FormatOption, counted, notify, print_json, print_rows
from iecwind.core.errors import InputError
from iecwind.files.transaction import require_whole
from iecwind.formats import manifest

EXAMPLE = "iecwind check wind"


def command(
    path: Annotated[Path, typer.Argument(help="A set's folder, a .wnd file, an InflowWind input or a .bts box.")],
    style: FormatOption = "table",
    diameter: options.DiameterOption = None,
) -> None:
    """Audit a set or a wind file with the oracle, a second derivation that shares nothing with gen.

    The exit status is 1 if anything differs from the standard by more than the file's rounding.
    """
    require_whole(path if path.is_dir() else path.parent)
    if path.suffix.lower() == ".bts":
        raise typer.Exit(_check_box(path, diameter, style))
    if diameter is not None:
        raise InputError("--diameter is for a .bts box; other files state their own")
    try:
        report = oracle.check(path)
    except oracle.OracleError as error:
        raise InputError(str(error)) from None
    notify(report.notes)
    findings = [asdict(finding) for finding in report.findings]
    findings += _box_findings(path.parent if path.suffix.lower() == ".json" else path)
    checked = f"{counted(report.files, 'wind file')}, {counted(report.rows, 'row')}"
    if style == "json":
        print_json({"ok": not findings, "files": report.files, "rows": report.rows, "findings": findings})
    elif style == "csv":
        print_rows(findings, style)
    elif not findings:
        print(f"OK: no difference in {checked}.")
    else:
        print_rows(findings[:MAX_LISTED], style)
        rest = " (--format csv lists all)" if len(findings) > MAX_LISTED else ""
        print(f"FAILED: {counted(len(findings), 'finding')} in {checked}{rest}.")
    raise typer.Exit(1 if findings else 0)


def _check_box(path: Path, diameter: float | None, style: Format) -> int:
    from iecwind.loadset.wind_geometry import rotor_reach
    from iecwind.turbulence.box_audit import audit_box

    report = audit_box(path, rotor_reach(path, diameter))
    notify(report.notes)
    results = {True: "ok", False: "FAILED", None: "not judged"}
    print_rows(
        [{**asdict(line), "ok": results[line.ok] if style == "table" else line.ok} for line in report.lines], style
    )
    return int(any(line.ok is False for line in report.lines))


def _box_findings(folder: Path) -> list[dict[str, Any]]:
    """The oracle reads text alone; the boxes of a set are checked here."""
    if not (folder / manifest.NAME).is_file():
        return []
    from iecwind.turbulence.set_audit import audit_boxes

    audit = audit_boxes(folder)
    notify(audit.notes())
    return [
        asdict(oracle.Finding(name, None, "box", "the box of its input", f"stale: {reason}"))
        for name, reason in audit.stale.items()
    ]
