"""One run of OpenFAST."""

from dataclasses import dataclass
from pathlib import Path

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.core.processes import run_program
from iecwind.core.programs import ProgramError, find_program
from iecwind.simulation.openfast import stamp


@dataclass(frozen=True)
class RunJob:
    """A case of the set in ``folder``. ``exe`` None means the ``openfast`` on the PATH of the machine that runs it."""

    folder: Path
    case: Case
    exe: str | None
    time_limit: float

    @property
    def box_input(self) -> Path | None:
        """The TurbSim input of the case's box, if it has one."""
        return self.folder / self.case.turbsim_file if self.case.turbsim_file else None


def run_case(job: RunJob, box_error: str | None = None) -> str | None:
    """Run the case unless it is finished, and return what went wrong, if anything."""
    try:
        # A cluster repeats the tasks of a lost worker, also those that had ended.
        if stamp.is_finished(job.folder, job.case):
            return None
        if box_error:
            return f"its box could not be made: {box_error}"
        _simulate(job)
    except (InputError, ProgramError, OSError) as failure:
        return str(failure)
    return None


def _simulate(job: RunJob) -> None:
    fst = job.folder / str(job.case.fst_file)
    log_file = fst.with_suffix(".log")
    program = find_program("openfast", job.exe)
    inputs = stamp.fingerprint(job.folder, job.case)
    stamp.mark_started(job.folder, job.case)
    for path in (*stamp.outputs(fst), log_file):
        path.unlink(missing_ok=True)
    with log_file.open("wb", buffering=0) as log:
        run_program([program, fst.name], fst.parent, log, job.time_limit)
    if not any(path.is_file() for path in stamp.outputs(fst)):
        raise ProgramError("OpenFAST wrote no output")
    stamp.mark_finished(job.folder, job.case, inputs)
