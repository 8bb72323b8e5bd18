"""Each event is set up so that it happens and ends, or the user is told that it cannot be."""

import math
import re
from pathlib import Path

import pytest

from tests.simulation.toy import MODELS, STAND_IN, needs_posix, needs_rosco, write_model
from tests.support import keyed_values, manifest

GEN = "gen --class IB --model model/toy.fst"
NEUTRAL = {f"PitNeut({blade})": 0 for blade in (1, 2, 3)} | {"TPCOn": 0}
BRAKE = {"HSSBrMode": 1, "THSSBrDp": 9999.9}
# 0.25 degrees/s.
SLOW_STOP = {"SD_Method": 1, "SD_StageTime": 1000, "SD_MaxPitchRate": math.radians(0.25)}


def toy(fst=None, ed=None, sd=None, discon=None):
    """The toy model with keys changed or added."""
    write_model(Path("model"))
    for name, values in (("toy.fst", fst), ("parts/ed.dat", ed), ("parts/sd.dat", sd), ("parts/DISCON.IN", discon)):
        path = Path("model", name)
        text = path.read_text("latin-1")
        mark = "! " if name.endswith(".IN") else ""
        for key, value in (values or {}).items():
            line = f"{value}   {mark}{key}  -"
            text, count = re.subn(rf"(?m)^.*   {mark}{re.escape(key)}  -", line, text)
            text += "" if count else line + "\n"
        path.write_text(text, "latin-1")


def values(case_id):
    return keyed_values(Path("wind/runs", case_id, "ElastoDyn.dat")) | keyed_values(
        Path("wind/runs", case_id, "ServoDyn.dat")
    )


def cases():
    return {case["id"]: case for case in manifest("wind")["cases"]}


def with_keys(text):
    Path("p.toml").write_text(text)
    return GEN.replace("gen", "gen p.toml")


@pytest.mark.parametrize("key", ["PCMode = 0", "TPCOn = 3"])
def test_without_pitch_control_the_neutral_pitch_is_the_starting_pitch(cli, key):
    toy(sd=NEUTRAL)
    Path("op.csv").write_text("wind_speed,rotor_speed,pitch\n10,11,0\n30,12,30\n")
    cli(f"{with_keys(f'keys.ServoDyn.{key}')} --dlc 6.1,7.1 --seeds 1 --case NWP22 --operating-table op.csv")
    expected = {"DLC6.1_EWM50_Y+15": [90] * 3, "DLC7.1_EWM01_S01_Y+8": [0, 90, 90], "NWP22": [18] * 3}
    for name, angles in expected.items():
        assert [float(values(name)[f"PitNeut({blade})"]) for blade in (1, 2, 3)] == angles


def test_a_stuck_blade_has_a_rate_that_single_precision_tells_from_zero(cli):
    toy()
    cli(f"{GEN} --edition 2 --dlc 2.2")
    rate = float(values("DLC2.2_NWP25.0")["PitManRat(1)"])
    assert math.radians(rate) > 50 * 2**-23
    assert 600 * rate < 0.25


@pytest.mark.parametrize(
    ("lowest", "speed", "target", "told"),
    [(0, 8, -5, True), (0, 18, 0, False), (-10, 6, -10, False), (-10, 18, -10, False)],
)
def test_a_blade_that_runs_away_has_somewhere_to_go(cli, lowest, speed, target, told):
    toy(discon={"PC_FinePit": 0, "PC_MinPit": math.radians(lowest)})
    result = cli(f"{GEN} --dlc 2.2 --seeds 1 --speeds {speed}")
    (name,) = cases()
    assert float(values(name)["BlPitchF(1)"]) == target
    assert ("the runaway is taken to -5" in result.err) == told


@pytest.mark.parametrize(
    ("key", "choice", "told"),
    [
        ("PitManRat1 = 8", "--edition 2 --dlc 2.2", True),
        ("PitManRat1 = 0.001", "--edition 2 --dlc 2.2", False),
        ("PitManRat1 = 8", "--dlc 2.2,7.1 --seeds 1", False),
        ("BlPitchF1 = 86", "--dlc 2.2 --seeds 1", True),
        ("BlPitchF1 = 86", "--dlc 7.1 --seeds 1", True),
        ("BlPitchF1 = -8", "--dlc 2.2 --seeds 1", False),
        ("BlPitchF1 = 86", "--dlc 2.3", False),
    ],
)
def test_a_key_that_feathers_the_failed_blade_is_named(cli, key, choice, told):
    toy()
    assert ("DOES NOT HAPPEN" in cli(f"{with_keys(f'keys.ServoDyn.{key}')} {choice}").err) == told


