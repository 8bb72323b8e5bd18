"""Settings from an iecwind.toml."""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args, get_origin

from iecwind.core.errors import InputError, require_choice, unknown
from iecwind.files.toml_text import typed
from iecwind.formats.project_file import read_project_file
from iecwind.loadset.settings import Override, Settings, UserCase

_T = TypeVar("_T", Settings, Override, UserCase)


def read_project(path: Path) -> Settings:
    """The settings in a project file. Paths in it are relative to the file."""
    values = read_project_file(path)
    try:
        return _convert(Settings, values, path.parent)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _convert(kind: type[_T], values: Mapping[str, Any], folder: Path) -> _T:
    # "class" is a reserved word in Python.
    known = {"class" if entry.name == "wind_class" else entry.name: entry for entry in fields(kind)}
    converted: dict[str, Any] = {}
    for key, value in values.items():
        if key not in known:
            if kind is not Settings and key in ("class", *Settings.__dataclass_fields__):
                raise InputError(f"{key} is a key of the whole set; move it above the first table")
            raise unknown("key", key, known)
        converted[known[key].name] = _value(key, value, known[key].type, folder)
    for key, entry in known.items():
        if key not in values and entry.default is MISSING and entry.default_factory is MISSING:
            raise InputError(f"{key} is missing")
    return kind(**converted)


def _value(key: str, value: Any, kind: Any, folder: Path) -> object:
    if key == "override":
        tables = dlc_tables(key, value)
        return {dlc: _table(Override, table, f'[override."{dlc}"]', folder) for dlc, table in tables.items()}
    if key == "user_case":
        tables_in_order = enumerate(typed(key, value, list[dict[str, Any]]), start=1)
        return [_table(UserCase, table, f"[[user_case]] number {n}", folder) for n, table in tables_in_order]
    if kind == Path | None:
        return folder / typed(key, value, str).replace("\\", "/")
    options = (kind, *get_args(kind))
    takes_only_lists = float not in options and any(get_origin(option) is tuple for option in options)
    if takes_only_lists and not isinstance(value, list):
        value = [value]
    for option in options:
        if get_origin(option) is Literal:
            require_choice(key, value, get_args(option))
    return typed(key, value, kind)


def dlc_tables(key: str, value: object) -> dict[str, dict[str, Any]]:
    """The tables under ``key`` by DLC. TOML reads ``[key.1.2]`` as table 2 inside table 1; that is DLC 1.2."""
    tables: dict[str, dict[str, Any]] = {}
    for name, table in typed(key, value, dict[str, dict[str, Any]]).items():
        if name.isdigit() and table and all(isinstance(inner, dict) for inner in table.values()):
            tables |= {f"{name}.{part}": inner for part, inner in table.items()}
        else:
            tables[name] = table
    return tables


def _table(kind: type[_T], values: Mapping[str, Any], place: str, folder: Path) -> _T:
    try:
        return _convert(kind, values, folder)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
