"""A site study in a few sentences, for the screen and the page."""

from collections.abc import Mapping
from typing import Any

from iecwind.report.farm_words import class_in_words
from iecwind.site.study import SiteStudy
from iecwind.standard.editions import EDITIONS


def headline(study: SiteStudy) -> list[str]:
    """The lowest class and category, and what that answer leaves out."""
    summary, checks = study.summary, study.tables["checks"]
    parts, title = (summary["speed_class"], summary["category"]), EDITIONS[summary["edition"]].title
    if "S" in parts:
        lines = [f"No standard class covers the site: it needs {class_in_words(*parts)} ({title})."]
    elif summary["class"]:
        lines = [f"Class {summary['class']} is the lowest that covers the site ({title})."]
    else:
        lines = [f"The site needs {class_in_words(*parts)} ({title})."]
    failing, unknown = (", ".join(checks["check"][checks["status"] == status]) for status in ("fail", "no data"))
    notes = [
        f"Beyond the limits of class {summary['checked_class']}: {failing}." if failing else "",
        f"No data for {unknown}." if unknown else "",
        "The data fall short: see the warnings." if any(n.startswith("WARNING") for n in study.notices) else "",
        "Wakes and inflow are not included; iecwind farm adds them.",
    ]
    return [*lines, " ".join(filter(None, notes))]


def figures(summary: Mapping[str, Any]) -> dict[str, str]:
    """The main results, by name."""
    measured, mcp, extremes, energy = (summary[key] for key in ("measured", "mcp", "extremes", "energy"))
    campaign = "{} from {first:.10} to {last:.10}: mean {speed_mean:.2f} m/s, recovery {recovery:.1%}"
    lines = {
        "Campaign": campaign.format(", ".join(measured["anemometers"]), **measured),
        "Reference": mcp and "{reference} from {first} to {last}: R² {r2:.3f} over {count:,} {period}s".format(**mcp),
        "Long-term mean": "{long_term_mean:.2f} m/s at {hub_height:g} m; Weibull A {scale:.2f}, k {shape:.2f}".format(
            **summary, **summary["weibull"]
        ),
        "50-year speed": extremes and "{v50:.1f} m/s over 10 minutes, {ve50:.1f} m/s over 3 s".format(**extremes),
        "1-year speed": extremes and "{v1:.1f} m/s over 10 minutes, {ve1:.1f} m/s over 3 s".format(**extremes),
        "Shear exponent": summary["shear"] is not None and f"{summary['shear']:.3f}",
        "Air density": summary["air_density"]
        and "{air_density:.3f} kg/m³; {hub_air_density:.3f} at the hub".format(**summary),
        "Energy": energy
        and "{gross_gwh:.3f} GWh a year gross, {net_gwh:.3f} net; turbines: {turbine_count}".format(**energy),
    }
    return {name: text or "no data" for name, text in lines.items()}
