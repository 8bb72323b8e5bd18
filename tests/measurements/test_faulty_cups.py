"""A mast whose levels follow a power law, with one cup that fails half-way."""

import numpy as np
import pandas as pd
import pytest

from iecwind import study_turbulence

N = 20 * 144
SPEED = 8 + 3 * np.sin(np.arange(N) / 20)
IS_LATE = np.arange(N) >= N / 2
FLUTTER = 0.1 * np.sin(np.arange(N))


def cup(name, height, late=None):
    speed = SPEED * (height / 80) ** 0.2
    if late is not None:
        speed = np.where(IS_LATE, late(speed), speed)
    return {name: speed, f"{name}_std": 0.1 * speed}


def speed_of(study):
    return study.series().iloc[:, 0].to_numpy()


def warnings_of(study):
    return " ".join(notice for notice in study.notices if notice.startswith("WARNING"))


@pytest.mark.parametrize("code", [np.nan, -9999])
@pytest.mark.parametrize(("other", "height"), [("B_speed_80m", 80), ("speed_60m", 60)])
def test_a_cup_without_a_mean_has_no_sigma(mast, code, other, height):
    dead = {"speed_80m": np.where(IS_LATE, code, SPEED), "speed_80m_std": np.where(IS_LATE, 0, 0.1 * SPEED)}
    study = mast(dead | cup(other, height))
    assert speed_of(study) == pytest.approx(SPEED)
    assert study.tables["ti"]["ti_mean"].to_numpy() == pytest.approx(0.1)


@pytest.mark.parametrize("late", [lambda speed: speed / 2, lambda speed: 0.8 + FLUTTER])
def test_a_top_cup_that_slows_down_is_replaced(mast, late):
    columns = cup("speed_80m", 80, late) | cup("speed_60m", 60)
    study = mast(columns)
    assert speed_of(study) == pytest.approx(SPEED)
    assert "'speed_80m' is at odds" in warnings_of(study)
    assert speed_of(mast(columns, skip_filter=("profile",))) == pytest.approx(columns["speed_80m"])


def test_a_failing_lower_cup_does_not_steepen_the_shear(mast):
    study = mast(cup("speed_80m", 80) | cup("speed_40m", 40, lambda speed: 1.9 + FLUTTER), hub_height=120)
    assert speed_of(study) == pytest.approx(SPEED * 1.5**0.2)


@pytest.mark.parametrize("factor", [1.94, 0.6])
def test_a_third_cup_tells_which_twin_is_wrong(mast, factor):
    study = mast(cup("A_speed_80m", 80) | cup("B_speed_80m", 80, lambda speed: factor * speed) | cup("speed_40m", 40))
    assert speed_of(study) == pytest.approx(SPEED)
    assert "'B_speed_80m' is at odds" in warnings_of(study)


def test_ice_on_two_cups_does_not_count_against_the_third(mast):
    ice = np.where((np.arange(N) // 144 - 5) ** 2 <= 1, 0.6, 1)
    iced = {name: ice * values for name, values in (cup("A_speed_80m", 80) | cup("speed_40m", 40)).items()}
    assert mast(iced | cup("B_speed_80m", 80)).speed == pytest.approx(SPEED)


@pytest.mark.parametrize("exponent", [-0.2, 0.9])
def test_a_spell_of_unusual_shear_is_kept(mast, exponent):
    study = mast(cup("speed_80m", 80) | cup("speed_40m", 40, lambda speed: SPEED * 0.5**exponent))
    assert study.tables["filters"]["removed"].sum() == 0


@pytest.mark.parametrize("short_count", [10, 1000])
def test_records_of_one_minute_and_of_ten_make_one_campaign(tmp_path, short_count):
    time = pd.date_range("2024-01-01", periods=N, freq="10min", name="time")
    records = pd.DataFrame(cup("speed_80m", 80), time)
    records.iloc[:-short_count].to_csv(tmp_path / "long.csv")
    short = records.iloc[np.arange(N - short_count, N).repeat(10)]
    short.index = pd.date_range(time[-short_count], periods=len(short), freq="min", name="time")
    short.to_csv(tmp_path / "short.csv")
    study = study_turbulence([tmp_path / "long.csv", tmp_path / "short.csv"])
    assert speed_of(study) == pytest.approx(SPEED)
    assert study.sigma == pytest.approx(0.1 * SPEED)


def test_hourly_records_among_those_of_ten_minutes_are_named(tmp_path):
    time = pd.date_range("2024-01-01", periods=N, freq="10min", name="time")
    pd.DataFrame(cup("speed_80m", 80), time)[~IS_LATE | (time.minute == 0)].to_csv(tmp_path / "mast.csv")
    assert "239 records are 60 minutes apart" in warnings_of(study_turbulence([tmp_path / "mast.csv"]))
