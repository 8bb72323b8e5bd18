"""The quantities in an airport's table: which column holds each, in what unit and with what marks."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from iecwind.core.types import Array, Mask
from iecwind.files.table import Table, words
from iecwind.files.table_layout import MISSING
from iecwind.files.text import plain

# A unit's factor and offset, by its words.
_Units = dict[str, tuple[float, float]]
_DEGREES: _Units = {"c|celsius": (1.0, 0.0), "f|fahrenheit": (5 / 9, -160 / 9), "k|kelvin": (1.0, -273.15)}
_PRESSURES: _Units = {"h ?pa|mb|mbar": (1.0, 0.0), "in ?hg": (33.8639, 0.0), "k ?pa": (10.0, 0.0), "pa": (0.01, 0.0)}
_DEPTHS: _Units = {"mm": (1.0, 0.0), "in|inch|inches": (25.4, 0.0)}
_HEIGHTS: _Units = {"m": (1.0, 0.0), "ft|feet": (0.3048, 0.0)}

# The Mesonet's names, which imply a unit.
_MESONET = {
    "tmpf": "temperature f",
    "tmpc": "temperature c",
    "dwpf": "dew point f",
    "dwpc": "dew point c",
    "p 01 i": "precipitation in",
    "p 01 m": "precipitation mm",
    "alti": "altimeter in hg",
    "relh": "humidity",
}

# If a larger share of the values is impossible, the cause is a wrong unit, not a failing sensor.
_MOST_IMPOSSIBLE = 0.05
# With either sign, these stand for a missing value in any unit.
_MISSING_CODES = (99, 99.9, 999, 999.9, 9999, 9999.9, 99999)


@dataclass(frozen=True)
class _Quantity:
    """``names`` matches a column without its unit. ``unit`` is that of the range and of the result."""

    what: str
    names: str
    units: _Units
    unit: str
    low: float
    high: float


TEMPERATURE = _Quantity("temperature", r"(air ?|dry ?bulb ?)?temp(erature)?", _DEGREES, "C", -80, 60)
DEW_POINT = _Quantity("dew point", r"dew ?point( ?temp(erature)?)?", _DEGREES, "C", -90, 40)
HUMIDITY = _Quantity("humidity", r"(rel(ative)? ?)?humidity|rh", {"percent": (1.0, 0.0)}, "%", 0, 105)
PRESSURE = _Quantity("station pressure", r"(station ?|air ?|barometric ?)?pressure", _PRESSURES, "hPa", 500, 1100)
ALTIMETER = _Quantity("altimeter setting", r"altimeter( ?setting)?|qnh", _PRESSURES, "hPa", 870, 1100)
PRECIPITATION = _Quantity("precipitation", r"precip(itation)?", _DEPTHS, "mm", 0, 310)
ELEVATION = _Quantity("elevation", r"(station )?elev(ation)?", _HEIGHTS, "m", -430, 5000)


class Columns:
    """Finds each quantity and converts it, and keeps the notices."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.notices: list[str] = []

    def find(self, quantity: _Quantity) -> tuple[str, str] | None:
        """A quantity's column, and the words of its unit if it states one."""
        pattern = rf"(hourly ?)?({quantity.names})( (deg(rees)? ?|º ?)?(?P<unit>{'|'.join(quantity.units)}))?"
        found = []
        for name in self.table.names:
            bare = words(name)
            with_unit = _MESONET.get(bare, words(self.table.label(name)))
            match = re.fullmatch(pattern, with_unit) or re.fullmatch(pattern, bare)
            if match:
                found.append((name, match["unit"] or ""))
        # The Mesonet offers one measurement in two units.
        if len(found) > 1 and not all(words(name) in _MESONET for name, _ in found):
            listed = " and ".join(repr(name) for name, _ in found)
            raise self.table.error(f"the columns {listed} could each be the {quantity.what}; keep one")
        return found[0] if found else None

    def read(self, quantity: _Quantity) -> Array:
        """A quantity's values in ``quantity.unit``; all NaN if no column holds it."""
        missing = np.full(len(self.table.frame), np.nan)
        found = self.find(quantity)
        if found is None:
            return missing
        name, unit = found
        stated, suspect = _numbers(self.table, name)
        # Hourly amounts are often marked as suspect, yet NOAA's own totals include them.
        if quantity is not PRECIPITATION and suspect.any():
            stated[suspect] = np.nan
            self.notices.append(f"{name}: values marked as suspect were left out: {suspect.sum()}")
        if np.isnan(stated).all():
            return missing
        unit = unit or self._unstated_unit(quantity, name, stated)
        factor, offset = _conversion(quantity, unit)
        values = stated * factor + offset
        self._remove_impossible(quantity, name, stated, values)
        return values

    def _remove_impossible(self, quantity: _Quantity, name: str, stated: Array, values: Array) -> None:
        """Set the ``values`` outside the quantity's range to NaN. Many of them are an error."""
        impossible = (values < quantity.low) | (values > quantity.high)
        if not impossible.any():
            return
        limits = f"{quantity.low:g} to {quantity.high:g} {quantity.unit}"
        wrong = impossible & ~np.isin(np.abs(stated), _MISSING_CODES)
        if wrong.sum() > max(1, _MOST_IMPOSSIBLE * np.isfinite(values).sum()):
            row = int(np.argmax(wrong))
            raise self.table.error(
                f"{name} is {stated[row]:g}, one of {wrong.sum()} values outside {limits}; "
                "check its unit, and state it in the column's name",
                row,
            )
        values[impossible] = np.nan
        self.notices.append(f"{name}: values outside {limits} were left out: {impossible.sum()}")

    def _unstated_unit(self, quantity: _Quantity, name: str, values: Array) -> str:
        """The unit of a column that states none.

        NOAA uses the same names for both systems of units; only the size of the pressure tells them apart.
        """
        if quantity.units is _PRESSURES:
            return _pressure_unit(values)
        if quantity is HUMIDITY:
            if np.nanmax(values) <= 1.05:
                raise self.table.error(f"{name} is never above 1; give it in percent")
            return "percent"
        if quantity is ELEVATION:
            return "m"
        metric, imperial = ("mm", "in") if quantity is PRECIPITATION else ("C", "F")
        pressure_unit = self._unit_of_any_pressure()
        from_noaa = words(name).startswith("hourly")
        if from_noaa and pressure_unit:
            return imperial.lower() if pressure_unit == "in hg" else metric.lower()
        if from_noaa or pressure_unit == "in hg":
            raise self.table.error(f"{name} states no unit; call it '{name} ({metric})' or '{name} ({imperial})'")
        self.notices.append(f"{name} states no unit and is read in {metric}; if not, call it '{name} ({imperial})'")
        return metric.lower()

    def _unit_of_any_pressure(self) -> str | None:
        """The unit of the first column of pressures that has a value."""
        names = self.table.find(r"hourly ?(station ?pressure|altimeter ?setting|sea ?level ?pressure)")
        for quantity in (PRESSURE, ALTIMETER):
            found = self.find(quantity)
            if found:
                names.append(found[0])
        for name in names:
            values, _ = _numbers(self.table, name)
            if np.isfinite(values).any():
                return _pressure_unit(values)
        return None


