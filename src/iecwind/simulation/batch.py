"""Running the cases of a set, on this machine or on a Dask cluster."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from iecwind.core.errors import InputError, missing_extra
from iecwind.core.processes import in_threads
from iecwind.simulation.job import RunJob, run_case
from iecwind.turbulence.batch import BoxJob, try_box

Results = Iterator[tuple[RunJob, str | None]]


def run_here(jobs: Sequence[RunJob], box_errors: Mapping[Path, str | None], workers: int) -> Results:
    """Each job as it ends, with its error if it has one. The boxes have been made."""
    return in_threads(lambda job: run_case(job, box_errors.get(job.box_input or Path())), jobs, workers)


def run_on_cluster(jobs: Sequence[RunJob], boxes: Sequence[BoxJob], address: str) -> Results:
    """The same, boxes included, on workers that see the same files. Dask gives a lost worker's jobs to another."""
    try:
        import distributed
    except ImportError:
        raise missing_extra("--scheduler", "cluster") from None
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        made = {box.order.input_file: client.submit(try_box, box, None, pure=False) for box in boxes}
        futures = {client.submit(run_case, job, made.get(job.box_input or Path()), pure=False): job for job in jobs}
        for future in dask.as_completed(futures, raise_errors=False):
            failure = "cancelled" if future.cancelled() else future.exception()
            yield futures[future], f"lost on the cluster: {failure!r}" if failure else future.result()
