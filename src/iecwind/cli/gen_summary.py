"""What ``gen`` prints of a set: its inputs in words, its cases, and what to do next."""

import math
import shlex
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from iecwind.cli.output import Format, Row, counted, print_rows
from iecwind.core.case import SOLVERS, Case
from iecwind.files.sizes import size_text
from iecwind.formats.manifest import BLADED_TABLE, CASE_TABLE, HTC_FOLDER, RESULTS, TODO_FOLDER
from iecwind.loadset.build import LoadSet
from iecwind.standard.editions import SMALL

Inputs = Mapping[str, Any]

_WIDTH = 110
_ANALYSES = {"ultimate": "U", "fatigue": "F", "both": "F, U"}
_WINDS = {
    "NTM": "normal turbulence",
    "ETM": "extreme turbulence",
    "NWP": "steady wind",
    "EWM": "extreme wind",
    "EOG": "operating gust",
    "EDC": "direction change",
    "ECD": "coherent gust with a turn",
    "ECG": "coherent gust",
    "EWS": "extreme shear",
}
_SCALINGS = ("σ left to chance", "σ exact at the hub", "σ exact at every point")


def print_summary(load_set: LoadSet, style: Format, folder: Path, *, is_written: bool) -> None:
    """The inputs, defaults included, and the cases of each DLC as a product of their factors."""
    if style != "table":
        print_rows([_plain_row(count) if style == "csv" else count for count in load_set.counts], style)
        return
    inputs = load_set.inputs
    sections = {
        "Class": _class(inputs, load_set.cases),
        "Turbine": _turbine(inputs),
        "Wind": _wind(inputs, load_set.counts),
        "Times": _times(inputs),
        "Boxes": _boxes(inputs, load_set.cases),
        "Files": _files(inputs),
    }
    for title, sentences in sections.items():
        if sentences:
            _print_wrapped(" ".join(sentences), f"{title:<9}")
    print()
    print_rows([_row(count) for count in load_set.counts], style)
    print()
    _print_wrapped(_legend(load_set.counts))
    print()
    _print_outcome(load_set, folder, is_written)


def _print_wrapped(text: str, title: str = "") -> None:
    print(textwrap.fill(text, _WIDTH, initial_indent=title, subsequent_indent=" " * len(title), break_on_hyphens=False))


def _class(inputs: Inputs, cases: Sequence[Case]) -> list[str]:
    if inputs["class"] is None:
        return []
    standard = "IEC 61400-2" if inputs["edition"] == SMALL else f"IEC 61400-1 edition {inputs['edition']}"
    intensity = f"Iref {inputs['iref']:g}"
    if "ti_slope" in inputs:
        intensity = f"I15 {inputs['iref']:g}, a = {inputs['ti_slope']:g}"
    sentences = [
        f"{inputs['class']} of {standard}: Vref {inputs['vref']:g} m/s, Vave {inputs['vave']:g} m/s, {intensity}."
    ]
    if "site" in inputs:
        sentences.append(f"The site is {inputs['site']}.")
    if any(case.weight is not None for case in cases):
        weibull = inputs["weibull"]
        kind = f"Weibull, scale {weibull[0]:g} m/s and shape {weibull[1]:g}" if weibull else "Rayleigh"
        sentences.append(f"Fatigue weights: {kind}.")
    return sentences


def _turbine(inputs: Inputs) -> list[str]:
    overhang = f", overhang {inputs['overhang']:g} m" if "overhang" in inputs else ""
    sentences = [
        f"Hub height {inputs['hub_height']:g} m, rotor {inputs['diameter']:g} m{overhang}.",
        f"Cut-in {inputs['cut_in']:g}, rated {inputs['rated']:g} and cut-out {inputs['cut_out']:g} m/s.",
    ]
    if "model" in inputs:
        sentences.append(f"The model is {inputs['model']}{', with fixed pitch' if inputs.get('fixed_pitch') else ''}.")
    return sentences


