"""Sets for HAWC2 and Bladed. Expected values are worked from the standard's formulas for class IB and the NREL 5 MW."""

import csv
import io
import math
import os
from pathlib import Path

import numpy as np
import pytest

from iecwind import InputError, Settings, build_set, run_set, write_set
from tests.loads.other_outputs import write_sel
from tests.loadset.htc_files import values, write_model
from tests.support import contents, manifest

SIGMA = 0.14 * (0.75 * 12 + 5.6)
ROTOR = 1 + 0.1 * 126 / 42
THETA = math.degrees(4 * math.atan(SIGMA / 12 / ROTOR))
SHEAR = 2.5 + 0.2 * 6.4 * SIGMA * (126 / 42) ** 0.25
# Edition 2, category B: I15 = 0.16, a = 3 and Λ1 = 21 m.
SIGMA_2 = 0.16 * (15 + 3 * 12) / 4
ROTOR_2 = 1 + 0.1 * 126 / 21
THETA_2 = math.degrees(6.4 * math.atan(SIGMA_2 / 12 / ROTOR_2))

# The edition, the code, HAWC2's arguments, and Bladed's shape and four amplitudes.
TRANSIENTS = [
    (4, "EOG12.0", ["eog", 3.3 * SIGMA / ROTOR, 0, 10.5], ["iec2", 3.3 * SIGMA / ROTOR, 0, 0, 0]),
    (4, "EDC+12.0", ["edc", 0, THETA, 6], ["half", 0, THETA, 0, 0]),
    (3, "EDC-12.0", ["edc", 0, -THETA, 6], ["half", 0, -THETA, 0, 0]),
    (4, "ECD+12.0", ["ecd", 15, 60, 10], ["half", 15, 60, 0, 0]),
    (4, "ECD-03.0", ["ecd", 15, -180, 10], ["half", 15, -180, 0, 0]),
    (4, "EWSV+12.0", ["ews", SHEAR / 126, 0, 12], ["full", 0, 0, 2 * SHEAR, 0]),
    (4, "EWSV-12.0", ["ews", SHEAR / 126, 180, 12], ["full", 0, 0, -2 * SHEAR, 0]),
    (4, "EWSH+12.0", ["ews", SHEAR / 126, 90, 12], ["full", 0, 0, 0, 2 * SHEAR]),
    (4, "EWSH-12.0", ["ews", SHEAR / 126, 270, 12], ["full", 0, 0, 0, -2 * SHEAR]),
    (2, "EOG12.0_1Y", ["eog", 4.8 * SIGMA_2 / ROTOR_2, 0, 10.5], ["iec2", 4.8 * SIGMA_2 / ROTOR_2, 0, 0, 0]),
    (2, "EOG12.0_50Y", ["eog", 6.4 * SIGMA_2 / ROTOR_2, 0, 14], ["iec2", 6.4 * SIGMA_2 / ROTOR_2, 0, 0, 0]),
    (2, "EDC+12.0_50Y", ["edc", 0, THETA_2, 6], ["half", 0, THETA_2, 0, 0]),
    (2, "ECG12.0", ["ecd", 15, 0, 10], ["half", 15, 0, 0, 0]),
]
AMPLITUDES = [f"{name}_amplitude" for name in ("speed", "direction", "vertical_shear", "horizontal_shear")]
SMALL = "--class IB --dlc 1.2,1.4,2.3 --speeds 12 --seeds 1 --start 10 --duration 20 --grid-points 5"
both = pytest.mark.parametrize("target", ["hawc2", "bladed"])


def built(target, **choices):
    return build_set(Settings(**{"wind_class": "IB", "target": target, **choices}))


def table(content):
    return list(csv.DictReader(io.StringIO(content.decode("ascii"))))


def first_htc(load_set):
    return values(load_set.files[load_set.cases[0].htc_file])


@pytest.mark.parametrize(("edition", "code", "gust", "bladed"), TRANSIENTS)
def test_a_transient_has_the_standards_size_on_any_slope(edition, code, gust, bladed):
    choices = {"edition": edition, "case": (code,), "slope": 8, "start": 45}
    lines = first_htc(built("hawc2", **choices))
    assert lines["iec_gust"] == pytest.approx([*gust[:3], 45, gust[3]], abs=1e-9)
    assert lines["wsp"] == [3 if "03.0" in code else 12]
    assert (lines["windfield_rotations"], lines["turb_format"], lines["tint"]) == ([0, 8, 0], [0], [0])
    (row,) = table(built("bladed", **choices).files["bladed.csv"])
    assert [row["shape"], *(float(row[name]) for name in AMPLITUDES)] == pytest.approx(bladed, abs=1e-8)
    assert (row["wind"], row["transient_start"], row["transient_period"]) == ("transient", "45", f"{gust[3]:g}")
    assert (row["flow_inclination"], row["output_start"], row["run_time"]) == ("8", "45", "165")


