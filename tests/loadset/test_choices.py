"""Choices that were once dropped or taken wrongly, with exit status 0."""

import math
from pathlib import Path

import numpy as np
import pytest

import iecwind
from tests.simulation.toy import write_model
from tests.support import ROOT, keyed_values, manifest, rows


def series(cli, text, flags="", name="own.csv"):
    Path(name).write_text(text)
    result = cli(f"gen --series {name} {flags}")
    cli("check wind")
    return rows(Path("wind/SERIES_own.wnd")), result.err


def test_a_series_keeps_its_vertical_speed_and_exponent(cli):
    found, _ = series(cli, "time,speed,direction,vertical_speed,shear\n0,10,0,1,0.3\n10,10,20,2,0.3\n")
    assert found.tolist() == [[0, 10, 0, 1, 0, 0.3, 0, 0], [10, 10, 20, 2, 0, 0.3, 0, 0]]
    assert manifest("wind")["cases"][0]["shear"] == 0.3


EVERY_COLUMN = [[0, 10, 5, 1, 0.1, 0.3, -0.2, 2], [10, 12, 6, -1, 0.2, 0.1, 0.4, -3]]


@pytest.mark.parametrize(
    ("name", "header", "separator"),
    [
        ("own.csv", "time,speed,direction,vertical_speed,horizontal_shear,shear,vertical_shear,gust\n", ","),
        ("own.csv", "Time (s);Wind speed (m/s);Wind dir;Vert. speed;H shear;Exponent;V shear;Gust speed (m/s)\n", ";"),
        ("own.csv", "Time,V,Dir,VZ,HShr,VShr,LinVShr,Gust\n", ","),
        ("own.csv", "Time,Speed,Dir,Vert. speed,Horiz. shear,Pwr. law vert. shr,Lin. vert. shear,Gust speed\n", ","),
        ("own.csv", "", ","),
        ("own.wnd", "! a comment\n", "\t"),
    ],
)
def test_a_series_may_have_every_column_of_a_wind_file(cli, name, header, separator):
    text = header + "".join(separator.join(map(str, row)) + "\n" for row in EVERY_COLUMN)
    assert series(cli, text, name=name)[0].tolist() == EVERY_COLUMN
    assert manifest("wind")["cases"][0]["wind_speed"] == (12 + 9) / 2


@pytest.mark.parametrize(
    ("more", "value", "flags"), [("", "", "--slope 8"), (",upflow", ",8", ""), (",upflow", ",5", "--slope 3")]
)
def test_a_slope_turns_the_whole_velocity(cli, more, value, flags):
    ((_, speed, _, rising, *_, gust),), _ = series(cli, f"time,speed,w,gust{more}\n0,10,1,2{value}\n", flags)
    turned = (12 + 1j) * np.exp(1j * math.radians(8))
    assert (speed + gust, rising) == pytest.approx((turned.real, turned.imag), abs=0.001)


def test_a_loggers_peak_is_not_added_to_the_speed_and_no_column_is_dropped_in_silence(cli):
    found, notices = series(cli, "time,speed,direction,gust,temperature\n0,10,0,14,5\n10,11,0,13,5\n20,9,0,8.9,5\n")
    assert not found[:, 7].any()
    assert "'gust' is mostly above the speed" in notices
    assert "does not use 'temperature'" in notices


def test_a_wind_file_of_another_rotor_gets_a_notice(cli):
    cli("gen --class IB --case EWSV+11 -o old")
    line = "gen --series old/EWSV+11.wnd"
    assert "made for" not in cli(line).err
    assert "made for a diameter of '126'; its rows now get 240 m" in cli(f"{line} --turbine iea15mw").err


def rayleigh(low, high):
    return math.exp(-math.pi / 4 * (low / 8.5) ** 2) - math.exp(-math.pi / 4 * (high / 8.5) ** 2)


@pytest.mark.parametrize(
    ("speeds", "weights"),
    [
        ("30", [0]),
        ("2", [0]),
        ("22,26", [rayleigh(20, 24), rayleigh(24, 25)]),
        ("1,3,5", [0, rayleigh(3, 4), rayleigh(4, 6)]),
    ],
)
def test_production_has_no_weight_beyond_cut_in_and_cut_out(cli, speeds, weights):
    result = cli(f"gen --class IIB --dlc 1.2 --seeds 1 --speeds {speeds}")
    assert "outside cut-in to cut-out, 3 to 25 m/s. No time beyond" in result.err
    assert [case["weight"] for case in manifest("wind")["cases"]] == pytest.approx(weights, abs=1e-12)
    assert "outside" not in cli("check wind").err


