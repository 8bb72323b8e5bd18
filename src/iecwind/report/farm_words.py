"""A farm study in a few sentences, for the screen and the page."""

from collections.abc import Mapping
from typing import Any

from iecwind.farm.study import FarmStudy
from iecwind.standard.editions import EDITIONS


def class_in_words(speed_class: str | None, category: str | None) -> str:
    """``class II, category B``, with what is unknown spelt out."""
    class_words = "an unknown class" if speed_class is None else f"class {speed_class}"
    category_words = "an unknown category" if category is None else f"category {category}"
    return f"{class_words}, {category_words}"


def headline(study: FarmStudy) -> list[str]:
    """The energy, the lowest class, and the verdict."""
    summary = study.summary
    lines = []
    if summary["gross_gwh"]:
        regulated = f", regulated {summary['regulated_gwh']:.3f}" if study._farm.rules else ""
        lines.append(
            f"Energy in GWh a year: gross {summary['gross_gwh']:.3f}, net {summary['net_gwh']:.3f}{regulated}. "
            f"Wake loss {summary['wake_loss_percent']:.2f} %; net capacity factor {summary['net_capacity_factor']:.3f}."
        )
    lowest = class_in_words(summary["lowest_speed_class"], summary["lowest_category"])
    lines.append(f"The checks of speed and turbulence that have data need {lowest}.")
    lines.append(_verdict_line(study))
    return lines


def _verdict_line(study: FarmStudy) -> str:
    summary = study.summary
    checks = study.tables["checks"]
    failing = checks[checks["status"] == "fail"]
    unknown = checks[checks["status"] == "no data"]
    if failing.empty:
        result = "no turbine fails"
    else:
        failed_checks = ", ".join(failing["check"].unique())
        result = f"{failing['name'].nunique()} of {summary['turbine_count']} turbines FAIL ({failed_checks})"
    line = f"Class {summary['class']} of {EDITIONS[summary['edition']].title}: {result}."
    if not unknown.empty:
        line += f" No data for {', '.join(unknown['check'].unique())}."
    return line


def settings_line(summary: Mapping[str, Any]) -> str:
    """Every choice that shapes the result."""
    settings = []
    for key, value in summary["inputs"].items():
        if isinstance(value, float):
            settings.append(f"{key} {value:.6g}")
        elif value not in (None, {}):
            settings.append(f"{key} {value}")
    return f"Inputs: {', '.join(settings)}."
