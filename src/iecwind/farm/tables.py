"""A farm's results as flat tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from iecwind.climate.distribution import DEGREES
from iecwind.farm import class_choice, suitability
from iecwind.farm.curves import HOURS
from iecwind.farm.energy import Energy
from iecwind.farm.model import Farm
from iecwind.farm.suitability import Candidate, Check
from iecwind.standard.classes import WindClass
from iecwind.standard.turbulence import ntm_sigma

KINDS = ("gross", "net", "regulated")


def energy_figures(farm: Farm, energy: Energy | None, turbines: slice) -> dict[str, float | None]:
    """GWh a year, the wake loss and the capacity factors of some turbines together."""
    keys = [*(f"{kind}_gwh" for kind in KINDS), "wake_loss_percent", *(f"{kind}_capacity_factor" for kind in KINDS)]
    if energy is None or farm.curves is None:
        return dict.fromkeys(keys)
    totals = [float(getattr(energy, kind)[:, turbines].sum()) for kind in KINDS]
    full = len(farm.layout.names[turbines]) * farm.curves.rated_power * HOURS / 1e6
    loss = round(100 * (1 - totals[1] / totals[0]), 9) if totals[0] else None
    return dict(zip(keys, [*totals, loss, *(total / full for total in totals)], strict=True))


def turbines(
    farm: Farm,
    energy: Energy | None,
    candidates: Sequence[Candidate],
    results: Sequence[list[Check]],
    design: WindClass,
) -> pd.DataFrame:
    """A row for each turbine."""
    rows = []
    for index, (candidate, own) in enumerate(zip(candidates, results, strict=True)):
        position, turbulence = candidate.position, candidate.turbulence
        rows.append(
            {
                "name": farm.layout.names[index],
                "x": farm.layout.x[index],
                "y": farm.layout.y[index],
                "speed_mean": position.climate and position.climate.mean,
                **energy_figures(farm, energy, slice(index, index + 1)),
                "cct": position.cct,
                "large_farm": turbulence and turbulence.in_large_farm,
                "ti_margin": next(result.margin for result in own if result.check == "effective_ti"),
                "category": class_choice.lowest_category([candidate], design),
                "verdict": suitability.overall(own),
                "fails": " ".join(result.check for result in own if result.status == suitability.FAIL),
            }
        )
    return pd.DataFrame(rows)


def ti_curves(farm: Farm, candidates: Sequence[Candidate], slopes: Sequence[float], design: WindClass) -> pd.DataFrame:
    """A row for each turbine and speed. ``ti_eff`` is the highest over the Wöhler slopes."""
    columns = [
        "name",
        "wind_speed",
        "ti_ambient",
        "ti_eff",
        *(f"ti_m{slope:g}" for slope in slopes),
        "ti_class",
        "thin",
    ]
    rows = []
    for name, candidate in zip(farm.layout.names, candidates, strict=True):
        if (found := candidate.turbulence) and (ambient := candidate.position.ambient):
            speeds = found.speeds
            # Where a rule stops the turbine in all directions, a load case still needs a wind.
            effective = np.where(found.effective > 0, found.effective, found.ambient)
            sigmas = np.array([found.ambient, effective.max(axis=0), *effective, ntm_sigma(design, speeds)])
            lines = zip(speeds, (sigmas / speeds).T, ambient.covers(speeds), strict=True)
            rows += [[name, speed, *values, not covered] for speed, values, covered in lines]
    return pd.DataFrame(rows, columns=columns)


def directions(energy: Energy | None) -> pd.DataFrame:
    """The farm's energy from each degree."""
    columns = ["direction", *(f"{kind}_gwh" for kind in KINDS), "wake_loss_percent"]
    if energy is None:
        return pd.DataFrame(columns=columns)
    gross, net, regulated = (getattr(energy, kind).sum(axis=1) for kind in KINDS)
    loss = (100 * (1 - net / np.where(gross > 0, gross, np.nan))).round(9)
    return pd.DataFrame(np.column_stack([DEGREES, gross, net, regulated, loss]), columns=columns)
