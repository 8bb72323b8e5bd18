import sys
import tracemalloc
from pathlib import Path

import h5py
import numpy as np
import pytest

from iecwind import InputError, read_output
from tests.loads.other_outputs import change, write_gtsdf, write_sel

TIME = 100 + 0.25 * np.arange(1, 61)
CHANNELS = {
    ("Mx coo: tower", "kNm", "MomentMx Mbdy:tower nodenr:   1 coo: tower  base"): 1000.0 * (np.arange(60) % 5) - 1500,
    ("Mx coo: tower", "kNm", "MomentMx Mbdy:tower nodenr:   8 coo: tower  top"): 12 + np.arange(60) / 8,
    ("DLL inp  1:  2", "-", "DLL inp  1:  2"): np.zeros(60),
}
NAMES = (
    "2 Mx coo: tower (MomentMx Mbdy:tower nodenr: 1 coo: tower base)",
    "3 Mx coo: tower (MomentMx Mbdy:tower nodenr: 8 coo: tower top)",
    "4 DLL inp 1: 2",
)
VALUES = np.array(list(CHANNELS.values()))

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assert_is_the_run(output):
    assert (output.names, output.units, output.program) == (NAMES, ("kNm", "kNm", "-"), "HAWC2")
    np.testing.assert_allclose(output.time, TIME, atol=1e-9)
    assert (np.abs(output.values - VALUES).max(axis=1) <= 3e-5 * np.abs(VALUES).max(axis=1)).all()


def refused(path, cause):
    with pytest.raises(InputError, match=cause) as error:
        read_output(path)
    assert str(error.value).startswith("run.")


@pytest.mark.parametrize("name", ["run.sel", "run.dat"])
@pytest.mark.parametrize("width", [6, 7])
@pytest.mark.parametrize("binary", [True, False])
def test_text_and_binary_by_either_file(name, width, binary):
    write_sel("run", TIME, CHANNELS, binary, width)
    output = read_output(name)
    assert_is_the_run(output)
    assert output.notices == ()


def test_binary_data_are_one_channel_after_another():
    write_sel("run", np.array([1.0, 2.0]), {("F", "kN"): [16000, 32000]})
    Path("run.dat").write_bytes(np.array([16000, 32000, -7, 9], "<i2").tobytes())
    assert read_output("run.sel").values.tolist() == [[-7, 9]]


def test_endings_in_capitals_and_dots_in_the_name():
    write_sel("DLC1.2_NTM08.0", TIME, CHANNELS)
    write_sel("DLC1.2_NTM08.0.old", TIME[:9], {("F", "kN"): TIME[:9]})
    for suffix in (".sel", ".dat"):
        Path(f"DLC1.2_NTM08.0{suffix}").rename(f"DLC1.2_NTM08.0{suffix.upper()}")
    assert_is_the_run(read_output("DLC1.2_NTM08.0.DAT"))


@pytest.mark.parametrize(("binary", "start"), [(True, 0), (True, 100), (True, 3000), (False, 1000)])
def test_times_that_are_stored_more_coarsely_than_the_step(binary, start):
    time = start + 0.005 * np.arange(1, 20001)
    output = read_output(write_sel("run", time, {("F", "kN"): np.sin(time)}, binary))
    np.testing.assert_allclose(output.time, time, atol=1e-9, rtol=0)


def test_the_channel_of_time_overrules_a_wrong_duration():
    change(write_sel("run", TIME, CHANNELS), "15.000", "60.000")
    output = read_output("run.sel")
    np.testing.assert_allclose(output.time, TIME, atol=2e-3)
    assert "states 60 s" in output.notices[0]


def test_a_run_whose_end_was_never_filled_in_is_refused():
    refused(write_sel("run", np.where(TIME < 110, TIME, 0), CHANNELS), "time jumps from 109.75 to 0 s")


def test_without_a_channel_of_time_the_samples_begin_at_one_step():
    output = read_output(write_sel("run", TIME, CHANNELS, with_time=False))
    assert (output.time[0], output.time[-1], output.time_offset) == (0.25, 15, None)
    assert output.names[0].startswith("1 Mx")


