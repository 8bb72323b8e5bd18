"""A whole set in memory: its cases and the bytes of every file."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from iecwind.core.case import Case
from iecwind.core.constraints import MeasuredWind
from iecwind.core.errors import InputError
from iecwind.formats import manifest
from iecwind.loadset.basis import Basis, resolve
from iecwind.loadset.cases import added_timings, block_cases, expand, require_distinct_ids
from iecwind.loadset.parts import Winds
from iecwind.loadset.record import (
    beyond_operation,
    block_count,
    chosen_box_keys,
    plain_values,
    set_inputs,
    unused_choices,
)
from iecwind.loadset.series import Series, read_series
from iecwind.loadset.settings import Settings
from iecwind.loadset.sweep import ModelPoint
from iecwind.loadset.targets import TARGETS
from iecwind.loadset.targets.choices import solver_of
from iecwind.loadset.targets.draft import Draft
from iecwind.loadset.turbulent import SiteTurbulence, TurbulentWind, assign_seeds
from iecwind.loadset.wind_files import require_few_rows, wind_files

if TYPE_CHECKING:
    from iecwind.simulation.openfast.model import Model


@dataclass(frozen=True)
class LoadSet:
    """``inputs`` holds every value that shaped the set, defaults included; ``files`` maps names to bytes.

    ``counts`` has one row for each product of speeds, seeds, variants and yaw errors. ``folder`` is the one
    place where the paths to a model hold. ``added_timings`` has the ids that the default sweep of event times adds.
    ``winds`` is what the uniform winds were worked out from.
    """

    inputs: dict[str, Any]
    cases: tuple[Case, ...]
    counts: tuple[dict[str, Any], ...]
    files: dict[str, bytes]
    notices: tuple[str, ...]
    folder: Path | None = None
    added_timings: frozenset[str] = frozenset()
    winds: Winds | None = None


def build_set(settings: Settings) -> LoadSet:
    """Check ``settings`` and work out the whole set, without writing anything."""
    # A model, a site and a table each need modules that a plain set starts sooner without.
    notices: list[str] = []
    model = site = series = measured = None
    # This comes first, so that no OpenFAST model is read for another solver.
    solver, _ = solver_of(settings)
    if settings.model:
        from iecwind.loadset.model_settings import fitted_to_model
        from iecwind.simulation.openfast.model import read_model

        model = read_model(settings.model)
        settings, remarks = fitted_to_model(settings, model)
        notices += remarks
    elif settings.controller or settings.operating_table or settings.key_tables():
        raise InputError("controller, operating_table and keys change an OpenFAST model, and none is given")
    elif settings.fixed_pitch and solver.name == "openfast":
        raise InputError("fixed_pitch describes an OpenFAST model, and none is given")
    if settings.measured:
        from iecwind.loadset.measured import fitted_to_measured

        winds = resolve(replace(settings, site=None)).winds
        hub_height = winds.design.turbine.hub_height
        settings, measured, remarks = fitted_to_measured(settings, settings.measured, hub_height, winds.shear)
        notices += remarks
    if settings.site:
        from iecwind.loadset.for_site import fitted_to_site

        settings, site, remarks = fitted_to_site(settings, settings.site)
        notices += remarks

    basis = resolve(settings)
    notices += basis.notices
    if settings.series:
        series, remarks = read_series(settings.series, basis.winds, basis.layout.decimals)
        notices += remarks
    if basis.ti_table:
        from iecwind.loadset.ti_table import read_ti_table

        site, remarks = read_ti_table(basis.ti_table, basis.design)
        notices += remarks
    load_set = assemble(basis, series, model, site, measured)
    return replace(load_set, notices=(*notices, *load_set.notices))


def assemble(
    basis: Basis,
    series: Series | None,
    model: "Model | None" = None,
    site: SiteTurbulence | None = None,
    measured: MeasuredWind | None = None,
) -> LoadSet:
    """The set of a checked basis, with the series, model, site's turbulence and record that its settings name."""
    model_set = None
    if model and basis.model:
        from iecwind.loadset.with_model import ModelSet

        model_set = ModelSet(model, basis.model, basis.design.turbine)
    model_points = model_set.points if model_set else lambda row: [ModelPoint()]
    blocks = expand(basis.selection, basis.winds, basis.timing, site, series, model_points)
    if basis.boxes.mann_alpha_epsilon is not None:
        from iecwind.loadset.set_boxes import with_stated_level

        blocks = with_stated_level(blocks, basis, has_site=site is not None)
    by_code = {wind.code: wind for block in blocks for at_speed in block.winds for wind in at_speed}
    require_few_rows(by_code, basis.winds.dt)
    turbulent = [wind for wind in by_code.values() if isinstance(wind, TurbulentWind)]
    if basis.ti_table and not basis.selection.winds and not any(wind.model == "NTM" for wind in turbulent):
        raise InputError("ti_table would change none of the chosen cases: it replaces NTM, and none of them has NTM")
    seeds = assign_seeds(turbulent, basis.boxes.master_seed)
    cases = [case for block in blocks for case in block_cases(block, basis.winds, basis.timing, seeds)]
    require_distinct_ids(cases)
    notices = unused_choices(basis, blocks, cases) + beyond_operation(basis, cases)
    inputs = set_inputs(basis)

    files: dict[str, bytes] = {}
    target = TARGETS[basis.solver.name]
    plan = None
    # A choice for boxes is checked also where there is no box.
    if turbulent or chosen_box_keys(basis.settings):
        from iecwind.loadset.boxes import plan_boxes

        plan, remarks = plan_boxes(basis.boxes, basis.winds, basis.timing, cases, measured, target.box_format)
    if plan and turbulent:
        from iecwind.loadset.set_boxes import box_files

        boxes = box_files(plan, basis, cases, turbulent, seeds, site)
        cases = boxes.cases
        files |= boxes.files
        inputs |= boxes.inputs
        notices += remarks + boxes.notices
    files |= wind_files(by_code, cases, basis.winds, basis.layout)

    draft = Draft(solver=basis.solver, cases=cases, by_code=by_code, winds=basis.winds, layout=basis.layout, boxes=plan)
    for_solver = target.files(draft)
    cases = for_solver.cases
    files |= for_solver.files
    inputs |= for_solver.inputs
    notices += for_solver.notices
    if model_set and basis.model:
        cases, run_files, remarks = model_set.files(cases, files)
        files |= run_files
        notices += remarks
        inputs |= {"model": basis.model.fst.name, "keys": basis.model.keys}

    inputs = plain_values(inputs)
    files = manifest.with_listings(inputs, cases, files)
    counts = tuple(block_count(block) for block in blocks)
    folder = basis.solver.folder if basis.model or basis.solver.htc or basis.solver.root else None
    return LoadSet(
        inputs, tuple(cases), counts, files, tuple(notices), folder, added_timings(blocks, cases), basis.winds
    )
