"""What a solver must be told, to make of a converted box the wind that it came from."""

from collections.abc import Mapping
from pathlib import Path

from iecwind.core.box import Box
from iecwind.files.text import number_text
from iecwind.formats import htc
from iecwind.formats.bladed_box import scaling_file
from iecwind.formats.bladed_header import read_scaling
from iecwind.formats.box_files import format_of
from iecwind.formats.hawc2_box import data_files
from iecwind.formats.inflow_boxes import HAWC_FILES
from iecwind.formats.mapped_box import MeanWind, centre_height, lead_distance

Keys = dict[str, str | float]


def inflowwind_keys(box: Box, path: Path, wind: MeanWind, for_inflowwind: bool) -> Keys:
    """The keys of an InflowWind input in the box's folder. There are none for files in HAWC2's own order."""
    match format_of(path), for_inflowwind:
        case "bts", _:
            return {"WindType": 3, "FileName_BTS": path.name}
        case "bladed", True:
            return {"WindType": 4, "FileNameRoot": path.stem}
        case "bladed", False:
            return {"WindType": 7, "FileNameRoot": scaling_file(path).name}
        case "hawc2", True:
            return _hawc_keys(box, path, wind)
    return {}


def _hawc_keys(box: Box, path: Path, wind: MeanWind) -> Keys:
    grid = box.grid
    speed = wind.centre_speed(grid)
    return {
        "WindType": 5, "PropagationDir": -wind.skew, "VFlowAng": wind.upflow,
        **{key: file.name for key, file in zip(HAWC_FILES, data_files(path), strict=True)},
        "nx": grid.steps, "ny": grid.ny, "nz": grid.nz, "dx": speed * grid.dt, "dy": grid.dy, "dz": grid.dz,
        "RefHt_HAWC": centre_height(grid), "ScaleMethod": 0, "URef": speed, "WindProfile": 2,
        "PLExp_HAWC": wind.shear, "XOffset": lead_distance(grid, speed),
    }  # fmt: skip


def instructions(box: Box, path: Path, wind: MeanWind, for_inflowwind: bool) -> list[str]:
    """Lines for the user: the InflowWind keys, the htc lines or Bladed's settings."""
    keys = inflowwind_keys(box, path, wind, for_inflowwind)
    if not keys:
        return _htc_lines(box, path, wind)
    lines = _key_lines(keys)
    if keys["WindType"] == 4:
        lines.append(f"{'False':<15} TowerFile")
    if keys["WindType"] == 7:
        lines += ["", *_bladed_lines(path)]
    return lines


def _key_lines(keys: Mapping[str, str | float]) -> list[str]:
    lines = ["In an InflowWind input in the same folder, set:"]
    for key, value in keys.items():
        text = f'"{value}"' if isinstance(value, str) else number_text(value)
        lines.append(f"{text:<15} {key}")
    return lines


def _bladed_lines(path: Path) -> list[str]:
    _, scaling = read_scaling(scaling_file(path))
    percentages = "{:.4f} %, {:.4f} % and {:.4f} %".format(*(100 * value for value in scaling.intensities))
    return [
        f"In Bladed, take {path.name} as the turbulent wind, and set:",
        f"mean wind speed {scaling.speed:.7g} m/s at a height of {scaling.centre:.7g} m, where the grid is centred",
        f"turbulence intensities {percentages}",
        f"exponential wind shear {scaling.exponent:g}",
        f"flow inclination {scaling.upflow:.6g} degrees upwards",
        f"wind direction {scaling.direction + 0.0:.6g} degrees, clockwise from above",
    ]


def _htc_lines(box: Box, path: Path, wind: MeanWind) -> list[str]:
    grid = box.grid
    speed = wind.centre_speed(grid)
    row, column = grid.hub_node
    along_flow = box.velocity[:, row, column] @ wind.axes
    names = [file.name for file in data_files(path)]
    lines = [
        "In the wind block of the htc file, with the names as seen from the model's folder, set:",
        f"wsp {number_text(speed)};",
        f"tint {along_flow[:, 0].std() / speed:.6f};",
        f"center_pos0 0 0 {number_text(-centre_height(grid))};",
        f"shear_format 3 {number_text(wind.shear)};",
        "turb_format 1;",
        "begin mann;",
        *(htc.INDENT + line for line in htc.box_statements(names, grid, speed)),
        "  dont_scale 1;",
        "end mann;",
    ]
    if not grid.periodic:
        lead = lead_distance(grid, speed) / speed
        lines.append(f"InflowWind starts {lead:.4g} s into a box like this one; these lines have no such offset.")
    if wind.upflow or wind.skew:
        lines.append(
            f"Set windfield_rotations so that the wind rises by {wind.upflow:g} degrees and turns {wind.skew:g} "
            "degrees to the left, and confirm the signs in HAWC2's output."
        )
    return lines
