import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from iecwind import InputError
from iecwind.site import air, mcp
from iecwind.site.extremes import fit_annual_maxima
from iecwind.site.series import averaged_wind, season_weights
from iecwind.site.sufficiency import enough_data, is_sufficient
from iecwind.standard.distribution import Gumbel

RANDOM = np.random.default_rng(1)


def hours(count, directions=(0, 360)):
    random = np.random.default_rng(count)
    columns = {"speed": 8 * random.weibull(2, count), "direction": random.uniform(*directions, count)}
    return pd.DataFrame(columns, index=pd.date_range("2020-01-01", periods=count, freq="h"))


def test_gumbel_recovers_the_parameters_of_a_sample():
    fit = fit_annual_maxima(stats.gumbel_r.rvs(28, 2.5, 20_000, random_state=3))
    assert (fit.mode, fit.scale) == pytest.approx((28, 2.5), abs=0.06)
    assert Gumbel(28, 2.5).level(50) == pytest.approx(stats.gumbel_r.ppf(0.98, 28, 2.5))
    assert Gumbel(28, 2.5).level(1) == 28
    with pytest.raises(InputError, match="there are 4"):
        fit_annual_maxima(np.array([25.0, 27, 30, 26]))


def test_the_orthogonal_line_is_the_first_principal_axis():
    x = RANDOM.normal(8, 3, 500)
    points = np.array([x + RANDOM.normal(0, 1, 500), 1.3 * x - 1 + RANDOM.normal(0, 1, 500)])
    axis = np.linalg.svd(points.T - points.mean(axis=1))[2][0]
    assert mcp.orthogonal_line(*points).slope == pytest.approx(axis[1] / axis[0])


def test_directions_are_averaged_round_the_circle():
    time = np.datetime64("2020-01-01T00:00") + np.arange(11) * np.timedelta64(10, "m")
    wind = averaged_wind(time, np.arange(11.0), np.resize([350.0, 10.0], 11), 600, "hour", 0.9)
    assert wind.to_numpy().tolist() == [[2.5, 0.0]]


def test_a_site_that_is_its_reference_has_slope_one():
    wind = hours(9000)
    fit = mcp.correlate(wind, wind, 16)
    np.testing.assert_allclose(fit.table[["slope", "offset", "r2", "veer"]], [[1, 0, 1, 0]] * 16, atol=1e-9)
    assert not fit.notices


def test_each_sector_has_its_line_and_an_unseen_one_takes_that_of_all():
    reference = hours(9000, (12, 348))
    factor = np.where(reference["direction"].between(78.75, 101.25), 1.5, 1.0)
    fit = mcp.correlate(reference.assign(speed=reference["speed"] * factor), reference, 16)
    later = pd.DataFrame({"speed": 10.0, "direction": [90, 180, 0, np.nan]})
    overall = 10 * fit.overall.slope + fit.overall.offset
    assert fit.predict(later)["speed"].tolist() == pytest.approx([15, 10, overall, overall])
    assert fit.notices == ["The sectors at 0° have too few data, and take the line of all directions."]


def test_a_short_campaign_with_an_unseen_sector_gets_one_line():
    wind = hours(3000, (12, 348))
    fit = mcp.correlate(wind, wind, 16)
    assert len(fit.table) == 1
    assert "One line is fitted" in fit.notices[0]


def test_a_poor_correlation_is_a_warning_and_no_overlap_an_error():
    wind = hours(9000)
    fit = mcp.correlate(wind.assign(speed=wind["speed"] + RANDOM.normal(0, 4, 9000)), wind, 1)
    assert "below 0.6" in fit.notices[0]
    with pytest.raises(InputError, match="0 periods in common"):
        mcp.correlate(wind.iloc[:100], wind.iloc[100:], 16)


def test_a_clock_offset_is_found():
    speed = hours(2000)["speed"].rolling(6).mean().dropna()
    assert mcp.clock_offset(speed, speed.shift(-5, freq="h"))[0] == 5
    assert mcp.clock_offset(speed, speed) == (0, 0)


def test_an_extra_winter_does_not_raise_the_mean():
    time = pd.date_range("2021-01-01", "2022-02-28 23:00", freq="h")
    assert season_weights(time) @ np.where(time.month <= 2, 12, 6) == pytest.approx(6 + 6 * 59.25 / 365.25)


def test_a_short_campaign_needs_every_cell():
    # With a cut-in of 2, a P85 of 9.4 and a gust P90 of 13 m/s, the bands end at 8 and 12 m/s.
    cells = [(v, d) for d in range(0, 360, 30) for v in (2, 4, 6, 8) for _ in range(54)]
    cells += [(10, 240)] * 144 + [(12, 240)] * 144 + [(20, 240)] * 504

    def conditions(records):
        return enough_data(*np.array(records, dtype=float).T, 600, 2, 9.4, 13, 8)

    assert [row["found"] for row in conditions(cells)] == [3384, 54, 144, 648, 1008]
    assert is_sufficient(conditions(cells))
    assert not is_sufficient(conditions(cells[1:]))
    assert not is_sufficient(conditions(cells[:-1]))
    assert is_sufficient(conditions([(5, 0)] * 52_560))


def test_air_against_the_standard_atmosphere_and_a_table_of_moist_air():
    assert air.air_density(15.0, 1013.25, 0.0) == pytest.approx(1.225, abs=1e-4)
    assert air.air_density(20.0, 1013.25, 100.0) == pytest.approx(1.194, abs=1e-3)
    assert 1.225 * air.density_ratio(15, 1000) == pytest.approx(1.1117, abs=2e-4)


def test_cold_days_count_whole_years_only():
    temperature = pd.Series(0.0, pd.date_range("2021-01-01", "2023-01-31", freq="h"))
    temperature[["2021-01-05 03:00", "2021-01-05 04:00", "2022-02-01 00:00", "2023-01-09 00:00"]] = [-21, -25, -41, -30]
    assert list(air.cold_days(temperature).values()) == pytest.approx([1, 0.5], rel=1e-3)
    assert math.isclose(air.statistics("x", pd.DataFrame(dict.fromkeys(air.QUANTITIES, temperature)))[0]["min"], -41)
