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
    """The wake decay constant k. The choice is a number, None for the usual one on land, or ``ti``: 0.47 TI + 0.04."""
    if str(choice).strip().lower() == "ti":
        if ti is None:
            raise InputError("--wake-decay ti needs an ambient TI and a climate")
        return 0.47 * ti + 0.04
    if choice is None:
        return ONSHORE_DECAY
    value = parse_number(choice.strip(), "wake_decay, if not ti,") if isinstance(choice, str) else choice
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
    """The waked speeds in a block of directions.

    In each direction the turbines are ranked from upwind to downwind. Each rank is solved in all directions at once.
    """
    turning = farm.turning[block]
    common_turning = turning.mean(axis=1, keepdims=True)
    angle = np.radians(DEGREES[block, None] + common_turning)
    east, north = farm.layout.offsets(0)
    along = -east * np.sin(angle) - north * np.cos(angle)
    across = north * np.sin(angle) - east * np.cos(angle)

    # From here on these are [direction, rank].
    order = along.argsort(axis=1, kind="stable")
    along = np.take_along_axis(along, order, axis=1)
    across = np.take_along_axis(across, order, axis=1)
    own_turning = np.take_along_axis(turning - common_turning, order, axis=1)
    speed_up = np.take_along_axis(farm.speed_up[block], order, axis=1)
    heights = farm.hub_heights[order]
    bend = np.radians(own_turning) if own_turning.any() else None

    directions, count = order.shape
    waked, induction_squared = np.empty((2, directions, count, len(speeds)))
    each_direction = np.arange(directions)
    for rank in range(count):
        turbine = order[:, rank]
        rows, sources, weights = _wakes_on(farm, rank, along, across, heights, bend)
        # A sparse matrix sums the wakes: it has a row for each direction, and a column for each direction and rank.
        row_starts = np.searchsorted(rows, np.arange(directions + 1))
        wakes = csr_array((weights, rows * count + sources, row_starts), shape=(directions, directions * count))
        deficit = np.sqrt(wakes @ induction_squared.reshape(-1, len(speeds)))
        speed = speed_up[:, rank, None] * speeds * np.maximum(1 - deficit, 0)
        ct = farm.ct_at(speed)
        if regulated and farm.rules:
            local_direction = DEGREES[block] + turning[each_direction, turbine]
            ct[farm.rules.stops(turbine, local_direction, speed)] = 0
        induction_squared[:, rank] = induction(ct) ** 2
        waked[each_direction, turbine] = speed
    return np.asarray(waked)


def _wakes_on(
    farm: Farm, rank: int, along: Array, across: Array, heights: Array, bend: Array | None
) -> tuple[NDArray[np.intp], NDArray[np.intp], Array]:
    """For each wake that touches the rotor of this rank: its direction, its source's rank, and its weight squared."""
    x = along[:, rank, None] - along[:, :rank]
    y = across[:, rank, None] - across[:, :rank]
    if bend is not None:
        # A wake runs along the mean of the directions at its two ends.
        angle = (bend[:, rank, None] + bend[:, :rank]) / 2
        cos = np.cos(angle)
        sin = np.sin(angle)
        x, y = x * cos + y * sin, y * cos - x * sin
    rows, sources = np.nonzero((np.abs(y) < farm.diameter + farm.wake_decay * x) & (x > 1e-6))
    y = y[rows, sources]
    rotor_radius = farm.diameter / 2
    wake_radius = rotor_radius + farm.wake_decay * x[rows, sources]
    own_height = heights[rows, rank]
    source_height = heights[rows, sources]
    overlap_squared = overlap(wake_radius, rotor_radius, np.hypot(y, own_height - source_height)) ** 2
    if farm.mirror:
        overlap_squared += overlap(wake_radius, rotor_radius, np.hypot(y, own_height + source_height)) ** 2
    return rows, sources, overlap_squared * (rotor_radius / wake_radius) ** 4


def overlap(wake: Array, rotor: float, distance: Array) -> Array:
    """The share of a rotor's disc that a larger circle covers, from their radii and the distance of their centres."""
    share = (distance <= wake - rotor).astype(float)
    partly = (distance > wake - rotor) & (distance < wake + rotor)
    wake = wake[partly]
    distance = distance[partly]
    # The shared area is a circular segment of each of the two circles.
    area = np.zeros_like(distance)
    for radius, other in ((wake, rotor), (rotor, wake)):
        cosine = (distance**2 + radius**2 - other**2) / (2 * distance * radius)
        half_angle = np.arccos(np.clip(cosine, -1, 1))
        area += radius**2 * (half_angle - np.sin(2 * half_angle) / 2)
    share[partly] = area / (np.pi * rotor**2)
    return share
