"""One box in every format, in the real InflowWind."""

import numpy as np
import pytest

from iecwind.formats.box_files import MeanWind, write_box_files
from iecwind.formats.inflowwind import format_inflow
from iecwind.formats.openfast_input import InputFile
from tests.formats.boxes import SHAPES, made_box
from tests.programs.drivers import OPENFAST, inflowwind
from tests.support import needs_program

pytestmark = needs_program("inflowwind_driver")


def inflow_input(folder, **keys):
    path = folder / "inflow.dat"
    text = format_inflow("none.bts", hub_height=keys.pop("height", 80), diameter=1, direction=0, openfast=OPENFAST)
    path.write_bytes(InputFile.parse(path, text.encode()).changed(keys))
    return path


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
