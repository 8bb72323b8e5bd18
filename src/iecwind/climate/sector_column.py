"""The column of directions in a table that goes by sector."""

import numpy as np
from numpy.typing import NDArray

from iecwind.core.types import Array
from iecwind.files.table import Table

DIRECTION_COLUMN = r"(wind )?(direction|dir|wd)( .*)?|sector( (centre|center|direction|deg|degrees).*)?"


def sector_column(table: Table, name: str, *, whole: bool = True) -> tuple[NDArray[np.intp], int, float]:
    """Each row's sector, the number of sectors, and the centre of the first.

    With ``whole`` every sector must be listed. Otherwise the two closest centres give the width of a sector.
    """
    directions = table.complete(name, -180, 360) % 360
    sectors = equal_sectors(directions, whole=whole)
    if sectors is None:
        listed = ", ".join(f"{centre:g}" for centre in np.unique(directions)[:16])
        raise table.error(f"{name} must hold the centres, in degrees, of equal sectors all round; it has {listed}")
    return sectors


def equal_sectors(directions: Array, *, whole: bool) -> tuple[NDArray[np.intp], int, float] | None:
    """As ``sector_column``, from directions in [0, 360). None if they are not the centres of equal sectors."""
    centres = np.unique(directions)
    count = len(centres)
    if not whole:
        steps = np.diff(centres, append=centres[0] + 360)
        narrowest = max(steps.min(), 0.1)
        count = max(count, round(360 / narrowest))
    width = 360 / count
    offset = float(centres[0] % width)
    places = (directions - offset) / width
    largest_error = np.abs(places - places.round()).max() * width
    # Tables round their centres, as 22.5 to 23.
    tolerance = min(0.51, width / 4)
    if count > 360 or largest_error > tolerance:
        return None
    return places.round().astype(np.intp) % count, count, offset
