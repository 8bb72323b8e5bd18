"""Our boxes beside the real TurbSim's, and in the real InflowWind."""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from iecwind import make_box, read_bts
from iecwind.formats.turbsim_input import format_turbsim
from iecwind.formats.turbsim_spec import to_turbsim
from tests.programs.drivers import OPENFAST, inflowwind, turbsim
from tests.support import needs_program
from tests.turbulence.ensemble import SEEDS, SPEC, coherence_errors, spectrum_error, transformed

INPUT = replace(to_turbsim(SPEC), turbulence="B", shear=None)


def turbsims_box(path, **changes):
    path.write_text(format_turbsim(replace(INPUT, **changes), "a test", OPENFAST))
    turbsim(path)
    return read_bts(path.with_suffix(".bts"))


@needs_program("turbsim")
def test_turbsims_boxes_pass_the_test_that_ours_pass(tmp_path):
    coefficients = transformed(turbsims_box(tmp_path / "a.inp", seed=7919 * seed) for seed in SEEDS)
    assert spectrum_error(coefficients) < 0.05
    assert max(coherence_errors(coefficients).values()) < 0.04


@needs_program("turbsim")
@pytest.mark.parametrize(
    "changes",
    [
        {"ny": 5, "upflow": 8, "skew": -20, "scale_iec": 1},
        {"wind_type": "2ETM", "etm_c": 2.5, "standard": "3", "scale_iec": 2},
        {"wind_type": "3EWM1", "reference_speed": None},
        {"wind_type": "1EWM50", "profile": "IEC", "shear": 0.2},
        {"profile": "LOG", "roughness": 0.2, "reference_height": 10},
        {"profile": "IEC", "reference_height": 30},
        {"spectrum": "IECVKM", "standard": "1", "tower": False},
        {"standard": "2", "turbulence": "A", "hub_height": 25, "second_seed": 5},
        {"standard": "1-ED2", "height": 60, "length": 107},
        {"usable_time": 150.0, "turbulence": 11.5},
    ],
    ids=str,
)
def test_each_option_means_what_it_means_to_turbsim(tmp_path, changes):
    """The grid, the mean wind and the amplitudes of v and w are not random, so they must agree."""
    theirs, ours = turbsims_box(tmp_path / "a.inp", **changes), make_box(tmp_path / "a.inp")
    assert vars(ours.grid) == pytest.approx(vars(theirs.grid), rel=1e-5)
    if not ours.grid.periodic:
        return
    assert ours.velocity.mean(axis=0) == pytest.approx(theirs.velocity.mean(axis=0), abs=1e-3)
    assert ours.tower.mean(axis=0) == pytest.approx(theirs.tower.mean(axis=0), abs=1e-3)
    if "upflow" not in changes:
        amplitudes = [np.abs(np.fft.rfft(box.velocity[:, 1, 1, 1:], axis=0)) for box in (ours, theirs)]
        assert amplitudes[0] == pytest.approx(amplitudes[1], rel=0.005, abs=0.02)


@needs_program("inflowwind_driver")
def test_inflowwind_returns_the_velocities_that_we_wrote(cli):
    cli(
        f"gen --class IB --dlc 1.2 --speeds 12 --seeds 1 --slope 5 --start 0 --duration 32 --box-dt 0.5"
        f" --openfast {OPENFAST}"
    )
    cli("turb wind")
    box = make_box("wind/NTM12.0_S01.inp")
    nodes = [(10, 10), (19, 3), (1, 17)]
    points = [(0, box.grid.y[column], box.grid.z[row]) for row, column in nodes] + [(0, 0, box.grid.tower_z[2])]
    found = inflowwind(Path("wind/NTM12.0_S01_InflowWind.dat").resolve(), points, 0, 0.5, 64)
    written = np.stack([*(box.velocity[:, row, column] for row, column in nodes), box.tower[:, 2]], axis=1)
    assert found == pytest.approx(written, abs=1e-3)


@needs_program("turbsim")
def test_the_turbsim_engine_is_driven_in_the_same_way(cli):
    cli(f"gen --class IB --dlc 1.2 --speeds 12 --seeds 2 --start 0 --duration 64 --box-dt 2 --openfast {OPENFAST}")
    assert "Made 2 boxes" in cli("turb wind --engine turbsim").out
    assert "Made 0 boxes" in cli("turb wind --engine turbsim").out
    cli("check wind/NTM12.0_S02.bts")
    assert not list(Path("wind").glob(".*"))


def test_a_failing_engine_is_quoted_and_leaves_no_box(cli):
    cli("gen --class IB --dlc 1.2 --speeds 12 --seeds 2")
    out = cli("turb wind --engine turbsim --exe", sys.executable, status=1).out
    assert "SyntaxError" in out
    assert "2 FAILED" in out
    assert not list(Path("wind").glob("*.bts"))
