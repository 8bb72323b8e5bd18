"""The readers of HAWC2's and Bladed's results against wetb, weio, and Bladed's own statistics."""

import json
import re
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

from iecwind import read_output
from iecwind.formats.bladed_group import group_values, read_group
from tests.loads.other_outputs import write_group, write_gtsdf, write_sel
from tests.support import DATA, needs_data, needs_package

SOLVERS = DATA / "solvers"
TIME = 0.05 * np.arange(1, 201)
NOISE = np.random.default_rng(3).normal(5, 100, (6, 200))


def assert_as_recorded(name, names, table):
    reference = json.loads((SOLVERS / "reference.json").read_text())[name]
    assert list(table.T.shape) == reference["shape"]
    for column, expected in reference["columns"].items():
        values = table[int(column)]
        found = {"first": values[0], "last": values[-1], "mean": values.mean(), "std": values.std()}
        found |= {"min": values.min(), "max": values.max()}
        assert re.sub(r"^[\d.]+m-", "", expected.pop("name")) in names[int(column)]
        assert found == pytest.approx(expected, rel=1e-6, abs=1e-7 * np.abs(values).max())


@needs_data
@pytest.mark.parametrize("form", ["ascii", "bin"])
def test_hawc2s_samples(form):
    name = f"hawc2_results/HAWC2_out_{form}.sel"
    output = read_output(SOLVERS / name)
    assert_as_recorded(name, ["Time", *output.names], np.vstack([output.time, output.values]))
    assert output.notices == ()


@needs_data
@pytest.mark.parametrize(
    ("name", "rows"),
    [("ascii.%04", slice(9)), ("binary.%04", slice(9)), ("binary.%41", slice(9, 41)), ("binary_case2.%12", slice(13))],
)
def test_bladeds_samples(name, rows):
    name = f"bladed_results/Bladed_out_{name}"
    output = read_output(SOLVERS / name)
    assert_as_recorded(name, output.names[rows], output.values[rows])
    lines = [line.split()[1:] for line in (SOLVERS / name).read_text().splitlines() if line.startswith("MEAN")]
    stated = np.array(lines, dtype=float).ravel()
    assert (np.abs(output.values[rows].mean(axis=1) - stated) <= 1e-5 * np.abs(output.values[rows]).max(axis=1)).all()


@needs_data
def test_bladeds_samples_that_are_no_time_series():
    name = "bladed_results/Bladed_out_binary_case2.%37"
    group = read_group(SOLVERS / name)
    assert_as_recorded(name, group.variables, group_values(group, (SOLVERS / name).with_suffix(".$37")))
    assert ".%37 (Simulation step sizes, by Step number)" in read_output(SOLVERS / name).notices[0]
    assert not read_group(SOLVERS / "bladed_results/Bladed_out_binary_case2_fail.%55").is_time_series


@needs_data
@pytest.mark.parametrize(("form", "seconds"), [("ascii", 190), ("binary", 170)])
def test_bladeds_samples_count_from_the_start_of_output(form, seconds):
    output = read_output(SOLVERS / f"bladed_results/Bladed_out_{form}.$04")
    assert (output.time[0], output.time_offset) == (0, seconds)


def of_wetb(name):
    return Path(find_spec("wetb").origin).parent / name


@needs_package("wetb")
@pytest.mark.parametrize(
    "name", ["own text", "own binary", "fatigue_tools/tests/test_files/test_bearing_damage.sel"], ids=lambda n: n[-12:]
)
def test_sel_against_wetb(tmp_path, name):
    from wetb.hawc2.Hawc2io import ReadHawc2

    channels = {("Mx coo: tower", "kNm", f"node {number}"): values for number, values in enumerate(NOISE)}
    path = write_sel(tmp_path / "a", TIME, channels, name == "own binary") if "own" in name else of_wetb(name)
    peer = ReadHawc2(str(path.with_suffix("")))
    expected = peer.ReadAll().T
    output = read_output(path)
    np.testing.assert_allclose(output.values, expected[1:], rtol=1e-6)
    np.testing.assert_allclose(output.time, expected[0], atol=expected[0].max() / 32000)
    assert list(output.units) == [unit.strip() for unit in peer.ChInfo[1][1:]]


@needs_package("wetb")
@pytest.mark.parametrize("kind", [np.uint16, np.float32, np.float64])
def test_gtsdf_that_wetb_wrote(tmp_path, kind):
    from wetb import gtsdf

    path = str(tmp_path / "a.hdf5")
    data = NOISE.T.copy()
    data[17, 2] = np.nan
    gtsdf.save(path, data[:120], attribute_names=list("ABCDEF"), time=TIME[:120], time_start=100, dtype=kind)
    gtsdf.append_block(path, data[120:], time_start=100 + TIME[120], time_step=0.05, dtype=kind)
    time, expected, _ = gtsdf.load(path, dtype=np.float64)
    output = read_output(path)
    assert np.isnan(output.values).sum() == 1
    np.testing.assert_allclose(output.values, expected.T, atol=1e-4)
    np.testing.assert_allclose(output.time, time)


@needs_package("wetb")
@pytest.mark.parametrize("name", ["own", "wind/tests/test_files/shear.hdf5"])
def test_gtsdf_against_wetb(tmp_path, name):
    """HAWC2 11.5 wrote the second file: 24 blocks of 3000 steps of 0.025 s, so it ends at 1800 s."""
    from wetb import gtsdf

    channels = {(f"F{number}", "kN", "A force"): values for number, values in enumerate(NOISE)}
    path = write_gtsdf(tmp_path / "a", TIME, channels, packed=True) if name == "own" else of_wetb(name)
    time, expected, _ = gtsdf.load(str(path), dtype=np.float64)
    output = read_output(path)
    np.testing.assert_allclose(output.values, expected.T, atol=1e-4)
    np.testing.assert_allclose(output.time, time, atol=0.0251)
    np.testing.assert_allclose(output.time, TIME if name == "own" else 0.025 * np.arange(1, 72001), atol=1e-6, rtol=0)


@needs_package("weio")
@pytest.mark.parametrize("form", ["R*4", "R*8", "text"])
def test_bladed_against_weio(tmp_path, form):
    from weio.bladed_out_file import BladedFile

    channels = {("My", "FL"): NOISE[:3], ("Fx", "F"): NOISE[3:]}
    path = write_group(tmp_path / "a", "41", TIME, channels, form, stations=[0.5, 20.2, 61.5])
    frame = BladedFile(str(path)).toDataFrame()
    output = read_output(path)
    np.testing.assert_allclose(output.time, frame["Time [s]"], rtol=1e-7)
    for name, unit, values in zip(output.names, output.units, output.values, strict=True):
        variable, _, station, _ = name.split()
        np.testing.assert_array_equal(values, frame[f"{station}m-{variable} [{unit.replace('-', '')}]"])
