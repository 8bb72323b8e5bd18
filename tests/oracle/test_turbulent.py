"""Right TurbSim inputs pass, and each rule fails when it is broken."""

import pytest

from iecwind.oracle import Finding, OracleError, Report, check
from tests.oracle.build import edit_manifest, replace
from tests.oracle.build_turbulent import NTM, WINDS, set_values, write_turbulent

ONE = {"NTM12.0_S01": (12, 2.044)}
SECOND = {"edition": "2", "iref": 0.16, "ti_slope": 3}
SMALL = {"edition": "61400-2", "class": "IIA", "iref": 0.18, "ti_slope": 2}
TABLE = {"speed": [5, 10, 20], "sigma": [1.5, 2, 3], "count": [9, 9, 9]}


def columns(path):
    return {finding.column for finding in check(path).findings}


@pytest.mark.parametrize(
    "changes", [{}, {"openfast": "3.1"}, {"units": "english", "slope": 8, "direction": -20}], ids=str
)
def test_clean(tmp_path, changes):
    assert check(write_turbulent(tmp_path, changes=changes)) == Report(len(WINDS), 0, (), ())


@pytest.mark.parametrize(
    ("changes", "winds"),
    [
        (SECOND, {"NTM11_S01": (11, 0.04 * 48)}),
        ({**SMALL, "spectrum": "von-karman"}, {"NTM7.5_S01": (7.5, 0.24 * 7.5)}),
        ({"class": "IIB,T"}, {"EWM50_S01": (57, 6.27), "ETM12.0_S01": WINDS["ETM12.0_S01"]}),
        ({"class": "SB", "vref": 30, "vave": 10}, {"ETM12_S01": (12, 3.12256), "EWM01_S01": (24, 2.64)}),
    ],
)
def test_classes(tmp_path, changes, winds):
    assert check(write_turbulent(tmp_path, winds, changes)).findings == ()


@pytest.mark.parametrize("code", ["ETM12.0_S01", "EWM50_S01"])
def test_model_of_another_edition(tmp_path, code):
    assert columns(write_turbulent(tmp_path, {code: WINDS[code]}, SECOND)) == {"code"}


@pytest.mark.parametrize(
    ("code", "values"),
    [
        ("NTM12.0_S01", {"IECturbc": '"b"', "IECstandard": 1}),
        ("NTM12.0_S01", {"IECstandard": 3, "RefHt": 10, "URef": 12 / 9**0.2}),
        ("NTM12.0_S01", {"WrADFF": ".t.", "TimeStep": "5D-2,", "UsableTime": "all", "HubHt": "\n\n90"}),
        ("NTM12.0_S01", {"HubHt": '"90"', "NumGrid_Z": '"21"', "UserFile": "/unused"}),
        ("ETM12.0_S01", {"IECturbc": "B", "IEC_WindType": "2ETM"}),
        ("EWM50_S01", {"IECturbc": "C", "IEC_WindType": "2EWM50", "URef": 5}),
        ("EWM01_SH-0.1_S100", {"IECturbc": "A", "IEC_WindType": "2EWM1", "URef": "default"}),
    ],
    ids=str,
)
def test_other_ways_to_order_the_same_wind(tmp_path, code, values):
    set_values(write_turbulent(tmp_path) / f"{code}.inp", **values)
    assert check(tmp_path).findings == ()


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"IECturbc": 17.034}, {"sigma"}),
        ({"IECturbc": 0.170333}, {"sigma"}),
        ({"IECturbc": "D"}, {"IECturbc"}),
        ({"IECturbc": "B", "IEC_WindType": "2ETM"}, {"sigma"}),
        ({"IEC_WindType": "2ETM"}, {"IEC_WindType"}),
        ({"IEC_WindType": "ETM"}, {"IEC_WindType"}),
        ({"URef": 12.001}, {"hub speed", "sigma"}),
        ({"RefHt": 80}, {"hub speed", "sigma"}),
        ({"RefHt": 1e-9, "PLExp": 999}, {"hub speed", "sigma", "PLExp"}),
        ({"HubHt": 91, "RefHt": 91}, {"HubHt"}),
        ({"GridWidth": 150}, {"GridWidth"}),
        ({"GridHeight": 0}, {"GridHeight", "grid top", "grid bottom"}),
    ],
    ids=lambda value: str(sorted(value) if isinstance(value, set) else value),
)
def test_wrong_wind(tmp_path, values, expected):
    set_values(write_turbulent(tmp_path) / NTM, **values)
    assert columns(tmp_path) == expected


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *(("PLExp", '"default"'), ("PLExp", 0.14), ("IECstandard", "1-ED2"), ("IECstandard", "1-ED4")),
        *(("TurbModel", "IECVKM"), ("WindProfileType", "default"), ("VFlowAng", 8), ("HFlowAng", 1)),
        *(("WrADFF", False), ("WrADTWR", False), ("WrACT", True), ("ScaleIEC", 0), ("RandSeed1", 7)),
        *(("RandSeed2", "Twister"), ("UsableTime", 600), ("TimeStep", "0,05"), ("AnalysisTime", 600)),
        *(("NumGrid_Y", 23), ("NumGrid_Z", 23), ("SCMod1", "NONE"), ("InCDec1", '"8.8 0"')),
        *(("URef", "default"), ("RefHt", 0), ("Z0", -1)),
    ],
)
def test_wrong_setting(tmp_path, key, value):
    set_values(write_turbulent(tmp_path) / NTM, **{key: value})
    assert [(finding.file, finding.column) for finding in check(tmp_path).findings] == [(NTM, key)]


