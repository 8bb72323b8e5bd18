"""Reading a Bladed-style box (.wnd), as InflowWind does with a .sum (WindType 4) or a scaling file (WindType 7)."""

import math
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from iecwind.core.box import BoxGrid
from iecwind.core.errors import InputError, require_range
from iecwind.formats.bladed_header import BladedHeader, Scaling, Summary, read_header, read_scaling, read_summary
from iecwind.formats.fingerprint import Fingerprint, fingerprint_of_numbers
from iecwind.formats.mapped_box import (
    LARGEST,
    Components,
    MappedBox,
    MeanWind,
    central_sigmas,
    centred_grid,
    first_plane,
    lead_distance,
    mapped,
    scales_for,
    tidy,
)

ENDING = ".wnd"
# The stored integer of one standard deviation.
PER_SIGMA = 1000
# Bladed's v is positive to the right, looking downwind.
LEFT_HANDED = np.array([1.0, -1.0, 1.0])
# InflowWind takes a .sum and a .wnd whose speeds differ by more for files of two runs, m/s.
SPEED_MATCH = 0.1
# A scaling file with a larger TI has it in percent.
_LARGEST_INTENSITY = 2.0


def summary_file(path: Path) -> Path:
    """The .sum of a box."""
    return path.with_suffix(".sum")


def scaling_file(path: Path) -> Path:
    """The scaling file that belongs to a box by its name."""
    return path.with_name(f"{path.stem}_scaling.txt")


def open_bladed(path: Path) -> MappedBox:
    """A .wnd with the text files of its name. TurbSim's .sum goes before a scaling file."""
    read_header(path)
    has_scaling = scaling_file(path).is_file()
    if summary_file(path).is_file() and not _lacks_shear(path, has_scaling):
        box = open_with_summary(path)
        unused = f"{summary_file(path).name} is used, and not {scaling_file(path).name}; name that file to use it."
        return replace(box, notices=[*box.notices, unused]) if has_scaling else box
    if not has_scaling and summary_file(path).is_file():
        raise InputError(f"{scaling_file(path)}: no such file; it has the mean wind that {path.name} lacks")
    if not has_scaling:
        raise InputError(
            f"{path}: has no {summary_file(path).name} or {scaling_file(path).name} beside it to state its height, TI "
            "and shear; name its scaling file or its InflowWind input, or give those values to iecwind convert"
        )
    box = open_scaled(scaling_file(path))
    if not box.path.samefile(path):
        raise InputError(f"{scaling_file(path)}: WINDF names {box.path.name}, not {path.name}")
    return replace(box, path=path)


def _lacks_shear(path: Path, has_scaling: bool) -> bool:
    """Whether either text file shows that iecwind wrote the box for Bladed."""
    if has_scaling and read_scaling(scaling_file(path))[1].is_own:
        return True
    return read_summary(summary_file(path)).lacks_shear


def open_with_summary(path: Path) -> MappedBox:
    """The box as WindType 4 reads it: the mean speed is the same everywhere, and any shear is in the data."""
    header = read_header(path)
    summary = read_summary(summary_file(path))
    if not abs(header.speed - summary.speed) <= SPEED_MATCH:
        raise InputError(
            f"{summary_file(path)}: has UBar {summary.speed:g} m/s, but {path.name} has {header.speed:.4g} m/s; "
            "it belongs to another box"
        )
    require_range(f"{path}: the mean speed", header.speed, 1 / LARGEST, LARGEST, "m/s")
    speed = tidy(header.speed)
    grid = _grid(header, speed, summary.centre, summary.hub_height, speed, summary.periodic)
    intensities = np.array(
        [own if own > 0 else stated for own, stated in zip(header.intensities, summary.intensities, strict=True)]
    )
    signs = LEFT_HANDED if summary.left_handed else np.ones(3)
    stated = None
    if summary.exponent is not None and not summary.lacks_shear:
        stated = MeanWind(summary.exponent, summary.upflow, -summary.direction + 0.0)
    return MappedBox(
        path=path, grid=grid, files=[path, summary_file(path)],
        components=partial(components, path, header, summary.clockwise),
        scales=signs * speed * intensities / PER_SIGMA, mean=np.array(speed), wind=stated, is_added=False,
        mann=header.mann, description=summary.description, fingerprint=_fingerprint(path, summary),
        notices=[*header_notices(path, header), *_summary_notices(path, summary)],
    )  # fmt: skip


