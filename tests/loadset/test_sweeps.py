"""Sweeps of event times, azimuths and model keys; the times are those of DTU's design load basis."""

import csv
import json
import math
from pathlib import Path

import numpy as np
import pytest

from iecwind import InputError, Override, Settings, UserCase, build_set, write_set
from tests.simulation.toy import write_model
from tests.support import contents, keyed_values, manifest


def delays(dlc, code, **settings):
    cases = build_set(Settings(**{"wind_class": "IB", "dlc": dlc, **settings})).cases
    start = settings.get("start", 60)
    return {case.id: round(case.event_time - start, 6) for case in cases if case.code == code}


def project(text, model=True):
    write_model(Path("model"))
    Path("iecwind.toml").write_text('class = "IB"\n' + ('model = "model/toy.fst"\n' if model else "") + text)


def ids():
    return [case["id"] for case in manifest("wind")["cases"]]


def test_the_grid_is_lost_in_the_lull_on_the_rise_and_at_the_peak_and_the_first_case_keeps_its_id():
    expected = {"DLC2.3_EOGO": 2.46, "DLC2.3_EOGO_T4": 4, "DLC2.3_EOGO_T5.25": 5.25}
    assert expected.items() <= delays("2.3", "EOGO").items()


@pytest.mark.parametrize(("dlc", "governing"), [("2.3", {3, 5, 5.5, 6, 10}), ("4.2", {5, 6.5, 7, 9})])
def test_the_times_at_which_openfast_gives_the_5_mw_its_largest_loads_are_among_the_defaults(dlc, governing):
    assert set(delays(dlc, "EOGO").values()) >= governing


@pytest.mark.parametrize(
    ("settings", "dlc", "code", "published"),
    [
        ({}, "3.2", "EOGO", {-30, 0.1, 2.5, 4, 5.25}),
        ({}, "3.3", "EDC-O", {-30, -0.1, 3}),
        ({}, "4.2", "EOGO", {2.46, 0.1, 4, 5, 8, 10}),
        ({"start": 0}, "3.3", "EDC+O", {0, 3}),
        ({"edition": 3}, "2.3", "EOGO", {2.46, 4, 5.25}),
        ({"edition": 2}, "1.5", "EOGO_1Y", {2.46, 4, 5.25}),
        ({"edition": 2}, "3.3", "EDC+O_1Y", {-30, -0.1, 3}),
        ({"edition": "61400-2", "wind_class": "II"}, "2.3", "EOGO_1Y", {2.46, 4, 5.25}),
        ({"edition": "61400-2", "wind_class": "II"}, "3.2", "EOGO_1Y", {2.46, 0.1, 4, 5, 8, 10}),
    ],
)
def test_every_edition_sweeps_its_events_in_a_gust(settings, dlc, code, published):
    assert set(delays(dlc, code, **settings).values()) >= published


def test_the_times_follow_the_longer_gust_of_fifty_years():
    case = UserCase(name="own", model="EOG", speeds=("cut_out",), event="grid_loss")
    assert 14 / 2 in delays("own", "EOGO_50Y", edition=2, user_case=(case,)).values()


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        (5.25, {"DLC2.3_EOGO": 5.25}),
        ([7], {"DLC2.3_EOGO": 7}),
        ([-1, 2.46, 6, 6.0], {"DLC2.3_EOGO_T-1": -1, "DLC2.3_EOGO": 2.46, "DLC2.3_EOGO_T6": 6}),
    ],
)
def test_the_users_delays_replace_the_sweep(stated, expected):
    assert delays("2.3", "EOGO", override={"2.3": Override(event_delay=stated)}) == expected


def test_a_set_with_no_sweep_has_no_trace_of_one(cli):
    project('dlc = ["2.3"]\n[override."2.3"]\nevent_delay = 5.25\n', model=False)
    cli("gen")
    assert manifest("wind")["inputs"]["override"] == {"2.3": {"event_delay": 5.25}}
    for name in ("manifest.json", "cases.csv"):
        assert not any(word in Path("wind", name).read_text() for word in ("azimuth", "model_values", "lean", "_T"))


