"""`check` passes the Mann boxes and the constrained boxes that `turb` makes, and fails each one that was spoilt."""

import json
import shutil
from dataclasses import replace

import numpy as np
import pytest

from iecwind.formats.box_files import open_box
from iecwind.turbulence.box_audit import audit_box
from iecwind.turbulence.order import read_order
from iecwind.turbulence.scale_factors import scale_factors
from tests.turbulence.audited_boxes import (
    Changed,
    at_sigma,
    failures,
    fluctuations,
    holding,
    make,
    plain_mann,
    spliced,
    written,
)

UPWARDS = "phase of v upwards"
SIDEWAYS = "phase of v against u sideways"
EOG = {"shape": "eog", "size": 6.0, "time": 100.03, "duration": 10.5}
PEAK = {"shape": "peak", "size": 8.0, "time": 100.0, "duration": 3.0}
SMALL = {"ny": 9, "nz": 9, "length": 200}


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    return make(tmp_path_factory.mktemp("mann"))


def failures_with(box, values):
    return failures(holding(box, at_sigma(values, open_box(box).grid)))


def lines_of(box):
    return {line.check.split(", worst")[0]: line for line in audit_box(box, None).lines}


def test_all_of_a_mann_box_is_judged(box):
    unjudged = [name for name, line in lines_of(box).items() if line.ok is not True]
    assert unjudged == ["TI of v at the hub", "TI of w at the hub", "room for the rotor"]
    assert len(lines_of(box)) == 18
    assert float(lines_of(box)["TI of w at the hub"].expected[:-1]) == pytest.approx(100 * 0.521 * 2 / 12, abs=0.02)


@pytest.mark.parametrize(
    "changes",
    [
        {"ny": 3, "nz": 3, "hub_speed": 4, "scaling": "nowhere"},
        {"ny": 4, "nz": 4, "length": 30, "upflow": 8, "box_format": "bladed"},
        {"ny": 7, "nz": 5, "hub_speed": 50, "scaling": "average", "box_format": "hawc2"},
        {"ny": 7, "nz": 7, "hub_height": 20, "width": 16, "height": 16, "mann": {"length_scale": 11.2}},
        SMALL | {"scaling": "nowhere", "mann": {"gamma": 2.0}},
        SMALL | {"scaling": "nowhere", "sigma": None, "mann": {"alpha_epsilon": 0.05}},
        SMALL | {"model": "kaimal", "scaling": "average", "box_format": "hawc2"},
    ],
    ids=str,
)
def test_good_boxes_pass(tmp_path, changes):
    for seed in (1, 2, 3):
        assert failures(make(tmp_path, seed=seed, **changes)) == []


@pytest.mark.parametrize(
    ("spoil", "expected"),
    [
        pytest.param(lambda values: values[::-1], [UPWARDS, SIDEWAYS], id="backwards"),
        pytest.param(lambda values: values[:, ::-1], [UPWARDS], id="upside down"),
        pytest.param(lambda values: values[:, :, ::-1], [SIDEWAYS], id="mirrored"),
        pytest.param(lambda values: values * [1, -1, 1], [SIDEWAYS], id="sign of v"),
        pytest.param(lambda values: values * [1, 1, -1], ["u-w co-spectrum"], id="sign of w"),
    ],
)
def test_a_turned_box_fails(box, spoil, expected):
    assert failures_with(box, spoil(fluctuations(box))) == expected


def test_separate_factors_fail(box):
    values = fluctuations(box)
    assert "spectrum of v" in failures_with(box, values / values[:, 7, 7].std(axis=0) * [1, 0.8, 0.5])


def test_a_wrong_sigma_fails(box):
    assert failures(holding(box, 1.02 * fluctuations(box))) == ["TI of u at the hub"]


@pytest.mark.parametrize(
    "changes", [{"scaling": "nowhere"}, {"scaling": "average"}, {"scaling": "average", "model": "kaimal"}]
)
def test_a_wrong_level_fails(tmp_path, changes):
    path = make(tmp_path, **SMALL, **changes)
    assert "spectrum of w" in failures(holding(path, 1.08 * fluctuations(path)))


@pytest.mark.parametrize("mann", [{"length_scale": 22}, {"length_scale": 50}, {"gamma": 2.7}, {"gamma": 5.2}], ids=str)
def test_other_parameters_fail(box, tmp_path, mann):
    assert failures_with(box, fluctuations(make(tmp_path, mann=mann)))


def test_a_kaimal_box_fails(box, tmp_path):
    found = failures_with(box, fluctuations(make(tmp_path, model="kaimal")))
    assert {"u-w co-spectrum", "co-coherence of v sideways", UPWARDS} <= set(found)


def test_a_missing_correction_fails(box, tmp_path):
    grid = open_box(box).grid
    good = fluctuations(make(tmp_path, scaling="nowhere"))
    plain = plain_mann(grid, seed=1)
    assert failures_with(box, good) == []
    assert "spectrum of w" in failures_with(box, spliced(plain, good, grid, k1=0.02))
    assert "spectrum of u" in failures_with(box, spliced(good, plain, grid, k1=0.1))
    # Between the two, the plain box needs no correction. It is a witness that owes nothing to `turb`.
    assert failures_with(box, spliced(spliced(good, plain, grid, k1=0.03), good, grid, k1=0.06)) == []


