"""A set's manifest.json, and cases.csv, which shows its cases to a spreadsheet."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, TypeGuard

from iecwind.core.case import SOLVERS, Case
from iecwind.core.errors import InputError, require_choice, shown
from iecwind.files.csv_output import format_csv
from iecwind.files.paths import is_inside, links_out
from iecwind.files.result_folder import digest
from iecwind.files.text import MEGABYTE, read_json
from iecwind.files.transaction import require_whole

NAME = "manifest.json"
CASE_TABLE = "cases.csv"
MEASURED_TABLE = "measured.csv"
BLADED_TABLE = "bladed.csv"
HTC_FOLDER = "htc"
TODO_FOLDER = "htc_todo"
# The folder of a set in which HAWC2 and Bladed are to leave their results.
RESULTS = "res"
FORMAT = 1
MAX_BYTES = 200 * MEGABYTE

_SECTIONS = {"format": int, "inputs": dict, "cases": list, "files": dict}
_FIELDS = tuple(field.name for field in fields(Case))
_OPTIONAL_COLUMNS = ("azimuth", "box_order", "htc_file", "to_set")
_OPTIONAL_FIELDS = (*_OPTIONAL_COLUMNS, "model_values")
_SIGNED = ("shear", "yaw", "nac_yaw", "yaw_neut", "seed")


@dataclass(frozen=True)
class Manifest:
    """What was ordered, the cases that follow from it, and the SHA-256 of each file."""

    inputs: dict[str, Any]
    cases: list[Case]
    files: dict[str, str]

    @property
    def target(self) -> str:
        """The solver that the set was made for."""
        target = self.inputs.get("target") or "openfast"
        if not isinstance(target, str) or target not in SOLVERS:
            raise InputError(f"{NAME}: target is {shown(target)}; it must be one of {', '.join(SOLVERS)}")
        return target

    def number(self, key: str) -> float:
        """One of the inputs that is never negative."""
        value = self.inputs.get(key)
        if not is_number(value) or not 0 <= value < 1e7:
            raise InputError(f"{NAME}: the input {key} is {shown(value)}; it must be a number")
        return float(value)

    def only(self, dlcs: Sequence[str]) -> "Manifest":
        """The same with the cases of some DLCs; with all if none is named."""
        if not dlcs:
            return self
        known = list(dict.fromkeys(case.dlc for case in self.cases if case.dlc))
        wanted = [dlc_name(name, known) for name in dlcs]
        return replace(self, cases=[case for case in self.cases if case.dlc in wanted])

    def path_notices(self, folder: Path) -> list[str]:
        """A notice if the htc files of a HAWC2 set cannot lead to ``folder``, as after it was copied or renamed."""
        prefix = self.inputs.get("htc_prefix")
        if not isinstance(prefix, str):
            return []
        names = [name for name in prefix.lower().split("/") if name not in ("", ".", "..")]
        own_names = [name.lower() for name in folder.resolve().parts]
        if not names or own_names[-len(names) :] == names:
            return []
        return [
            f"The htc files name their boxes and results under {shown(prefix)}, which is not this set's folder, "
            f"{folder.resolve()}. HAWC2 would use that other folder: run gen again with -o for this one."
        ]

    def box_inputs(self) -> list[str]:
        """The distinct TurbSim inputs and box orders of the cases."""
        return list(dict.fromkeys(case.box_input for case in self.cases if case.box_input))


def dlc_name(text: str | float, names: list[str]) -> str:
    """``1.4`` for ``DLC 1.4`` or the number 1.4."""
    name = str(text).strip()
    if name not in names:
        name = re.sub(r"(?i)^dlc\s*", "", name)
    require_choice("DLC", name, names)
    return name


def set_folder(path: Path) -> Path | None:
    """The folder, if ``path`` is one or is a set's manifest. The folder that is or holds ``path`` must be whole."""
    if path.is_dir():
        require_whole(path)
        return path
    require_whole(path.parent)
    return path.parent if path.name == NAME else None


def is_number(value: object) -> TypeGuard[float]:
    """Whether a value of a manifest is a number that can be reckoned with."""
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15


def with_listings(inputs: Mapping[str, object], cases: Sequence[Case], files: Mapping[str, bytes]) -> dict[str, bytes]:
    """``files``, and the case table and the manifest that list them."""
    # Only a swept text of the user's can bring anything but ASCII into the table.
    listed = {**files, CASE_TABLE: format_case_table(cases).encode(errors="backslashreplace")}
    return listed | {NAME: format_manifest(inputs, cases, listed).encode("ascii")}


def format_case_table(cases: Sequence[Case]) -> str:
    """The text of cases.csv."""
    swept_keys = dict.fromkeys(key for case in cases for key in case.model_values or {})
    used = [name for name in _OPTIONAL_COLUMNS if any(getattr(case, name) is not None for case in cases)]
    rows = []
    for case in cases:
        row = {name: value for name, value in vars(case).items() if name in used or name not in _OPTIONAL_FIELDS}
        values = case.model_values or {}
        rows.append(row | {key: _cell(values.get(key)) for key in swept_keys})
    return format_csv(rows)


