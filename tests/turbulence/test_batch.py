"""Several writers of one box, and the running of TurbSim, for which a script stands in."""

import errno
import os
import re
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from iecwind import read_bts
from iecwind.files import lock
from iecwind.turbulence import batch, synthesis
from tests.support import contents

ORDER = "gen --class IIB --dlc 1.2 --speeds 8 --seeds 2 --start 0 --duration 20 --box-dt 0.5"
INPUT, BOX = Path("wind/NTM08.0_S01.inp"), Path("wind/NTM08.0_S01.bts")
INPUTS = [INPUT, Path("wind/NTM08.0_S02.inp")]
TURB = f"turb {INPUT} --engine turbsim --exe stand-in"

# Like TurbSim, it names its outputs after its input, and looks for the user's file beside that.
STAND_IN = """
import fcntl, os, re, shutil, sys, time
from pathlib import Path

here, path = Path(__file__).parent, Path(sys.argv[1])
text = path.read_text()
shutil.copyfile(path, here / "seen")
path.with_suffix(".sum").write_text("A summary")
if (here / "hang").exists():
    fcntl.flock(os.open(here / ".alive.lock", os.O_RDWR | os.O_CREAT), fcntl.LOCK_EX)
    (here / "running").touch()
    time.sleep(600)
if re.search("True +Echo", text):
    path.with_suffix(".ech").write_text("An echo")
if "USRINP" in text:
    name = re.search('"(.*)" +UserFile', text)[1]
    if not (path.parent / name).exists():
        sys.exit(f"While reading {path}: {name} was not found.")
if re.search("True +WrADFF", text):
    shutil.copyfile(here / "made.bts", path.with_suffix(".bts"))
if re.search("True +WrHAWCFF", text):
    path.with_suffix(".hawc").write_text(f"filename_u {path.stem}-u.bin")
    for component in "uvw":
        path.with_name(f"{path.stem}-{component}.bin").write_text(component)
"""


@pytest.fixture(autouse=True)
def small_set(cli):
    cli(ORDER)


@pytest.fixture
def turbsim(cli):
    if os.name != "posix":
        pytest.skip("the stand-in is a script")
    cli("turb", INPUT)
    BOX.rename("made.bts")
    Path("stand-in").write_text(f"#!{sys.executable}{STAND_IN}")
    Path("stand-in").chmod(0o755)


def change(**values):
    for key, value in values.items():
        INPUT.write_text(re.sub(rf"(?m)^\S+(?=\s+{key}\b)", value, INPUT.read_text()))


def hidden():
    return [path.name for path in Path("wind").glob(".*")]


def wait_for(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("it never happened")


def test_many_writers_make_a_box_once(monkeypatch):
    written = []

    def write_box(spec, path, *arguments, **keywords):
        written.append(path)
        synthesis.write_box(spec, path, *arguments, **keywords)

    monkeypatch.setattr(batch, "write_box", write_box)
    (job,) = batch.pending_boxes([INPUT])
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(batch.try_box, [job] * 6, [None] * 6)) == [None] * 6
    assert (written, batch.pending_boxes([INPUT]), hidden()) == ([BOX], [], [])
    (forced,) = batch.pending_boxes([INPUT], force=True)
    assert (batch.try_box(forced, None), written) == (None, [BOX, BOX])


def test_a_box_that_another_is_making_is_put_off_and_then_taken_as_it_is():
    first, second = batch.pending_boxes(INPUTS)
    results = batch.outcomes([first, second], 1, None)
    with lock.locked(BOX):
        assert next(results) == (second, batch.Outcome())
        assert not BOX.exists()
        synthesis.write_box(first.order.spec, BOX, f"Theirs, from {first.order.mark}")
    assert list(results) == [(first, batch.Outcome(by_another=True))]
    assert b"Theirs" in BOX.read_bytes()


def test_without_locks_a_writer_that_is_overtaken_does_not_fail(monkeypatch):
    def no_locks(descriptor):
        raise OSError(errno.ENOLCK, "No locks available")

    def overtaken(*arguments):
        monkeypatch.setattr(synthesis, "format_header", real)
        assert batch.try_box(job, None) is None
        return real(*arguments)

    real = synthesis.format_header
    (job,) = batch.pending_boxes([INPUT])
    monkeypatch.setattr(lock, "_lock", no_locks)
    monkeypatch.setattr(synthesis, "format_header", overtaken)
    assert batch.try_box(job, None) is None
    assert (batch.pending_boxes([INPUT]), hidden()) == ([], [])


