"""InflowWind's input file, which the ``InflowFile`` line of an OpenFAST model names."""

from functools import lru_cache

from iecwind.files.templates import cell, fill
from iecwind.formats.openfast_version import since

_PLACEHOLDER = "<wind file>"
_INTERPOLATION = "False         VelInterpCubic      - linear in time\n"


def format_inflow(wind_file: str, *, hub_height: float, diameter: float, direction: float, openfast: str) -> str:
    """The input that makes InflowWind read ``wind_file``, a .wnd or a .bts in the same folder."""
    text = _rendered(wind_file.endswith(".bts"), hub_height, diameter, direction, openfast)
    return text.replace(_PLACEHOLDER, wind_file)


@lru_cache(maxsize=8)
def _rendered(box: bool, hub_height: float, diameter: float, direction: float, openfast: str) -> str:
    """The hundreds of inputs in a set differ only in one name."""
    has_lidar = since(openfast, "3.5")
    return fill(
        "inflowwind",
        openfast=openfast,
        wind_file=_PLACEHOLDER,
        wind_type=3 if box else 2,
        uniform_file=cell("unused" if box else _PLACEHOLDER),
        box_file=cell(_PLACEHOLDER if box else "unused"),
        hub_height=cell(hub_height),
        diameter=cell(diameter),
        direction=cell(direction),
        interpolation=_INTERPOLATION if has_lidar else "",
        lidar=fill("inflowwind_lidar") if has_lidar else "",
    )