def _wind(inputs: Inputs, counts: Sequence[Mapping[str, Any]]) -> list[str]:
    place = " (offshore)" if inputs["offshore"] else ""
    angles = f"slope {inputs['slope']:g} degrees, direction {inputs['direction']:g} degrees"
    sentences = [f"Shear exponent {inputs['shear']:g}{place}, {angles}."]
    if inputs.get("ti_table"):
        beyond = {"error": "", "class": ", and the class's beyond it", "hold": ", with its TI held beyond it"}
        sentences.append(f"NTM is the site's table{beyond[inputs['ti_outside']]}.")
    if inputs["ewm"] != "both" and any(count["model"] == "EWM" for count in counts):
        sentences.append(f"Where there is a choice, the extreme wind is {inputs['ewm']}.")
    return sentences


def _times(inputs: Inputs) -> list[str]:
    sentences = [f"{inputs['start']:g} s to start up, then a transient in steps of {inputs['dt']:g} s,"]
    sentences.append(f"or {inputs['duration']:g} s of turbulence.")
    if inputs.get("lean"):
        sentences.append(f"The set is lean: a run ends {inputs['after_stop']:g} s after a stop.")
    return sentences


def _boxes(inputs: Inputs, cases: Sequence[Case]) -> list[str]:
    if not _box_count(cases):
        return []
    ny, nz = inputs["grid_points"]
    half = inputs["grid_height"] / 2
    heights = f"from {inputs['hub_height'] - half:g} to {inputs['hub_height'] + half:g} m up"
    margin = f" with a margin of {inputs['margin']:g} m" if inputs["margin"] else ""
    return [
        f"{ny} x {nz} points, {inputs['grid_width']:g} m wide{margin}, {heights};",
        f"{inputs['box_length']:g} s in steps of {inputs['box_dt']:g} s.",
        _turbulence(inputs),
        f"master seed {inputs['master_seed']}.",
        *_constraints(inputs),
    ]


def _turbulence(inputs: Inputs) -> str:
    model = f"{inputs['spectrum'].title()} spectrum"
    if inputs["spectrum"] == "mann":
        model = f"Mann model with L {inputs['mann_length']:g} m and Γ {inputs['mann_gamma']:g}"
    if inputs.get("mann_alpha_epsilon"):
        return f"{model}, αε^(2/3) {inputs['mann_alpha_epsilon']:g} and no scaling,"
    if inputs.get("measured") and inputs["scale_iec"]:
        return f"{model}, scaled to meet σ on average,"
    return f"{model}, {_SCALINGS[inputs['scale_iec']]} (ScaleIEC {inputs['scale_iec']}),"


def _constraints(inputs: Inputs) -> list[str]:
    if inputs.get("measured"):
        return [f"Each passes through {inputs['measured']}."]
    if not inputs.get("gust"):
        return []
    size = "the standard's size" if inputs["gust_size"] is None else f"{inputs['gust_size']:g} m/s"
    shape = "an EOG" if inputs["gust"] == "eog" else "a peak"
    duration = f" over {inputs['gust_duration']:g} s" if inputs["gust_duration"] else ""
    return [f"Each holds {shape} of {size}{duration} at the hub, centred on {inputs['gust_time']:g} s."]


def _files(inputs: Inputs) -> list[str]:
    if "target" in inputs:
        model = f", as copies of {inputs['htc']}" if "htc" in inputs else ""
        return [f"For {SOLVERS[inputs['target']]}{model}. The uniform .wnd files are only for check and plot."]
    unit = "m/s" if inputs["units"] == "si" else "ft/s"
    columns = 9 if inputs["upflow_column"] else 8
    return [
        f"For OpenFAST {inputs['openfast']}. A .wnd has {columns} columns, {inputs['decimals']} decimals and {unit}."
    ]


def _legend(counts: Sequence[Mapping[str, Any]]) -> str:
    models = dict.fromkeys(count["model"] for count in counts)
    winds = ", ".join(f"{model} {_WINDS[model]}" for model in models if model in _WINDS)
    types = "U is an ultimate and F a fatigue analysis; the number is the safety factor. Yaw errors are in degrees."
    return f"{types} Winds: {winds}." if winds else types


