"""When an event has to happen, in seconds from the end of the start-up time."""

import math
from typing import NamedTuple

from .standard import DURATION, LONGEST_TRANSIENT, Condition

ANY_OTHER = "any other"
# The delays swept beside the usual one. Those of the EOG are for the gust of 10.5 s.
SWEEPS = {
    ("EOG", "start_up"): (0.1, 2.5, 4.0, 5.25),
    ("EOG", "normal_stop"): (0.1, 4.0, 5.0, 6.5, 7.0, 8.0, 9.0, 10.0),
    ("EOG", ANY_OTHER): (3.0, 4.0, 4.5, 5.0, 5.25, 5.5, 6.0, 8.0, 9.0, 10.0),
    ("EDC", ANY_OTHER): (-0.1, 3.0),
}
EXACT = 1e-6

_LULL_TOLERANCE = 0.011
_PLAIN_DELAY = 10.0
_LONGEST_STEADY = 120.0
# With s = sin(pi t / T) the gust is a negative multiple of 3 s^3 - 4 s^5, which is stationary at s^2 = 9 / 20.
_FIRST_LULL = math.asin(math.sqrt(9 / 20)) / math.pi


class Delay(NamedTuple):
    seconds: float
    tolerance: float = EXACT

    def matches(self, seconds: float) -> bool:
        return abs(seconds - self.seconds) <= self.tolerance


def analysed_duration(condition: Condition, of_set: float, own: float | None) -> float:
    default = of_set if condition.turbulent else min(of_set, _LONGEST_STEADY)
    duration = default if own is None else own
    return max(duration, LONGEST_TRANSIENT) if condition.duration else duration


def usual_delay(condition: Condition, event: str, start: float, analysed: float) -> Delay:
    if event == "start_up":
        return Delay(-start / 2 if condition.duration else 0.0)
    if condition.model == "EOG":
        return Delay(_FIRST_LULL * condition.duration, _LULL_TOLERANCE)
    return Delay(min(_PLAIN_DELAY, analysed / 4))


def further_delays(condition: Condition, event: str, start: float, usual: Delay) -> list[Delay]:
    """The default sweep without the usual delay."""
    model = condition.model
    listed = SWEEPS.get((model, event), SWEEPS.get((model, ANY_OTHER), ()))
    stretched = [round(seconds * condition.duration / DURATION[model], 2) for seconds in listed]
    return [Delay(seconds) for seconds in stretched if start + seconds >= 0 and not usual.matches(seconds)]
