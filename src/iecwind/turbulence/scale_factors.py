"""By how much ScaleIEC has multiplied the fluctuations of a box. No file stores that, so it is measured."""

import re
from collections.abc import Mapping

import numpy as np

from iecwind.core.box import flow_axes
from iecwind.core.types import Array
from iecwind.formats.box_files import BoxFile
from iecwind.formats.turbsim_foreign import SPECTRA
from iecwind.turbulence.audit_constraints import free_block
from iecwind.turbulence.audit_models import model_of
from iecwind.turbulence.order import BoxOrder

_FEWEST_STEPS = 32


def scale_factors(file: BoxFile, order: BoxOrder) -> Array | None:
    """The factors of u, v and w; None if the box is not scaled, is too short, or has a model without formulas here.

    A factor is the root of the box's spectrum over the model's, at the 3 x 3 nodes around the hub. Only the upper
    half of the frequencies counts, since the nodes are least coherent there and an amplitude owes least to chance.
    A Mann box has one factor for all three. A constrained box is measured at the nodes furthest from its constraints.
    """
    spec = order.spec
    grid = file.grid
    if spec is None or spec.scaling == "nowhere" or SPECTRA in order.unknown or grid.steps < _FEWEST_STEPS:
        return None
    hub_row, hub_column = grid.hub_node
    rows = range(max(hub_row - 1, 0), min(hub_row + 2, grid.nz))
    columns = range(max(hub_column - 1, 0), min(hub_column + 2, grid.ny))
    harmonics = np.arange(grid.steps // 4, grid.steps // 2 - 1)
    frequency = harmonics / (grid.steps * grid.dt)
    if spec.is_constrained:
        rows, columns, lowest = free_block(grid, spec, (len(rows), len(columns)))
        if lowest > frequency[0]:
            return None
    stored = file.series([row * grid.ny + column for row in rows for column in columns])
    series = stored @ flow_axes(spec.upflow, spec.skew)

    window = np.ones(grid.steps) if grid.periodic else np.hanning(grid.steps)
    tapered = (series - series.mean(axis=0)) * window[:, None, None]
    power = (np.abs(np.fft.rfft(tapered, axis=0)[harmonics]) ** 2).mean(axis=1)
    found = 2 * grid.dt * power / (window**2).sum()

    levels = (found / model_of(spec).spectra(frequency).T).mean(axis=0)
    return np.asarray(np.sqrt(np.full(3, levels.mean()) if spec.mann else levels))


def factor_notices(factors: Mapping[str, float]) -> list[str]:
    """u's factor by the name of each box. The seeds of one wind share a line."""
    by_wind: dict[str, list[str]] = {}
    for name in sorted(factors):
        stem = re.sub(r"\.(bts|hawc2|wnd)$", "", name)
        seeded = re.fullmatch(r"(.*)_([Ss]\d+)", stem)
        wind, seed = seeded.groups() if seeded else (stem, "")
        by_wind.setdefault(wind, []).append(f"{factors[name]:.2f} ({seed})" if seed else f"{factors[name]:.2f}")
    return [f"ScaleIEC multiplied u in {wind} by {', '.join(values)}." for wind, values in by_wind.items()]
