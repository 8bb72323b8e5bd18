"""What ``iecwind farm`` prints and writes."""

import re
from pathlib import Path

from iecwind.cli.output import (
    Format,
    counted,
    csv_of,
    document_of,
    notify,
    print_frame,
    print_json,
    print_rows,
    rows_of,
)
from iecwind.farm.exchange_writer import format_conditions
from iecwind.farm.study import FarmStudy
from iecwind.files.result_folder import write_results
from iecwind.files.text import format_json
from iecwind.report.farm_words import headline, settings_line

WORST = "worst_ti.csv"
_SHOWN = [
    "name",
    "speed_mean",
    "gross_gwh",
    "net_gwh",
    "regulated_gwh",
    "wake_loss_percent",
    "net_capacity_factor",
    "waked_speed",
    "ti_margin",
    "category",
    "verdict",
    "fails",
]


def print_study(study: FarmStudy, style: Format, table: str | None, folder: Path | None) -> None:
    """Print one table, the whole as JSON, or a report to read."""
    notify(study.notices)
    if table or style == "csv":
        print_frame(study.tables[table or "turbines"], style)
    elif style == "json":
        print_json(document_of(study))
    else:
        _print_report(study)
    if folder:
        worst = f"; {WORST} is the TI curve of {study.summary['worst']}" if study.summary["worst"] else ""
        notify([f"Wrote {folder / 'report.html'} and its tables{worst}."])


def _print_report(study: FarmStudy) -> None:
    turbines = study.tables["turbines"]
    columns = [name for name in _SHOWN if name in turbines]
    if not study._farm.rules:
        columns.remove("regulated_gwh")
    shown = turbines[columns].dropna(axis=1, how="all")
    print_rows(rows_of(shown.round(3)), "table")

    name = study.summary["worst"] or turbines["name"].iloc[0]
    which = f", the worst of {counted(len(turbines), 'turbine')} by effective TI" if study.summary["worst"] else ""
    checks = study.tables["checks"]
    own_checks = checks[checks["name"] == name].drop(columns=["name", "margin"])
    print(f"\nChecks of {name}{which}:")
    print_rows(rows_of(own_checks.round(4)), "table")
    print()
    print(settings_line(study.summary))
    print("\n".join(headline(study)))


def write_study(study: FarmStudy, folder: Path, force: bool) -> None:
    """Write the tables, the page, the exchange file, and a TI curve for each turbine."""
    from iecwind.report.farm_page import farm_page

    files = {f"{name}.csv": csv_of(frame) for name, frame in study.tables.items() if not frame.empty}
    taken: set[str] = set()
    for name, curve in study.tables["ti"].groupby("name", sort=False):
        text = csv_of(curve.drop(columns="name"))
        stem = _file_name(str(name), taken)
        taken.add(stem.lower())
        files[f"ti/{stem}.csv"] = text
        if name == study.summary["worst"]:
            files[WORST] = text
    files |= {
        "farm.json": format_json(document_of(study)),
        "conditions.json": format_conditions(study._farm),
        "report.html": farm_page(study),
    }
    contents = {name: text.encode(errors="replace") for name, text in files.items()}
    write_results(folder, "farm", contents, force)


def _file_name(name: str, taken: set[str]) -> str:
    """A name that every file system takes, and that is not among the lower-case names in ``taken``."""
    stem = re.sub(r"[^A-Za-z0-9_-]", "_", name)[:60]
    while stem.lower() in taken or re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", stem):
        stem += f"_{len(taken)}"
    return stem
