"""Intervals, exceedance levels, storms, gaps and coarse references, against formulas and made-up truths."""

import json
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks import worlds
from iecwind import InputError, MastOptions, SiteOptions, study_site
from iecwind.site import mcp
from iecwind.site.extremes import fifty_year_interval
from iecwind.site.gaps import with_gaps_filled
from iecwind.site.hold_out import hold_out
from iecwind.site.reference import read_reference
from iecwind.site.storms import annual_maxima, storm_ratio
from iecwind.standard.distribution import Gumbel
from tests.support import ROOT

EXAMPLE = ROOT / "examples" / "mast.csv"
CURVES = ROOT / "examples" / "curves.csv"
TIME = pd.date_range("2015-01-01", "2020-12-31 23:00", freq="h", name="Time")
_HOURS = worlds.simulate(worlds.World(), len(TIME), np.random.default_rng(2))
SPEED = pd.Series(_HOURS.reference, TIME, name="WS80m").round(3)


def write_mast(path, speed):
    speed.rename("Speed_80m").rename_axis("Timestamp").round(4).to_csv(path)


def test_the_intervals_of_the_mean_and_v50_hold_the_truth():
    """A 90 % interval holds it in 22 or more of 30 trials. benchmarks/coverage.py has the full study."""
    world = worlds.WORLDS["hills"]
    random = np.random.default_rng(4)
    mean, v50 = worlds.truth(world, 4, random)
    results = [worlds.estimates(*worlds.mast_and_reference(world, 6, 270, random)) for _ in range(30)]
    for key, true in (("mean", mean), ("v50", v50)):
        estimate, low, high = np.array([result[key] for result in results]).T
        assert np.sum((low <= true) & (true <= high)) >= 22
        assert np.mean(high - low) == pytest.approx(2 * 1.645 * estimate.std(), rel=0.5)
        assert estimate.mean() == pytest.approx(true, rel=0.06)


def test_the_interval_of_a_gumbel_fit_holds_the_true_level_nine_times_in_ten():
    low, high = fifty_year_interval(Gumbel(np.array(0.0), np.array(1.0)), 10, 0.0)
    fits = Gumbel.fitted(stats.gumbel_r.rvs(25, 2, (10, 20_000), random_state=1))
    true = (stats.gumbel_r.ppf(0.98, 25, 2) - fits.mode) / fits.scale
    assert (np.mean(true < low), np.mean(true > high)) == pytest.approx((0.05, 0.05), abs=0.007)


def test_one_freak_record_hardly_moves_the_factor():
    series = SPEED["2016"]
    measured = 1.1 * series
    measured[series.idxmax()] *= 1.3
    assert 1.1 < storm_ratio(measured, series).value < 1.1 * 1.04


def test_a_storm_over_new_year_counts_once_and_years_may_start_in_july():
    speed = pd.Series(5.0, TIME)
    speed[["2016-12-31 22:00", "2017-01-01 03:00", "2017-03-01 00:00", "2017-11-01 00:00"]] = [30, 29, 20, 18]
    speed[["2018-12-31 23:00", "2019-01-01 00:00", "2019-05-01 00:00"]] = [25, 25, 12]
    assert annual_maxima(speed, 1).loc[2016:2019].tolist() == [30, 20, 25, 12]
    from_july = annual_maxima(speed, 7)
    assert from_july.loc[2016:2018].tolist() == [30, 18, 25]
    assert 2020 not in from_july.index


def test_a_held_out_block_has_no_part_in_its_own_prediction():
    reference = SPEED.iloc[:1200].to_frame("speed").assign(direction=np.nan)
    site = reference.assign(speed=reference["speed"] * np.where(np.arange(1200) < 100, 1.25, 1))
    test = hold_out(mcp.correlate(site, reference, 1), reference, np.full(1200, 1 / 1200))
    assert (test.table["error_percent"][0], test.summary["hold_out_worst_percent"]) == pytest.approx((-20, -20))


