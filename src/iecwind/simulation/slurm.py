"""An array-job script for Slurm, which keeps what its user has added when it is written again."""

import itertools
import math
import re
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from iecwind.files.templates import render
from iecwind.files.text import MEGABYTE, read_bytes
from iecwind.files.transaction import write_file
from iecwind.simulation.job import RunJob
from iecwind.simulation.plan import Plan, by_box

SCRIPT = "run.slurm"
# Slurm's default MaxArraySize is 1001.
MAX_TASKS = 1000
# The 24 yaw errors of DLC 6.2 share a box. Making it again takes seconds, and one task for them all would take a day.
_RUNS_A_BOX_TASK = 4
_SPARE_MINUTES = 5

# The parts of a script that follow from the cases. All else in it is the user's.
_ARRAY = re.compile(r"(?m)(?<=^#SBATCH --array=)[\d,:-]+")
_CASES = re.compile(r"(?ms)^cases=\(\n.*?^\)$")
_COMMAND = re.compile(r"(?m)^[^#\n]*-m iecwind run .*SLURM_ARRAY_TASK_ID.*$")
_MINUTES = re.compile(r"(?m)(?<=^#SBATCH --time=)\d+$")


def write_script(plan: Plan, keep_boxes: bool | None) -> list[str]:
    """Write the script for the plan's jobs into the set, and return notices of what became of an earlier one."""
    path = plan.folder / SCRIPT
    tasks = _tasks(plan.jobs, together=bool(plan.spare_boxes))
    text = _format_script(tasks, keep_boxes)
    notices: list[str] = []
    if path.exists():
        old = read_bytes(path, 100 * MEGABYTE)
        text, notices, loses_something = _merged(old.decode(errors="surrogateescape"), text)
        if loses_something:
            backup = _free_name(path)
            write_file(backup, old)
            notices.append(f"The earlier {SCRIPT} is kept as {backup.name}.")
    write_file(path, text.encode(errors="surrogateescape"))
    return notices


def _tasks(jobs: Sequence[RunJob], together: bool) -> list[list[RunJob]]:
    """The jobs of each task. With ``together``, a task takes several that share a box."""
    groups = by_box(jobs) if together else [[job] for job in jobs]
    tasks = [part for group in groups for part in _parts(group, _RUNS_A_BOX_TASK)]
    if len(tasks) > MAX_TASKS:
        return _parts(jobs, math.ceil(len(jobs) / MAX_TASKS))
    return tasks


def _parts(jobs: Sequence[RunJob], size: int) -> list[list[RunJob]]:
    return [list(jobs[start : start + size]) for start in range(0, len(jobs), size)]


def _format_script(tasks: list[list[RunJob]], keep_boxes: bool | None) -> str:
    """Each task calls ``iecwind run`` for its cases. Every path and name is quoted for the shell."""
    first = tasks[0][0]
    command = [sys.executable, "-m", "iecwind", "run", str(first.folder), "--jobs", "1"]
    command += ["--time-limit", f"{first.time_limit:g}"]
    if first.exe:
        command += ["--exe", first.exe]
    if keep_boxes is not None:
        command.append("--keep-boxes" if keep_boxes else "--delete-boxes")
    return render(
        "run.slurm",
        tasks=[shlex.quote(",".join(case.id for job in task for case in job.cases)) for task in tasks],
        minutes=_minutes(max(map(len, tasks)), first.time_limit),
        command=shlex.join(command),
    )


def _minutes(runs: int, time_limit: float) -> int:
    return math.ceil(runs * time_limit / 60) + _SPARE_MINUTES


def _merged(old: str, new: str) -> tuple[str, list[str], bool]:
    """The old script with the new one's cases, notices of that, and whether anything of the user's may be lost."""
    if not all(len(part.findall(old)) == 1 for part in (_ARRAY, _CASES, _COMMAND)):
        return new, [f"{SCRIPT} was edited so much that it is written anew; copy your own lines into it."], True
    text = old
    for part in (_ARRAY, _CASES, _COMMAND):
        text = _with_part(text, part, new)
    if _has_our_time(old):
        text = _with_part(text, _MINUTES, new)
    notices = []
    if text != new:
        minutes = _part(_MINUTES, new)
        notices.append(f"Your edits in {SCRIPT} are kept. A task may take up to {minutes} minutes.")
    has_other_command = _part(_COMMAND, old) != _part(_COMMAND, new)
    if has_other_command:
        notices.append(f"The line of {SCRIPT} that calls iecwind was another, and is replaced.")
    return text, notices, has_other_command


def _has_our_time(script: str) -> bool:
    """Whether the script's --time is what its own tasks and time limit would give."""
    limit = re.search(r"--time-limit (\d+\.?\d*(?:e\+\d+)?)", _part(_COMMAND, script))
    if not limit:
        return False
    most_cases = max(line.count(",") + 1 for line in _part(_CASES, script).splitlines())
    return _part(_MINUTES, script) in [str(_minutes(runs, float(limit[1]))) for runs in range(1, most_cases + 1)]


def _part(pattern: re.Pattern[str], script: str) -> str:
    match = pattern.search(script)
    return match[0] if match else ""


def _with_part(script: str, pattern: re.Pattern[str], source: str) -> str:
    return pattern.sub(lambda _: _part(pattern, source), script, count=1)


def _free_name(path: Path) -> Path:
    names = (path.with_name(f"{path.name}.{number}") for number in itertools.count(1))
    return next(name for name in names if not name.exists())
