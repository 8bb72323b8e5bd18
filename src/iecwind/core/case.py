"""One simulation of a set."""

from dataclasses import dataclass, field
from typing import Literal

Program = Literal["OpenFAST", "HAWC2", "Bladed"]
# A parked rotor idles; a locked one stands still.
State = Literal["operating", "parked", "locked"]
Event = Literal[
    "none",
    "grid_loss",
    "low_voltage",
    "pitch_runaway",
    "pitch_stuck",
    "yaw_fault",
    "start_up",
    "normal_stop",
    "emergency_stop",
]
Analysis = Literal["ultimate", "fatigue", "both"]
# Over the extremes of the runs at one speed: the largest, their mean, the mean of the upper half, or a 50-year fit.
Statistic = Literal["max", "mean", "half", "extrapolated"]
# The value of a key in a turbine model's file.
ModelValue = bool | int | float | str | list[float]
# The programs that a set can be made for, by the value of ``target``.
SOLVERS: dict[str, Program] = {"openfast": "OpenFAST", "hawc2": "HAWC2", "bladed": "Bladed"}


@dataclass(frozen=True)
class Case:
    """A row of cases.csv and of the manifest, in SI and degrees. Paths are relative to the set.

    A sweep gives cases that differ only in ``event_time``, ``azimuth`` or ``model_values``. The ``azimuth`` is that of
    the first blade at time 0. ``model_values`` has the swept keys of the model, as in ``{"ElastoDyn.TipMass(1)": 50}``.
    A box that no TurbSim input can order has a ``box_order`` in place of the ``turbsim_file``. For HAWC2 a case
    has an ``htc_file``. For HAWC2 and Bladed, ``to_set`` says what the user must set in the turbine, if anything.
    """

    id: str
    dlc: str | None
    model: str
    code: str
    wind_speed: float
    sigma: float | None
    shear: float
    yaw: float
    nac_yaw: float
    yaw_neut: float
    seed: int | None
    state: State
    event: Event
    analysis: Analysis
    safety_factor: float
    statistic: Statistic | None
    weight: float | None
    bin_low: float | None
    bin_high: float | None
    analysis_start: float
    event_time: float | None
    run_time: float
    wind_file: str
    inflow_file: str | None
    turbsim_file: str | None
    note: str | None
    fst_file: str | None = None
    left_out: str | None = None
    azimuth: float | None = None
    model_values: dict[str, ModelValue] | None = field(default=None, hash=False)
    box_order: str | None = None
    htc_file: str | None = None
    to_set: str | None = None

    @property
    def box_input(self) -> str | None:
        """The file from which ``turb`` makes the case's box, if it has one."""
        return self.turbsim_file or self.box_order

    @property
    def is_operating(self) -> bool:
        """Whether the turbine produces power, or is starting or stopping."""
        return self.state == "operating"

    @property
    def is_turbulent(self) -> bool:
        """Whether the wind is a box."""
        return self.sigma is not None

    @property
    def has_event(self) -> bool:
        """Whether the turbine has a fault, starts or stops."""
        return self.event != "none"

    @property
    def sweep_point(self) -> tuple[float | None, float | None, str]:
        """What tells the cases of a sweep apart. Statistics are taken at each point, and the worst point governs."""
        return self.event_time, self.azimuth, repr(self.model_values)
