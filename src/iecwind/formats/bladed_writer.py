"""Writing a Bladed-style box: without its mean wind for Bladed and WindType 7, or with its shear for WindType 4."""

import json
import math
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from iecwind.core.box import Box, BoxGrid
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.files.text import number_text
from iecwind.formats.bladed_box import LEFT_HANDED, PER_SIGMA, scaling_file, summary_file
from iecwind.formats.bladed_header import (
    DATA_FINGERPRINT,
    LAST_WORDS,
    NO_SHEAR_WORDS,
    OWN_WORDS,
    TI_FINGERPRINT,
    BladedHeader,
    format_header,
)
from iecwind.formats.box_writing import Text, fluctuations, separation_statements, staged_together, tower_statements
from iecwind.formats.fingerprint import fingerprint_of_numbers
from iecwind.formats.mapped_box import MeanWind, central_node, centre_height, lead_distance, time_blocks

_LARGEST_STORED = 32_767
# A component that never goes beyond this is only rounding, and is stored as 0, m/s.
_CALM = 1e-3
# A rounding error above this is stated, m/s.
_NOTICEABLE = 0.002


def write_bladed(
    box: Box, path: Path, description: str, wind: MeanWind, mann: tuple[float, float] | None = None, tag: str = ""
) -> list[str]:
    """Write the .wnd with unit σ at its central node, its scaling file and its .sum. Return statements for the user."""
    require_findable(path)
    grid = box.grid
    central, peaks = _survey(fluctuations(box, wind), grid)
    sigmas = np.where(peaks > _CALM, central.std(axis=0), 0.0)
    for name, sigma, peak in zip("uvw", sigmas, peaks, strict=True):
        if peak > max(_CALM, sigma * _LARGEST_STORED / PER_SIGMA):
            raise InputError(
                f"{path}: {name} is up to {peak:.3g} m/s from the mean wind, but its σ at the central node is only "
                f"{sigma:.3g} m/s, and Bladed's 16 bits end at 32.767 σ; write the box in another format"
            )
    factors = _factors(sigmas)
    speed = wind.centre_speed(grid)
    # InflowWind rescales by the σ of the rounded values, so that is the σ which restores them.
    intensities = np.rint(central * factors).std(axis=0) / PER_SIGMA * sigmas / speed
    header = replace(_header(grid, speed, intensities), mann=mann)
    heading = [
        f"{NO_SHEAR_WORDS}, and neither are the flow angles. Bladed adds them itself, and so does",
        "InflowWind with WindType 7 and the file of this name that ends in _scaling.txt. WindType 4 does not.",
    ]
    texts: dict[Path, Text] = {
        scaling_file(path): _format_scaling(path, grid, header, wind),
        summary_file(path): partial(_format_summary, heading, grid, header, wind, description),
    }
    with staged_together([path], texts, tag) as (draft,):
        _write_data(draft, header, fluctuations(box, wind), factors)
    return [*separation_statements(box, wind), *_statements(grid, sigmas)]


def write_with_shear(box: Box, path: Path, description: str, wind: MeanWind, tag: str = "") -> list[str]:
    """Write the .wnd and the .sum as TurbSim does, with the shear and the flow angles in the data.

    ``wind`` is only stated in the .sum. A scaling file of the box's name is removed, as it would add the shear again.
    """
    grid = box.grid
    central, peaks = _survey(_less_hub_speed(box), grid)
    # Nothing rescales these data, so a larger unit can make room for a large shear.
    sigmas = np.maximum(central.std(axis=0), np.maximum(peaks / 32, _CALM))
    header = replace(_header(grid, grid.hub_speed, sigmas / grid.hub_speed), centre=centre_height(grid))
    heading = [
        "The shear and the flow angles are in the data, as WindType 4 of InflowWind needs them.",
        "Do not give this box to Bladed or to WindType 7, which would add their own.",
    ]
    summary = partial(_format_summary, heading, grid, header, wind, description)
    texts: dict[Path, Text] = {scaling_file(path): None, summary_file(path): summary}
    with staged_together([path], texts, tag) as (draft,):
        _write_data(draft, header, _less_hub_speed(box), _factors(sigmas))
    return [*tower_statements(grid), *_statements(grid, sigmas)]


def require_findable(path: Path) -> None:
    """Refuse a name that InflowWind would cut short when it reads it in a scaling file."""
    if re.search(r"""[!#%,;"'\\\x00-\x20]""", path.name):
        raise InputError(
            f"{path}: InflowWind cannot find a Bladed box whose name has a space, a quote or one of \\!#%,;"
        )


