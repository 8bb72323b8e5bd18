"""The design load cases of IEC 61400-1 and IEC 61400-2, as tables."""

from dataclasses import dataclass
from typing import Any

from iecwind.core.case import Analysis, Event, State, Statistic
from iecwind.standard.editions import SMALL

# A speed is a number in m/s, or a word that loadset.speeds knows.
ALL = ("all",)
AROUND_RATED = ("rated-2", "rated", "rated+2")
RATED2_OUT = ("rated-2", "rated+2", "cut_out")
IN_RATED2_OUT = ("cut_in", *RATED2_OUT)
RATED_OUT = ("rated", "cut_out")
IN_RATED_OUT = ("cut_in", *RATED_OUT)
FULL_CIRCLE = tuple(float(angle) for angle in range(-165, 181, 15))


@dataclass(frozen=True)
class LoadCase:
    """One row. A row with ``seeds`` is turbulent; ``yaw`` is None where the standard leaves it to the designer.

    ``variant`` tells apart the rows of one DLC that have the same wind.
    """

    dlc: str
    model: str
    speeds: tuple[float | str, ...]
    yaw: tuple[float, ...] | None
    seeds: int
    analysis: Analysis
    safety_factor: float
    statistic: Statistic | None
    state: State = "operating"
    event: Event = "none"
    years: int | None = None
    seeds_from_rated: int | None = None
    variant: str = ""
    ti: float | None = None
    shear: float | None = None
    event_delay: float | tuple[float, ...] | None = None
    azimuth: tuple[float, ...] | None = None
    duration: float | None = None
    keys: dict[str, dict[str, Any]] | None = None

    @property
    def has_transient(self) -> bool:
        """Whether the wind is a gust, a change of direction or a passing shear."""
        return not self.seeds and self.model not in ("NWP", "EWM", "series")

    @property
    def has_timed_event(self) -> bool:
        """Whether a fault, a start or a stop happens during the run. A parked turbine has its fault throughout."""
        return self.event != "none" and self.state == "operating"


def _either_side(angle: float) -> tuple[float, float]:
    return -angle, angle


_Row = LoadCase
_U: Analysis = "ultimate"
_F: Analysis = "fatigue"
_0, _FREE = (0.0,), None

# fmt: off
_EDITION_4 = (
    #    dlc    wind   speeds          yaw    seeds type  γf    statistic
    _Row("1.1", "NTM", ALL,            _FREE,  6,   _U,  1.25, "extrapolated", seeds_from_rated=15),
    _Row("1.2", "NTM", ALL,            _FREE,  6,   _F,  1.0,  None),
    _Row("1.3", "ETM", ALL,            _FREE,  6,   _U,  1.35, "mean"),
    _Row("1.4", "ECD", AROUND_RATED,   _0,     0,   _U,  1.35, "max"),
    _Row("1.5", "EWS", ALL,            _0,     0,   _U,  1.35, "max"),
    _Row("2.1", "NTM", ALL,            _FREE, 12,   _U,  1.35, "half", event="grid_loss"),
    _Row("2.2", "NTM", ALL,            _FREE, 12,   _U,  1.1,  "half", event="pitch_runaway"),
    _Row("2.3", "EOG", RATED2_OUT,     _0,     0,   _U,  1.1,  "max",  event="grid_loss"),
    _Row("2.4", "NTM", ALL,            _FREE,  6,   _F,  1.0,  None,   event="yaw_fault"),
    _Row("2.5", "NWP", ALL,            _0,     0,   _U,  1.2,  "max",  event="low_voltage"),
    _Row("3.1", "NWP", ALL,            _0,     0,   _F,  1.0,  None,   event="start_up"),
    _Row("3.2", "EOG", IN_RATED2_OUT,  _0,     0,   _U,  1.35, "max",  event="start_up"),
    _Row("3.3", "EDC", IN_RATED2_OUT,  _0,     0,   _U,  1.35, "max",  event="start_up"),
    _Row("4.1", "NWP", ALL,            _0,     0,   _F,  1.0,  None,   event="normal_stop"),
    _Row("4.2", "EOG", RATED2_OUT,     _0,     0,   _U,  1.35, "max",  event="normal_stop"),
    _Row("5.1", "NTM", RATED2_OUT,     _0,    12,   _U,  1.35, "half", event="emergency_stop"),
    _Row("6.1", "EWM", (), _either_side(8.0),  6,   _U,  1.35, "mean", "parked", years=50),
    _Row("6.1", "EWM", (), _either_side(15.0), 0,   _U,  1.35, "max",  "parked", years=50),
    _Row("6.2", "EWM", (), FULL_CIRCLE,        6,   _U,  1.1,  "mean", "parked", years=50),
    _Row("6.2", "EWM", (), FULL_CIRCLE,        0,   _U,  1.1,  "max",  "parked", years=50),
    _Row("6.3", "EWM", (), _either_side(20.0), 6,   _U,  1.35, "mean", "parked", years=1),
    _Row("6.3", "EWM", (), _either_side(30.0), 0,   _U,  1.35, "max",  "parked", years=1),
    _Row("6.4", "NTM", ("parked",),    _FREE,  6,   _F,  1.0,  None,   "parked"),
    _Row("7.1", "EWM", (), _either_side(8.0),  6,   _U,  1.1,  "mean", "parked", "pitch_stuck", 1),
    _Row("7.1", "EWM", (), FULL_CIRCLE,        6,   _U,  1.1,  "mean", "parked", "yaw_fault", 1, variant="yaw"),
    _Row("8.1", "NTM", ("maintenance",), _FREE, 6,  _U,  1.5,  "mean", "parked"),
    _Row("8.2", "EWM", (),             _FREE,  6,   _U,  1.1,  "mean", "parked", years=1),
)

