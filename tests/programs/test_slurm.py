"""A real Slurm runs the script of ``run --slurm`` with the real OpenFAST, is cancelled, and goes on."""

import os
import shutil
import subprocess
from pathlib import Path

import psutil
import pytest

from tests.simulation.runs import wait_for
from tests.simulation.toy import MODELS, ROSCO


def slurm_answers():
    # With no configuration, scontrol would ask the name server for a controller.
    is_configured = Path(os.environ.get("SLURM_CONF", "/etc/slurm/slurm.conf")).is_file()
    if not (is_configured and shutil.which("sbatch")):
        return False
    return "is UP" in subprocess.run(["scontrol", "ping"], capture_output=True, text=True).stdout


pytestmark = pytest.mark.skipif(
    not (shutil.which("openfast") and MODELS.is_dir() and slurm_answers()),
    reason="it takes OpenFAST, rosco, and a Slurm whose node is this machine",
)

PROJECT = """\
class = "IB"
dlc = ["1.1", "1.2"]
speeds = [12]
seeds = 3
start = 0
duration = 14
grid_points = 9
"""


def slurm(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


def simulations(folder):
    found = psutil.process_iter(["name", "cwd"])
    return [p for p in found if p.info["name"] == "openfast" and Path(p.info["cwd"] or "/").is_relative_to(folder)]


def test_a_cancelled_array_job_is_resumed(cli, tmp_path):
    Path("iecwind.toml").write_text(PROJECT)
    controller = next((ROSCO / "lib").glob("libdiscon.*"))
    cli("gen -o wind --model", MODELS / "NREL-5MW" / "NREL-5MW.fst", "--controller", controller)
    cli("run wind --slurm --delete-boxes")
    script = Path("wind/run.slurm")
    script.write_text(script.read_text().replace("--array=0-2\n", "--array=0-2%1\n#SBATCH --comment=mine\n"))

    job = slurm("sbatch", "--parsable", script)
    try:
        wait_for(lambda: list(Path("wind/runs").glob("*S02/*.out")))
        assert simulations(tmp_path)
    finally:
        slurm("scancel", job)
    wait_for(lambda: not slurm("squeue", "--noheader", "--jobs", job))
    assert not simulations(tmp_path)
    assert cli("run wind --dry-run").out.startswith("4 cases to run, 2 finished")

    cli("run wind --slurm --delete-boxes")
    assert "--array=0-1%1\n#SBATCH --comment=mine\n" in script.read_text()
    slurm("sbatch", "--wait", script)
    assert cli("run wind --dry-run").out.startswith("0 cases to run, 6 finished")
    assert not list(Path("wind").glob("*.bts"))
    assert "Traceback" not in "".join(path.read_text() for path in Path().glob("slurm-*.out"))
    cli("loads wind --no-page --channels TwrBsMyt")
