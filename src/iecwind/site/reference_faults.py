"""What may be wrong with the winds of a reference: parts under other names, stuck values and spikes."""

import numpy as np

from iecwind.core.types import Array, Times
from iecwind.measurements.filters import stuck_records
from iecwind.measurements.records import time_text
from iecwind.measurements.sensors import Sensor, same_level

# The speed and the direction of each source.
Winds = dict[Sensor, tuple[Array, Array]]

# A speed stands alone if it is more than twice both its neighbours. It is a spike if it is also this many times
# the highest speed that does not.
_SPIKE = 1.25


def joined(winds: Winds) -> tuple[Winds, list[str]]:
    """Winds at one height that share no time are one series, as when two files name it differently."""
    result: Winds = {}
    notices = []
    for sensor, (speed, direction) in winds.items():
        for earlier, (earlier_speed, earlier_direction) in result.items():
            at_one_height = earlier.height == sensor.height or same_level(earlier.height, sensor.height)
            if at_one_height and np.isnan(earlier_speed + speed).all():
                is_new = np.isnan(earlier_speed)
                result[earlier] = np.where(is_new, speed, earlier_speed), np.where(is_new, direction, earlier_direction)
                notices.append(f"Reference: {earlier.name!r} and {sensor.name!r} share no time, and are one series.")
                break
        else:
            result[sensor] = speed, direction
    return result, notices


def without_stuck(winds: Winds) -> tuple[Winds, dict[Sensor, int]]:
    """The winds with NaN where the speed stands still, and the number of such records in each."""
    result = {}
    counts = {}
    for sensor, (speed, direction) in winds.items():
        stuck = stuck_records(speed, None, "speed")
        result[sensor] = np.where(stuck, np.nan, speed), direction
        counts[sensor] = int(np.count_nonzero(stuck))
    return result, counts


def warnings_about(time: Times, winds: Winds, chosen: Sensor, stuck: int) -> list[str]:
    """What casts doubt on the ``chosen`` wind, of which ``stuck`` records were left out."""
    speed = winds[chosen][0]
    known = ~np.isnan(speed)
    name = f"the reference's {chosen.name!r}"
    notices = []
    if stuck:
        weight = "WARNING: " if stuck > 0.01 * len(speed) else ""
        notices.append(f"{weight}{stuck:,} records of {name} do not change, and were left out as stuck.")
    for other, (other_speed, _) in winds.items():
        unused = np.count_nonzero(~known & ~np.isnan(other_speed))
        if unused > 0.1 * np.count_nonzero(known):
            notices.append(f"WARNING: {unused:,} records have {other.name!r} but not {name}, and are not used.")
            break
    spike = _spike(speed[known])
    if spike is not None:
        notices.append(
            f"WARNING: {name} jumps to {speed[known][spike]:.1f} m/s for one record, at "
            f"{time_text(time[known][spike])}, far above its storms. If that is a fault, delete it: it raises V50."
        )
    return notices


def _spike(speed: Array) -> int | None:
    """The index of the highest speed, if it is a spike. It is kept, since a thunderstorm looks the same."""
    if len(speed) < 3:
        return None
    stands_alone = speed > 2 * np.maximum(np.roll(speed, 1), np.roll(speed, -1))
    highest = int(speed.argmax())
    return highest if speed[highest] > _SPIKE * speed[~stands_alone].max() else None
