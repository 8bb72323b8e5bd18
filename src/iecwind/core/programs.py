"""The real programs: finding them, and what they say when they fail."""

import os
import re
import shutil
from pathlib import Path

from iecwind.core.errors import InputError, require_range

# OpenFAST's and ROSCO's reports of progress. OpenFAST ends its own with no line break, so an error follows directly.
_PROGRESS = re.compile(
    r"Time: \S+ of \S+ seconds\.(?:\s+Estimated final completion at [\d:]+(?: \(in \S+ days\))?\.)?"
    r"|Generator speed: .*? m/s"
)
_GRID_REMEDY = "The turbine left the turbulence box; write the set again with a larger gen --margin."


class ProgramError(RuntimeError):
    """A program ended badly. The message quotes it."""


def find_program(name: str, given: str | os.PathLike[str] | None) -> str:
    """The absolute path of ``given``, or else of ``name`` on PATH. A file of that name here wins over one on PATH."""
    found = shutil.which(name)
    if given:
        found = shutil.which(str(Path(given).absolute())) or shutil.which(os.fspath(given))
    if not found:
        raise InputError(f"{given}: is not a program" if given else f"{name} is not on PATH; name it with --exe")
    return str(Path(found).absolute())


def last_error(log: str, status: int) -> str:
    """The end of an OpenFAST program's output, where it explains itself, on one line."""
    log = re.split(r"Error termination\. Backtrace|Backtrace for this error", log)[0]
    # OpenFAST rings the terminal's bell after an error.
    log = re.sub(r"\r\n?", "\n", log.replace("\a", ""))
    log = _PROGRESS.sub("\n\n", log)
    paragraphs = [" ".join(text.split()) for text in re.split(r"\n\s*\n", log[-6000:])]
    said = [text for text in paragraphs if text and not re.match(r"Aborting|STOP|Note: The following", text)]
    quoted = " ".join(said[-2:])[-700:] or "no output"
    if "Grid too small" in quoted:
        quoted = f"{quoted.rstrip('.')}. {_GRID_REMEDY}"
    return f"exit status {status}: {quoted}"


def worker_count(jobs: int | None) -> int:
    """``jobs``, or else the cores that this process may use."""
    if jobs is not None:
        require_range("--jobs", jobs, 1, 1024)
        return jobs
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
