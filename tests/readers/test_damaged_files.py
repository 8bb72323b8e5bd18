"""A spoilt file ends in a result or a message: no traceback, no warning and no great use of memory."""

import gzip
import os
import re
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.readers.damage import damaged
from tests.readers.readers import READERS
from tests.readers.samples import TEXTS, workbook

pytestmark = pytest.mark.usefixtures("samples")

# IECWIND_EXAMPLES=500 searches further.
EXAMPLES = int(os.environ.get("IECWIND_EXAMPLES", "15"))
# The files that show where they end, each with the bytes at its end that carry nothing.
CLOSED = {
    **{name: rb"\n?\Z" for name, reader in READERS.items() if reader.file.endswith((".json", ".wtg"))},
    **dict.fromkeys(["box", "box in a set", "box for convert", "hawc2 data", "data of WindType 5"], rb"\Z"),
    **dict.fromkeys(["Bladed box", "Bladed box with shear", "older Bladed box", "bare Bladed box"], rb"\Z"),
    **dict.fromkeys(["hawc2", "Bladed summary", "summary with shear", "scaling file"], rb"\n\Z"),
    "hawc": rb"\nend mann",
    **dict.fromkeys(["wnd for check", "tab"], rb"\.0+\n\Z"),
    **dict.fromkeys(["TurbSim for turb", "TurbSim for check"], rb'"default" +CohExp'),
    "InflowWind for check": rb"(?<=\nEND)",
}
TABLES = [name for name, reader in READERS.items() if reader.file.endswith(".csv")]


@pytest.fixture(autouse=True)
def little_memory():
    """Where the system can enforce it, one more gigabyte is a MemoryError."""
    if sys.platform != "linux":
        yield
        return
    import resource

    before = resource.getrlimit(resource.RLIMIT_AS)
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    if before[0] == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_AS, (used + 2**30, before[1]))
    yield
    resource.setrlimit(resource.RLIMIT_AS, before)


def sample(name):
    return Path(READERS[name].file).read_bytes()


@pytest.mark.parametrize("name", READERS)
def test_a_garbled_file(name):
    status, printed = READERS[name].read(sample(name))
    assert status == 0, printed

    @settings(max_examples=EXAMPLES)
    @given(damaged(READERS[name].file, sample(name)))
    def check(data):
        status, printed = READERS[name].read(data)
        assert status in (0, 1, 2)
        assert printed or not status

    check()


@pytest.mark.parametrize("name", CLOSED)
def test_a_cut_off_file_does_not_pass(name):
    whole = sample(name)[: re.search(CLOSED[name], sample(name)).start()]

    @settings(max_examples=EXAMPLES // 3)
    @given(st.integers(1, len(whole)))
    def check(lost):
        assert READERS[name].read(whole[:-lost])[0] in (1, 2)

    check()


@pytest.mark.parametrize("name", ["climate", "flow"])
def test_a_table_of_sectors_that_lacks_its_last_line_is_refused(name):
    lines = sample(name).splitlines(keepends=True)
    assert READERS[name].read(b"".join(lines[:-1]))[0] == 2


@pytest.mark.parametrize("name", TABLES)
def test_a_table_that_breaks_off_in_a_row_says_so(name):
    whole = sample(name)
    status, printed = READERS[name].read(whole[: whole.rindex(b",")])
    # A logger's records do without their last line, with a notice.
    assert status == (0 if name in ("mast", "reference", "airport") else 2)
    assert re.search(r"line \d+ .*(breaks|cut) off", printed)


@pytest.mark.parametrize("pack", [workbook, lambda text: gzip.compress(text.encode(), mtime=0)], ids=["xlsx", "gzip"])
def test_a_packed_table(pack):
    reader, whole = READERS["TI table"], pack(TEXTS["ti.csv"])
    expected = reader.read(sample("TI table"))
    assert reader.read(whole) == expected

    @settings(max_examples=EXAMPLES)
    @given(st.integers(0, len(whole) - 1), st.integers(1, 255))
    def check(at, bits):
        assert reader.read(whole[:at])[0] == 2
        result = reader.read(whole[:at] + bytes([whole[at] ^ bits]) + whole[at + 1 :])
        assert result == expected or result[0] == 2

    check()
