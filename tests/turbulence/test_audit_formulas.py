"""The formulas that a box is judged by, against values worked by hand."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from iecwind.turbulence.audit_formulas import coherence, component_sigmas, length_scale, spectra


@pytest.mark.parametrize(
    ("hub_height", "edition_2", "expected"),
    [(20, True, 14), (30, True, 21), (50, True, 21), (50, False, 35), (60, False, 42), (90, False, 42)],
)
def test_the_length_scale_grows_with_height_up_to_the_ceiling_of_the_edition(hub_height, edition_2, expected):
    assert length_scale(hub_height, edition_2) == pytest.approx(expected)


@pytest.mark.parametrize(("model", "expected"), [("kaimal", [2, 1.6, 1]), ("von-karman", [2, 2, 2])])
def test_component_sigmas(model, expected):
    assert_allclose(component_sigmas(model, 2.0), expected)


@pytest.mark.parametrize(("component", "time", "plateau"), [(0, 16.2, 259.2), (1, 5.4, 55.296), (2, 1.32, 5.28)])
def test_kaimal_by_hand(component, time, plateau):
    # `time` is L/V and `plateau` is 4 σ² L/V. Where 6 f L/V = 7, the denominator is 8^(5/3) = 32.
    frequency = np.array([0, 7 / (6 * time)])
    found = spectra("kaimal", frequency, hub_speed=10.0, sigma_1=2.0, scale=20.0)
    assert_allclose(found[component], [plateau, plateau / 32])


def test_von_karman_by_hand():
    # L/V = 7 s. Where 71 n² = 63, the denominators are 64^(5/6) = 32 and 64^(11/6) = 2048, and 1 + 189 n² = 11978/71.
    frequency = np.array([0, np.sqrt(63 / 71) / 7])
    found = spectra("von-karman", frequency, hub_speed=10.0, sigma_1=2.0, scale=20.0)
    across = [56, 56 * 11978 / 71 / 2048]
    assert_allclose(found, [[112, 3.5], across, across])


# The standard rounds von Karman's 70.8 and 188.8 to 71 and 189, which loses up to 0.3 % of the variance.
@pytest.mark.parametrize(
    ("model", "variances", "tolerance"), [("kaimal", [9, 5.76, 2.25], 1e-5), ("von-karman", [9, 9, 9], 3e-3)]
)
def test_spectra_integrate_to_the_variance(model, variances, tolerance):
    frequency = np.geomspace(1e-9, 1e9, 20_000)
    found = spectra(model, frequency, hub_speed=12.0, sigma_1=3.0, scale=42.0)
    assert_allclose(np.trapezoid(found, frequency), variances, rtol=tolerance)


@pytest.mark.parametrize(
    ("edition_2", "distance", "frequency", "exponents"),
    [(True, 70.0, 0.16 / 7, [1.056, 1.76]), (False, 162.0, 0.16 / 16.2, [1.44, 2.4])],
)
def test_coherence_by_hand(edition_2, distance, frequency, exponents):
    # `distance` is Lc and f Lc/V = 0.16, so the root is 0.12 at no frequency and √(0.16² + 0.12²) = 0.2 at this one.
    distances = np.array([0, distance / 2, distance])
    found = coherence(np.array([0, frequency]), distances, hub_speed=10.0, scale=20.0, edition_2=edition_2)
    assert_allclose(-np.log(found), [[0, exponent / 2, exponent] for exponent in exponents])
