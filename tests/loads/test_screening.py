"""Runs that a plain model of a 5 MW turbine makes, sound or with one fault, held against their cases."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from iecwind.core.output import Output
from iecwind.formats.bts import read_bts
from iecwind.formats.manifest import read_manifest
from iecwind.loads.screening.findings import read_order
from iecwind.loads.screening.run import screen
from tests.simulation.toy import write_model

UNITS = {"GenPwr": "kW", "RotSpeed": "rpm", "RootM": "kN-m", "Wind": "m/s", "IPDefl": "m", "OoPDefl": "m"}
# The event comes at 20 s, or at 10 s if it is a start-up.
TIME = np.arange(0, 130.01, 0.05)


def ramp(start, end, first, last):
    return np.interp(TIME, [start, end], [first, last])


def producing(**changes):
    return {"GenPwr": 5000, "RotSpeed": 12.1, "BldPitch1": 15} | changes


def stopping(seconds=8, **changes):
    end = 20 + seconds
    stop = {
        "GenPwr": ramp(20, 20.05, 5000, 0),
        "RotSpeed": ramp(20, end, 12.1, 0.8),
        "BldPitch1": ramp(20, end, 15, 90),
    }
    return stop | changes


def starting(**changes):
    start = {"GenPwr": ramp(50, 70, 0, 5000), "RotSpeed": ramp(10, 50, 0, 12.1), "BldPitch1": ramp(10, 50, 90, 15)}
    return start | changes


def idling(**changes):
    gravity = 3500 * np.sin(2 * np.pi * TIME / 20)
    return {"GenPwr": 0, "RotSpeed": 3, "BldPitch1": 90, "RootMxb1": gravity + edgewise(3000)} | changes


def edgewise(amplitude):
    return amplitude * np.sin(2 * np.pi * 1.07 * TIME)


def blowing(speed, direction=0.0, slope=0.0):
    level = speed * math.cos(math.radians(slope))
    angle = np.radians(direction)
    return {
        "Wind1VelX": level * np.cos(angle),
        "Wind1VelY": -level * np.sin(angle),
        "Wind1VelZ": speed * math.sin(math.radians(slope)),
    }


@pytest.fixture
def screened(cli):
    """The screening of the first case of a set. A channel's name may end with its unit, as in ``GenPwr W``."""

    def screened(flags, channels, *, end=130, fixed_pitch=False, stamped=False, **case_changes):
        cli(f"gen --class IB --start 10 --duration 120 -o set {flags}")
        folder = Path("set")
        manifest = read_manifest(folder)
        manifest.inputs["fixed_pitch"] = fixed_pitch
        case = replace(manifest.cases[0], **case_changes)
        if stamped:
            Path("set/run.stamp").touch()
        names = [key.split()[0] for key in channels]
        usual = [next((unit for start, unit in UNITS.items() if name.startswith(start)), "deg") for name in names]
        units = [key.partition(" ")[2] or unit for key, unit in zip(channels, usual, strict=True)]
        values = np.array([np.zeros(len(TIME)) + series for series in channels.values()])
        kept = end >= TIME
        output = Output(folder / "run.outb", tuple(names), tuple(units), TIME[kept], values[:, kept])
        return screen(case, read_order(folder, manifest), output)

    return screened


def dlc(name, speed=18):
    return f"--dlc {name} --speeds {speed}" + ("" if name in ("2.5", "3.1", "4.1") else " --seeds 1")


