"""One simulation, for all the cases that stand for it."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.core.processes import run_program
from iecwind.core.programs import ProgramError, find_program
from iecwind.files.lock import BusyError, locked
from iecwind.simulation import results
from iecwind.simulation.boxes import provide_box
from iecwind.simulation.openfast import stamp
from iecwind.simulation.openfast.completeness import why_incomplete


@dataclass(frozen=True)
class RunJob:
    """The ``cases`` to finish in the set in ``folder``. They are among ``family``, the twins in the set's order.

    ``exe`` None means the ``openfast`` on the PATH of the machine that runs it.
    """

    folder: Path
    cases: tuple[Case, ...]
    family: tuple[Case, ...]
    exe: str | None
    time_limit: float

    @property
    def box_input(self) -> Path | None:
        """The TurbSim input or the order of the cases' box, if they have one."""
        name = self.cases[0].box_input
        return self.folder / name if name else None


@dataclass(frozen=True)
class Outcome:
    """How a case ended. ``began``: OpenFAST was started for it. ``shared``: a twin's run served it."""

    case: Case
    error: str | None = None
    began: bool = False
    shared: bool = False


def run_job(job: RunJob, is_cancelled: Callable[[], bool] = lambda: False) -> list[Outcome] | None:
    """Finish each case of the job. None means that another process is at work on it; ask again later."""
    with contextlib.ExitStack() as locks:
        try:
            for case in job.family:
                locks.enter_context(locked(results.fst_of(job.folder, case), wait=False))
        except BusyError:
            return None
        except OSError as failure:
            return [Outcome(case, str(failure)) for case in job.cases]
        failures: dict[bytes, Outcome] = {}
        return [_finish(job, case, failures, is_cancelled) for case in job.cases]


def finished_twin(job: RunJob, case: Case) -> Case | None:
    """A finished case with the very same inputs. A forced case takes no result from outside its job."""
    candidates = job.cases if results.is_forced(job.folder, case) else job.family
    for twin in candidates:
        if twin.id == case.id or not results.is_finished(job.folder, twin):
            continue
        # Where the model is out of reach, a new stamp would hide that the result cannot be checked.
        is_checked = stamp.freshness(job.folder, twin, results.fst_of(job.folder, twin)) == "fresh"
        if is_checked and stamp.fingerprint(job.folder, twin) == stamp.fingerprint(job.folder, case):
            return twin
    return None


def _finish(job: RunJob, case: Case, failures: dict[bytes, Outcome], is_cancelled: Callable[[], bool]) -> Outcome:
    """``failures`` holds the job's failed runs by their fingerprints, so that no twin repeats one."""
    try:
        # Another process may have finished it since the plan was made.
        if results.is_finished(job.folder, case):
            return Outcome(case)
        inputs = stamp.fingerprint(job.folder, case)
        twin = finished_twin(job, case)
        if twin:
            results.share(job.folder, twin, case, inputs)
            return Outcome(case, shared=True)
        if inputs in failures:
            return Outcome(case, f"it is the same simulation as {failures[inputs].case.id}, which failed")
        outcome = _simulate(job, case, inputs, is_cancelled)
    except (InputError, OSError) as failure:
        return Outcome(case, str(failure))
    if outcome.error:
        failures[inputs] = outcome
    return outcome


def _simulate(job: RunJob, case: Case, inputs: bytes, is_cancelled: Callable[[], bool]) -> Outcome:
    fst = results.fst_of(job.folder, case)
    program = find_program("openfast", job.exe)
    box_error = provide_box(job.box_input) if job.box_input else None
    if box_error:
        return Outcome(case, f"its box could not be made: {box_error}")
    if is_cancelled():
        return Outcome(case, "cancelled")
    results.clear(job.folder, case)
    with results.log_of(job.folder, case).open("wb", buffering=0) as log:
        try:
            run_program([program, fst.name], fst.parent, log, job.time_limit, is_cancelled)
            error = why_incomplete(fst, thorough=True)
            if not error:
                stamp.mark_finished(job.folder, case, inputs)
        except (InputError, ProgramError, OSError) as failure:
            error = str(failure)
    return Outcome(case, error, began=True)
