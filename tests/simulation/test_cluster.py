"""``run --scheduler``, on a Dask cluster of this machine."""

import os
import signal
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.simulation.runs import (
    CASES,
    SET,
    boxes,
    calls,
    is_alive,
    make_set,
    read_until,
    running,
    started_by,
    wait_for,
)
from tests.simulation.toy import needs_posix
from tests.support import needs_package

pytestmark = [needs_posix, needs_package("distributed")]


class Cluster:
    def __init__(self, processes):
        self.processes = processes
        self.scheduler = self.start(
            "scheduler", "--port", "0", "--dashboard-address", "127.0.0.1:0", log=subprocess.PIPE
        )
        self.address = next(line.split()[-1] for line in self.scheduler.stderr if "Scheduler at" in line)

    def start(self, program, *arguments, log=subprocess.DEVNULL):
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", "--host", "127.0.0.1", "--no-dashboard"]
        process = self.processes.enter_context(subprocess.Popen([*command, *arguments], stderr=log, text=True))
        self.processes.callback(process.kill)
        return process

    def add_worker(self):
        self.start("worker", self.address, "--nthreads", "1", "--no-nanny", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture
def cluster(cli):
    with ExitStack() as processes:
        yield Cluster(processes)


def test_a_cluster_finishes_although_a_worker_is_killed(cli, cluster):
    exe = make_set(cli)
    Path(f"hang {CASES[2]}").touch()
    cluster.add_worker()
    cluster.add_worker()
    with running("--exe", exe, "--scheduler", cluster.address) as run:
        wait_for(lambda: CASES[2] in calls("start"))
        os.kill(started_by(CASES[2])[1], signal.SIGKILL)
        wait_for(lambda: calls("start").count(CASES[2]) == 2)
        Path(f"hang {CASES[2]}").unlink()
        assert "Ran 5 cases" in run.communicate(timeout=60)[0]
    assert calls("end") == sorted(CASES)
    assert len(boxes()) == 2


def test_a_cluster_is_waited_for_shares_twins_and_deletes_boxes(cli, cluster):
    exe = make_set(cli, "--dlc 1.1,1.2 --speeds 8 --seeds 3")
    with running("--exe", exe, "--scheduler", cluster.address, "--delete-boxes") as run:
        read_until(run.stderr, "has no workers")
        cluster.add_worker()
        assert "Ran 6 cases, 3 of them by sharing" in run.communicate(timeout=60)[0]
    assert (len(calls("start")), boxes()) == (3, [])


@pytest.mark.parametrize("kill", ["SIGTERM", "SIGKILL"])
def test_the_workers_stop_with_the_command(cli, cluster, kill):
    exe = make_set(cli)
    Path(f"hang {CASES[0]}").touch()
    with running("--exe", exe, "--scheduler", cluster.address) as run:
        # A worker that is there already may take a later case, before the first has reached it.
        read_until(run.stderr, "has no workers")
        cluster.add_worker()
        wait_for(lambda: calls("start"))
        run.send_signal(getattr(signal, kill))
        assert "Traceback" not in run.communicate(timeout=60)[1]
    wait_for(lambda: not is_alive(started_by(CASES[0])[0]))
    assert (calls("start"), calls("end")) == ([CASES[0]], [])


def test_a_scheduler_that_dies_is_reported_plainly(cli, cluster):
    exe = make_set(cli)
    with running("--exe", exe, "--scheduler", cluster.address) as run:
        read_until(run.stderr, "has no workers")
        cluster.scheduler.kill()
        out, err = run.communicate(timeout=120)
    assert run.returncode == 1
    assert "Traceback" not in err, err
    assert out.count(f"the Dask scheduler at {cluster.address} was lost") == 5
    assert out.endswith("Ran 0 cases; 5 FAILED.\n")
    assert not list(Path(SET).rglob("*.log"))
