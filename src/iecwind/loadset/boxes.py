"""What the turbulence boxes of a set have in common, and the input of each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast, get_args

from iecwind.core.box import BoxSpec, MannParameters, Scaling, TurbulenceModel
from iecwind.core.case import Case
from iecwind.core.constraints import Gust, MeasuredWind
from iecwind.core.errors import InputError, require_choice, require_range
from iecwind.formats import box_order
from iecwind.formats.box_files import ENDINGS, ORDER_ENDING, BoxFormat
from iecwind.formats.manifest import MEASURED_TABLE
from iecwind.formats.turbsim_input import format_turbsim
from iecwind.formats.turbsim_spec import SCALINGS, to_turbsim
from iecwind.loadset.grid import Grid, rotor_grid
from iecwind.loadset.parts import Boxes, Timing, Winds
from iecwind.loadset.turbulent import TurbulentWind
from iecwind.standard import mann
from iecwind.standard.transients import eog_size

_MANN_KEYS = ("mann_length", "mann_gamma", "mann_alpha_epsilon")
_GUST_KEYS = ("gust_size", "gust_time", "gust_duration")


@dataclass(frozen=True)
class BoxPlan:
    """The grid, and the length in s after which the wind repeats. The size of ``gust`` is that of the user, or 0."""

    boxes: Boxes
    winds: Winds
    grid: Grid
    length: float
    scaling: Scaling
    mann: MannParameters | None
    gust: Gust | None
    measured: MeasuredWind | None
    box_format: BoxFormat = "bts"

    @property
    def needs_orders(self) -> bool:
        """Whether the boxes are more than a TurbSim input can ask for."""
        return bool(self.mann or self.gust or self.measured) or self.box_format != "bts"

    def inputs(self) -> dict[str, object]:
        """The values that go into the manifest."""
        inputs: dict[str, object] = {
            "overhang": self.winds.design.turbine.overhang,
            "margin": self.boxes.margin,
            "master_seed": self.boxes.master_seed,
            "spectrum": self.boxes.spectrum,
            "scale_iec": 0 if self.scaling == "nowhere" else self.boxes.scale_iec,
            "box_dt": self.boxes.box_dt,
            "box_length": self.length,
            "grid_points": [self.grid.ny, self.grid.nz],
            "grid_width": self.grid.width,
            "grid_height": self.grid.height,
        }
        # These are left out while they are unused, so that a set without them keeps its bytes.
        if self.mann:
            inputs |= dict(zip(_MANN_KEYS, vars(self.mann).values(), strict=True))
        if self.gust:
            inputs |= {"gust": self.gust.shape, "gust_size": self.boxes.gust_size}
            inputs |= {"gust_time": self.gust.time, "gust_duration": self.gust.duration}
        if self.measured:
            inputs["measured"] = MEASURED_TABLE
        return inputs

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
            scaling=self.scaling,
            seed=seed,
            mann=self.mann,
            gusts=self._gusts(wind),
            measured=self.measured,
        )

    def _gusts(self, wind: TurbulentWind) -> tuple[Gust, ...]:
        if self.gust is None:
            return ()
        if self.boxes.gust_size is not None:
            return (self.gust,)
        wind_class = self.winds.design.wind_class
        years = 1 if wind_class.rules.uses_i15 else None
        size = eog_size(wind_class, self.winds.design.turbine, wind.wind_speed, years)
        return (replace(self.gust, size=round(size, 6)),)

    def input_file(self, wind: TurbulentWind, seed: int, openfast: str) -> tuple[str, str]:
        """The name and the text of a wind's order, or of its input for the TurbSim of one OpenFAST release."""
        wind_class = self.winds.design.wind_class
        title = f"{wind.code}: {wind.model} for class {wind_class.name} of {wind_class.rules.title}"
        spec = self.spec(wind, seed)
        if not self.needs_orders:
            return f"{wind.code}.inp", format_turbsim(to_turbsim(spec), title, openfast)
        measured_file = MEASURED_TABLE if self.measured else None
        text = box_order.format_order(spec, title, self.box_format, measured_file)
        return self._stem(wind.code) + ORDER_ENDING, text

    def with_order(self, case: Case) -> Case:
        """The case, with its box's order in place of the TurbSim input if the box needs one."""
        if not (self.needs_orders and case.is_turbulent):
            return case
        stem = self._stem(case.code)
        wind_file = stem + ENDINGS[self.box_format]
        return replace(case, wind_file=wind_file, turbsim_file=None, box_order=stem + ORDER_ENDING)

    def _stem(self, code: str) -> str:
        """A box is named after its order, and HAWC2 turns names into lower case."""
        return code.lower() if self.box_format == "hawc2" else code


