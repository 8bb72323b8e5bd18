"""An independent audit of wind inputs against IEC 61400-1 and IEC 61400-2.

Nothing here is shared with the generators: the constants, formulas and readers are the oracle's own and use
the standard library alone, so a mistake has to be made twice to go unseen.
"""

from .entry import check
from .report import Finding, Identification, OracleError, Report

__all__ = ["Finding", "Identification", "OracleError", "Report", "check"]
