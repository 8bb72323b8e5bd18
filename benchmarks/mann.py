"""A Mann box of 8192 x 32 x 32 points at 1 x 5 x 5 m beside hipersim, on one core each.

python benchmarks/mann.py PEER

Both double the box in y and z, and correct the high wavenumbers. The first table times the work alone, in memory, and
the second whole processes that write HAWC2's three files.
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import IECWIND, ONE_CORE, compare

ROUNDS = 3
SEEDS = 4
ORDER = """
model = "mann"
box_format = "hawc2"
seed = {seed}
hub_height = 100
hub_speed = 10
shear = 0
ny = 32
nz = 32
width = 155
height = 155
tower = false
dt = 0.1
length = 819.2

[mann]
alpha_epsilon = 0.1
"""
OURS = """
from iecwind import make_box
import iecwind.turbulence.mann

def box(seed):
    return make_box(f"{seed}.toml")
"""
HIPERSIM = """
import functools
from hipersim import MannSpectralTensor

@functools.cache
def tensor():
    return MannSpectralTensor(
        alphaepsilon=0.1, L=33.6, Gamma=3.9, Nxyz=(8192, 32, 32), dxyz=(1, 5, 5), HighFreqComp=1,
        double_xyz=(False, True, True), n_cpu=1,
    )

def box(seed):
    return tensor().generate(seed=seed)
"""
TIMED = f"""
import time
for seed in range(1, {SEEDS} + 1):
    start = time.perf_counter()
    box(seed)
    print(time.perf_counter() - start)
"""


def seconds(python: str, program: str) -> tuple[float, float]:
    """The first box with its set-up, and the median of the further ones."""
    done = subprocess.run([python, "-c", program + TIMED], capture_output=True, text=True, check=True, **ONE_CORE)
    first, *further = map(float, done.stdout.split()[-SEEDS:])
    return first, statistics.median(further)


def main(peer: str) -> None:
    os.environ.update(ONE_CORE["env"])
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for seed in range(1, SEEDS + 1):
            Path(f"{seed}.toml").write_text(ORDER.format(seed=seed))
        rounds = [(seconds(sys.executable, OURS), seconds(peer, HIPERSIM)) for _ in range(ROUNDS)]
        for index, name in enumerate(("First box, with its set-up", "Each further seed")):
            ours, theirs = (statistics.median(times[side][index] for times in rounds) for side in (0, 1))
            print(f"{name:<28}iecwind {ours:.3f} s, hipersim {theirs:.3f} s: {theirs / ours:.1f} times as fast")
        commands = {
            "iecwind turb": lambda _: [IECWIND, "turb", "1.toml", "--force"],
            "hipersim": lambda _: [peer, "-c", HIPERSIM + "box(1).to_hawc2(folder='.', basename='peer_')"],
        }
        compare(commands, ROUNDS)


if __name__ == "__main__":
    main(*sys.argv[1:])
