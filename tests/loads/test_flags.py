"""Flags beside the loads, exclusions and sweeps, on sets of cosines."""

import json
import math
import statistics
from pathlib import Path

import pytest

import iecwind
from tests.loads.cosines import TIME, YEAR, Page, channels, lifetime_del, pick, rayleigh, seed_number
from tests.loads.outputs import binary, csv_rows

SEEDS = "--dlc 1.2,1.3,2.1 --speeds 8,10 --seeds 4"


def strike(name):
    Path("set", name + ".log").write_text("** WARNING: Tower strike. **")


def by_seed(case):
    return case["wind_speed"] * seed_number(case)


def test_a_flag_stands_beside_each_load_that_its_run_enters(make, loads):
    make(SEEDS, by_seed)
    # Of these, the mean at 10 m/s holds the first, and the upper half holds neither of the next two.
    for name in ("1.3_ETM10.0_S01", "2.1_NTM10.0_S02", "2.1_NTM08.0_S04", "1.2_NTM08.0_S01"):
        strike("DLC" + name)
    by_dlc = loads("--table dlc")
    assert pick(by_dlc, dlc="1.3", extreme="max")["flags"] == "openfast (DLC1.3_ETM10.0_S01)"
    assert pick(by_dlc, dlc="2.1", extreme="max")["flags"] is None
    assert pick(loads("--table lifetime"))["flags"] == "openfast (DLC1.2_NTM08.0_S01)"
    strike("DLC2.1_NTM10.0_S03")
    row = pick(loads())
    assert list(row.items())[-3:] == [
        ("del_flags", "openfast (DLC1.2_NTM08.0_S01)"),
        ("max_flags", "openfast (DLC2.1_NTM10.0_S03)"),
        ("min_flags", "openfast (DLC2.1_NTM10.0_S03)"),
    ]
    cases = loads("--table cases")
    assert [pick(cases, case=f"DLC1.3_ETM10.0_S0{seed}")["flags"] for seed in (1, 2)] == ["openfast", None]


def test_every_run_of_a_fit_enters_it(make, loads):
    make("--dlc 1.1 --speeds 12 --seeds 6", by_seed)
    strike("DLC1.1_NTM12.0_S01")
    result = loads()
    assert pick(result)["max_flags"] == "openfast (DLC1.1_NTM12.0_S01)"
    assert pick(result, channel="Pitch")["max_flags"] is None


def test_a_trip_is_found_whatever_the_channels_and_shown_in_every_form(make, loads, cli):
    make("--dlc 1.2 --speeds 18,20 --seeds 1")
    name = "DLC1.2_NTM18.0_S01"
    Path("set", name + ".outb").write_bytes(binary(TIME, channels(1) | {("BldPitch1", "deg"): 3 * TIME}))
    evidence = "the pitch is above 60 degrees at 20.5 s; at 30 s pitch 90.0 degrees"
    screen = cli("loads set --channels Moment").out
    assert f"trip ({name})" in screen
    assert f"{name}: trip: {evidence}" in screen
    assert screen.count("lacked channels") == 1
    assert 'ServoDyn.OutList = ["GenPwr"]' in screen
    assert {f"trip ({name})", evidence} <= set(Page(Path("set/loads.html")).texts)
    table = csv_rows(cli("loads set --no-page --table flags --format csv").out)
    assert table == [{"case": name, "dlc": "1.2", "flag": "trip", "evidence": evidence}]
    assert iecwind.study_loads("set").tables["flags"].to_dict("records") == table

    Path("set/DLC1.2_NTM20.0_S01.outb").unlink()
    withheld = loads(status=1)
    assert (withheld["rows"], withheld["flagged"]) == ([], {name: {"trip": evidence}})
    assert evidence in cli("loads set --no-page", status=1).out
    partial = cli("loads set --no-page --partial --table lifetime --format csv")
    assert partial.out.startswith("channel,unit,del_m4,del_m10,partial,flags\n")
    assert evidence in partial.err


def test_a_comparison_has_the_flags_and_exclusions_of_both_sets(make, loads):
    make("--dlc 1.2,1.3 --speeds 8 --seeds 1")
    make("--dlc 1.2,1.3 --speeds 8 --seeds 2", folder="other")
    strike("DLC1.3_ETM08.0_S01")
    result = loads("--against other --exclude '*_S02=only there'")
    assert pick(result, quantity="del_m4")["flags"] is None
    row = pick(result, quantity="max_design")
    assert (row["flags"], row["reference_flags"]) == ("openfast (DLC1.3_ETM08.0_S01)", None)
    assert (row["excluded"], len(result["reference"]["excluded"])) == ("*_S02=only there", 2)


