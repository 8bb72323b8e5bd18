"""A model in a folder whose name OpenFAST or ROSCO would cut off."""

import json
import re
from pathlib import Path

import pytest

from iecwind.formats.openfast_input import InputFile
from tests.simulation.offshore_toy import DATA, EVERY_MODULE, RUN, write_offshore_model, write_project, write_stand_in
from tests.simulation.toy import needs_posix, write_model
from tests.support import contents, manifest

pytestmark = needs_posix

ODD = "My Turbine #2"
FOLDERS = ["a b", "a#b", "a%b", "a'b", "a,b", "a!b", "a;b", 'a"b', "long" * 40 + "/" + "deep" * 30]


def first_word(path, key, comments, separators, longest):
    """A key's value as the parsers in NWTC_IO.f90 and ROSCO_Helpers.f90 get it."""
    (line,) = [line for line in path.read_text("utf-8").splitlines() if f"{key}  -" in line]
    line = re.split(f"[{comments}]", line)[0]
    return re.findall(f"[^{separators}\"']+", line)[0][:longest]


def read_by_openfast(path, key):
    return path.parent / first_word(path, key, "!#%", " ,;", 200)


def read_by_rosco(path, key):
    return path.parent / first_word(path, key, "\n", " ,;!", 200)


@pytest.mark.parametrize("name", FOLDERS, ids=lambda name: name[:4])
def test_each_reader_reaches_the_content_of_the_model(cli, name):
    model = write_model(Path(name))
    before = contents(name)
    order = ["gen --class IB --dlc 1.4,4.1 --speeds 11 --model", model]
    assert "the set has copies" in cli(*order).err
    gust, stop = Path("wind/runs/DLC1.4_ECD+R"), Path("wind/runs/DLC4.1_NWP11.0")
    assert read_by_openfast(gust / "AeroDyn.dat", "AFNames").read_text() == "a blade\n"
    assert read_by_openfast(gust / "ServoDyn.dat", "DLL_FileName").read_bytes() == b"\0"
    for run in (gust, stop):
        controller_input = read_by_openfast(run / "ServoDyn.dat", "DLL_InFile")
        assert read_by_rosco(controller_input, "PerfFileName").read_text() == "a blade\n"
    assert set(contents("wind")) == {*manifest("wind")["files"], "manifest.json"}
    assert contents(name) == before
    cli("check wind")
    cli(*order, "--check")


@pytest.mark.parametrize(("model", "output"), [("Größe(2)", "wind"), (ODD, f"{ODD}/wind"), ("model", ODD)])
def test_nothing_is_copied_where_the_paths_can_be_read(cli, model, output):
    cli("gen --class IB --dlc 1.4,4.1 --speeds 11 --model", write_model(Path(model)), "-o", output)
    assert not Path(output, "model_copies").exists()


def test_openfast_4_reads_a_space_in_the_name_of_a_controller(cli):
    write_project(write_offshore_model(Path("a b")))
    cli("gen")
    assert '"../../../a b/lib.so"' in (RUN / "ServoDyn.dat").read_text()


def test_on_windows_every_name_is_ascii(cli, monkeypatch):
    monkeypatch.setattr("iecwind.simulation.openfast.names.ASCII_ONLY", True)
    write_project(write_offshore_model(Path("Größe")))
    cli("gen")
    files = contents("wind")
    assert not [name for name, data in files.items() if "ö".encode() in data or not name.isascii()]
    assert {f"holds {name}\n".encode() for name in DATA} <= set(files.values())


def test_a_name_in_the_windows_code_page_is_found(tmp_path):
    (tmp_path / "Flügel.dat").touch()
    file = InputFile.parse(tmp_path / "ed.dat", 'A\nB\n"Flügel.dat" BldFile\n'.encode("cp1252"))
    assert file.file("BldFile") == tmp_path / "Flügel.dat"


def test_a_change_to_an_original_is_not_ignored(cli):
    write_project(write_offshore_model(Path(ODD)), EVERY_MODULE)
    exe = write_stand_in()
    cli("gen")
    cli("run wind --exe", exe)
    Path(ODD, "sea/waves.Elev").write_text("higher waves")
    assert "stale" in cli("loads wind", status=1).err
    assert "waves.Elev: is new or changed since gen copied it" in cli("run wind --exe", exe, status=2).err
    assert (RUN / "EOGO.out").exists()
    cli("gen --check", status=1)
    cli("gen")
    assert Path(f"{read_by_openfast(RUN / 'SeaState.dat', 'WvKinFile')}.Elev").read_text() == "higher waves"
    assert "Ran 1 case" in cli("run wind --exe", exe).out
    Path(ODD).rename("elsewhere")
    assert "1 finished" in cli("run wind --dry-run").out


def test_a_controller_that_is_built_later_is_noticed(cli):
    write_project(write_model(Path(ODD)))
    Path(ODD, "lib.so").unlink()
    assert "does not exist" in cli("gen").err
    assert read_by_openfast(RUN / "ServoDyn.dat", "DLL_FileName").name == "lib.so"
    Path(ODD, "lib.so").write_bytes(b"\0")
    assert "run iecwind gen again" in cli("run wind --dry-run", status=2).err


def write_wheel(folder, library):
    """As auditwheel leaves it: only the first library says where the others are."""
    files = {
        library: b"\0$ORIGIN/../libs\0libfirst.so.5\0",
        "libs/libfirst.so.5": b"\0libsecond.so\0",
        "libs/libsecond.so": b"\0",
        "libs/libunused.so": b"\0",
    }
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder / library


def test_a_controller_is_copied_with_the_libraries_that_it_loads(cli):
    write_project(write_model(Path(ODD)))
    cli("gen --controller", write_wheel(Path("env #1"), "lib/discon.so"))
    copy = read_by_openfast(RUN / "ServoDyn.dat", "DLL_FileName")
    assert set(contents(copy.resolve().parents[1])) == {"lib/discon.so", "libs/libfirst.so.5", "libs/libsecond.so"}
    assert not list(Path("wind").rglob("lib.so"))
    Path("env #1/libs/libsecond.so").write_bytes(b"\0\0")
    assert "libsecond.so: is new or changed" in cli("run wind --dry-run", status=2).err


def test_what_cannot_be_copied_is_refused(cli):
    write_project(write_model(Path(ODD)))
    assert "would not find the libraries" in cli("gen --controller", write_wheel(Path("env"), "a#/x.so"), status=2).err
    with Path(ODD, "lib.so").open("r+b") as file:
        file.truncate(200_000_001)
    assert "too large to copy" in cli("gen", status=2).err
    assert not Path("wind").exists()


@pytest.mark.parametrize("content", [[], {"format": 2, "copies": {}}, {"format": 1, "copies": {"a": {"path": 1}}}])
def test_a_damaged_list_of_originals_is_refused(cli, content):
    write_project(write_model(Path(ODD)))
    cli("gen")
    Path("wind/model_copies/originals.json").write_text(json.dumps(content))
    assert "originals.json: is damaged" in cli("run wind --dry-run", status=2).err
    cli("gen --force")
    cli("run wind --dry-run")
