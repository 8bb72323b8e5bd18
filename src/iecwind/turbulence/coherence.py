"""Random fields on a regular lattice with the coherence exp(-a r), one for each decay a.

The lattice is embedded in a torus, on which the coherence matrix is circulant and a 2-D FFT diagonalises it
(Dietrich and Newsam, SIAM J. Sci. Comput. 18, 1997). That is exact if no eigenvalue is negative. Where one is, a
larger torus is tried, and last a Cholesky factor. No eigenvalue is ever clipped.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from iecwind.core.errors import InputError
from iecwind.core.types import Array, Field
from iecwind.turbulence.grid import next_smooth
from iecwind.turbulence.phases import Complex, Phases

Indices = NDArray[np.intp]

# Below this coherence between neighbours, the points are taken as independent.
NEGLIGIBLE = 1e-4
# exp(-a r) is below the rounding of double precision from this a r on.
_VANISHED = 40.0
MAX_TORUS_CELLS = 2**24
MAX_CHOLESKY_POINTS = 8000
# Cells worked on at once: small enough to stay in the processor's cache.
_BLOCK_CELLS = 2**16


@dataclass(frozen=True)
class Lattice:
    """``rows`` and ``columns`` number the nodes that are wanted; the spacings are in m."""

    dz: float
    dy: float
    rows: tuple[int, ...]
    columns: tuple[int, ...]

    @property
    def shape(self) -> tuple[int, int]:
        """Rows and columns of the smallest lattice that holds the nodes."""
        return max(self.rows) + 1, max(self.columns) + 1

    def distances(self, rows: int, columns: int) -> Array:
        """From node (0, 0) to each of so many rows and columns."""
        return np.asarray(np.hypot(self.dz * np.arange(rows)[:, None], self.dy * np.arange(columns)))


@dataclass(frozen=True, eq=False)
class _Embedding:
    """``roots`` holds √(eigenvalue / cells) for one quarter of the torus, which is symmetric in both axes."""

    which: Indices
    torus: tuple[int, int]
    roots: Field


@dataclass(frozen=True, eq=False)
class CoherentFields:
    """All that does not depend on the seed, so that the boxes of one speed can share it."""

    lattice: Lattice
    count: int
    embeddings: list[_Embedding]
    factors: dict[int, Field]

    def draw(self, phases: Phases) -> Complex:
        """Unit-variance fields [decay, node], for the first ``count`` decays."""
        lattice = self.lattice
        _, ny = lattice.shape
        fields = np.empty((self.count, len(lattice.rows)), np.complex64)
        nodes = np.array(lattice.rows) * ny + np.array(lattice.columns)
        for embedding in self.embeddings:
            mz, my = embedding.torus
            folded = (_folded(mz)[:, None] * (my // 2 + 1) + _folded(my)).ravel()
            for block in _blocks(len(embedding.which), mz * my):
                # numpy multiplies two complex arrays faster than a complex and a real one.
                roots = embedding.roots[block].astype(np.complex64)
                noise = phases.draw(len(roots), mz, my)
                noise *= roots.reshape(len(roots), -1).take(folded, axis=1, mode="clip").reshape(noise.shape)
                across = np.fft.ifft(noise, axis=2, out=cast(Any, noise))[:, :, :ny]
                whole = np.fft.ifft(across, axis=1).reshape(len(roots), -1)
                fields[embedding.which[block]] = whole.take(nodes, axis=1, mode="clip") * np.float32(mz * my)
        for index, factor in self.factors.items():
            pairs = phases.draw(len(factor)).view(np.float32).reshape(-1, 2)
            fields[index] = (factor @ pairs).view(np.complex64)[:, 0]
        return fields


def coherent_fields(lattice: Lattice, decays: Array) -> CoherentFields:
    """Prepare the rising ``decays`` (1/m), up to the last at which neighbours are still coherent."""
    count = int(np.searchsorted(decays * min(lattice.dy, lattice.dz), -math.log(NEGLIGIBLE)))
    left, embeddings = np.arange(count), []
    for torus in _tori(lattice):
        if not len(left):
            break
        embedding = _embed(lattice, torus, decays, left)
        embeddings.append(embedding)
        left = np.setdiff1d(left, embedding.which, assume_unique=True)
    if len(left) and len(lattice.rows) > MAX_CHOLESKY_POINTS:
        raise InputError(
            f"a grid this fine for its coherence needs a dense factor, whose limit is {MAX_CHOLESKY_POINTS:,} points"
        )
    return CoherentFields(lattice, count, embeddings, dict(_factors(lattice, decays, left)))


def _tori(lattice: Lattice) -> Iterator[tuple[int, int]]:
    """Twice the lattice, then 4, 8, ... times its longer side for as long as that is cheaper than a factor."""
    (nz, ny), points = lattice.shape, len(lattice.rows)
    yield _fast_even(2 * nz - 2), _fast_even(2 * ny - 2)
    side, times = max((nz - 1) * lattice.dz, (ny - 1) * lattice.dy), 4.0
    while True:
        mz, my = (_fast_even(math.ceil(times * side / spacing)) for spacing in (lattice.dz, lattice.dy))
        if mz * my > MAX_TORUS_CELLS or (times > 8 and mz * my > points**2 / 2):
            return
        yield mz, my
        times *= 2 if times < 8 else 1.5


def _embed(lattice: Lattice, torus: tuple[int, int], decays: Array, candidates: Indices) -> _Embedding:
    mz, my = torus
    distances = lattice.distances(mz // 2 + 1, my // 2 + 1)
    down, across = _cosine_transform(mz), _cosine_transform(my).T
    which, roots = [], []
    for block in _blocks(len(candidates), distances.size):
        # Double precision: a sign must not hang on rounding. Most decays leave nothing of that beyond a few cells.
        reach = _VANISHED / decays[candidates[block][0]]
        near = distances[: int(reach / lattice.dz) + 1, : int(reach / lattice.dy) + 1]
        rows, columns = near.shape
        # The floor avoids slow denormal numbers.
        coherence = np.exp(np.maximum(-decays[candidates[block], None, None] * near, -60))
        sideways = coherence.reshape(-1, columns) @ across[:columns]
        eigenvalues = down[:, :rows] @ sideways.reshape(len(coherence), rows, -1)
        exact = eigenvalues.min(axis=(1, 2)) >= 0
        which.append(candidates[block][exact])
        eigenvalues /= mz * my
        roots.append(np.sqrt(eigenvalues.astype(np.float32)[exact]))
    return _Embedding(np.concatenate(which), torus, np.concatenate(roots))


def _factors(lattice: Lattice, decays: Array, which: Indices) -> Iterator[tuple[int, Field]]:
    if not len(which):
        return
    rows, columns = np.array(lattice.rows), np.array(lattice.columns)
    lags = np.abs(rows[:, None] - rows) * lattice.shape[1] + np.abs(columns[:, None] - columns)
    distances = lattice.distances(*lattice.shape).ravel()
    for index in which.tolist():
        yield index, np.linalg.cholesky(np.exp(-decays[index] * distances)[lags]).astype(np.float32)


def _cosine_transform(length: int) -> Array:
    """The DFT of an even sequence of ``length``, as a matrix on its first half."""
    index = np.arange(length // 2 + 1)
    cosines = np.cos(2 * np.pi / length * np.arange(length))
    return np.asarray(cosines.take(np.outer(index, index) % length) * np.bincount(_folded(length)))


def _folded(length: int) -> Indices:
    index = np.arange(length)
    return np.asarray(np.minimum(index, length - index))


def _blocks(count: int, cells: int) -> Iterator[slice]:
    size = max(1, _BLOCK_CELLS // cells)
    return (slice(start, start + size) for start in range(0, count, size))


def _fast_even(least: int) -> int:
    return 2 * next_smooth(max(1, math.ceil(least / 2)), (2, 3, 5))