def plan_boxes(
    boxes: Boxes,
    winds: Winds,
    timing: Timing,
    cases: Sequence[Case],
    measured: MeasuredWind | None,
    box_format: BoxFormat,
) -> tuple[BoxPlan, list[str]]:
    """Check the choices that concern boxes, and work out their grid and length; and notices."""
    require_choice("spectrum", boxes.spectrum, get_args(TurbulenceModel))
    if boxes.spectrum == "von-karman" and not winds.design.wind_class.rules.uses_i15:
        raise InputError("the von Karman spectrum belongs to edition 2 and IEC 61400-2")
    require_range("scale_iec", boxes.scale_iec, 0, 2)
    require_range("box_dt", boxes.box_dt, 0.001, 2, "s")
    length = timing.end if boxes.box_length is None else boxes.box_length
    require_range("box_length", length, 8 * boxes.box_dt, 1_100_000, "s")
    grid, notices = rotor_grid(boxes, winds.design, has_tower=box_format == "bts")
    turbulent = [case for case in cases if case.is_turbulent]
    if length < timing.end:
        notices.insert(0, f"The boxes last {length:g} s and the runs {timing.end:g} s, so the wind repeats.")
    elif any(length < case.run_time for case in turbulent):
        notices.append(f"Some runs last longer than the boxes' {length:g} s, so the wind repeats.")

    gust, remarks = _gust(boxes, winds, timing, turbulent)
    scaling = _scaling(boxes, measured)
    plan = BoxPlan(boxes, winds, grid, length, scaling, _mann(boxes, winds), gust, measured, box_format)
    return plan, notices + remarks


def _mann(boxes: Boxes, winds: Winds) -> MannParameters | None:
    if boxes.spectrum != "mann":
        for key in _MANN_KEYS:
            if getattr(boxes, key) is not None:
                raise InputError(f"{key} needs the spectrum mann, not {boxes.spectrum}")
        return None
    design = winds.design
    stated = [getattr(boxes, key) for key in _MANN_KEYS]
    return box_order.mann_parameters(design.edition, design.turbine.hub_height, *stated)


def stated_sigma(boxes: Boxes, winds: Winds) -> float:
    """The σ1 that follows from the user's αε^(2/3)."""
    parameters = _mann(boxes, winds)
    assert parameters
    assert parameters.alpha_epsilon
    return round(mann.sigma_1(parameters.alpha_epsilon, parameters.length_scale, parameters.gamma), 6)


def _scaling(boxes: Boxes, measured: MeasuredWind | None) -> Scaling:
    if boxes.scale_iec == 2 and (boxes.spectrum == "mann" or measured):
        reason = "Mann's tensor" if boxes.spectrum == "mann" else "the coherence with the measured wind"
        raise InputError(f"scale_iec 2 scales each point by itself, which would distort {reason}; choose 0 or 1")
    if boxes.mann_alpha_epsilon is not None:
        return "nowhere"
    # The record replaces the series at which a box would be scaled.
    return "average" if measured and boxes.scale_iec else SCALINGS[boxes.scale_iec]


def _gust(boxes: Boxes, winds: Winds, timing: Timing, cases: Sequence[Case]) -> tuple[Gust | None, list[str]]:
    if boxes.gust is None:
        for key in _GUST_KEYS:
            if getattr(boxes, key) is not None:
                raise InputError(f"{key} describes a gust, and none is given; set gust to peak or eog")
        return None, []
    shape = boxes.gust.lower()
    time = timing.start + timing.duration / 2 if boxes.gust_time is None else boxes.gust_time
    hub_height = winds.design.turbine.hub_height
    gust = box_order.checked_gust(shape, boxes.gust_size or 0.0, time, boxes.gust_duration, 0.0, hub_height)
    if shape == "peak" and boxes.gust_size is None:
        raise InputError("a peak needs gust_size, its height above the mean speed in m/s")
    for case in cases:
        if not case.analysis_start <= time - gust.duration / 2 <= case.run_time - gust.duration:
            raise InputError(
                f"a gust at {time:g} s is not within the analysed time of {case.id}, "
                f"{case.analysis_start:g} to {case.run_time:g} s; set gust_time"
            )
    counted = dict.fromkeys(case.dlc for case in cases if case.weight is not None)
    if not counted:
        return gust, []
    return gust, [
        f"EVERY box holds the gust, so the fatigue and extrapolated loads of DLC {', '.join(map(str, counted))} are "
        "those of a wind that has it in each run, not those of the class."
    ]
