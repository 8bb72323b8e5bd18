"""A turbulence box in any of its three formats: TurbSim's .bts, HAWC2's three files, and Bladed's .wnd.

The modules of the last two are loaded only for their own boxes, so that ``turb`` makes a .bts sooner.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Protocol

from iecwind.core.box import Box, BoxGrid
from iecwind.core.errors import InputError
from iecwind.core.types import Field
from iecwind.formats.bts import open_bts, write_bts

if TYPE_CHECKING:
    from iecwind.formats.mapped_box import MeanWind

BoxFormat = Literal["bts", "hawc2", "bladed"]
# The ending of a box's main file.
ENDINGS: dict[BoxFormat, str] = {"bts": ".bts", "hawc2": ".hawc2", "bladed": ".wnd"}
# The ending of iecwind's own order for a box.
ORDER_ENDING = ".toml"


class BoxFile(Protocol):
    """An opened box, whose values stay on the disk until they are asked for."""

    @property
    def path(self) -> Path:
        """The main file."""

    @property
    def grid(self) -> BoxGrid:
        """Where and when the box has values."""

    @property
    def description(self) -> str:
        """What its writer said of it."""

    @property
    def notices(self) -> list[str]:
        """What is unusual about its files."""

    def series(self, points: Sequence[int] | slice) -> Field:
        """The velocities [time, point, component] in OpenFAST's axes, with mean, shear and flow angles.

        Point z × ny + y; the tower's come last.
        """


def format_of(path: Path) -> BoxFormat:
    """The format that the ending of a main file names."""
    for name, ending in ENDINGS.items():
        if path.suffix.lower() == ending:
            return name
    raise InputError(f"{path}: the name of a box must end in .bts, .hawc2 or .wnd")


def is_box(path: Path) -> bool:
    """Whether ``path`` is the main file of a box. A .wnd is one only if it exists and is binary."""
    if path.suffix.lower() == ENDINGS["bladed"]:
        from iecwind.formats.bladed_header import is_bladed

        return is_bladed(path)
    return path.suffix.lower() in ENDINGS.values()


def parts_of(path: Path) -> list[Path]:
    """Every file of the box with this main file, that one first, whether or not they exist."""
    match format_of(path):
        case "bts":
            return [path]
        case "hawc2":
            from iecwind.formats.hawc2_box import data_files

            return [path, *data_files(path)]
        case "bladed":
            from iecwind.formats.bladed_box import scaling_file, summary_file

            return [path, summary_file(path), scaling_file(path)]


def open_box(path: Path) -> BoxFile:
    """The box with this main file. A part that is missing or has the wrong size raises InputError."""
    match format_of(path):
        case "bts":
            return open_bts(path)
        case "hawc2":
            from iecwind.formats.hawc2_box import open_hawc2

            return open_hawc2(path)
        case "bladed":
            from iecwind.formats.bladed_box import open_bladed

            return open_bladed(path)


def write_box_files(
    box: Box, path: Path, description: str, wind: "MeanWind", mann: tuple[float, float] | None = None, tag: str = ""
) -> list[str]:
    """Write the format that the ending of ``path`` names, whole or not at all, and return statements for the user.

    ``box`` includes its mean wind, and ``wind`` says what that is: HAWC2's and Bladed's files are written without it.
    ``mann`` is (L, Γ) for a box of the Mann model. A ``tag`` gives this writer drafts of its own.
    """
    from iecwind.formats.box_writing import require_writable

    box_format = format_of(path)
    require_writable(box, path, wind)
    match box_format:
        case "bts":
            return write_bts(box, path, description, tag)
        case "hawc2":
            from iecwind.formats.hawc2_box import write_hawc2

            return write_hawc2(box, path, description, wind, mann, tag)
        case "bladed":
            from iecwind.formats.bladed_writer import write_bladed

            return write_bladed(box, path, description, wind, mann, tag)
