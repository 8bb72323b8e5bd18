"""Ensembles of Mann boxes beside hipersim's tensor, integrated. The peer tests do the same with hipersim itself."""

from dataclasses import replace

import numpy as np
import pytest

from iecwind import read_bts
from iecwind.core.box import BoxSpec, MannParameters
from iecwind.turbulence import mann, mann_modes
from iecwind.turbulence.synthesis import synthesise, write_box
from tests.standard.test_mann import SPECTRA, L

# The co-coherence of u, v and w by k1 and by the distance in nodes of 10 m, upwards and sideways.
COHERENCE = {
    0.001: {(0, 1): (.974, .986, .870), (1, 0): (.986, .968, .944),
            (0, 4): (.795, .931, .519), (4, 0): (.899, .874, .738)},
    0.01: {(0, 1): (.873, .950, .803), (1, 0): (.921, .898, .913),
            (0, 4): (.204, .644, .275), (4, 0): (.513, .461, .590)},
    0.03: {(0, 1): (.654, .880, .679), (1, 0): (.735, .735, .835),
            (0, 4): (-.175, .246, .074), (4, 0): (.013, -.198, .299)},
    0.1: {(0, 1): (.191, .608, .389), (1, 0): (.210, .225, .559),
            (0, 4): (.006, -.024, .002), (4, 0): (-.005, -.003, .010)},
}  # fmt: skip
# αε^(2/3) is 1, and the harmonics are the multiples of 0.001 rad/m.
SPEC = BoxSpec(
    seed=1, ny=9, nz=9, width=80, height=80, hub_height=90, tower=False, dt=2 * np.pi / 24, length=200 * np.pi,
    hub_speed=10, shear=0.2, model="mann", sigma=(L ** (2 / 3) / 0.4395) ** 0.5, mann=MannParameters(L, 3.9),
)  # fmt: skip


def coefficients(spec, harmonics, seeds):
    """[seed, harmonic, z, y, component], whose mean square is F Δk1."""
    boxes = (synthesise(replace(spec, seed=seed)).velocity for seed in seeds)
    return np.array([np.fft.rfft(box, axis=0, norm="forward")[harmonics] for box in boxes])


@pytest.fixture(scope="module")
def ensemble():
    """By k1. The lowest have few independent samples in a box, so they come from many boxes with long time steps."""
    low = coefficients(replace(SPEC, dt=SPEC.length / 24), [1, 10], range(4000))
    middle = coefficients(replace(SPEC, dt=SPEC.length / 240), [29, 30, 31, 98, 99, 100, 101, 102], range(200))
    high = coefficients(SPEC, np.arange(990, 1011), range(20))
    return {0.001: low[:, :1], 0.01: low[:, 1:], 0.03: middle[:, :3], 0.1: middle[:, 3:], 1.0: high}


def spectra(values, k1):
    u, v, w = np.moveaxis(values, -1, 0)
    return [k1 / 0.001 * (a * b.conj()).mean().real for a, b in ((u, u), (v, v), (w, w), (u, w))]


def coherence(values, up, across):
    """Of the upper or left point with the other, for each component."""
    first, second = values[:, :, up:, across:], values[:, :, : 9 - up, : 9 - across]
    axes = (0, 1, 2, 3)
    return (first * second.conj()).mean(axis=axes) / (np.abs(values) ** 2).mean(axis=axes)


@pytest.mark.parametrize("k1", SPECTRA)
def test_an_ensemble_has_the_spectra_of_the_tensor(ensemble, k1):
    found = spectra(ensemble[k1], k1)
    assert found[:3] == pytest.approx(SPECTRA[k1][:3], rel=0.05)
    assert found[3] == pytest.approx(SPECTRA[k1][3], rel=0.05, abs=0.003)


@pytest.mark.parametrize("k1", COHERENCE)
def test_an_ensemble_has_the_coherence_of_the_tensor(ensemble, k1):
    for lag, expected in COHERENCE[k1].items():
        assert coherence(ensemble[k1], *lag).real == pytest.approx(expected, abs=0.05), lag


def test_the_upper_point_leads(ensemble):
    assert np.degrees(np.angle(coherence(ensemble[0.03], 1, 0)[1])) == pytest.approx(32, abs=3)


