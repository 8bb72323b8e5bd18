"""What a new user types either works, or is answered with what to type."""

import tomllib
from pathlib import Path

import pytest

from iecwind.cli.set_flags import _flags
from tests.simulation.toy import write_model
from tests.support import ROOT, contents, manifest


def dlcs():
    return list(dict.fromkeys(case["dlc"] for case in manifest("wind")["cases"]))


@pytest.mark.parametrize("text", ["1.4 1.5", "1.4;1.5", "1.4, 1.5", "DLC 1.4; DLC 1.5"])
def test_load_cases_may_be_parted_by_spaces_or_semicolons(cli, text):
    cli("gen --class IIB --dlc", text)
    assert dlcs() == ["1.4", "1.5"]


@pytest.mark.parametrize(
    ("short", "full"), [("EOG12", "EOG12.0"), ("ecd-9", "ECD-9.0"), ("EDC+12_SH0.1", "EDC+12.0_SH0.1")]
)
def test_a_speed_in_a_code_needs_no_decimal_point(cli, short, full):
    cli(f"gen --class IIB --case {short} -o short")
    cli(f"gen --class IIB --case {full} -o full")
    assert Path(f"short/{full}.wnd").read_bytes() == Path(f"full/{full}.wnd").read_bytes()
    cli("check short")


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("gen --class IIB --dlc 1.2 1.3", "with commas and no spaces: --dlc 1.2,1.3"),
        ("gen --class IIB --dlc 1.2, 1.3, 1.4 --dry-run", "--dlc 1.2,1.3,1.4"),
        ("gen --class IIB --yaw 0 -8", "--yaw 0,-8"),
        ("gen --class IIB --case EOGO EOGI", "--case EOGO,EOGI"),
        ("run wind --dlc 1.2 1.3", "--dlc 1.2,1.3"),
        ("gen --class IIB --case EOG50", "a speed or a number of years?"),
        ("gen IIB", "write --class IIB"),
        ("ti IIB", "write --class IIB"),
        ("init IA", "write --class IA"),
        ("gen --class IIB --speeds 4:2:24", "did you mean 4:24:2?"),
        ("gen --class IIB --speeds 4:8:20", "did you mean 4:20:8?"),
        ("ti --class IIB --speeds 4-24", "as in 4:24:2"),
        ("gen --class IIB --rated 11,4", "write --rated 11.4"),
        ("gen --class IIB --hub-height 90m", "write --hub-height 90,"),
        ("spacing --class IIB --diameter=90,5", "write --diameter 90.5"),
    ],
)
def test_a_slip_is_answered_with_what_to_type(cli, line, advice):
    assert advice in cli(line, status=2).err


def test_a_file_or_folder_after_a_list_is_no_slip(cli):
    cli("gen --class IIB --dlc 1.2 --speeds 8 --seeds 1 -o 2")
    assert "1 box to make" in cli("turb --dlc 1.2 2 --dry-run").out


@pytest.mark.parametrize(("speeds", "told"), [("11,4", True), ("9,4,11,4", True), ("4,11", False), ("12.5,4", False)])
def test_what_may_be_a_decimal_comma_gets_a_notice(cli, speeds, told):
    assert ("decimal comma" in cli(f"gen --class IIB --dlc 1.2 --speeds {speeds} --dry-run").err) == told


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ('hub_height = "110.5"', "write 110.5, with no quotes"),
        ('hub_height = "110,5 m"', "write 110.5, with no quotes"),
        ('yaw = ["8"]', "write 8, with no quotes"),
        ('hub_height = "tall"', "it must be a number"),
        ('offshore = "yes"', "write true or false"),
        ("rated = 11,4", "Write rated = 11.4"),
        ("hub_height = 90m", "Write hub_height = 90"),
    ],
)
def test_a_project_file_says_what_to_type(cli, line, advice):
    Path("iecwind.toml").write_text(f'class = "IIB"\n{line}\n')
    assert advice in cli("gen", status=2).err


