"""One module for each maker's files. Each has ``sniff``, which knows such a file, and ``read``."""

from pathlib import Path
from typing import Protocol

from iecwind.core.errors import InputError
from iecwind.files.table_rows import ShortRowError
from iecwind.files.table_source import NETCDF, NotTextError, Source, first_bytes, open_table
from iecwind.files.workbook import SeveralSheetsError
from iecwind.measurements.loggers import (
    ammonit,
    aq500,
    campbell,
    davis,
    dwd,
    netcdf,
    nrg,
    reanalysis,
    sam,
    scintec,
    triton,
    vortex,
    wind_toolkit,
    windcube,
    windographer,
    zx,
)
from iecwind.measurements.loggers.plain import LoggerFile, read_plain
from iecwind.measurements.options import MastOptions


class Maker(Protocol):
    """What a module of this package offers."""

    def sniff(self, source: Source) -> bool:
        """Whether the file is of this kind."""

    def read(self, source: Source, options: MastOptions) -> LoggerFile:
        """The file, with each column as the file states it."""


# The first that knows a file reads it. Windographer's exports keep other makers' names of columns.
MAKERS: tuple[Maker, ...] = (
    campbell,
    zx,
    windographer,
    nrg,
    ammonit,
    windcube,
    triton,
    aq500,
    scintec,
    davis,
    vortex,
    wind_toolkit,
    sam,
    dwd,
    reanalysis,
)


def read_logger_file(path: Path, options: MastOptions) -> LoggerFile:
    """A file of any known kind, or else a plain table."""
    if first_bytes(path).startswith(NETCDF):
        return netcdf.read(path, options)
    try:
        source = open_table(path, sheet=options.sheet)
        for maker in MAKERS:
            if maker.sniff(source):
                return maker.read(source, options)
        return read_plain(source, options)
    except SeveralSheetsError as error:
        raise InputError(f"{error}, or name it with {options.way_out('sheet')}") from None
    except ShortRowError as error:
        way_out = options.way_out("short_rows")
        raise InputError(f"{error}. If the file leaves off empty cells at the end of a row, give {way_out}") from None
    except NotTextError as error:
        raise InputError(f"{error}. If it is a logger's own format, export it as text") from None
