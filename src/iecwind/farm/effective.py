"""Effective turbulence in an irregular layout (Frandsen, Risø-R-1188; the sub-sector method of Risø's WAT)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from iecwind.climate.ambient import Ambient, pooled
from iecwind.climate.distribution import DEGREES
from iecwind.core.directions import angle_between, bearing
from iecwind.core.errors import require_choice, require_range
from iecwind.core.types import Array
from iecwind.farm import large_farm
from iecwind.farm.model import Farm
from iecwind.farm.park import waked_speeds
from iecwind.farm.sector_method import Wake, sector_effective
from iecwind.standard.turbulence import QUANTILE_90

MODELS = ("frandsen", "2005", "one-energy")
WAKE_WIDTH = 21.6
FARTHEST = 10.0


@dataclass(frozen=True, kw_only=True)
class TurbulenceMethod:
    """``quantile`` is the number of standard deviations that are added to the mean σ."""

    model: str = MODELS[0]
    slopes: tuple[float, ...] = (4.0, 10.0)
    quantile: float = QUANTILE_90
    large_farm: bool = True
    uniform_directions: bool = False
    waked_thrust: bool = False

    def __post_init__(self) -> None:
        require_choice("TI model", self.model, MODELS)
        for slope in self.slopes or (0,):
            require_range("a Wöhler slope", slope, 1, 50)


@dataclass(frozen=True, eq=False)
class Turbulence:
    """σ in m/s at one position, by speed. ``effective`` has a row for each Wöhler slope.

    ``ambient`` is the design value of all directions, and ``wake`` the highest in any wake, or NaN. ``rose`` is
    [degree, 2], the ambient and the total σ at one speed.
    """

    speeds: Array
    ambient: Array
    effective: Array
    wake: Array
    rose: Array
    in_large_farm: bool


def added_sigma(speeds: Array, ct: Array, distance: float | Array) -> Array:
    """Frandsen's V/(1.5 + 0.8 d/√Ct), with d in diameters."""
    return np.asarray(speeds * np.sqrt(ct) / (1.5 * np.sqrt(ct) + 0.8 * distance))


def added_sigma_2005(speeds: Array, upwind_speeds: Array, distance: float) -> Array:
    """√0.9 V/(1.5 + 0.3 d √V), of edition 3 before its amendment."""
    return np.asarray(np.sqrt(0.9) * speeds / (1.5 + 0.3 * distance * np.sqrt(upwind_speeds)))


class _Inflow:
    """The wind that each turbine sees, and whether it runs, when another has given free speeds."""

    def __init__(self, farm: Farm, speeds: Array, needs_wakes: bool) -> None:
        self._farm, self._speeds = farm, speeds
        self._grid = np.unique(np.append(np.arange(1, speeds[-1] / farm.speed_up.min() + 2), speeds))
        self._ratios = None
        if needs_wakes:
            self._ratios = np.empty((360, len(farm.positions), len(self._grid)))
            for block, waked in waked_speeds(farm, self._grid, regulated=True):
                self._ratios[block] = waked / (farm.speed_up[block, :, None] * self._grid)

    def at(self, turbine: int, given: int, degrees: NDArray[np.intp]) -> tuple[Array, Array, NDArray[np.bool_]]:
        """Free speeds, waked speeds and whether a rule stops it, [degree, speed]."""
        farm = self._farm
        reference = self._speeds / farm.speed_up[degrees, given, None]
        # Rounded, so that a speed on the cut-out stays there.
        waked = free = (reference * farm.speed_up[degrees, turbine, None]).round(9)
        if self._ratios is not None:
            place = np.interp(reference, self._grid, np.arange(len(self._grid)))
            low, ratios = np.minimum(place.astype(np.intp), len(self._grid) - 2), self._ratios[degrees, turbine]
            below, above = (np.take_along_axis(ratios, index, axis=1) for index in (low, low + 1))
            waked = (free * (below + (place - low) * (above - below))).round(9)
        if not farm.rules:
            return free, waked, np.zeros(free.shape, dtype=bool)
        return free, waked, farm.rules.stops(turbine, degrees + farm.turning[degrees, turbine], waked)


