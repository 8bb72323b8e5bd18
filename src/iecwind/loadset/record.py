"""What a set says of its own order: the inputs of its manifest, its counts, and choices that no case follows."""

from collections.abc import Sequence
from dataclasses import asdict, fields
from typing import Any

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.loadset.basis import Basis
from iecwind.loadset.cases import Block
from iecwind.loadset.parts import Boxes
from iecwind.loadset.settings import Default, Settings


def block_count(block: Block) -> dict[str, Any]:
    """The cases of one row of the table, as the product of their factors.

    ``variants`` counts the signs and axes of the wind times the points of the sweep, whose axes are in ``sweep``.
    """
    row = block.row
    each = len(block.winds[0])
    return {
        "dlc": row.dlc or None,
        "model": row.model,
        "turbine": row.state + ("" if row.event == "none" else f", {row.event}"),
        "analysis": row.analysis,
        "safety_factor": row.safety_factor,
        "speeds": [round(winds[0].wind_speed, 6) for winds in block.winds],
        "seeds": each if row.seeds else 1,
        "variants": (1 if row.seeds else each) * block.sweep.count,
        "yaws": list(block.yaws),
        "cases": block.count,
        "sweep": block.sweep.sizes,
    }


def set_inputs(basis: Basis) -> dict[str, Any]:
    """Every value that shapes the set, defaults included."""
    settings = basis.settings
    wind_class = basis.design.stated_class
    inputs = basis.winds.inputs()
    inputs["vave"] = wind_class.v_ave if wind_class else None
    inputs["weibull"] = settings.weibull or None
    if settings.site:
        inputs["site"] = settings.site.name
    inputs |= {
        "duration": settings.duration,
        "offshore": settings.offshore,
        "direction": settings.direction,
        "decimals": settings.decimals,
        "upflow_column": settings.upflow_column,
        "units": basis.winds.units,
        "openfast": basis.layout.openfast,
        "ewm": settings.ewm,
        "maintenance_speed": settings.maintenance_speed,
        "dlc": [str(name) for name in settings.dlc],
        "case": [code.strip().upper() for code in settings.case],
        "speeds": [str(speed) for speed in settings.speeds],
        "seeds": settings.seeds,
        "yaw": settings.yaw,
        "override": {dlc: _stated(changes) for dlc, changes in settings.override.items()},
        "user_case": [_stated(case) for case in settings.user_case],
    }
    # These are left out while they are unused, so that a set without them keeps its bytes.
    if settings.winds:
        inputs["winds"] = [word.strip().lower() for word in settings.winds]
    if settings.state:
        inputs["state"] = settings.state
    if settings.azimuth:
        inputs["azimuth"] = settings.azimuth
    if settings.fixed_pitch:
        inputs["fixed_pitch"] = True
    if settings.lean:
        inputs |= {"lean": True, "after_stop": settings.after_stop}
    return inputs


def _stated(values: Any) -> dict[str, Any]:
    return {key: value for key, value in asdict(values).items() if value is not None}


def plain_values(value: Any) -> Any:
    """As JSON gives it back, and with no digit that hangs on the platform."""
    if isinstance(value, dict):
        return {key: plain_values(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain_values(item) for item in value]
    if isinstance(value, float) and not abs(value) < 1e100:
        raise InputError(f"a setting is {value:g}; it must be a finite number")
    return round(value, 9) + 0.0 if isinstance(value, float) else value


def unused_choices(basis: Basis, blocks: Sequence[Block], cases: Sequence[Case]) -> list[str]:
    """Notices of choices that change no case. They are no error, since --dlc may narrow a project file."""
    settings = basis.settings
    rows = [block.row for block in blocks]
    from_site = settings.site is not None
    uses_shear = from_site or any(case.shear == basis.winds.shear for case in cases)
    in_use = {
        "maintenance_speed": any("maintenance" in row.speeds for row in rows),
        "ewm": any(row.model == "EWM" for row in rows),
        "weibull": from_site or any(row.analysis != "ultimate" or row.statistic == "extrapolated" for row in rows),
        "shear": uses_shear,
        "offshore": uses_shear,
        "after_stop": settings.lean,
        "ti_table": any(row.model == "NTM" for row in rows),
    }
    unused = [key for key, used in in_use.items() if not used and _is_chosen(settings, key)]
    if not any(row.seeds for row in rows):
        unused += chosen_box_keys(settings)
    notices = [f"None of the chosen cases is changed by {', '.join(unused)}."] if unused else []
    for own in settings.user_case:
        if own.keys and own.name in settings.override and settings.override[own.name].keys is not None:
            notices.append(f"The keys of the override {own.name} replace ALL the keys of that user_case.")
    parked = [case for case in cases if case.weight is not None and not case.is_operating]
    if settings.speeds and parked and max(case.wind_speed for case in parked) <= basis.design.turbine.cut_out:
        notices.append(f"With these speeds DLC {parked[0].dlc} has none above cut-out, where the turbine is parked.")
    return notices


def beyond_operation(basis: Basis, cases: Sequence[Case]) -> list[str]:
    """Notices of cases in which the turbine operates at a speed where it would not."""
    turbine = basis.design.turbine
    speeds: dict[str | None, dict[float, None]] = {}
    weighted = set()
    for case in cases:
        is_inside = turbine.cut_in - 1e-6 <= case.wind_speed <= turbine.cut_out + 1e-6
        # Without a model, a single condition is only a wind.
        if case.is_operating and not is_inside and (case.dlc or basis.model):
            speeds.setdefault(case.dlc, {})[case.wind_speed] = None
            if case.weight is not None:
                weighted.add(case.dlc)
    notices = []
    for dlc, outside in speeds.items():
        listed = ", ".join(f"{speed:g}" for speed in outside)
        limits = f"outside cut-in to cut-out, {turbine.cut_in:g} to {turbine.cut_out:g} m/s"
        if dlc is None:
            notices.append(
                f"The turbine OPERATES in single conditions at {listed} m/s, {limits}. --state parked parks it."
            )
        else:
            weights = " No time beyond those speeds counts for fatigue." if dlc in weighted else ""
            notices.append(f"DLC {dlc}: the turbine operates at {listed} m/s, {limits}.{weights}")
    return notices


def chosen_box_keys(settings: Settings) -> list[str]:
    """The choices for boxes that differ from their defaults."""
    return [entry.name for entry in fields(Boxes) if _is_chosen(settings, entry.name)]


def _is_chosen(settings: Settings, key: str) -> bool:
    value = getattr(settings, key)
    return not isinstance(value, Default) and bool(value != getattr(Settings, key))
