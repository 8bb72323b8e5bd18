"""Sets from ``gen`` whose outputs are 1 Hz cosines, so that every result is known in closed form."""

import math
import statistics
from pathlib import Path

import numpy as np
import pytest

from iecwind.formats.manifest import read_manifest
from iecwind.simulation.openfast.stamp import fingerprint, mark_finished, mark_started
from tests.loads.cosines import TIME, YEAR, Page, channels, lifetime_del, pick, rayleigh, seed_number
from tests.loads.outputs import binary, csv_rows, text
from tests.simulation.toy import write_model


def test_lifetime_dels_drop_the_start_up_and_weigh_speeds_seeds_and_yaws(make, loads):
    cases = make(
        "--dlc 1.2 --speeds 8,10,12 --seeds 2 --yaw 0,8", lambda c: c["wind_speed"] + seed_number(c) + c["yaw"]
    )
    assert len(cases) == 12
    runs = [(rayleigh(v - 1, v + 1) / 4, v + seed + yaw) for v in (8, 10, 12) for seed in (1, 2) for yaw in (0, 8)]
    result = loads()
    assert result["coverage"] == pytest.approx(rayleigh(7, 13))
    for slope in (4, 10):
        assert pick(result)[f"del_m{slope}"] == pytest.approx(lifetime_del(runs, slope))
    fixed = pick(loads("--cycles 1e7 --years 25"))["del_m4"]
    assert fixed == pytest.approx(lifetime_del(runs, 4) * (25 * YEAR / 1e7) ** 0.25)


def test_the_weights_follow_the_set_s_own_distribution(make, loads):
    make("--dlc 1.2,6.4 --seeds 1 --weibull 10,3", lambda case: 1)
    share = math.exp(-((2 / 10) ** 3)) - math.exp(-((29.75 / 10) ** 3))
    assert pick(loads())["del_m4"] == pytest.approx(2 * share**0.25)


def test_parked_cases_count_only_outside_the_operating_range(make, loads):
    make("--dlc 1.2,6.4 --seeds 1", lambda case: 1 if case["dlc"] == "1.2" else 3)
    runs = [(rayleigh(3, 25), 1), (rayleigh(2, 3) + rayleigh(25, 0.7 * 42.5), 3)]
    result = loads()
    assert pick(result)["del_m4"] == pytest.approx(lifetime_del(runs, 4))
    assert result["coverage"] == pytest.approx(rayleigh(2, 0.7 * 42.5))


def test_events_add_damage_only_when_they_are_counted(make, loads):
    make("--dlc 1.2,3.1 --speeds 8,10 --seeds 1", lambda case: 1 if case["dlc"] == "1.2" else 5 * case["wind_speed"])
    production = [(rayleigh(7, 11), 1)]
    without = loads()
    assert pick(without)["del_m4"] == pytest.approx(lifetime_del(production, 4))
    assert any("--events 3.1=N" in note for note in without["notes"])
    starts = [(1000 * 20 / YEAR * rayleigh(v - 1, v + 1) / rayleigh(7, 11), 5 * v) for v in (8, 10)]
    assert pick(loads("--events 3.1=1000"))["del_m4"] == pytest.approx(lifetime_del(production + starts, 4))


def test_each_dlc_has_its_statistic_and_factor_and_the_design_value_governs(make, loads):
    def amplitude(case):
        if case["dlc"] == "1.4":
            return 50 if case["code"] == "ECD-R" else 1
        return seed_number(case) ** 2 * {"1.3": 5, "2.1": 4, "2.2": 5}[case["dlc"]] * case["wind_speed"] / 12

    make("--dlc 1.3,1.4,2.1,2.2 --speeds 6,12 --seeds 4", amplitude, mean=10)
    by_dlc = loads("--table dlc")
    for dlc, statistic, size, factor, case in [
        ("1.3", "mean", 5 * (1 + 4 + 9 + 16) / 4, 1.35, "DLC1.3_ETM12.0_S04"),
        ("1.4", "max", 50, 1.35, "DLC1.4_ECD-R"),
        ("2.1", "half", 4 * (9 + 16) / 2, 1.35, "DLC2.1_NTM12.0_S04"),
        ("2.2", "half", 5 * (9 + 16) / 2, 1.1, "DLC2.2_NTM12.0_S04"),
    ]:
        for extreme, value in (("max", 10 + size), ("min", 10 - size)):
            row = pick(by_dlc, dlc=dlc, extreme=extreme)
            assert (row["statistic"], row["safety_factor"], row["case"]) == (statistic, factor, case)
            assert (row["characteristic"], row["design"]) == pytest.approx((value, factor * value))
    overall = loads()
    moment, pitch = pick(overall), pick(overall, channel="Pitch")
    assert (moment["max_dlc"], moment["max_design"]) == ("1.4", pytest.approx(1.35 * 60))
    assert (moment["min_dlc"], moment["min_design"]) == ("2.2", pytest.approx(1.1 * -52.5))
    assert (pitch["max_dlc"], pitch["max_design"]) == ("2.2", pytest.approx(72.5))


