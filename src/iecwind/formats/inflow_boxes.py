"""The box that an InflowWind input names, read as InflowWind reads it with those keys."""

import math
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from iecwind.core.box import BoxGrid
from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array
from iecwind.formats import hawc2_box, turbsim_hawc
from iecwind.formats.bladed_box import open_scaled, open_with_summary
from iecwind.formats.bts import BtsFile, open_bts
from iecwind.formats.inflowwind_layout import InflowInput
from iecwind.formats.mapped_box import (
    LARGEST,
    Components,
    MappedBox,
    MeanWind,
    central_sigmas,
    centred_grid,
    first_plane,
    scales_for,
)

HAWC_FILES = ("FileName_u", "FileName_v", "FileName_w")
_ANGLES = ("PropagationDir", "VFlowAng")


def open_named(inflow: InflowInput) -> tuple[BtsFile | MappedBox, list[str]]:
    """The box of WindType 3, 4, 5 or 7, with notices on the keys that have no part in it."""
    wind_type = inflow.number("WindType")
    if wind_type == 5:
        return _open_hawc(inflow), []
    angles = " and ".join(f"{key} {inflow.optional(key):g}" for key in _ANGLES if inflow.optional(key))
    if wind_type == 7:
        ignored = [f"{inflow.path.name} has {angles}, which WindType 7 ignores."] if angles else []
        return open_scaled(inflow.file("FileNameRoot")), ignored
    left_out = [f"{inflow.path.name} turns the box by {angles}, which is no part of the box itself."] if angles else []
    if wind_type == 4:
        return open_with_summary(inflow.file("FileNameRoot", ".wnd")), left_out
    if wind_type == 3:
        return open_bts(inflow.file("FileName_BTS")), left_out
    raise InputError(f"{inflow.path}: has WindType {inflow.text('WindType')}; only 3, 4, 5 and 7 name a box")


def hawc_grid(inflow: InflowInput) -> BoxGrid:
    """The grid of WindType 5, which is centred on the height of its speed."""
    nx, ny, nz = (int(inflow.number(key)) for key in ("nx", "ny", "nz"))
    dx, dy, dz, speed, height = map(inflow.number, ("dx", "dy", "dz", "URef", "RefHt_HAWC"))
    return centred_grid(
        (nx, ny, nz), (dx, dy, dz), speed=speed, centre=height, hub_height=height, hub_speed=speed, periodic=True
    )


def contradictions(inflow: InflowInput, header: hawc2_box.Hawc2Header) -> list[tuple[str, float]]:
    """The keys of WindType 5 that differ from the .hawc2 file of its box, each with the value that the file states."""
    grid = header.grid
    stated = {"ny": grid.ny, "nz": grid.nz, "dx": header.dx, "dy": grid.dy, "dz": grid.dz}
    return [(key, value) for key, value in stated.items() if abs(inflow.number(key) - value) > 1e-3 * value]


def _open_hawc(inflow: InflowInput) -> MappedBox:
    name = inflow.path.name
    for key in ("nx", "ny", "nz"):
        require_range(f"{inflow.path}: {key}", inflow.number(key), 2, 1e9)
    for key in ("dx", "dy", "dz", "URef", "RefHt_HAWC"):
        require_range(f"{inflow.path}: {key}", inflow.number(key), 1 / LARGEST, LARGEST)
    grid = hawc_grid(inflow)
    files = [inflow.file(key) for key in HAWC_FILES]
    if len({file.resolve() for file in files}) < 3:
        raise InputError(f"{inflow.path}: names one file for two of u, v and w")
    length_notices = _unread_planes(files, grid, name)
    header_file = hawc2_box.header_of(files[0])
    header = _agreeing_header(inflow, header_file) if header_file else None

    read = partial(hawc2_box.components, files, grid, "inflowwind")
    wind, speeds = _mean_wind(inflow, grid)
    scales = _scales(inflow, read(), grid)
    mean = speeds[:, None]
    if inflow.number("ScaleMethod"):
        # Whenever InflowWind scales, it also takes out each node's own mean of u.
        with np.errstate(all="ignore"):
            mean = mean - scales[0] * read()[0].mean(axis=0, dtype=float)
    first, notices = first_plane(inflow.optional("XOffset"), inflow.number("dx"), f"{name}: XOffset")
    notices += length_notices
    hawc = turbsim_hawc.hawc_of(files[0])
    if hawc and (wind.shear or not inflow.number("ScaleMethod")):
        notices.append(
            f"TurbSim's files are normalised and hold their shear, so {name} gives another wind than TurbSim made. "
            f"Name {hawc.name} to get that one."
        )
    return MappedBox(
        path=header_file or files[0], grid=grid, files=[*files, *filter(None, [header_file])], components=read,
        scales=scales, mean=mean, wind=wind, is_added=True, first=first, notices=notices,
        mann=header.mann if header else None, description=header.description if header else "",
    )  # fmt: skip


