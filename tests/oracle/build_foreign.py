"""Wind files as other tools write them: rows from the equations, with no header of iecwind's."""

import shutil

from tests.oracle.build import INPUTS, rows
from tests.support import POSITIONAL_IPT, RECORDED

STATED = {key: INPUTS[key] for key in ("class", "hub_height", "diameter", "cut_in", "rated", "cut_out", "start")}
ROTOR = {"hub_height": 90, "diameter": 126}


def table(code, speed, changes=None, **factors):
    return rows(code, speed, {**INPUTS, **(changes or {})}, **factors)


def write(path, values, form="{:9.3f}", comment="! From another program"):
    path.write_text("\n".join([comment, *(" ".join(map(form.format, row)) for row in values)]) + "\n")
    return path


def copy_rows(source, folder):
    folder.mkdir()
    for path in source.glob("*.rows"):
        shutil.copy(path, folder / f"{path.stem}.wnd")
    return folder


def recorded_folder(folder, with_input=True):
    """What the Fortran IECWind wrote for class IB and the NREL 5 MW."""
    copy_rows(RECORDED / "iecwind-nrel5mw-IB", folder)
    if with_input:
        (folder / "IEC.IPT").write_text(POSITIONAL_IPT)
    return folder


def said(report):
    return "\n".join(f"{finding.column}: {finding.expected}: {finding.found}" for finding in report.findings)
