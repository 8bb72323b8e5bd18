"""Bringing an output to the time of its set, and making sure that it covers its case."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from iecwind.core.errors import InputError
from iecwind.core.output import GAP_STEPS, TIME_TOLERANCE, Output


@dataclass(frozen=True)
class Span:
    """A case's start-up ends at ``analysis_start``, and the case at ``run_time``, s."""

    analysis_start: float
    run_time: float


def on_set_time(output: Output, span: Span) -> Output:
    """The output with times that count from the start of the simulation, and a notice of what that took."""
    if output.time_offset == 0:
        return output
    if output.time_offset is None:
        offset, assumption = _assumed_offset(output, span)
        notice = f"it does not state when its output began; from its length it is ASSUMED that {assumption}"
    else:
        offset = output.time_offset
        notice = f"{offset:g} s are added to its times to give the set's time"
    shifted = {id(own): own + offset for own in output.own_times.values()}
    return replace(
        output,
        time=output.time + offset,
        own_times={name: shifted[id(own)] for name, own in output.own_times.items()},
        time_offset=0.0,
        notices=(*output.notices, notice),
    )


def _assumed_offset(output: Output, span: Span) -> tuple[float, str]:
    """Only the end of the output can tell whether its time includes the start-up. Any other end is refused."""
    last = float(output.time[-1])
    analysed = span.run_time - span.analysis_start
    slack = _slack(output)
    is_nearer_to_whole = abs(last - span.run_time) <= abs(last - analysed)
    if abs(last - span.run_time) <= slack and is_nearer_to_whole:
        return 0.0, f"its time is the set's, and runs to {span.run_time:g} s"
    if abs(last - analysed) <= slack:
        start_up = f"{span.analysis_start:g} s"
        return span.analysis_start, f"its time begins after the start-up of {start_up}, and runs to {analysed:g} s"
    fault = "is cut off" if last < span.run_time else "is too long"
    raise InputError(
        f"{output.path}: {fault}: it ends at {last:g} s and does not state when its output began, so it must end "
        f"at {span.run_time:g} s with the start-up or at {analysed:g} s without"
    )


def require_whole(output: Output, start: float, run_time: float) -> None:
    """Refuse an output that does not cover all from ``start`` to ``run_time``."""
    first, last = output.time[0], output.time[-1]
    slack = _slack(output)
    if last < run_time - slack:
        raise InputError(f"{output.path}: is cut off at {last:g} s of {run_time:g} s")
    if first > start + slack:
        raise InputError(f"{output.path}: begins at {first:g} s, after the analysis should ({start:g} s); see --start")


def require_no_gap(output: Output, names: Sequence[str], start: float, end: float) -> None:
    """Refuse an output in which these channels lack a stretch of the time from ``start`` to ``end``."""
    own_times = [output.own_times[name] for name in names] if output.own_times else [output.time]
    for time in {id(own): own for own in own_times}.values():
        lacking = np.diff(time.clip(start, end))
        widest = int(lacking.argmax())
        if lacking[widest] > GAP_STEPS * np.median(np.diff(time)):
            gap = f"{time[widest]:g} to {time[widest + 1]:g} s"
            raise InputError(f"{output.path}: has a gap: it has no values from {gap}")


def to_case_end(output: Output, run_time: float) -> Output:
    """The output as far as it is analysed, with a notice if it is longer than its case.

    OpenFAST's is kept whole, since a case's keys may set TMax.
    """
    last = float(output.time[-1])
    is_kept = output.program == "OpenFAST"
    if last > run_time + _slack(output):
        outcome = "all of it is analysed" if is_kept else "the rest is left out"
        notice = f"it runs to {last:g} s, past its case's run_time of {run_time:g} s; {outcome}"
        output = replace(output, notices=(*output.notices, notice))
    if is_kept:
        return output
    steps = int(np.searchsorted(output.time, run_time + TIME_TOLERANCE, side="right"))
    if steps < 2:
        raise InputError(f"{output.path}: has fewer than two time steps before its case ends at {run_time:g} s")
    return replace(output, time=output.time[:steps], values=output.values[:, :steps])


def _slack(output: Output) -> float:
    """Two time steps."""
    return 2.001 * float(output.time[-1] - output.time[0]) / (len(output.time) - 1)
