"""Real files, beside the values of brightwind and plain numpy."""

import gzip
import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from iecwind import MastOptions, study_turbulence
from iecwind.measurements import shear
from tests.support import DATA, needs_data

pytestmark = needs_data
MAST = DATA / "mast" / "demo_mast.csv.gz"


@pytest.fixture(scope="module")
def unfiltered():
    return study_turbulence([MAST], MastOptions(no_filter=True))


def test_the_ti_table_matches_the_peers(cli):
    ours = pd.read_csv(io.StringIO(cli("ti --speed Spd80mN --std Spd80mNStd --no-filter --format csv", MAST).out))
    theirs = pd.read_csv(DATA / "expected" / "mast_ti_by_speed.csv")
    names = {
        "wind_speed": "speed_bin", "count": "bw_TI_Count", "ti_mean": "bw_Mean_TI", "ti_p90": "bw_Rep_TI",
        "ti_std": "bw_TI_2Sigma", "ti_char": "np_ti_mean_plus_1sd", "ti_rep": "np_ti_mean_plus_1p28sd",
        "sigma_mean": "np_sigma_mean", "sigma_std": "np_sigma_sd", "sigma_p90": "np_sigma_p90",
    }  # fmt: skip
    found = ours[ours["count"] > 1][list(names)].to_numpy()
    assert found == pytest.approx(theirs[list(names.values())].to_numpy(), abs=1e-6)


def test_the_shear_matches_the_peers(unfiltered):
    three, two = json.loads((DATA / "expected" / "mast_summary.json").read_text())["shear"]
    assert unfiltered.summary["shear"] == pytest.approx(three["bw_alpha"], abs=1e-9)
    assert unfiltered.summary["shear_records"] == three["records"]
    frame = pd.read_csv(MAST)
    for peer, method in ((three, shear.lidar_exponents), (two, shear.mast_exponents)):
        speeds = frame[peer["columns"]].to_numpy().T
        exponents = method(speeds[:, (speeds > 3).all(axis=0)], np.array(peer["heights_m"], dtype=float))
        assert np.mean(exponents) == pytest.approx(peer["np_mean_of_per_record_alpha"], abs=1e-9)


def test_the_names_say_what_the_data_model_says(unfiltered):
    options = MastOptions(no_filter=True, data_model=DATA / "mast" / "demo_mast_iea43_data_model.json")
    by_model = study_turbulence([DATA / "mast" / "demo_mast_toa5_excerpt.csv"], options).tables["columns"]
    by_name = unfiltered.tables["columns"]
    assert len(by_name) == 12
    assert by_model.set_index("mean").sort_index().equals(by_name.set_index("mean").sort_index())


def test_the_stuck_vanes_and_the_dead_anemometer_are_found():
    removed = study_turbulence([MAST]).tables["filters"].query("filter == 'stuck'").set_index("sensor")["removed"]
    assert removed[removed > 100].to_dict() == pytest.approx(
        {"Spd80mS": 11_583, "Dir78mS": 15_029, "Dir58mS": 47_832}, abs=50
    )


def test_the_cleaning_file_takes_its_periods():
    options = MastOptions(no_filter=True, cleaning=DATA / "mast" / "demo_mast_cleaning.csv")
    removed = study_turbulence([MAST], options).tables["filters"].set_index("sensor")["removed"]
    assert removed["Spd80mS"] - removed["Spd80mN"] == pytest.approx(11_583, abs=40)
    assert removed["T2m"] == 3


def test_every_file_of_measurements_loads_with_no_option(cli):
    paths = [*(DATA / "mast").iterdir(), *(DATA / "sonic").iterdir()]
    paths = [path for path in paths if not any(word in path.name for word in ("cleaning", "iea43", "merra2"))]
    counts = {path.name[:30]: json.loads(cli("ti --format json", path).out)["records"] for path in paths}
    assert sorted(counts.values()) == [1, 37, 144, 2000, 2000, 36_000, 95_629]
    assert len(paths) == 8


def test_the_excerpts_give_the_table_of_the_same_rows(cli):
    with gzip.open(MAST, "rb") as file:
        Path("rows.csv").write_bytes(b"".join(next(file) for _ in range(2001)))
    others = [DATA / "mast" / f"demo_mast_{name}" for name in ("toa5_excerpt.csv", "windographer_excerpt.txt")]
    expected = cli("ti rows.csv --format json").out
    assert [cli("ti --format json", path).out for path in others] == [expected] * 2
    merged = json.loads(cli("ti rows.csv --format json", *others).out)
    assert merged["notices"].pop(0) == "4,000 records repeat a time and count once."
    assert merged == json.loads(expected)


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
