"""Converting a turbulence box to another format, with the same wind at every node."""

import contextlib
import os
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from iecwind.core.box import Box, BoxGrid
from iecwind.core.errors import InputError
from iecwind.formats.bare_boxes import MEAN_FACTS, BoxFacts
from iecwind.formats.bladed_writer import require_findable, write_with_shear
from iecwind.formats.box_files import BoxFormat, format_of, parts_of, write_box_files
from iecwind.formats.box_sources import BoxSource, open_source
from iecwind.formats.box_writing import require_writable
from iecwind.formats.bts import BtsFile, whole_box
from iecwind.formats.hawc2_box import ORDER_WORDS, VERSION_NOTICE, write_hawc2
from iecwind.formats.mapped_box import MappedBox, MeanWind, central_node, node_words
from iecwind.turbulence.box_statements import why_other_data
from iecwind.turbulence.convert_usage import inflowwind_keys, instructions
from iecwind.turbulence.grid import MAX_VALUES
from iecwind.turbulence.mean_fit import fit_flow, runs_backwards
from iecwind.turbulence.order import grid_difference, input_of, read_order

# How far the exponent and the angles, in degrees, of a periodic box may be from what its files state.
_SHEAR_MATCH = 0.02
_ANGLE_MATCH = 0.5

# What the written files hold, by format and by whether they are for InflowWind's WindType 4 or 5.
_CONTENTS: dict[tuple[BoxFormat, bool], str] = {
    ("bts", False): "The data hold the whole wind: mean, shear and flow angles.",
    ("bladed", False): "The data hold fluctuations with unit σ at the central node, and no mean, shear or flow angle.",
    ("bladed", True): "The data hold the shear and the flow angles, so they are not for Bladed, which adds its own.",
    ("hawc2", False): "The data hold fluctuations in m/s, and no mean, shear or flow angle. "
    f"They are in hipersim's order, which is not InflowWind's: {ORDER_WORDS['hipersim']}.",
    ("hawc2", True): "The data hold fluctuations in m/s, and no mean, shear or flow angle. "
    f"They are in InflowWind's order, which is not hipersim's: {ORDER_WORDS['inflowwind']}.",
}


@dataclass(frozen=True, kw_only=True)
class Conversion:
    """What ``convert_box`` did.

    ``files`` were written, and ``wind`` is the box's mean wind. ``summary`` says what the box is and what the files
    hold, and ``instructions`` what a solver must be told; ``inflowwind`` has the same keys by name, if InflowWind can
    read the files. ``notices`` name each guess, and all that was lost or changed.
    """

    files: list[Path]
    grid: BoxGrid
    wind: MeanWind
    inflowwind: dict[str, str | float]
    summary: list[str]
    instructions: list[str]
    notices: list[str]


