"""Whether the fault, start or stop of an operating turbine came, and whether the run holds its end."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from iecwind.core.case import Case
from iecwind.core.types import Array
from iecwind.loads.screening.findings import Findings, Flag, Lacking, Order, Skipped
from iecwind.loads.screening.production import FEATHERED, state_in_words
from iecwind.loads.screening.signals import Signals

# After so many seconds a fault shows; any stop, start or yaw drive has begun; and a fast stop has slowed the rotor.
_FAULT_TIME = 2.0
_BEGIN_TIME = 10.0
_STOP_TIME = 15.0
# A blade at this pitch or less may be where a runaway would take it, degrees.
_NEAR_FINE = 5.0
# A rotor whose tips are slower than this, or than the wind, idles; m/s.
_IDLING_TIP_SPEED = 15.0
_TOO_SHORT = "the run ends too soon after its event"


@dataclass(frozen=True, eq=False)
class _Event:
    """A run around its event at ``time``."""

    case: Case
    order: Order
    signals: Signals
    time: float

    @property
    def time_left(self) -> float:
        return self.signals.end - self.time

    def before(self, series: Array) -> float:
        return self.signals.mean(series, self.time - 2, self.time - self.signals.step)

    def after(self, series: Array, delay: float = 0.0, until: float = np.inf) -> Array:
        return series[self.signals.between(self.time + delay, self.time + until)]

    def at_end(self, series: Array) -> float:
        return self.signals.mean(series, self.signals.end - 1)

    def flag(self, what: str) -> Flag:
        """The flag for an event that did not come."""
        return Flag("no_event", f"{self.case.event} was ordered at {self.time:g} s, but {what}")

    def end_in_words(self) -> str:
        return f"the run ends {self.time_left:.3g} s later at {state_in_words(self.signals, self.signals.end)}"


def check_event(case: Case, order: Order, signals: Signals) -> Findings:
    """The checks that belong to the case's event, if it has one."""
    if case.event_time is None or not case.has_event:
        return
    event = _Event(case, order, signals, case.event_time)
    for check in _CHECKS[case.event]:
        yield from check(event)


def _grid_loss(event: _Event) -> Findings:
    power = event.signals.power
    if power is None:
        yield Lacking("grid loss", "GenPwr")
    elif event.time_left < _FAULT_TIME:
        yield Skipped("grid loss", _TOO_SHORT)
    else:
        least = float(event.after(power, until=_FAULT_TIME).min())
        if least > event.order.least_power:
            yield event.flag(f"the power stays above {least:.4g} kW for {_FAULT_TIME:g} s")


def _low_voltage(event: _Event) -> Findings:
    power = event.signals.power
    if power is None:
        yield Lacking("voltage dip", "GenPwr")
    elif event.time_left < _FAULT_TIME:
        yield Skipped("voltage dip", _TOO_SHORT)
    else:
        least = float(event.after(power, until=_FAULT_TIME).min())
        if least > max(0.95 * event.before(power), event.order.least_power):
            yield event.flag(f"the power of {event.before(power):.4g} kW stays above {least:.4g} kW")


def _first_blade(event: _Event) -> Findings:
    """A runaway takes blade 1 to a lower pitch, unless it is there already. A stuck one stays."""
    pitch = event.signals.pitch.get(1)
    if event.order.fixed_pitch:
        return
    if pitch is None:
        yield Lacking("pitch fault", "BldPitch1")
        return
    if event.time_left < _FAULT_TIME:
        yield Skipped("pitch fault", _TOO_SHORT)
        return
    start = event.signals.at(pitch, event.time)
    lowest = float(event.after(pitch).min())
    highest = float(event.after(pitch).max())
    if event.case.event == "pitch_stuck":
        # An actuator runs on for a moment.
        failed = float(np.ptp(event.after(pitch, delay=1))) > 2
    else:
        failed = lowest > start - 0.5 and (start > _NEAR_FINE or highest > start + 10)
    if failed:
        yield event.flag(f"blade 1, then at {start:.1f} degrees, ranges from {lowest:.1f} to {highest:.1f}")


def _yaw_fault(event: _Event) -> Findings:
    yaw = event.signals.yaw
    if yaw is None:
        yield Lacking("yaw fault", "NacYaw")
    elif event.time_left < _BEGIN_TIME:
        yield Skipped("yaw fault", _TOO_SHORT)
    else:
        travel = float(np.ptp(event.after(yaw)))
        if travel < 0.5:
            yield event.flag(f"the nacelle moves only {travel:.2f} degrees in {event.time_left:.3g} s")


