"""A set's loads, for a program."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from iecwind.core.errors import InputError
from iecwind.core.study import Study
from iecwind.loads.exclusions import gather_exclusions
from iecwind.loads.fatigue import Convention
from iecwind.loads.set_loads import Choices, set_loads
from iecwind.loads.tables import EXCLUDED_COLUMNS, FLAG_COLUMNS, case_rows, channel_rows, excluded_rows, flag_rows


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
    exclude: Mapping[str, str] | None = None,
    exclude_file: str | os.PathLike[str] | None = None,
    results: str | os.PathLike[str] | None = None,
) -> Study:
    """The keywords are the flags of ``iecwind loads``.

    ``summary["unusable"]`` names the cases without a usable output. Figures that depend on them are withheld, unless
    ``partial``. ``summary["flagged"]`` names the runs that contradict their cases. ``exclude`` gives the reason for
    leaving out a case, by its id or by a pattern with ``*``. ``results`` is the folder of the outputs, if they are
    not where the set expects them. ``summary["not_screened"]`` names the runs of HAWC2 and Bladed, which get no flags.
    """
    convention = Convention(tuple(map(float, wohler)), frequency, cycles)
    if not isinstance(exclude, Mapping | None):
        raise InputError('exclude must give a reason for each id, as in {"DLC1.4_ECD+R": "the reason"}')
    exclusions = gather_exclusions(
        (exclude or {}).items(), [Path(exclude_file)] if exclude_file else [], [Path(folder)]
    )
    choices = Choices(
        convention,
        tuple(channels),
        tuple(dlc),
        events or {},
        years,
        None,
        partial,
        every_del=True,
        exclusions=exclusions,
        results=None if results is None else Path(results),
    )
    loads = set_loads(Path(folder), choices)
    tables = {
        "channels": channel_rows(loads),
        "lifetime": loads.lifetime,
        "extremes": loads.extremes,
        "dlc": loads.by_dlc,
        "cases": case_rows(loads),
    }
    frames = {name: pd.DataFrame(rows) for name, rows in tables.items()}
    frames["flags"] = pd.DataFrame(flag_rows(loads), columns=list(FLAG_COLUMNS))
    frames["excluded"] = pd.DataFrame(excluded_rows(loads), columns=list(EXCLUDED_COLUMNS))
    return Study(loads.summary(), frames, loads.all_notes)
