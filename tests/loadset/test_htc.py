"""Patching a user's htc."""

import codecs
import shutil
from pathlib import Path

import pytest

from tests.loadset.htc_files import MODEL, statements, values, with_wind_lines, write_model
from tests.support import DATA, manifest, needs_data

GEN = "gen --class IB --turbine nrel5mw --target hawc2 --htc htc/toy.htc"
CASE = Path("wind/htc/ecd+12.0.htc")
WIND_BLOCK = MODEL[MODEL.index("begin wind;") : MODEL.index("begin dll;")]


@pytest.fixture
def gen(cli):
    def run(text=MODEL, flags="--case ECD+12.0", status=0):
        write_model(text=text)
        return cli(f"{GEN} {flags}", status=status).err

    return run


def test_a_case_gets_its_wind_time_and_names_and_keeps_the_rest(gen):
    assert "count from ./." in gen()
    assert values(CASE) == {
        "simulation/time_stop": [180],
        "simulation/logfile": ["./wind/log/ecd+12.0.log"],
        "simulation/newmark/deltat": [0.02],
        "continue_in_file": ["./parts/aero.inc"],
        "wind/wsp": [12],
        "wind/tint": [0],
        "wind/horizontal_input": [1],
        "wind/windfield_rotations": [0, 0, 0],
        "wind/center_pos0": [0, 0, -90],
        "wind/shear_format": [3, 0.2],
        "wind/turb_format": [0],
        "wind/iec_gust": ["ecd", 15, 60, 60, 10],
        "wind/density": [1.19],
        "wind/tower_shadow_method": [3],
        "wind/tower_shadow_potential_2/tower_mbdy_link": ["tower"],
        "dll/type2_dll/filename": ["./control/toy.dll"],
        "dll/type2_dll/output/general": ["time"],
        "output/filename": ["./wind/res/ecd+12.0"],
        "output/time": [0, 180],
        "output/data_format": ["hawc_binary"],
        "output/general": ["time"],
        "output/wind": ["free_wind", 1, 0, 0, -90],
        "exit": [],
    }
    assert b"  density 1.19; thin air\n" in CASE.read_bytes()
    assert Path("htc/toy.htc").read_text() == MODEL
    assert [manifest("wind")["inputs"][key] for key in ("htc", "htc_prefix")] == ["toy.htc", "./wind/"]


@pytest.mark.parametrize(
    "saved",
    [
        MODEL.replace("\n", "\r\n").encode(),
        MODEL.replace("\n", "\r").encode(),
        codecs.BOM_UTF8 + MODEL.encode(),
        MODEL.encode("utf-16"),
        MODEL.removesuffix("exit;\n").encode(),
        MODEL.replace("exit;\n", "EXIT ; done\nbegin wind;\nwsp 3;\n\x1a").encode(),
        MODEL.replace("  wsp 7;", "\tWSP\t7 ;").replace("  tint 0.3;", "tint\u00a00.3").encode(),
        MODEL.replace("density 1.19", "density\u00a01.19").replace("0 0 -90", "0 0 \u221290").encode(),
    ],
    ids=["crlf", "cr", "bom", "utf-16", "no exit", "text after exit", "capitals and spaces", "word processor"],
)
def test_the_way_that_a_model_is_saved_changes_no_byte(gen, saved):
    gen()
    usual = CASE.read_bytes()
    gen(saved)
    assert CASE.read_bytes() == usual


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8"])
def test_comments_keep_their_bytes_and_hide_their_keys(gen, encoding):
    comment = "; opstr\u00f8ms \u2026 iec_gust eog 9 0 0 9; end wind;"
    assert "Removed" not in gen(with_wind_lines(comment).encode(encoding))
    assert comment.encode(encoding) + b"\n" in CASE.read_bytes()


def test_what_would_add_to_the_wind_is_removed_and_named(gen):
    gen()
    usual = values(CASE)
    lines = ["iec_gust eog 9 0 5 10.5;", "wind_ramp_abs 0 9 0 1;", "wind_ramp_abs 9 19 0 1;", "user_defined_shear a;"]
    blocks = ["begin mann;", "box_dim_u 8 1;", "end mann;", "Begin Wakes;", "begin a;", "b;", "end a;", "End Wakes;"]
    notices = gen(with_wind_lines(*lines, *blocks, "scale_time_start 5;"))
    assert "iec_gust, wind_ramp_abs, user_defined_shear, wakes." in notices
    assert values(CASE) == usual


