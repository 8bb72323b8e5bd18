from pathlib import Path

from iecwind.core.programs import find_program, last_error
from tests.simulation.toy import needs_posix


@needs_posix
def test_a_program_in_this_folder_wins_over_one_on_path(tmp_path, monkeypatch):
    for folder in (tmp_path, tmp_path / "bin"):
        folder.mkdir(exist_ok=True)
        (folder / "openfast").touch(0o755)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    assert find_program("openfast", Path("./openfast")) == str(tmp_path / "openfast")
    assert find_program("openfast", None) == str(tmp_path / "bin" / "openfast")


def test_an_error_is_quoted_without_its_backtrace():
    log = "Fortran runtime error: no table\n\nError termination. Backtrace:\n" + "#1 0x7f in ???\n\tat a.f90:1\n" * 400
    assert last_error(log, 2) == "exit status 2: Fortran runtime error: no table"
