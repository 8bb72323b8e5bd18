"""Copies of the files of a model that a case cannot name where they are."""

import hashlib
import os
import re
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.files.text import MEGABYTE, read_bytes
from iecwind.formats.openfast_input import MAX_BYTES, InputFile, path_from
from iecwind.formats.openfast_links import Reference, files_named
from iecwind.formats.shared_library import companions
from iecwind.simulation.openfast.names import STRICTEST
from iecwind.simulation.openfast.originals import COPIES, EVERY_CASE, Original

# No file of a set may be larger, or check could not read it.
_LARGEST = 200 * MEGABYTE
_LONGEST_NAME = 80


class Copies:
    """The copies of one set, by their names in it. A name under ``EVERY_CASE`` stands for one in each case's folder."""

    def __init__(self, folder: Path, model_folder: Path) -> None:
        self._folder = folder
        self._model_folder = model_folder
        self.files: dict[str, bytes] = {}
        self.originals: dict[str, Original] = {}

    def shared(self, target: Path, key: str) -> Path:
        """Copy what ``target`` stands for, and what that leads to, for all cases. Return the copy's place."""
        target = target.parent.resolve() / target.name
        libraries = companions(target) if os.path.isfile(target) else []  # noqa: PTH113 (never raises)
        if libraries:
            return self._shared_bundle([target, *libraries])
        plain_name = _plain(target.name)
        # Two names that differ only in what is replaced must not meet.
        place = self._mark(target.parent if plain_name == target.name else target)
        return self._copy(target, key, f"{COPIES}/{place}/{plain_name}")

    def beside_cases(self, target: Path, name: str) -> Path:
        """Copy ``target`` to ``name`` in the folder of every case. Return that place in any one of them."""
        return self._copy(target, "", f"{EVERY_CASE}/{name}")

    def watch(self, source: Path, name: str) -> None:
        """Record the original of a copy that is made elsewhere, so that a change to it is noticed."""
        if name not in self.originals:
            self.originals[name] = Original(path_from(self._folder, source), hashlib.sha256(_read(source)).hexdigest())

    def short_name(self, prefix: str, target: Path) -> str:
        """A name of its own for ``target``, of a few letters."""
        return f"{prefix}-{self._mark(target)}{_plain(target.suffix)[:8]}"

    def _copy(self, target: Path, key: str, name: str) -> Path:
        # A file that is not there is recorded too, so that its arrival is noticed.
        for source in files_named(target, key) or [target]:
            self._add(source, name + source.name.removeprefix(target.name), is_input=source == target)
        return self._folder / name

    def _add(self, source: Path, name: str, is_input: bool) -> None:
        if name in self.originals:
            return
        place = path_from(self._folder, source)
        if not os.path.isfile(source):  # noqa: PTH113 (never raises)
            self.originals[name] = Original(place, None)
            return
        data = _read(source)
        self.originals[name] = Original(place, hashlib.sha256(data).hexdigest())
        if is_input and len(data) <= MAX_BYTES and b"\0" not in data:
            data = self._relinked(InputFile.parse(source, data), name)
        self.files[name] = data

    def _relinked(self, file: InputFile, name: str) -> bytes:
        """The bytes of a file for its new place, where its names lead to the same content."""
        home = (self._folder / name).parent

        def new_name(reference: Reference) -> str:
            if name.startswith(EVERY_CASE):
                return self.beside_cases(reference.target, self.short_name("file", reference.target)).name
            direct = path_from(home, reference.target)
            if STRICTEST.allows(direct):
                return direct
            return path_from(home, self.shared(reference.target, reference.key))

        names = {reference: new_name(reference) for reference in file.references() if not reference.is_absolute}
        return file.renamed(names, home).changed({})

    def _shared_bundle(self, bundle: list[Path]) -> Path:
        """A library finds its companions by relative paths, so all keep their names and their places."""
        top = Path(os.path.commonpath(bundle))
        names = [f"{COPIES}/{self._mark(top)}/{path.relative_to(top).as_posix()}" for path in bundle]
        if not STRICTEST.allows(f"../../{names[0]}") or not all(name.isascii() for name in names):
            raise InputError(
                f"{bundle[0]}: OpenFAST cannot read this path, and a copy would not find the libraries that it loads; "
                f"rename the folders below {top} to letters and digits"
            )
        for path, name in zip(bundle, names, strict=True):
            self._add(path, name, is_input=False)
        return self._folder / names[0]

    def _mark(self, path: Path) -> str:
        """Eight signs that tell a place in the model, wherever the model is."""
        return hashlib.sha256(os.fsencode(path_from(self._model_folder, path))).hexdigest()[:8]


def _plain(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9_.+-]", "_", name)[-_LONGEST_NAME:]


def _read(source: Path) -> bytes:
    if source.stat().st_size > _LARGEST:
        raise InputError(
            f"{source}: OpenFAST cannot read the path from a case to this file, and at more than "
            f"{_LARGEST // MEGABYTE} MB it is too large to copy into the set; put the set inside the model's folder, "
            "or the model on a short path of letters and digits"
        )
    return read_bytes(source, _LARGEST)
