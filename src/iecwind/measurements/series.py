"""A cleaned campaign as tables of records. Their columns are named so that iecwind reads them back."""

import numpy as np
import pandas as pd

from iecwind.measurements.campaign import Campaign
from iecwind.measurements.reading.units import UNITS, kind_of
from iecwind.measurements.records import Records
from iecwind.measurements.sensors import Sensor

_COMPASS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")


def hub_series(campaign: Campaign) -> pd.DataFrame:
    """The series that the results rest on, by time. ``flags`` names the filters that took something from a record."""
    place = f" {campaign.height:g} m" if campaign.height else ""
    instrument = "lidar " if campaign.anemometers[0].remote else ""
    columns = {
        f"{instrument}speed{place} (m/s)": campaign.speed,
        f"{instrument}speed{place} std (m/s)": campaign.sigma,
        f"{instrument}speed{place} gust (m/s)": campaign.gust,
        f"{instrument}direction{place} (deg)": campaign.direction,
    }
    frame = pd.DataFrame(columns, index=_time_index(campaign.records)).dropna(axis=1, how="all")
    return frame.assign(flags=_flags(campaign))


def sensor_series(campaign: Campaign) -> pd.DataFrame:
    """Every sensor's cleaned records in SI, at its own height and with nothing filled."""
    records = campaign.records
    columns = {}
    stems: list[str] = []
    for sensor in records.sensors:
        stem = _stem(sensor)
        stems.append(stem)
        if stems.count(stem) > 1:
            stem += f" no{stems.count(stem)}"
        unit = next(iter(UNITS[kind_of(sensor.quantity)]))
        for statistic in sensor.columns:
            name = stem if statistic == "mean" else f"{stem} {statistic}"
            columns[f"{name} ({unit})"] = records.get(sensor, statistic)
    return pd.DataFrame(columns, index=_time_index(records))


def _stem(sensor: Sensor) -> str:
    parts = [
        "lidar" if sensor.remote else "",
        sensor.quantity.replace("_", " "),
        "" if sensor.height is None else f"{sensor.height:g} m",
        "" if sensor.boom is None else _COMPASS[round(sensor.boom / 22.5) % 16],
    ]
    return " ".join(filter(None, parts))


def _time_index(records: Records) -> "pd.Index[int] | pd.DatetimeIndex":
    """The stamps as the files have them, under a name that tells their clock; or else the number of each record."""
    if not records.timed:
        return pd.Index(np.arange(len(records.time)) + 1, name="record")
    offset = records.clock.utc_offset
    notes = ["end of interval"] if records.clock.stamps_at_end else []
    if offset is not None:
        hours, minutes = divmod(round(abs(offset) * 60), 60)
        notes.append(f"UTC{'-' if offset < 0 else '+'}{hours:02d}:{minutes:02d}")
    name = f"timestamp ({' '.join(notes)})" if notes else "timestamp"
    return pd.DatetimeIndex(records.time, name=name)


def _flags(campaign: Campaign) -> list[str]:
    time = campaign.records.time
    marks = {"filled": campaign.filled, "calm": campaign.calm}
    names = {sensor.name for sensor in campaign.anemometers}
    for part in campaign.removed:
        if part.sensor in names:
            mark = marks.setdefault(part.filter, np.zeros(len(time), dtype=bool))
            # Short records were combined into the period that starts at or before them.
            mark[np.searchsorted(time, part.time, side="right") - 1] = True
    flags = [""] * len(time)
    for name, mark in marks.items():
        for index in np.flatnonzero(mark):
            flags[index] = f"{flags[index]} {name}".lstrip()
    return flags
