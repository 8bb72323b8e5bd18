"""Writing a farm's ambient conditions in IEC 61400-15-1's digital exchange format, version 1.1."""

import json
from typing import Any

import numpy as np

from iecwind.climate.ambient import pooled
from iecwind.climate.distribution import Climate, by_sector
from iecwind.climate.position import Position
from iecwind.core.types import Array
from iecwind.farm.model import Farm

SECTORS = 12
SPEEDS = np.arange(41.0)
_PROJECT_KEYS = (
    *("Project name", "Project owner", "Project number", "Name", "Date", "Revision number", "Reason for revision"),
    *("Country & state", "Turbine Coordinates Datum", "Turbine Coordinates Projection"),
    *("Accompanying report file name", "Accompanying report revision number"),
)
_TEMPERATURE_KEYS = (
    *("Yearly mean ambient Temperature", "Days per year with at least 1 hour below -20 deg"),
    *("Temperature frequency", "Number of samples"),
)


def format_conditions(farm: Farm) -> str:
    """Every key of the form, with null for what is not known. Wakes are not part of it."""
    layout = farm.layout
    geographic = {} if layout.latitude is None else {"Turbine Coordinates Datum": "WGS84"}
    document: dict[str, Any] = {
        "DEF version": "1.1",
        "Meta Data": {
            "Number of wind direction sectors": SECTORS,
            "Wind speed bin width": 1,
            "Number of measurement devices": 0,
            "Measurement device IDs": [],
            "Number of wind turbines": len(layout.names),
            "Wind turbine IDs": layout.names,
        },
        "Project Information": dict.fromkeys(_PROJECT_KEYS) | geographic,
        "Turbine Layout Summary": {},
        "Measurement Device Summary": {},
    }
    distinct = {position: _sections(position) for position in dict.fromkeys(farm.positions)}
    for index, (name, position) in enumerate(zip(layout.names, farm.positions, strict=True)):
        document["Turbine Layout Summary"][name] = _summary(farm, index, distinct[position])
        for title, values in distinct[position].items():
            document.setdefault(title, {})[name] = values
    lines = (f" {json.dumps(key)}: {json.dumps(value, allow_nan=False)}" for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _listed(values: Array | float | None) -> Any:
    return None if values is None else np.round(values, 6).tolist()


def _sections(position: Position) -> dict[str, dict[str, Any]]:
    climate, inflow, shear = position.climate, position.inflow, position.shear
    shares = climate.direction_shares if climate else np.full(360, 1 / 360)
    mean, std, sector_mean, sector_std = _turbulence(position)
    extreme = None
    if position.extreme_sigma:
        extreme = 100 * np.interp(SPEEDS, *position.extreme_sigma, left=0, right=0) / np.maximum(SPEEDS, 1)
    sections = {
        "WS frequency": {"WS frequency": 100 * by_sector(climate.around(SPEEDS), SECTORS) if climate else None},
        "WS Weibull": _weibulls(climate),
        "Ambient Mean TI": {"Ambient mean TI all directions": mean, "Ambient mean TI": sector_mean},
        "SD TI": {"SD TI all directions": std, "SD TI": sector_std},
        "Extreme Ambient TI": {"Extreme ambient TI": extreme},
        "Temperature": dict.fromkeys(_TEMPERATURE_KEYS),
        "Shear": {
            "Shear all directions": None if shear is None else shares @ shear,
            "Directional shear": None if shear is None else _sector_means(shear),
        },
        "Inflow Angle": {
            "Inflow angle all directions": None if inflow is None else shares @ inflow,
            "Inflow angle max": position.worst_inflow,
            "Directional Inflow angle": None if inflow is None else _sector_means(inflow),
        },
        "CcT": {"sigma 3/sigma 1": None, "sigma 2/sigma 1": None, "CcT": position.cct},
    }
    return {title: {key: _listed(value) for key, value in values.items()} for title, values in sections.items()}


def _sector_means(by_degree: Array) -> Array:
    return by_sector(by_degree, SECTORS) * SECTORS / 360


def _weibulls(climate: Climate | None) -> dict[str, Any]:
    keys = ["scale parameter all directions", "shape parameter all directions", "scale parameter", "shape parameter"]
    values: list[Any] = [None] * 5
    if climate and (overall := climate.overall):
        sectors = np.array([((fit or overall).scale, (fit or overall).shape) for fit in climate.weibull(SECTORS)])
        values = [overall.scale, overall.shape, *sectors.T, 100 * climate.frequency_rose(SECTORS)]
    return {f"WS Weibull {key}": value for key, value in zip([*keys, "frequency"], values, strict=True)}


def _turbulence(position: Position) -> list[Any]:
    """Mean and standard deviation of TI in percent: of all directions, then by sector. 0 is "no data"."""
    if not (ambient := position.ambient):
        return [None] * 4
    speeds = np.maximum(SPEEDS, 0.5)
    percent = 100 / speeds * ambient.covers(SPEEDS) * (SPEEDS > 0)
    mean, std = (ambient.at(table, speeds) * percent for table in (ambient.mean, ambient.std))
    weights = position.climate.directions_at(speeds) if position.climate else np.full(mean.shape, 1 / 360)
    overall, spread = pooled(weights, mean, std)
    return [overall, spread * std.any(), _sector_means(mean), _sector_means(std)]


def _summary(farm: Farm, index: int, sections: dict[str, dict[str, Any]]) -> dict[str, Any]:
    layout, position = farm.layout, farm.positions[index]
    east, north = (layout.x, layout.y) if layout.latitude is None else (layout.longitude, layout.latitude)
    assert east is not None
    at_15 = [sections["Ambient Mean TI"]["Ambient mean TI all directions"], sections["SD TI"]["SD TI all directions"]]
    ti, ti_std = (values and round(values[15] / 100, 8) for values in at_15)
    return {
        "Project Name": None,
        "Easting or Longitude": float(east[index]),
        "Northing or Latitude": float(north[index]),
        **dict.fromkeys(("Ground Elevation", "Wind Turbine Manufacturer", "Model")),
        "Rated Power": farm.curves and farm.curves.rated_power / 1000,
        "Rotor Diameter": farm.diameter,
        "Hub Height": float(farm.hub_heights[index]),
        **dict.fromkeys(("Data Source", "Ve50")),
        "V50": position.v50,
        "COV": None,
        "Air Density": position.air_density,
        "Annual Average Wind Speed": _listed(position.climate.mean if position.climate else None),
        "Weibull Scale Parameter": sections["WS Weibull"]["WS Weibull scale parameter all directions"],
        # The form's own key ends in a space.
        "Weibull Shape Parameter ": sections["WS Weibull"]["WS Weibull shape parameter all directions"],
        "CCT": position.cct,
        "Annual Mean Wind Shear": sections["Shear"]["Shear all directions"],
        "TI15": ti,
        "Sigma I": ti_std,
        "Inflow Angle": sections["Inflow Angle"]["Inflow angle all directions"],
    }
