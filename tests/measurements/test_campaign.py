"""Dead and empty levels, calms, and the files that show a campaign."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from iecwind import MastOptions, study_turbulence
from iecwind.climate.position_files import read_climate
from tests.support import ROOT

N = 2000
FIRST_HALF = np.arange(N) < N // 2
LOWER = np.where(FIRST_HALF, 6, 9) + 2 * np.sin(np.arange(N) / 7)
DIRECTION = np.where(np.arange(N) % 2, 90.0, 270.0)


def test_a_dead_top_cup_is_filled_by_sector_from_a_lower_one(mast):
    truth = np.where(DIRECTION == 90, 1.05, 1.2) * LOWER
    top = np.where(FIRST_HALF, truth, 0.35)
    columns = {"Spd80m": top, "Spd80mStd": FIRST_HALF * 1.0, "Spd40m": LOWER, "Dir78m": DIRECTION}
    study = mast(columns)
    series = study.series()
    assert series["speed 80 m (m/s)"].to_numpy() == pytest.approx(truth)
    assert series["flags"].tolist() == [""] * 1000 + ["filled stuck"] * 1000
    assert (study.summary["used"], study.summary["filled"], study.summary["recovery"]["speed"]) == (1000, 1000, 0.5)
    assert mast(columns, no_fill=True).series()["speed 80 m (m/s)"].count() == 1000


def test_a_level_that_does_not_follow_fills_nothing(mast):
    study = mast({"Spd80m": np.where(FIRST_HALF, LOWER, np.nan), "Spd80mStd": 1, "Spd40m": 6 + np.cos(np.arange(N))})
    assert study.summary["filled"] == 0
    assert any("no level follows closely enough" in notice for notice in study.notices)


@pytest.mark.parametrize(
    "more",
    [
        {"Spd60m": np.nan},
        {
            "Spd60m": np.where(FIRST_HALF, 0.75**0.2 * LOWER, np.nan),
            "Spd20m": np.where(FIRST_HALF, np.nan, 0.25**0.2 * LOWER),
        },
        {"Spd100m": 0.35, "Spd100mStd": 0},
    ],
)
def test_an_empty_level_does_not_cost_the_others_their_shear(mast, more):
    study = mast({"Spd80m": LOWER, "Spd80mStd": 1, "Spd40m": 0.5**0.2 * LOWER, **more}, hub_height=110)
    assert study.summary["shear"] == pytest.approx(0.2)
    assert study.speed == pytest.approx((110 / 80) ** 0.2 * LOWER)


@pytest.mark.parametrize(("run", "removed"), [(143, 0), (144, 144)])
def test_a_vane_of_16_points_may_stand_still_for_a_day(mast, run, removed):
    direction = 22.5 * (np.arange(N) // 20 % 15 + 1)
    direction[:run] = 0
    filters = mast({"Spd80m": LOWER, "Spd80mStd": 1, "Dir78m": direction}).tables["filters"]
    assert filters["removed"].sum() == removed


@pytest.fixture
def calms(cli):
    """A fifth is calm, logged as 0 m/s from 0 degrees. The wind blows at 8.25 m/s from the east or the west."""
    is_calm = np.arange(N) % 10 < 2
    columns = {"Time": pd.date_range("2024-01-01", periods=N, freq="10min"), "Spd80m": np.where(is_calm, 0, 8.25)}
    pd.DataFrame(columns | {"Spd80mStd": ~is_calm * 1.0, "Dir78m": ~is_calm * DIRECTION}).to_csv(
        "mast.csv", index=False
    )


@pytest.mark.usefixtures("calms")
def test_calms_are_in_no_sector_and_still_count_in_the_mean(cli):
    assert json.loads(cli("ti mast.csv --format json --write-tab mast.tab").out)["calm"] == 0.2
    lines = Path("mast.tab").read_text().splitlines()
    assert float(lines[1].split()[2]) == 80
    assert np.array(lines[3].split(), dtype=float).tolist() == [0, 0, 0, 50, 0, 0, 0, 0, 0, 50, 0, 0]
    bins = np.array([line.split() for line in lines[4:]], dtype=float)
    assert bins[:, [0, 4]].tolist() == [[1, 200], *([edge, 0] for edge in range(2, 9)), [9, 800]]
    # The calms lie in the bin from 0 to 0.5 m/s.
    assert read_climate(Path("mast.csv"), 80).mean == pytest.approx(0.8 * 8.25 + 0.2 * 0.25)


def test_the_cleaned_records_read_back_as_the_same_curves(cli):
    source = ROOT / "examples" / "mast.csv"
    cli("ti --write-series hub.csv --write-records all.csv --plot-records time.png", source)
    expected = study_turbulence(source)
    for name in ("hub.csv", "all.csv"):
        found = study_turbulence(name, MastOptions(no_filter=name == "hub.csv"))
        assert found.summary["height"] == expected.summary["height"]
        assert found.speed == pytest.approx(expected.speed, abs=1e-4)
        assert found.sigma == pytest.approx(expected.sigma, abs=1e-4)
    assert Path("time.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.usefixtures("calms")
@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--write-series mast.csv", "is an input"),
        ("--write-tab mast.txt", "must end in .tab"),
        ("--write-series a.csv -o a.csv", "two outputs"),
        ("--min-quality 90", "no column is a quality"),
        ("--node 1", "has none"),
        ("--sheet 1", "is not a workbook"),
        ("--pressure-unit Pa", "no column is a pressure"),
    ],
)
def test_a_flag_that_cannot_be_followed_is_refused(cli, flags, cause):
    assert cause in cli(f"ti mast.csv {flags}", status=2).err
