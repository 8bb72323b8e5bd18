from pathlib import Path

import numpy as np
import pytest

from iecwind.climate.position_files import read_climate, read_position
from iecwind.core.errors import InputError
from iecwind.files.table import read_table
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.rose_layout import is_weighted_rose
from tests.support import DATA, needs_data

SPEEDS = np.array([5, 7, 9])
DIRECTIONS = np.array([0, 90, 180, 270])
# Percent, [speed, direction].
PERCENT = np.array([[10, 5, 15, 20], [4, 6, 8, 12], [1, 3, 7, 9]])
MEAN = 0.5 * 5 + 0.3 * 7 + 0.2 * 9
ROSE = [0.15, 0.14, 0.30, 0.41]


def listed(header="ws,wd,weight", scale=0.01, speeds=SPEEDS, directions=DIRECTIONS, more=""):
    rows = [f"{speeds[i]},{directions[j]},{scale * value:.10g}{more}\n" for (i, j), value in np.ndenumerate(PERCENT)]
    return header + "\n" + "".join(rows)


def matrix(header="speed,0,90,180,270", labels=SPEEDS, cells=PERCENT):
    rows = [",".join(map(str, [label, *row])) + "\n" for label, row in zip(labels, cells, strict=True)]
    return header + "\n" + "".join(rows)


def series(name, values, *, timed=True):
    """Speeds of 4 and 10 m/s by turns, give or take, from directions that wander."""
    speeds = np.tile([4.25, 10.25, 3.75, 9.75], 10)
    rows = [f"{speed},{37 * row % 360},{values[row % len(values)]}" for row, speed in enumerate(speeds)]
    if timed:
        rows = [f"2024-01-01 {row // 6:02}:{row % 6}0,{text}" for row, text in enumerate(rows)]
    return "\n".join([("time," if timed else "") + f"ws_90m,wd,{name}", *rows]) + "\n"


@pytest.fixture
def read(tmp_path):
    def position(text, **options):
        (tmp_path / "r.csv").write_text(text, encoding="utf-8")
        return read_position(tmp_path / "r.csv", MastOptions(hub_height=90, **options))

    return position


def notices(position):
    return " ".join(position.climate.notices)


