"""The boxes of a set beside their inputs."""

from dataclasses import dataclass, field
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.formats.bts import open_bts
from iecwind.formats.manifest import read_manifest
from iecwind.turbulence.statistics import hub_sigma
from iecwind.turbulence.status import box_of, read_target, why_stale

NOTABLE = 0.05


@dataclass
class BoxAudit:
    """``stale`` gives a reason by box; ``ratios`` the hub's σ over its target in the analysed window."""

    missing: int = 0
    stale: dict[str, str] = field(default_factory=dict)
    ratios: dict[str, float] = field(default_factory=dict)

    def notes(self) -> list[str]:
        """What a user should know beyond the stale boxes."""
        notes = (
            [f"{self.missing:,} turbulence boxes are not made yet; iecwind turb makes them."] if self.missing else []
        )
        if self.ratios:
            low, high = (100 * (extreme(self.ratios.values()) - 1) for extreme in (min, max))
            notes.append(
                f"In {len(self.ratios):,} boxes the hub's σ over the analysed time is {low:+.1f} to {high:+.1f} % "
                "from its target."
            )
        notable = sorted(
            (item for item in self.ratios.items() if abs(item[1] - 1) > NOTABLE), key=lambda i: -abs(i[1] - 1)
        )
        return notes + [
            f"{name}: σ is {100 * abs(ratio - 1):.0f} % {'low' if ratio < 1 else 'high'}."
            for name, ratio in notable[:5]
        ]


def audit_boxes(folder: Path) -> BoxAudit:
    """Look at every box that the set's manifest calls for."""
    manifest, audit = read_manifest(folder), BoxAudit()
    for name in manifest.turbsim_files():
        input_file = folder / name
        box = box_of(input_file)
        if not box.exists():
            audit.missing += 1
            continue
        try:
            target = read_target(input_file)
        except InputError as error:
            audit.stale[box.name] = f"its input cannot be read: {error}"
            continue
        if reason := why_stale(input_file, target):
            audit.stale[box.name] = reason
        else:
            window = (manifest.number("start"), manifest.number("duration"))
            sigma = hub_sigma(open_bts(box), target.spec.upflow, target.spec.skew, *window)
            audit.ratios[box.name] = sigma / target.turbulence.sigma_1
    return audit
