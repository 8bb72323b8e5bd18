"""Carrying out a plan, and ``run_set``, which does that on this machine."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.core.programs import worker_count
from iecwind.files.transaction import read_whole
from iecwind.formats import manifest
from iecwind.simulation.batch import LocalPool, Pool, run_jobs
from iecwind.simulation.boxes import discard_box
from iecwind.simulation.cost import estimate_cost
from iecwind.simulation.job import Outcome
from iecwind.simulation.plan import TIME_LIMIT, Plan, find_openfast, plan_runs
from iecwind.simulation.results import mark_forced


def prepare(plan: Plan) -> None:
    """Withdraw the stamps of forced cases, and delete the spare boxes that an interrupted run has left."""
    if plan.force:
        for case in plan.pending:
            mark_forced(plan.folder, case)
    needed = {job.box_input for job in plan.jobs}
    for box_input, users in plan.spare_boxes.items():
        if box_input not in needed:
            discard_box(box_input, users)


def carry_out(plan: Plan, pool: Pool, tell: Callable[[str], None]) -> Iterator[Outcome]:
    """Each pending case as it ends. ``tell`` gets the notices that cannot wait for the end."""
    prepare(plan)
    yield from run_jobs(plan.jobs, pool, plan.spare_boxes, tell)


def run_set(
    folder: str | os.PathLike[str],
    *,
    dlc: Sequence[str] = (),
    case: Sequence[str] = (),
    jobs: int | None = None,
    exe: str | os.PathLike[str] | None = None,
    time_limit: float = TIME_LIMIT,
    force: bool = False,
    keep_boxes: bool | None = None,
) -> dict[str, str]:
    """Run the unfinished cases of a set, making their boxes, and return the error of each that failed, by id.

    ``dlc`` and ``case`` choose load cases and single ids. ``jobs`` runs go at once, each for at most ``time_limit`` s
    of wall time. ``force`` repeats finished cases. ``keep_boxes`` False deletes each box after its cases; by default
    only a lean set does. Raises InputError before anything is run if the disk is too small, or if the set is
    for another solver than OpenFAST.
    """
    workers = worker_count(jobs)
    folder = Path(folder).resolve()
    program = find_openfast(folder, exe)
    planning = partial(plan_runs, folder, dlc, case, program, time_limit, force=force, keep_boxes=keep_boxes)
    plan = read_whole(folder / manifest.NAME, planning)
    shortage = estimate_cost(plan, workers).shortage
    if shortage:
        raise InputError(shortage)
    with closing(LocalPool(workers)) as pool:
        outcomes = list(carry_out(plan, pool, lambda notice: None))
    return {outcome.case.id: outcome.error for outcome in outcomes if outcome.error}
