"""Made-up climates whose truth is known, for trying the intervals of ``site`` and ``ti``.

A regional wind drives both a reference and a site. None of the models is one that iecwind assumes: the site is not a
line of the reference, and its annual maxima are not drawn from a Gumbel distribution.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from iecwind import SiteOptions
from iecwind.measurements.campaign import Campaign
from iecwind.measurements.records import Records
from iecwind.measurements.sensors import Sensor
from iecwind.site import uncertainty
from iecwind.site.extremes import extreme_speeds
from iecwind.site.long_term import long_term
from iecwind.site.reference import Reference
from iecwind.site.series import season_weights

YEAR = 8766
START = np.datetime64("2000-01-01T00", "h")


@dataclass(frozen=True)
class World:
    """Memories are in hours. The other figures are shares: amplitudes of cycles, or standard deviations."""

    memory: float = 24  # of the regional wind
    steady: float = 0.6  # its prevailing part
    power: float = 1.0  # above 1, the Weibull's shape is below 2
    season: float = 0.14
    years: float = 0.04  # a factor for each year
    reference_noise: float = 0.12
    site_noise: float = 0.10
    noise_memory: float = 5
    sectors: float = 0.08  # the site's speed-up by direction
    bend: float = 1.0  # the site's speed is the regional one to this power
    ratio_season: float = 0.03
    drift: float = 0.015  # of the site against the region, with a memory of three months
    within_hour: float = 0.06
    sigma_spells: float = 0.10  # the persistent scatter of σ
    sigma_memory: float = 6
    sigma_noise: float = 0.15
    sigma_sectors: float = 0.08


WORLDS = {
    "plain": World(),
    "hills": World(
        power=1.1, reference_noise=0.2, site_noise=0.14, sectors=0.25, ratio_season=0.05, drift=0.02, sigma_sectors=0.25
    ),
    "sea": World(
        memory=36,
        power=0.9,
        season=0.2,
        years=0.03,
        reference_noise=0.07,
        site_noise=0.05,
        sectors=0.02,
        ratio_season=0.02,
        drift=0.01,
        within_hour=0.04,
        sigma_spells=0.2,
        sigma_memory=24,
    ),
    "stormy": World(memory=14, power=1.15, years=0.065, bend=1.08, noise_memory=12, sigma_noise=0.3),
    # The methods and their defaults were settled before this one was first run.
    "trades": World(
        memory=48,
        steady=1.8,
        season=0.1,
        years=0.05,
        reference_noise=0.15,
        site_noise=0.08,
        noise_memory=9,
        sectors=0.15,
        bend=0.92,
        ratio_season=0.045,
        drift=0.025,
        within_hour=0.08,
        sigma_spells=0.15,
        sigma_memory=12,
        sigma_noise=0.2,
        sigma_sectors=0.15,
    ),
}


class Hours(NamedTuple):
    reference: np.ndarray
    direction: np.ndarray
    site: np.ndarray


def wandering(random, count, memory):
    """A series of unit variance that forgets its past over ``memory`` steps."""
    keep = np.exp(-1 / memory)
    series, _ = lfilter([np.sqrt(1 - keep**2)], [1, -keep], random.normal(size=count), zi=[keep * random.normal()])
    return series


def simulate(world, count, random):
    """So many hours from a New Year."""
    east = wandering(random, count, world.memory) + world.steady
    north = wandering(random, count, world.memory)
    angle = np.arctan2(-east, -north)
    phase = 2 * np.pi * np.arange(count) / YEAR
    yearly = np.exp(world.years * random.normal(size=count // YEAR + 1)).repeat(YEAR)[:count]
    regional = (np.hypot(east, north) / np.hypot(world.steady, 1.3)) ** world.power
    regional *= (1 + world.season * np.cos(phase)) * yearly
    # Errors grow more slowly than the speed, as those of a reanalysis do.
    spread = np.sqrt(regional)
    reference = regional + world.reference_noise * spread * wandering(random, count, world.noise_memory)
    site = regional**world.bend + world.site_noise * spread * wandering(random, count, world.noise_memory)
    site *= 1 + world.sectors * np.sin(2 * angle + 1) + world.ratio_season * np.cos(phase - 1)
    site *= 1 + world.drift * wandering(random, count // 24 + 1, 90).repeat(24)[:count]
    return Hours(6 * np.abs(reference), np.degrees(angle) % 360, 7 * np.abs(site))


def ten_minutes(world, hourly, random):
    """Six speeds for each hour, with the hour's mean."""
    swing = random.normal(size=(len(hourly), 6))
    swing -= swing.mean(axis=1, keepdims=True)
    return hourly[:, None] * (1 + world.within_hour * swing)


