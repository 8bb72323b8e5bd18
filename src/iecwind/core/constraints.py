"""What a turbulence box can be made to pass through."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from iecwind.core.types import Array

GustShape = Literal["peak", "eog"]


@dataclass(frozen=True, kw_only=True)
class Gust:
    """A gust of u that is centred on ``time``, at one point. Values are SI.

    A peak is ``size`` above the mean speed, as an average over ``duration``. An EOG has the standard's shape for the
    gust magnitude ``size`` and the period ``duration``, so its highest speed is 0.74 ``size`` above the mean.
    """

    shape: GustShape
    size: float
    time: float
    duration: float
    y: float
    z: float


class Channel(NamedTuple):
    """One component at one point. ``component`` is 0 for u, 1 for v and 2 for w."""

    component: int
    y: float
    z: float


@dataclass(frozen=True, eq=False)
class MeasuredWind:
    """``values[channel, sample]`` in m/s along the flow, mean included, with NaN for a gap. ``time`` is in s.

    ``speeds`` are the channels of u that were given as a speed, and so do not depend on an instrument's axes.
    """

    time: Array
    channels: tuple[Channel, ...]
    values: Array
    speeds: frozenset[Channel] = frozenset()