def test_an_exclusion_leaves_a_statistic_fewer_seeds(make, loads):
    make(SEEDS, by_seed)
    Path("set/DLC1.3_ETM10.0_S04.outb").unlink()
    result = loads("--table dlc --exclude 'DLC1.3_ETM10.0_S04=it crashed' --exclude 'dlc2.1_NTM10*=a, b = c'")
    assert pick(result, dlc="1.3", extreme="max")["characteristic"] == pytest.approx(20)
    assert pick(result, dlc="2.1", extreme="max")["characteristic"] == pytest.approx(28)
    assert (result["partial"], result["excluded"]["DLC2.1_NTM10.0_S02"]) == (False, "a, b = c")
    notes = "\n".join(result["notes"])
    assert "DLC 1.3 ETM fewer runs: 3 of 4 at 10 m/s." in notes
    assert "DLC 2.1 NTM grid_loss no run, and so no loads, at 10 m/s" in notes
    assert any("every case of DLC 1.3 ETM is excluded" in note for note in loads("--exclude DLC1.3*=x")["notes"])


def test_the_rest_of_a_bin_takes_an_excluded_weight(make, loads):
    make("--dlc 1.2 --speeds 8,10 --seeds 3", by_seed)
    result = loads("--exclude DLC1.2_NTM10.0_S03=tripped")
    low = [(rayleigh(7, 9) / 3, 8 * seed) for seed in (1, 2, 3)]
    high = [(rayleigh(9, 11) / 2, 10 * seed) for seed in (1, 2)]
    assert pick(result)["del_m4"] == pytest.approx(lifetime_del(low + high, 4))
    assert result["coverage"] == pytest.approx(rayleigh(7, 11))

    result = loads("--exclude DLC1.2_NTM10*=tripped")
    assert pick(result)["del_m4"] == pytest.approx(lifetime_del(low, 4))
    assert result["coverage"] == pytest.approx(rayleigh(7, 9))
    assert any(f"9 to 11 m/s uncovered. Its {100 * rayleigh(9, 11):.3g} %" in note for note in result["notes"])


def test_the_rest_of_a_bin_takes_excluded_events(make, loads):
    make("--dlc 2.4 --speeds 8 --seeds 2", by_seed)
    result = loads("--events 2.4=100 --exclude *S02=x")
    assert pick(result)["del_m4"] == pytest.approx(lifetime_del([(100 * 20 / YEAR, 8)], 4))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_every_form_records_the_exclusions_of_a_file(make, cli, encoding):
    make(SEEDS)
    name = "DLC1.3_ETM08.0_S01"
    reason = "<b>Böe</b>, see #12"
    lines = f'# Checked in May\n\n"{name}" = "{reason}"\nDLC2.1_*_S04=elsewhere\n'
    Path("out.txt").write_text(lines, encoding=encoding, newline="\r\n")
    command = "loads set --dlc 1.3 --exclude-file out.txt"
    assert f"EXCLUDED {name}: {reason}" in cli(command).out
    assert {name, reason} <= set(Page(Path("set/loads.html")).texts)
    for table in ("channels", "extremes", "dlc", "cases"):
        cli(f"{command} --no-page --table {table} -o result.csv")
        rows = csv_rows(Path("result.csv").read_text(encoding="utf-8"))
        assert {row["excluded"] for row in rows} == {f"{name}={reason}"}
    cli(f"{command} --no-page -o result.json")
    assert json.loads(Path("result.json").read_text(encoding="utf-8"))["excluded"] == {name: reason}
    study = iecwind.study_loads("set", dlc=["1.3"], exclude_file="out.txt", exclude={"*10.0_S02": "mine"})
    assert study.summary["excluded"] == {name: reason, "DLC1.3_ETM10.0_S02": "mine"}
    assert list(study.tables["excluded"]["reason"]) == [reason, "mine"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--exclude DLC1.4_ECD+R", "give a case and the reason"),
        ("--exclude 'DLC1.4_ECD+R= '", "give a case and the reason"),
        ("--exclude DLC1.4_ECD+Q=typo", "matches no case; did you mean 'DLC1.4_ECD+R'"),
        ("--exclude *=all", "every case is excluded"),
        ("--exclude-file out.txt", "out.txt: line 2 has"),
        ("--exclude-file none.txt", "none.txt"),
    ],
)
def test_a_bad_exclusion_is_an_error(make, cli, flags, message):
    make("--dlc 1.4")
    Path("out.txt").write_text("DLC1.4_ECD+R=why\nDLC1.4_ECD-R\n")
    assert message in cli(f"loads set {flags}", status=2).err


