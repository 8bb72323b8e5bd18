import math

import pytest

from iecwind.terrain.layout import read_layout


@pytest.mark.parametrize(("latitude", "longitude"), [(55.5, 7.8), (-33.0, -71.0), (-17.0, 179.99)])
def test_degrees_become_the_geodesics_distance_and_bearing(tmp_path, latitude, longitude):
    geod = pytest.importorskip("pyproj").Geod(ellps="WGS84")
    east, north, _ = geod.fwd(longitude, latitude, 60, 4000)
    (tmp_path / "l.csv").write_text(f"Turbine,Latitude,Longitude\nA,{latitude},{longitude}\nB,{north},{east}\n")
    x, y = read_layout(tmp_path / "l.csv").offsets(0)
    assert math.hypot(x[1], y[1]) == pytest.approx(4000, abs=0.01)
    assert math.degrees(math.atan2(x[1], y[1])) == pytest.approx(60, abs=0.03)


@pytest.mark.parametrize(
    ("name", "text", "flags", "message"),
    [
        ("layout.csv", "name,x,y\nA,5,5\nB,900,0\nC,5,5\n", "", "'A' and 'C' stand on the same spot"),
        ("layout.csv", "name,x,y\nA,0,0\na,900,0\n", "", "2 turbines are called 'A'"),
        ("layout.csv", "name,x,y\nA,7.81,55.5\nB,7.82,55.5\n", "", "longitude and latitude"),
        ("layout.csv", "name,x,y\nA,0,0\nB,900,0\nTotal,900,500\n", "", "row of totals"),
        ("layout.csv", "name;x;y\nA;800;0\nB;1.200;500\n", "", "decimal point or a thousands separator"),
        ("layout.csv", "name,x,y\nA,0,0\nB,900,\n", "", "line 3: y is missing"),
        ("layout.csv", "name,x,y,hub_height\nA,0,0,80\nB,900,0,100\n", "", "one type of turbine"),
        ("layout.csv", "x,y\n" + "".join(f"{n}000,0\n" for n in range(2001)), "", "1 to 2,000"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_layout_is_named(refusal, name, text, flags, message):
    assert message in refusal(name, text, flags)
