"""``iecwind run``."""

import secrets
import signal
import threading
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from iecwind.cli import options
from iecwind.cli.output import counted, notify, print_some, tracked
from iecwind.core.errors import InputError
from iecwind.core.programs import find_program, worker_count
from iecwind.files.transaction import write_file
from iecwind.formats import manifest
from iecwind.simulation.batch import Results, run_here, run_on_cluster
from iecwind.simulation.job import RunJob
from iecwind.simulation.plan import TIME_LIMIT, plan_runs
from iecwind.simulation.slurm import SCRIPT, format_slurm
from iecwind.turbulence.batch import BoxJob, make_boxes, require_disk

EXAMPLE = "iecwind run wind --dlc 1.4,1.5 --jobs 4"


def command(
    path: Annotated[Path, typer.Argument(help="A set that gen wrote with --model.")],
    dlc: options.DlcOption = None,
    case: Annotated[list[str] | None, options.option("Cases", "Single cases, by their id in cases.csv.")] = None,
    jobs: options.JobsOption = None,
    exe: Annotated[Path | None, typer.Option(help="OpenFAST, if it is not on PATH.")] = None,
    time_limit: Annotated[float, typer.Option(help="Stop a case after this many seconds.")] = TIME_LIMIT,
    scheduler: Annotated[str | None, typer.Option(help="Send the jobs to the Dask scheduler at this address.")] = None,
    slurm: Annotated[bool, typer.Option("--slurm", help=f"Run nothing; write the array job {SCRIPT}.")] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Say what is left to do, and stop.")] = False,
) -> None:
    """Make the missing boxes, and run OpenFAST on every case that is not finished.

    Run it again after an interrupt: it goes on where it stopped. The exit status is 1 if a case failed.
    """
    if sum(map(bool, (scheduler, slurm, jobs is not None))) > 1:
        raise InputError("--jobs, --scheduler and --slurm exclude each other")
    folder = (manifest.set_folder(path) or path).resolve()
    program = _program_elsewhere(exe) if scheduler or slurm or dry_run else find_program("openfast", exe)
    left = plan_runs(folder, options.listed("dlc", dlc), options.listed("case", case), program, time_limit)
    notify(left.notices)
    pending = left.runs
    boxes = left.boxes
    plan = f"{counted(len(pending), 'case')} to run, {left.finished} finished; {counted(len(boxes), 'box')} to make."
    if dry_run or not pending:
        print(plan)
        return
    notify([plan])
    workers = worker_count(jobs)
    require_disk(boxes, workers)
    if slurm:
        write_file(folder / SCRIPT, format_slurm(pending).encode(errors="surrogateescape"))
        print(f"Wrote {folder / SCRIPT}. Submit it with sbatch.")
        return
    if case:
        # The tasks of an array job may make one box at the same time; each needs a draft of its own.
        boxes = [replace(box, tag=secrets.token_hex(4)) for box in boxes]
    results = run_on_cluster(pending, boxes, scheduler) if scheduler else _run_locally(pending, boxes, workers)
    failures = sorted(f"{job.case.id}: {error}" for job, error in tracked(results, len(pending), "cases") if error)
    print_some(failures)
    logs = f"; {len(failures)} FAILED. Each has a .log beside its .fst." if failures else "."
    print(f"Ran {counted(len(pending) - len(failures), 'case')}{logs}")
    raise typer.Exit(1 if failures else 0)


def _program_elsewhere(exe: Path | None) -> str | None:
    """Another machine finds the program itself, on its own PATH."""
    if exe is None:
        return None
    return str(exe.absolute() if exe.exists() else exe)


def _run_locally(jobs: list[RunJob], boxes: list[BoxJob], workers: int) -> Results:
    # A batch system's SIGTERM must end the runs as Ctrl-C does.
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    errors = {
        box.order.input_file: error for box, error in tracked(make_boxes(boxes, workers, None), len(boxes), "boxes")
    }
    return run_here(jobs, errors, workers)
