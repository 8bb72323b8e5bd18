"""The boxes of a set beside their inputs."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from iecwind.core.box import BoxSpec
from iecwind.core.errors import InputError
from iecwind.formats.box_files import ENDINGS, BoxFile, open_box
from iecwind.formats.manifest import read_manifest
from iecwind.formats.turbsim_foreign import INTENSITY
from iecwind.turbulence.audit_constraints import worst_misses
from iecwind.turbulence.box_audit import along_flow
from iecwind.turbulence.order import mark_in, read_order, why_stale
from iecwind.turbulence.scale_factors import factor_notices, scale_factors

NOTABLE = 0.05


@dataclass
class BoxAudit:
    """``stale`` gives a reason by box; ``ratios`` the hub's σ over its target in the analysed window.

    ``factors`` has u's ScaleIEC factor by box, and ``remarks`` are on single boxes. ``constrained`` counts the boxes
    that pass through a gust or a measured wind, and ``missed`` has what was ordered and found in each that does not.
    """

    missing: int = 0
    stale: dict[str, str] = field(default_factory=dict)
    ratios: dict[str, float] = field(default_factory=dict)
    factors: dict[str, float] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    constrained: int = 0
    missed: dict[str, tuple[str, str]] = field(default_factory=dict)

    def notes(self) -> list[str]:
        """What a user should know beyond the stale boxes."""
        notes = self.remarks[:5]
        if len(self.remarks) > 5:
            notes.append(f"... and {len(self.remarks) - 5:,} more.")
        if self.missing == 1:
            notes.append("1 turbulence box is not made yet; iecwind turb makes it.")
        elif self.missing:
            notes.append(f"{self.missing:,} turbulence boxes are not made yet; iecwind turb makes them.")
        errors = {name: ratio - 1 for name, ratio in self.ratios.items()}
        if errors:
            boxes = f"{len(errors):,} boxes" if len(errors) > 1 else "1 box"
            low, high = (_percent(extreme(errors.values())) for extreme in (min, max))
            span = low if low == high else f"{low} to {high}"
            notes.append(f"In {boxes} the hub's σ over the analysed time is {span} % from its target.")
        for name in sorted(errors, key=lambda name: -abs(errors[name]))[:5]:
            if abs(errors[name]) > NOTABLE:
                notes.append(f"{name}: σ is {100 * abs(errors[name]):.0f} % {'low' if errors[name] < 0 else 'high'}.")
        if self.constrained:
            notes.append("A gust or a measured wind is put in after any scaling, so it changes σ.")
        return notes + factor_notices(self.factors)


def _percent(share: float) -> str:
    return f"{round(100 * share, 1) + 0.0:+.1f}"


def audit_boxes(folder: Path) -> BoxAudit:
    """Look at every box that the set's manifest calls for."""
    manifest = read_manifest(folder)
    audit = BoxAudit()
    for name in manifest.box_inputs():
        candidates = [(folder / name).with_suffix(ending) for ending in ENDINGS.values()]
        made = [path for path in candidates if path.exists()]
        if not made:
            audit.missing += 1
            continue
        try:
            order = read_order(folder / name)
        except InputError as error:
            audit.stale[made[0].name] = f"its input cannot be read: {error}"
            continue
        box = order.box_file
        if not box.exists():
            audit.missing += 1
            continue
        reason = why_stale(order, thorough=True)
        if reason:
            audit.stale[box.name] = reason
            continue
        file = open_box(box)
        audit.remarks += file.notices
        if order.spec is None and not mark_in(file):
            audit.stale[box.name] = f"its input cannot be read: {order.input_file}: {order.refusal}"
        elif order.spec is None or INTENSITY in order.unknown:
            audit.remarks.append(f"{box.name}: σ is not judged, since iecwind cannot tell it from its input.")
        else:
            sigma = hub_sigma(file, order.spec, manifest.number("start"), manifest.number("duration"))
            audit.ratios[box.name] = sigma / order.spec.sigma
            audit.constrained += order.spec.is_constrained
            audit.missed |= _missed(file, order.spec)
        factors = scale_factors(file, order)
        if factors is not None:
            audit.factors[box.name] = float(factors[0])
    return audit


def _missed(file: BoxFile, spec: BoxSpec) -> dict[str, tuple[str, str]]:
    """By the box's name, the constraint that it misses most; empty if it meets all."""
    misses = worst_misses(file, spec, is_converted=False) if spec.is_constrained else []
    worst = max(misses, key=lambda miss: miss.excess, default=None)
    if worst is None or worst.excess <= 1:
        return {}
    expected = f"{worst.name} at {worst.time:.6g} s: {worst.expected:.4f} ± {worst.allowed:.2g} {worst.unit}"
    return {file.path.name: (expected, f"{worst.found:z.4f}")}


def hub_sigma(file: BoxFile, spec: BoxSpec, start: float, duration: float) -> float:
    """The standard deviation of u at the node nearest the hub, over a window of the simulation."""
    row, column = file.grid.hub_node
    u = along_flow(file, [row * file.grid.ny + column], spec.upflow, spec.skew)[:, 0, 0]
    steps = round(start / file.grid.dt) + np.arange(round(duration / file.grid.dt))
    return float(u.take(steps, mode="wrap").std())
