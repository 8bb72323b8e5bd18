"""``iecwind check``."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from iecwind import oracle
from iecwind.cli import options
from iecwind.cli.check_deck import check_deck
from iecwind.cli.check_inputs import INPUT_KEYS, Job, expanded, plan_jobs
from iecwind.cli.check_output import print_report
from iecwind.cli.options import option
from iecwind.cli.output import Format, FormatOption, notify, print_rows
from iecwind.core.errors import InputError
from iecwind.files.transaction import require_whole
from iecwind.formats import manifest

EXAMPLE = "iecwind check wind"


def command(
    context: typer.Context,
    path: Annotated[Path, typer.Argument(help="A folder, any tool's .wnd, an InflowWind input, a box or an .fst.")],
    more: Annotated[list[Path] | None, typer.Argument(help="More folders or wind files.", show_default=False)] = None,
    style: FormatOption = "table",
    inputs: Annotated[
        Path | None, typer.Option(help="The .ipt or .toml of the files. Default: the one beside another tool's.")
    ] = None,
    case: Annotated[str | None, option("Wind", "The condition of one file, as in EOGR+2.0. Default: its name.")] = None,
    wind_class: options.ClassOption = None,
    edition: options.EditionOption = None,
    vref: options.VrefOption = None,
    iref: options.IrefOption = None,
    ti_slope: options.TiSlopeOption = None,
    offshore: Annotated[bool | None, option("Wind", "Exponent 0.14, or 0.2 (default).", "--offshore/--onshore")] = None,
    shear: Annotated[float | None, option("Wind", "Any other exponent of the normal profile.")] = None,
    slope: Annotated[float | None, option("Wind", "Upward inclination of the flow, degrees. Default 0.")] = None,
    start: Annotated[float | None, option("Wind", "When the transients begin, s. Default: from the rows.")] = None,
    units: Annotated[str | None, option("Wind", "si or english. Default: by the file's comments, else si.")] = None,
    turbine: options.TurbineOption = None,
    hub_height: options.HubHeightOption = None,
    diameter: options.DiameterOption = None,
    cut_in: Annotated[float | None, option("Turbine", "Cut-in wind speed, m/s.")] = None,
    rated: Annotated[float | None, option("Turbine", "Rated wind speed, m/s.")] = None,
    cut_out: Annotated[float | None, option("Turbine", "Cut-out wind speed, m/s.")] = None,
) -> None:
    """Audit a set, or any tool's wind files, with the oracle, a second derivation that shares nothing with gen.

    Flags are in SI and degrees, and override the input file. Without a class or a condition, a file is only identified.
    The exit status is 1 if anything differs from the standard by more than the file's rounding.
    """
    paths = expanded([path, *(more or ())])
    for folder in dict.fromkeys(each if each.is_dir() else each.parent for each in paths):
        require_whole(folder)
    flags = options.given_settings(context.params, INPUT_KEYS)
    box = _box_among(paths)
    if box:
        if len(paths) > 1 or inputs or case or flags.keys() - {"diameter"}:
            kind = "a .bts box" if box.suffix.lower() == ".bts" else f"{box}: a box"
            raise InputError(f"{kind} is checked by itself, and takes only --diameter and --format")
        raise typer.Exit(_check_box(paths[0], diameter, style))
    if any(each.suffix.lower() == ".fst" for each in paths):
        if len(paths) > 1 or inputs or case or flags:
            raise InputError("an .fst is checked by itself, and takes only --format: the deck states its own rotor")
        raise typer.Exit(check_deck(paths[0], style))
    if case is not None and len(paths) > 1:
        raise InputError("--case is the condition of one wind file; name that file alone")

    jobs = plan_jobs(paths, inputs, flags)
    report = _joined([_run(job, case, named_in_full=len(jobs) > 1) for job in jobs])
    print_report(report, list(dict.fromkeys(job.statement for job in jobs if job.statement)), style)
    raise typer.Exit(1 if report.findings else 0)


def _run(job: Job, case: str | None, named_in_full: bool) -> oracle.Report:
    try:
        report = oracle.check(job.paths, inputs=job.inputs, case=case)
    except oracle.OracleError as error:
        raise InputError(str(error)) from None
    first = job.paths[0]
    box_findings, box_notes = _audit_boxes(first.parent if first.suffix.lower() == ".json" else first)
    findings, notes = (*report.findings, *box_findings), (*job.notices, *report.notes, *box_notes)
    if not named_in_full:
        return replace(report, findings=findings, notes=notes)

    def located(entry: Any) -> Any:
        return replace(entry, file=str(job.folder / entry.file))

    return replace(
        report,
        findings=tuple(map(located, findings)),
        notes=tuple(f"in {job.folder}: {note}" for note in notes),
        identifications=tuple(map(located, report.identifications)),
    )


def _joined(reports: list[oracle.Report]) -> oracle.Report:
    return oracle.Report(
        files=sum(report.files for report in reports),
        rows=sum(report.rows for report in reports),
        findings=tuple(finding for report in reports for finding in report.findings),
        notes=tuple(note for report in reports for note in report.notes),
        identifications=tuple(entry for report in reports for entry in report.identifications),
    )


def _box_among(paths: list[Path]) -> Path | None:
    """The first path that stands for a box. Among several, an InflowWind input is left to the oracle."""
    files = [path for path in paths if not path.is_dir()]
    if not files:
        return None
    from iecwind.formats.box_files import is_box
    from iecwind.formats.box_sources import leads_to_box

    return next(filter(leads_to_box if len(paths) == 1 else is_box, files), None)


def _check_box(path: Path, diameter: float | None, style: Format) -> int:
    from iecwind.formats.box_sources import open_source
    from iecwind.loadset.wind_geometry import rotor_reach
    from iecwind.turbulence.box_audit import audit_box

    source = open_source(path)
    report = audit_box(source.file, rotor_reach(source.file.path, diameter))
    notify([*source.notices, *report.notes])
    results = {True: "ok", False: "FAILED", None: "not judged"}
    print_rows(
        [{**asdict(line), "ok": results[line.ok] if style == "table" else line.ok} for line in report.lines], style
    )
    return int(any(line.ok is False for line in report.lines))


def _audit_boxes(folder: Path) -> tuple[list[oracle.Finding], list[str]]:
    """The oracle reads text alone; the boxes of a set are checked here."""
    if not (folder / manifest.NAME).is_file():
        return [], []
    from iecwind.turbulence.set_audit import audit_boxes

    audit = audit_boxes(folder)
    findings = [
        oracle.Finding(name, None, "box", "the box of its input", f"stale: {reason}")
        for name, reason in audit.stale.items()
    ]
    findings += [oracle.Finding(name, None, "constraint", *miss) for name, miss in audit.missed.items()]
    return findings, [*manifest.read_manifest(folder).path_notices(folder), *audit.notes()]
