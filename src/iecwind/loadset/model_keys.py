"""The user's values for a model's keys, in which a list may stand for a sweep."""

import math
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

from iecwind.core.case import ModelValue
from iecwind.core.errors import InputError
from iecwind.formats.openfast_input import is_out_list, normal_key
from iecwind.loadset.cases import MAX_CASES
from iecwind.loadset.settings import Keys, KeyValue
from iecwind.simulation.openfast.arrays import is_array
from iecwind.simulation.openfast.model import Model, module_name

# Values by module and key, with no sweep among them.
PlainKeys = dict[str, dict[str, Any]]


class Axis(NamedTuple):
    """A key, and the values that it takes in turn."""

    module: str
    key: str
    values: list[ModelValue]

    @property
    def name(self) -> str:
        """As in ``ElastoDyn.TipMass(1)``."""
        return f"{self.module}.{self.key}"


@dataclass(frozen=True)
class Variant:
    """One value of each swept key. ``tables`` has all of the user's values, of which a later one wins."""

    suffix: str
    swept: dict[str, ModelValue] | None
    tables: list[PlainKeys]


def variants(model: Model, tables: list[Keys]) -> list[Variant]:
    """Every combination of the sweeps in ``tables``. A key of a later table replaces that of an earlier one."""
    plain, axes = split_keys(model, tables)
    if math.prod(len(axis.values) for axis in axes) > MAX_CASES:
        raise InputError(f"the lists in keys pass the limit of {MAX_CASES:,} cases")
    labels = _labels(axes)
    result = []
    for places in product(*(range(len(axis.values)) for axis in axes)):
        suffix = ""
        swept = {}
        table: PlainKeys = {}
        for axis, label, place in zip(axes, labels, places, strict=True):
            value = axis.values[place]
            suffix += f"_{label}{_value_label(value, place)}"
            swept[axis.name] = value
            table.setdefault(axis.module, {})[axis.key] = value
        result.append(Variant(suffix, swept or None, [*plain, table]))
    return result


def split_keys(model: Model, tables: list[Keys]) -> tuple[list[PlainKeys], list[Axis]]:
    """The tables without their sweeps, and the sweeps that no later table replaces."""
    plain_tables = []
    axes: dict[tuple[str, str], Axis] = {}
    for table in tables:
        plain: PlainKeys = {}
        for stated_module, values in table.items():
            module = module_name(stated_module)
            plain.setdefault(module, {})
            for key, value in values.items():
                choices = _choices(model, module, key, value)
                axes.pop((module, normal_key(key)), None)
                if len(choices) == 1:
                    plain[module][key] = choices[0]
                else:
                    axes[module, normal_key(key)] = Axis(module, key, choices)
        plain_tables.append(plain)
    return plain_tables, list(axes.values())


def list_notices(model: Model, tables: list[Keys]) -> list[str]:
    """How each list of numbers was read, since it could be either an array or a sweep."""
    notices = []
    for table in tables:
        for module, values in table.items():
            for key, value in values.items():
                if not isinstance(value, list) or len(value) < 2 or not _are_numbers(value):
                    continue
                if is_array(model, module_name(module), key):
                    notices.append(f"{module}.{key} is an array, and is written as one. A list of lists sweeps it.")
                else:
                    notices.append(f"{module}.{key} is swept: each value gives cases. [[...]] writes one array.")
    return list(dict.fromkeys(notices))


def _choices(model: Model, module: str, key: str, value: KeyValue) -> list[Any]:
    """The distinct values that a key takes in turn."""
    if not isinstance(value, list | tuple) or is_out_list(key):
        return [value]
    if not value or any(isinstance(item, list) and not item for item in value):
        raise InputError(f"{module}.{key} in keys has an empty list")
    if _are_numbers(value) and is_array(model, module, key):
        return [list(value)]
    return list({repr(item): item for item in value}.values())


def _are_numbers(values: list[Any]) -> bool:
    return all(isinstance(value, int | float) and not isinstance(value, bool) for value in values)


def _bare(key: str) -> str:
    return key.replace("(", "").replace(")", "")


def _labels(axes: list[Axis]) -> list[str]:
    """The key's name, with its module only if another module's key has that name too."""
    names = [normal_key(axis.key) for axis in axes]
    return [_bare(axis.name if names.count(name) > 1 else axis.key) for axis, name in zip(axes, names, strict=True)]


def _value_label(value: ModelValue, place: int) -> str:
    """A text or an array cannot stand in a file's name, and goes by its place in the list."""
    if isinstance(value, bool):
        return f"-{value}"
    if isinstance(value, int | float):
        return f"{value + 0.0:+.10g}"
    return f"-no{place + 1}"
