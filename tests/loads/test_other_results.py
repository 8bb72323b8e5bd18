"""Results of HAWC2 and Bladed on the command line, alone and as a set's outputs."""

import re
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from iecwind import study_loads
from tests.loads.cosines import TIME, Page, channels, lifetime_del
from tests.loads.other_outputs import change, write_group, write_gtsdf, write_sel
from tests.loads.outputs import binary, csv_rows
from tests.support import ROOT, manifest

WAVE = np.cos(2 * np.pi * TIME)
HAWC2 = {
    ("Mx coo: tower", "kNm", "MomentMx Mbdy:tower nodenr:   1 coo: tower  tower base"): 3 * WAVE,
    ("Mx coo: tower", "kNm", "MomentMx Mbdy:tower nodenr:   8 coo: tower  yaw bearing"): 2 * WAVE,
    ("WSP gl. coo.,Vy", "m/s", "Free wind speed Vy, gl. coo, of gl. pos    0.00,   0.00, -90.00"): 8 + WAVE,
    ("DLL inp  1:  1", "-", "DLL : 1 inpvec :  1  generator torque [nm]"): WAVE,
}
SET = "--dlc 1.1,1.2,1.3,1.4 --speeds 8,12 --seeds 6"
SMALL = "--dlc 1.2,1.3 --speeds 8 --seeds 2"
CLOCK = ("Time from start of simulation", "T")


def rows_of(cli, line):
    return csv_rows(cli(f"loads {line} --format csv").out)


def write_bladed(stem):
    write_group(stem, "05", TIME, {("Rotor speed", "A/T"): 1 + WAVE}, label="Drive train")
    write_group(stem, "41", TIME, {("Blade 1 My", "FL"): [3 * WAVE, WAVE]}, label="Blade loads", stations=[0, 20.2])
    for suffix in (".$PJ", ".$TE"):
        Path(f"{stem}{suffix}").write_text("Run completed\n")


@pytest.mark.parametrize("write", [write_sel, write_gtsdf])
def test_a_cosine_of_one_hertz_has_its_range_as_del(cli, write):
    rows = rows_of(cli, str(write("a", TIME + 0.5, HAWC2)))
    assert [float(row["del_m4"]) for row in rows] == pytest.approx([6, 4, 2, 2], rel=1e-3)


@pytest.mark.parametrize(
    ("chosen", "numbers"),
    [
        ("3,2", [3, 2]),
        ("mx coo: TOWER", [2, 3]),
        ("*yaw bearing*", [3]),
        ("*nodenr:   1 *", [2]),
        ("WSP gl. coo.,Vy", [4]),
        ("5,WSP gl. coo.,Vy,2", [5, 4, 2]),
        ("*0.00, 0.00, -90.00", [4]),
        ("*tower base,*-90.00", [2, 4]),
        ("*[nm]*", [5]),
        ("4 WSP gl. coo.,Vy (Free wind speed Vy, gl. coo, of gl. pos 0.00, 0.00, -90.00)", [4]),
    ],
)
def test_hawc2s_channels_by_number_name_or_description(cli, chosen, numbers):
    write_sel("a", TIME, HAWC2)
    assert [int(row["channel"].split()[0]) for row in rows_of(cli, f"a.sel --channels '{chosen}'")] == numbers


@pytest.mark.parametrize(("chosen", "cause"), [("2,Mx coo tower,3", "did you mean 'Mx coo: tower'"), ("9", "'9'")])
def test_an_unknown_channel(cli, chosen, cause):
    write_sel("a", TIME, HAWC2)
    assert cause in cli("loads a.sel --channels", chosen, status=2).err


@pytest.mark.parametrize(
    ("chosen", "peaks"), [("blade 1 my", [3, 1]), ("Blade loads", [3, 1]), ("*@ 20.2 m,Drive train", [1, 2])]
)
def test_bladeds_channels_by_variable_station_or_group(cli, chosen, peaks):
    write_bladed("a")
    assert [float(row["max"]) for row in rows_of(cli, f"a.%05 --channels '{chosen}'")] == peaks