@pytest.mark.parametrize("changes", [{}, {"box_format": "bladed"}, {"gust": EOG}], ids=str)
def test_a_mann_box_has_one_factor(tmp_path, changes):
    scaled = make(tmp_path, "scaled", **changes)
    plain = make(tmp_path, "plain", scaling="nowhere")
    factor = 2.0 / fluctuations(plain)[:, 7, 7, 0].std()
    assert scale_factors(open_box(scaled), read_order(tmp_path / "scaled.toml")) == pytest.approx(
        [factor] * 3, rel=0.01
    )
    assert any(note.startswith("ScaleIEC multiplied u, v and w by") for note in audit_box(scaled, None).notes)


def test_a_box_without_input_shows_its_direction(box, tmp_path):
    lone = shutil.copy(box, tmp_path / "lone.bts")
    lines = lines_of(lone)
    assert all(line.ok is None for line in lines.values())
    assert float(lines["u-w correlation"].found) == pytest.approx(-0.46, abs=0.1)
    assert lines["which point leads"].found.startswith("the upper point leads")
    assert lines_of(holding(lone, fluctuations(lone)[::-1]))["which point leads"].found.startswith("the lower")

    kaimal = make(tmp_path, model="kaimal")
    kaimal.with_suffix(".toml").unlink()
    assert lines_of(kaimal)["which point leads"].found == "neither"


def test_a_header_names_the_model_to_show(tmp_path):
    path = make(tmp_path, box_format="hawc2", **SMALL)
    path.with_suffix(".toml").unlink()
    assert "the Mann model of its header" in audit_box(path, None).notes[0]
    assert lines_of(path)[UPWARDS].ok is None


@pytest.mark.parametrize("model", ["mann", "kaimal"])
@pytest.mark.parametrize("box_format", ["bts", "hawc2", "bladed"])
@pytest.mark.parametrize(("gust", "name"), [(EOG, "EOG"), (PEAK, "peak above the mean")])
def test_a_gust_is_judged(tmp_path, model, box_format, gust, name):
    path = make(tmp_path, model=model, box_format=box_format, gust=gust, upflow=8, **SMALL)
    lines = lines_of(path)
    assert failures(path) == []
    assert (lines[name].ok, lines["spectrum of u"].ok, lines["TI of u at the hub"].ok) == (True, True, None)
    values = fluctuations(path)
    assert failures(written(holding(path, values), upflow=8)) == []
    assert failures(written(holding(path, 1.002 * values), upflow=8)) == [name]
    late = np.roll(values, 1, axis=0)
    assert ("EOG" if gust is EOG else "slope at the peak") in failures(written(holding(path, late), upflow=8))


def test_a_gust_does_not_hide_a_reversed_box(tmp_path):
    path = make(tmp_path, gust=EOG, ny=21, nz=21)
    assert UPWARDS in failures(holding(path, fluctuations(path)[::-1]))


def write_record(folder, low):
    time = np.arange(20, 120, 0.4)
    columns = [time, 12.5 + 3 * np.sin(time), 2 * np.cos(time / 3), 12 * (low / 90) ** 0.2 + np.sin(2 * time)]
    np.savetxt(folder / "m.csv", np.transpose(columns), "%.4f", ",", header=f"time,u_90,w_90,u_{low}", comments="")


@pytest.mark.parametrize("model", ["mann", "kaimal"])
def test_a_measured_wind_is_judged(tmp_path, model):
    write_record(tmp_path, low=55)
    path = make(tmp_path, model=model, measured="m.csv", scaling="average", **SMALL)
    lines = lines_of(path)
    assert failures(path) == []
    assert (lines["measured wind"].ok, lines["profile"].ok) == (True, None)
    assert "the TI and the mean profile are not judged" in " ".join(audit_box(path, None).notes)

    file = open_box(path)
    values = file.series(slice(None))
    assert failures(written(Changed(path, file.grid, file.description, values))) == []
    values[200, 4 * 9 + 4, 2] += 0.005
    assert failures(written(Changed(path, file.grid, file.description, values))) == ["measured wind"]


def test_a_constraint_that_the_format_lost_fails(tmp_path):
    write_record(tmp_path, low=3)
    path = make(tmp_path, model="kaimal", measured="m.csv", scaling="average", tower=None, **SMALL)
    file = open_box(path)
    grid = replace(file.grid, tower_points=0)
    converted = Changed(path.with_suffix(".hawc2"), grid, file.description, file.series(slice(grid.points)))
    assert failures(path) == []
    assert failures(converted) == ["constraint at 2.5 m"]


@pytest.mark.parametrize(
    ("target", "name"), [("openfast", "NTM12.0_S01.bts"), ("hawc2", "ntm12.0_s01.hawc2"), ("bladed", "NTM12.0_S01.wnd")]
)
def test_the_commands_take_each_format(cli, tmp_path, target, name):
    flags = "--class IIB --spectrum mann --dlc 1.2 --speeds 12 --seeds 1 --duration 30 --box-dt 0.25"
    cli(f"gen {flags} --target {target} -o set")
    assert "not made yet" in cli("check set").err
    cli("turb set")
    assert "ScaleIEC multiplied u in" in cli("check set").err
    lines = json.loads(cli(f"check set/{name} --format json").out)
    assert {line["check"]: line["ok"] for line in lines}[UPWARDS] is True
    cli(f"plot set/{name} -o box.png")
    assert (tmp_path / "box.png").stat().st_size > 50_000

    order = (tmp_path / "set" / name).with_suffix(".toml")
    order.write_text(order.read_text().replace("gamma = 3.9", "gamma = 3.8"))
    assert "made from another input" in cli("check set", status=1).out
