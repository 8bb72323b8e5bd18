"""The assessment of positions on a map, and its tables."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from iecwind.core.errors import InputError, require_choice, require_range
from iecwind.core.types import Array
from iecwind.terrain.complexity import DIRECTIONS, RADII, Complexity, Row, edition_3, edition_4, inflow_angles
from iecwind.terrain.ground import Ground
from iecwind.terrain.power_test import PowerTest

METHODS = {"4": edition_4, "3": edition_3}
# Coarser cells, in m, get a notice.
FINE_ENOUGH = 50


@dataclass(frozen=True, eq=False)
class Rose:
    """The shares of energy and of time in twelve sectors, the first centred on north."""

    energy: Array
    frequency: Array

    def __post_init__(self) -> None:
        for shares in (self.energy, self.frequency):
            if shares.shape != (len(DIRECTIONS),) or shares.min() < 0 or not abs(shares.sum() - 1) < 1e-6:
                raise InputError("a rose needs 12 shares of energy and of time, each adding up to 1")


UNIFORM = Rose(np.full(12, 1 / 12), np.full(12, 1 / 12))


@dataclass(frozen=True, eq=False)
class Position:
    """What was found at one position. ``inflow`` is in degrees, for wind from each of ``DIRECTIONS``."""

    ground: Ground
    elevation: float
    complexity: Complexity
    inflow: Array


@dataclass(frozen=True, eq=False)
class Assessment:
    """Positions that were assessed alike."""

    positions: list[Position]
    hub_height: float
    edition: str
    rose: Rose

    @property
    def cell_size(self) -> float:
        """The longer side of the map's cells, m."""
        return max(float(position.ground.spacing.max()) for position in self.positions)

    @property
    def notices(self) -> list[str]:
        """What limits the results."""
        if self.cell_size <= min(FINE_ENOUGH, self.hub_height) * 1.01:
            return []
        return [f"The map's cells are {self.cell_size:.0f} m. That smooths the ground, so the indices may be too low."]

    def tables(self) -> dict[str, list[Row]]:
        """The results as rows, by the name of their table."""
        tables: dict[str, list[Row]] = {"positions": [], "planes": [], "inflow": []}
        for position in self.positions:
            name = {"name": position.ground.name}
            complexity = position.complexity
            tables["positions"].append(name | self._summary(position))
            tables["planes"] += [name | row for row in complexity.planes]
            tables["inflow"] += [
                name | {"direction": direction, "inflow": angle, "cct": complexity.cct}
                for direction, angle in zip(DIRECTIONS, position.inflow, strict=True)
            ]
        return {name: _rounded(rows) for name, rows in tables.items()}

    def _summary(self, position: Position) -> Row:
        complexity = position.complexity
        inflow = position.inflow
        sizes = np.abs(inflow).round(6)
        most = int(sizes.argmax())
        least = int(sizes.argmin())
        x, y = position.ground.point
        return {
            "x": x,
            "y": y,
            "elevation": position.elevation,
            "category": complexity.category,
            "cct": complexity.cct,
            **complexity.indices,
            "inflow_energy": self.rose.energy @ inflow,
            "inflow_frequency": self.rose.frequency @ inflow,
            "inflow_most": inflow[most],
            "direction_most": DIRECTIONS[most],
            "inflow_least": inflow[least],
            "direction_least": DIRECTIONS[least],
        }


def assess_positions(
    grounds: Sequence[Ground], hub_height: float, rose: Rose = UNIFORM, edition: str = "4"
) -> Assessment:
    """The complexity and the inflow angles at each position."""
    require_range("--hub-height", hub_height, 1, 500, "m")
    require_choice("edition for terrain", edition, METHODS)
    positions = []
    for ground in grounds:
        ground.require_spacing(1.5 * hub_height, "1.5 hub heights")
        try:
            complexity = METHODS[edition](ground, hub_height, rose.energy)
        except InputError as error:
            raise InputError(f"{error}; the planes need ground out to {RADII[-1] * hub_height:g} m") from None
        positions.append(Position(ground, ground.base, complexity, inflow_angles(ground, hub_height)))
    return Assessment(positions, hub_height, edition, rose)


def power_test_tables(test: PowerTest) -> dict[str, list[Row]]:
    """The results of a power-curve test's site as rows, by the name of their table."""
    sectors = [{"from": start, "to": stop % 360, "width": stop - start} for start, stop in test.sectors]
    return {"excluded": _rounded(test.excluded), "sectors": _rounded(sectors), "terrain-test": _rounded(test.terrain)}


def _rounded(rows: list[Row]) -> list[Row]:
    """The rows without the numerical noise of the fits, so that level ground reads 0."""
    return [{key: _rounded_value(value) for key, value in row.items()} for row in rows]


def _rounded_value(value: object) -> object:
    # Adding 0.0 turns -0.0 into 0.0.
    return round(float(value), 6) + 0.0 if isinstance(value, float) else value
