"""A set for HAWC2: the wind of each case as lines of an htc, alone or inside a copy of the user's model."""

import os
from dataclasses import replace
from pathlib import Path

from iecwind.core.case import Case
from iecwind.core.errors import InputError, shown
from iecwind.files.text import MEGABYTE
from iecwind.formats import htc
from iecwind.formats.hawc2_box import VERSION_NOTICE, data_files
from iecwind.formats.htc import statement
from iecwind.formats.manifest import HTC_FOLDER, RESULTS, TODO_FOLDER
from iecwind.loadset.targets.draft import Addition, Draft
from iecwind.loadset.targets.handover import handed_over, handover_notices
from iecwind.loadset.targets.hawc2_model import NOT_READY, POWER_LAW, STOP_KEY, Hawc2Model, read_hawc2_model
from iecwind.loadset.targets.transient import Transient, transient_of
from iecwind.loadset.turbulent import TurbulentWind
from iecwind.turbulence.grid import grid_of

MAX_TOTAL_BYTES = 2000 * MEGABYTE

_GUST_TYPES = {"EOG": "eog", "EDC": "edc", "ECD": "ecd", "ECG": "ecd", "EWS": "ews"}
_WHERE_UNFINISHED = f"Their files are in {TODO_FOLDER}/, and each says what."


def hawc2_files(draft: Draft) -> Addition:
    """An htc for each case."""
    solver = draft.solver
    cases = [_with_htc_file(handed_over(case, solver.fixed_pitch)) for case in draft.cases]
    notices = handover_notices(cases, solver, _WHERE_UNFINISHED)
    inputs: dict[str, object] = {"target": "hawc2"}
    if solver.root and not solver.root.is_dir():
        raise InputError(f"{solver.root}: no such folder; htc_root is the folder in which you start HAWC2")

    model = None
    root = solver.root
    if solver.htc:
        model, remarks = read_hawc2_model(solver.htc, root, draft.winds.design.turbine.hub_height)
        if model.size * len(cases) > MAX_TOTAL_BYTES:
            raise InputError(
                f"{solver.htc}: {len(cases):,} copies of it pass the limit of {MAX_TOTAL_BYTES // MEGABYTE} MB; "
                "split the set with --dlc"
            )
        root = model.root
        inputs["htc"] = solver.htc.name
        notices += remarks
        notices += model.mean_wind_notices(draft.winds.slope, [case.shear for case in cases])
        notices += model.ramp_notices([_free_time(case, draft) for case in cases if case.htc_file])
    prefix, remarks = _path_to_set(root, solver.folder)
    inputs["htc_prefix"] = prefix
    notices += remarks
    if any(case.is_turbulent for case in cases):
        notices.append(VERSION_NOTICE)

    by_code = {case.code: case for case in cases}
    variations = {code: _variation(case, draft, prefix) for code, case in by_code.items()}
    files = {}
    for case in cases:
        if case.htc_file:
            wind = [*_mean_wind(case, draft, model), *variations[case.code]]
            files[case.htc_file] = _htc_text(case, wind, prefix, model, _free_time(case, draft))
    return Addition(cases, files, inputs, notices)


def _with_htc_file(case: Case) -> Case:
    """An unfinished case is kept apart, so that a loop over the others cannot run it."""
    if case.left_out:
        return case
    folder = TODO_FOLDER if case.to_set else HTC_FOLDER
    return replace(case, htc_file=f"{folder}/{case.id.lower()}.htc")


def _path_to_set(root: Path | None, folder: Path | None) -> tuple[str, list[str]]:
    """What stands before the name of a file of the set in an htc, and notices."""
    if root is None or folder is None:
        return "./", [
            "The paths in the htc files count from the set's folder. If HAWC2 starts elsewhere, set htc_root."
        ]
    try:
        path = Path(os.path.relpath(os.path.realpath(folder), os.path.realpath(root))).as_posix()
    except ValueError:
        raise InputError(f"{folder}: is on another drive than {root}; write the set beside the model") from None
    if not htc.is_one_word(path):
        raise InputError(
            f"{folder}: the path to it from {root} is {shown(path)}; in an htc it must be ASCII without a space, "
            "comma, quote or semicolon, so choose another folder with -o"
        )
    notices = []
    if path != path.lower():
        notices.append(
            f"The path to the set, {path}, has capitals, and HAWC2 turns names into lower case. On Linux it may miss "
            "the boxes and leave its results in another folder."
        )
    return (f"{path}/" if path.split("/")[0] in (".", "..") else f"./{path}/"), notices


