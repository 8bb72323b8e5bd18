"""The spectra and cross-spectra that a Mann box holds, beside those of the model.

A box is one sample of the model, and neighbouring nodes repeat much of each other. So the scatter of each estimate is
worked out from the model's own cross-spectra between all the nodes that it is taken over.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from iecwind.core.box import BoxGrid
from iecwind.core.types import Array
from iecwind.turbulence import audit_mann
from iecwind.turbulence.audit_mann import Complex
from iecwind.turbulence.audit_models import MannModel
from iecwind.turbulence.audit_spectra import Curve, coefficients, harmonics_of

SPECTRUM_TOLERANCE = 0.03
COHERENCE_TOLERANCE = 0.02
# A box repeats sideways and upwards, which costs coherence this much between its edges, and in proportion within them.
WRAP_TOLERANCE = 0.15
STANDARD_ERRORS = 5.0
# Each band has this many times the frequencies of the one below. A coherence needs some samples to be near normal.
_GROWTH = 2
_FEWEST_FOR_COHERENCE = 8
_U, _V, _W = range(3)
_SAME, _SIDEWAYS, _UPWARDS = (0, 0), (0, 1), (1, 0)


class Nodes(NamedTuple):
    """``series[time, z, y, component]`` along the flow, at nodes that are ``dz`` and ``dy`` m apart."""

    series: Array
    dz: float
    dy: float


@dataclass(frozen=True)
class Lead:
    """The quad-coherence of two series over all frequencies. It is positive if the first of them leads.

    The angles are those of their cross-spectrum, in degrees.
    """

    found: float
    expected: float
    allowed: float
    found_angle: float
    expected_angle: float

    @property
    def is_telling(self) -> bool:
        """Whether the opposite sign would be out of bounds."""
        return self.allowed < 2 * abs(self.expected)


@dataclass(frozen=True, eq=False)
class MannSpectra:
    """``phase`` is that of v, in degrees, at a node against the one below. It is for the eye; ``leads`` judge."""

    curves: dict[str, Curve]
    leads: dict[str, Lead]
    phase: Curve | None


def mann_spectra(
    lattice: Nodes, patch: Nodes, grid: BoxGrid, model: MannModel, levels: Array | None, lowest: float = 0.0
) -> MannSpectra:
    """One-point spectra come from a wide ``lattice``, and all else from a ``patch`` of neighbours.

    ``levels`` are the spectra over the model's; None leaves one level free for all three. ``lowest`` is in Hz.
    """
    harmonics = harmonics_of(grid, lowest)
    if len(harmonics) < 2:
        return MannSpectra({}, {}, None)
    frequency = harmonics / (grid.steps * grid.dt)
    spectra = model.spectra(frequency)
    wide, near = (
        _Sample(nodes, coefficients(nodes.series, grid, harmonics, spectra), frequency, model, grid.periodic)
        for nodes in (lattice, patch)
    )
    curves = _spectrum_curves(wide, spectra, levels)
    bands = _bands(len(frequency), _FEWEST_FOR_COHERENCE)
    curves["u-w co-spectrum"] = _Pairs(wide, _U, _W, _SAME).curve(bands, COHERENCE_TOLERANCE)

    tolerances = {
        _SIDEWAYS: COHERENCE_TOLERANCE + WRAP_TOLERANCE / (grid.ny - 1),
        _UPWARDS: COHERENCE_TOLERANCE + WRAP_TOLERANCE / (grid.nz - 1),
    }
    for direction, lag in (("sideways", _SIDEWAYS), ("upwards", _UPWARDS)):
        for index, name in enumerate("uvw"):
            curves[f"co-coherence of {name} {direction}"] = _Pairs(near, index, index, lag).curve(
                bands, tolerances[lag]
            )
    upwards = _Pairs(near, _V, _V, _UPWARDS)
    leads = {
        "phase of v upwards": upwards.lead(tolerances[_UPWARDS]),
        "phase of v against u sideways": _Pairs(near, _V, _U, _SIDEWAYS).lead(tolerances[_SIDEWAYS]),
    }
    return MannSpectra(curves, leads, upwards.phase(bands))


class _Sample:
    """Fourier coefficients [frequency, z, y, component] of mean square 1, and the model's correlations of them."""

    def __init__(self, nodes: Nodes, values: Complex, frequency: Array, model: MannModel, periodic: bool) -> None:
        self.values = values
        self.frequency = frequency
        # A window makes neighbouring frequencies repeat each other.
        self.standard_errors = STANDARD_ERRORS if periodic else 1.5 * STANDARD_ERRORS
        self._k1 = model.wavenumbers(frequency)
        self._samples = audit_mann.samples_of(self._k1)
        _, self.rows, self.columns, _ = values.shape
        rises = nodes.dz * np.arange(1 - self.rows, self.rows, dtype=float)
        shifts = nodes.dy * np.arange(1 - self.columns, self.columns, dtype=float)
        # The box passes a point from its downwind end, so a wave in time is the conjugate of its wave in x.
        table = audit_mann.cross_spectra(self._samples, model.length, model.gamma, rises, shifts).conj()
        roots = np.sqrt(table[:, self.rows - 1, self.columns - 1].diagonal(axis1=1, axis2=2).real)
        self._table = table / (roots[:, :, None] * roots[:, None, :])[:, None, None]

    def correlations(self, first: int, second: int, lag: tuple[int, int], shape: tuple[int, int]) -> Complex:
        """[sample, rise, shift] of two components, at ``lag`` plus each distance that occurs in a block of nodes."""
        row = self.rows - 1 + lag[0]
        column = self.columns - 1 + lag[1]
        rows = slice(row - shape[0] + 1, row + shape[0])
        columns = slice(column - shape[1] + 1, column + shape[1])
        return np.asarray(self._table[:, rows, columns, first, second])

    def at_each_frequency(self, values: Array) -> Array:
        """What is known at the model's samples."""
        return audit_mann.between(self._k1, self._samples, values)


