"""What ``iecwind site`` prints and writes."""

from pathlib import Path

from iecwind.cli.output import Format, csv_of, notify, print_frame, print_json
from iecwind.files.result_folder import write_results
from iecwind.files.text import format_json
from iecwind.formats import site_json
from iecwind.report.site_words import figures, headline
from iecwind.site.study import SiteStudy


def print_study(study: SiteStudy, style: Format, table: str | None, folder: Path | None) -> None:
    """Print one table, site.json, or a report to read."""
    notify(study.notices)
    if table or style == "csv":
        print_frame(study.tables[table or "checks"], style)
    elif style == "json":
        print_json(study.summary)
    else:
        _print_report(study)
    if folder:
        notify([f"Wrote {folder / site_json.NAME}, {folder / 'report.html'} and the tables."])


def _print_report(study: SiteStudy) -> None:
    for name, text in figures(study.summary).items():
        print(f"{name:<18}{text}")
    print(f"\nChecks against class {study.summary['checked_class']}:")
    print_frame(study.tables["checks"].drop(columns="margin").round(4), "table")
    print()
    print("\n".join(headline(study)))


def write_study(study: SiteStudy, folder: Path, force: bool) -> None:
    """Write site.json, the tables, the long-term series and the page."""
    from iecwind.report.site_page import site_page

    files = {
        site_json.NAME: format_json(study.summary),
        **{f"{name}.csv": csv_of(frame) for name, frame in study.tables.items()},
        "long-term.csv": study.wind.round({"speed": 3, "direction": 1}).to_csv(lineterminator="\n"),
        "report.html": site_page(study),
    }
    contents = {name: text.encode(errors="replace") for name, text in files.items()}
    write_results(folder, "site", contents, force)
