"""What ``site`` takes from the statements of its files: clocks, heights, and the user's maps."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from iecwind import SiteOptions, study_site

HOURS = pd.date_range("2024-01-01", periods=500, freq="h")
RANDOM = np.random.default_rng(5)
SPEED = RANDOM.choice(np.arange(300, 1200), len(HOURS), replace=False) / 100  # Equal neighbours would count as stuck.
DIRECTION = RANDOM.uniform(0, 360, len(HOURS)).round()


def write_mast(header="", ahead="0min", **more):
    """Each hour's speed stands in its six records."""
    times = pd.date_range(HOURS[0], periods=6 * len(HOURS), freq="10min") + pd.Timedelta(ahead)
    frame = pd.DataFrame({"Time": times, "Spd80m": SPEED.repeat(6), "Dir78m": DIRECTION.repeat(6), **more})
    Path("mast.csv").write_text(header + frame.to_csv(index=False))


@pytest.fixture(autouse=True)
def reference(cli):
    columns = {"Time (UTC)": HOURS, "WS100m": SPEED / 0.8, "WD100m": DIRECTION}
    pd.DataFrame(columns).to_csv("reference.csv", index=False)


@pytest.mark.parametrize(
    ("header", "ahead", "shift"),
    [
        ("Time zone: UTC-7\n", "-7h", -7),
        ("Time zone: UTC+05:30\n", "330min", 6),
        ("Time zone: UTC\nTime stamps indicate the end of the time step.\n", "10min", 0),
    ],
)
def test_stated_clocks_are_aligned(header, ahead, shift):
    write_mast(header, ahead)
    for stated in (0, shift):
        options = SiteOptions(reference="reference.csv", reference_shift=stated, no_extremes=True)
        fit = study_site("mast.csv", options).summary["mcp"]
        assert (fit["r2"], fit["slope"], fit["count"], fit["reference_shift"]) == pytest.approx((1, 0.8, 500, shift))


def test_a_stated_shift_replaces_that_of_the_zones(cli):
    write_mast("Time zone: UTC-7\n", "-6h")
    result = cli("site mast.csv --reference reference.csv --no-extremes --reference-shift -6 --format json")
    assert json.loads(result.out)["mcp"]["r2"] == pytest.approx(1)
    assert "--reference-shift -6 is used instead" in result.err


def test_a_reference_has_its_own_map_and_its_own_way_out(cli):
    write_mast()
    pd.DataFrame({"When": HOURS, "A": SPEED * 3.6}).to_csv("coded.csv", index=False)
    line = "site mast.csv --reference coded.csv --no-extremes"
    error = cli(line, status=2).err
    assert "--reference-columns" in error
    assert "--speed" not in error
    cli(f"{line} --write-reference-columns map.toml")
    text = Path("map.toml").read_text()
    Path("map.toml").write_text(text.replace('"A" = { role = "unused"', '"A" = { role = "speed", unit = "km/h"'))
    assert json.loads(cli(f"{line} --reference-columns map.toml --format json").out)["mcp"]["slope"] == pytest.approx(1)
    assert "by the map" in cli(f"{line} --reference-columns map.toml --table reference-columns").out


def test_the_density_is_from_the_sensors_at_one_height():
    air = {"pressure at 2m": 1010, "pressure at 80m": 1000, "temperature at 2m": 25, "temperature at 80m": 10}
    write_mast(**air)
    summary = study_site("mast.csv").summary
    assert summary["air_density"] == summary["hub_air_density"] == pytest.approx(1e5 / (287.05 * 283.15))


def test_the_tab_of_a_site_has_its_long_term_mean(cli):
    write_mast()
    cli("site mast.csv --reference reference.csv --no-extremes --write-tab site.tab --write-series series.csv")
    lines = Path("site.tab").read_text().splitlines()
    shares = np.array(lines[3].split(), dtype=float) / 100
    bins = np.array([line.split() for line in lines[4:]], dtype=float)
    assert (bins[:, 0] - 0.5) @ bins[:, 1:] @ shares / 1000 == pytest.approx((np.floor(SPEED) + 0.5).mean(), abs=0.01)
    assert pd.read_csv("series.csv")["speed 80 m (m/s)"].tolist() == SPEED.repeat(6).tolist()
