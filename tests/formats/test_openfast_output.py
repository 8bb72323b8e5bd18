import struct
import tracemalloc

import numpy as np
import pytest

from iecwind.core.errors import InputError
from iecwind.formats.openfast_output import read_output
from tests.loads.outputs import binary, text

TIME = 5 + 0.25 * np.arange(12)
CHANNELS = {("RotSpeed", "rpm"): 12 + np.arange(12) / 8, ("RootMyc1", "kN·m"): 1000.0 * (np.arange(12) % 5) - 1500}
VALUES = np.array(list(CHANNELS.values()))
TEXT = text(TIME, CHANNELS)


@pytest.fixture
def read(tmp_path):
    def read(content, suffix=None, start=None):
        path = tmp_path / ("run" + (suffix or (".out" if isinstance(content, str) else ".outb")))
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_output(path, start)

    return read


def assert_is_the_run(output, steps=12):
    assert (output.names, output.units) == (("RotSpeed", "RootMyc1"), ("rpm", "kN-m"))
    np.testing.assert_allclose(output.time, TIME[:steps], atol=1e-8)
    np.testing.assert_allclose(output.values, VALUES[:, :steps], rtol=5e-4)


@pytest.mark.parametrize("layout", [1, 2, 3, 4])
def test_each_binary_format(read, layout):
    assert_is_the_run(read(binary(TIME, CHANNELS, layout)))


def test_format_1_from_plain_numbers_keeps_uneven_times(read):
    head = struct.pack("<hiiddffi", 1, 1, 3, 100.0, -50.0, 4.0, 8.0, 0) + b"Time      Force     (s)       (kN)      "
    output = read(head + struct.pack("<3i3h", -50, 0, 250, 8, 12, -32))
    assert output.time.tolist() == [0, 0.5, 3]
    assert output.values.tolist() == [[0, 1, -10]]


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("latin-1"),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\t", " ").encode(),
        TEXT.replace("E+", "D+").encode(),
        TEXT.rstrip().encode(),
        (TEXT + "\n \n").encode(),
    ],
    ids=["latin-1", "bom", "utf-16", "crlf", "spaces", "d exponent", "no line end", "blank lines"],
)
def test_text_as_it_gets_saved(read, content):
    assert_is_the_run(read(content, ".out"))


def test_fortran_spellings_and_repeated_names(read):
    output = read("Time\tA\tA\n(s)\t(kN m)\tINVALID\n0\t1.5-100\tNaN\n1\t2\t-Infinity\n")
    assert (output.names, output.units) == (("A", "A#2"), ("kN m", "INVALID"))
    np.testing.assert_array_equal(output.values, [[1.5e-100, 2], [np.nan, -np.inf]])


def test_control_characters_in_a_name_are_masked(read):
    assert read(binary(TIME, {("A\x1b[2J", "k\nN"): TIME})).names == ("A?[2J",)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("a letter\n", "not an OpenFAST output"),
        (TEXT.replace("\t", ","), "separated by ','"),
        (TEXT.replace("\t", ";"), "separated by ';'"),
        (TEXT.replace("(s)", "(min)"), "unit of Time"),
        (TEXT.replace("\t(rpm)", ""), "3 names and 2 units"),
        (TEXT.replace(" 1.250E+01", "*" * 10), "line 10: RotSpeed is asterisks"),
        (TEXT.replace("1.250E+01", "12,5"), "line 10: RotSpeed .* not a comma"),
        (TEXT.replace("5.5000", "5.2500"), "does not rise after 5.25 s"),
        (TEXT[:-2], "cut off in its last line"),
        (TEXT + "This output file was closed on 1 May.\n 9.0 1.0 1.0\n", "line 18: is cut off or garbled"),
        (TEXT[:-11] + "\n\nThis output file was closed on 1 May.\n", "line 17: is cut off or garbled"),
        (TEXT.encode(), "not an OpenFAST binary output"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_bad_files_are_refused_with_their_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize("size", [2**31 - 1, -1])
@pytest.mark.parametrize("place", [2, 6, 42], ids=["channels", "steps", "description"])
def test_a_false_size_in_the_header_reserves_nothing(read, place, size):
    data = bytearray(binary(TIME, CHANNELS, 2))
    struct.pack_into("<i", data, place, size)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="damaged"):
            read(bytes(data))
        assert tracemalloc.get_traced_memory()[1] < 5e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("layout", [1, 2, 3, 4])
