"""The site's air, from whichever of mast, airport and reference tells it best."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from iecwind.core.types import Array
from iecwind.measurements.records import Records
from iecwind.site import air
from iecwind.site.series import has_every_month, times

SCREEN_HEIGHT = 2.0


@dataclass(frozen=True, eq=False)
class Environment:
    """``table`` has each source's statistics. ``monthly_density`` is at the hub, from January on."""

    summary: dict[str, Any]
    table: pd.DataFrame
    monthly_density: Array | None


def environment(
    mast: Records, others: dict[str, pd.DataFrame], hub_height: float, despike: bool, notices: list[str]
) -> Environment:
    """``others`` is the weather of the airport and the reference, the better first.

    Temperature and humidity come from those, for their length. Pressure and density come from the mast if it has them,
    for its elevation.
    """
    own, spikes = air.weather_of(mast, despike=despike)
    if spikes:
        notices.append(f"{spikes:,} of the mast's pressures are spikes, and were left out.")
    sources = {**others, "mast": own}
    rows = [row for name, weather in sources.items() for row in air.statistics(name, weather)]
    summary: dict[str, Any] = {}
    for quantity in air.QUANTITIES:
        found = [row for row in rows if row["quantity"] == quantity]
        best = (
            found[-1] if found and found[-1]["source"] == "mast" and quantity in ("pressure", "air_density") else None
        )
        best = best or next(iter(found), None)
        summary[quantity] = best and {key: best[key] for key in ("source", "years", "mean", "min", "max")}
    if summary["temperature"]:
        summary["temperature"] |= air.cold_days(sources[summary["temperature"]["source"]]["temperature"])
    table = pd.DataFrame(rows, columns=["source", "quantity", "unit", "years", "mean", "min", "max"])
    if not (density := summary["air_density"]):
        return Environment(summary, table, None)
    weather = sources[density["source"]]
    if weather["humidity"].isna().all():
        notices.append("With no humidity the air is taken as dry, which makes it about 0.4 % too dense.")
    if density["source"] != "mast":
        notices.append(f"The air density is that at the {density['source']}'s elevation; --air-density sets another.")
    hours = _over_a_year(air.hourly(weather["air_density"]), others, notices)
    barometer = mast.of("pressure")[0].height if density["source"] == "mast" else None
    ratio = air.density_ratio(float(weather["temperature"].mean()), hub_height - (barometer or SCREEN_HEIGHT))
    density |= {"mean": float(hours.mean()), "hub": float(hours.mean()) * ratio}
    monthly = hours.groupby(times(hours).month).mean().to_numpy() if has_every_month(times(hours)) else hours.mean()
    return Environment(summary, table, ratio * monthly * np.ones(12))


def _over_a_year(hours: "pd.Series[float]", others: dict[str, pd.DataFrame], notices: list[str]) -> "pd.Series[float]":
    """A density that lacks some seasons is replaced by a longer one, scaled to agree where both are known."""
    if has_every_month(times(hours)):
        return hours
    for name, weather in others.items():
        longer = air.hourly(weather["air_density"])
        if has_every_month(times(longer)) and len(common := hours.index.intersection(longer.index)) >= 24:
            notices.append(f"The mean air density is the {name}'s over the long term, scaled to the mast's.")
            return longer * (hours[common].mean() / longer[common].mean())
    notices.append("The air density is that of part of a year.")
    return hours
