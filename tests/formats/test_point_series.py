import numpy as np
import pytest

from iecwind import InputError
from iecwind.formats.point_series import format_point_series, read_point_series

MISLEADING = ["speed_157ft_S", "ws 20 Hz (mph)", "u_-30", "speed_err (mph)", "u*", "v'"]


@pytest.fixture
def read(tmp_path):
    def run(text):
        (tmp_path / "mast.csv").write_text(text)
        return read_point_series(tmp_path / "mast.csv", 90)

    return run


@pytest.mark.parametrize(
    ("name", "channel", "factor"),
    [
        ("u", (0, 0, 90), 1),
        ("Ux", (0, 0, 90), 1),
        ("u (m/s)", (0, 0, 90), 1),
        ("u [m s-1]", (0, 0, 90), 1),
        ("u_60", (0, 0, 60), 1),
        ("u60m", (0, 0, 60), 1),
        ("U 60.5 m (m/s)", (0, 0, 60.5), 1),
        ("u_60 m/s", (0, 0, 60), 1),
        ("u (m/s) at 60 m", (0, 0, 60), 1),
        ("u_60_y-20", (0, -20, 60), 1),
        ("u_60m_y+7.5m", (0, 7.5, 60), 1),
        ("u_y+20_z60", (0, 20, 60), 1),
        ("WindSpeed_200ft (mph)", (0, 0, 60.96), 0.44704),
        ("Spd80m [km/h]", (0, 0, 80), 1 / 3.6),
        ("speed_80 (ft/s)", (0, 0, 80), 0.3048),
        ("speed 157 feet (mph)", (0, 0, 47.8536), 0.44704),
        ("speed_157ft (m/s)", (0, 0, 47.8536), 1),
        ("ws 80 knots", (0, 0, 80), 1852 / 3600),
    ],
)
def test_a_columns_name_gives_its_point_and_unit(read, name, channel, factor):
    wind, notices = read(f"time,{name}\n0,10\n1,12\n")
    assert (wind.channels, notices) == ((channel,), [])
    assert wind.values[0] == pytest.approx([10 * factor, 12 * factor])


@pytest.mark.parametrize(
    "name", ["u_60_std", "speed_60_max", "u_60_B", "T_60", "u_60_80", "u_60 (furlong/s)", *MISLEADING]
)
def test_any_other_column_is_named_as_unused(read, name):
    wind, notices = read(f"time,u,{name}\n0,10,1\n1,12,2\n")
    assert wind.channels == ((0, 0, 90),)
    assert f"{name!r} not used" in notices[0]


def test_a_wind_that_turns_clockwise_blows_to_the_right(read):
    wind, notices = read("time,speed,direction,speed_40,dir_40\n0,10,350,8,0\n1,10,10,8,30\n")
    series = dict(zip(wind.channels, wind.values, strict=True))
    assert series[1, 0, 90] == pytest.approx([1.7365, -1.7365], abs=1e-4)
    assert series[0, 0, 90] == pytest.approx([9.848, 9.848], abs=1e-3)
    assert series[1, 0, 40] == pytest.approx([0, -4], abs=1e-9)
    assert "0.0 degrees" in notices[0]


def test_a_cup_and_a_vane_keep_their_own_samples(read):
    wind, _ = read("time,speed,direction\n0,10,\n1,,260\n2,12,\n3,,280\n4,14,\n")
    u, v = wind.values
    turns = np.radians([260, 280]) - np.angle(11 * np.exp(1j * np.radians(260)) + 13 * np.exp(1j * np.radians(280)))
    assert u[::2] == pytest.approx(np.array([10, 12, 14]) * np.cos(turns).mean())
    assert v[1::2] == pytest.approx(-np.array([11, 13]) * np.sin(turns))


@pytest.mark.parametrize(
    ("header", "stamps"),
    [
        ("Date,Time", ["2024-05-01,23:59:59.5", "2024-05-02,00:00:00.0", "2024-05-02,00:00:00.25"]),
        ("time", ["1700000000.5", "1700000001", "1700000001.25"]),
        ("time", [f"{45000.5 + seconds / 86400:.10f}" for seconds in (0, 0.5, 0.75)]),
    ],
)
def test_times_as_loggers_and_spreadsheets_write_them(read, header, stamps):
    wind, notices = read(f"{header},u\n" + "".join(f"{stamp},10\n" for stamp in stamps))
    assert (wind.time.tolist(), notices) == ([0, 0.5, 0.75], [])


def test_stamps_and_gaps_come_back_from_the_clean_table(read):
    text = "Timestamp;u_90;w_60_y-5\n2024-05-01 10:00:00.0;9,5;\n2024-05-01 10:00:00.5;NAN;0,1\n"
    wind, _ = read(text + "2024-05-01 10:00:01.5;10,25;-0,2\n")
    clean = format_point_series(wind)
    assert clean == "time,w_60_y-5,u_90\n0.0000,,9.5000\n0.5000,0.1000,\n1.5000,-0.2000,10.2500\n"
    again, _ = read(clean)
    assert again.channels == wind.channels
    assert np.array_equal(again.values, wind.values, equal_nan=True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,v\n0,1\n1,2\n", "no column holds the wind speed"),
        ("u,v\n10,1\n11,2\n", "no column holds the time"),
        ("time,u\n0,10\n0,11\n", "times must rise"),
        ("time,u\n0,10\n1,-999\n2,10\n", "line 3: u is -999"),
        ("time,u,u_90\n0,10,10\n1,11,11\n", "the same quantity at one point"),
        ("time,u,u\n0,10,10\n1,11,11\n", "the same quantity at one point"),
        ("time,u,speed\n0,10,10\n1,11,11\n", "both a speed and components"),
        ("time,u,v,speed_40,dir_40\n0,10,1,9,3\n1,11,1,9,3\n", "axes cannot be matched"),
        ("time,u,v\n0,10,\n1,11,1\n", "fewer than two values"),
        ("time,u_90_y20\n0,10\n1,11\n", "must give y its sign"),
        ("time,u (km/h),v\n0,36,1\n1,40,2\n", "'v' states no unit"),
        ("time,u_0\n0,10\n1,11\n", "height of 0 m"),
    ],
)
def test_a_table_that_could_mislead_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
