"""What a set's inputs order for each DLC: its delays, azimuths and model keys."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from .manifest import Manifest
from .report import BadFileError, show
from .stated import LARGEST, Stated
from .text import to_number

TIMES = (-1e10, 1e10)
DECIMALS = 9  # of the numbers among a manifest's inputs

_ALIASES = {"fst": "openfast", "rosco": "discon"}
_DLC_PREFIX = re.compile(r"^dlc\s*")
_BRACKETS = re.compile(r"[()\[\]]")

Key = tuple[str, str]  # a module and a key of its file, as `model_key` spells them


def bare(name: str) -> str:
    return _BRACKETS.sub("", name).strip().lower()


def model_key(module: str, name: str) -> Key:
    module = module.strip().lower()
    return _ALIASES.get(module, module), bare(name)


def is_plain_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def identity(value: object) -> str:
    """Equal for equal values of a key: 1 is 1.0, but neither true nor "1"."""
    items = value if isinstance(value, list) else [value]
    words = [repr(_rounded(item) if is_plain_number(item) else item) for item in items]
    return f"[{', '.join(words)}]" if isinstance(value, list) else words[0]


def _rounded(number: object) -> float:
    return round(to_number(number) or 0.0, DECIMALS) + 0.0  # the sum turns -0.0 into 0.0


@dataclass(frozen=True)
class Setting:
    """One entry of `keys`. `label` is "Module.Key" as the user wrote it."""

    label: str
    value: object

    @property
    def choices(self) -> list[object]:
        """The distinct values if the setting can be a sweep, else none."""
        if not isinstance(self.value, list) or bare(self.label).endswith(".outlist"):
            return []
        distinct = {identity(item): item for item in self.value}
        return list(distinct.values()) if len(distinct) > 1 else []

    @property
    def may_be_array(self) -> bool:
        return isinstance(self.value, list) and all(map(is_plain_number, self.value))


@dataclass(frozen=True)
class Plan:
    """`delays`, `duration` and `azimuths` are the DLC's own; `keys` takes in those of the set."""

    delays: list[float]
    duration: float | None
    azimuths: list[float]
    set_azimuths: list[float]
    keys: dict[Key, Setting]


def read_plan(manifest: Manifest, dlc: str | None) -> Plan:
    whole = Stated(manifest.inputs, manifest.path)
    tables = [] if dlc is None else _own_tables(whole, dlc)
    stated = {key: value for table in tables for key, value in table.items() if value is not None}
    own = Stated(stated, manifest.path)
    return Plan(
        delays=list(dict.fromkeys(_numbers(own, "event_delay", TIMES))),
        duration=own.number("duration", TIMES) if "duration" in stated else None,
        azimuths=_azimuths(own),
        set_azimuths=_azimuths(whole),
        keys=_settings(whole) | _settings(own),
    )


def _own_tables(whole: Stated, dlc: str) -> list[Mapping[str, object]]:
    """The user's case of that name and then its overrides, so that a later table wins."""
    user_cases = whole.values.get("user_case") or []
    if not isinstance(user_cases, list):
        raise whole.refuse("user_case", "a list of tables")
    tables = [_table(whole, "a user_case", entry) for entry in user_cases]
    named = [table for table in tables if table.get("name") == dlc]
    for name, table in _table(whole, "override", whole.values.get("override")).items():
        spelt = name.strip().lower()
        if dlc.lower() in (spelt, _DLC_PREFIX.sub("", spelt)):
            named.append(_table(whole, f"the override {show(name)}", table))
    return named


def _table(stated: Stated, what: str, value: object) -> Mapping[str, object]:
    if not isinstance(value, dict | None):
        raise BadFileError(stated.file, f"{what} must be a JSON object, found {show(value)}")
    return value or {}


def _numbers(stated: Stated, key: str, limits: tuple[float, float]) -> list[float]:
    value = stated.values.get(key)
    if value is None or value == []:
        return []
    if isinstance(value, list):
        return stated.numbers(key, "a number or a list of numbers", limits)
    return [stated.number(key, limits)]


def _azimuths(stated: Stated) -> list[float]:
    angles = _numbers(stated, "azimuth", (-LARGEST, LARGEST))
    return list(dict.fromkeys(round(angle % 360, DECIMALS) % 360 for angle in angles))


def _settings(stated: Stated) -> dict[Key, Setting]:
    settings = {}
    for module, table in _table(stated, "keys", stated.values.get("keys")).items():
        for name, value in _table(stated, f"the keys of {show(module)}", table).items():
            settings[model_key(module, name)] = Setting(f"{module}.{name}", value)
    return settings