def test_p90_from_stated_terms(tmp_path):
    """Power in proportion to the speed has a sensitivity of 1."""
    write_mast(tmp_path / "mast.csv", SPEED["2016"])
    (tmp_path / "line.csv").write_text("wind_speed,power_kw,ct\n0,0,0.8\n20,2000,0.8\n40,4000,0.8\n")
    stated = {"variability": 4, "anemometer": 3, "wakes": 10}
    study = study_site(tmp_path / "mast.csv", SiteOptions(curves=tmp_path / "line.csv", uncertainty=stated))
    energy = study.summary["energy"]
    of_mean = 4 / math.sqrt(8784 / 8766)
    for suffix, future in (("", 4 / math.sqrt(20)), ("_one_year", 4)):
        spread = math.hypot(of_mean, future, 3, 5) / 100
        expected = stats.norm.ppf([0.25, 0.1], energy["net_gwh"], spread * energy["net_gwh"])
        assert [energy[f"p75{suffix}_gwh"], energy[f"p90{suffix}_gwh"]] == pytest.approx(expected, rel=1e-4)
    ends = study.summary["long_term_mean"] * np.exp(stats.norm.ppf([0.05, 0.95]) * of_mean / 100)
    assert study.summary["uncertainty"]["long_term_mean"] == pytest.approx(ends, rel=1e-4)
    sources = {term["term"]: term["source"] for term in study.summary["uncertainty"]["terms"]}
    assert (sources["anemometer"], sources["power_curve"]) == ("stated", "default")
    assert any("wakes is not used" in notice for notice in study.notices)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--uncertainty anemometre=1", "anemometer"),
        ("--uncertainty wakes=-1", "from 0 to 100"),
        ("--year-start 13", "from 1 to 12"),
        ("--year-start 7 --no-extremes", "does not go with"),
    ],
)
def test_bad_flags(cli, flags, message):
    assert message in cli(f"site {flags}", EXAMPLE, status=2).err


def test_a_v50_on_the_limit_of_a_class_is_in_doubt(cli):
    maxima = SPEED.groupby(TIME.year).max()
    scale = 37 / (1.08 * (maxima.mean() + 2.592 * maxima.std()))
    SPEED.to_csv("reference.csv")
    write_mast("mast.csv", scale * SPEED["2016-01":"2016-03"])
    result = cli("site mast.csv --reference reference.csv --no-filter -o site")
    site = json.loads(Path("site/site.json").read_text())
    assert site["uncertainty"]["v50"][0] < 37.5 < site["uncertainty"]["v50"][1]
    assert site["speed_class_interval"][0] == "III" != site["speed_class_interval"][1]
    assert pd.read_csv("site/checks.csv").set_index("check")["limit_in_interval"]["v50"]
    for text in (result.out, Path("site/report.html").read_text()):
        assert "That is not certain" in text
        assert "the limit lies inside the 90 % interval" in text


@pytest.mark.parametrize("with_reference", [False, True])
def test_calms_that_are_left_blank_do_not_raise_the_mean(tmp_path, with_reference):
    hourly = SPEED["2016-01":"2016-02"]
    swing = np.random.default_rng(6).normal(0, 0.5, (len(hourly), 6))
    speed = np.abs(hourly.to_numpy()[:, None] + swing - swing.mean(axis=1, keepdims=True)).ravel()
    records = pd.Series(speed, pd.date_range("2016-01-01", periods=len(speed), freq="10min"))
    assert records[records > 2].mean() > 1.04 * records.mean()
    write_mast(tmp_path / "mast.csv", records.where(records > 2))
    SPEED["2016"].to_csv(tmp_path / "reference.csv")
    options = SiteOptions(reference=[tmp_path / "reference.csv"] * with_reference, no_extremes=True)
    study = study_site(tmp_path / "mast.csv", options)
    true = SPEED["2016"].mean() if with_reference else records.mean()
    assert study.summary["long_term_mean"] == pytest.approx(true, rel=0.025)
    assert any("missing mostly in light wind" in notice for notice in study.notices)


