"""The column of directions in a table that goes by sector."""

import numpy as np
from numpy.typing import NDArray

from iecwind.files.table import Table

DIRECTION_COLUMN = r"(wind )?(direction|dir|wd)( .*)?|sector( (centre|center|direction|deg|degrees).*)?"


def sector_column(table: Table, name: str, *, whole: bool = True) -> tuple[NDArray[np.intp], int, float]:
    """Each row's sector, the number of sectors, and the centre of the first. ``whole`` asks for every sector."""
    directions = table.complete(name, -180, 360) % 360
    centres = np.unique(directions)
    steps = np.diff(centres, append=centres[0] + 360)
    count = len(centres) if whole else max(len(centres), round(360 / max(steps.min(), 0.1)))
    width = 360 / count
    # Tables round their centres, as 22.5 to 23.
    offset = float(centres[0] % width)
    places = (directions - offset) / width
    if count > 360 or np.abs(places - places.round()).max() * width > min(0.51, width / 4):
        listed = ", ".join(f"{centre:g}" for centre in centres[:16])
        raise table.error(f"{name} must hold the centres, in degrees, of equal sectors all round; it has {listed}")
    return places.round().astype(np.intp) % count, count, offset
