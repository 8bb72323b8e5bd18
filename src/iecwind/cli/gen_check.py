"""``iecwind gen --check``."""

import sys
from pathlib import Path

from iecwind.cli.output import Format, notify, print_json, print_rows
from iecwind.core.errors import InputError
from iecwind.files.transaction import write_file
from iecwind.loadset.build import LoadSet
from iecwind.loadset.compare.folder import compare_folder
from iecwind.loadset.compare.result import Comparison
from iecwind.report import comparison_words as words
from iecwind.report.comparison_data import comparison_document, comparison_rows, junit_xml


def check_set(
    load_set: LoadSet,
    folder: Path,
    style: Format,
    *,
    values: bool,
    tolerance: float | None,
    junit: Path | None,
    plot: Path | None,
) -> int:
    """Compare, print and write the reports that are asked for. Returns the exit status."""
    if tolerance is not None and not values:
        raise InputError("--tolerance belongs to --values; add it, since --check alone compares bytes")
    _require_report_names(load_set, folder, junit, plot)
    comparison = compare_folder(load_set, folder, values=values, tolerance=tolerance)
    if junit:
        write_file(junit, junit_xml(comparison))
    if plot:
        from iecwind.report.comparison_plot import comparison_figure
        from iecwind.report.figures import save

        save(comparison_figure(comparison), plot)
    reports = [path for path in (junit, plot) if path]
    notify(f"Wrote {path}." for path in reports)
    _print(comparison, style, has_written=bool(reports))
    return 1 if comparison.differences else 0


def _require_report_names(load_set: LoadSet, folder: Path, junit: Path | None, plot: Path | None) -> None:
    """A report must not take the place of an input or of a file that is checked."""
    if junit and junit.suffix.lower() != ".xml":
        raise InputError(f"{junit}: the name of a JUnit report must end in .xml")
    if plot:
        from iecwind.report.figures import picture_format

        picture_format(plot)
    home = folder.resolve()
    for report in filter(None, (junit, plot)):
        path = report.resolve()
        if path.is_relative_to(home) and path.relative_to(home).as_posix() in load_set.files:
            raise InputError(f"{report}: is a file of the set; write to another name")


def _print(comparison: Comparison, style: Format, has_written: bool) -> None:
    if style == "json":
        print_json(comparison_document(comparison))
        return
    if style == "csv":
        print_rows(comparison_rows(comparison), style)
    verdict = words.verdict(comparison)
    if comparison.differences and not has_written:
        verdict += " Nothing was written."
    text = "\n".join([*words.report_lines(comparison), verdict])
    stream = sys.stdout if style == "table" else sys.stderr
    if not (stream.encoding or "").lower().startswith("utf"):
        text = text.replace(words.ARROW, "->")
    print(text, file=stream)
