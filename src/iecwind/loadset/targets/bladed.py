"""A set for Bladed: one table with the values to enter for each case."""

import numpy as np

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.files.csv_output import format_csv
from iecwind.formats.manifest import BLADED_TABLE
from iecwind.loadset.series import Series
from iecwind.loadset.targets.draft import Addition, Draft
from iecwind.loadset.targets.handover import handed_over, handover_notices
from iecwind.loadset.targets.transient import transient_of

COLUMNS = (
    "id",
    "wind",
    "wind_file",
    "wind_speed",
    "reference_height",
    "shear_exponent",
    "wind_direction",
    "flow_inclination",
    "nominal_ti",
    "ti_file",
    "shape",
    "transient_start",
    "transient_period",
    "speed_amplitude",
    "direction_amplitude",
    "vertical_shear_amplitude",
    "horizontal_shear_amplitude",
    "output_start",
    "run_time",
    "to_set",
)
HISTORY_COLUMNS = ("time", "speed", "direction")

_SHAPES = {"EOG": "iec2", "EDC": "half", "ECD": "half", "ECG": "half", "EWS": "full"}
# A column of a series that stays below this is rounding.
_NOTHING = 1e-9

Cells = dict[str, object]


def bladed_files(draft: Draft) -> Addition:
    """The table, and the history of a user's series."""
    cases = [handed_over(case, draft.solver.fixed_pitch) for case in draft.cases]
    notices = handover_notices(cases, draft.solver, f"The column to_set of {BLADED_TABLE} says what.")
    by_code = {case.code: case for case in cases}
    wind_cells = {code: _wind_cells(case, draft) for code, case in by_code.items()}
    rows = [_row(case, wind_cells[case.code], draft) for case in cases if not case.left_out]
    texts = {BLADED_TABLE: format_csv(rows, COLUMNS)}
    for wind in draft.by_code.values():
        if isinstance(wind, Series):
            texts[_history_name(wind.code)], remarks = _history(wind, draft.winds.slope)
            notices += remarks
    files = {name: text.encode("ascii") for name, text in texts.items()}
    return Addition(cases, files, {"target": "bladed"}, notices)


def _row(case: Case, wind_cells: Cells, draft: Draft) -> Cells:
    cells = {
        "id": case.id,
        "wind_speed": case.wind_speed,
        "reference_height": draft.winds.design.turbine.hub_height,
        "shear_exponent": case.shear,
        "wind_direction": case.yaw,
        "flow_inclination": draft.winds.slope,
        "output_start": case.analysis_start,
        "run_time": case.run_time,
        "to_set": case.to_set,
        **wind_cells,
    }
    return {column: _rounded(cells.get(column)) for column in COLUMNS}


def _rounded(cell: object) -> object:
    return round(cell, 9) if isinstance(cell, float) else cell


def _wind_cells(case: Case, draft: Draft) -> Cells:
    wind = draft.by_code[case.code]
    if case.sigma is not None:
        intensity = 100 * case.sigma / case.wind_speed
        summary = f"{case.code}.sum"
        return {"wind": "turbulent", "wind_file": case.wind_file, "nominal_ti": intensity, "ti_file": summary}
    if isinstance(wind, Series):
        return {"wind": "history", "wind_file": _history_name(case.code), "wind_speed": None}
    transient = transient_of(wind, draft.winds)
    if transient is None:
        return {"wind": "steady"}
    return {
        "wind": "transient",
        "shape": _SHAPES[transient.model],
        "transient_start": transient.start,
        "transient_period": transient.period,
        "speed_amplitude": transient.speed,
        "direction_amplitude": transient.direction,
        "vertical_shear_amplitude": transient.vertical_shear,
        "horizontal_shear_amplitude": transient.horizontal_shear,
    }


def _history_name(code: str) -> str:
    return f"{code}.csv"


def _history(series: Series, slope: float) -> tuple[str, list[str]]:
    """The speed along the flow and its direction, which is all that Bladed takes of one point; and notices."""
    wind = series.wind
    level = wind.tilted(-slope)
    others = {
        "a vertical speed": level.vertical_speed,
        "a horizontal shear": wind.horizontal_shear,
        "a linear vertical shear": wind.vertical_shear,
        "an exponent that changes": wind.shear - wind.shear[0],
    }
    for name, column in others.items():
        if np.abs(column).max() > _NOTHING:
            raise InputError(f"{series.code}: has {name}, and Bladed's history holds only a speed and a direction")
    # InflowWind turns the short way round between two rows, and a plain interpolation must do the same.
    direction = np.unwrap(wind.direction, period=360)
    table = np.column_stack([wind.time, level.speed + level.gust, direction])
    rows = [dict(zip(HISTORY_COLUMNS, map(_rounded, row), strict=True)) for row in table.tolist()]
    notices = []
    if series.shear and np.abs(wind.gust).max() > _NOTHING:
        notices.append("The series' gust is added to its speed, so Bladed applies the power law to the gust too.")
    return format_csv(rows), notices
