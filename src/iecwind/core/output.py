"""The time series of one simulation, whichever program wrote them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from iecwind.core.case import Program
from iecwind.core.types import Array, Mask

# A time that is meant to be on a step misses it by rounding, s.
TIME_TOLERANCE = 1e-4
# Two times that are more than so many steps apart have a gap between them.
GAP_STEPS = 2.5


@dataclass(frozen=True)
class Output:
    """A run's channels in the file's own units. ``values`` has a row for each channel; ``time`` rises, in s.

    ``notices`` says what was unusual about the file. ``left_out`` gives the reason for each channel that was chosen but
    cannot be used; reading a file leaves none out. ``aliases`` gives the shorter names that also choose a channel.

    ``time`` plus ``time_offset`` is the time since the simulation began; the offset is None if the files do not tell.

    ``own_times`` is empty unless the channels were written at different times, as Bladed's groups may be. Then it
    gives each channel's times, which are among ``time``. Between them the channel's values are interpolated, and from
    one step beyond its ends they are NaN.
    """

    path: Path
    names: tuple[str, ...]
    units: tuple[str, ...]
    time: Array
    values: Array
    notices: tuple[str, ...] = ()
    left_out: Mapping[str, str] = field(default_factory=dict)
    program: Program = "OpenFAST"
    aliases: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    time_offset: float | None = 0.0
    own_times: Mapping[str, Array] = field(default_factory=dict)


def reach(own: Array, time: Array) -> Mask:
    """Which of the times are covered by a channel with the times ``own``: all within less than a step of its ends."""
    share = 0.999
    after_start = time > own[0] - share * (own[1] - own[0])
    before_end = time < own[-1] + share * (own[-1] - own[-2])
    covered: Mask = after_start & before_end
    return covered
