"""The design basis: settings that have been checked, with every default filled in."""

import math
from dataclasses import asdict, dataclass, replace

from iecwind.core.errors import InputError, require_positive, require_range, unknown
from iecwind.files.units import UNITS_PER_METRE
from iecwind.formats.openfast_version import NEWEST, release
from iecwind.loadset.settings import DIMENSIONS, Settings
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


@dataclass(frozen=True)
class Basis:
    """What every case of a set has in common."""

    settings: Settings
    stated_class: WindClass | None
    turbine: Turbine
    shear: float
    notices: tuple[str, ...]

    @property
    def wind_class(self) -> WindClass:
        """The class. Only a set that is nothing but a user's time series does without one."""
        if self.stated_class is None:
            raise InputError('no class is given; name one, as in --class IIB (class = "IIB" in iecwind.toml)')
        return self.stated_class

    @property
    def units_per_metre(self) -> float:
        """The factor from m/s to the unit of speed in the .wnd files and their names."""
        return UNITS_PER_METRE[self.settings.units]

    def wind_inputs(self) -> dict[str, object]:
        """The values that decide the rows of a uniform wind file."""
        design = self.stated_class
        return {
            "edition": self.settings.edition,
            "class": design and design.name,
            "vref": design and design.v_ref,
            "iref": design and design.i_ref,
            **({"ti_slope": design.ti_slope} if design and design.rules.uses_i15 else {}),
            **{key: getattr(self.turbine, key) for key in DIMENSIONS},
            "shear": self.shear,
            "slope": self.settings.slope,
            "start": self.settings.start,
            "dt": self.settings.dt,
        }


def resolve(settings: Settings) -> Basis:
    """Check ``settings`` and fill in what they leave open."""
    settings = replace(
        settings,
        edition=edition_name(settings.edition),
        units=settings.units.lower(),
        ti_outside=settings.ti_outside or "error",
        openfast=NEWEST if settings.openfast is None else release(str(settings.openfast)),
    )
    _check_file_layout(settings)
    notices: list[str] = []
    design = _wind_class(settings, notices)
    turbine = _turbine(settings, notices)
    shear = settings.shear
    if shear is None:
        shear = SHEAR_OFFSHORE if settings.offshore else SHEAR_ONSHORE
    require_range("shear", shear, -1, 1)
    if abs(round(shear, settings.decimals) - shear) > 1e-9:
        notices.append(f"The .wnd files round the exponent {shear:g} to {settings.decimals} decimals.")
    require_range("direction", settings.direction, -180, 180, "degrees")
    if settings.edition == SMALL and math.pi * turbine.diameter**2 / 4 > SMALL_ROTOR_AREA:
        notices.append(f"IEC 61400-2 is for rotors of up to {SMALL_ROTOR_AREA:g} m2; this one is larger.")
    require_range("slope", settings.slope, -45, 45, "degrees")
    if abs(settings.slope) > STANDARD_SLOPE:
        notices.append(f"A slope of {settings.slope:g} degrees is beyond the standard's {STANDARD_SLOPE:g} degrees.")
    if settings.units != "si":
        notices.append("The .wnd files are in ft/s and get no InflowWind input: InflowWind reads SI only.")
    return Basis(settings, design, turbine, shear, tuple(notices))


def _wind_class(settings: Settings, notices: list[str]) -> WindClass | None:
    if settings.wind_class is None and settings.vref is None and settings.iref is None:
        return None
    name = "S" if settings.wind_class is None else settings.wind_class
    design = wind_class(
        name,
        edition=settings.edition,
        v_ref=settings.vref,
        v_ave=settings.vave,
        i_ref=settings.iref,
        ti_slope=settings.ti_slope,
    )
    if design.tropical and not any(letter in "I123" for letter in name.upper().replace("IEC", "")):
        notices.append(f"Class T alone is read as {design.name}: only its extreme speeds are tropical.")
    return design


def _turbine(settings: Settings, notices: list[str]) -> Turbine:
    name = DEFAULT_TURBINE if settings.turbine is None else reference_name(settings.turbine)
    reference = asdict(REFERENCE_TURBINES[name])
    given = {key: value for key in DIMENSIONS if (value := getattr(settings, key)) is not None}
    assumed = ", ".join(_IN_WORDS[key].format(reference[key]) for key in DIMENSIONS if key not in given)
    if settings.turbine is None and assumed:
        flags = ", ".join("--" + key.replace("_", "-") for key in DIMENSIONS if key not in given)
        notices.append(
            f"Assumed the {REFERENCE_TITLES[name]} turbine: {assumed}. Set yours with --turbine, or {flags}.",
        )
    # A rotor of another size gets the reference's overhang in proportion.
    overhang = reference["overhang"] * (reference | given)["diameter"] / reference["diameter"]
    given["overhang"] = round(overhang, 2) if settings.overhang is None else abs(settings.overhang)
    try:
        return Turbine(**(reference | given))
    except InputError as error:
        source = f" (taken from the {REFERENCE_TITLES[name]} turbine: {assumed})" if assumed else ""
        raise InputError(f"{error}{source}") from None


def _check_file_layout(settings: Settings) -> None:
    if settings.units not in UNITS_PER_METRE:
        raise unknown("units", settings.units, UNITS_PER_METRE)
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
