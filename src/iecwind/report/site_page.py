"""One self-contained HTML page of a site study."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from iecwind.files.templates import render
from iecwind.measurements.columns import for_reading
from iecwind.report import site_plot
from iecwind.report.cells import cell, frame_table
from iecwind.report.figures import embedded
from iecwind.report.site_words import INTERVALS, figures, headline, shown_checks
from iecwind.report.ti_plot import site_figure
from iecwind.site.study import SiteStudy


def site_page(study: SiteStudy) -> str:
    """The page starts with the class. A section without data says what it needs."""
    summary = study.summary
    tables = study.tables | {"checks": shown_checks(study), "columns": for_reading(study.tables["columns"])}
    pictures = _pictures(study)
    sections = {key: summary[key] for key in ("mcp", "extremes", "energy")} | summary["environment"]
    return render(
        "site.html",
        summary=summary,
        lines=headline(study),
        figures=figures(summary),
        intervals=INTERVALS,
        warnings=[notice for notice in study.notices if notice.startswith("WARNING")],
        notices=[notice for notice in study.notices if not notice.startswith("WARNING")],
        values={name: _worded(section) for name, section in sections.items() if section},
        tables={name: frame_table(frame) for name, frame in tables.items() if name != "roses"},
        shaded={name: _shaded(frame) for name, frame in tables.items() if name.endswith("12x24")},
        pictures={name: embedded(figure, "png") for name, figure in pictures.items()},
    )


def _pictures(study: SiteStudy) -> dict[str, Figure]:
    summary = study.summary
    tables = study.tables
    pictures = {"speeds": site_plot.speed_figure(study)}
    if "roses" in tables:
        pictures["roses"] = site_plot.rose_figure(tables["roses"])
    if study._pairs is not None:
        pictures["mcp"] = site_plot.correlation_figure(study._pairs, summary["mcp"])
    if summary["extremes"]:
        pictures["gumbel"] = site_plot.gumbel_figure(tables["maxima"], summary["extremes"])
    if "ti" in tables:
        pictures["ti"] = site_figure(study._turbulence)
    return pictures


def _worded(section: dict[str, Any]) -> dict[str, str]:
    return {key.replace("_", " "): cell(value, 4) or "no data" for key, value in section.items()}


def _shaded(frame: pd.DataFrame) -> list[tuple[str, list[tuple[str, str]]]]:
    """A row for each month, with each hour's text and depth of colour."""
    values = frame.drop(columns="hour").to_numpy(dtype=float).T
    low = np.nanmin(values)
    high = np.nanmax(values)
    decimals = 1 if high < 100 else 0

    def shaded_cell(value: float) -> tuple[str, str]:
        if np.isnan(value):
            return "", "0"
        depth = 0.6 * (value - low) / (high - low or 1)
        return f"{value:.{decimals}f}", f"{depth:.2f}"

    rows = []
    for month, hours in zip(frame.columns[1:], values, strict=True):
        rows.append((month.title(), [shaded_cell(value) for value in hours]))
    return rows
