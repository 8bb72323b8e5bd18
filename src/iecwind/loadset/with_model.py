"""A set for a user's OpenFAST model: its dimensions, and a runnable .fst for each case."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.formats.openfast_version import release, since
from iecwind.loadset.cases import Block
from iecwind.loadset.parts import ModelSetup
from iecwind.loadset.settings import Settings
from iecwind.simulation.events import NotPossibleError, RotorState, scenario_of
from iecwind.simulation.openfast.case_files import CaseWriter, fst_name
from iecwind.simulation.openfast.keys import case_changes
from iecwind.simulation.openfast.model import Model
from iecwind.simulation.openfast.notices import missing_controller, model_notices


def fitted_to_model(settings: Settings, model: Model) -> tuple[Settings, list[str]]:
    """``settings`` with the model's dimensions and OpenFAST version where they state none; and notices."""
    if settings.output is None:
        raise InputError("with a model, the settings need output: the paths in the .fst files start there")
    if settings.units.lower() != "si":
        raise InputError("OpenFAST reads SI only, so a model needs units si")
    values: dict[str, Any] = {}
    notices = []
    for key, value in model.dimensions().items():
        stated = getattr(settings, key)
        if stated is None:
            values[key] = value
        elif abs(abs(stated) - value) > 0.005 * value:
            notices.append(f"{key} is set to {stated:g} m, but the model has {value:g} m.")
    if settings.openfast is None:
        if model.openfast is None:
            raise InputError(f"{settings.model}: its keys do not tell OpenFAST 3.4 from 3.5; say which with --openfast")
        values["openfast"] = model.openfast
    elif model.openfast and since(release(str(settings.openfast)), "3.5") != since(model.openfast, "3.5"):
        raise InputError(f"openfast is {settings.openfast}, but the model has the layout of {model.openfast}")
    return replace(settings, **values), notices


def model_files(
    model: Model, setup: ModelSetup, blocks: Sequence[Block], cases: Sequence[Case], wind_files: Mapping[str, bytes]
) -> tuple[list[Case], dict[str, bytes], list[str]]:
    """The cases with their ``fst_file`` or the reason why they are left out, the new files, and notices."""
    writer = CaseWriter(model, setup.folder)
    for keys in setup.key_tables:
        writer.check(keys)
    table = None
    if setup.operating_table:
        from iecwind.formats.operating_table import read_operating_table

        table = read_operating_table(setup.operating_table)
    common_keys = [writer.controller_keys(setup.controller), setup.keys]
    notices = [] if setup.controller else missing_controller(model, setup.keys)
    keys_by_dlc = {block.row.dlc: block.row.keys or {} for block in blocks}

    done: list[Case] = []
    files: dict[str, bytes] = {}
    for case in cases:
        operating_point = RotorState(*table.at(case.wind_speed)) if table else None
        try:
            changes = case_changes(model, case, scenario_of(case, operating_point))
        except NotPossibleError as error:
            done.append(replace(case, left_out=str(error)))
            continue
        user_keys = [*common_keys, keys_by_dlc[case.dlc or ""]]
        files |= writer.files(case, changes, user_keys, wind_files[str(case.inflow_file)])
        done.append(replace(case, fst_file=fst_name(case)))

    left_out = Counter((case.dlc, case.left_out) for case in done if case.left_out)
    for (dlc, reason), count in left_out.items():
        notices.append(f"DLC {dlc}: LEFT OUT, with no .fst for {count} of its cases: {reason}.")
    notices += model_notices(model, [case for case in done if case.fst_file], setup.keys, table is not None)
    return done, files, notices
