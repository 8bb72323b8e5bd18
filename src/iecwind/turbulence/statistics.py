"""What a box holds, measured along its mean flow."""

from collections.abc import Sequence

import numpy as np

from iecwind.core.types import Array
from iecwind.formats.bts import BtsFile


def flow_axes(upflow: float, skew: float) -> Array:
    """The matrix that turns (u, v, w) along the flow into x, y and z, for TurbSim's two angles in degrees."""
    (cos_up, cos), (sin_up, sin) = np.cos(np.radians([upflow, skew])), np.sin(np.radians([upflow, skew]))
    return np.array([[cos * cos_up, -sin, -cos * sin_up], [sin * cos_up, cos, -sin * sin_up], [sin_up, 0, cos_up]])


def along_flow(file: BtsFile, points: Sequence[int], upflow: float, skew: float) -> Array:
    """The series [time, point, component] with the flow angles taken out."""
    return np.asarray(file.series(points) @ flow_axes(upflow, skew))


def hub_sigma(file: BtsFile, upflow: float, skew: float, start: float = 0.0, duration: float | None = None) -> float:
    """The standard deviation of u at the node nearest the hub, over a window of the simulation."""
    grid = file.grid
    row, column = grid.hub_node
    u = along_flow(file, [row * grid.ny + column], upflow, skew)[:, 0, 0]
    if duration is not None:
        u = u.take(round(start / grid.dt) + np.arange(round(duration / grid.dt)), mode="wrap")
    return float(u.std())
