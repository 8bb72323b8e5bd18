"""A whole set in memory: its cases and the bytes of every file."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.formats import manifest
from iecwind.formats.inflowwind import format_inflow
from iecwind.formats.wnd import format_wnd
from iecwind.loadset.basis import Basis, resolve
from iecwind.loadset.cases import Wind, block_cases, expand
from iecwind.loadset.conditions import Condition, uniform_wind
from iecwind.loadset.record import block_count, plain_values, set_inputs
from iecwind.loadset.series import Series, read_series
from iecwind.loadset.settings import Settings
from iecwind.loadset.site_turbulence import SiteTurbulence
from iecwind.loadset.timing import LONGEST_TRANSIENT
from iecwind.loadset.turbulent import TurbulentWind, assign_seeds
from iecwind.loadset.unused import unused_choices

if TYPE_CHECKING:
    from iecwind.simulation.openfast.model import Model

MAX_TOTAL_ROWS = 5_000_000


@dataclass(frozen=True)
class LoadSet:
    """``inputs`` holds every value that shaped the set, defaults included; ``files`` maps names to bytes.

    ``counts`` has one row for each product of speeds, seeds, variants and yaw errors. ``folder`` is the one
    place where the paths to a model hold.
    """

    inputs: dict[str, Any]
    cases: tuple[Case, ...]
    counts: tuple[dict[str, Any], ...]
    files: dict[str, bytes]
    notices: tuple[str, ...]
    folder: Path | None = None


def build_set(settings: Settings) -> LoadSet:
    """Check ``settings`` and work out the whole set, without writing anything."""
    notices: list[str] = []
    model = None
    if settings.model:
        from iecwind.loadset.with_model import fitted_to
        from iecwind.simulation.openfast.model import read_model

        model = read_model(settings.model)
        settings = fitted_to(model, settings, notices)
    elif settings.controller or settings.operating_table or settings.key_tables():
        raise InputError("controller, operating_table and keys change an OpenFAST model, and none is given")
    site = None
    if settings.site:
        from iecwind.loadset.for_site import fitted_to_site

        settings, site = fitted_to_site(settings, notices)
    basis = resolve(settings)
    notices += basis.notices
    series = read_series(settings.series, basis, notices) if settings.series else None
    return assemble(basis, series, notices, model, site)


def assemble(
    basis: Basis,
    series: Series | None,
    notices: list[str],
    model: "Model | None" = None,
    site: SiteTurbulence | None = None,
) -> LoadSet:
    """The set of a checked basis, with the series, the model and the site's turbulence that its settings name."""
    settings, site = basis.settings, _ti_table(basis, notices) or site
    blocks = expand(basis, site, series)
    winds = {wind.code: wind for block in blocks for at_speed in block.winds for wind in at_speed}
    _require_few_rows(winds, settings.dt)
    boxes = [wind for wind in winds.values() if isinstance(wind, TurbulentWind)]
    if settings.ti_table and not any(wind.model == "NTM" for wind in boxes):
        raise InputError("ti_table would change none of the chosen cases: it replaces NTM, and none of them has NTM")
    seeds = assign_seeds(boxes, settings.master_seed)
    cases = [case for block in blocks for case in block_cases(block, basis, seeds)]

    notices += unused_choices(basis, blocks, cases)
    inputs = set_inputs(basis)
    texts: dict[str, str] = {}
    if boxes:
        from iecwind.loadset.boxes import plan_boxes

        plan = plan_boxes(basis, notices)
        if plan.length >= settings.start + settings.duration and any(
            c.seed and c.run_time > plan.length for c in cases
        ):
            notices.append(f"Some runs last longer than the boxes' {plan.length:g} s, so the wind repeats.")
        table = site and {"speed": site.speeds, "sigma": site.sigmas}
        inputs |= plan.inputs() | {"ti_table": table, "ti_outside": settings.ti_outside}
        texts |= {f"{wind.code}.inp": plan.turbsim_input(wind, seeds[wind.code]) for wind in boxes}
    for code, case in {case.code: case for case in cases}.items():
        texts |= _wind_files(winds[code], case, basis)
    files = {name: text.encode("ascii") for name, text in texts.items()}
    if model and settings.model:
        from iecwind.loadset.with_model import model_files

        cases, runs = model_files(model, settings, blocks, cases, files, notices)
        files |= runs
        inputs |= {"model": settings.model.name, "keys": settings.keys}
    inputs = plain_values(inputs)
    files[manifest.CASE_TABLE] = manifest.format_case_table(cases).encode("ascii")
    files[manifest.NAME] = manifest.format_manifest(inputs, cases, files).encode("ascii")
    counts, folder = tuple(map(block_count, blocks)), settings.output if model else None
    return LoadSet(inputs, tuple(cases), counts, files, tuple(notices), folder)


def _ti_table(basis: Basis, notices: list[str]) -> SiteTurbulence | None:
    settings = basis.settings
    if settings.ti_table:
        from iecwind.loadset.ti_table import read_ti_table

        return read_ti_table(settings.ti_table, basis, notices)
    if (
        settings.ti_column
        or settings.ti_unit
        or settings.ti_kind
        or (settings.ti_outside != "error" and not settings.site)
    ):
        raise InputError("ti_column, ti_unit, ti_kind and ti_outside describe a ti_table, and none is given")
    return None


def _require_few_rows(winds: Mapping[str, Wind], dt: float) -> None:
    events = sum(isinstance(wind, Condition) and wind.model not in ("NWP", "EWM") for wind in winds.values())
    if events * LONGEST_TRANSIENT / dt > MAX_TOTAL_ROWS:
        raise InputError(
            f"{events:,} transients at dt {dt:g} s pass the limit of {MAX_TOTAL_ROWS:,} rows a set; "
            "raise dt or split the set"
        )


def _wind_files(wind: Wind, case: Case, basis: Basis) -> dict[str, str]:
    settings, turbine = basis.settings, basis.turbine
    files = {} if isinstance(wind, TurbulentWind) else {case.wind_file: _wnd(wind, basis)}
    if case.inflow_file:
        files[case.inflow_file] = format_inflow(
            case.wind_file,
            hub_height=turbine.hub_height,
            diameter=turbine.diameter,
            direction=settings.direction,
            openfast=str(settings.openfast),
        )
    return files


def _wnd(wind: Condition | Series, basis: Basis) -> str:
    settings, header = basis.settings, {"code": wind.code, **basis.wind_inputs(), "shear": wind.shear}
    try:
        if isinstance(wind, Series):
            rows, title = wind.wind, "A time series of the user's"
            header = {key: header[key] for key in ("code", "hub_height", "diameter", "shear", "slope")}
        else:
            rows, title = uniform_wind(wind, basis), wind.title
        return format_wnd(
            rows,
            title,
            header,
            units=settings.units,
            decimals=settings.decimals,
            upflow_column=settings.upflow_column,
        )
    except InputError as error:
        raise InputError(f"{wind.code}: {error}") from None
