"""``iecwind turb`` beside the real TurbSim, and optionally PyConTurb, on one core each.

python benchmarks/turb.py [--floor] [--pyconturb PYTHON] [--input TURBSIM_INPUT]

The default box is 31 x 31 points over 140 m and 12,000 steps, class IB at 12 m/s. PyConTurb would take most of an
hour, so it makes a twentieth of the steps; it does the same work at each frequency.
"""

import argparse
import os
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from measure import IECWIND, ONE_CORE, Usage, compare, compile_package, report, run

# The least that any maker of such a box does. It neither holds the box nor puts its values in the file's order.
FLOOR = """
import sys, numpy as np
coefficients = np.ones((48, 6001), np.complex64)
series = np.empty((48, 12_000), np.float32)
with open(sys.argv[1], "wb") as file:
    for _ in range(round(963 * 3 / 48)):
        file.write(np.fft.irfft(coefficients, out=series).astype(np.int16))
"""
PYCONTURB = """
import numpy as np, pyconturb
grid = pyconturb.gen_spat_grid(np.linspace(-70, 70, 31), np.linspace(20, 160, 31))
pyconturb.gen_turb(grid, T=30, nt=600, u_ref=12, z_ref=90, turb_class="B", seed=1, nf_chunk=4)
"""


def one_input(folder: Path, *flags: str) -> Path:
    box = ["--class", "IB", "--dlc", "1.2", "--speeds", "12", "--seeds", "1", "--start", "0", "--scale-iec", "0"]
    run([IECWIND, "gen", *box, *flags, "-o", folder])
    return next(folder.glob("*.inp"))


def ours(path: Path, rounds: int, jobs: int = 1) -> Usage:
    usages = []
    for _ in range(rounds):
        for box in (path if path.is_dir() else path.parent).glob("*.bts"):
            box.unlink()
        usages.append(run([IECWIND, "turb", path, "--jobs", jobs], **ONE_CORE))
    return Usage(statistics.median(u.seconds for u in usages), max(u.megabytes for u in usages))


def beside_the_floor(path: Path) -> None:
    box = path.with_suffix(".bts")

    def fresh(*command: object) -> list[object]:
        box.unlink(missing_ok=True)
        return list(command)

    os.environ.update(ONE_CORE["env"])
    commands = {
        "Inverse FFTs and writing": lambda _: fresh(sys.executable, "-c", FLOOR, box),
        "iecwind, 31 x 31": lambda _: fresh(IECWIND, "turb", path, "--jobs", 1),
    }
    compare(commands, 21)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pyconturb", help="a Python that has PyConTurb")
    parser.add_argument("--input", type=Path, help="another TurbSim input")
    parser.add_argument("--floor", action="store_true", help="only compare with the inverse FFTs and the writing")
    arguments = parser.parse_args()
    compile_package()
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        box = (
            Path(shutil.copy(arguments.input, work))
            if arguments.input
            else one_input(work / "a", "--grid-points", "31")
        )
        if arguments.floor:
            beside_the_floor(box)
            return
        run([IECWIND, "gen", "--class", "IIB", "--dlc", "1.2", "-o", work / "set"])
        usages = {
            "iecwind, 31 x 31": ours(box, 7),
            "iecwind, 49 x 49": ours(one_input(work / "b", "--grid-points", "49"), 3),
            "iecwind, 31 x 31, one hour": ours(one_input(work / "c", "--grid-points", "31", "--duration", "3600"), 3),
            "iecwind, DLC 1.2 (72 boxes), two cores": ours(work / "set", 1, jobs=2),
            "TurbSim, 31 x 31": run(["turbsim", box], **ONE_CORE),
        }
        report(usages)
        if arguments.pyconturb:
            peer = run([arguments.pyconturb, "-c", PYCONTURB], **ONE_CORE)
            report({"iecwind, 31 x 31": ours(box, 7), "PyConTurb, 600 steps, no file": peer})


if __name__ == "__main__":
    main()
