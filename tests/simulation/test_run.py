import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from iecwind import run_set
from iecwind.simulation.job import run_job
from iecwind.simulation.plan import plan_runs
from tests.simulation.runs import (
    CASES,
    SET,
    calls,
    file_of,
    is_alive,
    make_set,
    read_until,
    running,
    started_by,
    wait_for,
)
from tests.simulation.toy import needs_posix

pytestmark = needs_posix


@pytest.fixture
def exe(cli):
    return make_set(cli)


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
    jobs = plan_runs(Path(SET).resolve(), [], [CASES[0]], str(exe), 60).jobs
    cli("run --exe", exe, SET)
    assert [(outcome.error, outcome.began) for outcome in run_job(jobs[0])] == [(None, False)]
    assert calls("start") == sorted(CASES)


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


def test_an_output_that_stops_halfway_is_not_finished(cli, exe):
    Path(f"cut {CASES[0]}").touch()
    assert f"{CASES[0]}.out ends at 330 s of 660 s" in cli("run --dlc 1.2 --exe", exe, SET, status=1).out
    assert "1 case to run" in cli("run --dlc 1.2 --dry-run", SET).out
    Path(f"cut {CASES[0]}").unlink()
    assert "Ran 1 case." in cli("run --dlc 1.2 --exe", exe, SET).out


def test_the_end_is_the_one_that_keys_have_set(cli):
    Path("short.toml").write_text("[keys]\nOpenFAST.TMax = 7\n")
    exe = make_set(cli, "short.toml --dlc 1.4")
    cli("run --exe", exe, SET)
    assert "0 cases to run" in cli("run --dry-run", SET).out


def test_a_stamped_output_that_is_cut_off_is_run_again(cli, exe):
    cli("run --exe", exe, SET)
    output = file_of(CASES[2], ".out")
    output.write_text("".join(output.read_text().splitlines(keepends=True)[:6]))
    result = cli("run --exe", exe, SET)
    assert f"The output of {CASES[2]} is cut off" in result.err
    assert calls("end") == sorted([*CASES, CASES[2]])


def test_force_repeats_the_chosen_cases(cli, exe):
    cli("run --exe", exe, SET)
    assert cli("run --force --dlc 1.2 --dry-run", SET).out.startswith("2 cases to run, 0 finished; 0 boxes to make.\n")
    assert "0 cases to run" in cli("run --dry-run", SET).out
    assert "Ran 2 cases." in cli("run --force --dlc 1.2 --exe", exe, SET).out
    assert run_set(SET, case=[CASES[4]], exe=exe, force=True) == {}
    assert calls("end") == sorted([*CASES, *CASES[:2], CASES[4]])


def test_two_runs_share_the_work_and_both_wait_for_all_of_it(exe):
    Path(f"hang {CASES[0]}").touch()
    with running("--exe", exe, "--jobs", "1") as first:
        wait_for(lambda: calls("start"))
        with running("--exe", exe, "--jobs", "1") as second:
            read_until(second.stderr, f"Waiting for another iecwind run, which is at work on {CASES[0]}")
            assert calls("end") == sorted(CASES[1:])
            Path(f"hang {CASES[0]}").unlink()
            assert second.communicate()[0] == "Ran 4 cases; another process finished 1.\n"
        assert first.communicate()[0] == "Ran 1 case; another process finished 4.\n"
    assert (first.returncode, second.returncode) == (0, 0)
    assert calls("start") == sorted(CASES)
    assert not list(Path(SET).rglob(".*"))


def test_a_run_takes_over_the_case_of_one_that_is_killed(exe):
    Path(f"hang {CASES[2]}").touch()
    with running("--exe", exe, "--case", CASES[2]) as first:
        wait_for(lambda: calls("start"))
        with running("--exe", exe, "--case", CASES[2]) as second:
            read_until(second.stderr, "Waiting")
            Path(f"fail {CASES[2]}").touch()
            first.kill()
            assert "Tower strike" in second.communicate()[0]
    assert second.returncode == 1


def test_the_cases_with_warnings_are_named(cli, exe):
    Path(f"say {CASES[3]}").write_text(" Small angle assumption violated in SmllRotTrans\n" * 2 + " Tower strike\n")
    for _ in ("as they run", "and afterwards"):
        out = cli("run --exe", exe, SET).out
        assert "OpenFAST warned in 1 finished case" in out
        assert f"{CASES[3]}: 3 warnings, such as: Small angle assumption violated" in out


def test_no_log_is_promised_for_a_case_that_never_began(cli, exe):
    Path(SET, "NTM08.0_S01.bts").mkdir()
    out = cli("run --exe", exe, SET, status=1).out
    assert f"{CASES[0]}: its box could not be made" in out
    assert out.endswith("Ran 4 cases; 1 FAILED.\n")
