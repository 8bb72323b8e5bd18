"""Records of a short interval, combined into those of a longer one."""

from dataclasses import replace

import numpy as np
import pandas as pd

from iecwind.core.directions import bearing
from iecwind.measurements.records import Records


def averaged(records: Records, seconds: float, coverage: float) -> Records:
    """Periods on the clock, named by their start. One with less than ``coverage`` of its records is missing.

    A period's variance is the mean of its records' variances plus the variance of their means.
    """
    length = np.timedelta64(round(seconds * 1000), "ms")
    ticks = records.time.astype("int64") // length.astype("int64")
    periods, index = np.unique(ticks, return_inverse=True)
    values = {}
    for sensor in records.sensors:
        mean = records.get(sensor)
        frame = pd.DataFrame({statistic: records.get(sensor, statistic) for statistic in sensor.columns})
        frame["variance"] = records.get(sensor, "std") ** 2
        if sensor.quantity == "direction":
            frame["east"], frame["north"] = np.sin(np.radians(mean)), np.cos(np.radians(mean))
        groups = frame.groupby(index)
        means, enough = groups.mean(), groups.count() >= coverage * seconds / records.step - 1e-9
        if sensor.quantity == "direction":
            east, north = means["east"].to_numpy(), means["north"].to_numpy()
            between = np.degrees(np.sqrt(-2 * np.log(np.clip(np.hypot(east, north), 1e-9, 1)))) ** 2
            means["mean"] = bearing(east, north)
        else:
            between = groups["mean"].var(ddof=0).to_numpy()
        means["std"] = np.sqrt(means["variance"] + between)
        for statistic, name in sensor.columns.items():
            column = (
                means[statistic]
                if statistic in ("mean", "std")
                else groups[statistic].agg("min" if statistic == "min" else "max")
            )
            values[name] = column.where(enough[statistic]).to_numpy(dtype=float, copy=True)
    time = np.datetime64(0, "ms") + periods * length
    return replace(records, time=time, step=seconds, values=values)
