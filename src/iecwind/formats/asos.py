"""An airport's weather reports: the Iowa Environmental Mesonet's ASOS download, NOAA's LCD, or a plain table."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from iecwind.core.errors import require_range, shown
from iecwind.core.humidity import relative_humidity
from iecwind.core.types import Array, Times
from iecwind.files.table import Table, read_table, words
from iecwind.files.timestamps import read_times, require_one_era
from iecwind.formats.asos_columns import (
    ALTIMETER,
    DEW_POINT,
    ELEVATION,
    HUMIDITY,
    PRECIPITATION,
    PRESSURE,
    TEMPERATURE,
    Columns,
    cell_texts,
)

_STATION = r"station( id)?"
_WEATHER = r"wxcodes|presentwx|(hourly ?)?(present ?)?weather( ?type| codes?)?"
_DESCRIPTORS = "MI|PR|BC|DR|BL|SH|FZ"
_METAR_CODE = re.compile(
    rf"[-+]?(VC|RE)?({_DESCRIPTORS}|TS|DZ|RA|SN|SG|IC|PL|PE|GR|GS|UP|BR|FG|FU|VA|DU|SA|HZ|PY|PO|SQ|FC|SS|DS)+"
)


def read_airport(
    path: Path, date_order: str | None = None, elevation: float | None = None
) -> tuple[pd.DataFrame, list[str]]:
    """The reports, by their time, and notices. ``elevation`` is the airport's, in m, and overrides the file's.

    The columns are ``temperature`` (deg C), ``humidity`` (%), ``pressure`` (hPa at the station), ``precipitation``
    (mm since the last routine report) and ``weather`` (METAR codes). A missing number is NaN.
    """
    if elevation is not None:
        require_range("--airport-elevation", elevation, ELEVATION.low, ELEVATION.high, "m")
    table, synoptic = _reports(read_table(path, labels=_STATION))
    times = require_one_era(table, read_times(table, _time_columns(table), date_order))
    columns = Columns(table)
    temperature = columns.read(TEMPERATURE)
    frame = pd.DataFrame(
        {
            "temperature": temperature,
            "humidity": _humidity(columns, temperature),
            "pressure": _station_pressure(columns, elevation),
            # A synoptic report's amount covers several hours.
            "precipitation": np.where(synoptic, np.nan, columns.read(PRECIPITATION)),
            "weather": np.where(_repeats(times, synoptic), "", _weather(table, columns.notices)),
        },
        index=pd.DatetimeIndex(times, name="time"),
    )
    filled = frame.notna().assign(weather=frame["weather"] != "")
    if not filled.any(axis=None):
        raise table.error(
            "holds no weather; it needs a column such as tmpf, temperature, humidity, pressure, precipitation "
            f"or wxcodes. Found {shown(', '.join(table.names))}"
        )
    if absent := [name for name in filled if not filled[name].any()]:
        columns.notices.append(f"the reports hold no {', no '.join(map(str, absent))}")
    if table.cut_line:
        columns.notices.append(f"line {table.cut_line} is cut off and was left out")
    # An empty row must not pass for an hour without snow. In a file of weather codes alone it is one.
    if filled["temperature"].any():
        frame = frame[filled.any(axis=1).to_numpy()]
    return _merged(frame), [f"{path}: {notice}" for notice in columns.notices]


def _reports(table: Table) -> tuple[Table, NDArray[np.bool_]]:
    """The table of one station without NOAA's daily and monthly summaries, and which rows are synoptic reports."""
    if station := table.find_one(_STATION, "the station"):
        names = cell_texts(table, station).str.normalize("NFKC").str.upper()
        named = names[names != ""]
        if (others := named[named != next(iter(named), "")]).size:
            raise table.error(
                f"station {shown(others.iloc[0])} follows {shown(named.iloc[0])}; give the reports of one station",
                int(others.index[0]),
            )
    if not (found := table.find(r"report ?type")):
        return table, np.zeros(len(table.frame), dtype=bool)
    kinds = cell_texts(table, found[0]).str.upper()
    kept = ~kinds.isin(["SOD", "SOM"]).to_numpy()
    if not kept.any():
        raise table.error("holds only daily and monthly summaries; it needs the hourly reports")
    return replace(table, frame=table.frame[kept]), kinds.str.fullmatch("FM.?12").to_numpy(dtype=bool)[kept]


