"""Sets whose boxes have orders of iecwind's own pass, and fail for each value that is changed."""

import json
import math
import re
import shutil

import pytest

from iecwind.oracle import OracleError, check, mann

ONE = "gen --class IIB --dlc 1.2 --speeds 12 --seeds 2 -o set"
ORDER = "NTM12.0_S01.toml"


def columns(folder):
    return {finding.column for finding in check(folder).findings}


def changed(path, old, new):
    """The columns with a finding once `old` is replaced in a file of the set. The file is then put back."""
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new, 1))
    found = columns(path.parent)
    path.write_text(text)
    return found


def write_record(path, columns="u_80,v_80,u_120_y-20"):
    rows = [f"{t / 2},{11 + math.sin(t / 7):.3f},{math.cos(t / 5):.3f},{12 + math.sin(t / 3):.3f}" for t in range(200)]
    rows[5] = "2.5,,,12"
    path.write_text("\n".join([f"time,{columns}", *rows]) + "\n")


@pytest.mark.parametrize(
    "flags",
    [
        "--class IA --spectrum mann --seeds 1 --slope 8 --direction 30 --winds turbulent",
        "--class IIB --dlc 1.2 --speeds 9 --spectrum mann --mann-alpha-epsilon 0.1 --mann-gamma 2 --mann-length 50",
        "--class IIB --dlc 1.3,6.1 --ewm turbulent --seeds 1 --gust eog --scale-iec 2",
        "--class IIA --edition 2 --dlc 1.2 --seeds 1 --gust eog --spectrum von-karman",
        "--class IIB --dlc 1.2 --seeds 1 --gust peak --gust-size 7 --gust-duration 3 --spectrum mann --scale-iec 0",
        "--class IIB --measured m.csv",
        "--class IIB --measured m.csv --spectrum mann --scale-iec 0 --start 0 --shear 0.1",
    ],
)
def test_clean(cli, tmp_path, flags):
    write_record(tmp_path / "m.csv")
    cli(f"gen {flags} -o set")
    report = check(tmp_path / "set")
    assert report.ok
    assert report.files == len(list((tmp_path / "set").glob("*.toml")))


@pytest.mark.parametrize(
    "flags",
    [
        "--spectrum mann --gust eog",
        "--spectrum mann --mann-alpha-epsilon 0.1",
        "--gust peak --gust-size 5 --gust-duration 2",
    ],
)
def test_every_key_counts(cli, tmp_path, flags):
    cli(f"{ONE} {flags}")
    path = tmp_path / "set" / ORDER
    table = ""
    for line in path.read_text().splitlines():
        table = line.strip("[]") + "." if line.startswith("[") else table
        key, _, value = line.partition(" = ")
        if not value or line.startswith("#"):
            continue
        if value[0].isdigit() or value[0] == "-":
            other = int(value) + 1 if value.lstrip("-").isdigit() else float(value) * 1.0001
        else:
            other = "false" if value == "true" else '"other"'
        for new in (f"{key} = {other}", "", f"{key} = [{value}]"):
            assert changed(path, f"\n{line}\n", f"\n{new}\n") == {table + key}, line


@pytest.mark.parametrize(
    ("old", "new", "column"),
    [
        ("upflow = 0", "upflow = 0\nskew = 5", "skew"),
        ("upflow = 0", 'upflow = 0\nmeasured = "m.csv"', "measured"),
        ("gamma = 3.9", "gamma = 3.9\nalpha_epsilon = 0.1", "mann.alpha_epsilon"),
        ("gamma = 3.9", 'gamma = 3.9\n[[gust]]\nshape = "eog"', "gust"),
        ("[mann]\nlength_scale = 33.6\ngamma = 3.9", "", "mann"),
        ("ny = 21", "ny = 21.0", "ny"),
        ("ny = 21", "ny = ", "file"),
        ("dt = 0.05", "dt = nan", "dt"),
    ],
)
def test_a_changed_order_fails(cli, tmp_path, old, new, column):
    cli(f"{ONE} --spectrum mann")
    assert changed(tmp_path / "set" / ORDER, old, new) == {column}