def test_absent_rows_are_filled_like_blanks_and_gaps_by_chance_are_not():
    time = np.datetime64("2020-01-01", "ms") + np.arange(1001) * np.timedelta64(10, "m")
    speed = np.resize([9.0, 9, 9, 9, 9, 9, 1, 2, 3, 4], 1001)
    kept = ~np.isin(speed, (2, 3))
    filled = with_gaps_filled(time[kept], speed[kept], np.full(kept.sum(), 90.0), 600)
    assert (filled.time == time).all()
    assert filled.speed == pytest.approx(speed)
    assert set(filled.direction) == {90}
    by_chance = np.where(np.random.default_rng(1).random(1001) < 0.1, np.nan, SPEED.iloc[:1001])
    assert not with_gaps_filled(time, by_chance, by_chance, 600).notices


def test_two_days_give_no_class_but_still_a_site(cli):
    Path("days.csv").write_text("".join(EXAMPLE.read_text().splitlines(keepends=True)[:290]))
    assert "can be named: the records with a speed add up to 2 days" in cli("site days.csv").out
    Path("site.json").write_text(cli("site days.csv --format json").out)
    site = json.loads(Path("site.json").read_text())
    assert [site[key] for key in ("class", "speed_class", "category")] == [None] * 3
    assert study_site("days.csv").tables["checks"].set_index("check")["status"]["speed_distribution"] == "no data"
    cli("gen --site site.json --vref 40 --iref 0.14 --dlc 1.4 --dry-run")
    cli("farm --climate site.json --diameter 90 --hub-height 80 --layout", ROOT / "examples" / "layout.csv")


def test_two_percent_recovery_gives_no_class(tmp_path):
    write_mast(tmp_path / "mast.csv", SPEED[np.arange(len(SPEED)) % 1200 < 24])
    summary = study_site(tmp_path / "mast.csv").summary
    assert summary["speed_class"] is None
    assert "2.0% of the campaign has a speed" in summary["lacking"]


@pytest.mark.parametrize(("rule", "period"), [("3h", "3-hour period"), ("D", "day"), ("MS", "month"), ("ME", "month")])
def test_a_coarse_reference_gives_the_mean_and_the_campaign_the_distribution(tmp_path, rule, period):
    SPEED.resample(rule).mean().to_csv(tmp_path / "means.csv")
    write_mast(tmp_path / "mast.csv", 1.2 * SPEED["2017"])
    options = SiteOptions(reference=tmp_path / "means.csv", curves=CURVES, air_density=1.225)
    study = study_site(tmp_path / "mast.csv", options)
    assert (study.summary["mcp"]["period"], study.summary["v50"]) == (period, None)
    assert study.summary["long_term_mean"] == pytest.approx(1.2 * SPEED.mean(), rel=1e-3)
    hours = 1.2 * SPEED["2017"] * SPEED.mean() / SPEED["2017"].mean()
    assert study.summary["weibull"]["shape"] == pytest.approx(stats.weibull_min.fit(hours, floc=0)[0], rel=0.05)
    curve = pd.read_csv(CURVES, comment="#")
    power = np.interp(hours, curve["wind_speed"], curve["power_kw"], 0, 0)
    assert study.summary["energy"]["gross_gwh"] == pytest.approx(power.mean() * 8760 / 1e6, rel=5e-3)
    assert study.tables["years"]["speed_mean"].tolist() == pytest.approx(
        (1.2 * SPEED.groupby(TIME.year).mean()).tolist(), rel=1e-3
    )
    assert any("gives only the long-term mean" in notice for notice in study.notices)


def test_daily_means_of_components_are_refused(tmp_path):
    pd.DataFrame({"u100": np.linspace(3, 5, 100), "v100": 4.0}, TIME[:2400:24]).to_csv(tmp_path / "days.csv")
    with pytest.raises(InputError, match="opposite winds cancel"):
        read_reference([tmp_path / "days.csv"], 80, MastOptions())


def test_a_speed_takes_its_direction_from_the_components_at_its_height(tmp_path):
    columns = {"u_10": 0, "v_10": 2, "u_100": 5, "v_100": 0, "u_850": 9, "v_850": 9, "ws_100m": 5.1}
    pd.DataFrame(columns, TIME[:48]).mul(np.linspace(1, 2, 48), axis=0).to_csv(tmp_path / "era5.csv")
    reference = read_reference([tmp_path / "era5.csv"], 80, MastOptions())
    assert reference.wind.iloc[0].tolist() == pytest.approx([5.1, 270])
    assert sorted(reference.levels) == [10, 100]
