"""A farm's results as flat tables."""

from collections.abc import Sequence
from dataclasses import asdict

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

_ENERGY_FIGURES = (
    "gross_gwh",
    "net_gwh",
    "regulated_gwh",
    "wake_loss_percent",
    "gross_capacity_factor",
    "net_capacity_factor",
    "regulated_capacity_factor",
)


def energy_figures(farm: Farm, energy: Energy | None, turbines: slice) -> dict[str, float | None]:
    """GWh a year, the wake loss and the capacity factors of some turbines together."""
    if energy is None or farm.curves is None:
        return dict.fromkeys(_ENERGY_FIGURES)
    gross = float(energy.gross[:, turbines].sum())
    net = float(energy.net[:, turbines].sum())
    regulated = float(energy.regulated[:, turbines].sum())
    full_load = len(farm.layout.names[turbines]) * farm.curves.rated_power * HOURS / 1e6
    return {
        "gross_gwh": gross,
        "net_gwh": net,
        "regulated_gwh": regulated,
        "wake_loss_percent": round(100 * (1 - net / gross), 9) if gross else None,
        "gross_capacity_factor": gross / full_load,
        "net_capacity_factor": net / full_load,
        "regulated_capacity_factor": regulated / full_load,
    }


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
        position = candidate.position
        turbulence = candidate.turbulence
        rows.append(
            {
                "name": farm.layout.names[index],
                "x": farm.layout.x[index],
                "y": farm.layout.y[index],
                "speed_mean": position.climate.mean if position.climate else None,
                **energy_figures(farm, energy, slice(index, index + 1)),
                "cct": position.cct,
                "large_farm": turbulence.in_large_farm if turbulence else None,
                "ti_margin": next(result.margin for result in own if result.check == "effective_ti"),
                "category": class_choice.lowest_category([candidate], design),
                "verdict": suitability.overall(own),
                "fails": " ".join(result.check for result in own if result.status == suitability.FAIL),
            }
        )
    return pd.DataFrame(rows)


def checks(farm: Farm, results: Sequence[list[Check]]) -> pd.DataFrame:
    """A row for each turbine and check."""
    rows = []
    for name, own in zip(farm.layout.names, results, strict=True):
        rows += [{"name": name, **asdict(result)} for result in own]
    return pd.DataFrame(rows)


def ti_curves(farm: Farm, candidates: Sequence[Candidate], slopes: Sequence[float], design: WindClass) -> pd.DataFrame:
    """A row for each turbine and speed. ``ti_eff`` is the highest over the Wöhler slopes."""
    slope_columns = [f"ti_m{slope:g}" for slope in slopes]
    columns = ["name", "wind_speed", "ti_ambient", "ti_eff", *slope_columns, "ti_class", "thin"]
    rows = []
    for name, candidate in zip(farm.layout.names, candidates, strict=True):
        turbulence = candidate.turbulence
        ambient = candidate.position.ambient
        if not turbulence or not ambient:
            continue
        speeds = turbulence.speeds
        # At a speed where rules stop the turbine in all directions, load cases still need a TI: they get the ambient.
        effective = np.where(turbulence.effective > 0, turbulence.effective, turbulence.ambient)
        sigmas = np.array([turbulence.ambient, effective.max(axis=0), *effective, ntm_sigma(design, speeds)])
        intensities = (sigmas / speeds).T
        for speed, values, covered in zip(speeds, intensities, ambient.covers(speeds), strict=True):
            rows.append([name, speed, *values, not covered])
    return pd.DataFrame(rows, columns=columns)


def directions(energy: Energy | None) -> pd.DataFrame:
    """The farm's energy from each degree."""
    columns = ["direction", "gross_gwh", "net_gwh", "regulated_gwh", "wake_loss_percent"]
    if energy is None:
        return pd.DataFrame(columns=columns)
    gross = energy.gross.sum(axis=1)
    net = energy.net.sum(axis=1)
    regulated = energy.regulated.sum(axis=1)
    loss = (100 * (1 - net / np.where(gross > 0, gross, np.nan))).round(9)
    return pd.DataFrame(np.column_stack([DEGREES, gross, net, regulated, loss]), columns=columns)
