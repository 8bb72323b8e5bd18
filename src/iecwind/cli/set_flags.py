"""The flags that shape a set. ``gen`` and ``init`` both take them, and each is a field of ``Settings``."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

from iecwind.cli import options
from iecwind.cli.options import option


def with_set_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Put these flags in the place of a command's ``**`` parameter. Typer reads the options from the signature."""
    signature = inspect.signature(command)
    own = [parameter for parameter in signature.parameters.values() if parameter.kind != parameter.VAR_KEYWORD]
    shared = inspect.signature(_flags).parameters.values()
    command.__signature__ = signature.replace(parameters=[*own, *shared])  # type: ignore[attr-defined]
    return command


def _flags(
    wind_class: options.ClassOption = None,
    edition: options.EditionOption = None,
    vref: options.VrefOption = None,
    vave: options.VaveOption = None,
    iref: options.IrefOption = None,
    ti_slope: options.TiSlopeOption = None,
    offshore: Annotated[bool | None, option("Wind", "Exponent 0.14, or 0.2 (default).", "--offshore/--onshore")] = None,
    shear: Annotated[float | None, option("Wind", "Any other exponent of the normal profile.")] = None,
    slope: Annotated[float | None, option("Wind", "Upward inclination of the flow, degrees. Default 0.")] = None,
    direction: Annotated[float | None, option("Wind", "Turn the whole wind clockwise, degrees. Default 0.")] = None,
    weibull: Annotated[list[str] | None, option("Wind", "Scale,shape for fatigue weights. Default: Rayleigh.")] = None,
    turbine: options.TurbineOption = None,
    hub_height: options.HubHeightOption = None,
    diameter: options.DiameterOption = None,
    cut_in: Annotated[float | None, option("Turbine", "Cut-in wind speed, m/s.")] = None,
    rated: Annotated[float | None, option("Turbine", "Rated wind speed, m/s.")] = None,
    cut_out: Annotated[float | None, option("Turbine", "Cut-out wind speed, m/s.")] = None,
    overhang: Annotated[float | None, option("Turbine", "From the yaw axis to the rotor, m.")] = None,
    model: Annotated[
        Path | None, option("Turbine", "Your OpenFAST .fst: gives the rotor, and a .fst for each case.")
    ] = None,
    controller: Annotated[Path | None, option("Turbine", "The controller library, in place of DLL_FileName.")] = None,
    operating_table: Annotated[Path | None, option("Turbine", "Starting rotor speed and pitch by wind speed.")] = None,
    fixed_pitch: Annotated[
        bool | None, option("Turbine", "The blades cannot pitch. Default: by PCMode.", "--fixed-pitch/--variable-pitch")
    ] = None,
    dlc: options.DlcOption = None,
    case: Annotated[list[str] | None, option("Cases", "Single conditions, as in EOGR+2.0,EWM50.")] = None,
    series: Annotated[Path | None, option("Cases", "A table of time, speed and any other column of a .wnd.")] = None,
    state: Annotated[
        str | None, option("Cases", "The turbine in single conditions: operating (default), parked or locked.")
    ] = None,
    winds: Annotated[
        list[str] | None, option("Cases", "Only deterministic, turbulent, or models as in EOG,ECD.")
    ] = None,
    speeds: options.SpeedsOption = None,
    seeds: Annotated[int | None, option("Cases", "Seeds at each speed. Default: each DLC's own.")] = None,
    yaw: Annotated[list[str] | None, option("Cases", "Yaw errors where the standard is open. Default 0.")] = None,
    azimuth: Annotated[list[str] | None, option("Cases", "Rotor positions to sweep, as in 0,30,60,90.")] = None,
    ewm: Annotated[str | None, option("Cases", "DLC 6.1 to 6.3: turbulent, steady or both (default).")] = None,
    maintenance_speed: Annotated[float | None, option("Cases", "Wind speed of DLC 8.1, m/s. Default 18.")] = None,
    site: Annotated[Path | None, option("Site", "A site.json: class S with its wind, shear and turbulence.")] = None,
    ti_table: Annotated[Path | None, option("Site", "A table of TI or σ by speed, in place of NTM.")] = None,
    ti_column: Annotated[str | None, option("Site", "The table's column to use.")] = None,
    ti_unit: Annotated[str | None, option("Site", "That column holds: fraction, percent or sigma.")] = None,
    ti_kind: Annotated[str | None, option("Site", "That column is: representative or mean.")] = None,
    ti_outside: Annotated[str | None, option("Site", "Beyond its speeds: error (default), class or hold.")] = None,
    master_seed: Annotated[int | None, option("Boxes", "All seeds derive from this one. Default 1.")] = None,
    spectrum: Annotated[str | None, option("Boxes", "kaimal (default), mann or von-karman.")] = None,
    scale_iec: Annotated[
        int | None, option("Boxes", "σ: 0 by chance, 1 exact at the hub (default), 2 everywhere.")
    ] = None,
    duration: Annotated[float | None, option("Boxes", "Analysed time after the start-up, s. Default 600.")] = None,
    box_length: Annotated[float | None, option("Boxes", "Length of a box, s. Default: start + duration.")] = None,
    box_dt: Annotated[float | None, option("Boxes", "Time step of a box, s. Default 0.05.")] = None,
    margin: Annotated[float | None, option("Boxes", "Room for a floater's motion on each side, m.")] = None,
    grid_points: Annotated[list[str] | None, option("Boxes", "31, or 31,25 across and up. Default: the IEC's.")] = None,
    grid_width: Annotated[float | None, option("Boxes", "Width of the grid, m. Default: from the rotor.")] = None,
    grid_height: Annotated[float | None, option("Boxes", "Height of the grid, m. Default: from the rotor.")] = None,
    mann_length: Annotated[float | None, option("Boxes", "Mann's L, m. Default: 0.8 Λ1.")] = None,
    mann_gamma: Annotated[float | None, option("Boxes", "Mann's Γ. Default 3.9.")] = None,
    mann_alpha_epsilon: Annotated[float | None, option("Boxes", "Mann's αε^(2/3). Default: from σ.")] = None,
    measured: Annotated[Path | None, option("Boxes", "A table of measured wind that the boxes pass through.")] = None,
    gust: Annotated[str | None, option("Boxes", "Embed a gust at the hub of every box: peak or eog.")] = None,
    gust_size: Annotated[float | None, option("Boxes", "Its size, m/s. Default for eog: the standard's.")] = None,
    gust_time: Annotated[float | None, option("Boxes", "Its middle, s. Default: halfway through the duration.")] = None,
    gust_duration: Annotated[float | None, option("Boxes", "A peak's averaging time, or an eog's period, s.")] = None,
    target: Annotated[str | None, option("Solver", "openfast (default), hawc2 or bladed.")] = None,
    htc: Annotated[Path | None, option("Solver", "Your HAWC2 model: each case gets a copy with its wind.")] = None,
    htc_root: Annotated[
        Path | None, option("Solver", "The folder in which HAWC2 starts. Default: found from the htc.")
    ] = None,
    start: Annotated[float | None, option("Files", "Start-up time, s. Default 60.")] = None,
    dt: Annotated[float | None, option("Files", "Time step of a transient, s. Default 0.1.")] = None,
    decimals: Annotated[int | None, option("Files", "Decimals in a .wnd, 2 to 8. Default 3.")] = None,
    upflow_column: Annotated[
        bool | None, option("Files", "Add the ninth column, for FAST.Farm.", "--upflow-column")
    ] = None,
    units: Annotated[str | None, option("Files", "si (default), or english for .wnd files in ft/s.")] = None,
    openfast: options.OpenfastOption = None,
    lean: Annotated[
        bool | None, option("Files", "Short fault runs, binary output, no box kept.", "--lean/--no-lean")
    ] = None,
    after_stop: Annotated[
        float | None, option("Files", "A lean run ends this long after a stop, s. Default 60.")
    ] = None,
) -> None:
    """Only its signature is used."""
