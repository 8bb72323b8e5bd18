"""From a layout and its wind to each turbine's turbulence, energy and verdict."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from iecwind.core.errors import InputError, require_positive, require_range
from iecwind.core.study import Study
from iecwind.core.types import Array
from iecwind.farm import class_choice, suitability, tables
from iecwind.farm.effective import TurbulenceMethod, effective_turbulence
from iecwind.farm.energy import SPEED_STEP, annual_energy
from iecwind.farm.inputs import read_farm
from iecwind.farm.model import Farm
from iecwind.farm.options import FarmOptions
from iecwind.farm.park import waked_speeds
from iecwind.farm.suitability import Candidate
from iecwind.standard.classes import SPECIAL, WindClass, wind_class

ROSE_SPEED = 15.0
MAX_BINS = 400


@dataclass(frozen=True, eq=False)
class FarmStudy(Study):
    """``tables`` has ``turbines``, ``checks``, ``ti`` and ``directions``. ``summary`` has the farm's figures."""

    _farm: Farm = field(repr=False)
    _design: WindClass = field(repr=False)
    _candidates: list[Candidate] = field(repr=False)


def study_farm(options: FarmOptions) -> FarmStudy:
    """Work out each turbine's effective turbulence and energy, and check its wind against a class.

    Without a class, the turbines are judged against the lowest one that covers them all, or else the highest.
    """
    edition = suitability.assessed_edition(options.edition)
    design = _stated_class(options, edition)
    edges = _edges(options.speed_bins)
    method = _turbulence_method(options, edition)
    for key in set(options.limit) - {"shear_min"}:
        require_positive(f"the limit {key}", options.limit[key])
    farm, notices = read_farm(options)
    if not farm.curves and (options.wind or options.waked_thrust or farm.rules):
        notices.append("Waked speeds from Ct = 7/V are far too low in light wind; give --curves.")

    waked_speed = _waked_speed(farm, options.wind) if options.wind else None
    has_climate = all(position.climate for position in farm.positions)
    energy = annual_energy(farm, farm.curves, edges) if farm.curves and has_climate else None
    candidates = _candidates(farm, method, options.limit)
    speed_class, category = class_choice.lowest_class(candidates, edition)
    if design is None:
        design = class_choice.nearest_class((speed_class, category), edition)
        notices.append(f"No --class is given, so the verdict is for class {design.name}.")
    results = [suitability.checks(candidate, design) for candidate in candidates]

    turbines = tables.turbines(farm, energy, candidates, results, design)
    if waked_speed is not None:
        turbines["waked_speed"] = waked_speed
    frames = {
        "turbines": turbines,
        "checks": tables.checks(farm, results),
        "ti": tables.ti_curves(farm, candidates, method.slopes, design),
        "directions": tables.directions(energy),
    }
    margins = turbines.set_index("name")["ti_margin"].dropna()
    summary = {
        "turbine_count": len(candidates),
        "class": design.name,
        "edition": edition,
        "lowest_speed_class": speed_class,
        "lowest_category": category,
        "verdict": suitability.overall(list(chain.from_iterable(results))),
        "worst": None if margins.empty else margins.round(9).idxmin(),
        **tables.energy_figures(farm, energy, slice(None)),
        "inputs": _inputs(farm, method, options),
    }
    return FarmStudy(summary, frames, notices, farm, design, candidates)


def _turbulence_method(options: FarmOptions, edition: str) -> TurbulenceMethod:
    slopes = {float(slope) for slope in options.wohler}
    return TurbulenceMethod(
        model=options.ti_model,
        slopes=tuple(sorted(slopes)),
        quantile=suitability.design_quantile(edition),
        large_farm=not options.no_large_farm,
        uniform_directions=options.uniform_directions,
        waked_thrust=options.waked_thrust,
    )


def _candidates(farm: Farm, method: TurbulenceMethod, limits: Mapping[str, float]) -> list[Candidate]:
    """Each position with its effective turbulence at cut-in, cut-out and the whole speeds between them."""
    whole_speeds = np.arange(max(np.ceil(farm.cut_in), 1), farm.cut_out)
    speeds = np.unique([max(farm.cut_in, 1), *whole_speeds, farm.cut_out])
    turbulences = effective_turbulence(farm, method, speeds, ROSE_SPEED)
    return [
        Candidate(position, turbulence, farm.rated, farm.cut_out, limits)
        for position, turbulence in zip(farm.positions, turbulences, strict=True)
    ]


def _stated_class(options: FarmOptions, edition: str) -> WindClass | None:
    values = {"v_ref": options.vref, "v_ave": options.vave, "i_ref": options.iref, "ti_slope": options.ti_slope}
    if options.wind_class is None and all(value is None for value in values.values()):
        return None
    return wind_class(SPECIAL if options.wind_class is None else options.wind_class, edition=edition, **values)


def _edges(bins: tuple[float, ...]) -> Array | None:
    """The edges of speed bins, from the first centre, the last centre and the step."""
    if not bins:
        return None
    if len(bins) == 3:
        first, last, step = bins
        if 0 <= first <= last <= 100 and last - first < step * MAX_BINS <= 1e4:
            count = int((last - first) / step + 1e-9) + 1
            return first + step * (np.arange(count + 1) - 0.5)
    raise InputError(f"speed_bins must be first:last:step in m/s, as in 3:25:1, with at most {MAX_BINS} bins")


def _waked_speed(farm: Farm, wind: tuple[float, ...]) -> Array:
    """The speed at each turbine in one wind, which is a speed and a direction."""
    if len(wind) != 2 or not float(wind[1]).is_integer():
        raise InputError("wind must be a speed in m/s and a whole number of degrees, as in 8,270")
    speed, direction = wind
    require_range("the speed of wind", speed, 0.1, 100, "m/s (the speed comes first)")
    blocks = [waked for _, waked in waked_speeds(farm, np.array([speed], dtype=float), regulated=True)]
    return np.concatenate(blocks)[int(direction) % 360, :, 0]


def _inputs(farm: Farm, method: TurbulenceMethod, options: FarmOptions) -> dict[str, Any]:
    return {
        "diameter": farm.diameter,
        "hub_height": float(farm.hub_heights.mean()),
        "cut_in": farm.cut_in,
        "rated": farm.rated,
        "cut_out": farm.cut_out,
        "curves_air_density": farm.curves.air_density if farm.curves else None,
        "wake_decay": farm.wake_decay,
        "mirror": farm.mirror,
        "speed_step": options.speed_bins[2] if options.speed_bins else SPEED_STEP,
        "ti_model": method.model,
        "wohler": list(method.slopes),
        "ti_quantile": method.quantile,
        "large_farm": method.large_farm,
        "uniform_directions": method.uniform_directions,
        "waked_thrust": method.waked_thrust,
        "limits": dict(options.limit),
    }
