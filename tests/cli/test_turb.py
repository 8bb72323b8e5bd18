import json
import re
import shutil
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from iecwind import make_box, read_bts
from iecwind.turbulence import batch, synthesis
from tests.support import DATA, contents, needs_data

ORDER = "gen --class IIB --dlc 1.2,1.3 --speeds 8,16 --seeds 2 --start 20 --duration 180 --box-dt 0.5"
INPUT, BOX = Path("wind/NTM08.0_S01.inp"), Path("wind/NTM08.0_S01.bts")


def change(key, value):
    INPUT.write_text(re.sub(rf"(?m)^\S+(?=\s+{key}\b)", value, INPUT.read_text()))


def test_a_set_gets_the_same_boxes_whatever_the_jobs(cli):
    cli(ORDER)
    shutil.copytree("wind", "other")
    assert "8 boxes to make" in cli("turb wind --dry-run").out
    assert "Made 4 boxes" in cli("turb wind --dlc 1.3 --jobs 1").out
    assert "Made 4 boxes" in cli("turb wind --jobs 1").out
    cli("turb other --jobs 3")
    assert contents("other") == contents("wind")
    assert "In 8 boxes" in cli("check wind").err
    assert read_bts(BOX).velocity == pytest.approx(make_box(INPUT).velocity, abs=5e-4)


def test_only_stale_or_damaged_boxes_are_made_again(cli):
    cli(ORDER)
    cli("turb wind")
    INPUT.write_text(INPUT.read_text().replace("- (m)", "- metres"))
    assert "Made 0 boxes" in cli("turb wind").out
    change("RandSeed1", "5")
    Path("wind/ETM16.0_S02.bts").write_bytes(BOX.read_bytes()[:-100])
    result = cli("turb wind")
    assert "Made 2 boxes" in result.out
    assert "made from another input" in result.err


def test_an_interrupt_leaves_no_half_box_and_the_next_run_goes_on(cli, monkeypatch):
    cli(ORDER)
    calls, real = [], synthesis.format_header

    def interrupted(*arguments):
        calls.append(1)
        if len(calls) > 3:
            raise KeyboardInterrupt
        return real(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(synthesis, "format_header", interrupted)
        assert cli("turb wind --jobs 1", status=None).status != 0
    assert len([name for name in contents("wind") if ".bts" in name]) == 3
    assert "Made 5 boxes" in cli("turb wind").out


def test_a_disk_that_is_too_small_is_refused_first(cli, monkeypatch):
    cli(ORDER)
    monkeypatch.setattr(batch.shutil, "disk_usage", lambda path: SimpleNamespace(free=5e6))
    assert "the disk has 5 MB free" in cli("turb wind", status=2).err
    assert not list(Path("wind").glob("*.bts"))


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("TurbModel", '"NWTCUP"'), ("WrBLFF", "True"), ("WrACT", "True"), ("WrADFF", "False"), ("SCMod2", '"IEC"'),
        ("InCDec1", '"10 0.001"'), ("WindProfileType", '"JET"'), ("IECturbc", '"A+"'), ("ScaleIEC", "3"),
        ("IEC_WindType", '"1ETM"'), ("GridHeight", "400"), ("URef", "8,5"), ("NumGrid_Y", "1"),
    ],
)  # fmt: skip
def test_what_is_not_implemented_is_refused_by_name(cli, key, value):
    cli(ORDER)
    change(key, value)
    assert key in cli("turb wind", status=2).err
    assert not list(Path("wind").glob("*.bts"))


def test_a_lost_line_is_found_by_its_label(cli):
    cli(ORDER)
    INPUT.write_text(INPUT.read_text().replace("\n\n------- Box", "\n------- Box"))
    assert "should hold NumGrid_Z" in cli("turb", INPUT, status=2).err


def test_check_passes_a_box_and_plot_draws_it(cli):
    cli(ORDER)
    cli("turb", INPUT)
    out = cli("check", BOX).out
    assert "not judged" not in out
    assert re.search(r"TI of u at the hub +20.30 % +20.30 %", out)
    assert re.search(r"room for the rotor.*FAILED", cli("check --diameter 150", BOX, status=1).out)
    cli("plot", BOX)
    assert BOX.with_suffix(".png").stat().st_size > 10_000


