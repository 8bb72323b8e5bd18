"""A guess must be earned by the values, a doubt is a question, and the user has the last word."""

import csv
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from iecwind import InputError

N = 600
SPEED = 8 + 3 * np.sin(np.arange(N) / 20)
CUP = {"Spd80m": SPEED, "Spd80mStd": 1}


def roles(study):
    return dict(zip(study.tables["columns"]["column"], study.tables["columns"]["role"], strict=True))


@pytest.mark.parametrize(
    ("name", "role", "fitting", "unfitting"),
    [
        ("P_avg", "pressure", 950 + SPEED, SPEED**3),
        ("P_avg", "pressure", 95 + SPEED / 10, 400 + 50 * SPEED),
        ("Spd60m", "speed", 0.9 * SPEED, SPEED - 8),
        ("Anything (m/s)", "speed", 0.9 * SPEED, 0.3 + np.arange(N) % 5 / 10),
        ("Spd80mMax", "max", SPEED + 2, SPEED - 2),
        ("Temp", "temperature", SPEED, 0),
        ("RH", "humidity", 10 * SPEED - 20, 100 * SPEED),
        ("Dir", "direction", np.resize(["N", "SSW"], N), np.resize(["left", "right"], N)),
    ],
)
def test_a_role_needs_a_name_and_values_that_fit(mast, name, role, fitting, unfitting):
    assert roles(mast(CUP | {name: fitting}))[name] == role
    study = mast(CUP | {name: unfitting})
    assert roles(study)[name] == "unused"
    assert f"Columns that are not used: {name}." in study.notices


def test_sigma_is_in_the_unit_of_its_mean(mast):
    assert mast({"Speed (km/h)": 3.6 * SPEED, "Std": 3.6}).sigma == pytest.approx(np.ones(N))


@pytest.mark.parametrize(
    "columns",
    [
        {"Speed": 3.6 * SPEED, "Std": 3.6},
        {"Speed": SPEED, "Std": 1, "Temp (°F)": 50},
    ],
)
def test_a_doubtful_unit_of_speed_is_a_question(mast, columns):
    with pytest.raises(InputError, match=r"what is the unit of 'Speed'.*--speed-unit"):
        mast(columns)
    study = mast(columns, speed_unit="kmh", min_speed=0)
    assert study.speed == pytest.approx(columns["Speed"] / 3.6)


@pytest.mark.parametrize(
    ("name", "values", "flag"),
    [("Temp", 7 * SPEED, "--temperature-unit"), ("Dir", SPEED / 2, "--columns"), ("Dir", np.rint(SPEED), "--columns")],
)
def test_another_doubtful_column_is_left_out_with_a_question(mast, name, values, flag):
    study = mast(CUP | {name: values})
    assert roles(study)[name].endswith("?")
    assert name not in study.tables["columns"]["mean"].tolist()
    assert any(flag in notice for notice in study.notices)


def test_vanes_without_heights_must_agree(mast):
    columns = CUP | {"Dir A": 20 * SPEED, "Dir B": 20 * SPEED + 90}
    assert mast(columns).tables["sector"].empty
    assert mast(columns, direction="Dir B").series()["direction 80 m (deg)"].to_numpy() == pytest.approx(
        20 * SPEED + 90
    )


@pytest.mark.parametrize("ti", [0.1, 10])
def test_a_ti_column_stands_in_for_sigma(mast, ti):
    assert mast({"Spd80m": SPEED, "TI 80m": ti}).sigma == pytest.approx(0.1 * SPEED)
    assert mast(CUP | {"TI 80m": ti}).sigma == pytest.approx(np.ones(N))
    assert mast(CUP | {"x": ti}, ti_column="x").sigma == pytest.approx(0.1 * SPEED)


def test_sensors_are_averaged_only_if_they_agree_as_twins(mast):
    def pair(second):
        return {"Spd80m A": SPEED, "Spd80m A Std": 1, "Spd80.2m B": second, "Spd80.2m B Std": 1}

    assert mast(pair(1.02 * SPEED)).speed == pytest.approx(1.01 * SPEED)
    with pytest.raises(InputError, match=r"do not agree as twins.*--speed"):
        mast(pair(1.3 * SPEED))
    assert mast(pair(1.3 * SPEED), speed="Spd80m A").speed == pytest.approx(SPEED)
    dragging = np.where(np.arange(N) < 100, 0.65, 1) * SPEED
    assert mast(pair(dragging)).speed == pytest.approx(SPEED)
    assert mast(pair(0.1 + SPEED / 100), no_filter=True).speed == pytest.approx(SPEED)


