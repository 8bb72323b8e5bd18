"""A site study in a few sentences, for the screen and the page."""

from collections.abc import Mapping
from typing import Any

from iecwind.report.farm_words import class_in_words
from iecwind.site.study import SiteStudy
from iecwind.standard.editions import EDITIONS

_FIGURES = (
    "Campaign",
    "Reference",
    "Long-term mean",
    "50-year speed",
    "1-year speed",
    "Shear exponent",
    "Air density",
    "Energy",
)


def headline(study: SiteStudy) -> list[str]:
    """The lowest class and category, and what that answer leaves out."""
    return [_class_line(study.summary), _reservations(study)]


def _class_line(summary: Mapping[str, Any]) -> str:
    title = EDITIONS[summary["edition"]].title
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
    lines["Campaign"] = f"{anemometers} {campaign}"
    mean = "{long_term_mean:.2f} m/s at {hub_height:g} m".format(**summary)
    weibull = "Weibull A {scale:.2f}, k {shape:.2f}".format(**summary["weibull"])
    lines["Long-term mean"] = f"{mean}; {weibull}"
    mcp = summary["mcp"]
    if mcp:
        lines["Reference"] = "{reference} from {first} to {last}: R² {r2:.3f} over {count:,} {period}s".format(**mcp)
    extremes = summary["extremes"]
    if extremes:
        lines["50-year speed"] = "{v50:.1f} m/s over 10 minutes, {ve50:.1f} m/s over 3 s".format(**extremes)
        lines["1-year speed"] = "{v1:.1f} m/s over 10 minutes, {ve1:.1f} m/s over 3 s".format(**extremes)
    if summary["shear"] is not None:
        lines["Shear exponent"] = f"{summary['shear']:.3f}"
    if summary["air_density"]:
        lines["Air density"] = "{air_density:.3f} kg/m³; {hub_air_density:.3f} at the hub".format(**summary)
    energy = summary["energy"]
    if energy:
        gwh = "{gross_gwh:.3f} GWh a year gross, {net_gwh:.3f} net".format(**energy)
        lines["Energy"] = f"{gwh}; turbines: {energy['turbine_count']}"
    return lines
