"""The box that an input file orders, and whether the one beside that file is still it."""

import contextlib
import math
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from iecwind.core.box import BoxGrid, BoxSpec
from iecwind.core.errors import InputError
from iecwind.files.text import MEGABYTE, read_text
from iecwind.files.transaction import require_whole
from iecwind.formats import turbsim_foreign as foreign
from iecwind.formats.box_files import ENDINGS, ORDER_ENDING, BoxFile, open_box
from iecwind.formats.turbsim_input import Lines, by_label, by_position, read_lines, require_box_alone, values_of
from iecwind.formats.turbsim_spec import from_turbsim
from iecwind.turbulence.grid import grid_of

MISSING = "it is missing"
OLDER = "it is older than its input"

_HEADER_VALUES = ("ny", "nz", "tower_points", "dy", "dz", "dt", "bottom", "hub_height", "hub_speed", "periodic")
# Every TurbSim and every model takes these from the input as they stand.
_STATED_VALUES = ("ny", "nz", "dy", "dz", "hub_height")


@dataclass(frozen=True)
class BoxOrder:
    """An input file and what it says. A box's description holds the ``mark`` of the input that it was made from.

    ``refusal`` says why iecwind's own method cannot do what the input asks. If the cause is more than its choice of
    outputs, the input ``is_foreign``: then ``spec`` and ``grid`` are approximate or None, and ``unknown`` gives the
    reason for each part of ``spec`` that is a stand-in. ``sources`` are the further files that the input names.
    iecwind's own kind of order has one of the ``endings``, that of its box, and ``remarks`` on its constraints.
    """

    input_file: Path
    spec: BoxSpec | None
    grid: BoxGrid | None
    mark: str
    refusal: str | None = None
    is_foreign: bool = False
    unknown: dict[str, str] = field(default_factory=dict, compare=False)
    endings: tuple[str, ...] = (".bts",)
    sources: tuple[Path, ...] = ()
    remarks: tuple[str, ...] = ()

    @property
    def is_for_turbsim(self) -> bool:
        """Whether the input is TurbSim's kind rather than iecwind's own."""
        return not _is_own_order(self.input_file)

    @property
    def makers(self) -> str:
        """What can make its box, for a message."""
        return "iecwind turb or TurbSim" if self.is_for_turbsim else "iecwind turb"

    @property
    def box_file(self) -> Path:
        """Where its box is."""
        return self.output(".bts" if self.is_for_turbsim else self.endings[0])

    @property
    def file_size(self) -> int:
        """Bytes in the box, but for its header; 0 if the grid is not known."""
        bytes_a_value = 4 if self.box_file.suffix == ENDINGS["hawc2"] else 2
        return 3 * bytes_a_value * self.grid.steps * self.grid.points if self.grid else 0

    @property
    def notices(self) -> list[str]:
        """What is done with this input that its user may not expect."""
        if self.spec is None or self.spec.bottom >= 0:
            return list(self.remarks)
        return [
            f"{self.input_file.name}: the grid is taller than wide and would reach {-self.spec.bottom:g} m below the "
            f"ground, so it is lifted to span 0 to {self.spec.height:g} m, as TurbSim does."
        ]

    def output(self, ending: str) -> Path:
        """Where TurbSim puts the file with this ending."""
        return self.input_file.with_name(self.input_file.stem + ending)

    def own_spec(self) -> BoxSpec:
        """The box for iecwind's own method, if that can do all that the input asks."""
        if self.refusal or self.spec is None:
            raise InputError(f"{self.input_file}: {self.refusal}")
        return self.spec


def read_order(input_file: Path) -> BoxOrder:
    """What an input orders. Of TurbSim's inputs, only one that cannot be read as text is refused."""
    require_whole(input_file.parent)
    if _is_own_order(input_file):
        return _own_order(input_file)
    text = read_lines(input_file)
    lines = by_label(text)
    try:
        lines = by_position(text)
        values = values_of(lines)
        spec = from_turbsim(values)
        grid = grid_of(spec)
    except InputError as error:
        return _foreign_order(input_file, text, lines, str(error))
    order = BoxOrder(input_file, spec, grid, values.mark, endings=tuple(foreign.output_endings(lines)))
    try:
        require_box_alone(lines)
    except InputError as error:
        return replace(order, refusal=str(error))
    return order


def _is_own_order(input_file: Path) -> bool:
    return input_file.suffix.lower() == ORDER_ENDING


