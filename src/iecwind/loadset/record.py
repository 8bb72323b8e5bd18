"""What a set records of its own order, for its manifest and its summary."""

from dataclasses import asdict
from typing import Any

from iecwind.core.errors import InputError
from iecwind.loadset.basis import Basis
from iecwind.loadset.cases import Block


def block_count(block: Block) -> dict[str, Any]:
    """The cases of one row of the table, as the product of their factors."""
    row, each = block.row, len(block.winds[0])
    return {
        "dlc": row.dlc or None,
        "model": row.model,
        "turbine": row.state + ("" if row.event == "none" else f", {row.event}"),
        "analysis": row.analysis,
        "safety_factor": row.safety_factor,
        "speeds": [round(winds[0].wind_speed, 6) for winds in block.winds],
        "seeds": each if row.seeds else 1,
        "variants": 1 if row.seeds else each,
        "yaws": list(block.yaws),
        "cases": block.count,
    }


def set_inputs(basis: Basis) -> dict[str, Any]:
    """Every value that shapes the set, defaults included."""
    settings, design = basis.settings, basis.stated_class
    chosen = (
        "duration",
        "offshore",
        "direction",
        "decimals",
        "upflow_column",
        "units",
        "openfast",
        "ewm",
        "maintenance_speed",
    )
    return {
        **basis.wind_inputs(),
        "vave": design and design.v_ave,
        "weibull": settings.weibull or None,
        **({"site": settings.site.name} if settings.site else {}),
        **{key: getattr(settings, key) for key in chosen},
        "dlc": [str(name) for name in settings.dlc],
        "case": [code.strip().upper() for code in settings.case],
        "speeds": [str(speed) for speed in settings.speeds],
        "seeds": settings.seeds,
        "yaw": settings.yaw,
        "override": {dlc: _stated(changes) for dlc, changes in settings.override.items()},
        "user_case": [_stated(case) for case in settings.user_case],
    }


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
