"""Cases that are the same simulation."""

import errno
import stat
from pathlib import Path

import pytest

from tests.simulation.runs import SET, boxes, calls, file_of, make_set, read_until, running, wait_for
from tests.simulation.toy import needs_posix

pytestmark = needs_posix

FIRST = "DLC1.1_NTM08.0_S01"
SECOND = "DLC1.2_NTM08.0_S01"


@pytest.fixture
def exe(cli):
    return make_set(cli, "--dlc 1.1,1.2 --speeds 8 --seeds 1")


def output(case):
    return file_of(case, ".out").read_text()


def test_twins_run_once_and_each_has_its_result(cli, exe):
    Path(f"say {FIRST}").write_text("A remark")
    assert "1 case can take the result" in cli("run --dry-run", SET).out
    assert "Ran 2 cases, 1 of them by sharing" in cli("run --exe", exe, SET).out
    assert calls("start") == [FIRST]
    assert file_of(FIRST, ".out").samefile(file_of(SECOND, ".out"))
    assert not file_of(SECOND, ".out").stat().st_mode & stat.S_IWUSR
    assert "A remark" in file_of(SECOND, ".log").read_text()
    assert "0 cases to run, 2 finished" in cli("run --dry-run", SET).out
    assert "stale" not in cli("loads --no-page --channels Process", SET, status=None).err


def test_a_twin_that_finished_earlier_serves_without_a_box(cli, exe):
    cli("run --dlc 1.2 --delete-boxes --exe", exe, SET)
    assert not file_of(FIRST, ".out").exists()
    assert cli("run --dry-run", SET).out.startswith("1 case to run, 1 finished; 0 boxes to make.")
    cli("run --exe", exe, SET)
    assert (calls("start"), boxes(), output(FIRST)) == ([SECOND], [], output(SECOND))


def test_the_result_is_copied_where_there_are_no_links(cli, exe, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr(Path, "hardlink_to", refuse)
    cli("run --exe", exe, SET)
    assert (calls("start"), output(FIRST)) == ([FIRST], output(SECOND))


@pytest.mark.parametrize(("forced", "other"), [(FIRST, SECOND), (SECOND, FIRST)])
def test_a_forced_twin_is_really_run_and_leaves_the_other_alone(cli, exe, forced, other):
    cli("run --exe", exe, SET)
    before = output(other)
    Path(f"cut {forced}").touch()
    cli("run --force --case", forced, "--exe", exe, SET, status=1)
    Path(f"cut {forced}").unlink()
    assert "Ran 1 case." in cli("run --exe", exe, SET).out
    assert output(other) == before != output(forced)


def test_forcing_both_twins_runs_one(cli, exe):
    cli("run --exe", exe, SET)
    before = output(SECOND)
    cli("run --force --exe", exe, SET)
    assert calls("start") == [FIRST, FIRST]
    assert output(FIRST) == output(SECOND) != before


@pytest.mark.parametrize("name", [f"{SECOND}.fst", "ElastoDyn.dat"])
def test_an_edited_case_is_no_twin(cli, exe, name):
    with Path(SET, "runs", SECOND, name).open("a") as file:
        file.write("1 Edited\n")
    cli("run --exe", exe, SET)
    assert calls("start") == [FIRST, SECOND]


def test_a_stale_result_serves_no_twin(cli, exe):
    cli("run --dlc 1.1 --exe", exe, SET)
    Path("model/parts/blade.dat").write_text("a longer blade\n")
    cli("run --dlc 1.2 --exe", exe, SET)
    assert calls("start") == [FIRST, SECOND]


def test_a_failure_is_not_repeated_for_the_twin(cli, exe):
    Path(f"fail {FIRST}").touch()
    assert f"{SECOND}: it is the same simulation as {FIRST}, which failed" in cli("run --exe", exe, SET, status=1).out
    assert calls("start") == [FIRST]


def test_two_runs_of_one_twin_each_simulate_once(exe):
    Path(f"hang {SECOND}").touch()
    with running("--exe", exe, "--dlc", "1.2") as first:
        wait_for(lambda: calls("start"))
        with running("--exe", exe, "--dlc", "1.1") as second:
            read_until(second.stderr, "Waiting")
            Path(f"hang {SECOND}").unlink()
            assert (first.wait(), second.wait()) == (0, 0)
    assert (calls("start"), output(FIRST)) == ([SECOND], output(SECOND))
