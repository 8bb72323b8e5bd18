"""One box beside its model: mean profile, σ, spectra, coherence and the room for the rotor."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from iecwind.core.box import BoxGrid, BoxSpec, flow_axes
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.formats.box_files import BoxFile, open_box
from iecwind.formats.turbsim_foreign import INTENSITY, PROFILE, SPECTRA
from iecwind.turbulence import audit_formulas
from iecwind.turbulence.audit_spectra import Curve, Model, spectral_curves
from iecwind.turbulence.order import OLDER, BoxOrder, grid_difference, input_of, mark_in, read_order, why_stale
from iecwind.turbulence.scale_factors import scale_factors

_PATCH = 9
_SHOWN = "the box is shown beside edition 3's Kaimal model"


@dataclass(frozen=True)
class Line:
    """One result. ``ok`` is None where there is nothing to judge by."""

    check: str
    expected: str
    found: str
    ok: bool | None


@dataclass(frozen=True, eq=False)
class BoxReport:
    """``curves`` has the profile, each component's spectrum and u's coherence; ``hub`` the series [time, component]."""

    grid: BoxGrid
    lines: list[Line]
    curves: dict[str, Curve]
    hub: Array
    notes: list[str]


def audit_box(path: Path | BoxFile, reach: tuple[float, float] | None) -> BoxReport:
    """The model is that of the order or TurbSim input beside the box. ``reach`` is the rotor's, sideways and up, m."""
    file = open_box(path) if isinstance(path, Path) else path
    grid = file.grid
    order, lines, notes = _ordered(file)
    spec = order.spec if order else None
    known = {part: spec if order and part not in order.unknown else None for part in (PROFILE, INTENSITY, SPECTRA)}
    angles = (spec.upflow, spec.skew) if spec else _mean_angles(file)

    hub_row, hub_column = grid.hub_node
    rows = _around(hub_row, grid.nz)
    columns = _around(hub_column, grid.ny)
    patch = along_flow(file, [row * grid.ny + column for row in rows for column in columns], *angles)
    patch = patch.reshape(grid.steps, len(rows), len(columns), 3)
    hub = patch[:, rows.index(hub_row), columns.index(hub_column)]

    curves = {"profile": _profile(file, known[PROFILE], angles)}
    # Scaling to σ leaves only the shape of a spectrum to check.
    free_level = spec is None or spec.scaling != "nowhere"
    curves |= spectral_curves(patch, grid, _model(known[INTENSITY], grid, hub), free_level)
    lines += _intensities(hub, grid, known[INTENSITY])
    for name, curve in curves.items():
        judged = bool(known[PROFILE] and grid.periodic) if name == "profile" else bool(known[SPECTRA])
        lines.append(_worst(name, curve, judged))
    lines.append(_room(grid, reach))
    factors = scale_factors(file, order) if order else None
    if factors is not None:
        notes.append("ScaleIEC multiplied u by {:.3f}, v by {:.3f} and w by {:.3f}.".format(*factors))
    return BoxReport(grid, lines, curves, hub, [*file.notices, *notes])


def along_flow(file: BoxFile, points: Sequence[int], upflow: float, skew: float) -> Array:
    """The series [time, point, component] with the flow angles taken out."""
    return np.asarray(file.series(points) @ flow_axes(upflow, skew))


def _ordered(file: BoxFile) -> tuple[BoxOrder | None, list[Line], list[str]]:
    """What the input beside a box orders, if the box has its grid; a line on whether it is that box; and notes."""
    input_file = input_of(file.path)
    if input_file is None:
        return None, [], [f"No {file.path.stem}.inp states the targets: {_SHOWN}."]
    try:
        order = read_order(input_file)
    except InputError as error:
        return None, [], [f"{error}. So it states no targets: {_SHOWN}."]
    notes = [*order.notices, *_unjudged(order.unknown)]
    if order.spec is None:
        notes.append(f"{input_file.name}: {order.refusal}. So it states no targets: {_SHOWN}.")
    if file.path.suffix.lower() != order.box_file.suffix:
        return _other_format(file, order, notes)
    if order.is_for_turbsim and ".bts" not in order.endings:
        notes.append(f"{input_file.name} asks for no .bts, so the box may come from another input.")
    stale = why_stale(order)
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


def _other_format(file: BoxFile, order: BoxOrder, notes: list[str]) -> tuple[BoxOrder | None, list[Line], list[str]]:
    """The same for a box that was converted, or that TurbSim wrote beside its .bts. It may have lost its tower."""
    name = order.input_file.name
    tower_points = order.grid.tower_points if order.grid else 0
    difference = grid_difference(replace(file.grid, tower_points=tower_points), order)
    if difference:
        return None, [], [f"{name} orders {order.box_file.name}, and not this box: {difference}. So {_SHOWN}."]
    mark = mark_in(file)
    expected = f"the box of {name}"
    if mark is None:
        line = Line("input", expected, "cannot be told", None)
    elif mark == order.mark:
        line = Line("input", expected, "it is", True)
    else:
        line = Line("input", expected, "stale: it was made from another input", False)
    return order, [line], notes


def _unjudged(unknown: Mapping[str, str]) -> list[str]:
    parts_by_reason: dict[str, list[str]] = {}
    for part, reason in unknown.items():
        parts_by_reason.setdefault(reason, []).append(part)
    return [
        f"Not judged: {', '.join(parts)}. {reason}, which iecwind has no formulas for; an IEC model is shown instead."
        for reason, parts in parts_by_reason.items()
    ]


def _model(spec: BoxSpec | None, grid: BoxGrid, hub: Array) -> Model:
    if spec is None:
        sigma = float(hub[:, 0].std()) or 1.0
        return Model("kaimal", grid.hub_speed, grid.hub_height, sigma, edition_2=False)
    return Model(spec.model, spec.hub_speed, spec.hub_height, spec.sigma, edition_2=spec.edition in ("2", "61400-2"))


def _around(centre: int, count: int) -> list[int]:
    first = min(max(centre - _PATCH // 2, 0), max(count - _PATCH, 0))
    return list(range(first, min(first + _PATCH, count)))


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
        wanted = float(audit_formulas.component_sigmas(spec.model, spec.sigma)[index])
        error = sigma / wanted - 1
        ok = abs(error) < 0.01 if _has_exact_sigma(spec, grid) else None
        lines.append(Line(check, f"{100 * wanted / grid.hub_speed:.2f} %", f"{found} ({100 * error:+.1f} %)", ok))
    return lines


def _has_exact_sigma(spec: BoxSpec, grid: BoxGrid) -> bool:
    """Whether the node nearest the hub was scaled to σ, over all of the time that the box holds."""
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
