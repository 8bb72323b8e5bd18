"""Record what the iecwind on the import path offers and does, for compare_release.py.

python .ci/record_behaviour.py work|reopen RECORD.json

``work`` uses every command in the current folder. ``reopen`` goes back to a folder that ``work`` has filled.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import runpy
import shlex
import shutil
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import typer

import iecwind
import iecwind.oracle
from iecwind.cli import COMMANDS, main

EXAMPLES = Path(__file__).parents[1] / "examples"

# It writes three swinging channels, which differ from case to case, for as long as the .fst asks.
STAND_IN = f"""#!{sys.executable} -S
import math, re, sys, zlib
end = float(re.search(r"(?m)^\\s*(\\S+)\\s+TMax", open(sys.argv[1]).read())[1])
size = 1 + zlib.crc32(open(sys.argv[1], "rb").read()) % 97 / 100
with open(sys.argv[1][:-3] + "out", "w") as output:
    output.write("Time RootMyc1 TwrBsMyt BldPitch1\\n(s) (kN-m) (kN-m) (deg)\\n")
    for step in range(int(4 * end) + 1):
        t = step / 4
        output.write(f"{{t}} {{size * math.sin(t) ** 3:.3E}} {{size * math.cos(2 * t):.3E}} {{math.sin(t / 5):.3E}}\\n")
"""

PROJECT = """\
class = "IB"
model = "models/NREL-5MW/NREL-5MW.fst"
dlc = ["1.2", "2.2", "2.3", "6.1", "steep", "stuck", "still"]
speeds = [8, 14]
seeds = 1

[keys]
OpenFAST.DT_Out = 0.05

[override."2.3"]
event_delay = 5.25
keys = { ServoDyn = { TimGenOf = 66.0 } }

[[user_case]]
name = "steep"
model = "NTM"
speeds = [12]
ti = 0.2
shear = 0.3

[[user_case]]
name = "stuck"
model = "NWP"
speeds = ["rated"]
event = "pitch_stuck"

