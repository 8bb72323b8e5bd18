import csv
import io
import json
import math
import shutil
from pathlib import Path

import pytest

from iecwind.formats.bladed_header import read_header, read_summary
from iecwind.simulation.openfast.deck.audit import audit_deck
from tests.simulation import toy
from tests.simulation.deck.decks import change, drop, real_deck, toy_deck
from tests.simulation.deck.mistakes import EWS, PLANTED, old_layout
from tests.simulation.toy import MODELS, needs_rosco
from tests.support import DATA, needs_data


def remarks(fst):
    report = audit_deck(fst)
    return sorted(f"{remark.effect}:{remark.rule}" for remark in report.findings + report.notes)


@pytest.fixture
def deck(tmp_path):
    return toy_deck(tmp_path / "my deck")


@pytest.mark.parametrize("make", [toy_deck, pytest.param(real_deck, marks=needs_rosco)])
@pytest.mark.parametrize("name", PLANTED)
def test_what_is_planted_is_found_and_nothing_else(tmp_path, make, name):
    deck = make(tmp_path / "my deck")
    expected, steps = PLANTED[name]
    for step in steps:
        step(deck)
    assert remarks(deck.fst) == expected


@needs_rosco
def test_the_untouched_decks_have_no_remark():
    decks = sorted(MODELS.rglob("*.fst"))
    assert len(decks) >= 9
    for fst in decks:
        assert remarks(fst) == []
        unjudged = audit_deck(fst).not_judged
        assert ["tidal" in text for text in unjudged] == [True] * ("MHK" in fst.name)


@needs_rosco
def test_the_real_floater_needs_room_to_drift(tmp_path):
    folder = tmp_path / "iea"
    shutil.copytree(MODELS / "IEA-15-240-RWT", folder, ignore=shutil.ignore_patterns("HydroData", "Airfoils", "*.out*"))
    fst = next(folder.rglob("*UMaineSemi.fst"))
    deck = toy_deck(tmp_path / "toy")
    change(fst, InflowFile=deck.inflow.as_posix())
    sizes = {"hub_height": 150, "reference_height": 150, "height": 260, "nz": 15}
    deck.box(width=268, **sizes)
    (note,) = audit_deck(fst).notes
    assert (note.rule, note.found) == ("floater_drift", "a box 268 m wide, which leaves 13.3 m beside the rotor")
    deck.box(width=310, **sizes)
    assert remarks(fst) == []


def test_a_floater_needs_more_room_than_a_fixed_turbine(deck):
    deck.box(width=140)
    assert remarks(deck.fst) == []
    change(deck.fst, CompMooring=3, MooringFile="sd.dat")
    assert remarks(deck.fst) == ["note:floater_drift"]


def sets_cases(cli, model, more):
    cli(f"gen --class IB --seeds 1 --speeds 12 --ewm steady --box-dt 1 -o wind {more} --model", model)
    cases = sorted(Path("wind/runs").glob("*/*.fst"))
    assert len(cases) > 10
    return cases


@pytest.mark.parametrize(
    ("more", "notes"),
    [
        ("--dlc 1.2,1.4,1.5,2.3,3.3,4.2,6.2", {"box_not_made", "idling_yaw"}),
        # One of these yaw errors gives NacYaw the value of PropagationDir.
        ("--dlc 1.2,1.4,1.5 --direction 15 --yaw=-30,30 --slope 8", {"box_not_made"}),
        ("--dlc 1.2,1.3,1.6,1.7,1.8,1.9 --edition 2 --start 0 --upflow-column", {"box_not_made", "transient_at_start"}),
    ],
)
def test_no_case_of_gen_has_a_finding(cli, tmp_path, more, notes):
    reports = [audit_deck(fst) for fst in sets_cases(cli, toy.write_model(tmp_path), more)]
    assert [finding for report in reports for finding in report.findings] == []
    assert {note.rule for report in reports for note in report.notes} == notes


@needs_rosco
@pytest.mark.parametrize("name", ["NREL-5MW", "IEA-15-240-RWT-UMaineSemi"])
def test_nor_has_a_case_of_a_real_model_with_its_box(cli, name):
    more = "--dlc 1.2,1.4,1.5,2.3,6.1 --duration 60 --direction 30 --slope 8 --cut-in 3 --rated 11 --cut-out 25"
    cases = sets_cases(cli, next(MODELS.rglob(f"{name}.fst")), more)
    cli("turb wind")
    reports = [audit_deck(fst) for fst in cases]
    assert [(report.findings, report.not_judged, report.files) for report in reports] == [([], [], 1)] * len(cases)


def test_a_box_runs_out_sooner_by_its_shift(deck):
    """It holds 40 s and the 160 m / 12 m/s that the wind takes to cross it, which is 107 steps."""
    deck.box(usable_time=40, length=600)
    upwind = 5.0191 * math.cos(math.radians(5)) + 63 * math.sin(math.radians(5 + 2.5))
    end = 107 * 0.5 - (80 + upwind) / 12
    (finding,) = audit_deck(deck.fst).findings
    assert (finding.rule, finding.time) == ("box_runs_out", pytest.approx(end, abs=0.01))
    change(deck.fst, TMax=round(end - 0.1, 2))
    assert audit_deck(deck.fst).findings == []


