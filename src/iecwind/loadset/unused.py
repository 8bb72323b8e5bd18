"""Choices that none of a set's cases follows. They are no error, since --dlc may narrow a project file."""

from collections.abc import Sequence

from iecwind.core.case import Case
from iecwind.loadset.basis import Basis
from iecwind.loadset.cases import Block
from iecwind.loadset.settings import Settings

_BOX_KEYS = (
    *("master_seed", "spectrum", "scale_iec", "box_length", "box_dt", "margin"),
    *("grid_points", "grid_width", "grid_height"),
)


def unused_choices(basis: Basis, blocks: Sequence[Block], cases: Sequence[Case]) -> list[str]:
    """Notices. A value for boxes is checked although there is no box."""
    settings, rows = basis.settings, [block.row for block in blocks]
    has_boxes, from_site = any(row.seeds for row in rows), settings.site is not None
    used = {
        "maintenance_speed": any("maintenance" in row.speeds for row in rows),
        "ewm": any(row.model == "EWM" for row in rows),
        "weibull": from_site or any(row.analysis != "ultimate" or row.statistic == "extrapolated" for row in rows),
        **dict.fromkeys(("shear", "offshore"), from_site or any(case.shear == basis.shear for case in cases)),
        **dict.fromkeys(_BOX_KEYS, has_boxes),
    }
    idle = [key for key, in_use in used.items() if not in_use and getattr(settings, key) != getattr(Settings, key)]
    if set(idle) & set(_BOX_KEYS):
        from iecwind.loadset.boxes import plan_boxes

        plan_boxes(basis, [])
    notices = [f"None of the chosen cases is changed by {', '.join(idle)}."] if idle else []
    parked = [case for case in cases if case.weight is not None and case.state != "operating"]
    if settings.speeds and parked and max(case.wind_speed for case in parked) <= basis.turbine.cut_out:
        notices.append(f"With these speeds DLC {parked[0].dlc} has none above cut-out, where the turbine is parked.")
    return notices