def test_an_unknown_key_stays_with_a_warning(gen):
    assert "unknown to iecwind: 'new_breeze'" in gen(with_wind_lines("new_breeze 3;"))
    assert values(CASE)["wind/new_breeze"] == [3]


@pytest.mark.parametrize(
    ("ramp", "flags", "stays", "notice"),
    [
        ("0 60 0.5 1", "--case ECD+12.0", True, "stays and ends at 60 s"),
        ("0 100 0.5 1", "--case ECD+12.0", False, "removed from 1 of 1"),
        ("0 40 0.5 0.9", "--case ECD+12.0", False, "does not end at the factor 1"),
        ("0 40 0.5 1", "--dlc 3.2", None, "removed from 4 of 20"),
        ("0 40 0.5 1", "--dlc 1.2 --speeds 12 --seeds 1", True, "stays"),
        ("0 40 0.5 1", "--dlc 1.2 --speeds 12 --seeds 1 --gust eog", False, "removed from 1 of 1"),
    ],
)
def test_a_ramp_stays_only_where_it_changes_nothing_that_is_analysed(gen, ramp, flags, stays, notice):
    assert notice in gen(with_wind_lines(f"wind_ramp_factor {ramp};"), flags)
    for case in manifest("wind")["cases"]:
        expected = case["analysis_start"] >= 40 if stays is None else stays
        assert ("wind/wind_ramp_factor" in values(Path("wind", case["htc_file"]))) == expected


def test_a_measured_record_keeps_its_times(gen):
    Path("sonic.csv").write_text("time,u\n" + "".join(f"{n / 2},{10 + n % 5 / 4}\n" for n in range(60)))
    gen(with_wind_lines("wind_ramp_factor 0 9 0.5 1;"), "--measured sonic.csv --seeds 1")
    lines = values(Path("wind", manifest("wind")["cases"][0]["htc_file"]))
    assert "wind/wind_ramp_factor" not in lines
    assert (lines["wind/mann/box_front"], lines["simulation/time_stop"]) == (["last_plane"], [90])


def test_an_include_is_copied_in_only_if_it_holds_what_a_case_changes(gen):
    gen()
    usual = values(CASE)
    Path("parts/Site.inc").write_text("continue_in_file parts/aero.inc;\ncontinue_in_file parts/wind.inc;\nexit;\n")
    Path("parts/wind.inc").write_text(WIND_BLOCK.replace("  wsp 7;", "continue_in_file parts/gust.inc;"))
    Path("parts/gust.inc").write_text("wsp 7;\niec_gust eog 9 0 5 10.5;\nexit;\ndensity 5;\n")
    text = MODEL.replace(WIND_BLOCK, "").replace("./parts/aero.inc", ".\\PARTS\\site.inc")
    assert "iec_gust." in gen(text)
    assert values(CASE) == usual | {"continue_in_file": ["parts/aero.inc"]}


def test_each_output_block_gets_a_folder_and_shared_files_are_named(gen):
    more = "begin output;\ndata_format flex_int;\nend output;\nbegin output_at_time aero 5;\nend output_at_time;\nexit;"
    notices = gen(MODEL.replace("exit;", more))
    assert statements(CASE)["output/filename"] == [["./wind/res/ecd+12.0"], ["./wind/res_2/ecd+12.0"]]
    assert "loads cannot read 'flex_int'" in notices
    assert "the same files for: output_at_time" in notices


def test_the_centre_keeps_its_place_on_the_ground(gen):
    notices = gen(MODEL.replace("center_pos0 0 0 -90", "center_pos0 3 -5 -8.98D1"))
    assert values(CASE)["wind/center_pos0"] == [3, -5, -90]
    assert "moves from 89.8 m" in notices
    assert "nothing confirms the hub height" in gen(MODEL.replace("center_pos0", "; center_pos0"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("center_pos0 0 0 -90", "center_pos0 0 0 -119", "line 16: center_pos0 has z = -119"),
        ("center_pos0 0 0 -90", "center_pos0 0 0 90", "which is a height of -90 m"),
        ("center_pos0 0 0 -90", "center_pos0 0 0 -90,0", "write a decimal point"),
        ("center_pos0 0 0 -90", "center_pos0 0 -90", "center_pos0 needs 3 numbers"),
        ("wsp 7", "wind_ramp_factor 0 [t0] 0.5 1", "line 12: a value of wind_ramp_factor is '[t0]'"),
        (WIND_BLOCK, "", "has no block 'begin wind;'"),
        (WIND_BLOCK, WIND_BLOCK * 2, "line 24: is a second block wind"),
        ("end wind;\n", "", "line 10: the block 'wind' has no end"),
        ("  end newmark;\n", "", "line 7 ends 'simulation' where 'newmark' is open"),
        ("begin dll;\n", "", "this end has no begin"),
        ("begin dll;", "begin;", "begin needs a name"),
        ("aero.inc", "gone.inc", "line 9: includes './parts/gone.inc', which is not found"),
        ("./parts/aero.inc", "htc/toy.htc", "does a file include itself?"),
        ("A toy", "\0", "is not a text file"),
    ],
)
def test_a_faulty_model_is_refused_with_its_line(gen, old, new, message):
    error = gen(MODEL.replace(old, new), status=2)
    assert message in error
    assert "toy.htc" in error
    assert not Path("wind").exists()