def test_a_lidar_beside_a_mast_leaves_the_cups_their_filters(mast):
    sigma = np.where(np.arange(N) < 5, 0.01, 1)
    study = mast({"Mast 80m Speed": SPEED, "Mast 80m Speed Std": sigma, "LiDAR 80m Speed": 1.02 * SPEED})
    assert study.speed == pytest.approx(SPEED[5:])


def test_the_rows_of_several_turbines_are_not_mixed(cli):
    times = pd.date_range("2024-01-01", periods=50, freq="10min").repeat(2)
    pd.DataFrame({"Time": times, "Speed": SPEED[:100], "Std": 1}).to_csv("scada.csv", index=False)
    assert "keep the rows of one" in cli("ti scada.csv", status=2).err


def test_a_wind_rose_is_no_series(cli):
    Path("rose.csv").write_text("ws,wd,weight\n4,0,0.1\n8,0,0.2\n4,180,0.3\n8,180,0.4\n")
    assert "farm takes it as --climate" in cli("ti rose.csv", status=2).err


@pytest.fixture
def coded(cli):
    times = pd.date_range("2024-01-01", periods=N, freq="10min")
    columns = {"When": times, "A": SPEED / 0.44704, "B": 1 / 0.44704, "C": np.pi / 2, "Spd10m": SPEED / 2}
    pd.DataFrame(columns).to_csv("mast.csv", index=False)


MAP = """utc_offset = 2
[columns]
A = { role = "speed", unit = "mph", height = 80 }
B = { role = "std", of = "A" }
C = { role = "direction", unit = "rad" }
Spd10m = "unused"
"""


@pytest.mark.usefixtures("coded")
def test_a_map_overrides_every_guess(cli):
    Path("map.toml").write_text(MAP)
    cli("ti mast.csv --columns map.toml --write-series series.csv --skip-filter stuck")
    series = pd.read_csv("series.csv", index_col="timestamp (UTC+02:00)")
    assert series["speed 80 m (m/s)"].to_numpy() == pytest.approx(SPEED, abs=1e-4)
    assert series.iloc[0, 1:3].tolist() == [1, 90]
    rows = list(csv.DictReader(cli("ti mast.csv --columns map.toml --table columns --format csv").out.splitlines()))
    assert [(row["column"], row["role"], row["unit"], row["why"]) for row in rows if row["column"] in "AB"] == [
        ("A", "speed", "mph", "by the map"),
        ("B", "std", "mph", "by the map"),
    ]
    assert [rows[0][key] for key in ("quantity", "height", "mean", "std")] == ["speed", "80", "A", "B"]


@pytest.mark.usefixtures("coded")
@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("Spd10m =", "Spd11m =", "did you mean 'Spd10m'"),
        ('"speed"', '"sped"', "did you mean 'speed'"),
        ('"mph"', '"hPa"', "unknown unit of speed"),
        ("height = 80", 'height = "80 m"', "height"),
        ("height", "hieght", "hieght"),
        ('of = "A"', 'of = "When"', "which has no std"),
        ("utc_offset = 2", "utc_offset = 120", "from -14 to 14"),
        ("utc_offset = 2", "format = 2", "reads format 1"),
        ("utc_offset = 2", 'format = "1"', "write a number"),
        ('"unused"', '{ role = "ti", of = "A" }', "keep one"),
    ],
)
def test_a_slip_in_a_map_is_named(cli, old, new, cause):
    Path("map.toml").write_text(MAP.replace(old, new))
    assert cause in cli("ti mast.csv --columns map.toml", status=2).err


def test_the_columns_can_be_seen_and_mapped_while_a_question_is_open(cli):
    Path("mast.csv").write_text("Units: English\nSpeed,Std\n8,1\n9,1\n")
    assert "what is the unit of 'Speed'" in cli("ti mast.csv --table columns").out
    cli("ti mast.csv --write-columns map.toml")
    assert "--speed-unit" in cli("ti mast.csv --columns map.toml", status=2).err
    assert "exists already" in cli("ti mast.csv --write-columns map.toml", status=2).err
