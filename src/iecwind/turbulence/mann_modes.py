"""The Fourier modes of a Mann box, and how much turbulence each one carries.

Each harmonic of the box is a plane of modes in y and z, on a torus that is larger than the grid by the distance over
which that harmonic is coherent. A mode carries the tensor's integral over its own cell of wavenumbers and over all
cells that the grid cannot tell from it. The first corrects the low wavenumbers and the second the high ones, so a node
has the spectra of a point. Lengths are in units of L, and αε^(2/3) is 1.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from iecwind.core.types import Array, Field
from iecwind.standard import mann
from iecwind.turbulence.grid import next_smooth
from iecwind.turbulence.phases import Complex

# Beyond this product of k1 and distance, every coherence is below 0.01.
_COHERENT = 7.0
# The longest waves get a torus that is so many grids and so many L across, as far as that takes no more than so many
# cells. The error of their coherence falls with the square of its size.
_TORUS_GRIDS, _TORUS_LENGTHS, _TORUS_CELLS = 4, 12.0, 96
# The tensor is integrated at harmonics with this ratio, and interpolated between them.
_ANCHOR_RATIO = 1.15
# Cells are told apart in so many aliases each way. What lies beyond is spread over all cells.
_ALIASES = 3
# The place of each entry of a symmetric 3 x 3 matrix among the tensor's components.
_MATRIX = np.array([[0, 4, 3], [4, 1, 5], [3, 5, 2]])


@dataclass(frozen=True)
class Axis:
    """The number of the grid's nodes in y or z, and their spacing."""

    count: int
    spacing: float

    def torus(self, k1: float) -> int:
        """The number of modes that keeps the opposite edges of the grid apart."""
        reach = math.ceil(_COHERENT / (k1 * self.spacing))
        wanted = max(_TORUS_GRIDS * self.count, math.ceil(_TORUS_LENGTHS / self.spacing))
        largest = max(2 * self.count, min(wanted, _TORUS_CELLS))
        needed = min(max(self.count, reach) + reach, largest)
        return 2 * next_smooth(math.ceil(needed / 2), (2, 3, 5, 7))


@dataclass(frozen=True, eq=False)
class Band:
    """The harmonics from the first of the ``anchors`` to the last, which share a torus.

    ``roots`` is [anchor, row, column, z mode, y mode]: the lower Cholesky factor of each mode's covariance.
    """

    anchors: Array
    roots: Field

    @property
    def harmonics(self) -> range:
        """Their numbers, from 1."""
        return range(round(self.anchors[0]), round(self.anchors[-1]) + 1)

    def interpolated(self, table: Field | Complex, harmonics: range) -> Field:
        """A ``table`` that has an entry for each anchor, at some of the harmonics. It is linear in ln k1."""
        places = np.interp(np.log(harmonics), np.log(self.anchors), np.arange(len(self.anchors)))
        near = slice(math.floor(places[0]), math.ceil(places[-1]) + 1)
        weights = np.maximum(1 - np.abs(places[:, None] - np.arange(len(self.anchors))[near]), 0)
        entries = table[near].view(np.float32)
        mixed = weights.astype(np.float32) @ entries.reshape(len(entries), -1)
        return np.asarray(mixed.reshape(len(harmonics), *entries.shape[1:]))

    @cached_property
    def covariances(self) -> Complex:
        """[anchor, component, component, lag in z, lag in y]."""
        modes = np.einsum("aikzy,ajkzy->aijzy", self.roots, self.roots)
        return np.ascontiguousarray(np.fft.fft2(modes), np.complex64)


@dataclass(frozen=True, eq=False)
class Modes:
    """The ``bands`` of the harmonics at which nodes are coherent, and a node's covariance [harmonic, 3, 3] at all."""

    bands: list[Band]
    at_a_point: Array

    @property
    def coherent_count(self) -> int:
        """The number of harmonics in the bands."""
        return self.bands[-1].harmonics[-1] if self.bands else 0