LULL = np.interp(TIME, [40, 45, 100, 105], [10, 2.5, 2.5, 14])
RUNAWAY = ramp(20, 22, 15, 0)
TURBINE_CASES = {
    "production": (dlc("1.2"), producing(), []),
    "a shutdown in ETM": (dlc("1.3", 24), stopping(), ["trip"]),
    "a slow shutdown that has just begun": (
        dlc("1.2"),
        producing(RotSpeed=ramp(110, 130, 12.1, 5), BldPitch1=ramp(110, 130, 15, 40)),
        ["trip"],
    ),
    "a trip that only the pitch shows": (dlc("1.2", 4), {"PtchPMzc1 rad": ramp(20, 30, 0, 1.57)}, ["trip"]),
    "a trip that only the power shows": (dlc("1.2"), {"GenPwr W": ramp(20, 21, 5e6, 0)}, ["trip"]),
    "a trip that only the torque shows": (dlc("1.2"), {"GenTq kN-m": ramp(20, 21, 43, 0), "GenSpeed rpm": 9}, ["trip"]),
    "a trip that only the speed shows": (dlc("1.2"), {"LSSTipVxa rad/s": ramp(20, 30, 1.27, 0)}, ["trip"]),
    "a speed in other units": (dlc("1.2"), {"LSSTipVxa rad/s": 1.27}, []),
    "no power near cut-in": (dlc("1.2", 4), producing(GenPwr=0, RotSpeed=2, BldPitch1=0), []),
    "a pause in the torque": (dlc("1.2"), producing(GenPwr=5000 * (abs(TIME - 50) > 6)), []),
    "a trip before the event": (dlc("2.1"), stopping(BldPitch1=90), ["trip"]),
    "grid loss": (dlc("2.1"), stopping(), []),
    "grid loss near cut-in": (dlc("2.1", 3), stopping(GenPwr=0, RotSpeed=ramp(20, 130, 2, 1.5)), []),
    "no grid loss": (dlc("2.1"), producing(), ["no_event"]),
    "a stop with the grid still there": (dlc("2.1"), stopping(GenPwr=ramp(20, 30, 5000, 0)), ["no_event"]),
    "grid loss without a stop": (dlc("2.1"), stopping(RotSpeed=15, BldPitch1=15), ["unfinished"]),
    "runaway": (dlc("2.2"), stopping(BldPitch1=RUNAWAY, BldPitch2=ramp(20, 28, 15, 90)), []),
    "runaway of a blade that is there": (dlc("2.2", 8), stopping(BldPitch1=0), []),
    "a stop in place of a runaway": (dlc("2.2"), stopping(), ["no_event"]),
    "the same below rated": (dlc("2.2", 8), stopping(BldPitch1=ramp(20, 29, 0, 90)), ["no_event"]),
    "a slow yaw fault": (dlc("2.4"), producing(NacYaw=ramp(20, 130, 0, 3)), []),
    "no yaw fault": (dlc("2.4"), producing(YawPzn=0.02 * np.sin(TIME)), ["no_event"]),
    "a voltage dip": (dlc("2.5"), producing(GenPwr=5000 - 4000 * (abs(TIME - 20.3) < 0.3)), []),
    "no voltage dip": (dlc("2.5"), producing(), ["no_event"]),
    "a start-up": (dlc("3.1"), starting(), []),
    "a start-up that free-wheels": (dlc("3.1"), starting(GenPwr=0), ["unfinished"]),
    "a start-up held at a fifth": (dlc("3.1"), starting(GenPwr=ramp(50, 70, 0, 1000)), ["unfinished"]),
    "a start-up on its ramp": (dlc("3.1"), starting(GenPwr=ramp(50, 140, 0, 5000)), ["unfinished"]),
    "a start-up near cut-in": (dlc("3.1", 4), starting(GenPwr=0, RotSpeed=0.05), []),
    "a start-up that is given up": (
        dlc("3.1"),
        starting(GenPwr=0, BldPitch1=np.interp(TIME, [10, 40, 60], [90, 30, 90])),
        ["trip"],
    ),
    "no start-up": (dlc("3.1"), idling(), ["no_event"]),
    "production in place of a start-up": (dlc("3.1"), producing(), ["no_event"]),
    "a normal stop": (dlc("4.1"), stopping(72), []),
    "a normal stop that outlasts the run": (dlc("4.1"), stopping(200), ["unfinished"]),
    "no normal stop": (dlc("4.1"), producing(), ["no_event"]),
    "idling": (dlc("6.4", 30), idling(), []),
    "production in place of idling": (dlc("6.4"), producing(), ["not_parked"]),
    "a free rotor in place of idling": (dlc("6.4"), {"RotSpeed": 14}, ["not_parked"]),
    "blades that are not feathered": (dlc("6.4"), idling(BldPitch1=0), ["not_parked"]),
    "a stuck blade": ("--dlc 7.1 --seeds 1", idling(BldPitch1=0, BldPitch2=90), []),
    "no stuck blade": ("--dlc 7.1 --seeds 1", idling(), ["no_event"]),
    "a limit cycle": (dlc("6.4"), idling(RootMxb1=edgewise(20_000)), ["unstable"]),
    "a growing vibration": (dlc("6.4"), idling(RootMxb1=edgewise(40 * np.exp(TIME / 20))), ["unstable"]),
    "another blade's vibration": (dlc("6.4"), idling(RootMyc3=edgewise(20_000)), ["unstable"]),
    "BeamDyn's vibration": (dlc("6.4"), {"B1RootMxr N-m": edgewise(2e7)}, ["unstable"]),
    "BeamDyn's ringing": (dlc("6.4"), {"B1RootMxr N-m": edgewise(3e6)}, []),
    "a tip's vibration": (dlc("6.4"), idling(OoPDefl1=edgewise(3)), ["unstable"]),
    "a tip that flaps": (dlc("6.4"), {"BldPitch1": 90, "IPDefl1": edgewise(3), "OoPDefl1": 0}, []),
    "one gust": (dlc("6.4"), idling(RootMxb1=15_000 * np.exp(-((TIME - 60) ** 2))), []),
    "a yaw error that lasts": (dlc("1.2") + " --yaw 8 --direction 30", producing(NacYaw=-22), []),
    "a yaw error that is steered away": (dlc("1.2") + " --yaw 8", producing(NacYaw=ramp(10, 30, 8, 0)), ["yaw"]),
    "a channel that is not finite": (dlc("1.2"), producing(GenPwr=np.nan), []),
}