@pytest.mark.parametrize("exclude", [{"DLC1.4_ECD+R": " "}, {"DLC1.4_ECD+R": None}, ["DLC1.4_ECD+R"]])
def test_a_program_must_give_a_reason_too(make, exclude):
    make("--dlc 1.4")
    with pytest.raises(iecwind.InputError, match="reason"):
        iecwind.study_loads("set", exclude=exclude)


def sweep(field, values, amplitude):
    """Turn each case of the set into one for each value. ``amplitude`` takes the case and the value's index."""
    path = Path("set/manifest.json")
    content = json.loads(path.read_text())
    cases = []
    for case in content["cases"]:
        for index, value in enumerate(values):
            cases.append(case | {"id": f"{case['id']}_P{index}", field: value})
            Path("set", cases[-1]["id"] + ".outb").write_bytes(binary(TIME, channels(amplitude(case, index))))
    path.write_text(json.dumps(content | {"cases": cases}))


@pytest.mark.parametrize(
    ("field", "values"),
    [("event_time", [12, 14]), ("azimuth", [0, 30]), ("model_values", [{"ElastoDyn.TipMass(1)": m} for m in (0, 9)])],
)
def test_a_statistic_is_taken_at_each_point_of_a_sweep(make, loads, field, values):
    make("--dlc 1.3,2.1 --speeds 8 --seeds 4")
    sweep(field, values, lambda case, point: [[1, 1, 1, 50], [10, 20, 30, 40]][point][seed_number(case) - 1])
    result = loads("--table dlc")
    for dlc, wind, load in (("1.3", "ETM", 25), ("2.1", "NTM", 35)):
        row = pick(result, dlc=dlc, extreme="max")
        assert (row["characteristic"], row["case"]) == (pytest.approx(load), f"DLC{dlc}_{wind}08.0_S04_P1")
    assert any("blades are not pooled" in note for note in result["notes"]) == (field == "azimuth")


def test_each_point_of_a_sweep_has_its_own_fit(make, loads):
    make("--dlc 1.1 --speeds 12 --seeds 6")
    sweep("azimuth", [0, 30], lambda case, point: [110, 100 + seed_number(case)][point])
    scale = statistics.stdev(range(6)) * math.sqrt(6) / math.pi
    runs = 50 * YEAR / 20 * rayleigh(11, 13)
    level = 103.5 - 0.5772156649 * scale - scale * math.log(-math.log1p(-1 / runs))
    result = loads()
    assert (pick(result)["max_characteristic"], pick(result)["max_case"][-6:]) == (pytest.approx(level), "S06_P1")
    assert pick(result, channel="Pitch")["max_design"] == pytest.approx(110)


def test_lifetime_dels_say_that_they_mix_the_values_of_a_key(make, loads):
    make("--dlc 1.2 --speeds 12 --seeds 1")
    assert not any("mixture" in note for note in loads()["notes"])
    sweep("model_values", [{"ElastoDyn.HubMass": mass} for mass in (1, 2)], lambda case, point: 1 + point)
    assert any(note.startswith("DLC 1.2 sweeps ElastoDyn.HubMass.") for note in loads()["notes"])


def test_notes_say_what_was_not_tried(make, loads):
    Path("once.toml").write_text('[override."2.3"]\nevent_delay = 3\n')
    make("once.toml --dlc 2.3")
    notes = "\n".join(loads()["notes"])
    assert "DLC 2.3 EOG grid_loss: the event comes at one time only" in notes
    assert "up to 8 degrees" in notes
    make("once.toml --dlc 2.3 --slope 8")
    sweep("event_time", [12, 14], lambda case, point: 1)
    notes = "\n".join(loads()["notes"])
    assert "one time only" not in notes
    assert "upflow" not in notes
