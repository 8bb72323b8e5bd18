import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from iecwind import InputError, Settings, UniformWind, build_set
from iecwind.formats.wnd import format_wnd
from tests.support import data_lines, rows


def row_with(**columns):
    return data_lines(format_wnd(UniformWind.from_columns(np.zeros(1), **columns), "", {}))[0]


def test_a_row_is_eight_fields_of_nine_characters():
    assert row_with(speed=11.4, shear=0.2, gust=-1.25) == (
        "    0.000\t   11.400\t    0.000\t    0.000\t    0.000\t    0.200\t    0.000\t   -1.250"
    )


def test_no_negative_zero_is_written():
    assert row_with(gust=-0.0004, direction=-0.0) == row_with()


@pytest.mark.parametrize("tie", [0.0625, 1.0005, -7.3335])
def test_a_last_bit_of_difference_cannot_change_a_digit(tie):
    assert row_with(gust=tie * (1 + 4e-16)) == row_with(gust=tie * (1 - 4e-16))


@pytest.mark.parametrize("value", [99999.9996, -9999.9996, np.nan, np.inf])
def test_a_value_too_wide_for_its_column_is_refused(value):
    with pytest.raises(InputError, match=r"gust .* too wide"):
        row_with(gust=value)


def test_the_slope_is_applied_once_and_the_ninth_column_is_zero():
    files = build_set(Settings(wind_class="IB", case=("NWP10",), slope=8, upflow_column=True)).files
    assert rows(files["NWP10.wnd"]).tolist() == [[0, 9.903, 0, 1.392, 0, 0.2, 0, 0, 0]]


@given(st.floats(6, 20), st.floats(-8, 8), st.sampled_from(["EOGR", "EDC+I", "ECD-R", "NWP9", "EWM01"]))
def test_feet_convert_back_to_metres(rated, slope, code):
    def table(units):
        settings = Settings(wind_class="IIA", rated=rated, slope=slope, case=(code,), units=units, decimals=8)
        return rows(build_set(settings).files[f"{code}.wnd"])

    feet = table("english")
    feet[:, [1, 3, 7]] /= 3.2808
    assert feet == pytest.approx(table("si"), abs=2e-8)


@pytest.mark.parametrize("end", [b"\n", b"\r", b"\r\n", b"!\n"])
@pytest.mark.parametrize("command", ["check", "plot"])
def test_a_flood_of_lines_is_refused_without_being_loaded(cli, command, end):
    cli("gen --class IB --case EOGR")
    # The modules that the command loads are not counted.
    cli(command, "wind/EOGR.wnd")
    Path("a.wnd").write_bytes(end * 20_000_000)
    tracemalloc.start()
    try:
        assert "2,000,000 lines" in cli(command, "a.wnd", status=2).err
        assert tracemalloc.get_traced_memory()[1] < 10e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("suffix", [".hh", ".HH", ".txt"])
def test_check_knows_a_uniform_wind_by_another_name(cli, suffix):
    cli("gen --class IB --case EOGR")
    path = Path("wind/EOGR.wnd").rename("EOGR" + suffix)
    assert "OK: no difference in 1 wind file" in cli("check", path).out
    path.write_text("! From another program\n0 12 0 0 0 0.2 0 0\n")
    assert "EOG, as in EOGR" in cli("check", path, status=1).out
