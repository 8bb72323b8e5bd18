"""The interval of the representative TI, and what a category verdict says of it."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks.worlds import WORLDS, turbulence
from iecwind import ti_by_speed
from iecwind.measurements.category import shortfall
from iecwind.measurements.intervals import jackknife_error, representative_factors, student_factor
from tests.support import ROOT

EXAMPLE = ROOT / "examples" / "mast.csv"


def test_students_quantile_and_the_jackknife_of_a_mean():
    freedom = np.array([1, 2, 2.5, 3, 5, 8, 11, 30, 1000])
    assert student_factor(freedom) == pytest.approx(stats.t.ppf(0.95, freedom), rel=0.01)
    values = np.array([3.0, 1, 4, 1, 5, 9])
    assert jackknife_error((values.sum() - values) / 5) == pytest.approx(stats.sem(values))


def test_the_intervals_hold_the_truth_nine_times_in_ten():
    world = WORLDS["plain"]
    random = np.random.default_rng(3)
    true = ti_by_speed(*turbulence(world, 7300, random)).set_index("wind_speed")["sigma_rep"]
    held = []
    for _ in range(60):
        speed, sigma = turbulence(world, 60, random)
        used = speed >= 3
        low, high = representative_factors(600.0 * np.flatnonzero(used), speed[used], sigma[used], 600)
        bins = ti_by_speed(speed, sigma)
        ratio = true.reindex(bins["wind_speed"]).to_numpy() / bins["sigma_rep"]
        held += ratio.between(low, high)[~bins["thin"]].tolist()
    assert 0.85 <= np.mean(held) <= 0.95


def test_a_bin_from_one_spell_has_no_interval():
    speed = np.where(np.arange(4000) < 40, 20.0, 8.0)
    factors = representative_factors(600.0 * np.arange(4000), speed, np.resize([1, 1.2, 1.7], 4000), 600)
    assert np.isnan(factors).tolist() == [[False, True]] * 2


def test_a_limit_inside_the_interval_is_named(cli):
    """The example's σ is that of Iref 0.13, so this Cct puts it on category B's 0.14."""
    assert "That holds at both ends" in cli("ti", EXAMPLE).out
    near = f"ti --cct {0.14 / 0.13}"
    assert "The limit of category B lies inside the interval at" in cli(near, EXAMPLE).out
    document = json.loads(cli(f"{near} --format json", EXAMPLE).out)
    assert document["category_interval"] == ["B", "A"]
    assert (bool(document["in_doubt"]["B"]), document["in_doubt"]["A"]) == (True, [])


def test_the_interval_comes_last_in_the_csv_and_gen_does_not_take_it(cli):
    cli("ti --class IIB -o ti.csv", EXAMPLE)
    assert list(pd.read_csv("ti.csv"))[-4:] == ["edition", "ti_class", "ti_iec_low", "ti_iec_high"]
    assert "'sigma_rep'" in cli("gen --class IIB --dlc 1.2 --ti-table ti.csv --ti-outside hold --dry-run").err


def test_two_days_give_no_category_unless_the_rows_have_no_times(cli):
    frame = pd.DataFrame({"Speed": 10 + np.resize([0, 0.1, -0.2], 288), "Speed_SD": np.resize([1, 1.1], 288)})
    frame.set_axis(pd.date_range("2024-01-01", periods=288, freq="10min", name="Timestamp")).to_csv("days.csv")
    assert "can be named: the records with a σ add up to 2 days, and 14" in cli("ti --no-filter days.csv").out
    document = json.loads(cli("ti --no-filter days.csv --format json").out)
    assert (document["category"], document["category_interval"]) == (None, None)
    Path("rows.csv").write_text(frame.to_csv(index=False))
    assert "Category C is the lowest" in cli("ti --no-filter rows.csv").out


@pytest.mark.parametrize(
    ("days", "recovery", "enough"), [(13.9, 1, False), (14, 0.25, True), (70, 0.02, False), (180, 0.02, True)]
)
def test_how_much_a_verdict_needs(days, recovery, enough):
    assert (shortfall(days, recovery, "a speed") is None) == enough
