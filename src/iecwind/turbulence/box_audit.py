"""One box beside its model: mean profile, σ, spectra, coherence, constraints and the room for the rotor."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from iecwind.core.box import BoxGrid, BoxSpec, flow_axes
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.formats.box_files import BoxFile, open_box
from iecwind.formats.mapped_box import MappedBox, node_words
from iecwind.formats.turbsim_foreign import INTENSITY, PROFILE, SPECTRA
from iecwind.turbulence.audit_constraints import Block, Miss, free_block, lost_heights, worst_misses
from iecwind.turbulence.audit_direction import upper_lead, uw_correlation
from iecwind.turbulence.audit_mann_spectra import Lead, MannSpectra, Nodes, mann_spectra
from iecwind.turbulence.audit_models import MannModel, Model, levels_of, model_of
from iecwind.turbulence.audit_spectra import Curve, spectral_curves
from iecwind.turbulence.box_statements import why_other_data
from iecwind.turbulence.grid import grid_of, period_of
from iecwind.turbulence.order import OLDER, BoxOrder, grid_difference, input_of, mark_in, read_order, why_stale
from iecwind.turbulence.scale_factors import scale_factors

_PATCH = 9
_LATTICE = 11


@dataclass(frozen=True)
class Line:
    """One result. ``ok`` is None where there is nothing to judge by."""

    check: str
    expected: str
    found: str
    ok: bool | None


@dataclass(frozen=True, eq=False)
class BoxReport:
    """``curves`` has the profile, the spectra and the coherences; ``hub`` the series [time, component].

    A Mann box has a ``phase``: that of v at a node against the one below. ``constrained`` are the (y, z) that a gust or
    a measured wind is ordered at, and ``gust_times`` the middles of the gusts.
    """

    grid: BoxGrid
    lines: list[Line]
    curves: dict[str, Curve]
    hub: Array
    notes: list[str]
    phase: Curve | None = None
    constrained: list[tuple[float, float]] = field(default_factory=list)
    gust_times: list[float] = field(default_factory=list)


def audit_box(path: Path | BoxFile, reach: tuple[float, float] | None) -> BoxReport:
    """The model is that of the order or TurbSim input beside the box. ``reach`` is the rotor's, sideways and up, m."""
    file = open_box(path) if isinstance(path, Path) else path
    grid = file.grid
    order, lines, notes = _ordered(file)
    spec = order.spec if order else None
    known = {part: spec if order and part not in order.unknown else None for part in (PROFILE, INTENSITY, SPECTRA)}
    angles = (spec.upflow, spec.skew) if spec else _mean_angles(file)

    # With an even count two rows are equally near the hub, and a header's rounding may favour the one not scaled.
    hub_row, hub_column = (order.grid if order and order.grid and spec and spec.mann else grid).hub_node
    if max(abs(grid.y[hub_column]), abs(grid.z[hub_row] - grid.hub_height)) > 0.01:
        notes.append(f"No node is at the hub, so its TIs are those at {node_words(grid, (hub_row, hub_column))}.")
    hub = along_flow(file, [hub_row * grid.ny + hub_column], *angles)[:, 0]
    block, is_free = _block(grid, spec)
    patch = _nodes(file, block.rows, block.columns, angles)
    model = _model(file, known[INTENSITY], hub)
    # Scaling to σ leaves only the shape of a spectrum to check.
    levels = levels_of(spec) if spec else None
    if isinstance(model, MannModel):
        lattice = patch if block.lowest else _nodes(file, _across(grid.nz), _across(grid.ny), angles)
        spectra = mann_spectra(lattice, patch, grid, model, levels, block.lowest)
    else:
        spectra = MannSpectra(spectral_curves(patch.series, grid, model, levels, block.lowest), {}, None)

    profile = _profile(file, known[PROFILE], angles)
    judged = bool(known[SPECTRA]) and is_free
    lines += _intensities(hub, grid, known[INTENSITY])
    lines.append(_worst("profile", profile, bool(known[PROFILE] and grid.periodic and not (spec and spec.measured))))
    lines += [_worst(name, curve, judged) for name, curve in spectra.curves.items()]
    lines += [_lead(name, lead, judged) for name, lead in spectra.leads.items()]
    if spec is None:
        lines += _direction(patch.series, grid)
    elif order and spec.is_constrained:
        lines += _constraints(file, spec, _is_converted(file, order))
        notes.append(_constraint_note(spec, block, is_free))
    lines.append(_room(grid, reach))
    notes += _factor_notes(file, order) if order else []
    curves = {"profile": profile, **spectra.curves}
    places = _constrained_places(spec)
    gust_times = [gust.time for gust in spec.gusts] if spec else []
    return BoxReport(grid, lines, curves, hub, [*file.notices, *notes], spectra.phase, places, gust_times)


