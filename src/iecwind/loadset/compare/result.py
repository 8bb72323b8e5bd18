"""What a comparison finds."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from iecwind.core.types import Array
from iecwind.formats import manifest


class Kind(StrEnum):
    """What was found of a file, in the order of a report."""

    VALUES = "values"
    CUT_OFF = "cut_off"
    COARSE = "coarse"
    UNREADABLE = "unreadable"
    MISSING = "missing"
    LEFT_OVER = "left_over"
    STRAY = "stray"
    CONTENT = "content"
    LAYOUT = "layout"
    ENCODING = "encoding"
    LINE_ENDS = "line_ends"
    AGREES = "agrees"


CHANGED_WINDS = (Kind.VALUES, Kind.CUT_OFF, Kind.COARSE, Kind.UNREADABLE)
WIND_FILE = "wind file"


@dataclass(frozen=True)
class Gap:
    """One value of a wind file beside the set's, in the unit of the set's file. ``limit`` is what is accepted."""

    column: str
    unit: str
    time: float
    expected: float
    found: float
    limit: float
    decimals: int

    @property
    def size(self) -> float:
        """The difference, without its sign and without the noise of binary fractions."""
        return round(abs(self.found - self.expected), 10)

    @property
    def place(self) -> str:
        """The column, the time and both values."""
        time, expected, found = (f"{value + 0.0:.{self.decimals}f}" for value in (self.time, self.expected, self.found))
        return f"{self.column} at t = {time} s, expected {expected}, found {found}"


@dataclass(frozen=True, eq=False)
class Curves:
    """One column over time, each curve as two rows of times and values: the folder's, the set's, and old minus new."""

    old: Array
    new: Array
    difference: Array


@dataclass(frozen=True)
class Coarseness:
    """The worst that linear interpolation does to a file on another time grid.

    ``share`` is that error over the column's range in the event, and ``own`` is the error of the set's rows.
    """

    gap: Gap
    share: float
    own: float

    @property
    def text(self) -> str:
        """The cost in words."""
        gap = self.gap
        return (
            f"between its rows the {gap.column} is off by up to {gap.size:.3g} {gap.unit}".rstrip()
            + f" at t = {gap.time:g} s ({100 * self.share:.2g} % of its range; the set's rows: {self.own:.2g})"
        )


@dataclass(frozen=True)
class Entry:
    """What was found of one file. ``found_as`` is its name in the folder, if that is spelt otherwise."""

    file: str
    kind: Kind
    text: str
    gap: Gap | None = None
    coarseness: Coarseness | None = None
    curves: Curves | None = None
    found_as: str | None = None
    has_upflow: bool = False

    @property
    def fails(self) -> bool:
        """Whether the check fails for it."""
        return self.kind not in (Kind.AGREES, Kind.STRAY)

    @property
    def name(self) -> str:
        """The file, with its name in the folder."""
        return printable(f"{self.file} (as {self.found_as})" if self.found_as else self.file)

    @property
    def line(self) -> str:
        """The file and the finding."""
        return f"{self.name}: {printable(self.text)}"


@dataclass(frozen=True)
class InputChange:
    """An input that the folder was made with, and the value that it has now. None stands for one that is not set."""

    name: str
    old: object
    new: object


@dataclass(frozen=True)
class Comparison:
    """An entry for each file of the set that was looked for, and for each that should not be there.

    ``correction`` is "only" if a release's correction explains all the differences, and "some" if it explains some.
    """

    folder: Path
    by_values: bool
    entries: tuple[Entry, ...]
    changed_inputs: tuple[InputChange, ...] = ()
    correction: str | None = None

    @property
    def differences(self) -> list[Entry]:
        """The entries for which the check fails."""
        return [entry for entry in self.entries if entry.fails]

    @property
    def largest(self) -> Entry | None:
        """The wind with the largest difference; among those that fail for their values, if any does."""
        winds = [entry for entry in self.of_kind(*CHANGED_WINDS) if entry.gap]
        winds = winds or [entry for entry in self.entries if entry.gap]
        return max(winds, key=gap_size, default=None)

    def of_kind(self, *kinds: Kind) -> list[Entry]:
        """The entries of some kinds."""
        return [entry for entry in self.entries if entry.kind in kinds]


def gap_size(entry: Entry) -> float:
    """The size of an entry's difference, to sort by."""
    return entry.gap.size if entry.gap else 0.0


def file_type(name: str) -> str:
    """What a file of a set is, in words."""
    if name in (manifest.NAME, manifest.CASE_TABLE):
        return "listing"
    if name.endswith(".htc"):
        return "htc file"
    if "/" in name:
        return "model file"
    if name.lower().endswith(".wnd"):
        return WIND_FILE
    if name.endswith("_InflowWind.dat"):
        return "InflowWind input"
    if name.endswith(".toml"):
        return "box order"
    return "TurbSim input" if name.endswith(".inp") else "other file"


def printable(text: str) -> str:
    """Text from a user's folder on one line, with an escape for each character that cannot be shown."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
