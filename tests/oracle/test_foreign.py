"""Other tools' files, held against a stated class and condition."""

import random
from math import cos, radians

import pytest

from iecwind.oracle import OracleError, check
from iecwind.oracle.wnd import COLUMNS
from tests.oracle.build import INFLOW, SPEEDS
from tests.oracle.build_foreign import ROTOR, STATED, recorded_folder, said, table, write

FORMS = ["{:.1f}", "{:.2f}", "{:9.3f}", "{:.6f}", "{:.4g}", "{:g}", "{:.3e}", "{!r}"]


def write_all(folder, changes=None, form="{:9.3f}", edit=None):
    for code, speed in SPEEDS.items():
        values = table(code, speed, changes)
        write(folder / f"{code}.wnd", map(edit, values) if edit else values, form)
    return folder


def verdicts(report):
    return {entry.verdict for entry in report.identifications}


@pytest.mark.parametrize("form", FORMS[1:])
@pytest.mark.parametrize("changes", [{}, {"slope": 8, "shear": 0.14}], ids=str)
def test_any_number_format(tmp_path, form, changes):
    report = check(write_all(tmp_path, changes, form), inputs=STATED | changes)
    assert (report.findings, report.files, verdicts(report)) == ((), len(SPEEDS), {"verified"})


def test_few_decimals_are_noted_and_do_not_excuse_the_exponent(tmp_path):
    report = check(write_all(tmp_path, form="{:.1f}"), inputs=STATED)
    assert {(finding.file[:3], finding.column) for finding in report.findings} == {("EWM", "exponent")}
    assert any("below 0.05 m/s cannot be seen" in note for note in report.notes)


def test_short_numbers_do_not_widen_the_tolerance(tmp_path):
    values = [[round(value, 3) for value in row] for row in table("EOGR", 11.41, {"rated": 11.41})]
    path = write(tmp_path / "EOGR.wnd", [[row[0], 11.4, *row[2:]] for row in values], "{:g}")
    assert said(check(path, inputs=STATED | {"rated": 11.41})).count("speed: 11.410: 11.400") == 1


@pytest.mark.parametrize("changes", [{"dt": 0.05}, {"dt": 1 / 30}, {"dt": 0.0625}, {"start": 0}, {"start": 12.34}])
@pytest.mark.parametrize("start_is_stated", [True, False])
def test_any_time_grid(tmp_path, changes, start_is_stated):
    inputs = STATED | {"start": changes.get("start", 60) if start_is_stated else None}
    report = check(write_all(tmp_path, changes), inputs=inputs)
    assert (report.findings, verdicts(report)) == ((), {"verified"})


def test_a_start_between_rows_is_found(tmp_path):
    values = table("EDC+R", 11.4, {"dt": 0.001, "start": 20.0})[38::100]
    path = write(tmp_path / "EDC+R.wnd", [table("EDC+R", 11.4)[0], *values, [99, *table("EDC+R", 11.4)[-1][1:]]])
    report = check(path, inputs=STATED | {"start": None})
    assert (report.ok, report.identifications[0].start) == (True, 20)


def test_a_coarse_grid_is_a_note_and_then_a_finding(tmp_path):
    def audit(dt):
        return check(write(tmp_path / "EOGO.wnd", table("EOGO", 25, {"dt": dt})), inputs=STATED)

    # A straight line is off by dt^2 / 8 times the curvature, which is 11 pi^2 / T^2 of the peak.
    assert not any("coarse" in note for note in audit(0.1).notes)
    assert audit(0.25).ok
    assert any("off by up to 0.8 %" in note for note in audit(0.25).notes)
    assert said(audit(0.5)).startswith("time step: rows that keep within 2 %: too far apart")


@pytest.mark.parametrize("kept", [slice(1), slice(50), slice(40, None), slice(-3), slice(4, None)])
def test_rows_that_do_not_span_the_transient(tmp_path, kept):
    path = write(tmp_path / "ECD+R.wnd", table("ECD+R", 11.4)[kept])
    assert said(check(path, inputs=STATED)).startswith("time: rows from 60 to 70 s")
    assert not check(path, inputs=STATED | {"start": None}).ok
    assert check(path).findings


def test_each_value_off_by_three_thousandths_is_named(tmp_path):
    chance = random.Random(1)
    for path in sorted(recorded_folder(tmp_path / "wind", with_input=False).iterdir()):
        lines = path.read_text().splitlines()
        for column in range(1, 8):
            at = chance.randrange(len(lines))
            fields = lines[at].split()
            fields[column] = str(float(fields[column]) + chance.choice([-0.003, 0.003]))
            path.write_text("\n".join([*lines[:at], " ".join(fields), *lines[at + 1 :]]))
            report = check(path, inputs={"class": "IB", "start": chance.choice([30, None])})
            assert [(f.column, f.time) for f in report.findings] == [(COLUMNS[column], float(fields[0]))], path.name
            assert verdicts(report) == {"differs"}


