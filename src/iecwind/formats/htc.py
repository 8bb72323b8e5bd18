"""HAWC2's input file: lines of a key and values up to a ``;``, in nested blocks, with includes."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from iecwind.core.box import BoxGrid
from iecwind.core.errors import InputError, shown
from iecwind.files.text import MEGABYTE, decode, evident_encoding, number_text, parse_number, plain, read_bytes

TITLE = "; HAWC2 input of the case"
INCLUDE = "continue_in_file"
INDENT = "  "
MAX_BYTES = 20 * MEGABYTE
MAX_LINES = 500_000
MAX_DEPTH = 20
# The root is the htc's own folder or one of so many above it.
_LEVELS = 3


@dataclass(frozen=True)
class Line:
    """One line as its file has it, without its end. ``key`` is in lower case, and empty for a comment.

    ``place`` names the blocks that hold the line, the outermost first; ``begin`` and ``end`` are inside their own.
    ``through`` has the position, among all lines, of each include that leads to it.
    """

    text: bytes
    key: str
    values: tuple[str, ...]
    file: Path
    number: int
    place: tuple[str, ...] = ()
    through: tuple[int, ...] = ()

    @property
    def origin(self) -> str:
        """The file and the line, for a message."""
        return f"{self.file}: line {self.number}"

    def numbers(self, count: int) -> list[float]:
        """The values of a key that takes ``count`` numbers."""
        if len(self.values) != count:
            raise InputError(f"{self.origin}: {self.key} needs {count} numbers and has {shown(' '.join(self.values))}")
        return [parse_number(value, f"{self.origin}: a value of {self.key}") for value in self.values]


def statement(key: str, *values: str | float, remark: str = "") -> str:
    """The text of one line."""
    words = [value if isinstance(value, str) else number_text(value) for value in values]
    return f"{' '.join([key, *words])}; {remark}".rstrip()


def box_statements(names: Sequence[str], grid: BoxGrid, speed: float) -> list[str]:
    """The lines of a ``mann`` block that name the files of u, v and w, and size a box that moves at ``speed``."""
    sizes = ((grid.steps, speed * grid.dt), (grid.ny, grid.dy), (grid.nz, grid.dz))
    lines = [statement(f"filename_{axis}", name) for axis, name in zip("uvw", names, strict=True)]
    return lines + [statement(f"box_dim_{axis}", *size) for axis, size in zip("uvw", sizes, strict=True)]


def is_one_word(text: str) -> bool:
    """Whether a Fortran program takes ``text`` as one value."""
    return not re.search(r"""[^!-~]|[;,'"]""", text)


def read_htc(path: Path, root: Path) -> list[Line]:
    """The lines before ``exit``. Each include is followed by the lines of its file, whose path counts from ``root``."""
    lines: list[Line] = []
    _add_file(lines, path, root, ())
    return _placed(lines)


def with_includes(lines: Sequence[Line], is_needed: Callable[[Line], bool]) -> Iterator[Line]:
    """The lines of one file that means the same. Only an include that leads to a needed line is copied in."""
    copied = {position for line in lines if is_needed(line) for position in line.through}
    for position, line in enumerate(lines):
        if position not in copied and copied.issuperset(line.through):
            yield line


def find_root(path: Path) -> Path:
    """The folder from which most of the files that an htc names are found; in a tie, the one that holds ``htc/``."""
    names = [_file_name(line) for line in _own_lines(path) if line.key == INCLUDE or line.key.endswith("filename")]
    real = Path(os.path.realpath(path.parent))
    folders = [real, *real.parents[:_LEVELS]]
    usual = next((folder.parent for folder in folders[:-1] if folder.name.lower() == "htc"), real)

    def merit(folder: Path) -> tuple[int, bool]:
        return sum(_found(folder, name) is not None for name in names), folder == usual

    root = max(folders, key=merit)
    return root if path.is_absolute() else Path(os.path.relpath(root))


def _own_lines(path: Path) -> Iterator[Line]:
    data = read_bytes(path, MAX_BYTES)
    text = decode(data, path)
    # Names and labels in an 8-bit file must reach HAWC2 as they are, whatever their code page.
    data = text.encode() if evident_encoding(data) else data.removesuffix(b"\x1a")
    for number, (raw, line) in enumerate(zip(data.splitlines(), text.split("\n"), strict=False), start=1):
        typed = line.partition(";")[0]
        words = plain(typed)
        key, *values = words.split() or [""]
        if key.lower() == "exit":
            return
        # HAWC2 would not know the spaces and minus signs of a word processor.
        if words != typed and words.isascii():
            raw = words.encode() + b"".join(raw.partition(b";")[1:])
        yield Line(raw, key.lower(), tuple(values), path, number)


def _add_file(lines: list[Line], path: Path, root: Path, through: tuple[int, ...]) -> None:
    for line in _own_lines(path):
        lines.append(replace(line, through=through))
        if len(lines) > MAX_LINES:
            raise InputError(f"{line.origin}: the htc and its includes pass the limit of {MAX_LINES:,} lines")
        if line.key != INCLUDE:
            continue
        included = _found(root, _file_name(line))
        if included is None:
            raise InputError(
                f"{line.origin}: includes {shown(_file_name(line))}, which is not found from {root}; "
                "correct the name, or set htc_root to the folder in which you start HAWC2"
            )
        if len(through) == MAX_DEPTH:
            raise InputError(f"{line.origin}: the includes are {MAX_DEPTH} deep; does a file include itself?")
        _add_file(lines, included, root, (*through, len(lines) - 1))


def _file_name(line: Line) -> str:
    return " ".join(line.values).strip("\"'").replace("\\", "/")


def _found(root: Path, name: str) -> Path | None:
    """The file of that name in any letter case, since a model from Windows need not spell its names exactly."""
    path = root
    try:
        for part in Path(name).parts:
            if not (path / part).exists():
                part = min(entry.name for entry in path.iterdir() if entry.name.lower() == part.lower())
            path /= part
        return path if path.is_file() else None
    except (OSError, ValueError):
        return None


def _placed(lines: Sequence[Line]) -> list[Line]:
    """The lines with their blocks. An ``end`` may misspell its block, as long as every block is closed."""
    placed = []
    opened: list[Line] = []
    place: tuple[str, ...] = ()
    suspect = ""
    for line in lines:
        name = line.values[0].lower() if line.values else ""
        if line.key == "begin":
            if not name or len(opened) == MAX_DEPTH:
                raise InputError(f"{line.origin}: begin needs a name, and at most {MAX_DEPTH} blocks may be open")
            opened.append(line)
            place = (*place, name)
        placed.append(replace(line, place=place))
        if line.key == "end":
            if not opened:
                raise InputError(f"{line.origin}: this end has no begin{suspect}")
            if name != place[-1] and not suspect:
                suspect = f"; {line.origin} ends {shown(name)} where {shown(place[-1])} is open"
            opened.pop()
            place = place[:-1]
    if opened:
        hint = suspect or "; is the file cut off?"
        raise InputError(f"{opened[-1].origin}: the block {shown(place[-1])} has no end{hint}")
    return placed
