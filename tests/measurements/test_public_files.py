"""Public files of many makers. The expected values were worked out with pandas alone."""

import numpy as np
import pandas as pd
import pytest

from iecwind import MastOptions, SiteOptions, study_site, study_turbulence
from iecwind.measurements.records import read_records
from tests.support import DATA, needs_data

pytestmark = needs_data
FOLDER = DATA / "faults" / "measurements"


def site(name, reference=(), **options):
    references = [FOLDER / name for name in reference]
    return study_site(FOLDER / name, SiteOptions(mast=MastOptions(**options), reference=references, no_extremes=True))


@pytest.mark.parametrize(
    ("name", "rows", "height", "mean"),
    [
        ("triton.csv", 288, 100, 7.127),
        ("windcube_no_preamble.txt", 198, 94, 7.954),
        ("nrg_wind_explorer_mph.csv", 4720, 20.117, 5.301),
        ("ammonit.csv", 144, 80, 7.071),
        ("windographer_short_rows.csv", 300, None, 5.423),
        ("nrg_logr.dat", 6, 60.19, 1.200),
        ("m5_calms_blank.csv", 3800, 80, 5.531),
        ("breeze.csv", 1000, 40, 4.122),
        ("sam.srw", 240, 100, 7.360),
        ("dwd_hourly.txt", 10, None, 1.722),
    ],
)
def test_the_mean_speed_with_no_option(name, rows, height, mean):
    records = read_records(FOLDER / name, MastOptions())
    (sensor,) = [sensor for sensor in records.of("speed") if sensor.height == height]
    assert (len(records.time), np.nanmean(records.get(sensor))) == (rows, pytest.approx(mean, abs=5e-4))


@pytest.mark.parametrize(
    ("name", "options", "speed", "count", "ti"),
    [
        ("windcube.sta", {"hub_height": 94}, 9, 61, 0.0807),
        ("nrg_wind_explorer_mph.csv", {}, 10, 202, 0.1025),
        ("breeze.csv", {"no_filter": True}, 6, 104, 0.1526),
    ],
)
def test_the_ti_of_a_bin(name, options, speed, count, ti):
    row = study_turbulence(FOLDER / name, MastOptions(**options)).tables["ti"].set_index("wind_speed").loc[speed]
    assert (row["count"], row["ti_mean"]) == (count, pytest.approx(ti, abs=5e-5))


def test_the_air_is_from_the_right_columns():
    assert site("windcube_pth.sta", hub_height=94).summary["air_density"] == pytest.approx(1.233, abs=5e-4)
    assert site("scada_power_as_pressure.csv", height=80).summary["environment"]["pressure"] is None
    toolkit = site("wtk_empty_level.csv", hub_height=100).summary
    assert toolkit["shear"] == pytest.approx(0.0448, abs=5e-5)
    # Dry air would have 1.226.
    assert 1.226 - 0.008 < toolkit["air_density"] < 1.226


def test_calms_are_apart_from_north():
    north = site("calms.csv").tables["measured-sectors"].iloc[0]
    assert (north["frequency"], north["calm"]) == pytest.approx((0.00847, 0.1024), abs=5e-6)


def test_two_stated_clocks_give_the_fit_of_one():
    mast = pd.read_csv(FOLDER / "mast_offset.csv")["Spd80m"]
    reference = pd.read_csv(FOLDER / "reference_utc.csv")
    r2 = mast.corr(np.hypot(reference["u_100"], reference["v_100"])) ** 2
    assert site("mast_offset.csv", ["reference_utc.csv"]).summary["mcp"]["r2"] == pytest.approx(r2)


def test_the_first_node_of_era5():
    values = read_records(FOLDER / "era5.nc", MastOptions(node=1)).values
    speed = np.hypot(values["u100"], values["v100"])
    assert (len(speed), speed.mean()) == (744, pytest.approx(8.316, abs=5e-4))
