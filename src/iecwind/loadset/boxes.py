"""What the turbulence boxes of a set have in common, and the TurbSim input of each."""

from dataclasses import dataclass
from typing import cast, get_args

from iecwind.core.box import BoxSpec, TurbulenceModel
from iecwind.core.errors import InputError, require_choice, require_range
from iecwind.formats.turbsim_input import format_turbsim
from iecwind.formats.turbsim_spec import SCALINGS, to_turbsim
from iecwind.loadset.grid import Grid, rotor_grid
from iecwind.loadset.parts import Boxes, Timing, Winds
from iecwind.loadset.turbulent import TurbulentWind


@dataclass(frozen=True)
class BoxPlan:
    """The grid, and the length in s after which the wind repeats."""

    boxes: Boxes
    winds: Winds
    grid: Grid
    length: float

    def inputs(self) -> dict[str, object]:
        """The values that go into the manifest."""
        return {
            "overhang": self.winds.design.turbine.overhang,
            "margin": self.boxes.margin,
            "master_seed": self.boxes.master_seed,
            "spectrum": self.boxes.spectrum,
            "scale_iec": self.boxes.scale_iec,
            "box_dt": self.boxes.box_dt,
            "box_length": self.length,
            "grid_points": [self.grid.ny, self.grid.nz],
            "grid_width": self.grid.width,
            "grid_height": self.grid.height,
        }

    def spec(self, wind: TurbulentWind, seed: int) -> BoxSpec:
        """The box of one wind."""
        return BoxSpec(
            ny=self.grid.ny,
            nz=self.grid.nz,
            width=self.grid.width,
            height=self.grid.height,
            hub_height=self.winds.design.turbine.hub_height,
            dt=self.boxes.box_dt,
            length=self.length,
            hub_speed=wind.wind_speed,
            shear=wind.shear,
            upflow=self.winds.slope,
            model=cast(TurbulenceModel, self.boxes.spectrum),
            edition=self.winds.design.edition,
            sigma=wind.sigma,
            scaling=SCALINGS[self.boxes.scale_iec],
            seed=seed,
        )

    def turbsim_input(self, wind: TurbulentWind, seed: int, openfast: str) -> str:
        """The text of a wind's input for the TurbSim of one OpenFAST release."""
        wind_class = self.winds.design.wind_class
        title = f"{wind.code}: {wind.model} for class {wind_class.name} of {wind_class.rules.title}"
        return format_turbsim(to_turbsim(self.spec(wind, seed)), title, openfast)


def plan_boxes(boxes: Boxes, winds: Winds, timing: Timing, longest_run: float) -> tuple[BoxPlan, list[str]]:
    """Check the choices that concern boxes, and work out their grid and length; and notices."""
    require_choice("spectrum", boxes.spectrum, get_args(TurbulenceModel))
    if boxes.spectrum != "kaimal" and not winds.design.wind_class.rules.uses_i15:
        raise InputError("the von Karman spectrum belongs to edition 2 and IEC 61400-2")
    require_range("scale_iec", boxes.scale_iec, 0, 2)
    require_range("box_dt", boxes.box_dt, 0.001, 2, "s")
    length = timing.end if boxes.box_length is None else boxes.box_length
    require_range("box_length", length, 8 * boxes.box_dt, 1_100_000, "s")
    grid, notices = rotor_grid(boxes, winds.design)
    if length < timing.end:
        notices.insert(0, f"The boxes last {length:g} s and the runs {timing.end:g} s, so the wind repeats.")
    elif length < longest_run:
        notices.append(f"Some runs last longer than the boxes' {length:g} s, so the wind repeats.")
    return BoxPlan(boxes, winds, grid, length), notices
