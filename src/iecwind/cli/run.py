"""``iecwind run``."""

import signal
import threading
from collections.abc import Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from iecwind.cli import options
from iecwind.cli.output import counted, duration, notify, print_some, tracked
from iecwind.core.errors import InputError
from iecwind.core.programs import worker_count
from iecwind.files.sizes import size_text
from iecwind.files.transaction import read_whole
from iecwind.formats import manifest
from iecwind.simulation.batch import LocalPool
from iecwind.simulation.cluster import ClusterPool
from iecwind.simulation.cost import Cost, estimate_cost
from iecwind.simulation.job import Outcome
from iecwind.simulation.openfast.log import read_warnings
from iecwind.simulation.plan import TIME_LIMIT, Plan, find_openfast, plan_runs
from iecwind.simulation.results import log_of
from iecwind.simulation.running import carry_out, prepare
from iecwind.simulation.slurm import SCRIPT, write_script

EXAMPLE = "iecwind run wind --dlc 1.4,1.5 --jobs 4"

# How many runs a cluster is taken to have at once, for the room that their boxes need.
_CLUSTER_WORKERS = 100
_BOXES_HELP = "Keep the boxes, or delete each after its cases. Only a lean set deletes them by default."


def command(
    path: Annotated[Path, typer.Argument(help="A set that gen wrote with --model.")],
    dlc: options.DlcOption = None,
    case: Annotated[list[str] | None, options.option("Cases", "Single cases, by their id in cases.csv.")] = None,
    jobs: options.JobsOption = None,
    exe: Annotated[Path | None, typer.Option(help="OpenFAST, if it is not on PATH.")] = None,
    time_limit: Annotated[float, typer.Option(help="Stop a case after this many seconds.")] = TIME_LIMIT,
    scheduler: Annotated[str | None, typer.Option(help="Send the jobs to the Dask scheduler at this address.")] = None,
    slurm: Annotated[bool, typer.Option("--slurm", help=f"Run nothing; write the array job {SCRIPT}.")] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Estimate the time and disk left, and stop.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Repeat the chosen cases, also finished ones.")] = False,
    keep_boxes: Annotated[
        bool | None, typer.Option("--keep-boxes/--delete-boxes", help=_BOXES_HELP, show_default=False)
    ] = None,
) -> None:
    """Run OpenFAST on every case that is not finished, and make the boxes that those cases need.

    Run it again after an interrupt: it goes on where it stopped. The exit status is 1 if a case failed.
    """
    if sum(map(bool, (scheduler, slurm, jobs is not None))) > 1:
        raise InputError("--jobs, --scheduler and --slurm exclude each other")
    folder = (manifest.set_folder(path) or path).resolve()
    program = _program_elsewhere(exe) if scheduler or slurm or dry_run else find_openfast(folder, exe)
    workers = _CLUSTER_WORKERS if scheduler or slurm else worker_count(jobs)
    dlcs = options.listed("dlc", dlc)
    ids = options.listed("case", case)
    planning = partial(plan_runs, folder, dlcs, ids, program, time_limit, force=force, keep_boxes=keep_boxes)
    plan = read_whole(folder / manifest.NAME, planning)
    notify(plan.notices)
    if not plan.jobs:
        print(_headline(plan))
        if not dry_run:
            prepare(plan)
            _print_warnings(plan, [])
        return

    cost = estimate_cost(plan, workers)
    lines = [_headline(plan), *_cost_lines(plan, cost)]
    if dry_run:
        print("\n".join(lines))
        if cost.shortage:
            notify([f"The disk is too small: {cost.shortage}."])
        return
    notify(lines)
    if cost.shortage:
        raise InputError(cost.shortage)
    if slurm:
        notify(write_script(plan, keep_boxes))
        prepare(plan)
        print(f"Wrote {folder / SCRIPT}. Submit it with sbatch.")
        return

    outcomes = _run(plan, scheduler, workers)
    failed = [outcome for outcome in outcomes if outcome.error]
    print_some(sorted(f"{outcome.case.id}: {outcome.error}" for outcome in failed))
    _print_warnings(plan, failed)
    print(_summary(outcomes, failed))
    raise typer.Exit(1 if failed else 0)


