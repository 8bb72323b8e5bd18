from pathlib import Path

import pytest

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


STATUS = "\r" + " " * 98 + "\r Time: 30 of 80 seconds.  Estimated final completion at 11:19:55{}.     "
CONTROLLER = "Generator speed:    0.3 RPM, Pitch angle:  58.6 deg, Power:     0.0 kW, Est. wind Speed:  53.0 m/s\n"
ENDING = "\n\n\a OpenFAST encountered an error at simulation time 34.4 of 80 seconds.\n\n  Aborting OpenFAST.\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "progress",
    [STATUS.format(" (in 0.000 days)") + "\n", STATUS.format("") + CONTROLLER, "  Time: 0 of 80 seconds.\n"],
    ids=["OpenFAST 5", "OpenFAST 3 and ROSCO", "the first step"],
)
def test_an_error_in_mid_run_is_quoted_without_the_progress(progress, line_end):
    log = CONTROLLER + progress + " Solver_Step:Failed to converge in 6 iterations\n on step 9." + ENDING
    assert last_error(log.replace("\n", line_end), 1) == (
        "exit status 1: Solver_Step:Failed to converge in 6 iterations on step 9. "
        "OpenFAST encountered an error at simulation time 34.4 of 80 seconds."
    )


def test_a_box_that_is_too_small_comes_with_its_remedy():
    log = (
        STATUS.format("") + "\n GF wind array boundaries violated: Grid too\n small in Y direction. Y=-134.02" + ENDING
    )
    error = last_error(log, 1)
    assert "Grid too small in Y direction. Y=-134.02" in error
    assert error.endswith("a larger gen --margin.")
