"""The demo mast and MERRA-2 that brightwind ships, against brightwind, scipy and plain numpy, with no cleaning."""

import io
import json
from itertools import islice
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from iecwind import MastOptions, SiteOptions, study_site, study_turbulence
from iecwind.measurements import shear
from tests.support import needs_package

pytestmark = needs_package("brightwind")

HEIGHTS = {"Spd80mN": 80, "Spd60mN": 60, "Spd40mN": 40}
SENSOR_KEYS = ["quantity", "height", "boom", "mean", "std", "max"]
EXCERPT_ROWS = 2000


@pytest.fixture(scope="module")
def bw():
    import brightwind

    yield brightwind
    # It draws a figure for most results, asked or not.
    plt.close("all")


@pytest.fixture(scope="module")
def mast(bw):
    return Path(bw.demo_datasets.demo_data)


@pytest.fixture(scope="module")
def merra(bw):
    return Path(bw.demo_datasets.demo_merra2_NE)


@pytest.fixture(scope="module")
def records(bw, mast):
    return bw.load_csv(str(mast))


@pytest.fixture(scope="module")
def reference_speed(bw, merra):
    return bw.load_csv(str(merra))["WS50m_m/s"]


@pytest.fixture(scope="module")
def their_shear(bw, records):
    return bw.Shear.Average(records[list(HEIGHTS)], list(HEIGHTS.values()), min_speed=3, calc_method="power_law").alpha


@pytest.fixture(scope="module")
def excerpts(bw, tmp_path_factory):
    """The mast's first rows as a plain table, as a Campbell logger writes them and as Windographer exports them."""
    folder = tmp_path_factory.mktemp("excerpts")
    sources = {
        "plain": (bw.demo_datasets.demo_data, 1),
        "toa5": (bw.demo_datasets.demo_campbell_scientific_data, 4),
        "windographer": (bw.demo_datasets.demo_windographer_data, 13),
    }
    paths = {}
    for layout, (source, header_lines) in sources.items():
        paths[layout] = folder / Path(source).name
        with Path(source).open("rb") as file:
            paths[layout].write_bytes(b"".join(islice(file, header_lines + EXCERPT_ROWS)))
    return paths


@pytest.fixture(scope="module")
def unfiltered(mast):
    return study_turbulence([mast], MastOptions(no_filter=True))


def unfiltered_site(mast, vane="Dir38mS", **options):
    columns = MastOptions(speed="Spd80mN", direction=vane, no_filter=True)
    return study_site([mast], SiteOptions(mast=columns, no_extremes=True, **options))


def orthogonal_line(x, y):
    """Slope and offset of the line along the main axis of the points."""
    _, axes = np.linalg.eigh(np.cov(x, y))
    slope = axes[1, -1] / axes[0, -1]
    return slope, y.mean() - slope * x.mean()


def likeliest_weibull(speeds):
    """Scale and shape at the root of the likelihood equation."""
    logs = np.log(speeds)
    shape = optimize.brentq(lambda k: np.average(logs, weights=speeds**k) - logs.mean() - 1 / k, 1, 4)
    return np.mean(speeds**shape) ** (1 / shape), shape


def test_the_ti_table(cli, bw, mast, records):
    _, theirs = bw.TI.by_speed(records["Spd80mN"], records["Spd80mNStd"], min_speed=3, percentile=90, return_data=True)
    windy = records[records["Spd80mN"] >= 3]
    sigma = windy["Spd80mNStd"].groupby(np.floor(windy["Spd80mN"] + 0.5).astype(int))
    # Despite its name, TI_2Sigma is one standard deviation. Char_TI divides by the speed twice, and is left out.
    expected = pd.DataFrame(
        {
            "count": theirs["TI_Count"],
            "ti_mean": theirs["Mean_TI"],
            "ti_p90": theirs["Rep_TI"],
            "ti_std": theirs["TI_2Sigma"],
            "ti_char": theirs["Mean_TI"] + theirs["TI_2Sigma"],
            "ti_rep": theirs["Mean_TI"] + 1.28 * theirs["TI_2Sigma"],
            "sigma_mean": sigma.mean(),
            "sigma_std": sigma.std(),
            "sigma_p90": sigma.quantile(0.9),
        }
    )
    expected = expected[expected["count"] > 1].reset_index(names="wind_speed")
    ours = pd.read_csv(io.StringIO(cli("ti --speed Spd80mN --std Spd80mNStd --no-filter --format csv", mast).out))
    found = ours.loc[ours["count"] > 1, expected.columns]
    assert found["wind_speed"].tolist() == list(range(3, 28))
    assert found.to_numpy() == pytest.approx(expected.to_numpy(dtype=float), abs=1e-6)


def test_the_shear_of_the_mean_profile(unfiltered, records, their_shear):
    assert unfiltered.summary["shear"] == pytest.approx(their_shear, abs=1e-9)
    assert unfiltered.summary["shear_records"] == (records[list(HEIGHTS)] > 3).all(axis=1).sum()


@pytest.mark.parametrize(
    ("columns", "method"),
    [(["Spd80mN", "Spd60mN", "Spd40mN"], shear.lidar_exponents), (["Spd80mN", "Spd40mN"], shear.mast_exponents)],
)
def test_the_shear_of_each_record(records, columns, method):
    heights = np.array([HEIGHTS[column] for column in columns], dtype=float)
    speeds = records[columns].to_numpy().T
    speeds = speeds[:, (speeds > 3).all(axis=0)]
    slopes, _ = np.polyfit(np.log(heights), np.log(speeds), 1)
    assert np.mean(method(speeds, heights)) == pytest.approx(slopes.mean(), abs=1e-9)


