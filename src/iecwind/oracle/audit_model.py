"""Audit of a case's OpenFAST files, which have to act out its end, its azimuth, its event and its swept values."""

import os
import posixpath
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from .audit_times import has_timed_event
from .axes import model_values
from .manifest import Case, Manifest, has_digest
from .model_file import holds, read_model_file
from .plan import Key, Plan, identity, model_key
from .report import BadFileError, Log, show
from .text import read_bytes

# The module whose file names each other module's file, and the key that does so.
_NAMED_BY = {
    "elastodyn": ("openfast", "EDFile"),
    "inflowwind": ("openfast", "InflowFile"),
    "aerodyn": ("openfast", "AeroFile"),
    "servodyn": ("openfast", "ServoFile"),
    "seastate": ("openfast", "SeaStFile"),
    "hydrodyn": ("openfast", "HydroFile"),
    "subdyn": ("openfast", "SubFile"),
    "mooring": ("openfast", "MooringFile"),
    "discon": ("servodyn", "DLL_InFile"),
}
_LINKS = {model_key(module, key) for module, key in _NAMED_BY.values()}
_EVENT_TIME = {
    "grid_loss": ("ServoDyn", "TimGenOf"),
    "emergency_stop": ("ServoDyn", "TimGenOf"),
    "pitch_runaway": ("ServoDyn", "TPitManS(1)"),
    "pitch_stuck": ("ServoDyn", "TPitManS(1)"),
    "yaw_fault": ("ServoDyn", "TYawManS"),
    "start_up": ("DISCON", "SU_StartTime"),
    "normal_stop": ("DISCON", "SD_Time"),
}
_BRAKE_TIME = ("ServoDyn", "THSSBrDp")


class _Demand(NamedTuple):
    key: Key
    label: str
    value: object


@dataclass(frozen=True)
class _File:
    """`values` is None outside the set. `route` has the files that lead to this one, and itself."""

    name: str
    values: dict[str, tuple[str, ...]] | None
    route: tuple[str, ...]


class ModelAudit:
    def __init__(self, log: Log, manifest: Manifest) -> None:
        self._log = log
        self._manifest = manifest
        self._root = Path(os.path.realpath(manifest.path.parent))
        self._asked_outside: dict[tuple[str, Key], tuple[object, str]] = {}

    def audit(self, case: Case, plan: Plan) -> None:
        fst = case.get("fst_file")
        if not isinstance(fst, str):
            return
        files = {"openfast": self._open(fst, "openfast", ())}
        for demand in _demands(case, plan, bool(self._manifest.inputs.get("fixed_pitch"))):
            if demand.key[0] not in (*_NAMED_BY, "openfast"):
                case.differs(self._log, "keys", "a module of OpenFAST", demand.key[0])
            elif file := self._follow(files, demand.key[0]):
                self._judge(case, file, demand)

    def _follow(self, files: dict[str, _File | None], module: str) -> _File | None:
        """A module's file, or the file outside the set at which the way to it ends."""
        if module in files:
            return files[module]
        above, key = _NAMED_BY[module]
        parent = self._follow(files, above)
        if parent is None or parent.values is None:
            files[module] = parent
        elif words := parent.values.get(key.lower()):
            name = posixpath.join(posixpath.dirname(parent.name), words[0].replace("\\", "/"))
            absolute = PureWindowsPath(words[0]).anchor
            files[module] = self._open(words[0] if absolute else posixpath.normpath(name), module, parent.route)
        else:
            self._differs(parent, key, "a file name", "nothing")
            files[module] = None
        return files[module]

    def _open(self, name: str, module: str, route: tuple[str, ...]) -> _File | None:
        path = self._root / name
        if PureWindowsPath(name).anchor or not Path(os.path.realpath(path)).is_relative_to(self._root):
            return _File(name, None, route)
        try:
            return _File(name, read_model_file(path, 0 if module == "discon" else 2), (*route, name))
        except BadFileError as error:
            if name not in self._log.failed_files():
                self._log.unreadable(name, error)
            return None

    def _judge(self, case: Case, file: _File, demand: _Demand) -> None:
        expected = f"{show(demand.value)} (case {case.label})"
        if file.values is not None:
            words = file.values.get(demand.key[1])
            if words is None or not holds(words, demand.value):
                self._differs(file, demand.label, expected, show(words and " ".join(words)))
            return
        # A file of the user's model is not opened, but it cannot hold two values at once.
        value, other = self._asked_outside.setdefault((file.name, demand.key), (demand.value, case.label))
        if identity(value) == identity(demand.value):
            self._log.note(f"{show(demand.label)} was not checked where a case reads it from outside the set")
        else:
            self._differs(
                file, demand.label, expected, f"{show(file.name)}, which is to hold {show(value)} for {other}"
            )

    def _differs(self, file: _File, label: str, expected: str, found: str) -> None:
        """What a user has edited is theirs to decide, so it gets a note."""
        name = file.route[-1]
        if any(map(self._is_edited, file.route)):
            self._log.note(f"{name}: after an edit, {show(label)} is {found} and not {expected}")
        else:
            self._log.add(name, show(label), expected, found)

    def _is_edited(self, name: str) -> bool:
        digest = self._manifest.hashes.get(name)
        return digest is not None and not has_digest(read_bytes(self._root / name), digest)


def _demands(case: Case, plan: Plan, fixed_pitch: bool) -> Iterator[_Demand]:
    fields = {("OpenFAST", "TMax"): "run_time", ("ElastoDyn", "Azimuth"): "azimuth"}
    event = str(case.get("event"))
    if has_timed_event(case) and event in _EVENT_TIME:
        fields[_BRAKE_TIME if fixed_pitch and event == "normal_stop" else _EVENT_TIME[event]] = "event_time"
    for (module, name), field in fields.items():
        key = model_key(module, name)
        if case.get(field) is not None and key not in plan.keys:
            yield _Demand(key, name, case.get(field))
    swept = model_values(case)
    for key, setting in plan.keys.items():
        name = setting.label.partition(".")[2]
        if key in _LINKS:
            # The case may name its own copy of that file.
            continue
        if key in swept:
            yield _Demand(key, name, swept[key])
        elif setting.choices and setting.may_be_array:
            yield _Demand(key, name, setting.value)
