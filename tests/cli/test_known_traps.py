"""Mistakes that users of such tools have reported, each with the small input that shows it."""

import json
import os
import struct
from pathlib import Path

import numpy as np
import pytest

from iecwind import InputError
from iecwind.formats.turbsim_input import read_turbsim
from iecwind.formats.wnd import read_wnd
from iecwind.report.wind_plot import wind_figure
from tests.support import keyed_values, manifest, rows

ONE_BOX = "--dlc 1.2 --speeds 9 --seeds 1"
INPUT, BOX = Path("wind/NTM09.0_S01.inp"), Path("wind/NTM09.0_S01.bts")


def numbers(path, *keys):
    values = keyed_values(path)
    return [float(values[key]) for key in keys]


def write_box(width, ti):
    """A 3 x 3 box for 9 m/s and 64 s, whose u is a sine of the given TI."""
    u = 9 + 9 * ti * np.sqrt(2) * np.sin(np.arange(128) * np.pi / 8)
    values = np.zeros((128, 9, 3), "<i2")
    values[..., 0] = np.rint(1000 * u)[:, None]
    header = struct.pack("<h4i12fi", 8, 3, 3, 0, 128, 70, width / 2, 0.5, 9, 90, 20, *[1000, 0] * 3, 0)
    BOX.write_bytes(header + values.tobytes())


TINY = f"gen --class IA {ONE_BOX} --grid-points 3 --grid-height 140 --box-dt 0.5 --start 16 --duration 48"


@pytest.mark.parametrize("flag", ["--onshore", "--offshore"])
def test_the_offshore_exponent_does_not_weaken_ews(cli, flag):
    cli(f"gen --class IA --case EWSV+12 --decimals 5 {flag}")
    assert rows(Path("wind/EWSV+12.wnd"))[:, 6].max() * 12 / 2 == pytest.approx(6.435, abs=1e-3)


def test_the_upflow_column_does_not_tilt_the_wind_twice(cli):
    cli("gen --class IA --case NWP10,EOGR --slope 8 --upflow-column")
    assert rows(Path("wind/EOGR.wnd")).shape[1] == 9
    wind, _ = read_wnd(Path("wind/NWP10.wnd"))
    assert (wind.speed[0], wind.vertical_speed[0]) == (9.903, 1.392)
    assert numbers(Path("wind/NWP10_InflowWind.dat"), "VFlowAng") == [0]


def test_a_plot_of_ecd_shows_magnitude_direction_and_components(cli):
    cli("gen --class IA --case ECD+R")
    figure = wind_figure(read_wnd(Path("wind/ECD+R.wnd"))[0], 90, 126, "")
    ends = {line.get_label(): line.get_ydata()[-1] for panel in figure.axes for line in panel.lines}
    assert [ends[key] for key in ("horizontal", "direction", "u", "v")] == pytest.approx(
        [26.4, 63.16, 11.92, -23.56], abs=0.01
    )
    assert '"Wind1VelX"\n"Wind1VelY"\n"Wind1VelZ"' in Path("wind/ECD+R_InflowWind.dat").read_text()


def test_pasted_times_and_speeds_become_a_uniform_file(cli):
    Path("ramp.csv").write_text("0,8\n10,12\n")
    cli("gen --series ramp.csv")
    assert rows(Path("wind/SERIES_ramp.wnd"))[:, :2].tolist() == [[0, 8], [10, 12]]
    assert numbers(Path("wind/SERIES_ramp_InflowWind.dat"), "WindType") == [2]
    cli("check wind")
    for time in (10, 5):
        Path("ramp.csv").write_text(f"0,8\n10,12\n{time},9\n")
        assert "line 3" in cli("gen --series ramp.csv", status=2).err


def test_a_bladed_box_is_told_from_a_uniform_file(cli):
    Path("box.wnd").write_bytes(struct.pack("<2h3i", -99, 4, 3, 0, 0) * 20)
    assert "Bladed" in cli("plot box.wnd", status=2).err


