"""A runnable .fst for each case of a set, from a user's OpenFAST model."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.loadset.model_keys import PlainKeys, list_notices, split_keys, variants
from iecwind.loadset.parts import ModelSetup
from iecwind.loadset.settings import Keys
from iecwind.loadset.sweep import ModelPoint
from iecwind.simulation.events import NotPossibleError, PitchSystem, RotorState, scenario_of
from iecwind.simulation.openfast.abilities import event_length, pitch_range
from iecwind.simulation.openfast.case_files import CaseWriter, fst_name
from iecwind.simulation.openfast.event_notices import PlannedRun, event_notices, fixed_pitch_notices
from iecwind.simulation.openfast.file_keys import replaced_modules, with_modules, with_reachable_files
from iecwind.simulation.openfast.keys import case_changes, lean_keys
from iecwind.simulation.openfast.model import Model
from iecwind.simulation.openfast.notices import missing_controller, model_notices
from iecwind.simulation.openfast.originals import EVERY_CASE
from iecwind.standard.load_cases import LoadCase
from iecwind.standard.turbine import Turbine


@dataclass(frozen=True)
class _Setting:
    """The user's keys at one point of a DLC's sweep, and the model as they leave it."""

    tables: list[PlainKeys]
    model: Model
    pitch: PitchSystem
    writer: CaseWriter


class ModelSet:
    """Gives the variants of the model that each row is run in, and then the files of the cases."""

    def __init__(self, model: Model, setup: ModelSetup, turbine: Turbine) -> None:
        self._model = model
        self._setup = setup
        self._turbine = turbine
        self._writer = CaseWriter(model, setup.folder)
        self._bases: dict[str, tuple[Model, CaseWriter]] = {repr({}): (model, self._writer)}
        self._settings: dict[tuple[str, str], _Setting] = {}
        for table in setup.key_tables:
            self._check(table)

    def points(self, row: LoadCase) -> list[ModelPoint]:
        """One for each combination of the keys that the set or the row sweeps."""
        points = []
        for variant in variants(self._model, [self._setup.keys, row.keys or {}]):
            setting = self._setting(variant.tables)
            if row.azimuth and "azimuth" in setting.model.stated_keys("ElastoDyn"):
                raise InputError("azimuth and ElastoDyn.Azimuth in keys both set the rotor's position; keep one")
            self._settings[row.dlc, repr(variant.swept)] = setting
            length = None if setting.pitch.fixed else event_length(setting.model, row.event)
            points.append(ModelPoint(variant.suffix, variant.swept, length))
        return points

    def files(
        self, cases: Sequence[Case], wind_files: Mapping[str, bytes]
    ) -> tuple[list[Case], dict[str, bytes], list[str]]:
        """The cases with their ``fst_file`` or the reason why they are left out, the new files, and notices."""
        setup = self._setup
        table = None
        if setup.operating_table:
            from iecwind.formats.operating_table import read_operating_table

            table = read_operating_table(setup.operating_table)
        common_keys = [self._writer.controller_keys(setup.controller), lean_keys(self._model) if setup.lean else {}]

        done: list[Case] = []
        runs = []
        files: dict[str, bytes] = {}
        for case in cases:
            setting = self._settings[case.dlc or "", repr(case.model_values)]
            operating_point = RotorState(*table.at(case.wind_speed)) if table else None
            try:
                scenario = scenario_of(case, operating_point, setting.pitch)
                changes = case_changes(setting.model, case, scenario)
            except NotPossibleError as error:
                done.append(replace(case, left_out=str(error)))
                continue
            user_keys = [*common_keys, *setting.tables]
            inflow = wind_files[str(case.inflow_file)]
            # Watching adds a file to the set, and a set that is not lean must keep its bytes.
            files |= setting.writer.files(case, changes, user_keys, inflow, watch=setup.lean)
            done.append(replace(case, fst_file=fst_name(case)))
            runs.append(PlannedRun(case, scenario, setting.model))
        return done, files, self._notices(done, runs)

    def _setting(self, tables: list[PlainKeys]) -> _Setting:
        case_folder = self._setup.folder / EVERY_CASE
        tables = [with_reachable_files(self._model, table, case_folder) for table in tables]
        replaced = replaced_modules(tables, case_folder)
        if repr(replaced) not in self._bases:
            other = with_modules(self._model, replaced)
            self._bases[repr(replaced)] = (other, self._writer.for_model(other))
        base, writer = self._bases[repr(replaced)]
        model = base.changed(tables)
        pitch = PitchSystem(self._setup.fixed_pitch, *pitch_range(model), self._turbine.rated)
        return _Setting(tables, model, pitch, writer)

    def _other_rotors(self) -> list[str]:
        """The winds of a set are made for one rotor, whatever the keys do to the model's."""
        own = self._model.dimensions()
        notices = []
        for setting in self._settings.values():
            for key, value in setting.model.dimensions().items():
                ordered = getattr(self._turbine, key)
                if value != own[key] and abs(value - ordered) > 0.005 * ordered:
                    notices.append(f"The keys make the model's {key} {value:g} m, but the winds are for {ordered:g} m.")
        return list(dict.fromkeys(notices))

    def _check(self, table: Keys) -> None:
        """Refuse a key that the model lacks or a value that it cannot take, also where no chosen case would use it."""
        (plain,), axes = split_keys(self._model, [table])
        self._writer.check(plain)
        for axis in axes:
            for value in axis.values:
                self._writer.check({axis.module: {axis.key: value}})

    def _notices(self, cases: Sequence[Case], runs: Sequence[PlannedRun]) -> list[str]:
        setup = self._setup
        notices = [] if setup.controller else missing_controller(self._model, setup.keys)
        notices += self._writer.notices()
        notices += self._other_rotors()
        notices += list_notices(self._model, setup.key_tables)
        left_out = Counter((case.dlc, case.left_out) for case in cases if case.left_out)
        for (dlc, reason), count in left_out.items():
            notices.append(f"DLC {dlc}: LEFT OUT, with no .fst for {count} of its cases: {reason}.")
        runnable = [run.case for run in runs]
        notices += model_notices(self._model, runnable, setup.keys, setup.operating_table is not None)
        if setup.fixed_pitch:
            notices += fixed_pitch_notices(runs)
        return notices + event_notices(runs)