def along_flow(file: BoxFile, points: Sequence[int], upflow: float, skew: float) -> Array:
    """The series [time, point, component] with the flow angles taken out."""
    return np.asarray(file.series(points) @ flow_axes(upflow, skew))


def _ordered(file: BoxFile) -> tuple[BoxOrder | None, list[Line], list[str]]:
    """What the input beside a box orders, if the box has its grid; a line on whether it is that box; and notes."""
    shown = _shown(file)
    input_file = input_of(file.path)
    if input_file is None:
        return None, [], [f"No {file.path.stem}.inp states the targets: {shown}."]
    try:
        order = read_order(input_file)
    except InputError as error:
        return None, [], [f"{error}. So it states no targets: {shown}."]
    notes = [*order.notices, *_unjudged(order.unknown)]
    if order.spec is None:
        notes.append(f"{input_file.name}: {order.refusal}. So it states no targets: {shown}.")
    if _is_converted(file, order):
        return _other_format(file, order, notes)
    if order.is_for_turbsim and ".bts" not in order.endings:
        notes.append(f"{input_file.name} asks for no .bts, so the box may come from another input.")
    stale = why_stale(order, thorough=True)
    if stale == OLDER:
        notes.append(f"The box is older than {input_file.name}.")
        stale = None
    expected = f"the box of {input_file.name}"
    if stale:
        line = Line("input", expected, f"stale: {stale}", False)
    elif order.spec or mark_in(file):
        line = Line("input", expected, "it is", True)
    else:
        line = Line("input", expected, "cannot be told", None)
    return None if grid_difference(file.grid, order) else order, [line], notes


def _is_converted(file: BoxFile, order: BoxOrder) -> bool:
    return file.path.suffix.lower() != order.box_file.suffix


def _other_format(file: BoxFile, order: BoxOrder, notes: list[str]) -> tuple[BoxOrder | None, list[Line], list[str]]:
    """The same for a box that was converted, or that TurbSim wrote beside its .bts. It may have lost its tower."""
    name = order.input_file.name
    if file.grid.periodic:
        order = _whole_period(order)
    tower_points = order.grid.tower_points if order.grid else 0
    difference = grid_difference(replace(file.grid, tower_points=tower_points), order)
    if difference:
        return None, [], [f"{name} orders {order.box_file.name}, and not this box: {difference}. So {_shown(file)}."]
    mark = mark_in(file)
    expected = f"the box of {name}"
    other_data = why_other_data(file, thorough=True)
    if other_data:
        line = Line("input", expected, f"stale: {other_data}", False)
    elif mark is None:
        line = Line("input", expected, "cannot be told", None)
    elif mark == order.mark:
        line = Line("input", expected, "it is", True)
    else:
        line = Line("input", expected, "stale: it was made from another input", False)
    return order, [line], notes


def _whole_period(order: BoxOrder) -> BoxOrder:
    """The order of TurbSim's HAWC files, which hold a whole period even where UsableTime cuts its other files short."""
    spec = order.spec
    if spec is None or spec.usable_time is None or not order.is_for_turbsim or order.is_foreign:
        return order
    whole = replace(spec, usable_time=None, length=period_of(spec) * spec.dt)
    return replace(order, spec=whole, grid=grid_of(whole))


def _unjudged(unknown: Mapping[str, str]) -> list[str]:
    parts_by_reason: dict[str, list[str]] = {}
    for part, reason in unknown.items():
        parts_by_reason.setdefault(reason, []).append(part)
    return [
        f"Not judged: {', '.join(parts)}. {reason}, which iecwind has no formulas for; an IEC model is shown instead."
        for reason, parts in parts_by_reason.items()
    ]


def _stated_mann(file: BoxFile) -> tuple[float, float] | None:
    """L and Γ, if the box's own header has values that the model can be worked out for."""
    stated = file.mann if isinstance(file, MappedBox) else None
    return stated if stated and 0.01 <= stated[0] <= 1e4 and 0 <= stated[1] <= 20 else None


