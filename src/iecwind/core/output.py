"""The time series of one simulation, whichever program wrote them."""

from dataclasses import dataclass
from pathlib import Path

from iecwind.core.types import Array


@dataclass(frozen=True)
class Output:
    """A run's channels in the file's own units. ``values`` has a row for each channel; ``time`` rises, in s."""

    path: Path
    names: tuple[str, ...]
    units: tuple[str, ...]
    time: Array
    values: Array
