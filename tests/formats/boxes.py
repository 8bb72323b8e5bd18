"""Small boxes for tests, and files of other tools that are packed here from the layouts alone."""

import struct
from pathlib import Path

import numpy as np

from iecwind.core.box import Box, BoxGrid
from iecwind.formats.box_sources import open_source
from iecwind.formats.inflowwind import format_inflow
from iecwind.formats.openfast_input import InputFile
from tests.programs.drivers import OPENFAST

GRID = {
    "ny": 5, "nz": 7, "tower_points": 0, "steps": 40, "dy": 10.0, "dz": 8.0, "dt": 0.25,
    "bottom": 66.0, "hub_height": 90.0, "hub_speed": 11.4, "periodic": True,
}  # fmt: skip
SHAPES = {
    "plain": {},
    "even counts": {"ny": 4, "nz": 6, "bottom": 70.0},
    "odd steps": {"steps": 41},
    "off the hub": {"bottom": 50.0},
    "on the ground": {"bottom": 0.0, "dz": 24.0},
    "not periodic": {"periodic": False},
    "all at once": {"ny": 6, "nz": 4, "steps": 43, "bottom": 60.0, "periodic": False, "dt": 0.3},
}


def noise(*shape, seed=1):
    """Values [..., component] with no mean along the first axis, and with no symmetry."""
    values = np.random.default_rng(seed).normal(size=(*shape, 3)) * [2.0, 1.5, 1.0]
    return values - values.mean(axis=0)


def turned(values, upflow, skew):
    """First tilted upwards, then turned to the left."""
    u, v, w = np.moveaxis(values, -1, 0)
    up, left = np.radians([upflow, skew])
    level = u * np.cos(up) - w * np.sin(up)
    vertical = u * np.sin(up) + w * np.cos(up)
    return np.stack([level * np.cos(left) - v * np.sin(left), level * np.sin(left) + v * np.cos(left), vertical], -1)


def made_box(shear=0.2, upflow=0.0, skew=0.0, seed=1, **changes):
    grid = BoxGrid(**GRID | changes)
    values = noise(grid.steps, grid.nz, grid.ny, seed=seed)
    values[..., 0] += (grid.hub_speed * (grid.z / grid.hub_height) ** shear)[:, None]
    tower = noise(grid.steps, grid.tower_points) + np.array([8.0, 0, 0])
    return Box(grid, turned(values, upflow, skew).astype(np.float32), tower.astype(np.float32))


def velocities(file):
    """All of a box's grid, [time, z, y, component]."""
    file = open_source(Path(file)).file if isinstance(file, str | Path) else file
    grid = file.grid
    return file.series(slice(grid.ny * grid.nz)).reshape(grid.steps, grid.nz, grid.ny, 3)


def pack_wnd(path, stored, model, speed=12.0, percentages=(0, 0, 0), centre=0.0):
    """``stored`` is [time, z, y, component], 3, 10 and 8 m apart along x, y and z. Model 0 is the older header."""
    nx, nz, ny, count = stored.shape
    if model == 0:
        header = struct.pack("<6h10x2h", -count, 8000, 10000, 3000, nx // 2, round(10 * speed), 1000 * nz, 1000 * ny)
        header += bytes(12 * (count == 3))
    else:
        header = struct.pack("<2h", -99, model)
        if model == 4:
            header += struct.pack("<i6f", count, 50, 0.03, centre, *percentages)
        if model in (7, 8):
            header += struct.pack("<2i", 0, count)
        header += struct.pack("<3fif4f3i", 8, 10, 3, nx // 2, speed, 1, 2, 3, 4, 5, nz, ny)
        header += bytes(24 * (count == 3))
        header += {7: bytes(8), 8: struct.pack("<2f56x", 3.9, 33.6)}.get(model, b"")
    Path(path).write_bytes(header + stored.astype("<i2").tobytes())


def summary_text(clockwise="", offset=0, last="Creating a PERIODIC output file.\nBLADED LEFT-HAND RULE\n"):
    return (
        f"A summary\n{clockwise}\n  90.000  Hub height [m]\n\n  UBar  =  12.0000 m/s\n  TI(u) =  10.0000 %\n"
        f"  TI(v) =   8.0000 %\n  TI(w) =   5.0000 %\n\n  Height Offset = {offset:.4f} m\n{last}"
    )


def scaling_text(more="", box="a.wnd"):
    return f'UBAR 10\nREFHT 80\nTI 0.2\nTI_V 0.1\nTI_W 0.05\nWDIR 0\nFLINC 0\nWINDF "{box}"\nWSHEAR 0.15\n{more}'


def inflow_input(folder, **keys):
    path = Path(folder) / "inflow.dat"
    text = format_inflow("none.bts", hub_height=keys.pop("height", 80), diameter=1, direction=0, openfast=OPENFAST)
    path.write_bytes(InputFile.parse(path, text.encode()).changed(keys))
    return path


def hawc_keys(**changes):
    """WindType 5 for files of 40 x 5 x 7 points."""
    names = {f"FileName_{name}": f"m_{name}.bin" for name in "uvw"}
    sizes = {"nx": 40, "ny": 5, "nz": 7, "dx": 3, "dy": 10, "dz": 8, "RefHt_HAWC": 90, "URef": 12}
    return {"WindType": 5} | names | sizes | changes


HAWC_TEXT = """
; Made for a test
; factor_scaling  2.00000  3.00000  4.00000
begin mann;
  filename_u  t-u.bin ;
  filename_v  t-v.bin ;
  filename_w  t-w.bin ;
  box_dim_u  40   3.00000 ;
  box_dim_v   5  10.00000 ;
  box_dim_w   7   8.00000 ;
end mann;
"""
HAWC_SUMMARY = """A summary
  7  Vertical grid-point matrix dimension
  5  Horizontal grid-point matrix dimension
  0.250  Time step [seconds]
 90.000  Hub height [m]
 Mean wind speed at hub height  =  12.000 m/s
"""


def pack_hawc(pattern, values):
    """``values`` is [x, y, z, component], in the order of the files."""
    for index, name in enumerate("uvw"):
        values[..., index].astype("<f4").tofile(str(pattern).format(name))