@pytest.mark.parametrize("binary", [True, False])
def test_nan_stays_in_its_channel(binary):
    output = read_output(
        write_sel("run", TIME, {("A", "kN"): np.where(TIME > 110, np.nan, 1), ("B", "kN"): TIME}, binary)
    )
    assert np.isfinite(output.values).all(axis=1).tolist() == [False, True]


def test_an_exponent_of_three_digits():
    write_sel("run", TIME, CHANNELS, binary=False)
    change("run.dat", "0.00000E+00", "1.00000-101")
    assert read_output("run.sel").values[2, 0] == 1e-101


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_header_as_windows_saves_it(encoding):
    path = write_sel("run", TIME, CHANNELS)
    path.write_bytes(path.read_text().replace("\n", "\r\n").encode(encoding))
    assert_is_the_run(read_output(path))


@pytest.mark.parametrize("suffix", [".sel", ".dat"])
@pytest.mark.parametrize("binary", [True, False])
def test_a_file_that_is_cut_off_anywhere_is_refused_or_read_the_same(suffix, binary):
    write_sel("run", TIME[:6], {key: values[:6] for key, values in list(CHANNELS.items())[:2]}, binary)
    whole = read_output("run.sel")
    path = Path("run" + suffix)
    content = path.read_bytes()
    for size in range(len(content)):
        path.write_bytes(content[:size])
        try:
            output = read_output("run.sel")
        except InputError:
            continue
        assert (output.units, output.values.tolist()) == (whole.units, whole.values.tolist()), size
        assert output.time.tolist() == whole.time.tolist()


@pytest.mark.parametrize(
    ("binary", "file", "old", "new", "cause"),
    [
        (True, "run.sel", "BINARY", "FLEX", "must be ASCII or BINARY"),
        (True, "run.sel", "BINARY", "ASCII", "has the scale factors"),
        (False, "run.sel", "ASCII", "BINARY", "0 scale factors for 4"),
        (True, "run.sel", "  60  ", "  59  ", "calls for 472 bytes, and it has 480"),
        (True, "run.sel", "  60  ", "  61  ", "is cut off"),
        (False, "run.sel", "  60  ", "  59  ", "belongs to another run"),
        (True, "run.sel", "  60  ", "  -6  ", "line 9: the number of scans"),
        (True, "run.sel", "15.000", "15,000", "decimal point"),
        (True, "run.sel", "15.000", "0.000", "0 s"),
        (True, "run.sel", "     3      Mx", "     5      Mx", "line 15: .* must describe channel 3"),
        (True, "run.sel", "tower                  kNm", "tower kNm", "not in the columns"),
        (False, "run.dat", " -1.50000E+03", "", "line 1: .* 3 values for 4"),
        (False, "run.dat", "-1.50000E+03", "************", "line 1: channel 2"),
    ],
)
def test_damage_is_named(binary, file, old, new, cause):
    write_sel("run", TIME, CHANNELS, binary)
    change(file, old, new)
    refused("run.sel", cause)


@pytest.mark.parametrize(
    ("lost", "named", "cause"), [("dat", "sel", "no .dat beside"), ("sel", "dat", "its .sel must")]
)
def test_one_file_of_the_two(lost, named, cause):
    write_sel("run", TIME, CHANNELS)
    Path(f"run.{lost}").unlink()
    refused(f"run.{named}", cause)


def test_sizes_past_the_limit_are_refused_before_anything_is_reserved():
    change(write_sel("run", TIME, CHANNELS), "  60  ", " 900000000  ")
    with h5py.File(write_gtsdf("run", TIME, CHANNELS), "r+") as file:
        del file["block0000/data"]
        file["block0000"].create_dataset("data", (10**10, 3), "<u2", chunks=(100, 3))
    tracemalloc.start()
    for name in ("run.sel", "run.hdf5"):
        refused(name, "the limit for a run")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5e6


