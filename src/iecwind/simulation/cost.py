"""The core-hours and the disk that the work left in a set will take."""

import contextlib
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.files.sizes import size_text
from iecwind.simulation import results
from iecwind.simulation.openfast.effort import foreseen_effort, logged_seconds
from iecwind.simulation.plan import Plan
from iecwind.turbulence.batch import estimate_seconds

_SAMPLE = 20


@dataclass(frozen=True)
class Cost:
    """Times in s and sizes in bytes. ``outputs`` and ``boxes`` are what the disk must take beyond what it holds.

    ``timed_runs`` and ``sized_runs`` count the finished runs that set the scale. ``unknown`` says why the files of some
    cases allow no estimate; those cases are in none of the sums.
    """

    simulated: float
    core_seconds: float
    outputs: float
    boxes: float
    keeps_boxes: bool
    free: float
    timed_runs: int
    sized_runs: int
    unknown: list[str]

    @property
    def shortage(self) -> str | None:
        """What to tell the user if the disk is too small."""
        if self.outputs + self.boxes <= self.free:
            return None
        boxes = " add --delete-boxes," if self.boxes and self.keeps_boxes else ""
        return (
            f"the runs need about {size_text(self.outputs + self.boxes)} ({size_text(self.outputs)} of outputs and "
            f"{size_text(self.boxes)} of boxes) and the disk has {size_text(self.free)} free; make room, run a part "
            f"with --dlc,{boxes} or write a smaller set with gen --lean (lean = true in iecwind.toml)"
        )


@dataclass(frozen=True)
class _Scale:
    """What the finished runs took, as a multiple of what was foreseen for them."""

    start: float
    steps: float
    size: float
    timed_runs: int
    sized_runs: int


def estimate_cost(plan: Plan, workers: int) -> Cost:
    """The cost of a plan's simulations, with so many running at once."""
    scale = _measured_scale(plan.folder, plan.all_cases)
    efforts = []
    unknown = []
    outputs = 0.0
    for job in plan.simulations:
        fst = results.fst_of(plan.folder, job.cases[0])
        try:
            effort = foreseen_effort(fst)
        except InputError as error:
            unknown.append(str(error))
            continue
        efforts.append(effort)
        # A run replaces what an earlier one has left.
        outputs += max(scale.size * effort.size - _written_bytes(fst), 0)
    core_seconds = sum(scale.start * effort.start_seconds + scale.steps * effort.step_seconds for effort in efforts)
    return Cost(
        simulated=sum(effort.simulated for effort in efforts),
        core_seconds=core_seconds + estimate_seconds(plan.boxes, 1, False),
        outputs=outputs,
        boxes=_box_bytes(plan, workers),
        keeps_boxes=not plan.spare_boxes,
        free=shutil.disk_usage(plan.folder).free,
        timed_runs=scale.timed_runs,
        sized_runs=scale.sized_runs,
        unknown=unknown,
    )


def _box_bytes(plan: Plan, workers: int) -> float:
    """The most room that the new boxes take at one time."""
    sizes = sorted((box.order.file_size for box in plan.boxes), reverse=True)
    if plan.spare_boxes:
        # A worker may begin its next box before its last one has gone.
        return sum(sizes[: workers + 1])
    # A box that is replaced frees its room, but only afterwards.
    stale = [box.order.box_file for box in plan.boxes if box.order.box_file.is_file()]
    replaced = sorted(path.lstat().st_size for path in stale)
    return max(sum(sizes) - sum(replaced[:-workers]), 0)


def _measured_scale(folder: Path, cases: Sequence[Case]) -> _Scale:
    """From finished runs that are spread over the set. Without any, the scale is 1."""
    logged = [case for case in cases if results.log_of(folder, case).is_file()]
    stride = max(len(logged) // _SAMPLE, 1)
    sizes: list[tuple[float, float]] = []
    starts: list[tuple[float, float]] = []
    steps: list[tuple[float, float]] = []
    for case in logged[::stride]:
        # Another process may begin the case again while it is read.
        with contextlib.suppress(InputError, OSError):
            if results.is_shared(folder, case) or not results.is_finished(folder, case):
                continue
            fst = results.fst_of(folder, case)
            effort = foreseen_effort(fst)
            sizes.append((_written_bytes(fst), effort.size))
            seconds = logged_seconds(results.log_of(folder, case))
            if seconds:
                starts.append((seconds[0], effort.start_seconds))
                steps.append((seconds[1], effort.step_seconds))
    return _Scale(_ratio(starts), _ratio(steps), _ratio(sizes), len(steps), len(sizes))


def _ratio(pairs: list[tuple[float, float]]) -> float:
    """The sum of what was measured over the sum of what was foreseen."""
    foreseen = sum(pair[1] for pair in pairs)
    return sum(pair[0] for pair in pairs) / foreseen if foreseen else 1.0


def _written_bytes(fst: Path) -> int:
    """The size of the files that OpenFAST and the controller have written, all of which are named after the .fst."""
    size = 0
    for path in fst.parent.iterdir():
        if path.name.startswith(f"{fst.stem}.") and path != fst:
            with contextlib.suppress(OSError):
                size += path.lstat().st_size
    return size
