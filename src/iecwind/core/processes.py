"""Running programs so that none of them outlives the process that started it, and jobs side by side."""

import math
import os
import subprocess
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import BinaryIO, TypeVar

from iecwind.core.programs import ProgramError, last_error

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")

# It leads a process group and waits for the end of its input, which comes when this process closes the pipe or dies,
# even by SIGKILL. Then it kills the group, and with it whatever a wrapper script has started.
_WATCHER = ("/bin/sh", "-c", "read line; kill -KILL 0")
_KEPT_BYTES = 20_000
_POLL = 0.05


class _Program:
    """A running program, whose output and errors come through one pipe."""

    def __init__(self, command: Sequence[str], folder: Path) -> None:
        self._watcher = None
        if os.name == "posix":
            self._watcher = subprocess.Popen(_WATCHER, stdin=subprocess.PIPE, process_group=0)
        try:
            self.process = subprocess.Popen(
                command,
                cwd=folder,
                env={"OMP_NUM_THREADS": "1", "GFORTRAN_UNBUFFERED_PRECONNECTED": "y"} | os.environ,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                process_group=self._watcher.pid if self._watcher else None,
            )
        except OSError:
            self._release_watcher()
            raise

    def output(self) -> Iterator[bytes]:
        """What the program prints, as it comes."""
        assert self.process.stdout is not None
        while piece := os.read(self.process.stdout.fileno(), 65_536):
            yield piece

    def stop(self) -> None:
        """End the program and all that it has started. Any thread may call this, and more than once."""
        self.process.kill()
        self._release_watcher()

    def _release_watcher(self) -> None:
        if self._watcher and self._watcher.stdin:
            self._watcher.stdin.close()
            self._watcher.wait()


_RUNNING: set[_Program] = set()


def run_program(
    command: Sequence[str],
    folder: Path,
    log: BinaryIO | None = None,
    time_limit: float = math.inf,
    is_cancelled: Callable[[], bool] = lambda: False,
) -> None:
    """Run a program in ``folder``, with its output going to ``log``. Raises ProgramError unless it ends well.

    Another thread asks ``is_cancelled`` from time to time, and ends the program when it says yes.
    """
    program = _Program(command, folder)
    deadline = time.monotonic() + time_limit
    ended = threading.Event()
    reasons: list[str] = []

    def supervise() -> None:
        while not reasons and not ended.wait(_POLL):
            if time.monotonic() > deadline:
                reasons.append(f"stopped at the time limit of {time_limit:g} s")
            elif is_cancelled():
                reasons.append("cancelled")
        if reasons:
            program.stop()

    tail = b""
    with program.process:
        try:
            _RUNNING.add(program)
            threading.Thread(target=supervise, daemon=True).start()
            for piece in program.output():
                tail = (tail + piece)[-_KEPT_BYTES:]
                if log:
                    log.write(piece)
            status = program.process.wait()
        finally:
            ended.set()
            program.stop()
            _RUNNING.discard(program)
    if reasons:
        raise ProgramError(reasons[0])
    if status:
        raise ProgramError(last_error(tail.decode(errors="replace"), status))


def in_threads(work: Callable[[_Job], _Result], jobs: Sequence[_Job], workers: int) -> Iterator[tuple[_Job, _Result]]:
    """Each job with its result, as it ends. If the caller is interrupted, the programs that are running are ended."""
    pool = ThreadPoolExecutor(workers)
    futures = {}
    try:
        for job in jobs:
            futures[pool.submit(work, job)] = job
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        # A thread that has just taken a job may yet start its program.
        while any(future.running() for future in futures):
            for program in list(_RUNNING):
                program.stop()
            time.sleep(0.02)