_EDITION_2 = (
    _Row("1.1", "NTM", RATED_OUT,      _FREE,  6,   _U,  1.35, "mean"),
    _Row("1.2", "NTM", ALL,            _FREE,  6,   _F,  1.0,  None),
    _Row("1.3", "ECD", ("rated",),     _0,     0,   _U,  1.35, "max"),
    _Row("1.4", "NWP", RATED_OUT,      _0,     0,   _U,  1.35, "max",  event="grid_loss"),
    _Row("1.5", "EOG", RATED_OUT,      _0,     0,   _U,  1.35, "max",  event="grid_loss", years=1),
    _Row("1.6", "EOG", RATED_OUT,      _0,     0,   _U,  1.35, "max",  years=50),
    _Row("1.7", "EWS", RATED_OUT,      _0,     0,   _U,  1.35, "max"),
    _Row("1.8", "EDC", RATED_OUT,      _0,     0,   _U,  1.35, "max",  years=50),
    _Row("1.9", "ECG", ("rated",),     _0,     0,   _U,  1.35, "max"),
    _Row("2.1", "NWP", RATED_OUT,      _0,     0,   _U,  1.35, "max",  event="pitch_runaway"),
    _Row("2.2", "NWP", RATED_OUT,      _0,     0,   _U,  1.1,  "max",  event="pitch_stuck"),
    _Row("2.3", "NTM", ALL,            _FREE,  6,   _F,  1.0,  None,   event="yaw_fault"),
    _Row("3.1", "NWP", ALL,            _0,     0,   _F,  1.0,  None,   event="start_up"),
    _Row("3.2", "EOG", IN_RATED_OUT,   _0,     0,   _U,  1.35, "max",  event="start_up", years=1),
    _Row("3.3", "EDC", IN_RATED_OUT,   _0,     0,   _U,  1.35, "max",  event="start_up", years=1),
    _Row("4.1", "NWP", ALL,            _0,     0,   _F,  1.0,  None,   event="normal_stop"),
    _Row("4.2", "EOG", RATED_OUT,      _0,     0,   _U,  1.35, "max",  event="normal_stop", years=1),
    _Row("5.1", "NWP", RATED_OUT,      _0,     0,   _U,  1.35, "max",  event="emergency_stop"),
    _Row("6.1", "EWM", (),             _FREE,  0,   _U,  1.35, "max",  "parked", years=50),
    _Row("6.2", "NTM", ("parked",),    _FREE,  6,   _F,  1.0,  None,   "parked"),
    _Row("7.1", "EWM", (),             _FREE,  0,   _U,  1.1,  "max",  "parked", "pitch_stuck", 1),
    _Row("8.1", "NTM", ("maintenance",), _FREE, 6,  _U,  1.5,  "mean", "parked"),
)

_SMALL = (
    _Row("1.1", "NTM", ALL,            _FREE,  6, "both", 1.35, "mean"),
    _Row("1.2", "ECD", ("to_design",), _0,     0,   _U,  1.35, "max"),
    _Row("1.3", "EOG", ALL,            _0,     0,   _U,  1.35, "max",  years=50),
    _Row("1.4", "EDC", ALL,            _0,     0,   _U,  1.35, "max",  years=50),
    _Row("1.5", "ECG", ("design",),    _0,     0,   _U,  1.35, "max"),
    _Row("2.1", "NWP", ("design", "cut_out"), _0, 0, _U, 1.35, "max",  event="pitch_runaway"),
    _Row("2.2", "NTM", ALL,            _FREE,  6, "both", 1.35, "mean", event="yaw_fault"),
    _Row("2.3", "EOG", ALL,            _0,     0,   _U,  1.35, "max",  event="grid_loss", years=1),
    _Row("3.1", "NTM", ALL,            _FREE,  6,   _F,  1.0,  None,   event="normal_stop"),
    _Row("3.2", "EOG", ("cut_out",),   _0,     0,   _U,  1.35, "max",  event="normal_stop", years=1),
    _Row("4.1", "NTM", RATED_OUT,      _FREE,  6,   _U,  1.35, "mean", event="emergency_stop"),
    _Row("5.1", "EWM", (),             _FREE,  0,   _U,  1.35, "max",  "parked", years=50),
    _Row("5.2", "NTM", ("parked",),    _FREE,  6,   _F,  1.0,  None,   "parked"),
    _Row("6.1", "EWM", (),             _FREE,  0,   _U,  1.35, "max",  "parked", "pitch_stuck", 1),
    _Row("7.1", "NTM", ("maintenance",), _FREE, 6,  _U,  1.35, "mean", "parked"),
)
# fmt: on

LOAD_CASES = {
    "4": _EDITION_4,
    "3": tuple(row for row in _EDITION_4 if row.dlc != "2.5"),
    "2": _EDITION_2,
    SMALL: _SMALL,
}
