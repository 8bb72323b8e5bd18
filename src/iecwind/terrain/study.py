"""From a map and positions on it to complexity, inflow and the sectors of a power-curve test."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from iecwind.climate.position_files import read_climate
from iecwind.core.errors import InputError, require_choice, require_range
from iecwind.core.study import Study
from iecwind.core.types import Array, File
from iecwind.standard.editions import NEWEST, edition_name
from iecwind.terrain.ground import Terrain, open_terrain
from iecwind.terrain.layout import read_layout
from iecwind.terrain.obstacles import Obstacle, read_obstacles
from iecwind.terrain.positions import UNIFORM, Assessment, Rose, assess_positions, power_test_tables
from iecwind.terrain.power_test import PowerTest, assess_power_test


@dataclass(frozen=True, kw_only=True)
class TerrainOptions:
    """The fields are the flags of ``iecwind terrain``. ``at`` and ``mast`` are in the map's coordinates."""

    hub_height: float
    layout: File = None
    at: Sequence[tuple[float, float]] = ()
    position: str | None = None
    climate: File = None
    edition: str | int = NEWEST
    epsg: int | None = None
    elevation_unit: str | None = None
    mast: tuple[float, float] | None = None
    diameter: float | None = None
    obstacles: File = None

    def __post_init__(self) -> None:
        has_layout = self.layout is not None
        if has_layout == bool(self.at):
            raise InputError("give the positions with either --layout FILE or --at X,Y")
        if (self.mast is None) != (self.diameter is None) or (self.obstacles and self.mast is None):
            raise InputError("--mast and --diameter go together, and --obstacles goes with them")
        require_range("--hub-height", self.hub_height, 1, 500, "m")
        for flag, points in (("--at", self.at), ("--mast", [self.mast or ()])):
            for value in np.ravel(points):
                require_range(f"a value of {flag}", value, -1e9, 1e9)


@dataclass(frozen=True, eq=False)
class Survey:
    """A study with what its plot needs. The plot reads the map, so it must be drawn while the map is open."""

    study: Study
    assessment: Assessment
    test: PowerTest | None
    neighbours: list[Obstacle]


def study_terrain(path: str | os.PathLike[str], options: TerrainOptions) -> Study:
    """Assess the complexity and the inflow angles of positions on an elevation map.

    The tables are ``positions``, ``planes`` and ``inflow``; with a mast also ``excluded``, ``sectors`` and
    ``terrain-test``.
    """
    with surveyed(Path(path), options) as survey:
        return survey.study


@contextmanager
def surveyed(path: Path, options: TerrainOptions) -> Iterator[Survey]:
    """The study of ``study_terrain``, with the map still open."""
    rose, rose_notices = _rose(options)
    with open_terrain(path, epsg=options.epsg, elevation_unit=options.elevation_unit) as terrain:
        points = _points(terrain, options)
        if options.position is not None:
            require_choice("position", options.position, points)
        elif options.mast and len(points) > 1:
            raise InputError(f"name the turbine under test, as in --position {next(iter(points))}")
        names = list(points) if options.position is None else [options.position]
        grounds = [terrain.around(name, points[name]) for name in names]
        assessment = assess_positions(grounds, options.hub_height, rose, edition_name(options.edition))
        tables = assessment.tables()
        test = None
        neighbours = []
        if options.mast and options.diameter is not None:
            turbine = grounds[0]
            for name, point in points.items():
                if name != turbine.name:
                    neighbours.append(Obstacle(name, point, options.diameter))
            if options.obstacles:
                neighbours += read_obstacles(Path(options.obstacles), terrain)
            test = assess_power_test(turbine, np.array(options.mast), options.hub_height, options.diameter, neighbours)
            tables |= power_test_tables(test)
        notices = [*terrain.elevation.notices, *rose_notices, *assessment.notices]
        if test:
            notices += test.notices
        frames = {name: pd.DataFrame(rows) for name, rows in tables.items()}
        study = Study(_summary(terrain, assessment, test), frames, notices)
        yield Survey(study, assessment, test, neighbours)


def _points(terrain: Terrain, options: TerrainOptions) -> dict[str, Array]:
    if options.layout is None:
        return {f"P{number}": np.array(point, dtype=float) for number, point in enumerate(options.at, start=1)}
    layout = read_layout(Path(options.layout))
    if layout.longitude is None or layout.latitude is None:
        points = terrain.coordinates.from_metres(layout.x, layout.y)
    else:
        points = terrain.coordinates.from_degrees(layout.longitude, layout.latitude)
    return dict(zip(layout.names, points, strict=True))


def _rose(options: TerrainOptions) -> tuple[Rose, list[str]]:
    if options.climate is None:
        return UNIFORM, ["Without --climate all directions weigh alike; the site's own rose may change the category."]
    climate = read_climate(Path(options.climate), options.hub_height)
    return Rose(climate.energy_rose(12), climate.frequency_rose(12)), list(climate.notices)


def _summary(terrain: Terrain, assessment: Assessment, test: PowerTest | None) -> dict[str, Any]:
    summary: dict[str, Any] = {
        "map": terrain.elevation.path.name,
        "coordinates": terrain.coordinates.name,
        "north": "grid" if terrain.coordinates.project is None else "true",
        "elevation_unit": terrain.unit,
        "cell_size": round(assessment.cell_size, 3),
        "hub_height": assessment.hub_height,
        "edition": assessment.edition,
        "energy_rose": assessment.rose.energy.round(9).tolist(),
        "frequency_rose": assessment.rose.frequency.round(9).tolist(),
    }
    if test:
        summary |= {"mast_distance": round(test.distance, 3), "needs_site_calibration": test.needs_calibration}
    return summary