def test_a_binary_cut_anywhere_is_refused(read, layout):
    data = binary(TIME, CHANNELS, layout)
    for length in range(len(data)):
        with pytest.raises(InputError):
            read(data[:length])


def test_a_text_cut_anywhere_is_refused_or_is_its_whole_lines(read):
    for length in range(len(TEXT)):
        try:
            output = read(TEXT[:length])
        except InputError:
            continue
        assert_is_the_run(output, len(output.time))


@pytest.mark.parametrize("layout", [1, 2, 3, 4])
def test_a_shorter_run_over_a_longer_one_is_read_by_its_header(read, layout):
    longer = binary(np.arange(50.0), dict.fromkeys(CHANNELS, np.arange(50.0)), layout)
    shorter = binary(TIME, CHANNELS, layout)
    output = read(shorter + longer[len(shorter) :])
    assert_is_the_run(output)
    assert output.notices[0].startswith(f"{len(longer) - len(shorter)} bytes after its last time step")
    assert read(shorter).notices == ()


def test_a_count_of_channels_that_is_too_small_is_not_taken_for_a_shorter_run(read):
    data = bytearray(binary(TIME, CHANNELS, 3))
    struct.pack_into("<i", data, 2, 1)
    with pytest.raises(InputError, match="is damaged"):
        read(bytes(data))


@pytest.mark.parametrize("footer", ["\n{}\n\n", "{}", "\r\n {}\r\n"])
def test_a_closing_line_is_no_time_step(read, footer):
    assert_is_the_run(read(TEXT + footer.format("This output file was closed on 01-Jan-2020 at 00:00:00.")))


@pytest.mark.parametrize(("first", "step"), [(0, 5e-5), (0, 1e-5), (3, 8e-5), (0.00123, 2.5e-5)])
def test_a_step_finer_than_the_printed_times(read, first, step):
    time = first + step * np.arange(401)
    output = read(text(time, {("A", "m"): np.arange(401)}))
    np.testing.assert_allclose(output.time, time, atol=5e-5, rtol=0)
    np.testing.assert_allclose(np.diff(output.time), step, rtol=1e-3)
    assert "an even step of" in output.notices[0]


def test_fine_steps_with_a_gap_are_not_evened_out(read):
    time = np.delete(5e-5 * np.arange(401), slice(100, 120))
    with pytest.raises(InputError, match="does not rise"):
        read(text(time, {("A", "m"): time}))


def test_a_restarted_run_is_read_only_after_its_overlap(read):
    time = np.array([0, 1, 2, 3, 4, 2, 3, 4, 5, 3.5, 4.5, 5.5, 6.5])
    content = text(time, {("A", "m"): np.arange(13)})
    for start in (None, 4.5):
        with pytest.raises(InputError, match=r"does not rise after 4 s.*--start 5 "):
            read(content, start=start)
    output = read(content, start=5)
    assert (output.time.tolist(), output.values.tolist()) == ([3.5, 4.5, 5.5, 6.5], [[9, 10, 11, 12]])


def test_an_output_may_be_named_dat(read):
    assert_is_the_run(read(TEXT, ".dat"))


def test_a_binary_that_was_copied_as_text_is_not_taken_for_a_shorter_run(read):
    noise = np.random.default_rng(1).normal(size=2000)
    data = binary(np.arange(2000.0), {("A", "m"): noise}, 3)
    with pytest.raises(InputError, match="copied as text"):
        read(data.replace(b"\n", b"\r\n"))
