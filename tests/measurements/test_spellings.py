"""Units, heights and time zones as headers spell them."""

import numpy as np
import pandas as pd
import pytest

from iecwind import InputError, MastOptions
from iecwind.measurements.records import read_records

N = 3 * 144
SPEED = 4 + np.sin(np.arange(N) / 20)


@pytest.fixture
def read(tmp_path):
    def records(values, above="", below="", **options):
        time = pd.date_range("2024-01-01", periods=N, freq="10min", name="time")
        (tmp_path / "m.csv").write_text(above + pd.DataFrame(values, time).to_csv() + below, encoding="utf-8")
        return read_records(tmp_path / "m.csv", MastOptions(**options))

    return records


@pytest.mark.parametrize(
    ("unit", "factor"),
    [
        ("0.1 m/s", 0.1),
        ("m/s x10", 0.1),
        ("in tenths of m/s", 0.1),
        ("m/s, accuracy 0.1 m/s", 1),
        ("m.p.h.", 1609.344 / 3600),
        ("Knoten", 1852 / 3600),
        ("nós", 1852 / 3600),
    ],
)
def test_units_of_speed(read, unit, factor):
    name = f"Wind speed 80m ({unit})"
    assert read({name: SPEED / factor}).values[name] == pytest.approx(SPEED)


@pytest.mark.parametrize(
    ("name", "scale", "zero"), [("TempF", 1.8, 32), ("Temp (℉)", 1.8, 32), ("Temp (0.1 C)", 10, 0)]
)
def test_units_of_temperature(read, name, scale, zero):
    assert read({"speed (m/s)": SPEED, name: zero + scale * SPEED}).values[name] == pytest.approx(SPEED)


@pytest.mark.parametrize(
    ("name", "below", "cause"),
    [
        ("speed (m/s, scaled)", "", "It is given as m/s, but a mean of 40"),
        ("speed", "Note: speeds in km/h\n", "names km/h"),
        ("speed", "# Wind speeds are in knots\n", "names knots"),
    ],
)
def test_a_unit_in_doubt_is_a_question(read, name, below, cause):
    with pytest.raises(InputError, match=cause):
        read({name: 10 * SPEED}, below=below)
    assert read({name: 10 * SPEED}, below=below, speed_unit="0.1 m/s").values[name] == pytest.approx(SPEED)


def test_a_map_that_gives_one_cup_another_unit_asks_about_the_rest(read, tmp_path):
    (tmp_path / "map.toml").write_text('[columns]\nWS_80m = { unit = "mph" }\n')
    with pytest.raises(InputError, match=r"unit of 'WS_40m'.*'WS_80m' is in mph"):
        read({"WS_80m": 2 * SPEED, "WS_40m": 1.8 * SPEED}, columns=tmp_path / "map.toml")


@pytest.mark.parametrize(
    ("name", "above", "height"),
    [
        ("Speed 250' (mph)", "", 76.2),
        ("WS250 (mph)", "# Heights in feet\n", 76.2),
        ("WS 80m (mph)", "# Heights in feet\n", 80),
        ("WS_80_5m", "", 80.5),
        ("WS80p5m", "", 80.5),
        ("WS_1_80m", "", 80),
        ("Ch13_5m_speed", "", 5),
        ("speed", "# Hourly wind at 50 m\n", 50),
        ("speed", "# Wind at 50 m and 80 m\n", None),
    ],
)
def test_heights(read, name, above, height):
    records = read({name: SPEED}, above)
    assert records.of("speed")[0].height == height
    assert "WARNING" not in " ".join(records.notices)


def test_a_bare_height_beside_mph_may_be_in_feet(read):
    assert "the height in 'WS250 (mph)' has no unit" in " ".join(read({"WS250 (mph)": SPEED}).notices)


@pytest.mark.parametrize(
    ("zone", "hours"), [("(UTC-07:00) Mountain Time", -7), ("MST", -7), ("MEZ", 1), ("CST", None), ("UTC", 0)]
)
def test_time_zones(read, zone, hours):
    assert read({"speed": SPEED}, f"# Time zone: {zone}\n").clock.utc_offset == hours
