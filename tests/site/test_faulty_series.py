"""The site of ``test_site``, with faults in its reference or with coarser records."""

import numpy as np
import pandas as pd
import pytest

from iecwind import InputError, SiteOptions, study_site
from iecwind.climate.position_files import read_position
from iecwind.measurements.options import MastOptions
from tests.site.test_site import DIRECTION, SPEED, write_mast


@pytest.fixture
def study(tmp_path):
    write_mast(tmp_path / "mast.csv", "2019-01-01", "2019-01-31")

    def with_references(*frames):
        paths = [tmp_path / f"reference{index}.csv" for index in range(len(frames))]
        for path, frame in zip(paths, frames, strict=True):
            pd.DataFrame(frame).join(DIRECTION.rename("direction")).to_csv(path)
        return study_site(tmp_path / "mast.csv", SiteOptions(reference=paths, no_extremes=True))

    return with_references


@pytest.mark.parametrize("value", [0, 25])
def test_a_stuck_year_of_the_reference_is_left_out(study, value):
    is_stuck = SPEED.index.year == 2017
    result = study({"WS50m": SPEED.mask(is_stuck, value)})
    assert result.summary["long_term_mean"] == pytest.approx(1.2 * SPEED[~is_stuck].mean(), rel=1e-4)
    assert any(notice.startswith("WARNING: 8,760 records") for notice in result.notices)


def test_a_spike_in_the_reference_is_named(study):
    assert "jumps" not in " ".join(study({"WS50m": SPEED}).notices)
    spiked = SPEED.mask(SPEED.index == "2016-05-04 03:00", 45)
    assert "45.0 m/s for one record, at 2016-05-04 03:00" in " ".join(study({"WS50m": spiked}).notices)


@pytest.mark.parametrize("order", [1, -1])
def test_two_files_may_name_the_reference_differently(study, order):
    parts = [{"Wind speed (km/h)": 3.6 * SPEED[:"2017"]}, {"Wind speed (m/s)": SPEED["2018":]}]
    result = study(*parts[::order])
    assert result.summary["long_term_mean"] == pytest.approx(1.2 * SPEED.mean(), rel=1e-4)


def test_years_at_another_height_are_named(study):
    result = study({"WS10m": SPEED[:"2016"]}, {"WS50m": SPEED["2017":]})
    assert any("17,544 records have 'WS10m' but not" in notice for notice in result.notices)


def test_hourly_years_count_beside_those_of_ten_minutes(study):
    fine = SPEED["2019":].reindex(pd.date_range("2019", "2020-12-31 23:50", freq="10min"), method="ffill")
    result = study({"WS50m": pd.concat([SPEED[:"2018"], fine]).rename_axis("time")})
    assert result.summary["mcp"]["years"] == pytest.approx(6, abs=0.01)
    assert "minutes apart" not in " ".join(result.notices)


def test_three_hourly_years_beside_hourly_ones_get_a_warning(study):
    result = study({"WS50m": pd.concat([SPEED[:"2016"].iloc[::3], SPEED["2017":]])})
    assert any(notice.startswith("WARNING: Reference: 5,848 records are 180 minutes") for notice in result.notices)


def test_records_that_are_hours_apart(tmp_path):
    year = pd.DataFrame({"Speed_80m": SPEED["2019"], "direction": DIRECTION["2019"]})
    year.iloc[::3].to_csv(tmp_path / "3h.csv")
    result = study_site(tmp_path / "3h.csv")
    terms = result.tables["uncertainty"].set_index("term")["speed_percent"]
    assert terms["variability"] == pytest.approx(6 / np.sqrt(8760 / 8766))
    assert any("3 hours apart" in notice for notice in result.notices)

    year.resample("D").mean().to_csv(tmp_path / "daily.csv")
    with pytest.raises(InputError, match="24 hours apart"):
        study_site(tmp_path / "daily.csv")
    with pytest.raises(InputError, match="24 hours apart"):
        read_position(tmp_path / "daily.csv", MastOptions(hub_height=80))
