"""The turbulence of the undisturbed wind, by speed and direction."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from iecwind.climate.distribution import by_degree
from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array

_FASTEST = 200.0


@dataclass(frozen=True, eq=False)
class Ambient:
    """The mean, standard deviation and, if measured, 90th percentile of σ. Each is [sector, speed], in m/s.

    ``speeds`` rise, and the first sector is centred on ``offset``.
    A table of design values has them as ``mean``, with a ``std`` of 0.
    """

    speeds: Array
    mean: Array
    std: Array
    p90: Array | None = None
    offset: float = 0.0

    @classmethod
    def constant(cls, ti: float, ti_std: float = 0.0) -> Self:
        """The same TI at every speed and from every direction."""
        require_range("ti", ti, 0.005, 0.8, "(a fraction, not percent)")
        require_range("ti_std", ti_std, 0, 0.5, "(a fraction, not percent)")
        speeds = np.array([0.0, _FASTEST])
        return cls(speeds, ti * speeds[None], ti_std * speeds[None])

    @classmethod
    def from_cells(
        cls, overall: pd.DataFrame, cells: pd.DataFrame | None = None, sectors: int = 1, offset: float = 0.0
    ) -> Self:
        """From the bins that have enough records. A sector takes the overall value where it has no cell.

        Both have ``wind_speed``, ``sigma_mean``, ``sigma_std`` and perhaps ``sigma_p90``; cells have ``sector`` too.
        """
        if overall.empty:
            raise InputError("no speed bin has enough records to tell the turbulence")
        overall = overall.sort_values("wind_speed")
        speeds = overall["wind_speed"].to_numpy(dtype=float)

        def table_of(column: str) -> Array:
            table = np.tile(overall[column].to_numpy(dtype=float), (sectors, 1))
            if cells is not None:
                known = cells[cells["wind_speed"].isin(speeds)]
                speed_index = np.searchsorted(speeds, known["wind_speed"])
                table[known["sector"], speed_index] = known[column]
            return table

        mean = table_of("sigma_mean")
        std = table_of("sigma_std")
        p90 = table_of("sigma_p90") if "sigma_p90" in overall else None
        return cls(speeds, mean, std, p90, offset)

    def at(self, table: Array, speeds: Array) -> Array:
        """One of the tables as [degree, speed].

        Below the table's lowest speed, that speed's σ is used. Above its highest, that speed's TI is used.
        """
        rows = np.array([np.interp(speeds, self.speeds, row) for row in table])
        return by_degree(rows * np.maximum(speeds / self.speeds[-1], 1), self.offset)

    def covers(self, speeds: Array) -> list[bool]:
        """Whether each speed lies within the table."""
        return [bool(self.speeds[0] <= speed <= self.speeds[-1]) for speed in speeds]


def pooled(weights: Array, mean: Array, std: Array) -> tuple[Array, Array]:
    """The mean and standard deviation over the first axis, whose weights add up to 1."""
    overall = (weights * mean).sum(axis=0)
    variance = (weights * (std**2 + (mean - overall) ** 2)).sum(axis=0)
    return overall, np.sqrt(variance)
