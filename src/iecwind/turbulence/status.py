"""Whether the box beside a TurbSim input is still the one that the input orders."""

import math
import re
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.formats.bts import BtsFile, open_bts
from iecwind.formats.turbsim_reader import read_turbsim
from iecwind.turbulence.target import Target, target_of

_HEADER_VALUES = (
    "ny",
    "nz",
    "tower_points",
    "dy",
    "dz",
    "dt",
    "bottom",
    "hub_height",
    "hub_speed",
    "periodic",
)


def read_target(input_file: Path) -> Target:
    """What a TurbSim input orders."""
    spec = read_turbsim(input_file)
    try:
        return target_of(spec)
    except InputError as error:
        raise InputError(f"{input_file}: {error}") from None


def box_of(input_file: Path) -> Path:
    """Where TurbSim puts the box of an input."""
    return input_file.with_suffix(".bts")


def why_stale(input_file: Path, target: Target) -> str | None:
    """The reason why the box must be made again, or None if it is current. Existing is not enough."""
    try:
        file = open_bts(box_of(input_file))
    except InputError:
        return "it is damaged" if box_of(input_file).exists() else "it is missing"
    if difference := header_difference(file, target):
        return difference
    if mark := re.search(r"input [0-9a-f]{24}", file.description):
        return None if mark[0] == target.fingerprint else "it was made from another input"
    # A box from a TurbSim run by hand has no mark, and its header holds neither seed nor TI.
    return "it is older than its input" if file.path.stat().st_mtime < input_file.stat().st_mtime else None


def header_difference(file: BtsFile, target: Target) -> str | None:
    """The first value in which a box's header differs from the order."""
    for name in _HEADER_VALUES:
        found, wanted = getattr(file.grid, name), getattr(target.grid, name)
        if not math.isclose(found, wanted, rel_tol=1e-4, abs_tol=1e-4):
            return f"its {name} is {found:g}, and its input's {wanted:g}"
    # TurbSim's single precision can add a step, and so reach the next size of FFT.
    if not target.grid.steps - 1 <= file.grid.steps <= 1.05 * target.grid.steps + 4:
        return f"it has {file.grid.steps:,} steps, and its input {target.grid.steps:,}"
    return None
