"""A small valid file for each reader."""

import contextlib
import io
import json
import math
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import openpyxl

from iecwind.cli import main
from tests.farm.samples import TAB, WTG
from tests.formats import boxes
from tests.loads.outputs import binary
from tests.simulation.toy import write_model
from tests.support import POSITIONAL_IPT, manifest

SET = (
    "gen --class IIB --dlc 1.2 --case EOGR --speeds 11 --seeds 1 --start 1 --duration 14 --dt 1.5 --box-dt 0.25 "
    "--grid-points 3 --model model/toy.fst -o set"
)
FARM = "farm --diameter 100 --hub-height 90 --class IIB --wohler 10 --speed-bins 4:24:4"
STUDY = f"{FARM} --layout layout.csv --curves curves.csv --climate climate.csv"

ORDER = """\
seed = 1
hub_height = 90
hub_speed = 10
sigma = 1.5
shear = 0.2
ny = 2
nz = 3
width = 40
height = 40
dt = 1
length = 16
"""
PROJECT = """\
format = 1
class = "S"
edition = "4"
vref = 42.5
vave = 8.5
iref = 0.14
shear = 0.2
slope = 2
direction = 0
weibull = [9.6, 2.0]
hub_height = 90
diameter = 126
cut_in = 3
rated = 11.4
cut_out = 25
overhang = 5
dlc = ["1.2", "own"]
case = ["EOGR+2.0"]
speeds = [8]
seeds = 1
yaw = [0]
maintenance_speed = 18
ti_table = "ti.csv"
master_seed = 1
scale_iec = 1
duration = 600
box_length = 660
box_dt = 0.05
margin = 0
grid_points = [5, 5]
grid_width = 140
grid_height = 140
start = 60
dt = 0.5
decimals = 3
openfast = "5.0"
output = "wind"

[override."1.2"]
yaw = [8]
ti = 0.2
duration = 100
safety_factor = 1.1
analysis = "both"

[[user_case]]
name = "own"
model = "NTM"
speeds = ["rated"]
seeds = 1
shear = 0.35
event = "grid_loss"
event_delay = 10
"""


def timed(header, minutes, count, row):
    times = (datetime(2021, 1, 1) + timedelta(minutes=minutes * n) for n in range(count))
    return header + "\n" + "".join(f"{time:%Y-%m-%d %H:%M},{row(n)}\n" for n, time in enumerate(times))


def wind(n):
    return 9 + 4 * math.sin(n / 5) + n % 3 / 4


def point(name, kind, height, **columns):
    listed = [{"column_name": column, "statistic_type_id": statistic} for statistic, column in columns.items()]
    return {
        "name": name,
        "measurement_type_id": kind,
        "height_m": height,
        "mounting_arrangement": [{"mounting_type_id": "side", "boom_orientation_deg": 315}],
        "logger_measurement_config": [{"column_name": listed}],
    }


