"""Random phases and amplitudes, the same for a seed on every platform and numpy."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from iecwind.core.box import BoxSpec

Complex = NDArray[np.complex64]

# One byte a phase. All moments below the 256th are those of a uniform phase, and no sine is taken.
_CIRCLE = np.exp(2j * np.pi * (np.arange(256) + 0.5) / 256).astype(np.complex64)
_PIECE = 2**15


class Phases:
    """A stream of independent complex numbers whose mean square is 1."""

    def __init__(self, *seeds: int) -> None:
        self._bits = np.random.PCG64([seed % 2**32 for seed in seeds])

    def draw(self, *shape: int) -> Complex:
        """The next ones of size 1, as an array of ``shape``."""
        return self.fill(np.empty(shape, np.complex64))

    def fill(self, out: Complex) -> Complex:
        """The next ones of size 1, into a contiguous array. Reusing it spares the system the cost of fresh pages."""
        return self._look_up(_CIRCLE, "<u1", out)

    def gaussian(self, *shape: int) -> Complex:
        """The next ones with normal real and imaginary parts, as an array of ``shape``."""
        return self._look_up(_gaussians(), "<u2", np.empty(shape, np.complex64))

    def _look_up(self, table: Complex, index_type: str, out: Complex) -> Complex:
        flat = out.reshape(-1)
        in_a_word = 8 // np.dtype(index_type).itemsize
        for start in range(0, len(flat), _PIECE):
            piece = flat[start : start + _PIECE]
            words = np.asarray(self._bits.random_raw(-(-len(piece) // in_a_word)), dtype="<u8")
            table.take(words.view(index_type)[: len(piece)], mode="clip", out=piece)
        return out


def phases_of(spec: BoxSpec) -> Phases:
    """The stream of a box's seed."""
    return Phases(spec.seed) if spec.second_seed is None else Phases(spec.seed, 1, spec.second_seed)


@cache
def _gaussians() -> Complex:
    """Each of 256 quantiles of Rayleigh's distribution at each phase."""
    squares = -np.log((np.arange(256) + 0.5) / 256)
    return np.outer(np.sqrt(squares / squares.mean()), _CIRCLE).astype(np.complex64).ravel()