def _stop(event: _Event) -> Findings:
    signals = event.signals
    if signals.speed is None:
        yield Lacking("stop", "RotSpeed")
    if signals.power is None:
        yield Lacking("stop", "GenPwr")
    if event.time_left < _STOP_TIME:
        yield Skipped("stop", _TOO_SHORT)
    elif _is_producing_still(event) or _is_turning_still(event):
        if _stop_has_begun(event):
            yield Flag("unfinished", f"{event.case.event} began at {event.time:g} s, and {event.end_in_words()}")
        else:
            yield event.flag(event.end_in_words())


def _is_producing_still(event: _Event) -> bool:
    power = event.signals.power
    return power is not None and event.at_end(power) > max(0.05 * event.before(power), event.order.least_power)


def _is_turning_still(event: _Event) -> bool:
    """The extremes of a stop come early. Its fatigue goes on until the rotor idles."""
    signals = event.signals
    if signals.speed is None:
        return False
    share = 0.6 if event.case.analysis == "ultimate" else 0.25
    idling = event.order.rpm(max(event.case.wind_speed, _IDLING_TIP_SPEED)) if signals.speed_is_rotor else 0.0
    return event.at_end(signals.speed) > max(share * event.before(signals.speed), idling)


def _stop_has_begun(event: _Event) -> bool:
    """Whether the end differs from production in a way that the wind cannot explain."""
    signals = event.signals
    if signals.speed is not None and event.at_end(signals.speed) < 0.8 * event.before(signals.speed):
        return True
    if signals.power is not None and event.at_end(signals.power) < 0.5 * event.before(signals.power):
        return True
    return any(abs(event.at_end(pitch)) > abs(event.before(pitch)) + 10 for pitch in signals.pitch.values())


def _start_up(event: _Event) -> Findings:
    signals = event.signals
    if signals.power is None:
        yield Lacking("start-up", "GenPwr")
    if signals.speed is None:
        yield Lacking("start-up", "RotSpeed")
    began_in_output = event.time > signals.time[0]
    if began_in_output and signals.power is not None and event.before(signals.power) > event.order.least_power:
        yield event.flag(f"the turbine gives {event.before(signals.power):.4g} kW before that")
    elif event.time_left < _BEGIN_TIME:
        yield Skipped("start-up", _TOO_SHORT)
    elif _stays_at_rest(event):
        yield event.flag(event.end_in_words())
    elif _feathers_again(event):
        yield Flag("trip", f"start_up began at {event.time:g} s, but {event.end_in_words()}")
    elif event.case.analysis != "ultimate" and _is_starting_still(event):
        yield Flag("unfinished", f"start_up began at {event.time:g} s, and {event.end_in_words()}")


def _stays_at_rest(event: _Event) -> bool:
    """The blades stay feathered; or, where they cannot tell, the rotor stands in good wind."""
    signals = event.signals
    if signals.pitch and not event.order.fixed_pitch:
        pitch = np.abs(event.after(next(iter(signals.pitch.values()))))
        if pitch.min() > FEATHERED:
            return bool(pitch.min() > pitch[0] - 1)
    if signals.speed is None or event.case.wind_speed < event.order.sure_wind:
        return False
    return bool(np.abs(event.after(signals.speed)).max() < 0.1)


def _feathers_again(event: _Event) -> bool:
    """Near cut-in a controller may give up a start."""
    if not event.signals.pitch or event.case.wind_speed < event.order.sure_wind:
        return False
    pitch = np.abs(event.after(next(iter(event.signals.pitch.values()))))
    return bool(pitch[-1] > max(FEATHERED + 15, pitch.min() + 15))


def _is_starting_still(event: _Event) -> bool:
    """Whether the turbine is far from its power, or in steady wind still on a ramp. Near cut-in it may not connect."""
    case = event.case
    signals = event.signals
    if signals.power is None or case.wind_speed - 2 * (case.sigma or 0.0) < event.order.sure_wind:
        return False
    # A rotor that stalls or furls may give little in high wind.
    share = 0.05 if event.order.fixed_pitch else 0.3
    if signals.mean(signals.power, signals.end - 5) < share * event.order.usual_power(case.wind_speed):
        return True
    if case.model != "NWP" or event.time_left < 60:
        return False
    ends = signals.end - np.array([30.0, 20.0, 10.0, 0.0])
    means = np.array([signals.mean(signals.power, end - 10, end) for end in ends])
    is_highest = means[-1] >= event.after(signals.trailing_mean(signals.power, 10)).max() * 0.999
    return bool(is_highest and (means[1:] > 1.03 * means[:-1]).all())


_CHECKS: dict[str, tuple[Callable[[_Event], Findings], ...]] = {
    "grid_loss": (_grid_loss, _stop),
    "low_voltage": (_low_voltage,),
    "pitch_runaway": (_first_blade, _stop),
    "pitch_stuck": (_first_blade, _stop),
    "yaw_fault": (_yaw_fault,),
    "start_up": (_start_up,),
    "normal_stop": (_stop,),
    "emergency_stop": (_stop,),
}