@pytest.mark.parametrize(
    ("flags", "prefix"),
    [
        ("--htc model/htc/toy.htc -o sets/a", "../sets/a/"),
        ("--htc model/htc/toy.htc -o model", "./"),
        ("--htc model/htc/deep/toy.htc -o model/wind", "./wind/"),
        ("--htc model/top.htc -o model/wind", "./wind/"),
        ("--htc elsewhere.htc --htc-root model -o model/wind", "./wind/"),
        ("--htc-root model -o model/wind", "./wind/"),
        ("-o model/wind", "./"),
    ],
)
def test_paths_count_from_the_folder_in_which_hawc2_starts(cli, flags, prefix):
    write_model("model")
    Path("model/htc/deep").mkdir()
    for name in ("model/htc/deep/toy.htc", "model/top.htc", "elsewhere.htc"):
        Path(name).write_text(MODEL)
    cli(f"gen --class IB --turbine nrel5mw --target hawc2 --dlc 1.2 --speeds 12 --seeds 1 {flags}")
    text = Path(flags.split()[-1], "htc/dlc1.2_ntm12.0_s01.htc").read_text()
    assert f"filename_u {prefix}ntm12.0_s01_u.bin;" in text
    assert f"filename {prefix}res/dlc1.2_ntm12.0_s01;" in text


def test_a_path_that_hawc2_would_misread_is_refused_or_named(gen):
    for folder in ("'my wind'", "'a;b'", "v\u00e6r"):
        assert "must be ASCII without a space" in gen(flags=f"--dlc 1.4 -o {folder}", status=2)
    assert "has capitals" in gen(flags="--dlc 1.4 -o Wind")


def test_a_cases_own_file_can_serve_as_a_model(gen):
    gen(flags="--dlc 2.1 --speeds 12 --seeds 1")
    used = Path("wind/htc_todo/dlc2.1_ntm12.0_s01.htc").read_bytes()
    gen(used)
    again = CASE.read_bytes()
    gen()
    assert again == CASE.read_bytes()


@needs_data
def test_the_iea_15_mw_loses_only_the_lines_that_a_case_sets(cli):
    shutil.copytree(DATA / "solvers" / "htc" / "iea15", "iea")
    model = Path("iea/IEA-15-240-RWT-Onshore/htc/IEA_15MW_RWT_Onshore.htc")
    flags = f"gen --class IB --target hawc2 --htc {model} --case NWP12 -o wind"
    assert "height of 150 m" in cli(f"{flags} --turbine nrel5mw", status=2).err
    assert f"count from {model.parents[1]}/." in cli(f"{flags} --turbine iea15mw").err
    old = statements(model)
    new = statements("wind/htc/nwp12.htc")
    assert {key: new.get(key) for key in old | new if old.get(key) != new.get(key)} == {
        "simulation/time_stop": [[180]],
        "simulation/logfile": [["../../wind/log/nwp12.log"]],
        "wind/shear_format": [[3, 0.2]],
        "wind/scale_time_start": None,
        "output/filename": [["../../wind/res/nwp12"]],
        "output/time": [[0, 180]],
    }


def test_the_models_own_angles_profile_and_events_are_named(gen):
    notices = " ".join(gen().split())
    for words in ("windfield_rotations '5 3 1'", "--yaw and --slope", "shear_format '1 0'", "--shear", "grid loss"):
        assert words in notices
    same = MODEL.replace("5 3 1", "0 8.0 0").replace("shear_format 1 0", "shear_format 3 0.20")
    assert "is replaced" not in gen(same, "--case ECD+12.0 --slope 8")
    assert gen(same, "--case ECD+12.0 --shear 0.1").count("is replaced") == 2