def test_a_fixed_pitch_turbine_keeps_its_pitch_and_stops_by_its_brake(cli):
    toy(ed={f"BlPitch({blade})": 11.44 for blade in (1, 2, 3)}, sd={"PCMode": 0} | BRAKE)
    result = cli(f"{GEN} --edition 61400-2 --class II --seeds 1 --speeds 12")
    assert "taken as a fixed-pitch turbine" in result.err
    runnable = {name: values(name) for name, case in cases().items() if case["fst_file"]}
    for found in runnable.values():
        assert (found["BlPitch(1)"], found["BlPitch(3)"], found["TPitManS(1)"]) == ("11.44", "11.44", "9999.9")
    parked = runnable["DLC5.1_EWM50"]
    assert (parked["GenDOF"], parked["RotSpeed"], cases()["DLC5.1_EWM50"]["state"]) == ("False", "0", "locked")
    grid_loss = runnable["DLC2.3_EOG12.0_1Y_T4"]
    assert (grid_loss["TimGenOf"], grid_loss["THSSBrDp"]) == ("64", "64.2")
    stop = runnable["DLC3.1_NTM12.0_S01"]
    assert (stop["THSSBrDp"], stop["GenTiStp"]) == ("70", "False")
    left_out = {case["dlc"]: case["left_out"] for case in cases().values() if case["left_out"]}
    assert left_out == dict.fromkeys(("2.1", "6.1"), "a fixed-pitch turbine has no pitch fault")
    cli("check wind")


@pytest.mark.parametrize(("pitch", "told"), [(0, True), (11.44, False)])
def test_an_operating_table_that_turns_fixed_blades_is_named(cli, pitch, told):
    toy(ed={f"BlPitch({blade})": 11.44 for blade in (1, 2, 3)}, sd={"PCMode": 0})
    Path("op.csv").write_text(f"wind_speed,rotor_speed,pitch\n3,11,{pitch}\n30,12,{pitch}\n")
    result = cli(f"{GEN} --dlc 1.4,6.1 --seeds 1 --operating-table op.csv")
    assert ("The blades are fixed at 11.44 degrees, but" in result.err) == told


@pytest.mark.parametrize(("mode", "told"), [(5, True), (0, False)])
def test_a_controller_that_turns_fixed_blades_is_named(cli, mode, told):
    toy(discon={"PC_ControlMode": 1})
    result = cli(f"{with_keys(f'keys.ServoDyn.PCMode = {mode}')} --dlc 1.4 --fixed-pitch")
    assert ("pitch control is on and will move the blades" in result.err) == told


def test_without_a_brake_its_stops_are_left_out_and_the_user_can_say_that_it_feathers(cli):
    toy(sd={"PCMode": 0})
    assert "LEFT OUT" in cli(f"{GEN} --dlc 2.3").err
    assert not Path("wind/runs").exists()
    cli(f"{GEN} --dlc 2.3 --variable-pitch")
    assert values("DLC2.3_EOGO")["BlPitchF(2)"] == "90"


@pytest.mark.parametrize(
    ("stages", "seconds"),
    [
        (SLOW_STOP, 90 / 0.25),
        # 100 s at 0.25 and 200 s at 0.1 degrees/s leave 45 degrees for PC_MaxRat, 8 degrees/s.
        (SLOW_STOP | {"SD_StageTime": "100 200", "SD_MaxPitchRate": "0.004363323 0.001745329"}, 300 + 45 / 8),
        (SLOW_STOP | {"SD_Method": 2, "SD_StagePitch": math.radians(50)}, 50 / 0.25 + 40 / 8),
    ],
)
def test_a_run_lasts_until_its_stop_is_complete(cli, stages, seconds):
    toy(discon=stages)
    assert "to stop" not in cli(f"{GEN} --dlc 4.1,4.2 --speeds 11").err
    for case in cases().values():
        assert case["run_time"] - case["event_time"] == pytest.approx(seconds + 20.5, abs=0.51)
        assert float(keyed_values(Path("wind", case["fst_file"]))["TMax"]) == case["run_time"]
    cli("check wind")


