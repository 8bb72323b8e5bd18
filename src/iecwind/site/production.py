"""Energy by month and hour of the day, from a long series of wind."""

from typing import Any

import numpy as np
import pandas as pd

from iecwind.core.directions import sector_of
from iecwind.core.types import Array
from iecwind.farm.curves import HOURS, Curves
from iecwind.farm.energy import SPEED_STEP, speed_edges
from iecwind.farm.model import Farm
from iecwind.farm.park import waked_speeds
from iecwind.site.series import MONTH_DAYS, has_every_month, month_by_hour, times

KINDS = ("gross", "net")


def production(
    wind: pd.DataFrame, curves: Curves, monthly_density: Array | None, farm: Farm | None
) -> tuple[dict[str, Any], dict[str, pd.DataFrame]]:
    """Of one turbine, or of a farm with its wakes. The curves are corrected for each month's mean density."""
    speed, time = wind["speed"].to_numpy(), times(wind)
    month, gross = np.asarray(time.month - 1), np.empty(len(wind))
    for index in np.unique(month):
        own = curves if monthly_density is None else curves.at_density(float(monthly_density[index]))
        gross[month == index] = own.power_at(speed[month == index])
    count = len(farm.layout.names) if farm else 1
    efficiency = _efficiency(farm, curves, speed, wind["direction"].to_numpy()) if farm else 1.0
    power = pd.DataFrame({"gross": count * gross, "net": count * gross * efficiency}, index=time)
    means = power.groupby(month).mean()
    months = means.mul(HOURS / 1e6 * MONTH_DAYS[means.index] / MONTH_DAYS.sum(), axis=0)
    yearly = months.sum() if has_every_month(time) else power.mean() * HOURS / 1e6
    full = count * curves.rated_power * HOURS / 1e6
    summary = {
        "turbine_count": count,
        **{f"{kind}_gwh": float(yearly[kind]) for kind in KINDS},
        "wake_loss_percent": float(100 * (1 - yearly["net"] / yearly["gross"])) if yearly["gross"] else None,
        **{f"{kind}_capacity_factor": float(yearly[kind] / full) for kind in KINDS},
        "curves_air_density": curves.air_density,
        **({"wake_decay": farm.wake_decay, "mirror": farm.mirror} if farm else {}),
    }
    table = months.add_suffix("_gwh").assign(wake_loss_percent=100 * (1 - months["net"] / months["gross"]))
    tables = {f"{kind}-kw-12x24": month_by_hour(power[kind]) for kind in KINDS}
    return summary, {"energy": table.set_index(pd.Index(table.index + 1, name="month")).reset_index(), **tables}


def _efficiency(farm: Farm, curves: Curves, speed: Array, direction: Array) -> Array:
    """Net over gross power in each hour's speed bin and degree. An hour without a direction takes their mean."""
    edges = speed_edges(farm, curves)
    centres = (edges[1:] + edges[:-1]) / 2
    net = np.concatenate([curves.power_at(waked).mean(axis=1) for _, waked in waked_speeds(farm, centres)])
    gross = curves.power_at(centres)
    ratios = np.divide(net, gross, out=np.ones_like(net), where=gross > 0)
    bins = ((speed - edges[0]) / SPEED_STEP).astype(int).clip(0, len(centres) - 1)
    return np.asarray(np.vstack([ratios, ratios.mean(axis=0)])[sector_of(direction, 360), bins])
