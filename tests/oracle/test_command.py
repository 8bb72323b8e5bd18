"""``iecwind check`` on folders as users bring them."""

import json
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.oracle.build import edit_row
from tests.oracle.build_foreign import copy_rows, recorded_folder, table, write
from tests.support import DATA, POSITIONAL_IPT, needs_data

PROJECT = 'class = "IB"\nturbine = "nrel5mw"\nstart = 30\n'


@pytest.fixture
def old(tmp_path):
    return recorded_folder(tmp_path / "old")


def add_three_thousandths(fields):
    return [*fields[:7], f"{float(fields[7]) + 0.003:.3f}"]


def test_iecwinds_folder_passes_until_one_value_changes(cli, old):
    out = cli("check old").out
    assert "IEC.IPT and gen's defaults: class IB, edition 4, hub_height 90" in out
    assert out.endswith("OK: no difference in 38 wind files, 3,337 rows.\n")
    edit_row(old / "EOGR.wnd", 35.2, add_three_thousandths)
    lines = cli("check old", status=1).out.splitlines()
    assert lines[1].split()[:3] == ["EOGR.wnd", "35.2", "gust"]
    assert lines[-1].startswith("FAILED: 1 finding in 38 wind files")


@needs_data
@pytest.mark.parametrize("name", ["nrel5mw-IB", "iea15mw-IB-offshore", "low-hub-IIIA-slope8", "english-IIC", "class-S"])
def test_iecwinds_scenarios(cli, name):
    shutil.copy(DATA / "iecwind" / name / "IEC.ipt", copy_rows(DATA / "iecwind" / name, Path("old")))
    assert "OK: no difference" in cli("check old").out


# pyIECWind is on no package index, so this is not among the tests that must not be skipped.
@pytest.mark.skipif(find_spec("pyiecwind") is None, reason="the package pyiecwind is not installed")
@pytest.mark.parametrize(
    ("si", "slope", "standard", "sizes"),
    [
        (True, 0, 1, (90, 126, 3, 11.4, 25)),
        (True, 8, 3, (50, 60, 4, 12, 20)),
        (False, -4, 1, (262.5, 252.6, 10, 39, 82)),
    ],
)
def test_pyiecwinds_folders(cli, si, slope, standard, sizes):
    values = {"si_unit": si, "t1": 40, "wtc": 2, "catg": "A", "slope_deg": slope, "iec_edition": standard}
    values |= dict(zip(("hh", "dia", "vin", "vrated", "vout"), sizes, strict=True))
    codes = ["ECD-R+2.0", "EDC+I", "EDC-O", "EOGR", "EOGO", "EWSV+12.0", "EWSH-12.0", "NWP10.0", "EWM50", "EWM01"]
    lines = [*(f"{key} = {value}" for key, value in values.items()), "conditions:", *(f"  - {c}" for c in codes)]
    Path("case.ipt").write_text("\n".join(lines) + "\n")
    subprocess.run([sys.executable, "-m", "pyiecwind", "run", "case.ipt", "-o", "py"], check=True, capture_output=True)
    assert "OK: no difference in 10 wind files" in cli("check py --inputs case.ipt").out
    assert "that fit any: IIA.\nIDENTIFIED, NOT VERIFIED" in cli("check py").out
    edit_row(Path("py/EOGO.wnd"), 45.2, add_three_thousandths)
    assert cli("check py --inputs case.ipt", status=1).out.splitlines()[1].split()[:3] == ["EOGO.wnd", "45.2", "gust"]


def test_flags_win_over_the_file(cli, old):
    assert "class IA" in cli("check old --class IA", status=1).out
    cli("check old --offshore", status=1)
    (old / "IEC.IPT").unlink()
    (old / "mine.toml").write_text(PROJECT + "shear = 0.3\nrated = 12\n")
    cli("check old", status=1)
    assert "OK" in cli("check old --onshore --rated 11.4").out


def test_inputs_from_elsewhere(cli, old):
    Path("project.toml").write_text(PROJECT)
    (old / "IEC.IPT").write_text("not an input")
    assert "IEC.IPT" in cli("check old", status=2).err
    assert "OK" in cli("check old --inputs project.toml").out
    assert "absent.ipt" in cli("check old --inputs absent.ipt", status=2).err


def test_which_file_is_the_input(cli, old):
    (old / "ruff.toml").write_text("line-length = 120\n")
    assert "Not read as inputs" in cli("check old").err
    (old / "iecwind.toml").write_text(PROJECT)
    assert "holds IEC.IPT and iecwind.toml; name the one to read" in cli("check old", status=2).err


def test_a_model_is_not_replaced_by_a_default(cli, old):
    Path("project.toml").write_text('class = "IB"\nmodel = "turbine.fst"\nstart = 30\n')
    assert "give --hub-height and --diameter" in cli("check old --inputs project.toml", status=2).err
    cli("check old --inputs project.toml --hub-height 90 --diameter 126")


