"""What the turbulence boxes of a set have in common, and the TurbSim input of each."""

from dataclasses import asdict, dataclass
from typing import cast, get_args

from iecwind.core.box import BoxSpec, TurbulenceModel
from iecwind.core.errors import InputError, require_choice, require_range
from iecwind.formats.turbsim_input import format_turbsim
from iecwind.formats.turbsim_spec import SCALINGS, to_turbsim
from iecwind.loadset.basis import Basis
from iecwind.loadset.grid import Grid, rotor_grid
from iecwind.loadset.turbulent import TurbulentWind


@dataclass(frozen=True)
class BoxPlan:
    """The grid, and the length in s after which the wind repeats."""

    basis: Basis
    grid: Grid
    length: float

    def inputs(self) -> dict[str, object]:
        """The values that go into the manifest."""
        settings, grid = self.basis.settings, asdict(self.grid)
        chosen = ("margin", "master_seed", "spectrum", "scale_iec", "duration", "box_dt")
        return {
            "overhang": self.basis.turbine.overhang,
            **{key: getattr(settings, key) for key in chosen},
            "box_length": self.length,
            "grid_points": [grid["ny"], grid["nz"]],
            "grid_width": grid["width"],
            "grid_height": grid["height"],
        }

    def spec(self, wind: TurbulentWind, seed: int) -> BoxSpec:
        """The box of one wind."""
        settings = self.basis.settings
        return BoxSpec(
            ny=self.grid.ny,
            nz=self.grid.nz,
            width=self.grid.width,
            height=self.grid.height,
            hub_height=self.basis.turbine.hub_height,
            dt=settings.box_dt,
            length=self.length,
            hub_speed=wind.wind_speed,
            shear=wind.shear,
            upflow=settings.slope,
            model=cast(TurbulenceModel, settings.spectrum),
            edition=str(settings.edition),
            sigma=wind.sigma,
            scaling=SCALINGS[settings.scale_iec],
            seed=seed,
        )

    def turbsim_input(self, wind: TurbulentWind, seed: int) -> str:
        """The text of a wind's TurbSim input."""
        design = self.basis.wind_class
        title = f"{wind.code}: {wind.model} for class {design.name} of {design.rules.title}"
        return format_turbsim(to_turbsim(self.spec(wind, seed)), title, str(self.basis.settings.openfast))


def plan_boxes(basis: Basis, notices: list[str]) -> BoxPlan:
    """Check the choices that concern boxes, and work out their grid and length."""
    settings = basis.settings
    require_choice("spectrum", settings.spectrum, get_args(TurbulenceModel))
    if settings.spectrum != "kaimal" and not basis.wind_class.rules.uses_i15:
        raise InputError("the von Karman spectrum belongs to edition 2 and IEC 61400-2")
    require_range("scale_iec", settings.scale_iec, 0, 2)
    require_range("box_dt", settings.box_dt, 0.001, 2, "s")
    run = settings.start + settings.duration
    length = run if settings.box_length is None else settings.box_length
    require_range("box_length", length, 8 * settings.box_dt, 1_100_000, "s")
    if length < run:
        notices.append(f"The boxes last {length:g} s and the runs {run:g} s, so the wind repeats.")
    return BoxPlan(basis, rotor_grid(basis, notices), length)