def test_the_nacelle_follows_a_turned_wind_with_the_other_sign(cli):
    cli(f"gen --class IA {ONE_BOX} --case NWP10 --direction 30 --yaw 0,8")
    assert [(c["yaw"], c["nac_yaw"], c["yaw_neut"]) for c in manifest("wind")["cases"][:2]] == [
        (0, -30, -30),
        (8, -22, -22),
    ]
    assert numbers(Path("wind/NWP10_InflowWind.dat"), "PropagationDir") == [30]
    assert numbers(INPUT, "HFlowAng") == [0]


@pytest.mark.parametrize(("yaw", "product"), [("0", "3 x 2 x 1 6"), ("-8,8", "3 x 2 x 2 12")])
def test_the_count_is_shown_as_a_product_before_anything_is_written(cli, yaw, product):
    out = cli(f"gen --class IA --dlc 1.2 --speeds 8,10,12 --seeds 2 --yaw {yaw} --dry-run").out
    assert product in " ".join(out.split())
    assert "(ScaleIEC 1)" in " ".join(out.split())
    assert not Path("wind").exists()


def test_the_inflowwind_layout_is_that_of_the_named_version(cli):
    for version, newer in (("3.4", False), ("3.5", True)):
        cli(f"gen --class IA {ONE_BOX} --openfast {version}")
        values = keyed_values(Path("wind/NTM09.0_S01_InflowWind.dat"))
        assert ("VelInterpCubic" in values, "SensorType" in values) == (newer, newer)
    cli("gen --class IA --openfast 3.6", status=2)


def test_the_turbsim_layout_is_that_of_the_named_version(cli):
    cli(f"gen --class IA {ONE_BOX} --openfast 3.1")
    older = read_turbsim(INPUT)
    assert {"Clockwise", "WrHAWCFF"} & set(keyed_values(INPUT)) == {"Clockwise"}
    cli(f"gen --class IA {ONE_BOX}")
    values = keyed_values(INPUT)
    assert (values["Echo"], values["WrHAWCFF"], values["WrACT"], "Clockwise" in values) == (*["False"] * 3, False)
    assert read_turbsim(INPUT) == older
    INPUT.write_text(INPUT.read_text().replace("False         Echo\n", ""))
    with pytest.raises(InputError, match=r"TurbSim 1\.5"):
        read_turbsim(INPUT)


def test_every_link_holds_after_a_move_to_a_path_with_a_space(cli):
    cli(f"gen --class IA {ONE_BOX} --case EOGR")
    folder = Path("wind").rename("my runs")
    box, gust = manifest(folder)["cases"]
    assert keyed_values(folder / box["inflow_file"])["FileName_BTS"] == box["wind_file"] == BOX.name
    assert (folder / box["turbsim_file"]).is_file()
    assert (folder / keyed_values(folder / gust["inflow_file"])["FileName_Uni"]).is_file()
    cli("check 'my runs'")


def test_an_old_box_beside_a_new_input_is_stale(cli):
    cli(f"{TINY} --grid-width 140")
    write_box(140, 0.2196)
    cli("check wind")
    assert "stale" in cli(f"{TINY} --grid-width 160").err
    assert "stale: its dy is 70, and its input's 80" in cli("check wind", status=1).out


def test_a_box_of_another_seed_is_stale_although_its_header_fits(cli):
    cli(TINY)
    write_box(140, 0.2196)
    os.utime(BOX, (0, INPUT.stat().st_mtime - 10))
    cli(f"{TINY} --master-seed 2")
    assert "older than its input" in cli("check wind", status=1).out


def test_the_grid_must_hold_the_rotor_and_a_floaters_sway(cli):
    assert "need 126.4 m" in cli(f"gen --class IA {ONE_BOX} --grid-width 80", status=2).err
    cli(f"gen --class IA {ONE_BOX} --turbine iea15mw --margin 15")
    assert 297 <= numbers(INPUT, "GridWidth")[0] < 300