def truth(world, centuries, random):
    """The mean speed, and the 10-minute speed that 2 % of the years exceed, counted over a very long time."""
    means = []
    maxima = []
    for _ in range(centuries):
        years = simulate(world, 100 * YEAR, random).site.reshape(100, YEAR)
        means.append(years.mean())
        highest = np.partition(years, -40, axis=1)[:, -40:]
        maxima.append(ten_minutes(world, highest.ravel(), random).reshape(100, -1).max(axis=1))
    return np.mean(means), np.quantile(maxima, 0.98)


def turbulence(world, days, random):
    """The speed and σ of each ten minutes of a campaign."""
    hours = simulate(world, 24 * days, random)
    speed = ten_minutes(world, hours.site, random).ravel()
    logarithm = world.sigma_spells * wandering(random, len(speed), 6 * world.sigma_memory)
    logarithm += world.sigma_noise * random.normal(size=len(speed))
    logarithm += world.sigma_sectors * np.sin(np.radians(hours.direction)).repeat(6)
    return speed, 0.12 * (0.75 * speed + 3.8) * np.exp(logarithm)


def campaign_of(time, speed, direction):
    """10-minute records as iecwind has them after cleaning."""
    sensor = Sensor("speed", 80.0, None, {"mean": "speed"})
    records = Records(time.astype("datetime64[ms]"), 600.0, {"speed": speed}, [sensor])
    nothing = np.full(len(speed), np.nan)
    never = np.zeros(len(speed), dtype=bool)
    return Campaign(records, [sensor], 80.0, speed, nothing, nothing, direction, never, never, None, [], [])


def reference_of(time, speed, direction):
    """Hourly records as iecwind has them after reading."""
    index = pd.DatetimeIndex(time.astype("datetime64[s]"), name="time")
    wind = pd.DataFrame({"speed": speed, "direction": direction}, index)
    return Reference("reference", 100.0, wind, {}, None, pd.DataFrame(), [])


def mast_and_reference(world, years, days, random):
    """A reference of so many years, and a campaign that starts on any day of them."""
    hours = simulate(world, years * YEAR, random)
    time = START + np.arange(years * YEAR)
    first = 24 * random.integers(years * 365 - days)
    during = slice(first, first + 24 * days)
    speed = ten_minutes(world, hours.site[during], random).ravel()
    stamps = time[first] + np.arange(len(speed)) * np.timedelta64(10, "m")
    campaign = campaign_of(stamps, speed, hours.direction[during].repeat(6))
    return campaign, reference_of(time, hours.reference, hours.direction)


def estimates(campaign, reference, with_v50=True, stated=None):
    """The estimate and the ends of its interval, for the ``mean`` and for ``v50``."""
    series = long_term(campaign, reference, SiteOptions(), 3.0)
    mean = season_weights(series.wind.index) @ series.wind["speed"]
    found = {"mean": (mean, *uncertainty.mean_interval(mean, uncertainty.mean_terms(series, stated or {})))}
    if reference and with_v50:
        line_error = series.hold_out.storm_error
        extremes = extreme_speeds(campaign, series.wind["speed"], 1.0, None, "in-land", 1, {}, line_error).summary
        found["v50"] = (extremes["v50"], extremes["v50_low"], extremes["v50_high"])
    return found
