"""The boxes of other tools: each layout on a small file, and the samples beside what InflowWind made of them."""

import json
from pathlib import Path

import numpy as np
import pytest

from iecwind.core.errors import InputError
from iecwind.formats.bare_boxes import BoxFacts
from iecwind.formats.box_files import open_box, write_box_files
from iecwind.formats.box_sources import leads_to_box, open_source
from iecwind.formats.mapped_box import MeanWind
from tests.formats.boxes import (
    HAWC_SUMMARY,
    HAWC_TEXT,
    hawc_keys,
    inflow_input,
    made_box,
    noise,
    pack_hawc,
    pack_wnd,
    scaling_text,
    summary_text,
    velocities,
)
from tests.support import DATA, needs_data

SAMPLES = DATA / "solvers"
STORED = np.rint(900 * noise(40, 7, 5))
PLANES = noise(40, 5, 7)
HEIGHTS = np.arange(66, 115, 8)
BARE = {"points": (40, 5, 7), "spacing": (3, 10, 8), "speed": 12, "hub_height": 90, "shear": 0.1}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def opened(name, **facts):
    return open_source(Path(name), BoxFacts(**facts)).file


def with_mean(values, speeds):
    return values + np.multiply.outer(speeds * np.ones(7), [1, 0, 0])[:, None]


@pytest.mark.parametrize(("model", "count"), [(0, 1), (0, 2), (0, 3), (1, 1), (2, 1), (3, 3), (5, 3), (7, 3), (8, 3)])
def test_each_header_with_a_summary(model, count):
    pack_wnd("a.wnd", STORED[..., :count], model)
    Path("a.sum").write_text(summary_text(offset=5))
    file = open_box(Path("a.wnd"))
    scales = 12 * np.array([0.1, -0.08, 0.05]) / 1000 * (np.arange(3) < count)
    assert velocities(file) == pytest.approx(with_mean(STORED * scales, 12), abs=1e-5)
    assert (file.grid.bottom, file.grid.dt, file.grid.dy, file.grid.periodic) == (61, 0.25, 10, True)
    assert bool(file.notices) == (count < 3)


def test_a_clockwise_box_without_the_left_hand_rule_and_with_tis_in_its_header():
    pack_wnd("a.wnd", STORED, 4, percentages=(20, 0, 7))
    Path("a.sum").write_text(summary_text("  T  Clockwise rotation when looking downwind?", last=""))
    Path("a.twr").touch()
    file = open_box(Path("a.wnd"))
    assert velocities(file) == pytest.approx(with_mean(STORED[:, :, ::-1] * [0.0024, 0.00096, 0.00084], 12), abs=1e-5)
    assert not file.grid.periodic
    assert "a.twr are not read" in file.notices[0]
    assert "v keeps its stored sign" in file.notices[1]


@pytest.mark.parametrize("name", ["a.wnd", "a_scaling.txt"])
def test_a_scaling_file_rescales_at_the_central_node_and_adds_the_mean(name):
    pack_wnd("a.wnd", STORED, 7, speed=0)
    Path("a_scaling.txt").write_text(scaling_text("XOFFSET 6\n"))
    values = np.roll(STORED, -2, axis=0) / STORED[:, 3, 2].std(axis=0) * [2, -1, 0.5]
    assert velocities(name) == pytest.approx(with_mean(values, 10 * ((HEIGHTS - 10) / 80) ** 0.15), abs=1e-5)
    assert opened(name).grid.dt == 0.3


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({}, "has no a.sum or a_scaling.txt"),
        ({"a.sum": summary_text().replace("12.0", "11.0")}, "belongs to another box"),
        ({"a.sum": summary_text().replace("10.0000", "10,5")}, r"line 6: TI\(u\).*decimal point"),
        ({"a.sum": summary_text().replace("HAND RULE", "HAND\u00a0RULE")}, "no-break space"),
        ({"a.sum": summary_text("? Clockwise")}, "must begin with True or False"),
        ({"a.sum": summary_text().partition("TI(w)")[0]}, r"TI\(w\)"),
        ({"a_scaling.txt": scaling_text(box="b.wnd")}, "WINDF names b.wnd"),
        ({"a_scaling.txt": scaling_text().replace("0.2", "20")}, "must be a fraction"),
        ({"a_scaling.txt": scaling_text().replace("0.15", "0,15")}, "decimal point"),
        ({"a_scaling.txt": scaling_text().replace("FLINC 0", "FLINC 8")}, "the upflow"),
        ({"a_scaling.txt": scaling_text("VLINSHEAR 1\n")}, "REFLENGTH"),
    ],
)
def test_text_files_that_do_not_fit_are_refused(files, words):
    pack_wnd("a.wnd", STORED, 7)
    pack_wnd("b.wnd", STORED, 7)
    for name, text in files.items():
        Path(name).write_text(text, "utf-8")
    with pytest.raises(InputError, match=words):
        open_box(Path("a.wnd"))


