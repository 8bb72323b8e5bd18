"""Sets whose boxes are Mann's, hold a gust or pass through a record, from gen to the box."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from iecwind import open_box, read_bts
from iecwind.report.box_plot import box_figure
from iecwind.turbulence.box_audit import audit_box
from tests.simulation.toy import write_model
from tests.support import contents, manifest

GEN = "gen --class IB --turbine nrel5mw --seeds 1 --start 10 --box-dt 0.25"
ONE = f"{GEN} --dlc 1.2 --speeds 12 --duration 86"
both = pytest.mark.parametrize("spectrum", ["kaimal", "mann"])


def box(cli):
    cli("turb wind")
    cli("check wind")
    return read_bts(Path("wind", manifest("wind")["cases"][0]["wind_file"])).velocity


def test_a_mann_set_has_orders_and_its_box_meets_sigma(cli):
    cli(f"{ONE} --spectrum mann")
    (case,) = manifest("wind")["cases"]
    assert (case["turbsim_file"], case["box_order"]) == (None, "NTM12.0_S01.toml")
    hub = box(cli)[:, 10, 10]
    assert (hub[:, 0].mean(), hub[:, 0].std()) == pytest.approx((12, 0.14 * 14.6), abs=1e-3)
    cli(f"{ONE} --spectrum mann --check")
    assert "TurbSim cannot read this order" in cli("turb wind --force --engine turbsim --exe /bin/sh", status=2).err


def test_a_box_is_stale_once_its_model_changes(cli):
    boxes = []
    for flags in ("", "--spectrum mann", "--spectrum mann --mann-gamma 2", "--gust eog", ""):
        assert ("stale" in cli(f"{ONE} {flags}").err) == bool(boxes)
        boxes.append(box(cli).tobytes())
    assert len(set(boxes)) == 4
    assert not list(Path("wind").glob("*.toml"))


@both
def test_a_seed_gives_every_solver_the_same_wind(cli, spectrum):
    winds = []
    for target in ("openfast", "hawc2", "bladed"):
        cli(f"{ONE} --spectrum {spectrum} --slope 5 --target {target} -o {target}")
        cli(f"turb {target}")
        winds.append(open_box(Path(target, manifest(target)["cases"][0]["wind_file"])).series(slice(441)))
    assert np.abs(np.array(winds[1:]) - winds[0]).max() < 0.002


@pytest.mark.parametrize("flags", ["--spectrum mann", "--gust eog"])
def test_the_deck_of_a_case_is_held_against_its_order(cli, flags):
    line = f"gen --class IB --dlc 1.3 --speeds 12 --seeds 1 --box-dt 1 {flags} --model {write_model(Path.cwd())}"
    check = "check wind/runs/DLC1.3_ETM12.0_S01/DLC1.3_ETM12.0_S01.fst --format json"
    cli(line)
    assert "box_not_made" in cli(check).out
    cli("turb wind")
    cli(check)
    cli(f"{line} --master-seed 2")
    assert "stale_box" in cli(check, status=1).out


def test_a_project_file_beside_a_box_is_not_taken_for_its_order(cli):
    cli(ONE)
    cli("turb wind")
    Path("wind/NTM12.0_S01.toml").write_text('class = "IIB"')
    assert "the box of NTM12.0_S01.inp" in cli("check wind/NTM12.0_S01.bts").out


def test_alpha_epsilon_sets_sigma(cli):
    cli(f"{ONE} --spectrum mann --mann-length 29.4 --mann-alpha-epsilon 0.181")
    assert manifest("wind")["cases"][0]["sigma"] == pytest.approx(1.981, abs=0.002)
    assert manifest("wind")["inputs"]["scale_iec"] == 0


@both
def test_an_embedded_eog_is_that_of_the_standard(cli, spectrum):
    assert "EVERY box holds the gust" in cli(f"{ONE} --spectrum {spectrum} --gust eog").err
    tau = np.arange(43) / 4
    shape = -0.37 * np.sin(3 * np.pi * tau / 10.5) * (1 - np.cos(2 * np.pi * tau / 10.5))
    first = round(4 * (10 + 43 - 5.25))
    assert box(cli)[first : first + 43, 10, 10, 0] == pytest.approx(12 + 3.3 * 0.14 * 14.6 / 1.3 * shape, abs=5e-4)


@both
def test_a_peak_has_the_size_that_was_given(cli, spectrum):
    cli(f"{ONE} --spectrum {spectrum} --gust peak --gust-size 9 --gust-time 40")
    assert box(cli)[160, 10, 10, 0] == pytest.approx(21, abs=5e-4)
    figure = box_figure(audit_box(Path("wind/NTM12.0_S01.bts"), None), None, "")
    assert list(figure.axes[0].lines[-1].get_xdata()) == [40, 40]


def record(turn=0.0):
    """A sonic at the hub, in axes that are turned by an angle, and cups on two nodes with the exponent 0.3."""
    noise = np.random.default_rng(1).normal(size=(5, 86))
    u, v, w, low, high = (noise - noise.mean(axis=1, keepdims=True)).round(3)
    x_y = (11 + u + 1j * v) * np.exp(1j * np.radians(turn))
    columns = {"time": 500 + np.arange(86), "Ux": x_y.real, "Uy": x_y.imag, "Uz": w}
    columns |= {"speed_48": 11 * (48 / 90) ** 0.3 + low, "speed_125": 11 * (125 / 90) ** 0.3 + high}
    pd.DataFrame(columns).to_csv("mast.csv", index=False)
    return np.array([11 + u, v, w, columns["speed_48"], columns["speed_125"]])


@both
@pytest.mark.parametrize("turn", [0, 130])
def test_a_measured_set_takes_its_wind_from_the_record_and_meets_it(cli, spectrum, turn):
    series = record(turn)
    notices = cli(f"{GEN} --spectrum {spectrum} --measured mast.csv").err
    assert ("by 130 degrees sideways" in notices) == bool(turn)
    (case,) = manifest("wind")["cases"]
    found = [case[key] for key in ("wind_speed", "shear", "sigma", "analysis_start", "run_time")]
    assert found == pytest.approx([11, 0.3, series[0].std(), 10, 96], abs=1e-3)
    at_nodes = box(cli)[40::4, [10, 10, 10, 4, 15], 10, [0, 1, 2, 0, 0]].T
    assert at_nodes == pytest.approx(series, abs=1e-3)


def test_a_project_file_gives_the_same_measured_set_wherever_the_record_lies(cli):
    record()
    cli(f"{GEN} --measured mast.csv")
    Path("other").mkdir()
    Path("mast.csv").rename("other/field test.csv")
    keys = 'class = "IB"\nturbine = "nrel5mw"\nseeds = 1\nstart = 10\nbox_dt = 0.25\nmeasured = "field test.csv"\n'
    Path("other/iecwind.toml").write_text(keys)
    cli("gen other/iecwind.toml")
    assert contents("other/wind") == contents("wind")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--dlc 1.2 --mann-gamma 3", "needs the spectrum mann"),
        ("--dlc 1.2 --spectrum mann --scale-iec 2", "would distort Mann's tensor"),
        ("--dlc 1.2 --spectrum mann --edition 2", "has no Mann model"),
        ("--dlc 1.2 --spectrum mann --mann-alpha-epsilon 0.1", "at one speed"),
        ("--dlc 1.3 --speeds 12 --spectrum mann --mann-alpha-epsilon 0.1", "needs NTM"),
        ("--dlc 1.2 --gust peak", "needs gust_size"),
        ("--dlc 1.2 --gust-size 5", "none is given"),
        ("--dlc 1.2 --gust eog --gust-time 12", "not within the analysed time"),
        ("--dlc 1.2 --gust eog --box-length 200", "make the box longer"),
        ("--measured mast.csv --hub-height 115 --diameter 100 --target hawc2", "only a .bts has tower points"),
        ("--measured mast.csv --dlc 1.2", "does not go with dlc"),
        ("--measured mast.csv --duration 100", "less than the duration"),
        ("--measured mast.csv --hub-height 25 --diameter 40", "outside the grid"),
    ],
)
def test_choices_that_cannot_hold_are_refused(cli, flags, message):
    record()
    assert message in cli(f"{GEN} {flags}", status=2).err
    assert not Path("wind").exists()
