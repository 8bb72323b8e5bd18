"""The whole ``iecwind ti`` command beside a brightwind script that loads the same mast and bins its TI.

python benchmarks/ti.py PYTHON_WITH_BRIGHTWIND

The mast is the demo mast that brightwind ships.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from measure import IECWIND, compare

FIND_MAST = "import brightwind as bw; print(bw.demo_datasets.demo_data)"
PEER = """
import sys, brightwind as bw
data = bw.load_csv(sys.argv[1])
print(bw.TI.by_speed(data.Spd80mN, data.Spd80mNStd, return_data=True)[1])
"""


def repeat_in_later_years(source: Path, target: Path) -> None:
    """Line by line: a child process would inherit this one's peak memory."""
    with target.open("w") as output:
        for copy in range(10):
            with source.open(encoding="utf-8-sig") as lines:
                header = next(lines)
                output.write("" if copy else header)
                output.writelines(f"{int(line[:4]) + 4 * copy}{line[4:]}" for line in lines)


def main() -> None:
    python = sys.argv[1]
    mast = subprocess.run([python, "-c", FIND_MAST], capture_output=True, text=True, check=True).stdout.strip()
    with tempfile.TemporaryDirectory() as work:
        tenfold = Path(work, "tenfold.csv")
        repeat_in_later_years(Path(mast), tenfold)
        compare(
            {
                "iecwind ti, all filters": lambda n: [IECWIND, "ti", mast],
                "brightwind: load and bin": lambda n: [python, "-c", PEER, mast],
                "iecwind ti, ten times the rows": lambda n: [IECWIND, "ti", tenfold],
            },
            rounds=11,
        )


if __name__ == "__main__":
    main()
