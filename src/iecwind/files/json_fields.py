"""Taking values out of a JSON document, with errors that name the place."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from iecwind.core.errors import InputError, shown
from iecwind.core.types import Array


@dataclass(frozen=True)
class Fields:
    """An object of a file. Keys match in any letter case and spacing, and null is the same as no key."""

    path: Path
    content: Any
    place: tuple[str, ...] = ()

    def error(self, key: str, text: str) -> InputError:
        """An error about one of the keys."""
        return InputError(f"{self.path}: {' > '.join(map(shown, (*self.place, key)))} {text}")

    def get(self, key: str) -> Any:
        """The value as it is, or None."""
        if not isinstance(self.content, dict):
            return None
        if key in self.content:
            return self.content[key]
        return next(
            (value for name, value in self.content.items() if name.lower().split() == key.lower().split()), None
        )

    def __getitem__(self, key: str) -> "Fields":
        if not isinstance(value := self.get(key), dict | None):
            raise self.error(key, "must be an object")
        return Fields(self.path, value, (*self.place, key))

    def objects(self, key: str) -> list["Fields"]:
        """The objects of a list; none if it is not there."""
        items = [] if self.get(key) is None else self.get(key)
        if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
            raise self.error(key, "must be a list of objects")
        return [Fields(self.path, item, (*self.place, f"{key} {n}")) for n, item in enumerate(items, start=1)]

    def text(self, key: str) -> str:
        """A name, which may be a number."""
        if isinstance(value := self.get(key), dict | list | bool | None):
            raise self.error(key, "is missing" if value is None else "must be text")
        return str(value)

    def array(self, key: str, low: float, high: float, *shape: int | None) -> Array | None:
        """Numbers from ``low`` to ``high`` in that shape, where None is any length. A null among them is NaN."""
        if (value := self.get(key)) is None:
            return None
        try:
            values = np.empty(0) if _has_flag(value) else np.array(value, dtype=float)
        except (ValueError, TypeError, OverflowError, RecursionError):
            values = np.empty(0)
        if values.ndim != len(shape) or any(n != (want or n or 1) for n, want in zip(values.shape, shape, strict=True)):
            wanted = " by ".join(str(length or "some") for length in shape)
            raise self.error(key, f"must be {wanted} numbers" if shape else "must be a number")
        if (outside := values[(values < low) | (values > high)]).size:
            raise self.error(key, f"has {outside[0]:g}; it must be from {low:g} to {high:g}")
        return None if np.isnan(values).all() else values

    def number(self, key: str, low: float, high: float) -> float | None:
        """One number, if it is there."""
        return None if (value := self.array(key, low, high)) is None else float(value)

    def need(self, key: str, low: float, high: float, *shape: int | None) -> Array:
        """The same as ``array``, with nothing missing."""
        if (values := self.array(key, low, high, *shape)) is None or np.isnan(values).any():
            raise self.error(key, "is missing" if values is None else "has a gap")
        return values


def _has_flag(value: object) -> bool:
    """numpy would take true and false for 1 and 0."""
    return any(map(_has_flag, value)) if isinstance(value, list) else isinstance(value, bool)
