"""The demo mast and MERRA-2 against brightwind 2.7.0 and scipy, with no cleaning."""

import json

import numpy as np
import pandas as pd
import pytest

from iecwind import MastOptions, SiteOptions, study_site
from tests.support import DATA, needs_data

pytestmark = needs_data

MAST, MERRA = DATA / "mast" / "demo_mast.csv.gz", DATA / "mast" / "merra2_NE_2000-01-01_2017-06-30.csv.gz"


@pytest.fixture(scope="module")
def expected():
    return json.loads((DATA / "expected" / "mast_summary.json").read_text())


def unfiltered(vane="Dir38mS", **options):
    mast = MastOptions(speed="Spd80mN", direction=vane, no_filter=True)
    return study_site([MAST], SiteOptions(mast=mast, no_extremes=True, **options))


@pytest.mark.parametrize(("index", "period"), list(enumerate(("hour", "day", "month"))))
def test_one_sector_mcp(expected, index, period):
    peer = expected["mcp_orthogonal"][index]
    study = unfiltered(reference=MERRA, mcp_sectors=1, mcp_period=period, mcp_coverage=peer["coverage_threshold"])
    mcp = study.summary["mcp"]
    assert mcp["count"] == peer["bw_num_data_points"]
    assert mcp["slope"] == pytest.approx(peer["bw_slope"], abs=1e-5)
    assert mcp["offset"] == pytest.approx(peer["bw_offset"], abs=1e-4)
    closed_form = [peer[f"np_{key}"] for key in ("closed_form_slope", "closed_form_offset", "pearson_r2")]
    assert [mcp[key] for key in ("slope", "offset", "r2")] == pytest.approx(closed_form, abs=1e-9)
    line = peer["bw_slope"] * expected["merra2_long_term_mean_WS50m"] + peer["bw_offset"]
    assert study.summary["long_term_mean"] == pytest.approx(line, rel=2e-3)


@pytest.mark.parametrize("vane", ["Dir78mS", "Dir38mS"])
def test_weibull_sectors_density_and_shear(expected, vane):
    study, peer = unfiltered(vane), pd.read_csv(DATA / "expected" / "mast_sector_frequency.csv")
    measured, fit, sectors = (
        study.summary["measured"],
        expected["weibull_mle"]["Spd80mN"],
        study.tables["measured-sectors"],
    )
    assert (measured["scale"], measured["shape"]) == pytest.approx((fit["np_root_A"], fit["np_root_k"]), rel=1e-9)
    assert (measured["scale"], measured["shape"]) == pytest.approx((fit["scipy_A"], fit["scipy_k"]), rel=1e-5)
    assert sectors["count"].tolist() == peer[f"{vane}_count"].tolist()
    np.testing.assert_allclose(100 * sectors["frequency"], peer[f"{vane}_percent"], atol=1e-8)
    np.testing.assert_allclose(sectors["speed_mean"], peer[f"{vane}_mean_Spd80mN"], atol=1e-8)
    density, humid = study.summary["environment"]["air_density"], expected["air_density"]["humid_IEC"]
    assert (study.summary["air_density"], density["max"]) == pytest.approx((humid["mean"], humid["max"]), rel=1e-3)
    assert study.summary["shear"] == pytest.approx(expected["shear"][0]["bw_alpha"])


def test_the_command_needs_no_other_option(cli, tmp_path):
    result = cli("site --hub-height 80 -o site --reference", MERRA, MAST)
    site = json.loads((tmp_path / "site" / "site.json").read_text())
    assert site["long_term_mean"] == pytest.approx(7.59, abs=0.1)
    assert site["v50"] > site["extremes"]["highest_measured"] > 28
    assert site["environment"]["pressure"]["min"] > 800
    assert f"Class {site['class']} is the lowest" in result.out