def test_the_layout_follows_the_release_of_the_fst(deck):
    drop(deck.fst, "NRotors")
    newer = deck.inflow.read_bytes()
    assert remarks(deck.fst) == []
    old_layout(deck)
    assert remarks(deck.fst) == []
    drop(deck.fst, "MHK")
    assert remarks(deck.fst) == []
    deck.inflow.write_bytes(newer)
    (finding,) = audit_deck(deck.fst).findings
    assert (finding.column, "Remove VelInterpCubic" in finding.remedy) == ("NWindVel", True)


@pytest.mark.parametrize(
    ("file", "values", "reason"),
    [
        ("fst", {"MHK": 1}, "tidal"), ("fst", {"NRotors": 2}, "several rotors"), ("fst", {"CompAero": 0}, "CompAero"),
        ("fst", {"CompInflow": 2}, "CompInflow is 2"), ("inflow", {"WindType": 6}, "routine of your own"),
    ],
)  # fmt: skip
def test_what_cannot_be_judged_is_named_and_not_refused(cli, deck, file, values, reason):
    deck.wind(RefHt=10, PLExp=0.2)
    change(getattr(deck, file), **values)
    out = cli("check", deck.fst).out
    assert reason in out
    assert out.endswith("OK: no finding in toy.fst; 1 point not judged.\n")


def test_an_input_of_turbsim_1_is_named(deck):
    deck.order()
    drop(deck.file("box.inp"), "Echo")
    assert "TurbSim 1.5" in audit_deck(deck.fst).not_judged[0]


def test_each_format_names_the_file_the_key_both_values_and_the_remedy(cli, deck):
    deck.uniform(EWS, RefLength=63, PropagationDir=90)
    out = cli("check", deck.fst, status=1).out
    assert out.startswith(
        "Wrong wind: inflow.dat, RefLength\n  found     63 m, so the linear shear across the rotor is 2"
    )
    assert out.endswith("FAILED: 1 finding in toy.fst; 1 note.\n")

    document = json.loads(cli("check --format json", deck.fst, status=1).out)
    assert [document[key] for key in ("ok", "files", "rows", "not_judged")] == [False, 1, 4, []]
    (finding,) = document["findings"]
    assert list(finding)[:5] == ["file", "time", "column", "expected", "found"]
    assert (finding["expected"][:5], finding["remedy"][:20]) == ("126 m", "Set RefLength to 126")
    assert [note["column"] for note in document["notes"]] == ["NacYaw"]

    result = cli("check --format csv", deck.fst, status=1)
    assert list(csv.DictReader(io.StringIO(result.out))) == [finding | {"time": ""}]
    assert "NacYaw" in result.err


def test_notes_alone_do_not_fail(cli, deck):
    deck.wind(PropagationDir=90)
    assert json.loads(cli("check --format json", deck.fst).out)["ok"] is True


def test_bad_input_is_refused(cli, deck):
    assert "no such file" in cli("check gone.fst", status=2).err
    shutil.copy(deck.inflow, "other.fst")
    assert "is not a .fst" in cli("check other.fst", status=2).err
    change(deck.structure, TipRad="long")
    assert "TipRad is 'long'" in cli("check", deck.fst, status=2).err


@pytest.mark.parametrize("kind", ["uniform", "box", "bladed", "native", "hawc"])
def test_no_cut_or_garbled_file_ends_in_a_traceback(cli, deck, kind):
    getattr(deck, kind)()
    for path in sorted(deck.fst.parent.iterdir()):
        whole = path.read_bytes()
        cuts = [whole[:size] for size in (0, 3, 40, len(whole) // 2)]
        for data in (*cuts, whole[:4] + b"\xff" * 60 + whole[64:], whole.replace(b"0", b"9e99")):
            path.write_bytes(data)
            assert cli("check", deck.fst, status=None).status in (0, 1, 2)
        path.write_bytes(whole)


@needs_data
def test_the_older_bladed_header_agrees_with_its_summary():
    path = DATA / "solvers" / "bladed_wind" / "snlwind.wnd"
    header = read_header(path)
    placement = read_summary(path.with_suffix(".sum"))
    assert (header.speed, placement.speed, placement.hub_height, placement.exponent) == (20, 20, 16.76, 0.2)
    assert path.stat().st_size == 38 + 6 * header.nx * header.ny * header.nz


@pytest.mark.parametrize(
    ("header", "is_wrong"),
    [
        ("! code = EOGO\r\n! diameter = 240\r\n", True),
        ("! code = EOGO\n! diameter = 126\n", False),
        ("! code = ECD+R\n! diameter = 240\n", False),
        ("! Rotor diameter = 240.0 m.\n! IEC Condition: Extreme Vertical Wind Shear.\n", True),
        ("! Rotor diameter = 413.4 ft.\n! IEC Condition: Extreme Operating Gust.\n", False),
        ("! Rotor diameter = 240.0 m.\n! IEC Condition: Extreme Coherent Gust with Direction Change.\n", False),
    ],
)
def test_an_event_that_was_made_for_another_rotor(deck, header, is_wrong):
    deck.uniform(header + "0 12 0 0 0 0.2 0 0\n")
    assert remarks(deck.fst) == ["wrong:other_rotor"] * is_wrong
