"""``iecwind loads`` on outputs that belong to no set."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

from tests.loads.outputs import binary, csv_rows, text

TIME = np.arange(6001) / 10
COSINE = np.cos(2 * np.pi * TIME)


def write(name, values=COSINE, time=TIME):
    Path(name).write_bytes(binary(time, {("Moment", "kN-m"): values, ("Still", "m"): np.full(len(time), -0.0)}))


@pytest.mark.parametrize(
    ("flags", "cycles", "load"), [("", "600", 2.0), ("--cycles 1e7", "1e+07", 0.176), ("--frequency 16", "9600", 1.0)]
)
def test_a_unit_cosine_and_its_printed_convention(cli, flags, cycles, load):
    write("a.outb")
    result = cli(f"loads a.outb --wohler 4 --format csv {flags}")
    moment, still = csv_rows(result.out)
    assert list(moment) == ["channel", "unit", "mean", "std", "min", "max", "del_m4"]
    assert float(moment["del_m4"]) == pytest.approx(load, abs=5e-5)
    assert float(moment["std"]) == pytest.approx(math.sqrt(0.5), rel=1e-3)
    assert still["del_m4"] == "0"
    for words in ("m = 4", f"{cycles} equivalent cycles", "from 0 to 600 s", "ranges (not amplitudes)"):
        assert words in result.err


def test_the_table_has_no_negative_zero(cli):
    write("a.outb")
    assert "-0" not in cli("loads a.outb --channels still").out


def test_start_and_channels(cli):
    write("a.outb", np.where(TIME < 100, 50, COSINE))
    (row,) = json.loads(cli("loads a.outb --start 100 --channels 'mom*' --format json").out)["rows"]
    assert (row["channel"], row["max"], row["del_m10"]) == ("Moment", 1, pytest.approx(2))


@pytest.mark.parametrize(("flags", "length"), [("", 1500), ("--segment 20", 200), ("--segment 20.1", 201)])
def test_spectra_follow_welchs_formula(cli, flags, length):
    values = 5 + COSINE + np.random.default_rng(1).normal(size=len(TIME))
    write("a.outb", values)
    rows = json.loads(cli(f"loads a.outb --spectra --format json {flags}").out)["rows"]
    window = np.sin(np.pi * np.arange(length) / length) ** 2
    segments = [values[first : first + length] for first in range(0, len(values) - length + 1, (length + 1) // 2)]
    power = np.mean([np.abs(np.fft.rfft(window * (part - part.mean()))) ** 2 for part in segments], axis=0)
    frequencies = np.arange(len(power)) * 10 / length
    sides = np.where((frequencies == 0) | (frequencies == 5), 1, 2)
    density = sides * power / (10 * np.sum(window**2))
    np.testing.assert_allclose([row["frequency"] for row in rows], frequencies, rtol=1e-9)
    np.testing.assert_allclose([row["Moment"] for row in rows], density, rtol=1e-9)


def test_a_spectrum_needs_a_constant_step(cli):
    Path("a.outb").write_bytes(binary(TIME**2, {("A", "m"): COSINE}, layout=1))
    assert "time step varies" in cli("loads a.outb --spectra", status=2).err


def test_against_another_file_with_a_plot(cli):
    write("a.outb", 1.25 * COSINE)
    write("b.outb")
    rows = json.loads(cli("loads a.outb --against b.outb --format json --plot both.png").out)["rows"]
    assert [row["change_percent"] for row in rows] == [pytest.approx(25)] * 4 + [None] * 4
    assert Path("both.png").read_bytes().startswith(b"\x89PNG")


def test_a_folder_gives_the_same_on_several_cores_and_names_its_bad_file(cli):
    for size in range(1, 9):
        write(f"{size}.outb", size * COSINE)
    Path("9.outb").write_bytes(Path("1.outb").read_bytes()[:-9])
    Path("1.out").write_text("The binary form is taken instead.")
    result = cli("loads . --channels Moment --format csv --jobs 2", status=1)
    assert [float(row["del_m4"]) for row in csv_rows(result.out)] == pytest.approx(range(2, 17, 2))
    assert "9.outb: is cut off" in result.err
    assert cli("loads . --channels Moment --format csv --jobs 1 --partial").out == result.out


def test_a_long_csv_has_one_header_and_its_cells_stay_text(cli):
    channels = {(f"=A{number}", "@x"): COSINE[:20] for number in range(600)}
    Path("a.outb").write_bytes(binary(TIME[:20], channels))
    cli("loads a.outb -o a.csv")
    rows = csv_rows(Path("a.csv").read_text())
    assert [(row["channel"], row["unit"]) for row in rows] == [(f"'{name}", "'@x") for name, _ in channels]


SPOILT = np.where(TIME < 7, COSINE, np.nan)


def write_loads(name, **values):
    Path(name).write_bytes(binary(TIME, {(channel, "kN"): series for channel, series in values.items()}))


def test_a_channel_that_is_not_finite_is_named_and_the_others_are_used(cli):
    write_loads("a.outb", Bad=SPOILT, Good=1000 * COSINE)
    result = cli("loads a.outb --format csv")
    assert [(row["channel"], float(row["del_m4"])) for row in csv_rows(result.out)] == [("Good", pytest.approx(2000))]
    assert "a.outb: Bad is left out: it is nan at 7 s." in result.err
    assert "Bad is nan at 7 s" in cli("loads a.outb --channels Bad", status=2).err
    assert "Bad" not in cli("loads a.outb --channels Good").out


def test_a_bad_value_before_the_start_does_no_harm(cli):
    write_loads("a.outb", Early=np.where(TIME > 0, COSINE, np.inf), Good=COSINE)
    assert len(csv_rows(cli("loads a.outb --start 1 --format csv").out)) == 2


def test_a_run_whose_loads_are_mostly_not_finite_is_refused_whole(cli):
    winds = {(f"Wind{number}", "m/s"): COSINE for number in range(5)}
    loads = {("A", "kN"): SPOILT, ("B", "kN"): SPOILT, ("Huge", "kN"): np.exp(TIME / 10), ("Unused", "kN"): 0 * TIME}
    Path("a.outb").write_bytes(binary(TIME, winds | loads))
    assert "the run diverged" in cli("loads a.outb", status=2).err


def test_spectra_plots_and_changes_go_on_without_a_bad_channel(cli):
    write_loads("a.outb", Bad=SPOILT, Good=COSINE)
    write_loads("b.outb", Bad=COSINE, Good=2 * COSINE)
    result = cli("loads a.outb b.outb --spectra --format csv")
    rows = csv_rows(result.out)
    assert {(row["file"], row["Bad"] == "") for row in rows} == {("a.outb", True), ("b.outb", False)}
    assert float(rows[150]["Good"]) == pytest.approx(float(rows[len(rows) // 2 + 150]["Good"]) / 4)
    assert "Bad is left out" in result.err
    result = cli("loads b.outb --against a.outb --plot both.png --format csv")
    assert {(row["channel"], row["change_percent"]) for row in csv_rows(result.out)} == {("Good", "100")}
    assert "a.outb: Bad is left out" in result.err


@pytest.mark.parametrize(
    ("pattern", "names"), [("T[1]", ["T[1]"]), ("t[*]", ["T[1]", "T[2]"]), ("Fx[12]", ["Fx1", "Fx2"]), ("T1", ["T1"])]
)
def test_brackets_in_a_channel_s_name(cli, pattern, names):
    write_loads("a.outb", **dict.fromkeys(["T[1]", "T[2]", "T1", "Fx1", "Fx2", "Fx3"], COSINE))
    rows = csv_rows(cli("loads a.outb --format csv --plot a.png --channels", pattern).out)
    assert [row["channel"] for row in rows] == names


def test_bytes_of_an_older_run_get_a_note(cli):
    write("a.outb")
    Path("a.outb").write_bytes(Path("a.outb").read_bytes() + b"\x7f" * 1600)
    document = json.loads(cli("loads a.outb --format json").out)
    assert document["rows"][0]["del_m4"] == pytest.approx(2)
    assert any(note.startswith("a.outb: 1,600 bytes after") for note in document["notes"])


def test_start_after_the_overlap_of_a_restart(cli):
    time = np.concatenate([TIME[:81], TIME[60:101]])
    Path("a.out").write_text(text(time, {("A", "kN"): np.concatenate([9 * COSINE[:81], COSINE[60:101]])}))
    assert "--start 8 " in cli("loads a.out --start 7", status=2).err
    for start in (8, 8.5):
        (row,) = csv_rows(cli(f"loads a.out --start {start} --format csv --plot a.png").out)
        assert float(row["del_m4"]) == pytest.approx(2)


def test_start_is_exact_with_a_very_fine_step(cli):
    Path("a.out").write_text(text(2e-5 * np.arange(101), {("A", "kN"): np.arange(101)}))
    assert csv_rows(cli("loads a.out --start 0.001 --format csv").out)[0]["min"] == "50"


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--channels Momnt", "Moment"),
        ("--start 600", "nothing is left"),
        ("--wohler 0", "slope"),
        ("--cycles 1 --frequency 1", "not both"),
        ("--dlc 1.2", "needs a set"),
        ("--segment 5", "needs --spectra"),
        ("--spectra --segment 700", "to 600 s"),
        ("-o a.txt", ".csv or .json"),
        ("b.outb", "no such file"),
    ],
)
def test_bad_options(cli, flags, cause):
    write("a.outb")
    assert cause in cli(f"loads a.outb {flags}", status=2).err


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("layout", ["text", 1, 2, 3, 4])
def test_a_garbled_byte_is_refused_or_spoils_at_most_its_own_channel(cli, layout):
    """Neither format has a checksum, so a changed value that is still a number cannot be noticed."""
    channels = {(f"Load{size}", "kN"): size * COSINE[:11] for size in (1, 2, 3)}
    whole = text(TIME[:11], channels).encode() if layout == "text" else binary(TIME[:11], channels, layout)
    path, random = Path("a.out" if layout == "text" else "a.outb"), np.random.default_rng(7)
    for _ in range(40):
        data = bytearray(whole)
        data[random.integers(len(data))] = random.integers(256)
        path.write_bytes(data)
        result = cli(f"loads {path} --format json", status=None)
        if result.status:
            assert (result.status, result.out) == (2, "")
            assert path.name in result.err
        else:
            rows = json.loads(result.out)["rows"]
            sizes = [n for n in (1, 2, 3) if f"Load{n} is left out" not in result.err]
            pairs = zip(sizes, rows, strict=True)
            right = [(row["min"], row["max"]) == pytest.approx((-n, n), rel=1e-3) for n, row in pairs]
            assert sum(right) >= 2