@pytest.mark.parametrize("letter", ["A", "A+"])
def test_turbsim_has_no_category_a_plus(tmp_path, letter):
    write_turbulent(tmp_path, {"NTM12.0_S01": (12, 0.18 * 14.6)}, {"class": "IIA+", "iref": 0.18})
    set_values(tmp_path / NTM, IECturbc=letter)
    assert check(tmp_path).findings == (Finding(NTM, None, "sigma", "2.628", "2.336"),)


@pytest.mark.parametrize("seed", [101, -101])
def test_duplicate_seed(tmp_path, seed):
    set_values(write_turbulent(tmp_path) / "NTM12.0_S02.inp", RandSeed1=seed)
    edit_manifest(tmp_path, lambda m: m["cases"][1].update(seed=seed))
    (finding,) = check(tmp_path).findings
    assert (finding.file, finding.found) == ("NTM12.0_S02.inp", f"{seed}, which repeats that of {NTM}")


@pytest.mark.parametrize(
    ("width", "height", "points", "expected"),
    [
        (130.4, 126, [21, 21], set()),  # the tip reaches hypot(63, 5) = 63.198 m, and the margin is 2 m
        (130.3, 126, [21, 21], {"GridWidth"}),
        (140, 125, [21, 21], {"grid top", "grid bottom"}),
        (140, 140, [20, 21], {"NumGrid_Y"}),
        (140, 140, [21, 20], {"NumGrid_Z", "hub node"}),
        (180, 180, [21, 21], {"grid bottom"}),
        (140, 175, [21, 21], {"grid bottom"}),  # TurbSim hangs a tall grid from 160 m
        (140, 150, [21, 21], {"hub node"}),
        (140, 154, [21, 23], set()),
    ],
)
def test_grid(tmp_path, width, height, points, expected):
    changes = {"grid_width": width, "grid_height": height, "grid_points": points}
    assert columns(write_turbulent(tmp_path, ONE, changes)) == expected


def test_coarse_short_trial_is_noted_once(tmp_path):
    report = check(write_turbulent(tmp_path, changes={"grid_points": [5, 5], "box_length": 60}))
    assert report.ok
    short, coarse, tower = report.notes
    assert "last 60 s, so they repeat within a run of 660 s" in short
    assert "49.50 m is above the IEC limit of 10.50 m" in coarse
    assert "no tower points" in tower


@pytest.mark.parametrize(
    ("outside", "low", "high", "expected"),
    [("class", 1.204, 3.409, set()), ("hold", 1.2, 3.75, set()), ("error", 1.2, 3.75, {"wind_speed"})],
)
def test_site_table(tmp_path, outside, low, high, expected):
    sigmas = {4: low, 5: 1.5, 12: 2.2, 20: 3, 25: high}
    winds = {f"NTM{speed}_S01": (speed, sigma) for speed, sigma in sigmas.items()}
    winds |= {"NTM30_TI10_S01": (30, 3), "ETM12.0_S01": WINDS["ETM12.0_S01"]}
    changes = {"ti_table": TABLE, "ti_outside": outside}
    assert columns(write_turbulent(tmp_path, winds, changes)) == expected
    assert columns(write_turbulent(tmp_path, ONE, changes)) == {"sigma"}


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *(("sigma", 2.045), ("seed", None), ("seed", 1.5), ("wind_file", "other.bts"), ("model", "NWP")),
        *(("turbsim_file", None), ("turbsim_file", "NTM12.0_S02.inp"), ("inflow_file", None)),
    ],
)
def test_wrong_case(tmp_path, key, value):
    write_turbulent(tmp_path, changes={"units": "english"})
    late = {"id": f"DLClate_{next(iter(WINDS))}", "dlc": "late", key: value}
    edit_manifest(tmp_path, lambda m: m["cases"].append(m["cases"][0] | late))
    assert columns(tmp_path) == {key}


@pytest.mark.parametrize(
    ("old", "new", "key"),
    [
        ("3      WindType", "2 WindType", "WindType"),
        ("S01.bts", "S02.bts", "FileName_BTS"),
        ("0      VFlowAng", "8 VFlowAng", "VFlowAng"),
        ("0 PropagationDir", "8 PropagationDir", "PropagationDir"),
        ("False  VelInterpCubic", "True VelInterpCubic", "VelInterpCubic"),
    ],
)
def test_wrong_inflow_input(tmp_path, old, new, key):
    replace(write_turbulent(tmp_path) / "NTM12.0_S01_InflowWind.dat", old, new)
    assert columns(tmp_path) == {key}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"spectrum": "smooth"}, "spectrum must be"),
        ({"grid_points": [21]}, "grid_points must be"),
        ({"ti_table": {"speed": [5, 5], "sigma": [1, 1]}}, "speed must be rising"),
        ({"ti_table": {"speed": [5, 6], "sigma": [1]}}, "one value for each speed"),
    ],
)
def test_refused_inputs(tmp_path, changes, message):
    edit_manifest(write_turbulent(tmp_path), lambda m: m["inputs"].update(changes))
    with pytest.raises(OracleError, match=message):
        check(tmp_path)


@pytest.mark.parametrize("name", [NTM, "NTM12.0_S01_InflowWind.dat"])
def test_lone_input_points_to_the_set(tmp_path, name):
    with pytest.raises(OracleError, match="check the set's folder"):
        check(write_turbulent(tmp_path) / name)


def test_box_may_be_a_link_to_another_disk(tmp_path):
    (folder := tmp_path / "set").mkdir()
    (write_turbulent(folder) / "NTM12.0_S01.bts").symlink_to(tmp_path / "box.bts")
    assert check(folder) == Report(len(WINDS), 0, (), ())