def test_the_users_own_duration_stands_with_a_notice(cli):
    toy(discon=SLOW_STOP)
    result = cli(f"{with_keys('override.4.1.duration = 100')} --dlc 4.1 --speeds 11")
    assert "takes up to 360 s to stop, and a run ends 90 s into it (DLC 4.1)" in result.err
    assert cases()["DLC4.1_NWP11.0"]["run_time"] == 160


def test_a_run_lasts_until_its_start_up_is_complete_by_the_keys_of_its_case(cli):
    toy(discon={"SU_FW_MinDuration": 200, "SU_LoadRampDuration": "100 100", "SU_LoadHoldDuration": "200 100"})
    cli(f"{with_keys('override.3.1.keys.DISCON.SU_FW_MinDuration = [200, 400]')} --dlc 3.1,3.2 --speeds 11")
    left = {name: case["run_time"] - case["event_time"] for name, case in cases().items()}
    assert 700 < left["DLC3.1_NWP11.0_SU_FW_MinDuration+200"] < 800
    assert 900 < left["DLC3.1_NWP11.0_SU_FW_MinDuration+400"] < 1000
    assert left["DLC3.2_EOGO_T4"] > 700
    assert left["DLC3.2_EOGO"] == 150


def test_an_event_follows_the_keys_that_change_the_model(cli):
    toy(ed={"YawDOF": False})
    line = with_keys(f"keys.ElastoDyn.YawDOF = true\nkeys.DISCON.PC_MaxRat = {math.radians(4)}")
    cli(f"{line} --dlc 2.1,2.4 --speeds 11 --seeds 1")
    assert values("DLC2.4_NTM11.0_S01")["TYawManS"] == "70"
    assert values("DLC2.1_NTM11.0_S01")["PitManRat(2)"] == "4"


@pytest.mark.parametrize("spelling", ["PitManRat3", '"pitmanrat(3)"'])
def test_the_key_of_a_dlc_wins_however_the_set_spells_it(cli, spelling):
    toy()
    line = with_keys(f'keys.ServoDyn.{spelling} = 3\noverride."2.3".keys.ServoDyn."PitManRat(3)" = 7')
    cli(f"{line} --dlc 2.3,4.2,5.1 --seeds 1")
    assert values("DLC2.3_EOGO")["PitManRat(3)"] == "7"
    assert values("DLC5.1_NTM25.0_S01")["PitManRat(3)"] == "3"


def test_a_lean_set_ends_its_ultimate_stops_early_and_writes_one_output(cli):
    toy(fst={"OutFileFmt": 0, "CalcSteady": False}, discon={"LoggingLevel": 1} | SLOW_STOP)
    cli(f"{GEN} --lean --after-stop 30 --dlc 1.3,2.1,2.4,4.1 --speeds 11 --seeds 1")
    times = {case["dlc"]: case["run_time"] for case in cases().values()}
    # The grid is lost at 70 s, and 0.2 s later the blades feather at 8 degrees/s.
    assert times == {"1.3": 660, "2.1": math.ceil(70.2 + 90 / 8 + 30), "2.4": 660, "4.1": pytest.approx(450, abs=1)}
    run = Path("wind/runs/DLC1.3_ETM11.0_S01")
    assert keyed_values(run / "DLC1.3_ETM11.0_S01.fst")["OutFileFmt"] == "2"
    assert re.search(r"(?m)^0 +! LoggingLevel", (run / "DISCON.IN").read_text())
    cli("check wind")
    assert "changed by after_stop" in cli(f"{GEN} --after-stop 30 --dlc 2.3").err


@pytest.mark.parametrize(("time", "flag", "told"), [(200, "--lean", True), (200, "", False), (9999.9, "--lean", False)])
def test_a_brake_that_comes_after_the_end_of_a_lean_run_is_named(cli, time, flag, told):
    toy(sd=BRAKE)
    result = cli(f"{with_keys(f'keys.ServoDyn.THSSBrDp = {time}')} --dlc 5.1 --seeds 1 {flag}")
    # The stop comes at 70 s, and 60 s follow the 0.2 + 90 / 8 s that are allowed for it.
    assert (f"keys set THSSBrDp to {time} s, but a run ends at 142 s" in result.err) == told
    assert ("never happens" in result.err) == told