def test_a_storm_that_meets_an_operating_turbine_gets_a_notice_and_can_be_parked(cli):
    line = f"gen --class IIB --case EWM50 --model {write_model(Path('model'))}"
    assert "OPERATES in single conditions at 59.5 m/s" in cli(line).err
    assert "OPERATES" not in cli(f"{line} --state parked").err
    assert keyed_values(Path("wind/runs/EWM50/ElastoDyn.dat"))["BlPitch(1)"] == "90"
    cli("check wind")
    assert "OPERATES" not in cli("gen --class IIB --case EWM50").err
    assert "[override]" in cli("gen --class IIB --dlc 1.4 --state parked", status=2).err


def test_offshore_gives_way_to_the_sites_shear_with_a_notice(cli):
    line = "gen --dlc 1.4 --offshore --site"
    assert "offshore changes nothing" in cli(line, ROOT / "golden/stored/format-1/site.json").err


@pytest.mark.parametrize(
    ("winds", "models", "endings"),
    [
        ("deterministic", {"ECD", "EWS", "EOG", "NWP", "EDC", "EWM"}, {"wnd"}),
        ("turbulent", {"NTM", "ETM", "EWM"}, {"bts"}),
        ("EOG,ecd", {"EOG", "ECD"}, {"wnd"}),
        ("ETM,EWS", {"ETM", "EWS"}, {"wnd", "bts"}),
    ],
)
def test_winds_picks_the_cases_of_the_whole_set_unchanged(cli, winds, models, endings):
    cli("gen --class IIB --seeds 1 -o whole")
    cli(f"gen --class IIB --seeds 1 --winds {winds}")
    chosen = manifest("wind")["cases"]
    whole = manifest("whole")["cases"]
    assert chosen == [case for case in whole if case["model"] in models and case["wind_file"][-3:] in endings]
    assert {path.suffix for path in Path("wind").iterdir()} >= {".wnd" if "wnd" in endings else ".inp"}
    assert bool(list(Path("wind").glob("*.inp"))) == ("bts" in endings)
    cli("check wind")


def test_winds_picks_among_single_conditions_and_refuses_what_is_not_there(cli):
    cli("gen --class IIB --case EOGO,NWP10,EOGI --winds EOG")
    assert [case["id"] for case in manifest("wind")["cases"]] == ["EOGO", "EOGI"]
    assert "'turbulent'" in cli("gen --class IIB --dlc 1.4 --winds turbulent", status=2).err


@pytest.mark.parametrize("series", [[0, 5, math.nan, 9, -3, 4], [0, math.inf, 1], [[0, 1], [2, 0]]])
def test_cycles_are_not_counted_in_a_broken_series(series):
    with pytest.raises(iecwind.InputError, match="finite numbers"):
        iecwind.rainflow_cycles(series)


@pytest.mark.parametrize("model", [iecwind.ntm_sigma, iecwind.etm_sigma])
@pytest.mark.parametrize("speed", [-20.0, np.array([10, -20.0])])
def test_a_negative_speed_has_no_sigma(model, speed):
    with pytest.raises(iecwind.InputError, match="v_hub is -20"):
        model(iecwind.wind_class("IB"), speed)


def test_a_column_needs_its_unit_beside_a_speed_in_feet(cli):
    found, _ = series(cli, "time,speed (ft/s),vertical_speed (m/s),gust (ft/s)\n0,50,1,10\n")
    assert found[0, [1, 3, 7]].tolist() == [15.24, 1, 3.048]
    Path("own.csv").write_text("time,speed (ft/s),gust\n0,50,10\n")
    assert "'gust' states no unit" in cli("gen --series own.csv", status=2).err


def test_english_units_do_not_say_what_a_series_is_in(cli):
    row = "0 40 0 0 0 0.2 0 0\n"
    found, notices = series(cli, row, "--units english", "own.wnd")
    assert found[0, 1] == pytest.approx(40 * 3.2808)
    assert "own.wnd is read as m/s" in notices
    found, notices = series(cli, "! units = english\n" + row, "--units english", "own.wnd")
    assert found[0, 1] == 40
    assert "read as m/s" not in notices
