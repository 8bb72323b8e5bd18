"""A model with only the keys that iecwind touches, and a stand-in for OpenFAST."""

import importlib.util
import os
import sys
from pathlib import Path

import pytest

from tests.support import needs_package

_ROSCO = importlib.util.find_spec("rosco")
ROSCO = Path(_ROSCO.submodule_search_locations[0]) if _ROSCO else Path("rosco")
MODELS = ROSCO.parent / "Examples" / "Test_Cases"
needs_rosco = needs_package("rosco")
needs_posix = pytest.mark.skipif(os.name != "posix", reason="the stand-in for OpenFAST is a script")


def lines(pairs, mark=""):
    return "--- title\nA toy, 12 TMax\n" + "".join(f"{value}   {mark}{key}  - about {key}\n" for value, key in pairs)


def each_blade(value, key):
    return [(value, f"{key}({blade})") for blade in (1, 2, 3)]


FILES = {
    "toy.fst": lines(
        [
            (60, "TMax"), (1, "CompElast"), (0, "CompInflow"), (2, "CompAero"), (1, "CompServo"),
            ('"parts/ed.dat"', "EDFile"), ('"unused"', "InflowFile"), ('"parts/ad.dat"', "AeroFile"),
            ('"parts\\sd.dat"', "ServoFile"), (100, "TStart"), ('"ES10.3E2"', "OutFmt"),
        ]
    ),
    "parts/ed.dat": lines(
        [
            (True, "GenDOF"), (True, "YawDOF"), *each_blade(0, "BlPitch"), (12, "RotSpeed"), (0, "NacYaw"),
            (0, "Azimuth"),
            (3, "NumBl"), (50, "TipRad"), (-4, "OverHang"), (-30, "ShftTilt"), (1, "Twr2Shft"), (77, "TowerHt"),
            ("blade.dat", "BldFile(1)"),
        ]
    ).replace("\n", "\r\n") + "r\xe9sum\xe9\r\n",
    "parts/ad.dat": lines([(1, "WakeMod"), (2, "AFAeroMod"), ('"blade.dat"', "AFNames")]) + '"../parts/blade.dat"\n',
    "parts/sd.dat": lines(
        [
            (5, "PCMode"), *each_blade(9999.9, "TPitManS"), *each_blade(2, "PitManRat"), *each_blade(0, "BlPitchF"),
            (5, "VSContrl"), (False, "GenTiStp"), (9999.9, "TimGenOf"), (5, "YCMode"), (0, "YawNeut"),
            (9999.9, "TYawManS"), (0, "NacYawF"), ('"../lib.so"', "DLL_FileName"), ('"DISCON.IN"', "DLL_InFile"),
        ]
    ),
    "parts/DISCON.IN": lines(
        [
            (0, "SU_Mode"), (0, "SD_Mode"), (0.13962634, "PC_MaxRat"), ('"blade.dat"', "PerfFileName"),
            (120, "SU_StartTime"), ("0.2 1.0", "SU_LoadStages"), (0, "SD_TimeActivate"), (0, "SD_EnableTime"),
            (9999, "SD_Time"), (0, "Echo"),
        ],
        "! ",
    ),
    "parts/blade.dat": "a blade\n",
    "lib.so": "\0",
}  # fmt: skip

# It notes each start and end in calls.txt, with the number of boxes in the set. A file named after a case makes that
# case fail, hang in silence, stop halfway ("cut") or print that file's text ("say").
STAND_IN = f"""#!{sys.executable} -S
import glob, os, re, sys, time
name, home = sys.argv[1][:-4], os.path.dirname(os.path.abspath(__file__))
def note(word):
    with open(home + "/calls.txt", "a") as calls:
        print(word, name, os.getpid(), os.getppid(), len(glob.glob("../../*.bts")), file=calls)
note("start")
if os.path.exists(home + "/fail " + name):
    sys.exit("Running.\\n\\nFAST_Solution:Tower strike.\\n\\nOpenFAST encountered an error.\\n\\n Aborting OpenFAST.")
for _ in range(600):
    if not os.path.exists(home + "/hang " + name):
        break
    time.sleep(0.05)
if os.path.exists(home + "/say " + name):
    print(open(home + "/say " + name).read())
if "_NTM" in name and not glob.glob("../../" + re.search(r"NTM[\\d.]+", name)[0] + "*" + name[-3:] + ".bts"):
    sys.exit("The box is missing.")
end = float(re.search(r"(\\S+)\\s+TMax  ", open(sys.argv[1], errors="replace").read())[1])
end /= 2 if os.path.exists(home + "/cut " + name) else 1
with open(name + ".out", "w") as output:
    output.write("Time Process\\n(s) (-)\\n")
    output.writelines(f"{{end * step / 10}} {{os.getpid()}}\\n" for step in range(11))
note("end")
"""


def write_model(folder):
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode("latin-1"))
    return folder / "toy.fst"