LAYOUTS = {
    "fractions": listed(),
    "freq_val": listed("ws,wd,freq_val"),
    "percent": listed("Wind speed (m/s),Wind direction (deg),Frequency (%)", 1),
    "per mille": listed("U,sector,f", 10),
    "counts": listed("speed,direction,count", 7),
    "counts called frequency": listed("speed,direction,frequency", 7),
    "hours": listed("speed,direction,hours", 87.6),
    "unknown name": listed("speed,direction,value"),
    "compass": listed(directions=["N", "E", "S", "W"]),
    "negative directions": listed(directions=[0, 90, -180, -90]),
    "north as 360": listed(directions=[360, 90, 180, 270]),
    "km/h": listed("speed (km/h),wd,probability", speeds=[18, 25.2, 32.4]),
    "unit in the title": "Speeds in km/h\n" + listed(speeds=[18, 25.2, 32.4]),
    "ranges": listed(speeds=["4-6", "6-8", "8+"]),
    "intervals": listed(speeds=['"(4, 6]"', '"(6, 8]"', '"(8, 10]"']),
    "both ends": listed("speed_from,speed_to,wd,weight", speeds=["4,6", "6,8", "8,10"]),
    "upper ends": listed("speed_upper,wd,weight", speeds=[6, 8, 10]),
    "lower ends": listed("speed_from,wd,weight", speeds=[4, 6, 8]),
    "ten-minute means": listed("speed 10 min,direction from,weight"),
    "matrix with a long corner": matrix("speed / direction from,0,90,180,270"),
    "matrix of upper ends": matrix("upper speed,0,90,180,270", [6, 8, 10]),
    "date of export": listed("ws,wd,weight,date", more=",2024-01-01"),
    "north repeated": listed() + "5,360,0.1\n7,360,0.04\n9,360,0.01\n",
    "north in halves": listed().replace("5,0,0.1\n", "5,0,0.07\n5,360,0.03\n"),
    "north in equal halves": listed()
    .replace("5,0,0.1\n", "5,0,0.05\n5,360,0.05\n")
    .replace("7,0,0.04\n", "7,0,0.02\n7,360,0.02\n")
    .replace("9,0,0.01\n", "9,0,0.005\n9,360,0.005\n"),
    "matrix": matrix(),
    "matrix without a corner": matrix(",0,90,180,270"),
    "matrix of the compass": matrix("m/s,N,E,S,W", ["4-6", "6-8", "8-10"]),
    "matrix in km/h": matrix("km/h,0°,90°,180°,270°", [18, 25.2, 32.4]),
    "matrix with totals": matrix("ws,0,90,180,270,Total", cells=np.c_[PERCENT, [50, 30, 20]])
    + "Total,15,14,30,41,100\n",
    "matrix turned": matrix("wd,5,7,9,11", DIRECTIONS, np.c_[PERCENT.T, [0, 0, 0, 0]]),
    "matrix with semicolons": matrix(cells=PERCENT / 100).replace(",", ";").replace(".", ","),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_weighted_sums(read, tmp_path, layout):
    climate = read(LAYOUTS[layout]).climate
    assert is_weighted_rose(read_table(tmp_path / "r.csv"))
    assert climate.mean == pytest.approx(MEAN)
    assert climate.frequency_rose(4) == pytest.approx(ROSE)
    assert climate.shares(np.array([4, 6, 8, 10])).sum(axis=0) == pytest.approx([0.5, 0.3, 0.2])


def test_the_energy_is_the_weighted_sum_where_the_power_is_linear(farm):
    Path("r.csv").write_text(listed("ws,wd,weight,state", more=",1"))
    result = farm([(0, 0)], "", "r.csv")
    assert result["turbines"]["speed_mean"].item() == pytest.approx(MEAN)
    assert result["gross_gwh"] == pytest.approx((100 + 200 * (MEAN - 4)) * 8760 / 1e6)
    assert "not used: 'state'" in " ".join(result["notices"])


@pytest.mark.parametrize("speeds", [[3.5, 6, 12.5], [0, 1, 2], [0.2, 4, 5], [4, 5, 9]])
def test_any_bins_keep_the_mean(read, speeds):
    assert read(listed(speeds=speeds)).climate.mean == pytest.approx(np.dot(speeds, [0.5, 0.3, 0.2]), abs=1e-6)


def test_bins_and_sectors_that_are_left_out_get_no_wind(read):
    position = read(listed(speeds=[4, 5, 9], directions=[0, 30, 60, 180]))
    assert position.climate.shares(np.array([5.5, 8.5])).sum() == pytest.approx(0)
    assert position.climate.frequency_rose(12) == pytest.approx([0.15, 0.14, 0.3, 0, 0, 0, 0.41, 0, 0, 0, 0, 0])
    assert "8 are NOT LISTED" in notices(position)


@pytest.mark.parametrize("directions", [[45, 135, 225, 315], ["0-90", "90-180", "180-270", "270-360"]])
def test_sectors_need_not_be_centred_on_north(read, directions):
    shares = read(listed(directions=directions)).climate.direction_shares
    assert shares[[1, 89, 91, 359]] == pytest.approx(np.array([0.15, 0.15, 0.14, 0.41]) / 90)


def test_uneven_directions_reach_halfway(read):
    shares = read(listed(directions=[0, 50, 180, 260])).climate.direction_shares
    assert shares[[0, 50, 180, 260]] == pytest.approx(np.divide(ROSE, [75, 90, 105, 90]))


def test_a_large_rose(read):
    rows = [f"{speed},{direction},{speed}\n" for direction in range(360) for speed in range(1, 41)]
    assert read("speed,direction,count\n" + "".join(rows)).climate.mean == pytest.approx(27)


def test_scattered_states(read):
    speeds, directions, weights = np.random.default_rng(1).uniform([0, 0, 0], [25, 360, 1], (900, 3)).T
    weights /= weights.sum()
    rows = [f"{v},{d},{w}\n" for v, d, w in zip(speeds, directions, weights, strict=True)]
    assert read("ws,wd,weight\n" + "".join(rows)).climate.mean == pytest.approx(weights @ speeds, abs=0.005)


def test_a_height_and_a_shear_take_a_rose_to_the_hub(read):
    assert read(listed(), height=45, shear=0.2).climate.mean == pytest.approx(MEAN * 2**0.2)
    assert read(listed("ws_45m,wd,weight"), shear=0.2).climate.mean == pytest.approx(MEAN * 2**0.2)
    assert read(matrix("ws 45m,0,90,180,270"), shear=0.2).climate.mean == pytest.approx(MEAN * 2**0.2)
    assert "USED AS IT IS" in notices(read(listed("ws,wd,weight,height", more=",45")))
    assert "taken to be for the hub" in notices(read(listed(), shear=0.2))


def test_columns_can_be_named(read):
    assert read(listed("x,y,weight"), speed="x", direction="y").climate.mean == pytest.approx(MEAN)


def test_a_small_shortfall_is_scaled_up_aloud(read):
    position = read(listed(scale=0.0098))
    assert position.climate.mean == pytest.approx(MEAN)
    assert "2.0% too high" in notices(position)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (listed().rpartition("9,0,")[0], "adds up to 0.8, not to 1"),
        (listed("ws,wd,frequency", 1).rpartition("9,0,")[0], "adds up to 80"),
        (listed("ws,wd,count", 7) + "11,0,5\n", "line 14: the table ends after 1 of the 4 rows"),
        (listed(scale=0.0098, directions=[0, 72, 144, 216]), "no direction follows 216"),
        (listed()[:-6], "cut off"),
        (matrix(labels=[5, 7], cells=PERCENT[:2]), "adds up to 80"),
        (matrix(cells=[[50] * 4, [30] * 4, [20] * 4]), "100 in each direction"),
        (listed().replace("0.15", "-0.15"), "line 4: weight is -0.15"),
        (matrix("ws,0,90,180,270,calm", cells=np.c_[PERCENT, [2, 0, 0]]), "'calm' is not named by a direction"),
        (listed().replace("0.15", ""), "line 4: weight is missing"),
        (listed(speeds=[5, 7, 999]), "line 10: ws is '999'"),
        (listed(speeds=["calm", 7, 9]), "line 2: ws is 'calm'"),
        (listed(directions=[1, 2, 3, 4]), "give degrees"),
        (listed(directions=[0, 90, 180, 999]), "line 5: wd is '999'"),
        (listed("ws,wd,value", 3), "no column holds the weights"),
        (listed("ws,wd,freq_a,freq_b", more=",0.1"), "could each be the weight"),
        (listed("ws,wd,weight,ti", more=",12"), "line 2: ti is 12"),
        ("speed,frequency\n4,0.5\n5,0.3\n6,0.2\n", "no column holds the direction"),
        ("wd,mean speed,frequency\n0,7,25\n90,8,25\n180,9,25\n270,8,25\n", "one speed for each sector"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_bad_rose_is_named(read, text, message):
    with pytest.raises(InputError, match=r"r\.csv") as error:
        read(text)
    assert message in str(error.value)


def test_a_ti_column_is_the_ambient_ti_unless_a_flag_gives_another(farm):
    Path("r.csv").write_text(listed("ws,wd,weight,TI (%)", more=",12"))
    own, other = (farm([(0, 0)], flags, "r.csv") for flags in ("", "--ti 0.15"))
    assert own["ti"].loc[("T1", 8), "ti_ambient"] == pytest.approx(0.12)
    assert "ambient TI is taken from 'TI (%)'" in " ".join(own["notices"])
    assert other["ti"].loc[("T1", 8), "ti_ambient"] == pytest.approx(0.15)
    assert "not used: 'TI (%)'" in " ".join(other["notices"])


def test_several_tis_of_one_cell_are_pooled(read):
    ambient = read("ws,wd,ti,freq_val\n8,0,0.06,0.25\n8,0,0.1,0.25\n8,180,0.2,0.2\n10,180,0.15,0.3\n").ambient
    assert ambient.mean == pytest.approx(np.array([[0.64, 1.5], [1.6, 1.5]]))
    assert ambient.std == pytest.approx(np.array([[0.16, 0], [0, 0]]))


def test_weibulls_with_numbered_sectors_and_a_ti(read):
    header = "sector,wind_direction,sector_probability,weibull_a,weibull_k,turbulence_intensity\n"
    position = read(header + "1,180,0.75,10,2,0.2\n0,0,0.25,8,2,0.1\n")
    assert position.climate.mean == pytest.approx(9.5 * np.sqrt(np.pi) / 2)
    assert position.ambient.at(position.ambient.mean, np.array([10.0]))[[0, 180], 0] == pytest.approx([1, 2])
    assert "not used: 'sector'" in notices(position)


@pytest.mark.parametrize("timed", [True, False])
@pytest.mark.parametrize(
    ("name", "values"), [("frequency", [49.98, 50.02, 50]), ("count", [600, 600, 598]), ("count", [17, 600, 240])]
)
def test_a_series_stays_a_series(read, tmp_path, name, values, timed):
    assert read(series(name, values, timed=timed), no_filter=True).climate.mean == pytest.approx(7)
    assert not is_weighted_rose(read_table(tmp_path / "r.csv"))


def test_a_series_with_weights(read):
    text = series("weight", [3, 1])
    assert read(text, no_filter=True).climate.mean == pytest.approx(0.75 * 4 + 0.25 * 10)
    header, *rows = text.splitlines()
    assert read("\n".join([header, *reversed(rows)]), no_filter=True).climate.mean == pytest.approx(5.5)
    with pytest.raises(InputError, match="each time must stand once"):
        read("\n".join([header, *rows, rows[0]]), no_filter=True)


@needs_data
def test_the_rose_of_foxes():
    path = DATA / "faults" / "farm" / "wind_rose_bremen.csv"
    _, _, speeds, weights = np.loadtxt(path, delimiter=",", skiprows=1).T
    assert read_climate(path, 90).mean == pytest.approx(np.average(speeds, weights=weights))


@pytest.mark.parametrize(
    ("labels", "mean"),
    [(["<2", "<4", "<6"], 0.2 * 1 + 0.5 * 3 + 0.3 * 5), ([">2", ">4", ">6"], 0.2 * 3 + 0.5 * 5 + 0.3 * 7)],
)
def test_bins_with_one_end_follow_each_other(read, labels, mean):
    position = read(matrix(labels=labels, cells=PERCENT[[2, 0, 1]]))
    assert position.climate.mean == pytest.approx(mean)
    with pytest.raises(InputError, match="running sums"):
        read(matrix(labels=labels, cells=PERCENT.cumsum(axis=0)))


def test_twelve_points_of_the_compass_are_sectors_of_30_degrees(read):
    position = read(matrix("speed,N,NNE,ENE,E,ESE,SSE,S,SSW,WSW,W,WNW,NNW", cells=np.tile(PERCENT, 3)))
    assert "the centres of 12 sectors of 30°. " in notices(position)


@pytest.mark.parametrize(
    ("title", "factor"),
    [("Wind rose at 10 m height", 9**0.2), ("Anemometer height: 10 m", 9**0.2), ("Wind at 10 m a.s.l.", None)],
)
def test_a_title_may_state_the_height(read, title, factor):
    text = f"# {title}\n{listed()}"
    assert read(text, shear=factor and 0.2).climate.mean == pytest.approx(MEAN * (factor or 1))
