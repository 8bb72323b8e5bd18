"""One small table, as people and programs save it."""

import datetime
import gzip
import io

import numpy as np
import openpyxl
import pytest

from iecwind import InputError
from iecwind.files.table import read_table
from iecwind.files.timestamps import read_times

CLEAN = "Time,Speed,Temp °C\n2024-02-13 23:50:00,8.5,-1.25\n2024-02-14 00:00:00,,2\n2024-02-14 00:10:00,10.25,3\n"
TIMES = np.array(["2024-02-13T23:50", "2024-02-14T00:00", "2024-02-14T00:10"], dtype="datetime64[ms]")
HEADER, BODY = CLEAN.split("\n", 1)


def workbook():
    book = openpyxl.Workbook()
    book.active.append(["A title"])
    book.active.append(HEADER.split(","))
    for time, speed, temperature in zip(
        TIMES.astype(datetime.datetime), (8.5, None, 10.25), (-1.25, 2, 3), strict=True
    ):
        book.active.append([time, speed, temperature])
    book.create_sheet("notes").append(["nothing here"])
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


SAVED_AS = {
    "clean": CLEAN,
    "bom and crlf": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16 tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "cp1252": CLEAN.encode("cp1252"),
    "gzip": gzip.compress(CLEAN.encode()),
    "xlsx": workbook(),
    "decimal comma": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal comma": "".join(
        '"' + line.replace(",", '","').replace(".", ",") + '"\n' for line in CLEAN.splitlines()
    ),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "pipes": CLEAN.replace(",", " | "),
    "titles": f"Site 12, north\nExported 2024\n\n{CLEAN}",
    "padded title": f"Site 12,,\n,,\n{CLEAN},,\n\n",
    "units row": f"{HEADER}\nUTC,m/s,degC\n{BODY}",
    "empty rows": CLEAN.replace("\n", "\n\n"),
    "remarks": f"# made by hand\n{CLEAN}# the end\n",
    "repeated header": CLEAN.replace(",2\n", f",2\n{HEADER}\n"),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "missing as text": CLEAN.replace(",,", ",#N/A,"),
    "unicode minus": CLEAN.replace(",-", ",\u2212"),
}


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "table").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(tmp_path / "table", **options)

    return read


@pytest.mark.parametrize("content", SAVED_AS.values(), ids=SAVED_AS)
def test_the_same_table_however_it_was_saved(read, content):
    table = read(content)
    assert table.names == ["Time", "Speed", "Temp °C"]
    assert table.numbers("Speed") == pytest.approx([8.5, np.nan, 10.25], nan_ok=True)
    assert table.numbers("Temp °C").tolist() == [-1.25, 2, 3]
    assert (read_times(table, ["Time"]) == TIMES).all()


def stamps(pattern):
    return [time.strftime(pattern) for time in TIMES.astype(datetime.datetime)]


@pytest.mark.parametrize(
    "written",
    [
        *map(stamps, ["%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M:%S %p", "%d.%m.%y %H:%M", "%Y/%m/%d %H:%M", "%Y%m%d%H%M"]),
        *map(stamps, ["%d-%b-%Y %H:%M", "%B %d, %Y %H:%M", "%Y-%m-%dT%H:%MZ", "%Y-%m-%d %H:%M+01:00", "%Y%m%d_%H%M"]),
        ["2024-02-13 23:50", "2024-02-13 24:00", "2024-02-14 00:10"],
        ["2024-02-13 23:50+01:00", "2024-02-14 01:00+02:00", "2024-02-14 01:10+02:00"],
        ["45335.993055556", "45336", "45336.006944444"],
        ["1707868200", "1707868800", "1707869400"],
    ],
    ids=lambda written: written[1],
)
def test_spellings_of_a_time(read, written):
    assert (read_times(read("t;v\n" + "".join(f"{text};1\n" for text in written)), ["t"]) == TIMES).all()


def test_day_and_month_are_not_guessed_between(read):
    table = read("date,time,v\n01/02/2024,10:00,1\n01/02/2024,10:10,2\n")
    with pytest.raises(InputError, match="may be 2024-02-01 or 2024-01-02; settle it with --date-order"):
        read_times(table, ["date", "time"])
    assert str(read_times(table, ["date", "time"], "mdy")[1]) == "2024-01-02T10:10:00.000"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("just some words\nand more\n", "no table"),
        (CLEAN.replace("8.5", "8,5"), "line 2 has 4 fields"),
        (CLEAN.replace(",,2", ",2"), "line 3 has 2 fields"),
        (CLEAN.replace("8.5", '"8.5'), "line 2: a quotation mark"),
        (CLEAN.replace("\n2024-02-14 00:10:00,10.25", "\n\n2024-02-14 00:10:00,calm"), "line 5: Speed is 'calm'"),
        (CLEAN.replace("02-14 00:10", "02-30 00:10"), "line 4: .* is not a date"),
        ("Time;Speed\n1;1,234\n2;2,500\n", "decimal comma or a thousands separator"),
        (gzip.compress(CLEAN.encode())[:-9], "cut off"),
        (gzip.compress(b"1,2\n" * 100_000), "unpacks to more than"),
        (workbook()[:900], "not a readable"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 45 else "",
)
def test_a_bad_table_is_refused_with_the_cause(read, content, cause):
    def use():
        table = read(content, limit=100_000)
        return table.numbers("Speed"), read_times(table, ["Time"])

    with pytest.raises(InputError, match=cause):
        use()


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_blocks_join_into_the_same_table(read, monkeypatch, line_end):
    monkeypatch.setattr("iecwind.files.table_source.BLOCK_BYTES", 97)
    speeds = [str(n) if n < 40 else f"{n}.5" if n != 70 else "\u221270.5" for n in range(100)]
    lines = ["n,speed", *(f"{n},{speed}" for n, speed in enumerate(speeds))]
    lines.insert(51, "# a remark")
    table = read(line_end.join([*lines, "100", *[""] * 200]))
    assert table.numbers("speed").tolist() == [float(speed.replace("\u2212", "-")) for speed in speeds]
    assert table.frame.index.tolist() == [*range(2, 52), *range(53, 103)]
    assert table.cut_line == 103
    with pytest.raises(InputError, match="line 90 has 3 fields"):
        read(line_end.join(lines).replace("87.5", "87,5"))


def test_a_zero_byte_may_pad_a_line_but_not_stand_within_it(read):
    assert read(CLEAN.replace("\n", "\0\n\0\0", 1)).numbers("Speed")[0] == 8.5
    with pytest.raises(InputError, match="line 4 has a zero byte"):
        read(CLEAN.replace("10.25", "1\0.25"))


def test_a_thousands_point_among_decimal_commas_is_named(read):
    with pytest.raises(InputError, match=r"line 4: power is '1.278'.*may separate thousands"):
        read("speed;power\n3,5;20,5\n4,5;90\n9,5;1.278\n").numbers("power")
