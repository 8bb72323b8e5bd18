"""Sets of TurbSim inputs for the oracle's tests. Each wind's speed and sigma are given by the test."""

from tests.oracle.build import INFLOW, INPUTS, exponent, save, single

SETTINGS = {
    "vave": 8.5,
    "direction": 0,
    "openfast": "5.0",
    "overhang": 5,
    "margin": 2,
    "spectrum": "kaimal",
    "scale_iec": 1,
    "duration": 600,
    "box_dt": 0.05,
    "box_length": 660,
    "grid_width": 140,
    "grid_height": 140,
    "grid_points": [21, 21],
    "ti_table": None,
    "ti_outside": "error",
}
# Each code with its hub speed and sigma, for class IIB.
WINDS = {
    "NTM12.0_S01": (12, 2.044),
    "NTM12.0_S02": (12, 2.044),
    "NTM12.0_TI25_SH0.3_S01": (12, 3),
    "ETM12.0_S01": (12, 0.28 * (0.072 * 7.25 * 2 + 10)),
    "EWM50_S01": (42.5, 4.675),
    "EWM01_SH-0.1_S100": (34, 3.74),
}
NTM = "NTM12.0_S01.inp"


def turbsim_text(inputs, seed, speed, sigma, shear):
    old = inputs["openfast"] < "3.2"
    runtime = {
        "Echo": False,
        "RandSeed1": seed,
        "RandSeed2": '"RanLux"',
        **dict.fromkeys(["WrBHHTP", "WrFHHTP", "WrADHH"], False),
        "WrADFF": True,
        "WrBLFF": False,
        "WrADTWR": True,
        **({} if old else {"WrHAWCFF": False}),
        "WrFMTFF": False,
        "WrACT": False,
        **({"Clockwise": True} if old else {}),
        "ScaleIEC": inputs["scale_iec"],
    }
    grid = {
        "NumGrid_Z": inputs["grid_points"][1],
        "NumGrid_Y": inputs["grid_points"][0],
        "TimeStep": inputs["box_dt"],
        "AnalysisTime": inputs["box_length"],
        "UsableTime": '"ALL"',
        "HubHt": inputs["hub_height"],
        "GridHeight": inputs["grid_height"],
        "GridWidth": inputs["grid_width"],
        "VFlowAng": inputs["slope"],
        "HFlowAng": 0,
    }
    wind = {
        "TurbModel": '"IECKAI"' if inputs["spectrum"] == "kaimal" else '"IECVKM"',
        "UserFile": '"unused"',
        "IECstandard": {"2": '"1-ED2"', "61400-2": '"2"'}.get(inputs["edition"], '"1-ED3"'),
        "IECturbc": f"{100 * sigma / speed:.6f}",
        "IEC_WindType": '"NTM"',
        "ETMc": "default",
        "WindProfileType": '"PL"',
        "ProfileFile": '"unused"',
        "RefHt": inputs["hub_height"],
        "URef": speed,
        "ZJetMax": "default",
        "PLExp": shear,
        "Z0": "default",
    }
    other = dict.fromkeys(["Latitude", "RICH_NO", "UStar", "ZI", "PC_UW", "PC_UV", "PC_VW"], "default")
    coherence = [*(f"{key}{axis}" for key in ("SCMod", "InCDec") for axis in "123"), "CohExp"]
    lines = ["TurbSim input"]
    for block in (runtime, grid, wind, {**other, "RICH_NO": 0}, dict.fromkeys(coherence, '"default"')):
        lines += ["", "--- block ---", *(f"{value}  {key}  - text" for key, value in block.items())]
    return "\n".join(lines) + "\n"


def write_turbulent(folder, winds=WINDS, changes=None):
    inputs = {**INPUTS, **SETTINGS, **(changes or {})}
    texts, cases = {}, []
    for seed, (code, (speed, sigma)) in enumerate(winds.items(), 101):
        shear = exponent(code, inputs)
        texts[f"{code}.inp"] = turbsim_text(inputs, seed, speed, sigma, shear)
        inflow = INFLOW.format(code=code, **inputs).replace("2      WindType", "3      WindType")
        if inputs["openfast"] < "3.5":
            inflow = inflow.replace("False  VelInterpCubic - flag\n", "")
        texts[f"{code}_InflowWind.dat"] = inflow
        cases.append(
            {
                **single(code, inputs["start"]),
                "code": code,
                "model": code[:3],
                "wind_speed": speed,
                "sigma": sigma,
                "shear": shear,
                "seed": seed,
                "turbsim_file": f"{code}.inp",
                "wind_file": f"{code}.bts",
                "inflow_file": f"{code}_InflowWind.dat",
            }
        )
    return save(folder, inputs, cases, texts)


def set_values(path, **values):
    lines = path.read_text().splitlines()
    for key, value in values.items():
        (index,) = (index for index, line in enumerate(lines) if f"  {key}  " in line)
        lines[index] = f"{value}  {key}  - text"
    path.write_text("\n".join(lines) + "\n")
