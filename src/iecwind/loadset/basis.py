"""The design basis: settings that have been checked, with every default filled in."""

import math
from dataclasses import asdict, dataclass, fields

from iecwind.core.errors import InputError, require_choice, require_positive, require_range
from iecwind.files.units import UNITS_PER_METRE
from iecwind.formats.openfast_version import NEWEST, release
from iecwind.loadset.parts import Boxes, Design, FileLayout, ModelSetup, Selection, Solver, Timing, TiTable, Winds
from iecwind.loadset.settings import DIMENSIONS, Settings
from iecwind.loadset.targets.choices import solver_of
from iecwind.standard.classes import WindClass, wind_class
from iecwind.standard.editions import SMALL, edition_name
from iecwind.standard.steady import SHEAR_OFFSHORE, SHEAR_ONSHORE
from iecwind.standard.turbine import REFERENCE_TITLES, REFERENCE_TURBINES, Turbine, reference_name

DEFAULT_TURBINE = "nrel5mw"
STANDARD_SLOPE = 8.0
SMALL_ROTOR_AREA = 200.0

_IN_WORDS = {
    "hub_height": "hub height {:g} m",
    "diameter": "diameter {:g} m",
    "cut_in": "cut-in {:g} m/s",
    "rated": "rated {:g} m/s",
    "cut_out": "cut-out {:g} m/s",
}


@dataclass(frozen=True, kw_only=True)
class Basis:
    """The parts of a set. ``settings`` is kept only to record what was asked for."""

    settings: Settings
    design: Design
    winds: Winds
    selection: Selection
    timing: Timing
    boxes: Boxes
    layout: FileLayout
    ti_table: TiTable | None
    model: ModelSetup | None
    solver: Solver
    notices: tuple[str, ...]


def resolve(settings: Settings) -> Basis:
    """Check ``settings`` and fill in what they leave open."""
    edition = edition_name(settings.edition)
    solver, solver_notices = solver_of(settings)
    layout = _file_layout(settings)
    stated_class, class_notices = _wind_class(settings)
    turbine, turbine_notices = _turbine(settings)
    design = Design(
        edition=edition,
        stated_class=stated_class,
        turbine=turbine,
        weibull=settings.weibull,
        maintenance_speed=settings.maintenance_speed,
    )
    winds = _winds(settings, design)
    return Basis(
        settings=settings,
        design=design,
        winds=winds,
        selection=_selection(settings),
        timing=_timing(settings),
        boxes=Boxes(**{entry.name: getattr(settings, entry.name) for entry in fields(Boxes)}),
        layout=layout,
        ti_table=_ti_table(settings),
        model=_model_setup(settings),
        solver=solver,
        notices=(*class_notices, *turbine_notices, *_wind_notices(winds, layout.decimals), *solver_notices),
    )


def _file_layout(settings: Settings) -> FileLayout:
    openfast = NEWEST if settings.openfast is None else release(str(settings.openfast))
    require_choice("units", settings.units.lower(), UNITS_PER_METRE)
    # One decimal would turn the exponent 0.14 into 0.1; nine would show the platform's rounding.
    require_range("decimals", settings.decimals, 2, 8)
    require_range("start", settings.start, 0, 1e6, "s")
    require_positive("dt", settings.dt)
    require_range("duration", settings.duration, 1, 100_000, "s")
    for name, value in (("start", settings.start), ("dt", settings.dt)):
        if abs(round(value, settings.decimals) - value) > 1e-10 * value:
            raise InputError(
                f"{name} {value:.10g} s cannot be written with {settings.decimals} decimals; "
                "choose a rounder time or raise decimals"
            )
    return FileLayout(decimals=settings.decimals, upflow_column=settings.upflow_column, openfast=openfast)


def _wind_class(settings: Settings) -> tuple[WindClass | None, list[str]]:
    if settings.wind_class is None and settings.vref is None and settings.iref is None:
        return None, []
    name = "S" if settings.wind_class is None else settings.wind_class
    found = wind_class(
        name,
        edition=settings.edition,
        v_ref=settings.vref,
        v_ave=settings.vave,
        i_ref=settings.iref,
        ti_slope=settings.ti_slope,
    )
    names_a_speed_class = any(letter in "I123" for letter in name.upper().replace("IEC", ""))
    if found.tropical and not names_a_speed_class:
        return found, [f"Class T alone is read as {found.name}: only its extreme speeds are tropical."]
    return found, []


