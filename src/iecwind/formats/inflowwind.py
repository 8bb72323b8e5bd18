"""InflowWind's input file, which the ``InflowFile`` line of an OpenFAST model names."""

from functools import lru_cache

from iecwind.files.templates import render
from iecwind.formats.openfast_version import since

_PLACEHOLDER = "<wind file>"


def format_inflow(wind_file: str, *, hub_height: float, diameter: float, direction: float, openfast: str) -> str:
    """The input that makes InflowWind read ``wind_file``, a .wnd or a .bts in the same folder."""
    text = _rendered(wind_file.endswith(".bts"), hub_height, diameter, direction, openfast)
    return text.replace(_PLACEHOLDER, wind_file)


@lru_cache(maxsize=8)
def _rendered(box: bool, hub_height: float, diameter: float, direction: float, openfast: str) -> str:
    """The hundreds of inputs in a set differ only in one name."""
    return render(
        "inflowwind.dat",
        wind_file=_PLACEHOLDER,
        box=box,
        hub_height=hub_height,
        diameter=diameter,
        direction=direction,
        openfast=openfast,
        lidar=since(openfast, "3.5"),
    )
