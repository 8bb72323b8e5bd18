from dataclasses import replace

import numpy as np
import pytest

from iecwind import InputError, read_bts
from iecwind.turbulence import coherence, veers
from iecwind.turbulence.coherence import Lattice, coherent_fields
from iecwind.turbulence.grid import grid_of
from iecwind.turbulence.phases import Phases
from iecwind.turbulence.synthesis import synthesise, write_box
from tests.turbulence.ensemble import FREQUENCY, SEEDS, SIGMA, SPEC, coherence_errors, spectrum_error, transformed


def box(**changes):
    return synthesise(replace(SPEC, **changes))


def test_an_ensemble_has_the_standards_spectra_and_coherence():
    coefficients = transformed(box(seed=seed) for seed in SEEDS)
    assert spectrum_error(coefficients) < 0.05
    assert max(coherence_errors(coefficients).values()) < 0.04


def test_boxes_without_coherence_fail_that_test(monkeypatch):
    monkeypatch.setattr(coherence, "NEGLIGIBLE", 1.0)
    monkeypatch.setattr(veers, "_shared_fields", veers._shared_fields.__wrapped__)
    coefficients = transformed(box(seed=seed) for seed in SEEDS[:200])
    assert min(coherence_errors(coefficients).values()) > 0.3


class Impulses(Phases):
    """In place of noise, a 1 in one cell of every draw. The sum over cells of field × field is the covariance."""

    def __init__(self, cell):
        self.cell = cell

    def draw(self, *shape):
        noise = np.zeros(shape, np.complex64)
        cells = noise.reshape(-1, np.prod(shape[-2:]))
        cells[:, self.cell : self.cell + 1] = 1
        return noise


def test_every_method_gives_exactly_the_coherence_asked_for():
    rows, columns = zip(*[(r, c) for r in range(1, 5) for c in range(5)], (0, 2), strict=True)
    decays = np.array([*np.geomspace(0.005, 0.3, 14), 2.0])
    fields = coherent_fields(Lattice(8.0, 10.0, rows, columns), decays)
    assert fields.count == 14
    assert fields.factors
    assert all(len(embedding.which) for embedding in fields.embeddings[:3])
    cells = max(np.prod(embedding.torus) for embedding in fields.embeddings)
    responses = np.array([fields.draw(Impulses(cell)) for cell in range(cells)], dtype=complex)
    z, y = 8.0 * np.array(rows), 10.0 * np.array(columns)
    expected = np.exp(-decays[:14, None, None] * np.hypot(z[:, None] - z, y[:, None] - y))
    assert np.einsum("cfi,cfj->fij", responses, responses.conj()) == pytest.approx(expected, abs=1e-5)


def test_an_off_grid_hub_has_the_right_coherence_with_the_nodes():
    grid, decays = grid_of(SPEC), np.full(20_000, 0.03)
    rows, columns = zip(*[(r, c) for r in range(5) for c in range(4)], strict=True)
    nodes = coherent_fields(Lattice(grid.dz, grid.dy, rows, columns), decays).draw(Phases(1)).T
    hub = veers._at_hub(grid, nodes, decays, Phases(2))
    distance = np.hypot(*np.meshgrid(grid.y, grid.z - 65)).ravel()
    assert (nodes * hub.conj()).real.mean(axis=1) == pytest.approx(np.exp(-0.03 * distance), abs=0.025)
    assert np.mean(np.abs(hub) ** 2) == pytest.approx(1, abs=0.025)


def test_scale_iec_meets_sigma_at_the_hub_or_everywhere():
    sigmas = SIGMA * np.array([1, 0.8, 0.5])
    free, hub, everywhere = (box(ny=5, scaling=at).velocity.std(axis=0) for at in ("nowhere", "hub", "everywhere"))
    assert hub[2, 2] == pytest.approx(sigmas, rel=1e-4)
    assert hub[..., 0] / free[..., 0] == pytest.approx(hub[2, 2, 0] / free[2, 2, 0], rel=1e-4)
    assert everywhere == pytest.approx(np.broadcast_to(sigmas, (5, 5, 3)), rel=1e-4)


def test_von_karman_has_its_own_spectra():
    v = box(model="von-karman", edition="61400-2", sigma=2.0).velocity[:, 0, 0, 1]
    n = np.arange(1, 64) / 128 * 7.35
    expected = 2 * 4 * 7.35 * (1 + 189 * n**2) / (1 + 71 * n**2) ** (11 / 6)
    assert np.abs(np.fft.rfft(v)[1:64]) ** 2 * 2 / 128 == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("edition", "decrement", "length"), [("4", 12, 8.1 * 42), ("2", 8.8, 3.5 * 21), ("61400-2", 8.8, 3.5 * 21)]
)
def test_each_edition_has_its_own_coherence(edition, decrement, length):
    u = transformed(box(edition=edition, seed=seed) for seed in SEEDS[:400])[:, :6, :20, 0]
    lower, upper = u[..., :16], u[..., 4:]
    found = (lower * upper.conj()).real.mean(axis=(0, 2)) / (np.abs(u) ** 2).mean(axis=(0, 2))
    expected = np.exp(-decrement * 10 * np.hypot(FREQUENCY[:6] / 10, 0.12 / length))
    assert found.mean() == pytest.approx(expected.mean(), abs=0.008)


def test_flow_angles_turn_the_whole_wind():
    level, turned = box().velocity, box(upflow=8, skew=30).velocity
    assert np.linalg.norm(turned, axis=-1) == pytest.approx(np.linalg.norm(level, axis=-1), abs=1e-4)
    assert turned[:, 2, 0].mean(axis=0) == pytest.approx([8.576, 4.951, 1.392], abs=1e-3)


@pytest.mark.parametrize("span", [7, 0.5])
def test_the_file_holds_the_field_and_never_clips(tmp_path, span):
    spec = replace(SPEC, ny=5, upflow=8, usable_time=60, scaling="hub")
    write_box(spec, tmp_path / "a.bts", "a test", span)
    made, read = synthesise(spec), read_bts(tmp_path / "a.bts")
    assert read.grid == made.grid
    assert read.velocity == pytest.approx(made.velocity, abs=5e-4)
    assert read.tower == pytest.approx(made.tower, abs=5e-4)
    assert (read.tower[:, 0] == read.velocity[:, 0, 2]).all()


def test_each_seed_gives_its_own_box():
    series = [box(**seeds).velocity[:, 0, 0].tobytes() for seeds in ({}, {"seed": -1}, {"seed": 2}, {"second_seed": 0})]
    assert len(set(series)) == 4
    assert box().velocity[:, 0, 0].tobytes() == series[0]


@pytest.mark.parametrize("changes", [{"ny": 10**9}, {"length": 1e9}, {"ny": 301, "nz": 301, "length": 6000}])
def test_a_box_beyond_the_limit_is_refused_at_once(changes):
    with pytest.raises(InputError, match="beyond the limit"):
        grid_of(replace(SPEC, **changes))
