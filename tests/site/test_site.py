"""A made-up site whose speed is 1.2 times its reference's, so that every result has a closed form."""

import json
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from iecwind import MastOptions, SiteOptions, study_site
from tests.support import ROOT, manifest

TIME = pd.date_range("2015-01-01", "2020-12-31 23:00", freq="h", name="DateTime")
_RANDOM = np.random.default_rng(8)
SPEED = pd.Series(7 * _RANDOM.weibull(2, len(TIME)) + 0.5, TIME).round(2)
DIRECTION = pd.Series(_RANDOM.uniform(0, 360, len(TIME)), TIME).round(1)
MAXIMA = 1.2 * SPEED.groupby(TIME.year).max()
# Each hour's six records, as factors of its mean.
SWING = np.array([0.9, 1.1, 0.95, 1.05, 0.98, 1.02])


def gumbel_50(maxima):
    scale = math.sqrt(6) / math.pi * maxima.std()
    return maxima.mean() + scale * (-math.log(-math.log(0.98)) - np.euler_gamma)


def write_mast(path, first, last):
    speed = np.outer(1.2 * SPEED[first:last], SWING).ravel()
    columns = {
        "Speed_80m": speed,
        "Speed_80m_SD": 0.11 * speed + np.resize([-0.02, 0.02], len(speed)),
        "Speed_80m_Max": 1.6 * speed,
        "Speed_40m": speed * 0.5**0.15,
        "Direction_78m": DIRECTION[first:last].to_numpy().repeat(6),
        "Temperature_2m": 15,
        "Pressure_2m": 950,
    }
    time = pd.date_range(first, periods=len(speed), freq="10min", name="Timestamp")
    pd.DataFrame(columns, time).round(5).to_csv(path)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    write_mast(folder / "year.csv", "2019-01-01", "2019-12-31")
    write_mast(folder / "month.csv", "2019-01-01", "2019-01-31")
    pd.DataFrame({"WS50m_m/s": SPEED, "WD50m_deg": DIRECTION}).to_csv(folder / "merra.csv")
    return folder


@pytest.fixture(scope="module")
def year(files):
    options = SiteOptions(reference=files / "merra.csv", curves=ROOT / "examples" / "curves.csv", air_density=1.225)
    return study_site([files / "year.csv"], options)


def test_the_long_term_climate(year):
    assert year.summary["long_term_mean"] == pytest.approx(1.2 * SPEED.mean(), rel=1e-4)
    assert year.summary["shear"] == pytest.approx(0.15, abs=1e-5)
    means = 1.2 * SPEED.groupby(TIME.year).mean()
    np.testing.assert_allclose(year.tables["years"]["variation_percent"], 100 * (means / means.mean() - 1), atol=0.01)
    march_at_7 = 1.2 * SPEED[(TIME.month == 3) & (TIME.hour == 7)].mean()
    assert year.tables["speed-12x24"].loc[7, "mar"] == pytest.approx(march_at_7, rel=1e-4)
    rose = year.tables["roses"].set_index(["month", "direction"]).loc[(6, 90)]
    june, east = TIME.month == 6, DIRECTION.between(85, 94.95)
    assert rose["frequency"] == pytest.approx((june & east).sum() / june.sum())
    assert rose["energy"] == pytest.approx((SPEED[june & east] ** 3).sum() / (SPEED[june] ** 3).sum(), rel=1e-3)


def test_extremes_take_measured_factors_and_keep_the_storms_that_the_filters_drop(year):
    assert 1.6 * 1.1 * MAXIMA[2019] > 40
    extremes = year.summary["extremes"]
    assert (extremes["factor_10_minutes"], extremes["factor_gust"]) == pytest.approx((1.1, 1.76), rel=1e-4)
    assert (year.summary["v50"], extremes["ve50"]) == pytest.approx(np.array([1.1, 1.76]) * gumbel_50(MAXIMA), rel=1e-4)


def test_energy_is_the_curve_at_each_hour(year):
    curve = pd.read_csv(ROOT / "examples" / "curves.csv", comment="#")
    power = pd.Series(np.interp(1.2 * SPEED, curve["wind_speed"], curve["power_kw"], 0, 0), TIME)
    assert year.summary["energy"]["gross_gwh"] == pytest.approx(power.mean() * 8760 / 1e6, rel=1e-3)
    july = power[TIME.month == 7]
    assert year.tables["energy"].loc[6, "net_gwh"] == pytest.approx(july.mean() * 744 / 1e6, rel=2e-3)
    assert year.tables["net-kw-12x24"].loc[5, "jul"] == pytest.approx(july[july.index.hour == 5].mean(), rel=1e-3)


