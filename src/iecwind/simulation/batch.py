"""Working through the jobs of a set, beside any other process that does the same."""

import threading
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Protocol

from iecwind.simulation.boxes import discard_box
from iecwind.simulation.job import Outcome, RunJob, run_job

POLL = 0.2

# A job's number, with None in place of its outcomes if another process was at work on it.
Ended = list[tuple[int, list[Outcome] | None]]


class Pool(Protocol):
    """Where jobs run."""

    def has_room(self) -> bool:
        """Whether it takes another job now."""

    def submit(self, number: int, job: RunJob) -> None:
        """Hand over a job. One with a lower number is more urgent."""

    def collect(self) -> Ended:
        """The jobs that have ended since the last call, after a short wait if there are none."""

    def close(self) -> None:
        """End the runs that are still going."""


class LocalPool:
    """Threads of this process, each of which waits for one OpenFAST."""

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._threads = ThreadPoolExecutor(workers)
        self._closed = threading.Event()
        self._running: dict[Future[list[Outcome] | None], int] = {}

    def has_room(self) -> bool:
        return len(self._running) < self._workers

    def submit(self, number: int, job: RunJob) -> None:
        self._running[self._threads.submit(run_job, job, self._closed.is_set)] = number

    def collect(self) -> Ended:
        done, _ = wait(self._running, POLL, FIRST_COMPLETED)
        return [(self._running.pop(future), future.result()) for future in done]

    def close(self) -> None:
        self._closed.set()
        self._threads.shutdown(cancel_futures=True)


def run_jobs(
    jobs: Sequence[RunJob], pool: Pool, spare_boxes: Mapping[Path, Sequence[Path]], tell: Callable[[str], None]
) -> Iterator[Outcome]:
    """Each case as it ends. One that another process is running is waited for, and run here if that process fails.

    ``spare_boxes`` has the inputs of the boxes to delete after their last job, each with the .fst files that use it.
    """
    jobs_left = Counter(job.box_input for job in jobs)
    waiting = deque(range(len(jobs)))
    elsewhere: list[int] = []
    submitted = 0
    has_told = False
    while waiting or elsewhere or submitted:
        while waiting and pool.has_room():
            number = waiting.popleft()
            pool.submit(number, jobs[number])
            submitted += 1
        ended = pool.collect()
        submitted -= len(ended)
        for number, outcomes in ended:
            if outcomes is None:
                elsewhere.append(number)
                continue
            box_input = jobs[number].box_input
            jobs_left[box_input] -= 1
            if box_input and box_input in spare_boxes and not jobs_left[box_input]:
                discard_box(box_input, spare_boxes[box_input])
            yield from outcomes
        if elsewhere and not waiting and not submitted and not has_told:
            tell(f"Waiting for another iecwind run, which is at work on {jobs[elsewhere[0]].cases[0].id}.")
            has_told = True
        if elsewhere and not waiting:
            time.sleep(POLL)
        # They are asked for again before any new job, so that their boxes can go.
        if not waiting or any(outcomes for _, outcomes in ended):
            waiting.extendleft(sorted(elsewhere, reverse=True))
            elsewhere.clear()