POINTS = [
    point("Top", "wind_speed", 80, avg="Speed_80m", sd="Speed_80m_SD"),
    point("Low", "wind_speed", 40, avg="Speed_40m"),
    point("Vane", "wind_direction", 78, avg="Direction_78m"),
]
SITE = {
    "format": 1,
    "hub_height": 80,
    "long_term_mean": 7.5,
    "weibull": {"scale": 8.5, "shape": 2.1},
    "v50": 38.5,
    "shear": 0.15,
    "hub_air_density": 1.2,
    "cct": 1.05,
    "sector_shear": [0.1, 0.2],
    "climate": {"bin_width": 5, "shares": [[0.1, 0.2, 0.1, 0.05], [0.15, 0.25, 0.1, 0.05]]},
    "turbulence": {
        "wind_speed": [2, 10, 30],
        "sigma_rep": [0.8, 1.6, 3.6],
        "sigma_mean": [[0.6, 1.2, 3.0], [0.6, 1.3, 3.1]],
        "sigma_std": [[0.1, 0.2, 0.3], [0.1, 0.2, 0.3]],
        "sigma_p90": [[0.7, 1.5, 3.4], [0.7, 1.6, 3.5]],
    },
}
TEXTS = {
    "IEC.ipt": POSITIONAL_IPT,
    "keyed.ipt": "si_unit = True\nt1 = 30\nwtc = 1\ncatg = B\nslope_deg = 0\niec_edition = 3\nhh = 90\ndia = 126\n"
    "vin = 3\nvrated = 11.4\nvout = 25\nconditions:\n- EOGR+2.0\n- NWP10.0\n",
    "project.toml": PROJECT,
    "ti.csv": "wind_speed,ti_rep\n3,0.29\n8,0.18\n15,0.15\n25,0.13\n",
    "points.csv": "time,u_90,v_90,speed_70 (m/s)\n0,10,0.5,9\n4,10.5,-0.2,9.8\n8,11,0.1,10\n12,9.5,-0.3,9.1\n",
    "order.toml": ORDER + 'model = "kaimal"\nmeasured = "points.csv"\n',
    "gust.toml": ORDER + 'model = "mann"\n[mann]\ngamma = 3\n[[gust]]\nsize = 5\ntime = 8\nduration = 1\n',
    "gust.csv": "time,speed,direction\n0,10,0\n60,10.5,0\n63,16,5\n70,10,15\n",
    "mast.csv": timed(
        "Timestamp,Speed_80m,Speed_80m_SD,Speed_40m,Direction_78m",
        10,
        150,
        lambda n: f"{wind(n):.2f},{0.1 * wind(n) + n % 4 / 10:.2f},{0.9 * wind(n):.2f},{n * 7 % 360}",
    ),
    "cleaning.csv": "Sensor,Start,Stop\nAll,2021-01-01 01:00,2021-01-01 02:00\n"
    "Speed_40m,2021-01-01 05:00,2021-01-01 06:30\n",
    "station.json": json.dumps({"measurement_location": [{"measurement_point": POINTS}]}, indent=1),
    "reference.csv": timed(
        "DateTime,WS50m_m/s,WD50m_deg,T2M_degC,PS_hPa",
        60,
        30,
        lambda n: f"{0.8 * wind(6 * n + 3):.2f},{n * 42 % 360},{5 + n % 7}.5,{990 + n % 5}.5",
    ),
    "airport.csv": timed(
        "valid,station,tmpf,dwpf,relh,p01i,alti,elevation,wxcodes",
        60,
        8,
        lambda n: f"ABC,{28 + n}.5,25.0,{90 - n}.0,0.0{n},29.92,120,{('-FZRA BR', 'M', '+SN')[n % 3]}",
    ),
    "operating.csv": "wind_speed,rotor_speed,pitch\n3,6.97,0\n11.4,12.1,0\n25,12.1,23.5\n",
    "layout.csv": "name,x,y\nA1,0,0\nA2,40,390\n",
    "degrees.csv": "name,latitude,longitude\nA1,55.5,8.1\nA2,55.504,8.101\n",
    "curves.csv": "wind_speed,power_kw,ct\n4,100,0.8\n12,1700,0.64\n25,1700,0.15\n",
    "climate.csv": "direction,frequency,A,k\n0,0.2,8,2.1\n120,0.3,9,2.2\n240,0.5,10,2.3\n",
    "ambient.csv": "wind_speed,direction,count,ti_mean,ti_std\n5,0,90,0.14,0.04\n5,180,80,0.15,0.04\n"
    "15,0,70,0.11,0.02\n15,180,60,0.12,0.02\n",
    "flow.csv": "name,direction,speed_up,turning,inflow,shear,cct\nA1,0,1.02,1,2,0.15,1\nA1,180,0.98,-1,-2,0.2,1\n"
    "A2,0,1.05,0,3,0.1,1.05\nA2,180,1.01,2,1,0.12,1.05\n",
    "shutdown.csv": "name,direction_from,direction_to,speed_from,speed_to\nA1,350,20,,11\nA2,170,200,5,11\n",
    "site.json": json.dumps(SITE, indent=1),
    "turbine.wtg": WTG,
    "rose.tab": TAB,
    "foreign.wnd": "! A gust\n0 10 0 0 0 0.2 0 0 1\n5 10 0 0 0 0.2 0 0 1\n9 12.5 4 0.5 0.1 0.2 0.1 2 1\n",
}


def run(line):
    """The exit status of a command line, and all that it printed."""
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
        try:
            main(line.split())
        except SystemExit as stop:
            return stop.code, printed.getvalue()


def workbook(text):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for line in text.splitlines():
        book.active.append([cell if cell[0].isalpha() else float(cell) for cell in line.split(",")])
    book.save(file)
    return file.getvalue()


def write_boxes():
    """A box of each kind in the folder boxes."""
    for name in ("a.hawc2", "b.wnd", "c.wnd --for-inflowwind"):
        status, printed = run(f"convert set/NTM11.0_S01.bts boxes/{name}")
        assert status == 0, printed
    boxes.pack_hawc("boxes/t-{}.bin", boxes.noise(40, 5, 7))
    Path("boxes/t.hawc").write_text(boxes.HAWC_TEXT)
    Path("boxes/t.sum").write_text(boxes.HAWC_SUMMARY)
    boxes.pack_hawc("boxes/m_{}.bin", boxes.noise(40, 5, 7))
    boxes.inflow_input("boxes", **boxes.hawc_keys(ScaleMethod=2, WindProfile=1))
    boxes.pack_wnd("boxes/old.wnd", 900 * boxes.noise(40, 7, 5), 0)
    Path("boxes/old.sum").write_text(boxes.summary_text("T  Clockwise"))
    boxes.pack_wnd("boxes/bare.wnd", 900 * boxes.noise(40, 7, 5), 4, percentages=(10, 8, 5), centre=90)


def write_samples():
    """Fill the current folder."""
    for name, text in TEXTS.items():
        Path(name).write_bytes(text.encode())
    write_model(Path("model"))
    for line in (SET, "turb set --jobs 1", f"{STUDY} --ti 0.13 --ti-std 0.02 --v50 40 --shear 0.2 --slope 2 -o farm"):
        status, printed = run(line)
        assert status == 0, printed
    write_boxes()
    time = np.arange(61) / 4
    for case in manifest("set")["cases"]:
        Path("set", case["fst_file"]).with_suffix(".outb").write_bytes(binary(time, {("M", "kN-m"): np.cos(3 * time)}))
