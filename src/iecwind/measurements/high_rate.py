"""Records of a sonic or cup anemometer at 1 Hz or faster, cut into 10-minute periods."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from iecwind.core.directions import bearing
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.core.uniform import UniformWind
from iecwind.measurements.options import MastOptions
from iecwind.measurements.records import TEN_MINUTES, Records
from iecwind.measurements.sensors import Sensor, ambiguous
from iecwind.measurements.tower_shadow import direction_near
from iecwind.standard.turbulence import QUANTILE_90

LONGEST_STEP = 1.0
LEAST_COVERAGE = 0.9


@dataclass(frozen=True, eq=False)
class Period:
    """Ten minutes at even steps, gaps interpolated. ``velocity`` is [u, v, w] along the mean wind, or [u] of a cup.

    ``direction`` is where the mean wind comes from: by the vane, or with a sonic's -x axis as north.
    """

    start: np.datetime64
    step: float
    velocity: Array
    direction: float
    tilt: float

    def uniform_wind(self) -> UniformWind:
        """The period as rows of a wind file. InflowWind's direction is clockwise, so against v."""
        u, v, w = np.vstack([self.velocity, np.zeros((3 - len(self.velocity), self.velocity.shape[1]))])
        direction = -np.degrees(np.unwrap(np.arctan2(v, u)))
        time = np.arange(len(u), dtype=np.float64) * self.step
        return UniformWind.from_columns(time, speed=np.hypot(u, v), direction=direction, vertical_speed=w)


def is_high_rate(records: Records) -> bool:
    """Whether the records are samples rather than statistics."""
    has_sigma = any("std" in sensor.columns for sensor in records.of("speed"))
    return records.timed and records.step <= LONGEST_STEP * 1.01 and not has_sigma


def instrument(records: Records, options: MastOptions) -> list[Sensor]:
    """A sonic's components, or else one anemometer."""
    components = [records.of(name) for name in "uvw"]
    if not options.speed and components[0] and components[1]:
        if max(map(len, components)) > 1:
            raise InputError("the file holds the components of several sonics; keep one sonic's columns")
        return [found[0] for found in components if found]
    if len(records.of("speed")) > 1 and not options.speed:
        raise ambiguous("the speed", records.of("speed"), "--speed")
    return records.of("speed")[:1]


def periods(records: Records, sensors: list[Sensor]) -> Iterator[Period]:
    """Counted from the first sample. One with less than 90 % of its samples is left out."""
    samples = np.array([records.get(sensor) for sensor in sensors])
    vane = np.radians(direction_near(records, sensors[0].height, only_first=records.vane_chosen))
    if len(sensors) == 1 and not np.isnan(vane).all():
        # x points south and y east, so that a wind from the north blows along x, as for a sonic.
        samples = samples[0] * np.array([np.cos(vane), -np.sin(vane)])
    valid = ~np.isnan(samples).any(axis=0)
    seconds, samples = ((records.time - records.time[0]) / np.timedelta64(1, "s"))[valid], samples[:, valid]
    # Stamps are kept to the millisecond, which a step such as 1/16 s is not.
    gaps = np.diff(seconds)
    step = float(gaps[np.abs(gaps - records.step) < 0.0015].mean()) if len(gaps) else records.step
    steps = round(TEN_MINUTES / step) if step > 0 else 0
    numbers, firsts, counts = np.unique((seconds + step / 2) // TEN_MINUTES, return_index=True, return_counts=True)
    for number, first, count in zip(numbers, firsts, counts, strict=True):
        if count >= LEAST_COVERAGE * steps > 0:
            even, own = TEN_MINUTES * (number + np.arange(steps) / steps), slice(first, first + count)
            velocity = np.array([np.interp(even, seconds[own], row[own]) for row in samples])
            start = records.time[0] + np.timedelta64(int(number * TEN_MINUTES), "s")
            yield _rotated(Period(start, TEN_MINUTES / steps, velocity, np.nan, np.nan))


def _rotated(period: Period) -> Period:
    """The double rotation: about z until the mean v is 0, then about the new y until the mean w is 0."""
    if len(period.velocity) == 1:
        return period
    x, y, *z = period.velocity
    yaw, tilt = np.arctan2(y.mean(), x.mean()), np.nan
    rows = [x * np.cos(yaw) + y * np.sin(yaw), y * np.cos(yaw) - x * np.sin(yaw)]
    if z:
        tilt = np.arctan2(z[0].mean(), rows[0].mean())
        rows = [rows[0] * np.cos(tilt) + z[0] * np.sin(tilt), rows[1], z[0] * np.cos(tilt) - rows[0] * np.sin(tilt)]
    direction = float(bearing(-y.mean(), x.mean()))
    return replace(period, velocity=np.array(rows), direction=direction, tilt=float(np.degrees(tilt)))


def period_table(found: list[Period]) -> pd.DataFrame:
    """The 10-minute statistics. ``cct`` is edition 3's measured value, √(σu² + σv² + σw²) / (1.375 σu)."""
    sigmas = np.full((len(found), 3), np.nan)
    for row, period in zip(sigmas, found, strict=True):
        row[: len(period.velocity)] = period.velocity.std(axis=1)
    speed = np.array([period.velocity[0].mean() for period in found])
    with np.errstate(divide="ignore", invalid="ignore"):
        return pd.DataFrame(
            {
                "start": [str(period.start)[:19].replace("T", " ") for period in found],
                "wind_speed": speed,
                "direction": [period.direction for period in found],
                "tilt": [period.tilt for period in found],
                **{f"sigma_{name}": column for name, column in zip("uvw", sigmas.T, strict=True)},
                "ti": sigmas[:, 0] / speed,
                "cct": np.linalg.norm(sigmas, axis=1) / sigmas[:, 0] / 1.375,
            }
        )


def nearest_period(table: pd.DataFrame, speed: float) -> tuple[int, float]:
    """The row nearest, in relative terms, to ``speed`` and the site's 90 % σ there; and that σ.

    The 90 % line is the least-squares line of σ on speed, raised by 1.28 standard deviations of its residuals.
    Where the speeds span too little for a line, σ is taken in proportion to speed.
    """
    speeds, sigmas = table["wind_speed"].to_numpy(), table["sigma_u"].to_numpy()
    if len(speeds) >= 10 and np.ptp(speeds) > 2:
        line = np.polyfit(speeds, sigmas, 1)
        target = np.polyval(line, speed) + QUANTILE_90 * (sigmas - np.polyval(line, speeds)).std(ddof=2)
    else:
        ti = table["ti"].dropna()
        target = speed * (ti.mean() + (QUANTILE_90 * ti.std() if len(ti) > 1 else 0))
    if not 0 < target < np.inf:
        raise InputError(f"the records give no σ at {speed:g} m/s")
    return int(np.hypot(speeds / speed - 1, sigmas / target - 1).argmin()), float(target)
