"""The factor of ScaleIEC, a grid that TurbSim lifts, and the words for few boxes."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from iecwind import make_box, read_bts
from iecwind.files.sizes import size_text
from iecwind.formats.turbsim_input import format_turbsim
from tests.programs.drivers import OPENFAST, turbsim
from tests.simulation.deck.decks import BOX
from tests.support import POSITIONAL_IPT, needs_program

TALL = {"hub_height": 110, "reference_height": 110, "height": 218, "width": 156}


def order(name, **changes):
    Path(name).write_text(format_turbsim(replace(BOX, **{"length": 300, "dt": 0.1} | changes), "a test", OPENFAST))
    return Path(name)


def factors(out):
    return [float(word) for word in re.search(r"u by (\S+), v by (\S+) and w by (\S+)\.", out).groups()]


@pytest.mark.parametrize(
    ("changes", "tolerance"),
    [({}, 0.002), ({"upflow": 8, "skew": 20}, 0.002), ({"standard": "1-ED2"}, 0.005), ({"usable_time": 200}, 0.04)],
)
def test_the_factor_is_the_ratio_to_the_unscaled_box_of_the_same_seed(cli, changes, tolerance):
    level = {key: value for key, value in changes.items() if key not in ("upflow", "skew")}
    scaled, plain = (make_box(order("a.inp", scale_iec=scale, **level)).velocity[:, 5, 5] for scale in (1, 0))
    expected = scaled.std(axis=0) / plain.std(axis=0)
    said = cli("turb", order("a.inp", **changes)).err
    assert float(re.search(r"multiplied u in a by (\d\.\d\d)", said)[1]) == pytest.approx(
        expected[0], abs=tolerance + 0.005
    )
    assert factors(cli("check a.bts").err) == pytest.approx(expected, abs=tolerance)


def test_a_box_that_is_not_scaled_has_no_factor(cli):
    assert "ScaleIEC" not in cli("turb", order("a.inp", scale_iec=0)).err + cli("check a.bts").err


def test_a_set_gives_the_factor_of_each_box(cli):
    cli("gen --class IIB --dlc 1.2 --speeds 12 --seeds 2 --duration 100 --box-dt 0.5")
    made = cli("turb wind").err
    first, second = (factors(cli(f"check wind/NTM12.0_S0{seed}.bts").err)[0] for seed in (1, 2))
    for said in (made, cli("check wind").err):
        found = re.search(r"u in NTM12.0 by (\S+) \(S01\), (\S+) \(S02\)\.", said).groups()
        assert np.array(found, dtype=float) == pytest.approx([first, second], abs=0.006)


def test_a_grid_that_would_be_underground_is_lifted(cli):
    assert "lifted to span 0 to 218 m" in cli("turb", order("a.inp", **TALL)).err
    assert read_bts("a.bts").grid.z[[0, -1]] == pytest.approx([0, 218], abs=1e-3)
    result = cli("check a.bts")
    assert "30 m below the ground" in result.err
    assert re.search(r"profile.* ok", result.out)
    cli("plot a.bts")
    assert "at most twice HubHt, 220 m" in cli("turb", order("b.inp", **TALL | {"height": 221}), status=2).err


@needs_program("turbsim")
@pytest.mark.parametrize("changes", [{}, TALL, TALL | {"profile": "LOG"}], ids=["centred", "lifted", "lifted, LOG"])
def test_turbsims_box_passes_with_the_factors_of_its_summary(cli, changes):
    summary = turbsim(order("a.inp", **changes).resolve()).partition("Scaling Factor")[2]
    stated = [float(word) for word in re.findall(r"(?m)^ +[uvw]' +\S+ +\S+ +(\S+)$", summary)[:3]]
    result = cli("check a.bts")
    assert re.search(r"input .* it is +ok", result.out)
    assert factors(result.err) == pytest.approx(stated, abs=0.005)
    cli("plot a.bts")


@pytest.mark.parametrize(
    ("size", "text"),
    [(12, "12 bytes"), (292_000, "292 kB"), (999_700, "1 MB"), (34.9e6, "34.9 MB"), (1.07e10, "10.7 GB")],
)
def test_a_size_has_the_unit_that_suits_it(size, text):
    assert size_text(size) == text


def test_one_small_box_is_spoken_of_plainly(cli):
    """5 x 5 points and 400 steps have 60,000 bytes."""
    out = cli(
        "gen --class IIB --dlc 1.2 --speeds 12 --seeds 1 --start 0 --duration 200 --box-dt 0.5 --grid-points 5"
    ).out
    assert "to make: about 60 kB." in " ".join(out.split())
    assert "1 turbulence box is not made yet" in cli("check wind").err
    assert "60 kB" in cli("turb wind").err
    assert "In 1 box the hub's σ over the analysed time is +0.0 % from" in cli("check wind").err


def test_a_speed_that_several_winds_share_is_shown_once(cli):
    Path("a.ipt").write_text(POSITIONAL_IPT + "EWSV-04.0\nEWSH+04.0\n")
    assert re.search(r"EWS +operating +U 1 +4 ", cli("gen a.ipt --dry-run").out)
