"""Options that several commands take, so that each is spelt and explained once."""

import re
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any

import typer

from iecwind.cli.output import notify
from iecwind.core.errors import InputError, shown


def option(panel: str, text: str, *names: str, metavar: str | None = None) -> Any:
    """An option in a group of the help. Its text states the default."""
    return typer.Option(*names, help=text, rich_help_panel=panel, show_default=False, metavar=metavar)


_PATHS = ("output", "plot", "data_model", "columns", "cleaning", "export", "site")
_NUMBERS = ("yaw", "azimuth", "weibull", "speed_range", "wohler", "wind", "position", "reference_position")
_WORD_LISTS = ("dlc", "case", "speeds", "yaw", "azimuth", "winds")
CLASS_KEYS = ("wind_class", "edition", "vref", "vave", "iref", "ti_slope")

ClassOption = Annotated[str | None, option("Wind", "IIB, 2b, IA+, IB,T or S.", "--class")]
EditionOption = Annotated[str | None, option("Wind", "4 (default), 3 or 2 of IEC 61400-1, or 61400-2.")]
VrefOption = Annotated[float | None, option("Wind", "Reference speed of class S, m/s.")]
VaveOption = Annotated[float | None, option("Wind", "Annual mean of class S, m/s. Default 0.2 vref.")]
IrefOption = Annotated[float | None, option("Wind", "Iref or I15, a fraction, in place of a category.")]
TiSlopeOption = Annotated[float | None, option("Wind", "The parameter a, with I15. Default 2.")]
TurbineOption = Annotated[str | None, option("Turbine", "nrel5mw (default) or iea15mw.")]
HubHeightOption = Annotated[float | None, option("Turbine", "Hub height, m.")]
DiameterOption = Annotated[float | None, option("Turbine", "Rotor diameter, m.")]
DlcOption = Annotated[list[str] | None, option("Cases", "Load cases, as in 1.2,1.4. Default: all.")]
SpeedsOption = Annotated[list[str] | None, option("Cases", "Wind speeds, m/s, as in 8,10,12 or 4:24:2.")]
JobsOption = Annotated[int | None, typer.Option("--jobs", "-j", help="How many at once. Default: one for each core.")]
OpenfastOption = Annotated[str | None, option("Files", "OpenFAST version, 2.6 to 5.0. Default: the model's, else 5.0.")]

SpeedColumnOption = Annotated[str | None, option("Columns", "The column of mean speed.", metavar="COLUMN")]
StdColumnOption = Annotated[str | None, option("Columns", "The column of its standard deviation.", metavar="COLUMN")]
DirectionColumnOption = Annotated[str | None, option("Columns", "The column of direction.", metavar="COLUMN")]
TiColumnOption = Annotated[str | None, option("Columns", "A column of TI, in place of σ.", metavar="COLUMN")]
HeightOption = Annotated[float | None, option("Columns", "The anemometer's height, m, if the file lacks it.")]
SpeedUnitOption = Annotated[
    str | None, option("Columns", "m/s, km/h, mph, knots, ft/s, cm/s or '0.1 m/s'. Default: as stated.")
]
TemperatureUnitOption = Annotated[str | None, option("Columns", "C, F, K or '0.1 C'. Default: as stated.")]
PressureUnitOption = Annotated[str | None, option("Columns", "hPa, Pa, kPa, bar, atm, inHg, mmHg or psi.")]
ColumnsOption = Annotated[Path | None, option("Columns", "A column map, which overrides what iecwind finds.")]
WriteColumnsOption = Annotated[Path | None, option("Columns", "Write a column map to edit, as a .toml, and stop.")]
SheetOption = Annotated[str | None, option("Columns", "The sheet of a workbook, by title or number.")]
ShortRowsOption = Annotated[bool | None, option("Columns", "Rows may leave off empty last cells.", "--short-rows")]
NodeOption = Annotated[int | None, option("Columns", "The node of a grid, counted from 1.")]
PositionOption = Annotated[list[str] | None, option("Columns", "Take the node nearest to LATITUDE,LONGITUDE.")]
UtcOffsetOption = Annotated[float | None, option("Columns", "Hours by which the stamps are ahead of UTC.")]
DataModelOption = Annotated[Path | None, option("Columns", "An IEA Task 43 file that describes the columns.")]
DateOrderOption = Annotated[str | None, option("Columns", "dmy, mdy or ymd, where the dates leave it open.")]
NoFilterOption = Annotated[bool | None, option("Filters", "Switch off every automatic filter.", "--no-filter")]
SkipFilterOption = Annotated[
    list[str] | None,
    option(
        "Filters",
        "Switch off some: quality, stuck, icing, profile, zeros, sigma, range, maximum, three-sigma, shadow, twins.",
    ),
]
MinQualityOption = Annotated[float | None, option("Filters", "A lidar's least quality, %. Default 80; Triton 90.")]
NoFillOption = Annotated[bool | None, option("Filters", "Do not fill a dead anemometer from others.", "--no-fill")]
CalmOption = Annotated[float | None, option("Filters", "Speeds up to this have no direction, m/s. Default 0.")]
WriteSeriesOption = Annotated[Path | None, option("Records", "Write the cleaned series at the hub to a .csv.")]
WriteRecordsOption = Annotated[Path | None, option("Records", "Write every sensor's cleaned records to a .csv.")]
WriteTabOption = Annotated[Path | None, option("Records", "Write the wind climate to a WAsP .tab.")]
PlotRecordsOption = Annotated[Path | None, option("Records", "Draw the records in time, with their flags.")]
CleaningOption = Annotated[Path | None, option("Filters", "A table of sensor, start and stop to leave out.")]
WhipOption = Annotated[list[str] | None, option("Filters", "Correct dry friction whip: COLUMN=I or COLUMN=II.")]
RecalibrateOption = Annotated[list[str] | None, option("Filters", "COLUMN=slope:offset:new slope:new offset.")]
SiteShearOption = Annotated[float | None, option("Turbine", "Exponent up to the hub. Default: each record's own.")]
ShearMethodOption = Annotated[str | None, option("Turbine", "mast or lidar. Default: by the instrument.")]
MinSpeedOption = Annotated[float | None, option("Turbulence", "Leave out records below this, m/s. Default 3.")]
MinCountOption = Annotated[int | None, option("Turbulence", "A bin with fewer records is thin. Default 30.")]
SectorsOption = Annotated[int | None, option("Turbulence", "Number of direction sectors. Default 12.")]
CctOption = Annotated[float | None, option("Turbulence", "Terrain factor on σ: 1 (default), 1.05, 1.1 or 1.15.")]
SpeedRangeOption = Annotated[
    list[str] | None, option("Turbulence", "Speeds to judge, as in 7,25. Default: Vave to 2 Vave.")
]

