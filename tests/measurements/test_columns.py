import pytest

from iecwind.measurements.sensors import sensors_by_name


@pytest.mark.parametrize("case", [str, str.lower, str.upper])
@pytest.mark.parametrize(
    ("mean", "std", "height", "boom"),
    [
        ("Spd80mS", "Spd80mSStd", 80, 180),
        ("Ch2_Anem_85.00m_SW_Avg_m/s", "Ch2_Anem_85.00m_SW_SD_m/s", 85, 225),
        ("Horizontal Wind Speed (m/s) at 99m", "Horizontal Wind Speed Std. Dev. (m/s) at 99m", 99, None),
        ("WS_60_Avg", "WS_60_Std", 60, None),
        ("Speed 50 m N [m/s]", "Speed 50 m N SD [m/s]", 50, 0),
        ("wind speed (100 m)", "wind speed standard deviation (100 m)", 100, None),
        ("ws 100ft", "ws 100ft sigma", 30.48, None),
        ("wind_speed_10min", "wind_speed_std", None, None),
        ("WS_ms_Avg", "WS_ms_Std", None, None),
        ("speed", "sigma", None, None),
        ("U", "sigma_u", None, None),
        ("mean", "sd", None, None),
    ],
)
def test_an_anemometer_is_known_by_its_names(case, mean, std, height, boom):
    others = ["Dir78m", "Dir78mStd", "TI30", "Vertical Wind Speed (m/s)", "T2m", "BattMin", "RECORD"]
    sensors = sensors_by_name({case(name): "" for name in [*others, std, mean]})
    (found,) = [sensor for sensor in sensors if sensor.quantity == "speed"]
    assert (found.columns, found.height, found.boom) == ({"mean": case(mean), "std": case(std)}, height, boom)
    assert [sensor.quantity for sensor in sensors] == ["direction", "temperature", "speed"]
