"""The rows of the load-case table that were ordered, with the user's changes."""

import re
from dataclasses import fields, replace
from typing import get_args

from iecwind.core.case import State
from iecwind.core.errors import InputError, require_choice, require_range, shown
from iecwind.formats.manifest import dlc_name
from iecwind.loadset.parts import Design, Selection
from iecwind.loadset.settings import Override, UserCase
from iecwind.loadset.speeds import RANGES
from iecwind.standard.load_cases import LOAD_CASES, LoadCase

MAX_SEEDS = 1000
EWM_CHOICES = ("both", "turbulent", "steady")
# The values that a user's case may have as ``years``, by wind model.
_RECURRENCES = {"EWM": (1, 50), "EOG": (None, 1, 50), "EDC": (None, 1, 50)}


def ordered_rows(selection: Selection, design: Design) -> list[LoadCase]:
    """The table's rows and the user's own, after ``dlc``, the set-wide choices and the overrides."""
    require_choice("ewm", selection.ewm, EWM_CHOICES)
    if selection.state is not None:
        require_choice("state", selection.state, get_args(State))
        if not (selection.case or selection.has_series):
            raise InputError("state is for single conditions and a series; a DLC's goes into its [override] table")
    table = LOAD_CASES[design.edition]
    own = [_own_row(case, design) for case in selection.user_case]
    names = [*dict.fromkeys(row.dlc for row in table), *(row.dlc for row in own)]
    if len({name.lower() for name in names}) < len(names):
        raise InputError("each user_case needs a name that no other case or DLC has")
    overrides = {dlc_name(name, names): changes for name, changes in selection.override.items()}
    if len(overrides) < len(selection.override):
        raise InputError(f"two of the overrides {', '.join(selection.override)} name the same DLC; join them")
    wanted = [dlc_name(name, names) for name in selection.dlc]
    if not (wanted or selection.case or selection.has_series):
        wanted = names
    rows = [row for row in (*table, *own) if row.dlc in wanted]

    # The DLCs that have both a turbulent and a steady row.
    twins = {row.dlc for row in table if row.seeds} & {row.dlc for row in table if not row.seeds}
    if selection.ewm == "turbulent":
        rows = [row for row in rows if row.seeds or row.dlc not in twins]
    elif selection.ewm == "steady":
        rows = [row for row in rows if not row.seeds or row.dlc not in twins]

    if selection.fixed_pitch:
        # Blades that cannot feather would drive an idling rotor to a runaway.
        rows = [replace(row, state="locked") if row.state == "parked" else row for row in rows]
    rows = _with_set_wide_choices(rows, selection)
    own_values = {case.name: case for case in selection.user_case}
    for by_dlc in (own_values, overrides):
        rows = [_changed(row, by_dlc[row.dlc], row.dlc in twins) if row.dlc in by_dlc else row for row in rows]
    rows = [with_azimuths(row, selection.azimuth) for row in rows]
    for row in rows:
        _check(row)
    return rows


def with_azimuths(row: LoadCase, azimuths: tuple[float, ...]) -> LoadCase:
    """The set's azimuths reach the ultimate cases in which it matters where the blades are at one moment."""
    has_moment = row.has_transient or row.event != "none" or row.state == "locked"
    if azimuths and row.azimuth is None and row.analysis == "ultimate" and has_moment:
        return replace(row, azimuth=azimuths)
    return row


def _with_set_wide_choices(rows: list[LoadCase], selection: Selection) -> list[LoadCase]:
    """``speeds`` and ``yaw`` fill what the standard leaves open; only an override changes what it fixes."""
    if selection.seeds is not None:
        require_range("seeds", selection.seeds, 1, MAX_SEEDS)
    if selection.speeds:
        _require_open_row(rows, "speeds")
        rows = [replace(row, speeds=selection.speeds) if _is_open(row, "speeds") else row for row in rows]
    if selection.yaw:
        _require_open_row(rows, "yaw")
        rows = [replace(row, yaw=selection.yaw) if _is_open(row, "yaw") else row for row in rows]
    if selection.seeds:
        _require_open_row(rows, "seeds")
        rows = [replace(row, seeds=selection.seeds, seeds_from_rated=None) if row.seeds else row for row in rows]
    return rows


