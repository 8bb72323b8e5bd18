"""What ``iecwind site`` prints and writes."""

from pathlib import Path
from typing import Any

from iecwind.cli.measurement_files import show_columns, tab_text, write_column_map, write_record_files
from iecwind.cli.output import Format, csv_of, notify, print_frame, print_json
from iecwind.core.errors import InputError
from iecwind.files.result_folder import write_results
from iecwind.files.text import format_json
from iecwind.formats import site_json
from iecwind.report.site_words import INTERVALS, figures, headline, shown_checks
from iecwind.site.options import SiteOptions
from iecwind.site.position import calm_limit
from iecwind.site.series import season_weights, times
from iecwind.site.study import SiteStudy


def columns_only(
    data: list[Path], options: SiteOptions, table: str | None, maps: tuple[Path | None, Path | None], style: Format
) -> bool:
    """Write the ``maps`` of mast and reference, or print the table of either's columns; and say whether that was asked.

    Neither needs the study, which a question about a column would stop.
    """
    references = [Path(path) for path in options.reference]
    stations = {"columns": (data, options.mast), "reference-columns": (references, options.for_reference())}
    if not references and (maps[1] or table == "reference-columns"):
        raise InputError("the columns of a reference need --reference")
    for (paths, reading), target in zip(stations.values(), maps, strict=True):
        if target:
            write_column_map(paths, reading, target)
    if table in stations:
        show_columns(*stations[table], None, style)
    return any(maps) or table in stations


def write_records_of(study: SiteStudy, flags: dict[str, Any], sectors: int) -> None:
    """The mast's records as ``ti`` writes them, but the .tab is of the series that the climate is."""
    campaign = study._turbulence._campaign
    assert campaign is not None
    tab = None
    if "write_tab" in flags:
        source = "Long-term wind" if study.summary["mcp"] else "Hourly wind of the campaign, not long-term,"
        title = f"{source} from {campaign.anemometers[0].name}"
        weights = season_weights(times(study.wind))
        tab = tab_text(study.wind, weights, campaign.height, calm_limit(campaign), sectors, title)
    write_record_files(campaign, flags, tab)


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
    print("\nUncertainty, as standard deviations; --uncertainty sets those that are not from data:")
    terms = study.tables["uncertainty"].dropna(axis="columns", how="all")
    print_frame(terms.round(2), "table")
    print(INTERVALS)
    print(f"\nChecks against class {study.summary['checked_class']}:")
    print_frame(shown_checks(study).drop(columns="margin").round(4), "table")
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
