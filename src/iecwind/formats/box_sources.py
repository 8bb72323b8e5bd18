"""Any file that leads to a box: its main file, another tool's, a scaling file or an InflowWind input."""

import contextlib
import re
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.files.text import MEGABYTE, decode, read_bytes
from iecwind.formats import bladed_box, hawc2_box, turbsim_hawc
from iecwind.formats.bare_boxes import MEAN_FACTS, BoxFacts, open_bare_bladed, open_bare_hawc2, sibling_files
from iecwind.formats.box_files import is_box
from iecwind.formats.bts import BtsFile, open_bts
from iecwind.formats.inflow_boxes import open_named
from iecwind.formats.inflowwind_layout import read_inflow
from iecwind.formats.mapped_box import MappedBox

_KINDS = (
    "a .bts, a .hawc2, a binary .wnd or its scaling file, TurbSim's .hawc, an InflowWind input, "
    "or the u file of three HAWC2 files whose names differ only in u, v and w"
)


@dataclass(frozen=True)
class BoxSource:
    """An opened box. ``notices`` are on the file that led to it, and a ``bare`` box has its mean wind from the user."""

    file: BtsFile | MappedBox
    notices: list[str]
    bare: bool = False


def leads_to_box(path: Path) -> bool:
    """Whether ``path`` stands for a box. An InflowWind input does so with WindType 4, 5 or 7."""
    ending = path.suffix.lower()
    if is_box(path) or ending == turbsim_hawc.ENDING:
        return True
    if ending in (".wnd", ".hh", ".json", ".fst") or not path.is_file():
        return False
    if _is_inflow_input(path):
        with contextlib.suppress(InputError):
            return read_inflow(path, None).number("WindType") in (4, 5, 7)
        return False
    return _is_scaling_file(path) or (_text(path) is None and sibling_files(path) is not None)


def open_source(path: Path, facts: BoxFacts | None = None) -> BoxSource:
    """The box that ``path`` stands for. ``facts`` add what its files lack; those that they state are refused."""
    facts = facts or BoxFacts()
    if not path.is_file():
        raise InputError(f"{path}: {'is a folder; name one box in it' if path.is_dir() else 'no such file'}")
    # For a file of u, v or w, the text file beside it says what it holds.
    path = turbsim_hawc.hawc_of(path) or hawc2_box.header_of(path) or path
    ending = path.suffix.lower()
    if ending == turbsim_hawc.ENDING:
        return BoxSource(turbsim_hawc.open_turbsim_hawc(path, facts), [])
    if ending == bladed_box.ENDING and not is_box(path):
        raise InputError(f"{path}: is no binary box; a .wnd of text is a uniform wind")
    beside = (bladed_box.summary_file(path), bladed_box.scaling_file(path))
    if ending == bladed_box.ENDING and not any(file.is_file() for file in beside):
        return BoxSource(open_bare_bladed(path, facts), [], bare=True)

    source = _self_stated(path)
    if source:
        facts.refuse_all_but(MEAN_FACTS, path)
        return source
    files = sibling_files(path)
    if files is None:
        raise InputError(f"{path}: is no box; name {_KINDS}")
    return BoxSource(open_bare_hawc2(files, facts), [], bare=True)


def _self_stated(path: Path) -> BoxSource | None:
    ending = path.suffix.lower()
    if ending == ".bts":
        return BoxSource(open_bts(path), [])
    if ending == hawc2_box.ENDING:
        return BoxSource(hawc2_box.open_hawc2(path), [])
    if ending == bladed_box.ENDING:
        return BoxSource(bladed_box.open_bladed(path), [])
    if _is_inflow_input(path):
        inflow = read_inflow(path, None)
        file, notices = open_named(inflow)
        named = f"{path} is an InflowWind input of WindType {inflow.text('WindType')}; its box is {file.path}."
        return BoxSource(file, [named, *notices])
    return BoxSource(bladed_box.open_scaled(path), []) if _is_scaling_file(path) else None


def _is_inflow_input(path: Path) -> bool:
    return bool(re.search(r"(?im)^[^!#%\n]*\bWindType\b", _text(path) or ""))


def _is_scaling_file(path: Path) -> bool:
    return bool(re.search(r"(?im)^[^!#%\n]*\b(WINDF|TI_V)\b", _text(path) or ""))


def _text(path: Path) -> str | None:
    """The content of a small text file."""
    try:
        return decode(read_bytes(path, MEGABYTE), path)
    except InputError:
        return None
