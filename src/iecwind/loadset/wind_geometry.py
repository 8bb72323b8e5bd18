"""The wind file that an InflowWind input names, and the rotor that a lone wind file is meant for."""

import math
from collections.abc import Mapping
from pathlib import Path

from iecwind.core.errors import InputError, require_range
from iecwind.files.text import MEGABYTE, parse_number
from iecwind.formats import manifest
from iecwind.formats.openfast_input import InputFile
from iecwind.loadset.basis import DEFAULT_TURBINE
from iecwind.standard.turbine import REFERENCE_TITLES, REFERENCE_TURBINES


def named_wind(path: Path) -> Path | None:
    """The wind file that ``path`` reads, if it is an InflowWind input. WindType 4, 5 and 7 need more than a file."""
    if path.suffix.lower() in (".wnd", ".bts", ".hh") or not path.is_file() or path.stat().st_size > MEGABYTE:
        return None
    try:
        inflow = InputFile.parse(path, path.read_bytes())
    except InputError:
        return None
    if "WindType" not in inflow:
        return None
    key = {2.0: "FileName_Uni", 3.0: "FileName_BTS"}.get(inflow.number("WindType"))
    if key is None:
        shown = "only a .wnd (2) or a box (3, 4, 5 or 7) can be shown"
        raise InputError(f"{path}: has WindType {inflow.text('WindType')}; {shown}")
    return inflow.file(key)


def rotor_of(
    path: Path,
    header: Mapping[str, str],
    hub_height: float | None,
    diameter: float | None,
    inflow_file: Path | None = None,
) -> tuple[float, float, list[str]]:
    """Hub height and diameter, with notices: as given, else as InflowWind will take them, else from the header."""
    inflow_file = inflow_file or path.with_name(f"{path.stem}_InflowWind.dat")
    inflow = InputFile.read(inflow_file) if inflow_file.is_file() else None
    values, notices = [], []
    for name, key, value in (("hub_height", "refht_uni", hub_height), ("diameter", "reflength", diameter)):
        text = inflow.text(key) if inflow and key in inflow else header.get(name)
        if value is None and text:
            value = parse_number(text, f"{path}: {name}")
        if value is None:
            value = getattr(REFERENCE_TURBINES[DEFAULT_TURBINE], name)
            flag = "--" + name.replace("_", "-")
            notices.append(f"Assumed the {REFERENCE_TITLES[DEFAULT_TURBINE]} turbine's {flag} {value:g}.")
        require_range(name, value, 0.1, 1000, "m")
        values.append(value)
    if values[0] <= values[1] / 2:
        raise InputError(f"hub height {values[0]:g} m must exceed the rotor's radius, {values[1] / 2:g} m")
    return values[0], values[1], notices


def rotor_reach(path: Path, diameter: float | None) -> tuple[float, float] | None:
    """How far the rotor reaches from the hub, sideways and up: as given, else by the manifest beside ``path``."""
    if diameter is not None:
        require_range("diameter", diameter, 0.1, 1000, "m")
        return diameter / 2, diameter / 2
    if not (path.parent / manifest.NAME).is_file():
        return None
    stored = manifest.read_manifest(path.parent)
    if not any(case.wind_file == path.name for case in stored.cases):
        return None
    radius = stored.number("diameter") / 2
    return math.hypot(radius, stored.number("overhang")) + stored.number("margin"), radius
