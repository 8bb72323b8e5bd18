"""Real files of loggers, a lidar and a sonic anemometer."""

import json

import numpy as np
import pandas as pd
import pytest

from iecwind import MastOptions, study_turbulence
from tests.support import DATA, needs_data

pytestmark = needs_data


@pytest.mark.parametrize(
    ("name", "records"),
    [
        ("mast/nrg_symphoniepro_004310_meas.txt", 37),
        ("mast/nrg_symphoniepro_671225_meas.txt", 1),
        ("mast/ZephIR_Cabauw_ZP738_10min_20200501_v1.CSV", 144),
        ("mast/ZephIR_Cabauw_ZP738_10min_20200502_v1.CSV", 144),
        ("sonic/csat3_20hz_30min_toa5.dat.gz", 36_000),
    ],
)
def test_every_file_of_measurements_loads_with_no_option(cli, name, records):
    assert json.loads(cli("ti --format json", DATA / name).out)["records"] == records


def test_lidar_days_merge_and_error_codes_enter_no_statistic():
    study = study_turbulence(sorted((DATA / "mast").glob("ZephIR*")), MastOptions(hub_height=99, diameter=120))
    summary = study.summary
    assert (summary["first"], summary["last"]) == ("2020-05-01 00:00:00", "2020-05-02 23:50:00")
    assert (summary["shear_method"], summary["shear_heights"]) == ("lidar", [38, 59, 79, 99, 139])
    assert study.speed.max() < 20


def test_the_sonic_record_gives_three_rotated_periods():
    path = DATA / "sonic" / "csat3_20hz_30min_toa5.dat.gz"
    periods = study_turbulence([path]).tables["periods"]
    raw = pd.read_csv(path, skiprows=[0, 2, 3])[["Ux", "Uy", "Uz"]].to_numpy().reshape(3, 12_000, 3)
    assert periods["wind_speed"].to_numpy() == pytest.approx(np.linalg.norm(raw.mean(axis=1), axis=1))
    variance = (periods[["sigma_u", "sigma_v", "sigma_w"]] ** 2).sum(axis=1)
    assert variance.to_numpy() == pytest.approx(raw.var(axis=1).sum(axis=1))
