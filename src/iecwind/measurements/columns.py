"""What a column of measurements is taken for, and why."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import pandas as pd

from iecwind.core.errors import unknown
from iecwind.files.table import words

# The components of a sonic anemometer. In a reference, u is the wind towards the east and v towards the north.
COMPONENTS = ("u", "v", "w")
# The roles of a column that is a sensor's mean. A gust is one if it belongs to no anemometer.
QUANTITIES = ("speed", "direction", "temperature", "pressure", "humidity", "dew_point", "gust", *COMPONENTS)
# The roles of a column that belongs to another.
STATISTICS = ("std", "max", "min", "gust", "ti", "quality")
TIME = "time"
# A sonic's flag, which is 0 for a good sample.
DIAGNOSTIC = "diagnostic"
# How much a record counts in a farm's climate.
WEIGHT = "weight"
UNUSED = "unused"

# Who gave a column its role. A role from a name, or from a unit alone, holds only if the values fit it.
Basis = Literal["user", "file", "name", "unit"]


@dataclass(frozen=True)
class Column:
    """One column of a file.

    ``of`` names the column that a statistic belongs to. ``unit`` is the one that is stated, and ``unit_used`` the one
    in which the values were read. ``height`` is in m, and ``boom`` is a bearing from the mast.
    ``remote`` marks a lidar or sodar. ``least_quality`` is the percentage below which a quality rejects a record.
    A column with a ``doubt`` is not used until the user has answered that question.
    """

    name: str
    role: str = UNUSED
    why: str = ""
    basis: Basis = "file"
    of: str | None = None
    unit: str | None = None
    unit_is_users: bool = False
    unit_used: str | None = None
    height: float | None = None
    boom: float | None = None
    remote: bool = False
    least_quality: float = 80.0
    doubt: str | None = None

    @property
    def is_mean(self) -> bool:
        """Whether it is the mean of a sensor."""
        return self.role in QUANTITIES and self.of is None

    @property
    def has_values(self) -> bool:
        """Whether its numbers are wanted."""
        return self.role not in (UNUSED, TIME)

    def dropped(self, why: str) -> "Column":
        """The same column, unused."""
        return Column(self.name, UNUSED, why, self.basis, unit=self.unit, height=self.height)

    def noting(self, note: str) -> "Column":
        """The same column, with one more reason."""
        return replace(self, why=f"{self.why}; {note}")


def column_named(text: str, names: Sequence[str]) -> str:
    """The column that a user names: exactly, or else in any letter case, or else by the same words."""
    for normalised in (str, str.lower, words):
        found = [name for name in names if normalised(name) == normalised(text)]
        if len(found) == 1:
            return found[0]
    raise unknown("column", text, names)


def without_orphans(columns: Sequence[Column]) -> list[Column]:
    """The columns, with a statistic unused if the column that it belongs to is."""
    result = list(columns)
    # A quality may belong to a TI, which belongs to a speed.
    for _ in range(2):
        in_use = {column.name for column in result if column.has_values}
        for index, column in enumerate(result):
            if column.of and column.of not in in_use:
                result[index] = column.dropped(f"it belongs to {column.of!r}, which is not used")
    return result


def column_table(columns: Sequence[Column]) -> pd.DataFrame:
    """A row for each column, the sensors' means first. Only their rows have a ``quantity``, ``mean``, ``std``, ``max``.

    ``number`` is a column's place in the file.
    """
    statistics = {(column.of, column.role): column.name for column in columns}
    rows = []
    for number, column in enumerate(columns, start=1):
        is_sensor = column.is_mean and not column.doubt
        sigma = statistics.get((column.name, "std")) or statistics.get((column.name, "ti"))
        rows.append(
            {
                "quantity": column.role if is_sensor else None,
                "height": column.height,
                "boom": column.boom,
                "mean": column.name if is_sensor else None,
                "std": sigma if is_sensor else None,
                "max": statistics.get((column.name, "max")) if is_sensor else None,
                "number": number,
                "column": column.name,
                "role": f"{column.role}?" if column.doubt else column.role,
                "of": column.of,
                "unit": None if column.doubt else column.unit_used or column.unit,
                "why": column.doubt or column.why,
            }
        )
    rows.sort(key=lambda row: row["mean"] is None)
    return pd.DataFrame(rows)


def for_reading(table: pd.DataFrame) -> pd.DataFrame:
    """A ``column_table`` for a person: in the order of the file, without the keys that repeat."""
    return table.sort_values("number")[["column", "role", "of", "unit", "height", "boom", "why"]]