@pytest.mark.parametrize("how", ["folder", "glob", "both"])
def test_no_run_counts_twice(cli, how):
    write_sel("res/a", TIME, HAWC2)
    write_gtsdf("res/a", TIME, HAWC2)
    write_gtsdf("res/b", TIME, HAWC2)
    write_bladed("res/c.1")
    write_bladed("res/c.2")
    Path("res/c.1.vis").write_text("An animation")
    files = sorted(Path("res").iterdir())
    named = {"folder": ["res"], "glob": files, "both": ["res", *(file.resolve() for file in files)]}[how]
    result = cli("loads --format csv", *named)
    assert [Path(row["file"]).stem for row in csv_rows(result.out)] == [*"aaaabbbb", *["c.1"] * 3, *["c.2"] * 3]
    assert "read from other files" in result.err


def test_data_without_a_header_are_named_in_a_folder(cli):
    write_sel("res/a", TIME, HAWC2)
    write_sel("res/b", TIME, HAWC2).unlink()
    assert "no .sel: res/b.dat" in cli("loads res").err.replace("\\", "/")


def test_plots_spectra_and_changes(cli):
    write_sel("a", TIME, HAWC2)
    write_gtsdf("b", TIME, {key: 1.5 * values for key, values in HAWC2.items()})
    changes = rows_of(cli, "b.hdf5 --against a.dat --plot a.png")
    assert [float(row["change_percent"]) for row in changes] == pytest.approx([50] * 16, abs=0.05)
    assert len(rows_of(cli, "a.sel --spectra --channels 2,3")[0]) == 3


def test_groups_with_other_steps_give_the_figures_of_their_own_samples(cli):
    generator = np.random.default_rng(1)
    times = {"Fine": 0.02 * np.arange(1500), "Coarse": 0.05 * np.arange(600)}
    series = {name: generator.normal(size=len(time)) for name, time in times.items()}
    for number, name in zip(("05", "06"), times, strict=True):
        write_group("a", number, times[name], {(name, "F"): series[name]})
        Path(f"{name}.outb").write_bytes(binary(times[name], {(name, "N"): series[name]}))
    for row in rows_of(cli, "a.%05 --start 10.01 --cycles 100"):
        assert [row] == rows_of(cli, f"{row['channel']}.outb --start 10.01 --cycles 100")
    assert "different time steps" in cli("loads a.%05 --spectra", status=2).err
    assert rows_of(cli, "a.%05 --spectra --channels Coarse") == rows_of(cli, "Coarse.outb --spectra")


def test_a_group_that_begins_later_narrows_the_window_only_if_it_is_chosen(cli):
    write_group("a", "05", TIME, {("Long", "F"): TIME})
    write_group("a", "06", TIME[20:], {("Short", "F"): TIME[20:]})
    result = cli("loads a.%05 --format csv")
    assert [row["min"] for row in csv_rows(result.out)] == ["10", "10"]
    assert "only 10 to 30 s is used" in result.err
    assert rows_of(cli, "a.%05 --channels Long")[0]["min"] == "0"


def series_of(case):
    """Noise about a mean, after a wild start-up."""
    noise = np.random.default_rng(list(case["id"].encode())).normal(size=len(TIME))
    return np.where(TIME < 10, 1e3, np.round(100 + case["wind_speed"] * noise, 2))


def as_sel(binary_data):
    def write(stem, time, values):
        both = {("Moment", "kNm"): values, ("Pitch", "deg"): values}
        write_sel(stem.with_name(stem.name.lower()), time, both, binary_data)

    return write


def as_gtsdf(stem, time, values):
    write_gtsdf(stem.with_name(stem.name.lower()), time, {("Moment", "kNm"): values, ("Pitch", "deg"): values})


def as_bladed(offset=0.0, told_by=None, subfolder=False):
    def write(stem, time, values):
        stem = stem / "powprod" if subfolder else stem
        write_group(stem, "01", time - offset, {("Moment", "FL"): values})
        write_group(stem, "02", time - offset, {("Pitch", "A"): values})
        if told_by == "clock":
            write_group(stem, "07", time - offset, {CLOCK: time})
        if told_by == "project":
            Path(f"{stem}.$PJ").write_text(f"OUTSTR\t {offset}\n")

    return write


