import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from iecwind.simulation.job import run_case
from iecwind.simulation.plan import plan_runs
from tests.simulation.toy import STAND_IN, needs_posix, write_model

pytestmark = needs_posix

# A folder name that a shell would act on.
SET = "set $(touch x); 'a'"
CASES = [f"DLC1.2_NTM08.0_S0{n}" for n in (1, 2)] + [f"DLC2.3_EOG{speed}" for speed in ("R-2.0", "R+2.0", "O")]


@pytest.fixture
def exe(cli, tmp_path):
    write_model(Path("model"))
    cli("gen --class IB --model model/toy.fst --dlc 1.2,2.3 --speeds 8 --seeds 2 --box-dt 2 --grid-points 5 -o", SET)
    path = tmp_path / "open fast"
    path.write_text(STAND_IN)
    path.chmod(0o755)
    return path


def calls(word):
    lines = Path("calls.txt").read_text().splitlines() if Path("calls.txt").exists() else []
    return sorted(line.split()[1] for line in lines if line.startswith(word))


def started_by(case):
    """The process of a case's latest start, and its parent."""
    lines = [line.split() for line in Path("calls.txt").read_text().splitlines()]
    return [(int(line[2]), int(line[3])) for line in lines if line[:2] == ["start", case]][-1]


def is_alive(process_id):
    """A process that has ended, and that nobody has waited for yet, does not count."""
    try:
        return psutil.Process(process_id).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_for(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("waited a minute in vain")


def test_boxes_are_made_cases_run_and_nothing_is_repeated(cli, exe):
    assert "Ran 5 cases" in cli("run --exe", exe, SET).out
    assert len(list(Path(SET).glob("*.bts"))) == 2
    Path(SET, "NTM08.0_S01.bts").unlink()
    assert "0 cases to run, 5 finished" in cli("run --exe", exe, SET).out
    assert calls("start") == sorted(CASES)


def test_a_change_to_the_model_runs_the_cases_again(cli, exe):
    cli("run --exe", exe, SET)
    Path("model/parts/blade.dat").write_text("a longer blade\n")
    assert "Ran 3 cases" in cli("run --dlc 2.3 --exe", exe, SET).out


def test_a_failure_and_a_hang_stop_no_other_case(cli, exe):
    Path(f"fail {CASES[0]}").touch()
    Path(f"hang {CASES[2]}").touch()
    out = cli("run --time-limit 2 --exe", exe, SET, status=1).out
    assert f"{CASES[0]}: exit status 1: FAST_Solution:Tower strike." in out
    assert f"{CASES[2]}: stopped at the time limit of 2 s" in out
    assert len(calls("end")) == 3
    assert "Tower strike" in Path(SET, "runs", CASES[0], f"{CASES[0]}.log").read_text()


@pytest.mark.parametrize("kill", ["SIGKILL", "SIGTERM", "SIGINT"])
def test_a_killed_run_goes_on_where_it_stopped(cli, exe, kill):
    Path(f"hang {CASES[2]}").touch()
    command = [sys.executable, "-m", "iecwind", "run", SET, "--exe", exe, "--jobs", "1"]
    restore = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.default_int_handler)}
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, **restore) as process:
        wait_for(lambda: CASES[2] in calls("start"))
        process.send_signal(getattr(signal, kill))
    time.sleep(0.3)
    Path(f"hang {CASES[2]}").unlink()
    assert "Ran 3 cases" in cli("run --exe", exe, SET).out
    assert calls("start") == sorted([*CASES, CASES[2]])
    assert calls("end") == sorted(CASES)


def wrapped(exe):
    """A script that calls the program, as one that loads a cluster's modules does."""
    script = Path("wrapper.sh")
    script.write_text(f'#!/bin/sh\n"{exe}" "$@"\nexit $?\n')
    script.chmod(0o755)
    return script


@pytest.mark.parametrize("kill", ["SIGKILL", "SIGTERM"])
def test_a_silent_run_behind_a_wrapper_ends_with_iecwind(cli, exe, kill):
    Path(f"hang {CASES[2]}").touch()
    command = [sys.executable, "-m", "iecwind", "run", SET, "--exe", wrapped(exe), "--case", CASES[2]]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        wait_for(lambda: calls("start"))
        process.send_signal(getattr(signal, kill))
    wait_for(lambda: not is_alive(started_by(CASES[2])[0]))
    assert calls("end") == []


