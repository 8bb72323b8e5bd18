import numpy as np
import pytest
from scipy import stats

from iecwind.climate.weibull import energy_fit, likelihood_fit


@pytest.mark.parametrize(("scale", "shape"), [(9, 2), (5, 1.3), (11, 3.4)])
def test_both_weibull_fits_recover_the_parameters(scale, shape):
    speeds = stats.weibull_min.ppf((np.arange(50_000) + 0.5) / 50_000, shape, scale=scale)
    calmed = np.where(speeds < 0.15 * scale, 0, speeds)
    for fit in (likelihood_fit(speeds), energy_fit(speeds, np.ones(50_000))):
        assert (fit.scale, fit.shape) == pytest.approx((scale, shape), rel=1e-3)
    assert energy_fit(calmed, np.ones(50_000)).scale == pytest.approx(scale, rel=0.02)
    assert likelihood_fit(np.full(9, 7.0)) is energy_fit(np.full(9, 7.0), np.ones(9)) is None
