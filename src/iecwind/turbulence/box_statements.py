"""Whether the files of a HAWC2 or Bladed box still are what was written for its order.

The mark of such a box lies in a text file beside its data, so it vouches for neither the data nor the other lines.
"""

import math

import numpy as np

from iecwind.core.box import BoxSpec
from iecwind.formats.box_files import BoxFile
from iecwind.formats.mapped_box import MappedBox


def why_altered(file: BoxFile, spec: BoxSpec, thorough: bool) -> str | None:
    """The first thing that is not as written. Only a ``thorough`` look is sure to read all of the data."""
    if not isinstance(file, MappedBox):
        return None
    if file.is_reversed:
        return "it is in InflowWind's order, which HAWC2 would play backwards"
    if not file.is_added or file.wind is None:
        return "its data hold the shear, which Bladed would add again"
    for name in ("shear", "upflow", "skew"):
        stated = getattr(file.wind, name)
        ordered = getattr(spec, name)
        if not math.isclose(stated, ordered, abs_tol=1e-5):
            return f"its {name} is {stated:g}, and its input's {ordered:g}"
    if not np.allclose(file.mean, file.wind.speeds(file.grid)[:, None]):
        return "its scaling file adds a linear shear"
    if file.first:
        return "its scaling file shifts it along the wind"
    if file.edits:
        return file.edits[0]
    return why_other_data(file, thorough)


def why_other_data(file: BoxFile, thorough: bool) -> str | None:
    """Which data file differs from the box's fingerprint. Without a fingerprint none does."""
    fingerprint = file.fingerprint if isinstance(file, MappedBox) else None
    return fingerprint.why_changed(thorough) if fingerprint else None
