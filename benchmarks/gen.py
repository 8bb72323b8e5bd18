"""The whole ``iecwind gen`` command beside pyIECWind, or beside the bare import of numpy and typer.

python benchmarks/gen.py [--pyiecwind PROGRAM]

pyIECWind is at https://github.com/SMI-Lab-Inha/pyIECWind. Both read one input with 38 conditions.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

from measure import IECWIND, IMPORTS, compare

EXAMPLE = Path(__file__).parents[1] / "examples" / "IEC.ipt"
FULL = [IECWIND, "gen", "--class", "IIB"]
TENFOLD = [*FULL, "--speeds", "3:25:0.5", "--seeds", "33"]


def keyed_input() -> str:
    """examples/IEC.ipt in a layout that pyIECWind reads."""
    values = {"si_unit": True, "t1": 30, "wtc": 1, "catg": "B", "slope_deg": 0, "iec_edition": 1}
    values |= {"hh": 90, "dia": 126, "vin": 3, "vrated": 11.4, "vout": 25}
    codes = EXAMPLE.read_text().partition("-- conditions")[2].split()
    lines = [*(f"{key} = {value}" for key, value in values.items()), "conditions:", *(f"  - {code}" for code in codes)]
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--pyiecwind")
    arguments = parser.parse_args()
    for command in (FULL, TENFOLD):
        lines = subprocess.run([*command, "--dry-run"], capture_output=True, text=True).stdout.splitlines()
        print(next(line for line in lines if line.startswith("Would write")))
    with tempfile.TemporaryDirectory() as work:
        ipt = Path(work, "IEC.ipt")
        ipt.write_text(keyed_input())
        commands = {}
        if arguments.pyiecwind:
            commands["pyiecwind run IEC.ipt"] = lambda n: [
                arguments.pyiecwind,
                "run",
                ipt,
                "-o",
                f"{work}/p{n}",
            ]
        commands |= {
            "import numpy, typer": lambda n: IMPORTS,
            "gen IEC.ipt": lambda n: [IECWIND, "gen", ipt, "-o", f"{work}/ipt{n}"],
            "gen --class IIB": lambda n: [*FULL, "-o", f"{work}/full{n}"],
            "the same with ten times the cases": lambda n: [*TENFOLD, "-o", f"{work}/ten{n}"],
        }
        compare(commands, rounds=21)


if __name__ == "__main__":
    main()
