"""Small sets for the oracle's tests, written from IEC 61400-1 without the oracle or the generators."""

import hashlib
import json
import re
from math import atan, cos, degrees, pi, radians, sin

INPUTS = {
    "edition": "4",
    "class": "IIB",
    "vref": 42.5,
    "iref": 0.14,
    "hub_height": 90,
    "diameter": 126,
    "cut_in": 3,
    "rated": 11.4,
    "cut_out": 25,
    "shear": 0.2,
    "slope": 0,
    "start": 60,
    "dt": 0.1,
    "decimals": 3,
    "units": "si",
}
# Each code with its hub speed in m/s.
SPEEDS = {
    "NWP07": 7,
    "EWM50": 59.5,
    "EWM01": 47.6,
    "EOGR+2.0": 13.4,
    "EOGO": 25,
    "EDC+I": 3,
    "EDC-07.5": 7.5,
    "ECD+R": 11.4,
    "ECD-R-2.0": 9.4,
    "EWSV+11.4": 11.4,
    "EWSH-25.0": 25,
}
INFLOW = """------- InflowWind input -------
Written by a test
--------------------------------
False  Echo           - flag
2      WindType       - uniform
{direction} PropagationDir - degrees
0      VFlowAng       - degrees
False  VelInterpCubic - flag
====== Steady ======
10     RefHt          - m
====== Uniform ======
"{code}.wnd" FileName_Uni - path
{hub_height} RefHt_Uni - m
{diameter} RefLength - m
====== Box ======
"{code}.bts" FileName_BTS - path
====== Output ======
       OutList
"Wind1VelX"
END
"""


def exponent(code, inputs):
    if own := re.search(r"_SH([^_]+)", code):
        return float(own[1])
    return 0.11 if code.startswith("EWM") else inputs["shear"]


def rows(code, speed, inputs, eog_factor=3.3, ews_factor=0.2):
    model, dt, start = code[:3], inputs["dt"], inputs["start"]
    sign = -1 if "-" in code[3:5] else 1
    older = inputs["edition"] in ("2", "61400-2")
    beta = 6.4 if "_50Y" in code else 4.8
    sigma = inputs["iref"] * (5.6 + 0.75 * speed)
    if older:
        sigma = inputs["iref"] * (speed + (15 - speed) / (inputs["ti_slope"] + 1))
    if percent := re.search(r"_TI([^_]+)", code):
        sigma = float(percent[1]) * speed / 100
    size = inputs["diameter"] / min(21 if older else 42, 0.7 * inputs["hub_height"])
    ve1 = 1.12 * (57 if inputs["class"].endswith(",T") else inputs["vref"])
    unit, slope = 3.2808 if inputs["units"] == "english" else 1, radians(inputs["slope"])
    period = {"EOG": 14 if "_50Y" in code else 10.5, "EDC": 6, "ECD": 10, "ECG": 10, "EWS": 12}.get(model)

    def row(time, part):
        gust = turn = shear = 0
        if model == "EOG":
            peak = min(1.35 * (ve1 - speed), eog_factor * sigma / (1 + size / 10))
            if older:
                peak = beta * sigma / (1 + size / 10)
            gust = -0.74 * peak * sin(3 * pi * part) * sin(pi * part) ** 2
        elif model == "EDC":
            peak = degrees((beta if older else 4) * atan(sigma / speed / (1 + size / 10)))
            turn = min(180, peak) * sin(pi * part / 2) ** 2
        elif model == "ECG":
            gust = 15 * sin(pi * part / 2) ** 2
        elif model == "ECD":
            gust, turn = (peak * sin(pi * part / 2) ** 2 for peak in (15, 720 / max(speed, 4)))
        elif model == "EWS":
            shear = sign * 2 * (2.5 + ews_factor * 6.4 * sigma * size**0.25) / speed * sin(pi * part) ** 2
        return [
            time,
            unit * speed * cos(slope),
            sign * turn,
            unit * (speed + gust) * sin(slope),
            shear if code[3] == "H" else 0,
            exponent(code, inputs),
            shear if code[3] == "V" else 0,
            unit * gust * cos(slope),
            *([0] if inputs.get("upflow_column") else []),
        ]

    if period is None:
        return [row(0, 0)]
    steps = [k * dt for k in range(int(period / dt) + 1) if k * dt < period - 1e-9] + [period]
    return [row(0, 0)] * (start > 0) + [row(start + t, t / period) for t in steps]


def write_set(folder, speeds=SPEEDS, changes=None, **factors):
    inputs = {**INPUTS, "duration": 600, "direction": 0, "upflow_column": False, "openfast": "5.0", **(changes or {})}
    inputs.setdefault("vave", inputs["vref"] / 5)
    si = inputs["units"] == "si"
    texts, cases = {"cases.csv": "id\n"}, []
    for code, speed in speeds.items():
        header = {"iecwind": 1, "code": code, **{key: inputs[key] for key in INPUTS}}
        header["shear"] = exponent(code, inputs)
        if "ti_slope" in inputs:
            header["ti_slope"] = inputs["ti_slope"]
        lines = [f"! {key} = {value}" for key, value in header.items()] + ["! Free text: speed = fast"]
        for row in rows(code, speed, inputs, **factors):
            lines.append("\t".join(f"{value:9.{inputs['decimals']}f}" for value in row))
        texts[f"{code}.wnd"] = "\n".join(lines) + "\n"
        if si:
            texts[f"{code}_InflowWind.dat"] = INFLOW.format(code=code, **inputs)
        cases.append(
            {
                **single(code, inputs["start"]),
                "code": code,
                "model": code[:3],
                "wind_speed": speed,
                "shear": exponent(code, inputs),
                "wind_file": f"{code}.wnd",
                "inflow_file": f"{code}_InflowWind.dat" if si else None,
                "turbsim_file": None,
            }
        )
    return save(folder, inputs, cases, texts)


def single(code, start):
    """The fields of a case with no DLC and no event."""
    fields = {"id": code, "dlc": None, "yaw": 0, "state": "operating", "event": "none", "analysis": "ultimate"}
    return fields | {"analysis_start": start, "event_time": None, "run_time": start + 120}


def save(folder, inputs, cases, texts):
    for name, text in texts.items():
        (folder / name).write_bytes(text.encode())
    files = {name: hashlib.sha256(text.encode()).hexdigest() for name, text in texts.items()}
    manifest = {"format": 1, "inputs": inputs, "cases": cases, "files": files}
    (folder / "manifest.json").write_text(json.dumps(manifest, indent=1))
    return folder


def replace(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


def edit_manifest(folder, edit):
    manifest = json.loads((folder / "manifest.json").read_text())
    edit(manifest)
    (folder / "manifest.json").write_text(json.dumps(manifest))


def edit_row(path, time, edit):
    """Replace the fields of the row at `time` by edit(fields)."""
    (line,) = (line for line in path.read_text().splitlines() if line.split()[0] == f"{time:.3f}")
    replace(path, line, "\t".join(edit(line.split())))
