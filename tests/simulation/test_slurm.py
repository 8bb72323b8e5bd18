"""The script of ``run --slurm``. tests/programs/test_slurm.py submits it to a real Slurm."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from iecwind.simulation import slurm
from tests.simulation.runs import CASES, SET, boxes, calls, make_set
from tests.simulation.toy import needs_posix

pytestmark = needs_posix

SCRIPT = Path(SET, "run.slurm")


@pytest.fixture
def exe(cli):
    return make_set(cli)


def run_task(index):
    subprocess.run(["bash", SCRIPT.resolve()], env=os.environ | {"SLURM_ARRAY_TASK_ID": str(index)}, check=True)


def tasks():
    block = re.search(r"(?s)cases=\(\n(.*?)\)", SCRIPT.read_text())[1]
    return [line.split(",") for line in block.split()]


def edit(old, new):
    assert old in SCRIPT.read_text()
    SCRIPT.write_text(SCRIPT.read_text().replace(old, new))


def test_each_index_runs_its_case(cli, exe):
    cli("run --slurm --exe", exe, SET)
    assert "#SBATCH --array=0-4\n" in SCRIPT.read_text()
    for index in (1, 4):
        run_task(index)
    assert calls("end") == [CASES[1], CASES[4]]
    assert not list(Path().rglob("x"))


def test_the_users_lines_survive_a_resume(cli, exe):
    cli("run --slurm --exe", exe, SET)
    edit("set -eu\n", "#SBATCH --account=vent_é\nmodule load openfast\nset -eu\n")
    edit("--array=0-4", "--array=0-4%2")
    edit("--time=245", "--time=90")
    before = SCRIPT.read_text()
    cli("run --dlc 1.2 --exe", exe, SET)
    assert "Your edits in run.slurm are kept" in cli("run --slurm --exe", exe, SET).err
    assert SCRIPT.read_text() == before.replace("0-4%2", "0-2%2").replace(f"  {CASES[0]}\n  {CASES[1]}\n", "")


def test_an_unedited_script_follows_the_new_time_limit(cli, exe):
    cli("run --slurm", SET)
    assert "edits" not in cli("run --slurm --time-limit 600", SET).err
    assert "#SBATCH --time=15\n" in SCRIPT.read_text()


@pytest.mark.parametrize(("old", "new"), [("exec ", "exec srun "), ("cases=(", "ids=("), ("\n", "\r\n")])
def test_an_edit_that_cannot_be_kept_is_saved_and_named(cli, exe, old, new):
    cli("run --slurm", SET)
    plain = SCRIPT.read_bytes()
    for number in (1, 2):
        edit(old, new)
        edited = SCRIPT.read_bytes()
        assert f"is kept as run.slurm.{number}" in cli("run --slurm", SET).err
        assert (SCRIPT.read_bytes(), Path(f"{SCRIPT}.{number}").read_bytes()) == (plain, edited)


def test_a_forced_script_repeats_its_cases_once(cli, exe):
    cli("run --exe", exe, SET)
    cli("run --slurm --force --case", CASES[2], "--exe", exe, SET)
    run_task(0)
    run_task(0)
    assert calls("end") == sorted([*CASES, CASES[2]])


def test_twins_and_the_cases_of_a_deleted_box_share_a_task(cli):
    exe = make_set(cli, "--dlc 1.1,1.2,2.4 --speeds 8 --seeds 1")
    twins = ["DLC1.1_NTM08.0_S01", "DLC1.2_NTM08.0_S01"]
    cli("run --slurm --exe", exe, SET)
    assert tasks() == [twins, ["DLC2.4_NTM08.0_S01"]]
    cli("run --slurm --delete-boxes --exe", exe, SET)
    assert tasks() == [[*twins, "DLC2.4_NTM08.0_S01"]]
    assert "#SBATCH --time=485\n" in SCRIPT.read_text()
    run_task(0)
    assert (len(calls("end")), boxes()) == (2, [])


def test_the_yaw_errors_of_one_box_are_spread_over_tasks(cli, monkeypatch):
    make_set(cli, "--dlc 6.2 --seeds 1 --ewm turbulent")
    cli("run --slurm --delete-boxes", SET)
    assert list(map(len, tasks())) == [4] * 6
    monkeypatch.setattr(slurm, "MAX_TASKS", 5)
    cli("run --slurm --delete-boxes", SET)
    assert list(map(len, tasks())) == [5, 5, 5, 5, 4]
