"""From a TurbSim input to the box that it orders by TurbSim's rules, and from a box to its input."""

from dataclasses import replace

import numpy as np

from iecwind.core.box import BoxSpec, Profile, Scaling, TurbulenceModel
from iecwind.core.errors import InputError
from iecwind.formats.turbsim_input import TurbSimInput
from iecwind.standard import turbulence
from iecwind.standard.classes import WindClass, wind_class
from iecwind.standard.editions import SMALL
from iecwind.standard.steady import SHEAR_EXTREME, SHEAR_OFFSHORE, SHEAR_ONSHORE

# By the value of ScaleIEC.
SCALINGS: tuple[Scaling, ...] = ("nowhere", "hub", "everywhere")
_MODELS: dict[str, TurbulenceModel] = {"IECKAI": "kaimal", "IECVKM": "von-karman"}
_PROFILES: dict[str, Profile] = {"PL": "power", "LOG": "log", "IEC": "mixed"}
# TurbSim has no edition 4, whose turbulence is that of edition 3.
_STANDARDS = {"4": "1-ED3", "3": "1-ED3", "2": "1-ED2", SMALL: "2"}


def to_turbsim(spec: BoxSpec) -> TurbSimInput:
    """Always NTM with a numeric TI: that is the one way to tell TurbSim of A+, T, S or a site."""
    model_names = {model: name for name, model in _MODELS.items()}
    profile_names = {profile: name for name, profile in _PROFILES.items()}
    return TurbSimInput(
        seed=spec.seed,
        second_seed=spec.second_seed,
        ny=spec.ny,
        nz=spec.nz,
        width=spec.width,
        height=spec.height,
        hub_height=spec.hub_height,
        dt=spec.dt,
        length=spec.length,
        usable_time=spec.usable_time,
        tower=spec.tower,
        scale_iec=SCALINGS.index(spec.scaling),
        spectrum=model_names[spec.model],
        standard=_STANDARDS[spec.edition],
        turbulence=round(100 * spec.sigma / spec.hub_speed, 6),
        profile=profile_names[spec.profile],
        reference_height=spec.hub_height,
        reference_speed=spec.hub_speed,
        shear=spec.shear,
        roughness=None if spec.profile == "power" else spec.roughness,
        upflow=spec.upflow,
        skew=spec.skew,
    )


def from_turbsim(values: TurbSimInput) -> BoxSpec:
    """Check the values, and work out what TurbSim takes from a class, a reference height and its defaults."""
    design = _design(values)
    extreme = "EWM" in values.wind_type
    # The hub's speed follows from the profile, and σ from that speed.
    spec = BoxSpec(
        ny=values.ny,
        nz=values.nz,
        width=values.width,
        height=values.height,
        hub_height=values.hub_height,
        tower=values.tower,
        dt=values.dt,
        length=values.length,
        usable_time=values.usable_time,
        hub_speed=0.0,
        profile="power" if extreme else _PROFILES[values.profile],
        shear=_shear(values),
        roughness=values.roughness or BoxSpec.roughness,
        upflow=values.upflow,
        skew=values.skew,
        model=_MODELS[values.spectrum],
        edition=design.edition,
        sigma=0.0,
        scaling=SCALINGS[values.scale_iec],
        seed=values.seed,
        second_seed=values.second_seed,
    )
    speed = _hub_speed(values, spec, design)
    if not 0.01 <= speed <= 300:
        raise InputError(f"RefHt, URef and the profile give {speed:g} m/s at the hub")
    sigma = _sigma(values, design, speed)
    if spec.height > 2 * spec.hub_height:
        raise InputError(
            f"GridHeight is {spec.height:g} m; TurbSim takes at most twice HubHt, {2 * spec.hub_height:g} m"
        )
    return replace(spec, hub_speed=speed, sigma=sigma)


def _design(values: TurbSimInput) -> WindClass:
    von_karman = values.spectrum == "IECVKM"
    if von_karman and values.standard == "3":
        raise InputError("TurbModel IECVKM is not defined for IECstandard 3")
    if values.wind_type != "NTM" and not isinstance(values.turbulence, str):
        raise InputError(f"IECturbc in percent needs IEC_WindType NTM, not {values.wind_type}")
    if values.wind_type != "NTM" and values.profile == "LOG":
        raise InputError(f"WindProfileType LOG needs IEC_WindType NTM, not {values.wind_type}")
    editions = {"1": "2" if von_karman else "3", "1-ED2": "2", "2": SMALL}
    speed_class = "1" if values.wind_type == "NTM" else values.wind_type[0]
    category = values.turbulence if isinstance(values.turbulence, str) else "A"
    return wind_class(speed_class + category, edition=editions.get(values.standard, "3"))


def _shear(values: TurbSimInput) -> float:
    if values.shear is not None:
        return values.shear
    if "EWM" in values.wind_type:
        return SHEAR_EXTREME
    return SHEAR_OFFSHORE if values.standard == "3" else SHEAR_ONSHORE


def _hub_speed(values: TurbSimInput, spec: BoxSpec, design: WindClass) -> float:
    if "EWM" in values.wind_type:
        years = int(values.wind_type.partition("EWM")[2])
        return turbulence.turbulent_extreme_speed(design, years)
    if values.reference_speed is None:
        raise InputError("URef must be a number")
    if spec.profile != "power" and min(values.reference_height, values.hub_height) <= spec.roughness:
        raise InputError(f"Z0, {spec.roughness:g} m, must be below RefHt and HubHt")
    through_reference = replace(spec, hub_height=values.reference_height, hub_speed=values.reference_speed)
    return float(through_reference.mean_speed(np.array(values.hub_height)))


def _sigma(values: TurbSimInput, design: WindClass, speed: float) -> float:
    if not isinstance(values.turbulence, str):
        return values.turbulence / 100 * speed
    if "EWM" in values.wind_type:
        return turbulence.EWM_INTENSITY * speed
    if "ETM" in values.wind_type:
        return turbulence.etm_sigma(design, speed, c=values.etm_c or 2.0)
    return turbulence.ntm_sigma(design, speed)
