"""Boxes whose files do not say enough, so that the user must: HAWC2 files and a .wnd with nothing beside them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from pathlib import Path

import numpy as np

from iecwind.core.box import BoxGrid
from iecwind.core.errors import InputError, require_choice, require_range
from iecwind.formats import bladed_box, hawc2_box
from iecwind.formats.bladed_header import read_header
from iecwind.formats.hawc2_box import ORDER_WORDS, ORDERS, Order
from iecwind.formats.mapped_box import (
    LARGEST,
    MappedBox,
    MeanWind,
    centred_grid,
    node_sigmas,
    node_words,
    scales_for,
    tidy,
)

MEAN_FACTS = ("shear", "upflow", "skew")
_PLACE_FACTS = ("speed", "hub_height", "centre_height")


@dataclass(frozen=True, kw_only=True)
class BoxFacts:
    """What the user knows of a box and its files do not state. Values are SI and degrees; None is not given.

    ``points`` and ``spacing`` are the counts and distances along x, y and z of bare HAWC2 files, and ``order`` is the
    order of their axes, "hipersim" or "inflowwind". ``speed`` is the mean speed at ``hub_height``, and
    ``centre_height`` is the middle of the grid if that is not the hub. ``ti`` has fractions to which the node at
    the hub is scaled: one for u, whose factor v and w share, or three. ``shear`` is the exponent of the mean wind's
    power law; ``upflow`` tilts that wind upwards, and ``skew`` turns it to the left.
    """

    points: Sequence[int] | None = None
    spacing: Sequence[float] | None = None
    order: Order | None = None
    speed: float | None = None
    hub_height: float | None = None
    centre_height: float | None = None
    ti: Sequence[float] | None = None
    shear: float | None = None
    upflow: float | None = None
    skew: float | None = None

    def __post_init__(self) -> None:
        for name, values, low in (("points", self.points, 2), ("spacing", self.spacing, 1e-3)):
            if values is not None and len(values) != 3:
                raise InputError(f"--{name} needs three values, along x, y and z")
            for value in values or ():
                require_range(f"a value of --{name}", value, low, 1e8 if name == "points" else 1e4)
        if any(count != int(count) for count in self.points or ()):
            raise InputError("--points must be whole numbers")
        if self.order is not None:
            require_choice("order", self.order, ORDERS)
        if self.ti is not None and len(self.ti) not in (1, 3):
            raise InputError("--ti needs one fraction, for u, or three, for u, v and w")
        for value in self.ti or ():
            require_range("a fraction of --ti", value, 0, 1)
        limits = {
            "speed": (0.01, 200, "m/s"), "hub_height": (0.01, 5000, "m"), "centre_height": (0.01, 5000, "m"),
            "shear": (-2, 2, ""), "upflow": (-90, 90, "degrees"), "skew": (-180, 180, "degrees"),
        }  # fmt: skip
        for name, limit in limits.items():
            if getattr(self, name) is not None:
                require_range(_flags([name]), getattr(self, name), *limit)

    def refuse_all_but(self, used: Sequence[str], source: Path) -> None:
        """Refuse what is given although ``source`` states it or has no use for it."""
        given = [field.name for field in fields(self) if getattr(self, field.name) is not None]
        unused = [name for name in given if name not in used]
        if unused:
            raise InputError(f"{source}: states such values itself, so leave out {_flags(unused)}")

    def require(self, needed: Sequence[str], source: Path, reason: str) -> None:
        """Refuse to go on without these values."""
        lacking = [name for name in needed if getattr(self, name) is None]
        if lacking:
            hint = " (--shear 0 adds none)" if "shear" in lacking else ""
            raise InputError(f"{source}: {reason}; give iecwind convert {_flags(lacking)}{hint}")

    def grid(self, counts: Sequence[int], spacings: Sequence[float]) -> BoxGrid:
        """A periodic grid that moves at the hub's speed. The speed and the hub height must be known."""
        assert self.speed is not None
        assert self.hub_height is not None
        nx, ny, nz = map(int, counts)
        dx, dy, dz = spacings
        return centred_grid(
            (nx, ny, nz), (dx, dy, dz), speed=self.speed, centre=self.centre_height or self.hub_height,
            hub_height=self.hub_height, hub_speed=self.speed, periodic=True,
        )  # fmt: skip

    @property
    def wind(self) -> MeanWind:
        """The mean wind, with 0 for what is not given."""
        return MeanWind(self.shear or 0.0, self.upflow or 0.0, self.skew or 0.0)


def _flags(names: Sequence[str]) -> str:
    return ", ".join("--" + name.replace("_", "-") for name in names)


def sibling_files(path: Path) -> list[Path] | None:
    """The files of u, v and w, if ``path`` is that of u and the others have v and w in the place of one of its u's."""
    name = path.name
    for index in reversed(range(len(name))):
        letters = {"u": "uvw", "U": "UVW"}.get(name[index], "")
        files = [path.with_name(name[:index] + letter + name[index + 1 :]) for letter in letters]
        if files and all(file.is_file() for file in files):
            return files
    return None


