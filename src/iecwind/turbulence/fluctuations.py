"""What a model of turbulence gives to the making of a box: Fourier coefficients, and their covariance."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from iecwind.core.box import BoxGrid
from iecwind.core.types import Array
from iecwind.turbulence.phases import Complex

Points = NDArray[np.intp]

_BLOCK_VALUES = 600_000


class Fluctuations(Protocol):
    """The turbulence of one seed, along the flow and with no mean. Points are numbered as in a .bts."""

    @property
    def sigmas(self) -> Array:
        """The standard deviations of u, v and w that are to be expected."""

    def blocks(self, factors: Array) -> Iterator[tuple[slice, Complex]]:
        """For some points at a time, [point, component, harmonic] such that ``irfft`` gives the series × ``factors``.

        The caller may change a block, and the next one overwrites it.
        """


class Covariance(Protocol):
    """⟨a b*⟩ of the coefficients a and b, up to one factor. Its harmonics are those between the mean and Nyquist."""

    @property
    def coherent_count(self) -> int:
        """Above so many harmonics, different points are independent."""

    def at_a_point(self) -> Array:
        """[harmonic, component, component]."""

    def between(self, first: Points, second: Points, harmonics: slice) -> Complex:
        """[harmonic, first point, component, second point, component], for some of the coherent harmonics."""


class Draw(Fluctuations, Covariance, Protocol):
    """What a model makes of a seed."""


def point_blocks(grid: BoxGrid, period: int) -> Iterator[tuple[slice, Complex]]:
    """Runs of points whose series fit the processor's cache, each with the same room for its coefficients.

    Random phases are drawn for a run at a time, so another size would give a seed another box.
    """
    fitting = _BLOCK_VALUES // (3 * period) // 4 * 4
    size = min(max(8, fitting), grid.points)
    room = np.empty((size, 3, period // 2 + 1), np.complex64)
    for start in range(0, grid.points, size):
        count = min(size, grid.points - start)
        yield slice(start, start + count), room[:count]


def paired(values: Array) -> NDArray[np.float32]:
    """Each value of the last axis twice, to multiply the real and the imaginary parts of complex numbers."""
    return np.repeat(values.astype(np.float32), 2, axis=-1)