def test_an_old_scaling_file_does_not_speak_for_a_box_that_turbsim_made_since():
    write_box_files(made_box(), Path("a.wnd"), "", MeanWind(0.2))
    pack_wnd("a.wnd", STORED, 4)
    Path("a.sum").write_text(summary_text())
    for name in ("a.wnd", "a_scaling.txt"):
        with pytest.raises(InputError, match="is not the summary that iecwind wrote"):
            opened(name)


def test_a_wnd_with_nothing_beside_it():
    pack_wnd("a.wnd", STORED, 7)
    with pytest.raises(InputError, match="--hub-height, --shear, --ti"):
        opened("a.wnd")
    with pytest.raises(InputError, match="three fractions"):
        opened("a.wnd", hub_height=90, shear=0.1, ti=[0.1])
    values = STORED / STORED[:, 3, 2].std(axis=0) * [1.2, -0.6, 0.3]
    file = opened("a.wnd", hub_height=90, shear=0.1, ti=[0.1, 0.05, 0.025])
    assert velocities(file) == pytest.approx(with_mean(values, 12 * (HEIGHTS / 90) ** 0.1), abs=1e-5)

    pack_wnd("a.wnd", STORED, 4, percentages=(10, 8, 5), centre=90)
    file = opened("a.wnd", shear=0)
    assert velocities(file) == pytest.approx(with_mean(STORED * [0.0012, -0.00096, 0.0006], 12), abs=1e-5)
    assert sum("Took the header's" in notice for notice in file.notices) == 3


@pytest.mark.parametrize("pattern", ["m_{}.bin", "turb_s1001{}.turb", "run_{}_40x5x7.bin"])
@pytest.mark.parametrize("order", [None, "inflowwind"])
def test_bare_hawc2_files_in_either_order(pattern, order):
    pack_hawc(pattern, PLANES)
    file = opened(pattern.format("u"), order=order, **BARE)
    values = (PLANES[:, ::-1] if order else PLANES[::-1]).transpose(0, 2, 1, 3)
    assert velocities(file) == pytest.approx(with_mean(values, 12 * (HEIGHTS / 90) ** 0.1), abs=1e-5)
    assert any("Assumed --order" in notice for notice in file.notices) == (order is None)


def test_one_ti_scales_all_components_alike():
    pack_hawc("m_{}.bin", PLANES)
    sigmas = PLANES[:, 2, 3].std(axis=0)
    found = velocities(opened("m_u.bin", ti=[0.25], **BARE))[:, 3, 2].std(axis=0)
    assert found == pytest.approx(3 * sigmas / sigmas[0], rel=1e-5)


@pytest.mark.parametrize(
    ("added", "changes", "words"),
    [
        (0, {"points": (41, 5, 7)}, "has 5,600 bytes"),
        (0, {"points": (20, 5, 7)}, "has 5,600 bytes"),
        (0, {"points": (40, 35)}, "three values"),
        (0, {"shear": None, "speed": None}, "--speed, --shear"),
        (0, {"ti": [14]}, "--ti is 14"),
        (0, {"speed": float("nan")}, "--speed"),
        (0, {"order": "hawc"}, "unknown order"),
        (12, {}, "only fluctuations"),
        (np.nan, {}, "no speeds"),
    ],
)
def test_bare_files_that_do_not_fit_are_refused(added, changes, words):
    pack_hawc("m_{}.bin", PLANES + added)
    with pytest.raises(InputError, match=words):
        velocities(opened("m_u.bin", **BARE | changes))


@pytest.mark.parametrize("name", ["t.hawc", "t-u.bin"])
def test_turbsims_hawc_files_are_scaled_back(name):
    pack_hawc("t-{}.bin", PLANES)
    Path("t.hawc").write_text(HAWC_TEXT)
    wanted = with_mean(PLANES[:, ::-1].transpose(0, 2, 1, 3) * [2, 3, 4], 12)
    assert velocities(opened(name, speed=12, hub_height=90)) == pytest.approx(wanted, abs=1e-5)
    Path("t.sum").write_text(HAWC_SUMMARY)
    assert velocities(name) == pytest.approx(wanted, abs=1e-5)
    # The grid is 40 m wide and 48 m tall, so its top is 20 m above the hub.
    assert opened(name).grid.bottom == 62
    with pytest.raises(InputError, match="leave out --speed"):
        opened(name, speed=10)
    Path("t.sum").write_text(HAWC_SUMMARY.replace("12.000", "10.000"))
    with pytest.raises(InputError, match="another box"):
        opened(name)


def test_windtype_5_with_turbsims_files_unscaled_gets_a_notice():
    pack_hawc("t-{}.bin", PLANES)
    Path("t.hawc").write_text(HAWC_TEXT)
    names = {f"FileName_{name}": f"t-{name}.bin" for name in "uvw"}
    assert "Name t.hawc" in opened(inflow_input(".", **hawc_keys(**names))).notices[0]


