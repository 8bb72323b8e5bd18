"""Two commands in one folder at once, and a kill at any step, leave a whole result."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from iecwind import InputError, Settings, build_set, write_set
from iecwind.files import transaction
from iecwind.files.lock import is_locked, locked
from iecwind.files.result_folder import write_results
from iecwind.formats import manifest
from tests.support import contents

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals and symbolic links")

ORDER = {"case": ("EOGR",), "dlc": ("1.2",), "speeds": (11,), "seeds": 1, "box_dt": 2.0, "grid_points": (5, 5)}
SETS = {name: build_set(Settings(wind_class=name, **ORDER)) for name in ("IA", "IIB", "IIIC")}
GEN = "gen --case EOGR --dlc 1.2 --speeds 11 --seeds 1 --box-dt 2 --grid-points 5 -o wind --class"
READERS = [
    "turb wind --dry-run",
    "turb wind/NTM11.0_S01.inp --dry-run",
    "run wind --dry-run",
    "loads wind",
    "loads wind/manifest.json",
    "plot wind -o page.html",
    "plot wind/EOGR.wnd -o gust.png",
    "check wind",
    f"{GEN} IA --check",
]

# A real gen that stops just before it moves the new manifest in, when the old one is already gone.
PAUSED = """
import os, sys
from iecwind.cli import main
def pause(event, arguments):
    if event == "os.rename" and str(arguments[1]).endswith("manifest.json"):
        print("paused", flush=True)
        sys.stdin.readline()
sys.addaudithook(pause)
main(sys.argv[1:])
"""
# For each step that it is given, a writer that is killed just before that step.
KILLED = """
import os, signal, sys
from iecwind import Settings, build_set, write_set
load_set = build_set(Settings(wind_class="IIB", **ORDER))
def kill_at(step):
    left = [step]
    def count(event, arguments):
        if event in ("open", "os.rename", "os.remove", "os.mkdir", "os.rmdir"):
            left[0] -= 1
            if left[0] == -1:
                os.kill(os.getpid(), signal.SIGKILL)
    sys.addaudithook(count)
write_set(load_set, "first")
write_set(load_set, "first")
for line in sys.stdin:
    if os.fork() == 0:
        kill_at(int(line))
        write_set(load_set, "wind")
        os._exit(0)
    print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
