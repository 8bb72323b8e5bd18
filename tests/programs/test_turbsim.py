"""The real TurbSim runs our inputs, and the real InflowWind reads its boxes through ours."""

import re
from pathlib import Path

import numpy as np
import pytest

from iecwind import Settings, build_set, read_bts, write_set
from tests.programs.drivers import OPENFAST, inflowwind, turbsim
from tests.support import needs_program

pytestmark = [needs_program("turbsim"), needs_program("inflowwind_driver")]

AT_12 = {"dlc": ("1.2",), "speeds": (12,)}
SMALL = {"edition": "61400-2", "hub_height": 18, "diameter": 5, "dlc": ("1.1",), "speeds": (7.5,)}
# The order, and the hub speed, σ1 and Λ1 that the standard gives for it.
ORDERS = {
    "NTM": ({"wind_class": "IB", **AT_12}, 12, 2.044, 42),
    "ETM": ({"wind_class": "IB", "dlc": ("1.3",), "speeds": (12,)}, 12, 3.1226, 42),
    "EWM50": ({"wind_class": "IIB", "dlc": ("6.1",), "ewm": "turbulent"}, 42.5, 4.675, 42),
    "EWM1, class T": ({"wind_class": "IIB,T", "dlc": ("8.2",)}, 45.6, 5.016, 42),
    "class S": ({"vref": 39, "iref": 0.175, "turbine": "iea15mw", "margin": 15, **AT_12}, 12, 2.555, 42),
    "A+": ({"wind_class": "IA+", "slope": 8, **AT_12}, 12, 2.628, 42),
    "edition 2": ({"wind_class": "IB", "edition": 2, "spectrum": "von-karman", **AT_12}, 12, 2.04, 21),
    "61400-2": ({"wind_class": "III", **SMALL}, 7.5, 1.8, 12.6),
}


@pytest.mark.parametrize(("order", "speed", "sigma", "scale"), ORDERS.values(), ids=ORDERS)
def test_turbsim_makes_the_box_that_was_ordered(tmp_path, cli, order, speed, sigma, scale):
    """The grid is the default one; only the box's time is cut short."""
    load_set = build_set(Settings(**order, seeds=1, start=0, duration=16, box_dt=1, openfast=OPENFAST))
    write_set(load_set, tmp_path / "set")
    case, hub, radius = load_set.cases[0], load_set.inputs["hub_height"], load_set.inputs["diameter"] / 2
    summary = turbsim(tmp_path / "set" / case.turbsim_file)

    def stated(label):
        return float(re.search(rf"{label}\s*=?\s*([\d.]+)", summary)[1])

    assert case.sigma == pytest.approx(sigma, abs=1e-4)
    assert stated("Characteristic value of standard deviation") == pytest.approx(sigma, abs=6e-4)
    assert stated("Turbulence scale") == pytest.approx(scale)

    x = -load_set.inputs["overhang"]
    points = [(0, 0, hub), (x, radius, hub), (x, -radius, hub), (x, 0, hub + radius), (x, 0, hub - radius), (0, 0, 0.5)]
    found = inflowwind(tmp_path / "set" / case.inflow_file, points, 0, 1, 16)
    slope = np.radians(order.get("slope", 0))
    along = found @ [np.cos(slope), 0, np.sin(slope)]
    profile = [speed * (z / hub) ** case.shear for _, _, z in points[:5]]
    assert along[:, :5].mean(axis=0) == pytest.approx(profile, rel=0.005)
    assert along[:, 0].std() == pytest.approx(sigma, rel=0.002)
    assert 0 < along[:, 5].mean() < speed
    assert "from its target" in cli("check set").err


def write_input(cli, **values):
    cli(f"gen --class IB --dlc 1.2 --speeds 12 --seeds 1 --start 0 --duration 60 --box-dt 0.5 --openfast {OPENFAST}")
    text = Path("wind/NTM12.0_S01.inp").read_text()
    for key, value in {"NumGrid_Y": "5", "NumGrid_Z": "5", **values}.items():
        text = re.sub(rf"(?m)^\S+(?=\s+{key}\b)", value, text)
    Path("wind/a.inp").write_text(text)


def test_turbsim_s_other_outputs_are_kept_and_its_box_is_judged(cli):
    write_input(cli, Echo="True", WrADHH="True", WrBLFF="True", WrFMTFF="True", WrHAWCFF="True")
    cli("turb wind/a.inp --engine turbsim")
    assert {".bts", ".ech", ".hh", ".wnd", ".u", ".sum"} < {path.suffix for path in Path("wind").glob("a.*")}
    assert " a-u.bin" in Path("wind/a.hawc").read_text()
    assert "not judged" not in cli("check wind/a.bts --diameter 126").out
    assert "0 boxes to make" in cli("turb wind/a.inp --engine turbsim --dry-run").out


def test_turbsim_finds_the_user_s_profile_or_says_that_it_cannot(cli):
    write_input(cli, WindProfileType='"USR"', ProfileFile='"../Mine.txt"')
    assert re.search("Mine.txt.*not found", cli("turb wind/a.inp --engine turbsim", status=1).out)
    head = ["A profile", "", "", "2 heights", "1 u", "1 v", "1 w", "", "", "", ""]
    Path("Mine.txt").write_text("\n".join([*head, "0 5 0 1 10", "200 15 0 1 10", ""]))
    cli("turb wind/a.inp --engine turbsim")
    box = read_bts("wind/a.bts")
    assert box.velocity[:, :, 2, 0].mean(axis=0) == pytest.approx(5 + box.grid.z / 20, abs=0.01)
    assert "Not judged: the mean profile" in cli("check wind/a.bts").err
