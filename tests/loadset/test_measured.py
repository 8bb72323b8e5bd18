"""What gen takes from a record that has gaps, other axes or faults."""

import numpy as np
import pandas as pd
import pytest

from iecwind import InputError, Settings, build_set, oracle, write_set

TIME = np.arange(1200.0)
WAVE = np.sin(2 * np.pi * TIME / 20)
# The wind rises, so that a part of the record has another mean than the whole.
U = 9 + TIME / 300 + WAVE
SWAY = 0.5 * np.cos(2 * np.pi * TIME / 10)


def until(seconds, values):
    return np.where(np.less(TIME, seconds), values, np.nan)


@pytest.fixture
def gen(tmp_path):
    def run(columns, **settings):
        pd.DataFrame({"time": TIME} | columns).to_csv(tmp_path / "mast.csv", index=False)
        load_set = build_set(Settings(wind_class="IIB", seeds=1, measured=tmp_path / "mast.csv", **settings))
        write_set(load_set, tmp_path / "set")
        assert oracle.check([tmp_path / "set"]).findings == ()
        return load_set.cases[0], " ".join(load_set.notices), pd.read_csv(tmp_path / "set" / "measured.csv")

    return run


@pytest.mark.parametrize(
    "columns",
    [
        {"speed": U, "direction": until(60, 270 + SWAY)},
        {"speed": U, "direction": np.where(TIME % 7, np.nan, 270 + SWAY)},
        {"u": U, "v": SWAY, "w": until(60, SWAY)},
        {"u": U, "v": until(60, 0.3 + SWAY)},
    ],
    ids=["dead vane", "slow vane", "short w", "short v"],
)
def test_a_gap_in_one_series_costs_no_other_its_samples(gen, columns):
    case, _, table = gen(columns)
    assert (case.wind_speed, case.sigma) == pytest.approx((U.mean(), U.std()), abs=0.01)
    assert table["u_90"].to_numpy() == pytest.approx(U, abs=0.025)


def test_the_exponent_compares_the_heights_at_the_same_times(gen):
    case, notices, _ = gen({"u_90": U, "u_48": until(400, U * (48 / 90) ** 0.25)})
    assert case.shear == 0.25
    assert "u_48 801 s" in notices


def test_a_hub_sensor_that_fails_gives_way_to_a_whole_one(gen):
    case, _, _ = gen({"u_90": until(400, U), "u_76": U * (76 / 90) ** 0.25})
    assert (case.wind_speed, case.shear) == pytest.approx((U.mean(), 0.25), abs=1e-3)


def test_a_duration_of_600_s_is_not_taken_for_the_default(gen):
    assert gen({"u": U})[0].run_time == 1260
    case, _, _ = gen({"u": U}, duration=600)
    assert (case.run_time, case.wind_speed) == pytest.approx((660, U[:600].mean()), abs=1e-3)


def test_a_lone_component_is_turned_with_the_rest_or_refused(gen):
    def columns(degrees):
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        return {"Ux_90": U * cos, "Uy_90": U * sin, "Ux_48": U * cos * (48 / 90) ** 0.25}

    assert gen(columns(9))[0].shear == 0.25
    with pytest.raises(InputError, match="u_48 cannot be turned"):
        gen(columns(25))


def test_every_point_is_tilted(gen):
    cos, sin = np.cos(np.radians(6)), np.sin(np.radians(6))
    _, _, table = gen({"u": U * cos, "v": SWAY, "w": U * sin, "speed_48": 0.9 * U * cos, "w_48": 0.9 * U * sin})
    assert pytest.approx(np.outer([0.9, 0, 0], U), abs=2e-4) == table[["u_48", "w_48", "w_90"]].to_numpy().T


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"speed": np.where((TIME >= 100) & (TIME < 160), 0, U)}, "stays at 0 m/s from 100 to 159 s"),
        ({"u": np.where(TIME == 77, -9.999, U)}, "spike to -9.999 m/s at 77 s"),
        ({"u": np.where(TIME % 7, np.nan, U)}, "TOO LOW"),
    ],
)
def test_a_doubtful_record_gets_a_notice(gen, columns, words):
    assert words in gen(columns)[1]
    clean = gen({"u": U})[1]
    assert not any(word in clean for word in ("FAULTY", "TOO LOW", "gaps"))


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"time": TIME + 3600 * (TIME > 500), "u": U}, "no speed for 3601 of its 4800 s"),
        ({"time": 60 * TIME, "u": U}, "holds averages"),
        ({"u": np.full(1200, 10.0)}, "TI of 0 %"),
        ({"u": WAVE}, "the wind's whole speed"),
        ({"u": U, "v": SWAY, "u_48": U, "v_48": U}, "more than 30 degrees"),
    ],
)
def test_a_record_that_cannot_give_a_wind_is_refused(gen, columns, message):
    with pytest.raises(InputError, match=message):
        gen(columns)
