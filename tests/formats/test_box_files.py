"""One box in three formats: what the files hold, what comes back, and what is refused."""

import struct
import tomllib
import tracemalloc
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from iecwind.core.errors import InputError
from iecwind.formats.box_files import ENDINGS, is_box, open_box, parts_of, write_box_files
from iecwind.formats.mapped_box import MeanWind
from tests.formats.boxes import SHAPES, made_box, noise, velocities
from tests.support import contents

WIND = MeanWind(0.2)
each_ending = pytest.mark.parametrize("ending", ENDINGS.values())


@each_ending
@pytest.mark.parametrize("shape", SHAPES)
def test_a_box_comes_back_whole(tmp_path, ending, shape):
    box = made_box(0.14, 8, -20, **SHAPES[shape])
    path = tmp_path / f"NTM12.0_S01{ending}"
    write_box_files(box, path, "input 0123", MeanWind(0.14, 8, -20))
    file = open_box(path)
    assert (file.path, file.grid, file.description, file.notices) == (path, box.grid, "input 0123", [])
    assert velocities(file) == pytest.approx(box.velocity, abs=0.002)
    assert file.series([7, 2]) == pytest.approx(box.velocity.reshape(box.grid.steps, -1, 3)[:, [7, 2]], abs=0.002)
    assert sorted(tmp_path.iterdir()) == sorted(parts_of(path))
    assert is_box(path)


@pytest.mark.parametrize("ending", [".hawc2", ".wnd"])
def test_a_description_stays_text(tmp_path, ending):
    text = 'True CLOCKWISE\n5 Hub height "\\ UBar = 3 PERIODIC σ 🌬 \x7f\r[a]\n{nx} 30 Vertical flow angle'
    box = made_box(periodic=False)
    write_box_files(box, tmp_path / f"a{ending}", text, WIND)
    file = open_box(tmp_path / f"a{ending}")
    assert (file.description, file.grid) == (text, box.grid)
    assert all(part.read_bytes().isascii() for part in tmp_path.iterdir() if part.suffix not in (".bin", ".wnd"))


def test_hawc2_files_hold_fluctuations_with_the_last_plane_first_at_the_rotor(tmp_path):
    write_box_files(made_box(0.2, 8, 5), tmp_path / "a.hawc2", "", MeanWind(0.2, 8, 5), (33.6, 3.9))
    for index, name in enumerate("uvw"):
        stored = np.fromfile(tmp_path / f"a_{name}.bin", "<f4").reshape(40, 5, 7)
        assert stored[39 - 3, 1, 6] == pytest.approx(noise(40, 7, 5)[3, 6, 1, index], abs=1e-5)
    stated = tomllib.loads((tmp_path / "a.hawc2").read_text())
    checksums = [f"{zlib.crc32((tmp_path / f'a_{name}.bin').read_bytes()):08x}" for name in "uvw"]
    assert [word.partition("-")[2] for word in stated.pop("fingerprint").split()] == checksums
    assert stated == {
        "format": 1, "description": "", "order": "hipersim", "nx": 40, "ny": 5, "nz": 7, "dx": 2.85, "dy": 10, "dz": 8,
        "centre_height": 90, "periodic": True, "hub_height": 90, "hub_speed": 11.4, "shear": 0.2, "upflow": 8,
        "skew": 5, "mann_length": 33.6, "mann_gamma": 3.9,
    }  # fmt: skip


@pytest.mark.parametrize(("mann", "model", "size"), [(None, 7, 92), ((33.6, 3.9), 8, 148)])
def test_a_bladed_box_has_unit_sigma_and_no_shear(tmp_path, mann, model, size):
    write_box_files(made_box(**SHAPES["even counts"]), tmp_path / "a.wnd", "", WIND, mann)
    data = (tmp_path / "a.wnd").read_bytes()
    assert struct.unpack_from("<2h2i3fif", data) == pytest.approx((-99, model, size, 3, 8, 10, 2.85, 20, 11.4))
    stored = np.frombuffer(data, "<i2", offset=size).reshape(40, 6, 4, 3)
    fluctuations = noise(40, 6, 4)
    assert stored == pytest.approx(fluctuations / fluctuations[:, 2, 1].std(axis=0) * [1000, -1000, 1000], abs=0.51)
    assert "The shear is NOT in the data" in (tmp_path / "a.sum").read_text()
    assert open_box(tmp_path / "a.wnd").mann == mann


@pytest.mark.parametrize("ending", [".hawc2", ".wnd"])
@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, None),
        ({"tower_points": 3}, "The 3 tower points"),
        ({"bottom": 50.0}, f"{11.4 * (74 / 90) ** 0.2:.6g} m/s at 74 m"),
        ({"periodic": False}, "after 9.75 s"),
        ({"shear": 0.0}, f"u differs by +{11.4 - 11.4 * (66 / 90) ** 0.2:.3g} m/s at 66 m"),
    ],
)
def test_what_a_format_changes_is_stated(tmp_path, ending, changes, words):
    box = made_box(**changes)
    statements = write_box_files(box, tmp_path / f"a{ending}", "", WIND)
    assert [words in statement for statement in statements] == ([True] if words else [])
    assert velocities(tmp_path / f"a{ending}") == pytest.approx(box.velocity, abs=0.002)