# The target, the first step that is written, the writer, and what a note must say.
FORMS = {
    "text": ("hawc2", 20, as_sel(False), ""),
    "binary": ("hawc2", 20, as_sel(True), ""),
    "gtsdf": ("hawc2", 20, as_gtsdf, ""),
    "gtsdf with the start-up": ("hawc2", 1, as_gtsdf, ""),
    "Bladed with a clock": ("bladed", 10, as_bladed(5, "clock"), "5 s are added"),
    "Bladed with a project": ("bladed", 20, as_bladed(10, "project", subfolder=True), "10 s are added"),
    "Bladed without the start-up": ("bladed", 20, as_bladed(10), "ASSUMED that its time begins after the start-up"),
    "Bladed with the start-up": ("bladed", 0, as_bladed(), "ASSUMED that its time is the set's"),
}


@pytest.fixture
def make_for(cli):
    def make_for(form, flags=SMALL, series=series_of):
        target, first, write, _ = FORMS[form]
        cli(f"gen --class IIB --start 10 --duration 20 --target {target} -o set {flags}")
        content = manifest("set")
        for case in content["cases"]:
            write(Path("set/res", case["id"]), TIME[first:], series(case)[first:])
        return [case["id"] for case in content["cases"]]

    return make_for


def remove(name):
    for path in Path("set/res").iterdir():
        if name.lower() in (path.name.lower(), path.stem.lower()):
            shutil.rmtree(path) if path.is_dir() else path.unlink()


@pytest.mark.parametrize("form", FORMS)
def test_a_set_gives_the_loads_of_the_same_series_in_outb_files(cli, make_for, form):
    make_for(form, SET)
    cli(f"gen --class IIB --start 10 --duration 20 -o fast {SET}")
    for case in manifest("fast")["cases"]:
        both = {("Moment", "kN-m"): series_of(case), ("Pitch", "deg"): series_of(case)}
        Path("fast", case["id"] + ".outb").write_bytes(binary(TIME, both))
    ours, expected = (study_loads(folder, channels=["Moment", "Pitch"]) for folder in ("set", "fast"))
    assert "extrapolated" in set(expected.tables["dlc"]["statistic"])
    # A binary value is within 1/64000 of the largest, which is under 200, and extrapolation multiplies that.
    tolerance = 0.05 if form == "binary" else 1e-9
    for name in ("lifetime", "extremes", "dlc", "cases"):
        tables = (study.tables[name].drop(columns=["channel", "unit", "flags"]) for study in (ours, expected))
        assert_frame_equal(*tables, rtol=0, atol=tolerance)
    assert ours.summary["coverage"] == expected.summary["coverage"]
    assert FORMS[form][3] in " ".join(ours.notices)


def test_lifetime_dels_in_closed_form(make_for, loads):
    make_for("gtsdf", "--dlc 1.2 --speeds 8,12", lambda case: channels(case["wind_speed"])["Moment", "kN-m"])
    shares = [(case["weight"], case["wind_speed"]) for case in manifest("set")["cases"]]
    assert loads("--table lifetime")["rows"][0]["del_m4"] == pytest.approx(lifetime_del(shares, 4))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("fault", ["missing", "cut off", "diverged"])
def test_an_unusable_run_withholds_the_figures(make_for, loads, form, fault):
    name = make_for(form)[0]
    _, first, write, _ = FORMS[form]
    remove(name)
    if fault == "cut off":
        write(Path("set/res", name), TIME[first:-6], WAVE[first:-6])
    if fault == "diverged":
        write(Path("set/res", name), TIME[first:], np.where(TIME > 25, np.nan, WAVE)[first:])
    document = loads("--table lifetime", status=1)
    assert (list(document["unusable"]), document["rows"]) == ([name], [])
    assert fault in document["unusable"][name]
    assert loads("--table lifetime --partial")["rows"][0]["partial"]