def test_a_grid_that_is_taller_than_wide_is_caught(cli):
    error = cli(f"gen --class IA {ONE_BOX} --hub-height 110 --grid-height 218 --grid-width 156", status=2).err
    assert "bottom at -30 m" in error
    assert "from 20 to 160 m up" in " ".join(cli(f"gen --class IA {ONE_BOX}").out.split())


def test_the_tower_gets_points_or_a_warning(cli):
    assert "tower" not in cli(f"gen --class IA {ONE_BOX} --grid-height 145").err
    assert keyed_values(INPUT)["WrADTWR"] == "True"
    assert "no tower points" in cli(f"gen --class IA {ONE_BOX} --grid-height 170 --grid-points 5").err


def test_the_box_is_periodic_and_lasts_the_whole_run(cli):
    cli("gen --class IA --dlc 1.2 --speeds 3 --seeds 1 --grid-width 297")
    values = keyed_values(Path("wind/NTM03.0_S01.inp"))
    assert (values["UsableTime"], values["AnalysisTime"], values["GridWidth"]) == ("ALL", "660", "297")


def test_a_short_box_for_a_long_run_is_honoured_with_a_notice(cli):
    assert "the wind repeats" in cli(f"gen --class IA {ONE_BOX} --box-length 600 --duration 3540").err
    assert numbers(INPUT, "AnalysisTime") == [600]
    Path("iecwind.toml").write_text('class = "IA"\nbox_lenght = 600')
    assert "did you mean 'box_length'" in cli("gen", status=2).err


def test_a_box_short_of_its_ti_is_reported(cli):
    cli(f"{TINY} --scale-iec 0")
    assert manifest("wind")["cases"][0]["sigma"] == pytest.approx(1.976)
    assert numbers(INPUT, "ScaleIEC") == [0]
    write_box(140, 0.1905)
    assert "σ is 13 % low" in cli("check wind").err


def test_even_counts_become_odd(cli):
    assert "31 x 31 points, not 30 x 30" in cli(f"gen --class IA {ONE_BOX} --grid-points 30x30").err
    assert numbers(INPUT, "NumGrid_Y", "NumGrid_Z") == [31, 31]


@pytest.mark.parametrize(("flag", "normal"), [("--onshore", 0.2), ("--offshore", 0.14)])
def test_the_exponent_is_a_number_and_the_manifests(cli, flag, normal):
    cli(f"gen --class IA --dlc 1.2,8.2 --speeds 9 --seeds 1 {flag}")
    found = [(c["shear"], *numbers(Path("wind", c["turbsim_file"]), "PLExp")) for c in manifest("wind")["cases"]]
    assert found == [(normal, normal), (0.11, 0.11)]


def test_disk_space_is_told_first_and_yaw_errors_share_a_box(cli):
    out = " ".join(cli(f"gen --class IA {ONE_BOX} --grid-points 31 --start 0 --yaw -8,0,8 --dry-run").out.split())
    assert "3 cases. 1 turbulence box to make" in out
    assert "about 69.2 MB. Next" in out


def test_the_hub_is_not_raised_for_a_taller_box(cli):
    assert "The hub is not raised" in cli(f"gen --class IA {ONE_BOX} --grid-height 510", status=2).err


def test_each_speed_can_have_its_own_ti(cli):
    Path("ti.csv").write_text("speed,TI rep (%)\n7,18\n8,16\n10,14\n")
    cli("gen --class IA --dlc 1.2 --speeds 7,8,10 --seeds 1 --ti-table ti.csv")
    assert [numbers(path, "IECturbc")[0] for path in sorted(Path("wind").glob("*.inp"))] == [18, 16, 14]
    cli("check wind")
    error = cli("gen --class IA --dlc 1.2 --speeds 25 --ti-table ti.csv", status=2).err
    assert "25 m/s is outside the TI table" in error


def test_idling_at_an_unstable_yaw_error_carries_a_note(cli):
    counts = json.loads(cli("gen --class IA --dlc 6.2 --format json").out)
    assert [count["cases"] for count in counts] == [144, 24]
    assert {case["yaw"] for case in manifest("wind")["cases"] if case["note"]} == {-60, -45, -30, 30, 45, 60}
