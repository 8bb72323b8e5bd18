"""Audit of the sweeps: at each wind and yaw, every delay with every azimuth and every swept value, once."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import product
from math import prod

from .audit_ids import audit_distinct, audit_id, stem
from .audit_model import ModelAudit
from .audit_times import audit_times
from .axes import Axes, Point, find_axes, model_values, swept_keys
from .codes import CodeError, is_series, read_code
from .delays import Delay
from .manifest import Case, Manifest
from .plan import TIMES, Plan, identity, read_plan
from .report import Log, show
from .standard import Condition
from .stated import Stated
from .text import to_number

_SINCE_SWEEPS = ("azimuth", "lean", "after_stop", "fixed_pitch")  # inputs that came with the default sweep
_SAME_ROW = ("yaw", "state", "event", "analysis")


@dataclass(frozen=True)
class _Group:
    """The cases of one DLC at one wind and yaw."""

    cases: list[Case]
    condition: Condition | None
    plan: Plan
    axes: Axes


def audit_sweeps(log: Log, manifest: Manifest) -> None:
    start = manifest.order.start if manifest.order else 0.0
    audit_distinct(log, manifest.cases)
    groups = _groups(manifest, start)
    if _predates_default_sweep(manifest, groups, start):
        _note_unswept(log, groups)
        groups = [replace(group, axes=group.axes.without_default_sweep()) for group in groups]
    model = ModelAudit(log, manifest)
    for group in groups:
        points: set[Point] = set()
        for case in group.cases:
            audit_times(log, case, group.condition, start)
            model.audit(case, group.plan)
            point = _place(log, case, group.axes, start)
            if point is None:
                continue
            if point in points:
                log.add(case.file, "sweep", f"one case{_describe(group.axes, point)}", f"another, {case.label}")
            points.add(point)
            audit_id(log, case, group.axes, point)
        _audit_complete(log, group, points)


def _groups(manifest: Manifest, start: float) -> list[_Group]:
    dlcs: dict[str | None, list[Case]] = defaultdict(list)
    for case in manifest.cases:
        dlc = case.get("dlc")
        dlcs[None if dlc is None else str(dlc)].append(case)
    groups = []
    for name, cases in dlcs.items():
        plan = read_plan(manifest, name)
        swept = swept_keys(plan, cases)
        rows: dict[tuple[str, ...], list[Case]] = defaultdict(list)
        for case in cases:
            rows[stem(case), *(identity(case.get(key)) for key in _SAME_ROW)].append(case)
        for row in rows.values():
            order = None if is_series(row[0].code) else manifest.order
            try:
                condition = read_code(row[0].code, order) if order else None
            except CodeError:
                continue  # reported with the case's wind
            duration = Stated(manifest.inputs, manifest.path).number("duration", TIMES) if order else 0.0
            groups.append(_Group(row, condition, plan, find_axes(row[0], condition, plan, swept, start, duration)))
    return groups


def _predates_default_sweep(manifest: Manifest, groups: list[_Group], start: float) -> bool:
    """Whether the whole set is as iecwind wrote it before it swept the time of an event."""
    if any(manifest.inputs.get(key) for key in _SINCE_SWEEPS):
        return False
    for group in groups:
        axes = group.axes
        if axes.swept or group.plan.azimuths or len(group.plan.delays) > 1:
            return False
        if axes.by_default and any(_delay(case, axes, start) in axes.delays[1:] for case in group.cases):
            return False
    return True


def _note_unswept(log: Log, groups: list[_Group]) -> None:
    dlcs = dict.fromkeys(show(group.cases[0].get("dlc")) for group in groups if group.axes.by_default)
    if dlcs:
        log.note(
            f"DLC {', '.join(dlcs)}: the event comes at one time only, so the design loads may be understated; "
            "iecwind gen adds the sweep of times"
        )


def _delay(case: Case, axes: Axes, start: float) -> Delay | None:
    time = to_number(case.get("event_time"))
    if time is None:
        return None
    matching = [delay for delay in axes.delays if delay.matches(time - start)]
    return min(matching, key=lambda delay: abs(time - start - delay.seconds), default=None)


def _azimuth(case: Case, axes: Axes) -> float | None:
    angle = to_number(case.get("azimuth"))
    if angle is None:
        return None
    matching = [azimuth for azimuth in axes.azimuths if abs(azimuth - angle) <= 1e-6]
    return min(matching, key=lambda azimuth: abs(azimuth - angle), default=None)


def _place(log: Log, case: Case, axes: Axes, start: float) -> Point | None:
    """The case's place on its axes. If it lies off one, that is reported."""
    delay, azimuth, choices = _delay(case, axes, start), _azimuth(case, axes), _choices(log, case, axes)
    off_delay = bool(axes.delays) and delay is None
    if off_delay:
        case.differs(log, "event_time", " or ".join(f"{start + each.seconds:.6g}" for each in axes.delays))
    off_azimuth = azimuth is None and (bool(axes.azimuths) or case.get("azimuth") is not None)
    if off_azimuth:
        case.differs(log, "azimuth", " or ".join(map(show, axes.azimuths)) or None)
    return None if off_delay or off_azimuth or choices is None else Point(delay, azimuth, choices)


def _choices(log: Log, case: Case, axes: Axes) -> tuple[int, ...] | None:
    stated, values = case.get("model_values") or {}, model_values(case)
    if not isinstance(stated, dict) or len(stated) != len(values) or values.keys() != axes.swept.keys():
        case.differs(log, "model_values", ", ".join(setting.label for setting in axes.swept.values()) or None)
        return None
    places = []
    for key, setting in axes.swept.items():
        ordered = [identity(choice) for choice in setting.choices]
        if identity(values[key]) not in ordered:
            case.differs(log, "model_values", f"{setting.label} of {' or '.join(ordered)}")
            return None
        places.append(ordered.index(identity(values[key])))
    return tuple(places)


def _audit_complete(log: Log, group: _Group, points: set[Point]) -> None:
    axes, first = group.axes, group.cases[0]
    delays: list[Delay | None] = [*axes.delays] or [None]
    azimuths: list[float | None] = [*axes.azimuths] or [None]
    places = [range(len(setting.choices)) for setting in axes.swept.values()]
    count = len(delays) * len(azimuths) * prod(map(len, places))
    if len(points) == count or (count == 1 and not points):  # a lone case off its axes is reported already
        return
    every = (Point(*pair, choices) for pair in product(delays, azimuths) for choices in product(*places))
    missing = next(point for point in every if point not in points)
    where = f"{show(stem(first))} at a yaw of {show(first.get('yaw'))}"
    log.add(first.file, "sweep", f"{count} cases of {where}", f"{len(points)}, and none{_describe(axes, missing)}")


def _describe(axes: Axes, point: Point) -> str:
    parts = []
    if point.delay:
        parts.append(f"a delay of {point.delay.seconds:.4g} s")
    if point.azimuth is not None:
        parts.append(f"an azimuth of {point.azimuth:g}")
    for setting, place in zip(axes.swept.values(), point.choices, strict=True):
        parts.append(f"{show(setting.label)} = {show(setting.choices[place])}")
    return f" with {', '.join(parts)}" if parts else ""
