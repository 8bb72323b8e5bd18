import numpy as np
import pytest

from iecwind import InputError
from iecwind.measurements import shear

SPEEDS = np.repeat(np.arange(4.0, 25), 100)


def site(sigma_of):
    """σ is 0.1 m/s either side of a line, so that mean + 1.28 sd is ``sigma_of``."""
    swing = np.resize([0.1, -0.1], len(SPEEDS))
    return {"speed": SPEEDS, "std": sigma_of(SPEEDS) - 1.28 * swing[:100].std(ddof=1) + swing}


@pytest.mark.parametrize(
    ("iref", "cct", "category"), [(0.119, 1, "C"), (0.13, 1, "B"), (0.13, 1.1, "A"), (0.19, 1, "S")]
)
def test_the_lowest_category_and_the_fitted_iref(mast, iref, cct, category):
    verdict = mast(site(lambda v: iref * (0.75 * v + 5.6)), binning={"cct": cct}, no_filter=True).verdict
    assert verdict.category == category
    assert (verdict.iref_fitted, verdict.iref_covering) == pytest.approx((iref * cct, iref * cct))


def test_the_speeds_at_which_a_category_fails(mast):
    """0.16 V passes category B's 0.105 V + 0.784 at 14.3 m/s, and A's 0.12 V + 0.896 at 22.4 m/s."""
    verdict = mast(site(lambda v: 0.16 * v), no_filter=True).verdict
    assert (verdict.category, verdict.fails["B"], verdict.fails["A"]) == ("A", [15, 16, 17, 18, 19, 20], [])
    assert mast(site(lambda v: 0.16 * v), binning={"speed_range": (7, 25)}, no_filter=True).verdict.category == "A+"


def test_the_small_wind_line_is_recovered(mast):
    verdict = mast(site(lambda v: 0.21 * (15 + 3 * v) / 4), binning={"edition": "61400-2"}, no_filter=True).verdict
    assert (verdict.i15, verdict.ti_slope, verdict.category) == (pytest.approx(0.21), pytest.approx(3), "S")


def test_shear_of_a_record_by_both_methods():
    heights = np.array([20.0, 40, 160])
    speeds = np.array([[4, 1, np.nan], [8, 8, 8], [8, 8, 16]], dtype=float)
    assert shear.mast_exponents(speeds, heights) == pytest.approx([(1 + 1 / 3 + 0) / 3, (1 + 0) / 2, 0.5])
    assert shear.lidar_exponents(speeds, heights)[[0, 2]] == pytest.approx([2 / 7, 0.5])


def test_the_level_below_the_hub_is_extrapolated_and_its_sigma_kept(mast):
    exponents = np.linspace(0, 0.4, 101)
    columns = {f"WS{z}m": 8 * (z / 60) ** exponents for z in (30, 60, 120)} | {
        "WS60m_sd": 1.5,
        "WS120m_sd": 1,
        "WD": 90,
    }
    study = mast(columns, hub_height=100, no_filter=True)
    assert study.speed == pytest.approx(8 * (100 / 60) ** exponents)
    assert set(study.sigma) == {1.5}
    assert study.tables["shear-bands"].iloc[-1][["p1", "p10", "p50"]].tolist() == pytest.approx([0.396, 0.36, 0.2])
    cells = study.tables["shear-sector"]
    assert (cells["wind_speed"].tolist(), set(cells["direction"]), cells["count"].sum()) == ([8, 10], {90}, 101)


def test_one_level_needs_a_stated_exponent(mast):
    with pytest.raises(InputError, match="--shear"):
        mast({"WS50m": [8], "WS50m_sd": [1]}, hub_height=100)
    assert mast({"WS50m": [8], "WS50m_sd": [1]}, hub_height=100, shear=0.2).speed[0] == pytest.approx(8 * 2**0.2)


def test_one_minute_records_give_the_sigma_of_their_samples(mast):
    samples = np.random.default_rng(1).normal(10, 1, (20, 60)) + np.arange(20)[:, None] / 4
    columns = {"WS": samples.mean(axis=1), "WS_sd": samples.std(axis=1), "WD": np.resize([350, 10], 20)}
    study = mast(columns, step="1min")
    assert study.sigma == pytest.approx(samples.reshape(2, -1).std(axis=1))
    assert set(study.tables["sector"]["direction"]) == {0}