def _pair_shares(shape: tuple[int, int]) -> Array:
    """[rise, shift]: the share of all pairs of a block's nodes that are so far apart."""
    rows, columns = ((count - np.abs(np.arange(1 - count, count))) / count**2 for count in shape)
    return np.outer(rows, columns)


def _bands(count: int, fewest: int) -> Array:
    """The weights [band, frequency] of means over bands of growing width. A short rest joins the last band."""
    edges = [0]
    width = fewest
    while edges[-1] + 1.5 * width <= count:
        edges.append(edges[-1] + width)
        width *= _GROWTH
    starts = np.array(edges[:-1] if len(edges) > 1 and count - edges[-1] < fewest else edges)
    places = np.searchsorted(starts, np.arange(count), side="right") - 1
    members = places == np.arange(len(starts))[:, None]
    return np.asarray(members / members.sum(axis=1, keepdims=True))


def _spectrum_curves(sample: _Sample, spectra: Array, levels: Array | None) -> dict[str, Curve]:
    shape = (sample.rows, sample.columns)
    shares = _pair_shares(shape)
    power = (np.abs(sample.values) ** 2).mean(axis=(1, 2)).T
    shared = [(np.abs(sample.correlations(i, i, _SAME, shape)) ** 2 * shares).sum(axis=(1, 2)) for i in range(3)]
    variances = np.array([sample.at_each_frequency(values) for values in shared])
    free = np.average(power, weights=1 / variances)

    bands = _bands(len(sample.frequency), 1)
    curves = {}
    for index, name in enumerate("uvw"):
        usual = bands @ spectra[index]
        found = usual * (bands @ power[index])
        expected = usual * (free if levels is None else levels[index])
        low, high = _power_limits(bands**2 @ variances[index], sample.standard_errors)
        above = high * (1 + SPECTRUM_TOLERANCE) - 1
        below = 1 - low * (1 - SPECTRUM_TOLERANCE)
        allowed = expected * np.where(found > expected, above, below)
        curves[f"spectrum of {name}"] = Curve(bands @ sample.frequency, found, expected, allowed)
    return curves


def _power_limits(variance: Array, standard_errors: float) -> tuple[Array, Array]:
    """The bounds of a mean of squares whose own mean is 1. Its cube root is near normal (Wilson and Hilferty)."""
    centre = 1 - variance / 9
    spread = standard_errors * np.sqrt(variance) / 3
    return np.maximum(centre - spread, 0) ** 3, (centre + spread) ** 3


