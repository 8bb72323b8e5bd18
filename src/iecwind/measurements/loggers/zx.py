"""The CSV files of ZephIR and ZX lidars. The lidar has put codes such as 9999 where it rejected a value."""

import re
from collections.abc import Iterator
from dataclasses import replace

from iecwind.files.table_source import Source
from iecwind.measurements.columns import Column
from iecwind.measurements.loggers.plain import LoggerFile, line_of, read_plain
from iecwind.measurements.options import MastOptions

_SPEED = r"(?i)horizontal wind speed( min| max| std\.? ?dev\.?)? \(m/s\) at (\d+)m"
_DIRECTION = r"(?i)wind direction \(deg\) at (\d+)m"
_WHY = "by the ZX layout"


def sniff(source: Source) -> bool:
    """Whether the columns are named as a ZX names them."""
    return line_of(source, _SPEED, within=5) is not None


def read(source: Source, options: MastOptions) -> LoggerFile:
    """The wind of the small weather station on the lidar is left out. The maker writes the day first."""
    file = read_plain(source, options)
    return replace(file.stating("ZX", _columns(file.table.names)), date_order="dmy")


def _columns(names: list[str]) -> Iterator[Column]:
    speeds = {name: match for name in names if (match := re.fullmatch(_SPEED, name))}
    means = {match[2]: name for name, match in speeds.items() if not match[1]}
    for name, match in speeds.items():
        if not match[1]:
            yield Column(name, "speed", _WHY, unit="m/s", height=float(match[2]), remote=True)
        elif match[2] in means:
            yield Column(name, match[1].strip().lower()[:3], _WHY, of=means[match[2]], unit="m/s")
    for name in names:
        direction = re.fullmatch(_DIRECTION, name)
        if direction:
            yield Column(name, "direction", _WHY, unit="deg", height=float(direction[1]), remote=True)
        elif re.fullmatch(r"(?i)ti at \d+m", name):
            yield Column(name, why="the σ of this height is used instead")