def _conversion(quantity: _Quantity, unit: str) -> tuple[float, float]:
    """The factor and offset that convert one of the quantity's units."""
    patterns = [pattern for pattern in quantity.units if re.fullmatch(pattern, unit)]
    return quantity.units[patterns[0]]


def _pressure_unit(values: Array) -> str:
    median = np.nanmedian(values)
    if median <= 40:
        return "in hg"
    if median <= 200:
        return "kpa"
    if median <= 2000:
        return "hpa"
    return "pa"


def cell_texts(table: Table, name: str) -> "pd.Series[str]":
    """A column as trimmed text, empty where it is missing."""
    codes, distinct = pd.factorize(table.frame[name])
    texts = [plain(str(cell)).strip() for cell in distinct]
    texts = ["" if text in MISSING else text for text in texts]
    # An empty cell has the code -1, which picks the last entry.
    texts.append("")
    return pd.Series(np.array(texts, dtype=object)[codes])


def _numbers(table: Table, name: str) -> tuple[Array, Mask]:
    """The values, and which are marked ``s`` for suspect. ``T`` is a trace, and ``*`` a value that NOAA withheld."""
    if table.frame[name].dtype.kind in "fiu":
        return table.numbers(name), np.zeros(len(table.frame), dtype=bool)
    texts = cell_texts(table, name)
    suspect = texts.str.fullmatch(r"[-+\d.,T]+s").to_numpy(dtype=bool)
    # Now and then NOAA runs two suspect values together, as in 0.020.05s.
    cells = texts.str.replace(r"^(\*|(\d+\.){2,}\d+s)$|(?<=[\dT])s$", "", regex=True).replace("T", "0")
    # In a long file some cells are numbers already, and as text they would lose a decimal comma.
    unmarked = np.where(cells == texts, table.frame[name].to_numpy(dtype=object), cells.to_numpy(dtype=object))
    frame = pd.DataFrame({name: unmarked}, index=table.frame.index)
    return replace(table, frame=frame).numbers(name), suspect
