"""What is left to do in a set, and doing it on this machine."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.case import Case
from iecwind.core.errors import InputError, require_range, shown
from iecwind.core.programs import find_program, worker_count
from iecwind.formats import manifest
from iecwind.simulation.batch import run_here
from iecwind.simulation.job import RunJob
from iecwind.simulation.openfast import stamp
from iecwind.turbulence.batch import BoxJob, make_boxes, pending_boxes, require_disk

TIME_LIMIT = 14_400.0


@dataclass(frozen=True)
class Plan:
    """The runs that are not finished, and the boxes that they lack."""

    runs: list[RunJob]
    boxes: list[BoxJob]
    finished: int
    notices: list[str]


def plan_runs(folder: Path, dlcs: Sequence[str], ids: Sequence[str], program: str | None, time_limit: float) -> Plan:
    """For the cases of some DLCs, or with some ids, or all."""
    require_range("--time-limit", time_limit, 0.01, 1e7, "s")
    chosen = _chosen(manifest.read_manifest(folder).only(dlcs), ids)
    notices = [f"DLC {case.dlc} is left out: {case.left_out}." for case in chosen if case.left_out]
    cases = [case for case in chosen if case.fst_file]
    if not cases:
        reason = notices[0] if notices else "write the set with gen --model"
        raise InputError(f"none of these cases has an .fst; {reason}")
    runs = [RunJob(folder, case, program, time_limit) for case in cases if not stamp.is_finished(folder, case)]
    inputs = dict.fromkeys(run.box_input for run in runs if run.box_input)
    return Plan(runs, pending_boxes(list(inputs)), len(cases) - len(runs), list(dict.fromkeys(notices)))


def _chosen(stored: manifest.Manifest, ids: Sequence[str]) -> list[Case]:
    strangers = set(ids) - {case.id for case in stored.cases}
    if strangers:
        raise InputError(f"no case has the id {shown(min(strangers))}; cases.csv lists them")
    return [case for case in stored.cases if not ids or case.id in ids]


def run_set(
    folder: str | os.PathLike[str],
    *,
    dlc: Sequence[str] = (),
    case: Sequence[str] = (),
    jobs: int | None = None,
    exe: str | os.PathLike[str] | None = None,
    time_limit: float = TIME_LIMIT,
) -> dict[str, str]:
    """Make the missing boxes, run the cases that are not finished, and return the error of each that failed, by id."""
    workers = worker_count(jobs)
    plan = plan_runs(Path(folder).resolve(), dlc, case, find_program("openfast", exe), time_limit)
    require_disk(plan.boxes, workers)
    errors = {box.order.input_file: error for box, error in make_boxes(plan.boxes, workers, None)}
    return {run.case.id: error for run, error in run_here(plan.runs, errors, workers) if error}
