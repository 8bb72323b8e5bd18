"""The phrases are those of OpenFAST 5.0, broken where it breaks them."""

import pytest

from iecwind.simulation.openfast.log import read_warnings

HARMLESS = """\
 Warning: Turning off Unsteady Aerodynamics because polar has constant data. (node 1, blade 1)
 ROSCO Warning: Did not find correct size F_NotchFreqs in input file.
 Solver: initial step not converged, error=0.2, tolerance=0.0001
 Failed to converge in 6 iterations (error=0.2, tolerance=0.0001).
 Fairlead tensions did not converge within TMaxIC=60 seconds.
 Time: 45 of 80 seconds.\r The BEM solution is being turned off due to low TSR.
 UA_CalcOutput:Mach number exceeds 0.3. Theory is invalid.
 UA_BlendSteady:Temporarily turning off UA due to high angle of attack
  OpenFAST terminated normally.
"""
SERIOUS = """\
 ED_CalcOutput:SetCoordSy:Small angle assum
 ption violated in SUBROUTINE SmllRotTrans() due to a large blade deflection
 ** WARNING: Tower strike. **
 Solver_Step:Failed to converge in 6 iterations on step 812 (error=3)
 Solver_Step:Failed to converge in 6
 iterations on step 813 (error=9)
 UA_CalcOutput:Mach number exceeds 1.0.
"""


def test_the_remarks_of_a_sound_run_are_no_warnings(tmp_path):
    log = tmp_path / "run.log"
    log.write_text(HARMLESS)
    assert read_warnings(log) == {}


def test_a_missing_log_has_no_warnings(tmp_path):
    assert read_warnings(tmp_path / "run.log") == {}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_warnings_are_counted_wherever_the_lines_break(tmp_path, encoding):
    log = tmp_path / "run.log"
    log.write_text("Größe\n" + HARMLESS + SERIOUS, encoding=encoding, newline="\r\n")
    assert read_warnings(log) == {
        "Small angle assumption violated": 1,
        "Tower strike": 1,
        "Failed to converge in a time step": 2,
        "Mach number exceeds 1": 1,
    }
