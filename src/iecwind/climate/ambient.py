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
    """σ's mean, standard deviation and, if measured, 90th percentile: [sector, speed] in m/s, at rising speeds.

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
        speeds, tables = overall["wind_speed"].to_numpy(dtype=float), []
        for column in ("sigma_mean", "sigma_std", "sigma_p90")[: 2 + ("sigma_p90" in overall)]:
            table = np.tile(overall[column].to_numpy(dtype=float), (sectors, 1))
            if cells is not None:
                known = cells[cells["wind_speed"].isin(speeds)]
                table[known["sector"], np.searchsorted(speeds, known["wind_speed"])] = known[column]
            tables.append(table)
        return cls(speeds, tables[0], tables[1], tables[2] if len(tables) > 2 else None, offset)

    def at(self, table: Array, speeds: Array) -> Array:
        """One of the tables as [degree, speed]. Below its speeds σ is held, and above them the TI."""
        rows = np.array([np.interp(speeds, self.speeds, row) for row in table])
        return by_degree(rows * np.maximum(speeds / self.speeds[-1], 1), self.offset)

    def covers(self, speeds: Array) -> list[bool]:
        """Whether each speed lies within the table."""
        return [bool(self.speeds[0] <= speed <= self.speeds[-1]) for speed in speeds]


def pooled(weights: Array, mean: Array, std: Array) -> tuple[Array, Array]:
    """The mean and standard deviation over the first axis, whose weights add up to 1."""
    overall = (weights * mean).sum(axis=0)
    return overall, np.sqrt((weights * (std**2 + (mean - overall) ** 2)).sum(axis=0))
