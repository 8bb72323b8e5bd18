"""What rows show when their class or their condition is not stated."""

import random
from math import pi, sin

import pytest

from iecwind.oracle import OracleError, check
from tests.oracle.build_foreign import ROTOR, STATED, recorded_folder, said, table, write


def identified(tmp_path, values, inputs=None, name="case.wnd"):
    report = check(write(tmp_path / name, values), inputs=inputs)
    assert not report.ok
    return report, report.identifications[0]


@pytest.mark.parametrize(
    ("code", "family", "duration", "amplitudes"),
    [
        ("EOG12.0", "EOG", 10.5, (5.1886, None, None)),
        ("EDC-12.0", "EDC", 6, (None, -29.859, None)),
        ("ECD+12.0", "ECD", 10, (15, 60, None)),
        ("EWSH-12.0", "EWSH", 12, (None, None, -5.9433)),
        ("EWSV+12.0", "EWSV", 12, (None, None, 5.9433)),
    ],
)
def test_family_start_duration_and_amplitude(tmp_path, code, family, duration, amplitudes):
    report, entry = identified(tmp_path, table(code, 12, {"start": 17.5, "slope": 6}), ROTOR)
    assert (report.findings, entry.verdict) == ((), "identified")
    assert (entry.family, entry.start, entry.duration, entry.slope) == (family, 17.5, duration, 6)
    assert (entry.hub_speed, entry.gust, entry.turn, entry.shear) == pytest.approx((12, *amplitudes), abs=0.002)
    categories = {name.strip("I").removesuffix(",T") for name in entry.classes}
    assert categories == ({"A+", "A", "B", "C"} if family == "ECD" else {"B"})


def test_right_files_of_random_designs_fit_their_class(tmp_path):
    chance = random.Random(2)
    for _ in range(150):
        category, iref = chance.choice([("A+", 0.18), ("A", 0.16), ("B", 0.14), ("C", 0.12)])
        rotor = {"hub_height": chance.uniform(20, 160)}
        rotor["diameter"] = rotor["hub_height"] * chance.uniform(0.5, 1.7)
        changes = {"iref": iref, "slope": chance.choice([0, 8, -3.3]), "shear": chance.choice([0.2, 0.14])}
        changes |= {"start": chance.choice([0, 5, 33.3, 600]), "dt": chance.choice([0.02, 0.1, 0.125, 0.25, 1 / 7])}
        code, form = chance.choice(["EOGR", "EDC+", "ECD-", "EWSV-", "EWSH+"]), f"{{:.{chance.randint(2, 8)}f}}"
        path = write(tmp_path / "case.wnd", table(code, chance.uniform(3, 25), rotor | changes), form)
        stated = {"class": f"II{category}", "slope": changes["slope"], "shear": changes["shear"]}
        report = check(path, inputs=chance.choice([rotor, rotor | stated, {}]))
        assert report.findings == (), (code, form, changes)
        assert f"II{category}" in report.identifications[0].classes


def test_without_the_rotor_each_category_gets_its_diameter(tmp_path):
    _, entry = identified(tmp_path, table("EOGO", 25))
    # 1 + D/420 is in proportion to Iref.
    pairs = [f"{name} with D = {420 * (1.3 * iref / 0.14 - 1):.0f} m" for name, iref in (("A", 0.16), ("B", 0.14))]
    assert entry.remark.startswith("the rotor is unknown")
    assert ", ".join(pairs) in entry.remark


def test_the_rotor_is_read_from_comments(tmp_path):
    comment = "! Rotor diameter = 126.0 m.\n!  90.0m hub-height yields   42.0m turbulence scale."
    report = check(write(tmp_path / "a.wnd", table("EOGO", 25), comment=comment))
    assert "fits category B in any speed class" in report.identifications[0].remark
    assert "diameter 126, hub_height 90, as the comments say" in report.notes[0]


def test_a_gust_that_the_extreme_wind_limits_shows_the_speed_class(tmp_path):
    _, entry = identified(tmp_path, table("EOG45.0", 45), ROTOR)
    assert set(entry.classes) == {"IIA+", "IIA", "IIB", "IIC"}