[[user_case]]
name = "still"
model = "EWM"
years = 1
state = "locked"
"""

OWN_TIMES = """\
class = "IB"
model = "models/NREL-5MW/NREL-5MW.fst"
dlc = ["2.3", "3.2", "3.3", "4.2"]
keys = { DISCON = { SU_LoadRampDuration = [10, 20] } }
override = { "2.3".event_delay = 4, "3.2".event_delay = -9.5, "3.3".event_delay = 0, "4.2".event_delay = 2.46 }
"""

SMALL_BOXES = "--start 10 --duration 20 --box-dt 1 --grid-points 5"
FIVE_MW = "--model models/NREL-5MW/NREL-5MW.fst --controller models/libdiscon.so"
FLOATER = "--model models/IEA-15-240-RWT/IEA-15-240-RWT-UMaineSemi/IEA-15-240-RWT-UMaineSemi.fst"
FARM = "--layout examples/layout.csv --curves examples/curves.csv --diameter 90 --hub-height 90"
ONE_OUTPUT = "run/runs/DLC1.4_ECD+R/DLC1.4_ECD+R.out"

# The files of these sets, and their boxes, must keep their bytes, but for the corrections in compare_release.py.
SETS = {
    "class": "--class IIB",
    "ipt": "examples/IEC.ipt",
    "edition-3": "--class IA --edition 3 --turbine iea15mw --offshore --seeds 1 --slope 5 --direction 20 --yaw 0,8",
    "edition-2": "--class IIIA --edition 2 --seeds 1 --spectrum von-karman --weibull 8,2.2 --openfast 3.0",
    "small": "--class II --edition 61400-2 --hub-height 18 --diameter 7 --seeds 1 --decimals 5 --upflow-column",
    "special": "--vref 44 --iref 0.15 --dlc 1.2,1.3 --ti-table examples/site_ti.csv --ti-outside hold --seeds 1",
    "english": "--class IB --units english --case EOGR+2.0,EWM50,NWP10",
    "series": "--series examples/gust.csv --slope 4",
    "model": f"--class IIB {FIVE_MW} --seeds 1 --operating-table examples/nrel5mw_operating.csv",
    "model-2": f"--class IA --edition 2 {FIVE_MW} --seeds 1 --yaw -8",
    "floater": f"--class IB --turbine iea15mw {FLOATER} --seeds 1 --speeds 11 --margin 20 --start 60",
    "project": "project.toml",
    "own-times": "own-times.toml",
    "box": "--class IB --dlc 1.2,6.1 --speeds 12 --seeds 1 --slope 8 --duration 140 --box-dt 0.2",
    "karman": f"--class IIA --edition 2 --spectrum von-karman --dlc 1.1 --seeds 1 --scale-iec 2 {SMALL_BOXES}",
    "run": f"--class IB {FIVE_MW} --dlc 1.1,1.2,1.4,2.5,4.1,6.1,6.4 --speeds 8,12,28 --seeds 6 {SMALL_BOXES}",
}

# Each of these is run with every --format.
TABLES = (
    "gen --class IIB --dry-run",
    "check box",
    "check box/NTM12.0_S01.bts",
    "check karman/NTM25.0_S01.bts",
    "check ipt/EOGO.wnd",
    "ti --class IIB",
    "ti examples/mast.csv --hub-height 90",
    f"farm {FARM} --climate examples/climate.csv --ti 0.13 --shutdown examples/shutdown.csv --wind 8,270",
    f"farm {FARM} --climate examples/mast.csv --class IIB",
    "spacing --class IIB --ti 0.12 --curves examples/curves.csv --diameter 90",
    "terrain examples/hill.grd --layout examples/layout.csv --hub-height 90 --climate examples/climate.csv",
    "terrain examples/hill.grd --at 700,600 --hub-height 60 --mast 520,600 --diameter 70",
    "loads run --no-page --jobs 1 --events 4.1=50",
    f"loads {ONE_OUTPUT}",
    f"loads {ONE_OUTPUT} --spectra",
)

WORK = (
    "init",
    *(f"gen {flags} -o {folder}" for folder, flags in SETS.items()),
    "turb box --jobs 1",
    "turb karman --jobs 1",
    "run run --exe ./openfast",
    *(f"{line} --format {style}" for line in TABLES for style in ("table", "csv", "json")),
    *(
        f"loads run --no-page --jobs 1 --format json --table {name}"
        for name in ("lifetime", "extremes", "dlc", "cases")
    ),
    "loads run --jobs 1 --against run --format json",
    f"site examples/mast.csv --reference reanalysis.csv {FARM} --format json -o site-out",
    f"farm {FARM} --climate site-out/site.json --format json -o farm-out",
    "farm --conditions farm-out/conditions.json --curves examples/curves.csv --format json",
    "gen --site site-out/site.json --seeds 1 -o from-site",
    "plot project",
)

# What a user does with the folders that a release has left. Each must find them whole and finished.
REOPEN = (
    *(f"check {folder}" for folder in ("project", "ipt", "box", "karman")),
    "turb box --dry-run",
    "turb karman --dry-run",
    "run run --dry-run",
    "gen iecwind.toml --dry-run --format json",
    "gen --site site-out/site.json --seeds 1 --dlc 1.2 --dry-run --format json",
)


def flags_of(command: str) -> dict[str, str]:
    """What each flag and argument of a command takes."""
    app = typer.Typer(add_completion=False)
    app.command()(import_module(f"iecwind.cli.{command}").command)
    found = {}
    for parameter in typer.main.get_command(app).params:
        facts = [parameter.type.name, f"default {parameter.default}"]
        facts += [word for word in ("required", "multiple", "is_flag") if getattr(parameter, word, False)]
        for spelling in (*parameter.opts, *parameter.secondary_opts):
            found[f"{command} {spelling}"] = ", ".join(facts)
    return found


def parameters_of(name: str, function: Any) -> dict[str, str]:
    """How each parameter may be given, and its default."""
    found = {}
    for index, parameter in enumerate(inspect.signature(function).parameters.values()):
        place = "keyword" if parameter.kind == parameter.KEYWORD_ONLY else f"position {index}"
        default = "required" if parameter.default is parameter.empty else f"default {parameter.default!r}"
        if not parameter.name.startswith("_"):
            found[f"{name}({parameter.name})"] = f"{place}, {default}"
    return found


def surface_of(name: str, thing: Any) -> dict[str, str]:
    """A public function or class, with its parameters and members."""
    if not inspect.isclass(thing):
        return {name: "function", **parameters_of(name, thing)}
    found = {name: "dataclass" if dataclasses.is_dataclass(thing) else "class"}
    if issubclass(thing, Exception):
        return found | {f"{name} is a {base.__name__}": "base" for base in thing.__mro__[1:]}
    found |= parameters_of(name, thing)
    for member, value in inspect.getmembers(thing):
        if member.startswith("_"):
            continue
        found[f"{name}.{member}"] = "member"
        if inspect.isroutine(value):
            found |= parameters_of(f"{name}.{member}", value)
    return found


def surface() -> dict[str, str]:
    """Every flag, and every public name."""
    found = {}
    for command in COMMANDS:
        found |= flags_of(command)
    for module in (iecwind, iecwind.oracle):
        for name in module.__all__:
            found |= surface_of(f"{module.__name__}.{name}", getattr(module, name))
    return found


def write_inputs() -> None:
    """Fill the current folder with the examples, two models of the rosco package, and a stand-in for OpenFAST."""
    rosco = find_spec("rosco")
    if rosco is None:
        sys.exit("The models are missing; run: pip install --no-deps rosco")
    package = Path(rosco.submodule_search_locations[0])
    for model in ("NREL-5MW", "IEA-15-240-RWT", "Wind"):
        shutil.copytree(package.parent / "Examples" / "Test_Cases" / model, Path("models", model))
    shutil.copyfile(next((package / "lib").glob("libdiscon.*")), "models/libdiscon.so")
    shutil.copytree(EXAMPLES, "examples")
    with contextlib.redirect_stdout(io.StringIO()):
        runpy.run_path("examples/make_reanalysis.py")
    Path("project.toml").write_text(PROJECT)
    Path("own-times.toml").write_text(OWN_TIMES)
    Path("openfast").write_text(STAND_IN)
    Path("openfast").chmod(0o755)


def run(line: str) -> dict[str, Any]:
    """The exit status of a command line, and what it printed."""
    out, err = io.StringIO(), io.StringIO()
    try:
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            main(shlex.split(line))
    except SystemExit as stop:
        return {"status": stop.code, "out": out.getvalue(), "err": err.getvalue()}


def record(task: str, path: str) -> None:
    if task == "work":
        write_inputs()
    lines = (*WORK, *REOPEN) if task == "work" else REOPEN
    content = {
        "package": iecwind.__file__,
        "surface": surface(),
        "sets": [*SETS, "from-site"],
        "commands": {line: run(line) for line in lines},
    }
    Path(path).write_text(json.dumps(content))


if __name__ == "__main__":
    record(*sys.argv[1:])
