"""Writing TurbSim's input file, for its IEC models."""

from dataclasses import dataclass

from iecwind.files.templates import render
from iecwind.formats.openfast_version import since


@dataclass(frozen=True, kw_only=True)
class BoxSpec:
    """What a TurbSim input says of a box, in SI and degrees. ``None`` is TurbSim's default.

    ``turbulence`` is a TI in percent or a category's letter. ``usable_time`` is None for a periodic box.
    """

    seed: int
    second_seed: int | None = None
    ny: int
    nz: int
    width: float
    height: float
    hub_height: float
    dt: float
    length: float
    usable_time: float | None = None
    tower: bool = True
    scale_iec: int = 0
    spectrum: str = "IECKAI"
    standard: str = "1-ED3"
    turbulence: float | str
    wind_type: str = "NTM"
    etm_c: float | None = None
    profile: str = "PL"
    reference_height: float
    reference_speed: float | None
    shear: float | None = None
    roughness: float | None = None
    upflow: float = 0.0
    skew: float = 0.0


def format_turbsim(spec: BoxSpec, title: str, openfast: str) -> str:
    """The input for the TurbSim of one OpenFAST release, which reads it by position."""
    return render("turbsim.inp", title=title, openfast=openfast, newer=since(openfast, "3.2"), **vars(spec))