class _Pairs:
    """One component at each node against another at the node that is ``lag`` rows lower and columns to the right."""

    def __init__(self, sample: _Sample, first: int, second: int, lag: tuple[int, int]) -> None:
        self._sample = sample
        shape = (sample.rows - lag[0], sample.columns - lag[1])
        one = sample.values[:, lag[0] :, lag[1] :, first]
        other = sample.values[:, : shape[0], : shape[1], second]
        self._cross = (one * other.conj()).mean(axis=(1, 2))
        self._powers = [(np.abs(values) ** 2).mean(axis=(1, 2)) for values in (one, other)]

        forwards = sample.correlations(first, second, lag, shape)
        backwards = sample.correlations(second, first, (-lag[0], -lag[1]), shape)
        own = [sample.correlations(index, index, _SAME, shape) for index in (first, second)]
        self._blocks = np.stack([own[0], forwards, backwards, own[1]], axis=-1).reshape(*forwards.shape, 2, 2)
        self._shares = _pair_shares(shape)
        coherence = forwards[:, shape[0] - 1, shape[1] - 1]
        self._expected = sample.at_each_frequency(coherence.real) + 1j * sample.at_each_frequency(coherence.imag)

    def curve(self, bands: Array, tolerance: float) -> Curve:
        """The co-coherence by band."""
        found, expected, error = self._estimate(bands, 1)
        return Curve(bands @ self._sample.frequency, found.real, expected.real, tolerance + error)

    def lead(self, tolerance: float) -> Lead:
        """Each frequency counts by how well it tells the sign of the quad-coherence."""
        quad = self._expected.imag
        sign = np.sign(quad[np.abs(quad).argmax()])
        weights = np.maximum(sign * quad, 0) ** 2 + 1e-30
        found, expected, error = self._estimate(weights[None] / weights.sum(), 1j)
        angles = np.angle([found[0], expected[0]], deg=True).tolist()
        return Lead(float(found[0].imag), float(expected[0].imag), tolerance + float(error[0]), *angles)

    def phase(self, bands: Array) -> Curve:
        """The angle by band, where the coherence is high enough to have one."""
        found, expected, error = self._estimate(bands, 1j)
        clear = np.abs(expected) > np.maximum(0.1, error / 2)
        found_angles, expected_angles = np.angle([found[clear], expected[clear]], deg=True)
        allowed = np.degrees(error[clear] / np.abs(expected[clear]))
        return Curve((bands @ self._sample.frequency)[clear], found_angles, expected_angles, allowed)

    def _estimate(self, weights: Array, part: complex) -> tuple[Complex, Complex, Array]:
        """The found and the expected coherence, and how far chance may part them along 1 or 1j, the ``part``."""
        one, other = (weights @ power for power in self._powers)
        power = np.maximum(np.sqrt(one * other), 1e-30)
        expected = np.asarray(weights @ self._expected, dtype=complex)
        # The error is that of the cross-spectrum less r times the mean power: a quadratic form in normal variables.
        cross_form = np.array([[0, part], [np.conj(part), 0]]) / 2
        power_form = np.eye(2) / 2
        forms = ((cross_form, cross_form), (cross_form, power_form), (power_form, power_form))
        crossed, mixed, powered = (weights**2 @ self._covariance(*pair) for pair in forms)
        r = (expected / part).real
        error = np.sqrt(np.maximum(crossed - 2 * r * mixed + r**2 * powered, 0))
        # A band that has little power by chance holds less evidence.
        level = np.sqrt(self._powers[0].mean() * self._powers[1].mean())
        weakness = np.clip(level / power, 1, 2)
        return weights @ self._cross / power, expected, self._sample.standard_errors * error * weakness

    def _covariance(self, one: Array, other: Array) -> Array:
        """That of two quadratic forms of a pair, each averaged over all pairs, by Isserlis's theorem."""
        left = np.einsum("ab,szybc->szyac", one, self._blocks)
        right = np.einsum("szyab,bc->szyac", self._blocks, other)
        traces = (left * right.conj()).real.sum(axis=(3, 4))
        return self._sample.at_each_frequency((traces * self._shares).sum(axis=(1, 2)))
