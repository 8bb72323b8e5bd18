"""The delays, azimuths and model keys of a manifest's cases, and their ids."""

import pytest

from iecwind.oracle import OracleError, check
from tests.oracle.build import edit_manifest
from tests.oracle.build_swept import EDITION_2, columns, is_clean, spoil, write_dlc

FAULTS = [3, 4, 4.5, 5, 5.25, 5.5, 6, 8, 9, 10]
GRID_LOSS = {"": 2.46} | {f"_T{delay}": delay for delay in FAULTS}


def own(**table):
    return {"override": {"DLC 9.1": table}}


@pytest.mark.parametrize(
    ("code", "event", "inputs", "usual", "further"),
    [
        ("EOGR", "grid_loss", {}, 2.46, FAULTS),
        ("EOGR", "start_up", {}, -30, [0.1, 2.5, 4, 5.25]),
        ("EOGR", "normal_stop", {}, 2.46, [0.1, 4, 5, 6.5, 7, 8, 9, 10]),
        ("EOGR_50Y", "grid_loss", EDITION_2, 3.28, [4, 5.33, 6, 6.67, 7, 7.33, 8, 10.67, 12, 13.33]),
        ("EDC+R", "start_up", {}, -30, [-0.1, 3]),
        ("EDC+R", "start_up", {"start": 0}, 0, [3]),
        ("EDC+R", "start_up", {"start": 0.2}, -0.1, [3]),
        ("EDC+R", "yaw_fault", {"duration": 8}, 3.5, [-0.1, 3]),
        ("ECD+R", "start_up", {}, -30, []),
        ("ECD+R", "grid_loss", {}, 10, []),
        ("NWP07", "start_up", {}, 0, []),
        ("NWP07", "grid_loss", {"duration": 8}, 2, []),
        ("NWP07", "grid_loss", own(duration=20), 5, []),
    ],
)
def test_default_delays(tmp_path, code, event, inputs, usual, further):
    tags = {f"_T{delay}": delay for delay in further}
    assert is_clean(write_dlc(tmp_path, code, event, {"": usual} | tags, inputs))
    assert "event_time" in columns(write_dlc(tmp_path, code, event, {"": usual + 0.02} | tags, inputs))
    assert columns(write_dlc(tmp_path, code, event, {"": usual, "_T11": 11} | tags, inputs)) == {"event_time"}


def test_fatigue_has_no_default_sweep(tmp_path):
    assert is_clean(write_dlc(tmp_path, "EOGR", "grid_loss", {"": 2.46}, analysis="fatigue"))
    assert columns(write_dlc(tmp_path, "EOGR", "grid_loss", GRID_LOSS, analysis="fatigue")) == {"event_time"}


def test_set_from_before_the_sweep(tmp_path):
    report = check(write_dlc(tmp_path, "EOGR EOGO", "grid_loss", {"": 2.46}))
    (note,) = report.notes
    assert report.ok
    assert all(words in note for words in ("DLC 9.1", "understated", "gen"))
    assert columns(write_dlc(tmp_path, "EOGR", "grid_loss", {"": 2.46}, {"lean": True})) == {"sweep"}


@pytest.mark.parametrize("kept", [range(21), range(1, 22), [*range(10), *range(11, 21)], range(12)])
def test_sweep_in_part(tmp_path, kept):
    write_dlc(tmp_path, "EOGR EOGO", "grid_loss", GRID_LOSS)
    edit_manifest(tmp_path, lambda m: m.update(cases=[m["cases"][number] for number in kept]))
    assert columns(tmp_path) == {"sweep"}


def test_one_dlc_swept_and_another_not(tmp_path):
    write_dlc(tmp_path, "EOGR", "grid_loss", GRID_LOSS)
    edit_manifest(tmp_path, lambda m: m["cases"].append(m["cases"][0] | {"id": "DLC9.2_EOGR", "dlc": "9.2"}))
    assert columns(tmp_path) == {"sweep"}


def test_case_twice(tmp_path):
    write_dlc(tmp_path, "EOGR", "grid_loss", GRID_LOSS | {"_t4": 4})
    assert columns(tmp_path) == {"sweep", "id"}