def open_bare_hawc2(files: list[Path], facts: BoxFacts) -> MappedBox:
    """Three files of fluctuations, to which the given mean wind is added."""
    path = files[0]
    facts.require(("points", "spacing", "speed", "hub_height", "shear"), path, "HAWC2 files state nothing but values")
    grid = facts.grid(facts.points or (), facts.spacing or ())
    hawc2_box.require_sizes(files, grid, "--points")
    order = facts.order or "hipersim"
    notices = _placement_notices(facts, grid)
    if facts.order is None:
        notices.append(f"Assumed --order hipersim: {ORDER_WORDS[order]}. Files that were made for InflowWind differ.")
    if grid.ny != grid.nz:
        notices.append(
            f"The files cannot confirm that {grid.ny} points are across and {grid.nz} up, and not the reverse."
        )
    box = MappedBox(
        path=path, grid=grid, files=files, components=partial(hawc2_box.components, files, grid, order),
        scales=np.ones(3), mean=facts.wind.speeds(grid)[:, None], wind=facts.wind, is_added=True, notices=notices,
    )  # fmt: skip
    if facts.ti is None:
        unscaled = (
            "The values are taken as m/s. If HAWC2 scaled this box, give --ti three values: its tint times each factor "
            "of its std_scaling. For tint 0.14 and the factors 1 0.7 0.5 that is --ti 0.14,0.098,0.07."
        )
        box = replace(box, notices=[*notices, unscaled])
    else:
        box = _scaled(box, facts.ti, per_unit=1)
    _refuse_own_mean(box)
    return box


def open_bare_bladed(path: Path, facts: BoxFacts) -> MappedBox:
    """A .wnd of fluctuations, to which the given mean wind is added. What its header states need not be given."""
    facts.refuse_all_but((*_PLACE_FACTS, "ti", *MEAN_FACTS), path)
    header = read_header(path)
    notices = bladed_box.header_notices(path, header)
    if facts.speed is None and 0.01 <= header.speed <= 200:
        facts = replace(facts, speed=tidy(header.speed))
        notices.append(f"Took the header's {facts.speed:g} m/s as the speed at the hub; --speed gives another.")
    if facts.centre_height is None and 0.01 <= header.centre <= 5000:
        centre = tidy(header.centre)
        facts = replace(facts, centre_height=centre, hub_height=facts.hub_height or centre)
        notices.append(f"Took the header's {centre:g} m as the grid's centre, with the hub at {facts.hub_height:g} m.")
    has_intensities = all(0 < value < LARGEST for value in header.intensities[: header.components])
    needed = ("speed", "hub_height", "shear", *(() if has_intensities else ("ti",)))
    facts.require(needed, path, "has no .sum or scaling file beside it")
    if facts.ti is not None and len(facts.ti) < header.components:
        raise InputError(f"{path}: each component of a .wnd has a unit of its own, so --ti needs three fractions")

    grid = facts.grid((header.nx, header.ny, header.nz), (header.dx, header.dy, header.dz))
    notices += _placement_notices(facts, grid)
    notices.append("Assumed Bladed's axes: y runs from right to left looking downwind, and v is positive to the right.")
    box = MappedBox(
        path=path, grid=grid, files=[path], components=partial(bladed_box.components, path, header, False),
        scales=bladed_box.LEFT_HANDED, mean=facts.wind.speeds(grid)[:, None], wind=facts.wind, is_added=True,
        mann=header.mann, notices=notices,
    )  # fmt: skip
    if facts.ti is not None:
        return _scaled(box, facts.ti, per_unit=bladed_box.PER_SIGMA)
    scales = box.scales * grid.hub_speed * np.array(header.intensities) / bladed_box.PER_SIGMA
    stated = ", ".join(f"{value:.4g}" for value in header.intensities)
    return replace(box, scales=scales, notices=[*notices, f"Took the header's TIs, {stated}; --ti gives others."])


def _placement_notices(facts: BoxFacts, grid: BoxGrid) -> list[str]:
    centred = "" if facts.centre_height else " and centred on the hub"
    notices = [f"Assumed that the box is periodic{centred}."]
    if grid.bottom < 0:
        notices.append(f"The grid reaches {-grid.bottom:g} m below the ground, where it gets no mean wind.")
    return notices


def _scaled(box: MappedBox, intensities: Sequence[float], per_unit: int) -> MappedBox:
    """The box with these TIs at the node nearest its hub. A file's own unit is ``per_unit`` stored values."""
    components = box.components()
    stored = node_sigmas(components, box.grid.hub_node)
    count = min(len(intensities), len(components))
    sigmas = np.zeros(3)
    sigmas[:count] = box.grid.hub_speed * np.array(intensities[:count])
    factors = scales_for(sigmas, stored, box.path)
    if len(intensities) == 1:
        factors[1:] = factors[0]
    place = node_words(box.grid, box.grid.hub_node)
    multipliers = "{:.4g}, {:.4g} and {:.4g}".format(*(factors * per_unit))
    notice = f"To meet --ti at the node nearest the hub, at {place}, u, v and w were multiplied by {multipliers}."
    return replace(box, scales=box.scales * factors, notices=[*box.notices, notice])


def _refuse_own_mean(box: MappedBox) -> None:
    """Some programs leave the mean speed in the file of u, where it would be counted twice."""
    row, column = box.grid.hub_node
    with np.errstate(all="ignore"):
        mean = float(box.components()[0][:, row, column].mean(dtype=float) * box.scales[0])
    if box.grid.hub_speed / 2 < mean < LARGEST:
        raise InputError(
            f"{box.path}: has a mean of {mean:.3g} m/s at the hub, but a HAWC2 box holds only fluctuations"
        )
