"""``iecwind turb``."""

import contextlib
import signal
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from iecwind.cli import options
from iecwind.cli.output import counted, duration, notify, print_some, tracked
from iecwind.core.errors import InputError, require_choice
from iecwind.core.programs import find_program, worker_count
from iecwind.files.sizes import size_text
from iecwind.files.transaction import read_whole
from iecwind.formats import manifest
from iecwind.formats.box_files import open_box
from iecwind.turbulence import batch
from iecwind.turbulence.batch import ENGINES, BoxJob
from iecwind.turbulence.order import MISSING, BoxOrder

EXAMPLE = "iecwind turb wind --dlc 1.2 --dry-run"


def command(
    path: Annotated[Path, typer.Argument(help="A set's folder, one TurbSim input, or a box order (.toml).")],
    dlc: options.DlcOption = None,
    jobs: options.JobsOption = None,
    engine: Annotated[str, typer.Option(help="iecwind, or turbsim for the real program and any input.")] = ENGINES[0],
    exe: Annotated[Path | None, typer.Option(help="TurbSim, if it is not on PATH.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Estimate disk and time, and stop.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Make current boxes again too.")] = False,
) -> None:
    """Make the boxes that are missing or stale, each beside its TurbSim input or its order.

    Run it again after an interrupt: it goes on where it stopped.
    """
    engine = engine.lower()
    require_choice("engine", engine, ENGINES)
    if exe and engine != "turbsim":
        raise InputError("--exe names TurbSim, so it needs --engine turbsim")
    program = find_program("turbsim", exe) if engine == "turbsim" else None
    workers = worker_count(jobs)
    inputs, pending = _plan(path, options.listed("dlc", dlc), force)
    if program:
        batch.require_turbsim_inputs(pending)
    else:
        batch.require_own_method(pending)
    notify(_made_again(pending))
    notify(_some([notice for job in pending for notice in job.order.notices]))

    plan = f"{counted(len(pending), 'box')} to make, {len(inputs) - len(pending)} current"
    if not all(job.order.grid for job in pending):
        plan += "; disk and time cannot be estimated"
    elif pending:
        size = sum(job.order.file_size for job in pending)
        seconds = batch.estimate_seconds(pending, workers, bool(program))
        plan += f": {size_text(size)}, about {duration(seconds)}"
    if dry_run:
        print(f"{plan}.")
    else:
        notify([f"{plan}."])
    batch.require_disk(pending, workers)
    if dry_run:
        return

    with _sigterm_as_interrupt(), contextlib.closing(batch.outcomes(pending, workers, program)) as outcomes:
        results = list(tracked(outcomes, len(pending), "boxes"))
    failures = [f"{job.order.input_file.name}: {outcome.error}" for job, outcome in results if outcome.error]
    by_others = sum(outcome.by_another for _, outcome in results)
    if by_others:
        notify([f"Another process has made {counted(by_others, 'box')} in the meantime."])
    notify(_factor_notices([job.order for job, outcome in results if not outcome.error]))
    print_some(failures)
    ending = f"; {len(failures)} FAILED." if failures else "."
    print(f"Made {counted(len(pending) - len(failures) - by_others, 'box')}{ending}")
    raise typer.Exit(1 if failures else 0)


@contextlib.contextmanager
def _sigterm_as_interrupt() -> Iterator[None]:
    """A batch system's SIGTERM must remove the drafts as Ctrl-C does."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def _plan(path: Path, dlcs: tuple[str, ...], force: bool) -> tuple[list[Path], list[BoxJob]]:
    def read() -> tuple[list[Path], list[BoxJob]]:
        inputs = _input_files(path, dlcs)
        return inputs, batch.pending_inputs(inputs, force=force)

    return read_whole((manifest.set_folder(path) or path.parent) / manifest.NAME, read)


def _input_files(path: Path, dlcs: tuple[str, ...]) -> list[Path]:
    folder = manifest.set_folder(path)
    if folder:
        return [folder / name for name in manifest.read_manifest(folder).only(dlcs).box_inputs()]
    if dlcs:
        raise InputError("--dlc picks from a set, not from one input")
    return [path]


def _factor_notices(orders: list[BoxOrder]) -> list[str]:
    """u's ScaleIEC factor by box. One that is gone already, as a `run` of the same set may remove it, has none."""
    scaled = [order for order in orders if order.spec and order.spec.scaling != "nowhere"]
    if not scaled:
        return []
    from iecwind.turbulence.scale_factors import factor_notices, scale_factors

    found = {}
    for order in [order for order in scaled if order.box_file.suffix in order.endings]:
        with contextlib.suppress(InputError, OSError):
            factors = scale_factors(open_box(order.box_file), order)
            if factors is not None:
                found[order.box_file.name] = float(factors[0])
    return factor_notices(found)


def _some(notices: list[str]) -> list[str]:
    distinct = list(dict.fromkeys(notices))
    return distinct if len(distinct) <= 10 else [*distinct[:9], f"There are {len(distinct) - 9:,} more such notices."]


def _made_again(jobs: list[BoxJob]) -> list[str]:
    notices = [f"{job.order.box_file.name} is made again: {job.reason}." for job in jobs if job.reason != MISSING]
    if len(notices) > 5:
        return [*notices[:5], "So is 1 more." if len(notices) == 6 else f"So are {len(notices) - 5:,} more."]
    return notices
