"""Mann's model beside hipersim, and constrained boxes beside PyConTurb."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from iecwind.core.box import BoxSpec, MannParameters
from iecwind.core.constraints import Channel, MeasuredWind
from iecwind.turbulence.synthesis import synthesise
from tests.support import needs_package


@needs_package("hipersim")
@pytest.mark.parametrize(("length", "gamma"), [(33.6, 3.9), (12.0, 1.5)])
def test_an_ensemble_has_hipersims_spectra_from_the_lowest_wavenumber_to_nyquist(length, gamma):
    from hipersim.turbgen.manntensor import manntensorcomponents

    spec = BoxSpec(
        seed=1, ny=4, nz=4, width=15, height=15, hub_height=90, tower=False, dt=0.1, length=51.2, hub_speed=10,
        shear=0, model="mann", sigma=1, scaling="average", mann=MannParameters(length, gamma),
    )  # fmt: skip
    found = np.zeros((255, 3))
    # The longest waves are one sample a box, so it takes this many for 5 % to be five standard errors.
    for seed in range(10_000):
        velocity = synthesise(replace(spec, seed=seed)).velocity
        found += (np.abs(np.fft.rfft(velocity, axis=0, norm="forward")[1:-1]) ** 2).mean(axis=(1, 2)) / 10_000

    steps = np.arange(-139.5, 140) / 10
    k, weights = 1e-3 * np.sinh(steps), np.cosh(steps)
    k2, k3 = np.meshgrid(k, k)
    expected = []
    for k1 in 2 * np.pi * np.arange(1, 256) / 512:
        tensor = manntensorcomponents(np.full_like(k2, k1), k2, k3, gamma, length, 1.0, 2)
        expected.append([weights @ np.reshape(part, k2.shape) @ weights for part in tensor[:3]])
    expected = np.array(expected)
    assert found == pytest.approx(expected / (2 * expected[:, 0].sum()), rel=0.05)


@needs_package("pyconturb")
def test_a_change_of_the_series_changes_the_box_as_in_pyconturb():
    import pyconturb

    time = np.arange(64.0)
    spec = BoxSpec(
        seed=1, ny=3, nz=5, width=20, height=40, hub_height=90, centred=True, dt=1, length=64, hub_speed=10,
        shear=0, sigma=1.5,
    )  # fmt: skip
    grid = pyconturb.gen_spat_grid([-10, 0, 10], [70, 80, 90, 100, 110], comps=[0])
    # PyConTurb takes the coherence in the order of the grid, so the constrained points must come first there.
    order = [5, 8, *np.delete(np.arange(15), [5, 8])]
    ordered = grid.iloc[:, order].set_axis(grid.columns, axis=1)
    first = ordered.iloc[:, :2]
    ours, theirs = [], []
    for seed in (1, 2):
        series = np.random.default_rng(seed).normal(10, 1.5, (2, 64))
        measured = MeasuredWind(time, tuple(Channel(0, 0, z) for z in first.loc["z"]), series)
        ours.append(synthesise(replace(spec, measured=measured)).velocity[..., 0])
        constraint = pyconturb.TimeConstraint(pd.concat([first, pd.DataFrame(series.T, time, first.columns)]))
        made = pyconturb.gen_turb(ordered, T=64, nt=64, con_tc=constraint, u_ref=10, z_ref=90, turb_class="B", seed=1)
        theirs.append(made.to_numpy()[:, np.argsort(order)].reshape(64, 3, 5).transpose(0, 2, 1))
    ours, theirs = (np.fft.rfft(two[1] - two[0], axis=0, norm="forward")[1:32] for two in (ours, theirs))
    assert np.abs(ours[:, 2, 0]).max() > 0.05
    assert ours == pytest.approx(theirs, abs=1e-5)