def _is_open(row: LoadCase, key: str) -> bool:
    """Whether a set-wide choice of ``speeds``, ``yaw`` or ``seeds`` reaches a row."""
    if key == "speeds":
        return bool(row.speeds) and row.speeds[0] in RANGES
    if key == "yaw":
        return row.yaw is None
    return bool(row.seeds)


def _require_open_row(rows: list[LoadCase], key: str) -> None:
    if not any(_is_open(row, key) for row in rows):
        reason = "none is turbulent" if key == "seeds" else f"set {key} in an [override] table of iecwind.toml"
        raise InputError(f"{key} would change none of the chosen cases, which fix their own; {reason}")


def _own_row(case: UserCase, design: Design) -> LoadCase:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._-]{0,39}", case.name):
        raise InputError(f"user_case name {shown(case.name)}: use up to 40 letters, digits, '.', '_' and '-'")
    model = case.model.upper()
    require_choice("model", model, design.wind_class.rules.models)
    if case.years not in _RECURRENCES.get(model, (None,)):
        raise InputError(f"user_case {case.name}: years must be 1 or 50 for EWM, and belongs to EWM, EOG and EDC only")
    turbulent = model in ("NTM", "ETM") or (model == "EWM" and bool(case.seeds))
    return LoadCase(
        dlc=case.name,
        model=model,
        speeds=() if model == "EWM" else ("all",),
        yaw=None,
        seeds=6 if turbulent else 0,
        analysis="ultimate",
        safety_factor=1.35,
        statistic="mean" if turbulent else "max",
        years=case.years,
    )


def _changed(row: LoadCase, changes: Override, has_twin: bool) -> LoadCase:
    values = {entry.name: getattr(changes, entry.name) for entry in fields(Override)}
    values = {key: value for key, value in values.items() if value is not None}
    if "seeds" in values:
        require_range(f"seeds of {row.dlc}", values["seeds"], 1, MAX_SEEDS)
        values["seeds_from_rated"] = None
    for key in ("seeds", "ti"):
        # The steady twin of a turbulent row lets these pass by.
        if key in values and not row.seeds:
            if not has_twin:
                raise InputError(f"DLC {row.dlc} is deterministic and takes no {key}")
            del values[key]
    if "speeds" in values and row.model == "EWM":
        raise InputError(f"DLC {row.dlc} takes no speeds: the class sets the extreme wind")
    row = replace(row, **values)
    if row.analysis == "fatigue":
        if values.get("safety_factor", 1) != 1:
            raise InputError(f"DLC {row.dlc} is for fatigue, and safety_factor is that of an ultimate load")
        return replace(row, statistic=None, safety_factor=1.0)
    if row.statistic is None:
        return replace(row, statistic="mean" if row.seeds else "max", safety_factor=values.get("safety_factor", 1.35))
    return row


def _check(row: LoadCase) -> None:
    if row.yaw == () or (not row.speeds and row.model != "EWM"):
        raise InputError(f"DLC {row.dlc}: a list of speeds or yaw errors is empty")
    if row.model == "EWM" and row.analysis != "ultimate":
        raise InputError(f"DLC {row.dlc}: an extreme wind has no share of the lifetime, so no fatigue analysis")
    for yaw in row.yaw or ():
        require_range("a yaw error", yaw, -180, 180, "degrees")
    require_range(f"safety_factor of {row.dlc}", row.safety_factor, 0.1, 10)
    if row.duration is not None:
        require_range(f"duration of {row.dlc}", row.duration, 1, 100_000, "s")
    if () in (row.event_delay, row.azimuth):
        raise InputError(f"DLC {row.dlc}: a list of event delays or azimuths is empty")
    if row.event_delay is not None and not row.has_timed_event:
        raise InputError(f"DLC {row.dlc} has no event during its runs, so it takes no event_delay")
    if row.ti is not None:
        require_range(f"ti of {row.dlc}", row.ti, 0.001, 1, "(a fraction, not percent)")
    if row.shear is not None:
        require_range(f"shear of {row.dlc}", row.shear, -1, 1)