@pytest.mark.parametrize(("flags", "channels", "expected"), TURBINE_CASES.values(), ids=TURBINE_CASES)
def test_what_the_turbine_did(screened, flags, channels, expected):
    assert list(screened(flags, channels).flags) == expected


def test_a_channel_that_is_not_finite_is_not_called_lacking(screened):
    found = screened(dlc("1.2"), producing(GenPwr=np.where(TIME < 1, np.nan, 5000)))
    assert ("production", "GenPwr is not finite") in found.skipped
    assert [lack.channel for lack in found.lacking] == ["Wind1VelX"]


def test_no_power_is_a_trip_only_in_good_wind(screened):
    run = producing(GenPwr=2000 * (abs(TIME - 80) > 35), BldPitch1=0)
    assert "trip" not in screened(dlc("1.3", 8), run | blowing(LULL)).flags
    assert "no power for 70 s from 45 s" in screened(dlc("1.3", 8), run | blowing(8)).flags["trip"]


def test_the_yaw_error_of_an_ecd_may_take_the_power(screened):
    run = producing(GenPwr=ramp(20, 30, 3000, 0), RotSpeed=ramp(20, 50, 11, 1), BldPitch1=0)
    assert "trip" not in screened("--dlc 1.4", run).flags
    assert "trip" not in screened("--dlc 1.4", run | blowing(24.4, ramp(10, 20, 0, 76.6))).flags


def test_an_ultimate_case_asks_less_of_a_start_or_a_stop(screened):
    assert not screened(dlc("3.1"), starting(GenPwr=0, RotSpeed=5), analysis="ultimate").flags
    assert not screened(dlc("4.1"), stopping(200), analysis="ultimate").flags
    slow = stopping(600)
    assert list(screened(dlc("4.1"), slow, analysis="ultimate").flags) == ["unfinished"]


def test_a_blade_that_sticks_in_operation(screened):
    assert not screened(dlc("2.1"), stopping(BldPitch1=15), event="pitch_stuck").flags
    assert list(screened(dlc("2.1"), stopping(), event="pitch_stuck").flags) == ["no_event"]


def test_a_fixed_pitch_turbine_stops_and_parks_on_its_brake(screened):
    assert not screened(dlc("2.1"), stopping(BldPitch1=11), fixed_pitch=True).flags
    braked = idling(BldPitch1=11, RotSpeed=0.3 * np.sin(9 * TIME))
    assert not screened(dlc("6.4"), braked, fixed_pitch=True, fst_file="runs/a/a.fst").flags
    assert list(screened(dlc("6.4"), idling(BldPitch1=11), fixed_pitch=True).flags) == ["not_parked"]
    assert list(screened(dlc("6.4"), idling(), state="locked").flags) == ["not_parked"]