def test_the_drafts_of_killed_writers_are_removed(cli):
    for name in (f".{BOX.name}.part", f".{BOX.name}.part0a1b2c3d", f".{BOX.name}.lock", ".other.bts.part"):
        Path("wind", name).write_text("half")
    cli("turb", INPUT)
    assert hidden() == [".other.bts.part"]


def test_a_read_only_folder_is_named(cli, monkeypatch):
    def read_only(*arguments):
        raise OSError(errno.EROFS, "Read-only file system")

    (job,) = batch.pending_boxes([INPUT])
    with monkeypatch.context() as patch:
        patch.setattr(os, "open", read_only)
        assert batch.try_box(job, None) == f"{BOX}: cannot be written (Read-only file system)"
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK)
    assert "wind: is read-only" in cli("turb wind", status=2).err


@pytest.mark.usefixtures("turbsim")
def test_turbsim_gets_an_input_of_version_1_unchanged(cli):
    INPUT.write_bytes(INPUT.read_bytes().replace(b"False         Echo\n", b"").replace(b"\n", b"\r\n"))
    assert "--engine turbsim passes" in cli("turb", INPUT, status=2).err
    assert "Made 1 box" in cli(TURB).out
    assert Path("seen").read_bytes() == INPUT.read_bytes()
    assert (read_bts(BOX).velocity == read_bts("made.bts").velocity).all()
    assert "Made 0 boxes" in cli(TURB).out
    change(RandSeed1="7")
    assert "made from another input" in cli(TURB).err


@pytest.mark.usefixtures("turbsim")
@pytest.mark.parametrize("box", ["True", "False"])
def test_the_other_outputs_are_kept_under_their_own_names(cli, box):
    cli(TURB)
    change(WrHAWCFF="True", WrADFF=box)
    assert "Made 1 box" in cli(TURB).out
    files = contents("wind")
    assert (files[f"{INPUT.stem}.hawc"], files[f"{INPUT.stem}-w.bin"]) == (b"filename_u NTM08.0_S01-u.bin", b"w")
    assert (files[f"{INPUT.stem}.sum"], hidden()) == (b"A summary", [])
    assert "Made 0 boxes" in cli(TURB).out
    Path(f"wind/{INPUT.stem}-v.bin").unlink()
    assert "Made 1 box" in cli(TURB).out


@pytest.mark.usefixtures("turbsim")
def test_a_file_that_the_input_names_is_found_and_turbsim_s_error_comes_through(cli):
    change(TurbModel='"USRINP"', UserFile='"../My.spectra"', Echo="True")
    assert f"While reading {INPUT.name}: ../My.spectra was not found." in cli(TURB, status=1).out
    assert (INPUT.with_suffix(".ech").read_text(), BOX.exists(), hidden()) == ("An echo", False, [])
    Path("My.spectra").write_text("1")
    assert "Made 1 box" in cli(TURB).out
    assert batch.pending_boxes([INPUT]) == []
    Path("My.spectra").write_text("2")
    assert "made from another input" in cli(TURB).err


@pytest.mark.usefixtures("turbsim")
def test_an_input_that_cannot_be_understood_is_passed_on_too(cli):
    INPUT.write_text("Of some later TurbSim\n")
    result = cli(TURB, status=1)
    assert "cannot be estimated" in result.err
    assert "TurbSim wrote no box" in result.out
    assert Path("seen").read_text() == "Of some later TurbSim\n"


def is_alive():
    """The stand-in holds a lock for as long as it lives."""
    try:
        with lock.locked(Path("alive"), wait=False):
            return False
    except lock.BusyError:
        return True


@pytest.mark.usefixtures("turbsim")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_a_stop_leaves_no_turbsim_and_no_drafts(cli, name):
    Path("hang").touch()
    with subprocess.Popen([sys.executable, "-m", "iecwind", *TURB.split()]) as process:
        try:
            wait_for(Path("running").exists)
            assert is_alive()
            process.send_signal(getattr(signal, name))
            assert process.wait(60) != 0
        finally:
            process.kill()
    wait_for(lambda: not is_alive())
    if name == "SIGKILL":
        cli("turb", INPUT)
    assert hidden() == []
