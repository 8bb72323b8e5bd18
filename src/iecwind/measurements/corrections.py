"""Corrections to an anemometer's readings. Each changes its mean, σ and extremes together."""

import numpy as np

from iecwind.core.errors import InputError, require_choice, require_range, shown
from iecwind.files.text import parse_number
from iecwind.measurements.columns import column_named
from iecwind.measurements.records import Records
from iecwind.measurements.sensors import Sensor

# Hale, Fusina and Brower, Wind Energy 15 (2012), as tabulated in One Energy's "Wind Resource Assessment
# Methodology" (2021): at 4, 5, ... 16 m/s, the drift per 1e7 Hz of accumulated signal, and the initial offset.
_WHIP_SPEEDS = np.arange(4.0, 17.0)
_WHIP = {
    "I": (
        (0.144, 0.785, 1.790, 2.470, 2.140, 1.714, 1.383, 1.022, 0.906, 0.910, 0.746, 0.286, 0.036),
        (0.087, 0.092, 0.098, 0.120, 0.159, 0.179, 0.185, 0.179, 0.162, 0.145, 0.136, 0.132, 0.132),
    ),
    "II": (
        (0.145, 0.752, 1.779, 2.406, 2.045, 1.619, 1.284, 0.963, 0.788, 0.846, 0.745, 0.242, 0.000),
        (0.083, 0.083, 0.084, 0.101, 0.138, 0.161, 0.168, 0.163, 0.149, 0.132, 0.120, 0.120, 0.120),
    ),
}
# The usual transfer function of an NRG #40.
_NRG_SLOPE = 0.765  # m/s per Hz
_NRG_OFFSET = 0.35  # m/s


def recalibrate(records: Records, correction: str) -> None:
    """Apply ``COLUMN=old slope:old offset:new slope:new offset``. σ takes the ratio of slopes and no offset."""
    sensor, text = _sensor_and_value(records, correction)
    fields = text.split(":")
    if len(fields) != 4:
        raise InputError(f"--recalibrate {shown(correction)}: write COLUMN=old slope:old offset:new slope:new offset")
    numbers = [parse_number(field, "a value of --recalibrate") for field in fields]
    old_slope, old_offset, new_slope, new_offset = numbers
    ratio = new_slope / old_slope if old_slope else np.inf
    require_range("the ratio of the slopes", ratio, 0.01, 100)
    for statistic, name in sensor.columns.items():
        values = records.values[name]
        if statistic == "std":
            # Adding 0.0 turns a negative zero into zero.
            records.values[name] = values * new_slope / old_slope + 0.0
        else:
            records.values[name] = (values - old_offset) * new_slope / old_slope + new_offset
    records.notices.append(f"Recalibrated {', '.join(sensor.columns.values())}.")


def correct_whip(records: Records, correction: str) -> None:
    """Apply ``COLUMN=I`` or ``COLUMN=II``, for an NRG #40 of 2006 to 2008 that reads low from dry friction whip.

    The accumulated signal is the sum of the 10-minute mean frequencies since the first record.
    """
    sensor, kind = _sensor_and_value(records, correction)
    require_choice("whip correction", kind.upper(), _WHIP)
    speed = records.get(sensor)
    frequency = np.maximum(speed - _NRG_OFFSET, 0) / _NRG_SLOPE
    signal = np.nancumsum(frequency) * records.step / 600
    drifts, offsets = _WHIP[kind.upper()]
    drift = np.interp(speed, _WHIP_SPEEDS, drifts)
    offset = np.interp(speed, _WHIP_SPEEDS, offsets)
    bias = np.where((speed >= 3.5) & (speed < 16.5), offset + drift * signal / 1e7, 0.0)
    for statistic, name in sensor.columns.items():
        if statistic != "std":
            records.values[name] = records.values[name] + bias
    records.notices.append(f"Dry friction whip: raised {sensor.name} by {bias.mean():.3f} m/s on average.")


def _sensor_and_value(records: Records, correction: str) -> tuple[Sensor, str]:
    name, mark, value = correction.rpartition("=")
    anemometers = {sensor.name: sensor for sensor in records.of("speed")}
    if not mark:
        raise InputError(f"{shown(correction)} must name an anemometer's column, then '=' and the correction")
    column = column_named(name.strip(), list(anemometers))
    return anemometers[column], value.strip()