def test_opposite_edges_are_not_neighbours(ensemble):
    assert np.abs(coherence(ensemble[0.1], 0, 8)).max() < 0.05
    assert np.abs(coherence(ensemble[0.1], 8, 0)).max() < 0.05


def test_the_covariance_that_constraints_use_is_that_of_the_boxes(ensemble):
    points = np.array([40, 41, 50, 12])
    model = mann.draw(replace(SPEC, dt=SPEC.length / 24)).between(points, points, slice(9, 10))[0].reshape(12, 12)
    values = ensemble[0.01].reshape(-1, 81, 3)[:, points].reshape(-1, 12)
    found = values.T @ values.conj() / len(values) / L ** (2 / 3)
    sigmas = np.sqrt(model.diagonal().real)
    assert np.abs((found - model) / np.outer(sigmas, sigmas)).max() < 0.05


@pytest.mark.parametrize(("gamma", "length"), [(0.0, 5.0), (3.9, 33.6), (6.0, 400.0)])
@pytest.mark.parametrize("spacing", [0.3, 7.0, 60.0])
def test_the_modes_of_any_grid_add_up_to_the_spectra_of_a_point(gamma, length, spacing):
    axes = mann_modes.Axis(3, spacing / length), mann_modes.Axis(12, spacing / length)
    modes = mann_modes.modes_of(4e-4 * length, 300, *axes, gamma)
    for band in modes.bands:
        roots = band.interpolated(band.roots, band.harmonics)
        summed = np.einsum("fikzy,fikzy->fi", roots, roots)
        expected = modes.at_a_point[band.harmonics.start - 1 : band.harmonics.stop - 1].diagonal(axis1=1, axis2=2)
        assert summed == pytest.approx(expected, rel=0.025)
    assert modes.coherent_count == min(300, int(7 / (4e-4 * spacing)))


def test_scaling_is_one_factor_that_meets_sigma_at_the_hub():
    free, scaled = (synthesise(replace(SPEC, sigma=2, scaling=at)).velocity.std(axis=0) for at in ("nowhere", "hub"))
    assert scaled[4, 4, 0] == pytest.approx(2, rel=1e-3)
    assert scaled / free == pytest.approx(np.full((9, 9, 3), scaled[4, 4, 0] / free[4, 4, 0]), rel=1e-3)


@pytest.mark.parametrize("model", ["kaimal", "mann"])
def test_scaling_on_average_makes_up_for_the_frequencies_that_a_box_lacks(model):
    spec = replace(SPEC, model=model, ny=3, nz=3, dt=1, length=32, sigma=2, scaling="average")
    variances = [synthesise(replace(spec, seed=seed)).velocity[..., 0].var(axis=0) for seed in range(300)]
    assert np.mean(variances) == pytest.approx(4, rel=0.03)


def test_the_tower_continues_the_field_and_the_file_holds_it(tmp_path):
    spec = replace(SPEC, tower=True, sigma=2, upflow=8, dt=1)
    write_box(spec, tmp_path / "a.bts", "a test")
    made, read = synthesise(spec), read_bts(tmp_path / "a.bts")
    assert read.velocity == pytest.approx(made.velocity, abs=5e-4)
    assert read.tower == pytest.approx(made.tower, abs=5e-4)
    column = np.concatenate([made.tower[:, :0:-1], made.velocity[:, :, 4]], axis=1)[..., 0]
    assert column.mean(axis=0) == pytest.approx(np.cos(np.radians(8)) * 10 * (np.arange(1, 14) / 9) ** 0.2, abs=1e-3)
    neighbours = np.corrcoef(column.T).diagonal(1)
    assert np.ptp(neighbours) < 0.2 < neighbours.min()


@pytest.mark.parametrize("changes", [{"ny": 2, "nz": 2, "length": 8, "dt": 1}, {"width": 9000, "height": 170, "nz": 2}])
def test_the_smallest_and_coarsest_boxes_are_made(changes):
    velocity = synthesise(replace(SPEC, **{"length": 4, "dt": 0.5} | changes, sigma=2, scaling="hub")).velocity
    assert np.isclose(velocity[..., 0].std(axis=0), 2, rtol=1e-3).any()
