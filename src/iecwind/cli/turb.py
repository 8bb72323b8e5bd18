"""``iecwind turb``."""

from pathlib import Path
from typing import Annotated

import typer

from iecwind.cli import options
from iecwind.cli.output import counted, notify, print_some
from iecwind.cli.progress import duration, tracked
from iecwind.core.errors import InputError, require_choice
from iecwind.core.programs import find_program, worker_count
from iecwind.formats import manifest
from iecwind.turbulence.batch import ENGINES, estimate_seconds, make_boxes, pending_boxes, require_disk

EXAMPLE = "iecwind turb wind --dlc 1.2 --dry-run"


def command(
    path: Annotated[Path, typer.Argument(help="A set's folder, or one TurbSim input.")],
    dlc: options.DlcOption = None,
    jobs: options.JobsOption = None,
    engine: Annotated[str, typer.Option(help="iecwind, or turbsim for the real program.")] = ENGINES[0],
    exe: Annotated[Path | None, typer.Option(help="TurbSim, if it is not on PATH.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Estimate disk and time, and stop.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Make current boxes again too.")] = False,
) -> None:
    """Make the .bts boxes that are missing or stale, each beside its TurbSim input.

    Run it again after an interrupt: it goes on where it stopped.
    """
    require_choice("engine", engine := engine.lower(), ENGINES)
    if exe and engine != "turbsim":
        raise InputError("--exe names TurbSim, so it needs --engine turbsim")
    program = find_program("turbsim", exe) if engine == "turbsim" else None
    workers = worker_count(jobs)
    if folder := manifest.set_folder(path):
        inputs = [
            folder / name for name in manifest.read_manifest(folder).only(options.listed("dlc", dlc)).turbsim_files()
        ]
    elif dlc:
        raise InputError("--dlc picks from a set, not from one input")
    else:
        inputs = [path]
    pending = pending_boxes(inputs, force=force)
    stale = [
        f"{job.input_file.stem}.bts is made again: {job.reason}." for job in pending if "missing" not in job.reason
    ]
    notify(stale[:5] + ([f"So are {len(stale) - 5} more."] if len(stale) > 5 else []))
    size, seconds = sum(job.target.file_size for job in pending), estimate_seconds(pending, workers, bool(program))
    plan = f"{counted(len(pending), 'box')} to make, {len(inputs) - len(pending)} current"
    plan += f": {size / 1e9:.3g} GB, about {duration(seconds)}." if pending else "."
    (print if dry_run else lambda text: notify([text]))(plan)
    require_disk(pending, workers)
    if dry_run:
        return
    results = tracked(make_boxes(pending, workers, program), len(pending), "boxes")
    failures = [f"{job.input_file.name}: {error}" for job, error in results if error]
    print_some(failures)
    print(f"Made {counted(len(pending) - len(failures), 'box')}" + (f"; {len(failures)} FAILED." if failures else "."))
    raise typer.Exit(1 if failures else 0)
