"""Whether a turbine that should produce did so."""

import numpy as np

from iecwind.core.case import Case
from iecwind.core.types import Array, Mask
from iecwind.loads.screening.findings import Findings, Flag, Lacking, Order
from iecwind.loads.screening.signals import Signals

# No controller needs so much pitch to produce, degrees.
FEATHERED = 60.0
# A controller may drop its torque for a while to let the rotor speed up, s.
_LONGEST_PAUSE = 30.0
_SHORTEST_WINDOW = 10.0
# A rotor needs so long in good wind to recover from a lull, s.
_RECOVERY = 30.0
# With the wind so far off its axis a sound rotor may give nothing, degrees.
_CROSSWIND = 45.0
_CHECK = "production"


def check_production(case: Case, order: Order, signals: Signals) -> Findings:
    """A trip in the analysed time, up to an event that ends production."""
    if case.event == "start_up":
        return
    if signals.power is None:
        yield Lacking(_CHECK, "GenPwr")
    if signals.speed is None:
        yield Lacking(_CHECK, "RotSpeed")
    if not signals.pitch and not order.fixed_pitch:
        yield Lacking(_CHECK, "BldPitch1")

    end = signals.end
    if case.event_time is not None and case.event not in ("yaw_fault", "low_voltage"):
        end = case.event_time - signals.step
    window = signals.between(min(case.analysis_start, end), end)
    windy = window & _has_good_wind(case, order, signals)
    evidence = (
        _shutting_down(signals, window)
        or _feathering(signals, window)
        or _without_power(signals, window, windy)
        or _standing(case, order, signals, windy)
    )
    if evidence:
        yield Flag("trip", f"{evidence}; at {end:.4g} s {state_in_words(signals, end)}")


def state_in_words(signals: Signals, time: float) -> str:
    """Power, speed and pitch at a time, as far as the output has them."""
    words = []
    if signals.power is not None:
        words.append(f"{signals.at(signals.power, time) + 0.0:.4g} kW")
    if signals.speed is not None:
        words.append(f"{signals.at(signals.speed, time):.1f} rpm")
    if signals.pitch:
        angles = "/".join(f"{signals.at(pitch, time):.1f}" for pitch in signals.pitch.values())
        words.append(f"pitch {angles} degrees")
    return ", ".join(words)


def _collective_pitch(signals: Signals) -> Array:
    """Without a sign, since some turbines pitch to stall."""
    return np.asarray(np.abs(np.mean(list(signals.pitch.values()), axis=0)))


def _feathering(signals: Signals, window: Mask) -> str | None:
    if not signals.pitch:
        return None
    feathered = window & (_collective_pitch(signals) > FEATHERED)
    if not feathered.any():
        return None
    return f"the pitch is above {FEATHERED:g} degrees at {signals.time[feathered][0]:.4g} s"


def _shutting_down(signals: Signals, window: Mask) -> str | None:
    """In production the blades pitch out only to hold back a fast rotor, never a slow one."""
    if not signals.pitch or signals.speed is None:
        return None
    pitch = _collective_pitch(signals)
    usual_speed = float(np.percentile(signals.speed[window], 75))
    rise = pitch - np.interp(signals.time - 5, signals.time, pitch)
    stopping = window & (pitch > 20) & (rise > 1) & (signals.speed < 0.65 * usual_speed)
    start, length = signals.longest(stopping)
    if length < 2:
        return None
    return f"at {start:.4g} s the blades pitch out although the speed has fallen from {usual_speed:.1f} rpm"


def _without_power(signals: Signals, window: Mask, windy: Mask) -> str | None:
    if signals.power is None:
        return None
    idle = windy & (signals.power <= 0.01 * max(signals.power[window].max(), 0.0))
    start, length = signals.longest(idle)
    throughout = idle[window].all() and length >= _SHORTEST_WINDOW
    if length < _LONGEST_PAUSE and not throughout:
        return None
    return f"no power for {length:.3g} s from {start:.4g} s, in wind that is enough"


def _standing(case: Case, order: Order, signals: Signals, windy: Mask) -> str | None:
    if signals.speed is None:
        return None
    slowest = 0.2 * float(signals.speed[signals.between(case.analysis_start)].max())
    if signals.speed_is_rotor:
        # The tips of a working rotor move several times as fast as the wind.
        slowest = order.rpm(min(case.wind_speed, order.rated))
    start, length = signals.longest(windy & (signals.speed <= slowest))
    if length < 5:
        return None
    return f"the speed is under {slowest:.1f} rpm for {length:.3g} s from {start:.4g} s, in wind that is enough"


def _has_good_wind(case: Case, order: Order, signals: Signals) -> Mask:
    """The steps at which the wind has been strong enough, and near enough to the rotor's axis, for some time."""
    never = np.zeros(len(signals.time), dtype=bool)
    if case.wind_speed < order.sure_wind:
        return never
    if "X" not in signals.wind or "Y" not in signals.wind:
        turns = case.model in ("ECD", "EDC", "series") or case.event == "yaw_fault" or abs(case.yaw) > _CROSSWIND / 2
        lull = case.wind_speed - 2 * (case.sigma or 0.0)
        return never if turns or lull < order.sure_wind else ~never
    heading = np.radians(case.nac_yaw if signals.yaw is None else signals.yaw)
    axial = signals.wind["X"] * np.cos(heading) + signals.wind["Y"] * np.sin(heading)
    sideways = signals.wind["Y"] * np.cos(heading) - signals.wind["X"] * np.sin(heading)
    lately = signals.trailing_mean(axial, 3)
    off_axis = np.degrees(np.abs(np.arctan2(signals.trailing_mean(sideways, 3), lately)))
    strong = (signals.trailing_mean(axial, _RECOVERY) >= order.sure_wind) & (lately > order.cut_in)
    return np.asarray(strong & (off_axis < _CROSSWIND))
