"""``iecwind convert``, and ``check`` and ``plot`` of each kind of box."""

import json
import struct
from pathlib import Path

import numpy as np
import pytest

from iecwind.formats.box_files import write_box_files
from iecwind.formats.mapped_box import MeanWind
from iecwind.simulation.openfast.deck.audit import audit_deck
from iecwind.turbulence.convert import convert_box
from tests.formats.boxes import SHAPES, inflow_input, made_box, noise, pack_hawc, velocities
from tests.simulation.deck.decks import toy_deck
from tests.support import contents

TARGETS = ["b.bts", "b.wnd", "b.wnd --for-inflowwind", "b.hawc2", "b.hawc2 --for-inflowwind"]
BARE = "--spacing 3,10,8 --speed 12 --hub-height 90 --shear 0.2"


def written(name="a.bts", wind=(0.2, 0, 0), **changes):
    box = made_box(*wind, **changes)
    write_box_files(box, Path(name), "a test", MeanWind(*wind))
    return box


@pytest.mark.parametrize("source", ["a.bts", "a.wnd", "a.hawc2"])
@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("shape", ["plain", "all at once"])
def test_every_way_keeps_the_wind(cli, source, target, shape):
    box = written(source, (0.14, 8, -5), **SHAPES[shape])
    cli(f"convert {source} {target}")
    assert velocities(target.split()[0]) == pytest.approx(box.velocity, abs=0.003)


def test_the_mean_wind_of_a_bts_is_fitted_and_taken_out(cli):
    written(wind=(0.14, 8, -5))
    result = convert_box("a.bts", "b.hawc2")
    assert result.wind == MeanWind(0.14, 8, -5)
    assert "Fitted" in result.notices[0]
    assert np.fromfile("b_w.bin", "<f4").reshape(40, -1).mean(axis=0) == pytest.approx(0, abs=1e-4)
    assert result.files == [Path(name) for name in ("b.hawc2", "b_u.bin", "b_v.bin", "b_w.bin")]


def test_flags_only_choose_what_is_taken_out_of_a_box_that_has_its_mean(cli):
    box = written()
    result = cli("convert a.bts b.wnd --shear 0.1")
    assert "do not change this box's wind" in result.err
    assert "stays in the data" in result.err
    assert "WSHEAR  0.1\n" in Path("b_scaling.txt").read_text()
    assert velocities("b.wnd") == pytest.approx(box.velocity, abs=0.002)


def test_the_htc_lines_are_those_of_the_box(cli):
    written(tower_points=2)
    result = cli("convert a.bts b.hawc2")
    lines = ["wsp 11.4;", "center_pos0 0 0 -90;", "shear_format 3 0.2;", "box_dim_u 40 2.85;", "box_dim_w 7 8;"]
    assert [line for line in [*lines, "dont_scale 1;"] if line not in result.out] == []
    assert "2 tower points" in result.err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("a.bts taken.hawc2", "would replace taken_v.bin"),
        ("a.bts taken.wnd", "would replace taken.sum"),
        ("a.bts a.bts --force", "belongs to the box that is read"),
        ("c_scaling.txt c.wnd --force", "belongs to the box that is read"),
        ("a.bts b.bin", "must end in"),
        ("a.bts b.WND", "lower case"),
        ("a.bts b.wnd --speed 10 --ti 0.1", "leave out --speed, --ti"),
        ("a.bts b.bts --shear 0.1", "leave out --shear"),
        ("a.bts b.wnd --points 1,2,a", "--points"),
        ("none.bts b.wnd", "no such file"),
        (". b.wnd", "is a folder"),
        ("taken.sum b.wnd", "is no box"),
        ("gust.wnd b.bts", "uniform wind"),
    ],
)
def test_a_refusal_changes_nothing(cli, line, words):
    written()
    written("c.wnd")
    for name in ("taken_v.bin", "taken.sum", "gust.wnd"):
        Path(name).write_text("0 12 0 0 0 0.2 0 0\n")
    before = contents(".")
    assert words in cli(f"convert {line}", status=2).err
    assert contents(".") == before