def convert_box(
    source: str | os.PathLike[str],
    target: str | os.PathLike[str],
    facts: BoxFacts | None = None,
    *,
    for_inflowwind: bool = False,
    force: bool = False,
) -> Conversion:
    """Write a turbulence box in another format.

    Parameters
    ----------
    source
        A .bts, a .hawc2, a binary .wnd or its scaling file, TurbSim's .hawc, an InflowWind input of WindType 3, 4, 5
        or 7, or the u file of three bare HAWC2 files.
    target
        The main file to write. Its ending, .bts, .hawc2 or .wnd, names the format.
    facts
        What the source does not state. Its ``shear``, ``upflow`` and ``skew`` are added to a bare box. For any other
        box they only choose which mean wind is taken out of the data and left to the solver.
    for_inflowwind
        Write a .wnd with the shear in its data, for WindType 4, or HAWC2 files with x and y reversed, for WindType 5.
    force
        Replace files that exist. Those of the source are never replaced.

    Returns
    -------
    Conversion
        The files, the solver's settings and the notices.

    Raises
    ------
    InputError
        If a file is damaged, a needed value is not given, a given one has no use, the box has more than 1e9 values, or
        the target cannot hold it. Nothing has been written then.
    """
    source, target = Path(source), Path(target)
    facts = facts or BoxFacts()
    box_format = format_of(target)
    _require_usable_name(target, box_format)
    for_inflowwind = for_inflowwind and box_format != "bts"
    separates_mean = box_format == "hawc2" or (box_format == "bladed" and not for_inflowwind)
    opened = open_source(source, facts)
    file = opened.file
    if not (opened.bare or separates_mean) and any(getattr(facts, name) is not None for name in MEAN_FACTS):
        raise InputError(
            f"{target}: holds the mean wind of {source.name} as it is; leave out --shear, --upflow, --skew"
        )
    values = 3 * file.grid.steps * file.grid.points
    if values > MAX_VALUES:
        raise InputError(f"{source}: has {values:,} values; the limit is {MAX_VALUES:,}")
    _require_free(target, [source, *(file.files if isinstance(file, MappedBox) else [file.path])], force)

    box = whole_box(file.grid, file.series(slice(None)))
    stated_wind, mann = _stated(file)
    wind, wind_notices = _mean_wind(box, opened, facts, stated_wind, separates_mean)
    description = file.description or f"Converted by iecwind from {source.name}"
    if not for_inflowwind:
        statements = write_box_files(box, target, description, wind, mann)
    else:
        require_writable(box, target, wind)
        if box_format == "hawc2":
            statements = write_hawc2(box, target, description, wind, mann, order="inflowwind")
        else:
            statements = write_with_shear(box, target, description, wind)
    notices = [*opened.notices, *file.notices, *wind_notices, *statements]
    other_data = why_other_data(file, thorough=True)
    if other_data:
        notices.append(f"{other_data}.")
    if not for_inflowwind:
        notices += _solver_notices(box.grid, box_format)
    return Conversion(
        files=[part for part in parts_of(target) if part.exists()],
        grid=box.grid,
        wind=wind,
        inflowwind=inflowwind_keys(box, target, wind, for_inflowwind),
        summary=[*_described(box, wind), _CONTENTS[box_format, for_inflowwind]],
        instructions=instructions(box, target, wind, for_inflowwind),
        notices=[*notices, *_further_notices(box, opened, wind, box_format, separates_mean)],
    )


def _solver_notices(grid: BoxGrid, box_format: BoxFormat) -> list[str]:
    """What a user of HAWC2 or Bladed must know of the files."""
    if box_format == "hawc2":
        return [VERSION_NOTICE]
    if box_format == "bladed" and central_node(grid) != grid.hub_node:
        return [
            f"The TIs to enter are those at {node_words(grid, central_node(grid))}, where WindType 7 scales a box. "
            f"check and plot give those of the node nearest the hub, at {node_words(grid, grid.hub_node)}."
        ]
    return []


def _require_usable_name(target: Path, box_format: BoxFormat) -> None:
    if box_format == "bladed":
        require_findable(target)
    if box_format == "bladed" and target.suffix != ".wnd":
        raise InputError(f"{target}: InflowWind looks for the ending .wnd in lower case")


def _require_free(target: Path, sources: list[Path], force: bool) -> None:
    existing = [part for part in parts_of(target) if os.path.lexists(part)]
    for part in existing:
        if part.exists() and any(source.exists() and part.samefile(source) for source in sources):
            raise InputError(f"{part}: belongs to the box that is read; write to another name")
    if existing and not force:
        names = ", ".join(part.name for part in existing)
        raise InputError(f"{target}: would replace {names}; give another name, or --force")


def _mean_wind(
    box: Box, opened: BoxSource, facts: BoxFacts, stated: MeanWind | None, is_taken_out: bool
) -> tuple[MeanWind, list[str]]:
    """The power law and the angles of a box: as given, else as its files state, else as its values show."""
    fitted = _fitted(box)
    if opened.bare:
        return facts.wind, _double_shear(facts.wind, fitted)
    given = {name: getattr(facts, name) for name in MEAN_FACTS if getattr(facts, name) is not None}
    # A part of a period has a mean that owes much to chance, so it cannot speak against its files.
    if stated and (_is_separate(opened) or not box.grid.periodic or _agree(stated, fitted)):
        wind = stated
        notices = []
    else:
        wind = fitted
        notices = [
            f"Fitted to the box's means: shear exponent {fitted.shear:g}, upflow {fitted.upflow:g} and skew "
            f"{fitted.skew:g} degrees. --shear, --upflow and --skew choose another mean wind to take out."
        ]
    if given:
        notices = notices if len(given) < len(MEAN_FACTS) else []
        notices.append(
            "--shear, --upflow and --skew do not change this box's wind, only what is taken out of its data."
        )
    return replace(wind, **given), notices if is_taken_out else []


