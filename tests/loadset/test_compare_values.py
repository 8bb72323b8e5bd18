"""``gen --check --values`` on files that other programs wrote."""

import json
import shutil
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

from iecwind import InputError, Settings, build_set, compare_set, read_settings
from tests.loadset.foreign import GUST, ecd, eog, ewm, grid, write
from tests.support import DATA, RECORDED, contents, needs_data

CHECK = "gen --class IB --turbine nrel5mw --check --values"


@pytest.fixture
def judge(cli):
    """The JSON row of one file."""

    def run(code, more=""):
        result = cli(f"{CHECK} --case {code} --format json {more}", status=None)
        document = json.loads(result.out)
        assert result.status == (0 if document["ok"] else 1)
        return next(row for row in document["files"] if row["file"] == f"{code}.wnd")

    return run


def copy_rows(source, folder):
    folder.mkdir()
    for path in source.glob("*.rows"):
        shutil.copyfile(path, folder / f"{path.stem}.wnd")
    return [path.stem for path in source.glob("*.rows")]


def test_iecwinds_files_pass_until_one_value_changes(cli):
    codes = copy_rows(RECORDED / "iecwind-nrel5mw-IB", Path("wind"))
    order = f"{CHECK} --start 30 --case {','.join(codes)}"
    before = contents(".")
    out = cli(order).out
    assert "OK: the values of 38 wind files" in out
    assert out.startswith("Largest difference: 0.001 ")
    assert contents(".") == before
    cli(f"{order} --tolerance 0", status=1)

    wind = Path("wind/ECD-R.wnd")
    wind.write_text(wind.read_text().replace("    7.500", "    7.503"))
    assert cli(order, status=1).out.splitlines()[:2] == [
        "Changed: 1 wind file",
        "  ECD-R.wnd: 1 value differs, by up to 0.003: gust at t = 35.000 s, expected 7.500, found 7.503",
    ]
    cli(f"{order} --tolerance 0.003")
    cli(f"{order} --tolerance 0.0029", status=1)


@needs_data
@pytest.mark.parametrize("name", ["iea15mw-IB-offshore", "low-hub-IIIA-slope8", "class-S", "english-IIC"])
def test_iecwinds_other_scenarios(tmp_path, name):
    copy_rows(DATA / "iecwind" / name, tmp_path / "wind")
    lines = compare_set(build_set(read_settings(DATA / "iecwind" / name / "IEC.ipt")), tmp_path / "wind", values=True)
    # The English EOGs were not recorded, since IECWind gets them wrong.
    absent = ["EOGI", "EOGO", "EOGR", "EOGR+2.0", "EOGR-2.0"] if name == "english-IIC" else []
    assert lines == [f"{code}.wnd: missing" for code in absent]


@pytest.mark.skipif(find_spec("pyiecwind") is None, reason="the package pyiecwind is not installed")
@pytest.mark.parametrize("slope", [0, 8])
def test_a_folder_of_the_real_pyiecwind(cli, slope):
    from pyiecwind import generate_from_input_file

    keys = f"si_unit=True t1=40 wtc=2 catg=A slope_deg={slope} iec_edition=3 hh=80 dia=100 vin=4 vrated=12 vout=24"
    codes = ["ECD-R+2.0", "EOGI", "EOGR-1.5", "EDC+O", "EWSV+12.0", "EWSH-04.0", "NWP10.0", "EWM50", "EWM01"]
    lines = [*keys.replace("=", "\t=\t").split(" "), "conditions:", *(f"  - {code}" for code in codes)]
    Path("in.ipt").write_text("\n".join(lines) + "\n")
    generate_from_input_file("in.ipt", output_dir="wind")
    assert "OK: the values of 9 wind files" in cli("gen in.ipt -o wind --check --values").out
    assert "The values agree in every wind file" in cli("gen in.ipt -o wind --check", status=1).out
    cli("gen in.ipt -o wind --check --values --rated 12.01", status=1)


@pytest.mark.parametrize("style", ["%.2f", "%9.3f", "%.6f", "%.18e", "%.3E", "%g", ["%.2f"] * 4 + ["%.3f"] * 4])
def test_any_spelling_of_the_numbers_passes(judge, style):
    write("ECD-R.wnd", ecd(sign=-1), style, newline="\r\n")
    assert judge("ECD-R")["kind"] == "agrees"


@pytest.mark.parametrize(("theirs", "ours", "digit"), [(2, 3, 0.01), (6, 3, 0.001), (6, 5, 1e-5), (3, 6, 0.001)])
def test_the_tolerance_is_the_last_digit_of_the_coarser_file(judge, theirs, ours, digit):
    for error, kind in ((digit, "agrees"), (2 * digit, "values")):
        table = ecd()
        table[51, 7] += error
        write("ECD+R.wnd", table, f"%.{theirs}f")
        row = judge("ECD+R", f"--decimals {ours}")
        assert (row["kind"], row["tolerance"]) == (kind, digit)


