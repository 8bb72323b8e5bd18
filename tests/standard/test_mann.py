import numpy as np
import pytest
from scipy.integrate import quad

from iecwind.standard import mann

L = 33.6
# hipersim's tensor, integrated: k1 F of uu, vv, ww and uw for αε^(2/3) = 1 and Γ = 3.9.
SPECTRA = {
    0.001: (1.467, 0.241, 0.0593, -0.226),
    0.01: (2.343, 0.948, 0.386, -0.749),
    0.03: (1.511, 1.389, 0.613, -0.598),
    0.1: (0.739, 0.984, 0.642, -0.187),
    1.0: (0.1635, 0.218, 0.212, -0.0074),
}


def variances(gamma):
    step = 0.4
    k = np.exp(np.arange(-10, 16, step))
    return 2 * step * (k * mann.spectra(k, gamma)).sum(axis=1)


def test_the_tensor_has_hipersims_values():
    found = mann.tensor(0.01 * L, np.array(0.02 * L), np.array(-0.03 * L), 3.9) * L ** (11 / 3)
    assert found == pytest.approx([30346, 15841, 734.1, -4402, -21776, 3302], rel=2e-4)


def test_the_spectra_are_those_of_hipersims_tensor():
    k1 = np.array(list(SPECTRA))
    found = k1 * mann.spectra(k1 * L, 3.9) * L ** (5 / 3)
    assert pytest.approx(np.array(list(SPECTRA.values())), rel=4e-3) == found.T


def test_without_shear_the_spectra_are_von_karmans():
    k = np.geomspace(1e-3, 1e3, 7)
    uu, vv, ww, uw = mann.spectra(k, 0.0)
    assert uu == pytest.approx(9 / 55 * (1 + k**2) ** (-5 / 6), rel=1e-3)
    assert vv == pytest.approx(3 / 110 * (3 + 8 * k**2) * (1 + k**2) ** (-11 / 6), rel=1e-3)
    assert ww == pytest.approx(vv)
    assert uw == pytest.approx(0, abs=1e-12)


def test_the_standards_parameters_give_its_ratios():
    isotropic = 2 * quad(lambda k: 9 / 55 * (1 + k**2) ** (-5 / 6), 0, np.inf)[0]
    assert variances(3.9)[:3] / isotropic == pytest.approx([3.23, 1.64, 0.87], abs=0.01)
    # Risø's note for the OC3 project.
    assert mann.alpha_epsilon(1.981, 29.4, 3.9) == pytest.approx(0.18, abs=0.002)


@pytest.mark.parametrize("gamma", [0, 0.3, 1, 2.5, 3.9, 5, 6])
def test_gamma_does_not_change_the_sigma_of_u(gamma):
    level = mann.alpha_epsilon(2.0, 50.0, gamma)
    assert np.sqrt(level * 50 ** (2 / 3) * variances(gamma)[0]) == pytest.approx(2.0 * 0.55 * 3.23**0.5, rel=3e-3)
    assert mann.sigma_1(level, 50.0, gamma) == pytest.approx(2.0)
