"""How well the MCP predicts a part of the campaign that it was not fitted to."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from iecwind.core.directions import sector_of
from iecwind.core.types import Array
from iecwind.measurements.intervals import jackknife_error
from iecwind.site import mcp
from iecwind.site.series import times

BLOCKS = 12
# The mean of so many of the strongest hours stands for the annual maxima.
_STRONGEST = 50


@dataclass(frozen=True, eq=False)
class HoldOut:
    """``table`` has a row for each block. ``error`` is the long-term mean's standard error, as a share of it.

    ``storm_error`` is the same for the strongest predicted speeds.
    """

    table: pd.DataFrame
    error: float
    storm_error: float

    @property
    def summary(self) -> dict[str, Any]:
        """The size of the blocks' errors, in percent."""
        errors = self.table["error_percent"].dropna().to_numpy()
        return {
            "hold_out_blocks": len(self.table),
            "hold_out_rms_percent": float(np.sqrt((errors**2).mean())),
            "hold_out_worst_percent": float(errors[np.abs(errors).argmax()]),
        }


def hold_out(fit: mcp.Correlation, reference: pd.DataFrame, weights: Array) -> HoldOut:
    """Cut the pairs into blocks of time, and fit the lines again without each block in turn.

    Each fit predicts the block that it lacks, and the long-term mean of the ``reference`` with these ``weights``.
    """
    time = times(fit.pairs)
    x = fit.pairs["speed_reference"].to_numpy()
    y = fit.pairs["speed"].to_numpy()
    sectors = len(fit.table)
    sector = sector_of(fit.pairs["direction_reference"].to_numpy(), sectors)
    all_x = reference["speed"].to_numpy()
    all_sectors = sector_of(reference["direction"].to_numpy(), sectors)
    rows = []
    long_term_means = []
    storm_means = []
    for block in np.array_split(np.arange(len(x)), min(BLOCKS, len(x))):
        others = np.delete(np.arange(len(x)), block)
        slopes, offsets = _lines(x[others], y[others], sector[others], fit)
        predicted = np.maximum(slopes[sector[block]] * x[block] + offsets[sector[block]], 0).mean()
        long_term = np.maximum(slopes[all_sectors] * all_x + offsets[all_sectors], 0)
        long_term_means.append(weights @ long_term)
        strongest = min(_STRONGEST, len(long_term))
        storm_means.append(np.partition(long_term, -strongest)[-strongest:].mean())
        measured = y[block].mean()
        rows.append(
            {
                "first": f"{time[block[0]]:%Y-%m-%d}",
                "last": f"{time[block[-1]]:%Y-%m-%d}",
                "count": len(block),
                "measured": measured,
                "predicted": predicted,
                "error_percent": 100 * (predicted / measured - 1) if measured else np.nan,
            }
        )
    return HoldOut(pd.DataFrame(rows), jackknife_error(np.log(long_term_means)), jackknife_error(np.log(storm_means)))


def _lines(x: Array, y: Array, sector: NDArray[np.intp], fit: mcp.Correlation) -> tuple[Array, Array]:
    """The slope and offset of each sector of ``fit``, from these pairs. The last are those of all directions."""
    # If these pairs show no correlation, the ratio of their means is all that they tell.
    overall = mcp.orthogonal_line(x, y) or mcp.Line(y.mean() / x.mean(), 0.0, 0.0)
    lines = []
    for index, fallback in enumerate(fit.table["fallback"]):
        inside = sector == index
        has_own_line = len(fit.table) > 1 and not fallback and inside.sum() >= mcp.LEAST_PAIRS
        line = mcp.orthogonal_line(x[inside], y[inside]) if has_own_line else None
        lines.append(line or overall)
    lines.append(overall)
    return np.array([line.slope for line in lines]), np.array([line.offset for line in lines])
