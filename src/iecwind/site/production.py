"""Energy by month and hour of the day, from a long series of wind."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from iecwind.core.directions import sector_of
from iecwind.core.types import Array
from iecwind.farm.curves import HOURS, Curves
from iecwind.farm.energy import SPEED_STEP, speed_edges
from iecwind.farm.model import Farm
from iecwind.farm.park import waked_speeds
from iecwind.site.series import MONTH_DAYS, has_every_month, month_by_hour, season_weights, times

# The energy's sensitivity is taken between speeds that are this share lower and higher.
_SPEED_CHANGE = 0.05


def production(
    wind: pd.DataFrame, curves: Curves, monthly_density: Array | None, farm: Farm | None
) -> tuple[dict[str, Any], dict[str, pd.DataFrame]]:
    """The energy of one turbine, or of a farm with its wakes, and its tables.

    The curves are corrected for each month's mean density.
    """
    speed = wind["speed"].to_numpy()
    time = times(wind)
    month = np.asarray(time.month - 1)
    turbine_count = len(farm.layout.names) if farm else 1
    speeds = np.outer([1, 1 - _SPEED_CHANGE, 1 + _SPEED_CHANGE], speed)
    gross_kw = turbine_count * _gross_power(curves, speeds, month, monthly_density)
    efficiency = _efficiency(farm, curves, speeds, wind["direction"].to_numpy()) if farm else 1.0
    net_kw = gross_kw * efficiency
    power = pd.DataFrame({"gross": gross_kw[0], "net": net_kw[0]}, index=time)
    usual, calmer, windier = net_kw @ season_weights(time)

    monthly_kw = power.groupby(month).mean()
    kw_to_gwh = HOURS / 1e6 * MONTH_DAYS[monthly_kw.index] / MONTH_DAYS.sum()
    monthly_gwh = monthly_kw.mul(kw_to_gwh, axis=0)
    yearly_gwh = monthly_gwh.sum() if has_every_month(time) else power.mean() * HOURS / 1e6
    gross_gwh = float(yearly_gwh["gross"])
    net_gwh = float(yearly_gwh["net"])
    full_load_gwh = turbine_count * curves.rated_power * HOURS / 1e6
    summary = {
        "turbine_count": turbine_count,
        "gross_gwh": gross_gwh,
        "net_gwh": net_gwh,
        "wake_loss_percent": 100 * (1 - net_gwh / gross_gwh) if gross_gwh else None,
        "gross_capacity_factor": gross_gwh / full_load_gwh,
        "net_capacity_factor": net_gwh / full_load_gwh,
        "curves_air_density": curves.air_density,
        "sensitivity": float((windier - calmer) / (2 * _SPEED_CHANGE * usual)) if usual else 0.0,
    }
    if farm:
        summary |= {"wake_decay": farm.wake_decay, "mirror": farm.mirror}
    tables = {
        "energy": _month_table(monthly_gwh),
        "gross-kw-12x24": month_by_hour(power["gross"]),
        "net-kw-12x24": month_by_hour(power["net"]),
    }
    return summary, tables


def _gross_power(curves: Curves, speed: Array, month: NDArray[np.intp], monthly_density: Array | None) -> Array:
    """The power of one turbine in each hour, kW; the last axis is time. January is month 0."""
    if monthly_density is None:
        return curves.power_at(speed)
    power = np.empty_like(speed)
    for index in np.unique(month):
        inside = month == index
        power[:, inside] = curves.at_density(float(monthly_density[index])).power_at(speed[:, inside])
    return power


def _month_table(monthly_gwh: pd.DataFrame) -> pd.DataFrame:
    table = monthly_gwh.add_suffix("_gwh")
    table["wake_loss_percent"] = 100 * (1 - monthly_gwh["net"] / monthly_gwh["gross"])
    months = pd.Index(table.index + 1, name="month")
    return table.set_index(months).reset_index()


def _efficiency(farm: Farm, curves: Curves, speed: Array, direction: Array) -> Array:
    """The ratio of net to gross power in each hour, looked up by its speed bin and whole degree.

    An hour without a direction gets the mean over all directions.
    """
    edges = speed_edges(farm, curves)
    centres = (edges[1:] + edges[:-1]) / 2
    net = np.concatenate([curves.power_at(waked).mean(axis=1) for _, waked in waked_speeds(farm, centres)])
    gross = curves.power_at(centres)
    ratios = np.divide(net, gross, out=np.ones_like(net), where=gross > 0)
    bins = ((speed - edges[0]) / SPEED_STEP).astype(int).clip(0, len(centres) - 1)
    # Such an hour is in sector -1, which picks the row that is added here.
    ratios = np.vstack([ratios, ratios.mean(axis=0)])
    return np.asarray(ratios[sector_of(direction, 360), bins])
