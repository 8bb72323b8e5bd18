"""The lowest class that covers a site's ambient wind, by the checks that a farm's turbines get."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from iecwind.climate.ambient import Ambient
from iecwind.climate.position import Position
from iecwind.farm import class_choice, suitability
from iecwind.farm.curves import Curves
from iecwind.farm.effective import Turbulence

_NEEDS = {
    "v50": "needs --reference",
    "effective_ti": "needs 30 records with a σ at half of the speeds that are judged",
    "shear": "needs two heights, or --shear",
    "air_density": "needs temperature and pressure, or --air-density",
}


def site_class(
    position: Position, bins: pd.DataFrame, curves: Curves | None, edition: str
) -> tuple[dict[str, Any], pd.DataFrame]:
    """The class in words and parts, and the checks against it. ``bins`` is the TI by speed, of all directions."""
    turbulence = None
    if not (solid := bins[~bins["thin"]]).empty:
        ambient, speeds = Ambient.from_cells(solid), np.arange(1.0, 41.0)
        sigma = ambient.at(ambient.mean + suitability.design_quantile(edition) * ambient.std, speeds)[:1] * position.cct
        turbulence = Turbulence(speeds, sigma[0], sigma, np.full(len(speeds), np.nan), np.empty((0, 2)), False)
        position = replace(position, ambient=ambient)
    candidate = suitability.Candidate(position, turbulence, *((curves.rated, curves.cut_out) if curves else ()))
    lowest = class_choice.lowest_class([candidate], edition)
    design = class_choice.nearest_class(lowest, edition)
    results = [
        replace(result, note=_NEEDS[result.check]) if result.status == suitability.NO_DATA else result
        for result in suitability.checks(candidate, design)
        if result.status != suitability.NO_DATA or result.check in _NEEDS
    ]
    name = None if None in lowest else "S" if lowest == ("S", "S") else "".join(map(str, lowest))
    summary = {"class": name, "speed_class": lowest[0], "category": lowest[1], "checked_class": design.name}
    return summary, pd.DataFrame(map(asdict, results))