def test_the_time_limit_ends_a_run_behind_a_wrapper(cli, exe):
    Path(f"hang {CASES[2]}").touch()
    assert "time limit" in cli("run --time-limit 1 --case", CASES[2], "--exe", wrapped(exe), SET, status=1).out
    assert calls("end") == []


def test_a_task_that_finds_its_case_finished_returns(cli, exe):
    jobs = plan_runs(Path(SET).resolve(), [], [CASES[0]], str(exe), 60).runs
    cli("run --exe", exe, SET)
    assert run_case(jobs[0], box_error="the disk is full") is None
    assert calls("start") == sorted(CASES)


def test_a_dask_cluster_finishes_although_a_worker_is_killed(cli, exe):
    import distributed

    Path(f"hang {CASES[2]}").touch()
    options = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 0, "silence_logs": 50}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        address = cluster.scheduler_address
        worker = [
            sys.executable,
            "-m",
            "distributed.cli.dask_worker",
            address,
            "--host",
            "127.0.0.1",
            "--nthreads",
            "1",
        ]
        workers = [subprocess.Popen([*worker, "--no-nanny", "--no-dashboard"], stderr=subprocess.DEVNULL) for _ in "ab"]
        try:
            client.wait_for_workers(2, timeout=60)
            command = [sys.executable, "-m", "iecwind", "run", SET, "--exe", exe, "--scheduler", address]
            with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as run:
                wait_for(lambda: CASES[2] in calls("start"))
                os.kill(started_by(CASES[2])[1], signal.SIGKILL)
                wait_for(lambda: calls("start").count(CASES[2]) == 2)
                Path(f"hang {CASES[2]}").unlink()
                assert "Ran 5 cases" in run.communicate(timeout=60)[0]
        finally:
            for process in workers:
                process.kill()
                process.wait()
    assert calls("end") == sorted(CASES)
    assert len(list(Path(SET).glob("*.bts"))) == 2


def test_each_index_of_the_slurm_script_runs_its_case(cli, exe):
    cli("run --slurm --exe", exe, SET)
    script = Path(SET, "run.slurm").resolve()
    assert "#SBATCH --array=0-4\n" in script.read_text()
    for index in (1, 4):
        subprocess.run(["bash", script], env=os.environ | {"SLURM_ARRAY_TASK_ID": str(index)}, check=True)
    assert calls("end") == [CASES[1], CASES[4]]
    assert not list(Path().rglob("x"))


def test_what_cannot_run_is_said_first(cli, exe):
    assert "is not a program" in cli("run --exe nowhere", SET, status=2).err
    cli("gen --class IB --dlc 1.4")
    assert "gen --model" in cli("run wind --exe", exe, status=2).err


def test_a_set_that_left_its_model_behind_keeps_its_results(cli, exe):
    cli("run --exe", exe, SET)
    Path("archive").mkdir()
    Path(SET).rename("archive/set")
    assert "0 cases to run, 5 finished" in cli("run archive/set --exe", exe).out
    fst = Path("archive/set/runs", CASES[0], f"{CASES[0]}.fst")
    fst.write_text(fst.read_text() + "edited")
    assert "1 case to run" in cli("run archive/set --dry-run").out


def test_a_change_to_wamit_data_runs_the_cases_again(cli, exe):
    Path("model/parts/blade.dat").write_text('A title\nA remark\n"hull" PotFile\n')
    Path("model/parts/hull.hst").write_text("1")
    cli("run --exe", exe, SET)
    Path("model/parts/hull.hst").write_text("22")
    assert "5 cases to run" in cli("run --dry-run", SET).out


def test_outputs_of_an_earlier_order_are_not_those_of_a_set_without_a_model(cli, exe):
    cli("run --exe", exe, SET)
    cli("gen --class IIIC --dlc 2.3 -o", SET)
    assert cli("loads", SET, status=1).err.count("stale") == 3
