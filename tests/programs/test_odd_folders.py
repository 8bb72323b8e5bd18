"""The real OpenFAST gives the same numbers wherever the model and its controller lie."""

import re
import shutil
import subprocess

import weio

from iecwind import Settings, build_set, write_set
from tests.simulation.toy import MODELS, ROSCO, needs_rosco
from tests.support import needs_program

pytestmark = [needs_program("openfast"), needs_rosco]

CASES = ("DLC1.4_ECD+R", "DLC3.1_NWP12.0", "DLC4.1_NWP12.0", "DLC6.1_EWM50_Y+15")


def outputs(model, rosco, folder):
    settings = Settings(
        wind_class="IB",
        model=model / "NREL-5MW.fst",
        controller=next((rosco / "lib").glob("libdiscon.*")),
        dlc=("1.4", "3.1", "4.1", "6.1"),
        ewm="steady",
        speeds=(12,),
        keys={"OpenFAST": {"OutFileFmt": 1}, "ElastoDyn": {"OutList": ["NacYaw", "BldPitch2"]}},
        output=folder,
    )
    write_set(build_set(settings), folder)
    for name in CASES:
        fst = folder / "runs" / name / f"{name}.fst"
        fst.write_text(re.sub(r"(?m)^\s*\S+(?=\s+TMax)", "0.2", fst.read_text()))
        subprocess.run(["openfast", fst.name], cwd=fst.parent, check=True, stdout=subprocess.DEVNULL)
    return [weio.read(str(folder / "runs" / name / f"{name}.out")).toDataFrame() for name in CASES]


def test_a_model_in_an_odd_folder_gives_the_same_outputs(tmp_path):
    odd = tmp_path / "My Turbine #2, Ann's; 100%!"
    shutil.copytree(MODELS / "NREL-5MW", odd)
    for part in (ROSCO / "lib", ROSCO / ".dylibs", ROSCO.with_name("rosco.libs")):
        if part.is_dir():
            shutil.copytree(part, odd / "env" / part.relative_to(ROSCO.parent))
    plain = outputs(MODELS / "NREL-5MW", ROSCO, tmp_path / "plain")
    found = outputs(odd, odd / "env" / "rosco", tmp_path / "set #1")
    assert all(one.equals(other) for one, other in zip(plain, found, strict=True))
    parked = found[-1].iloc[0]
    assert (round(parked["NacYaw_[deg]"]), round(parked["BldPitch2_[deg]"])) == (15, 90)