def test_a_short_campaign_takes_the_wmos_factors_and_era5s_profile(files, tmp_path):
    columns = {"t2m": 288.15, "d2m": 283.15, "sp": 100_000, "msl": 101_325, "fg10": 2 * SPEED}
    for height, factor in ((10, 1.5 * 0.1**0.2), (100, 1.5)):
        angle = np.radians(DIRECTION)
        columns |= {f"u{height}": -factor * SPEED * np.sin(angle), f"v{height}": -factor * SPEED * np.cos(angle)}
    pd.DataFrame(columns).rename_axis("valid_time").round(5).to_csv(tmp_path / "era5.csv")
    study = study_site([files / "month.csv"], SiteOptions(reference=tmp_path / "era5.csv", exposure="off-sea"))
    hourly = gumbel_50(MAXIMA / 1.2 * 1.5 * 0.8**0.2)
    assert (study.summary["v50"], study.summary["extremes"]["ve50"]) == pytest.approx(
        (1.05 * hourly, 1.45 * hourly), rel=1e-4
    )
    assert study.summary["mcp"]["campaign_sufficient"] is False
    np.testing.assert_allclose(study.tables["mcp"]["veer"], 0, atol=0.01)
    air = study.tables["air"].set_index(["source", "quantity"])["mean"]
    assert (air["reference", "pressure"], air["reference", "humidity"]) == pytest.approx((1000, 72.0), abs=0.1)
    assert study.summary["air_density"] == pytest.approx(95_000 / 287.05 / 288.15)


def test_a_reference_on_another_clock_in_separate_columns(files, tmp_path):
    early = TIME - pd.Timedelta(hours=3)
    parts = {"YEAR": early.year, "MO": early.month, "DY": early.day, "HR": early.hour, "WS50M": SPEED}
    pd.DataFrame(parts).to_csv(tmp_path / "power.csv", index=False)
    shifted = study_site([files / "month.csv"], SiteOptions(reference=tmp_path / "power.csv", reference_shift=3))
    assert (shifted.summary["mcp"]["r2"], shifted.summary["mcp"]["best_reference_shift"]) == pytest.approx((1, 3))


def test_net_energy_agrees_with_the_farm_that_takes_the_site(cli, files):
    farm = ["--layout", ROOT / "examples" / "layout.csv", "--curves", ROOT / "examples" / "curves.csv"]
    cli("site --diameter 90 -o site", files / "month.csv", "--reference", files / "merra.csv", *farm)
    site = json.loads(Path("site/site.json").read_text())
    result = json.loads(cli("farm --climate site/site.json --diameter 90 --hub-height 80 --format json", *farm).out)
    for key in ("gross_gwh", "net_gwh"):
        assert result[key] == pytest.approx(site["energy"][key], rel=3e-3)
    checks = {row["check"]: row["value"] for row in result["checks"]}
    assert (checks["v50"], checks["air_density"]) == (site["v50"], site["hub_air_density"])
    Path("one.csv").write_text("name,x,y\nA,0,0\n")
    Path("flow.csv").write_text("name,direction,speed_up\nA,0,1.25\nA,180,1.1\n")
    hill = cli(
        "farm --layout one.csv --flow flow.csv --climate site/site.json --diameter 90 --hub-height 80 --format json"
    )
    assert json.loads(hill.out)["checks"][0]["value"] == pytest.approx(1.25 * site["v50"])
    assert (checks["shear"], checks["ambient_ti"]) == pytest.approx((0.15, 0.112), abs=3e-3)


def test_mast_to_site_to_gen_to_check(cli, files):
    cli("site --hub-height 80 -o site", files / "month.csv", "--reference", files / "merra.csv")
    site, page = json.loads(Path("site/site.json").read_text()), Path("site/report.html").read_text()
    assert page.index(f"Class {site['class']} is the lowest") < page.index("<h2")
    assert "No data. It needs a power curve" in page
    assert "<td>time</td>" in page.partition("How each column of the mast was read")[2]
    assert "https:" not in page
    cli("gen --site site/site.json -o set")
    cli("check set")
    inputs, cases = manifest("set")["inputs"], pd.DataFrame(manifest("set")["cases"])
    assert (inputs["class"], inputs["hub_height"], inputs["shear"]) == ("S", 80, 0.15)
    assert (inputs["vref"], inputs["vave"]) == pytest.approx((1.08 * gumbel_50(MAXIMA), 1.2 * SPEED.mean()), abs=0.01)
    sigma = pd.read_csv("site/ti.csv").set_index("wind_speed")["sigma_rep"]
    assert cases[(cases["dlc"] == "1.2") & (cases["wind_speed"] == 11)]["sigma"].to_numpy() == pytest.approx(sigma[11])
    assert inputs["iref"] == pytest.approx(max(sigma[v] / (0.75 * v + 5.6) for v in range(9, 17)), abs=1e-4)
    last = pd.read_csv("site/ti.csv").query("not thin").iloc[-1]
    at_cut_out = cases[(cases["dlc"] == "1.2") & (cases["wind_speed"] == 25)]["sigma"].to_numpy()
    assert at_cut_out == pytest.approx(25 * last["sigma_rep"] / last["wind_speed"], rel=1e-5)
    assert "outside the TI table" in cli("gen --site site/site.json --ti-outside error --dry-run", status=2).err
    assert "from 80 m to 150 m" in cli("gen --site site/site.json --turbine iea15mw --dlc 1.4 -o tall").err
    assert manifest("tall")["inputs"]["vref"] == pytest.approx(site["v50"] * (150 / 80) ** 0.15, abs=0.01)
    assert "does not go with class IIB" in cli("gen --site site/site.json --class IIB", status=2).err