def test_azimuths_reach_the_gusts_and_not_production(cli):
    project('dlc = ["1.3", "1.4"]\nspeeds = [12]\nseeds = 1\n')
    cli("gen --azimuth 0,30,-30,360")
    with Path("wind/cases.csv").open() as table:
        azimuths = {row["id"]: row["azimuth"] for row in csv.DictReader(table)}
    assert len(azimuths) == 1 + 6 * 3
    expected = {"DLC1.3_ETM12.0_S01": "", "DLC1.4_ECD+R": "0", "DLC1.4_ECD+R_A30": "30", "DLC1.4_ECD+R_A330": "330"}
    assert expected.items() <= azimuths.items()
    assert keyed_values(Path("wind/runs/DLC1.4_ECD+R_A330/ElastoDyn.dat"))["Azimuth"] == "330"
    cli("check wind")
    assert "would change none" in cli("gen --dlc 1.3 --azimuth 0,30", status=2).err


def test_the_points_of_a_sweep_share_the_weight_of_their_bin():
    override = {"4.1": Override(speeds=(10, 12), event_delay=(5, 10), azimuth=(0, 40, 80))}
    cases = build_set(Settings(wind_class="IB", dlc="4.1", override=override)).cases
    below_nine, below_eleven = (1 - math.exp(-math.pi / 4 * (speed / 10) ** 2) for speed in (9, 11))
    assert [case.weight for case in cases[:6]] == pytest.approx([(below_eleven - below_nine) / 6] * 6)


def test_a_list_for_a_key_is_a_sweep(cli):
    project('dlc = ["1.4"]\n[override."1.4".keys]\nElastoDyn.Azimuth = [0, 30, 60, 90]\n')
    result = cli("gen")
    assert "ElastoDyn.Azimuth is swept" in result.err
    cases = manifest("wind")["cases"]
    assert len(cases) == 24
    for case in cases:
        written = keyed_values(Path("wind", case["fst_file"]).with_name("ElastoDyn.dat"))["Azimuth"]
        assert float(written) == case["model_values"]["ElastoDyn.Azimuth"]
        assert case["id"].endswith(f"_Azimuth+{written}")
    assert Path("wind/cases.csv").read_text().splitlines()[0].endswith(",ElastoDyn.Azimuth")
    cli("check wind")
    assert "keep one" in cli("gen --azimuth 10", status=2).err


def test_axes_are_crossed_and_a_dlcs_value_replaces_the_sets_sweep(cli):
    project(
        'dlc = ["1.5", "2.3"]\nspeeds = [12]\n'
        "[keys]\nElastoDyn.YawDOF = [true, false]\n"
        '[override."1.5".keys]\nelastodyn.yawdof = true\n'
        '[override."2.3"]\nspeeds = ["cut_out"]\nevent_delay = [1, 2]\nazimuth = [30]\n'
    )
    cli("gen")
    assert ids()[3:] == [
        "DLC1.5_EWSH-12.0",
        "DLC2.3_EOGO_T1_A30_YawDOF-True",
        "DLC2.3_EOGO_T1_A30_YawDOF-False",
        "DLC2.3_EOGO_T2_A30_YawDOF-True",
        "DLC2.3_EOGO_T2_A30_YawDOF-False",
    ]
    cli("check wind")


@pytest.mark.parametrize(
    ("line", "written"),
    [
        ("DISCON.SU_LoadStages = [0.3, 0.6, 1]", {"EOGO": "0.3 0.6 1"}),
        (
            "DISCON.SU_LoadStages = [[0.3, 1], [0.5, 1]]",
            {"EOGO_SU_LoadStages-no1": "0.3 1", "EOGO_SU_LoadStages-no2": "0.5 1"},
        ),
    ],
)
def test_a_list_for_an_array_stays_an_array(cli, line, written):
    project(f'case = ["EOGO"]\n[keys]\n{line}\n')
    cli("gen")
    assert ids() == list(written)
    for name, text in written.items():
        lines = Path("wind/runs", name, "DISCON.IN").read_text().splitlines()
        assert next(line for line in lines if "SU_LoadStages" in line).split("!")[0].strip() == text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('[override."2.3"]\nevent_delay = []', "is empty"),
        ('[override."2.3"]\nevent_delay = [1, 500]', "event_delay is 500 s"),
        ('[override."2.3"]\nevent_delay = [1, nan]', "event_delay is nan"),
        ('[override."2.3"]\nazimuth = [400]', "an azimuth"),
        ('[override."2.3"]\nazimuth = [30]\n[override."DLC2.3"]\nevent_delay = 1', "name the same DLC"),
        ("[keys]\nElastoDyn.RotSpeed = []", "empty list"),
        ("[keys]\nElastoDyn.RotSped = [1, 2]", "did you mean 'RotSpeed'"),
        (f"[keys]\nElastoDyn.RotSpeed = {list(range(300))}\nElastoDyn.NacYaw = {list(range(300))}", "limit of 50,000"),
    ],
    ids=["no delay", "late delay", "nan", "azimuth", "twice", "no value", "unknown key", "too many"],
)
def test_a_bad_sweep_is_refused(cli, text, cause):
    project(f'dlc = ["2.3"]\n{text}\n')
    assert cause in cli("gen", status=2).err
    assert not Path("wind").exists()