@pytest.mark.parametrize(
    ("old", "new", "column"),
    [
        (f'"box_order": "{ORDER}"', '"box_order": null', "box_order"),
        (f'"box_order": "{ORDER}"', '"box_order": "NTM12.0_S02.toml"', "box_order"),
        ('"turbsim_file": null', '"turbsim_file": "a.inp"', "turbsim_file"),
        ('"wind_file": "NTM12.0_S01.bts"', '"wind_file": "NTM12.0_S02.bts"', "wind_file"),
        ('"sigma": 2.044', '"sigma": 2.045', "sigma"),
        ('"gust_size": null', '"gust_size": 5', "gust.size"),
        ('"gust_time": 360.0', '"gust_time": 659', "gust.time"),
        ('"grid_width": 140.0', '"grid_width": 120', "width"),
        ('"grid_height": 140.0', '"grid_height": 120', "grid top"),
        ('"scale_iec": 1', '"scale_iec": 2', "scaling"),
    ],
)
def test_a_changed_manifest_fails(cli, tmp_path, old, new, column):
    cli(f"{ONE} --spectrum mann --gust eog")
    assert column in changed(tmp_path / "set" / "manifest.json", old, new)


def test_the_inflow_input_and_the_seeds_are_audited(cli, tmp_path):
    cli(f"{ONE} --spectrum mann")
    folder = tmp_path / "set"
    assert changed(folder / "NTM12.0_S01_InflowWind.dat", 'S01.bts"', 'S02.bts"') == {"FileName_BTS"}
    shutil.copy(folder / ORDER, folder / "NTM12.0_S02.toml")
    shutil.copy(folder / ORDER, folder / "NTM12.0_S03.toml")
    report = check(folder)
    assert "a seed of its own" in [finding.expected for finding in report.findings]
    assert "NTM12.0_S03.toml: no case uses it, so it was not checked" in report.notes


def test_sigma_of_a_stated_level():
    assert mann.sigma_1(0.4395 * 2.0**2 * 30 ** (-2 / 3), 30, 3.9) == pytest.approx(2.0, rel=1e-4)
    # Shear of Γ = 3.9 gives u 3.23 times the variance of isotropic turbulence.
    assert (mann.sigma_1(1, 1, 3.9) / mann.sigma_1(1, 1, 0.0)) ** 2 == pytest.approx(3.23, rel=2e-3)


def test_a_stated_level_decides_sigma(cli, tmp_path):
    cli(f"{ONE} --spectrum mann --mann-alpha-epsilon 0.1 --mann-gamma 3")
    path = tmp_path / "set" / "manifest.json"
    sigma = json.loads(path.read_text())["cases"][0]["sigma"]
    assert changed(path, f'"sigma": {sigma}', f'"sigma": {1.004 * sigma}') == {"sigma"}
    assert "scaling" in changed(path, '"scale_iec": 0', '"scale_iec": 1')
    assert "mann_alpha_epsilon" in changed(path, '"code": "NTM12.0_S02"', '"code": "NTM14.0_S02"')
    assert any("Γ 3, where the standard has 33.6 m and 3.9" in note for note in check(path).notes)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda time, u: (time, u + 0.002), {"hub speed"}),
        (lambda time, u: (time, 11.04 + 1.01 * (u - 11.04)), {"TI"}),
        (lambda time, u: (time + 1, u), {"time"}),
        (lambda time, u: (60 + 1.1 * (time - 60), u), {"time"}),
        (lambda time, u: (60, u), {"file"}),
    ],
)
def test_a_changed_record_fails(cli, tmp_path, change, expected):
    write_record(tmp_path / "m.csv")
    cli("gen --class IIB --measured m.csv --seeds 1 -o set")
    path = tmp_path / "set" / "measured.csv"
    heading, *rows = (line.split(",") for line in path.read_text().splitlines())
    at = heading.index("u_80")
    for row in rows:
        time, u = change(float(row[0]), float(row[at] or 0))
        row[0], row[at] = f"{time:.4f}", row[at] and f"{u:.4f}"
    path.write_text("".join(",".join(row) + "\n" for row in [heading, *rows]))
    assert columns(path.parent) == expected


def test_the_rest_of_a_record_is_audited(cli, tmp_path):
    write_record(tmp_path / "m.csv")
    cli("gen --class IIB --measured m.csv --seeds 1 -o set")
    path = tmp_path / "set" / "measured.csv"
    assert changed(path, "u_120_y-20", "u_120_y-21") == {"sha256"}
    assert changed(path, "u_120_y-20", "u_170_y-20") == {"u_170_y-20"}
    assert changed(path, "u_120_y-20", "speed") == {"file"}
    assert changed(next(path.parent.glob("*.toml")), '"average"', '"hub"') == {"scaling"}
    path.unlink()
    assert columns(path.parent) == {"file"}


def test_a_lone_order_gets_a_way_out(cli, tmp_path):
    cli(f"{ONE} --spectrum mann")
    with pytest.raises(OracleError, match=re.escape("check the set's folder, or the box")):
        check(tmp_path / "set" / ORDER)
    assert "an order for a box" in cli(f"check set/{ORDER}", status=2).err
