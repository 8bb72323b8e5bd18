"""The boxes of HAWC2 and Bladed sets after their files were changed, and sets that were moved or switched."""

import json
import os
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.loadset.htc_files import write_model
from tests.support import contents

GEN = "gen --class IB --turbine nrel5mw --seeds 1 --start 10 --box-dt 0.25 --dlc 1.2 --speeds 12 --duration 86"
STEMS = {"hawc2": "wind/ntm12.0_s01", "bladed": "wind/NTM12.0_S01"}
ENDINGS = {"hawc2": ".hawc2", "bladed": ".wnd"}


def edit(path, pattern, new):
    text, count = re.subn(pattern, new, Path(path).read_text(), flags=re.MULTILINE)
    assert count
    Path(path).write_text(text)


def edited(*changes):
    def change(cli, stem):
        for ending, pattern, new in changes:
            edit(stem + ending, pattern, new)

    return change


def overwritten(ending, start, count=None):
    """With zeros."""

    def change(cli, stem):
        data = np.fromfile(stem + ending, np.uint8)
        data[start:][:count] = 0
        data.tofile(stem + ending)

    return change


def v_for_w(cli, stem):
    shutil.copy2(f"{stem}_v.bin", f"{stem}_w.bin")


def for_inflowwind(ending, only="*"):
    def change(cli, stem):
        cli(f"convert {stem}{ending} other/{Path(stem).name}{ending} --for-inflowwind")
        if only == "*":
            Path(f"{stem}_scaling.txt").unlink(missing_ok=True)
        for path in Path("other").glob(only):
            shutil.copy2(path, "wind")

    return change


SCALING_TI = ("_scaling.txt", r"^TI .*", "TI 0.1")
SUMMARY_TI = (".sum", r"^TI\(u\).*", "TI(u) = 10 %")
CHANGES = {
    "zeros": ("hawc2", overwritten("_u.bin", 0), "_u.bin does not hold"),
    "one value": ("hawc2", overwritten("_v.bin", 8000, 4), "_v.bin does not hold"),
    "v for w": ("hawc2", v_for_w, "_w.bin does not hold"),
    "shear": ("hawc2", edited((".hawc2", r"^shear = .*", "shear = 0.1")), "its shear is 0.1, and its input's 0.2"),
    "upflow": ("hawc2", edited((".hawc2", r"^upflow = .*", "upflow = 3")), "its upflow is 3"),
    "reversed": ("hawc2", for_inflowwind(".hawc2"), "play backwards"),
    "reversed data": ("hawc2", for_inflowwind(".hawc2", "*.bin"), "_u.bin does not hold"),
    "a plane": ("bladed", overwritten(".wnd", 8000, 2646), ".wnd does not hold"),
    "scaling TI": ("bladed", edited(SCALING_TI), "_scaling.txt has TI(u) = 10 %"),
    "summary TI": ("bladed", edited((".sum", r"^TI\(w\).*", "TI(w) = 3 %")), ".sum has TI(w) = 3 %"),
    "both TIs": ("bladed", edited(SCALING_TI, SUMMARY_TI), "other TIs than they were written with"),
    "summary speed": ("bladed", edited((".sum", r"^UBar.*", "UBar = 11 m/s")), "a mean speed of 11 m/s"),
    "direction": ("bladed", edited(("_scaling.txt", r"^WDIR.*", "WDIR 0.1")), "its skew is -5.72958"),
    "offset": ("bladed", edited(("_scaling.txt", r"^(WSHEAR.*)", r"\1\nXOFFSET 30")), "shifts it"),
    "linear": ("bladed", edited(("_scaling.txt", r"^(WSHEAR.*)", r"\1\nVLINSHEAR 1\nREFLENGTH 99")), "linear shear"),
    "sheared": ("bladed", for_inflowwind(".wnd"), "its data hold the shear"),
    "sheared data": ("bladed", for_inflowwind(".wnd", "*.wnd"), "shear in the data"),
}


def findings(cli):
    return json.loads(cli("check wind --format json", status=1).out)["findings"]


def made(cli, target, flags=""):
    cli(f"{GEN} --target {target} {flags}")
    cli("turb wind")
    cli("check wind")
    return STEMS[target]


@pytest.mark.parametrize("name", CHANGES)
def test_a_changed_box_fails_and_is_made_again(cli, name):
    target, change, words = CHANGES[name]
    stem = made(cli, target, "--slope 8")
    written = contents("wind")
    change(cli, stem)
    (finding,) = findings(cli)
    assert words in finding["found"]
    cli(f"check {stem}{ENDINGS[target]}", status=1)
    cli("turb wind")
    assert contents("wind") == written


def test_check_and_convert_read_all_of_a_file_whatever_its_date(cli):
    stem = made(cli, "hawc2")
    overwritten("_v.bin", 8000, 4)(cli, stem)
    os.utime(f"{stem}_v.bin", (0, 0))
    assert "delete it" in findings(cli)[0]["found"]
    assert "_v.bin does not hold" in cli(f"convert {stem}.hawc2 a.bts").err


@pytest.mark.parametrize(("target", "ending"), [("hawc2", ".hawc2"), ("bladed", ".sum")])
def test_a_box_needs_no_fingerprint_and_may_be_touched(cli, target, ending):
    stem = made(cli, target)
    for path in Path("wind").glob("*.[bw][in][nd]"):
        path.touch()
    cli("check wind")
    edit(stem + ending, r"^[Ff]ingerprint.*\n", "")
    cli("check wind")


def test_a_set_fails_with_a_box_that_misses_its_gust(cli):
    cli(f"{GEN} --gust eog")
    cli("turb wind")
    cli("check wind")
    box = Path("wind/NTM12.0_S01.bts")
    data = box.read_bytes()
    start = 70 + int.from_bytes(data[66:70], "little")
    half = (start + len(data)) // 2
    box.write_bytes(data[:start] + data[half:] + data[start:half])
    (finding,) = findings(cli)
    assert finding["file"] == box.name
    assert finding["expected"].startswith("EOG at")


@pytest.mark.parametrize("target", STEMS)
@pytest.mark.parametrize("spectrum", ["kaimal", "mann"])
def test_a_sound_box_with_a_gust_passes_in_any_format(cli, target, spectrum):
    made(cli, target, f"--gust eog --slope 8 --spectrum {spectrum}")


@pytest.mark.parametrize("copy", ["sets/other", "elsewhere/wind"])
def test_a_copied_hawc2_set_still_names_the_old_folder(cli, copy):
    cli(f"{GEN} --target hawc2 --htc {write_model()} -o sets/wind")
    shutil.copytree("sets/wind", copy)
    shutil.copytree("sets", "moved/sets")
    assert "'./sets/wind/', which is not this set's folder" in cli("check", copy).err
    assert "not this set's folder" not in cli("check sets/wind moved/sets/wind").err


def test_a_box_is_current_again_when_its_target_returns(cli):
    cli(GEN)
    cli("turb wind")
    assert "old NTM12.0_S01.bts" in cli(f"{GEN} --target bladed").err
    assert "stale" not in cli(GEN).err
    assert "old NTM12.0_S01.bts" in cli(f"{GEN} --shear 0.1").err
