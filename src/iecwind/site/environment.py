"""The site's air, from whichever of mast, airport and reference tells it best."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from iecwind.core.study import Study
from iecwind.core.types import Array
from iecwind.measurements.records import Records
from iecwind.site import air
from iecwind.site.series import has_every_month, times

_FIGURES = ("years", "mean", "min", "max")


@dataclass(frozen=True, eq=False)
class Environment(Study):
    """The table ``air`` has each source's statistics. ``monthly_density`` is at the hub, from January to December."""

    monthly_density: Array | None


def environment(
    mast: Records, others: dict[str, pd.DataFrame], hub_height: float, reference_height: float | None, *, despike: bool
) -> Environment:
    """The statistics of the air. ``others`` is the weather of the airport and the reference, the better one first.

    Temperature and humidity come from those, because their records are longer. Pressure and density come from the
    mast if it has them, because it stands at the site's elevation. ``reference_height`` is that of the reference's
    pressure.
    """
    notices = []
    mast_weather, spikes = air.weather_of(mast, hub_height, despike=despike)
    if spikes:
        notices.append(f"{spikes:,} of the mast's pressures are spikes, and were left out.")
    sources = {**others, "mast": mast_weather}
    rows = []
    for name, weather in sources.items():
        rows += air.statistics(name, weather)
    tables = {"air": pd.DataFrame(rows, columns=["source", "quantity", "unit", *_FIGURES])}

    summary: dict[str, Any] = {quantity: _best_statistics(rows, quantity) for quantity in air.QUANTITIES}
    if summary["temperature"]:
        weather = sources[summary["temperature"]["source"]]
        summary["temperature"] |= air.cold_days(weather["temperature"])
    if not summary["air_density"]:
        return Environment(summary, tables, notices, monthly_density=None)

    source = summary["air_density"]["source"]
    weather = sources[source]
    if weather["humidity"].isna().all():
        notices.append("With no humidity the air is taken as dry, which makes it about 0.4 % too dense.")
    if source != "mast":
        notices.append(f"The air density is that at the {source}'s elevation; --air-density sets another.")
    density, season_notices = _over_a_year(air.hourly(weather["air_density"]), others)
    notices += season_notices
    heights = {"mast": air.barometer_height(mast, hub_height), "reference": reference_height}
    rise = hub_height - (heights.get(source) or air.SCREEN_HEIGHT)
    to_hub = air.density_ratio(float(weather["temperature"].mean()), rise)
    mean_density = float(density.mean())
    summary["air_density"] |= {"mean": mean_density, "hub": mean_density * to_hub}
    return Environment(summary, tables, notices, monthly_density=to_hub * _monthly_means(density))


def _best_statistics(rows: list[dict[str, Any]], quantity: str) -> dict[str, Any] | None:
    """The statistics of a quantity from its best source, or None if no source has it."""
    by_source = {row["source"]: row for row in rows if row["quantity"] == quantity}
    if not by_source:
        return None
    if quantity in ("pressure", "air_density") and "mast" in by_source:
        best = by_source["mast"]
    else:
        best = next(iter(by_source.values()))
    return {key: best[key] for key in ("source", *_FIGURES)}


def _over_a_year(density: "pd.Series[float]", others: dict[str, pd.DataFrame]) -> tuple["pd.Series[float]", list[str]]:
    """An hourly density that lacks some months is replaced by a longer one, scaled to agree where both are known."""
    if has_every_month(times(density)):
        return density, []
    for name, weather in others.items():
        longer = air.hourly(weather["air_density"])
        if not has_every_month(times(longer)):
            continue
        common = density.index.intersection(longer.index)
        if len(common) >= 24:
            scale = density[common].mean() / longer[common].mean()
            return longer * scale, [f"The mean air density is the {name}'s over the long term, scaled to the mast's."]
    return density, ["The air density is that of part of a year."]


def _monthly_means(hourly: "pd.Series[float]") -> Array:
    """The mean of each calendar month. If a month is lacking, every month gets the mean of all hours."""
    time = times(hourly)
    if has_every_month(time):
        return np.asarray(hourly.groupby(time.month).mean())
    return np.full(12, hourly.mean())
