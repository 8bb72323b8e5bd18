"""A site study in a few sentences, for the screen and the page."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from iecwind.report.farm_words import class_in_words
from iecwind.site.study import SiteStudy
from iecwind.standard.editions import EDITIONS

INTERVALS = (
    "The intervals of the mean and V50 leave out the anemometer's error, the step to the hub and a changing climate."
)
_FIGURES = (
    "Campaign",
    "Reference",
    "Hold-out test",
    "Long-term mean",
    "50-year speed",
    "1-year speed",
    "Shear exponent",
    "Air density",
    "Energy",
)


def headline(study: SiteStudy) -> list[str]:
    """The lowest class and category, and what that answer leaves out."""
    lines = [_class_line(study.summary), _doubts(study), _reservations(study)]
    return [line for line in lines if line]


def shown_checks(study: SiteStudy) -> pd.DataFrame:
    """The table of checks, with a limit that lies inside the interval as part of the note."""
    checks = study.tables["checks"]
    notes = []
    for note, inside in zip(checks["note"], checks["limit_in_interval"], strict=True):
        parts = [note, "the limit lies inside the 90 % interval" if inside else ""]
        notes.append("; ".join(part for part in parts if part))
    return checks.drop(columns="limit_in_interval").assign(note=notes)


def _doubts(study: SiteStudy) -> str:
    """Whether the verdict holds over the intervals."""
    summary = study.summary
    ranges = []
    for name in ("speed_class", "category"):
        lowest, highest = summary[f"{name}_interval"] or (None, None)
        if lowest != highest:
            ranges.append(f"the {name.replace('_', ' ')} is from {lowest or 'unknown'} to {highest or 'unknown'}")
    checks = study.tables["checks"]
    doubtful = ", ".join(checks["check"][checks["limit_in_interval"].eq(True)])
    sentences = []
    if ranges:
        sentences.append(f"That is not certain: within the 90 % intervals {', and '.join(ranges)}.")
    if doubtful:
        sentences.append(f"The limit of class {summary['checked_class']} lies inside the interval for {doubtful}.")
    if not sentences and summary["class"] and summary["v50"]:
        return "That holds at both ends of the 90 % intervals."
    return " ".join(sentences)


def _class_line(summary: Mapping[str, Any]) -> str:
    title = EDITIONS[summary["edition"]].title
    if summary["lacking"] and not summary["speed_class"]:
        return f"No class of {title} can be named: {summary['lacking']}."
    needed = class_in_words(summary["speed_class"], summary["category"])
    if "S" in (summary["speed_class"], summary["category"]):
        return f"No standard class covers the site: it needs {needed} ({title})."
    if summary["class"]:
        return f"Class {summary['class']} is the lowest that covers the site ({title})."
    return f"The site needs {needed} ({title})."


def _reservations(study: SiteStudy) -> str:
    checks = study.tables["checks"]
    failing = ", ".join(checks["check"][checks["status"] == "fail"])
    unknown = ", ".join(checks["check"][checks["status"] == "no data"])
    sentences = []
    if failing:
        sentences.append(f"Beyond the limits of class {study.summary['checked_class']}: {failing}.")
    if unknown:
        sentences.append(f"No data for {unknown}.")
    if any(notice.startswith("WARNING") for notice in study.notices):
        sentences.append("The data fall short: see the warnings.")
    sentences.append("Wakes and inflow are not included; iecwind farm adds them.")
    return " ".join(sentences)


def figures(summary: Mapping[str, Any]) -> dict[str, str]:
    """The main results, by name."""
    lines = dict.fromkeys(_FIGURES, "no data")
    measured = summary["measured"]
    anemometers = ", ".join(measured["anemometers"])
    campaign = "from {first:.10} to {last:.10}: mean {speed_mean:.2f} m/s, recovery {recovery:.1%}".format(**measured)
    calm = f", calm {measured['calm']:.1%}" if measured["calm"] >= 0.0005 else ""
    filled = f", {measured['filled']:,} records filled from other levels" if measured["filled"] else ""
    lines["Campaign"] = f"{anemometers} {campaign}{calm}{filled}"
    mean = "{long_term_mean:.2f} m/s at {hub_height:g} m".format(**summary)
    weibull = "Weibull A {scale:.2f}, k {shape:.2f}".format(**summary["weibull"])
    interval = "90 % interval {:.2f} to {:.2f}".format(*summary["uncertainty"]["long_term_mean"])
    lines["Long-term mean"] = f"{mean} ({interval}); {weibull}"
    mcp = summary["mcp"]
    if mcp:
        lines["Reference"] = "{reference} from {first} to {last}: R² {r2:.3f} over {count:,} {period}s".format(**mcp)
        lines["Hold-out test"] = (
            "each of {hold_out_blocks} blocks from the others: the mean is off by {hold_out_rms_percent:.1f} % (rms), "
            "at worst {hold_out_worst_percent:+.1f} %"
        ).format(**mcp)
    extremes = summary["extremes"]
    if extremes:
        lines["50-year speed"] = (
            "{v50:.1f} m/s over 10 minutes (90 % interval {v50_low:.1f} to {v50_high:.1f}), {ve50:.1f} m/s over 3 s"
        ).format(**extremes)
        lines["1-year speed"] = "{v1:.1f} m/s over 10 minutes, {ve1:.1f} m/s over 3 s".format(**extremes)
    if summary["shear"] is not None:
        lines["Shear exponent"] = f"{summary['shear']:.3f}"
    if summary["air_density"]:
        lines["Air density"] = "{air_density:.3f} kg/m³; {hub_air_density:.3f} at the hub".format(**summary)
    energy = summary["energy"]
    if energy:
        gwh = "{gross_gwh:.3f} GWh a year gross, {net_gwh:.3f} net".format(**energy)
        lines["Energy"] = f"{gwh}; turbines: {energy['turbine_count']}"
        lines["P75, P90"] = (
            "{p75_gwh:.3f}, {p90_gwh:.3f} GWh a year over {life_years} years; {p75_one_year_gwh:.3f}, "
            "{p90_one_year_gwh:.3f} in one year. Wakes are the only loss."
        ).format(**energy)
    return lines
