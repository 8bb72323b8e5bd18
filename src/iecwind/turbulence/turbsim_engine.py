"""Making a box with the real TurbSim."""

import shutil
import tempfile
from pathlib import Path

from iecwind.core.processes import run_program
from iecwind.core.programs import ProgramError
from iecwind.files.transaction import staged
from iecwind.formats.bts import format_header, open_bts
from iecwind.turbulence.order import BoxOrder


def run_turbsim(program: str, order: BoxOrder) -> None:
    """Run it in a folder of its own, so that a box only appears once it is whole, and mark that with its input."""
    with tempfile.TemporaryDirectory(prefix=".turbsim-", dir=order.input_file.parent) as folder:
        work = Path(folder)
        shutil.copyfile(order.input_file, work / "box.inp")
        run_program([program, "box.inp"], work)
        if not (work / "box.bts").exists():
            raise ProgramError("TurbSim wrote no box")
        made = open_bts(work / "box.bts")
        description = f"Made by TurbSim from {order.mark}"
        with staged(order.box_file) as draft, draft.open("wb") as output, made.path.open("rb") as source:
            output.write(format_header(made.grid, made.slopes, made.offsets, description))
            source.seek(made.start)
            shutil.copyfileobj(source, output)
        (work / "box.sum").replace(order.input_file.with_suffix(".sum"))
