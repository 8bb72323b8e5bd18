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
        # An empty list is refused like a slope of 0.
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
    """The wind that one turbine sees, and whether it runs, while the free speeds at another are ``speeds``."""

    def __init__(self, farm: Farm, speeds: Array, needs_wakes: bool) -> None:
        self._farm = farm
        self._speeds = speeds
        self._grid = np.unique(np.append(np.arange(1, speeds[-1] / farm.speed_up.min() + 2), speeds))
        # Waked over free speed, [degree, turbine, reference speed on the grid].
        self._ratios = None
        if needs_wakes:
            self._ratios = np.empty((360, len(farm.positions), len(self._grid)))
            for block, waked in waked_speeds(farm, self._grid, regulated=True):
                self._ratios[block] = waked / (farm.speed_up[block, :, None] * self._grid)

    def at(self, turbine: int, given: int, degrees: NDArray[np.intp]) -> tuple[Array, Array, NDArray[np.bool_]]:
        """The free speeds at ``turbine``, its waked speeds, and whether a rule stops it, each as [degree, speed].

        ``given`` is the turbine whose free speeds are given.
        """
        farm = self._farm
        reference = self._speeds / farm.speed_up[degrees, given, None]
        # Rounded, so that a speed on the cut-out stays there.
        waked = free = (reference * farm.speed_up[degrees, turbine, None]).round(9)
        if self._ratios is not None:
            place = np.interp(reference, self._grid, np.arange(len(self._grid)))
            low = np.minimum(place.astype(np.intp), len(self._grid) - 2)
            ratios = self._ratios[degrees, turbine]
            below = np.take_along_axis(ratios, low, axis=1)
            above = np.take_along_axis(ratios, low + 1, axis=1)
            ratio = below + (place - low) * (above - below)
            waked = (free * ratio).round(9)
        if not farm.rules:
            return free, waked, np.zeros(free.shape, dtype=bool)
        return free, waked, farm.rules.stops(turbine, degrees + farm.turning[degrees, turbine], waked)


def effective_turbulence(
    farm: Farm, method: TurbulenceMethod, speeds: Array, rose_speed: float
) -> list[Turbulence | None]:
    """σeff = (Σ p(θ | V) σ(θ, V)^m)^(1/m) at each position that has an ambient turbulence, at its free speeds."""
    inflow = _Inflow(farm, speeds, needs_wakes=method.waked_thrust or farm.rules is not None)
    rose_column = int(np.abs(speeds - rose_speed).argmin())
    results: list[Turbulence | None] = []
    for index, position in enumerate(farm.positions):
        if position.ambient:
            results.append(_at_position(farm, index, position.ambient, method, speeds, inflow, rose_column))
        else:
            results.append(None)
    return results


def _at_position(
    farm: Farm, index: int, ambient: Ambient, method: TurbulenceMethod, speeds: Array, inflow: _Inflow, rose_column: int
) -> Turbulence:
    """The turbulence at one turbine. The tables in here are [degree, speed]."""
    position = farm.positions[index]
    if position.climate and not method.uniform_directions:
        weights = position.climate.directions_at(speeds)
    else:
        weights = np.full((360, len(speeds)), 1 / 360)
    mean = position.cct * ambient.at(ambient.mean, speeds)
    std = position.cct * ambient.at(ambient.std, speeds)
    overall_mean, overall_std = pooled(weights, mean, std)
    if method.model == "one-energy" and ambient.p90 is not None:
        margin = position.cct * ambient.at(ambient.p90, speeds) - mean
    else:
        margin = method.quantile * std

    in_large_farm = False
    if method.large_farm:
        area, deep = _depth_in_farm(farm, index)
        in_large_farm = bool(deep.any())
        if in_large_farm:
            mean[deep] = large_farm.raised_sigma(mean[deep], speeds, farm.ct_at(speeds), area)

    # The formula of 2005 takes the mean σ through the wakes, and adds the margin at the end.
    if method.model == "2005":
        background = mean
        late_margin = margin
    else:
        background = mean + margin
        late_margin = np.zeros_like(margin)
    _, _, stopped = inflow.at(index, index, np.arange(360))
    running = ~stopped
    wakes = list(_wakes(farm, index, method, speeds, inflow))
    total, in_wake = _with_wakes(background, wakes)
    if method.model == "one-energy":
        effective = [sector_effective(background, wakes, weights, running, slope) for slope in method.slopes]
    else:
        effective = [_effective(total, late_margin, weights * running, slope) for slope in method.slopes]

    total = (total + late_margin) * running
    highest_in_wake = (total * in_wake).max(axis=0)
    return Turbulence(
        speeds=speeds,
        ambient=overall_mean + method.quantile * overall_std,
        effective=np.array(effective),
        wake=np.where(highest_in_wake > 0, highest_in_wake, np.nan),
        rose=np.column_stack([(background + late_margin)[:, rose_column], total[:, rose_column]]),
        in_large_farm=in_large_farm,
    )


def _depth_in_farm(farm: Farm, index: int) -> tuple[float, NDArray[np.bool_]]:
    east, north = farm.layout.offsets(index)
    return large_farm.depth_in_farm(np.delete(east, index) / farm.diameter, np.delete(north, index) / farm.diameter)


def _with_wakes(background: Array, wakes: list[Wake]) -> tuple[Array, NDArray[np.bool_]]:
    """The total σ, and where there is a wake. Where wakes overlap, the later one replaces the earlier."""
    total = background.copy()
    in_wake = np.zeros(background.shape, dtype=bool)
    for wake in wakes:
        active = wake.added > 0
        total[wake.degrees] = np.where(active, np.hypot(background[wake.degrees], wake.added), total[wake.degrees])
        in_wake[wake.degrees] |= active
    return total, in_wake


def _effective(sigma: Array, margin: Array, weights: Array, slope: float) -> Array:
    """(Σ p σ^m)^(1/m) + Σ p margin, summed over the directions."""
    return np.asarray((weights * sigma**slope).sum(axis=0) ** (1 / slope) + (weights * margin).sum(axis=0))


def _wakes(farm: Farm, index: int, method: TurbulenceMethod, speeds: Array, inflow: _Inflow) -> Iterator[Wake]:
    """The neighbours' wakes, the farthest first, so that the nearest running turbine wins."""
    east, north = farm.layout.offsets(index)
    distances = np.hypot(east, north) / farm.diameter
    bearings = bearing(east, north)
    near = np.flatnonzero((distances > 0) & (distances < FARTHEST - 1e-9))
    farthest_first = near[np.argsort(-distances[near], kind="stable")]
    for other in farthest_first.tolist():
        # A wake runs along the mean of the directions at its two ends.
        turning = (farm.turning[:, index] + farm.turning[:, other]) / 2
        off_centre = angle_between(DEGREES + turning, bearings[other])
        degrees = np.flatnonzero(np.abs(off_centre) <= WAKE_WIDTH / 2)
        if not degrees.size:
            continue
        free, waked, stopped = inflow.at(other, index, degrees)
        upwind = waked if method.waked_thrust else free
        ct = np.where(stopped, 0.0, farm.ct_at(upwind))
        distance = float(distances[other])
        if method.model == "2005":
            added = np.where(ct > 0, added_sigma_2005(speeds, upwind, distance), 0.0)
        else:
            added = added_sigma(speeds, ct, distance)
        middle = int(np.abs(off_centre[degrees]).argmin())
        centre = float(degrees[middle] - off_centre[degrees[middle]])
        yield Wake(degrees, added, middle, centre, distance)
