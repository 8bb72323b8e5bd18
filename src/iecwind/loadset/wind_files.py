"""The uniform wind files of a set."""

from collections.abc import Mapping, Sequence

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.formats.wnd import format_wnd
from iecwind.loadset.conditions import Condition, uniform_wind
from iecwind.loadset.parts import FileLayout, Winds
from iecwind.loadset.series import Series
from iecwind.loadset.timing import LONGEST_TRANSIENT, Wind
from iecwind.loadset.turbulent import TurbulentWind

MAX_TOTAL_ROWS = 5_000_000


def require_few_rows(by_code: Mapping[str, Wind], dt: float) -> None:
    """Refuse a set whose wind files would be too large together."""
    transients = sum(isinstance(wind, Condition) and wind.model not in ("NWP", "EWM") for wind in by_code.values())
    if transients * LONGEST_TRANSIENT / dt > MAX_TOTAL_ROWS:
        raise InputError(
            f"{transients:,} transients at dt {dt:g} s pass the limit of {MAX_TOTAL_ROWS:,} rows a set; "
            "raise dt or split the set"
        )


def wind_files(
    by_code: Mapping[str, Wind], cases: Sequence[Case], winds: Winds, layout: FileLayout
) -> dict[str, bytes]:
    """The contents by name. Cases that have the same wind share its file."""
    files = {}
    for case in {case.code: case for case in cases}.values():
        wind = by_code[case.code]
        if not isinstance(wind, TurbulentWind):
            files[case.wind_file] = _wnd(wind, winds, layout).encode("ascii")
    return files


def _wnd(wind: Condition | Series, winds: Winds, layout: FileLayout) -> str:
    header = {"code": wind.code, **winds.inputs(), "shear": wind.shear}
    try:
        if isinstance(wind, Series):
            rows = wind.wind
            title = "A time series of the user's"
            header = {key: header[key] for key in ("code", "hub_height", "diameter", "shear", "slope")}
        else:
            rows = uniform_wind(wind, winds)
            title = wind.title
        return format_wnd(
            rows,
            title,
            header,
            units=winds.units,
            decimals=layout.decimals,
            upflow_column=layout.upflow_column,
        )
    except InputError as error:
        raise InputError(f"{wind.code}: {error}") from None
