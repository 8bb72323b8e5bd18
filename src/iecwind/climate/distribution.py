"""The distribution of speed and direction at one place. Arrays by direction have a row for each whole degree."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from iecwind.climate.weibull import energy_fit
from iecwind.core.directions import sector_of
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.standard.distribution import Weibull

DEGREES = np.arange(360.0)
# A counted speed bin that holds less of the time says too little about its directions.
_TELLING_SHARE = 1e-3
_FINE_EDGES = np.arange(0, 100.01, 0.25)


@dataclass(frozen=True, eq=False)
class Climate:
    """Sectors of equal width, the first centred on ``offset``, each with its share of time and a Weibull.

    A counted climate also has ``counts`` [sector, bin] between ``edges``; the Weibulls are then fits.
    All speeds are multiplied by ``stretch``, which has a value for each degree.
    """

    frequency: Array
    scale: Array
    shape: Array
    offset: float = 0.0
    edges: Array | None = None
    counts: Array | None = None
    stretch: Array = field(default_factory=lambda: np.ones(360))
    notices: tuple[str, ...] = ()

    @classmethod
    def counted(cls, edges: Array, counts: Array, offset: float = 0.0) -> Self:
        """From the time that each sector spends in each bin, in any unit."""
        centres = (edges[1:] + edges[:-1]) / 2
        if (overall := energy_fit(centres, counts.sum(axis=0))) is None:
            raise InputError("the wind speeds are too few or too much alike to make a climate")
        fits = [energy_fit(centres, row) or overall for row in counts]
        scale, shape = np.array([(fit.scale, fit.shape) for fit in fits]).T
        return cls(counts.sum(axis=1) / counts.sum(), scale, shape, offset, edges, counts)

    def stretched(self, factor: Array | float) -> Self:
        """The climate of a place where the wind is ``factor`` times as fast."""
        return replace(self, stretch=self.stretch * factor)

    @cached_property
    def _sector(self) -> NDArray[np.intp]:
        return sector_of(DEGREES - self.offset, len(self.frequency))

    @cached_property
    def direction_shares(self) -> Array:
        """The share of time of each degree."""
        return np.asarray(self.frequency[self._sector] / np.bincount(self._sector)[self._sector])

    def shares(self, edges: Array) -> Array:
        """The share of time [degree, bin] between rising speeds, which may differ by degree."""
        speeds = np.maximum(edges, 0) / self.stretch[:, None]
        if self.counts is None or self.edges is None:
            below = -np.exp(-((speeds / self.scale[self._sector, None]) ** self.shape[self._sector, None]))
        else:
            below = np.zeros_like(speeds)
            for sector, counts in enumerate(self.counts):
                rows = self._sector == sector
                below[rows] = np.interp(speeds[rows], self.edges, np.append(0, counts.cumsum()) / (counts.sum() or 1))
        return np.asarray(self.direction_shares[:, None] * np.diff(below))

    def directions_at(self, speeds: Array) -> Array:
        """p(θ | V), [degree, speed]: f p(V | θ) over its sum, for a bin of 1 m/s if counted, else for V itself."""
        shape, scale = self.shape[self._sector, None], (self.scale[self._sector] * self.stretch)[:, None]
        # In logarithms, since far out in the tail every density is 0 in floating point.
        with np.errstate(divide="ignore"):
            logs = np.log(self.direction_shares[:, None] * shape / scale)
        logs = logs + (shape - 1) * np.log(speeds / scale) - (speeds / scale) ** shape
        weights = np.exp(logs - logs.max(axis=0))
        if self.counts is not None:
            counted = self.around(speeds)
            weights = np.where(counted.sum(axis=0) >= _TELLING_SHARE, counted, weights)
        return np.asarray(weights / weights.sum(axis=0))

    def around(self, speeds: Array) -> Array:
        """The share of time [degree, speed] within 0.5 m/s of each speed."""
        return self.shares(np.column_stack([speeds - 0.5, speeds + 0.5]).ravel())[:, ::2]

    def moment(self, order: int) -> Array:
        """Each degree's part of the mean of V^order."""
        if self.counts is None or self.edges is None:
            pairs = zip(self.scale**order, self.shape / order, strict=True)
            means = np.array([Weibull(scale, shape).mean for scale, shape in pairs])
        else:
            centres, totals = (self.edges[1:] + self.edges[:-1]) / 2, self.counts.sum(axis=1)
            means = self.counts @ centres**order / np.where(totals > 0, totals, 1)
        return np.asarray(self.direction_shares * means[self._sector] * self.stretch**order)

    @property
    def mean(self) -> float:
        """The mean speed, m/s."""
        return float(self.moment(1).sum())

    def energy_shares(self) -> Array:
        """Each degree's share of the wind's energy."""
        return np.asarray((cubes := self.moment(3)) / cubes.sum())

    def frequency_rose(self, sectors: int) -> Array:
        """Shares of time, from the sector centred on north."""
        return by_sector(self.direction_shares, sectors)

    def energy_rose(self, sectors: int) -> Array:
        """Shares of energy, likewise."""
        return by_sector(self.energy_shares(), sectors)

    @cached_property
    def overall(self) -> Weibull | None:
        """The fit to all directions."""
        return self.weibull(1)[0]

    def weibull(self, sectors: int) -> list[Weibull | None]:
        """The fit in each of so many sectors; None where no wind comes from."""
        table = by_sector(self.shares(_FINE_EDGES), sectors)
        return [energy_fit((_FINE_EDGES[1:] + _FINE_EDGES[:-1]) / 2, row) for row in table]


def by_sector(by_degree: Array, sectors: int) -> Array:
    """Sums over the degrees of each sector."""
    return np.asarray((sector_of(DEGREES, sectors) == np.arange(sectors)[:, None]) @ by_degree)


def by_degree(sector_values: Array, offset: float = 0.0) -> Array:
    """Each degree's row from the rows of equal sectors."""
    return np.asarray(sector_values[sector_of(DEGREES - offset, len(sector_values))])
