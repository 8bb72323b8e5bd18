import struct
from dataclasses import replace

import numpy as np
import pytest
from weio.turbsim_file import TurbSimFile

from iecwind import InputError, read_bts
from iecwind.turbulence.synthesis import synthesise, write_box
from tests.support import DATA, needs_data
from tests.turbulence.ensemble import SPEC


@needs_data
def test_the_reader_gives_what_inflowwind_read_from_a_turbsim_box():
    box = read_bts(DATA / "openfast" / "turbsim_small.bts")
    grid = box.grid
    for time, _, y, z, *expected in np.loadtxt(
        DATA / "openfast" / "turbsim_small_velocities.csv", delimiter=",", skiprows=1
    ):
        step = round(time / grid.dt)
        if z < grid.z[0]:
            found = [np.interp(z, grid.tower_z[::-1], values[::-1]) for values in box.tower[step].T]
        else:
            found = [
                np.interp(z, grid.z, [np.interp(y, grid.y, row) for row in plane])
                for plane in box.velocity[step].transpose(2, 0, 1)
            ]
        assert found == pytest.approx(expected, abs=2e-4)


@pytest.fixture
def path(tmp_path):
    write_box(replace(SPEC, upflow=5), tmp_path / "a.bts", "a test")
    return tmp_path / "a.bts"


def test_weio_reads_our_box(path):
    theirs, ours = TurbSimFile(str(path)), synthesise(replace(SPEC, upflow=5))
    assert theirs["u"].transpose(1, 3, 2, 0) == pytest.approx(ours.velocity, abs=5e-4)
    assert theirs["uTwr"].transpose(1, 2, 0) == pytest.approx(ours.tower, abs=5e-4)
    assert (theirs["y"].tolist(), theirs["z"].tolist()) == ([-22.5, -7.5, 7.5, 22.5], [45, 55, 65, 75, 85])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: data[:-6], "cut off"),
        (lambda data: data[:20], "not a TurbSim"),
        (lambda data: data[:2] + struct.pack("<2i", 2**31 - 1, 2**31 - 1) + data[10:], "its header needs"),
        (lambda data: data[:42] + struct.pack("<f", 0) + data[46:], "damaged"),
        (lambda data: data[:80] + data[80:].replace(b"\n", b"\r\n"), "copied as text"),
    ],
)
def test_a_bad_box_is_refused_before_memory_is_taken(path, spoil, cause):
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.raises(InputError, match=cause):
        read_bts(path)


def test_bytes_of_an_older_box_are_ignored(path):
    theirs = TurbSimFile(str(path))
    path.write_bytes(path.read_bytes() + b"\x7f" * 1001)
    assert read_bts(path).velocity == pytest.approx(theirs["u"].transpose(1, 3, 2, 0), abs=1e-4)