def _cell(value: object) -> object:
    return " ".join(map(str, value)) if isinstance(value, list) else value


def format_manifest(inputs: Mapping[str, object], cases: Sequence[Case], files: Mapping[str, bytes]) -> str:
    """The manifest's text. Each case has one line, which keeps a diff of two sets readable."""
    encode = json.JSONEncoder(allow_nan=False).encode
    input_lines = [f"{encode(key)}: {encode(value)}" for key, value in inputs.items()]
    case_lines = [encode(_stored(case)) for case in cases]
    file_lines = [f'{encode(name)}: "{digest(files[name])}"' for name in sorted(files)]
    sections = [
        f'"format": {FORMAT}',
        '"inputs": {' + _indented(input_lines) + "}",
        '"cases": [' + _indented(case_lines) + "]",
        '"files": {' + _indented(file_lines) + "}",
    ]
    return "{\n  " + ",\n  ".join(sections) + "\n}\n"


def _indented(lines: Sequence[str]) -> str:
    return "\n    " + ",\n    ".join(lines) + "\n  "


def _stored(case: Case) -> dict[str, object]:
    """The fields of a case as the manifest holds them. The optional ones are left out while they are unused."""
    row = dict(vars(case))
    for name in _OPTIONAL_FIELDS:
        if row[name] is None:
            del row[name]
    return row


def read_manifest(folder: Path) -> Manifest:
    """The manifest of the set in ``folder``. None of its paths leads out of that folder."""
    require_whole(folder)
    path = folder / NAME
    content = read_json(path, MAX_BYTES)
    try:
        _check_layout(content)
        manifest = Manifest(content["inputs"], _decode_cases(content["cases"], folder), content["files"])
        _check_paths(manifest, folder)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return manifest


def _check_layout(content: Any) -> None:
    sections = content if isinstance(content, dict) else {}
    version = sections.get("format")
    if isinstance(version, int) and version != FORMAT:
        raise InputError(f"has format {version}; this iecwind reads format {FORMAT}")
    has_sections = all(isinstance(sections.get(key), kind) for key, kind in _SECTIONS.items())
    if not has_sections or not all(isinstance(entry, dict) for entry in sections["cases"]):
        raise InputError("is not the manifest of an iecwind set")


def _decode_cases(entries: list[dict[str, Any]], folder: Path) -> list[Case]:
    """Each case has an id of its own that can name a file. A field that is left out counts as null."""
    # gen starts sooner without msgspec, and needs it only where a set is already there.
    import msgspec

    nulls = dict.fromkeys(_FIELDS)
    cases: dict[str, Case] = {}
    for entry in entries:
        name = entry.get("id")
        if not isinstance(name, str) or "/" in name or not is_inside(folder, name):
            raise InputError(f"the id {shown(name)} cannot name a file")
        if name in cases:
            raise InputError(f"two cases have the id {shown(name)}")
        try:
            cases[name] = msgspec.convert(nulls | entry, Case)
            wrong_field = _impossible_field(cases[name])
        except msgspec.ValidationError as error:
            # The message ends with the place, as in "at `$.weight`".
            wrong_field = str(error).rpartition("$.")[2].rstrip("`")
        except UnicodeError:
            raise InputError(f"is damaged: a text of {name} is not valid Unicode") from None
        if wrong_field:
            raise InputError(f"is damaged: {wrong_field} of {name} cannot be {shown(entry.get(wrong_field))}")
    return list(cases.values())


def _impossible_field(case: Case) -> str | None:
    """The first field whose value is of the right type, but is one that no case can have."""
    for name in _FIELDS:
        value = getattr(case, name)
        if isinstance(value, int | float):
            lowest = -1e15 if name in _SIGNED else 0.0
            if not lowest <= value < 1e15:
                return name
    if case.weight is not None and case.bin_low is None:
        return "bin_low"
    if case.weight is not None and case.bin_high is None:
        return "bin_high"
    return None


def _check_paths(manifest: Manifest, folder: Path) -> None:
    names: list[str | None] = list(manifest.files)
    for case in manifest.cases:
        names += [case.wind_file, case.inflow_file, case.turbsim_file, case.box_order, case.fst_file, case.htc_file]
    boxes = {case.wind_file for case in manifest.cases if case.box_order}
    for name in dict.fromkeys(names):
        if name is None:
            continue
        # A box is large, and may be a link to another disk.
        is_box = name.endswith(".bts") or (name in boxes and name.endswith(".wnd") and name not in manifest.files)
        if not is_inside(folder, name) or (not is_box and links_out(folder, name)):
            raise InputError(f"the path {shown(name)} is not inside the set")
