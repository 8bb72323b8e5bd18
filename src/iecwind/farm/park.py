"""The Park wake model (Katic, Højstrup and Jensen, 1986)."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from iecwind.climate.distribution import DEGREES
from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array
from iecwind.farm.model import ONSHORE_DECAY, Farm
from iecwind.files.text import parse_number

# Directions are solved together in blocks of about this many values.
_BLOCK = 4_000_000


def wake_decay_of(choice: float | str | None, ti: float | None) -> float:
    """The wake decay constant: a number, by default the usual one on land, or for ``ti`` k = 0.47 TI + 0.04."""
    if str(choice).strip().lower() == "ti":
        if ti is None:
            raise InputError("--wake-decay ti needs an ambient TI and a climate")
        return 0.47 * ti + 0.04
    value = parse_number(choice.strip(), "wake_decay, if not ti,") if isinstance(choice, str) else choice
    value = ONSHORE_DECAY if value is None else value
    require_range("wake_decay", value, 0.005, 0.5)
    return value


def induction(ct: Array) -> Array:
    """The deficit just behind a rotor, 1 − √(1 − Ct). Momentum theory ends at Ct = 1."""
    return np.asarray(1 - np.sqrt(1 - np.minimum(ct, 1)))


def waked_speeds(farm: Farm, speeds: Array, *, regulated: bool = False) -> Iterator[tuple[slice, Array]]:
    """Blocks of degrees, and the speeds [degree, turbine, speed] at the turbines for each reference speed.

    One wake takes U (1 − √(1 − Ct)) (D/(D + 2 k x))² from the part of a rotor that it covers, where U is that rotor's
    free speed and Ct is read at the waked speed of the turbine upwind. Wakes add as a root sum of squares.
    """
    step = max(1, _BLOCK // (len(farm.positions) * len(speeds)))
    for start in range(0, 360, step):
        block = slice(start, start + step)
        yield block, _solve(farm, block, speeds, regulated)


def _solve(farm: Farm, block: slice, speeds: Array, regulated: bool) -> Array:
    """Turbines are taken from upwind to downwind, the same rank in all directions at once."""
    turning = farm.turning[block]
    common = turning.mean(axis=1, keepdims=True)
    angle = np.radians(DEGREES[block, None] + common)
    x, y = farm.layout.offsets(0)
    along, across = -x * np.sin(angle) - y * np.cos(angle), y * np.sin(angle) - x * np.cos(angle)
    order = along.argsort(axis=1, kind="stable")
    along, across, own_turning, speed_up = (
        np.take_along_axis(values, order, axis=1) for values in (along, across, turning - common, farm.speed_up[block])
    )
    heights, bent = farm.hub_heights[order], np.radians(own_turning) if own_turning.any() else None
    directions, count = order.shape
    result, squares = np.empty((2, directions, count, len(speeds)))
    every = np.arange(directions)
    for rank in range(count):
        rows, sources, weights = _wakes_on(farm, rank, along, across, heights, bent)
        starts = np.searchsorted(rows, np.arange(directions + 1))
        wakes = csr_array((weights, rows * count + sources, starts), shape=(directions, directions * count))
        deficit = np.sqrt(wakes @ squares.reshape(-1, len(speeds)))
        speed = speed_up[:, rank, None] * speeds * np.maximum(1 - deficit, 0)
        ct = farm.ct_at(speed)
        if regulated and farm.rules:
            turbine = order[:, rank]
            ct[farm.rules.stops(turbine, DEGREES[block] + turning[every, turbine], speed)] = 0
        squares[:, rank] = induction(ct) ** 2
        result[every, order[:, rank]] = speed
    return np.asarray(result)


def _wakes_on(
    farm: Farm, rank: int, along: Array, across: Array, heights: Array, bent: Array | None
) -> tuple[NDArray[np.intp], NDArray[np.intp], Array]:
    """The direction and the source's rank of each wake that touches a rotor, and its weight squared."""
    x, y = along[:, rank, None] - along[:, :rank], across[:, rank, None] - across[:, :rank]
    if bent is not None:
        # A wake runs along the mean of the directions at its two ends.
        cos, sin = np.cos(angle := (bent[:, rank, None] + bent[:, :rank]) / 2), np.sin(angle)
        x, y = x * cos + y * sin, y * cos - x * sin
    rows, sources = np.nonzero((np.abs(y) < farm.diameter + farm.wake_decay * x) & (x > 1e-6))
    rotor, y = farm.diameter / 2, y[rows, sources]
    wake = rotor + farm.wake_decay * x[rows, sources]
    own, other = heights[rows, rank], heights[rows, sources]
    covered = overlap(wake, rotor, np.hypot(y, own - other)) ** 2
    if farm.mirror:
        covered += overlap(wake, rotor, np.hypot(y, own + other)) ** 2
    return rows, sources, covered * (rotor / wake) ** 4


def overlap(wake: Array, rotor: float, distance: Array) -> Array:
    """The share of a rotor's disc that a larger circle covers, from their radii and the distance of their centres."""
    share = (distance <= wake - rotor).astype(float)
    partly = (distance > wake - rotor) & (distance < wake + rotor)
    big, d = wake[partly], distance[partly]
    area = np.zeros_like(d)
    for radius, other in ((big, rotor), (rotor, big)):
        half = np.arccos(np.clip((d**2 + radius**2 - other**2) / (2 * d * radius), -1, 1))
        area += radius**2 * (half - np.sin(2 * half) / 2)
    share[partly] = area / (np.pi * rotor**2)
    return share
