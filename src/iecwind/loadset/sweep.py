"""The axes over which a case is repeated: the time of its event, the rotor's azimuth and values of the model."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from iecwind.core.case import ModelValue
from iecwind.core.errors import require_range
from iecwind.files.text import number_text
from iecwind.loadset.parts import Timing
from iecwind.loadset.timing import Delay, Wind, event_delays
from iecwind.standard.load_cases import LoadCase


@dataclass(frozen=True)
class ModelPoint:
    """One value of each swept key, and how long the model then takes for the row's event, s."""

    suffix: str = ""
    values: dict[str, ModelValue] | None = None
    event_length: float | None = None


@dataclass(frozen=True)
class Point:
    """One value of every axis."""

    delay: Delay
    azimuth: float | None
    model: ModelPoint

    @property
    def suffix(self) -> str:
        """What the point adds to a case's id. An axis at its default adds nothing."""
        time = "" if self.delay.plain else f"_T{number_text(self.delay.seconds)}"
        azimuth = f"_A{number_text(self.azimuth)}" if self.azimuth else ""
        return time + azimuth + self.model.suffix


@dataclass(frozen=True)
class Sweep:
    """The axes of one row. Its ``delay_count`` is the same in every wind, though the delays follow a gust's period."""

    delay_count: int
    azimuths: tuple[float | None, ...]
    models: tuple[ModelPoint, ...]

    @property
    def sizes(self) -> dict[str, int]:
        """The number of values on each axis that has several."""
        sizes = {"times": self.delay_count, "azimuths": len(self.azimuths), "models": len(self.models)}
        return {name: size for name, size in sizes.items() if size > 1}

    @property
    def count(self) -> int:
        """The number of points."""
        return self.delay_count * len(self.azimuths) * len(self.models)

    def points(self, row: LoadCase, wind: Wind, timing: Timing) -> Iterator[Point]:
        """Every combination, for one of the row's winds."""
        for delay, azimuth, model in product(event_delays(row, wind, timing), self.azimuths, self.models):
            yield Point(delay, azimuth, model)


def row_sweep(row: LoadCase, wind: Wind, timing: Timing, models: Sequence[ModelPoint]) -> Sweep:
    """The axes of a row, of which ``wind`` is any one wind."""
    azimuths: dict[float | None, None] = {}
    for azimuth in row.azimuth or ():
        require_range("an azimuth", azimuth, -360, 360, "degrees")
        # ElastoDyn takes 0 up to, but not including, 360.
        azimuths[round(azimuth % 360, 9) % 360] = None
    return Sweep(len(event_delays(row, wind, timing)), tuple(azimuths) or (None,), tuple(models))