@pytest.mark.parametrize(
    ("row", "more"),
    [
        ("0 11.4 0 0 0 0.2 0 0", "--offshore"),
        ("0.0 11.4 0.0 0.0 0.0 0.2 0.0 0.0", "--shear 0.18"),
        ("0.000 11.41 0.000 0.000 0.000 0.200 0.000 0.000", ""),
        ("0 11.403 0 0 0 0.2 0 0", ""),
    ],
)
def test_a_short_number_does_not_widen_the_tolerance(judge, row, more):
    write("NWP11.4.wnd", []).write_text(row + "\n")
    assert judge("NWP11.4", more)["kind"] == "values"


@pytest.mark.parametrize("name", ["eogo.wnd", "EOGO.WND", "EOG25.0.wnd", "eog025.00.Wnd"])
def test_another_spelling_of_the_name(judge, name):
    write(name, eog())
    row = judge("EOGO")
    assert (row["kind"], row["found_as"]) == ("agrees", name)
    write(name, ecd())
    assert judge("EOGO")["kind"] == "values"


@pytest.mark.parametrize(
    ("order", "theirs"),
    [
        ("--case EWSV+04.0", "EWSV+4.wnd"),
        ("--case EOGR+2.0", "EOGr+2.wnd"),
        ("--case EWM01", "EWM1.wnd"),
        ("--edition 2 --case EOGR_1Y", "EOG_01_R.WND"),
    ],
)
def test_other_spellings_of_a_code(cli, order, theirs):
    cli(f"gen --class IB {order}")
    next(Path("wind").glob("*.wnd")).rename(Path("wind", theirs))
    assert f"(as {theirs})" in cli(f"{CHECK} {order}").out
    cli(f"gen --class IB {order} --check", status=1)


def test_one_file_does_not_stand_for_two_winds(cli):
    write("EOGO.wnd", eog())
    assert "EOG25.0.wnd: missing" in cli(f"{CHECK} --case EOGO,EOG25.0", status=1).out


def test_eight_columns_against_nine(cli, judge):
    write("EOGO.wnd", eog())
    assert judge("EOGO", "--upflow-column")["kind"] == "agrees"
    write("EOGO.wnd", np.column_stack([eog(), np.zeros(107)]))
    assert judge("EOGO")["kind"] == "agrees"
    write("EOGO.wnd", np.column_stack([eog(), np.full(107, 8)]))
    row = judge("EOGO")
    assert (row["kind"], row["column"]) == ("values", "vertical speed")
    assert "compared at the hub" in cli(f"{CHECK} --case EOGO --slope 8").out


def test_a_direction_from_0_to_360(judge):
    table = ecd(sign=-1)
    table[:, 2] = 360 + table[:, 2]
    write("ECD-R.wnd", table)
    assert judge("ECD-R")["kind"] == "agrees"


@pytest.mark.parametrize("times", [grid(0.1, 10)[1:], np.r_[-5, 30, grid(0.1, 10)[1:], 100, 9999.9]])
def test_the_ends_may_be_held_by_any_rows(judge, times):
    write("ECD+R.wnd", ecd(times))
    write("EWM50.wnd", ewm(times))
    for code in ("ECD+R", "EWM50"):
        row = judge(code, "--tolerance 0")
        assert (row["kind"], row["interpolation_error"]) == ("agrees", None)


def test_a_wrong_row_long_after_the_event(judge):
    table = ecd(np.r_[grid(0.1, 10), 600])
    table[-1, 7] = 0
    write("ECD+R.wnd", table)
    row = judge("ECD+R")
    assert (row["kind"], row["time"], row["difference"]) == ("values", 600, 15)


@pytest.mark.parametrize("step", [0.00625, 0.0125, 1 / 30, 0.05, 0.07, 0.2, 0.25])
@pytest.mark.parametrize(("code", "wind", "period"), [("EOGO", eog, 10.5), ("ECD+R", ecd, 10)])
def test_another_time_grid_passes_until_one_value_changes(judge, code, wind, period, step):
    table = wind(grid(step, period))
    write(f"{code}.wnd", table)
    assert judge(code)["kind"] == "agrees"
    table[20, 7] += 0.004
    write(f"{code}.wnd", table)
    row = judge(code)
    assert (row["kind"], row["column"], row["time"]) == ("values", "gust", float(f"{table[20, 0]:.3f}"))


def test_another_time_grid_in_eight_decimals_and_in_feet(judge):
    table = ecd(grid(0.0371233, 10))
    write("ECD+R.wnd", table, "%.8f")
    assert judge("ECD+R", "--decimals 8")["kind"] == "agrees"
    table[:, [1, 3, 7]] *= 3.2808
    write("ECD+R.wnd", table, "%.8f")
    assert judge("ECD+R", "--units english")["kind"] == "agrees"


