"""What a user's OpenFAST model decides among the settings that they left open."""

import math
from dataclasses import replace
from typing import Any

from iecwind.core.errors import InputError
from iecwind.formats.openfast_version import release, since
from iecwind.loadset.settings import Default, Settings
from iecwind.simulation.openfast.model import Model

# A moored platform surges with a period of one to two minutes, and is lightly damped.
FLOATER_START = 300.0
# The room that a floater gets on each side of the grid, as a share of its rotor's diameter.
FLOATER_MARGIN = 0.2

Fitted = tuple[dict[str, Any], list[str]]


def fitted_to_model(settings: Settings, model: Model) -> tuple[Settings, list[str]]:
    """``settings`` with what the model says where they state nothing; and notices."""
    if settings.output is None:
        raise InputError("with a model, the settings need output: the paths in the .fst files start there")
    if settings.units.lower() != "si":
        raise InputError("OpenFAST reads SI only, so a model needs units si")
    values: dict[str, Any] = {}
    notices = []
    for part in (_dimensions, _version, _pitch_system, _floater):
        part_values, remarks = part(settings, model)
        values |= part_values
        notices += remarks
    return replace(settings, **values), notices + _wind_notices(settings, model)


def _dimensions(settings: Settings, model: Model) -> Fitted:
    values = {}
    notices = []
    for key, value in model.dimensions().items():
        stated = getattr(settings, key)
        if stated is None:
            values[key] = value
        elif abs(abs(stated) - value) > 0.005 * value:
            notices.append(f"{key} is set to {stated:g} m, but the model has {value:g} m.")
    return values, notices


def _version(settings: Settings, model: Model) -> Fitted:
    if settings.openfast is None:
        if model.openfast is None:
            raise InputError(f"{settings.model}: its keys do not tell OpenFAST 3.4 from 3.5; say which with --openfast")
        return {"openfast": model.openfast}, []
    if model.openfast and since(release(str(settings.openfast)), "3.5") != since(model.openfast, "3.5"):
        raise InputError(f"openfast is {settings.openfast}, but the model has the layout of {model.openfast}")
    return {}, []


def _pitch_system(settings: Settings, model: Model) -> Fitted:
    if settings.fixed_pitch is not None or not model.has_pitch_control_off:
        return {}, []
    notice = (
        "The model has no pitch control, so it is taken as a fixed-pitch turbine: its blades keep their pitch, it "
        "stops by its brake, and parks with the rotor locked. If its blades can feather, set fixed_pitch = false."
    )
    return {"fixed_pitch": True}, [notice]


def _floater(settings: Settings, model: Model) -> Fitted:
    if not model.is_moored:
        return {}, []
    values = {}
    notices = []
    if isinstance(settings.start, Default):
        values["start"] = Default(FLOATER_START)
        notices.append(f"The model floats, so it gets {FLOATER_START:g} s to settle. Set another time with --start.")
    if isinstance(settings.margin, Default) and settings.grid_width is None:
        margin = math.ceil(FLOATER_MARGIN * model.dimensions()["diameter"])
        values["margin"] = Default(margin)
        notices.append(f"The model floats, so any box leaves it {margin} m to drift. Set another room with --margin.")
    elif isinstance(settings.margin, Default):
        notices.append("The model floats: grid_width must leave it room to drift, or OpenFAST stops in mid-run.")
    return values, notices


def _wind_notices(settings: Settings, model: Model) -> list[str]:
    notices = []
    has_own_shear = settings.offshore or settings.shear is not None or settings.site
    if model.is_at_sea and not has_own_shear:
        notices.append("The model stands at sea, but the wind has the onshore exponent 0.2; --offshore makes it 0.14.")
    if not settings.slope and not model.is_at_sea:
        notices.append("The flow is level. On land the standard asks you to consider up to 8 degrees: see --slope.")
    return notices