def _unread_planes(files: list[Path], grid: BoxGrid, name: str) -> list[str]:
    """InflowWind reads the first nx planes of longer files. Any other size that does not fit the grid is refused."""
    planes = hawc2_box.file_size(files[0]) // (4 * grid.ny * grid.nz)
    sizes = {hawc2_box.file_size(file) for file in files}
    if planes <= grid.steps or sizes != {4 * planes * grid.ny * grid.nz}:
        hawc2_box.require_sizes(files, grid, name)
        return []
    return [
        f"{name} has nx {grid.steps}, and its files hold {planes} planes if ny and nz are right. As in InflowWind, "
        f"only the first {grid.steps} are read, so the wind jumps where the box repeats."
    ]


def _agreeing_header(inflow: InflowInput, header_file: Path) -> hawc2_box.Hawc2Header:
    header = hawc2_box.read_hawc2_header(header_file)
    if header.order != "inflowwind":
        raise InputError(
            f"{inflow.path}: names the files of {header_file.name}, which InflowWind would read with x and y reversed; "
            "write a box for it with iecwind convert --for-inflowwind"
        )
    for key, value in contradictions(inflow, header):
        raise InputError(f"{inflow.path}: {key} is {inflow.text(key)}, but {header_file.name} states {value:g}")
    return header


def _mean_wind(inflow: InflowInput, grid: BoxGrid) -> tuple[MeanWind, Array]:
    """The wind with its angles, and each row's speed. For a log law the wind has its exponent at the centre."""
    profile = inflow.number("WindProfile")
    if profile not in (0, 1, 2):
        raise InputError(f"{inflow.path}: WindProfile is {profile:g}; it must be 0, 1 or 2")
    shear = inflow.number("PLExp_HAWC") if profile == 2 else 0.0
    wind = MeanWind(shear, inflow.optional("VFlowAng"), -inflow.optional("PropagationDir") + 0.0)
    wind.require_sane(inflow.path)
    if profile != 1:
        return wind, wind.speeds(grid)
    roughness = inflow.number("Z0")
    require_range(f"{inflow.path}: Z0", roughness, 1e-9, grid.hub_height / 2, "m")
    exponent = 1 / math.log(grid.hub_height / roughness)
    heights = np.where(grid.z > 0, grid.z, roughness)
    return replace(wind, shear=round(exponent, 3)), grid.hub_speed * exponent * np.log(heights / roughness)


def _scales(inflow: InflowInput, components: Components, grid: BoxGrid) -> Array:
    method = inflow.number("ScaleMethod")
    if method == 0:
        return np.ones(3)
    if method not in (1, 2):
        raise InputError(f"{inflow.path}: ScaleMethod is {method:g}; it must be 0, 1 or 2")
    keys = [("SF" if method == 1 else "SigmaF") + axis for axis in "xyz"]
    for key in keys:
        require_range(f"{inflow.path}: {key}", inflow.number(key), 0, LARGEST)
    values = np.array([inflow.number(key) for key in keys])
    return values if method == 1 else scales_for(values, central_sigmas(components, grid), inflow.path)
