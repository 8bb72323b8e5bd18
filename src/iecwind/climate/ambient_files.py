"""Ambient turbulence from the tables that ``iecwind ti`` writes, or from one like them."""

from pathlib import Path

import numpy as np
import pandas as pd

from iecwind.climate.ambient import Ambient, pooled
from iecwind.climate.sector_column import DIRECTION_COLUMN, sector_column
from iecwind.core.errors import InputError
from iecwind.core.types import Array, Mask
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
    if table:
        return read_ambient(table)
    if ti is None:
        return None, None
    return Ambient.constant(ti, ti_std or 0.0), None


def read_ambient(path: Path) -> tuple[Ambient, float | None]:
    """The turbulence by speed, or by speed and sector, and the Cct that the table was made with, if it says."""
    table = read_table(path, limit=20 * MEGABYTE)
    speed_column = table.need(r"(wind ?speed|speed|ws)( (?!mean).*)?", "the wind speed", "wind_speed")
    speeds = table.complete(speed_column, 0, 150, speed_factor(words(table.label(speed_column))))
    frame, cct = _sigma_statistics(table, speeds)
    count_column = table.find_one("count", "the count")
    counts = table.complete(count_column, 0, 1e12) if count_column else MIN_COUNT
    usable = frame.notna().all(axis=1).to_numpy() & (speeds > 0) & ~_marked_thin(table)
    frame["count"] = counts

    direction_column = table.find_one(DIRECTION_COLUMN, "the direction")
    if direction_column:
        frame["sector"], sectors, offset = sector_column(table, direction_column, whole=False)
    else:
        frame["sector"] = 0
        sectors = 1
        offset = 0.0
    repeated = frame.duplicated(["wind_speed", "sector"]).to_numpy()
    table.require(~repeated, lambda row: "this bin is listed twice")

    overall = _all_directions(frame[speeds > 0]) if direction_column else frame[usable]
    if overall.empty:
        raise table.error("no speed bin has enough records to tell the turbulence")
    return Ambient.from_cells(overall, frame[usable], sectors, offset), cct


def _sigma_statistics(table: Table, speeds: Array) -> tuple[pd.DataFrame, float | None]:
    """The statistics of σ in each row, and the table's Cct. A 90 % value alone is taken as a mean with no spread."""
    mean = _sigma(table, "mean", speeds)
    std = _sigma(table, "(std|sd)", speeds)
    cct_column = table.find_one("cct", "Cct")
    cct = float(table.complete(cct_column, 1, 2).max()) if cct_column else None
    if mean is None or std is None:
        mean = _sigma(table, "(rep|representative|p 90)", speeds)
        if mean is None:
            raise table.error("it needs ti_mean and ti_std, or the 90 % value ti_rep; or the same with sigma for ti")
        std = np.zeros_like(mean)
        # The sigma_rep of iecwind ti includes its Cct, and its sigma_p90 does not.
        design_columns = table.find(f"sigma (rep|representative|p 90){_UNIT}")
        if cct and design_columns and design_columns[0] in table.find(f"sigma rep{_UNIT}"):
            mean = mean / cct
    frame = pd.DataFrame({"wind_speed": speeds, "sigma_mean": mean, "sigma_std": std})
    p90 = _sigma(table, "p 90", speeds)
    if p90 is not None:
        frame["sigma_p90"] = p90
    return frame, cct


def _sigma(table: Table, statistic: str, speeds: Array) -> Array | None:
    """One statistic of σ in m/s, from a column of σ or else from one of TI. None if the table has neither."""
    sigma_columns = table.find(f"sigma {statistic}{_UNIT}")
    if sigma_columns:
        name = sigma_columns[0]
        sigma = table.numbers(name)
        _require_possible(table, name, sigma, 30.0, speeds)
        return sigma
    ti_columns = table.find(f"ti {statistic}{_UNIT}")
    if not ti_columns:
        return None
    name = ti_columns[0]
    ti = table.numbers(name)
    in_percent = "percent" in words(table.label(name)) or table.frame[name].astype(str).str.contains("%").any()
    if in_percent:
        ti = ti / 100
    _require_possible(table, name, ti, 1.0, speeds)
    return ti * speeds


def _require_possible(table: Table, name: str, values: Array, highest: float, speeds: Array) -> None:
    # In light air a TI may well be above 1.
    too_high = (values > highest) & (speeds >= 3)
    impossible = (values < 0) | too_high
    table.require(~impossible, lambda row: f"{name} is {values[row]:g}; a TI is a fraction, unless its name has (%)")


def _marked_thin(table: Table) -> Mask:
    """The rows that the table marks as having too few records."""
    name = table.find_one("thin", "the mark of a thin bin")
    if not name:
        return np.zeros(len(table.frame), dtype=bool)
    marks = table.frame[name].astype(str).str.strip().str.lower()
    return marks.isin(("true", "1", "wahr")).to_numpy()


def _all_directions(frame: pd.DataFrame) -> pd.DataFrame:
    """The sectors of each speed pooled by their counts, if the speed has enough records."""
    rows = []
    for speed, cells in frame.groupby("wind_speed"):
        cells = cells[cells["sigma_mean"].notna()].fillna({"sigma_std": 0.0})
        total = cells["count"].sum()
        if total < MIN_COUNT:
            continue
        weights = cells["count"].to_numpy() / total
        mean, std = pooled(weights, cells["sigma_mean"].to_numpy(), cells["sigma_std"].to_numpy())
        row = {"wind_speed": speed, "sigma_mean": float(mean), "sigma_std": float(std)}
        if "sigma_p90" in cells:
            row["sigma_p90"] = weights @ cells["sigma_p90"].fillna(float(mean))
        rows.append(row)
    return pd.DataFrame(rows)
