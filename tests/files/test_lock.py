"""The lock that keeps two writers apart."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from iecwind.files.lock import BusyError, locked

HOLDER = """
import sys, time
from pathlib import Path
from iecwind.files.lock import locked
with locked(Path(sys.argv[1])):
    print("held", flush=True)
    time.sleep(60)
"""


def test_a_lock_is_held_until_its_process_is_killed(tmp_path):
    guarded = tmp_path / "box.bts"
    with subprocess.Popen([sys.executable, "-c", HOLDER, str(guarded)], stdout=subprocess.PIPE) as holder:
        assert holder.stdout.readline().strip() == b"held"
        with pytest.raises(BusyError), locked(guarded, wait=False):
            pass
        holder.kill()
    with locked(guarded, wait=False):
        assert len(list(tmp_path.iterdir())) == 1
    assert not list(tmp_path.iterdir())


def test_no_update_is_lost_between_writers_that_wait(tmp_path):
    counter = tmp_path / "counter"
    counter.write_text("0")

    def add_one(_):
        with locked(counter):
            value = int(counter.read_text())
            time.sleep(0.002)
            counter.write_text(str(value + 1))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add_one, range(40)))
    assert counter.read_text() == "40"
