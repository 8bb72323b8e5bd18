from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("name", "text", "flags", "message"),
    [
        ("t.csv", "wind_speed,ti_mean\n10,0.1\n", "--ti-table t.csv", "needs ti_mean and ti_std"),
        ("t.csv", "wind_speed,ti_rep\n10,12\n", "--ti-table t.csv", "a TI is a fraction"),
        ("x", "", "--ti 12", "a fraction, not percent"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_ambient_ti_is_named(refusal, name, text, flags, message):
    assert message in refusal(name, text, flags)


def test_a_table_by_sector_fills_its_thin_cells_from_all_directions(farm):
    cells = [(10, 0, 100, 0.1, False), (10, 180, 100, 0.2, False), (20, 0, 98, 0.1, False), (20, 180, 2, 0.6, True)]
    rows = "".join(f"{v},{d},{n},{mean},0,{thin}\n" for v, d, n, mean, thin in cells)
    Path("ti.csv").write_text("wind_speed,direction,count,ti_mean,ti_std,thin\n" + rows)
    curve = farm([(0, 0)], "--ti-table ti.csv --wohler 4")["ti"].loc["T1"]

    def effective(north, south):
        return (0.5 * north**4 + 0.5 * south**4) ** (1 / 4)

    assert curve.loc[10, "ti_eff"] == pytest.approx(effective(0.1, 0.2))
    assert curve.loc[20, "ti_eff"] == pytest.approx(effective(0.1, 0.11 + 1.28 * 0.07))
    assert curve.loc[25, "ti_eff"] == pytest.approx(curve.loc[20, "ti_eff"])
    assert [curve.loc[speed, "thin"] for speed in (9, 10, 20, 21)] == [True, False, False, True]


@pytest.mark.parametrize(
    "columns", ["sigma_p90,cct,sigma_rep", "sigma_rep,cct,sigma_p90", "sigma_p90,cct", "sigma_rep,cct"]
)
def test_a_table_of_design_values_gets_its_cct_once(farm, columns):
    values = ",".join({"sigma_p90": "2.0", "cct": "1.15", "sigma_rep": "2.3"}[name] for name in columns.split(","))
    Path("ti.csv").write_text(f"wind_speed,{columns}\n10,{values}\n20,{values}\n")
    assert farm([(0, 0)], "--ti-table ti.csv")["ti"].loc["T1"].loc[10, "ti_eff"] == pytest.approx(0.23)