def _program_elsewhere(exe: Path | None) -> str | None:
    """Another machine finds the program itself, on its own PATH."""
    if exe is None:
        return None
    return str(exe.absolute() if exe.exists() else exe)


def _run(plan: Plan, scheduler: str | None, workers: int) -> list[Outcome]:
    # A batch system's SIGTERM must end the runs as Ctrl-C does.
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    pool = ClusterPool(scheduler, _tell) if scheduler else LocalPool(workers)
    with closing(pool):
        return list(tracked(carry_out(plan, pool, _tell), len(plan.pending), "cases"))


def _tell(notice: str) -> None:
    notify([notice])


def _headline(plan: Plan) -> str:
    pending = len(plan.pending)
    finished = len(plan.chosen) - pending
    return f"{counted(pending, 'case')} to run, {finished} finished; {counted(len(plan.boxes), 'box')} to make."


def _cost_lines(plan: Plan, cost: Cost) -> list[str]:
    lines = []
    twins = len(plan.pending) - len(plan.simulations)
    if twins:
        lines.append(f"{counted(twins, 'case')} can take the result of another case that is the same simulation.")
    if cost.unknown:
        lines.append(f"The estimate leaves out {counted(len(cost.unknown), 'simulation')}: {cost.unknown[0]}")
    estimated = len(plan.simulations) - len(cost.unknown)
    if estimated:
        source = f"going by {counted(cost.timed_runs, 'finished run')}" if cost.timed_runs else "by a rule of thumb"
        work = f"{counted(estimated, 'simulation')}, {cost.simulated:,.0f} s in all"
        lines.append(f"Time: {work}; about {_core_time(cost.core_seconds)}, {source}.")
    source = f"going by {counted(cost.sized_runs, 'finished run')}" if cost.sized_runs else "going by the model's files"
    outputs = f"about {size_text(cost.outputs)} of outputs, {source}, and " if estimated else ""
    boxes = f"{size_text(cost.boxes)} of boxes{'' if cost.keeps_boxes else ' at a time'}"
    lines.append(f"Disk: {outputs}{boxes}; {size_text(cost.free)} is free.")
    return lines


def _core_time(seconds: float) -> str:
    if seconds < 2 * 3600:
        return f"{duration(seconds)} of one core"
    return f"{seconds / 3600:,.0f} core-hours"


def _print_warnings(plan: Plan, failed: Sequence[Outcome]) -> None:
    """The chosen cases that are finished and whose logs warn of their results, with the commonest warning of each."""
    failed_ids = {outcome.case.id for outcome in failed}
    lines = []
    for case in plan.chosen:
        warnings = {} if case.id in failed_ids else read_warnings(log_of(plan.folder, case))
        if warnings:
            commonest = max(warnings, key=lambda text: warnings[text])
            count = counted(sum(warnings.values()), "warning")
            lines.append(f"{case.id}: {count}{', such as' if len(warnings) > 1 else ''}: {commonest}")
    if lines:
        print(f"OpenFAST warned in {counted(len(lines), 'finished case')}; read each .log before you use its loads.")
        print_some(lines)


def _summary(outcomes: Sequence[Outcome], failed: Sequence[Outcome]) -> str:
    good = [outcome for outcome in outcomes if not outcome.error]
    shared = sum(outcome.shared for outcome in good)
    elsewhere = sum(not (outcome.began or outcome.shared) for outcome in good)
    text = f"Ran {counted(len(good) - elsewhere, 'case')}"
    if shared:
        text += f", {shared:,} of them by sharing another's result"
    if elsewhere:
        text += f"; another process finished {elsewhere:,}"
    if not failed:
        return f"{text}."
    text += f"; {len(failed)} FAILED."
    logged = sum(outcome.began for outcome in failed)
    if logged == len(failed):
        return f"{text} Each has a .log beside its .fst."
    if logged:
        return f"{text} The {logged:,} that OpenFAST began can be traced in the .log beside the .fst."
    return text