def _shown(file: BoxFile) -> str:
    model = "the Mann model of its header" if _stated_mann(file) else "edition 3's Kaimal model"
    return f"the box is shown beside {model}"


def _model(file: BoxFile, spec: BoxSpec | None, hub: Array) -> Model | MannModel:
    if spec:
        return model_of(spec)
    grid = file.grid
    sigma = float(hub[:, 0].std()) or 1.0
    stated = _stated_mann(file)
    if stated:
        return MannModel(grid.hub_speed, sigma, *stated)
    return Model("kaimal", grid.hub_speed, grid.hub_height, sigma, edition_2=False)


def _block(grid: BoxGrid, spec: BoxSpec | None) -> tuple[Block, bool]:
    """The neighbours whose spectra are taken, and whether they are free of any constraint."""
    row, column = grid.hub_node
    at_hub = Block(_around(row, grid.nz), _around(column, grid.ny), 0.0)
    if spec is None or not spec.is_constrained:
        return at_hub, True
    rows, columns = (min(max(count // 4, 2), _PATCH) for count in (grid.nz, grid.ny))
    block = free_block(grid, spec, (rows, columns))
    # At least the upper half of the frequencies must be left.
    return (block, True) if block.lowest < 0.25 / grid.dt else (at_hub, False)


def _around(centre: int, count: int) -> range:
    first = min(max(centre - _PATCH // 2, 0), max(count - _PATCH, 0))
    return range(first, min(first + _PATCH, count))


def _across(count: int) -> range:
    """Evenly spaced nodes over the whole of a side."""
    stride = math.ceil(count / _LATTICE)
    return range((count - 1) % stride // 2, count, stride)


def _nodes(file: BoxFile, rows: range, columns: range, angles: tuple[float, float]) -> Nodes:
    grid = file.grid
    series = along_flow(file, [row * grid.ny + column for row in rows for column in columns], *angles)
    return Nodes(series.reshape(grid.steps, len(rows), len(columns), 3), rows.step * grid.dz, columns.step * grid.dy)


def _mean_angles(file: BoxFile) -> tuple[float, float]:
    row, column = file.grid.hub_node
    u, v, w = file.series([row * file.grid.ny + column])[:, 0].mean(axis=0, dtype=float)
    return math.degrees(math.atan2(w, math.hypot(u, v))), math.degrees(math.atan2(v, u))


def _profile(file: BoxFile, spec: BoxSpec | None, angles: tuple[float, float]) -> Curve:
    """The mean speed up the tower and up the middle column."""
    grid = file.grid
    tower = range(grid.points - 1, grid.ny * grid.nz, -1)
    column = range(grid.ny // 2, grid.ny * grid.nz, grid.ny)
    z = np.concatenate([grid.tower_z[:0:-1], grid.z])
    found = along_flow(file, [*tower, *column], *angles)[..., 0].mean(axis=0)
    expected = spec.mean_speed(z) if spec else grid.hub_speed * (np.maximum(z, 0) / grid.hub_height) ** 0.2
    return Curve(z, found, expected, np.full_like(z, 0.002 * grid.hub_speed))


def _intensities(hub: Array, grid: BoxGrid, spec: BoxSpec | None) -> list[Line]:
    lines = []
    for index, sigma in enumerate(hub.std(axis=0).tolist()):
        check = f"TI of {'uvw'[index]} at the hub"
        found = f"{100 * sigma / grid.hub_speed:.2f} %"
        if spec is None:
            lines.append(Line(check, "", found, None))
            continue
        wanted = float(model_of(spec).sigmas[index])
        error = sigma / wanted - 1
        ok = abs(error) < 0.01 if _has_exact_sigma(spec, grid, index) else None
        lines.append(Line(check, f"{100 * wanted / grid.hub_speed:.2f} %", f"{found} ({100 * error:+.1f} %)", ok))
    return lines


def _has_exact_sigma(spec: BoxSpec, grid: BoxGrid, component: int) -> bool:
    """Whether the node nearest the hub was scaled to σ, over all of the time that the box holds, and left so."""
    if spec.is_constrained:
        return False
    if spec.mann:
        return grid.periodic and spec.scaling == "hub" and component == 0
    hub_is_a_node = grid.ny % 2 == 1 and abs(grid.z[grid.hub_node[0]] - grid.hub_height) < 1e-3
    scaled = spec.scaling == "everywhere" or (spec.scaling == "hub" and hub_is_a_node)
    return grid.periodic and scaled


def _worst(name: str, curve: Curve, judged: bool) -> Line:
    excess = np.abs(curve.found - curve.expected) / np.maximum(curve.allowed, 1e-30)
    at = int(excess.argmax())
    place = f"{curve.x[at]:.3g} {'m' if name == 'profile' else 'Hz'}"
    expected = f"{curve.expected[at]:.4g} ± {curve.allowed[at]:.2g}"
    return Line(
        f"{name}, worst at {place}", expected, f"{curve.found[at]:.4g}", bool(excess[at] <= 1) if judged else None
    )


def _lead(name: str, lead: Lead, judged: bool) -> Line:
    expected = f"quad-coherence {lead.expected:+.3f} ± {lead.allowed:.2g}"
    found = f"{lead.found:+.3f}"
    if name.endswith("upwards"):
        expected += f" ({_leader(lead.expected_angle)})"
        found += f" ({_leader(lead.found_angle)})"
    ok = abs(lead.found - lead.expected) <= lead.allowed
    return Line(name, expected, found, ok if judged and (lead.is_telling or not ok) else None)


def _leader(angle: float) -> str:
    return f"the {'upper' if angle >= 0 else 'lower'} point leads by {abs(angle):.0f}°"


def _direction(patch: Array, grid: BoxGrid) -> list[Line]:
    """What shows a box that is read backwards or upside down, without a model to judge it by."""
    angle = upper_lead(patch, grid)
    return [
        Line("u-w correlation", "about -0.5 in Mann's model, 0 in Kaimal's", f"{uw_correlation(patch):+.2f}", None),
        Line(
            "which point leads",
            "the upper in Mann's model, neither in Kaimal's",
            "neither" if angle is None else _leader(angle),
            None,
        ),
    ]


def _constraints(file: BoxFile, spec: BoxSpec, is_converted: bool) -> list[Line]:
    lines = [_constraint(miss) for miss in worst_misses(file, spec, is_converted)]
    for height in lost_heights(file.grid, spec):
        lines.append(Line(f"constraint at {height:.4g} m", "a tower point", "none: only a .bts has them", False))
    return lines


def _constraint(miss: Miss) -> Line:
    expected = f"{miss.expected:.4f} ± {miss.allowed:.2g} {miss.unit}"
    return Line(f"{miss.name}, worst at {miss.time:.6g} s", expected, f"{miss.found:z.4f}", miss.excess <= 1)


def _constraint_note(spec: BoxSpec, block: Block, is_free: bool) -> str:
    cause = "The measured wind" if spec.measured else "A gust"
    unjudged = "the TI and the mean profile are" if spec.measured else "the TI is"
    first = f"{cause} is put in after any scaling, so {unjudged} not judged."
    if not is_free:
        return f"{first} Nor are spectra and coherence, since no part of the grid is far enough from it."
    nodes = f"the {len(block.columns)} x {len(block.rows)} nodes furthest from it"
    return f"{first} Spectra and coherence are judged only above {block.lowest:.2g} Hz, at {nodes}."


def _constrained_places(spec: BoxSpec | None) -> list[tuple[float, float]]:
    if spec is None:
        return []
    channels = spec.measured.channels if spec.measured else ()
    return [(gust.y, gust.z) for gust in spec.gusts] + [(channel.y, channel.z) for channel in channels]


def _factor_notes(file: BoxFile, order: BoxOrder) -> list[str]:
    factors = scale_factors(file, order)
    if factors is None or order.spec is None:
        return []
    if order.spec.mann:
        return [f"ScaleIEC multiplied u, v and w by {factors[0]:.3f}."]
    return ["ScaleIEC multiplied u by {:.3f}, v by {:.3f} and w by {:.3f}.".format(*factors)]


def _room(grid: BoxGrid, reach: tuple[float, float] | None) -> Line:
    sideways = grid.y[-1]
    up = min(grid.z[-1] - grid.hub_height, grid.hub_height - grid.z[0])
    found = f"{sideways:.4g} m sideways, {up:.4g} m up and down"
    if reach is None:
        return Line("room for the rotor", "give --diameter", found, None)
    return Line(
        "room for the rotor",
        f"{reach[0]:.4g} and {reach[1]:.4g} m",
        found,
        bool(sideways + 1e-3 >= reach[0] and up + 1e-3 >= reach[1]),
    )
