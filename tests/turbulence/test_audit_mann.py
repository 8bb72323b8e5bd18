"""The Mann model that `check` judges by, against values from hipersim's tensor and against hipersim itself."""

import math

import numpy as np
import pytest
from scipy.special import hyp2f1

from iecwind.turbulence import audit_mann
from iecwind.turbulence.audit_models import MannModel
from iecwind.turbulence.box_audit import audit_box
from tests.support import needs_package
from tests.turbulence.audited_boxes import failures, holding, make

# By k1, for L = 33.6 m and Γ = 3.9: k1 F of uu, vv, ww and uw; then the co-coherences of u, v and w at each distance.
DISTANCES = [(0, 10), (10, 0), (0, 40), (40, 0)]
REFERENCE = {
    0.001: ([1.467, .241, .0593, -.226], [.974, .986, .870, .986, .968, .944, .795, .931, .519, .899, .874, .738]),
    0.01: ([2.343, .948, .386, -.749], [.873, .950, .803, .921, .898, .913, .204, .644, .275, .513, .461, .590]),
    0.03: ([1.511, 1.389, .613, -.598], [.654, .880, .679, .735, .735, .835, -.175, .246, .074, .013, -.198, .299]),
    0.1: ([.739, .984, .642, -.187], [.191, .608, .389, .210, .225, .559, .006, -.024, .002, -.005, -.003, .010]),
    1.0: ([.1635, .218, .212, -.0074], [0] * 12),
}  # fmt: skip


def cross(k1, rise, shift):
    return audit_mann.cross_spectra(np.array([k1]), 33.6, 3.9, np.array([rise]), np.array([shift]))[0, 0, 0]


def test_lifetime():
    kl = np.geomspace(1e-5, 1e5, 41)
    expected = kl ** (-2 / 3) / np.sqrt(hyp2f1(1 / 3, 17 / 6, 4 / 3, -(kl**-2)))
    assert audit_mann.lifetime(kl) == pytest.approx(expected, rel=1e-4)


def test_tensor():
    phi = audit_mann.tensor(0.01, np.array(0.02), np.array(-0.03), 33.6, 3.9)
    expected = {(0, 0): 30346, (1, 1): 15841, (2, 2): 734.1, (0, 1): -21776, (0, 2): -4402, (1, 2): 3302}
    assert phi == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize("k1", REFERENCE)
def test_spectra_and_coherence(k1):
    spectra, coherences = REFERENCE[k1]
    at_a_point = cross(k1, 0, 0).real
    assert k1 * at_a_point[[0, 1, 2, 0], [0, 1, 2, 2]] == pytest.approx(spectra, rel=5e-3)
    found = [cross(k1, *distance).real.diagonal() / at_a_point.diagonal() for distance in DISTANCES]
    assert np.ravel(found) == pytest.approx(coherences, abs=0.004)


def test_the_upper_point_is_downwind():
    assert np.angle(cross(0.03, 10, 0)[1, 1], deg=True) == pytest.approx(-32, abs=1)


def test_without_shear_it_is_von_karman():
    k1 = np.geomspace(1e-3, 1e3, 13)
    spectra = audit_mann.one_point_spectra(k1, 1.0, 0.0)
    assert spectra[:, 0, 0] == pytest.approx(9 / 55 * (1 + k1**2) ** (-5 / 6), rel=2e-3)
    assert spectra[:, 2, 2] == pytest.approx(3 / 110 * (3 + 8 * k1**2) * (1 + k1**2) ** (-11 / 6), rel=2e-3)


def test_variances_and_level():
    assert np.array(audit_mann.variances(3.9)) / 0.6883 == pytest.approx([3.23, 1.64, 0.87], abs=0.006)
    assert audit_mann.alpha_epsilon(1.981, 29.4, 3.9) == pytest.approx(0.18, abs=0.002)
    assert audit_mann.alpha_epsilon(1, 1, 0.0) == pytest.approx(0.4395 * 3.23, rel=2e-3)


@pytest.mark.parametrize("gamma", [0.0, 3.9, 6.0])
def test_the_spectrum_in_time_holds_the_variance(gamma):
    frequency = np.geomspace(1e-6, 1e5, 2000)
    spectrum = MannModel(17.0, 2.0, 20.0, gamma).spectra(frequency)[0]
    assert math.sqrt(np.trapezoid(spectrum, frequency)) == pytest.approx(0.99 * 2.0, rel=5e-3)


@needs_package("hipersim")
@pytest.mark.parametrize(("length", "gamma"), [(33.6, 3.9), (10.0, 1.5), (80.0, 5.0)])
def test_tensor_against_hipersim(length, gamma):
    from hipersim.turbgen.manntensor import manntensorcomponents

    k2, k3 = np.random.default_rng(1).normal(size=(2, 200)) * np.geomspace(1e-3, 1, 200)
    for k1 in (0.002, 0.05, 1.0):
        theirs = manntensorcomponents(np.full(200, k1), k2, k3, gamma, length, 1.0, 2)
        ours = audit_mann.tensor(k1, k2, k3, length, gamma)
        for pair, values in zip([(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)], theirs, strict=True):
            assert (np.abs(ours[pair] - values) < 0.01 * (theirs[0] + theirs[1] + theirs[2])).all()


@needs_package("hipersim")
def test_a_box_of_hipersim_has_our_directions(tmp_path):
    from hipersim import MannTurbulenceField

    path = make(tmp_path, ny=16, nz=16, width=60, height=60, dt=0.25, length=512, scaling="nowhere")
    level = 0.4395 * 2.0**2 * 33.6 ** (-2 / 3)
    field = MannTurbulenceField.generate(level, 33.6, 3.9, (2048, 16, 16), (3, 4, 4), seed=1, HighFreqComp=0)
    along_x = field.uvw.transpose(1, 3, 2, 0)

    def wrong_phases(values):
        return [name for name in failures(holding(path, values - values.mean(axis=0))) if name.startswith("phase")]

    # Its nodes are averages over a cell, which lack the high wavenumbers. So only the sign of a phase is compared.
    assert "spectrum of u" in failures(holding(path, along_x[::-1] - along_x.mean(axis=0)))
    assert len(wrong_phases(along_x)) == 2
    assert signs(holding(path, along_x[::-1])) == ["+", "+"]
    assert signs(holding(path, along_x)) == ["-", "-"]


def signs(box):
    return [line.found[0] for line in audit_box(box, None).lines if line.check.startswith("phase")]
