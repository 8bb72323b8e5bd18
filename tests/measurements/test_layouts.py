"""A few rows in each maker's layout, with what the file states about them."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray

from iecwind import InputError, MastOptions, study_turbulence
from iecwind.measurements.records import read_records

MPH = 0.44704
STAMPS = ("2024-03-15 10:00", "2024-03-15 10:10", "2024-03-15 10:20")


def rows(pattern, stamps=STAMPS):
    """Three rows, with the speeds 8, 9 and 10 for ``{v}``."""
    return "".join(pattern.format(t=stamp, v=v, h=v + 3) + "\n" for stamp, v in zip(stamps, (8, 9, 10), strict=True))


def nrg_channel(number, **keys):
    return f"Channel:\t{number}\n" + "".join(f"{key}:\t{value}\n" for key, value in keys.items()) + "\n"


EXPLORER = (
    "Site,1,\nTime Zone,-6,\nUnits,English,\n\n[Channel01],\nDescription,Cup\nHeight,100\nUnits,mph\n\n"
    "[Channel02],\nDescription,Wind Direction Vane\nHeight,100\nUnits,Degrees\n\n"
    "Time Stamp,Average Speed,Speed Standard Deviation,Average Direction\n" + rows("{t},{v},1,90")
).replace("\n", "\r")
SYMPHONIE = (
    "SDR\t7.0\n\nTime offset (hrs)\t-9\n\nChannel #\t1\nDescription\tCup\nHeight\t39   m\nUnits\tm/s\n\n"
    "Channel #\t7\nDescription\t200P Vane\nHeight\t38   m\nUnits\tdeg\n\n"
    "Date & Time Stamp\tCH1Avg\tCH1SD\tCH7Avg\n" + rows("{t}\t{v}\t1\t90")
)
PRO = (
    "Time Zone:\tUTC+5:30\n\nSensor History\n"
    + nrg_channel(2, Type="Anemometer", Height="85.00", Bearing="189.00", Units="m/s")
    + nrg_channel(5, Type="Analog", Description="Vertical propeller", Height="85.00", Units="m/s")
    + nrg_channel(15, Type="Vane", Height="83.00", Bearing="0", Units="deg")
    + "Timestamp\tCh2_Anem_85.00m_S_Avg_m/s\tCh2_Anem_85.00m_S_SD_m/s\tCh5_Analog_85.00m_Avg_m/s\tCh15_Vane_Avg_deg\n"
    + rows("{t}\t{v}\t1\t0.3\t90")
)
LOGR = (
    "Time Zone:\t-5\n\n"
    + nrg_channel(1, Description="NRG 200M Vane 58m", Units="deg", Height="0.00")
    + nrg_channel(316, Description="Sun's azimuth", Units="Degrees", Height="0.00")
    + nrg_channel(401, Description="Cup", Units="m/s", Height="60.19")
    + "Timestamp\tCh316_Avg_Degrees\tCh1_Avg_deg\tCh1_Gust_Dir_deg\tCh401_Avg_m/s\tCh401_SD_m/s\n"
    + rows("{t}:00Z\t300\t90\t0\t{v}\t1")
)
CAMPBELL = (
    '"TOA5","site","CR1000","1","Std.22","CPU:a.CR1","1","Table10"\n'
    '"TIMESTAMP","WS_50_S_WVT","WS_50_Std","WindDir_D1_WVT","WindDir_SD1_WVT"\n'
    '"TS","miles/hour","","Deg","Deg"\n"","WVc","Std","WVc","WVc"\n' + rows('"{t}",{v},1,90,7')
)
AMMONIT = (
    "Date/time,Top;wind_speed;Avg,Top;wind_speed;StdDev,Top;wind_speed;Count,Vane;wind_direction;Avg,T;Avg,A;x;Avg\n"
    + rows("{t},{v},1,600,90,24,---")
    + "\n[System]\ntimezone=UTC-03:00\n[Top;wind_speed]\nunit=km/h\nsensor_height=80\n"
    + "[A1]\nstatistics=Avg;Max;Min;\nunit=V\n" * 9
)
WINDCUBE_TABLE = (
    "Timestamp (end of interval)\tInt Temp (°C)\t94m Wind Speed (m/s)\t94m Wind Speed Dispersion (m/s)\t"
    "94m Wind Direction (°)\t94m Z-wind (m/s)\t94m Dopp Spect Broad (m/s)\t94m Data Availability (%)\n"
    + rows("{t}\t22\t{v}\t1\t90\t0.1\t0.05\t100")
)
OLD_WINDCUBE = (
    "HeaderLength=2\nAltitudes(m)=\t40\t60\nDate\tTm\tVhm1\tdVh1\tAzim1\tum1\tVhm2\tdVh2\tAzim2\tAvail.2\n"
    + rows("{t}\t20\t7\t1\t90\t-3\t{v}\t1\t90\t100", [f"05/03/2024 10:{m}0" for m in range(3)])
)
ZX = (
    "CSV Converter: v1;Time sync: UTC +1,0 hrs;Time stamps indicate the end of the averaging period\n"
    "Time and Date;Met Wind Speed (m/s);Wind Direction (deg) at 99m;Horizontal Wind Speed (m/s) at 99m;"
    "Horizontal Wind Speed Std. Dev. (m/s) at 99m;Vertical Wind Speed (m/s) at 99m;TI at 99m\n"
    + rows("{t};3,5;90;{v};1;0,1;0,2", [f"05/03/2024 10:{m}0" for m in range(3)])
)
TRITON = (
    "Triton Wind Speed Data;;;;\n"
    "Date and Time;100m Wind Direction;100m Wind Speed;100m Wind Vert;100m Wind Turbulence\n"
    "<blank>;°;m/s;m/s;<none>\n"
    + "".join(f"{t};90;{v};0,4;{1 / v}\n".replace(".", ",") for t, v in zip(STAMPS, (8, 9, 10), strict=True))
)
WINDOGRAPHER = (
    "Calm threshold = 1 mph,,,\n\nDate/Time,Average Speed,Standard Deviation,Average Direction [°]\n"
    f"{STAMPS[0]},8,1,90\n{STAMPS[1]},9,1\n{STAMPS[2]},10,1\n"
)
AQ500 = (
    "[BOF]\nSite=A \0\nAQ500 Program version=9\0\nLowest level(LL m)=50\nInterval(m)=5\n"
    "Data field 2,5: Speed m/s(LL to HL)\nData field 3,6: Dir degrees(LL to HL)\n"
    "Data field 4,7: Std-Speed m/s(LL to HL)\n[EOH]\n[BOD]\n" + rows("{t},7,90,9999,{v},90,1") + "[EOD]\n[EOF]\n"
)
SCINTEC = "FORMAT-1\nMFAS\n\n" + rows("{t}:00 00:10:00\n# z speed dir sigSpeed\n30 99.99 999.9 99.99\n40 {v} 90 1\n")
VORTEX = (
    "Lat=1  Lon=2  Hub-Height=164  Timezone=-04.0   (file requested on 2024-01-01 10:00:00)\n"
    "A title of more words than the table has columns\n\nYYYYMMDD HHMM  M(m/s) D(deg)  T(C)\n"
    + rows("{t} {v} 90 5.3", ["20240315 0000", "20240315 0100", "20240315 0200"])
)
TOOLKIT = (
    "SiteID,1,Site Timezone,-5,Data Timezone,0,Longitude,-78,Latitude,32\n"
    "Year,Month,Day,Hour,Minute,wind speed at 100m (m/s),wind speed at 120m (m/s),wind direction at 100m (deg)\n"
    + rows("2024,3,15,{h},30,{v},N/A,90")
)
SAM = (
    "1,city,state,country,2012,35,-101,0,1,8760\nA remark\nTemperature,Pressure,Speed,Direction\nC,atm,m/s,Degrees\n"
    "80,80,80,80\n" + rows("4,0.88,{v},90")
)
DWD = "STATIONS_ID;MESS_DATUM;QN_3;   F;   D;eor\n" + rows("  11;20240315{h};   10;   {v}.0;  90;eor")
DAVIS = (
    "                  Temp   Out  Wind  Wind  Wind    Hi\n  Date    Time     Out   Hum Speed   Dir   Run Speed\n"
    + "-" * 50
    + "\n"
    + rows("15/03/2024  {t}   8.2    99   {v}.0     E  1.00  {h}.0", ["9:00a", "9:10a", "9:20a"])
)
TWO_ROWS = "variable_name,wind_speed,wind_speed,direction\nheight,10,80,80\n" + rows("{t}+01:00,5,{v},90")
PLAIN = "Wind speeds in knots\nAnemometer height (ft): 50\nTime zone: GMT+2\n\nTime,Speed,Std,Dir\n" + rows(
    "{t},{v},1,90"
)
DESCRIBED = "# V80: cup at 80 m, in km/h\nTime,V80,Dir\n" + rows("{t},{v},90")

# The text; then the factor to m/s, the height, whether there is a σ, the offset from UTC, and the first time.
LAYOUTS = {
    "Wind Explorer": (EXPLORER, MPH, 30.48, True, -6, STAMPS[0]),
    "Symphonie": (SYMPHONIE, 1, 39, True, -9, STAMPS[0]),
    "SymphoniePRO": (PRO, 1, 85, True, 5.5, STAMPS[0]),
    "LOGR": (LOGR, 1, 60.19, True, 0, STAMPS[0]),
    "Campbell": (CAMPBELL, MPH, 50, True, None, STAMPS[0]),
    "Ammonit": (AMMONIT, 1 / 3.6, 80, True, -3, STAMPS[0]),
    "Windcube": ("HeaderSize=1\ntimezone=UTC+1\n" + WINDCUBE_TABLE, 1, 94, True, 1, STAMPS[0]),
    "Windcube without its header": (WINDCUBE_TABLE, 1, 94, True, None, STAMPS[0]),
    "Windcube 1": (OLD_WINDCUBE, 1, 60, True, None, "2024-03-05 10:00"),
    "ZX": (ZX, 1, 99, True, 1, "2024-03-05 10:00"),
    "Triton": (TRITON, 1, 100, True, None, STAMPS[0]),
    "Windographer": (WINDOGRAPHER, MPH, None, True, None, STAMPS[0]),
    "AQ500": (AQ500, 1, 55, True, None, STAMPS[0]),
    "Scintec": (SCINTEC, 1, 40, True, None, STAMPS[0]),
    "Vortex": (VORTEX, 1, 164, False, -4, "2024-03-15 00:00"),
    "WIND Toolkit": (TOOLKIT, 1, 100, False, 0, "2024-03-15 11:30"),
    "SAM": (SAM, 1, 80, False, None, "2012-01-01 00:00"),
    "DWD": (DWD, 1, None, False, 0, "2024-03-15 11:00"),
    "a row of heights": (TWO_ROWS, 1, 80, False, 1, STAMPS[0]),
    "any header": (PLAIN, 1852 / 3600, 15.24, True, 2, STAMPS[0]),
    "a line for a column": (DESCRIBED, 1 / 3.6, 80, False, None, STAMPS[0]),
    "a Markdown fence": ("```csv\nTime,Speed,Dir\n" + rows("{t},{v},90") + "```\n", 1, None, False, None, STAMPS[0]),
}


@pytest.fixture
def read(tmp_path):
    def read(*texts, encoding="utf-8", **options):
        paths = [tmp_path / f"{number}.txt" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text.encode(encoding))
        return read_records(paths, MastOptions(**options))

    return read


@pytest.mark.parametrize(("text", "factor", "height", "has_sigma", "offset", "first"), LAYOUTS.values(), ids=LAYOUTS)
def test_a_file_is_read_as_it_states(read, text, factor, height, has_sigma, offset, first):
    records = read(text)
    top = max(records.of("speed"), key=lambda sensor: sensor.height or 0)
    assert [sensor.height for sensor in records.of("speed")].count(height) == 1
    assert top.height == height
    assert records.get(top) == pytest.approx(factor * np.array([8, 9, 10]))
    assert records.get(top, "std") == pytest.approx([factor if has_sigma else np.nan] * 3, nan_ok=True)
    assert {records.get(vane)[0] for vane in records.of("direction")} == {90}
    assert (records.clock.utc_offset, records.time[0]) == (offset, np.datetime64(first))


@pytest.mark.parametrize("text", [layout[0] for layout in LAYOUTS.values()], ids=LAYOUTS)
def test_a_map_that_iecwind_wrote_changes_nothing(cli, read, text):
    Path("file.txt").write_text(text, newline="")
    cli("ti file.txt --write-columns map.toml")
    before = read(text)
    after = read(text, columns=Path("map.toml"))
    assert (after.sensors, after.clock, after.time.tolist()) == (before.sensors, before.clock, before.time.tolist())
    for name, values in before.values.items():
        assert after.values[name] == pytest.approx(values, nan_ok=True)


def test_booms_and_instruments_are_as_stated(read):
    assert read(PRO).of("speed")[0].boom == 189
    assert read(CAMPBELL).of("speed")[0].boom is None
    assert read(LOGR).of("direction")[0].height == 58
    assert [read(text).of("speed")[0].remote for text in (ZX, TRITON, WINDCUBE_TABLE, PRO)] == [True, True, True, False]
    assert [read(text).clock.stamps_at_end for text in (ZX, CAMPBELL, WINDCUBE_TABLE, PRO)] == [True, True, True, False]
    assert read(SAM).get(read(SAM).of("pressure")[0]) == pytest.approx([0.88 * 1013.25] * 3)
    assert not read(WINDCUBE_TABLE).of("temperature")


def test_weatherlink_states_no_unit_so_it_is_asked_for(read):
    with pytest.raises(InputError, match="--speed-unit"):
        read(DAVIS)
    records = read(DAVIS, speed_unit="km/h")
    (cup,) = records.of("speed")
    assert 3.6 * np.array([records.get(cup), records.get(cup, "max")]) == pytest.approx(
        np.array([[8, 9, 10], [11, 12, 13]])
    )
    assert records.get(records.of("direction")[0]).tolist() == [90] * 3


@pytest.mark.parametrize(("options", "kept"), [({}, 2), ({"min_quality": 70}, 3), ({"skip_filter": ("quality",)}, 3)])
def test_a_lidars_poor_records_are_left_out(tmp_path, options, kept):
    (tmp_path / "a.sta").write_text(WINDCUBE_TABLE.removesuffix("100\n") + "79\n")
    assert study_turbulence(tmp_path / "a.sta", MastOptions(**options)).summary["used"] == kept


def test_a_gate_that_moved_between_files_is_another_sensor(read):
    later = OLD_WINDCUBE.replace("\t40\t60", "\t40\t120").replace("05/03", "06/03")
    records = read(OLD_WINDCUBE, later)
    counts = {sensor.height: np.isfinite(records.get(sensor, "std")).sum() for sensor in records.of("speed")}
    assert counts == {40: 6, 60: 3, 120: 3}


def test_files_share_their_date_order_and_one_clock(read):
    header = "Time,Speed\n"
    records = read(header + "03/04/2020 10:00+02:00,8\n", header + "13/04/2020 10:00+01:00,9\n")
    assert records.time.astype(str).tolist() == ["2020-04-03T09:00:00.000", "2020-04-13T10:00:00.000"]
    assert records.clock.utc_offset == 1


def test_dates_take_the_order_in_which_the_records_run_on(read):
    times = pd.date_range("2001-06-03 23:00", periods=12, freq="10min")
    text = "Time,Speed\n" + "".join(f"{time:%m/%d/%y %H:%M},8\n" for time in times)
    assert (read(text).time == times).all()


def test_thousands_of_empty_rows_may_come_first(read):
    times = pd.date_range("2024-01-01", periods=2003, freq="10min")
    cells = [""] * 2000 + ["8,5", "9,5", "10,5"]
    records = read("Time;Speed;Dir\n" + "".join(f"{time};{cell};\n" for time, cell in zip(times, cells, strict=True)))
    assert records.get(records.of("speed")[0])[-4:] == pytest.approx([np.nan, 8.5, 9.5, 10.5], nan_ok=True)


def test_short_rows_of_an_unknown_layout_need_a_word(read):
    text = f"Time,Speed,Dir\n{STAMPS[0]},8,90\n{STAMPS[1]},9\n{STAMPS[2]},10,90\n"
    with pytest.raises(InputError, match=r"line 3 has 2 fields.*--short-rows"):
        read(text)
    assert read(text, short_rows=True).values["Dir"] == pytest.approx([90, np.nan, 90], nan_ok=True)


def test_a_sheet_is_named_or_numbered(tmp_path):
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        for title, speed in (("North", 8), ("South", 9)):
            pd.DataFrame({"Time": STAMPS, "Speed": speed}).to_excel(book, sheet_name=title, index=False)
    with pytest.raises(InputError, match=r"'North', 'South'.*--sheet"):
        read_records(tmp_path / "a.xlsx", MastOptions())
    for sheet in ("south", "2"):
        assert read_records(tmp_path / "a.xlsx", MastOptions(sheet=sheet)).values["Speed"].tolist() == [9] * 3


def test_a_parquet_file_keeps_its_index_and_time_zone(tmp_path):
    index = pd.DatetimeIndex(STAMPS, tz="UTC")
    pd.DataFrame({"100_m_hws_mean_mps": [8.0, 9, 10]}, index=index).to_parquet(tmp_path / "a.parquet")
    records = read_records(tmp_path / "a.parquet", MastOptions())
    (cup,) = records.sensors
    assert (cup.height, records.get(cup).tolist(), records.clock.utc_offset) == (100, [8, 9, 10], 0)
    assert (records.time == index.tz_localize(None)).all()


@pytest.fixture
def grid():
    """u is the number of the node, in the order of the file."""
    axes = {"valid_time": pd.DatetimeIndex(STAMPS), "latitude": [55.75, 55.5], "longitude": [359.75, 0.0]}
    u = np.broadcast_to(np.array([[1.0, 2], [3, 4]]), (3, 2, 2))
    variables = {"u100": u, "v100": -u, "t2m": u + 280, "d2m": u + 275, "msl": u + 101_000, "sp": u + 95_000}
    return xarray.Dataset({name: (list(axes), values) for name, values in variables.items()}, axes)


@pytest.mark.parametrize("kind", ["NETCDF4", "NETCDF3_CLASSIC", "csv"])
def test_a_node_is_chosen_by_number_or_position(tmp_path, grid, kind):
    path = tmp_path / "era5"
    if kind == "csv":
        grid.to_dataframe().to_csv(path)
    else:
        grid.to_netcdf(path, format=kind)
    with pytest.raises(InputError, match=r"has 4 nodes .*--node"):
        read_records(path, MastOptions())
    for options in ({"node": 3}, {"position": (55.4, -0.2)}):
        records = read_records(path, MastOptions(**options))
        found = {sensor.quantity: records.get(sensor)[0] for sensor in records.sensors}
        assert found == pytest.approx({"u": 3, "v": -3, "temperature": 9.85, "dew_point": 4.85, "pressure": 950.03})
    with pytest.raises(InputError, match="latitude first"):
        read_records(path, MastOptions(position=(0.0, 55.5)))


@pytest.mark.parametrize("kind", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_a_download_that_broke_off_is_refused(tmp_path, grid, kind):
    path = tmp_path / "era5.nc"
    grid.isel(valid_time=[0] * 300).assign_coords(valid_time=pd.date_range("2024", periods=300)).to_netcdf(
        path, format=kind
    )
    path.write_bytes(path.read_bytes()[:-9000])
    with pytest.raises(InputError, match="cut off"):
        read_records(path, MastOptions(node=1))
