from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from iecwind.climate.position_files import read_climate
from tests.farm.samples import TAB
from tests.support import DATA, needs_data


@pytest.mark.parametrize(
    ("name", "text", "flags", "message"),
    [
        ("rose.csv", "direction,frequency,A,k\n0,0.3,9,2\n180,0.3,9,2\n", "", "add up to 0.6"),
        ("rose.csv", "direction,frequency,A,k\n0,0.3,9,2\n90,0.3,9,2\n180,0.4,9,2\n", "", "equal sectors"),
        ("rose.csv", "direction,frequency,A,k\n0,0.3,9,2\n180,0.3,9,2\n360,0.4,9,2\n", "", "listed twice"),
        ("c.tab", TAB.rpartition("20")[0], "--climate c.tab", "cut off"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_climate_is_named(refusal, name, text, flags, message):
    assert message in refusal(name, text, flags)


def test_a_tab_is_counted_and_taken_to_the_hub(farm):
    Path("c.tab").write_text(TAB)
    mean = 0.25 * (0.5 * 2.5 + 0.4 * 7.5 + 0.1 * 15) + 0.75 * (0.2 * 2.5 + 0.5 * 7.5 + 0.3 * 15)
    as_it_is, raised = (farm([(0, 0)], flags, "c.tab") for flags in ("", "--shear 0.2"))
    assert as_it_is["turbines"]["speed_mean"].item() == pytest.approx(mean)
    assert "USED AS IT IS" in as_it_is["notices"][0]
    assert raised["turbines"]["speed_mean"].item() == pytest.approx(mean * (90 / 45) ** 0.2)
    # The mean power of a speed that is uniform in each bin: 0 to 5, 5 to 10 and 10 to 20 m/s.
    powers = np.array([200 / 5, 800, (2 * 1500 + 8 * 1700) / 10])
    assert as_it_is["gross_gwh"] == pytest.approx(powers @ [0.275, 0.475, 0.25] * 8760 / 1e6)


def test_measurements_give_climate_turbulence_and_shear(farm, cli):
    records = pd.read_csv("examples/mast.csv", skiprows=1)
    result = farm([(0, 0)], "--hub-height 80 --no-filter", "examples/mast.csv")
    assert result["turbines"]["speed_mean"].item() == pytest.approx(records["Speed_80m"].mean(), abs=0.02)
    assert result["checks"].loc[("T1", "shear"), "value"] == pytest.approx(0.17, abs=0.02)
    sigma = records["Speed_80m_SD"][records["Speed_80m"].between(9.5, 10.499)]
    wanted = (sigma.mean() + 1.28 * sigma.std()) / 10
    assert result["ti"].loc[("T1", 10), "ti_ambient"] == pytest.approx(wanted, rel=0.01)
    for table in ("ti", "sector"):
        cli(f"ti examples/mast.csv --no-filter --cct 1.1 --table {table} -o t.csv")
        found = farm([(0, 0)], "--ti-table t.csv")["ti"].loc[("T1", 10), "ti_ambient"]
        assert found == pytest.approx(1.1 * wanted, rel=1e-9 if table == "ti" else 0.02)


@needs_data
def test_a_real_tab():
    assert read_climate(DATA / "farm" / "winds100.tab", 100).frequency_rose(12)[9] == pytest.approx(0.182023, abs=1e-6)