LayoutOption = Annotated[Path | None, option("Turbine", "A table of name, x and y in m, or latitude and longitude.")]
CurvesOption = Annotated[Path | None, option("Turbine", "A table of wind_speed, power_kw and ct, or a WAsP .wtg.")]
ClimateOption = Annotated[
    Path | None, option("Site", "Sector Weibulls, a wind rose, a .tab, a site.json or measurements.")
]
AmbientTiOption = Annotated[float | None, option("Site", "Ambient TI, a fraction: the 90 % value, or the mean.")]
AmbientTiStdOption = Annotated[float | None, option("Site", "Its standard deviation, if it is the mean.")]
AmbientTableOption = Annotated[
    Path | None, option("Site", "Ambient TI by speed, or by sector too, as from iecwind ti.")
]
WakeDecayOption = Annotated[str | None, option("Wakes", "k, or ti for 0.47 TI + 0.04. Default 0.075; at sea use 0.04.")]
NoMirrorOption = Annotated[bool | None, option("Wakes", "No mirror wakes under the ground.", "--no-mirror")]

TableFileOption = Annotated[
    Path | None, typer.Option("--output", "-o", help="Also write the table to a .csv or .json.")
]
ResultsOption = Annotated[Path | None, typer.Option("--output", "-o", help="Write tables and a page to this folder.")]
ForceOption = Annotated[bool, typer.Option("--force", help="Replace files of iecwind's that were edited since.")]


def listed(name: str, values: Iterable[str] | None) -> tuple[str, ...]:
    """The items of an option that may be repeated, comma-separated or both."""
    texts = list(values or ())
    if name in _WORD_LISTS:
        # No item of these has a space or a semicolon in it, but for "DLC 1.2".
        texts = [re.sub(r"[;\s]+", ",", re.sub(r"(?i)(dlc)\s+", r"\1", text)) for text in texts]
    items = tuple(word.strip() for text in texts for word in text.split(",") if word.strip())
    if values and not items:
        raise InputError(f"--{name.replace('_', '-')} is empty")
    return items


def listed_numbers(name: str, values: Iterable[str] | None) -> tuple[float, ...]:
    """The same, as numbers."""
    from iecwind.files.text import parse_number

    return tuple(parse_number(item, f"a value of --{name.replace('_', '-')}") for item in listed(name, values))


def named_numbers(name: str, values: Iterable[str] | None, example: str) -> dict[str, float]:
    """The items of an option such as ``a=1,b=2``."""
    from iecwind.files.text import parse_number

    numbers = {}
    for item in listed(name, values):
        key, equals, number = (word.strip() for word in item.partition("="))
        if not equals or key in numbers:
            raise InputError(f"--{name} has {shown(item)}; give each name once with its number, as in {example}")
        numbers[key] = parse_number(number, f"{key} in --{name}")
    return numbers


def _decimal_commas(name: str, texts: Iterable[str]) -> list[str]:
    """A notice where a list of whole numbers falls back to a small one, as ``11,4`` does."""
    if name not in ("speeds", "yaw", "azimuth"):
        return []
    for text in texts:
        if not re.fullmatch(r"[-+\d,; ]+", text):
            continue
        for whole, part in pairwise(re.split(r"(?<=\d),(?=\d)", text)):
            before = re.search(r"\d+$", whole)
            digit = re.match(r"[1-9](?!\d)", part)
            if before and digit and int(digit[0]) < int(before[0]):
                pair = f"{before[0]},{digit[0]}"
                return [
                    f"--{name} takes {pair} as two values. If that is a decimal comma, write {pair.replace(',', '.')}."
                ]
    return []


def given_settings(params: dict[str, Any], known: Iterable[str]) -> dict[str, Any]:
    """The settings that the command line names."""
    flags = {name: params[name] for name in known if params.get(name) not in (None, (), [])}
    for name, value in flags.items():
        if name in _PATHS:
            flags[name] = Path(value)
        elif name == "grid_points":
            counts = listed_numbers(name, [text.lower().replace("x", ",") for text in value])
            if not all(count.is_integer() for count in counts):
                raise InputError("--grid-points must be whole numbers")
            flags[name] = tuple(map(int, counts))
        elif isinstance(value, list | tuple):
            notify(_decimal_commas(name, value))
            flags[name] = (listed_numbers if name in _NUMBERS else listed)(name, value)
    return flags