def effective_turbulence(
    farm: Farm, method: TurbulenceMethod, speeds: Array, rose_speed: float
) -> list[Turbulence | None]:
    """σeff = (Σ p(θ | V) σ(θ, V)^m)^(1/m) at each position that has an ambient turbulence, at its free speeds."""
    inflow = _Inflow(farm, speeds, method.waked_thrust or farm.rules is not None)
    shown = int(np.abs(speeds - rose_speed).argmin())
    return [
        _at_position(farm, index, position.ambient, method, speeds, inflow, shown) if position.ambient else None
        for index, position in enumerate(farm.positions)
    ]


def _at_position(
    farm: Farm, index: int, ambient: Ambient, method: TurbulenceMethod, speeds: Array, inflow: _Inflow, shown: int
) -> Turbulence:
    position = farm.positions[index]
    climate = None if method.uniform_directions else position.climate
    weights = climate.directions_at(speeds) if climate else np.full((360, len(speeds)), 1 / 360)
    mean, std = (position.cct * ambient.at(table, speeds) for table in (ambient.mean, ambient.std))
    overall_mean, overall_std = pooled(weights, mean, std)
    margin = method.quantile * std
    if method.model == "one-energy" and ambient.p90 is not None:
        margin = position.cct * ambient.at(ambient.p90, speeds) - mean
    east, north = (np.delete(offset, index) / farm.diameter for offset in farm.layout.offsets(index))
    area, deep = large_farm.depth_in_farm(east, north) if method.large_farm else (np.inf, np.zeros(360, dtype=bool))
    if deep.any():
        mean[deep] = large_farm.raised_sigma(mean[deep], speeds, farm.ct_at(speeds), area)
    # The formula of 2005 takes the mean σ through the wakes, and adds the margin at the end.
    background, afterwards = (mean, margin) if method.model == "2005" else (mean + margin, np.zeros_like(margin))
    running = ~inflow.at(index, index, np.arange(360))[2]
    total, waked = background.copy(), np.zeros(background.shape, dtype=bool)
    wakes = list(_wakes(farm, index, method, speeds, inflow))
    for wake in wakes:
        live = wake.added > 0
        total[wake.degrees] = np.where(live, np.hypot(background[wake.degrees], wake.added), total[wake.degrees])
        waked[wake.degrees] |= live
    if method.model == "one-energy":
        effective = [sector_effective(background, wakes, weights, running, slope) for slope in method.slopes]
    else:
        late = (weights * running * afterwards).sum(axis=0)
        effective = [(weights * running * total**slope).sum(axis=0) ** (1 / slope) + late for slope in method.slopes]
    total = (total + afterwards) * running
    highest = (total * waked).max(axis=0)
    rose = np.column_stack([(background + afterwards)[:, shown], total[:, shown]])
    overall = overall_mean + method.quantile * overall_std
    return Turbulence(
        speeds, overall, np.array(effective), np.where(highest > 0, highest, np.nan), rose, deep.any().item()
    )


def _wakes(farm: Farm, index: int, method: TurbulenceMethod, speeds: Array, inflow: _Inflow) -> Iterator[Wake]:
    """The neighbours' wakes, the farthest first, so that the nearest running turbine wins."""
    east, north = farm.layout.offsets(index)
    distances, bearings = np.hypot(east, north) / farm.diameter, bearing(east, north)
    near = np.flatnonzero((distances > 0) & (distances < FARTHEST - 1e-9))
    for other in near[np.argsort(-distances[near], kind="stable")].tolist():
        # A wake runs along the mean of the directions at its two ends.
        off_centre = angle_between(DEGREES + (farm.turning[:, index] + farm.turning[:, other]) / 2, bearings[other])
        degrees = np.flatnonzero(np.abs(off_centre) <= WAKE_WIDTH / 2)
        if not degrees.size:
            continue
        free, waked, stopped = inflow.at(other, index, degrees)
        upwind = waked if method.waked_thrust else free
        ct, distance = farm.ct_at(upwind) * ~stopped, float(distances[other])
        if method.model == "2005":
            added = added_sigma_2005(speeds, upwind, distance) * (ct > 0)
        else:
            added = added_sigma(speeds, ct, distance)
        middle = int(np.abs(off_centre[degrees]).argmin())
        yield Wake(degrees, added, middle, float(degrees[middle] - off_centre[degrees[middle]]), distance)