def _summary_notices(path: Path, summary: Summary) -> list[str]:
    notices = []
    if summary.lacks_shear:
        notices.append(
            f"{path.name} has no shear or flow angle in its data, and WindType 4 adds none. "
            f"WindType 7 with {scaling_file(path).name} gives the whole wind."
        )
    if path.with_suffix(".twr").is_file():
        notices.append(f"The tower points in {path.with_suffix('.twr').name} are not read.")
    if not summary.left_handed:
        notices.append(
            f"{summary_file(path).name} does not end with Bladed's left-hand rule, so v keeps its stored sign, as in "
            "InflowWind. That is right for the boxes of older programs, and wrong if the file is cut off."
        )
    return notices


def open_scaled(scaling_path: Path) -> MappedBox:
    """The box that a scaling file names, as WindType 7 reads it: rescaled at its central node, with the mean added."""
    path, scaling = read_scaling(scaling_path)
    header = read_header(path)
    for key, value in zip(("TI", "TI_V", "TI_W"), scaling.intensities, strict=True):
        if value > _LARGEST_INTENSITY:
            raise InputError(f"{scaling_path}: {key} is {value:g}; it must be a fraction, as in 0.14")
    wind = MeanWind(scaling.exponent or 0.0, round(scaling.upflow, 6), round(-scaling.direction, 6) + 0.0)
    wind.require_sane(scaling_path)
    summary = _own_summary(path, scaling, scaling_path)
    # A scaling file has one height. The .sum knows where the hub is in relation to it.
    hub_height = round(scaling.centre + summary.hub_height - summary.centre, 6) if summary else scaling.centre
    require_range(f"{scaling_path}: the hub height", hub_height, 1 / LARGEST, LARGEST, "m")
    hub_speed = scaling.speed * (hub_height / scaling.centre) ** wind.shear
    grid = _grid(header, scaling.speed, scaling.centre, hub_height, hub_speed, summary.periodic if summary else True)

    notices = header_notices(path, header)
    offset = scaling.offset - lead_distance(grid, scaling.speed)
    if not grid.periodic and not math.isclose(offset, 0, abs_tol=1e-3):
        raise InputError(
            f"{scaling_path}: XOFFSET is {scaling.offset:g} m, but this box is not periodic and was written with "
            f"{scaling.offset - offset:g} m"
        )
    first, offset_notices = first_plane(offset if grid.periodic else 0.0, header.dx, f"{scaling_path.name}: XOFFSET")
    if scaling.unread:
        notices.append(
            f"{scaling_path.name}: line {scaling.unread[0]} and what follows are not read, as in InflowWind."
        )
    if summary is None and summary_file(path).is_file():
        notices.append(
            f"{summary_file(path).name} suggests that TurbSim made {path.name}, with the shear in the data. "
            "The scaling file's shear is added to that."
        )
    edits = _edits(path, header, summary, scaling, scaling_path) if summary else []
    notices += [f"{edit}." for edit in edits]
    read = partial(components, path, header, False)
    sigmas = scaling.speed * np.array(scaling.intensities)
    sigmas[header.components :] = 0
    linear = scaling.vertical_shear * (grid.z[:, None] - scaling.centre) + scaling.horizontal_shear * grid.y
    mean = wind.speeds(grid)[:, None] + scaling.speed * linear * (grid.z[:, None] > 0)
    return MappedBox(
        path=path, grid=grid, files=[path, scaling_path, *([summary_file(path)] if summary else [])], components=read,
        scales=LEFT_HANDED * scales_for(sigmas, central_sigmas(read(), grid), path), mean=mean, wind=wind,
        is_added=True, first=first, mann=header.mann, description=summary.description if summary else "",
        notices=[*notices, *offset_notices], edits=edits, fingerprint=_fingerprint(path, summary),
    )  # fmt: skip


