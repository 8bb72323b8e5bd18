"""What ``ti`` and ``site`` show of a file's columns, and the files that they write of its records."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from iecwind.cli.output import Format, notify, print_frame, require_new_names, rows_of, save_rows
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.files.transaction import write_file
from iecwind.measurements.campaign import Campaign
from iecwind.measurements.columns import column_table, for_reading
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.survey import survey_files

# The flags that write the records, and what the name of each one's file must end in.
RECORD_FILES = {
    "write_series": (".csv",),
    "write_records": (".csv",),
    "write_tab": (".tab",),
    "plot_records": (".png", ".svg", ".pdf"),
}
_TAB_BIN = 1.0


def show_columns(paths: Sequence[Path], options: MastOptions, output: Path | None, style: Format) -> None:
    """Print the table of columns."""
    survey = survey_files(paths, options)
    table = column_table(survey.in_file_order())
    notify([f"{survey.first_path.name} is read as: {survey.kind}.", *survey.notices])
    if output:
        save_rows(output, rows_of(table), rows_of(table))
    print_frame(for_reading(table) if style == "table" else table, style)


def write_column_map(paths: Sequence[Path], options: MastOptions, target: Path) -> None:
    """Write the map of the files. One that exists may hold a user's corrections, so it is never replaced."""
    if target.suffix.lower() != ".toml":
        raise InputError(f"{target}: the name of a column map must end in .toml")
    if target.exists():
        raise InputError(f"{target}: exists already; remove it, or write to another name")
    write_file(target, survey_files(paths, options).column_map().encode())
    notify([f"Wrote {target}. Correct it, and give it as {options.way_out('columns')}. Nothing else was done."])


def _targets(flags: Mapping[str, Any]) -> dict[str, Path]:
    return {name: Path(flags[name]) for name in RECORD_FILES if flags.get(name)}


def require_record_names(flags: Mapping[str, Any], inputs: Iterable[Path | str | None]) -> None:
    """Refuse a name that cannot be written, before any work is done."""
    targets = _targets(flags)
    require_new_names(targets.values(), inputs)
    for name, path in targets.items():
        if path.suffix.lower() not in RECORD_FILES[name]:
            raise InputError(
                f"{path}: the name for --{name.replace('_', '-')} must end in {' or '.join(RECORD_FILES[name])}"
            )
    others = [Path(flags[name]) for name in ("output", "plot") if flags.get(name)]
    places = [path.resolve() for path in [*targets.values(), *others]]
    for path in targets.values():
        if places.count(path.resolve()) > 1:
            raise InputError(f"{path}: is named for two outputs; give each its own name")


def write_record_files(campaign: Campaign | None, flags: Mapping[str, Any], tab: str | None = None) -> None:
    """Write what the flags ask for. ``tab`` is the text of a .tab to write in place of the campaign's own."""
    targets = _targets(flags)
    if not targets:
        return
    if campaign is None:
        raise InputError(f"--{min(targets).replace('_', '-')} is for 10-minute records; these are samples")
    from iecwind.measurements.series import hub_series, sensor_series

    if "write_tab" in targets:
        write_file(targets["write_tab"], (tab or _measured_tab(campaign, flags.get("sectors"))).encode())
    for name, series_of in (("write_series", hub_series), ("write_records", sensor_series)):
        if name in targets:
            text = series_of(campaign).round(4).to_csv(lineterminator="\n", date_format="%Y-%m-%d %H:%M:%S")
            write_file(targets[name], text.encode())
    if "plot_records" in targets:
        from iecwind.report.figures import save
        from iecwind.report.records_plot import records_figure

        save(records_figure(campaign), targets["plot_records"])


def tab_text(
    wind: pd.DataFrame, weights: Array | None, height: float | None, calm: float, sectors: int | None, title: str
) -> str:
    """A WAsP .tab of the ``speed`` and ``direction`` in ``wind``. Speeds up to ``calm`` need no direction."""
    from iecwind.climate.measured import SECTORS, sector_counts
    from iecwind.formats.wasp_tab import format_tab

    if not height:
        raise InputError("a .tab needs the anemometer's height; give it with --height")
    speed = wind["speed"].to_numpy()
    direction = wind["direction"].to_numpy()
    counts = sector_counts(speed, direction, sectors or SECTORS, _TAB_BIN, weights, calm)
    return format_tab(counts, _TAB_BIN * np.arange(counts.shape[1] + 1), height, title)


def _measured_tab(campaign: Campaign, sectors: int | None) -> str:
    wind = pd.DataFrame({"speed": campaign.speed, "direction": campaign.direction})
    title = f"Measured by {campaign.anemometers[0].name}, not long-term"
    return tab_text(wind, None, campaign.height, campaign.highest_calm(), sectors, title)
