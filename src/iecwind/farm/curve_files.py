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
    return (_from_wtg(path, density) if path.suffix.lower() == ".wtg" else _from_table(path)).at_density(density)


def _from_wtg(path: Path, density: float) -> Curves:
    turbine = read_wtg(path)
    table = min(turbine.tables, key=lambda table: abs(table.air_density - density))
    speeds, power, ct = table.rows.T
    hub_height = turbine.hub_heights[0] if len(turbine.hub_heights) == 1 else None
    try:
        whole = Curves(speeds, power, ct, table.air_density)
        # A table may go on beyond the speeds at which the turbine runs.
        kept = np.unique(np.clip(whole.speeds, *(table.running or (0, np.inf))).clip(speeds[0], speeds[-1]))
        return Curves(kept, whole.power_at(kept), whole.ct_at(kept), table.air_density, turbine.diameter, hub_height)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _from_table(path: Path) -> Curves:
    table = read_table(path, limit=MEGABYTE)
    speed = table.need(r"(wind ?(speed)?|speed|ws|v|u)( .*)?", "the wind speed", "wind_speed")
    power = table.need(r"(?!.*coef)(electric(al)? )?(power|p|k ?w)( .*)?", "the power", "power_kw")
    ct = table.need(r"(ct|c t|thrust coef\w*)( .*)?", "the thrust coefficient", "ct")
    unit = words(table.label(power)).replace("k w", "kw").replace("m w", "mw")
    factor = 1000.0 if re.search(r"\bmw\b", unit) else 0.001 if re.search(r"\b(w|watts?)\b", unit) else 1.0
    speeds = table.complete(speed, 0, 100, speed_factor(words(table.label(speed))))
    order = slice(None, None, -1 if speeds[0] > speeds[-1] else 1)
    columns = speeds, table.complete(power, -1e4, 1e9, factor), table.complete(ct, 0, 3)
    try:
        return Curves(speeds[order], columns[1][order], columns[2][order])
    except InputError as error:
        raise table.error(str(error)) from None
