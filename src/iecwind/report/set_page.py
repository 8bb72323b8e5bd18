"""One self-contained HTML page that shows a set as it is on disk."""

from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from iecwind.core.case import SOLVERS, Case
from iecwind.core.errors import InputError
from iecwind.files.templates import render
from iecwind.formats.manifest import Manifest, read_manifest
from iecwind.formats.wnd import read_wnd
from iecwind.report.cells import cell
from iecwind.report.figures import embedded
from iecwind.report.ti_plot import class_figure
from iecwind.report.wind_plot import wind_strips
from iecwind.standard.classes import wind_class

PAGE = "report.html"
_CASE_COLUMNS = ("id", "wind_speed", "sigma", "shear", "yaw", "nac_yaw", "seed", "weight")
_FILE_COLUMNS = {"openfast": ("inflow_file",), "hawc2": ("htc_file", "to_set"), "bladed": ("wind_file", "to_set")}


def set_page(folder: Path, loads: dict[str, Any] | None = None) -> str:
    """The inputs, the cases, the TI curves and every transient; before them the section on loads, if given."""
    manifest = read_manifest(folder)
    columns = [*_CASE_COLUMNS, *_FILE_COLUMNS[manifest.target], "note"]
    other_solver = None
    if manifest.target != "openfast":
        other_solver = SOLVERS[manifest.target]
        # There the wind is turned, and the nacelle is not.
        columns.remove("nac_yaw")
    try:
        return render(
            "set.html",
            name=folder.resolve().name,
            loads=loads,
            inputs={key: cell(value) for key, value in manifest.inputs.items() if value not in (None, [], {})},
            case_count=len(manifest.cases),
            groups=_groups(manifest, columns),
            case_columns=columns,
            other_solver=other_solver,
            unfinished=sum(case.to_set is not None for case in manifest.cases),
            ti_picture=_ti_picture(manifest),
            families=_transients(folder, manifest),
        )
    except (KeyError, TypeError) as error:
        raise InputError(f"{folder}: its manifest is damaged at {error}") from None


def _groups(manifest: Manifest, columns: list[str]) -> list[dict[str, Any]]:
    """The cases by DLC and kind of wind."""
    grouped = defaultdict(list)
    for case in manifest.cases:
        grouped[case.dlc, _wind_in_words(case), case.event].append(case)
    return [_group(cases, columns) for cases in grouped.values()]


def _wind_in_words(case: Case) -> str:
    if case.model != "EWM":
        return case.model
    return "EWM, turbulent" if case.is_turbulent else "EWM, steady"


def _group(cases: list[Case], columns: list[str]) -> dict[str, Any]:
    first = cases[0]
    event = ", " + first.event.replace("_", " ") if first.has_event else ""
    return {
        "dlc": first.dlc or "single",
        "wind": _wind_in_words(first),
        "turbine": first.state + event,
        "analysis": first.analysis,
        "safety_factor": cell(first.safety_factor),
        "statistic": cell(first.statistic),
        "wind_speed": _span(sorted({case.wind_speed for case in cases})),
        "yaw": _span(sorted({case.yaw for case in cases})),
        "rows": [[cell(getattr(case, column)) for column in columns] for case in cases],
    }


def _span(values: list[float]) -> str:
    return cell(values) if len(values) <= 4 else f"{values[0]:g} to {values[-1]:g} ({len(values)})"


def _ti_picture(manifest: Manifest) -> str | None:
    inputs = manifest.inputs
    if inputs["class"] is None:
        return None
    v_ref, v_ave, i_ref, ti_slope = (
        None if inputs.get(key) is None else manifest.number(key) for key in ("vref", "vave", "iref", "ti_slope")
    )
    design = wind_class(
        str(inputs["class"]), edition=inputs["edition"], v_ref=v_ref, v_ave=v_ave, i_ref=i_ref, ti_slope=ti_slope
    )
    turbulent = [case for case in manifest.cases if case.model in ("NTM", "ETM")]
    used = sorted({(case.wind_speed, case.sigma) for case in turbulent if case.sigma is not None})
    speeds = np.array([manifest.number("cut_in"), manifest.number("cut_out"), *(speed for speed, _ in used)])
    return embedded(class_figure(design, speeds, used))


def _transients(folder: Path, manifest: Manifest) -> dict[str, list[dict[str, str]]]:
    users = defaultdict(list)
    for case in manifest.cases:
        if not case.is_turbulent and case.model not in ("NWP", "EWM"):
            users[case.wind_file].append(case)
    winds = (read_wnd(folder / name)[0] for name in users)
    strips = wind_strips(winds, manifest.number("hub_height"), manifest.number("diameter"))
    families = defaultdict(list)
    for (name, cases), figure in zip(users.items(), strips, strict=True):
        dlcs = ", ".join(dict.fromkeys(f"DLC {case.dlc}" for case in cases if case.dlc))
        caption = ", ".join(filter(None, [f"{cases[0].wind_speed:g} m/s", dlcs]))
        families[cases[0].model].append({"name": name, "caption": caption, "picture": embedded(figure)})
    return families
