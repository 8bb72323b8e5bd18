"""Making a box, and whatever else its input asks for, with the real TurbSim."""

import hashlib
import os
import shutil
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.core.processes import run_program
from iecwind.core.programs import ProgramError
from iecwind.files.transaction import staged
from iecwind.formats.bts import format_header, open_bts
from iecwind.turbulence.order import BoxOrder

# These outputs may hold the name of the input or of other outputs.
_NAMING = (".hawc", ".ech", ".sum")


def run_turbsim(program: str, order: BoxOrder, tag: str) -> None:
    """Run an unchanged copy of the input, and mark the box with it. The caller holds the box's lock.

    The copy lies beside the input, so that the files which it names are found. It has a hidden name, and so have the
    outputs until they are whole.
    """
    folder = order.input_file.parent
    root = _draft_root(order)
    try:
        shutil.copyfile(order.input_file, folder / f"{root}.inp")
        try:
            run_program([program, f"{root}.inp"], folder)
        except ProgramError as error:
            # The echo shows how far TurbSim could read.
            if ".ech" in _drafts(order):
                _keep(order, ".ech")
            message = str(error).replace(f"{root}.inp", order.input_file.name).replace(root, order.input_file.stem)
            raise ProgramError(message) from None
        _keep_outputs(order, tag)
    finally:
        remove_drafts(order)


def remove_drafts(order: BoxOrder) -> None:
    """Remove what a run of TurbSim for this input has left under its hidden name."""
    for draft in _drafts(order).values():
        draft.unlink(missing_ok=True)


def _draft_root(order: BoxOrder) -> str:
    """Of a fixed length, so that no root is the beginning of another."""
    return ".turbsim-" + hashlib.sha256(os.fsencode(order.box_file.name)).hexdigest()[:16]


def _drafts(order: BoxOrder) -> dict[str, Path]:
    """The hidden files by their endings."""
    root = _draft_root(order)
    return {path.name.removeprefix(root): path for path in order.input_file.parent.glob(f"{root}*")}


def _keep_outputs(order: BoxOrder, tag: str) -> None:
    drafts = _drafts(order)
    made = open_bts(drafts[".bts"]) if ".bts" in drafts else None
    for ending in drafts.keys() - {".inp", ".bts"}:
        _keep(order, ending)
    if ".bts" in order.endings and ".bts" not in drafts:
        raise ProgramError("TurbSim wrote no box")
    # The box comes last, since its mark says that the work is done.
    if made:
        with staged(order.box_file, tag) as draft, draft.open("wb") as output, made.path.open("rb") as source:
            output.write(format_header(made.grid, made.slopes, made.offsets, f"Made by TurbSim from {order.mark}"))
            source.seek(made.start)
            shutil.copyfileobj(source, output)


def _keep(order: BoxOrder, ending: str) -> None:
    root = _draft_root(order)
    draft = order.input_file.with_name(root + ending)
    target = order.output(ending)
    if target in (order.input_file, *order.sources):
        raise InputError(f"{target}: TurbSim's output of that name would replace it; rename it")
    if ending in _NAMING:
        draft.write_bytes(draft.read_bytes().replace(root.encode(), os.fsencode(order.input_file.stem)))
    draft.replace(target)