def test_steady_winds(tmp_path):
    assert "the 50-year wind of class II" in identified(tmp_path, table("EWM50", 59.5))[1].remark
    assert identified(tmp_path, table("NWP9", 9))[1].family == "NWP"
    assert "Vref 40 m/s" in said(identified(tmp_path, table("EWM50", 56), name="EWM50.wnd")[0])
    assert said(identified(tmp_path, table("NWP9", 9, {"shear": 0.3}))[0]).startswith("exponent")
    assert identified(tmp_path, table("NWP9", 9, {"shear": 0.3}), {"shear": 0.3})[0].findings == ()


@pytest.mark.parametrize(("inputs", "factor"), [(ROTOR, 3.1), ({}, 9.0), ({}, -3.3)])
def test_an_amplitude_of_no_class(tmp_path, inputs, factor):
    report, entry = identified(tmp_path, table("EOGO", 25, eog_factor=factor), inputs)
    assert (entry.verdict, entry.family, entry.classes) == ("differs", "EOG", ())
    assert "fits no class" in said(report)


def test_a_stated_class_is_held_against_an_unnamed_file(tmp_path):
    report, entry = identified(tmp_path, table("EOGO", 25), STATED)
    assert (report.findings, entry.verdict, entry.classes) == ((), "identified", ("IIB",))
    assert said(identified(tmp_path, table("EOGO", 25), STATED | {"class": "IIA"})[0]).startswith("gust amplitude")
    assert check(tmp_path / "case.wnd", inputs=STATED, case="eog25").ok


@pytest.mark.parametrize(
    ("name", "inputs", "message"),
    [
        ("EOGR", {}, "family: EOG, as in EOGR: EDC"),
        ("EDC-R", {}, "sign: -, as in EDC-R: +"),
        ("EDC+14.0", {}, "hub speed: 14 m/s: 12 m/s"),
        ("EDC+R-2.0", {"rated": 11}, "hub speed: 9 m/s: 12 m/s"),
        ("case", {"start": 30}, "start: 30 s: 60 s"),
        ("case", {"slope": 8}, "slope: 8 deg: 0 deg"),
        ("case", {"offshore": True}, "exponent: 0.14: 0.2"),
    ],
)
def test_whatever_is_stated_is_held_against_the_rows(tmp_path, name, inputs, message):
    assert said(identified(tmp_path, table("EDC+", 12), inputs, f"{name}.wnd")[0]) == message


@pytest.mark.parametrize(
    "row",
    [
        lambda t: [t, 10 + min(t, 10), 0, 0, 0, 0.2, 0, 0],
        lambda t: [t, 10 + 3 * (t > 5), 0, 0, 0, 0.2, 0, 0],
        lambda t: [t, 10, 20 * sin(t), 0, 0, 0.2, 0, 0],
        lambda t: [t, 10, 0, 0, 0, 0.2, 0, 5 * sin(pi * min(t / 10.5, 1)) ** 2],
        lambda t: [t, 10, t, 0, t / 10, 0.2, 0, 0],
        lambda t: [t, 10 + random.Random(t).gauss(0, 1), 0, 0, 0, 0.2, 0, 0],
    ],
    ids=["ramp", "step", "weaving", "one minus cosine", "turn and shear", "noise"],
)
def test_rows_of_no_iec_shape(tmp_path, row):
    report, entry = identified(tmp_path, [row(step / 10) for step in range(200)])
    assert (entry.verdict, entry.family, [f.column for f in report.findings]) == ("unidentified", None, ["shape"])


def test_one_wrong_value_is_found_with_nothing_stated(tmp_path):
    chance = random.Random(3)
    for path in sorted(recorded_folder(tmp_path / "wind", with_input=False).glob("E[ODC]*.wnd")):
        assert check(path).findings == ()
        values = [list(map(float, line.split())) for line in path.read_text().splitlines()]
        row = chance.choice(values)
        row[chance.randrange(1, 8)] += 0.003
        assert [finding.time for finding in check(write(path, values)).findings] == [row[0]], path.name


def test_rows_that_inflowwind_refuses(tmp_path):
    values = table("EOGO", 25, {"start": 0})
    report, entry = identified(tmp_path, [values[0], *values], STATED, "EOGO.wnd")
    assert (entry.verdict, said(report)) == ("unidentified", "time: later than 0: 0")
    with pytest.raises(OracleError, match="no line has 8 or 9 numbers, such as line 2"):
        check(write(tmp_path / "a.wnd", [row[:7] for row in values]))
