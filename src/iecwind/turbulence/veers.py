"""Kaimal and von Karman turbulence by the spectral method of Veers (SAND88-0152)."""

import copy
import threading
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from iecwind.core.box import BoxGrid, BoxSpec
from iecwind.core.types import Array
from iecwind.standard.classes import wind_class
from iecwind.standard.spectra import Turbulence
from iecwind.standard.turbulence import turbulence_scale
from iecwind.turbulence.coherence import CoherentFields, Lattice, coherent_fields
from iecwind.turbulence.fluctuations import Points, paired, point_blocks
from iecwind.turbulence.grid import grid_of, period_of, positions, tower_shares_a_node
from iecwind.turbulence.phases import Complex, Phases, phases_of

# An off-grid hub is conditioned on this many nodes; those further off are screened by them.
_HUB_NEIGHBOURS = 36
_SHARING = threading.Lock()


@dataclass(frozen=True, eq=False)
class VeersDraw:
    """What a seed fixes before the blocks of points are made.

    ``amplitudes`` is [component, harmonic] and ``scales`` [point, component]. ``coherent`` holds u's coherent fields
    [harmonic, node], ``nodes`` gives each point's node, and ``decays`` are those of the coherent harmonics.
    """

    grid: BoxGrid
    period: int
    amplitudes: Array
    scales: Array
    coherent: Complex
    nodes: Points
    decays: Array
    phases: Phases

    @property
    def sigmas(self) -> Array:
        return np.asarray(np.sqrt(2 * (self.amplitudes**2).sum(axis=1)) * self.scales.max(axis=0))

    def blocks(self, factors: Array) -> Iterator[tuple[slice, Complex]]:
        # The inverse FFT divides by the period. As in TurbSim, the mean and the Nyquist frequency have no random part.
        gains = np.zeros((3, self.period // 2 + 1))
        gains[:, 1:-1] = self.period * self.amplitudes * self.scales[0, :, None] * factors[:, None]
        paired_gains = paired(gains)
        own_scales = (self.scales[:, :1] / self.scales[0, 0]).astype(np.float32)
        scales_differ = (own_scales != 1).any()
        phases = copy.deepcopy(self.phases)
        for points, coefficients in point_blocks(self.grid, self.period):
            phases.fill(coefficients)
            coefficients[:, 0, 1 : 1 + self.coherent_count] = self.coherent.take(self.nodes[points], axis=1).T
            parts = coefficients.view(np.float32)
            parts *= paired_gains
            if scales_differ:
                parts[:, 0] *= own_scales[points]
            yield points, coefficients

    @property
    def coherent_count(self) -> int:
        return len(self.decays)

    def at_a_point(self) -> Array:
        return np.asarray((self.amplitudes.T * self.scales[0])[:, :, None] ** 2 * np.eye(3))

    def between(self, first: Points, second: Points, harmonics: slice) -> Complex:
        y, z = positions(self.grid)
        distances = np.hypot(y[first, None] - y[second], z[first, None] - z[second])
        variances = (self.amplitudes[:, harmonics] * self.scales[0, :, None])[..., None, None] ** 2
        coherence = np.exp(-self.decays[harmonics, None, None] * distances)
        found = np.zeros((len(coherence), len(first), 3, len(second), 3), np.complex64)
        found[:, :, 0, :, 0] = variances[0] * coherence
        for component in (1, 2):
            found[:, :, component, :, component] = variances[component] * (distances == 0)
        return found


def draw(spec: BoxSpec) -> VeersDraw:
    """The coherent part of a box, and its scaling."""
    grid = grid_of(spec)
    period = period_of(spec)
    model = _turbulence(spec)
    frequency = np.arange(1, period // 2) / (period * grid.dt)
    amplitudes = np.sqrt(model.spectra(frequency) * frequency[0] / 2)
    phases = phases_of(spec)
    with _SHARING:
        fields = _shared_fields(grid, replace(model, sigma_1=1.0), period)
    coherent = fields.draw(phases)
    decays = model.decay(frequency[: fields.count])
    nodes = np.arange(coherent.shape[1])
    if tower_shares_a_node(grid):
        nodes = np.insert(nodes, grid.ny * grid.nz, grid.ny // 2)

    scales = np.ones((grid.points, 3))
    # Parseval gives each variance before any FFT. Only coherent amplitudes are random.
    power = 2 * amplitudes**2
    if spec.scaling != "nowhere":
        scales *= model.sigmas / np.sqrt(power.sum(axis=1))
    if spec.scaling in ("hub", "everywhere"):
        measured = _at_hub(grid, coherent.T, decays, phases) if spec.scaling == "hub" else coherent.T[nodes]
        coherent_variances = np.abs(measured) ** 2 @ power[0, : fields.count].astype(np.float32)
        scales[:, 0] = model.sigma_1 / np.sqrt(coherent_variances + power[0, fields.count :].sum())
    return VeersDraw(grid, period, amplitudes, scales, coherent, nodes, decays, phases)


def _turbulence(spec: BoxSpec) -> Turbulence:
    design = wind_class("IA", edition=spec.edition)
    return Turbulence(
        spec.hub_speed,
        spec.sigma,
        turbulence_scale(design, spec.hub_height),
        von_karman=spec.model == "von-karman",
        edition_2=design.rules.uses_i15,
    )


@lru_cache(maxsize=2)
def _shared_fields(grid: BoxGrid, model: Turbulence, period: int) -> CoherentFields:
    """The tower line extends the lattice downwards. Between two columns, it halves the lattice's spacing."""
    below = max(grid.tower_points - 1, 0)
    stride = 2 if grid.tower_points and grid.ny % 2 == 0 else 1
    nodes = [(below + row, stride * column) for row in range(grid.nz) for column in range(grid.ny)]
    centre = stride * (grid.ny - 1) // 2
    nodes += [(below - point, centre) for point in range(int(tower_shares_a_node(grid)), grid.tower_points)]
    rows, columns = zip(*nodes, strict=True)
    decays = model.decay(np.arange(1, period // 2) / (period * grid.dt))
    return coherent_fields(Lattice(grid.dz, grid.dy / stride, rows, columns), decays)


def _at_hub(grid: BoxGrid, coherent: Complex, decays: Array, phases: Phases) -> Complex:
    """u's coherent coefficients at the hub. Off the grid, they are drawn given those of the nearest nodes."""
    y, z = (axis.ravel() for axis in np.meshgrid(grid.y, grid.z - grid.hub_height))
    near = np.argsort(np.hypot(y, z), kind="stable")[:_HUB_NEIGHBOURS]
    y, z = y[near], z[near]
    if np.hypot(y[0], z[0]) < 1e-4:
        return coherent[near[:1]]
    hub = phases.draw(1, len(decays))
    for start in range(0, len(decays), 256):
        block = slice(start, start + 256)
        to_hub = np.exp(-decays[block, None] * np.hypot(y, z))
        among = np.exp(-decays[block, None, None] * np.hypot(y[:, None] - y, z[:, None] - z))
        weights = np.linalg.solve(among, to_hub[..., None])[..., 0]
        own = np.sqrt(1 - (weights * to_hub).sum(axis=1))
        hub[0, block] = own * hub[0, block] + (weights * coherent[near, block].T).sum(axis=1)
    return hub