def test_one_channel_with_nan_is_withheld(make_for, loads):
    name = make_for("gtsdf")[0]
    both = {("Moment", "kNm"): WAVE, ("Pitch", "deg"): np.where(TIME == 20, np.nan, WAVE)}
    write_gtsdf(f"set/res/{name.lower()}", TIME, both, packed=True)
    document = loads()
    assert [row["channel"] for row in document["rows"]] == ["2 Moment"]
    assert f"WITHHELD: 3 Pitch has no figures, because it is nan at 20 s in {name}." in document["notes"]


def test_a_run_that_begins_late_or_has_a_short_group_is_unusable(make_for, loads):
    late, short, long = make_for("Bladed with a clock")[:3]
    as_bladed(15, "clock")(Path("set/res", late), TIME[30:], WAVE[30:])
    write_group(f"set/res/{short}", "02", TIME[:30], {("Pitch", "A"): WAVE[:30]})
    remove(long)
    as_bladed()(Path("set/res", long), 2 * TIME, WAVE)
    gaps = loads(status=1)["unusable"]
    assert "begins at 15 s" in gaps[late]
    assert "is cut off at 19.5 s of 30 s" in gaps[short]
    assert "is too long" in gaps[long]


def test_start_counts_in_the_sets_time(make_for, loads):
    make_for("Bladed without the start-up", series=lambda _: TIME)
    assert {row["min"] for row in loads("--table cases --start 12")["rows"]} == {12}


def test_two_results_for_one_case_and_results_of_no_case(make_for, loads):
    name = make_for("text")[0]
    as_gtsdf(Path("set/res", name), TIME, WAVE)
    as_gtsdf(Path("set/res/old_run"), TIME, WAVE)
    document = loads("--dlc 1.2", status=1)
    assert document["unusable"][name].startswith("ambiguous")
    assert "Not used, since they are named after no case of the set: old_run.hdf5." in document["notes"]


def test_two_sensors_under_one_number_and_name_are_never_mixed(make_for, loads):
    name = make_for("text")[0]
    change(f"set/res/{name.lower()}.sel", "kNm        ", "kNm        another node")
    document = loads()
    assert [row["channel"] for row in document["rows"]] == ["3 Pitch"]
    assert "2 Moment (another node), 2 Moment." in " ".join(document["notes"])


def test_a_pure_number_of_bladeds_takes_no_safety_factor(make_for, loads):
    for name in make_for("Bladed with the start-up"):
        write_group(f"set/res/{name}", "03", TIME, {("Lift coefficient", "N"): WAVE, ("Thrust", "F"): WAVE})
    factors = {row["channel"]: row["safety_factor"] for row in loads("--table extremes")["rows"]}
    assert factors == {"Moment": 1.35, "Pitch": 1, "Lift coefficient": 1, "Thrust": 1.35}


def test_hawc2s_channels_without_a_unit_are_named(make_for, loads):
    for name in make_for("text"):
        write_sel(f"set/res/{name.lower()}", TIME, HAWC2)
    assert "take no safety factor and are not extrapolated, even loads: 5." in " ".join(loads()["notes"])


@pytest.mark.parametrize("form", ["binary", "Bladed without the start-up"])
def test_screening_is_reported_as_not_done(cli, make_for, loads, form):
    names = make_for(form)
    assert loads()["not_screened"] == names
    assert {row["flags"] for row in rows_of(cli, "set --no-page --table cases")} == {"not screened"}
    assert {row["max_flags"] for row in rows_of(cli, "set --no-page")} == {"not screened"}
    for text in (cli("loads set").out, " ".join(Page(Path("set/loads.html")).texts)):
        assert "screening was not done for 4 runs" in text
        assert "no flag" not in text
        assert "No spectra" not in text


def test_results_in_another_folder(cli, make_for, loads):
    make_for("gtsdf")
    expected = loads()["rows"]
    shutil.move("set/res", "elsewhere")
    assert "--results names another folder" in cli("loads set", status=1).err
    assert loads("--results elsewhere")["rows"] == expected
    assert study_loads("set", results="elsewhere").summary["unusable"] == {}
    assert "no such folder" in cli("loads set --results nowhere", status=2).err
    assert "needs a set" in cli("loads elsewhere --results elsewhere", status=2).err


