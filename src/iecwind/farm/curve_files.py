"""Power and thrust curves from a table or a WAsP .wtg."""

import re
from pathlib import Path

import numpy as np

from iecwind.core.errors import InputError, require_range
from iecwind.farm.curves import STANDARD_DENSITY, Curves
from iecwind.files.table import read_table, words
from iecwind.files.text import MEGABYTE
from iecwind.files.units import speed_factor
from iecwind.formats.wasp_wtg import read_wtg


def read_curves(path: Path, air_density: float | None = None) -> Curves:
    """The curves at a density, by default 1.225 kg/m³. A .wtg gives its nearest table, which is then corrected."""
    density = STANDARD_DENSITY if air_density is None else air_density
    require_range("air_density", density, 0.5, 1.6, "kg/m³")
    curves = _from_wtg(path, density) if path.suffix.lower() == ".wtg" else _from_table(path)
    return curves.at_density(density)


def _from_wtg(path: Path, density: float) -> Curves:
    turbine = read_wtg(path)
    table = min(turbine.tables, key=lambda table: abs(table.air_density - density))
    speeds, power, ct = table.rows.T
    hub_height = turbine.hub_heights[0] if len(turbine.hub_heights) == 1 else None
    try:
        whole = Curves(speeds, power, ct, table.air_density)
        # A table may go on beyond the speeds at which the turbine runs.
        cut_in, cut_out = table.running or (0, np.inf)
        kept = np.unique(whole.speeds.clip(cut_in, cut_out).clip(speeds[0], speeds[-1]))
        return Curves(kept, whole.power_at(kept), whole.ct_at(kept), table.air_density, turbine.diameter, hub_height)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _from_table(path: Path) -> Curves:
    table = read_table(path, limit=MEGABYTE)
    speed_column = table.need(r"(wind ?(speed)?|speed|ws|v|u)( .*)?", "the wind speed", "wind_speed")
    power_column = table.need(r"(?!.*coef)(electric(al)? )?(power|p|k ?w)( .*)?", "the power", "power_kw")
    ct_column = table.need(r"(ct|c t|thrust coef\w*)( .*)?", "the thrust coefficient", "ct")
    speeds = table.complete(speed_column, 0, 100, speed_factor(words(table.label(speed_column))))
    power = table.complete(power_column, -1e4, 1e9, _factor_to_kw(table.label(power_column)))
    ct = table.complete(ct_column, 0, 3)
    try:
        if speeds[0] > speeds[-1]:
            return Curves(speeds[::-1], power[::-1], ct[::-1])
        return Curves(speeds, power, ct)
    except InputError as error:
        raise table.error(str(error)) from None


def _factor_to_kw(label: str) -> float:
    unit = words(label).replace("k w", "kw").replace("m w", "mw")
    if re.search(r"\bmw\b", unit):
        return 1000.0
    if re.search(r"\b(w|watts?)\b", unit):
        return 0.001
    return 1.0
