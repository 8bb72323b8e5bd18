import numpy as np
import pytest

from iecwind import InputError

N = 200
WOBBLE = 0.01 * (np.arange(N) % 7)


def healthy():
    return {
        "Spd80m": 8 + WOBBLE, "Spd80mStd": 1 + WOBBLE, "Spd80mMax": 11 + WOBBLE, "Spd80mMin": 5 + WOBBLE,
        "Spd40m": 7 + WOBBLE, "Dir78m": 90 + WOBBLE, "Dir78mStd": 5 + WOBBLE, "T2m": 5 + WOBBLE,
    }  # fmt: skip


def removed(study):
    return {(row.filter, row.sensor): row.removed for row in study.tables["filters"].itertuples() if row.removed}


@pytest.mark.parametrize(
    ("name", "rows", "fault", "harmless"),
    [
        ("sigma", 3, {"Spd80m": 10, "Spd80mStd": 3.31}, {"Spd80mStd": 3.29}),
        ("sigma", 3, {"Spd80m": 10, "Spd80mStd": 0.19}, {"Spd80mStd": 0.21}),
        ("range", 3, {"Spd80mMax": 25.1, "Spd80mMin": 5}, {"Spd80mMax": 24.9}),
        ("maximum", 3, {"Spd80mMax": 40.1, "Spd80mMin": 25}, {"Spd80mMax": 39.9}),
        ("zeros", 3, {"Spd80m": 0.35, "Spd80mStd": 0.1}, {"Spd40m": 0.9}),
        ("three-sigma", 3, {"Spd80m": 4, "Spd80mStd": 1.34}, {"Spd80mStd": 1.33}),
        ("icing", 3, {"Spd80m": 0.9, "Spd80mStd": 0.01, "Dir78mStd": 1, "T2m": 1.1}, {"T2m": 1.2}),
        ("stuck", 12, {"Spd80m": 6.5, "Spd80mStd": 1.5}, {"Spd80mStd": 1 + WOBBLE[:12]}),
    ],
)
def test_each_filter_acts_at_its_limit_and_can_be_switched_off(mast, name, rows, fault, harmless):
    def spoilt(changes):
        columns = healthy()
        for column, value in changes.items():
            columns[column][50 : 50 + rows] = value
        return columns

    study = mast(spoilt(fault))
    assert {key: n for key, n in removed(study).items() if key[1] == "Spd80m"} == {(name, "Spd80m"): rows}
    kept = N if name == "three-sigma" else N - rows
    assert study.summary["recovery"] == {"logged": 1, "speed": kept / N, "sigma": (N - rows) / N}
    assert removed(mast(spoilt(fault | harmless))) == {}
    assert removed(mast(spoilt(fault), skip_filter=(name,))) == {}
    assert mast(spoilt(fault), no_filter=True).summary["recovery"]["sigma"] == 1


def test_a_lone_anemometer_loses_36_degrees_behind_its_mast(mast):
    study = mast({"Spd80mN": 8, "Spd80mNStd": 1 + WOBBLE[:6], "Dir78m": [0, 161, 163, 180, 197, 199]})
    assert removed(study) == {("shadow", "Spd80mN"): 3}


def test_a_pair_is_averaged_outside_the_shadows_that_its_difference_shows(mast):
    direction = np.arange(3600) / 10
    free = 8 + 0.1 * np.sin(np.arange(3600))
    a = free - np.where((direction >= 171) & (direction < 191), 1.0, 0)
    b = free + 0.3 - np.where((direction >= 355) | (direction < 5), 1.0, 0)
    study = mast({"WS80_A": a, "WS80_A_SD": 1, "WS80_B": b, "WS80_B_SD": 1.2, "WD78": direction})
    assert removed(study) == {("shadow", "WS80_A"): 200, ("shadow", "WS80_B"): 100}
    assert (study.speed - free)[[900, 1800, 0]] == pytest.approx([0.15, 0.3, 0])
    assert study.sigma[[900, 1800, 0]] == pytest.approx([1.1, 1.2, 1])


def test_a_cleaning_file_takes_periods_by_sensor(mast, tmp_path):
    path = tmp_path / "cleaning.csv"
    path.write_text("Sensor,Start,Stop\nAll,2024-01-01 00:00,2024-01-01 00:20\nspd80,2024-01-02 09:00:00,\nSodar,,\n")
    study = mast(healthy(), cleaning=path)
    assert {key[1]: n for key, n in removed(study).items()} == {"Spd80m": 4, "Spd40m": 2, "Dir78m": 2, "T2m": 2}
    assert any("'sodar'" in notice for notice in study.notices)


def test_recalibration_changes_the_linked_columns_together(mast):
    study = mast({"Spd80m": [10], "Spd80mStd": [1]}, recalibrate=("Spd80m=0.045:0.25:0.046:0.24",))
    assert (study.speed[0], study.sigma[0]) == pytest.approx((10.207, 1.022), abs=5e-4)


@pytest.mark.parametrize(("kind", "drift", "offset"), [("I", 2.14, 0.159), ("II", 2.045, 0.138)])
def test_the_whip_correction_grows_with_the_turns_made(mast, kind, drift, offset):
    """8 m/s is 10 Hz, so 1,000 records add up to 1e4 Hz."""
    study = mast({"Spd80m": np.full(1000, 8), "Spd80mStd": 1}, whip=(f"Spd80m={kind}",), no_filter=True)
    assert study.speed[-1] == pytest.approx(8 + offset + drift * 1e-3)


def test_an_unknown_filter_is_refused(mast):
    with pytest.raises(InputError, match="did you mean 'icing'"):
        mast(healthy(), skip_filter=("iceing",))