@each_ending
@pytest.mark.parametrize("bottom", [0.0, 0.0001])
@pytest.mark.parametrize("height", [170, 200, 218])
def test_a_rounded_height_does_not_change_the_row_on_the_ground(tmp_path, ending, bottom, height):
    box = made_box(bottom=bottom, nz=31, dz=height / 30)
    write_box_files(box, tmp_path / f"a{ending}", "", WIND)
    assert velocities(tmp_path / f"a{ending}") == pytest.approx(box.velocity, abs=0.002)


def test_a_bts_keeps_its_tower_points(tmp_path):
    box = made_box(tower_points=3)
    assert write_box_files(box, tmp_path / "a.bts", "", WIND) == []
    assert open_box(tmp_path / "a.bts").series([35, 36, 37]) == pytest.approx(box.tower, abs=0.001)


@each_ending
def test_a_box_without_turbulence_comes_back(tmp_path, ending):
    box = made_box()
    box.velocity[:] = box.velocity.mean(axis=0)
    write_box_files(box, tmp_path / f"a{ending}", "", WIND)
    assert velocities(tmp_path / f"a{ending}") == pytest.approx(box.velocity, abs=1e-4)


def test_what_16_bits_cannot_hold_is_refused_rather_than_clipped(tmp_path):
    box = made_box()
    box.velocity[3, 0, 0, 2] = 50
    with pytest.raises(InputError, match=r"w is up to 50 m/s.*32\.767 σ"):
        write_box_files(box, tmp_path / "a.wnd", "", WIND)
    assert not list(tmp_path.iterdir())


@each_ending
def test_values_that_are_no_speeds_are_refused(tmp_path, ending):
    box = made_box()
    box.velocity[3, 0, 0, 2] = np.nan
    with pytest.raises(InputError, match="no speeds"):
        write_box_files(box, tmp_path / f"a{ending}", "", WIND)


@pytest.mark.parametrize("name", ["a.txt", "a#1.wnd", "a 1.wnd"])
def test_a_name_that_cannot_be_used_is_refused(tmp_path, name):
    with pytest.raises(InputError, match=name):
        write_box_files(made_box(), tmp_path / name, "", WIND)


@each_ending
@pytest.mark.parametrize("damage", ["missing", "cut"])
def test_each_part_must_be_there_and_whole(tmp_path, ending, damage):
    path = tmp_path / f"a{ending}"
    for part in parts_of(path):
        write_box_files(made_box(), path, "mark", WIND)
        data = part.read_bytes()
        part.unlink()
        if damage == "cut":
            part.write_bytes(data[: len(data) * 3 // 4])
        with pytest.raises(InputError, match=part.name):
            open_box(path)


@each_ending
def test_a_writer_that_is_stopped_leaves_the_old_box_or_none(tmp_path, monkeypatch, ending):
    path = tmp_path / f"a{ending}"
    rename = Path.replace
    for allowed in range(len(parts_of(path))):
        write_box_files(made_box(), path, "old", WIND)
        old = contents(tmp_path)
        renames = iter(range(allowed))

        def stopping(draft, target, renames=renames):
            if next(renames, None) is None:
                raise KeyboardInterrupt
            return rename(draft, target)

        with monkeypatch.context() as patch:
            patch.setattr(Path, "replace", stopping)
            with pytest.raises(KeyboardInterrupt):
                write_box_files(made_box(seed=2), path, "new", WIND)
        if contents(tmp_path) != old:
            with pytest.raises(InputError):
                open_box(path)
        assert not list(tmp_path.glob(".*"))


def test_a_wnd_is_a_box_only_if_it_is_binary(tmp_path):
    path = tmp_path / "a.wnd"
    assert not is_box(path)
    for encoding in ("ascii", "utf-8-sig", "utf-16", "utf-16-be"):
        path.write_text("\ufeff" * (encoding == "utf-16-be") + "! a gust\n0 12 0 0 0 0.2 0 0\n", encoding)
        assert not is_box(path)
    assert not is_box(tmp_path / "a.inp")


@each_ending
def test_little_memory_is_taken_beside_the_box(tmp_path, ending):
    box = made_box(steps=8000, ny=21, nz=21, dz=2.4)
    box = replace(box, velocity=np.ascontiguousarray(box.velocity))
    tracemalloc.start()
    write_box_files(box, tmp_path / f"a{ending}", "", WIND)
    open_box(tmp_path / f"a{ending}").series([220])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < box.velocity.nbytes / 3
