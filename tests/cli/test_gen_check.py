"""What ``gen --check`` tells a person and a CI server, and ``gen`` in a clone that lacks the manifest."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from iecwind import Settings, build_set
from iecwind.loadset.compare.folder import compare_folder
from iecwind.report.comparison_plot import comparison_figure
from tests.loadset.foreign import ecd, eog, write
from tests.simulation.toy import write_model
from tests.support import contents, needs_program

PROJECT = 'class = "IB"\nturbine = "nrel5mw"\ndlc = ["1.2", "1.4", "1.5"]\n'


@pytest.fixture
def golden(cli):
    Path("iecwind.toml").write_text(PROJECT)
    cli("gen")
    return Path("wind")


@pytest.fixture
def only_winds(golden):
    for path in golden.iterdir():
        if path.suffix != ".wnd":
            path.unlink()
    return golden


def edit(path, old="    7.500", new="    7.503"):
    assert old.encode() in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))


def to_crlf(folder):
    for path in folder.iterdir():
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))


def test_another_tools_files_differ_in_their_headers_but_agree(cli):
    write("EOGO.wnd", eog())
    write("ECD+R.wnd", ecd())
    out = cli("gen --class IB --case EOGO,ECD+R --check", status=1).out
    assert "The values agree in every wind file" in out
    assert "add --values" in out
    write("EOGO.wnd", ecd())
    assert "agree in every" not in cli("gen --class IB --case EOGO,ECD+R --check", status=1).out


@pytest.mark.parametrize("more", ["", "--values"])
@pytest.mark.parametrize("folder", ["golden", "only_winds"])
def test_the_input_and_the_winds_that_it_changed_come_first(cli, request, folder, more):
    request.getfixturevalue(folder)
    lines = cli(f"gen --check --rated 11.5 {more}", status=1).out.splitlines()
    assert lines[:2] == ["Changed inputs: rated 11.4 → 11.5", "Changed: 6 wind files"]
    # The ECD turns by 720/V degrees: 76.596 at 9.4 m/s and 75.789 at 9.5.
    assert lines[2].startswith("  ECD+R-2.0.wnd: ")
    assert lines[2].endswith("direction at t = 70.000 s, expected 75.789, found 76.596")
    assert len(lines) < 20


def test_a_clone_with_only_the_winds(cli, only_winds):
    cli("gen --check --values")
    out = cli("gen --check", status=1).out
    assert "The values agree in every wind file" in out
    assert len(out.splitlines()) == 5
    assert "ECD+R.wnd: no longer part of the set" in cli("gen --check --values --dlc 1.5", status=1).out


@pytest.mark.parametrize(
    "order",
    [
        "--class IB --dlc 1.4,1.5,6.1",
        "--class S --vref 41 --iref 0.15 --slope 8 --offshore --decimals 5 --upflow-column --dlc 2.3,3.3",
        "--class IIA --edition 2 --start 0 --dt 0.05 --case EOGO,ECGR,NWP10_SH0.3",
        "--class IB,T --units english --case EOGR+2.0,EWM50",
    ],
)
def test_gen_replaces_its_unedited_winds_without_a_manifest(cli, order):
    cli(f"gen {order} -o all")
    Path("wind").mkdir()
    for path in Path("all").glob("*.wnd"):
        Path("wind", path.name).write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    cli(f"gen {order} --diameter 120")
    cli(f"gen {order} --diameter 120 -o all")
    assert contents("wind") == contents("all")


def test_an_edited_wind_needs_force_without_a_manifest_too(cli, only_winds):
    edit(only_winds / "ECD+R.wnd")
    before = contents(".")
    assert "ECD+R.wnd was written by iecwind, but" in cli("gen --rated 11.5", status=2).err
    assert contents(".") == before
    cli("gen --rated 11.5 --force")
    cli("gen --rated 11.5 --check")


@pytest.mark.parametrize("name", ["ECD+R.wnd", "ECD+R_InflowWind.dat", "NTM03.0_S01.inp", "cases.csv"])
@pytest.mark.parametrize("source", ["other.wnd", "ECD-R.wnd"])
def test_what_others_put_there_is_never_replaced(cli, only_winds, name, source):
    write("other.wnd", ecd())
    (only_winds / name).write_bytes((only_winds / source).read_bytes())
    before = contents(".")
    assert f"{name} was not written by this command" in cli("gen --force", status=2).err
    assert contents(".") == before


def test_without_a_manifest_no_wind_is_removed(cli, only_winds):
    assert "were kept, as the folder had no manifest" in cli("gen --dlc 1.5").err
    assert (only_winds / "ECD+R.wnd").exists()
    assert "ECD+R.wnd was written by iecwind" in cli("gen --case ECD+R --rated 12", status=2).err
    cli("gen --case ECD+R --rated 12 --force")


def test_force_replaces_a_whole_set_with_a_model_that_lost_its_manifest(cli):
    order = f"gen --class IB --dlc 1.2,1.4 --speeds 11 --seeds 1 --model {write_model(Path('model')).as_posix()}"
    cli(order)
    Path("wind/manifest.json").unlink()
    cli(f"{order} --start 30 --direction 5", status=2)
    cli(f"{order} --start 30 --direction 5 --force")
    cli(f"{order} --start 30 --direction 5 --check")

    Path("wind/manifest.json").unlink()
    next(Path("wind/runs").glob("*/*.fst")).write_text("my own model")
    assert "not written by this command" in cli(f"{order} --force", status=2).err


def test_line_ends_take_one_line_and_hide_no_change(cli, golden):
    to_crlf(golden)
    first, last = cli("gen --check", status=1).out.splitlines()
    assert first.startswith(f"Only line ends differ in {len(contents(golden))} files")
    assert '"* -text" into wind/.gitattributes' in first
    assert last.startswith("FAILED")
    cli("gen --check --values")
    edit(golden / "ECD+R.wnd")
    lines = cli("gen --check", status=1).out.splitlines()
    assert len(lines) == 4
    assert lines[1].startswith("  ECD+R.wnd: 1 value differs, by up to 0.003")


@needs_program("git")
def test_the_remedy_for_line_ends_works_in_a_real_clone(cli, golden):
    def git(*arguments):
        settings = ["user.name=a", "user.email=a@example.org", "core.autocrlf=true", "commit.gpgsign=false"]
        options = [word for setting in settings for word in ("-c", setting)]
        clean = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
        subprocess.run(["git", *options, *arguments], check=True, capture_output=True, env=clean)

    git("init")
    git("add", ".")
    git("commit", "-m", "Add the set")
    git("clone", ".", "first")
    assert "Only line ends differ" in cli("gen first/iecwind.toml --check", status=1).out
    Path("first/wind/.gitattributes").write_text("* -text\n")
    cli("gen first/iecwind.toml")
    git("-C", "first", "add", ".")
    git("-C", "first", "commit", "-m", "Keep the line ends")
    git("clone", "first", "second")
    cli("gen second/iecwind.toml --check")


@pytest.mark.parametrize("more", ["", "--values"])
@pytest.mark.parametrize("folder", ["golden", "only_winds"])
def test_a_stray_wind_is_named_and_changes_no_verdict(cli, request, folder, more):
    wind = request.getfixturevalue(folder)
    status = cli(f"gen --check {more}", status=None).status
    (wind / "OLD.wnd").write_bytes((wind / "ECD+R.wnd").read_bytes())
    (wind / "NTM03.0_S01.wnd").write_bytes(b"\x9d\xff\x04\0" + bytes(range(256)))
    for name in ("NTM03.0_S01.bts", "report.html", "notes.txt", "logger.wnd"):
        (wind / name).write_text("mine")
    out = cli(f"gen --check {more}", status=status).out
    assert "Stray, which does not fail the check: 1 wind file\n  OLD.wnd: not part of the set" in out


def test_json_and_csv(cli, golden):
    edit(golden / "ECD+R.wnd")
    (golden / "EWSV+03.0.wnd").unlink()
    document = json.loads(cli("gen --check --seeds 1 --values --format json", status=1).out)
    assert (document["ok"], document["compared"], document["differences"]) == (False, "values", 2)
    assert document["changed_inputs"] == [{"name": "seeds", "old": None, "new": 1}]
    largest = [document["largest"][key] for key in ("file", "time", "column", "expected", "found", "difference")]
    assert largest == ["ECD+R.wnd", 65, "gust", 7.5, 7.503, 0.003]
    result = cli("gen --check --format csv", status=1)
    rows = list(csv.DictReader(result.out.splitlines()))
    assert len(rows) == len(contents(golden)) + 1
    failed = [(row["file"], row["kind"]) for row in rows if row["fails"] == "True"]
    assert failed == [("ECD+R.wnd", "values"), ("EWSV+03.0.wnd", "missing")]
    assert "FAILED: 2 differences" in result.err


def test_junit(cli, golden):
    def outcomes(status):
        before = contents(golden)
        cli("gen --check --junit reports/wind.xml", status=status)
        assert contents(golden) == before
        suite = ElementTree.parse("reports/wind.xml").find("testsuite")
        assert int(suite.get("tests")) == len(suite.findall("testcase")) > len(list(golden.glob("*.wnd")))
        assert int(suite.get("failures")) == len(suite.findall("testcase/failure"))
        return {test.get("name"): (part.tag, part.get("message")) for test in suite.iter("testcase") for part in test}

    assert outcomes(0) == {}
    to_crlf(golden)
    edit(golden / "ECD+R.wnd")
    edit(golden / "ECD+R.wnd", "class = IB", "class = <\x01&")
    write("a&b.wnd", eog())
    found = outcomes(1)
    assert {name: tag for name, (tag, _) in found.items()} == {
        "ECD+R.wnd": "failure",
        "a&b.wnd": "skipped",
        "line ends": "failure",
    }
    assert "found 7.503" in found["ECD+R.wnd"][1]


def test_the_plot_shows_old_new_and_their_difference(cli):
    table = ecd()
    table[51, 7] += 0.003
    write("ECD+R.wnd", table)
    load_set = build_set(Settings(wind_class="IB", case=("ECD+R",)))
    both, difference = comparison_figure(compare_folder(load_set, Path("wind"), values=True, tolerance=None)).axes
    old, new = (np.interp(65, *line.get_data()) for line in both.lines)
    assert (old, new, both.get_ylabel()) == (7.503, 7.5, "Gust (m/s)")
    assert difference.lines[0].get_ydata() == pytest.approx(0.003 * (np.arange(102) == 51))


@pytest.mark.parametrize(("more", "status"), [("", 0), ("--rated 12", 1), ("-o nowhere", 1), ("--values --dt 0.5", 0)])
def test_a_plot_is_written_whatever_the_verdict(cli, golden, more, status):
    cli(f"gen --check --plot old-new.png {more}", status=status)
    assert Path("old-new.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("style", ["table", "csv", "json"])
def test_output_survives_an_ascii_locale(golden, style):
    write("Böe σ.wnd", eog())
    command = [sys.executable, "-m", "iecwind", "gen", "--check", "--rated", "11.5", "--format", style]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, b"Traceback" in done.stderr) == (1, False)
    assert b"e \\u03c3.wnd" in done.stdout
    assert style == "json" or b"rated 11.4 -> 11.5" in done.stdout + done.stderr


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ("--values", "belong to --check"),
        ("--tolerance 0", "belong to --check"),
        ("--junit a.xml", "belong to --check"),
        ("--check --tolerance 0.1", "belongs to --values"),
        ("--check --values --tolerance nan", "finite"),
        ("--check --values --tolerance inf", "finite"),
        ("--check --values --tolerance -1", "0 or more"),
        ("--check --junit iecwind.toml", ".xml"),
        ("--check --junit a.xml --plot wind/ECD+R.wnd", ".png"),
    ],
)
def test_bad_options_write_nothing(cli, golden, more, cause):
    before = contents(".")
    assert cause in cli(f"gen --rated 12 {more}", status=2).err
    assert contents(".") == before


def test_plain_gen_loads_nothing_of_the_check(golden):
    command = [sys.executable, "-X", "importtime", "-m", "iecwind", "gen", "--rated", "12"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "iecwind.loadset.folder" in loaded
    assert [name for name in ("gen_check", "loadset.compare", "own_files", "iecwind.report") if name in loaded] == []
