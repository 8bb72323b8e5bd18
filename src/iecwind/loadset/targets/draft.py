"""What a solver's files are made from, and what a step of building adds to a set."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from iecwind.core.case import Case
from iecwind.loadset.parts import FileLayout, Solver, Winds
from iecwind.loadset.timing import Wind

if TYPE_CHECKING:
    from iecwind.loadset.boxes import BoxPlan


@dataclass(frozen=True, kw_only=True)
class Draft:
    """The cases of a set and their winds by code. ``boxes`` is there if any wind is turbulent."""

    solver: Solver
    cases: Sequence[Case]
    by_code: Mapping[str, Wind]
    winds: Winds
    layout: FileLayout
    boxes: "BoxPlan | None"


@dataclass(frozen=True)
class Addition:
    """The cases with their files named, those files, and further ``inputs`` for the manifest."""

    cases: list[Case]
    files: dict[str, bytes]
    inputs: dict[str, object] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