def test_yaw_errors_and_the_steady_model_are_not_averaged_together(make, loads):
    make("--dlc 6.1 --seeds 2", lambda case: 20 + case["yaw"] + (seed_number(case) if case["seed"] else 0))
    result = loads("--table dlc")
    assert pick(result, row="6.1 EWM", extreme="max")["characteristic"] == pytest.approx(29.5)
    assert pick(result, row="6.1 EWM steady", extreme="max")["characteristic"] == pytest.approx(35)


def test_dlc_1_1_is_extrapolated_to_fifty_years(make, loads):
    make("--dlc 1.1 --speeds 12 --seeds 6", lambda case: 100 + seed_number(case))
    scale = statistics.stdev(range(6)) * math.sqrt(6) / math.pi
    runs = 50 * YEAR / 20 * rayleigh(11, 13)
    level = 103.5 - 0.5772156649 * scale - scale * math.log(-math.log1p(-1 / runs))
    result = loads()
    assert (pick(result)["max_design"], pick(result)["min_design"]) == pytest.approx((1.25 * level, -1.25 * level))
    assert pick(result, channel="Pitch")["max_design"] == pytest.approx(106)


def test_too_few_seeds_give_no_extrapolation(make, loads):
    make("--dlc 1.1 --speeds 12 --seeds 5")
    result = loads()
    assert result["rows"] == []
    assert any("too few seeds" in note for note in result["notes"])


def test_the_table_of_cases(make, loads):
    make("--dlc 1.2,1.3 --speeds 8 --seeds 1", mean=2)
    row = pick(loads("--table cases"), case="DLC1.3_ETM08.0_S01")
    assert (row["min"], row["max"], row["del_m4"]) == pytest.approx((-6, 10, 16))


@pytest.mark.parametrize("dlc", ["1.4", "2.1 --speeds 8 --seeds 1"])
def test_start_may_not_drop_a_gust_or_an_event(make, cli, dlc):
    make(f"--dlc {dlc}")
    assert "would drop the gust or event" in cli("loads set --start 20", status=2).err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "missing"),
        (binary(TIME, channels(1))[:-50], "cut off"),
        (text(TIME[:41], {key: values[:41] for key, values in channels(1).items()}), "cut off at 20 s of 30 s"),
        (binary(TIME + 15, channels(1)), "begins at 15 s"),
        (binary(TIME, channels(np.nan)), "diverged"),
    ],
    ids=["missing", "cut binary", "short text", "late", "diverged"],
)
def test_an_unusable_output_is_named_and_withholds_what_depends_on_it(make, loads, cli, content, cause):
    make("--dlc 1.2,1.3 --speeds 8,10 --seeds 1")
    path = Path("set/DLC1.2_NTM10.0_S01.outb")
    path.unlink()
    if isinstance(content, str):
        path.with_suffix(".out").write_text(content)
    elif content:
        path.write_bytes(content)
    screen = cli("loads set --no-page", status=1)
    assert any(path.stem in line and cause in line for line in screen.err.splitlines())
    assert "No lifetime DELs: 1 of 2 cases" in screen.out
    withheld = pick(loads(status=1))
    assert "del_m4" not in withheld
    assert withheld["max_design"] == pytest.approx(13.5)
    partial = loads("--partial")
    assert pick(partial, partial=True)["del_m4"] == pytest.approx(lifetime_del([(rayleigh(7, 9), 8)], 4))
    assert (partial["coverage"], list(partial["unusable"])) == (pytest.approx(rayleigh(7, 9)), [path.stem])


@pytest.mark.parametrize("flags", ["", "--partial"])
def test_a_channel_that_is_bad_in_one_case_is_withheld_and_the_others_use_every_case(make, loads, flags):
    make("--dlc 1.2,1.3 --speeds 8,10 --seeds 1")
    spoilt = channels(10) | {("Pitch", "deg"): np.where(TIME < 12, 0, np.nan)}
    Path("set/DLC1.2_NTM10.0_S01.outb").write_bytes(binary(TIME, spoilt))
    result = loads(flags)
    (row,) = result["rows"]
    assert row["del_m4"] == pytest.approx(lifetime_del([(rayleigh(7, 9), 8), (rayleigh(9, 11), 10)], 4))
    assert [note for note in result["notes"] if " Pitch" in note] == [
        "WITHHELD: Pitch has no figures, because it is nan at 12 s in DLC1.2_NTM10.0_S01."
    ]