def test_the_names_say_what_the_data_model_says(bw, unfiltered, excerpts):
    options = MastOptions(no_filter=True, data_model=Path(bw.demo_datasets.demo_wra_data_model))
    by_model = study_turbulence([excerpts["toa5"]], options).tables["columns"][SENSOR_KEYS].dropna(subset="mean")
    by_name = unfiltered.tables["columns"][SENSOR_KEYS].dropna(subset="mean")
    assert len(by_name) == 12
    assert by_model.set_index("mean").sort_index().equals(by_name.set_index("mean").sort_index())


def test_the_stuck_vanes_and_the_dead_anemometer_are_found(mast):
    removed = study_turbulence([mast]).tables["filters"].query("filter == 'stuck'").set_index("sensor")["removed"]
    assert removed[removed > 100].to_dict() == pytest.approx(
        {"Spd80mS": 11_583, "Dir78mS": 15_029, "Dir58mS": 47_832}, abs=50
    )


def test_the_cleaning_file_takes_its_periods(bw, mast):
    options = MastOptions(no_filter=True, cleaning=Path(bw.demo_datasets.demo_cleaning_file))
    removed = study_turbulence([mast], options).tables["filters"].set_index("sensor")["removed"]
    assert removed["Spd80mS"] - removed["Spd80mN"] == pytest.approx(11_583, abs=40)
    assert removed["T2m"] == 3


def test_the_mast_loads_with_no_option(cli, mast, records):
    assert json.loads(cli("ti --format json", mast).out)["records"] == len(records) == 95_629


def test_each_layout_gives_the_table_of_the_same_rows(cli, excerpts):
    def result(*paths):
        """All but the notices and the other columns, which tell what each layout states."""
        content = json.loads(cli("ti --format json", *paths).out)
        sensors = [[row[key] for key in SENSOR_KEYS] for row in content["columns"] if row["mean"]]
        return content | {"columns": sensors, "notices": None}

    plain, *others = excerpts.values()
    expected = result(plain)
    assert expected["records"] == EXCERPT_ROWS
    assert [result(path) for path in others] == [expected] * 2
    assert result(plain, *others) == expected
    assert "4,000 records repeat a time and count once." in cli("ti", plain, *others).err


@pytest.mark.parametrize(
    ("period", "their_period", "coverage"), [("hour", "1h", 1.0), ("day", "1D", 0.9), ("month", "1MS", 0.9)]
)
def test_one_sector_mcp(bw, mast, merra, records, reference_speed, period, their_period, coverage):
    peer = bw.Correl.OrthogonalLeastSquares(reference_speed, records["Spd80mN"], their_period, coverage)
    peer.run(show_params=False)
    study = unfiltered_site(mast, reference=merra, mcp_sectors=1, mcp_period=period, mcp_coverage=coverage)
    mcp = study.summary["mcp"]
    assert mcp["count"] == peer.params["num_data_points"]
    # brightwind iterates, so it comes only this near to the closed form.
    assert mcp["slope"] == pytest.approx(peer.params["slope"], abs=1e-5)
    assert mcp["offset"] == pytest.approx(peer.params["offset"], abs=1e-4)
    x = peer.data[reference_speed.name]
    y = peer.data["Spd80mN"]
    closed_form = [*orthogonal_line(x, y), x.corr(y) ** 2]
    assert [mcp[key] for key in ("slope", "offset", "r2")] == pytest.approx(closed_form, abs=1e-9)
    line = peer.params["slope"] * reference_speed.mean() + peer.params["offset"]
    assert study.summary["long_term_mean"] == pytest.approx(line, rel=2e-3)


@pytest.mark.parametrize("vane", ["Dir78mS", "Dir38mS"])
def test_weibull_sectors_density_and_shear(bw, mast, records, their_shear, vane):
    study = unfiltered_site(mast, vane)
    speeds = records["Spd80mN"]

    fit = (study.summary["measured"]["scale"], study.summary["measured"]["shape"])
    shape, _, scale = stats.weibull_min.fit(speeds, floc=0)
    assert fit == pytest.approx(likeliest_weibull(speeds.to_numpy()), rel=1e-9)
    assert fit == pytest.approx((scale, shape), rel=1e-5)

    def by_sector(method):
        _, values = bw.dist_by_dir_sector(speeds, records[vane], 12, aggregation_method=method, return_data=True)
        return values

    sectors = study.tables["measured-sectors"]
    assert sectors["count"].tolist() == by_sector("count").tolist()
    np.testing.assert_allclose(100 * sectors["frequency"], by_sector("%frequency"), atol=1e-8)
    np.testing.assert_allclose(sectors["speed_mean"], by_sector("mean"), atol=1e-8)

    humid = bw.calc_air_density(records["T2m"], records["P2m"], rel_humidity_percent=records["RH2m"])
    density = (study.summary["air_density"], study.summary["environment"]["air_density"]["max"])
    assert density == pytest.approx((humid.mean(), humid.max()), rel=1e-3)
    assert study.summary["shear"] == pytest.approx(their_shear)


def test_the_site_command_needs_no_other_option(cli, tmp_path, mast, merra):
    result = cli("site --hub-height 80 -o site --reference", merra, mast)
    site = json.loads((tmp_path / "site" / "site.json").read_text())
    assert site["long_term_mean"] == pytest.approx(7.59, abs=0.1)
    assert site["v50"] > site["extremes"]["highest_measured"] > 28
    assert site["environment"]["pressure"]["min"] > 800
    assert f"Class {site['class']} is the lowest" in result.out
