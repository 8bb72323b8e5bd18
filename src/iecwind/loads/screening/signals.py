"""The channels that tell what a turbine did, found by any of their usual names and brought to one unit."""

import math
from dataclasses import dataclass

import numpy as np

from iecwind.core.output import TIME_TOLERANCE, Output
from iecwind.core.types import Array, Mask
from iecwind.loads.channels import unit_key

_BLADES = (1, 2, 3)

# The factor from each unit, as unit_key spells it, to the first.
_KILOWATTS = {"kw": 1.0, "w": 1e-3, "mw": 1e3}
_KILONEWTON_METRES = {"knm": 1.0, "nm": 1e-3, "mnm": 1e3}
_RPM = {"rpm": 1.0, "rad/s": 30 / math.pi, "deg/s": 1 / 6}
_DEGREES = {"deg": 1.0, "degrees": 1.0, "rad": 180 / math.pi}
_METRES = {"m": 1.0}
_METRES_A_SECOND = {"m/s": 1.0}

_ROTOR_SPEED = "RotSpeed LSSTipVxa LSSTipVxs LSSTipV LSSGagVxa LSSGagVxs LSSGagV RtSpeed"
_PITCH = "BldPitch{0} BlPitch{0} PtchPMzc{0} PtchPMzb{0} B{0}Pitch BlPitchC{0}"
_YAW = "NacYaw NacYawP YawPos YawPzn YawPzp"
_EDGEWISE_MOMENT = "RootMxb{0} RootMEdg{0} B{0}RootMxr"


@dataclass(frozen=True, eq=False)
class Signals:
    """Series in kW, rpm, degrees, kN·m, m and m/s. What an output lacks is None, or absent from its dictionary.

    ``speed`` is the rotor's, or else the generator's. ``wind`` has the components X, Y and Z; the other dictionaries
    are by the number of the blade.
    """

    time: Array
    power: Array | None
    speed: Array | None
    speed_is_rotor: bool
    yaw: Array | None
    pitch: dict[int, Array]
    edgewise_moment: dict[int, Array]
    edgewise_deflection: dict[int, Array]
    wind: dict[str, Array]

    @property
    def end(self) -> float:
        """The last time, s."""
        return float(self.time[-1])

    @property
    def step(self) -> float:
        """The mean time step, s."""
        return float(self.time[-1] - self.time[0]) / (len(self.time) - 1)

    def between(self, start: float, end: float = math.inf) -> Mask:
        """The steps from one time to another; the one nearest to ``start`` if none lies between them."""
        steps = (self.time >= start - TIME_TOLERANCE) & (self.time <= end + TIME_TOLERANCE)
        if not steps.any():
            steps[np.abs(self.time - start).argmin()] = True
        return steps

    def at(self, series: Array, time: float) -> float:
        """The value at a time."""
        return float(np.interp(time, self.time, series))

    def mean(self, series: Array, start: float, end: float = math.inf) -> float:
        """The mean from one time to another."""
        return float(series[self.between(start, end)].mean())

    def trailing_mean(self, series: Array, span: float) -> Array:
        """At each step, the mean over the ``span`` s that end with it."""
        sums = np.concatenate([[0.0], np.cumsum(series)])
        first = np.searchsorted(self.time, self.time - span)
        after_last = np.arange(1, len(series) + 1)
        return np.asarray((sums[after_last] - sums[first]) / (after_last - first))

    def longest(self, holds: Mask) -> tuple[float, float]:
        """The start and the length, s, of the longest stretch in which something holds."""
        edges = np.flatnonzero(np.diff(np.concatenate([[False], holds, [False]])))
        if not len(edges):
            return 0.0, 0.0
        starts = self.time[edges[::2]]
        lengths = self.time[edges[1::2] - 1] - starts
        return float(starts[lengths.argmax()]), float(lengths.max())


def read_signals(output: Output) -> Signals:
    """The signals of a whole output."""
    channels = _Channels(output)
    rotor_speed = channels.find(_ROTOR_SPEED, _RPM)
    generator_speed = channels.find("GenSpeed HSShftV", _RPM)
    pitch = channels.by_blade(_PITCH, _DEGREES)
    wind = {axis: channels.find(f"Wind1Vel{axis} WindV{axis}i", _METRES_A_SECOND) for axis in "XYZ"}
    in_plane = channels.by_blade("RootMxc{0} RootMIP{0}", _KILONEWTON_METRES)
    out_of_plane = channels.by_blade("RootMyc{0} RootMOoP{0}", _KILONEWTON_METRES)
    moments = _along_chord(in_plane, out_of_plane, pitch) | channels.by_blade(_EDGEWISE_MOMENT, _KILONEWTON_METRES)
    sideways = channels.by_blade("IPDefl{0} TipDyc{0}", _METRES)
    upwind = {blade: -series for blade, series in channels.by_blade("OoPDefl{0} TipDxc{0}", _METRES).items()}
    deflections = _along_chord(sideways, upwind, pitch) | channels.by_blade("TipDyb{0} B{0}TipTDyr", _METRES)
    return Signals(
        time=output.time,
        power=_power(channels, generator_speed),
        speed=generator_speed if rotor_speed is None else rotor_speed,
        speed_is_rotor=rotor_speed is not None,
        yaw=channels.find(_YAW, _DEGREES),
        pitch=pitch,
        edgewise_moment=moments,
        edgewise_deflection=deflections,
        wind={axis: series for axis, series in wind.items() if series is not None},
    )


class _Channels:
    def __init__(self, output: Output) -> None:
        self._output = output
        self._rows = {name.lower(): row for row, name in enumerate(output.names)}

    def find(self, names: str, factors: dict[str, float]) -> Array | None:
        """The first of the named channels that has a known unit and usable numbers."""
        for name in names.lower().split():
            row = self._rows.get(name)
            if row is None:
                continue
            factor = factors.get(unit_key(self._output.units[row]))
            values = self._output.values[row]
            if factor and (np.abs(values) < 1e100).all():
                return np.asarray(factor * values)
        return None

    def by_blade(self, names: str, factors: dict[str, float]) -> dict[int, Array]:
        found = {blade: self.find(names.format(blade), factors) for blade in _BLADES}
        return {blade: series for blade, series in found.items() if series is not None}


def _power(channels: _Channels, generator_speed: Array | None) -> Array | None:
    power = channels.find("GenPwr", _KILOWATTS)
    if power is not None:
        return power
    torque = channels.find("GenTq", _KILONEWTON_METRES)
    if torque is None or generator_speed is None:
        return None
    return np.asarray(torque * generator_speed / _RPM["rad/s"])


def _along_chord(
    in_plane: dict[int, Array], out_of_plane: dict[int, Array], pitch: dict[int, Array]
) -> dict[int, Array]:
    """Edgewise moments or deflections from those in the axes of the rotor. A part that is lacking counts as 0."""
    edgewise = {}
    for blade in sorted({*in_plane, *out_of_plane}):
        angle = pitch.get(blade, pitch.get(1))
        if angle is None:
            continue
        cos = np.cos(np.radians(angle))
        sin = np.sin(np.radians(angle))
        main_part = in_plane if np.abs(cos).mean() > np.abs(sin).mean() else out_of_plane
        if blade in main_part:
            edgewise[blade] = in_plane.get(blade, 0.0) * cos - out_of_plane.get(blade, 0.0) * sin
    return edgewise