def test_a_listed_condition_without_a_file_is_named(cli, old):
    (old / "EWM50.wnd").unlink()
    assert "lists 1 condition with no file here: EWM50" in cli("check old").err


def test_every_assumed_input_is_printed(cli, old):
    (old / "IEC.IPT").unlink()
    err = cli("check old --class 1b").err
    for words in ("SI units", "edition 4", "diameter 126", "rated 11.4", "shear 0.2", "slope 0", "took 30 s", "RefHt"):
        assert err.count(words) == 1


def test_names_in_any_case_and_a_case_by_flag(cli, old):
    (old / "EOGR+2.0.wnd").rename(old / "eogr+2.0.WND")
    assert "OK: no difference in 38" in cli("check old").out
    (old / "EOGO.wnd").rename(old / "gust.hh")
    assert "There is no difference in 37 other files" in cli("check old").out
    assert "OK" in cli("check old/gust.hh --case eogo").out
    cli("check old/gust.hh --case EOGI", status=1)
    assert "one wind file" in cli("check old --case EOGO", status=2).err
    assert "not the code" in cli("check old/gust.hh --case gust", status=2).err


def test_an_identified_folder_is_never_called_ok(cli, old):
    (old / "IEC.IPT").unlink()
    out = cli("check old --turbine nrel5mw").out
    assert "OK" not in out
    assert "that fit any: IB.\n" in out
    assert out.splitlines()[-1].startswith("IDENTIFIED, NOT VERIFIED")
    assert "NOT VERIFIED" in cli("check old --format csv").err
    document = json.loads(cli("check old --format json").out)
    assert list(document)[:4] == ["ok", "files", "rows", "findings"]
    assert (document["ok"], document["files"], document["findings"]) == (False, 38, [])
    assert {entry["verdict"] for entry in document["identifications"]} == {"identified"}


def test_rows_of_no_shape_fail(cli):
    write(Path("ramp.wnd"), [[time, 10 + time, 0, 0, 0, 0.2, 0, 0] for time in range(30)])
    assert "ramp.wnd: no shape of the standard's" in cli("check ramp.wnd", status=1).out


def test_several_paths(cli, old):
    cli("gen --class IIB --case EOGR,EWM50,NWP10")
    assert "OK: no difference in 3 wind files" in cli("check", *Path("wind").glob("*.wnd")).out
    assert "OK: no difference in 3 wind files" in cli("check wind/*.wnd wind/EOGR.wnd").out
    write(old / "EWM50.wnd", table("EWM50", 59.5))
    lines = cli("check wind old", status=1).out.splitlines()
    assert lines[1].split()[0] == str(Path("old/EWM50.wnd"))
    assert "in 41 wind files" in lines[-1]
    assert "absent.wnd: no such file" in cli("check wind/EOGR.wnd wind/absent.wnd", status=2).err
    assert "by itself" in cli("check wind/EOGR.wnd a.bts", status=2).err


def test_inputs_are_held_against_iecwinds_own_files_too(cli):
    Path("IEC.ipt").write_text(POSITIONAL_IPT)
    cli("gen IEC.ipt -o wind")
    for path in ("wind", "wind/*.wnd"):
        cli(f"check {path} --inputs IEC.ipt")
        assert cli(f"check {path} --rated 12", status=1).out.splitlines()[1].split()[2:] == ["rated", "12", "11.4"]
    cli("check wind/EWM50.wnd --case EWM01", status=1)


def test_one_notice_stands_for_all_files(cli):
    Path("iecwind.toml").write_text(PROJECT + 'dlc = ["1.5"]\n')
    cli("gen -o .")
    for path in Path().iterdir():
        if path.suffix not in (".wnd", ".toml"):
            path.unlink()
    result = cli("check .")
    assert result.out.startswith("OK")
    assert result.err.count("no usable InflowWind input") == 1
    assert f"and {len(list(Path().glob('*.wnd'))) - 3} more" in result.err


def test_unreadable_files_are_not_counted_as_none(cli):
    for name in "ab":
        Path(f"{name}.wnd").write_text("hello\n")
    assert cli("check .", status=1).out.endswith("FAILED: no wind file could be read; 2 findings.\n")


def test_a_clone_with_crlf_line_ends(cli, old):
    Path("gust.csv").write_text("time,speed\n0,8\n10,12\n")
    cli("gen --class IIB --dlc 1.2,1.4,6.1 --speeds 12 --seeds 1 --series gust.csv")
    before = [cli(f"check {folder}") for folder in ("wind", "old")]
    for path in [*Path("wind").iterdir(), *old.iterdir()]:
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert [cli(f"check {folder}") for folder in ("wind", "old")] == before
