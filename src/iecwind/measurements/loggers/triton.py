"""The exports of Triton sodars. They have a TI and no σ, and a quality for the wind and another for the TI."""

from collections.abc import Iterator

from iecwind.files.table import Table, words
from iecwind.files.table_source import Source
from iecwind.measurements.columns import Column
from iecwind.measurements.loggers.plain import LoggerFile, line_of, read_plain
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.units import stated_unit

LEAST_QUALITY = 90.0
_WHY = "by the Triton layout"


def sniff(source: Source) -> bool:
    """Whether the columns are named as a Triton names them."""
    return line_of(source, r"(?i)\dm Wind Vert\b", within=10) is not None


def read(source: Source, options: MastOptions) -> LoggerFile:
    """The vertical speed is not used."""
    file = read_plain(source, options)
    return file.stating("Triton", _columns(file.table))


def _columns(table: Table) -> Iterator[Column]:
    for speed in table.find(r"\d+ m wind speed( .*)?"):
        level = words(speed).split()[0]
        unit = stated_unit("speed", table.label(speed))
        yield Column(speed, "speed", _WHY, unit=unit, height=float(level), remote=True)
        for name in table.find(rf"{level} m wind direction( .*)?"):
            yield Column(name, "direction", _WHY, unit="deg", height=float(level), remote=True)
        for name in table.find(rf"{level} m wind vert( .*)?"):
            yield Column(name, why="a vertical speed")
        for name in table.find(rf"quality (station height )?{level} m( .*)?"):
            yield Column(name, "quality", _WHY, of=speed, unit="%", least_quality=LEAST_QUALITY)
        for ti in table.find(rf"{level} m wind turbulence( .*)?"):
            yield Column(ti, "ti", _WHY, of=speed, unit="fraction")
            for name in table.find(rf"turbu quality (station height )?{level} m( .*)?"):
                yield Column(name, "quality", _WHY, of=ti, unit="%", least_quality=LEAST_QUALITY)
