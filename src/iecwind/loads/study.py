"""A set's loads, for a program."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from iecwind.core.study import Study
from iecwind.loads.fatigue import Convention
from iecwind.loads.set_loads import Choices, set_loads
from iecwind.loads.tables import case_rows, channel_rows


def study_loads(
    folder: str | os.PathLike[str],
    *,
    channels: Sequence[str] = (),
    wohler: Sequence[float] = (4.0, 10.0),
    frequency: float = 1.0,
    cycles: float | None = None,
    dlc: Sequence[str] = (),
    events: Mapping[str, float] | None = None,
    years: float = 20.0,
    partial: bool = False,
) -> Study:
    """The keywords are the flags of ``iecwind loads``.

    ``summary["unusable"]`` names the cases without a usable output. Figures that depend on them are withheld, unless
    ``partial``.
    """
    convention = Convention(tuple(map(float, wohler)), frequency, cycles)
    choices = Choices(convention, tuple(channels), tuple(dlc), events or {}, years, None, partial, every_del=True)
    loads = set_loads(Path(folder), choices)
    tables = {
        "channels": channel_rows(loads),
        "lifetime": loads.lifetime,
        "extremes": loads.extremes,
        "dlc": loads.by_dlc,
        "cases": case_rows(loads),
    }
    return Study(loads.summary(), {name: pd.DataFrame(rows) for name, rows in tables.items()}, loads.all_notes)