def test_slope_as_upflow(tmp_path):
    write_all(tmp_path, edit=lambda row: [*row, 8])
    assert check(tmp_path, inputs=STATED | {"slope": 8}).ok
    assert {finding.file for finding in check(tmp_path, inputs=STATED).findings} == {f"{c}.wnd" for c in SPEEDS}
    write_all(tmp_path, {"slope": 8}, edit=lambda row: [*row, 8])
    twice = check(tmp_path / "EOGO.wnd", inputs=STATED | {"slope": 8})
    assert (twice.ok, twice.identifications[0].slope) == (False, 16)


def in_speed_column(row):
    return [row[0], row[1] + row[7], *row[2:7], 0]


def test_gust_in_the_speed_column_is_the_same_wind_without_a_profile(tmp_path):
    changes = {"shear": 0, "slope": 5}
    assert check(write_all(tmp_path, changes, edit=in_speed_column), inputs=STATED | changes).ok


@pytest.mark.parametrize("inputs", [STATED, ROTOR], ids=["stated", "identified"])
def test_gust_in_the_speed_column_is_sheared_by_inflowwind(tmp_path, inputs):
    path = write(tmp_path / "ECD+R.wnd", map(in_speed_column, table("ECD+R", 11.4)))
    (finding,) = check(path, inputs=inputs).findings
    assert finding.found.endswith(f"{15 * (153 / 90) ** 0.2 - 15:+.3f} m/s at the top of the rotor")


def test_directions_from_0_to_360(tmp_path):
    write_all(tmp_path, edit=lambda row: [*row[:2], row[2] % 360, *row[3:]])
    assert check(tmp_path, inputs=STATED).ok
    assert check(tmp_path, inputs=ROTOR).findings == ()


def test_the_inflowwind_input_decides_what_a_shear_column_means(tmp_path):
    inflow = tmp_path / "any.dat"
    inflow.write_text(INFLOW.format(code="EWSV+11.4", direction=0, hub_height=90, diameter=63))
    path = write(tmp_path / "EWSV+11.4.wnd", table("EWSV+11.4", 11.4))
    assert "vertical shear: 1.024: 2.048" in said(check(inflow, inputs=STATED))
    write(path, [[*row[:6], row[6] / 2, row[7]] for row in table("EWSV+11.4", 11.4)])
    assert check(inflow, inputs=STATED).ok
    assert not check(path, inputs=STATED).ok


def test_the_inflowwind_input_decides_where_the_speed_holds(tmp_path):
    (tmp_path / "NWP12_InflowWind.dat").write_text(INFLOW.format(code="NWP12", direction=0, hub_height=10, diameter=1))
    assert check(write(tmp_path / "NWP12.wnd", table("NWP12", 12 * (10 / 90) ** 0.2)), inputs=STATED).ok
    assert not check(write(tmp_path / "NWP12.wnd", table("NWP12", 12)), inputs=STATED).ok


@pytest.mark.parametrize(
    ("changes", "first"),
    [({"start": 30}, "start: 60 s: 30 s"), ({"iref": 0.16}, "gust amplitude: 8.654 m/s: 9.89 m/s")],
)
def test_a_wrong_input_is_named_before_the_rows(tmp_path, changes, first):
    report = check(write(tmp_path / "EOGO.wnd", table("EOGO", 25, changes)), inputs=STATED)
    assert said(report).startswith(first)
    assert len(report.findings) == 2


def test_edition_2(tmp_path):
    older = {"edition": "2", "iref": 0.16, "ti_slope": 3}
    for code in ("EOGR_50Y", "EOGR_1Y", "EDC+R_50Y", "ECGR"):
        write(tmp_path / f"{code}.wnd", table(code, 11.4, older))
    assert check(tmp_path, inputs=STATED | {"edition": 2}).ok
    assert {finding.column for finding in check(tmp_path, inputs=STATED).findings} == {"code"}
    for entry in check(tmp_path, inputs=ROTOR).identifications:
        assert (entry.verdict, "IIB" in entry.classes, "edition 2" in entry.remark) == ("identified", True, True)


def weis_edc():
    return table("EDC+12.0", 12, {"diameter": 12.6})


def wetb_edc():
    return [[60 + (row[0] - 60) * 10 / 6 if row[0] else 0, *row[1:]] for row in table("EDC+12.0", 12)]


def uncapped_edc():
    """At 0.5 m/s the formula gives 4 atan(0.8365 / 0.65), or 208.6 degrees."""
    return [[*row[:2], row[2] * 208.6041 / 180, *row[3:]] for row in table("EDC+0.5", 0.5)]


def old_ews():
    return table("EWSV+12.0", 12, {"shear": 0.14}, ews_factor=0.14)


