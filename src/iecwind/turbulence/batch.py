"""Making the boxes of a set, or of one input."""

import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.core.processes import in_threads
from iecwind.core.programs import ProgramError
from iecwind.turbulence.order import BoxOrder, read_order, why_stale
from iecwind.turbulence.synthesis import write_box

ENGINES = ("iecwind", "turbsim")
# Rough times on one core: for a value of ours, and for TurbSim's 961 points and 12,000 steps.
_SECONDS_A_VALUE = 1.5e-8
_TURBSIM_SECONDS = 74.0


@dataclass(frozen=True)
class BoxJob:
    """A box to make, and why. ``tag`` sets its draft apart from that of another process."""

    order: BoxOrder
    reason: str
    tag: str = ""


def pending_boxes(input_files: Sequence[Path], *, force: bool = False) -> list[BoxJob]:
    """The boxes that are missing or stale, those of one speed together. Every input is read before any is run."""
    jobs = []
    for input_file in input_files:
        order = read_order(input_file)
        reason = why_stale(order)
        if reason or force:
            jobs.append(BoxJob(order, reason or "it is forced"))
    return sorted(jobs, key=lambda job: job.order.grid.hub_speed)


def estimate_seconds(jobs: Sequence[BoxJob], workers: int, turbsim: bool) -> float:
    """An order of magnitude."""
    grids = [job.order.grid for job in jobs]
    if turbsim:
        seconds = sum(_TURBSIM_SECONDS * (grid.points / 961) ** 2.5 * grid.steps / 12_000 for grid in grids)
    else:
        seconds = sum(_SECONDS_A_VALUE * 3 * grid.points * grid.steps for grid in grids)
    return float(seconds) / max(1, min(workers, len(jobs)))


def require_disk(jobs: Sequence[BoxJob], workers: int) -> None:
    """Refuse to start what cannot be finished. A box that is replaced frees its room, but only afterwards."""
    if not jobs:
        return
    sizes = [job.order.file_size for job in jobs]
    freed = sum(job.order.box_file.stat().st_size for job in jobs if job.order.box_file.is_file())
    needed = max(sum(sizes) - freed, 0) + min(workers, len(jobs)) * max(sizes)
    free = shutil.disk_usage(jobs[0].order.input_file.parent).free
    if needed > free:
        raise InputError(
            f"the boxes need {needed / 1e9:.3g} GB and the disk has {free / 1e9:.3g} GB free; "
            "make room, or make some with --dlc"
        )


def try_box(job: BoxJob, turbsim: str | None) -> str | None:
    """Make one box with our method, or with the TurbSim at that path, and return what went wrong, if anything."""
    try:
        if turbsim:
            from iecwind.turbulence.turbsim_engine import run_turbsim

            run_turbsim(turbsim, job.order)
        else:
            write_box(job.order.spec, job.order.box_file, f"Made by iecwind from {job.order.mark}", tag=job.tag)
    except (InputError, ProgramError, OSError, MemoryError) as error:
        return str(error) or "out of memory"
    return None


def make_boxes(jobs: Sequence[BoxJob], workers: int, turbsim: str | None) -> Iterator[tuple[BoxJob, str | None]]:
    """Each job as it ends, with its error if it has one. numpy works outside the GIL, so threads fill the cores."""
    return in_threads(lambda job: try_box(job, turbsim), jobs, workers)
