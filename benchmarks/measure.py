"""Timing whole processes side by side. Peak memory needs a POSIX system."""

import compileall
import os
import platform
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

IECWIND = str(Path(sys.executable).with_name("iecwind"))
IMPORTS = [sys.executable, "-c", "import numpy, typer"]
ONE_CORE = {"env": os.environ | dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")}


@dataclass(frozen=True)
class Usage:
    seconds: float
    megabytes: float


def run(command: Sequence[object], **options: object) -> Usage:
    """The wall time and peak resident memory of one run."""
    start = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **options)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"failed with status {process.returncode}: {' '.join(map(str, command))}")
    return Usage(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))


def compile_package() -> None:
    """pip compiles a package as it installs it; an editable install may never have been."""
    compileall.compile_dir(Path(find_spec("iecwind").origin).parent, quiet=1)


def compare(commands: Mapping[str, Callable[[int], Sequence[object]]], rounds: int) -> dict[str, Usage]:
    """Print the median of each command beside the first. They take turns, after one round to warm up."""
    compile_package()
    runs: dict[str, list[Usage]] = {name: [] for name in commands}
    for number in range(rounds + 1):
        for name, command in commands.items():
            runs[name].append(run(command(number)))
    medians = {
        name: Usage(statistics.median(u.seconds for u in usages[1:]), max(u.megabytes for u in usages[1:]))
        for name, usages in runs.items()
    }
    machine = f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    print(f"{machine}; median of {rounds}")
    report(medians)
    return medians


def report(usages: Mapping[str, Usage]) -> None:
    """One line for each measurement, with its time as a multiple of the first."""
    first = next(iter(usages.values()))
    for name, usage in usages.items():
        ratio = usage.seconds / first.seconds
        print(f"{name:<46}{usage.seconds:9.3f} s {ratio:8.2f} x {usage.megabytes:7.0f} MB")
