"""``run --delete-boxes``."""

import json
from pathlib import Path

import pytest

from iecwind import run_set
from tests.simulation.runs import SET, boxes, calls, make_set, most_boxes, read_until, running, wait_for
from tests.simulation.toy import needs_posix
from tests.support import manifest

pytestmark = needs_posix

BOXES = [f"NTM08.0_S0{seed}.bts" for seed in (1, 2, 3)]
PRODUCTION = "DLC1.2_NTM08.0_S01"


@pytest.fixture
def exe(cli):
    """Each of three boxes has a case in DLC 1.2 and one in DLC 2.4, and these are far apart in the set's order."""
    path = make_set(cli, "--dlc 1.2,2.4 --speeds 8 --seeds 3")
    assert sorted(case["wind_file"] for case in manifest(SET)["cases"]) == sorted(2 * BOXES)
    return path


def test_one_worker_has_one_box_at_a_time(cli, exe):
    assert "Ran 6 cases" in cli("run --delete-boxes --jobs 1 --exe", exe, SET).out
    assert (most_boxes(), boxes()) == (1, [])
    assert "0 cases to run, 6 finished" in cli("run --dry-run", SET).out


@pytest.mark.parametrize(("keep", "left"), [(None, []), (True, BOXES)])
def test_a_lean_set_deletes_its_boxes_unless_told_to_keep_them(exe, keep, left):
    stored = manifest(SET)
    stored["inputs"]["lean"] = True
    Path(SET, "manifest.json").write_text(json.dumps(stored))
    assert run_set(SET, exe=exe, keep_boxes=keep) == {}
    assert boxes() == left


def test_failed_cases_do_not_fill_the_disk_with_boxes(cli, exe):
    Path(f"fail {PRODUCTION}").touch()
    cli("run --delete-boxes --exe", exe, SET, status=1)
    assert boxes() == []


def test_only_a_box_that_can_be_made_again_is_deleted(cli, exe):
    cli("turb", SET)
    foreign, linked, _ = (Path(SET, name) for name in BOXES)
    foreign.write_bytes(foreign.read_bytes().replace(b"Made by iecwind", b"Made by TurbSim"))
    linked.symlink_to(linked.rename("elsewhere.bts").absolute())
    cli("run --delete-boxes --exe", exe, SET)
    assert boxes() == BOXES[:2]
    assert linked.is_file()


def test_boxes_that_an_earlier_run_left_are_deleted(cli, exe):
    cli("run --exe", exe, SET)
    cli("run --delete-boxes --dry-run", SET)
    assert boxes() == BOXES
    cli("run --delete-boxes --exe", exe, SET)
    assert boxes() == []


def test_a_box_stays_while_another_run_uses_it(cli, exe):
    Path(f"hang {PRODUCTION}").touch()
    with running("--delete-boxes", "--exe", exe, "--case", PRODUCTION) as other:
        wait_for(lambda: calls("start"))
        cli("run --delete-boxes --dlc 2.4 --exe", exe, SET)
        assert boxes() == BOXES[:1]
        Path(f"hang {PRODUCTION}").unlink()
        assert other.wait() == 0
    assert boxes() == []


def test_two_runs_have_a_box_each(exe):
    Path(f"hang {PRODUCTION}").touch()
    arguments = ("--delete-boxes", "--exe", exe, "--jobs", "1")
    with running(*arguments) as first:
        wait_for(lambda: calls("start"))
        with running(*arguments) as second:
            read_until(second.stderr, "Waiting")
            Path(f"hang {PRODUCTION}").unlink()
            assert (first.wait(), second.wait()) == (0, 0)
    assert (len(calls("start")), most_boxes(), boxes()) == (6, 2, [])