def test_a_set_names_the_case_whose_output_has_bytes_of_an_older_run(make, loads):
    make("--dlc 1.2 --speeds 8,10 --seeds 1", lambda case: 1)
    Path("set/DLC1.2_NTM10.0_S01.outb").write_bytes(binary(TIME, channels(1)) + b"\x7f" * 80)
    result = loads()
    assert pick(result)["del_m4"] == pytest.approx(2 * rayleigh(7, 11) ** 0.25)
    assert any("DLC1.2_NTM10.0_S01: 80 bytes after" in note for note in result["notes"])


def test_a_missing_ultimate_case_withholds_the_envelope(make, loads):
    make("--dlc 1.3,1.4 --speeds 8 --seeds 1")
    Path("set/DLC1.4_ECD+R.outb").unlink()
    assert loads("--table extremes", status=1)["rows"] == []
    assert {row["dlc"] for row in loads("--table dlc", status=1)["rows"]} == {"1.3"}
    assert pick(loads("--dlc 1.3"))["max_design"] == pytest.approx(1.35 * 8)


def test_a_set_without_outputs_fails_even_if_partial(cli):
    cli("gen --class IIB --dlc 1.4 -o set")
    assert "6 cases" in cli("loads set --partial", status=1).err


def test_an_unfinished_run_and_a_changed_input_are_stale(make, loads, tmp_path):
    folder = Path("set")
    make(f"--dlc 1.2 --speeds 8,10,12 --seeds 1 --model '{write_model(tmp_path / 'model')}'")
    cases = read_manifest(folder).cases
    for case in cases:
        mark_finished(folder, case, fingerprint(folder, case))
    assert loads()["unusable"] == {}
    mark_started(folder, cases[0])
    with (folder / cases[1].fst_file).open("a") as file:
        file.write("An edit\n")
    unusable = loads(status=1)["unusable"]
    assert {name: cause[:5] for name, cause in unusable.items()} == {case.id: "stale" for case in cases[:2]}


def test_channels_are_matched_by_name_and_unit(make, loads):
    make("--dlc 1.2 --speeds 8,10 --seeds 1", lambda case: 1)
    other = {("Pitch", "rad"): TIME, ("Moment", "kN·m"): channels(1)["Moment", "kN-m"]}
    Path("set/DLC1.2_NTM10.0_S01.outb").write_bytes(binary(TIME, other))
    result = loads()
    assert [row["del_m4"] for row in result["rows"]] == [pytest.approx(2 * rayleigh(7, 11) ** 0.25)]
    assert any("another unit: Pitch" in note for note in result["notes"])


def test_against_another_set(make, loads, cli):
    flags = "--dlc 1.2,1.3 --speeds 8,10 --seeds 1"
    make(flags, lambda case: 12 if case["dlc"] == "1.2" else 9)
    make(flags, lambda case: 10, folder="other")
    changes = {row["quantity"]: row["change_percent"] for row in loads("--against other --channels Moment")["rows"]}
    assert changes == pytest.approx({"del_m4": 20, "del_m10": 20, "max_design": -10, "min_design": -10})
    Path("other/DLC1.2_NTM08.0_S01.outb").unlink()
    assert {row["quantity"] for row in loads("--against other", status=1)["rows"]} == {"max_design", "min_design"}
    rows = csv_rows(cli("loads set --against other --partial --no-page --format csv").out)
    assert {row["partial"] for row in rows} == {"True"}


def test_the_page_has_figures_and_plots_and_keeps_names_as_text(make, cli):
    name = '"><script>x</script>$\\frac{$'
    for case in make("--dlc 1.2,1.3 --speeds 8 --seeds 1"):
        values = 4 * np.cos(2 * np.pi * TIME)
        Path("set", case["id"] + ".outb").write_bytes(binary(TIME, {(name, "<blink>"): values}, layout=4))
    cli("loads set")
    page = Page(Path("set/loads.html"))
    assert not {"script", "blink"} & {tag for tag, _ in page.tags}
    assert {name, "<blink>", f"{8 * rayleigh(7, 9) ** 0.25:.6g}"} <= set(page.texts)
    pictures = {attributes["alt"]: attributes["src"] for tag, attributes in page.tags if tag == "img"}
    assert pictures[f"{name} by wind speed and DLC"].startswith("data:image/png")
    assert "Time series and spectra" in pictures
    cli("check set")


def test_a_spike_of_one_time_step_gets_a_warning(cli, make):
    case = make("--dlc 2.3")[0]
    assert "WARNING" not in cli("loads set --no-page").out
    Path("set", case["id"] + ".outb").write_bytes(binary(TIME, {("Moment", "kN-m"): np.sin(TIME) + 30 * (TIME == 20)}))
    assert f"WARNING: the loads of {case['id']} have spikes" in cli("loads set --no-page").out
