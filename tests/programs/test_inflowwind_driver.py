"""The real InflowWind reads our files and returns the standard's wind, written out here for class IB."""

import numpy as np
import pytest

from iecwind import Settings, build_set, write_set
from tests.programs.drivers import OPENFAST, inflowwind
from tests.support import needs_program

pytestmark = needs_program("inflowwind_driver")

POINTS = [(0, 0, 90), (0, 63, 90), (0, -63, 90), (0, 0, 153), (0, 0, 27)]
_, Y, Z = np.array(POINTS, dtype=float).T
T = np.arange(-1, 14, 0.5)[:, None]
NORMAL = 12 * (Z / 90) ** 0.2


def phase(period):
    return np.pi * np.clip(T / period, 0, 1)


def ramp(period):
    return (1 - np.cos(phase(period))) / 2


# Speed and clockwise direction at 12 m/s, where Vg = 5.1886 m/s, θe = 29.859 degrees and A = 5.9433 m/s.
EXPECTED = {
    "NWP12": (NORMAL, 0),
    "EWM50": (70 * (Z / 90) ** 0.11, 0),
    "EWM01": (56 * (Z / 90) ** 0.11, 0),
    "EOGR": (NORMAL - 0.37 * 5.1886 * np.sin(3 * phase(10.5)) * (1 - np.cos(2 * phase(10.5))), 0),
    "EDC+R": (NORMAL, 29.859 * ramp(6)),
    "EDC-R": (NORMAL, -29.859 * ramp(6)),
    "ECD+R": (NORMAL + 15 * ramp(10), 60 * ramp(10)),
    "ECD-R": (NORMAL + 15 * ramp(10), -60 * ramp(10)),
    "EWSV+12": (NORMAL + (Z - 90) / 126 * 5.9433 * (1 - np.cos(2 * phase(12))), 0),
    "EWSV-12": (NORMAL - (Z - 90) / 126 * 5.9433 * (1 - np.cos(2 * phase(12))), 0),
    "EWSH+12": (NORMAL + Y / 126 * 5.9433 * (1 - np.cos(2 * phase(12))), 0),
    "EWSH-12": (NORMAL - Y / 126 * 5.9433 * (1 - np.cos(2 * phase(12))), 0),
}


def written(tmp_path, code, **choices):
    settings = Settings(wind_class="IB", rated=12, case=(code,), openfast=OPENFAST, **choices)
    write_set(build_set(settings), tmp_path / "set")
    return (tmp_path / "set").rename(tmp_path / "moved set") / f"{code}_InflowWind.dat"


@pytest.mark.parametrize(("decimals", "tolerance"), [(3, 0.007), (5, 0.001)])
@pytest.mark.parametrize("code", EXPECTED)
def test_every_family(tmp_path, code, decimals, tolerance):
    found = inflowwind(written(tmp_path, code, decimals=decimals), POINTS, 59, 0.5, len(T))
    speed, direction = (np.broadcast_to(value, found.shape[:2]) for value in EXPECTED[code])
    angle = np.radians(direction)
    assert found == pytest.approx(np.dstack([speed * np.cos(angle), -speed * np.sin(angle), 0 * speed]), abs=tolerance)


def test_the_rounding_of_a_shear_is_largest_at_cut_out(tmp_path):
    found = inflowwind(written(tmp_path, "EWSV+25.0"), POINTS, 59, 0.5, len(T))
    amplitude = 2.5 + 0.2 * 6.4 * 0.14 * (0.75 * 25 + 5.6) * (126 / 42) ** 0.25
    speed = 25 * (Z / 90) ** 0.2 + (Z - 90) / 126 * amplitude * (1 - np.cos(2 * phase(12)))
    assert 0.005 < np.abs(found[..., 0] - speed).max() < 0.007


@pytest.mark.parametrize("upflow_column", [False, True])
def test_the_slope_acts_once(tmp_path, upflow_column):
    found = inflowwind(written(tmp_path, "NWP10", slope=8, upflow_column=upflow_column), POINTS[:1], 0, 1, 2)
    assert found[0, 0] == pytest.approx([9.903, 0, 1.392], abs=1e-3)


def test_a_turned_wind_is_clockwise(tmp_path):
    found = inflowwind(written(tmp_path, "NWP10", direction=30), POINTS[:1], 0, 1, 2)
    assert found[0, 0] == pytest.approx([8.66, -5, 0], abs=1e-3)


def test_a_transient_may_start_at_zero(tmp_path):
    found = inflowwind(written(tmp_path, "ECD+R", start=0), POINTS[:1], 0, 10, 2)
    assert np.linalg.norm(found[:, 0], axis=1) == pytest.approx([12, 27], abs=1e-3)
