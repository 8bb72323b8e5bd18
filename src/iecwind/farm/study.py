"""From a layout and its wind to each turbine's turbulence, energy and verdict."""

from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
import pandas as pd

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
    """Without a class, the turbines are judged against the lowest one that covers them all, or else the highest."""
    edition, notices = suitability.assessed_edition(options.edition), list[str]()
    design, edges = _stated_class(options, edition), _edges(options.speed_bins)
    method = TurbulenceMethod(
        model=options.ti_model,
        slopes=tuple(sorted(set(map(float, options.wohler)))),
        quantile=suitability.design_quantile(edition),
        large_farm=not options.no_large_farm,
        uniform_directions=options.uniform_directions,
        waked_thrust=options.waked_thrust,
    )
    for key in set(options.limit) - {"shear_min"}:
        require_positive(f"the limit {key}", options.limit[key])
    farm = read_farm(options, notices)
    if not farm.curves and (options.wind or options.waked_thrust or farm.rules):
        notices.append("Waked speeds from Ct = 7/V are far too low in light wind; give --curves.")
    waked = _waked(farm, options.wind)
    has_climate = all(position.climate for position in farm.positions)
    energy = annual_energy(farm, farm.curves, edges) if farm.curves and has_climate else None
    whole = np.arange(max(np.ceil(farm.cut_in), 1), farm.cut_out)
    speeds = np.unique([max(farm.cut_in, 1), *whole, farm.cut_out])
    candidates = [
        Candidate(position, turbulence, farm.rated, farm.cut_out, options.limit)
        for position, turbulence in zip(
            farm.positions, effective_turbulence(farm, method, speeds, ROSE_SPEED), strict=True
        )
    ]
    lowest = class_choice.lowest_class(candidates, edition)
    if design is None:
        design = class_choice.nearest_class(lowest, edition)
        notices.append(f"No --class is given, so the verdict is for class {design.name}.")
    results = [suitability.checks(candidate, design) for candidate in candidates]
    frames = {
        "turbines": tables.turbines(farm, energy, candidates, results, design).assign(**waked),
        "checks": pd.DataFrame(
            {"name": name, **asdict(result)}
            for name, own in zip(farm.layout.names, results, strict=True)
            for result in own
        ),
        "ti": tables.ti_curves(farm, candidates, method.slopes, design),
        "directions": tables.directions(energy),
    }
    margins = frames["turbines"].set_index("name")["ti_margin"].dropna()
    summary = {
        "turbine_count": len(candidates),
        "class": design.name,
        "edition": edition,
        "lowest_speed_class": lowest[0],
        "lowest_category": lowest[1],
        "verdict": suitability.overall([result for own in results for result in own]),
        "worst": None if margins.empty else margins.round(9).idxmin(),
        **tables.energy_figures(farm, energy, slice(None)),
        "inputs": _inputs(farm, method, options),
    }
    return FarmStudy(summary, frames, notices, farm, design, candidates)


def _stated_class(options: FarmOptions, edition: str) -> WindClass | None:
    values = {"v_ref": options.vref, "v_ave": options.vave, "i_ref": options.iref, "ti_slope": options.ti_slope}
    if options.wind_class is None and all(value is None for value in values.values()):
        return None
    return wind_class(SPECIAL if options.wind_class is None else options.wind_class, edition=edition, **values)


def _edges(bins: tuple[float, ...]) -> Array | None:
    if not bins:
        return None
    if len(bins) != 3 or not (0 <= bins[0] <= bins[1] <= 100 and bins[1] - bins[0] < bins[2] * MAX_BINS <= 1e4):
        raise InputError(f"speed_bins must be first:last:step in m/s, as in 3:25:1, with at most {MAX_BINS} bins")
    first, last, step = bins
    return first + step * (np.arange(int((last - first) / step + 1e-9) + 2) - 0.5)


def _waked(farm: Farm, wind: tuple[float, ...]) -> dict[str, Array]:
    if not wind:
        return {}
    if len(wind) != 2 or not float(wind[1]).is_integer():
        raise InputError("wind must be a speed in m/s and a whole number of degrees, as in 8,270")
    require_range("the speed of wind", wind[0], 0.1, 100, "m/s (the speed comes first)")
    blocks = [speeds for _, speeds in waked_speeds(farm, np.array(wind[:1], dtype=float), regulated=True)]
    return {"waked_speed": np.concatenate(blocks)[int(wind[1]) % 360, :, 0]}


def _inputs(farm: Farm, method: TurbulenceMethod, options: FarmOptions) -> dict[str, Any]:
    return {
        "diameter": farm.diameter,
        "hub_height": float(farm.hub_heights.mean()),
        "cut_in": farm.cut_in,
        "rated": farm.rated,
        "cut_out": farm.cut_out,
        "curves_air_density": farm.curves and farm.curves.air_density,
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
