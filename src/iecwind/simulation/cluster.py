"""Running jobs on the workers of a Dask cluster, which see the same files."""

import logging
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from iecwind.core.errors import InputError, missing_extra
from iecwind.simulation.batch import POLL, Ended
from iecwind.simulation.job import Outcome, RunJob, run_job

_TIMEOUT = 10
_SECONDS_BETWEEN_COUNTS = 5.0


class ClusterPool:
    """The workers of the scheduler at ``address``. Dask gives a lost worker's jobs to another."""

    def __init__(self, address: str, tell: Callable[[str], None]) -> None:
        dask = _distributed()
        try:
            self._client = dask.Client(address, timeout=_TIMEOUT)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        # Dask logs a lost connection with tracebacks. The summary says the same for each case.
        self._logger = logging.getLogger("distributed.client")
        self._log_level = self._logger.level
        self._logger.setLevel(logging.CRITICAL + 1)
        self._address = address
        self._tell = tell
        self._running: dict[int, tuple[RunJob, Any]] = {}
        self._next_count = 0.0
        self._had_workers = True

    def has_room(self) -> bool:
        # The scheduler sees all the work at once, so that a cluster that adapts can grow.
        return True

    def submit(self, number: int, job: RunJob) -> None:
        future = None
        if self._is_connected():
            future = self._client.submit(_run_on_worker, job, pure=False, priority=-number)
        self._running[number] = job, future

    def collect(self) -> Ended:
        time.sleep(POLL)
        self._watch_workers()
        ended: Ended = []
        for number, (job, future) in list(self._running.items()):
            if future is None or future.done() or not self._is_connected():
                del self._running[number]
                ended.append((number, self._outcomes(job, future)))
        return ended

    def close(self) -> None:
        was_connected = self._is_connected()
        # The scheduler cancels the tasks of a client that has gone.
        self._client.close()
        # A client that was trying to connect again logs the end of that later, from its own thread.
        if was_connected:
            self._logger.setLevel(self._log_level)

    def _is_connected(self) -> bool:
        return bool(self._client.status == "running")

    def _outcomes(self, job: RunJob, future: Any) -> list[Outcome] | None:
        error = f"the Dask scheduler at {self._address} was lost"
        try:
            if future is not None and self._is_connected():
                outcomes: list[Outcome] | None = future.result()
                return outcomes and [_as_the_clusters(outcome) for outcome in outcomes]
        # A task can end with any exception, such as that of a worker without iecwind.
        except Exception as failure:
            if self._is_connected():
                error = f"lost on the cluster: {failure!r}"
        return [Outcome(case, error) for case in job.cases]

    def _watch_workers(self) -> None:
        if time.monotonic() < self._next_count or not self._is_connected():
            return
        self._next_count = time.monotonic() + _SECONDS_BETWEEN_COUNTS
        try:
            has_workers = bool(self._client.nthreads())
        except (OSError, RuntimeError):
            return
        if self._had_workers and not has_workers:
            self._tell(f"The Dask scheduler at {self._address} has no workers; waiting for one. Ctrl-C ends the wait.")
        self._had_workers = has_workers


def _as_the_clusters(outcome: Outcome) -> Outcome:
    """Dask repeats a task whose result went with a lost worker. It then finds its own case finished."""
    was_finished = not (outcome.error or outcome.began or outcome.shared)
    return replace(outcome, began=True) if was_finished else outcome


def _run_on_worker(job: RunJob) -> list[Outcome] | None:
    """Dask cannot interrupt a task. It marks it as cancelled, and the task must look."""
    worker = _distributed().get_worker()
    task = worker.state.tasks[worker.get_current_task()]

    def is_cancelled() -> bool:
        return task.state == "cancelled" or worker.status.name in ("closing", "closed")

    outcomes = run_job(job, is_cancelled)
    if outcomes and any(outcome.error == "cancelled" for outcome in outcomes):
        # Should a client still wait for this task, it asks again.
        return None
    return outcomes


def _distributed() -> Any:
    try:
        import distributed
    except ImportError:
        raise missing_extra("--scheduler", "cluster") from None
    return distributed
