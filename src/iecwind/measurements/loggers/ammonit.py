"""The CSV files of Ammonit's Meteo-40. Columns are label;quantity;statistic, and settings follow the table."""

import re
from dataclasses import replace

from iecwind.files.table_source import Source
from iecwind.measurements.columns import Column
from iecwind.measurements.loggers.plain import LoggerFile, line_of, read_plain
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.column_names import stated_height
from iecwind.measurements.reading.header import offset_hours, setting_number
from iecwind.measurements.reading.units import stated_unit

_QUANTITIES = {
    "wind_speed": "speed",
    "wind_direction": "direction",
    "temperature": "temperature",
    "air_temperature": "temperature",
    "humidity": "humidity",
    "air_pressure": "pressure",
    "pressure": "pressure",
}
_STATISTICS = {"stddev": "std", "max": "max", "min": "min", "gust": "gust"}
_WHY = "by the Ammonit settings"

_Settings = dict[str, dict[str, str]]


def sniff(source: Source) -> bool:
    """Whether the columns are named as a Meteo-40 names them."""
    return line_of(source, r"(?i);wind_speed;Avg\b", within=10) is not None


def read(source: Source, options: MastOptions) -> LoggerFile:
    """The units, the heights and the time zone are those of the settings."""
    data, lines = source.split_at(rb'[ "]*\[')
    settings = _settings(lines)
    file = read_plain(data, options)
    columns = [_column(name, file.table.names, settings) for name in file.table.names if ";" in name]
    zone = settings.get("system", {}).get("timezone", "")
    offset = (offset_hours(zone[3:]) or 0.0) if zone.upper().startswith("UTC") else None
    return replace(file.stating("Ammonit", columns), utc_offset=offset)


def _settings(lines: list[str]) -> _Settings:
    """The keys of each section. A spreadsheet may have quoted a line, and padded it with separators."""
    settings: _Settings = {}
    section: dict[str, str] = {}
    for line in lines:
        text = line.strip(' ",;\t')
        if text.startswith("["):
            section = settings.setdefault(text.strip("[]").lower(), {})
        key, _, value = text.partition("=")
        section[key.strip().lower()] = value.strip()
    return settings


def _column(name: str, names: list[str], settings: _Settings) -> Column:
    evaluation, _, statistic = name.rpartition(";")
    label, _, measured = evaluation.rpartition(";")
    quantity = _QUANTITIES.get(measured.lower()) if label else None
    statistic = statistic.lower()
    if quantity is None:
        return Column(name, why="a channel or a quantity that is not used here")
    if statistic in _STATISTICS:
        mean = next((other for other in names if other.lower() == f"{evaluation};avg".lower()), f"{evaluation};Avg")
        return Column(name, _STATISTICS[statistic], _WHY, of=mean)
    if statistic != "avg":
        return Column(name, why="a statistic that is not used here")
    if re.search("(?i)vertical|module|panel|cabinet|soil", label):
        return Column(name, why="by its label it is not the horizontal wind or the air")
    stated = settings.get(evaluation.lower(), {})
    height = setting_number(stated.get("sensor_height", ""))
    return Column(
        name,
        quantity,
        _WHY,
        unit=stated_unit(quantity, stated.get("unit", "")),
        height=stated_height(label) if height is None else height,
        boom=setting_number(stated.get("sensor_orientation", "")),
    )
