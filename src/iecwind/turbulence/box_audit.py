"""One box beside its model: mean profile, σ, spectra, coherence and the room for the rotor."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from iecwind.core.box import BoxGrid
from iecwind.core.types import Array
from iecwind.formats.bts import BtsFile, open_bts
from iecwind.standard.classes import wind_class
from iecwind.standard.spectra import Turbulence
from iecwind.standard.turbulence import turbulence_scale
from iecwind.turbulence.statistics import along_flow
from iecwind.turbulence.status import header_difference, read_target, why_stale
from iecwind.turbulence.target import Target

SPECTRUM_TOLERANCE = 0.05
COHERENCE_TOLERANCE = 0.04
# One box is one sample. Its bands may stray by this many standard errors beyond the tolerances.
STANDARD_ERRORS = 4.5
_PATCH = 9
_BANDS = 12


@dataclass(frozen=True, eq=False)
class Curve:
    """A measured curve, the model's, and how far apart they may be."""

    x: Array
    found: Array
    expected: Array
    allowed: Array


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


def audit_box(path: Path, reach: tuple[float, float] | None) -> BoxReport:
    """The model is that of the TurbSim input beside the box. ``reach`` is the rotor's, sideways and up, in m."""
    file, input_file = open_bts(path), path.with_suffix(".inp")
    grid, lines, notes = file.grid, [], []
    target = read_target(input_file) if input_file.is_file() else None
    if target:
        stale = why_stale(input_file, target)
        if stale and "older" in stale:
            notes.append(f"The box is older than {input_file.name}.")
            stale = None
        lines.append(Line("input", f"the box of {input_file.name}", f"stale: {stale}" if stale else "it is", not stale))
        target = None if header_difference(file, target) else target
    else:
        notes.append(f"No {input_file.name} states the targets: the box is shown beside edition 3's Kaimal model.")
    rows, columns = (_around(centre, count) for centre, count in zip(grid.hub_node, (grid.nz, grid.ny), strict=True))
    angles = (target.spec.upflow, target.spec.skew) if target else _mean_angles(file)
    patch = along_flow(file, [r * grid.ny + c for r in rows for c in columns], *angles)
    patch = patch.reshape(grid.steps, len(rows), len(columns), 3)
    hub = patch[:, rows.index(grid.hub_node[0]), columns.index(grid.hub_node[1])]
    scale = turbulence_scale(wind_class("IA"), grid.hub_height)
    model = target.turbulence if target else Turbulence(grid.hub_speed, float(hub[:, 0].std()) or 1.0, scale)
    curves = {"profile": _profile(file, target, angles)}
    curves |= _spectral_curves(patch, grid, model, free_level=not target or target.spec.scale_iec > 0)
    lines += _intensities(hub, grid, target)
    for name, curve in curves.items():
        judged = target is not None and (grid.periodic or name != "profile")
        lines.append(_worst(name, curve, judged))
    lines.append(_room(grid, reach))
    return BoxReport(grid, lines, curves, hub, notes)


