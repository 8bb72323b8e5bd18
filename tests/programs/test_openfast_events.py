"""The real OpenFAST acts out the events that hang on how it reads a key."""

import numpy as np
import pytest
import weio

from iecwind import Override, Settings, UserCase, build_set, run_set, write_set
from tests.simulation.toy import MODELS, ROSCO, needs_rosco
from tests.support import ROOT, needs_program

pytestmark = [needs_program("openfast"), needs_rosco]


def simulate(folder, case, keys=None, **settings):
    """The output of the NREL 5 MW in one short case."""
    settings = Settings(
        wind_class="IB",
        turbine="nrel5mw",
        model=MODELS / "NREL-5MW" / "NREL-5MW.fst",
        controller=next((ROSCO / "lib").glob("libdiscon.*")),
        operating_table=ROOT / "examples" / "nrel5mw_operating.csv",
        dlc=case.name,
        user_case=(case,),
        start=1,
        lean=True,
        keys={"OpenFAST": {"DT_Out": 0.05}} | (keys or {}),
        output=folder,
        **settings,
    )
    write_set(build_set(settings), folder)
    assert run_set(folder, jobs=1) == {}
    (output,) = folder.glob("runs/*/*.outb")
    frame = weio.read(str(output)).toDataFrame()
    return frame.rename(columns=lambda name: name.split("_[")[0]).set_index("Time")


def steady(speed, event, duration):
    return UserCase(name="x", model="NWP", speeds=(speed,), event=event, event_delay=0.5, duration=duration)


def test_parked_blades_stay_feathered_without_pitch_control(tmp_path):
    case = UserCase(name="x", model="EWM", years=50, state="parked", yaw=(15,), duration=1)
    usual = simulate(tmp_path / "usual", case)
    without = simulate(tmp_path / "without", case, {"ServoDyn": {"PCMode": 0}})
    assert without["BldPitch1"].min() > 89.9
    assert without["TwrBsMyt"].max() == pytest.approx(usual["TwrBsMyt"].max(), rel=1e-3)


def test_a_stuck_blade_stays(tmp_path):
    pitch = simulate(tmp_path, steady(18, "pitch_stuck", 2))["BldPitch1"].loc[1.6:]
    assert pitch.max() - pitch.min() < 0.01


def test_a_blade_runs_away_below_rated_wind(tmp_path):
    pitch = simulate(tmp_path, steady(8, "pitch_runaway", 2))["BldPitch1"]
    assert pitch.iloc[-1] == pytest.approx(-5, abs=0.01)


def test_the_azimuth_turns_the_rotor(tmp_path):
    frame = simulate(tmp_path, steady(8, "grid_loss", 1), override={"x": Override(azimuth=(75,))})
    assert frame["Azimuth"].iloc[0] == pytest.approx(75, abs=0.1)


@pytest.mark.parametrize("event", ["emergency_stop", "normal_stop"])
def test_a_fixed_pitch_turbine_is_stopped_by_its_brake(tmp_path, event):
    # Geared 97 to 1, this torque takes 2 rpm a second off a rotor of 4.4e7 kg m2.
    keys = {"ServoDyn": {"PCMode": 0, "HSSBrMode": 1, "HSSBrTqF": 1e5}}
    frame = simulate(tmp_path, steady(5, event, 7), keys, fixed_pitch=True)
    assert np.abs(frame["BldPitch1"]).max() < 0.01
    assert frame["RotSpeed"].loc[:1.4].min() > 7
    assert abs(frame["RotSpeed"].loc[6:].mean()) < 0.2
