"""An array-job script for Slurm."""

import math
import shlex
import sys
from collections.abc import Sequence

from iecwind.files.templates import render
from iecwind.simulation.job import RunJob

SCRIPT = "run.slurm"
# Slurm's default MaxArraySize is 1001.
MAX_TASKS = 1000


def format_slurm(jobs: Sequence[RunJob]) -> str:
    """Each task calls ``iecwind run`` for its cases. Every path and name is quoted for the shell."""
    first = jobs[0]
    each = math.ceil(len(jobs) / MAX_TASKS)
    ids = [job.case.id for job in jobs]
    command = [sys.executable, "-m", "iecwind", "run", str(first.folder), "--jobs", "1"]
    command += ["--time-limit", f"{first.time_limit:g}", *(["--exe", first.exe] if first.exe else [])]
    return render(
        "run.slurm",
        tasks=[shlex.quote(",".join(ids[start : start + each])) for start in range(0, len(ids), each)],
        minutes=math.ceil(each * first.time_limit / 60) + 5,
        command=shlex.join(command),
    )
