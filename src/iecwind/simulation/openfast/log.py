"""The warnings in OpenFAST's log that put a run's loads in doubt.

Sound runs print many remarks, so only those below count. Among the harmless ones are: unsteady aerodynamics or
induction switched off at a node, the limits of the skewed wake and of the dynamic inflow, a Mach number above 0.3
(any large rotor's tip reaches it in a gust), no convergence of the state at time 0, and all that ROSCO says.
"""

import re
from pathlib import Path

# What is reported, and how OpenFAST says it. OpenFAST breaks its lines anywhere, also within a word, so the
# patterns are matched against the log in lower case and without white space.
_WARNINGS = {
    "Small angle assumption violated": (
        rb"smallangleassumptionviolated|violatedthesmallangleassumption|anglesingetsmllrotangs\(\)arelarger"
    ),
    "Tower strike": rb"towerstrike",
    "Failed to converge in a time step": rb"failedtoconvergein\d+iterationsonstep|solutiondoesnotconverge",
    "Mach number exceeds 1": rb"machnumberexceeds1",
    "Divergent states in the unsteady aerofoil model": rb"divergentstatesinua",
    "No solution of the unsteady aerofoil model": rb"couldnotfindsolutioninnewtonsolve",
    "Position outside the grid of the sea or the wind": rb"positionhasbeenclampedtothegridboundary",
    "Buoyancy in error at a partly wetted end plate": rb"endplateispartiallywetted",
    "NaN in the solution": rb"nandetected",
    "Aborted with an error": rb"abortingopenfast",
}
_PATTERNS = {text: re.compile(pattern) for text, pattern in _WARNINGS.items()}
# A log that a shell on Windows redirected is in UTF-16, which has a zero beside each letter.
_BLANKS = b" \t\r\n\0"


def read_warnings(log_file: Path) -> dict[str, int]:
    """How often each warning that matters is in the log. Empty for a sound run, and if there is no log."""
    if not log_file.is_file():
        return {}
    squeezed = log_file.read_bytes().translate(None, _BLANKS).lower()
    counts = {text: len(pattern.findall(squeezed)) for text, pattern in _PATTERNS.items()}
    return {text: count for text, count in counts.items() if count}