def _is_timed(case: Case, draft: Draft) -> bool:
    """Whether the case's box holds something at a stated time."""
    return bool(case.is_turbulent and draft.boxes and (draft.boxes.gust or draft.boxes.measured))


def _free_time(case: Case, draft: Draft) -> float | None:
    """Until when the user's ramp may change the wind; None if not at all, since it might delay the box."""
    return None if _is_timed(case, draft) else case.analysis_start


def _mean_wind(case: Case, draft: Draft, model: Hawc2Model | None) -> list[str]:
    x, y = model.centre if model else (0.0, 0.0)
    stop = [statement(STOP_KEY, remark="remove this line once the turbine is set as the top of this file says")]
    return [
        *(stop if case.to_set else []),
        statement("wsp", case.wind_speed),
        statement("tint", (case.sigma or 0.0) / case.wind_speed),
        statement("horizontal_input", 1),
        statement("windfield_rotations", case.yaw, draft.winds.slope, 0, remark="yaw error, slope and roll in degrees"),
        statement("center_pos0", x, y, -draft.winds.design.turbine.hub_height),
        statement("shear_format", POWER_LAW, case.shear, remark="a power law and its exponent"),
        statement("turb_format", int(case.is_turbulent)),
    ]


def _variation(case: Case, draft: Draft, prefix: str) -> list[str]:
    """The lines of the case's gust or box, which all cases of its wind share."""
    wind = draft.by_code[case.code]
    if isinstance(wind, TurbulentWind):
        return _box_lines(case, wind, draft, prefix)
    transient = transient_of(wind, draft.winds)
    if transient is None:
        return []
    size, angle = _gust_arguments(transient, draft.winds.design.turbine.diameter)
    values = (_GUST_TYPES[transient.model], size, angle, transient.start, transient.period)
    return [statement("iec_gust", *values, remark="type, amplitude, angle, start and period")]


def _gust_arguments(transient: Transient, diameter: float) -> tuple[float, float]:
    """A and φ0. An EWS has the gradient A (1 - cos), which peaks at 2 A, and φ0 says where it points."""
    if transient.vertical_shear:
        return abs(transient.vertical_shear) / (2 * diameter), 0 if transient.vertical_shear > 0 else 180
    if transient.horizontal_shear:
        return abs(transient.horizontal_shear) / (2 * diameter), 90 if transient.horizontal_shear > 0 else 270
    return transient.speed, transient.direction


def _box_lines(case: Case, wind: TurbulentWind, draft: Draft, prefix: str) -> list[str]:
    assert draft.boxes
    grid = grid_of(draft.boxes.spec(wind, 0))
    names = [prefix + file.name for file in data_files(Path(case.wind_file))]
    lines = htc.box_statements(names, grid, grid.hub_speed)
    lines.append(statement("dont_scale", 1, remark="the files already have their standard deviation"))
    if _is_timed(case, draft):
        lines.append(statement("box_front", "last_plane", remark="played backwards, this box would lose its times"))
    return ["begin mann;", *(htc.INDENT + line for line in lines), "end mann;"]


def _htc_text(case: Case, wind: list[str], prefix: str, model: Hawc2Model | None, free_time: float | None) -> bytes:
    name = case.id.lower()
    head = [f"{htc.TITLE} {case.id}, written by iecwind."]
    if case.to_set:
        head.append(f"{NOT_READY} You must first {case.to_set}.")
    if model:
        return _encoded(head) + model.patched(wind, case.run_time, prefix, name, free_time)
    head += [
        "; Include this file inside your wind block, and keep only the density and the tower shadow there.",
        f"; In simulation, set {statement('time_stop', case.run_time)}",
        f"; In output, set {statement('filename', f'{prefix}{RESULTS}/{name}')} {statement('time', 0, case.run_time)}",
    ]
    return _encoded([*head, *(htc.INDENT + line for line in wind), "exit;"])


def _encoded(lines: list[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode("ascii")
