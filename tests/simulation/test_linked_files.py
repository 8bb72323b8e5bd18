"""Every file that a model leads to is in a run's stamp, and is still reached from a case's copies."""

import os
import re
from pathlib import Path

import pytest

from iecwind.formats.manifest import read_manifest
from iecwind.simulation.openfast import stamp
from tests.simulation.offshore_toy import DATA, EVERY_MODULE, RUN, write_offshore_model, write_project, write_stand_in
from tests.simulation.toy import needs_posix

pytestmark = needs_posix


def finish(cli, keys=""):
    write_project(write_offshore_model(Path("model")), keys)
    cli("gen")
    cli("run wind --exe", write_stand_in())
    assert is_finished(cli)


def is_finished(cli):
    result = cli("run wind --dry-run", status=None)
    assert result.status == 0 or "run iecwind gen again" in result.err
    return "0 cases to run, 1 finished" in result.out


@pytest.mark.parametrize("keys", ["", EVERY_MODULE], ids=["original modules", "copied modules"])
def test_a_change_to_any_file_ends_a_result(cli, keys):
    finish(cli, keys)
    for name in DATA:
        path = Path("model", name)
        path.write_text(f"other {name}\n")
        assert not is_finished(cli), name
        path.write_text(f"holds {name}\n")
        assert is_finished(cli), name
    for name in ("notes.txt", "waves.png"):
        Path("model/sea", name).write_text("other")
    assert is_finished(cli)


def named(file, pattern):
    return re.search(pattern, (RUN / file).read_text())[1]


def test_the_copies_of_modules_lead_to_the_same_data(cli):
    finish(cli, EVERY_MODULE)
    names = {
        "sea/soil.dat": named("SubDyn.dat", r'1 0 0 0 0 0 0 "(.*)"'),
        "sea/clay": named("SubDyn.dat", r'2 0 0 0 0 0 0 "(.*)" ! not notes.txt'),
        "sea/waves.Elev": named("SeaState.dat", r'"(.*)" +WvKinFile') + ".Elev",
        # MoorDyn reads at most 40 signs, and no slash.
        "rope.txt": named("Mooring.dat", r"685 ([\w.-]{1,40})\|2e9 "),
        "sea/damping.txt": named("Mooring.dat", r"\|2e9 ([\w.-]{1,40}) 0\n"),
        "sea/200m_bed.txt": named("Mooring.dat", r'"([\w.-]{1,40})" WtrDpth'),
        "sea/record.dat": named(named("Mooring.dat", r'"([\w.-]{1,40})" WaterKin'), r'"(.*)" +WaveKinFile'),
    }
    assert {name: (RUN / spelt).read_text() for name, spelt in names.items()} == {n: f"holds {n}\n" for n in names}
    assert "see notes.txt" in (RUN / "SubDyn.dat").read_text()


def test_a_large_file_counts_by_its_content(cli):
    finish(cli)
    with Path("model/sea/waves.Elev").open("r+b") as file:
        file.truncate(21_000_000)
    cli("run wind --exe", write_stand_in())
    with Path("model/sea/waves.Elev").open("r+b") as file:
        file.write(b"other")
    assert not is_finished(cli)


def test_a_user_routine_finds_its_table_and_a_second_controller_its_input(cli):
    write_project(write_offshore_model(Path("model")), "ServoDyn.VSContrl = 3")
    Path("model/parts/spd_trq.dat").write_text("a table")
    Path("model/parts/pitch.ipt").write_text("not used")
    Path("model/other.in").write_text("gains")
    with Path("model/parts/DISCON.IN").open("a") as file:
        file.write('1 ! Ext_Mode\n"other.in" ! DLL_InFile\n')
    cli("gen")
    assert (RUN / "spd_trq.dat").read_text() == "a table"
    assert not (RUN / "pitch.ipt").exists()
    assert (RUN / named("DISCON.IN", r'"(.*)" ! DLL_InFile')).samefile("model/other.in")
    cli("run wind --exe", write_stand_in())
    Path("model/parts/spd_trq.dat").write_text("another table")
    assert not is_finished(cli)


# A case of the toy, and the stamp that the first release wrote for it.
OLD_FILES = {
    "wind/runs/EOGO/EOGO.fst": 'A\nB\n"../../../model/sub.dat" SubFile\n"own.dat" EDFile\n"../../gust.wnd" InflowFile\n',  # noqa: E501
    "wind/runs/EOGO/own.dat": 'A\nB\n"../../../model/hull" PotFile\n',
    "wind/runs/EOGO/EOGO.out": "",
    "wind/gust.wnd": "a gust\n",
    "model/sub.dat": 'A\nB\n1 0 0 0 0 0 0 "soil.dat"\n',
    "model/soil.dat": "sand\n",
    "model/hull.hst": "1\n",
    "model/hull.12d": "",
}
OLD_STAMP = """\
56b8cb1e1e5d60cefb6d904bc552c19894ff644faaedb58e9249279b1cd552c2
018dbb1eff450f7b2ac7375fa117d0012981cf27bb57298877942ede85afe3da
73aba80172f2269a7bf5697c86f93bd1363e64074526ae4ea20c53b5e0ca7027
910a42a15e002f0a3f23039e60c7f3be952cfce66d9eb94f2588a3b66f53e6fa
"""


@pytest.fixture
def old_run(cli):
    write_project(write_offshore_model(Path("model")))
    cli("gen")
    for name, text in OLD_FILES.items():
        Path(name).write_text(text)
    os.truncate("model/hull.12d", 20_000_001)
    (RUN / "EOGO.stamp").write_text(OLD_STAMP)
    (case,) = read_manifest(Path("wind")).cases
    return lambda: stamp.freshness(Path("wind"), case, RUN / "EOGO.out")


def make_newer(name):
    later = (RUN / "EOGO.stamp").stat().st_mtime + 10
    os.utime(name, (later, later))


def test_a_stamp_of_the_first_release_stays_finished(old_run):
    make_newer("model/sub.dat")
    assert old_run() == "fresh"
    Path("model").rename("elsewhere")
    assert old_run() == "unchecked"


@pytest.mark.parametrize("name", ["model/soil.dat", "model/hull.12d"])
def test_it_ends_with_a_newer_file_of_which_it_holds_no_digest(old_run, name):
    make_newer(name)
    assert old_run() == "stale"


def test_it_ends_with_a_change_to_a_file_that_it_knows(old_run):
    Path("model/hull.hst").write_text("2\n")
    os.utime("model/hull.hst", (0, 0))
    assert old_run() == "stale"