@pytest.mark.parametrize(
    ("inputs", "tags"),
    [
        (own(event_delay=7), {"": 7}),
        (own(event_delay=[7, 7.0]), {"": 7}),
        ({"override": {"9.1": {"event_delay": [-1.5, 2.46]}}}, {"_T-1.5": -1.5, "": 2.46}),
        ({"user_case": [{"name": "9.1", "event_delay": [1, 2]}]}, {"_T1": 1, "_T2": 2}),
        ({"user_case": [{"name": "9.1", "event_delay": [1, 2]}]} | own(event_delay=7), {"": 7}),
    ],
)
def test_own_delays(tmp_path, inputs, tags):
    assert is_clean(write_dlc(tmp_path, "EOGR", "grid_loss", tags, inputs))
    assert "event_time" in columns(write_dlc(tmp_path, "EOGR", "grid_loss", GRID_LOSS, inputs))


@pytest.mark.parametrize(
    ("fields", "column"),
    [
        ({"event_time": None}, "event_time"),
        ({"event_time": -1}, "event_time"),
        ({"state": "parked", "analysis_start": 60}, "event_time"),
        ({"event": "none", "analysis_start": 60}, "event_time"),
        ({"analysis_start": 60}, "analysis_start"),
        ({"run_time": 30}, "run_time"),
        ({"run_time": 69.9}, "run_time"),
        ({"run_time": None}, "run_time"),
    ],
)
def test_wrong_times(tmp_path, fields, column):
    assert is_clean(write_dlc(tmp_path, "ECD+R", "start_up", {"": -30}, run_time=70))
    assert columns(spoil(tmp_path, **fields)) == {column}


def test_run_that_ends_at_its_event(tmp_path):
    assert columns(write_dlc(tmp_path, "NWP07", "grid_loss", {"": 10}, run_time=70)) == {"run_time"}


@pytest.mark.parametrize(
    ("code", "event", "fields", "reached"),
    [
        ("ECD+R", "none", {}, True),
        ("NWP07", "grid_loss", {"delay": 10}, True),
        ("NWP07", "pitch_stuck", {"state": "parked"}, True),
        ("NWP07", "none", {"state": "locked"}, True),
        ("NWP07", "none", {"state": "parked"}, False),
        ("NWP07", "none", {}, False),
        ("ECD+R", "none", {"analysis": "both"}, False),
    ],
)
def test_azimuth(tmp_path, code, event, fields, reached):
    swept, plain = {"": {"azimuth": 0}, "_A330": {"azimuth": 330}}, {"": {}}
    angles = {"azimuth": [0, -30, 360]}
    right, wrong = (swept, plain) if reached else (plain, swept)
    assert is_clean(write_dlc(tmp_path, code, event, right, angles, **fields))
    assert "azimuth" in columns(write_dlc(tmp_path, code, event, wrong, angles, **fields))
    assert is_clean(write_dlc(tmp_path, code, event, swept, {"azimuth": [45]} | own(**angles), **fields))


def product(folder):
    tags = {
        f"_Y-8{timed}{turned}_BlPitch1{pitch:+}": {
            "delay": delay,
            "azimuth": azimuth,
            "model_values": {"ElastoDyn.BlPitch(1)": pitch},
        }
        for timed, delay in GRID_LOSS.items()
        for turned, azimuth in (("", 0), ("_A30", 30))
        for pitch in (-1.5, 2)
    }
    inputs = {"azimuth": [0, 30], "keys": {"elastodyn": {"blpitch1": [7, 8]}}}
    inputs |= own(keys={"ElastoDyn": {"BlPitch(1)": [-1.5, 2, 2.0]}})
    return write_dlc(folder, "EOGR", "grid_loss", tags, inputs, yaw=-8)


def test_product(tmp_path):
    assert is_clean(product(tmp_path))
    edit_manifest(tmp_path, lambda m: m["cases"].pop(6))
    (finding,) = check(tmp_path).findings
    assert finding.expected == "44 cases of DLC9.1_EOGR at a yaw of -8"
    assert finding.found == "43, and none with a delay of 3 s, an azimuth of 30, ElastoDyn.BlPitch(1) = -1.5"