def _less_hub_speed(box: Box) -> Iterator[Array]:
    grid = box.grid
    for steps in time_blocks(grid.steps, grid.ny * grid.nz):
        yield box.velocity[steps] - np.array([grid.hub_speed, 0, 0])


def _survey(blocks: Iterable[Array], grid: BoxGrid) -> tuple[Array, Array]:
    """The series [time, component] of the central node, and each component's largest size anywhere."""
    row, column = central_node(grid)
    central = []
    peaks = np.zeros(3)
    for block in blocks:
        central.append(block[:, row, column].copy())
        peaks = np.maximum(peaks, [np.abs(block[..., index]).max() for index in range(3)])
    return np.concatenate(central), peaks


def _factors(sigmas: Array) -> Array:
    """What turns m/s into the stored integers. A component without a σ is stored as 0."""
    return np.asarray(LEFT_HANDED * PER_SIGMA / np.where(sigmas > 0, sigmas, np.inf))


def _header(grid: BoxGrid, speed: float, intensities: Array) -> BladedHeader:
    return BladedHeader(
        nx=grid.steps, ny=grid.ny, nz=grid.nz, dx=speed * grid.dt, dy=grid.dy, dz=grid.dz,
        speed=speed, intensities=tuple(intensities.tolist()),
    )  # fmt: skip


def _write_data(path: Path, header: BladedHeader, blocks: Iterable[Array], factors: Array) -> None:
    with path.open("wb") as file:
        file.write(format_header(header))
        for block in blocks:
            file.write(np.ascontiguousarray(np.rint(block * factors), "<i2").data)


def _statements(grid: BoxGrid, sigmas: Array) -> list[str]:
    statements = []
    if grid.steps % 2:
        statements.append(
            f"The box has {grid.steps:,} steps, and the header of a .wnd can only state an even number. InflowWind and "
            f"iecwind read them all; a program that goes by the header reads {grid.steps - 1:,}."
        )
    rounding = sigmas.max() / (2 * PER_SIGMA)
    if rounding > _NOTICEABLE:
        statements.append(f"A .wnd stores thousandths of σ, which rounds this box by up to {rounding:.2g} m/s.")
    return statements


def _format_scaling(path: Path, grid: BoxGrid, header: BladedHeader, wind: MeanWind) -> bytes:
    values = {
        "UBAR": number_text(header.speed),
        "REFHT": number_text(centre_height(grid)),
        **dict(zip(("TI", "TI_V", "TI_W"), map(number_text, header.intensities), strict=True)),
        "WDIR": number_text(-math.radians(wind.skew)),
        "FLINC": number_text(math.radians(wind.upflow)),
        "WINDF": f'"{path.name}"',
        "WSHEAR": number_text(wind.shear),
    }
    if not grid.periodic:
        values["XOFFSET"] = number_text(lead_distance(grid, header.speed))
    lines = [
        f"! For InflowWind's WindType 7, {OWN_WORDS}. The TIs are fractions and the angles are in radians.",
        *(f"{key:<8}{value}" for key, value in values.items()),
        f"! {LAST_WORDS}",
    ]
    return os.fsencode("\n".join(lines) + "\n")


def _format_summary(
    heading: list[str], grid: BoxGrid, header: BladedHeader, wind: MeanWind, description: str, fingerprint: str
) -> bytes:
    """InflowWind searches every line for its words up to the left-hand rule, so the description comes after that."""
    echoed = {
        "Hub height [m]": grid.hub_height,
        "Power law exponent": wind.shear,
        "Vertical flow angle [degrees]": wind.upflow,
        "Horizontal flow angle [degrees]": wind.skew,
    }
    lines = [
        f"The summary of a Bladed-style box, {OWN_WORDS}.",
        *heading,
        "",
        *(f"{number_text(value):>14}  {label}" for label, value in echoed.items()),
        "",
        f"UBar  = {number_text(header.speed)} m/s",
        *(f"TI({name}) = {100 * value:.7f} %" for name, value in zip("uvw", header.intensities, strict=True)),
        f"Height offset = {number_text(grid.hub_height - centre_height(grid))} m",
        "The box is PERIODIC." if grid.periodic else "The box does not join up with its own start.",
        "The sign of v follows the BLADED LEFT-HAND RULE.",
        "",
        f"{DATA_FINGERPRINT} = {fingerprint}",
        f"{TI_FINGERPRINT} = {fingerprint_of_numbers(header.intensities)}",
        f"Description = {json.dumps(description)}",
    ]
    return ("\n".join(lines) + "\n").encode("ascii")