def test_openfasts_outputs_in_another_folder_against_the_sets_own(make, loads):
    Path("new").mkdir()
    for case in make(SMALL):
        Path("new", case["id"] + ".outb").write_bytes(binary(TIME, channels(2 * case["wind_speed"])))
    document = loads("--results new --against set")
    assert [row["change_percent"] for row in document["rows"]] == pytest.approx([100] * 8)
    assert document["not_screened"] == []


def test_workers_give_the_same(make_for, loads):
    make_for("gtsdf", SET)
    assert loads("--jobs 2")["rows"] == loads()["rows"]


def test_without_h5py_a_set_is_refused_at_once(cli, make_for, monkeypatch):
    make_for("gtsdf")
    monkeypatch.setitem(sys.modules, "h5py", None)
    for path in ("set", "set/res"):
        assert cli("loads", path, status=2).err.count('pip install ".[hdf5]"') == 1


def test_an_unknown_target(cli, make_for):
    make_for("text")
    change("set/manifest.json", '"hawc2"', '"flex"')
    assert "target is 'flex'" in cli("loads set", status=2).err


def test_the_examples_of_the_manual(cli, make_for):
    make_for("binary")
    shutil.copytree("set/res", "cluster")
    Path("set").rename("wind")
    write_sel("run", TIME, HAWC2)
    write_bladed("powprod")
    examples = re.findall(r"`iecwind (loads [^`]+)`", (ROOT / "docs" / "other-results.md").read_text("utf-8"))
    assert len(examples) == 4
    for example in examples:
        cli(example, "--no-page")


@pytest.mark.parametrize("form", ["text", "binary", "gtsdf", "Bladed with a clock", "Bladed with a project"])
def test_what_follows_run_time_is_left_out(make_for, loads, form):
    _, first, write, _ = FORMS[form]
    time = 0.5 * np.arange(first, 81)
    for name in make_for(form):
        write(Path("set/res", name), time, np.where(time > 30, 50, 1) * np.cos(2 * np.pi * time))
    document = loads("--table cases --channels Moment")
    for row in document["rows"]:
        assert (row["max"], row["del_m4"]) == pytest.approx((1, 2), rel=1e-3)
    assert "runs to 40 s, past its case's run_time of 30 s; the rest is left out" in " ".join(document["notes"])


def test_a_longer_output_of_openfast_is_analysed_to_its_end_with_a_note(make, loads):
    time = 0.5 * np.arange(81)
    for case in make(SMALL):
        Path("set", case["id"] + ".outb").write_bytes(binary(time, {("Moment", "kN-m"): time}))
    document = loads("--table cases")
    assert [row["max"] for row in document["rows"]] == pytest.approx([40] * 4)
    assert "past its case's run_time of 30 s; all of it is analysed" in " ".join(document["notes"])


@pytest.mark.parametrize(("before", "after"), [(12, 28), (4, 15), (25, 33), (3, 9), (31, 36)])
def test_a_gap_in_the_analysed_time_makes_a_run_unusable(make_for, loads, before, after):
    name = make_for("gtsdf")[0]
    steps = 2 * before + 1
    time = 0.5 * np.arange(2 * steps if before > 10 else steps + 60)
    both = {("Moment", "kNm"): np.cos(time), ("Pitch", "deg"): np.cos(time)}
    write_gtsdf(f"set/res/{name.lower()}", time, both, block_steps=steps, lateness=after - before - 0.5)
    is_analysed = after > 10 and before < 30
    gaps = loads(status=int(is_analysed))["unusable"]
    assert (f"no values from {before} to {after} s" in gaps.get(name, "")) == is_analysed


def test_rounded_times_that_end_in_zeros_are_refused_where_they_do(cli):
    time = 0.01 * np.arange(1, 66001)
    write_sel("a", time, {("Moment", "kNm"): np.cos(time)})
    data = np.fromfile("a.dat", "<i2")
    data[44000:] = 0
    data.tofile("a.dat")
    assert re.search(r"jumps from (440|439\.99)\S* to 0 s", cli("loads a.sel", status=2).err)
