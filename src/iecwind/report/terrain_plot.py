"""The plot of a terrain study."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Wedge

from iecwind.core.types import Array
from iecwind.formats.elevation import MAX_CELLS
from iecwind.report.figures import COLOURS, new_figure, styled
from iecwind.terrain.complexity import DIRECTIONS, RADII
from iecwind.terrain.ground import Ground
from iecwind.terrain.obstacles import Obstacle
from iecwind.terrain.positions import Assessment, Position
from iecwind.terrain.power_test import PowerTest

MAX_NAMES = 40
INFLOW_LIMIT = 8
_PIXELS = 200
_CATEGORIES = {
    "none": ("white", "o"),
    "low": (COLOURS[5], "s"),
    "medium": (COLOURS[4], "D"),
    "partly": (COLOURS[4], "D"),
    "high": (COLOURS[1], "^"),
    "complex": (COLOURS[1], "^"),
}


@styled
def terrain_figure(study: Assessment, test: PowerTest | None = None, others: Sequence[Obstacle] = ()) -> Figure:
    """The map with each position's category, and the inflow by direction. The map must still be open."""
    title = f"Terrain for a hub height of {study.hub_height:g} m, IEC 61400-1 edition {study.edition}"
    figure, (site, inflow) = new_figure(1, 2, (12, 5), title)
    worst = max(study.positions, key=lambda position: (position.complexity.cct, np.abs(position.inflow).max()))
    ground = worst.ground
    offsets = ground.offsets(np.array([position.ground.point for position in study.positions]))
    radii = [n * test.distance for n in (2, 4, 8)] if test else [n * study.hub_height for n in RADII]
    margin = 1.05 * radii[-1]
    _draw_ground(figure, site, ground, offsets.min(axis=0) - margin, offsets.max(axis=0) + margin)
    for radius in radii:
        site.add_patch(Circle((0, 0), radius, fill=False, linestyle="--", linewidth=0.8))
    _draw_positions(site, study.positions, offsets)
    if test:
        _draw_test(site, ground, test, others)
    site.legend(loc="upper left", frameon=True, fontsize=8)
    rings = "2, 4 and 8 mast distances" if test else "5, 10 and 20 hub heights"
    site.set(title=f"Rings at {rings}", xlabel=f"East of {ground.name} (m)", ylabel=f"North of {ground.name} (m)")
    _draw_inflow(inflow, study, worst)
    return figure


def _draw_ground(figure: Figure, panel: Axes, ground: Ground, low: Array, high: Array) -> None:
    east, north = np.meshgrid(*np.linspace(low, high, _PIXELS).T)
    points = np.stack([east, north], axis=-1)
    # In tiles, so that a large farm on a fine map stays within what may be read at once.
    cells_across = (high - low).max() / ground.spacing.min()
    tiles = min(_PIXELS, 1 + int(cells_across / (MAX_CELLS / 4) ** 0.5))
    heights = _survey_in_tiles(ground, points, tiles)
    known = heights[np.isfinite(heights)]
    if known.size and np.ptp(known) > 0.01:
        filled = panel.contourf(east, north, heights, levels=14, cmap="YlOrBr", alpha=0.7)
        panel.contour(east, north, heights, levels=filled.levels, colors="#555555", linewidths=0.25)
        figure.colorbar(filled, ax=panel, label="Elevation (m)", shrink=0.85)
    panel.set(aspect="equal", anchor="E", xlim=(low[0], high[0]), ylim=(low[1], high[1]), facecolor="#dddddd")
    panel.grid(False)


def _survey_in_tiles(ground: Ground, points: Array, tiles: int) -> Array:
    """The elevations at a grid of offsets [row, column, 2], read in ``tiles`` by ``tiles`` parts."""
    rows = []
    for band in np.array_split(points, tiles):
        row = []
        for tile in np.array_split(band, tiles, axis=1):
            heights = ground.survey(tile.reshape(-1, 2))
            row.append(heights.reshape(tile.shape[:2]))
        rows.append(row)
    return np.block(rows)


def _draw_positions(panel: Axes, positions: Sequence[Position], offsets: Array) -> None:
    for category, (colour, marker) in _CATEGORIES.items():
        chosen = np.array([position.complexity.category == category for position in positions])
        if chosen.any():
            label = "not complex" if category == "none" else category
            panel.plot(*offsets[chosen].T, marker, color=colour, markeredgecolor="black", label=label)
    if len(positions) <= MAX_NAMES:
        for position, offset in zip(positions, offsets, strict=True):
            _name(panel, position.ground.name, offset)


def _draw_test(panel: Axes, ground: Ground, test: PowerTest, others: Sequence[Obstacle]) -> None:
    for number, (start, stop) in enumerate(test.sectors):
        label = "" if number else "measurement sector"
        panel.add_patch(
            Wedge((0, 0), 8 * test.distance, 90 - stop, 90 - start, color=COLOURS[0], alpha=0.3, label=label)
        )
    panel.plot(*test.mast, "k*", markersize=9, label="mast")
    if others:
        offsets = ground.offsets(np.array([other.point for other in others]))
        panel.plot(*offsets.T, "kx", markersize=5, label="turbine or obstacle")
        if len(others) <= MAX_NAMES:
            for other, offset in zip(others, offsets, strict=True):
                _name(panel, other.name, offset)


def _name(panel: Axes, name: str, offset: Array) -> None:
    panel.annotate(name, (offset[0], offset[1]), (4, 4), textcoords="offset points", fontsize=7)


def _draw_inflow(panel: Axes, study: Assessment, worst: Position) -> None:
    others = [position.inflow for position in study.positions if position is not worst]
    if others:
        lines = panel.plot(DIRECTIONS, np.transpose(others), color="#aaaaaa", linewidth=0.7)
        lines[0].set_label("other positions")
    panel.plot(DIRECTIONS, worst.inflow, "o-", color=COLOURS[0], label=f" {worst.ground.name}")
    panel.hlines([-INFLOW_LIMIT, INFLOW_LIMIT], -15, 345, color=COLOURS[1], linestyle="--", label=f"±{INFLOW_LIMIT}°")
    panel.set(xticks=DIRECTIONS, xlim=(-15, 345), xlabel="Wind direction (°)", ylabel="Inflow angle (°), upwards")
    panel.set_title("Inflow by sector")
    panel.legend(frameon=True, fontsize=8)