def _print_outcome(load_set: LoadSet, folder: Path, is_written: bool) -> None:
    cases = load_set.cases
    files = counted(len(load_set.files), "file")
    print(f"{'Wrote' if is_written else 'Would write'} {files} to {folder}: {counted(len(cases), 'case')}.")
    runnable = sum(case.fst_file is not None for case in cases)
    if "model" in load_set.inputs:
        print(f"With an .fst in runs/: {runnable:,}. Left out: {len(cases) - runnable:,}.")
    boxes = _box_count(cases)
    if boxes:
        ny, nz = load_set.inputs["grid_points"]
        bytes_a_point = 12 if load_set.inputs.get("target") == "hawc2" else 6
        size = bytes_a_point * ny * nz * load_set.inputs["box_length"] / load_set.inputs["box_dt"]
        total = f" each, {size_text(boxes * size)} in all" if boxes > 1 else ""
        print(f"{counted(boxes, 'turbulence box')} to make: about {size_text(size)}{total}.")
    if not is_written:
        print("Next: the same command without --dry-run.")
        return

    print(f"{folder / CASE_TABLE} lists each case with its files.")
    if "target" in load_set.inputs:
        _print_wrapped(" ".join(_for_other_solver(load_set, folder)))
    elif not runnable and load_set.inputs["units"] == "si":
        print("To run one by hand, put its inflow_file on the InflowFile line of your .fst.")
    name = shlex.quote(folder.as_posix())
    steps = {f"check {name}": "audits the winds", f"plot {name}": "shows them"}
    if runnable:
        steps[f"run {name} --dry-run"] = "estimates the time and disk of the simulations"
    elif boxes:
        steps[f"turb {name}"] = "makes the boxes"
    if "target" in load_set.inputs:
        steps[f"loads {name}"] = f"reads the results, once you have run {SOLVERS[load_set.inputs['target']]}"
    print("Next:")
    width = max(map(len, steps))
    for line, purpose in steps.items():
        print(f"  iecwind {line:<{width}}  {purpose}")


def _for_other_solver(load_set: LoadSet, folder: Path) -> list[str]:
    """Where the cases are, and what their user has to do."""
    unfinished = sum(case.to_set is not None for case in load_set.cases)
    ready = sum(not (case.to_set or case.left_out) for case in load_set.cases)
    if load_set.inputs["target"] == "bladed":
        sentences = [f"Enter the values of {folder / BLADED_TABLE} in Bladed."]
        if _box_count(load_set.cases):
            sentences.append("Take the TIs of a box from its .sum.")
        if unfinished:
            sentences.append(f"Its column to_set asks for more in {counted(unfinished, 'case')}.")
        return [*sentences, f"Name each run after its id, and put the results into {folder / RESULTS}."]
    sentences = []
    if ready:
        sentences.append(f"{folder / HTC_FOLDER} has {counted(ready, 'case')} in which only the wind is set.")
    if unfinished:
        sentences.append(f"{folder / TODO_FOLDER} has {counted(unfinished, 'case')} in which you must set the turbine.")
    if "htc" not in load_set.inputs:
        sentences.append("Include each file in your wind block, and set the time and the output that it names.")
        sentences.append("--htc does that for you.")
    return sentences


def _box_count(cases: Sequence[Case]) -> int:
    return len({case.box_input for case in cases} - {None})


def _plain_row(count: dict[str, Any]) -> Row:
    lengths = {key: len(count[key]) for key in ("speeds", "yaws")}
    return count | lengths | {"sweep": " x ".join(_sweep_factors(count))}


def _sweep_factors(count: dict[str, Any]) -> list[str]:
    return [f"{size} {axis}" for axis, size in count["sweep"].items()]


def _row(count: dict[str, Any]) -> Row:
    factors = [str(len(count["speeds"])), str(count["seeds"]), str(len(count["yaws"]))]
    wind_variants = count["variants"] // math.prod(count["sweep"].values())
    if wind_variants > 1:
        factors.append(f"{wind_variants} variants")
    return {
        "DLC": count["dlc"],
        "wind": count["model"],
        "turbine": count["turbine"],
        "type": f"{_ANALYSES[count['analysis']]} {count['safety_factor']:g}",
        "m/s": _span(count["speeds"]),
        "yaw": _span(count["yaws"]),
        "speeds x seeds x yaws": " x ".join([*factors, *_sweep_factors(count)]),
        "cases": count["cases"],
    }


def _span(values: Sequence[float]) -> str:
    texts = list(dict.fromkeys(f"{value:.4g}" for value in values))
    return ",".join(texts) if len(texts) <= 4 else f"{min(values):.4g} to {max(values):.4g}"
