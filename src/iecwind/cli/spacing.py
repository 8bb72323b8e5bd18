"""``iecwind spacing``."""

import math
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
import typer

from iecwind.cli import options
from iecwind.cli.options import option
from iecwind.cli.output import FormatOption, notify, print_json, print_rows, require_new_names, save_rows
from iecwind.core.errors import InputError, require_range
from iecwind.loadset.basis import resolve
from iecwind.loadset.settings import Settings
from iecwind.loadset.speeds import hub_speeds
from iecwind.standard.distribution import Weibull

if TYPE_CHECKING:
    from iecwind.farm.spacing import Spacing

EXAMPLE = "iecwind spacing --class IIB --ti 0.12 --curves examples/curves.csv --diameter 90"


def command(
    context: typer.Context,
    wind_class: Annotated[str, option("Wind", "IIB, or a category alone for class II.", "--class", "--category")],
    edition: options.EditionOption = None,
    vref: options.VrefOption = None,
    vave: options.VaveOption = None,
    iref: options.IrefOption = None,
    ti_slope: options.TiSlopeOption = None,
    speeds: Annotated[list[str] | None, option("Wind", "To judge at. Default: as in farm; 15 with --ct.")] = None,
    curves: options.CurvesOption = None,
    ct: Annotated[float | None, option("Turbine", "One thrust coefficient, in place of the curves'.")] = None,
    diameter: options.DiameterOption = None,
    ti: options.AmbientTiOption = None,
    ti_std: options.AmbientTiStdOption = None,
    ti_table: options.AmbientTableOption = None,
    weibull: Annotated[list[str] | None, option("Site", "A,k for the wake loss. Default: the class's.")] = None,
    wake_decay: options.WakeDecayOption = None,
    wake_share: Annotated[float, option("Wakes", "Time in the wake: 1 (default), or 0.06 for a uniform rose.")] = 1.0,
    wohler: Annotated[float, option("Wakes", "The Wöhler slope. Default 10.")] = 10.0,
    style: FormatOption = "table",
    output: options.TableFileOption = None,
) -> None:
    """The least distance at which two turbines meet a turbulence category, and the wake loss against distance."""
    from iecwind.climate.ambient_files import NO_SPREAD, stated_ambient
    from iecwind.farm.curve_files import read_curves
    from iecwind.farm.park import wake_decay_of
    from iecwind.farm.spacing import study_spacing
    from iecwind.farm.suitability import judged_speeds

    require_new_names([output], [curves, ti_table])
    flags = options.given_settings(context.params, context.params)
    if re.fullmatch(r"(?i)\s*(A\+|[ABC])\s*", wind_class):
        flags["wind_class"] = f"II{wind_class}"
    basis = resolve(Settings(**{key: flags[key] for key in options.CLASS_KEYS if key in flags}))
    design = basis.design.wind_class
    ambient, cct = stated_ambient(ti, ti_std, ti_table and Path(ti_table))
    if ambient is None:
        raise InputError("give the ambient turbulence with --ti or --ti-table")
    if not ambient.std.any():
        notify([NO_SPREAD])
    turbine = read_curves(Path(curves)) if curves else None
    diameter = turbine.diameter if turbine and diameter is None else diameter
    if diameter is not None:
        require_range("diameter", diameter, 0.1, 1000, "m")
    low, high = judged_speeds(design, *((turbine.rated, turbine.cut_out) if turbine else (None, None)))
    usual = f"{math.ceil(low)}:{high:g}:1" if ct is None else "15"
    judged, wind = (
        np.array(hub_speeds(flags.get("speeds", (usual,)), basis.design)),
        Weibull.stated(flags.get("weibull", ()), design.v_ave),
    )
    decay = wake_decay_of(wake_decay, float(ambient.at(ambient.mean, np.array([wind.mean])).mean()) / wind.mean)
    choices: dict[str, Any] = {"cct": cct or 1.0, "wake_share": wake_share, "slope": wohler, "decay": decay}
    result = study_spacing(design, judged, ambient, turbine, ct, wind, **choices)
    rows = [row | ({"distance_m": row["distance"] * diameter} if diameter else {}) for row in result.rows]
    document = {
        "least_distance": result.least_distance,
        "least_distance_m": result.least_distance and diameter and result.least_distance * diameter,
        "wind_speed": result.wind_speed,
        "inputs": {"class": design.name, "edition": design.edition, "speeds": judged.tolist(), "wake_decay": decay}
        | {"wake_share": wake_share, "wohler": wohler, "cct": cct or 1.0, "weibull": [wind.scale, wind.shape]},
        "distances": rows,
    }
    if output:
        save_rows(output, rows, document)
    lines = _answer(result, document)
    if style == "json":
        print_json(document)
    elif style == "csv":
        notify(lines)
        print_rows(rows, style)
    else:
        print_rows([{key: round(v, 4) if isinstance(v, float) else v for key, v in row.items()} for row in rows], style)
        print("", *lines, sep="\n")


def _answer(result: "Spacing", document: dict[str, Any]) -> list[str]:
    inputs, least = document["inputs"], result.least_distance
    lines = [
        "Wake decay {wake_decay:.4g}; {wake_share:g} of the time in the wake; Wöhler slope {wohler:g}; ".format(
            **inputs
        )
        + "the loss is that of wind along the line, for A = {:.3g} m/s and k = {:g}.".format(*inputs["weibull"])
    ]
    if least is None:
        return [
            *lines,
            f"No distance meets class {inputs['class']}: the ambient TI is too high at {result.wind_speed:g} m/s.",
        ]
    metres = f" ({document['least_distance_m']:.0f} m)" if document["least_distance_m"] else ""
    why = ", where the standard stops counting a wake" if least == 10 else ""
    return [
        *lines,
        f"Class {inputs['class']} is met from {least:.3f} D{metres}{why}; {result.wind_speed:g} m/s governs.",
    ]
