"""Whether a parked turbine stayed parked, and whether its blades stayed calm."""

from typing import NamedTuple

import numpy as np

from iecwind.core.case import Case
from iecwind.core.types import Array
from iecwind.loads.screening.findings import Findings, Flag, Lacking, Order, Skipped
from iecwind.loads.screening.signals import Signals
from iecwind.simulation.events import FEATHER

# A blade with less pitch than this drives the rotor, degrees.
_LEAST_PITCH = 45.0
# The amplitudes beyond which an edgewise vibration is taken to feed itself: of the root moment in kN·m for each m³ of
# the radius cubed, and of the tip's deflection as a share of the radius. Both are two to three times what a blade's
# own weight gives.
_LARGEST_MOMENT = 0.035
_LARGEST_DEFLECTION = 0.025
# An amplitude is the mean over so many cycles, so that one gust does not count.
_CYCLES = 4
# No blade's edgewise frequency times the radius is lower, m/s.
_LOWEST_FREQUENCY = 15.0
# The blades ring from the start of a simulation for so long, s.
_SETTLING = 5.0
_CHECK = "standstill"
_STABILITY = "idling stability"


def check_standstill(case: Case, order: Order, signals: Signals) -> Findings:
    """The checks of a parked or locked rotor. A fixed-pitch turbine is parked on its brake."""
    is_locked = case.state == "locked" or order.fixed_pitch
    yield from _check_power(case, order, signals)
    yield from _check_speed(case, order, signals, is_locked)
    if not order.fixed_pitch:
        yield from _check_pitch(case, signals)
    yield from _check_stability(case, order, signals)


def _check_power(case: Case, order: Order, signals: Signals) -> Findings:
    if signals.power is None:
        yield Lacking(_CHECK, "GenPwr")
        return
    power = signals.mean(signals.power, case.analysis_start)
    if power > order.least_power:
        yield Flag("not_parked", f"the generator gives {power:.4g} kW on average")


def _check_speed(case: Case, order: Order, signals: Signals, is_locked: bool) -> Findings:
    if signals.speed is None or not (is_locked or signals.speed_is_rotor):
        yield Lacking(_CHECK, "RotSpeed")
        return
    # The mean, since a locked rotor swings on its shaft.
    speed = abs(signals.mean(signals.speed, case.analysis_start))
    if is_locked:
        turns = speed * (signals.end - case.analysis_start) / 60
        if turns > 0.05:
            yield Flag("not_parked", f"the rotor should be locked, but turns at {speed:.2g} rpm on average")
    elif speed > order.rpm(max(2 * case.wind_speed, 30.0)):
        yield Flag("not_parked", f"the rotor turns at {speed:.1f} rpm on average, which is no idling")


def _check_pitch(case: Case, signals: Signals) -> Findings:
    if not signals.pitch:
        yield Lacking(_CHECK, "BldPitch1")
        return
    window = signals.between(case.analysis_start)
    angles = {blade: float(np.median(pitch[window])) for blade, pitch in signals.pitch.items()}
    if case.event == "pitch_stuck" and 1 in angles:
        stuck = angles.pop(1)
        if abs(stuck - FEATHER) < 5:
            yield Flag("no_event", f"blade 1 should be stuck, but is feathered at {stuck:.1f} degrees")
    # A set without a model does not know whether the blades can pitch. If not, a brake holds the rotor.
    if not case.fst_file and signals.speed is not None and abs(signals.speed[window].mean()) < 0.01:
        return
    working = [f"blade {blade} at {angle:.1f}" for blade, angle in angles.items() if abs(angle) < _LEAST_PITCH]
    if working:
        yield Flag("not_parked", f"the blades should be feathered, but stand with {', '.join(working)} degrees")


class _Vibration(NamedTuple):
    """The largest amplitude at a frequency in Hz, and the time at which its cycles end."""

    amplitude: float
    frequency: float
    time: float


def _check_stability(case: Case, order: Order, signals: Signals) -> Findings:
    """A stiff blade passes the limit of its moment first, and a slender one that of its deflection."""
    if not signals.edgewise_moment and not signals.edgewise_deflection:
        yield Lacking(_STABILITY, "RootMxb1")
        return
    radius = order.diameter / 2
    window = signals.between(max(case.analysis_start, _SETTLING))
    measures = (
        (signals.edgewise_moment, "root moment", "kN-m", _LARGEST_MOMENT * radius**3),
        (signals.edgewise_deflection, "tip", "m", _LARGEST_DEFLECTION * radius),
    )
    for series, what, unit, limit in measures:
        vibrations = {}
        for blade, values in series.items():
            vibration = _vibration(signals.time[window], values[window], _LOWEST_FREQUENCY / radius)
            if vibration is None:
                yield Skipped(_STABILITY, "the run is too short or its output step too long")
                return
            vibrations[vibration] = blade
        worst = max(vibrations, default=None)
        if worst and worst.amplitude > limit:
            yield Flag(
                "unstable",
                f"blade {vibrations[worst]} vibrates edgewise at {worst.frequency:.2f} Hz; by {worst.time:.4g} s its "
                f"{what} swings by +-{worst.amplitude:.5g} {unit}, where the limit for this rotor is {limit:.5g}",
            )
            return


def _vibration(time: Array, values: Array, lowest: float) -> _Vibration | None:
    """The strongest frequency from ``lowest`` up, and its amplitude where that is largest."""
    if len(time) < 4 * _CYCLES:
        return None
    span = float(time[-1] - time[0])
    step = span / (len(time) - 1)
    values = values - values.mean()
    # Padding with zeros makes the frequency of a short series precise.
    length = max(len(values), 4096)
    frequencies = np.fft.rfftfreq(length, step)
    possible = frequencies >= max(lowest, _CYCLES / span)
    if not possible.any():
        return None
    frequency = float(frequencies[possible][np.abs(np.fft.rfft(values, length))[possible].argmax()])
    steps = min(round(_CYCLES / frequency / step), len(values))
    sums = np.concatenate([[0.0], np.cumsum(values * np.exp(-2j * np.pi * frequency * time))])
    amplitudes = 2 * np.abs(sums[steps:] - sums[:-steps]) / steps
    return _Vibration(float(amplitudes.max()), frequency, float(time[amplitudes.argmax() + steps - 1]))
