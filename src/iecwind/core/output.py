"""The time series of one simulation, whichever program wrote them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from iecwind.core.types import Array

# A time that is meant to be on a step misses it by rounding, s.
TIME_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Output:
    """A run's channels in the file's own units. ``values`` has a row for each channel; ``time`` rises, in s.

    ``notices`` says what was unusual about the file. ``left_out`` gives the reason for each channel that was chosen but
    cannot be used; reading a file leaves none out.
    """

    path: Path
    names: tuple[str, ...]
    units: tuple[str, ...]
    time: Array
    values: Array
    notices: tuple[str, ...] = ()
    left_out: Mapping[str, str] = field(default_factory=dict)
