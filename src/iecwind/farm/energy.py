"""A farm's annual energy, with and without wakes and shut-down rules."""

from dataclasses import dataclass

import numpy as np

from iecwind.climate.distribution import DEGREES
from iecwind.core.types import Array
from iecwind.farm.curves import HOURS, Curves
from iecwind.farm.model import Farm
from iecwind.farm.park import waked_speeds

SPEED_STEP = 0.25


@dataclass(frozen=True, eq=False)
class Energy:
    """GWh a year, [degree, turbine]: in free wind, with wakes, and with wakes and shut-down rules."""

    gross: Array
    net: Array
    regulated: Array


def speed_edges(farm: Farm, curves: Curves) -> Array:
    """Bins of the reference speed in which any turbine can run. Wakes keep some running beyond the cut-out."""
    first = curves.speeds[0] / farm.speed_up.max()
    last = (curves.speeds[-1] + 1) / farm.speed_up.min()
    return SPEED_STEP * np.arange(np.floor(first / SPEED_STEP), np.ceil(last / SPEED_STEP) + 1)


def annual_energy(farm: Farm, curves: Curves, edges: Array | None = None) -> Energy:
    """The power at the centre of each speed bin and each whole degree, times the share of the year there."""
    edges = speed_edges(farm, curves) if edges is None else edges
    speeds = (edges[1:] + edges[:-1]) / 2
    kw_to_gwh = _time_shares(farm, edges) * (HOURS / 1e6)
    gross, net, regulated = np.empty((3, 360, len(farm.positions)))
    uniform = (farm.speed_up == 1).all()
    for block, waked in waked_speeds(farm, speeds):
        free = speeds if uniform else farm.speed_up[block, :, None] * speeds
        gross[block] = np.vecdot(curves.power_at(free), kw_to_gwh[block])
        net[block] = np.vecdot(curves.power_at(waked), kw_to_gwh[block])
    if not farm.rules:
        return Energy(gross, net, net)
    turbines = np.arange(len(farm.positions))
    for block, waked in waked_speeds(farm, speeds, regulated=True):
        stopped = farm.rules.stops(turbines, DEGREES[block, None] + farm.turning[block], waked)
        regulated[block] = np.vecdot(curves.power_at(waked) * ~stopped, kw_to_gwh[block])
    return Energy(gross, net, regulated)


def _time_shares(farm: Farm, edges: Array) -> Array:
    """The share of time [degree, turbine, bin]. If the farm has one reference climate, one turbine stands for all."""
    if farm.reference:
        return farm.reference.shares(edges)[:, None]
    shares = []
    for position in farm.positions:
        if position.climate:
            shares.append(position.climate.shares(position.speed_up[:, None] * edges))
    return np.stack(shares, axis=1)
