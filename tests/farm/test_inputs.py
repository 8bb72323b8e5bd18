import json
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from iecwind import FarmOptions, study_farm
from iecwind.climate.position_files import read_climate
from iecwind.farm.curve_files import read_curves
from iecwind.terrain.layout import read_layout
from tests.farm.samples import TAB, WTG
from tests.support import DATA, needs_data

PAIR = [(0, 0), (5, 0)]
STUDY = "farm --layout layout.csv --curves curves.csv --climate rose.csv --diameter 100 --hub-height 90"
EXAMPLE_FORM = DATA / "def" / "iec61400-15-1_def_v17_example.json"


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
        ("layout.csv", "name,x,y\nA,0,0\nB,30,0\n", "", "30 m apart"),
        ("layout.csv", "name,x,y\nA,0,0\na,900,0\n", "", "2 turbines are called 'A'"),
        ("layout.csv", "name,x,y\nA,7.81,55.5\nB,7.82,55.5\n", "", "longitude and latitude"),
        ("layout.csv", "name,x,y\nA,0,0\nB,900,0\nTotal,900,500\n", "", "row of totals"),
        ("layout.csv", "name;x;y\nA;800;0\nB;1.200;500\n", "", "decimal point or a thousands separator"),
        ("layout.csv", "name,x,y\nA,0,0\nB,900,\n", "", "line 3: y is missing"),
        ("layout.csv", "name,x,y,hub_height\nA,0,0,80\nB,900,0,100\n", "", "one type of turbine"),
        ("layout.csv", "x,y\n" + "".join(f"{n}000,0\n" for n in range(2001)), "", "1 to 2,000"),
        ("curves.csv", "wind_speed,power_kw,ct\n4,100000,0.8\n12,1700000,0.5\n", "", "seems to be in W"),
        ("curves.csv", "wind_speed,power,ct\n4,0.1,0.8\n12,1.7,0.5\n", "", "seems to be in MW"),
        ("curves.csv", "wind_speed,power_kw,ct\n4,100,80\n12,1700,50\n", "", "ct is 80"),
        ("curves.csv", "wind_speed,power_kw,ct\n4,100,0.8\n12,1700,0.5\n8,900,0.8\n", "", "rising speeds"),
        ("rose.csv", "direction,frequency,A,k\n0,0.3,9,2\n180,0.3,9,2\n", "", "add up to 0.6"),
        ("rose.csv", "direction,frequency,A,k\n0,0.3,9,2\n90,0.3,9,2\n180,0.4,9,2\n", "", "equal sectors"),
        ("rose.csv", "direction,frequency,A,k\n0,0.3,9,2\n180,0.3,9,2\n360,0.4,9,2\n", "", "listed twice"),
        ("f.csv", "name,direction,speed_up\nT1,0,1.1\n", "--flow f.csv", "'T2' has 0 rows at 0 degrees"),
        ("f.csv", "name,direction,sped_up\nT1,0,1.1\nT2,0,1\n", "--flow f.csv", "unknown column 'sped_up'"),
        ("r.csv", "name,direction_from,direction_to\nT3,0,30\n", "--shutdown r.csv", "unknown turbine 'T3'"),
        ("r.csv", "name,direction_from,direction_to,vmax\nT1,0,30,9\n", "--shutdown r.csv", "unknown column 'vmax'"),
        ("t.csv", "wind_speed,ti_mean\n10,0.1\n", "--ti-table t.csv", "needs ti_mean and ti_std"),
        ("t.csv", "wind_speed,ti_rep\n10,12\n", "--ti-table t.csv", "a TI is a fraction"),
        ("x", "", "--ti 12", "a fraction, not percent"),
        ("x", "", "--limit shear=0.3", "did you mean 'shear_m"),
        ("x", "", "--edition 61400-2", "edition 4, 3 or 2"),
        ("x", "", "--no-filter", "is for measurements"),
        ("x", "", "--speed-bins 3:25:0", "first:last:step"),
        ("b.wtg", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "--curves b.wtg", "declares XML entities"),
        ("c.tab", TAB.rpartition("20")[0], "--climate c.tab", "cut off"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_input_is_named(farm, cli, name, text, flags, message):
    farm(PAIR)
    Path(name).write_text(text)
    assert message in cli(f"{STUDY} {flags} -o out", status=2).err
    assert not Path("out").exists()


def test_power_in_a_named_unit_is_converted(farm):
    wanted = farm(PAIR)["net_gwh"]
    Path("curves.csv").write_text("Wind speed (m/s);Power (W);Ct\n4;100000;0,64\n12;1700000;0,64\n25;1700000;0,64\n")
    assert farm(PAIR)["net_gwh"] == pytest.approx(wanted)


def test_a_wtg_gives_the_rotor_and_runs_only_between_its_limits(farm, cli):
    wanted = farm(PAIR)["net_gwh"]
    Path("t.wtg").write_text(WTG)
    result = json.loads(cli("farm --layout layout.csv --curves t.wtg --climate rose.csv --format json").out)
    assert result["net_gwh"] == pytest.approx(wanted)


def test_a_tab_is_counted_and_taken_to_the_hub(farm):
    Path("c.tab").write_text(TAB)
    mean = 0.25 * (0.5 * 2.5 + 0.4 * 7.5 + 0.1 * 15) + 0.75 * (0.2 * 2.5 + 0.5 * 7.5 + 0.3 * 15)
    as_it_is, raised = (farm([(0, 0)], flags, "c.tab") for flags in ("", "--shear 0.2"))
    assert as_it_is["turbines"]["speed_mean"].item() == pytest.approx(mean)
    assert "USED AS IT IS" in as_it_is["notices"][0]
    assert raised["turbines"]["speed_mean"].item() == pytest.approx(mean * (90 / 45) ** 0.2)
    # The mean power of a speed that is uniform in each bin: 0 to 5, 5 to 10 and 10 to 20 m/s.
    powers = np.array([200 / 5, 800, (2 * 1500 + 8 * 1700) / 10])
    assert as_it_is["gross_gwh"] == pytest.approx(powers @ [0.275, 0.475, 0.25] * 8760 / 1e6)


def test_measurements_give_climate_turbulence_and_shear(farm, cli):
    records = pd.read_csv("examples/mast.csv", skiprows=1)
    result = farm([(0, 0)], "--hub-height 80 --no-filter", "examples/mast.csv")
    assert result["turbines"]["speed_mean"].item() == pytest.approx(records["Speed_80m"].mean(), abs=0.02)
    assert result["checks"].loc[("T1", "shear"), "value"] == pytest.approx(0.17, abs=0.02)
    sigma = records["Speed_80m_SD"][records["Speed_80m"].between(9.5, 10.499)]
    wanted = (sigma.mean() + 1.28 * sigma.std()) / 10
    assert result["ti"].loc[("T1", 10), "ti_ambient"] == pytest.approx(wanted, rel=0.01)
    for table in ("ti", "sector"):
        cli(f"ti examples/mast.csv --no-filter --cct 1.1 --table {table} -o t.csv")
        found = farm([(0, 0)], "--ti-table t.csv")["ti"].loc[("T1", 10), "ti_ambient"]
        assert found == pytest.approx(1.1 * wanted, rel=1e-9 if table == "ti" else 0.02)


def test_the_exchange_file_that_is_written_gives_the_same_study(farm, cli):
    Path("flow.csv").write_text("name,direction,speed_up,inflow\nT1,0,1,2\nT2,0,1.1,-4\n")
    flags = "--ti 0.1 --ti-std 0.02 --cct 1.05 --v50 40 --shear 0.15 --air-density 1.1 --flow flow.csv --class IIB"
    first = farm(PAIR, f"{flags} -o out", "examples/climate.csv")
    again = json.loads(cli("farm --conditions out/conditions.json --curves curves.csv --class IIB --format json").out)
    assert again["net_gwh"] == pytest.approx(first["net_gwh"], rel=3e-3)
    assert [row["value"] for row in again["checks"]] == pytest.approx(first["checks"]["value"].tolist(), rel=5e-3)
    written = json.loads(Path("out/conditions.json").read_text())
    assert written["WS Weibull"]["T2"]["WS Weibull scale parameter"][8] == pytest.approx(9.7 * 1.1, abs=0.01)
    assert (written["Turbine Layout Summary"]["T1"]["TI15"], written["SD TI"]["T1"]["SD TI"][3][15]) == (0.1, 2)


@needs_data
def test_the_forms_example_is_read_and_written_with_its_own_keys(cli):
    cli("farm -o out --conditions", EXAMPLE_FORM)
    theirs, ours = (json.loads(path.read_text()) for path in (EXAMPLE_FORM, Path("out/conditions.json")))
    assert list(ours) == list(theirs)
    for section in ("Meta Data", "Project Information"):
        assert list(ours[section]) == list(theirs[section])
    for section in ("Turbine Layout Summary", *list(theirs)[5:]):
        assert list(ours[section]["97"]) == list(theirs[section]["97"])
    for key in ("Easting or Longitude", "V50", "Air Density", "Annual Average Wind Speed", "TI15", "CCT"):
        given = theirs["Turbine Layout Summary"]["97"][key]
        assert ours["Turbine Layout Summary"]["97"][key] == pytest.approx(given, rel=0.03 if key == "TI15" else 0.002)
    frequencies = [form["WS frequency"]["97"]["WS frequency"] for form in (ours, theirs)]
    np.testing.assert_allclose(*frequencies, atol=1e-6)


@needs_data
def test_real_wasp_files():
    micon = read_curves(DATA / "farm" / "NEG-Micon-2750.wtg")
    assert (micon.diameter, micon.hub_height, micon.cut_in, micon.cut_out) == (92, 70, 4, 25)
    assert (micon.power_at(8.0), micon.ct_at(8.0)) == (941, 0.833)
    vestas = DATA / "farm" / "Vestas_V112-3.0MW.wtg"
    thin = vestas.read_text().split('AirDensity="0.95"')[1].split('WindSpeed="7.0" PowerOutput="')[1]
    assert read_curves(vestas).power_at(7.0) == 907
    assert read_curves(vestas, 0.95).power_at(7.0) == float(thin.partition('"')[0]) / 1000
    assert read_climate(DATA / "farm" / "winds100.tab", 100).frequency_rose(12)[9] == pytest.approx(0.182023, abs=1e-6)
    files = {"layout": DATA / "farm" / "hornsrev1_layout.csv", "climate": DATA / "farm" / "winds100.tab"}
    assert 0.3 < study_farm(FarmOptions(**files, curves=vestas)).summary["net_capacity_factor"] < 0.6
