"""A set for a user's OpenFAST model: its dimensions, and a runnable .fst for each case."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.formats.openfast_version import release, since
from iecwind.loadset.cases import Block
from iecwind.loadset.settings import Settings
from iecwind.simulation.events import NotPossibleError, RotorState, scenario_of
from iecwind.simulation.openfast.case_files import CaseWriter, fst_name
from iecwind.simulation.openfast.keys import case_changes
from iecwind.simulation.openfast.model import Model
from iecwind.simulation.openfast.notices import missing_controller, model_notices


def fitted_to(model: Model, settings: Settings, notices: list[str]) -> Settings:
    """``settings`` with the model's dimensions and OpenFAST version, where they state none."""
    if settings.output is None:
        raise InputError("with a model, the settings need output: the paths in the .fst files start there")
    if settings.units.lower() != "si":
        raise InputError("OpenFAST reads SI only, so a model needs units si")
    for key, value in model.dimensions().items():
        if (stated := getattr(settings, key)) is None:
            settings = replace(settings, **{key: value})  # type: ignore[arg-type]
        elif abs(abs(stated) - value) > 0.005 * value:
            notices.append(f"{key} is set to {stated:g} m, but the model has {value:g} m.")
    if settings.openfast is None:
        if model.openfast is None:
            raise InputError(f"{settings.model}: its keys do not tell OpenFAST 3.4 from 3.5; say which with --openfast")
        return replace(settings, openfast=model.openfast)
    if model.openfast and since(release(str(settings.openfast)), "3.5") != since(model.openfast, "3.5"):
        raise InputError(f"openfast is {settings.openfast}, but the model has the layout of {model.openfast}")
    return settings


def model_files(
    model: Model,
    settings: Settings,
    blocks: Sequence[Block],
    cases: Sequence[Case],
    files: Mapping[str, bytes],
    notices: list[str],
) -> tuple[list[Case], dict[str, bytes]]:
    """The cases with their ``fst_file`` or the reason why they are left out, and the new files."""
    assert settings.output is not None
    writer, table = CaseWriter(model, settings.output), None
    for keys in settings.key_tables():
        writer.check(keys)
    if settings.operating_table:
        from iecwind.formats.operating_table import read_operating_table

        table = read_operating_table(settings.operating_table)
    common = [writer.controller_keys(settings.controller), settings.keys]
    if settings.controller is None:
        notices += missing_controller(model, settings.keys)
    own = {block.row.dlc: block.row.keys or {} for block in blocks}
    done: list[Case] = []
    written: dict[str, bytes] = {}
    for case in cases:
        operating_point = RotorState(*table.at(case.wind_speed)) if table else None
        try:
            values = case_changes(model, case, scenario_of(case, operating_point))
        except NotPossibleError as error:
            done.append(replace(case, left_out=str(error)))
            continue
        new = writer.files(case, values, [*common, own[case.dlc or ""]], files[str(case.inflow_file)])
        written |= new
        done.append(replace(case, fst_file=fst_name(case)))
    for (dlc, reason), count in Counter((case.dlc, case.left_out) for case in done if case.left_out).items():
        notices.append(f"DLC {dlc}: LEFT OUT, with no .fst for {count} of its cases: {reason}.")
    notices += model_notices(model, [case for case in done if case.fst_file], settings.keys, table is not None)
    return done, written
