"""Files that claim too much or point elsewhere, and writes that are cut short."""

import errno
import gzip
import io
import itertools
import json
import os
import re
import struct
import tracemalloc
import zipfile
from pathlib import Path

import pytest

from iecwind.files.transaction import STAGING
from tests.readers.readers import AMBIENT, BTS, INP, MANIFEST, READERS
from tests.readers.samples import SET, TEXTS, run, workbook
from tests.simulation.toy import STAND_IN
from tests.support import contents, manifest

pytestmark = pytest.mark.usefixtures("samples")
needs_links = pytest.mark.skipif(os.name != "posix", reason="symbolic links need a privilege on Windows")

MANIFEST_READERS = [reader for reader in READERS.values() if reader.file == MANIFEST]


def with_sheet(change):
    """The TI table as a workbook whose sheet's XML is changed."""
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(TEXTS["ti.csv"]))) as old,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return file.getvalue()


def far_cell(column, row):
    cell = f'<row r="{row}"><c r="{column}{row}"><v>1</v></c></row></sheetData>'
    return with_sheet(lambda xml: xml.replace(b"</sheetData>", cell.encode()))


def box(offset, value):
    data = Path(BTS).read_bytes()
    return data[:offset] + struct.pack("<i", value) + data[offset + 4 :]


def turbsim(key, value):
    return re.sub(rf"(?m)^\S+(?= +{key}\b)", value, Path(INP).read_text()).encode()


CLAIMS = {
    "gzip": ("mast", lambda: gzip.compress(b"1,2\n" * 2_500_000) * 51, "unpacks to more than"),
    "xlsx": ("TI table", lambda: with_sheet(lambda xml: xml + b" " * 30_000_000), "unpacks to more than"),
    "xlsx, a far row": ("mast", lambda: far_cell("A", 2_000_000_000), "more rows than"),
    "xlsx, a far corner": ("mast", lambda: far_cell("XFD", 2000), "cells"),
    "columns": ("TI table", lambda: (b"1," * 6000 + b"1\n") * 2, "5,000 columns"),
    "box rows": ("box", lambda: box(2, 2**31 - 1), "its header needs"),
    "box steps": ("box", lambda: box(14, 2**31 - 1), "its header needs"),
    "box description": ("box", lambda: box(66, 2**31 - 1), "its header needs"),
    "TurbSim grid": ("TurbSim for turb", lambda: turbsim("NumGrid_Z", "2000000000"), "beyond the limit"),
    "TurbSim time": ("TurbSim for turb", lambda: turbsim("AnalysisTime", "1e9"), "beyond the limit"),
}


@pytest.mark.parametrize(("name", "make", "cause"), CLAIMS.values(), ids=CLAIMS)
def test_a_huge_size_is_refused_before_memory_is_taken(monkeypatch, name, make, cause):
    monkeypatch.setattr("iecwind.files.workbook._EXCEL_ROWS", 3000)
    reader, data = READERS[name], make()
    # The modules that the command loads are not counted.
    reader.read(Path(reader.file).read_bytes())
    tracemalloc.start()
    try:
        status, printed = reader.read(data)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (status, cause in printed) == (2, True), printed
    assert peak < 20e6


@pytest.mark.parametrize("outside", [False, True])
def test_xml_entities_are_not_expanded(outside):
    Path("number.txt").write_text("15")
    source = f'SYSTEM "{Path("number.txt").absolute().as_uri()}"' if outside else '"15"'
    declared = f"<!DOCTYPE a [<!ENTITY n {source}>]>"
    turbine = declared + TEXTS["turbine.wtg"].partition("\n")[2].replace(">90.0<", ">&n;<")
    status, printed = READERS["wtg"].read(turbine.encode())
    assert (status, "declares XML entities" in printed) == (2, True)
    book = with_sheet(lambda xml: declared.encode() + xml.replace(b">15<", b">&n;<"))
    status, printed = READERS["TI table"].read(book)
    assert (status, "not a readable .xlsx" in printed) == (2, True)


def assert_all_refuse(data, folder):
    before = contents(folder)
    for reader in MANIFEST_READERS:
        status, printed = reader.read(json.dumps(data).encode())
        assert status == (1 if str(reader.command).endswith("--check") else 2), (reader, printed)
    assert contents(folder) == before


@pytest.mark.parametrize("key", ["id", "fst_file", "wind_file", "inflow_file", "turbsim_file"])
@pytest.mark.parametrize("name", ["../model/toy.fst", "{root}/model/toy.fst", "..\\model\\toy.fst"])
def test_a_case_cannot_name_a_file_outside_its_set(key, name):
    data = manifest("set")
    data["cases"][0][key] = name.format(root=Path.cwd())
    assert_all_refuse(data, ".")


@needs_links
@pytest.mark.parametrize("name", ["runs", "EOGR.wnd", "NTM11.0_S01.inp", "runs/EOGR/EOGR.fst"])
def test_a_link_cannot_lead_out_of_the_set(tmp_path, name):
    Path("set", name).symlink_to(Path("set", name).rename(tmp_path / "outside"))
    assert_all_refuse(manifest("set"), tmp_path)


@needs_links
def test_a_box_may_be_a_link_to_another_disk(tmp_path):
    Path(BTS).symlink_to(Path(BTS).rename(tmp_path / "outside.bts"))
    assert "0 boxes to make" in run("turb set --dry-run")[1]


@needs_links
def test_a_loop_of_links_is_no_crash():
    Path("set/runs").rename("runs")
    Path("set/runs").symlink_to("runs")
    assert run("turb set --dry-run")[0] in (0, 2)


@needs_links
@pytest.mark.parametrize("name", ["EOGR.log", "EOGR.stamp", ".EOGR.stamp.part", "EOGR.out"])
def test_a_run_does_not_write_through_a_link(tmp_path, name):
    (tmp_path / "mine").write_text("mine")
    Path("set/runs/EOGR", name).symlink_to(tmp_path / "mine")
    (tmp_path / "stand-in").write_text(STAND_IN)
    (tmp_path / "stand-in").chmod(0o755)
    assert run("run set --case EOGR --jobs 1 --exe ../stand-in")[0] == 0
    assert (tmp_path / "mine").read_text() == "mine"


@needs_links
def test_a_linked_staging_folder_is_not_recovered_from():
    Path("elsewhere").mkdir()
    Path("elsewhere/journal").write_text("+EOGR.wnd\n")
    Path("set", STAGING).symlink_to(Path("elsewhere").absolute())
    before = contents(".")
    assert run(SET)[0] == 2
    assert contents(".") == before


@pytest.mark.parametrize(
    ("line", "folder"), [(f"{SET} --slope 3", "set"), (f"{AMBIENT} -o farm", "farm")], ids=["gen", "farm"]
)
@pytest.mark.parametrize(
    ("method", "error"),
    [("write_bytes", OSError(errno.ENOSPC, "No space left on device")), ("replace", KeyboardInterrupt())],
    ids=["full disk", "interrupt"],
)
def test_a_write_that_is_cut_short_leaves_the_old_folder_whole(monkeypatch, line, folder, method, error):
    before, calls, original = contents(folder), itertools.count(), getattr(Path, method)

    def failing(*arguments):
        if next(calls) == (2 if method == "write_bytes" else 4):
            raise error
        return original(*arguments)

    monkeypatch.setattr(Path, method, failing)
    monkeypatch.setattr("iecwind.report.farm_page.farm_page", lambda study: "another page")
    assert run(line)[0] != 0
    assert contents(folder) == before
    assert run(line)[0] == 0
    assert contents(folder) != before