def test_a_steady_extreme_wind_is_turned_by_its_yaw_error():
    load_set = built("hawc2", dlc=("6.1",), ewm="steady")
    for case, yaw in zip(load_set.cases, (-15, 15), strict=True):
        assert values(load_set.files[case.htc_file]) == {
            "iecwind_todo": [],
            "wsp": [70],
            "tint": [0],
            "horizontal_input": [1],
            "windfield_rotations": [yaw, 0, 0],
            "center_pos0": [0, 0, -90],
            "shear_format": [3, 0.11],
            "turb_format": [0],
            "exit": [],
        }
    rows = table(built("bladed", dlc=("6.1",), ewm="steady").files["bladed.csv"])
    names = ("wind", "wind_speed", "shear_exponent", "wind_direction", "reference_height", "shape")
    assert [[row[name] for name in names] for row in rows] == [
        ["steady", "70", "0.11", yaw, "90", ""] for yaw in ("-15", "15")
    ]


def test_a_box_is_named_in_lower_case_and_has_its_real_size():
    grid = {"grid_points": (11, 7), "grid_width": 150, "grid_height": 132}
    load_set = built("hawc2", dlc=("1.2",), speeds=(12,), seeds=1, box_length=62, box_dt=1, **grid)
    lines = first_htc(load_set)
    # 62 is 2 x 31, and 31 is a larger factor than an FFT takes.
    assert [lines[f"mann/box_dim_{axis}"] for axis in "uvw"] == [[64, 12], [11, 15], [7, 22]]
    assert [lines[f"mann/filename_{axis}"] for axis in "uvw"] == [[f"./ntm12.0_s01_{axis}.bin"] for axis in "uvw"]
    assert (lines["tint"], lines["turb_format"], lines["mann/dont_scale"]) == (pytest.approx([SIGMA / 12]), [1], [1])
    assert "mann/box_front" not in lines
    assert set(load_set.files) == {"ntm12.0_s01.toml", "htc/dlc1.2_ntm12.0_s01.htc", "cases.csv", "manifest.json"}
    assert b'box_format = "hawc2"' in load_set.files["ntm12.0_s01.toml"]


def test_bladed_takes_the_tis_of_a_box_from_its_summary():
    load_set = built("bladed", dlc=("6.1",), ewm="turbulent", seeds=1)
    row = table(load_set.files["bladed.csv"])[0]
    names = ("wind", "wind_file", "ti_file", "nominal_ti", "wind_speed", "wind_direction", "run_time")
    assert [row[name] for name in names] == ["turbulent", "EWM50_S01.wnd", "EWM50_S01.sum", "11", "50", "-8", "660"]
    assert b'box_format = "bladed"' in load_set.files["EWM50_S01.toml"]


@both
@pytest.mark.parametrize("edition", ["4", "3", "2", "61400-2"])
def test_a_whole_set_has_openfasts_cases_and_winds_and_no_silent_fault(target, edition):
    choices = {"edition": edition, "wind_class": "II" if edition == "61400-2" else "IB", "seeds": 1}
    usual = built("openfast", **choices)
    load_set = built(target, **choices)
    assert "target" not in usual.inputs
    assert load_set.inputs["target"] == target
    for name in ("id", "seed", "sigma", "weight", "yaw", "event_time", "run_time"):
        assert [getattr(case, name) for case in load_set.cases] == [getattr(case, name) for case in usual.cases]
    assert all(load_set.files[name] == usual.files[name] for name in usual.files if name.endswith(".wnd"))
    assert not [name for name in load_set.files if name.endswith((".inp", ".dat"))]
    assert all(content.isascii() and b"\r" not in content for content in load_set.files.values())
    assert "OpenFAST" not in "".join([*load_set.notices, load_set.files["cases.csv"].decode()])
    rows = {row["id"]: row for row in table(load_set.files.get("bladed.csv", b""))}
    for case in load_set.cases:
        is_plain = (case.state, case.event) == ("operating", "none")
        assert (case.to_set is None) == is_plain
        assert (case.fst_file, case.inflow_file, case.turbsim_file) == (None, None, None)
        if case.event_time is not None:
            assert f" {case.event_time:g} s" in case.to_set
        if target == "bladed":
            assert rows[case.id]["to_set"] == (case.to_set or "")
            continue
        text = load_set.files[case.htc_file]
        assert case.htc_file == f"{'htc' if is_plain else 'htc_todo'}/{case.id.lower()}.htc"
        assert ("iecwind_todo" not in values(text)) == is_plain
        assert is_plain or case.to_set.encode() in text