@pytest.mark.parametrize("packed", [True, False])
@pytest.mark.parametrize("block_steps", [7, 60])
def test_blocks_are_joined_and_named_as_in_a_sel(packed, block_steps):
    output = read_output(write_gtsdf("run", TIME, CHANNELS, packed, block_steps))
    assert_is_the_run(output)
    assert output.notices == ()


def test_blocks_that_are_stated_one_step_late_are_joined_evenly():
    output = read_output(write_gtsdf("run", TIME, CHANNELS, lateness=0.25))
    assert_is_the_run(output)
    assert "one step late" in output.notices[0]


def test_a_gap_between_blocks_is_named_and_an_overlap_is_refused():
    assert "no values from 106.25 to 111.5 s" in read_output(write_gtsdf("run", TIME, CHANNELS, lateness=5)).notices[0]
    refused(write_gtsdf("run", TIME, CHANNELS, lateness=-5), "time does not rise after 106.25")


def test_a_block_from_plain_numbers():
    with h5py.File("run.h5", "w") as file:
        file.attrs.update(type="General Time Series Data Format", no_blocks=1)
        file["attribute_units"] = np.array([b"\xb0", b"kN"])
        block = file.create_group("block0000")
        block.attrs.update(time_start=10, time_step=np.float32(0.1))
        block.update(data=np.array([[0, 4], [255, 2], [3, 254]], "u1"), gains=[2, 0.5], offsets=[1, -1], time=[0, 1, 3])
    output = read_output("run.h5")
    assert (output.names, output.units) == (("2", "3"), ("°", "kN"))
    np.testing.assert_allclose(output.time, [10, 10.1, 10.3], rtol=1e-14)
    np.testing.assert_array_equal(output.values, [[1, np.nan, 7], [1, 0, 126]])


def test_a_step_that_is_not_stated_is_named():
    with h5py.File(write_gtsdf("run", TIME, CHANNELS, block_steps=60), "r+") as file:
        file["block0000"].attrs.clear()
    assert "states no time step" in read_output("run.hdf5").notices[0]


def unwritten(file):
    del file["block0002/data"]
    file["block0002"].create_dataset("data", (10, 3), "<u2")


def replaced(name, value):
    def damage(file):
        del file[name]
        file[name] = value

    return damage


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda file: file.attrs.pop("type"), "not a HAWC2 result"),
        (lambda file: file.pop("block0002"), "states 3 blocks"),
        (lambda file: file.attrs.update(no_blocks=2), "states 2 blocks"),
        (lambda file: file.pop("block0001/data"), "block0001 has no data"),
        (lambda file: file.pop("block0001/gains"), "only one of gains and offsets"),
        (lambda file: file["block0001"].attrs.update(time_step="fast"), "time_step is"),
        (lambda file: file["block0001"].attrs.update(time_start=np.nan), "time_start is"),
        (replaced("block0001/gains", [1.0]), "block0001/gains must hold 3"),
        (replaced("block0001/data", np.ones((25, 2))), "not tables of the same channels"),
        (replaced("attribute_names", [b"A"]), "attribute_names"),
        (replaced("block0001", 3), "damaged"),
        (unwritten, "never written"),
    ],
)
def test_damage_to_blocks_is_named(damage, cause):
    with h5py.File(write_gtsdf("run", TIME, CHANNELS, packed=True), "r+") as file:
        damage(file)
    refused("run.hdf5", cause)


def test_an_hdf5_file_that_is_cut_off():
    path = write_gtsdf("run", TIME, CHANNELS)
    content = path.read_bytes()
    for size in range(0, len(content), 331):
        path.write_bytes(content[:size])
        refused(path, "cut off")


def test_without_h5py_the_extra_is_named(monkeypatch):
    write_gtsdf("run", TIME, CHANNELS)
    monkeypatch.setitem(sys.modules, "h5py", None)
    refused("run.hdf5", r'pip install "\.\[hdf5\]"')
    assert_is_the_run(read_output(write_sel("run", TIME, CHANNELS)))