""".replace("ORDER", repr(ORDER))


def start(*arguments):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, *arguments], text=True, **pipes)


@pytest.fixture
def paused(cli):
    write_set(SETS["IA"], "wind")
    with start("-c", PAUSED, *GEN.split(), "IIB") as process:
        try:
            assert process.stdout.readline() == "paused\n"
            assert not Path("wind/manifest.json").exists()
            yield process
        finally:
            process.kill()


def test_a_second_gen_and_a_reader_wait_for_a_live_one(paused):
    before = contents("wind")
    with start("-m", "iecwind", *GEN.split(), "IIIC") as second, start("-m", "iecwind", *READERS[0].split()) as reader:
        try:
            for process in (second, reader):
                assert any("Waiting for another iecwind" in line for line in process.stderr)
            assert contents("wind") == before
            paused.communicate("\n")
            assert "1 box to make" in reader.communicate()[0]
        finally:
            paused.kill()
        second.communicate()
    assert (paused.returncode, second.returncode, reader.returncode) == (0, 0, 0)
    assert contents("wind") == SETS["IIIC"].files


def test_every_reader_refuses_what_a_killed_gen_left_and_gen_mends_it(cli, paused):
    paused.kill()
    paused.wait()
    before = contents("wind")
    for line in READERS:
        assert "was stopped while it wrote there" in cli(line, status=2).err, line
    assert contents("wind") == before
    cli(f"{GEN} IIIC")
    assert contents("wind") == SETS["IIIC"].files


@pytest.mark.parametrize(
    ("line", "status", "printed"),
    [("turb wind --dry-run", 0, "2 boxes to make"), ("loads wind", 1, "3 cases"), ("plot wind", 0, "Wrote")],
)
def test_a_reader_starts_again_if_gen_overtakes_it(cli, monkeypatch, line, status, printed):
    write_set(SETS["IA"], "wind")
    later = [build_set(Settings(wind_class="IIB", **(ORDER | {"speeds": (5, 7)})))]
    check_paths = manifest._check_paths

    def overtaken(*arguments):
        check_paths(*arguments)
        if later:
            write_set(later.pop(), "wind")

    monkeypatch.setattr(manifest, "_check_paths", overtaken)
    result = cli(line, status=status)
    assert printed in result.out + result.err
    assert not any(b"NTM11.0" in data for data in contents("wind").values())


def whole_set():
    """The name of the set that a reader would get; None if it is refused."""
    try:
        transaction.require_whole(Path("wind"))
    except InputError:
        return None
    visible = {name: data for name, data in contents("wind").items() if not name.startswith(".")}
    (name,) = [name for name, load_set in SETS.items() if load_set.files == visible]
    return name


@pytest.mark.parametrize("kills", [1, 2], ids=["while writing", "while undoing too"])
def test_a_kill_at_any_step_leaves_the_old_set_the_new_one_or_a_refusal(cli, kills):
    seen = []
    with start("-c", KILLED) as writers:

        def killed_at(step):
            print(step, file=writers.stdin, flush=True)
            return int(writers.stdout.readline()) == -signal.SIGKILL

        # The latest kill that leaves a journal gives the most to undo.
        latest = next(step for step in range(60, 0, -1) if leaves_journal(killed_at, step))
        for step in range(500):
            write_set(SETS["IA"], "wind")
            assert contents("wind") == SETS["IA"].files
            assert not Path("wind", transaction.STAGING).exists()
            if kills == 2:
                killed_at(latest)
            was_killed = killed_at(step)
            seen.append(whole_set())
            if not was_killed:
                break
    assert seen[-1] == "IIB"
    # A journal exists during two moves for each file that changes.
    assert seen.count(None) >= 2 * len(SETS["IA"].files.items() - SETS["IIB"].files.items())
    assert set(seen) == {"IA", "IIB", None}


def leaves_journal(killed_at, step):
    write_set(SETS["IA"], "wind")
    killed_at(step)
    return whole_set() is None


def test_writers_of_results_take_turns(tmp_path):
    def write(number):
        write_results(tmp_path / "new" / "farm", "farm", {f"{name}.csv": b"%d" % number for name in "abcdef"}, False)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(write, range(24)))
    found = contents(tmp_path / "new" / "farm")
    assert set(found) == {".iecwind-farm", *(f"{name}.csv" for name in "abcdef")}
    assert len({found[f"{name}.csv"] for name in "abcdef"}) == 1


def test_two_writers_of_one_file_do_not_share_a_draft(tmp_path):
    path = tmp_path / "loads.csv"
    second = threading.Thread(target=transaction.write_file, args=(path, b"second"))
    # A caller may hold the lock of the file itself.
    with locked(path), transaction.staged(path) as draft:
        draft.write_bytes(b"first")
        assert is_locked(draft)
        second.start()
        second.join(0.2)
        assert draft.read_bytes() == b"first"
    second.join()
    assert contents(tmp_path) == {"loads.csv": b"second"}


def test_a_first_write_that_fails_leaves_no_folder(tmp_path):
    with pytest.raises(InputError, match="writing failed"):
        transaction.replace_files(tmp_path / "a" / "b", {"x" * 300: b""})
    assert not list(tmp_path.iterdir())


def test_a_read_only_set_that_is_current_is_no_error(tmp_path, monkeypatch):
    write_set(SETS["IA"], tmp_path)
    changed = tmp_path.stat().st_mtime_ns
    monkeypatch.setattr(os, "access", lambda *_: False)
    write_set(SETS["IA"], tmp_path)
    assert tmp_path.stat().st_mtime_ns == changed


def test_a_name_that_changes_only_in_letter_case_keeps_its_file(tmp_path):
    write_results(tmp_path, "farm", {"Steep.wnd": b"same", "Steep.dat": b"old"}, False)
    if not (tmp_path / "steep.wnd").exists():
        # Links stand in for a disk that ignores letter case.
        for name in ("Steep.wnd", "Steep.dat"):
            (tmp_path / name.lower()).symlink_to(name)
    files = {"steep.wnd": b"same", "steep.dat": b"new"}
    write_results(tmp_path, "farm", files, False)
    assert {name: data for name, data in contents(tmp_path).items() if name != ".iecwind-farm"} == files


def test_two_names_that_would_be_one_file_are_refused(tmp_path):
    (tmp_path / ".IECWIND-STAGING.LOCK").symlink_to(".iecwind-staging.lock")
    with pytest.raises(InputError, match=r"Steep\.wnd and steep\.wnd would be one file"):
        write_results(tmp_path, "farm", {"Steep.wnd": b"1", "steep.wnd": b"2"}, False)
