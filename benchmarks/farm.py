"""A farm's energy beside PyWake, and the whole command on 800 turbines.

python benchmarks/farm.py PYTHON_WITH_PYWAKE

The farm is PyWake's own Horns Rev 1: 80 turbines, 360 directions and 23 speeds, with mirror wakes. Both sides time
the calculation alone, on one core.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import IECWIND, compile_package, report, run

TIMED = """
import statistics, timeit
total = energy()
print(statistics.median(timeit.repeat(energy, number=1, repeat=9)), total)
"""
PYWAKE = """
import pandas as pd
from py_wake.deficit_models.noj import NOJDeficit
from py_wake.deficit_models.utils import ct2a_mom1d
from py_wake.examples.data import hornsrev1 as farm
from py_wake.ground_models import Mirror
from py_wake.superposition_models import SquaredSum
from py_wake.wind_farm_models import PropagateDownwind

site, turbine = farm.Hornsrev1Site(), farm.V80()
pd.DataFrame({"x": farm.wt_x, "y": farm.wt_y}).to_csv("layout.csv", index=False)
speeds, data = farm.power_curve[:, 0], site.ds.isel(wd=slice(12))
curves = {"wind_speed": speeds, "power_kw": turbine.power(speeds) / 1000, "ct": turbine.ct(speeds)}
pd.DataFrame(curves).to_csv("curves.csv", index=False)
rose = {"direction": data.wd, "frequency": data.Sector_frequency, "A": data.Weibull_A, "k": data.Weibull_k}
pd.DataFrame(rose).to_csv("climate.csv", index=False)
deficit = NOJDeficit(k=0.075, ct2a=ct2a_mom1d, groundModel=Mirror(SquaredSum()))
model = PropagateDownwind(site, turbine, deficit, superpositionModel=SquaredSum())
energy = lambda: model.aep(farm.wt_x, farm.wt_y)
"""
OURS = """
import numpy as np
from iecwind import FarmOptions
from iecwind.farm.energy import annual_energy
from iecwind.farm.inputs import read_farm

files = {name: f"{name}.csv" for name in ("layout", "curves", "climate")}
farm, _ = read_farm(FarmOptions(**files, diameter=80, hub_height=70))
energy = lambda: annual_energy(farm, farm.curves, EDGES).net.sum()
"""


def timed(python: str, script: str, folder: Path) -> tuple[float, float]:
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    seconds, energy = subprocess.check_output([python, "-c", script + TIMED], cwd=folder, env=environment).split()[-2:]
    return float(seconds), float(energy)


def main() -> None:
    compile_package()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        results = {
            "PyWake": timed(sys.argv[1], PYWAKE, folder),
            "iecwind, the same bins": timed(sys.executable, OURS.replace("EDGES", "np.arange(2.5, 26)"), folder),
            "iecwind, its own bins of 0.25 m/s": timed(sys.executable, OURS.replace("EDGES", "None"), folder),
        }
        for label, (seconds, energy) in results.items():
            print(f"{label:<46}{seconds:9.3f} s {results['PyWake'][0] / seconds:6.1f} times as fast {energy:9.3f} GWh")
        grid = "".join(f"{560 * i + 68 * j},{556 * j}\n" for i in range(32) for j in range(25))
        (folder / "800.csv").write_text("x,y\n" + grid)
        common = [IECWIND, "farm", "--curves", "curves.csv", "--climate", "climate.csv", "--ti", "0.1"]
        common += ["--diameter", "80", "--hub-height", "70"]
        report(
            {
                f"iecwind farm -o, {count} turbines": run([*common, "--layout", layout, "-o", count], cwd=folder)
                for count, layout in ((80, "layout.csv"), (800, "800.csv"))
            }
        )


if __name__ == "__main__":
    main()