@pytest.mark.parametrize("fault", ["coherence", "spectrum of w", "profile"])
def test_check_fails_a_box_that_is_wrong(cli, fault):
    cli(ORDER)
    cli("turb", INPUT)
    stored = np.memmap(BOX, "<i2", "r+", BOX.stat().st_size - 6 * 400 * 444, (400, 444, 3))
    if fault == "coherence":
        for point in range(444):
            stored[:, point, 0] = np.roll(stored[:, point, 0], 37 * point)
    elif fault == "profile":
        stored[:, :21, 0] += 200
    else:
        stored[..., 2] = stored[..., 1]
    stored.flush()
    del stored
    assert re.search(rf"{fault}.*FAILED", cli("check", BOX, status=1).out)


@needs_data
def test_check_passes_a_box_of_turbsims(cli):
    assert "FAILED" not in cli("check --diameter 126", DATA / "openfast" / "turbsim_small.bts").out


def test_a_box_with_bytes_of_an_older_one_is_kept_and_judged(cli):
    cli(ORDER)
    cli("turb", INPUT)
    longer = BOX.read_bytes() + b"\x7f" * 1200
    BOX.write_bytes(longer)
    assert batch.pending_boxes([INPUT]) == []
    assert "Made 0 boxes" in cli("turb", INPUT).out
    assert BOX.read_bytes() == longer
    for line in (f"check {BOX}", f"plot {BOX}", "check wind"):
        assert "1,200 bytes after its last time step" in cli(line).err


def verdicts(cli, status=0):
    """The first word of each check with its results, and the notices."""
    result = cli("check --format json", BOX, status=status)
    found = {}
    for line in json.loads(result.out):
        found.setdefault(line["check"].split()[0].strip(","), set()).add(line["ok"])
    return found, result.err


def as_if_by_hand():
    """Take the mark from the box, and make it newer than its input."""
    BOX.write_bytes(BOX.read_bytes().replace(b"from input", b"from other", 1))


@pytest.mark.parametrize("key", ["Echo", "WrBLFF", "WrADHH", "WrHAWCFF", "WrACT"])
def test_other_outputs_do_not_keep_a_box_from_being_judged_or_run(cli, key):
    cli(ORDER)
    cli("turb", INPUT)
    change(key, "True")
    found, notices = verdicts(cli)
    assert (set().union(*found.values()), re.sub(r"notice: ScaleIEC.*\n", "", notices)) == ({True}, "")
    assert batch.pending_boxes([INPUT]) == []
    assert make_box(INPUT).velocity == pytest.approx(read_bts(BOX).velocity, abs=5e-4)


@pytest.mark.parametrize(
    ("key", "value", "unjudged"),
    [
        ("SCMod2", '"IEC"', "spectrum coherence"),
        ("TurbModel", '"NWTCUP"', "TI spectrum coherence"),
        ("TurbModel", '"TIDAL"', "profile TI spectrum coherence"),
        ("WindProfileType", '"JET"', "profile TI spectrum coherence"),
    ],
)
def test_a_box_of_another_model_is_judged_as_far_as_it_can_be(cli, key, value, unjudged):
    cli(ORDER)
    cli("turb", INPUT)
    change(key, value)
    assert verdicts(cli, status=1)[0]["input"] == {False}
    as_if_by_hand()
    found, notices = verdicts(cli)
    assert found == {name: {None if name in unjudged.split() else True} for name in found}
    assert re.search(f"Not judged: .*{key} is", notices)
    assert "Not judged" in cli("plot", BOX).err
    change("GridWidth", "200")
    assert "stale: its dy is" in cli("check", BOX, status=1).out


def test_an_input_of_turbsim_1_states_the_targets_by_its_labels(cli):
    cli(ORDER)
    cli("turb", INPUT)
    INPUT.write_text(re.sub(r"(?m)^\S+ +(Echo|WrHAWCFF|UserFile|ProfileFile|SCMod\d)\b.*\n", "", INPUT.read_text()))
    as_if_by_hand()
    assert set().union(*verdicts(cli)[0].values()) == {True}
    change("IECturbc", "30")
    assert verdicts(cli, status=1)[0]["TI"] == {False}


@pytest.mark.parametrize("content", [b"", b"The input of another program\n", bytes(range(256))])
def test_a_neighbour_that_is_no_turbsim_input_leaves_the_box_unjudged(cli, content):
    cli(ORDER)
    cli("turb", INPUT)
    INPUT.write_bytes(content)
    as_if_by_hand()
    found, notices = verdicts(cli)
    assert [name for name, results in found.items() if results != {None}] == ["room"]
    assert "it states no targets" in notices