def _turbine(settings: Settings) -> tuple[Turbine, list[str]]:
    name = DEFAULT_TURBINE if settings.turbine is None else reference_name(settings.turbine)
    title = REFERENCE_TITLES[name]
    reference = asdict(REFERENCE_TURBINES[name])
    missing = [key for key in DIMENSIONS if getattr(settings, key) is None]
    assumed = ", ".join(_IN_WORDS[key].format(reference[key]) for key in missing)
    values = {key: reference[key] if key in missing else getattr(settings, key) for key in DIMENSIONS}
    if settings.overhang is None:
        # A rotor of another size gets the reference's overhang in proportion.
        values["overhang"] = round(reference["overhang"] * values["diameter"] / reference["diameter"], 2)
    else:
        values["overhang"] = abs(settings.overhang)
    try:
        turbine = Turbine(**values)
    except InputError as error:
        source = f" (taken from the {title} turbine: {assumed})" if missing else ""
        raise InputError(f"{error}{source}") from None
    replaced = [key for key in DIMENSIONS if values[key] != reference[key]]
    if settings.turbine is not None and replaced and not missing:
        stated = ", ".join(_IN_WORDS[key].format(values[key]) for key in replaced)
        return turbine, [
            f"This is NOT the {title} turbine: turbine fills in only what is not stated, and the set has {stated}. "
            "Remove those to get its own."
        ]
    if settings.turbine is not None or not missing:
        return turbine, []
    flags = ", ".join("--" + key.replace("_", "-") for key in missing)
    return turbine, [f"Assumed the {title} turbine: {assumed}. Set yours with --turbine, or {flags}."]


def _winds(settings: Settings, design: Design) -> Winds:
    shear = settings.shear
    if shear is None:
        shear = SHEAR_OFFSHORE if settings.offshore else SHEAR_ONSHORE
    require_range("shear", shear, -1, 1)
    require_range("direction", settings.direction, -180, 180, "degrees")
    require_range("slope", settings.slope, -45, 45, "degrees")
    return Winds(
        design=design,
        shear=shear,
        slope=settings.slope,
        direction=settings.direction,
        start=float(settings.start),
        dt=settings.dt,
        units=settings.units.lower(),
    )


def _wind_notices(winds: Winds, decimals: int) -> list[str]:
    notices = []
    if abs(round(winds.shear, decimals) - winds.shear) > 1e-9:
        notices.append(f"The .wnd files round the exponent {winds.shear:g} to {decimals} decimals.")
    rotor_area = math.pi * winds.design.turbine.diameter**2 / 4
    if winds.design.edition == SMALL and rotor_area > SMALL_ROTOR_AREA:
        notices.append(f"IEC 61400-2 is for rotors of up to {SMALL_ROTOR_AREA:g} m2; this one is larger.")
    if abs(winds.slope) > STANDARD_SLOPE:
        notices.append(f"A slope of {winds.slope:g} degrees is beyond the standard's {STANDARD_SLOPE:g} degrees.")
    if winds.units != "si":
        notices.append("The .wnd files are in ft/s and get no InflowWind input: InflowWind reads SI only.")
    return notices


def _selection(settings: Settings) -> Selection:
    return Selection(
        dlc=settings.dlc,
        case=settings.case,
        has_series=settings.series is not None,
        speeds=settings.speeds,
        seeds=settings.seeds,
        yaw=settings.yaw,
        azimuth=settings.azimuth,
        fixed_pitch=bool(settings.fixed_pitch),
        winds=settings.winds,
        state=settings.state,
        ewm=settings.ewm,
        override=settings.override,
        user_case=settings.user_case,
    )


def _timing(settings: Settings) -> Timing:
    require_range("after_stop", settings.after_stop, 1, 100_000, "s")
    after_stop = float(settings.after_stop) if settings.lean else None
    return Timing(start=float(settings.start), duration=float(settings.duration), after_stop=after_stop)


def _ti_table(settings: Settings) -> TiTable | None:
    outside = settings.ti_outside or "error"
    if settings.ti_table:
        return TiTable(
            path=settings.ti_table,
            column=settings.ti_column,
            unit=settings.ti_unit,
            kind=settings.ti_kind,
            outside=outside,
        )
    # A site brings a table of its own, beyond which ti_outside holds too.
    if settings.ti_column or settings.ti_unit or settings.ti_kind or (outside != "error" and not settings.site):
        raise InputError("ti_column, ti_unit, ti_kind and ti_outside describe a ti_table, and none is given")
    return None


def _model_setup(settings: Settings) -> ModelSetup | None:
    if settings.model is None or settings.output is None:
        return None
    return ModelSetup(
        fst=settings.model,
        folder=settings.output,
        controller=settings.controller,
        operating_table=settings.operating_table,
        keys=settings.keys,
        key_tables=settings.key_tables(),
        fixed_pitch=bool(settings.fixed_pitch),
        lean=settings.lean,
    )
