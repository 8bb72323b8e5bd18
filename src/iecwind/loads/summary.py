"""An output reduced to a few numbers for each channel, and many outputs reduced side by side."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from iecwind.core.errors import InputError
from iecwind.core.output import Output
from iecwind.core.types import Array
from iecwind.formats.outputs import read_output
from iecwind.loads.channels import is_load, own_samples, select
from iecwind.loads.clock import Span, on_set_time, require_no_gap, require_whole, to_case_end
from iecwind.loads.fatigue import Convention, single_cycle_ranges
from iecwind.loads.screening.findings import Screening

Row = dict[str, Any]
STATISTICS = ("mean", "std", "min", "max")
# With fewer files than this for each, processes cost more to start than they save.
_FILES_PER_WORKER = 4


@dataclass(frozen=True)
class Summary:
    """A row for each channel: ``statistics`` has the columns STATISTICS, and ``single_cycle`` one for each slope."""

    names: tuple[str, ...]
    units: tuple[str, ...]
    start: float
    end: float
    statistics: Array
    single_cycle: Array
    has_spikes: bool
    notices: tuple[str, ...] = field(default=(), kw_only=True)
    left_out: Mapping[str, str] = field(default_factory=dict, kw_only=True)
    screening: Screening = field(default_factory=Screening)

    @property
    def duration(self) -> float:
        """The length of the window, s."""
        return self.end - self.start

    def column(self, statistic: str) -> Array:
        """One statistic of every channel."""
        return self.statistics[:, STATISTICS.index(statistic)]

    def only(self, names: tuple[str, ...], units: tuple[str, ...]) -> "Summary":
        """The same for some of the channels, in that order."""
        if names == self.names:
            return self
        rows = [self.names.index(name) for name in names]
        return replace(
            self, names=names, units=units, statistics=self.statistics[rows], single_cycle=self.single_cycle[rows]
        )

    def rows(self, convention: Convention) -> Iterator[Row]:
        """The table of statistics and DELs."""
        numbers = np.hstack([self.statistics, convention.loads(self.single_cycle, self.duration)])
        columns = (*STATISTICS, *convention.columns)
        for name, unit, values in zip(self.names, self.units, numbers.tolist(), strict=True):
            yield {"channel": name, "unit": unit, **dict(zip(columns, values, strict=True))}


@dataclass(frozen=True)
class Job:
    """What to take from one output. With a case's ``span`` it must cover all from ``start`` to that case's end."""

    path: Path
    channels: tuple[str, ...]
    slopes: tuple[float, ...]
    start: float | None = None
    span: Span | None = None
    screen: Callable[[Output], Screening] | None = None


def summarise(output: Output, slopes: Sequence[float]) -> Summary:
    """The statistics and the fatigue damage of every channel. The standard deviation divides by n."""
    statistics = np.empty((len(output.names), len(STATISTICS)))
    single_cycle = np.empty((len(output.names), len(slopes)))
    for rows, values in own_samples(output):
        statistics[rows] = _statistics(values)
        single_cycle[rows] = [single_cycle_ranges(series, slopes) if slopes else [] for series in values]
    return Summary(
        output.names,
        output.units,
        float(output.time[0]),
        float(output.time[-1]),
        statistics,
        single_cycle,
        _has_spikes(output, statistics),
        notices=output.notices,
        left_out=output.left_out,
    )


def _statistics(values: Array) -> Array:
    low, high = values.min(axis=1), values.max(axis=1)
    moves = high > low
    mean, std = np.where(moves, values.mean(axis=1), low), np.where(moves, values.std(axis=1), 0.0)
    return np.asarray(np.column_stack([mean, std, low, high]) + 0.0)


def _has_spikes(output: Output, statistics: Array) -> bool:
    """Whether over a third of the loads have an extreme of one time step, far from all their other values."""
    values, rows = output.values, np.flatnonzero([is_load(unit) for unit in output.units])
    mean, std, low, high = statistics[rows].T
    spiky = np.zeros(len(rows), dtype=bool)
    for steps in (values.argmax(axis=1)[rows], values.argmin(axis=1)[rows]):
        before, peak, after = (values[rows, (steps + shift).clip(0, len(output.time) - 1)] for shift in (-1, 0, 1))
        spiky |= (np.abs(peak - (before + after) / 2) > (high - low) / 4) & (np.abs(peak - mean) > 4 * std)
    return bool(3 * spiky.sum() > len(rows))


def summarise_all(jobs: Sequence[Job], workers: int = 1) -> Iterator[Summary | InputError]:
    """For each job in order, its summary or what is wrong. A worker holds one time series at a time."""
    workers = min(workers, len(jobs) // _FILES_PER_WORKER)
    if workers < 2:
        yield from _sharing_names(map(_attempt, jobs))
        return
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(min(workers, 61))  # The limit of Windows.
    try:
        yield from _sharing_names(pool.map(_attempt, jobs))
    finally:
        pool.shutdown(cancel_futures=True)


def _sharing_names(results: Iterable[Summary | InputError]) -> Iterator[Summary | InputError]:
    """A file's names would take more memory than its numbers."""
    known: dict[tuple[str, ...], tuple[str, ...]] = {}
    for result in results:
        if isinstance(result, Summary):
            names, units = (known.setdefault(words, words) for words in (result.names, result.units))
            result = replace(result, names=names, units=units)
        yield result


def read_job(job: Job) -> tuple[Output, Output]:
    """The whole output, and the part that the job asks for. Those of a set's case are in the set's time."""
    output = read_output(job.path, job.start)
    if job.span is None:
        return output, select(output, job.channels, job.start)
    output = on_set_time(output, job.span)
    start = job.start or 0.0
    require_whole(output, start, job.span.run_time)
    chosen = select(to_case_end(output, job.span.run_time), job.channels, job.start)
    require_no_gap(output, chosen.names, start, max(job.span.run_time, chosen.time[-1]))
    # The chosen channels may cover less than the others.
    if output.own_times:
        require_whole(chosen, start, job.span.run_time)
    return output, chosen


def _attempt(job: Job) -> Summary | InputError:
    try:
        output, chosen = read_job(job)
        summary = summarise(chosen, job.slopes)
        return replace(summary, screening=job.screen(output)) if job.screen else summary
    except InputError as error:
        # A new error, because this one's traceback keeps the time series alive.
        return type(error)(str(error))
