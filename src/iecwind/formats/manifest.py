"""A set's manifest.json."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeGuard

from iecwind.core.errors import InputError, require_choice, shown
from iecwind.files.paths import is_inside, links_out
from iecwind.files.result_folder import digest
from iecwind.files.text import MEGABYTE, read_json

NAME = "manifest.json"
FORMAT = 1
MAX_BYTES = 200 * MEGABYTE

_TEXTS = ("id", "dlc", "model", "code", "state", "event", "analysis", "statistic", "left_out", "note")
_PATHS = ("wind_file", "inflow_file", "turbsim_file", "fst_file")
_NUMBERS = (
    *("wind_speed", "sigma", "shear", "yaw", "nac_yaw", "yaw_neut", "seed", "safety_factor"),
    *("weight", "bin_low", "bin_high", "analysis_start", "event_time", "run_time"),
)


@dataclass(frozen=True)
class Manifest:
    """What was ordered, the cases that follow from it, and the SHA-256 of each file."""

    inputs: dict[str, Any]
    cases: list[dict[str, Any]]
    files: dict[str, str]

    def number(self, key: str) -> float:
        """One of the inputs that is never negative."""
        value = self.inputs.get(key)
        if not is_number(value) or not 0 <= value < 1e7:
            raise InputError(f"{NAME}: the input {key} is {shown(value)}; it must be a number")
        return float(value)

    def only(self, dlcs: Sequence[str]) -> "Manifest":
        """The same with the cases of some DLCs; with all if none is named."""
        known = list(dict.fromkeys(str(case["dlc"]) for case in self.cases if case.get("dlc")))
        wanted = [dlc_name(name, known) for name in dlcs]
        return replace(self, cases=[case for case in self.cases if not wanted or case.get("dlc") in wanted])

    def turbsim_files(self) -> list[str]:
        """The distinct TurbSim inputs of the cases."""
        return list(dict.fromkeys(name for case in self.cases if (name := case.get("turbsim_file"))))


def dlc_name(text: str | float, names: list[str]) -> str:
    """``1.4`` for ``DLC 1.4`` or the number 1.4."""
    name = str(text).strip()
    name = name if name in names else re.sub(r"(?i)^dlc\s*", "", name)
    require_choice("DLC", name, names)
    return name


def set_folder(path: Path) -> Path | None:
    """The folder, if ``path`` is one or is a set's manifest."""
    return path if path.is_dir() else path.parent if path.name == NAME else None


def format_manifest(
    inputs: Mapping[str, object], cases: Sequence[Mapping[str, object]], files: Mapping[str, bytes]
) -> str:
    """The manifest's text. Each case has one line, which keeps a diff of two sets readable."""
    encode = json.JSONEncoder(allow_nan=False).encode
    sections = (
        ("inputs", "{}", [f"{encode(key)}: {encode(value)}" for key, value in inputs.items()]),
        ("cases", "[]", [encode(case) for case in cases]),
        ("files", "{}", [f'{encode(name)}: "{digest(files[name])}"' for name in sorted(files)]),
    )
    blocks = [
        f'  "{name}": {brackets[0]}\n    ' + ",\n    ".join(lines) + f"\n  {brackets[1]}"
        for name, brackets, lines in sections
    ]
    return f'{{\n  "format": {FORMAT},\n' + ",\n".join(blocks) + "\n}\n"


def read_manifest(folder: Path) -> Manifest:
    """The manifest of the set in ``folder``. None of its paths leads out of that folder."""
    path = folder / NAME
    data = read_json(path, MAX_BYTES)
    shape = {"format": int, "inputs": dict, "cases": list, "files": dict}
    if isinstance(data, dict) and isinstance(data.get("format"), int) and data["format"] != FORMAT:
        raise InputError(f"{path}: has format {data['format']}; this iecwind reads format {FORMAT}")
    if not (
        isinstance(data, dict)
        and all(isinstance(data.get(key), kind) for key, kind in shape.items())
        and all(isinstance(case, dict) for case in data["cases"])
    ):
        raise InputError(f"{path}: is not the manifest of an iecwind set")
    _check_cases(path, data["cases"])
    named = [name for case in data["cases"] for key in _PATHS if (name := case.get(key)) is not None]
    for name in dict.fromkeys((*data["files"], *named)):
        # A box is large, and may be a link to another disk.
        if not is_inside(folder, name) or (not name.endswith(".bts") and links_out(folder, name)):
            raise InputError(f"{path}: the path {shown(name)} is not inside the set")
    return Manifest(data["inputs"], data["cases"], data["files"])


def is_number(value: object) -> TypeGuard[float]:
    """Whether a value of a manifest is a number that can be reckoned with."""
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15


def _check_cases(path: Path, cases: list[dict[str, Any]]) -> None:
    """Each case has an id of its own that can name a file, and each field is null or of its kind."""
    ids = set()
    for case in cases:
        name = case.get("id")
        if not isinstance(name, str) or "/" in name or not is_inside(path.parent, name):
            raise InputError(f"{path}: the id {shown(name)} cannot name a file")
        if name in ids:
            raise InputError(f"{path}: two cases have the id {shown(name)}")
        ids.add(name)
        wrong = [key for key in (*_TEXTS, *_PATHS) if not isinstance(case.get(key), str | None)]
        wrong += [key for key in _NUMBERS if case.get(key) is not None and not is_number(case[key])]
        if wrong:
            raise InputError(f"{path}: is damaged: {wrong[0]} of {name} cannot be {shown(case[wrong[0]])}")
