"""Which node ``convert`` and ``check`` speak of, and what they say of other programs' boxes."""

import json

import pytest

from tests.formats.boxes import noise, pack_hawc

BARE = "--points 64,8,8 --speed 12 --hub-height 90 --shear 0.2"


def lines_of(cli, box):
    return {line["check"]: line for line in json.loads(cli(f"check {box} --format json", status=None).out)}


@pytest.mark.parametrize("spacing", [20, 5.806451, 7.3, 11.1, 17.142857])
@pytest.mark.parametrize("target", ["a.bts", "a.hawc2", "a.wnd"])
def test_on_an_even_grid_check_finds_the_tis_that_convert_was_given(cli, target, spacing):
    pack_hawc("m_{}.bin", noise(64, 8, 8))
    cli(f"convert m_u.bin {target} {BARE} --spacing 3,{spacing},{spacing} --ti 0.15,0.1,0.05")
    lines = lines_of(cli, target)
    assert [lines[f"TI of {name} at the hub"]["found"] for name in "uvw"] == ["15.00 %", "10.00 %", "5.00 %"]


def test_convert_names_its_nodes_and_what_hawc2_needs(cli):
    pack_hawc("m_{}.bin", noise(64, 8, 8))
    line = f"convert m_u.bin {BARE} --spacing 3,20,20"
    for_hawc2 = cli(line, "a.hawc2", "--ti", 0.15)
    assert "tint 0.150000;" in for_hawc2.out
    assert "13.1 or later" in for_hawc2.err
    assert "13.1" not in cli(line, "b.hawc2", "--for-inflowwind").err
    assert "y = 10 m and z = 80 m" in cli("check a.hawc2").err
    notices = cli(line, "a.wnd").err
    assert "TIs to enter are those at y = -10 m and z = 80 m" in notices
    assert "--ti 0.14,0.098,0.07" in notices