def _is_separate(opened: BoxSource) -> bool:
    """Whether the source's mean wind is beside its data rather than in them."""
    return isinstance(opened.file, MappedBox) and opened.file.is_added


def _fitted(box: Box) -> MeanWind:
    means = box.velocity.mean(axis=0, dtype=float).mean(axis=1)
    exponent, upflow, skew = fit_flow(means, box.grid)
    shear_digits, angle_digits = (4, 2) if box.grid.periodic else (2, 0)
    shear = float(np.clip(round(exponent or 0.0, shear_digits), -2, 2))
    return MeanWind(shear + 0.0, round(upflow, angle_digits) + 0.0, round(skew, angle_digits) + 0.0)


def _stated(file: BtsFile | MappedBox) -> tuple[MeanWind | None, tuple[float, float] | None]:
    """The mean wind and Mann's L and Γ by the box's own files, or for a .bts by the input of its name."""
    if isinstance(file, MappedBox):
        return file.wind, file.mann
    input_file = input_of(file.path)
    order = None
    with contextlib.suppress(InputError):
        order = read_order(input_file) if input_file else None
    if order is None or order.spec is None or order.is_foreign or grid_difference(file.grid, order):
        return None, None
    spec = order.spec
    mann = (spec.mann.length_scale, spec.mann.gamma) if spec.mann else None
    return MeanWind(spec.shear, spec.upflow, spec.skew), mann


def _agree(stated: MeanWind, fitted: MeanWind) -> bool:
    turn = (stated.skew - fitted.skew + 180) % 360 - 180
    angles_agree = max(abs(stated.upflow - fitted.upflow), abs(turn)) <= _ANGLE_MATCH
    return angles_agree and abs(stated.shear - fitted.shear) <= _SHEAR_MATCH


def _double_shear(added: MeanWind, fitted: MeanWind) -> list[str]:
    if abs(added.shear - fitted.shear) <= _SHEAR_MATCH:
        return []
    return [
        f"The data have a mean profile of their own, so with --shear {added.shear:g} the box has an exponent of "
        f"{fitted.shear:.2g}. TurbSim's files hold their shear, and a short Mann box has some by chance."
    ]


def _further_notices(
    box: Box, opened: BoxSource, wind: MeanWind, box_format: BoxFormat, separates_mean: bool
) -> list[str]:
    grid = box.grid
    notices = []
    if runs_backwards(box):
        notices.append(
            "In this box the lower points lead the upper ones, which is the reverse of the Mann model and of real "
            "shear. The source was probably read in the wrong order; bare HAWC2 files take --order."
        )
    was_separate = _is_separate(opened)
    is_turned = wind.upflow or wind.skew
    if is_turned and separates_mean and not was_separate:
        notices.append("--upflow 0 --skew 0 would keep the angles in the data, and so the same series at every node.")
    if is_turned and was_separate and not separates_mean:
        notices.append(
            "The flow angles are now in the velocities, and the grid stands upright. A solver that is given them "
            "as settings turns the whole grid, so the two give the same series at the centre alone."
        )
    has_tower = box_format == "bts" and grid.tower_points
    if not (separates_mean or has_tower) and grid.bottom > 0:
        notices.append(f"The box has no tower points, so InflowWind stops at a point below {grid.bottom:g} m.")
    return notices


def _described(box: Box, wind: MeanWind) -> list[str]:
    grid = box.grid
    row, column = grid.hub_node
    sigmas = (box.velocity[:, row, column] @ wind.axes).std(axis=0)
    repeats = "periodic" if grid.periodic else "not periodic"
    return [
        f"{grid.ny} x {grid.nz} points, {grid.dy:g} and {grid.dz:g} m apart, from {grid.bottom:g} to {grid.z[-1]:g} m; "
        f"{grid.steps:,} steps of {grid.dt:g} s, {repeats}.",
        f"Mean wind: {grid.hub_speed:g} m/s at {grid.hub_height:g} m, shear exponent {wind.shear:g}, "
        f"upflow {wind.upflow:g} and skew {wind.skew:g} degrees.",
        "σ of u, v and w at the node nearest the hub: {:.3f}, {:.3f} and {:.3f} m/s.".format(*sigmas),
    ]
