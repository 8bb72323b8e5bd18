"""Records of a short interval, combined into those of a longer one."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from iecwind.core.directions import bearing
from iecwind.core.types import Array
from iecwind.measurements.reading.clock import fills_period
from iecwind.measurements.records import Records
from iecwind.measurements.sensors import Sensor


def averaged(records: Records, seconds: float, coverage: float) -> Records:
    """The records combined into periods of ``seconds``, which are aligned with the clock and named by their start.

    A value is missing if its period has less than the share ``coverage`` of its records.
    """
    length = np.timedelta64(round(seconds * 1000), "ms")
    period_numbers = records.time.astype("int64") // length.astype("int64")
    periods, period_of_record = np.unique(period_numbers, return_inverse=True)
    # A logger may have been set to the longer interval for part of the time.
    is_one_record = np.bincount(period_of_record, fills_period(records.time, seconds)) > 0
    least_count = np.where(is_one_record, 1, coverage * seconds / records.step - 1e-9)
    values: dict[str, Array] = {}
    for sensor in records.sensors:
        values |= _averaged_columns(records, sensor, period_of_record, least_count)
    time = np.datetime64(0, "ms") + periods * length
    return replace(records, time=time, step=seconds, values=values, poor={})


def _averaged_columns(
    records: Records, sensor: Sensor, period_of_record: NDArray[np.intp], least_count: Array
) -> dict[str, Array]:
    """The columns of one sensor. A period's variance is the mean of the variances plus the variance of the means."""
    frame = pd.DataFrame({statistic: records.get(sensor, statistic) for statistic in sensor.columns})
    frame["variance"] = records.get(sensor, "std") ** 2
    if sensor.quantity == "direction":
        angle = np.radians(records.get(sensor))
        frame["east"] = np.sin(angle)
        frame["north"] = np.cos(angle)
    groups = frame.groupby(period_of_record)
    means = groups.mean()
    if sensor.quantity == "direction":
        east = means["east"].to_numpy()
        north = means["north"].to_numpy()
        variance_of_means = _circular_std(east, north) ** 2
        means["mean"] = bearing(east, north)
    else:
        variance_of_means = np.asarray(groups["mean"].var(ddof=0))
    means["std"] = np.sqrt(means["variance"] + variance_of_means)

    enough = groups.count().ge(least_count, axis=0)
    columns = {}
    for statistic, name in sensor.columns.items():
        if statistic in ("mean", "std"):
            column = means[statistic]
        elif statistic == "min":
            column = groups[statistic].min()
        else:
            column = groups[statistic].max()
        columns[name] = column.where(enough[statistic]).to_numpy(dtype=float, copy=True)
    return columns


def _circular_std(east: Array, north: Array) -> Array:
    """The standard deviation of directions in degrees, from the mean of their unit vectors."""
    length = np.clip(np.hypot(east, north), 1e-9, 1)
    return np.asarray(np.degrees(np.sqrt(-2 * np.log(length))))
