"""An airport's weather reports: the Iowa Environmental Mesonet's ASOS download, NOAA's LCD, or a plain table."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from iecwind.core.errors import require_range, shown
from iecwind.core.humidity import relative_humidity
from iecwind.core.types import Array, Mask, Times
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
# At sea level in the standard atmosphere, hPa.
_STANDARD_PRESSURE = 1013.25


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
    humidity = _humidity(columns, temperature)
    pressure = _station_pressure(columns, elevation)
    precipitation = columns.read(PRECIPITATION)
    weather, weather_notices = _weather(table)
    notices = columns.notices + weather_notices
    frame = pd.DataFrame(
        {
            "temperature": temperature,
            "humidity": humidity,
            "pressure": pressure,
            # A synoptic report's amount covers several hours.
            "precipitation": np.where(synoptic, np.nan, precipitation),
            "weather": np.where(_repeats(times, synoptic), "", weather),
        },
        index=pd.DatetimeIndex(times, name="time"),
    )
    filled = frame.notna().assign(weather=frame["weather"] != "")
    if not filled.any(axis=None):
        raise table.error(
            "holds no weather; it needs a column such as tmpf, temperature, humidity, pressure, precipitation "
            f"or wxcodes. Found {shown(', '.join(table.names))}"
        )
    absent = [str(name) for name in filled if not filled[name].any()]
    if absent:
        notices.append(f"the reports hold no {', no '.join(absent)}")
    if table.cut_line:
        notices.append(f"line {table.cut_line} is cut off and was left out")
    # An empty row is dropped, or it would count as an hour without snow.
    # A file without temperatures, such as one of weather codes alone, keeps it: there it does mean that.
    if filled["temperature"].any():
        frame = frame[filled.any(axis=1).to_numpy()]
    return _merged(frame), [f"{path}: {notice}" for notice in notices]


def _reports(table: Table) -> tuple[Table, Mask]:
    """The table of one station without NOAA's daily and monthly summaries, and which rows are synoptic reports."""
    _require_one_station(table)
    type_columns = table.find(r"report ?type")
    if not type_columns:
        return table, np.zeros(len(table.frame), dtype=bool)
    types = cell_texts(table, type_columns[0]).str.upper()
    kept = ~types.isin(["SOD", "SOM"]).to_numpy()
    if not kept.any():
        raise table.error("holds only daily and monthly summaries; it needs the hourly reports")
    synoptic = types.str.fullmatch("FM.?12").to_numpy(dtype=bool)
    return replace(table, frame=table.frame[kept]), synoptic[kept]


def _require_one_station(table: Table) -> None:
    column = table.find_one(_STATION, "the station")
    if not column:
        return
    stations = cell_texts(table, column).str.normalize("NFKC").str.upper()
    stations = stations[stations != ""]
    if stations.empty:
        return
    first = stations.iloc[0]
    others = stations[stations != first]
    if not others.empty:
        raise table.error(
            f"station {shown(others.iloc[0])} follows {shown(first)}; give the reports of one station",
            int(others.index[0]),
        )


def _time_columns(table: Table) -> list[str]:
    zone = r"( (utc|gmt|lst|local)( timezone)?)?"
    stamp = table.find_one(rf"valid( .*)?|(date ?time|time ?stamp){zone}", "the time")
    if stamp:
        return [stamp]
    date = table.find_one(f"date{zone}", "the date")
    time = table.find_one(f"time{zone}", "the time")
    if date or time:
        return [name for name in (date, time) if name]
    return [table.need("valid", "the time", "valid")]


def _humidity(columns: Columns, temperature: Array) -> Array:
    """As reported, or else from the dew point."""
    humidity = columns.read(HUMIDITY)
    if np.isnan(humidity).all():
        humidity = relative_humidity(columns.read(DEW_POINT), temperature)
    return np.where(humidity > HUMIDITY.high, np.nan, np.minimum(humidity, 100.0))


