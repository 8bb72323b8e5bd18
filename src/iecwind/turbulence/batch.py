"""Making the boxes of a set, or of one input."""

import contextlib
import glob
import os
import secrets
import shutil
import time
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.core.processes import in_threads
from iecwind.core.programs import ProgramError
from iecwind.files.lock import BusyError, locked
from iecwind.files.sizes import size_text
from iecwind.turbulence import turbsim_engine
from iecwind.turbulence.order import BoxOrder, read_order, why_incomplete, why_stale
from iecwind.turbulence.synthesis import write_box

ENGINES = ("iecwind", "turbsim")
# Rough times on one core: for a value of ours, and for TurbSim's 961 points and 12,000 steps.
_SECONDS_A_VALUE = 1.5e-8
_TURBSIM_SECONDS = 74.0
_FORCED = "it is forced"
# The wait before another look at the boxes that other processes are making, s.
_POLL = 0.2
# A draft that has not grown for so long has no writer, s.
_ABANDONED = 60.0


@dataclass(frozen=True)
class BoxJob:
    """A box to make, and why."""

    order: BoxOrder
    reason: str


@dataclass(frozen=True)
class Outcome:
    """What became of a job: an ``error``, or a box, which another process may have made in the meantime."""

    error: str | None = None
    by_another: bool = False


def pending_boxes(input_files: Sequence[Path], *, force: bool = False) -> list[BoxJob]:
    """The boxes that are missing or stale, for iecwind's own method. Every input is read before any is run."""
    orders = map(read_order, input_files)
    jobs = _jobs([(order, why_stale(order)) for order in orders], force)
    require_own_method(jobs)
    return jobs


def pending_inputs(input_files: Sequence[Path], *, force: bool = False) -> list[BoxJob]:
    """The inputs of any kind of which an output is missing or stale."""
    orders = map(read_order, input_files)
    return _jobs([(order, why_incomplete(order)) for order in orders], force)


def _jobs(reasons: list[tuple[BoxOrder, str | None]], force: bool) -> list[BoxJob]:
    """Those of one speed come together."""
    jobs = [BoxJob(order, reason or _FORCED) for order, reason in reasons if reason or force]
    return sorted(jobs, key=lambda job: job.order.grid.hub_speed if job.order.grid else 0.0)


def require_own_method(jobs: Sequence[BoxJob]) -> None:
    """Refuse an input that asks for more than iecwind's own method does."""
    for job in jobs:
        if job.order.refusal:
            hint = "iecwind turb --engine turbsim passes any input on to TurbSim"
            raise InputError(f"{job.order.input_file}: {job.order.refusal}. {hint}")


def require_turbsim_inputs(jobs: Sequence[BoxJob]) -> None:
    """Refuse an order of iecwind's own kind."""
    for job in jobs:
        if not job.order.is_for_turbsim:
            raise InputError(
                f"{job.order.input_file}: TurbSim cannot read this order, and has no Mann model, embedded gust "
                "or files for our other targets; leave out --engine turbsim"
            )


def estimate_seconds(jobs: Sequence[BoxJob], workers: int, turbsim: bool) -> float:
    """An order of magnitude."""
    grids = [job.order.grid for job in jobs if job.order.grid]
    if turbsim:
        seconds = sum(_TURBSIM_SECONDS * (grid.points / 961) ** 2.5 * grid.steps / 12_000 for grid in grids)
    else:
        seconds = sum(_SECONDS_A_VALUE * 3 * grid.points * grid.steps for grid in grids)
    return float(seconds) / max(1, min(workers, len(jobs)))


def require_disk(jobs: Sequence[BoxJob], workers: int) -> None:
    """Refuse to start what cannot be finished. A box that is replaced frees its room, but only afterwards."""
    if not jobs:
        return
    folder = jobs[0].order.input_file.parent
    if not os.access(folder, os.W_OK):
        raise InputError(f"{folder}: is read-only, so no box can be made in it")
    sizes = [job.order.file_size for job in jobs]
    freed = sum(job.order.box_file.stat().st_size for job in jobs if job.order.box_file.is_file())
    needed = max(sum(sizes) - freed, 0) + min(workers, len(jobs)) * max(sizes)
    free = shutil.disk_usage(folder).free
    if needed > free:
        raise InputError(
            f"the boxes need {size_text(needed)} and the disk has {size_text(free)} free; "
            "make room, or make some with --dlc"
        )


def try_box(job: BoxJob, turbsim: str | None) -> str | None:
    """Make one box with our method, or with the TurbSim at that path, and return what went wrong, if anything.

    If another process is making that box, wait for it.
    """
    while True:
        outcome = _attempt(job, turbsim)
        if outcome:
            return outcome.error
        time.sleep(_POLL)


def make_boxes(jobs: Sequence[BoxJob], workers: int, turbsim: str | None) -> Iterator[tuple[BoxJob, str | None]]:
    """Each job as it ends, with its error if it has one."""
    return ((job, outcome.error) for job, outcome in outcomes(jobs, workers, turbsim))


def outcomes(
    jobs: Sequence[BoxJob], workers: int, turbsim: str | None
) -> Generator[tuple[BoxJob, Outcome], None, None]:
    """Each job as it ends. numpy works outside the GIL, so threads fill the cores.

    A box that another process is making is put off. So the two share the work, and no thread is deaf to an interrupt
    while it waits for a lock.
    """
    while jobs:
        put_off = []
        for job, outcome in in_threads(lambda job: _attempt(job, turbsim), jobs, workers):
            if outcome:
                yield job, outcome
            else:
                put_off.append(job)
        jobs = put_off
        if jobs:
            time.sleep(_POLL)


def _attempt(job: BoxJob, turbsim: str | None) -> Outcome | None:
    """None if another process holds the box's lock."""
    box = job.order.box_file
    with contextlib.ExitStack() as stack:
        try:
            stack.enter_context(locked(box, wait=False))
        except BusyError:
            return None
        except OSError as error:
            return Outcome(f"{box}: cannot be written ({error.strerror})")
        try:
            return _make(job, turbsim)
        except (InputError, ProgramError, OSError, MemoryError) as error:
            return Outcome(str(error) or "out of memory")


def _make(job: BoxJob, turbsim: str | None) -> Outcome:
    """Both the input and the box may have changed since the job was planned."""
    order = read_order(job.order.input_file)
    why = why_incomplete if turbsim else why_stale
    if job.reason != _FORCED and not why(order):
        return Outcome(by_another=True)
    turbsim_engine.remove_drafts(order)
    # Some cluster file systems have no locks. There a fresh draft may have a living writer, so each gets its own name,
    # and a writer whose draft was removed has been overtaken.
    _remove_drafts(order.box_file, older_than=_ABANDONED)
    tag = secrets.token_hex(4)
    try:
        if turbsim:
            turbsim_engine.run_turbsim(turbsim, order, tag)
        else:
            write_box(order.own_spec(), order.box_file, f"Made by iecwind from {order.mark}", tag=tag)
    except InputError:
        if job.reason == _FORCED or why(order):
            raise
        return Outcome(by_another=True)
    _remove_drafts(order.box_file)
    return Outcome()


def _remove_drafts(box: Path, older_than: float | None = None) -> None:
    for draft in box.parent.glob(f".{glob.escape(box.name)}.part*"):
        with contextlib.suppress(OSError):
            if older_than is None or time.time() - draft.lstat().st_mtime > older_than:
                draft.unlink()
