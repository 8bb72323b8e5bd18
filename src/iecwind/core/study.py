"""The shape that the results of every study have."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Study:
    """Single figures, tables by the names that ``--table`` takes, and what the command would print as notices."""

    summary: dict[str, Any]
    tables: "dict[str, pd.DataFrame]"
    notices: list[str]