def _own_order(input_file: Path) -> BoxOrder:
    # A TurbSim input is made sooner without these.
    from iecwind.formats.box_order import read_order_file
    from iecwind.turbulence.placement import place_in

    stated = read_order_file(input_file)
    try:
        grid = grid_of(stated.spec)
        placement = place_in(stated.spec, stated.box_format)
    except InputError as error:
        raise InputError(f"{input_file}: {error}") from None
    remarks = (*stated.notices, *placement.notices)
    endings = (ENDINGS[stated.box_format],)
    return BoxOrder(
        input_file, stated.spec, grid, stated.mark, endings=endings, sources=stated.sources, remarks=remarks
    )


def _foreign_order(input_file: Path, text: list[str], lines: Lines, refusal: str) -> BoxOrder:
    sources = foreign.named_files(lines, input_file.parent)
    order = BoxOrder(
        input_file,
        spec=None,
        grid=None,
        mark=foreign.mark_of(text, sources),
        refusal=refusal,
        is_foreign=True,
        endings=tuple(foreign.output_endings(lines)),
        sources=tuple(sources),
    )
    try:
        outline = foreign.outline_of(lines)
        return replace(order, spec=outline.spec, grid=grid_of(outline.spec), unknown=outline.unknown)
    except InputError:
        return order


def box_of(input_file: Path) -> Path:
    """The .bts of an input, which is the box that OpenFAST reads."""
    return input_file.with_suffix(".bts")


def input_of(box_file: Path) -> Path | None:
    """The order or the TurbSim input beside a box, if there is one. Any other TOML file of that name is passed over."""
    order_file = box_file.with_suffix(ORDER_ENDING)
    with contextlib.suppress(InputError):
        if order_file.is_file() and "hub_speed" in read_text(order_file, MEGABYTE):
            return order_file
    turbsim_input = box_file.with_suffix(".inp")
    return turbsim_input if turbsim_input.is_file() else None


def why_stale(order: BoxOrder, *, thorough: bool = False) -> str | None:
    """The reason why the box must be made again, or None if it is current. Existing is not enough.

    A ``thorough`` look reads all the data of a HAWC2 or Bladed box.
    """
    try:
        file = open_box(order.box_file)
    except InputError:
        return "it is damaged" if order.box_file.exists() else MISSING
    difference = grid_difference(file.grid, order)
    if difference:
        return difference
    mark = mark_in(file)
    if mark and mark != order.mark:
        return "it was made from another input"
    if order.spec and order.box_file.suffix != ".bts":
        from iecwind.turbulence.box_statements import why_altered

        alteration = why_altered(file, order.spec, thorough)
        if alteration:
            return alteration
    if mark:
        return None
    # A box from a TurbSim run by hand has no mark, and its header holds neither seed nor TI.
    return OLDER if _is_older(file.path, order) else None


def why_incomplete(order: BoxOrder) -> str | None:
    """The same for all the files that the input asks for. Only a .bts holds a mark; the others go by their age."""
    if not order.is_for_turbsim:
        return why_stale(order)
    reason = why_stale(order) if ".bts" in order.endings else None
    if reason:
        return reason
    for path in [order.output(ending) for ending in order.endings or [".sum"] if ending != ".bts"]:
        if not path.is_file():
            return f"{path.name} is missing" if ".bts" in order.endings else MISSING
        if _is_older(path, order):
            return f"{path.name} is older than its input"
    return None


def mark_in(file: BoxFile) -> str | None:
    """The mark of the input that a box was made from, if it has one."""
    mark = re.search(r"input [0-9a-f]{24}", file.description)
    return mark[0] if mark else None


def _is_older(path: Path, order: BoxOrder) -> bool:
    return any(path.stat().st_mtime < source.stat().st_mtime for source in (order.input_file, *order.sources))


def grid_difference(found: BoxGrid, order: BoxOrder) -> str | None:
    """The first value in which a box's header differs from its order, as far as that is known."""
    wanted = order.grid
    if wanted is None:
        return None
    names: tuple[str, ...] = _HEADER_VALUES
    if order.box_file.suffix != ".bts":
        # The other formats have no tower points.
        names = tuple(name for name in names if name != "tower_points")
    if order.is_foreign:
        names = _STATED_VALUES if foreign.PROFILE in order.unknown else (*_STATED_VALUES, "dt", "hub_speed")
    for name in names:
        value = getattr(found, name)
        ordered = getattr(wanted, name)
        if not math.isclose(value, ordered, rel_tol=1e-4, abs_tol=1e-4):
            return f"its {name} is {value:g}, and its input's {ordered:g}"
    # TurbSim's single precision can add a step, and so reach the next size of FFT.
    if not order.is_foreign and not wanted.steps - 1 <= found.steps <= 1.05 * wanted.steps + 4:
        return f"it has {found.steps:,} steps, and its input {wanted.steps:,}"
    return None