def test_an_azimuth_and_a_parked_fault_are_left_to_the_user():
    load_set = built("hawc2", case=("EOGR",), azimuth=(0, 30))
    assert [case.to_set for case in load_set.cases] == [
        f"begin with blade 1 at an azimuth of {angle} degrees" for angle in (0, 30)
    ]
    assert any("2 of 2 cases (single conditions) YOU must" in notice for notice in load_set.notices)
    stuck = built("bladed", dlc=("7.1",)).cases[0]
    assert stuck.to_set.endswith("the blades feathered; hold blade 1 at fine pitch")


@both
def test_a_fixed_pitch_turbine_is_locked_and_has_no_pitch_fault(target):
    load_set = built(target, dlc=("2.2", "8.1"), speeds=(12,), seeds=1, fixed_pitch=True)
    runaway, parked = load_set.cases
    assert (runaway.left_out, runaway.htc_file) == ("a fixed-pitch turbine has no pitch fault", None)
    assert parked.to_set == "lock the rotor with the generator off"
    assert runaway.id.encode() not in load_set.files.get("bladed.csv", b"")


def test_a_series_is_a_history_for_bladed(tmp_path):
    path = tmp_path / "=wind.csv"
    path.write_text("time,speed,direction,gust\n0,10,0,0\n5,12,-20,1\n")
    load_set = built("bladed", series=path, slope=8)
    (row,) = table(load_set.files["bladed.csv"])
    assert (row["wind"], row["wind_speed"], row["flow_inclination"], row["run_time"]) == ("history", "", "8", "5")
    assert load_set.files[row["wind_file"]] == b"time,speed,direction\n0,10,0\n5,13,-20\n"
    assert any("gust is added" in notice for notice in load_set.notices)
    with pytest.raises(InputError, match=r"wind\.csv: iecwind knows no way to give HAWC2"):
        built("hawc2", series=path)


@pytest.mark.parametrize("column", ["vertical_speed", "horizontal_shear", "vertical_shear", "shear"])
def test_a_series_that_bladed_cannot_hold_is_refused(tmp_path, column):
    path = tmp_path / "wind.csv"
    path.write_text(f"time,speed,{column}\n0,10,0\n5,12,0.1\n")
    with pytest.raises(InputError, match="holds only a speed and a direction"):
        built("bladed", series=path)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--target hawk2", "did you mean 'hawc2'"),
        ("--htc a.htc", "htc belongs to HAWC2"),
        ("--target bladed --htc-root .", "htc_root belongs to HAWC2"),
        ("--target hawc2 --model a.fst", "model is for an OpenFAST model"),
        ("--target bladed --controller a.so", "controller is for an OpenFAST model"),
        ("--target bladed --operating-table a.csv", "operating_table is for an OpenFAST model"),
        ("--target bladed --units english", "Bladed takes SI only"),
        ("--target hawc2 --direction 30", "cannot turn the nacelle"),
        ("--target hawc2 --htc a.htc", "give turbine, or hub_height and diameter"),
        ("--target hawc2 --htc a.htc --diameter 120", "a.htc: no such file"),
        ("--target hawc2 --htc-root nowhere", "nowhere: no such folder"),
    ],
)
def test_what_a_solver_cannot_take_is_refused(cli, flags, message):
    assert message in cli(f"gen --class IB --dlc 1.4 {flags}", status=2).err
    assert not Path("wind").exists()


def test_keys_are_refused_and_unseen_choices_named():
    with pytest.raises(InputError, match="keys is for an OpenFAST model"):
        built("hawc2", keys={"ElastoDyn": {"NacYaw": 1}})
    notices = built("Bladed", dlc=("1.4",), openfast="3.5", dt=0.05, lean=True).notices
    assert "Nothing that Bladed reads is changed by openfast, dt." in notices
    assert any("lean only ends a run 60 s after" in notice for notice in notices)


@both
@pytest.mark.parametrize("flags", ["", "--dry-run", "--slurm", "--scheduler tcp://127.0.0.1:1", "--exe missing"])
def test_run_refuses_the_set(cli, target, flags):
    cli(f"gen {SMALL} --target {target}")
    before = contents("wind")
    assert "and iecwind runs only OpenFAST" in cli(f"run wind {flags}", status=2).err
    with pytest.raises(InputError, match="runs only OpenFAST"):
        run_set("wind")
    assert contents("wind") == before


