"""Records of a sonic or cup anemometer at 1 Hz or faster, cut into 10-minute periods."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from iecwind.core.directions import bearing
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.core.uniform import UniformWind
from iecwind.measurements.columns import COMPONENTS
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.clock import TEN_MINUTES
from iecwind.measurements.records import Records, time_text
from iecwind.measurements.sensors import Sensor, ambiguous
from iecwind.measurements.tower_shadow import direction_near
from iecwind.standard.turbulence import QUANTILE_90

LONGEST_STEP = 1.0
LEAST_COVERAGE = 0.9


@dataclass(frozen=True, eq=False)
class Period:
    """Ten minutes of samples at even steps, with gaps interpolated.

    ``velocity`` is [u, v, w] with u along the mean wind, or [u] for a cup without a vane.
    ``direction`` is where the mean wind comes from: by the vane, or with a sonic's -x axis as north.
    """

    start: np.datetime64
    step: float
    velocity: Array
    direction: float
    tilt: float

    def uniform_wind(self) -> UniformWind:
        """The period as rows of a wind file. A component that was not measured is 0."""
        component_count, step_count = self.velocity.shape
        unmeasured = np.zeros((3 - component_count, step_count))
        u, v, w = np.vstack([self.velocity, unmeasured])
        # InflowWind's direction is clockwise, so its sign is opposite to that of v.
        direction = -np.degrees(np.unwrap(np.arctan2(v, u)))
        time = np.arange(step_count, dtype=np.float64) * self.step
        return UniformWind.from_columns(time, speed=np.hypot(u, v), direction=direction, vertical_speed=w)


def is_high_rate(records: Records) -> bool:
    """Whether the records are samples rather than statistics."""
    has_sigma = any("std" in sensor.columns for sensor in records.of("speed"))
    return records.timed and records.step <= LONGEST_STEP * 1.01 and not has_sigma


def instrument(records: Records, options: MastOptions) -> list[Sensor]:
    """A sonic's components, or else one anemometer."""
    if not options.speed and records.of("u") and records.of("v"):
        if any(len(records.of(component)) > 1 for component in COMPONENTS):
            raise InputError("the file holds the components of several sonics; keep one sonic's columns")
        return records.of("u") + records.of("v") + records.of("w")
    anemometers = records.of("speed")
    if len(anemometers) > 1 and not options.speed:
        raise ambiguous("the speed", anemometers, "--speed")
    return anemometers[:1]


def periods(records: Records, sensors: list[Sensor]) -> Iterator[Period]:
    """The 10-minute periods, counted from the first sample. One with less than 90 % of its samples is left out."""
    seconds, samples = _valid_samples(records, sensors)
    step = _exact_step(seconds, records.step)
    step_count = round(TEN_MINUTES / step) if step > 0 else 0
    if step_count == 0:
        return
    period_of_sample = (seconds + step / 2) // TEN_MINUTES
    numbers, firsts, counts = np.unique(period_of_sample, return_index=True, return_counts=True)
    for number, first, count in zip(numbers, firsts, counts, strict=True):
        if count < LEAST_COVERAGE * step_count:
            continue
        even_seconds = TEN_MINUTES * (number + np.arange(step_count) / step_count)
        within = slice(first, first + count)
        velocity = np.array([np.interp(even_seconds, seconds[within], row[within]) for row in samples])
        start = records.time[0] + np.timedelta64(int(number * TEN_MINUTES), "s")
        yield _rotated(Period(start, TEN_MINUTES / step_count, velocity, direction=np.nan, tilt=np.nan))


def _valid_samples(records: Records, sensors: list[Sensor]) -> tuple[Array, Array]:
    """The samples that have every component: seconds since the first record, and velocity [component, sample]."""
    samples = np.array([records.get(sensor) for sensor in sensors])
    vane = np.radians(direction_near(records, sensors[0].height, only_first=records.vane_chosen))
    if len(sensors) == 1 and not np.isnan(vane).all():
        # x points south and y east, so that a wind from the north blows along x, as for a sonic.
        samples = samples[0] * np.array([np.cos(vane), -np.sin(vane)])
    valid = ~np.isnan(samples).any(axis=0)
    seconds = (records.time - records.time[0]) / np.timedelta64(1, "s")
    return seconds[valid], samples[:, valid]


