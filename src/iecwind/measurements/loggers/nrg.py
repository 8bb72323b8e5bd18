"""NRG's text files: Wind Explorer, Symphonie, SymphoniePRO and LOGR. The header has a block for each channel."""

import re
from collections.abc import Iterator
from dataclasses import replace

from iecwind.files.table import table_in, words
from iecwind.files.table_source import Source
from iecwind.files.units import FOOT
from iecwind.measurements.columns import Column
from iecwind.measurements.loggers.plain import LoggerFile, line_of, plain_file
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.column_names import stated_height
from iecwind.measurements.reading.header import offset_hours, setting_number
from iecwind.measurements.reading.units import stated_unit

_CHANNEL = r'(?i)^"?\[?channel ?#?:?[\s,;"]*(\d+)\]?[\s,;"]*$'
_NAMES = r'(?i)^"?(date & )?time ?stamp"?[\s,;]+"?(ch\d|average)'
_STATISTICS = {"avg": "mean", "sd": "std", "min": "min", "max": "max", "gust": "gust"}
# A Wind Explorer has one anemometer and one vane, and names its columns in words.
_EXPLORER = {
    "average speed": (1, "mean"),
    "speed standard deviation": (1, "std"),
    "standard deviation": (1, "std"),
    "average direction": (2, "mean"),
    "average temperature": (3, "mean"),
}
_NOT_THE_AIR = r"(?i)(?<![a-z])(pvt?|bom)(?![a-z])|panel|module|soil|batt|logger|internal|cabinet|cell|dew|delta"

_Block = dict[str, str]


def sniff(source: Source) -> bool:
    """Whether the header has NRG's blocks of channels."""
    return line_of(source, _CHANNEL, within=300) is not None and line_of(source, _NAMES) is not None


def read(source: Source, options: MastOptions) -> LoggerFile:
    """Each column takes the unit, the height and the boom of its channel."""
    start = line_of(source, _NAMES) or 0
    table = table_in(source, start=start, short_rows=options.short_rows)
    site, histories = _blocks(source.head[:start])
    places = {name: _place(name) for name in table.names}
    means = {place[0]: name for name, place in places.items() if place and place[1] == "mean"}
    is_english = site.get("units", "").lower() in ("english", "imperial")
    columns = []
    for name, place in places.items():
        if place is None or place[0] not in histories:
            continue
        channel, statistic = place
        if statistic == "mean":
            columns.append(_mean(name, channel, histories[channel][-1], is_english))
        elif statistic and channel in means:
            columns.append(Column(name, statistic, f"by the header of channel {channel}", of=means[channel]))
        else:
            columns.append(Column(name, why="a statistic that is not used here"))
    file = plain_file(replace(table, preamble=[])).stating("NRG", columns)
    in_use = [channel for channel, name in means.items() if any(c.name == name and c.is_mean for c in columns)]
    zone = site.get("time zone") or site.get("time offset (hrs)") or ""
    return replace(
        file,
        utc_offset=offset_hours(zone.upper().removeprefix("UTC")),
        notices=[f"{source.path.name}: {change}" for channel in in_use for change in _changes(histories[channel])],
    )


def _blocks(lines: list[str]) -> tuple[_Block, dict[int, list[_Block]]]:
    """The settings of the site, and those that each channel has had in turn. Keys are in lower case."""
    site: _Block = {}
    histories: dict[int, list[_Block]] = {}
    block = site
    for line in lines:
        channel = re.match(_CHANNEL, line)
        if channel:
            block = {"channel": channel[1]}
            histories.setdefault(int(channel[1]), []).append(block)
            continue
        key, *value = re.split(r"[\t,;]|:\s", line, maxsplit=1)
        block.setdefault(key.strip(' :"').lower(), "".join(value).strip(' \t,;"'))
    return site, histories


def _place(name: str) -> tuple[int, str | None] | None:
    """A column's channel, and its statistic if that is of use."""
    channel = re.match(r"ch(\d+)(.*)", name.lower())
    if not channel:
        return _EXPLORER.get(words(name))
    statistic = re.search(r"(?:^|_)(avg|sd|min|max|gust)(?:_(?!dir)|$)", channel[2])
    return int(channel[1]), _STATISTICS[statistic[1]] if statistic else None


def _mean(name: str, channel: int, block: _Block, is_english: bool) -> Column:
    description = f"{block.get('type', '')} {block.get('description', '')}".strip()
    units = block.get("units", "")
    quantity = _quantity(description, units)
    if quantity is None:
        return Column(name, why=f"the header says {block.get('description') or 'nothing'}, in {units or 'no unit'}")
    unit = stated_unit(quantity, units)
    height = _height(name, block, in_feet=is_english or unit in ("mph", "F"))
    # A channel that was never set up has the height 0 and the bearing 0.
    boom = setting_number(block.get("bearing", "")) if height else None
    why = f"by the header of channel {channel}: {block.get('description', '')}"
    return Column(name, quantity, why, unit=unit, height=height, boom=None if boom is None else boom % 360)


def _quantity(description: str, units: str) -> str | None:
    if re.match("(?i)calculated", description):
        return None
    if stated_unit("speed", units):
        return None if re.search(r"(?i)vert|propeller|[-_ ][uvw]$", description) else "speed"
    if stated_unit("temperature", units):
        return None if re.search(_NOT_THE_AIR, description) else "temperature"
    if stated_unit("direction", units):
        return "direction" if re.search(r"(?i)vane|dir|200 ?[pm]", description) else None
    if stated_unit("pressure", units):
        return "pressure"
    return "humidity" if re.search(r"(?i)rh|humi", f"{units} {description}") and "%" in units else None


def _height(name: str, block: _Block, *, in_feet: bool) -> float | None:
    """The height with its unit, or else as a bare number, or else in the description if the number is 0."""
    with_unit = stated_height(block.get("height", "")) or stated_height(name)
    number = setting_number(block.get("height", ""))
    if with_unit:
        return with_unit
    if number:
        return round(number * FOOT, 3) if in_feet else number
    description = re.sub(r"(?i)200 ?m", "", block.get("description", ""))
    return stated_height(description) or number


def _changes(history: list[_Block]) -> Iterator[str]:
    """What changed in a channel within the file, and is not followed."""
    last = history[-1]
    for key in ("height", "bearing", "units"):
        earlier = [block[key] for block in history if block.get(key) and block[key] != last.get(key)]
        if earlier:
            yield (
                f"WARNING: the {key} of channel {last['channel']} changed from {earlier[-1]} to {last.get(key)}, "
                "which is used for all its records. --cleaning can leave out the earlier ones."
            )