@pytest.mark.parametrize(
    ("code", "values", "more", "message"),
    [
        ("EDC+12.0", weis_edc, {}, "the known error of WEIS"),
        ("EDC+12.0", wetb_edc, {}, "10 s: the known error of wetb"),
        ("EDC+0.5", uncapped_edc, {}, "does not stop at 180"),
        ("EWSV+12.0", old_ews, {"offshore": True}, "with the shear exponent for 0.2"),
    ],
)
@pytest.mark.parametrize("known", ["all", "class", "rotor"])
def test_known_errors_are_named(tmp_path, code, values, more, message, known):
    path = write(tmp_path / (f"{code}.wnd" if known == "all" else "case_1.wnd"), values())
    report = check(path, inputs=ROTOR if known == "rotor" else STATED | more)
    assert message in report.findings[0].found


def test_the_size_of_weiss_error(tmp_path):
    found = said(check(write(tmp_path / "EDC+12.0.wnd", weis_edc()), inputs=STATED))
    assert found.startswith("turn: 29.859 deg: 37.5")


def test_a_known_error_is_only_suspected_without_the_rotor(tmp_path):
    report = check(write(tmp_path / "case.wnd", weis_edc()))
    assert (report.findings, report.ok) == ((), False)
    assert any("if the rotor is that of nrel5mw, this is the known error of WEIS" in note for note in report.notes)


def test_another_error_is_not_blamed_on_a_tool(tmp_path):
    report = check(write(tmp_path / "EDC+12.0.wnd", table("EDC+12.0", 12, {"diameter": 14})), inputs=STATED)
    assert report.findings
    assert "known" not in said(report)


def test_iecwinds_english_gust(tmp_path):
    english = {"units": "english", "slope": -4}
    path = write(tmp_path / "EOGO.wnd", table("EOGO", 25, english), comment="!(sec) (ft/s)")
    assert check(path, inputs=STATED | {"slope": -4}).ok
    assert table("EOGO", 25 / 3.2808, english)[0][1] == pytest.approx(25 * cos(radians(4)))
    write(path, table("EOGO", 25 / 3.2808, english), comment="!(sec) (ft/s)")
    assert said(check(path, inputs=STATED | english)).startswith(
        "hub speed: 25 m/s: 7.62 m/s: the known error of IECWind"
    )
    assert any("can rule out the known error of IECWind" in note for note in check(path).notes)


def test_iecwinds_tenths(tmp_path):
    assert "as tenths" in said(check(write(tmp_path / "NWP07.wnd", table("NWP07", 0.7)), inputs=STATED))


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"klass": "IB"}, "unknown input klass"),
        ({"class": "IID"}, "class must be one of I, II, III, S followed by"),
        ({"class": "IA+", "edition": "3"}, "in edition 3, found IA"),
        ({"class": "II"}, "needs a turbulence category"),
        ({"class": "S", "iref": 0.2}, "needs vref"),
        ({"class": "IB", "vref": 40}, "fixes vref at 50"),
        ({"class": "IB", "iref": 0.2}, "fixes the turbulence"),
        ({"iref": 0.2}, "need a class"),
        ({"turbine": "v80"}, "turbine must be nrel5mw or iea15mw"),
        ({"diameter": float("nan")}, "diameter must be a number"),
        ({"class": "IB", "diameter": 240}, "twice the hub height"),
    ],
)
def test_refused_inputs(tmp_path, inputs, message):
    with pytest.raises(OracleError, match=message):
        check(write_all(tmp_path), inputs=inputs)


@pytest.mark.parametrize("name", ["2b", "II B", "ii-b", " IEC IIB ", "class 2B"])
def test_spellings_of_a_class(tmp_path, name):
    path = write(tmp_path / "EWM50.wnd", table("EWM50", 59.5))
    assert check(path, inputs={"class": name}).identifications[0].classes == ("IIB",)


@pytest.mark.parametrize("inputs", [{}, ROTOR, {"class": "IIB"}], ids=str)
@pytest.mark.parametrize("code", ["EOGO", "ECD+R", "EWSH-25.0", "EWM50"])
def test_random_damage_gives_a_report_or_a_refusal(tmp_path, code, inputs):
    path = write(tmp_path / f"{code}.wnd", table(code, SPEEDS[code], {"dt": 0.35}))
    clean, chance, failures = path.read_bytes(), random.Random(1), 0
    for _ in range(60):
        at = chance.randrange(len(clean))
        junk = chance.choice([b"", b"-", b"e999", b"e-99", b"nan", b"\n", b"0", b"9" * 400, b"77", chance.randbytes(3)])
        path.write_bytes(clean[:at] + junk + clean[at + chance.randrange(4) :])
        try:
            failures += bool(check(path, inputs=inputs).findings)
        except OracleError:
            failures += 1
    assert failures >= 10


@pytest.mark.parametrize(
    ("encoding", "space", "columns"),
    [("cp1252", " ", []), ("utf-8-sig", " ", ["encoding"]), ("utf-16", " ", ["encoding"]), ("utf-8", "\xa0", ["row"])],
)
def test_right_rows_that_inflowwind_cannot_read(tmp_path, encoding, space, columns):
    path = write(tmp_path / "EOGO.wnd", table("EOGO", 25), comment="! Slope 0°")
    path.write_text(path.read_text().replace(" ", space), encoding=encoding)
    assert [finding.column for finding in check(path, inputs=STATED).findings] == columns
