"""Effective TI against the standard's formulas. A wake about a whole degree covers 21 of the 360."""

import math
from pathlib import Path

import pytest
from scipy.stats import weibull_min

PAIR, ROW = [(0, 0), (5, 0)], [(5 * n, 0) for n in range(5)]


def waked(distance, ambient=0.1):
    return math.hypot(ambient, 1 / (1.5 + 0.8 * distance / 0.8))


def mixed(parts, ambient=0.1, slope=10):
    rest = 1 - sum(share for share, _ in parts)
    return (rest * ambient**slope + sum(share * ti**slope for share, ti in parts)) ** (1 / slope)


def ti(result, name, speed=10, column="ti_eff"):
    return result["ti"].loc[(name, speed), column]


@pytest.mark.parametrize("slope", [1, 4, 10, 12.5])
def test_a_regular_row_gives_the_standards_formula(farm, slope):
    result = farm(ROW, f"--ti 0.1 --wohler {slope}")
    for name, neighbours in (("T1", 1), ("T3", 2)):
        assert ti(result, name) == pytest.approx(mixed([(21 / 360, waked(5))] * neighbours, slope=slope), rel=1e-12)
        assert ti(result, name) == pytest.approx(
            mixed([(0.06, waked(5))] * neighbours, slope=slope), rel=0.6 / 21 / slope
        )


def test_the_nearest_turbine_wins_and_ten_diameters_do_not_count(farm):
    result = farm([(0, 0), (4, 0), (8, 0), (0, 10), (0, -9.9)], "--ti 0.1 --no-large-farm")
    assert ti(result, "T1") == pytest.approx(mixed([(21 / 360, waked(4)), (21 / 360, waked(9.9))]))


def test_directions_count_by_their_probability_at_each_speed(farm):
    Path("two.csv").write_text("direction,frequency,A,k\n90,70,6,2\n270,30,12,2.5\n")
    result = farm(PAIR, "--ti 0.1", "two.csv")
    for speed in (5, 15):
        east, west = 0.7 * weibull_min.pdf(speed, 2, scale=6), 0.3 * weibull_min.pdf(speed, 2.5, scale=12)
        assert ti(result, "T2", speed) == pytest.approx(mixed([(21 / 180 * west / (east + west), waked(5))]))
    uniform = farm(PAIR, "--ti 0.1 --uniform-directions", "two.csv")
    assert ti(uniform, "T2") == pytest.approx(mixed([(21 / 360, waked(5))]))


@pytest.mark.parametrize(("edition", "quantile"), [(4, 1.28), (2, 1.0)])
def test_the_spread_and_cct_raise_the_ambient_ti(farm, edition, quantile):
    ambient = 1.1 * (0.1 + quantile * 0.02)
    result = farm(PAIR, f"--ti 0.1 --ti-std 0.02 --cct 1.1 --edition {edition}")
    assert ti(result, "T1", column="ti_ambient") == pytest.approx(ambient)
    assert ti(result, "T1") == pytest.approx(mixed([(21 / 360, waked(5, ambient))], ambient))


def test_the_formula_of_2005_adds_the_spread_last(farm):
    wake = math.sqrt(0.9 / (1.5 + 0.3 * 5 * math.sqrt(16)) ** 2 + 0.1**2)
    result = farm(PAIR, "--ti 0.1 --ti-std 0.02 --ti-model 2005")
    assert ti(result, "T1", 16) == pytest.approx(mixed([(21 / 360, wake)]) + 1.28 * 0.02)


def test_one_energys_sectors_are_averaged_linearly(farm):
    in_sector = mixed([(2 * math.degrees(math.atan(1 / 10)) / 22.5, waked(5))])
    assert ti(farm(PAIR, "--ti 0.1 --ti-model one-energy"), "T1") == pytest.approx((15 * 0.1 + in_sector) / 16)


def test_deep_in_a_large_farm_the_ambient_ti_is_raised(farm):
    # No neighbour is within 10 D, and the middle turbine has more than five others to the edge in any direction.
    grid = [(11 * i, 12 * j) for i in range(-8, 9) for j in range(-8, 9)]
    added = 0.36 / (1 + 0.2 * math.sqrt(11 * 12 / 0.64))
    result = farm(grid, "--ti 0.1 --ti-std 0.02 --speed-bins 10:10:1")
    assert ti(result, "T145") == pytest.approx((math.hypot(added, 0.1) + 0.1) / 2 + 1.28 * 0.02)
    assert 0.1256 < ti(result, "T1") < ti(result, "T145")
    assert not farm([(11 * i, 12 * j) for i in range(3) for j in range(3)], "--ti 0.1")["turbines"]["large_farm"].any()
    assert not farm([(2.5 * n, 0) for n in range(12)], "--ti 0.1")["turbines"]["large_farm"].any()
    assert farm([(2.5 * i, 8 * j) for i in range(2) for j in range(2)], "--ti 0.1")["turbines"]["large_farm"].all()


def test_a_stopped_turbine_has_no_wake_and_no_fatigue(farm):
    Path("rules.csv").write_text("name,direction_from,direction_to,speed_from,speed_to\nT2,255,285,,12\n")
    result = farm([(0, 0), (4, 0), (8, 0)], "--ti 0.1 --shutdown rules.csv")
    assert ti(result, "T3") == pytest.approx(mixed([(21 / 360, waked(8))]))
    assert ti(result, "T2") == pytest.approx(mixed([(21 / 360, waked(4)), (30 / 360, 0)]))
    assert ti(result, "T3", 20) == pytest.approx(mixed([(21 / 360, waked(4))]))


def test_a_faster_neighbour_is_beyond_its_cut_out(farm):
    Path("flow.csv").write_text("name,direction,speed_up\nT1,0,1.2\nT2,0,1\n")
    result = farm(PAIR, "--ti 0.1 --flow flow.csv")
    assert [ti(result, "T2", speed) for speed in (20, 21)] == pytest.approx([mixed([(21 / 360, waked(5))]), 0.1])
