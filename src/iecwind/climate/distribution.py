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
# A counted speed bin with a smaller share of the time takes its directions from the Weibull fits instead.
_LEAST_SHARE = 1e-3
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
        centres = _centres(edges)
        overall = energy_fit(centres, counts.sum(axis=0))
        if overall is None:
            raise InputError("the wind speeds are too few or too much alike to make a climate")
        fits = [energy_fit(centres, row) or overall for row in counts]
        scale, shape = np.array([(fit.scale, fit.shape) for fit in fits]).T
        frequency = counts.sum(axis=1) / counts.sum()
        return cls(frequency, scale, shape, offset, edges, counts)

    def stretched(self, factor: Array | float) -> Self:
        """The climate of a place where the wind is ``factor`` times as fast."""
        return replace(self, stretch=self.stretch * factor)

    @cached_property
    def _sector(self) -> NDArray[np.intp]:
        return sector_of(DEGREES - self.offset, len(self.frequency))

    @cached_property
    def direction_shares(self) -> Array:
        """The share of time of each degree."""
        degrees_in_sector = np.bincount(self._sector)
        return np.asarray(self.frequency[self._sector] / degrees_in_sector[self._sector])

    def shares(self, edges: Array) -> Array:
        """The share of time [degree, bin] between rising speeds, which may differ by degree."""
        speeds = np.maximum(edges, 0) / self.stretch[:, None]
        if self.counts is None or self.edges is None:
            scale = self.scale[self._sector, None]
            shape = self.shape[self._sector, None]
            # The cumulative distribution less 1. The constant drops out of the differences.
            below = -np.exp(-((speeds / scale) ** shape))
        else:
            below = np.zeros_like(speeds)
            for sector, counts in enumerate(self.counts):
                rows = self._sector == sector
                total = counts.sum() or 1
                cumulative = np.append(0, counts.cumsum()) / total
                below[rows] = np.interp(speeds[rows], self.edges, cumulative)
        return np.asarray(self.direction_shares[:, None] * np.diff(below))

    def directions_at(self, speeds: Array) -> Array:
        """The distribution of direction at each speed, p(θ | V), as [degree, speed].

        It is each degree's frequency times p(V | θ), divided by the sum over all degrees. A counted climate takes
        p(V | θ) for a bin of 1 m/s, and a Weibull for V itself.
        """
        shape = self.shape[self._sector, None]
        scale = (self.scale[self._sector] * self.stretch)[:, None]
        # In logarithms, since far out in the tail every density is 0 in floating point.
        with np.errstate(divide="ignore"):
            logs = np.log(self.direction_shares[:, None] * shape / scale)
        logs = logs + (shape - 1) * np.log(speeds / scale) - (speeds / scale) ** shape
        weights = np.exp(logs - logs.max(axis=0))
        if self.counts is not None:
            counted = self.around(speeds)
            weights = np.where(counted.sum(axis=0) >= _LEAST_SHARE, counted, weights)
        return np.asarray(weights / weights.sum(axis=0))

    def around(self, speeds: Array) -> Array:
        """The share of time [degree, speed] within 0.5 m/s of each speed."""
        edges = np.column_stack([speeds - 0.5, speeds + 0.5]).ravel()
        # Every second bin is the gap between one speed's bin and the next.
        return self.shares(edges)[:, ::2]

    def moment(self, order: int) -> Array:
        """Each degree's part of the mean of V^order."""
        if self.counts is None or self.edges is None:
            # V^order has a Weibull distribution too.
            pairs = zip(self.scale**order, self.shape / order, strict=True)
            means = np.array([Weibull(scale, shape).mean for scale, shape in pairs])
        else:
            centres = _centres(self.edges)
            totals = self.counts.sum(axis=1)
            means = self.counts @ centres**order / np.where(totals > 0, totals, 1)
        return np.asarray(self.direction_shares * means[self._sector] * self.stretch**order)

    @property
    def mean(self) -> float:
        """The mean speed, m/s."""
        return float(self.moment(1).sum())

    def energy_shares(self) -> Array:
        """Each degree's share of the wind's energy."""
        cubes = self.moment(3)
        return np.asarray(cubes / cubes.sum())

    def frequency_rose(self, sectors: int) -> Array:
        """Each sector's share of the time. The first sector is centred on north."""
        return by_sector(self.direction_shares, sectors)

    def energy_rose(self, sectors: int) -> Array:
        """Each sector's share of the energy. The first sector is centred on north."""
        return by_sector(self.energy_shares(), sectors)

    @cached_property
    def overall(self) -> Weibull | None:
        """The fit to all directions."""
        return self.weibull(1)[0]

    def weibull(self, sectors: int) -> list[Weibull | None]:
        """The fit in each of ``sectors`` sectors; None for a sector that no wind comes from."""
        table = by_sector(self.shares(_FINE_EDGES), sectors)
        centres = _centres(_FINE_EDGES)
        return [energy_fit(centres, row) for row in table]


def _centres(edges: Array) -> Array:
    return (edges[1:] + edges[:-1]) / 2


def by_sector(by_degree: Array, sectors: int) -> Array:
    """Sums over the degrees of each sector."""
    in_sector = sector_of(DEGREES, sectors) == np.arange(sectors)[:, None]
    return np.asarray(in_sector @ by_degree)


def by_degree(sector_values: Array, offset: float = 0.0) -> Array:
    """Each degree's row from the rows of equal sectors."""
    return np.asarray(sector_values[sector_of(DEGREES - offset, len(sector_values))])
