import re
import shutil
from pathlib import Path

import pytest
from openfast_io.FAST_reader import InputReader_OpenFAST

from tests.simulation.toy import MODELS, needs_rosco, write_model
from tests.support import contents, keyed_values, manifest

ORDER = "gen --class IB --model 'my model/toy.fst'"


@pytest.fixture
def model(cli):
    return write_model(Path("my model"))


def changed(original, copy):
    """What differs, but for paths that lead to the same file. All else must be the same bytes."""
    result = {}
    for old, new in zip(*(path.read_bytes().splitlines(True) for path in (original, copy)), strict=True):
        if old != new:
            (before, rest), (after, tail) = (
                re.match(rb'\s*("[^"]*"|\S+)\s*(.*)', s, re.S).groups() for s in (old, new)
            )
            assert rest == tail
            before, after = (text.decode().strip('"').replace("\\", "/") for text in (before, after))
            if (original.parent / before).resolve() != (copy.parent / after).resolve() and "_copies/" not in after:
                result[rest.lstrip(b"! ").split()[0].decode()] = after
    return result


def case_changes(case_id):
    folder, names = (
        Path("wind/runs", case_id),
        {"ElastoDyn.dat": "ed.dat", "ServoDyn.dat": "sd.dat", "AeroDyn.dat": "ad.dat"},
    )
    result = {}
    for path in folder.iterdir():
        if path.suffix != ".fst":
            result |= changed(Path("my model/parts", names.get(path.name, path.name)), path)
    return {key: value for key, value in result.items() if key != "DLL_InFile"}


def blades(key, value, which=(1, 2, 3)):
    return {f"{key}({blade})": value for blade in which}


def stop(pitch_at, generator_at):
    pitching = blades("TPitManS", pitch_at) | blades("BlPitchF", "90") | blades("PitManRat", "8")
    return pitching | {"GenTiStp": "True", "TimGenOf": generator_at}


AT_REST = {"RotSpeed": "0", **blades("BlPitch", "90")}
PARKED = AT_REST | stop("0", "0") | {"YCMode": "0", "WakeMod": "0", "AFAeroMod": "1"}
RUNAWAY = stop("70.2", "70.2") | {"TPitManS(1)": "70", "BlPitchF(1)": "-5"}
EXPECTED = {
    "DLC1.4_ECD+R": {"AFAeroMod": "1"},
    "DLC2.1_NTM11.0_S01": stop("70.2", "70"),
    "DLC2.2_NTM11.0_S01": RUNAWAY,
    "DLC2.3_EOGO": stop("62.66", "62.46"),
    "DLC2.3_EOGO_T5.25": stop("65.45", "65.25"),
    "DLC2.4_NTM11.0_S01": {"TYawManS": "70", "NacYawF": "20"},
    "DLC3.2_EOGO": AT_REST | {"SU_Mode": "1", "SU_StartTime": "30"},
    "DLC4.1_NWP11.0": {"SD_Mode": "1", "SD_EnableTime": "1", "SD_Time": "70"},
    "DLC5.1_NTM25.0_S01": stop("70", "70"),
    "DLC6.1_EWM50_S01_Y-8": PARKED | {"NacYaw": "-8", "YawNeut": "-8"},
    "DLC7.1_EWM01_S01_Y+8": {key: value for key, value in PARKED.items() if key not in ("BlPitch(1)", "BlPitchF(1)")}
    | {"NacYaw": "8", "YawNeut": "8"},
}


def test_each_event_changes_its_lines_and_no_others(cli, model):
    before = contents("my model")
    assert "DLC 2.5: LEFT OUT" in cli(f"{ORDER} --speeds 11 --seeds 1").err
    assert {name: case_changes(name) for name in EXPECTED} == EXPECTED
    assert changed(model, Path("wind/runs/DLC1.4_ECD+R/DLC1.4_ECD+R.fst")) == {
        "TMax": "180", "CompInflow": "1", "TStart": "60", "InflowFile": "../../ECD+R_InflowWind.dat",
        "AeroFile": "AeroDyn.dat",
        "EDFile": "ElastoDyn.dat", "ServoFile": "ServoDyn.dat",
    }  # fmt: skip
    assert contents("my model") == before
    cli("check wind")
    cli(f"{ORDER} --speeds 11 --seeds 1 --check")


def test_the_rotor_and_the_version_come_from_the_model(cli, model):
    cli(f"{ORDER} --dlc 1.2 --speeds 11 --seeds 1")
    inputs = manifest("wind")["inputs"]
    assert [inputs[key] for key in ("hub_height", "diameter", "overhang", "openfast")] == [80, 100, 4, "3.0"]
    assert "the model has 80 m" in cli(f"{ORDER} --dlc 1.4 --hub-height 90").err
    assert "layout of 3.0" in cli(f"{ORDER} --openfast 5.0", status=2).err


def test_a_case_whose_event_cannot_be_set_up_is_never_run_as_production(cli, model):
    Path("my model/parts/DISCON.IN").write_text("another\ncontroller\n1 2 3\n")
    cli(f"{ORDER} --dlc 2.3,3.2,4.2")
    cases = manifest("wind")["cases"]
    assert {(case["dlc"], bool(case["fst_file"]), "ROSCO" in (case["left_out"] or "")) for case in cases} == {
        ("2.3", True, False), ("3.2", False, True), ("4.2", False, True),
    }  # fmt: skip
    assert {path.name[:6] for path in Path("wind/runs").iterdir()} == {"DLC2.3"}