@pytest.mark.parametrize(("step", "kind"), [(0.25, "agrees"), (0.5, "coarse"), (1.5, "coarse"), (10.5, "coarse")])
def test_what_a_coarse_grid_costs(cli, judge, step, kind):
    table = eog(grid(step, 10.5))
    write("EOGO.wnd", table)
    fine = eog(grid(0.001, 10.5))
    cost = np.abs(np.interp(fine[:, 0], table[:, 0], table[:, 7]) - fine[:, 7]).max()
    row = judge("EOGO")
    assert row["kind"] == kind
    assert row["interpolation_error"] == pytest.approx(cost, abs=0.001)
    assert row["interpolation_share"] == pytest.approx(cost / (1.008 * GUST), rel=0.02)
    assert "between its rows the gust is off by up to" in cli(f"{CHECK} --case EOGO", status=None).out
    assert judge("EOGO", f"--tolerance {cost + 0.001}")["kind"] == "agrees"


def test_a_grid_is_not_too_coarse_beside_a_coarser_set(judge):
    write("EOGO.wnd", eog(grid(0.5, 10.5)))
    assert judge("EOGO", "--dt 0.75")["kind"] == "agrees"


@pytest.mark.parametrize("kept", [slice(-1), slice(50), slice(1), slice(2), slice(2, None)])
def test_a_file_that_lacks_an_end_of_the_event_fails(judge, kept):
    write("ECD+R.wnd", ecd()[kept])
    assert judge("ECD+R")["kind"] == "cut_off"


def test_a_file_that_lacks_the_middle_of_the_event_fails(judge):
    write("EOGO.wnd", np.delete(eog(), slice(48, 60), axis=0))
    assert judge("EOGO")["kind"] == "coarse"


def test_a_users_series_on_another_grid(cli):
    Path("gust.csv").write_text("time,speed\n0,8\n10,12\n20,8\n")
    table = ewm([0, 5, 10, 20])
    table[:, 1] = 8, 10, 12, 8
    table[:, 5] = 0.2
    write("series_gust.wnd", table)
    cli("gen --series gust.csv --check --values")
    write("series_gust.wnd", table[[0, 1, 3]])
    assert "too coarse" in cli("gen --series gust.csv --check --values", status=1).out


def test_another_start_or_unit_is_named(cli):
    table = eog()
    table[1:, 0] -= 20
    write("EOGO.wnd", table)
    assert cli(f"{CHECK} --case EOGO", status=1).out.startswith("Changed inputs: start 40 → 60\n")
    write("EWM50.wnd", []).write_text("! (sec) (ft/s)\n0 229.656 0 0 0 0.11 0 0\n")
    assert cli(f"{CHECK} --case EWM50", status=1).out.startswith("Changed inputs: units english → si\n")


@pytest.mark.parametrize(
    "content",
    [b"", b"! only a header\n", b"0 NaN 0 0 0 0.11 0 0\n", b"0 70 0 0 0 0.11 0 inf\n", b"0 70 0", b"\x9d\xff\0"],
)
def test_a_file_without_usable_rows_fails_at_any_tolerance(judge, content):
    write("EWM50.wnd", []).write_bytes(content)
    assert judge("EWM50", "--tolerance 1e9")["kind"] == "unreadable"


def test_nothing_compared_is_never_ok(cli):
    assert "folder is missing" in cli(f"{CHECK} --case EOGO", status=1).out
    Path("wind").mkdir()
    assert "EOGO.wnd: missing" in cli(f"{CHECK} --case EOGO", status=1).out
    assert "no .wnd file" in cli(f"{CHECK} --dlc 1.2", status=2).err


def test_compare_set_takes_values_and_a_tolerance(cli):
    load_set = build_set(Settings(wind_class="IB", case=("EWM50",)))
    write("EWM50.wnd", ewm() + np.eye(8)[1] * 0.05)
    assert compare_set(load_set, "wind", values=True, tolerance=0.05) == []
    assert compare_set(load_set, "wind", values=True) == [
        "EWM50.wnd: 1 value differs, by up to 0.05: speed at t = 0.000 s, expected 70.000, found 70.050"
    ]
    assert len(compare_set(load_set, "wind")) == 4
    with pytest.raises(InputError, match="tolerance"):
        compare_set(load_set, "wind", tolerance=0.05)


@pytest.mark.parametrize(
    ("code", "row", "kind"),
    [
        ("EWM50", "0 70 0 0 0 0.11 0 0", "agrees"),
        ("EWM50", "0 70 0 0 0 0.1 0 0", "values"),
        ("NWP12.0", "0.00 12.00 0.00 0.00 0.00 0.21 0.00 0.00", "values"),
    ],
)
def test_few_decimals_do_not_excuse_another_exponent(judge, code, row, kind):
    Path("wind").mkdir()
    Path(f"wind/{code}.wnd").write_text(row + "\n")
    assert judge(code)["kind"] == kind