def _fingerprint(path: Path, summary: Summary | None) -> Fingerprint | None:
    if summary is None or summary.data_fingerprint is None:
        return None
    return Fingerprint(summary_file(path), [path], summary.data_fingerprint)


def _edits(path: Path, header: BladedHeader, summary: Summary, scaling: Scaling, scaling_path: Path) -> list[str]:
    """Where the three files that iecwind wrote disagree. Bladed's user goes by the .sum, and WindType 7 does not."""
    pairs = {
        "a mean speed of {:.7g} m/s": (summary.speed, scaling.speed),
        "the grid's centre at {:.7g} m": (summary.centre, scaling.centre),
        "a shear exponent of {:.7g}": (summary.exponent or 0.0, scaling.exponent or 0.0),
        "an upflow of {:.7g} degrees": (summary.upflow, scaling.upflow),
        "a direction of {:.7g} degrees": (summary.direction + 0.0, scaling.direction + 0.0),
    }
    for name, in_summary, in_scaling in zip("uvw", summary.intensities, scaling.intensities, strict=True):
        pairs[f"TI({name}) = {{:.7g}} %"] = (100 * in_summary, 100 * in_scaling)
    summary_name = summary_file(path).name
    edits = [
        f"{summary_name} has {words.format(first)}, but {scaling_path.name} has {words.format(second)}"
        for words, (first, second) in pairs.items()
        if not math.isclose(first, second, rel_tol=1e-6, abs_tol=1e-6)
    ]
    if not edits and summary.ti_fingerprint not in (None, fingerprint_of_numbers(scaling.intensities)):
        edits.append(f"{summary_name} and {scaling_path.name} have other TIs than they were written with")
    if header.centre:
        edits.append(f"{path.name} has the header of a box with its shear in the data, unlike that of {summary_name}")
    return edits


def _own_summary(path: Path, scaling: Scaling, scaling_path: Path) -> Summary | None:
    """The .sum that iecwind wrote with a scaling file, which has the hub's height and whether the box repeats."""
    if scaling.is_own and not summary_file(path).is_file():
        raise InputError(f"{summary_file(path)}: no such file; iecwind wrote it with {scaling_path.name}")
    try:
        summary = read_summary(summary_file(path))
    except InputError:
        if scaling.is_own:
            raise
        return None
    if scaling.is_own and not summary.lacks_shear:
        raise InputError(
            f"{summary_file(path)}: is not the summary that iecwind wrote with {scaling_path.name}; "
            f"remove the scaling file if another program has made {path.name} since"
        )
    return summary if summary.lacks_shear else None


def components(path: Path, header: BladedHeader, clockwise: bool) -> Components:
    """The stored integers as views [time, z, y]."""
    stored = mapped(path, "<i2", header.start, (header.nx, header.nz, header.ny, header.components))
    return list(np.moveaxis(stored[:, :, ::-1] if clockwise else stored, 3, 0))


def header_notices(path: Path, header: BladedHeader) -> list[str]:
    """What is unusual about the .wnd itself."""
    notices = []
    if header.components < 3:
        notices.append(f"{path.name} has no {' or '.join('uvw'[header.components :])}, which is taken as 0.")
    if header.surplus:
        notices.append(f"{path.name}: {header.surplus:,} bytes after its last time step are ignored.")
    return notices


def _grid(
    header: BladedHeader, speed: float, centre: float, hub_height: float, hub_speed: float, periodic: bool
) -> BoxGrid:
    return centred_grid(
        (header.nx, header.ny, header.nz), (header.dx, header.dy, header.dz),
        speed=speed, centre=centre, hub_height=hub_height, hub_speed=hub_speed, periodic=periodic,
    )  # fmt: skip