@both
def test_the_other_commands_take_the_set(cli, target):
    result = cli(f"gen {SMALL} --target {target}")
    assert "was NOT run" in result.err
    assert "iecwind turb wind" in result.out
    assert not any(words in result.out for words in ("iecwind run", "inflow_file", "OpenFAST"))
    cli("turb wind --jobs 1")
    assert all(Path("wind", case["wind_file"]).is_file() for case in manifest("wind")["cases"])
    cli(f"gen {SMALL} --target {target} --check")
    cli(f"gen {SMALL} --target {target} --check --values")
    assert "slope" in cli(f"gen {SMALL} --target {target} --slope 2 --check", status=1).out
    assert cli("check wind", status=None).status in (0, 1)
    cli("plot wind")
    assert "lose the grid at" in Path("wind/report.html").read_text("utf-8")

    Path("wind/res").mkdir()
    Path("wind/res/old.sel").touch()
    assert "before" not in cli(f"gen {SMALL} --target {target}").err
    notices = cli(f"gen {SMALL} --target {target} --master-seed 2").err
    assert f"The old {'ntm12.0_s01.hawc2' if target == 'hawc2' else 'NTM12.0_S01.wnd'} was made" in notices
    assert "holds results from before" in notices


def test_the_htc_of_a_gust_leads_to_a_box_that_has_it_on_time(cli):
    write_model()
    gust = "--gust peak --gust-size 9 --gust-time 17"
    cli(f"gen {SMALL} --target hawc2 --htc htc/toy.htc --turbine nrel5mw --slope 8 {gust}")
    cli("turb wind --jobs 1")
    lines = values("wind/htc/dlc1.2_ntm12.0_s01.htc")
    (nx, dx), (ny, _), (nz, _) = (lines[f"wind/mann/box_dim_{axis}"] for axis in "uvw")
    u = np.fromfile(*lines["wind/mann/filename_u"], "<f4").reshape(int(nx), int(ny), int(nz))
    assert lines["wind/mann/box_front"] == ["last_plane"]
    assert u[::-1, 2, 2][round(17 * lines["wind/wsp"][0] / dx)] == pytest.approx(9, abs=1e-3)


def test_loads_finds_the_results_where_the_htc_files_put_them(cli):
    write_model("model")
    cli("gen --class IB --dlc 1.4 --target hawc2 --htc model/htc/toy.htc --turbine nrel5mw")
    for path in Path("wind/htc").iterdir():
        lines = values(path)
        time = np.arange(*lines["output/time"], 0.5) + 0.5
        write_sel(Path("model", *lines["output/filename"]), time, {("Mx", "kNm", "root"): np.full_like(time, 1000)})
    assert "1350" in cli("loads wind").out.replace(",", "")


@both
def test_a_set_without_its_manifest_is_known_as_iecwinds(cli, target):
    cli(f"gen {SMALL} --target {target}")
    Path("wind/manifest.json").unlink()
    assert "written by iecwind, but no manifest.json" in cli(f"gen {SMALL} --target {target} --slope 2", status=2).err
    cli(f"gen {SMALL} --target {target} --slope 2 --force")


def test_a_set_changes_its_solver_without_leftovers(cli):
    for target in ("openfast", "hawc2", "bladed", "openfast"):
        cli(f"gen {SMALL} --target {target}")
    cli(f"gen {SMALL} -o fresh")
    assert contents("wind") == contents("fresh")


@pytest.mark.skipif(os.name != "posix", reason="it makes a link")
def test_a_bladed_box_may_be_a_link_to_another_disk(cli):
    cli(f"gen {SMALL} --target bladed")
    Path("wind/NTM12.0_S01.wnd").symlink_to("../elsewhere.wnd")
    cli("plot wind")


def test_a_project_file_keeps_the_solver_and_its_model(cli):
    write_model("model")
    flags = f"{SMALL} --target hawc2 --htc model/htc/toy.htc --turbine nrel5mw"
    assert "OpenFAST" not in cli(f"init {flags} -o model/iecwind.toml").out
    cli("gen model/iecwind.toml")
    cli(f"gen {flags} -o model/wind --check")
    cli("gen model/iecwind.toml --target bladed -o other")
    assert "goes to --htc" in cli("gen model/htc/toy.htc", status=2).err


def test_a_set_with_paths_goes_to_its_own_folder_only(tmp_path):
    choices = {"htc": write_model(tmp_path), "turbine": "nrel5mw", "dlc": ("1.4",)}
    with pytest.raises(InputError, match="need output"):
        built("hawc2", **choices)
    with pytest.raises(InputError, match="cannot go to"):
        write_set(built("hawc2", **choices, output=tmp_path / "wind"), tmp_path / "other")


def test_a_history_turns_the_short_way_across_north(tmp_path):
    path = tmp_path / "wind.csv"
    path.write_text("time,speed,direction\n0,10,359\n1,10,5\n2,10,350\n3,10,-20\n")
    load_set = built("bladed", series=path)
    (row,) = table(load_set.files["bladed.csv"])
    assert [line["direction"] for line in table(load_set.files[row["wind_file"]])] == ["359", "365", "350", "340"]
