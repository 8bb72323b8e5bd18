"""Where an input of OpenFAST or ROSCO names other files."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

_WAMIT_ENDINGS = ("1", "3", "hst", "ss", "ssexctn", "7", "8", "9", "10d", "10s", "11d", "11s", "12d", "12s")
# The keys that name several files by the root that they share.
_ROOT_ENDINGS = {
    "wvkinfile": ("Elev", "Vxi", "Vyi", "Vzi", "Axi", "Ayi", "Azi", "DynP"),
    "filenameroot": ("wnd", "sum", "twr"),
    "dirroot": ("dat",),
}
_FILE_KEY = re.compile(r"file|afnames|waterkin|depth|wtrdpth")
_WANTED_KEY = re.compile(r"file|afnames")

# MoorDyn puts several values into one column with "|".
_WORD = re.compile(r""""[^"]*"|'[^']*'|[^\s,|]+""")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eEdD][-+]?\d+)?")
_NOT_NUMERIC = re.compile(r"[^-+.\deEdD\s,]")
_INCLUDE = re.compile(r"\s*@\s*(\d+(-\d+)?\s+(?i:in)\s+)?")
_REMARK = re.compile(r"[!#%=]|--|-$")
_SEPARATOR = re.compile(r"[./\\]")
_ROW_NUMBERS = 2


@dataclass(frozen=True)
class Reference:
    """A name in a line, with the span that includes its quotes. ``key`` is in lower case, and empty in a table."""

    line: int
    start: int
    end: int
    key: str
    name: str
    target: Path
    is_quoted: bool
    is_in_table: bool

    @property
    def is_absolute(self) -> bool:
        """Whether the name holds from any folder."""
        return bool(re.match(r"[/\\]|[A-Za-z]:", self.name))

    @property
    def files(self) -> list[Path]:
        """The existing files that the name stands for."""
        return files_named(self.target, self.key)


def files_named(target: Path, key: str) -> list[Path]:
    """``target`` itself, and the files that have it as their root, as far as they exist."""
    endings = _ROOT_ENDINGS.get(key, _WAMIT_ENDINGS)
    names = [str(target), *(f"{target}.{ending}" for ending in endings)]
    return [Path(name) for name in names if os.path.isfile(name)]  # noqa: PTH113 (never raises)


def wamit_files(root: Path) -> list[Path]:
    """The files that HydroDyn's ``PotFile`` stands for, which names them without their endings."""
    return [path for path in files_named(root, "potfile") if path != root]


def resolved(folder: Path, name: str) -> Path:
    """The file that ``name``, whose bytes are held as Latin-1, leads to from ``folder``."""
    data = name.replace("\\", "/").encode("latin-1")
    path = folder / data.decode(errors="surrogateescape")
    if not name.isascii() and not files_named(path, ""):
        # An editor on Windows saves the name in that system's code page.
        other = folder / data.decode("cp1252", errors="replace")
        if files_named(other, ""):
            return other
    return path


def find_references(lines: Sequence[str], keys: Mapping[int, str], folders: Sequence[Path]) -> Iterator[Reference]:
    """Each name of another file. ``keys`` are by line, and a name starts at the first of ``folders`` that has it."""
    for index, line in enumerate(lines):
        key = keys.get(index, "")
        if key == "dll_procname":
            continue
        for word, is_in_table in _possible_names(line, key, is_title=index < 2):
            name = word[0].strip("\"'")
            targets = [resolved(folder, name) for folder in folders]
            found = [target for target in targets if files_named(target, key)]
            is_quoted = word[0][0] in "\"'"
            # A file that is not there yet, such as a controller still to be built, is known by its key.
            is_wanted = _WANTED_KEY.search(key) and _SEPARATOR.search(name) and (is_quoted or not name[0].isdigit())
            if name and (found or is_wanted):
                target = found[0] if found else targets[-1]
                yield Reference(index, *word.span(), key, name, target, is_quoted, is_in_table)


def _possible_names(line: str, key: str, is_title: bool) -> Iterator[tuple[re.Match[str], bool]]:
    """The words before a line's key or remark that may name a file, and whether each stands in a row of a table."""
    include = _INCLUDE.match(line)
    if include:
        word = _WORD.search(line, include.end())
        if word:
            yield word, False
        return
    if is_title or not _NOT_NUMERIC.search(line):
        return
    numbers = 0
    for place, word in enumerate(_WORD.finditer(line)):
        text = word[0]
        if _REMARK.match(text):
            return
        if _NUMBER.fullmatch(text):
            numbers += 1
            continue
        is_first = place == 0
        is_in_table = numbers >= _ROW_NUMBERS
        looks_like_name = text[0] in "\"'" or _SEPARATOR.search(text)
        if is_in_table or (looks_like_name and not numbers) or (is_first and _FILE_KEY.search(key)):
            yield word, is_in_table
        # A row may begin with a label. Elsewhere a plain word is the key, or the start of a remark.
        is_label = is_first and _number_follows(line, word)
        if not (looks_like_name or is_label or (is_in_table and _number_follows(line, word))):
            return


def _number_follows(line: str, word: re.Match[str]) -> bool:
    following = _WORD.search(line, word.end())
    return bool(following and _NUMBER.fullmatch(following[0]))
