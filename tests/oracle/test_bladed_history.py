"""The direction of a Bladed history is unwrapped. The tests write the sets themselves."""

from collections.abc import Sequence
from pathlib import Path

import pytest

from iecwind.oracle import Finding, check
from tests.oracle.build import save, single

CODE = "SERIES_MAST"
BASICS = {"hub_height": 90, "diameter": 126, "decimals": 3, "units": "si"}
HEADING = (
    "id,wind,wind_file,wind_speed,reference_height,shear_exponent,wind_direction,flow_inclination,nominal_ti,ti_file,"
    "shape,transient_start,transient_period,speed_amplitude,direction_amplitude,vertical_shear_amplitude,"
    "horizontal_shear_amplitude,output_start,run_time,to_set"
)


def findings(folder: Path, series: Sequence[float], history: Sequence[object], yaw: float = 0) -> tuple[Finding, ...]:
    """Those of a set with these directions, one a second."""
    header = [f"! {key} = {value}\n" for key, value in {"iecwind": 1, "code": CODE, **BASICS}.items()]
    uniform = [f"{time} 10 {direction} 0 0 0.2 0 0\n" for time, direction in enumerate(series)]
    rows = [f"{time},10,{direction}\n" for time, direction in enumerate(history)]
    texts = {
        f"{CODE}.wnd": "".join(header + uniform),
        f"{CODE}.csv": "time,speed,direction\n" + "".join(rows),
        "bladed.csv": f"{HEADING}\n{CODE},history,{CODE}.csv,,90,0.2,{yaw},0,,,,,,,,,,0,120,\n",
    }
    inputs = {**BASICS, "direction": 0, "slope": 0, "target": "bladed", "class": None}
    case = {**single(CODE, 0), "code": CODE, "model": "series", "wind_file": f"{CODE}.wnd", "shear": 0.2, "yaw": yaw}
    return check(save(folder, inputs, [case], texts)).findings


@pytest.mark.parametrize(
    ("series", "right", "wrong"),
    [
        pytest.param([350, 359, 5, 10], [350, 359, 365, 370], [350, 359, 5, 10], id="clockwise over north"),
        pytest.param([10, 355, 5], [10, -5, 5], [10, 355, 5], id="anticlockwise and back"),
        pytest.param([170, -170], [170, 190], [170, -170], id="signed directions"),
        pytest.param([350, 5], [350, 365], [-10, 5], id="the first is the series' own"),
        pytest.param([725, 10], [725, 730], [5, 10], id="a first beyond one turn"),
        pytest.param([0, 120, 240] * 3, range(0, 1080, 120), [0, 120, 240, *[360, 480, 600] * 2], id="several turns"),
        pytest.param([0, 730], [0, 10], [0, 370], id="a step of over two turns"),
        pytest.param([0, 180.01], [0, -179.99], [0, 180.01], id="just over half a turn"),
        pytest.param([0, 179.99], [0, 179.99], [0, -180.01], id="just under half a turn"),
        pytest.param([0, 180, 190], [0, 180, 190], [0, 540, 550], id="half a turn clockwise"),
        pytest.param([0, 180, 190], [0, -180, -170], [0, -180, 190], id="half a turn anticlockwise"),
        pytest.param([0, 180.001], [0, 180.0006], [0, 180.01], id="half a turn within rounding"),
        pytest.param([359, 5], [359, 365.0004], [359, 365.002], id="rounding"),
    ],
)
def test_only_the_unwrapped_history_passes(
    tmp_path: Path, series: list[float], right: Sequence[float], wrong: list[float]
) -> None:
    assert findings(tmp_path, series, right) == ()
    assert {finding.column for finding in findings(tmp_path, series, wrong)} == {"direction"}


@pytest.mark.parametrize("cell", ["5", "nan", "north"])
def test_a_wrong_row_does_not_spoil_the_next(tmp_path: Path, cell: str) -> None:
    found = findings(tmp_path, [350, 359, 5, 10], [350, 359, cell, 370])
    assert found == (Finding(f"{CODE}.csv", 2, "direction", "365", cell),)


def test_the_yaw_stays_in_the_table(tmp_path: Path) -> None:
    assert findings(tmp_path, [350, 5], [350, 365], yaw=8) == ()
    assert {finding.column for finding in findings(tmp_path, [350, 5], [358, 373], yaw=8)} == {"direction"}


@pytest.mark.parametrize("value", [float("inf"), float("nan")])
def test_a_series_that_is_not_finite_is_a_finding(tmp_path: Path, value: float) -> None:
    assert {finding.column for finding in findings(tmp_path, [350, value, 5], [350, 359, 365])} == {"direction"}
