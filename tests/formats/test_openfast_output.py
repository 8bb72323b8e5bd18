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
    def read(content, suffix=None):
        path = tmp_path / ("run" + (suffix or (".out" if isinstance(content, str) else ".outb")))
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_output(path)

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
        (binary(TIME, CHANNELS) + b"\0\0", "2 bytes follow"),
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
