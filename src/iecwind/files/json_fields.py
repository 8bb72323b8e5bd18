"""Taking values out of a JSON document, with errors that name the place."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from iecwind.core.errors import InputError, shown
from iecwind.core.types import Array


@dataclass(frozen=True)
class Fields:
    """One object of a JSON file. ``place`` is the keys that lead to it.

    Keys match in any letter case and spacing, and null is the same as a missing key.
    """

    path: Path
    content: Any
    place: tuple[str, ...] = ()

    def error(self, key: str, text: str) -> InputError:
        """An error about one of the keys."""
        place = " > ".join(shown(step) for step in (*self.place, key))
        return InputError(f"{self.path}: {place} {text}")

    def get(self, key: str) -> Any:
        """The value as it is, or None."""
        if not isinstance(self.content, dict):
            return None
        if key in self.content:
            return self.content[key]
        for name, value in self.content.items():
            if name.lower().split() == key.lower().split():
                return value
        return None

    def __getitem__(self, key: str) -> "Fields":
        value = self.get(key)
        if not isinstance(value, dict | None):
            raise self.error(key, "must be an object")
        return Fields(self.path, value, (*self.place, key))

    def objects(self, key: str) -> list["Fields"]:
        """The objects of a list. A missing key gives an empty list."""
        items = self.get(key)
        if items is None:
            return []
        if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
            raise self.error(key, "must be a list of objects")
        return [Fields(self.path, item, (*self.place, f"{key} {n}")) for n, item in enumerate(items, start=1)]

    def text(self, key: str) -> str:
        """A value that must be there, as text. A number is accepted, since a name may be one."""
        value = self.get(key)
        if value is None:
            raise self.error(key, "is missing")
        if isinstance(value, dict | list | bool):
            raise self.error(key, "must be text")
        return str(value)

    def array(self, key: str, low: float, high: float, *shape: int | None) -> Array | None:
        """Numbers from ``low`` to ``high``, or None if there are none. A null among them is NaN.

        ``shape`` gives the length of each axis; None accepts any length above 0.
        """
        value = self.get(key)
        if value is None:
            return None
        values = _as_numbers(value)
        if values is None or not _has_shape(values, shape):
            wanted = " by ".join(str(length or "some") for length in shape)
            raise self.error(key, f"must be {wanted} numbers" if shape else "must be a number")
        outside = values[(values < low) | (values > high)]
        if outside.size:
            raise self.error(key, f"has {outside[0]:g}; it must be from {low:g} to {high:g}")
        return None if np.isnan(values).all() else values

    def number(self, key: str, low: float, high: float) -> float | None:
        """One number, if it is there."""
        value = self.array(key, low, high)
        return None if value is None else float(value)

    def need(self, key: str, low: float, high: float, *shape: int | None) -> Array:
        """Like ``array``, but a missing key or a null among the numbers is an error."""
        values = self.array(key, low, high, *shape)
        if values is None:
            raise self.error(key, "is missing")
        if np.isnan(values).any():
            raise self.error(key, "has a gap")
        return values


def _as_numbers(value: object) -> Array | None:
    """A number or nested lists of numbers as an array; None for anything else."""
    try:
        # numpy would take true and false for 1 and 0.
        if _has_boolean(value):
            return None
        return np.array(value, dtype=float)
    except (ValueError, TypeError, OverflowError, RecursionError):
        return None


def _has_boolean(value: object) -> bool:
    if isinstance(value, list):
        return any(map(_has_boolean, value))
    return isinstance(value, bool)


def _has_shape(values: Array, shape: tuple[int | None, ...]) -> bool:
    if values.ndim != len(shape) or values.size == 0:
        return False
    return all(length == wanted for length, wanted in zip(values.shape, shape, strict=True) if wanted)