@needs_posix
@pytest.mark.parametrize("name", ["toy.fst", "parts/ed.dat", "parts/DISCON.IN"])
def test_a_lean_set_notices_an_edit_to_a_file_that_it_has_copied(cli, name):
    toy(discon={"LoggingLevel": 1})
    Path("openfast").write_text(STAND_IN)
    Path("openfast").chmod(0o755)
    cli(f"{GEN} --lean --case NWP12")
    cli("run wind --exe ./openfast")
    assert cli("run wind --dry-run").out.startswith("0 cases to run")
    with Path("model", name).open("a") as file:
        file.write("1 Tuning\n")
    assert "run iecwind gen again" in cli("run wind --dry-run", status=2).err
    cli(f"{GEN} --lean --case NWP12")
    assert cli("run wind --dry-run").out.startswith("1 case to run")


def floater():
    toy(fst={"CompMooring": 3, "MooringFile": '"parts/blade.dat"', "CompHydro": 1, "HydroFile": '"hd.dat"'})
    Path("model/hd.dat").write_text("title\ntitle\n2 WaveMod\n1.1 WaveHs\n")
    return f"{GEN} --dlc 6.1 --seeds 1"


def test_a_floater_gets_room_and_time_unless_the_user_chooses(cli):
    result = cli(floater())
    inputs = manifest("wind")["inputs"]
    assert (inputs["start"], inputs["margin"]) == (300, 20)
    assert inputs["grid_width"] >= 2 * (50 + 20)
    for words in ("300 s to settle", "20 m to drift", "own sea (Hs 1.1 m)", "--offshore"):
        assert words in result.err
    result = cli(f"{floater()} --start 60 --margin 0 --offshore")
    inputs = manifest("wind")["inputs"]
    assert (inputs["start"], inputs["margin"]) == (60, 0)
    assert "floats" not in result.err
    assert "--offshore" not in result.err


@pytest.mark.parametrize(
    ("changes", "status", "message"),
    [
        ({"discon": {"PC_MaxRat": 2.0}}, 0, "114.6 degrees/s"),
        ({"fst": {"OutFileFmt": 1}}, 0, "layout of FAST 8"),
        ({"fst": {"MHK": 2}}, 2, "tidal or river turbine"),
        ({"sd": {"PCMode": 0} | NEUTRAL, "ed": {"BlPitch(1)": 3}}, 0, "holds the blades at PitNeut, 0 degrees"),
        ({}, 0, "The flow is level"),
    ],
)
def test_what_would_mislead_is_said(cli, changes, status, message):
    toy(**changes)
    assert message in cli(f"{GEN} --dlc 1.4,2.3", status=status).err


def test_what_the_models_own_inflow_input_loses_is_named(cli):
    toy(fst={"InflowFile": '"iw.dat"'})
    Path("model/iw.dat").write_text("title\ntitle\n10 PropagationDir\n8 VFlowAng\n1 SensorType\n")
    notices = cli(f"{GEN} --dlc 1.4").err
    assert all(text in notices for text in ("PropagationDir 10", "VFlowAng 8", "SensorType 1"))


def test_an_fst_given_as_the_turbine_is_sent_to_model(cli):
    assert "--model" in cli("gen --class IB --turbine X.fst", status=2).err


@needs_rosco
def test_the_public_models_get_their_own_limits(cli):
    cli("gen --class IB --dlc 2.2 --seeds 1 --speeds 6 --model", MODELS / "NREL_2p8_127" / "NREL-2p8-127.fst")
    assert float(values("DLC2.2_NTM06.0_S01")["BlPitchF(1)"]) == -10
    semi = next(MODELS.glob("IEA-15-240-RWT/*Semi/*Semi.fst"))
    cli("gen --class IB --turbine iea15mw --dlc 4.1 --speeds 11 --model", semi)
    (case,) = cases().values()
    assert case["run_time"] - case["event_time"] > math.pi / 2 / 0.0044
