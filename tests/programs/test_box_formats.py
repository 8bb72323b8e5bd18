"""One box in every format, in the real InflowWind."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from iecwind.formats.box_files import write_box_files
from iecwind.formats.box_sources import open_source
from iecwind.formats.mapped_box import MeanWind
from iecwind.formats.turbsim_input import format_turbsim
from iecwind.formats.turbsim_spec import to_turbsim
from tests.formats.boxes import (
    SHAPES,
    hawc_keys,
    inflow_input,
    made_box,
    noise,
    pack_hawc,
    pack_wnd,
    scaling_text,
    summary_text,
    velocities,
)
from tests.programs.drivers import OPENFAST, inflowwind, turbsim
from tests.support import needs_program
from tests.turbulence.ensemble import SPEC

pytestmark = needs_program("inflowwind_driver")

TARGETS = {3: "b.1.bts", 4: "c.1.wnd --for-inflowwind", 5: "d.1.hawc2 --for-inflowwind", 7: "e.1.wnd"}


def corners(grid):
    """Nodes of which no two are mirror images. InflowWind has no wind on the ground."""
    return [(1, 0), (grid.nz - 1, 1), (2, grid.ny - 1), (grid.nz // 2, grid.ny // 2)]


def at_nodes(inflow, grid, nodes, steps=24):
    return inflowwind(inflow, [(0, grid.y[column], grid.z[row]) for row, column in nodes], 0, grid.dt, steps)


@pytest.mark.parametrize("shape", SHAPES)
def test_windtype_7_gives_the_velocities_of_the_bts(tmp_path, shape):
    box = made_box(**SHAPES[shape])
    folder = tmp_path / "wind"
    for name in ("a.1.bts", "a.1.wnd"):
        write_box_files(box, folder / name, "", MeanWind(0.2), (33.6, 3.9) if box.grid.steps % 2 else None)
    nodes = corners(box.grid)
    steps = 90 if box.grid.periodic else 24
    bts = at_nodes(inflow_input(folder, FileName_BTS="a.1.bts"), box.grid, nodes, steps)
    native = at_nodes(inflow_input(folder, WindType=7, FileNameRoot="a.1_scaling.txt"), box.grid, nodes, steps)
    assert native == pytest.approx(bts, abs=0.002)
    if box.grid.periodic:
        written = np.stack([box.velocity[np.arange(steps) % box.grid.steps, *node] for node in nodes], axis=1)
        assert bts == pytest.approx(written, abs=0.001)


def test_the_angles_of_a_scaling_file_give_the_wind_of_the_hub(tmp_path):
    box = made_box(0.2, 8, 25)
    write_box_files(box, tmp_path / "wind" / "a+1.wnd", "", MeanWind(0.2, 8, 25))
    found = at_nodes(inflow_input(tmp_path / "wind", WindType=7, FileNameRoot="a+1_scaling.txt"), box.grid, [(3, 2)])
    assert found[:, 0] == pytest.approx(box.velocity[:24, 3, 2], abs=0.002)


def converted(cli, source, wind_type, flags=""):
    """An InflowWind input with nothing but the keys that the command printed."""
    printed = cli(f"convert {source} wind/{TARGETS[wind_type]} {flags}").out
    lines = re.findall(r"(?m)^(\S+) +(\w+)$", printed)
    keys = {
        key: text.strip('"') if '"' in text else text == "True" if text.isalpha() else float(text)
        for text, key in lines
    }
    assert keys["WindType"] == wind_type
    return inflow_input(Path("wind").resolve(), **keys)


@pytest.mark.parametrize("shape", SHAPES)
def test_all_four_wind_types_give_the_same_velocities(cli, shape):
    box = made_box(**SHAPES[shape])
    write_box_files(box, Path("a.hawc2"), "", MeanWind(0.2))
    nodes = corners(box.grid)
    steps = 90 if box.grid.periodic else 24
    found = {number: at_nodes(converted(cli, "a.hawc2", number), box.grid, nodes, steps) for number in TARGETS}
    for number in (4, 5, 7):
        assert found[number] == pytest.approx(found[3], abs=0.002)
    if box.grid.periodic:
        assert found[3][:40, 0] == pytest.approx(box.velocity[:40, *nodes[0]], abs=0.001)


def test_a_box_of_a_set_is_the_same_upwind_and_downwind_and_between_its_planes(cli):
    cli("gen --class IB --dlc 1.2 --speeds 12 --seeds 1 --slope 0 --start 0 --duration 64 --box-dt 0.5 -o set")
    cli("turb set")
    grid = open_source(Path("set/NTM12.0_S01.bts")).file.grid
    points = [(-11, -40, grid.z[2]), (7, 52, grid.z[-3]), (0, 3, grid.z[12])]
    wanted = inflowwind(Path("set/NTM12.0_S01_InflowWind.dat").resolve(), points, 0, 0.7, 100)
    for number in TARGETS:
        found = inflowwind(converted(cli, "set/NTM12.0_S01.bts", number), points, 0, 0.7, 100)
        assert found == pytest.approx(wanted, abs=0.002)


@pytest.mark.parametrize("number", [4, 5, 7])
def test_flow_angles_are_the_same_at_the_centre_or_if_they_stay_in_the_data_everywhere(cli, number):
    box = made_box(0.2, 8, 25)
    write_box_files(box, Path("a.bts"), "", MeanWind(0.2))
    found = at_nodes(converted(cli, "a.bts", number), box.grid, [(3, 2)])
    assert found[:, 0] == pytest.approx(box.velocity[:24, 3, 2], abs=0.002)
    inflow = converted(cli, "a.bts", number, "--force" + " --upflow 0 --skew 0" * (number != 4))
    assert at_nodes(inflow, box.grid, [(1, 0)])[:, 0] == pytest.approx(box.velocity[:24, 1, 0], abs=0.002)


def assert_read_as_inflowwind_does(inflow):
    file = open_source(inflow).file
    grid = file.grid
    nodes = corners(grid)
    ours = file.series([row * grid.ny + column for row, column in nodes])
    assert at_nodes(inflow, grid, nodes, grid.steps) == pytest.approx(ours, abs=1e-4)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "wind").mkdir()
    return tmp_path / "wind"


@pytest.mark.parametrize(
    ("model", "summary"),
    [
        (4, summary_text(offset=5)),
        (0, summary_text("YES | Clockwise rotation?", last="PERIODIC\n")),
        (0, summary_text("F  Clockwise rotation?")),
        (5, summary_text(" T  Clockwise rotation?")),
        (3, summary_text()),
        (8, summary_text()),
    ],
    ids=range(6),
)
def test_windtype_4_is_read_as_inflowwind_does(folder, model, summary):
    pack_wnd(folder / "a.wnd", 900 * noise(40, 7, 5), model, percentages=(20, 0, 7))
    (folder / "a.sum").write_text(summary)
    assert_read_as_inflowwind_does(inflow_input(folder, WindType=4, FileNameRoot="a"))


@pytest.mark.parametrize("more", ["", "XOFFSET 9\n", "VLINSHEAR 0.1\nHLINSHEAR 0.3\nREFLENGTH 50\nXOFFSET -6\n"])
def test_windtype_7_is_read_as_inflowwind_does(folder, more):
    pack_wnd(folder / "a.wnd", 900 * noise(41, 6, 4) + 70, 7, speed=0)
    (folder / "s.txt").write_text(scaling_text(more))
    assert_read_as_inflowwind_does(inflow_input(folder, WindType=7, FileNameRoot="s.txt"))


@pytest.mark.parametrize(
    "keys",
    [
        {"WindProfile": 1, "Z0": 0.1, "XOffset": 12},
        {"ScaleMethod": 1, "SFx": 2, "SFy": 3, "SFz": 0.5, "WindProfile": 2, "PLExp_HAWC": 0.11},
        {"ScaleMethod": 2, "SigmaFx": 2, "SigmaFy": 3, "SigmaFz": 0.5, "ny": 4, "nz": 6},
    ],
    ids=str,
)
def test_windtype_5_is_read_as_inflowwind_does(folder, keys):
    keys = hawc_keys(**keys)
    pack_hawc(folder / "m_{}.bin", noise(40, keys["ny"], keys["nz"]) + noise(keys["ny"], keys["nz"]))
    assert_read_as_inflowwind_does(inflow_input(folder, **keys))


@needs_program("turbsim")
def test_turbsims_hawc_files_with_a_usable_time_are_the_whole_period_of_their_input(cli):
    spec = replace(SPEC, tower=False, usable_time=SPEC.length / 4)
    text = format_turbsim(to_turbsim(spec), "a test", OPENFAST)
    Path("a.inp").write_text(re.sub(r"False( +WrHAWCFF)", r"True\1", text))
    turbsim(Path("a.inp").resolve())
    result = cli("check a.hawc")
    assert "the box of a.inp" in result.out
    assert f"{spec.width / 2 / spec.hub_speed:.3g} s in" in result.err


@needs_program("turbsim")
@pytest.mark.parametrize("with_wnd", [True, False])
@pytest.mark.parametrize(
    "changes", [{"upflow": 8, "skew": -20}, {"height": 120, "width": 80, "ny": 4, "profile": "LOG"}], ids=str
)
def test_turbsims_three_outputs_are_one_box(tmp_path, changes, with_wnd):
    text = format_turbsim(replace(to_turbsim(SPEC), tower=False, **changes), "a test", OPENFAST)
    keys = "WrHAWCFF|WrBLFF" if with_wnd else "WrHAWCFF"
    (tmp_path / "a.inp").write_text(re.sub(rf"False( +({keys}))", r"True\1", text))
    turbsim(tmp_path / "a.inp")
    bts = open_source(tmp_path / "a.bts").file
    for name in ("a.hawc", "a.wnd")[: 1 + with_wnd]:
        file = open_source(tmp_path / name).file
        assert vars(file.grid) == pytest.approx(vars(bts.grid), rel=1e-5, abs=2e-4)
        assert velocities(file) == pytest.approx(velocities(bts), abs=0.002)
