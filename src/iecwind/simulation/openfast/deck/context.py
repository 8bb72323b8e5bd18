"""The files of a deck that every rule looks at."""

import contextlib
import os
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.formats import manifest
from iecwind.formats.inflowwind_layout import InflowInput
from iecwind.formats.openfast_input import InputFile, path_from
from iecwind.simulation.openfast.deck.report import Effect, Remark
from iecwind.simulation.openfast.deck.rotor import Rotor
from iecwind.simulation.openfast.model import MAIN, Model


@dataclass(frozen=True)
class Deck:
    """``rotor`` is None if the wind cannot be held against one. ``case`` is set if gen wrote the deck."""

    model: Model
    inflow: InflowInput
    rotor: Rotor | None
    case: Case | None

    @property
    def main(self) -> InputFile:
        """The .fst."""
        return self.model.files[MAIN]

    @property
    def end(self) -> float:
        """When the run ends, s."""
        return self.main.number("TMax")

    @property
    def output_start(self) -> float:
        """When its output starts, s."""
        return self.model.optional(MAIN, "TStart") or 0.0

    def place(self, path: Path, key: str) -> "Place":
        """A key or a column in any file of the deck."""
        return place_in(self.main, path, key)

    def inflow_key(self, key: str) -> "Place":
        """A key of the InflowWind input."""
        return self.place(self.inflow.path, key)


@dataclass(frozen=True)
class Place:
    """What a remark is about."""

    file: str
    key: str

    def remark(
        self, effect: Effect, rule: str, *, found: str, expected: str, remedy: str, time: float | None = None
    ) -> Remark:
        """A finding or a note on this place."""
        return Remark(
            file=self.file, time=time, column=self.key, expected=expected, found=found,
            rule=rule, effect=effect, remedy=remedy,
        )  # fmt: skip


def place_in(main: InputFile, path: Path, key: str) -> Place:
    """A key in a file, which is named from the folder of the .fst."""
    return Place(path_from(main.path.parent, path), key)


def exists(path: Path) -> bool:
    """Whether there is such a file. A name that no file could have is no error."""
    return os.path.isfile(path)  # noqa: PTH113 (never raises)


def case_of(fst: Path) -> Case | None:
    """The case whose .fst this is, if it lies in a set."""
    run_folder = fst.parent.resolve()
    folder = run_folder.parent.parent
    name = f"{run_folder.parent.name}/{run_folder.name}/{fst.name}"
    with contextlib.suppress(InputError):
        if exists(folder / manifest.NAME):
            return next((case for case in manifest.read_manifest(folder).cases if case.fst_file == name), None)
    return None