def _station_pressure(columns: Columns, elevation: float | None) -> Array:
    """As reported, unless that is plainly a sea-level pressure; or else from the altimeter setting."""
    if elevation is None:
        elevations = columns.read(ELEVATION)
        if np.isfinite(elevations).any():
            elevation = float(np.nanmedian(elevations))
    pressure = columns.read(PRESSURE)
    found = columns.find(PRESSURE)
    if found and np.isfinite(pressure).any():
        name, _ = found
        if elevation is None or "station" in words(name):
            return pressure
        usual = float(_from_altimeter(np.array(_STANDARD_PRESSURE), elevation))
        median = float(np.nanmedian(pressure))
        halfway_to_sea_level = (_STANDARD_PRESSURE - usual) / 2
        if median - usual < max(20.0, halfway_to_sea_level):
            return pressure
        columns.notices.append(
            f"{name} was left out as a sea-level pressure: it is about {median:.0f} hPa, "
            f"where {usual:.0f} hPa is usual at {elevation:g} m"
        )
    altimeter = columns.read(ALTIMETER)
    if np.isfinite(altimeter).any():
        if elevation is not None:
            return _from_altimeter(altimeter, elevation)
        columns.notices.append("give --airport-elevation in m to get the station's pressure from the altimeter setting")
    elif columns.table.find(r"mslp|slp|(hourly ?)?sea ?level ?pressure.*"):
        columns.notices.append("sea-level pressure is not used; add the altimeter setting (alti) to the download")
    return np.full(len(pressure), np.nan)


def _from_altimeter(setting: Array, elevation: float) -> Array:
    """The pressure at which an altimeter with this setting shows the elevation, in the standard atmosphere."""
    exponent = 0.190263
    reduction = _STANDARD_PRESSURE**exponent * 0.0065 * elevation / 288.15
    return np.asarray((setting**exponent - reduction) ** (1 / exponent))


def _weather(table: Table) -> tuple[NDArray[np.object_], list[str]]:
    """The METAR codes of each report, and notices."""
    name = table.find_one(_WEATHER, "the weather codes")
    if name is None:
        return np.full(len(table.frame), "", dtype=object), []
    cells = cell_texts(table, name)
    table.require(
        ~cells.str.startswith(("#", "Err:")).to_numpy(dtype=bool),
        lambda row: (
            f"{name} is {shown(cells.iloc[row])}: a spreadsheet took a code such as -SN for a formula; "
            "use the file as it was downloaded"
        ),
    )
    codes = cells.map({cell: _metar_codes(cell) for cell in cells.unique()})
    in_noaa_form = cells.str.contains("|", regex=False)
    unread = cells[(codes == "") & (cells != "") & ~in_noaa_form]
    notices = []
    if unread.size:
        notices.append(f"{name}: entries such as {shown(unread.iloc[0])} are no METAR codes: {unread.size}")
    return codes.to_numpy(dtype=object), notices


def _metar_codes(cell: str) -> str:
    """The METAR codes in a cell, from the first of its groups that has any.

    NOAA gives the sensor's codes, then the automatic and the manual synoptic ones: ``-FZ:8 RA:02 |FZRA |``.
    """
    for group in cell.upper().split("|"):
        joined = re.sub(rf"({_DESCRIPTORS}):\d+\s+(?=[A-Z])", r"\1", group)
        pieces = re.split(r"[\s\d:,;='\"]+", joined)
        codes = [piece for piece in pieces if _METAR_CODE.fullmatch(piece)]
        if codes:
            return " ".join(codes)
    return ""


def _repeats(times: Times, synoptic: Mask) -> Mask:
    """The synoptic reports that restate a METAR of the last hour, whose weather would count for a second hour."""
    metars = np.sort(times[~synoptic])
    count_an_hour_ago = np.searchsorted(metars, times - np.timedelta64(1, "h"), side="right")
    count_now = np.searchsorted(metars, times, side="right")
    return np.asarray(synoptic & (count_now > count_an_hour_ago))


def _merged(frame: pd.DataFrame) -> pd.DataFrame:
    """One row for each time. Of two values the later is kept, as it may be a correction."""
    twice = frame.index.duplicated(keep=False)
    if twice.any():
        repeated = frame[twice]
        # No weather is marked as missing, so that it does not replace an earlier report's codes.
        weather = repeated["weather"].mask(repeated["weather"] == "")
        latest = repeated.assign(weather=weather).groupby(level=0).last()
        frame = pd.concat([frame[~twice], latest.fillna({"weather": ""})])
    return frame.sort_index()