def test_too_few_years_give_no_number(cli, files):
    pd.read_csv(files / "merra.csv").iloc[-3 * 8760 :].to_csv("short.csv", index=False)
    assert (
        "5 or more complete calendar years"
        in cli("site --reference short.csv -o site", files / "month.csv", status=2).err
    )
    assert not Path("site").exists()
    assert "an unknown" not in cli("site --reference short.csv --no-extremes -o site", files / "month.csv").out
    assert json.loads(Path("site/site.json").read_text())["v50"] is None
    assert "has no V50" in cli("gen --site site/site.json", status=2).err
    cli("gen --site site/site.json --vref 40 --dry-run")


def test_a_lone_speed_is_enough_for_a_page_that_says_what_it_lacks(cli, files):
    pd.read_csv(files / "month.csv")[["Timestamp", "Speed_80m"]].to_csv("bare.csv", index=False)
    assert "NOT of the long term" in cli("site bare.csv -o site").err
    assert Path("site/report.html").read_text().count("No data. It needs") == 13
    assert study_site(["bare.csv"], SiteOptions(mast=MastOptions(hub_height=90, shear=0.2))).summary["class"] is None
    assert "--mcp-sectors needs --reference" in cli("site bare.csv --mcp-sectors 8", status=2).err


def test_a_smooth_reference_on_another_clock_gets_a_notice(cli, files):
    smooth = SPEED.rolling(7, 1, center=True).mean() + SPEED
    pd.DataFrame({"WS50m": smooth}).shift(-2, freq="h").to_csv("early.csv")
    assert "higher with --reference-shift 2." in cli("site --reference early.csv", files / "month.csv").err


def test_an_airport_and_map_values_reach_the_summary(cli, files):
    time = pd.date_range("2018-01-01 00:53", "2018-12-31 23:53", freq="h", name="valid")
    weather = np.where(np.arange(len(time)) < 10, "-FZRA", "M")
    columns = {
        "station": "XYZ",
        "tmpf": np.where(time.day_of_year <= 3, -13, 50),
        "relh": 70,
        "p01i": 0,
        "wxcodes": weather,
    }
    pd.DataFrame(columns, time).to_csv("asos.csv")
    flags = "--airport asos.csv --icing-percent 4 --ss 1.5 --s1 0.6 --format json"
    environment = json.loads(cli(f"site {flags}", files / "month.csv").out)["environment"]
    assert (environment["temperature"]["min"], environment["temperature"]["source"]) == (-25, "airport")
    assert environment["temperature"]["days_below_minus_20"] == pytest.approx(3, rel=1e-3)
    assert environment["winter"]["freezing_hours"] == pytest.approx(10)
    assert (environment["icing"]["ice_class"], environment["seismic"]["sds"]) == (3, pytest.approx(1.0))


def test_the_extremes_follow_the_mast_and_rise_with_the_hub(files, tmp_path):
    pd.DataFrame({"WS100m": SPEED, "WS10m": 0.7 * SPEED}).to_csv(tmp_path / "two.csv")
    options = SiteOptions(reference=tmp_path / "two.csv", mast=MastOptions(hub_height=120))
    v50 = study_site([files / "month.csv"], options).summary["v50"]
    assert v50 == pytest.approx(1.08 * gumbel_50(MAXIMA) * 1.5**0.15, rel=1e-4)


def test_power_in_watts_is_refused_without_a_diameter_too(cli, files):
    Path("watts.csv").write_text("wind_speed,power,ct\n4,100000,0.8\n12,2000000,0.5\n")
    assert "seems to be in W" in cli("site --curves watts.csv", files / "month.csv", status=2).err
