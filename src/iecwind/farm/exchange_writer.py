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
    "Project name",
    "Project owner",
    "Project number",
    "Name",
    "Date",
    "Revision number",
    "Reason for revision",
    "Country & state",
    "Turbine Coordinates Datum",
    "Turbine Coordinates Projection",
    "Accompanying report file name",
    "Accompanying report revision number",
)
_TEMPERATURE_KEYS = (
    "Yearly mean ambient Temperature",
    "Days per year with at least 1 hour below -20 deg",
    "Temperature frequency",
    "Number of samples",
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
    # Turbines often share one position, whose sections are then worked out once.
    sections = {position: _sections(position) for position in dict.fromkeys(farm.positions)}
    for index, (name, position) in enumerate(zip(layout.names, farm.positions, strict=True)):
        document["Turbine Layout Summary"][name] = _summary(farm, index, sections[position])
        for title, values in sections[position].items():
            document.setdefault(title, {})[name] = values
    lines = (f" {json.dumps(key)}: {json.dumps(value, allow_nan=False)}" for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _listed(values: Array | float | None) -> Any:
    return None if values is None else np.round(values, 6).tolist()


def _sections(position: Position) -> dict[str, dict[str, Any]]:
    climate = position.climate
    inflow = position.inflow
    shear = position.shear
    shares = climate.direction_shares if climate else np.full(360, 1 / 360)
    mean, std, sector_mean, sector_std = _turbulence(position)
    extreme = None
    if position.extreme_sigma:
        extreme = 100 * np.interp(SPEEDS, *position.extreme_sigma, left=0, right=0) / np.maximum(SPEEDS, 1)
    sections: dict[str, dict[str, Any]] = {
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
    for section in sections.values():
        for key, value in section.items():
            section[key] = _listed(value)
    return sections


def _sector_means(by_degree: Array) -> Array:
    return by_sector(by_degree, SECTORS) * SECTORS / 360


def _weibulls(climate: Climate | None) -> dict[str, Any]:
    """A sector without a fit of its own takes that of all directions."""
    overall = climate.overall if climate else None
    scales = shapes = frequencies = None
    if climate and overall:
        fits = [fit or overall for fit in climate.weibull(SECTORS)]
        scales = np.array([fit.scale for fit in fits])
        shapes = np.array([fit.shape for fit in fits])
        frequencies = 100 * climate.frequency_rose(SECTORS)
    return {
        "WS Weibull scale parameter all directions": overall.scale if overall else None,
        "WS Weibull shape parameter all directions": overall.shape if overall else None,
        "WS Weibull scale parameter": scales,
        "WS Weibull shape parameter": shapes,
        "WS Weibull frequency": frequencies,
    }


def _turbulence(position: Position) -> list[Any]:
    """Mean and standard deviation of TI in percent: of all directions, then by sector. 0 is "no data"."""
    ambient = position.ambient
    if not ambient:
        return [None] * 4
    speeds = np.maximum(SPEEDS, 0.5)
    has_data = np.array(ambient.covers(SPEEDS)) & (SPEEDS > 0)
    to_percent = np.where(has_data, 100 / speeds, 0.0)
    mean = ambient.at(ambient.mean, speeds) * to_percent
    std = ambient.at(ambient.std, speeds) * to_percent
    weights = position.climate.directions_at(speeds) if position.climate else np.full(mean.shape, 1 / 360)
    overall_mean, overall_std = pooled(weights, mean, std)
    # Design values have no standard deviation, and must not get one from the differences between sectors.
    if not std.any():
        overall_std = np.zeros_like(overall_std)
    return [overall_mean, overall_std, _sector_means(mean), _sector_means(std)]


def _fraction_at_15(percent_by_speed: list[float] | None) -> float | None:
    return None if percent_by_speed is None else round(percent_by_speed[15] / 100, 8)


def _summary(farm: Farm, index: int, sections: dict[str, dict[str, Any]]) -> dict[str, Any]:
    layout = farm.layout
    position = farm.positions[index]
    east = layout.x if layout.longitude is None else layout.longitude
    north = layout.y if layout.latitude is None else layout.latitude
    return {
        "Project Name": None,
        "Easting or Longitude": float(east[index]),
        "Northing or Latitude": float(north[index]),
        "Ground Elevation": None,
        "Wind Turbine Manufacturer": None,
        "Model": None,
        "Rated Power": farm.curves.rated_power / 1000 if farm.curves else None,
        "Rotor Diameter": farm.diameter,
        "Hub Height": float(farm.hub_heights[index]),
        "Data Source": None,
        "Ve50": None,
        "V50": position.v50,
        "COV": None,
        "Air Density": position.air_density,
        "Annual Average Wind Speed": _listed(position.climate.mean if position.climate else None),
        "Weibull Scale Parameter": sections["WS Weibull"]["WS Weibull scale parameter all directions"],
        # The form's own key ends in a space.
        "Weibull Shape Parameter ": sections["WS Weibull"]["WS Weibull shape parameter all directions"],
        "CCT": position.cct,
        "Annual Mean Wind Shear": sections["Shear"]["Shear all directions"],
        "TI15": _fraction_at_15(sections["Ambient Mean TI"]["Ambient mean TI all directions"]),
        "Sigma I": _fraction_at_15(sections["SD TI"]["SD TI all directions"]),
        "Inflow Angle": sections["Inflow Angle"]["Inflow angle all directions"],
    }