def test_a_time_in_the_keys_that_does_not_follow_the_sweep_is_named(cli):
    project('dlc = ["2.3"]\n[override."2.3".keys]\nServoDyn.TimGenOf = 64\n')
    assert "keys hold TimGenOf at one time" in cli("gen").err


def test_two_cases_cannot_share_an_id():
    own = UserCase(name="7.1yaw", model="EWM", years=1, seeds=1)
    with pytest.raises(InputError, match=r"both have a case with the id DLC7\.1yaw_EWM01_S01"):
        build_set(Settings(wind_class="IB", dlc=("7.1", "7.1yaw"), seeds=1, user_case=(own,)))


@pytest.mark.parametrize("model", [False, True])
def test_check_names_the_correction_and_gen_leaves_the_old_cases_alone(cli, model):
    project('dlc = ["1.4", "2.3"]\n[override."2.3"]\nevent_delay = 2.46\n', model)
    cli("gen")
    # Release 0.1.0 wrote these very files with no override.
    listing = Path("wind/manifest.json")
    listing.write_text(listing.read_text().replace('{"2.3": {"event_delay": 2.46}}', "{}"))
    before = contents("wind")
    project('dlc = ["1.4", "2.3"]\n', model)
    assert cli("gen --check", status=1).out.startswith("The only difference is a correction. A fault")
    correction = json.loads(cli("gen --check --format json", status=1).out)["correction"]
    assert correction["is_only_difference"]
    assert "sweep of event times" in correction["text"]
    cli("gen --check --values")
    other = cli("gen --check --slope 2", status=1).out
    assert "only difference" not in other
    assert "Some of these come from a correction" in other
    cli("gen")
    after = contents("wind")
    assert {name for name in before if before[name] != after[name]} == {"manifest.json", "cases.csv"}
    assert "correction" not in cli("gen --check --slope 2", status=1).out


def test_a_key_that_names_a_modules_file_is_followed_into_the_cases_copy(cli):
    project('case = ["EOGO"]\n[keys]\nOpenFAST.EDFile = ["parts/ed.dat", "parts/tall.dat"]\n')
    Path("model/parts/tall.dat").write_bytes(Path("model/parts/ed.dat").read_bytes().replace(b"77 ", b"97 "))
    assert "hub_height 100 m, but the winds are for 80 m" in cli("gen").err
    heights = [keyed_values(Path("wind/runs", name, "ElastoDyn.dat"))["TowerHt"] for name in ids()]
    assert heights == ["77", "97"]
    cli("check wind")
    Path("model/parts/tall.dat").unlink()
    assert "no such file" in cli("gen", status=2).err


def test_a_file_name_in_keys_starts_where_the_models_own_would(cli):
    project('case = ["EOGO"]\n[keys]\nElastoDyn."BldFile(1)" = ["blade.dat", "heavy.dat"]\n')
    Path("model/parts/heavy.dat").write_text("a heavy blade\n")
    cli("gen")
    folder = Path("wind/runs/EOGO_BldFile1-no2")
    assert (folder / keyed_values(folder / "ElastoDyn.dat")["BldFile(1)"]).samefile("model/parts/heavy.dat")
    cli("check wind")


def test_a_key_is_swept_over_the_floats_of_numpy(cli):
    keys = {"ElastoDyn": {"RotSpeed": list(np.linspace(10, 11, 3))}}
    settings = Settings(wind_class="IB", model=write_model(Path("model")), case="NWP12", output="wind", keys=keys)
    write_set(build_set(settings), "wind")
    speeds = [keyed_values(Path("wind/runs", name, "ElastoDyn.dat"))["RotSpeed"] for name in ids()]
    assert speeds == ["10", "10.5", "11"]
    cli("check wind")
