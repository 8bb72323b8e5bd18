import pytest

from iecwind.measurements.reading.guesses import guessed_columns
from iecwind.measurements.sensors import sensors_of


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
        ("Speed (cup_ 80 m)", "Speed (cup_ 80 m) (std)", 80, None),
        ("v1_40m_avg", "v1_40m_std", 40, None),
        ("60m Wind Speed", "60m Wind Speed Dispersion", 60, None),
        ("WSpeed", "WSpeed_sd", None, None),
    ],
)
def test_an_anemometer_is_known_by_its_names(case, mean, std, height, boom):
    others = ["Dir78m", "Dir78mStd", "TI30", "Vertical Wind Speed (m/s)", "T2m", "BattMin", "RECORD"]
    sensors = sensors_of(guessed_columns({case(name): "" for name in [*others, std, mean]}))
    (found,) = [sensor for sensor in sensors if sensor.quantity == "speed"]
    assert (found.columns, found.height, found.boom) == ({"mean": case(mean), "std": case(std)}, height, boom)
    assert [sensor.quantity for sensor in sensors] == ["direction", "temperature", "speed"]


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("air pressure at 100m (Pa)", "pressure"),
        ("relative humidity at 2m (%)", "humidity"),
        ("AT_2m", "temperature"),
        ("Ext Temp (°C)", "temperature"),
        ("dewpoint_2m", "dew_point"),
        *((name, "unused") for name in ("Int Temp (°C)", "Gearbox temp", "PTemp_C", "era5t", "UD_dd01_Avg")),
        *((name, "unused") for name in ("100m Wind Vert", "40m Z-wind (m/s)", "Rotor speed", "Speed (rpm)", "P (kW)")),
        *((name, "unused") for name in ("sea level pressure", "Wave direction", "Current speed (m/s)")),
    ],
)
def test_a_word_in_a_name_is_not_enough_for_a_role(name, role):
    assert guessed_columns({name: ""})[0].role == role