def test_the_operating_table_and_the_users_keys(cli, model):
    Path("op.csv").write_text("Wind speed,Rotor speed (rpm),Pitch (deg)\n10,11,0\n20,12,18\n")
    Path("iecwind.toml").write_text(
        'class = "IB"\nmodel = "my model/toy.fst"\noperating_table = "op.csv"\n'
        'dlc = ["3.1", "1.5", "6.3"]\nspeeds = [15]\n'
        '[keys]\nElastoDyn.YawDOF = false\n[override."1.5".keys]\nElastoDyn."BlPitch(2)" = 1.5\nrosco.SU_Mode = 2\n'
        '[override."6.3"]\nstate = "locked"\n'
    )
    cli("gen")
    assert case_changes("DLC1.5_EWSV+15.0") == blades("BlPitch", "9") | {
        "BlPitch(2)": "1.5", "RotSpeed": "11.5", "YawDOF": "False", "SU_Mode": "2",
    }  # fmt: skip
    assert case_changes("DLC6.3_EWM01_Y+30")["GenDOF"] == "False"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ElastoDyn.RotSped = 1", "did you mean 'RotSpeed'"),
        ("Elastodin.RotSpeed = 1", "did you mean 'ElastoDyn'"),
        ("HydroDyn.WaveHs = 1", "does not use"),
        ('OpenFAST.OutFmt = "a\\n1 TMax"', "line break"),
    ],
)
def test_a_bad_key_is_refused(cli, model, text, cause):
    Path("iecwind.toml").write_text(f'class = "IB"\nmodel = "my model/toy.fst"\n[keys]\n{text}\n')
    assert cause in cli("gen", status=2).err


@needs_rosco
def test_the_iea_15_mw_model_changes_only_where_intended_and_openfast_io_reads_it(cli):
    shutil.copytree(MODELS / "IEA-15-240-RWT", "iea", ignore=shutil.ignore_patterns("*.lin"))
    stem = "iea/IEA-15-240-RWT-UMaineSemi/IEA-15-240-RWT-UMaineSemi"
    cli(f"gen --class IB --model {stem}.fst --rated 10.59 --dlc 2.3 --direction 10")
    folder = Path("wind/runs/DLC2.3_EOGO")
    assert set(changed(Path(f"{stem}.fst"), folder / "DLC2.3_EOGO.fst")) == {
        "TMax",
        "EDFile",
        "InflowFile",
        "ServoFile",
    }
    assert changed(Path(f"{stem}_ElastoDyn.dat"), folder / "ElastoDyn.dat") == {"NacYaw": "-10"}
    servo = changed(Path(f"{stem}_ServoDyn.dat"), folder / "ServoDyn.dat")
    assert set(servo) - set(blades("PitManRat", 0)) - {"DLL_FileName"} == {
        *blades("TPitManS", 0), *blades("BlPitchF", 0), "TimGenOf", "YawNeut",
    }  # fmt: skip
    reader = InputReader_OpenFAST()
    reader.FAST_directory, reader.FAST_InputFile = str(folder.resolve()), "DLC2.3_EOGO.fst"
    reader.execute()
    values = reader.fst_vt
    # A floater gets 300 s to settle.
    assert (values["Fst"]["TMax"], values["ElastoDyn"]["NacYaw"], values["ServoDyn"]["TimGenOf"]) == (420, -10, 302.46)
    assert (values["InflowWind"]["RefHt_Uni"], values["InflowWind"]["RefLength"]) == pytest.approx(
        (150, 241.94), abs=0.01
    )


def edited_toy(name, old, new):
    write_model(Path("model"))
    path = Path("model", name)
    assert old in path.read_text("latin-1")
    path.write_text(path.read_text("latin-1").replace(old, new), "latin-1")
    return "gen --class IB --model model/toy.fst"


@pytest.mark.parametrize(
    ("name", "old", "new", "status", "message"),
    [
        ("toy.fst", "2   CompAero", "0   CompAero", 2, "CompAero is 0"),
        ("toy.fst", "100   TStart", "1.0 DT_Out\n100   TStart", 0, "every 1 s (DT_Out)"),
        ("parts/sd.dat", "9999.9   TPitManS(2)", "70   TPitManS(2)", 0, "EVERY case: TPitManS(2)."),
        ("parts/DISCON.IN", "0   ! SD_Mode", "100 300 ! SU_LoadRampDuration\n0   ! SD_Mode", 0, "takes 400 s or more"),
    ],
)
def test_a_models_own_settings_are_not_passed_over(cli, name, old, new, status, message):
    assert message in cli(f"{edited_toy(name, old, new)} --dlc 1.4,3.2", status=status).err


def test_a_yaw_fault_enlarges_the_error_whatever_the_direction_and_nothing_is_linearised(cli):
    line = edited_toy("toy.fst", "100   TStart", "True Linearize\n100   TStart")
    cli(f"{line} --dlc 2.4 --speeds 12 --seeds 1 --yaw 8 --direction 30")
    (run,) = Path("wind/runs").iterdir()
    assert keyed_values(run / "ServoDyn.dat")["NacYawF"] == "-2"
    assert keyed_values(next(run.glob("*.fst")))["Linearize"] == "False"


def test_an_old_controller_finds_its_table_from_the_folder_of_the_run(cli):
    cli(f"{edited_toy('parts/DISCON.IN', '! Echo', '! Other')} --case EOGO")
    table = re.search(r'"(.*)" +! PerfFileName', Path("wind/runs/EOGO/DISCON.IN").read_text())[1]
    assert Path("wind/runs/EOGO", table).samefile("model/parts/blade.dat")
