"""A class's turbulence by wind speed, as a table."""

import numpy as np

from iecwind.core.types import Array
from iecwind.standard.classes import WindClass
from iecwind.standard.turbulence import etm_sigma, ntm_sigma


def class_curves(design: WindClass, speeds: Array) -> dict[str, Array]:
    """σ in m/s and TI as a fraction, for NTM and, where the edition has it, ETM."""
    speeds = np.asarray(speeds, dtype=float)
    sigmas = {"ntm": ntm_sigma(design, speeds)}
    if "ETM" in design.rules.models:
        sigmas["etm"] = etm_sigma(design, speeds)
    columns = {"wind_speed": speeds}
    for model, sigma in sigmas.items():
        columns |= {f"sigma_{model}": sigma, f"ti_{model}": sigma / speeds}
    return columns