@pytest.mark.parametrize(
    "values",
    [None, [2], {"ElastoDyn.BlPitch(1)": 7}, {"ElastoDyn.BlPitch(1)": -1.5, "ElastoDyn.RotSpeed": 5}],
)
def test_wrong_model_values(tmp_path, values):
    assert columns(spoil(product(tmp_path), model_values=values)) == {"model_values", "sweep"}


@pytest.mark.parametrize(
    ("number", "name"),
    [
        (0, "DLC9.1_EOGR_Y-8_T2.46_BlPitch1-1.5"),
        (0, "DLC9.1_EOGR_Y-8_A0_BlPitch1-1.5"),
        (0, "DLC9.1_EOGR_BlPitch1-1.5"),
        (0, "DLC9.1yaw_EOGR_Y-8_BlPitch1-1.5"),
        (7, "DLC9.1_EOGR_Y-8_T5_A30_BlPitch1+2"),
        (7, "DLC9.1_EOGR_Y-8_A30_T4_BlPitch1+2"),
        (7, "DLC9.1_EOGR_Y-8_T4_A30_BlPitch12"),
        (7, "DLC9.1_EOGR_Y-8_T4_A30_ElastoDyn.BlPitch1+2"),
    ],
)
def test_wrong_id(tmp_path, number, name):
    assert columns(spoil(product(tmp_path), number, id=name)) == {"id"}


def test_two_rows_of_one_dlc(tmp_path):
    write_dlc(tmp_path, "NWP07", "grid_loss", {"": {}, "2": {}}, dlc="7.1", state="parked")
    assert is_clean(spoil(spoil(tmp_path, id="DLC7.1_NWP07"), 1, id="DLC7.1yaw_NWP07"))


@pytest.mark.parametrize(
    ("listed", "words"),
    [([True, False], ["-True", "-False"]), (["a", 1], ["-no1", "+1"]), ([[1, 2], [1, 3]], ["-no1", "-no2"])],
)
def test_lists_that_can_only_be_sweeps(tmp_path, listed, words):
    inputs = {"keys": {"rosco": {"X": listed}}}
    tags = {f"_X{word}": {"model_values": {"DISCON.X": value}} for word, value in zip(words, listed, strict=True)}
    assert is_clean(write_dlc(tmp_path, "NWP07", "none", tags, inputs))
    assert columns(write_dlc(tmp_path, "NWP07", "none", {"": {}}, inputs)) == {"model_values", "sweep"}


def test_lists_that_are_no_sweeps(tmp_path):
    keys = {"ElastoDyn": {"OutList": ["a", "b"], "BldGagNd": [1, 2], "FlapDOF2": [True, True]}}
    assert is_clean(write_dlc(tmp_path, "NWP07", "none", {"": {}}, {"keys": keys}))
    assert "model_values" in columns(spoil(tmp_path, model_values={"ElastoDyn.OutList": "a"}))


def test_keys_of_one_name(tmp_path):
    inputs = {"keys": {"fst": {"DT": [1, 2]}, "ElastoDyn": {"DT": [3, 4]}}}
    values = [{"OpenFAST.DT": glue, "ElastoDyn.DT": module} for glue in (1, 2) for module in (3, 4)]
    for form, found in (("_OpenFAST.DT+{}_ElastoDyn.DT+{}", set()), ("_DT+{}_DT+{}", {"id"})):
        tags = {form.format(*each.values()): {"model_values": each} for each in values}
        assert columns(write_dlc(tmp_path, "NWP07", "none", tags, inputs)) == found


@pytest.mark.parametrize(
    ("inputs", "word"),
    [
        ({"override": [1]}, "override"),
        ({"user_case": 3}, "user_case"),
        ({"azimuth": ["north"]}, "azimuth"),
        ({"keys": {"fst": 1}}, "keys"),
        ({"duration": None}, "duration"),
        (own(event_delay=[1, None]), "event_delay"),
    ],
)
def test_garbled_inputs(tmp_path, inputs, word):
    with pytest.raises(OracleError, match=word):
        check(write_dlc(tmp_path, "NWP07", "none", {"": {}}, inputs))
