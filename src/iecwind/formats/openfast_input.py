"""The ``value key - comment`` files of OpenFAST and ROSCO, changed by key so that every other byte stays."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.errors import InputError, shown
from iecwind.files.text import MEGABYTE, decode, parse_number, read_bytes

MAX_BYTES = 20 * MEGABYTE

Value = bool | int | float | str | list[float]

_QUOTED = r""""[^"]*"|'[^']*'"""
_TOKEN = rf"(?:{_QUOTED}|[-+.\d][^\s,!]*|(?i:\.?(?:true|false|t|f)\.?|default)(?![^\s,!]))"
# One value of any kind, any further plain values, and the key. ROSCO puts "!" before its keys.
# The group is atomic and not possessive, since Python before 3.11.5 matches (...)*+ wrongly.
_LINE = re.compile(
    rf"\s*(?P<value>(?:{_QUOTED}|[^\s,!]+)(?>(?:[\s,]+{_TOKEN})*))"
    r"(?:[\s,]+|(?=!))(?:!\s*)?(?P<key>[A-Za-z]\w*(?:\(\d+\))?)"
)
_WAMIT_ENDINGS = ("1", "3", "hst", "ss", "ssexctn", "7", "8", "9", "10d", "10s", "11d", "11s", "12d", "12s")
_PATH_KEY = re.compile(r"file|afnames")


@dataclass(frozen=True)
class InputFile:
    """``lines`` keep their ends and their bytes, as Latin-1. ``places`` gives each key's line and its value's span."""

    path: Path
    lines: tuple[str, ...]
    places: dict[str, tuple[int, int, int]]

    @classmethod
    def parse(cls, path: Path, data: bytes) -> "InputFile":
        """The file that ``data`` is, or would be, at ``path``."""
        if b"\0" in data:
            data = decode(data, path).encode()
        lines = tuple(line.decode("latin-1") for line in data.splitlines(keepends=True))
        places: dict[str, tuple[int, int, int]] = {}
        for index, line in enumerate(lines):
            # The first two lines are titles in OpenFAST's files and remarks in ROSCO's.
            if index > 1 and not re.match(r"\s*(--|==|!|#)", line) and (match := _LINE.match(line)):
                places.setdefault(_normal(match["key"]), (index, *match.span("value")))
        return cls(path, lines, places)

    @classmethod
    def read(cls, path: Path) -> "InputFile":
        """The file at ``path``."""
        return cls.parse(path, read_bytes(path, MAX_BYTES))

    def __contains__(self, key: str) -> bool:
        return _normal(key) in self.places

    def text(self, key: str) -> str:
        """A key's value, without quotes."""
        index, start, end = self._place(key)
        return self.lines[index][start:end].strip("\"'")

    def number(self, key: str) -> float:
        """A key's value, which must be one number."""
        return parse_number(self.text(key), f"{self.path}: line {self._place(key)[0] + 1}: {key}")

    def flag(self, key: str) -> bool:
        """A key's value as a Fortran logical."""
        return self.text(key).lstrip(".").upper().startswith("T")

    def file(self, key: str) -> Path:
        """The file that a key names."""
        return self._resolved(self.text(key))

    def references(self) -> Iterator[tuple[int, int, int, Path]]:
        """Line, span and target of each name of another file."""
        keys = {index: key for key, (index, _, _) in self.places.items()}
        for index, line in enumerate(self.lines[2:], start=2):
            start = re.match(rf"\s*@?((?:(?:{_QUOTED})[\s,]*)+|(?![-+.]?\d|[!#=]|--)\S*[./\\]\S*)", line)
            if not start:
                continue
            for match in re.finditer(rf"{_QUOTED}|[^\s,]+", start[1]):
                name = match[0].strip("\"'")
                # A file that is not there yet, such as a controller still to be built, is known by its key.
                by_key = _PATH_KEY.search(keys.get(index, "")) and re.search(r"[./\\]", name)
                target = self._resolved(name)
                if name and (by_key or os.path.isfile(target) or wamit_files(target)):  # noqa: PTH113 (never raises)
                    yield index, start.start(1) + match.start(), start.start(1) + match.end(), target

    def moved(self, folder: Path) -> "InputFile":
        """A copy for ``folder``, whose relative paths still lead to the same files."""
        lines = list(self.lines)
        for index, start, end, target in reversed(list(self.references())):
            if not re.match(r"[\"']?([/\\]|[A-Za-z]:)", lines[index][start:end]):
                lines[index] = lines[index][:start] + _spelt(path_from(folder, target)) + lines[index][end:]
        return InputFile.parse(folder / self.path.name, "".join(lines).encode("latin-1"))

    def changed(self, values: Mapping[str, Value]) -> bytes:
        """The file's bytes with other values. A key that it does not have is an error."""
        lines = list(self.lines)
        for key, value in {_normal(key): value for key, value in values.items() if self._place(key)}.items():
            index, start, end = self.places[key]
            if not _says(lines[index][start:end], value):
                spelt = _spelt(value).ljust(min(end - start, 12))
                lines[index] = lines[index][:start] + spelt + lines[index][end:]
        return "".join(lines).encode("latin-1")

    def _place(self, key: str) -> tuple[int, int, int]:
        place = self.places.get(_normal(key))
        if place is None:
            from difflib import get_close_matches

            close = get_close_matches(_normal(key), self.places, n=1)
            spelt = close and _LINE.match(self.lines[self.places[close[0]][0]])
            raise InputError(
                f"{self.path}: has no key {shown(key)}" + (f"; did you mean {spelt['key']!r}?" if spelt else "")
            )
        return place

    def _resolved(self, name: str) -> Path:
        return self.path.parent / name.encode("latin-1").decode(errors="surrogateescape").replace("\\", "/")


def wamit_files(root: Path) -> list[Path]:
    """The files that HydroDyn's ``PotFile`` stands for, which names them without their endings."""
    names = (f"{root}.{ending}" for ending in _WAMIT_ENDINGS)
    return [Path(name) for name in names if os.path.isfile(name)]  # noqa: PTH113 (never raises)


def path_from(folder: Path, target: Path) -> str:
    """``target`` as a file in ``folder`` must name it: relative, unless it is on another drive."""
    real = target.parent.resolve() / target.name
    try:
        return Path(os.path.relpath(real, folder.resolve())).as_posix()
    except ValueError:
        return real.as_posix()


def _normal(key: str) -> str:
    """``BlPitch(1)`` is ``BlPitch1`` in some versions' files."""
    return re.sub(r"[()]", "", key.lower())


def _says(text: str, value: Value) -> bool:
    if isinstance(value, bool):
        return text.strip(".").upper() in (("T", "TRUE") if value else ("F", "FALSE"))
    try:
        return isinstance(value, int | float) and float(text) == value
    except ValueError:
        return False


def _spelt(value: Value) -> str:
    if isinstance(value, list):
        return " ".join(map(_spelt, value))
    if isinstance(value, str):
        if '"' in value or re.search(r"[\x00-\x1f]", value):
            raise InputError(f"{shown(value)} cannot stand in an OpenFAST input: it has a quote or a line break")
        return '"' + value.encode(errors="surrogateescape").decode("latin-1") + '"'
    return str(value) if isinstance(value, bool | int) else f"{value + 0.0:.10g}"
