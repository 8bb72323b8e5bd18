"""Which way `turning` turns the wind.

It is added to the compass direction that the wind comes from. So a wind from 250° that is turned by 20° comes from
270°, blows due east, and carries the wake of T1 onto T2. With the other sign it would come from 230° and miss.
"""

import math
from pathlib import Path

import pytest

WEST_TO_EAST = [(0, 0), (5, 0)]
# At 5 D with Ct = 0.64, in 10 m/s: Park's speed with k = 0.075, and Frandsen's TI over an ambient 0.1.
WAKED_SPEED = 10 * (1 - (1 - math.sqrt(1 - 0.64)) / (1 + 2 * 0.075 * 5) ** 2)
WAKED_TI = math.hypot(0.1, 1 / (1.5 + 0.8 * 5 / math.sqrt(0.64)))


def write_turnings(*turnings):
    rows = "".join(f"T{number},0,{turning}\n" for number, turning in enumerate(turnings, start=1))
    Path("flow.csv").write_text("name,direction,turning\n" + rows)


def write_rose_of_one_sector(centre):
    rows = "".join(f"{direction},{int(direction == centre)},9,2\n" for direction in range(0, 360, 10))
    Path("sector.csv").write_text("direction,frequency,A,k\n" + rows)


def speed_at_t2(farm, points, direction):
    result = farm(points, f"--flow flow.csv --wind 10,{direction} --no-mirror")
    return result["turbines"].loc["T2", "waked_speed"]


@pytest.mark.parametrize(("turning", "hit", "miss"), [(20, 250, 290), (-20, 290, 250)])
def test_a_turning_of_the_whole_farm_turns_its_wakes(farm, turning, hit, miss):
    write_turnings(turning, turning)
    assert speed_at_t2(farm, WEST_TO_EAST, hit) == pytest.approx(WAKED_SPEED)
    assert speed_at_t2(farm, WEST_TO_EAST, miss) == pytest.approx(10)


@pytest.mark.parametrize("bearing", [270, 0, 135])
@pytest.mark.parametrize("turnings", [(10, 10, -20), (-10, -10, 20), (30, -10, -20), (-10, 30, 25)])
def test_a_wake_runs_along_the_mean_of_the_directions_at_its_ends(farm, turnings, bearing):
    """T1 lies at `bearing` from T2. T3 is far to one side, so its turning has no say."""
    east = math.sin(math.radians(bearing))
    north = math.cos(math.radians(bearing))
    points = [(5 * east, 5 * north), (0, 0), (100 * north, -100 * east)]
    write_turnings(*turnings)
    turning = (turnings[0] + turnings[1]) // 2
    assert speed_at_t2(farm, points, (bearing - turning) % 360) == pytest.approx(WAKED_SPEED)
    # At 20° off, the wake's centre passes 1.7 D to the side, and its edge and the rotor's meet at 1.35 D.
    assert speed_at_t2(farm, points, (bearing + turning) % 360) == pytest.approx(10)


@pytest.mark.parametrize("turnings", [(20, 20), (30, 10), (10, 30)])
@pytest.mark.parametrize(("sector", "expected"), [(250, WAKED_TI), (270, 0.1), (290, 0.1)])
def test_wake_turbulence_comes_from_the_turned_direction(farm, turnings, sector, expected):
    """The sector is 10° wide, so it lies wholly inside a wake of 21.6° or wholly outside."""
    write_turnings(*turnings)
    write_rose_of_one_sector(sector)
    result = farm(WEST_TO_EAST, "--flow flow.csv --ti 0.1", climate="sector.csv")
    assert result["ti"].loc[("T2", 10), "ti_eff"] == pytest.approx(expected)


@pytest.fixture
def with_rule_at(farm):
    """The wind is from 245° to 255°. T1 sees it 30° further round, about 280°, and T2 about 260°."""
    write_turnings(30, 10)
    write_rose_of_one_sector(250)

    def study(centre):
        Path("rules.csv").write_text(f"name,direction_from,direction_to\nT1,{centre - 6},{centre + 6}\n")
        return farm(WEST_TO_EAST, "--flow flow.csv --ti 0.1 --shutdown rules.csv", climate="sector.csv")

    return study


def test_a_rule_stops_a_turbine_in_the_direction_that_it_sees(with_rule_at):
    result = with_rule_at(280)
    turbines = result["turbines"]
    assert turbines.loc["T1", "regulated_gwh"] == 0
    assert turbines.loc["T2", "net_gwh"] < turbines.loc["T2", "gross_gwh"]
    assert turbines.loc["T2", "regulated_gwh"] == pytest.approx(turbines.loc["T2", "gross_gwh"])
    assert result["ti"].loc[("T2", 10), "ti_eff"] == pytest.approx(0.1)


@pytest.mark.parametrize("centre", [220, 250, 260], ids=["turned the other way", "not turned", "as T2 sees it"])
def test_a_rule_for_another_direction_stops_nothing(with_rule_at, centre):
    result = with_rule_at(centre)
    turbines = result["turbines"]
    assert turbines["regulated_gwh"].tolist() == pytest.approx(turbines["net_gwh"].tolist())
    assert result["ti"].loc[("T2", 10), "ti_eff"] == pytest.approx(WAKED_TI)
