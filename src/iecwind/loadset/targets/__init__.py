"""The solvers that a set can be made for: the format of each one's boxes, and the files that it adds."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from iecwind.loadset.targets.draft import Addition, Draft
from iecwind.loadset.targets.openfast import openfast_files

if TYPE_CHECKING:
    from iecwind.formats.box_files import BoxFormat


class Target(NamedTuple):
    """``files`` turns a set's cases and winds into what the solver reads."""

    box_format: "BoxFormat"
    files: Callable[[Draft], Addition]


# A set for OpenFAST starts sooner without the modules of the other two.
def _hawc2_files(draft: Draft) -> Addition:
    from iecwind.loadset.targets.hawc2 import hawc2_files

    return hawc2_files(draft)


def _bladed_files(draft: Draft) -> Addition:
    from iecwind.loadset.targets.bladed import bladed_files

    return bladed_files(draft)


TARGETS = {
    "openfast": Target("bts", openfast_files),
    "hawc2": Target("hawc2", _hawc2_files),
    "bladed": Target("bladed", _bladed_files),
}
