"""One run of OpenFAST."""

import os
import subprocess
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.core.programs import find_program, last_error
from iecwind.simulation.openfast import stamp

_RUNNING: set["subprocess.Popen[bytes]"] = set()
_LOG_TAIL = 20_000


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
        return self.folder / name if (name := self.case.turbsim_file) else None


def run_case(job: RunJob, box_error: str | None = None) -> str | None:
    """Run the case unless it is finished, and return what went wrong, if anything."""
    if box_error:
        return f"its box could not be made: {box_error}"
    try:
        if stamp.is_finished(job.folder, job.case):
            return None
        fst, program = job.folder / str(job.case.fst_file), find_program("openfast", job.exe)
        inputs = stamp.fingerprint(job.folder, job.case)
        stamp.mark_started(job.folder, job.case)
        for path in (*stamp.outputs(fst), fst.with_suffix(".log")):
            path.unlink(missing_ok=True)
        if error := _run(program, fst, job.time_limit):
            return error
        if not any(path.is_file() for path in stamp.outputs(fst)):
            return "OpenFAST wrote no output"
        stamp.mark_finished(job.folder, job.case, inputs)
    except (InputError, OSError) as failure:
        return str(failure)
    return None


def _run(program: str, fst: Path, time_limit: float) -> str | None:
    # The output comes through a pipe, so that OpenFAST ends at its next line if this process is killed.
    environment = {"OMP_NUM_THREADS": "1", "GFORTRAN_UNBUFFERED_PRECONNECTED": "y"} | os.environ
    streams: Any = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    tail, late = b"", threading.Event()
    with (
        fst.with_suffix(".log").open("wb", buffering=0) as log,
        subprocess.Popen([program, fst.name], cwd=fst.parent, env=environment, **streams) as process,
    ):

        def give_up() -> None:
            late.set()
            process.kill()

        timer = threading.Timer(time_limit, give_up)
        timer.start()
        _RUNNING.add(process)
        try:
            assert process.stdout is not None
            while piece := os.read(process.stdout.fileno(), 65_536):
                log.write(piece)
                tail = (tail + piece)[-_LOG_TAIL:]
            status = process.wait()
        finally:
            timer.cancel()
            process.kill()
            _RUNNING.discard(process)
    if late.is_set():
        return f"stopped at the time limit of {time_limit:g} s"
    return last_error(tail.decode(errors="replace"), status) if status else None


def stop_all() -> None:
    """End the runs that this process has started."""
    for process in list(_RUNNING):
        process.kill()