def test_the_keys_of_windtype_5():
    pack_hawc("m_{}.bin", PLANES + 1)
    inflow = inflow_input(".", **hawc_keys(ScaleMethod=1, SFx=2, SFy=3, SFz=4, WindProfile=1, Z0=0.1, XOffset=4))
    values = np.roll(PLANES, -1, axis=0)[:, ::-1].transpose(0, 2, 1, 3) * [2, 3, 4] + [0, 3, 4]
    assert velocities(inflow) == pytest.approx(with_mean(values, 12 * np.log(HEIGHTS / 0.1) / np.log(900)), abs=1e-5)
    assert "the remaining 1 m" in opened(inflow).notices[0]
    assert leads_to_box(inflow)
    assert not leads_to_box(inflow_input("."))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("nx = 40.5", "whole number"),
        ("dy = -1", "dy is -1"),
        ('dz = "8"', "must be a number"),
        ("shear = nan", "shear"),
        ('order = "hawc2"', "unknown order"),
        ("periodic = 1", "true or false"),
        ("format = 2", "reads format 1"),
        ("hub_sped = 3", "did you mean 'hub_speed'"),
    ],
)
def test_a_hawc2_file_with_a_bad_line_is_refused(line, words):
    path = Path("a.hawc2")
    write_box_files(made_box(), path, "", MeanWind(0.2))
    others = [old for old in path.read_text().splitlines() if not old.startswith(line.split()[0] + " ")]
    path.write_text("\n".join([*others, line]) + "\n")
    with pytest.raises(InputError, match=words):
        open_box(path)


def interpolated(file, time, y, z):
    """Linear in each direction. InflowWind starts half the width into a box that is not periodic."""
    grid = file.grid
    time += 0 if grid.periodic else grid.y[-1] / grid.hub_speed
    values = velocities(file)
    for axis, at in ((np.arange(grid.steps) * grid.dt, time), (grid.z, z), (grid.y, y)):
        weights = np.maximum(1 - np.abs(axis - at) / (axis[1] - axis[0]), 0)
        values = np.tensordot(weights, values, 1)
    return values


@needs_data
@pytest.mark.parametrize("name", ["box.bts", "box.wnd", "box-u.bin", "bladed_wind/snlwind.wnd", "mann_box WindType 5"])
def test_the_samples_are_read_as_inflowwind_read_them(name):
    reference = json.loads((SAMPLES / "reference.json").read_text())[name]
    keys = {
        key: (SAMPLES / text).as_posix() if key.startswith("File") else float(text)
        for key, text in reference["settings"].items()
    }
    file = opened(inflow_input(".", **keys))
    for time, _, y, z, *wanted in reference["t_x_y_z_u_v_w"]:
        assert interpolated(file, time, y, z) == pytest.approx(wanted, abs=2e-5)


@needs_data
def test_hipersims_sample_is_read_as_hipersim_read_it():
    reference = json.loads((SAMPLES / "reference.json").read_text())["mann_box"]
    facts = {"points": (256, 8, 8), "spacing": (4, 10, 10), "speed": 4, "hub_height": 90, "shear": 0}
    values = velocities(opened(SAMPLES / "mann_box" / "hipersim_256x8x8_u.turb", **facts)) - [4, 0, 0]
    assert values.std(axis=(0, 1, 2)) == pytest.approx(reference["std"], rel=1e-5)
    for index, wanted in reference["uvw_at_index"].items():
        x, y, z = map(int, index.strip("()").split(","))
        assert values[255 - x, z, y] == pytest.approx(wanted, abs=1e-6)


@needs_data
@pytest.mark.parametrize("name", ["box.wnd", "box.hawc"])
def test_turbsims_sample_is_one_box_in_all_three_formats(name):
    folder = SAMPLES / "one_box_three_formats"
    assert opened(folder / name).grid == opened(folder / "box.bts").grid
    assert velocities(folder / name) == pytest.approx(velocities(folder / "box.bts"), abs=0.0012)


def test_windtype_5_reads_the_first_planes_of_longer_files():
    pack_hawc("m_{}.bin", PLANES)
    file = opened(inflow_input(".", **hawc_keys(nx=30, ScaleMethod=0, WindProfile=0)))
    values = PLANES[:30, ::-1].transpose(0, 2, 1, 3)
    assert velocities(file) == pytest.approx(with_mean(values, 12), abs=1e-5)
    assert "only the first 30 are read" in " ".join(file.notices)
    with pytest.raises(InputError, match="too long"):
        opened(inflow_input(".", **hawc_keys(nx=30, ny=6)))


@pytest.mark.parametrize("steps", [25, 40])
def test_turbsims_hawc_files_do_not_start_where_a_shortened_bts_does(steps):
    pack_hawc("t-{}.bin", PLANES)
    Path("t.hawc").write_text(HAWC_TEXT)
    Path("t.sum").write_text(f"{HAWC_SUMMARY} Number of time steps output = {steps}\n")
    # Half of the width is 20 m, at 12 m/s.
    assert ("1.67 s in" in " ".join(opened("t.hawc").notices)) == (steps < 40)