def _time_columns(table: Table) -> list[str]:
    zone = r"( (utc|gmt|lst|local)( timezone)?)?"
    if stamp := table.find_one(rf"valid( .*)?|(date ?time|time ?stamp){zone}", "the time"):
        return [stamp]
    parts = [table.find_one(part + zone, f"the {part}") for part in ("date", "time")]
    return [part for part in parts if part] or [table.need("valid", "the time", "valid")]


def _humidity(columns: Columns, temperature: Array) -> Array:
    """As reported, or else from the dew point."""
    humidity = columns.read(HUMIDITY)
    if np.isnan(humidity).all():
        humidity = relative_humidity(columns.read(DEW_POINT), temperature)
    return np.where(humidity > HUMIDITY.high, np.nan, np.minimum(humidity, 100.0))


def _station_pressure(columns: Columns, elevation: float | None) -> Array:
    if elevation is None and np.isfinite(heights := columns.read(ELEVATION)).any():
        elevation = float(np.nanmedian(heights))
    pressure = columns.read(PRESSURE)
    if (found := columns.find(PRESSURE)) and np.isfinite(pressure).any():
        if elevation is None or "station" in words(found[0]):
            return pressure
        usual, median = float(_from_altimeter(np.array(1013.25), elevation)), float(np.nanmedian(pressure))
        if median - usual < max(20.0, (1013.25 - usual) / 2):
            return pressure
        columns.notices.append(
            f"{found[0]} was left out as a sea-level pressure: it is about {median:.0f} hPa, "
            f"where {usual:.0f} hPa is usual at {elevation:g} m"
        )
    altimeter = columns.read(ALTIMETER)
    if elevation is not None and np.isfinite(altimeter).any():
        return _from_altimeter(altimeter, elevation)
    if np.isfinite(altimeter).any():
        columns.notices.append("give --airport-elevation in m to get the station's pressure from the altimeter setting")
    elif columns.table.find(r"mslp|slp|(hourly ?)?sea ?level ?pressure.*"):
        columns.notices.append("sea-level pressure is not used; add the altimeter setting (alti) to the download")
    return np.full(len(pressure), np.nan)


def _from_altimeter(setting: Array, elevation: float) -> Array:
    """The pressure at which an altimeter with this setting shows the elevation, in the standard atmosphere."""
    exponent = 0.190263
    return np.asarray((setting**exponent - 1013.25**exponent * 0.0065 * elevation / 288.15) ** (1 / exponent))


def _weather(table: Table, notices: list[str]) -> NDArray[np.object_]:
    if (name := table.find_one(_WEATHER, "the weather codes")) is None:
        return np.full(len(table.frame), "", dtype=object)
    cells = cell_texts(table, name)
    table.require(
        ~cells.str.startswith(("#", "Err:")).to_numpy(dtype=bool),
        lambda row: (
            f"{name} is {shown(cells.iloc[row])}: a spreadsheet took a code such as -SN for a formula; "
            "use the file as it was downloaded"
        ),
    )
    codes = cells.map({cell: _metar_codes(cell) for cell in cells.unique()})
    if (unread := cells[(codes == "") & (cells != "") & ~cells.str.contains("|", regex=False)]).size:
        notices.append(f"{name}: entries such as {shown(unread.iloc[0])} are no METAR codes: {unread.size}")
    return codes.to_numpy(dtype=object)


def _metar_codes(cell: str) -> str:
    """NOAA gives the sensor's codes, then the automatic and the manual synoptic ones: ``-FZ:8 RA:02 |FZRA |``."""
    for group in cell.upper().split("|"):
        joined = re.sub(rf"({_DESCRIPTORS}):\d+\s+(?=[A-Z])", r"\1", group)
        if codes := [code for code in re.split(r"[\s\d:,;='\"]+", joined) if _METAR_CODE.fullmatch(code)]:
            return " ".join(codes)
    return ""


def _repeats(times: Times, synoptic: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The synoptic reports that restate a METAR of the last hour, whose weather would count for a second hour."""
    metars = np.sort(times[~synoptic])
    earlier = np.searchsorted(metars, times - np.timedelta64(1, "h"), side="right")
    return np.asarray(synoptic & (np.searchsorted(metars, times, side="right") > earlier))


def _merged(frame: pd.DataFrame) -> pd.DataFrame:
    """One row for each time. Of two values the later holds, as it may be a correction."""
    twice = frame.index.duplicated(keep=False)
    if twice.any():
        repeated = frame[twice].assign(weather=frame["weather"][twice].mask(lambda codes: codes == ""))
        frame = pd.concat([frame[~twice], repeated.groupby(level=0).last().fillna({"weather": ""})])
    return frame.sort_index()