def _around(centre: int, count: int) -> list[int]:
    first = min(max(centre - _PATCH // 2, 0), max(count - _PATCH, 0))
    return list(range(first, min(first + _PATCH, count)))


def _mean_angles(file: BtsFile) -> tuple[float, float]:
    row, column = file.grid.hub_node
    u, v, w = file.series([row * file.grid.ny + column])[:, 0].mean(axis=0, dtype=float)
    return math.degrees(math.atan2(w, math.hypot(u, v))), math.degrees(math.atan2(v, u))


def _profile(file: BtsFile, target: Target | None, angles: tuple[float, float]) -> Curve:
    grid = file.grid
    tower = range(grid.points - 1, grid.ny * grid.nz, -1)
    z = np.concatenate([grid.tower_z[:0:-1], grid.z])
    found = along_flow(file, [*tower, *(row * grid.ny + grid.ny // 2 for row in range(grid.nz))], *angles)[..., 0].mean(
        axis=0
    )
    expected = target.mean_speed(z) if target else grid.hub_speed * (np.maximum(z, 0) / grid.hub_height) ** 0.2
    return Curve(z, found, expected, np.full_like(z, 0.002 * grid.hub_speed))


def _intensities(hub: Array, grid: BoxGrid, target: Target | None) -> list[Line]:
    on_grid = grid.ny % 2 == 1 and abs(grid.z[grid.hub_node[0]] - grid.hub_height) < 1e-3
    lines = []
    for index, (name, sigma) in enumerate(zip("uvw", hub.std(axis=0).tolist(), strict=True)):
        line = Line(f"TI of {name} at the hub", "", f"{100 * sigma / grid.hub_speed:.2f} %", None)
        if target:
            wanted = float(target.turbulence.sigmas[index])
            exact = grid.periodic and (target.spec.scale_iec == 2 or (target.spec.scale_iec == 1 and on_grid))
            line = replace(
                line,
                expected=f"{100 * wanted / grid.hub_speed:.2f} %",
                found=f"{line.found} ({100 * (sigma / wanted - 1):+.1f} %)",
                ok=abs(sigma / wanted - 1) < 0.01 if exact else None,
            )
        lines.append(line)
    return lines


def _spectral_curves(patch: Array, grid: BoxGrid, model: Turbulence, free_level: bool) -> dict[str, Curve]:
    """Band means over the patch of nodes around the hub. ScaleIEC leaves only the shape of a spectrum to check."""
    # A box that does not repeat needs a window, which leaks the lowest harmonics and costs samples.
    window, first, widen = (np.ones(grid.steps), 1, 1.0) if grid.periodic else (np.hanning(grid.steps), 4, 1.5)
    number = np.arange(first, grid.steps // 2 - 1)
    if len(number) < 2:
        return {}
    frequency = number / (grid.steps * grid.dt)
    tapered = (patch - patch.mean(axis=0)) * (window / np.sqrt(np.mean(window**2)))[:, None, None, None]
    spectra = model.spectra(frequency)
    whitened = np.fft.rfft(tapered, axis=0)[number] * np.sqrt(2 * grid.dt / grid.steps / spectra.T)[:, None, None]
    band = np.unique(
        np.floor(_BANDS * np.log(number / first) / np.log(number[-1] / first + 1e-9)), return_inverse=True
    )[1]
    counts = np.bincount(band)

    def banded(values: Array) -> Array:
        return np.asarray(np.bincount(band, values) / counts)

    z, y = (axis.ravel() for axis in np.indices(patch.shape[1:3]))
    lags, pairs = np.unique(np.hypot(grid.dz * (z[:, None] - z), grid.dy * (y[:, None] - y)), return_counts=True)
    decay = model.decay(frequency)
    shared = np.exp(-2 * np.outer(decay, lags)) @ pairs / pairs.sum()
    errors = [widen * STANDARD_ERRORS * np.sqrt(banded(s) / counts) for s in (shared, np.full_like(shared, 1 / len(z)))]
    centres, power, curves = banded(frequency), (np.abs(whitened) ** 2).mean(axis=(1, 2)), {}
    for index, name in enumerate("uvw"):
        usual = banded(spectra[index])
        expected = usual * (power[:, index].mean() if free_level else 1.0)
        allowed = expected * (SPECTRUM_TOLERANCE + errors[index > 0])
        curves[f"spectrum of {name}"] = Curve(centres, usual * banded(power[:, index]), expected, allowed)
    u = whitened[..., 0]
    for name, a, b, spacing in (
        ("sideways", u[..., 1:], u[..., :-1], grid.dy),
        ("upwards", u[:, 1:], u[:, :-1], grid.dz),
    ):
        own = banded((np.abs(a) ** 2 + np.abs(b) ** 2).mean(axis=(1, 2)) / 2)
        found = banded((a * b.conj()).real.mean(axis=(1, 2))) / np.maximum(own, 1e-30)
        expected = banded(np.exp(-decay * spacing))
        curves[f"coherence {name}"] = Curve(
            centres, found, expected, COHERENCE_TOLERANCE + errors[0] * (1 - expected**2)
        )
    return curves


def _worst(name: str, curve: Curve, judged: bool) -> Line:
    excess = np.abs(curve.found - curve.expected) / np.maximum(curve.allowed, 1e-30)
    at = int(excess.argmax())
    place = f"{curve.x[at]:.3g} {'m' if name == 'profile' else 'Hz'}"
    expected = f"{curve.expected[at]:.4g} ± {curve.allowed[at]:.2g}"
    return Line(
        f"{name}, worst at {place}", expected, f"{curve.found[at]:.4g}", bool(excess[at] <= 1) if judged else None
    )


def _room(grid: BoxGrid, reach: tuple[float, float] | None) -> Line:
    sideways, up = grid.y[-1], min(grid.z[-1] - grid.hub_height, grid.hub_height - grid.z[0])
    found = f"{sideways:.4g} m sideways, {up:.4g} m up and down"
    if reach is None:
        return Line("room for the rotor", "give --diameter", found, None)
    return Line(
        "room for the rotor",
        f"{reach[0]:.4g} and {reach[1]:.4g} m",
        found,
        bool(sideways + 1e-3 >= reach[0] and up + 1e-3 >= reach[1]),
    )
