import numpy as np
import pandas as pd
import pytest

from iecwind.core.errors import InputError
from iecwind.formats.asos import read_airport
from iecwind.site.precipitation import winter_weather

NAN = float("nan")
MESONET = """\
#DEBUG: Format Typ    -> comma
#DEBUG: Time Period   -> 2021-01-01 00:00:00+00:00 2021-01-02 00:00:00+00:00
#DEBUG: Entries Found -> 3
station,valid,tmpf,dwpf,relh,p01i,alti,mslp,wxcodes
ABC,2021-01-01 01:53,14.00,5.00,70.00,T,M,1020.00,M
ABC,2021-01-01 00:53,32.00,30.00,90.00,0.10,29.92,1015.00,-FZRA BR
ABC,2021-01-01 02:53,M,M,M,M,29.92,M,+SN BLSN
"""
LCD = (
    "STATION,DATE,REPORT_TYPE,HourlyDryBulbTemperature,HourlyPrecipitation,HourlyPresentWeatherType,"
    "HourlyRelativeHumidity,HourlyStationPressure,REPORT_TYPE\n"
)


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "airport.csv").write_text(text, encoding="utf-8")
        frame, notices = read_airport(tmp_path / "airport.csv", **options)
        return frame, "\n".join(notices)

    return read


def same(column, expected, tolerance=1e-9):
    np.testing.assert_allclose(column, expected, atol=tolerance, rtol=0)


def table(names, *rows):
    return f"time,{names}\n" + "".join(f"2021-01-01 {hour:02}:00,{row}\n" for hour, row in enumerate(rows))


def test_mesonet(read):
    frame, notices = read(MESONET)
    assert list(frame.index.hour) == [0, 1, 2]
    same(frame["temperature"], [0, -10, NAN])
    same(frame["humidity"], [90, 70, NAN])
    same(frame["precipitation"], [2.54, 0, NAN])
    assert list(frame["weather"]) == ["-FZRA BR", "", "+SN BLSN"]
    assert frame["pressure"].isna().all()
    assert "--airport-elevation" in notices


def test_altimeter_setting_gives_the_standard_atmosphere(read):
    # The standard atmosphere has 898.75 hPa at 1000 m and 794.95 hPa at 2000 m.
    text = table("alti,elevation", "29.9213,1000", "29.9213,1000")
    same(read(text)[0]["pressure"], 898.75, 0.02)
    same(read(text, elevation=2000)[0]["pressure"], 794.95, 0.02)
    with pytest.raises(InputError, match="--airport-elevation is 5400"):
        read(text, elevation=5400)


@pytest.mark.parametrize("name", ["mslp", "pressure"])
def test_sea_level_pressure_is_not_used(read, name):
    frame, notices = read(table(f"tmpc,{name}", "1,1012", "2,1016"), elevation=1000)
    assert frame["pressure"].isna().all()
    assert "sea-level" in notices


def test_humidity_from_the_dew_point(read):
    # Water's vapour pressure is 12.28 hPa at 10 C and 23.39 hPa at 20 C.
    frame, _ = read(table(" tmpc , dwpc , p01m", "20,10,0.5", "5,5,M"))
    same(frame["humidity"], [100 * 12.28 / 23.39, 100], 0.1)
    same(frame["precipitation"], [0.5, NAN])


def test_imperial_lcd(read):
    frame, notices = read(
        LCD + "72000012345,2021-01-01T00:52:00,FM-15,23,0.10s,-FZ:8 RA:02 BR:1 |FZRA |FZRA,80,29.00,FM-15\n"
        "72000012345,2021-01-01T01:00:00,FM-12,23,0.50,||FZRA,80,29.00,FM-12\n"
        "72000012345,2021-01-01T01:52:00,FM-15,99s,Ts,BL:5 SN:03 |s SN s |,*,29.00,FM-15\n"
        "72000012345,2021-01-01T06:00:00,FM-12,41,,||SN,80,29.00,FM-12\n"
        "72000012345,2021-01-01T23:59:00,SOD  ,,2.00,,,,SOD  \n"
    )
    same(frame["temperature"], [-5, -5, NAN, 5])
    same(frame["pressure"], 982.05, 0.01)
    same(frame["precipitation"], [2.54, NAN, 0, NAN])
    assert list(frame["weather"]) == ["-FZRA BR", "", "BLSN", "SN"]
    assert "suspect were left out: 1" in notices


def test_metric_lcd_and_a_repeated_time(read):
    frame, notices = read(
        LCD + "USW00012345,2021-01-01T00:54:00,FM-15,23,1.5,-RA:02 |RA |RA,80,966.5,FM-15\n"
        "USW00012345,2021-01-01T00:54:00,FM-15,22,,,80,966.5,FM-15\n"
    )
    assert frame.to_numpy().tolist() == [[22, 80, 966.5, 1.5, "-RA"]]
    assert not notices