def test_a_box_past_the_limit_is_refused_before_it_is_read(cli):
    written()
    header = bytearray(Path("a.bts").read_bytes()[:76])
    struct.pack_into("<i", header, 14, 10_000_000)
    with Path("a.bts").open("wb") as file:
        file.write(header)
        file.truncate(76 + 6 * 35 * 10_000_000)
    assert "the limit is 1,000,000,000" in cli("convert a.bts b.wnd", status=2).err
    Path("a.bts").unlink()


def test_force_leaves_no_scaling_file_beside_a_box_with_shear(cli):
    box = written()
    cli("convert a.bts b.wnd")
    cli("convert a.bts b.wnd --for-inflowwind --force")
    assert not Path("b_scaling.txt").exists()
    assert velocities("b.wnd") == pytest.approx(box.velocity, abs=0.002)


@pytest.mark.parametrize("order", ["hipersim", "inflowwind"])
def test_a_box_that_is_read_backwards_is_named(cli, order):
    # Each row is the one below it, three planes further downwind.
    line = noise(600)
    rows = np.stack([np.roll(line, 3 * row, axis=0) for row in range(7)], axis=1)
    pack_hawc("m_{}.bin", np.stack([rows] * 5, axis=1))
    notices = cli(f"convert m_u.bin b.bts --points 600x5x7 {BARE} --order {order}").err
    assert ("lower points lead" in notices) == (order == "inflowwind")


def test_shear_in_bare_data_is_not_doubled_in_silence(cli):
    pack_hawc("m_{}.bin", made_box(hub_speed=12.0).velocity.transpose(0, 2, 1, 3) - [12, 0, 0])
    assert "an exponent of 0.4" in cli(f"convert m_u.bin b.bts --points 40,5,7 {BARE}").err


@pytest.mark.parametrize("target", TARGETS[1:])
def test_check_and_plot_see_the_same_box_in_each_format(cli, target):
    written(steps=400)
    name, *flags = target.split()
    result = convert_box("a.bts", name, for_inflowwind=bool(flags))
    paths = [name, inflow_input(".", **result.inflowwind)] if result.inflowwind else [name]

    def intensities(path):
        rows = json.loads(cli("check --format json --diameter 40", path).out)
        return [float(row["found"].split()[0]) for row in rows if row["check"].startswith("TI")]

    wanted = 100 * noise(400, 7, 5)[:, 3, 2].std(axis=0) / 11.4
    for path in paths:
        assert intensities(path) == pytest.approx(wanted, abs=0.006)
    cli("check --diameter 100", paths[-1], status=1)
    assert "checked by itself" in cli("check --class IB", paths[-1], status=2).err
    assert cli("plot", paths[-1]).out == "Wrote b.png\n"


def test_inflowwind_is_not_given_files_in_hipersims_order_or_other_keys(cli, tmp_path):
    deck = toy_deck(tmp_path / "deck")
    written(dy=40.0, dz=28.0, bottom=6.0)
    keys = convert_box("a.bts", "deck/b.hawc2", for_inflowwind=True).inflowwind

    def rules(**changes):
        deck.wind(**keys | changes)
        return [remark.rule for remark in audit_deck(deck.fst).findings]

    assert rules() == []
    assert rules(dy=41) == ["box_keys"]
    assert "b.hawc2 states 40" in cli("check", deck.inflow, status=2).err
    convert_box("a.bts", "deck/b.hawc2", force=True)
    assert rules() == ["reversed_box"]
    assert "x and y reversed" in cli("plot", deck.inflow, status=2).err


def test_windtype_4_with_a_box_for_bladed_is_a_finding(cli, tmp_path):
    deck = toy_deck(tmp_path / "deck")
    deck.no_tower()
    written("deck/b.wnd", dy=40.0, dz=28.0, bottom=6.0)
    deck.wind(WindType=4, FileNameRoot="b")
    assert [remark.rule for remark in audit_deck(deck.fst).findings] == ["shear_left_out"]
    assert "WindType 4 adds none" in cli("check", deck.inflow).err
