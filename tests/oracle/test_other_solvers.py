"""Sets for HAWC2 and Bladed pass, and fail for each value that is changed."""

import csv
import re

import pytest

from iecwind.oracle import check

HTC = """\
begin simulation;
  time_stop 100;
end simulation;
begin wind;
  density 1.225;
  wsp 5;
  center_pos0 1 2 -90;
  wind_ramp_factor 0 40 0.5 1;
end wind;
begin dll;
  begin type2_dll;
    begin output;
      general time;
    end output;
  end type2_dll;
end dll;
BEGIN OUTPUT;
  filename ./res/a;
END OUTPUT;
begin output;
  filename ./res/b;
end output;
exit;
"""


def changed(folder, name, old, new):
    """The columns with a finding once `old` is replaced in a file of the set. The file is then put back."""
    path = folder / name
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))
    found = {finding.column for finding in check(folder).findings}
    path.write_text(text)
    return found


def first(folder, pattern):
    return sorted(folder.glob(pattern))[0].relative_to(folder).as_posix()


@pytest.fixture
def patched(cli, tmp_path):
    (tmp_path / "model.htc").write_text(HTC)
    flags = "--class IIB --turbine nrel5mw --dlc 1.2,1.4 --speeds 12 --seeds 1 --gust eog"
    cli(f"gen {flags} --target hawc2 --htc model.htc -o set")
    return tmp_path / "set"


@pytest.mark.parametrize("target", ["hawc2", "bladed"])
@pytest.mark.parametrize(
    "flags",
    [
        "--class IA+ --slope 8 --yaw -8,8 --speeds 12 --azimuth 0,30",
        "--class IIA --edition 2 --gust eog --speeds 12 --box-dt 0.07",
        "--class IIA --edition 61400-2 --fixed-pitch --lean --speeds 12",
        "--class IB,T --spectrum mann --fixed-pitch --dlc 2.2,7.1,8.1 --case ECD+3.0,EDC-I --state locked",
    ],
)
def test_clean(cli, tmp_path, target, flags):
    cli(f"gen {flags} --seeds 1 --target {target} -o set")
    assert check(tmp_path / "set").findings == ()


def each_word_counts(folder, name, keys=None):
    lines = re.findall(r"(?m)^ +(\w+) ([^;]+);", (folder / name).read_text())
    lines = [(key, values) for key, values in lines if key not in ("begin", "end") and key in (keys or [key])]
    assert lines
    for key, values in lines:
        words = values.split()
        for place, word in enumerate(words):
            other = f"{float(word) * 1.0002 + 0.0001}" if re.fullmatch(r"[-.0-9]+", word) else word + "x"
            new = " ".join([*words[:place], other, *words[place + 1 :]])
            assert changed(folder, name, f"  {key} {values};", f"  {key} {new};") == {key}, (key, place)
        assert changed(folder, name, f"  {key} {values};", ";") == {key}


def test_every_value_of_an_include_counts(cli, tmp_path):
    cli("gen --class IIB --dlc 1.2 --speeds 12 --seeds 1 --slope 8 --yaw 5 --gust eog --target hawc2 -o set")
    each_word_counts(tmp_path / "set", first(tmp_path / "set", "htc/*"))


@pytest.mark.parametrize("code", ["EOGO", "EDC-R", "ECD+R", "EWSV-12.0", "EWSH+12.0"])
def test_every_value_of_a_transient_counts(cli, tmp_path, code):
    cli(f"gen --class IIB --case {code} --target hawc2 -o set")
    each_word_counts(tmp_path / "set", first(tmp_path / "set", "htc/*"), ["iec_gust", "tint", "turb_format"])


