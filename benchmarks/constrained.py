"""A box through three measured points beside PyConTurb, as whole processes on one core each.

python benchmarks/constrained.py PEER [STEPS]

The box has 15 x 15 points and ten minutes in 12,000 steps. The series have all three components at every step.
"""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np
from measure import IECWIND, ONE_CORE, compare, report, run

HEIGHTS = (50, 90, 130)
ORDER = """
model = "{model}"
seed = 1
hub_height = 90
hub_speed = 12
sigma = 2.044
shear = 0.2
ny = 15
nz = 15
width = 140
height = 140
tower = false
dt = {dt}
length = 600
"""
PYCONTURB = """
import numpy as np, pandas as pd, pyconturb
series = pd.read_csv("mast.csv", index_col=0)
places = [["uvw".index(name[0]), 0, 0, float(name[2:])] for name in series]
series.columns = [f"{name[0]}_p{index // 3}" for index, name in enumerate(series)]
points = pd.DataFrame(np.transpose(places), index=list("kxyz"), columns=series.columns)
constraint = pyconturb.TimeConstraint(pd.concat([points, series]))
grid = pyconturb.gen_spat_grid(np.linspace(-70, 70, 15), np.linspace(20, 160, 15))
pyconturb.gen_turb(grid, T=600, nt=len(series), con_tc=constraint, u_ref=12, z_ref=90, turb_class="B", seed=1)
"""


def write_inputs(steps: int) -> None:
    from iecwind import make_box

    dt = 600 / steps
    Path("free.toml").write_text(ORDER.format(model="kaimal", dt=dt).replace("seed = 1", "seed = 2"))
    rows = [(height - 20) // 10 for height in HEIGHTS]
    series = make_box("free.toml").velocity[:, rows, 7].reshape(steps, -1)
    names = ["time", *(f"{component}_{height}" for height in HEIGHTS for component in "uvw")]
    table = np.column_stack([dt * np.arange(steps), series])
    np.savetxt("mast.csv", table, "%.4f", ",", header=",".join(names), comments="")
    for model in ("kaimal", "mann"):
        Path(f"{model}.toml").write_text(ORDER.format(model=model, dt=dt) + 'measured = "mast.csv"\n')


def main(peer: str, steps: str = "12000") -> None:
    os.environ.update(ONE_CORE["env"])
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        write_inputs(int(steps))
        commands = {
            "iecwind, Kaimal": lambda _: [IECWIND, "turb", "kaimal.toml", "--force"],
            "iecwind, Mann": lambda _: [IECWIND, "turb", "mann.toml", "--force"],
        }
        ours = compare(commands, 5)
        report(ours | {"PyConTurb, Kaimal, no file": run([peer, "-c", PYCONTURB])})


if __name__ == "__main__":
    main(*sys.argv[1:])
