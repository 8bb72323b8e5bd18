"""Where a deck's turbine asks for wind, before anything bends or drifts."""

import re
from dataclasses import dataclass

import numpy as np

from iecwind.core.box import flow_axes
from iecwind.core.errors import require_range
from iecwind.core.types import Array
from iecwind.files.text import parse_number
from iecwind.formats.openfast_input import InputFile
from iecwind.simulation.openfast.model import Model

# No length or angle of a turbine comes near this, in m or degrees.
_LARGEST = 1e4
_FEATHERED = 60.0


@dataclass(frozen=True, kw_only=True)
class Rotor:
    """In m and degrees, with ElastoDyn's signs. ``offset`` is the platform's first surge, sway and heave.

    ``tower_nodes`` are the heights at which AeroDyn asks for wind on the tower; None if they cannot be told.
    """

    hub_height: float
    radius: float
    overhang: float
    tilt: float
    cone: float
    nacelle_yaw: float
    platform_yaw: float
    offset: tuple[float, float, float]
    is_feathered: bool
    tower_nodes: tuple[float, ...] | None

    @property
    def yaw(self) -> float:
        """Where the rotor faces, anticlockwise seen from above."""
        return self.nacelle_yaw + self.platform_yaw

    def tips(self) -> Array:
        """The path of the blade tips, [point, axis], at each degree of a turn."""
        shaft, across, up = flow_axes(self.tilt, self.yaw).T
        hub = np.array([self.overhang * shaft[0], self.overhang * shaft[1], self.hub_height]) + self.offset
        azimuth = np.radians(np.arange(360))[:, None]
        outwards = np.cos(azimuth) * up + np.sin(azimuth) * across
        cone = np.radians(self.cone)
        return np.asarray(hub + self.radius * (np.cos(cone) * outwards + np.sin(cone) * shaft))

    def tower(self) -> Array:
        """The tower's nodes, [point, axis]."""
        nodes = np.array([(0.0, 0.0, height) for height in self.tower_nodes or ()]).reshape(-1, 3)
        return np.asarray(nodes + self.offset)


def read_rotor(model: Model) -> Rotor:
    """From ElastoDyn or its simplified form, which has one cone and one pitch for all blades."""
    structure = model.files["ElastoDyn"]

    def number(*keys: str) -> float:
        key = next((key for key in keys if key in structure), None)
        if key is None:
            return 0.0
        value = structure.number(key)
        require_range(f"{structure.path}: {key}", value, -_LARGEST, _LARGEST)
        return value

    dimensions = model.dimensions()
    require_range(f"{structure.path}: TipRad", dimensions["diameter"] / 2, 0.01, _LARGEST, "m")
    require_range(f"{structure.path}: the hub height", dimensions["hub_height"], 0.01, _LARGEST, "m")
    return Rotor(
        hub_height=dimensions["hub_height"],
        radius=dimensions["diameter"] / 2,
        overhang=number("OverHang"),
        tilt=number("ShftTilt"),
        cone=number("PreCone(1)", "PreCone"),
        nacelle_yaw=number("NacYaw"),
        platform_yaw=number("PtfmYaw"),
        offset=(number("PtfmSurge"), number("PtfmSway"), number("PtfmHeave")),
        is_feathered=max(number("BlPitch(1)", "BlPitch"), number("BlPitch(2)")) >= _FEATHERED,
        tower_nodes=_tower_nodes(model.files.get("AeroDyn")),
    )


def is_on(file: InputFile, key: str) -> bool:
    """A switch that is a number in some releases and a logical in others."""
    return key in file and not re.match(r"(?i)\.?[0f]", file.text(key))


def _tower_nodes(aero: InputFile | None) -> tuple[float, ...] | None:
    """The table follows NumTwrNds and two lines of headings."""
    if aero is None or "NumTwrNds" not in aero:
        return None
    if not any(is_on(aero, key) for key in ("TwrPotent", "TwrShadow", "TwrAero")):
        return ()
    following = aero.lines[aero.places["numtwrnds"][0] + 1 :]
    rows = [words for words in (re.split("[!#%]", line)[0].replace(",", " ").split() for line in following) if words]
    heights = [parse_number(row[0], f"{aero.path}: TwrElev") for row in rows[2:][: int(aero.number("NumTwrNds"))]]
    for height in heights:
        require_range(f"{aero.path}: TwrElev", height, -_LARGEST, _LARGEST, "m")
    return tuple(heights)
