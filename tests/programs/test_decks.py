"""The real OpenFAST stops where the audit of a deck says that it will, and nowhere else."""

import re
import subprocess

import pytest

from iecwind.simulation.openfast.deck.audit import audit_deck
from tests.programs.drivers import turbsim
from tests.simulation.deck.decks import change, real_deck
from tests.simulation.deck.mistakes import PLANTED
from tests.simulation.toy import needs_rosco
from tests.support import needs_program

pytestmark = [needs_program("openfast"), needs_rosco]

# What OpenFAST says, where the cause could be another.
WORDS = {
    "box_too_narrow": "Grid too small", "box_too_low": "Grid too small in Z",
    "tower_below_grid": "no tower points", "box_runs_out": "exhausted", "time_order": "must always increase",
    "summary_of_another_box": "Incompatible mean", "linearize": "InflowWind can perform linearization",
}  # fmt: skip


def openfast(deck, seconds):
    """The exit status and the messages. In 2 s a blade has been at every azimuth."""
    change(deck.fst, TMax=seconds, TStart=0, CompServo=0, SumPrint=False, Echo=False)
    done = subprocess.run(["openfast", deck.fst.name], cwd=deck.fst.parent, capture_output=True, timeout=300)
    return done.returncode, " ".join((done.stdout + done.stderr).decode("latin-1").split())


@pytest.mark.parametrize("name", PLANTED)
def test_openfast_stops_only_if_the_audit_says_so(tmp_path, name):
    deck = real_deck(tmp_path / "deck")
    for step in PLANTED[name][1]:
        step(deck)
    rules = [finding.rule for finding in audit_deck(deck.fst).findings if finding.effect == "stops"]
    status, said = openfast(deck, 2 if rules else 0.05)
    assert bool(status) == bool(rules), said
    assert not rules or any(WORDS.get(rule, "") in said for rule in rules), said


def test_a_box_runs_out_when_the_audit_says(tmp_path):
    """The blade that points down is the most upwind, and one passes there every 1.7 s."""
    deck = real_deck(tmp_path / "deck")
    deck.bladed(steps=20, periodic=False)
    deck.no_tower()
    (finding,) = audit_deck(deck.fst).findings
    stopped = float(re.search(r"exhausted at ([\d.]+)", openfast(deck, 4)[1])[1])
    assert finding.time <= stopped <= finding.time + 0.6


@needs_program("turbsim")
@pytest.mark.parametrize("wind_type", [3, 4])
def test_both_formats_of_a_real_turbsim_get_the_same_remarks(tmp_path, wind_type):
    deck = real_deck(tmp_path / "deck")
    deck.order(width=140, height=144, ny=10, upflow=8, scale_iec=2, shear=None)
    change(deck.file("box.inp"), WrBLFF=True)
    turbsim(deck.file("box.inp"))
    deck.wind(WindType=wind_type, FileNameRoot="box", TowerFile=True, VFlowAng=2)
    change(deck.fst, TMax=100)
    report = audit_deck(deck.fst)
    notes = {note.rule: note.found for note in report.notes}
    assert [finding.rule for finding in report.findings] == ["inclination_twice"]
    assert sorted(notes) == ["box_repeats", "default_exponent", "no_hub_node", "off_centre_grid"]
    assert notes["off_centre_grid"] == "a grid from 16 to 160 m up"
    status, said = openfast(deck, 0.05)
    assert status == 0, said