def test_plain_table(read):
    frame, notices = read(
        table("Temperature (°F),Pressure [kPa],Precipitation,Weather", "50,95,1,snow", "-999,96,0,SN", "41,96,0,")
    )
    same(frame["temperature"], [10, NAN, 5])
    same(frame["pressure"], [950, 960, 960])
    assert list(frame["weather"]) == ["", "SN", ""]
    for notice in ("is read in mm", "'snow' are no METAR codes", "outside -80 to 60 C", "no humidity"):
        assert notice in notices


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (MESONET.replace("ABC,2021-01-01 02", "XYZ,2021-01-01 02"), "line 7: station 'XYZ' follows 'ABC'"),
        (MESONET.replace("14.00", "cold"), "line 5: tmpf is 'cold'"),
        (MESONET.replace("-FZRA BR", "#NAME?"), "line 6.*spreadsheet"),
        (table("temperature", "55", "70", "75"), "line 3.*check its unit"),
        (table("HourlyDryBulbTemperature", "20", "21"), "states no unit"),
        (table("temperature,pressure", "20,29.1", "21,29.2"), "states no unit"),
        (table("humidity", "0.5", "0.9"), "in percent"),
        (table("temp,temperature", "1,2", "2,3"), "could each be the temperature"),
        (table("speed", "5", "6"), "holds no weather"),
    ],
)
def test_bad_files(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def reports(*events, start="2021-01-01 00:53", end="2021-12-31 23:59", step="h"):
    """Dry routine reports with one shower of rain in each June, and the events: time, amount, codes."""
    frame = pd.DataFrame({"precipitation": 0.0, "weather": ""}, index=pd.date_range(start, end, freq=step))
    for year in frame.index.year.unique():
        frame.loc[frame.loc[f"{year}-06-10" : f"{year}-06-11"].index[:1]] = [5.0, "RA"]
    for time, amount, codes in events:
        frame.loc[pd.Timestamp(time)] = [amount, codes]
    return frame.sort_index()


def test_special_reports_count_once():
    summary, _ = winter_weather(
        reports(
            ("2021-01-05 03:10", 1.0, "-SN"),
            ("2021-01-05 03:53", 3.0, "SN"),
            ("2021-01-05 03:58", 0.5, "SN"),
            ("2021-01-05 04:53", 2.0, "BR"),
            ("2021-01-06 04:20", 9.0, "SHSN"),
            ("2021-01-06 04:53", 1.0, "SHSN"),
            ("2021-02-01 09:56", 0.0, "-FZDZ"),
            ("2021-02-01 10:20", 0.2, "-FZRA"),
            ("2021-02-01 10:53", 0.4, "FZRA"),
            ("2021-02-01 11:53", 0.4, "-FZRAPL"),
        )
    )
    assert summary == pytest.approx(
        {"years": 1, "freezing_hours": 2, "freezing_percent": 200 / 8760, "snowfall_mm": 10 * (3 + 2 + 1)}
    )


@pytest.mark.parametrize("codes", ["BLSN", "DRSN", "VCSHSN", "RESN", "FZFG", "REFZRA", "-RA BLSN"])
def test_what_is_neither_snowfall_nor_freezing(codes):
    summary, _ = winter_weather(reports(("2021-01-05 03:53", 2.0, codes)))
    assert (summary["freezing_hours"], summary["snowfall_mm"]) == (0, 0)


def test_the_routine_report_is_found_among_regular_ones():
    times = ["03:15", "03:35", "03:55"]
    events = [(f"2021-01-05 {time}", amount, "SN") for time, amount in zip(times, (1.0, 2.0, 4.0), strict=True)]
    frame = reports(*events, start="2021-01-01 00:15", step="20min")
    assert winter_weather(frame)[0]["snowfall_mm"] == 40
    assert winter_weather(frame.shift(10, freq="min"))[0]["snowfall_mm"] == 40


def test_only_complete_years_are_averaged():
    events = [(f"{year}-03-01 00:53", amount, "FZRA SN") for year, amount in ((2019, 9.0), (2020, 1.0), (2021, 2.0))]
    summary, years = winter_weather(reports(*events, start="2019-01-20 00:53", end="2022-02-01"))
    assert years[["year", "complete"]].to_numpy().tolist() == [[2019, False], [2020, True], [2021, True], [2022, False]]
    assert summary == pytest.approx(
        {"years": 2, "freezing_hours": 1, "freezing_percent": 50 / 8784 + 50 / 8760, "snowfall_mm": 15}
    )


def test_what_the_reports_cannot_tell_is_none():
    frame = reports(("2021-01-05 03:53", 2.0, "SN"))
    unknown = {"freezing_hours": None, "freezing_percent": None, "snowfall_mm": None}
    assert winter_weather(frame.loc[:"2021-06"])[0] == {"years": 0, **unknown}
    assert winter_weather(frame.assign(weather=""))[0] == {"years": 1, **unknown}
    for no_gauge in (
        frame.assign(precipitation=NAN),
        frame.assign(precipitation=0.0),
        reports(("2021-01-05 03:53", NAN, "SN")),
    ):
        assert winter_weather(no_gauge)[0] == {
            "years": 1,
            "freezing_hours": 0,
            "freezing_percent": 0,
            "snowfall_mm": None,
        }