def test_the_rest_of_an_include(cli, tmp_path):
    cli("gen --class IIB --dlc 1.4,2.3 --target hawc2 -o set")
    folder = tmp_path / "set"
    ready, waiting = first(folder, "htc/*"), first(folder, "htc_todo/*")
    assert changed(folder, ready, "  wsp", "  wsp 3;\n  wsp") == {"wsp"}
    assert changed(folder, ready, "  wsp", "  density 1;\n  wsp") == {"density"}
    assert changed(folder, ready, "  wsp", "  iecwind_todo;\n  wsp") == {"iecwind_todo"}
    assert changed(folder, ready, "  wsp", "  begin mann;\n  end mann;\n  wsp") == {"mann"}
    assert changed(folder, ready, "  wsp", "  begin mann;\n  wsp") == {"file"}
    assert changed(folder, ready, "time_stop 180", "time_stop 170") == {"time_stop"}
    assert changed(folder, waiting, "  iecwind_todo;", ";") == set()
    for old, new, column in [
        (f'"htc_file": "{waiting}"', f'"htc_file": "{ready}"', "htc_file"),
        ("lose the grid at 6", "lose the grid at 7", "to_set"),
        ("lose the grid", "dip the voltage", "to_set"),
        ('"to_set"', '"other"', "to_set"),
        ('"inflow_file": null', '"inflow_file": "a.dat"', "inflow_file"),
        ('"direction": 0.0', '"direction": 5', "direction"),
    ]:
        assert column in changed(folder, "manifest.json", old, new)


def test_a_patched_htc(patched):
    gust, box = first(patched, "htc/dlc1.4*"), first(patched, "htc/dlc1.2*")
    assert check(patched).ok
    each_word_counts(patched, gust, ["time_stop", "logfile", "filename", "wsp", "iec_gust"])
    assert changed(patched, gust, "time 0 180", "time 60 180") == {"time"}
    assert changed(patched, gust, "1 2 -90", "1 2 -91") == {"center_pos0"}
    assert changed(patched, gust, "density 1.225", "density 1.1") == set()
    assert changed(patched, gust, "density", "wind_ramp_abs 0 9 0 1;\ndensity") == {"wind_ramp_abs"}
    assert changed(patched, gust, "0 40 0.5 1", "0 70 0.5 1") == {"wind_ramp_factor"}
    assert changed(patched, gust, "0 40 0.5 1", "0 40 0.5 0.9") == {"wind_ramp_factor"}
    assert changed(patched, gust, "begin wind", "begin other") == {"wind"}
    assert changed(patched, box, "density", "wind_ramp_factor 0 40 0.5 1;\ndensity") == {"wind_ramp_factor"}
    assert changed(patched, box, "dont_scale", "std_scaling 1 0.7 0.5;\ndont_scale") == {"std_scaling"}
    assert changed(patched, "ntm12.0_s01.toml", '"hawc2"', '"bts"') == {"box_format"}


@pytest.mark.parametrize(
    "flags", ["--dlc 1.2 --speeds 12 --seeds 1", "--case ECD-R", "--case EWSH+12.0", "--case EWM50"]
)
def test_every_cell_of_the_bladed_table_counts(cli, tmp_path, flags):
    cli(f"gen --class IIB {flags} --slope 8 --target bladed -o set")
    folder = tmp_path / "set"
    heading, line = (folder / "bladed.csv").read_text().splitlines()
    cells = next(csv.reader([line]))
    for place, (column, cell) in enumerate(zip(heading.split(","), cells, strict=True)):
        other = f"{float(cell) * 1.0002 + 0.0001}" if re.fullmatch(r"[-.0-9]+", cell) else cell + "1"
        assert changed(folder, "bladed.csv", line, ",".join([*cells[:place], other, *cells[place + 1 :]])) == {column}
    assert changed(folder, "bladed.csv", line, "") == {"id"}
    assert changed(folder, "bladed.csv", line, line + ",") == {"file"}


def test_a_bladed_history(cli, tmp_path):
    (tmp_path / "s.csv").write_text("time,speed,direction\n0,10,0\n10,12,5\n20,11,-3\n")
    cli("gen --series s.csv --slope 8 --target bladed -o set")
    folder = tmp_path / "set"
    assert check(folder).ok
    assert changed(folder, "SERIES_s.csv", "10,12,5", "10,11.883,5") == {"speed"}
    assert changed(folder, "SERIES_s.csv", "10,12,5", "10,12,-5") == {"direction"}
    assert changed(folder, "SERIES_s.csv", "10,12,5\n", "") == {"rows"}
