"""What is left to do in a set."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.case import SOLVERS, Case
from iecwind.core.errors import InputError, require_range, shown
from iecwind.core.programs import find_program
from iecwind.formats import manifest
from iecwind.simulation import results
from iecwind.simulation.job import RunJob, finished_twin
from iecwind.simulation.openfast import stamp
from iecwind.simulation.twins import families
from iecwind.turbulence.batch import BoxJob, pending_boxes

TIME_LIMIT = 14_400.0


@dataclass(frozen=True)
class Plan:
    """The work on the ``chosen`` cases of the set in ``folder``, among ``all_cases`` that have an .fst.

    ``simulations`` are those of the ``jobs`` that no finished twin can serve, and ``boxes`` are what these lack.
    ``spare_boxes`` has the inputs of the boxes to delete, each with the .fst files that use it.
    """

    folder: Path
    all_cases: list[Case]
    chosen: list[Case]
    jobs: list[RunJob]
    simulations: list[RunJob]
    boxes: list[BoxJob]
    spare_boxes: dict[Path, list[Path]]
    force: bool
    notices: list[str]

    @property
    def pending(self) -> list[Case]:
        """The cases that are not finished, or are forced."""
        return [case for job in self.jobs for case in job.cases]


def plan_runs(
    folder: Path,
    dlcs: Sequence[str],
    ids: Sequence[str],
    program: str | None,
    time_limit: float,
    *,
    force: bool = False,
    keep_boxes: bool | None = None,
) -> Plan:
    """For the cases of some DLCs, or with some ids, or all. Unless ``keep_boxes`` says, only a lean set loses boxes."""
    require_range("--time-limit", time_limit, 0.01, 1e7, "s")
    stored = manifest.read_manifest(folder)
    _require_openfast_set(stored, folder)
    chosen, notices = _chosen(stored.only(dlcs), ids)
    pending = [case for case in chosen if force or not results.is_finished(folder, case)]
    if not force:
        notices += _damaged(folder, pending)
    pending_ids = {case.id for case in pending}
    jobs = []
    for family in families(folder, stored, pending):
        cases = tuple(case for case in family if case.id in pending_ids)
        jobs.append(RunJob(folder, cases, tuple(family), program, time_limit))
    all_cases = [case for case in stored.cases if case.fst_file]
    if keep_boxes is None:
        keep_boxes = stored.inputs.get("lean") is not True
    spare_boxes = {} if keep_boxes else _box_users(folder, all_cases, chosen)
    if spare_boxes:
        jobs = [job for group in by_box(jobs) for job in group]
    simulations = [job for job in jobs if force or not all(finished_twin(job, case) for case in job.cases)]
    box_inputs = dict.fromkeys(job.box_input for job in simulations if job.box_input)
    boxes = pending_boxes(list(box_inputs))
    return Plan(folder, all_cases, chosen, jobs, simulations, boxes, spare_boxes, force, notices)


def find_openfast(folder: Path, exe: str | os.PathLike[str] | None) -> str:
    """The program for the set in ``folder``. Nobody is told to install it for a set that it could not run."""
    try:
        return find_program("openfast", exe)
    except InputError:
        if (folder / manifest.NAME).is_file():
            _require_openfast_set(manifest.read_manifest(folder), folder)
        raise


def _require_openfast_set(stored: manifest.Manifest, folder: Path) -> None:
    if stored.target != "openfast":
        title = SOLVERS[stored.target]
        raise InputError(
            f"{folder}: is a set for {title}, and iecwind runs only OpenFAST. Make its boxes with iecwind turb, run "
            f"{title} yourself with the results in {manifest.RESULTS}/, and read them with iecwind loads"
        )


def by_box(jobs: Sequence[RunJob]) -> list[list[RunJob]]:
    """The jobs that share a box together, and each job without a box alone."""
    groups: dict[object, list[RunJob]] = {}
    for number, job in enumerate(jobs):
        groups.setdefault(job.box_input or number, []).append(job)
    return list(groups.values())


def _chosen(stored: manifest.Manifest, ids: Sequence[str]) -> tuple[list[Case], list[str]]:
    """The cases that can be run, and notices of those that cannot."""
    strangers = set(ids) - {case.id for case in stored.cases}
    if strangers:
        raise InputError(f"no case has the id {shown(min(strangers))}; cases.csv lists them")
    named = [case for case in stored.cases if not ids or case.id in ids]
    notices = list(dict.fromkeys(f"DLC {case.dlc} is left out: {case.left_out}." for case in named if case.left_out))
    cases = [case for case in named if case.fst_file]
    if not cases:
        reason = notices[0] if notices else "write the set with gen --model"
        raise InputError(f"none of these cases has an .fst; {reason}")
    return cases, notices


def _damaged(folder: Path, pending: Sequence[Case]) -> list[str]:
    """A notice of the cases that are stamped and yet not finished."""
    ids = [case.id for case in pending if stamp.is_finished(folder, case) and not results.is_finished(folder, case)]
    if not ids:
        return []
    more = f" and {len(ids) - 1:,} more" if len(ids) > 1 else ""
    return [f"The output of {ids[0]}{more} is cut off or has a gap, so it does not count as finished."]


def _box_users(folder: Path, all_cases: Sequence[Case], chosen: Sequence[Case]) -> dict[Path, list[Path]]:
    names = {case.box_input for case in chosen}
    users: dict[Path, list[Path]] = {}
    for case in all_cases:
        if case.box_input and case.box_input in names:
            users.setdefault(folder / case.box_input, []).append(results.fst_of(folder, case))
    return users
