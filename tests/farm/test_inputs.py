import json
from pathlib import Path

import numpy as np
import pytest

from iecwind import FarmOptions, study_farm
from iecwind.farm.curve_files import read_curves
from tests.farm.samples import WTG
from tests.support import DATA, needs_data

PAIR = [(0, 0), (5, 0)]
EXAMPLE_FORM = DATA / "def" / "iec61400-15-1_def_v17_example.json"


@pytest.mark.parametrize(
    ("name", "text", "flags", "message"),
    [
        ("layout.csv", "name,x,y\nA,0,0\nB,30,0\n", "", "30 m apart"),
        ("curves.csv", "wind_speed,power_kw,ct\n4,100000,0.8\n12,1700000,0.5\n", "", "seems to be in W"),
        ("curves.csv", "wind_speed,power,ct\n4,0.1,0.8\n12,1.7,0.5\n", "", "seems to be in MW"),
        ("curves.csv", "wind_speed,power_kw,ct\n4,100,80\n12,1700,50\n", "", "ct is 80"),
        ("curves.csv", "wind_speed,power_kw,ct\n4,100,0.8\n12,1700,0.5\n8,900,0.8\n", "", "rising speeds"),
        ("f.csv", "name,direction,speed_up\nT1,0,1.1\n", "--flow f.csv", "'T2' has 0 rows at 0 degrees"),
        ("f.csv", "name,direction,sped_up\nT1,0,1.1\nT2,0,1\n", "--flow f.csv", "unknown column 'sped_up'"),
        ("r.csv", "name,direction_from,direction_to\nT3,0,30\n", "--shutdown r.csv", "unknown turbine 'T3'"),
        ("r.csv", "name,direction_from,direction_to,vmax\nT1,0,30,9\n", "--shutdown r.csv", "unknown column 'vmax'"),
        ("x", "", "--limit shear=0.3", "did you mean 'shear_m"),
        ("x", "", "--edition 61400-2", "edition 4, 3 or 2"),
        ("x", "", "--no-filter", "is for measurements"),
        ("x", "", "--speed-bins 3:25:0", "first:last:step"),
        ("b.wtg", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "--curves b.wtg", "declares XML entities"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_input_is_named(refusal, name, text, flags, message):
    assert message in refusal(name, text, flags)


def test_power_in_a_named_unit_is_converted(farm):
    wanted = farm(PAIR)["net_gwh"]
    Path("curves.csv").write_text("Wind speed (m/s);Power (W);Ct\n4;100000;0,64\n12;1700000;0,64\n25;1700000;0,64\n")
    assert farm(PAIR)["net_gwh"] == pytest.approx(wanted)


def test_a_wtg_gives_the_rotor_and_runs_only_between_its_limits(farm, cli):
    wanted = farm(PAIR)["net_gwh"]
    Path("t.wtg").write_text(WTG)
    result = json.loads(cli("farm --layout layout.csv --curves t.wtg --climate rose.csv --format json").out)
    assert result["net_gwh"] == pytest.approx(wanted)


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
    files = {"layout": DATA / "farm" / "hornsrev1_layout.csv", "climate": DATA / "farm" / "winds100.tab"}
    assert 0.3 < study_farm(FarmOptions(**files, curves=vestas)).summary["net_capacity_factor"] < 0.6
