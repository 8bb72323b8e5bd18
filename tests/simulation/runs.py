"""What the tests of ``iecwind run`` share: small sets of the toy model, and the notes of the stand-in for OpenFAST."""

import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from tests.simulation.toy import STAND_IN, write_model

# A folder name that a shell would act on.
SET = "set $(touch x); 'a'"
CASES = [f"DLC1.2_NTM08.0_S0{n}" for n in (1, 2)] + [f"DLC2.3_EOG{speed}" for speed in ("R-2.0", "R+2.0", "O")]
SMALL = "--class IB --model model/toy.fst --box-dt 2 --grid-points 5"


def make_set(cli, choices="one-time.toml --dlc 1.2,2.3 --speeds 8 --seeds 2"):
    """Write SET, and return the stand-in."""
    if not Path("model").exists():
        write_model(Path("model"))
    Path("one-time.toml").write_text('override."2.3".event_delay = 4\n')
    cli(f"gen {SMALL} {choices} -o", SET)
    path = Path("open fast").absolute()
    path.write_text(STAND_IN)
    path.chmod(0o755)
    return path


def file_of(case, suffix):
    return Path(SET, "runs", case, case + suffix)


def boxes():
    return sorted(path.name for path in Path(SET).glob("*.bts"))


@contextmanager
def running(*arguments):
    """``iecwind run`` on SET in a process of its own."""
    command = [sys.executable, "-m", "iecwind", "run", SET, *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def read_until(stream, text):
    assert any(text in line for line in stream), text


def most_boxes():
    """The most boxes that were on disk when a run started or ended."""
    return max(int(line.split()[4]) for line in Path("calls.txt").read_text().splitlines())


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