@pytest.mark.parametrize(
    ("name", "channels", "end"),
    [
        ("2.1", stopping(), 21),
        ("2.2", stopping(BldPitch1=RUNAWAY), 25),
        ("2.4", producing(NacYaw=0), 21),
        ("3.1", starting(), 12),
        ("4.1", stopping(72), 30),
        ("6.4", idling(), 10.3),
    ],
)
def test_a_short_run_is_not_judged_and_says_so(screened, name, channels, end):
    screening = screened(dlc(name), channels, end=end)
    assert not screening.flags
    assert any("too s" in skipped.cause for skipped in screening.skipped)


def test_a_steady_wind_is_held_against_its_direction_and_slope(screened):
    flags = "--case NWP12.0 --direction 30 --slope 8"
    assert not screened(flags, blowing(12, 30, 8)).flags
    assert not screened(flags, {"Wind1VelX": blowing(12, 30, 8)["Wind1VelX"]}).flags
    for wrong in (blowing(11, 30, 8), blowing(12, -30, 8), blowing(12, 30, 0)):
        assert "X 10.29, Y -5.94, Z 1.67 m/s" in screened(flags, wrong).flags["wind"]


def test_a_transient_must_come(screened):
    rise = (1 - np.cos(np.pi * ramp(10, 20, 0, 1))) / 2
    assert not screened("--case ECD+R", blowing(11.4 + 15 * rise, 720 / 11.4 * rise)).flags
    assert list(screened("--case ECD+R", blowing(11.4)).flags) == ["wind"]


def test_a_series_of_the_user_s(screened):
    Path("gust.csv").write_text("time,speed\n0,8\n130,21\n")
    assert not screened("--series gust.csv", blowing(8 + TIME / 10)).flags
    assert list(screened("--series gust.csv", blowing(14.5)).flags) == ["wind"]


def test_a_run_by_hand_may_turn_the_wind_in_place_of_the_nacelle(screened):
    flags = "--dlc 6.1 --ewm steady"
    run = blowing(70, -15) | {"NacYaw": 0}
    assert not screened(flags, run).flags
    assert list(screened(flags, run, stamped=True).flags) == ["wind", "yaw"]


def test_without_its_box_a_wind_is_judged_by_what_the_run_holds_of_it(screened):
    # One period of a sine, with the σ of class IB at 12 m/s.
    gusts = math.sqrt(2) * 0.14 * (0.75 * 12 + 5.6) * np.sin(2 * np.pi * TIME / 130)
    flags = dlc("1.2", 12) + " --direction 20 --slope 8"
    assert not screened(flags, blowing(12 + gusts, 20, 8)).flags
    assert not screened(flags, blowing(12 + gusts, 20, 8), end=40).flags
    assert "mean wind over 130 s" in screened(flags, blowing(13 + gusts, 20, 8)).flags["wind"]
    assert "mean wind over 40 s" in screened(flags, blowing(20 + gusts, 20, 8), end=40).flags["wind"]
    assert "deviation is 0.00 m/s, where 2.04" in screened(flags, blowing(12, 20, 8)).flags["wind"]


def test_a_run_by_hand_must_have_read_its_own_box(screened, cli):
    flags = "--dlc 1.2 --speeds 12 --seeds 2 --grid-points 5x5"
    screened(flags, producing())
    cli("turb set --jobs 1")
    for seed, expected in ((1, []), (2, ["wind"])):
        hub = read_bts(f"set/NTM12.0_S0{seed}.bts").velocity[:, 2, 2]
        run = {f"Wind1Vel{axis}": np.resize(series, len(TIME)) for axis, series in zip("XYZ", hub.T, strict=True)}
        assert list(screened(flags, run).flags) == expected


def test_the_wind_is_not_judged_at_another_point(screened, tmp_path):
    Path("point.toml").write_text("[keys]\nInflowWind.WindVziList = 30\n")
    screening = screened(f"point.toml --case NWP12.0 --model '{write_model(tmp_path / 'model')}'", blowing(9.6))
    assert not screening.flags
    assert "output point" in screening.skipped[0].cause
