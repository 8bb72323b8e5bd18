"""The ``value key - comment`` files of OpenFAST and ROSCO, changed by key so that every other byte stays."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.errors import InputError, shown
from iecwind.files.text import MEGABYTE, decode, parse_number, read_bytes
from iecwind.formats.openfast_links import Reference, find_references, resolved
from iecwind.formats.openfast_out_list import channel_names, find_out_list

MAX_BYTES = 20 * MEGABYTE

Value = bool | int | float | str | list[float] | list[str] | list[float | str]

_QUOTED = r""""[^"]*"|'[^']*'"""
_TOKEN = rf"(?:{_QUOTED}|[-+.\d][^\s,!]*|(?i:\.?(?:true|false|t|f)\.?|default)(?![^\s,!]))"
# One value of any kind, any further plain values, and the key. ROSCO puts "!" before its keys.
# The group is atomic and not possessive, since Python before 3.11.5 matches (...)*+ wrongly.
_LINE = re.compile(
    rf"\s*(?P<value>(?:{_QUOTED}|[^\s,!]+)(?>(?:[\s,]+{_TOKEN})*))"
    r"(?:[\s,]+|(?=!))(?:!\s*)?(?P<key>[A-Za-z]\w*(?:\(\d+\))?)"
)
_CHANNEL = re.compile(r"(?!(?i:end))-?[A-Za-z_]\w*", re.ASCII)
# In UTF-8 and in the Western code page, as Latin-1 shows them.
_NO_BREAK_SPACE = re.compile("\xc2\xa0|(?<![\x80-\xff])\xa0")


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
                places.setdefault(normal_key(match["key"]), (index, *match.span("value")))
        return cls(path, lines, places)

    @classmethod
    def read(cls, path: Path) -> "InputFile":
        """The file at ``path``."""
        file = cls.parse(path, read_bytes(path, MAX_BYTES))
        file._refuse_no_break_spaces()
        return file

    def _refuse_no_break_spaces(self) -> None:
        """OpenFAST does not take one for a space, so it would miss the value or the key beside it."""
        for number, line in enumerate(self.lines[2:], start=3):
            if "\xa0" not in line:
                continue
            unquoted = re.sub(_QUOTED, '""', line)
            match = _LINE.match(_NO_BREAK_SPACE.sub(" ", unquoted))
            first = _NO_BREAK_SPACE.search(unquoted)
            if match and first and first.start() <= match.end("key") and re.match(_TOKEN, match["value"]):
                raise InputError(
                    f"{self.path}: line {number} has a no-break space beside {match['key']}, which OpenFAST does not "
                    "read as a space; replace it with an ordinary one"
                )

    def __contains__(self, key: str) -> bool:
        return normal_key(key) in self.places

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
        return resolved(self.path.parent, self.text(key))

    def remark(self, key: str) -> str:
        """What follows a key's value in its line."""
        index, _, end = self._place(key)
        return self.lines[index][end:]

    def output_channels(self) -> list[str]:
        """The channels of the module's main output list, as they are spelt there; none if it has no list."""
        found = find_out_list(self.lines)
        return found.channels if found else []

    def references(self, first_folder: Path | None = None) -> list[Reference]:
        """Each name of another file. It starts at this file's folder, unless it is found from ``first_folder``."""
        keys = {index: key for key, (index, _, _) in self.places.items()}
        folders = [first_folder, self.path.parent] if first_folder else [self.path.parent]
        return list(find_references(self.lines, keys, folders))

    def moved(self, folder: Path) -> "InputFile":
        """A copy for ``folder``, whose relative paths still lead to the same files."""
        relative = [reference for reference in self.references() if not reference.is_absolute]
        return self.renamed({reference: path_from(folder, reference.target) for reference in relative}, folder)

    def renamed(self, names: Mapping[Reference, str], folder: Path) -> "InputFile":
        """A copy for ``folder``, with other names in the place of some of its references."""
        lines = list(self.lines)
        for reference in sorted(names, key=lambda reference: reference.start, reverse=True):
            name = names[reference]
            # A quote would end a column of MoorDyn's that holds several values.
            stays_bare = reference.is_in_table and not reference.is_quoted and re.fullmatch(r"[\w.+-]+", name, re.ASCII)
            line = lines[reference.line]
            spelt = name if stays_bare else _spelt(name)
            lines[reference.line] = line[: reference.start] + spelt + line[reference.end :]
        return InputFile.parse(folder / self.path.name, "".join(lines).encode("latin-1"))

    def changed(self, values: Mapping[str, Value]) -> bytes:
        """The file's bytes with other values. A key that it does not have is an error.

        ``OutList`` adds the channels that the main output list lacks.
        """
        lines = list(self.lines)
        plain = {normal_key(key): value for key, value in values.items() if not is_out_list(key) and self._place(key)}
        for key, value in plain.items():
            index, start, end = self.places[key]
            if not _says(lines[index][start:end], value):
                spelt = _spelt(value).ljust(min(end - start, 12))
                lines[index] = lines[index][:start] + spelt + lines[index][end:]
        for key, value in values.items():
            if is_out_list(key):
                lines = self._with_channels(lines, wanted_channels(value))
        return "".join(lines).encode("latin-1")

    def _with_channels(self, lines: list[str], channels: list[str]) -> list[str]:
        found = find_out_list(lines)
        if found is None:
            raise InputError(f"{self.path}: has no list of output channels, so OutList cannot add to it")
        newline = "\r\n" if lines[0].endswith("\r\n") else "\n"
        known = {name.lower() for name in found.channels}
        before = lines[: found.end]
        for name in channels:
            if name.lower() not in known:
                known.add(name.lower())
                before[-1] = before[-1] if before[-1].endswith(("\n", "\r")) else before[-1] + newline
                before.append(_spelt(name) + newline)
        return before + lines[found.end :]

    def _place(self, key: str) -> tuple[int, int, int]:
        place = self.places.get(normal_key(key))
        if place is None:
            from difflib import get_close_matches

            close = get_close_matches(normal_key(key), self.places, n=1)
            spelt = close and _LINE.match(self.lines[self.places[close[0]][0]])
            raise InputError(
                f"{self.path}: has no key {shown(key)}" + (f"; did you mean {spelt['key']!r}?" if spelt else "")
            )
        return place


def is_out_list(key: str) -> bool:
    """Whether ``key`` stands for a module's output channels."""
    return key.lower() == "outlist"


def wanted_channels(value: object) -> list[str]:
    """The channels in a user's ``OutList``, which is one text or a list of texts."""
    texts = value if isinstance(value, list) else [value]
    names = []
    for text in texts:
        found = channel_names(text) if isinstance(text, str) else []
        if not found or not all(map(_CHANNEL.fullmatch, found)):
            raise InputError(f'OutList has {shown(text)}; it takes names of channels, as in ["NacYaw", "BldPitch2"]')
        names += found
    return names


def path_from(folder: Path, target: Path) -> str:
    """``target`` as a file in ``folder`` must name it: relative, unless it is on another drive."""
    real = target.parent.resolve() / target.name
    try:
        return Path(os.path.relpath(real, folder.resolve())).as_posix()
    except ValueError:
        return real.as_posix()


def normal_key(key: str) -> str:
    """``BlPitch(1)`` is ``BlPitch1`` in some versions' files."""
    return re.sub(r"[()]", "", key.lower())


def put(values: dict[str, Value], key: str, value: Value) -> None:
    """Set ``key`` among ``values``, in place of every other spelling of it."""
    for spelling in [other for other in values if normal_key(other) == normal_key(key)]:
        del values[spelling]
    values[key] = value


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
