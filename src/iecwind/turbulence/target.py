"""What a TurbSim input asks for: the grid, the mean profile and the turbulence, by TurbSim's rules."""

import hashlib
import math
from dataclasses import astuple, dataclass

import numpy as np

from iecwind.core.box import BoxGrid
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.formats.turbsim_input import BoxSpec
from iecwind.standard import turbulence
from iecwind.standard.classes import WindClass, wind_class
from iecwind.standard.editions import SMALL
from iecwind.standard.spectra import Turbulence
from iecwind.standard.steady import SHEAR_EXTREME, SHEAR_OFFSHORE, SHEAR_ONSHORE

MAX_VALUES = 1_000_000_000
MAX_POINTS_A_SIDE = 501
DEFAULT_ROUGHNESS = 0.03
# TurbSim keeps its lowest point this far above the ground, m.
_GROUND = 1e-4
_TURBSIM_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23)


@dataclass(frozen=True)
class Target:
    """``period`` is the number of steps after which the series repeats; the file may hold fewer."""

    spec: BoxSpec
    grid: BoxGrid
    period: int
    turbulence: Turbulence
    shear: float

    def mean_speed(self, z: Array) -> Array:
        """The mean profile, m/s."""
        return _profile(self.spec, self.shear, self.spec.hub_height, self.grid.hub_speed, z)

    @property
    def fingerprint(self) -> str:
        """A mark for the box's description. It changes with any value of the input, and with no comment."""
        values = [float(value) if isinstance(value, int) else value for value in astuple(self.spec)]
        return "input " + hashlib.sha256(repr(values).encode()).hexdigest()[:24]

    @property
    def file_size(self) -> int:
        """Bytes in the .bts, but for its header."""
        return 6 * self.grid.steps * self.grid.points


def target_of(spec: BoxSpec) -> Target:
    """Check ``spec`` and work out what follows from it."""
    design = _design(spec)
    extreme = "EWM" in spec.wind_type
    usual_shear = SHEAR_EXTREME if extreme else SHEAR_OFFSHORE if spec.standard == "3" else SHEAR_ONSHORE
    shear = usual_shear if spec.shear is None else spec.shear
    if extreme:
        speed = turbulence.turbulent_extreme_speed(design, int(spec.wind_type[4:]))
    elif spec.reference_speed is None:
        raise InputError("URef must be a number")
    else:
        hub = np.array(spec.hub_height)
        speed = float(_profile(spec, shear, spec.reference_height, spec.reference_speed, hub))
    if not 0.01 <= speed <= 300:
        raise InputError(f"RefHt, URef and the profile give {speed:g} m/s at the hub")
    model = Turbulence(
        speed,
        _sigma(spec, design, speed),
        turbulence.turbulence_scale(design, spec.hub_height),
        von_karman=spec.spectrum == "IECVKM",
        edition_2=design.rules.uses_i15,
    )
    return Target(spec, *_grid(spec, speed), model, shear)


def _design(spec: BoxSpec) -> WindClass:
    von_karman = spec.spectrum == "IECVKM"
    edition = {"1": "2" if von_karman else "3", "1-ED2": "2", "2": SMALL}.get(spec.standard, "3")
    if von_karman and spec.standard == "3":
        raise InputError("TurbModel IECVKM is not defined for IECstandard 3")
    if spec.wind_type != "NTM" and not isinstance(spec.turbulence, str):
        raise InputError(f"IECturbc in percent needs IEC_WindType NTM, not {spec.wind_type}")
    if spec.wind_type != "NTM" and spec.profile == "LOG":
        raise InputError(f"WindProfileType LOG needs IEC_WindType NTM, not {spec.wind_type}")
    speed_class = "1" if spec.wind_type == "NTM" else spec.wind_type[0]
    return wind_class(speed_class + (spec.turbulence if isinstance(spec.turbulence, str) else "A"), edition=edition)


def _sigma(spec: BoxSpec, design: WindClass, speed: float) -> float:
    if not isinstance(spec.turbulence, str):
        return spec.turbulence / 100 * speed
    if "EWM" in spec.wind_type:
        return turbulence.EWM_INTENSITY * speed
    if "ETM" in spec.wind_type:
        return turbulence.etm_sigma(design, speed, c=spec.etm_c or 2.0)
    return turbulence.ntm_sigma(design, speed)


def _profile(spec: BoxSpec, shear: float, height: float, speed: float, z: Array) -> Array:
    """The speed at ``z``, given ``speed`` at ``height``. "IEC" is a power law over the rotor and a log law beyond."""
    power = speed * (z / height) ** shear
    if spec.profile == "PL" or "EWM" in spec.wind_type:
        return np.asarray(power)
    roughness = spec.roughness or DEFAULT_ROUGHNESS
    if height <= roughness:
        raise InputError(f"Z0, {roughness:g} m, must be below RefHt and HubHt")
    log = speed * np.log(z / roughness) / math.log(height / roughness)
    on_rotor = np.abs(z - height) <= min(spec.width, spec.height) / 2 + _GROUND
    return np.asarray(log if spec.profile == "LOG" else np.where(on_rotor, power, log))


def _grid(spec: BoxSpec, speed: float) -> tuple[BoxGrid, int]:
    bottom = spec.hub_height + min(spec.width, spec.height) / 2 - spec.height
    if bottom < 0:
        raise InputError(
            f"the grid reaches {-bottom:g} m below the ground: its top is at HubHt + min(GridWidth, GridHeight)/2, "
            f"and GridHeight is {spec.height:g} m"
        )
    bottom, dz = max(bottom, _GROUND), spec.height / (spec.nz - 1)
    below = int((bottom - _GROUND) / dz) if spec.tower else 0
    # A box that is not periodic must also cover the time that the wind takes to cross it.
    kept = 0 if spec.usable_time is None else math.ceil((spec.usable_time + spec.width / speed) / spec.dt - 1e-6)
    least = max(math.ceil(spec.length / spec.dt - 1e-6), kept, 4)
    values = least * (spec.ny * spec.nz + below) * 3
    if max(spec.ny, spec.nz + below) > MAX_POINTS_A_SIDE or values > MAX_VALUES:
        raise InputError(
            f"a box of {spec.ny} x {spec.nz + below} points and {least:,} steps is beyond the limit of "
            f"{MAX_POINTS_A_SIDE} points a side and {MAX_VALUES:,} values (a {2 * MAX_VALUES / 1e9:g} GB file)"
        )
    period = 2 * next_smooth(math.ceil(least / 2), _TURBSIM_PRIMES)
    grid = BoxGrid(
        ny=spec.ny,
        nz=spec.nz,
        tower_points=below + 1 if below else 0,
        steps=kept or period,
        dy=spec.width / (spec.ny - 1),
        dz=dz,
        dt=spec.dt,
        bottom=bottom,
        hub_height=spec.hub_height,
        hub_speed=speed,
        periodic=not kept,
    )
    return grid, period


def next_smooth(number: int, primes: tuple[int, ...]) -> int:
    """The first number from ``number`` on with no prime factor but ``primes``: a length that an FFT likes."""
    while True:
        rest = number
        for prime in primes:
            while rest % prime == 0:
                rest //= prime
        if rest == 1:
            return number
        number += 1