def _exact_step(seconds: Array, rounded_step: float) -> float:
    """The mean of the usual gaps. Times are rounded to the millisecond, so no one gap shows a step such as 1/16 s."""
    gaps = np.diff(seconds)
    if not len(gaps):
        return rounded_step
    usual = np.abs(gaps - rounded_step) < 0.0015
    return float(gaps[usual].mean())


def _rotated(period: Period) -> Period:
    """The double rotation: about z until the mean v is 0, then about the new y until the mean w is 0."""
    if len(period.velocity) == 1:
        return period
    x, y = period.velocity[:2]
    direction = float(bearing(-y.mean(), x.mean()))
    yaw = np.arctan2(y.mean(), x.mean())
    along = x * np.cos(yaw) + y * np.sin(yaw)
    v = y * np.cos(yaw) - x * np.sin(yaw)
    if len(period.velocity) == 2:
        return replace(period, velocity=np.array([along, v]), direction=direction)
    z = period.velocity[2]
    tilt = np.arctan2(z.mean(), along.mean())
    u = along * np.cos(tilt) + z * np.sin(tilt)
    w = z * np.cos(tilt) - along * np.sin(tilt)
    return replace(period, velocity=np.array([u, v, w]), direction=direction, tilt=float(np.degrees(tilt)))


def period_table(found: list[Period]) -> pd.DataFrame:
    """The 10-minute statistics. ``cct`` is edition 3's measured value, √(σu² + σv² + σw²) / (1.375 σu)."""
    sigmas = np.full((len(found), 3), np.nan)
    for row, period in zip(sigmas, found, strict=True):
        row[: len(period.velocity)] = period.velocity.std(axis=1)
    speed = np.array([period.velocity[0].mean() for period in found])
    with np.errstate(divide="ignore", invalid="ignore"):
        return pd.DataFrame(
            {
                "start": [time_text(period.start) for period in found],
                "wind_speed": speed,
                "direction": [period.direction for period in found],
                "tilt": [period.tilt for period in found],
                "sigma_u": sigmas[:, 0],
                "sigma_v": sigmas[:, 1],
                "sigma_w": sigmas[:, 2],
                "ti": sigmas[:, 0] / speed,
                "cct": np.linalg.norm(sigmas, axis=1) / sigmas[:, 0] / 1.375,
            }
        )


def nearest_period(table: pd.DataFrame, speed: float) -> tuple[int, float]:
    """The row nearest, in relative terms, to ``speed`` and to the site's 90 % σ at that speed; and that σ."""
    sigma = _representative_sigma(table, speed)
    if not 0 < sigma < np.inf:
        raise InputError(f"the records give no σ at {speed:g} m/s")
    speed_errors = table["wind_speed"].to_numpy() / speed - 1
    sigma_errors = table["sigma_u"].to_numpy() / sigma - 1
    return int(np.hypot(speed_errors, sigma_errors).argmin()), sigma


def _representative_sigma(table: pd.DataFrame, speed: float) -> float:
    """The 90 % σ: the least-squares line of σ on speed, raised by 1.28 standard deviations of its residuals.

    If the periods are too few or their speeds too alike for a line, σ is taken in proportion to speed.
    """
    speeds = table["wind_speed"].to_numpy()
    sigmas = table["sigma_u"].to_numpy()
    if len(speeds) >= 10 and np.ptp(speeds) > 2:
        line = np.polyfit(speeds, sigmas, 1)
        residuals = sigmas - np.polyval(line, speeds)
        return float(np.polyval(line, speed) + QUANTILE_90 * residuals.std(ddof=2))
    ti = table["ti"].dropna()
    ti_std = ti.std() if len(ti) > 1 else 0
    return float(speed * (ti.mean() + QUANTILE_90 * ti_std))