def modes_of(lowest_k1: float, count: int, z: Axis, y: Axis, gamma: float) -> Modes:
    """The modes of ``count`` harmonics. They do not depend on the seed or on σ."""
    coherent = min(count, int(_COHERENT / (lowest_k1 * min(z.spacing, y.spacing))))
    starts = _anchors(1, coherent)[:-1] if coherent > 1 else _anchors(1, 1)[:coherent]
    tori = [(int(start), (z.torus(lowest_k1 * start), y.torus(lowest_k1 * start))) for start in starts]
    firsts = [next(group) for _, group in groupby(tori, key=lambda entry: entry[1])]
    ends = [first for first, _ in firsts[1:]] + [coherent + 1]
    bands = []
    for (first, torus), end in zip(firsts, ends, strict=False):
        anchors = _anchors(first, end - 1)
        bands.append(Band(anchors, _roots(lowest_k1, anchors, torus, (z.spacing, y.spacing), gamma)))
    return Modes(bands, _at_a_point(lowest_k1, count, gamma))


def _anchors(first: int, last: int) -> Array:
    steps = math.ceil(math.log(last / first) / math.log(_ANCHOR_RATIO))
    return np.unique(np.round(np.geomspace(first, last, steps + 1)))


def _at_a_point(lowest_k1: float, count: int, gamma: float) -> Array:
    # These spectra are smooth on logarithmic axes, so they need fewer anchors.
    anchors = np.geomspace(1, count, 2 + math.ceil(4 * math.log(count)))
    uu, vv, ww, uw = lowest_k1 * mann.spectra(lowest_k1 * anchors, gamma)
    harmonics = np.log(np.arange(1, count + 1))
    found = np.zeros((count, 3, 3))
    for index, spectrum in enumerate((uu, vv, ww)):
        found[:, index, index] = np.exp(np.interp(harmonics, np.log(anchors), np.log(spectrum)))
    correlation = np.interp(harmonics, np.log(anchors), uw / np.sqrt(uu * ww))
    found[:, 0, 2] = found[:, 2, 0] = correlation * np.sqrt(found[:, 0, 0] * found[:, 2, 2])
    return found


def _roots(
    lowest_k1: float, anchors: Array, torus: tuple[int, int], spacings: tuple[float, float], gamma: float
) -> Field:
    nodes, weights = mann.quadrature(lowest_k1 * anchors[0], lowest_k1 * anchors[-1])
    upwards, sideways = (
        _shares(nodes, cells, spacing) * weights for cells, spacing in zip(torus, spacings, strict=True)
    )
    # Only k2 >= 0 is worked out, since each component is even or odd in it.
    middle = len(nodes) // 2
    even = sideways[:, middle:] + sideways[:, middle::-1]
    even[:, 0] /= 2
    odd = sideways[:, middle:] - sideways[:, middle::-1]
    by_component = lowest_k1 * np.array([even.T] * 4 + [odd.T] * 2)

    roots = np.empty((len(anchors), 3, 3, *torus), np.float32)
    for index, k1 in enumerate((lowest_k1 * anchors).tolist()):
        cells = upwards @ (mann.tensor(k1, nodes[middle:], nodes[:, None], gamma) @ by_component)
        # The tensor has rank 2, so a narrow cell's matrix is all but singular.
        cells[:3] += 1e-9 * cells[:3].sum(axis=0)
        matrices = cells[_MATRIX].transpose(2, 3, 0, 1)
        roots[index] = np.linalg.cholesky(matrices).transpose(2, 3, 0, 1)
    return roots


def _shares(nodes: Array, cells: int, spacing: float) -> Array:
    """[mode, node]: how each node of the quadrature is shared among the modes, if it reaches to its two neighbours."""
    numbers = np.arange(-_ALIASES * cells - cells // 2, _ALIASES * cells + cells // 2 + 1)
    edges = (np.append(numbers, numbers[-1] + 1) - 0.5) * 2 * np.pi / (cells * spacing)
    offsets = np.clip(np.interp(edges, nodes, np.arange(len(nodes)))[:, None] - np.arange(len(nodes)), -1, 1)
    # The integral of a triangle up to each edge, less a half.
    below = offsets - offsets * np.abs(offsets) / 2
    inside = np.diff(below, axis=0)
    # The two outermost cells are one mode. Half of each keeps the modes symmetric.
    inside[[0, -1]] /= 2
    shares = np.zeros((cells, len(nodes)))
    np.add.at(shares, numbers % cells, inside)
    return np.asarray(shares + (1 - shares.sum(axis=0)) / cells)
