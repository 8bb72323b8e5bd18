"""The points and time steps of the box that a BoxSpec orders. They are the ones that TurbSim would take."""

import math

import numpy as np

from iecwind.core.box import BoxGrid, BoxSpec
from iecwind.core.errors import InputError
from iecwind.core.types import Array

MAX_VALUES = 1_000_000_000
MAX_POINTS_A_SIDE = 501
# The lowest point stays this far above the ground, m.
_GROUND = 1e-4
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23)


def grid_of(spec: BoxSpec) -> BoxGrid:
    """A box beyond the limits is refused before anything is worked out for it."""
    bottom = max(spec.bottom, _GROUND)
    dz = spec.height / (spec.nz - 1)
    rows_below = int((bottom - _GROUND) / dz) if spec.tower else 0
    steps = _least_steps(spec)
    values = steps * (spec.ny * spec.nz + rows_below) * 3
    if max(spec.ny, spec.nz + rows_below) > MAX_POINTS_A_SIDE or values > MAX_VALUES:
        raise InputError(
            f"a box of {spec.ny} x {spec.nz + rows_below} points and {steps:,} steps is beyond the limit of "
            f"{MAX_POINTS_A_SIDE} points a side and {MAX_VALUES:,} values (a {2 * MAX_VALUES / 1e9:g} GB file)"
        )
    kept_steps = _kept_steps(spec)
    return BoxGrid(
        ny=spec.ny,
        nz=spec.nz,
        tower_points=rows_below + 1 if rows_below else 0,
        steps=kept_steps or period_of(spec),
        dy=spec.width / (spec.ny - 1),
        dz=dz,
        dt=spec.dt,
        bottom=bottom,
        hub_height=spec.hub_height,
        hub_speed=spec.hub_speed,
        periodic=not kept_steps,
    )


def positions(grid: BoxGrid) -> tuple[Array, Array]:
    """The y and z of each point, in the order of a .bts."""
    y = np.concatenate([np.tile(grid.y, grid.nz), np.zeros(grid.tower_points)])
    z = np.concatenate([np.repeat(grid.z, grid.ny), grid.tower_z])
    return y, z


def tower_shares_a_node(grid: BoxGrid) -> bool:
    """Whether the first tower point is a node of the lowest row."""
    return grid.tower_points > 0 and grid.ny % 2 == 1


def period_of(spec: BoxSpec) -> int:
    """The number of steps after which the wind repeats. A box that is not periodic holds fewer."""
    return 2 * next_smooth(math.ceil(_least_steps(spec) / 2), _PRIMES)


def _least_steps(spec: BoxSpec) -> int:
    return max(math.ceil(spec.length / spec.dt - 1e-6), _kept_steps(spec), 4)


def _kept_steps(spec: BoxSpec) -> int:
    """0 for a periodic box. Any other must also cover the time that the wind takes to cross it."""
    if spec.usable_time is None:
        return 0
    return math.ceil((spec.usable_time + spec.width / spec.hub_speed) / spec.dt - 1e-6)


def next_smooth(number: int, primes: tuple[int, ...]) -> int:
    """The first number from ``number`` on with no prime factor but ``primes``: a length that an FFT likes."""
    while True:
        rest = number
        for prime in primes:
            while rest % prime == 0:
                rest //= prime
        if rest == 1:
            return number
        number += 1
