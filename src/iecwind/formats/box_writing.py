"""What the writers of HAWC2 and Bladed boxes share: taking the mean wind out, and replacing several files as one."""

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from iecwind.core.box import Box, BoxGrid
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.files.transaction import staged
from iecwind.formats.fingerprint import fingerprint_of
from iecwind.formats.mapped_box import LARGEST, MeanWind, centre_height, time_blocks

# A mean that is left in the data is named from this share of the hub speed on.
_NOTICEABLE = 0.002

# The content of a text file, or what makes it of the data's fingerprint. None stands for no file.
Text = bytes | Callable[[str], bytes] | None


def require_writable(box: Box, path: Path, wind: MeanWind) -> None:
    """Refuse a box that no file could give back."""
    grid = box.grid
    wind.require_sane(path)
    if min(grid.steps, grid.ny, grid.nz) < 2:
        raise InputError(f"{path}: a box needs at least 2 points along each axis")
    if not centre_height(grid) > 0:
        raise InputError(f"{path}: the centre of the grid is at {centre_height(grid):g} m; it must be above the ground")
    for values in (box.velocity, box.tower):
        if values.size and not -LARGEST < values.min() <= values.max() < LARGEST:
            raise InputError(f"{path}: the box holds values that are no speeds")


def fluctuations(box: Box, wind: MeanWind, backwards: bool = False) -> Iterator[Array]:
    """Blocks [time, z, y, component] of the velocity along the flow less the mean wind, from either end of the box."""
    grid = box.grid
    velocity = box.velocity[::-1] if backwards else box.velocity
    speeds = wind.speeds(grid)
    for steps in time_blocks(grid.steps, grid.ny * grid.nz):
        block = velocity[steps].reshape(-1, 3) @ wind.axes
        block = block.reshape(-1, grid.nz, grid.ny, 3)
        block[..., 0] -= speeds[:, None]
        yield block


def separation_statements(box: Box, wind: MeanWind) -> list[str]:
    """What a box loses or keeps when its mean wind is stated beside its data, and the solver puts the two together."""
    grid = box.grid
    statements = [*tower_statements(grid), *_remaining_mean(box, wind)]
    centre = centre_height(grid)
    if abs(centre - grid.hub_height) > 1e-3:
        statements.append(
            f"The grid's centre is at {centre:g} m and the hub at {grid.hub_height:g} m. This format has one height "
            f"for both, so its reference is {wind.centre_speed(grid):.6g} m/s at {centre:g} m. The profile and the "
            f"series in the rotor's plane are kept, but the box moves at that speed, not at {grid.hub_speed:g} m/s."
        )
    if wind.upflow or wind.skew:
        statements.append(
            f"The upflow of {wind.upflow:g} and the skew of {wind.skew:g} degrees are not in the data. InflowWind "
            "applies them by turning the whole grid about its centre, whereas a .bts has only its velocities turned, "
            "so the two give the same series at the centre alone."
        )
    if not grid.periodic:
        statements.append(
            f"The box is not periodic, but this format always repeats: after {(grid.steps - 1) * grid.dt:g} s of data "
            "the wind jumps back to its start, and no error stops the run."
        )
    return statements


def tower_statements(grid: BoxGrid) -> list[str]:
    """That the tower points are lost, if the grid has any."""
    if not grid.tower_points:
        return []
    return [f"The {grid.tower_points} tower points, from {grid.bottom:g} m down, are left out; only a .bts holds them."]


def _remaining_mean(box: Box, wind: MeanWind) -> list[str]:
    grid = box.grid
    means = box.velocity.mean(axis=0, dtype=float).mean(axis=1) @ wind.axes
    means[:, 0] -= wind.speeds(grid)
    row, component = np.unravel_index(np.abs(means).argmax(), means.shape)
    largest = means[row, component]
    if abs(largest) < _NOTICEABLE * grid.hub_speed:
        return []
    return [
        f"The box's mean is not exactly the power law with exponent {wind.shear:g}: {'uvw'[component]} differs by "
        f"{largest:+.3g} m/s at {grid.z[row]:g} m. The difference stays in the data, so scaling the data scales it too."
    ]


@contextlib.contextmanager
def staged_together(data: Sequence[Path], texts: Mapping[Path, Text], tag: str) -> Iterator[list[Path]]:
    """Drafts of the ``data`` files of a box. They get their names if the block ends well, and then the ``texts`` do.

    The old texts are removed first, so that none of them ever describes new data. A text of None is only removed.
    """
    with contextlib.ExitStack() as stack:
        # A stack is left in reverse, so the last text is entered first.
        last_first = list(texts.items())[::-1]
        text_drafts = [(stack.enter_context(staged(path, tag)), text) for path, text in last_first if text is not None]
        drafts = [stack.enter_context(staged(path, tag)) for path in data]
        yield drafts
        for draft, text in text_drafts:
            draft.write_bytes(text(fingerprint_of(drafts)) if callable(text) else text)
        for path in (*data, *texts):
            if path.is_dir():
                raise InputError(f"{path}: is a folder, so the box cannot be written")
        for path, _ in last_first:
            path.unlink(missing_ok=True)