def test_special_spaces_and_minus_signs_in_a_project_file_are_read(cli):
    text = 'class\u00a0=\u00a0"IIB"\ndlc = ["1.4"]\nslope =\u202f\u22124\noutput = "a\u00a0b"\n'
    Path("iecwind.toml").write_text(text, "utf-8")
    cli("gen")
    assert manifest("a\u00a0b")["inputs"]["slope"] == -4


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_no_break_space_in_a_model_is_named(cli, encoding):
    fst = write_model(Path("model"))
    text = fst.read_text()
    fst.write_text(text.replace("about TMax", "about\u00a0TMax"), encoding)
    cli("gen --class IB --case EOGO --model", fst)
    fst.write_text(text.replace("1   CompServo", "1\u00a0CompServo"), encoding)
    assert "line 7 has a no-break space beside CompServo" in cli("gen --class IB --model", fst, status=2).err


@pytest.mark.parametrize(
    ("name", "words"),
    [("wind/manifest.json", "a set that gen wrote"), ("wind", "a set that gen wrote"), ("wind/EOGO.wnd", "--series")],
)
def test_gen_says_what_a_wrong_file_is(cli, name, words):
    cli("gen --class IB --case EOGO")
    assert words in cli(f"gen {name}", status=2).err


def test_plot_takes_an_inflowwind_input_and_its_rotor(cli):
    cli("gen --class IB --case EOGO")
    text = Path("wind/EOGO_InflowWind.dat").read_text()
    Path("mine.dat").write_text(text.replace('"EOGO.wnd"', '"wind/EOGO.wnd"').replace("126 ", "100 "))
    cli("plot mine.dat -o gust.svg")
    assert "hub 90 m, rotor 100 m" in Path("gust.svg").read_text()


@pytest.mark.parametrize(
    "flags",
    [
        "--class IA --hub-height 110",
        "--class IA --diameter 100 --dlc 1.2 --seeds 1 --speeds 4:8:2,rated --grid-points 5x7 --offshore --yaw -8,8",
        "--vref 40 --iref 0.15 --turbine iea15mw --case EOGR+2.0 --state parked --start 30 --upflow-column",
        "--class IB --model 'my model/toy.fst' --dlc 2.3 --lean --azimuth 0,30 --variable-pitch --winds EOG",
        f"--site '{ROOT}/golden/stored/format-1/site.json' --dlc 1.2 --seeds 1",
        "--class IB --turbine iea15mw --diameter 200 --dlc 1.2 --seeds 1",
    ],
    ids=["height", "choices", "class S", "model", "site", "resized turbine"],
)
def test_init_takes_the_flags_of_gen_and_gives_the_same_set(cli, flags):
    write_model(Path("my model"))
    Path("project").mkdir()
    cli(f"init {flags} -o project")
    cli("gen project/iecwind.toml -o wind")
    from_file = contents("wind")
    cli(f"gen {flags} -o wind")
    assert contents("wind") == from_file


def test_the_template_has_a_line_for_every_flag(cli):
    cli("init")
    text = Path("iecwind.toml").read_text().split("#[keys]")[0]
    lines = [line.removeprefix("#") for line in text.splitlines() if not line.startswith("# ")]
    keys = {"wind_class" if key == "class" else key for key in tomllib.loads("\n".join(lines))}
    assert set(_flags.__annotations__) - {"return"} <= keys


def test_a_turbine_that_the_prefilled_dimensions_hide_gets_a_notice(cli):
    cli("init --class IA")
    path = Path("iecwind.toml")
    assert "NOT" not in cli("gen --dlc 1.4").err
    path.write_text(path.read_text().replace('#turbine = "nrel5mw"', 'turbine = "iea15mw"'))
    assert "This is NOT the IEA 15 MW turbine" in cli("gen --dlc 1.4").err


def test_the_first_screen_has_units_a_legend_and_the_next_steps(cli):
    screen = " ".join(cli("gen --class IIB").out.split())
    for words in (
        "IIB of IEC 61400-1 edition 4: Vref 42.5 m/s, Vave 8.5 m/s, Iref 0.14.",
        "Hub height 90 m, rotor 126 m",
        "U is an ultimate and F a fatigue analysis; the number is the safety factor.",
        "EOG operating gust",
        "cases.csv lists each case",
        "iecwind turb wind",
    ):
        assert words in screen
    assert "=" not in screen


def test_a_small_set_has_plain_sizes_and_numbers(cli):
    line = "gen --class IIB --dlc 1.2 --speeds 8 --seeds 1 --grid-points 3 --box-dt 1 --start 0 --duration 100"
    assert "1 turbulence box to make: about 5.4 kB." in cli(line).out
    assert "12.19 " in cli("gen --class IIB --units english --case EWSV+40,EWSV-40,EWSH+40 -o feet").out
