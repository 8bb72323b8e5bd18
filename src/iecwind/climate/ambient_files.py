"""Ambient turbulence from the tables that ``iecwind ti`` writes, or from one like them."""

from pathlib import Path

import numpy as np
import pandas as pd

from iecwind.climate.ambient import Ambient, pooled
from iecwind.climate.sector_column import DIRECTION_COLUMN, sector_column
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.files.table import Table, read_table, words
from iecwind.files.text import MEGABYTE
from iecwind.files.units import speed_factor
from iecwind.measurements.ti_bins import MIN_COUNT

NO_SPREAD = "The ambient TI has no standard deviation, so it is taken as the design value, not the mean."
_UNIT = "( (m s|percent))?"


def stated_ambient(ti: float | None, ti_std: float | None, table: Path | None) -> tuple[Ambient | None, float | None]:
    """The turbulence that the flags give, if any, and the Cct of a table."""
    if ti is None and ti_std is not None:
        raise InputError("--ti-std goes with --ti")
    if ti is not None and table:
        raise InputError("give --ti or --ti-table, not both")
    return read_ambient(table) if table else (None if ti is None else Ambient.constant(ti, ti_std or 0.0), None)


def read_ambient(path: Path) -> tuple[Ambient, float | None]:
    """The turbulence by speed, or by speed and sector, and the Cct that the table was made with, if it says."""
    table = read_table(path, limit=20 * MEGABYTE)
    speed = table.need(r"(wind ?speed|speed|ws)( (?!mean).*)?", "the wind speed", "wind_speed")
    speeds = table.complete(speed, 0, 150, speed_factor(words(table.label(speed))))
    mean, std = _sigma(table, "mean", speeds), _sigma(table, "(std|sd)", speeds)
    cct = float(table.complete(name, 1, 2).max()) if (name := table.find_one("cct", "Cct")) else None
    if mean is None or std is None:
        if (mean := _sigma(table, "(rep|representative|p 90)", speeds)) is None:
            raise table.error("it needs ti_mean and ti_std, or the 90 % value ti_rep; or the same with sigma for ti")
        # The sigma_rep of iecwind ti includes its Cct.
        std, mean = np.zeros_like(mean), mean / (cct if cct and table.find(f"sigma rep{_UNIT}") else 1)
    frame = pd.DataFrame({"wind_speed": speeds, "sigma_mean": mean, "sigma_std": std})
    if (p90 := _sigma(table, "p 90", speeds)) is not None:
        frame["sigma_p90"] = p90
    counts = table.complete(name, 0, 1e12) if (name := table.find_one("count", "the count")) else None
    solid = frame.notna().all(axis=1).to_numpy() & (speeds > 0)
    if name := table.find_one("thin", "the mark of a thin bin"):
        solid = solid & ~table.frame[name].astype(str).str.strip().str.lower().isin(("true", "1", "wahr")).to_numpy()
    direction = table.find_one(DIRECTION_COLUMN, "the direction")
    frame["sector"], sectors, offset = sector_column(table, direction, whole=False) if direction else (0, 1, 0.0)
    table.require(~frame.duplicated(["wind_speed", "sector"]).to_numpy(), lambda row: "this bin is listed twice")
    overall = (
        _all_directions(frame[speeds > 0], None if counts is None else counts[speeds > 0])
        if direction
        else frame[solid]
    )
    if overall.empty:
        raise table.error("no speed bin has enough records to tell the turbulence")
    return Ambient.from_cells(overall, frame[solid], sectors, offset), cct


def _sigma(table: Table, statistic: str, speeds: Array) -> Array | None:
    if name := next(iter(table.find(f"sigma {statistic}{_UNIT}")), None):
        values, highest = table.numbers(name), 30.0
    elif name := next(iter(table.find(f"ti {statistic}{_UNIT}")), None):
        percent = "percent" in words(table.label(name)) or table.frame[name].astype(str).str.contains("%").any()
        values, highest = table.numbers(name) / (100 if percent else 1), 1.0
    else:
        return None
    # In light air a TI may well be above 1.
    possible = ~((values < 0) | ((values > highest) & (speeds >= 3)))
    table.require(possible, lambda row: f"{name} is {values[row]:g}; a TI is a fraction, unless its name has (%)")
    return values if highest > 1 else values * speeds


def _all_directions(frame: pd.DataFrame, counts: Array | None) -> pd.DataFrame:
    """The sectors of each speed pooled by their counts, if the speed has enough records."""
    rows = []
    for speed, cells in frame.assign(count=MIN_COUNT if counts is None else counts).groupby("wind_speed"):
        cells = cells[cells["sigma_mean"].notna()].fillna({"sigma_std": 0.0})
        if (total := cells["count"].sum()) >= MIN_COUNT:
            weights = cells["count"].to_numpy() / total
            mean, std = pooled(weights, cells["sigma_mean"].to_numpy(), cells["sigma_std"].to_numpy())
            p90 = {"sigma_p90": weights @ cells["sigma_p90"].fillna(float(mean))} if "sigma_p90" in cells else {}
            rows.append({"wind_speed": speed, "sigma_mean": float(mean), "sigma_std": float(std), **p90})
    return pd.DataFrame(rows)
