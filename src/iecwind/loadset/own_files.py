"""Telling iecwind's files from other people's where no manifest lists them, as in a clone that has only the winds."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from iecwind.core.errors import InputError
from iecwind.files.result_folder import digest, some_were
from iecwind.files.text import parse_number, read_bytes, read_text
from iecwind.formats import box_order, htc, manifest, wnd
from iecwind.loadset.build import LoadSet, build_set
from iecwind.loadset.settings import DIMENSIONS, Settings
from iecwind.simulation.openfast import originals

_HEAD_BYTES = 4000
_INPUT_TITLES = (b"------- InflowWind input for OpenFAST ", b"------- TurbSim input for OpenFAST ")
_CASE_TABLE_TITLES = b"id,dlc,model,code,wind_speed,sigma,shear,yaw,nac_yaw,yaw_neut,seed,state,event,"
_BLADED_TABLE_TITLES = b"id,wind,wind_file,wind_speed,reference_height,shear_exponent,wind_direction,"
_HEADER_NUMBERS = ("vref", "iref", "ti_slope", *DIMENSIONS, "shear", "slope", "start", "dt")


def recognise(load_set: LoadSet, folder: Path, listed: Mapping[str, str]) -> tuple[dict[str, str], set[str]]:
    """Of the unlisted files that the set would replace: those that lose nothing, and iecwind's other ones.

    The first come with their digests, as a manifest would list them.
    """
    unedited = {}
    doubtful = set()
    model_files = _model_files(load_set, folder)
    for name, new in load_set.files.items():
        path = folder / name
        if name in listed or not path.is_file():
            continue
        if path.is_symlink() or path.stat().st_size > wnd.MAX_BYTES:
            continue
        old = read_bytes(path, wnd.MAX_BYTES)
        if _with_lf(old) == _with_lf(new):
            unedited[name] = digest(old)
        elif is_own_wind(path):
            # Beside a manifest that does not list it, somebody has put the file there on purpose.
            if not listed and _with_lf(old) == _written_again(path):
                unedited[name] = digest(old)
            else:
                doubtful.add(name)
        elif name in model_files or _has_own_title(name, old):
            doubtful.add(name)
    return unedited, doubtful


def is_own_wind(path: Path) -> bool:
    """Whether iecwind wrote this wind file under this name. A copy with another name is the user's."""
    if path.suffix != ".wnd":
        return False
    header = wnd.header_keys(_head(path))
    return "iecwind" in header and header.get("code") == path.stem


def left_over_winds(load_set: LoadSet, folder: Path) -> list[str]:
    """In a folder with no manifest, the winds of iecwind's that the set does not have."""
    if (folder / manifest.NAME).exists():
        return []
    others = [path for path in sorted(folder.glob("*.wnd")) if path.name not in load_set.files]
    return [path.name for path in others if is_own_wind(path)]


def left_over_notices(load_set: LoadSet, folder: Path) -> list[str]:
    """Name the old winds that stay, because only a manifest can allow their removal."""
    names = left_over_winds(load_set, folder)
    if not names:
        return []
    return [f"{some_were(names)} kept, as the folder had no manifest. Delete what the set no longer has."]


def _with_lf(content: bytes) -> bytes:
    return content.replace(b"\r\n", b"\n")


def _head(path: Path) -> str:
    if not path.is_file():
        return ""
    try:
        with path.open("rb") as file:
            return _with_lf(file.read(_HEAD_BYTES)).decode("latin-1")
    except OSError:
        return ""


def _written_again(path: Path) -> bytes | None:
    """The wind file that follows from this one's header, or None if the header does not say enough."""
    head = _head(path)
    header = wnd.header_keys(head)
    try:
        numbers: dict[str, Any] = {key: parse_number(header[key], key) for key in _HEADER_NUMBERS if key in header}
        settings = Settings(
            edition=header["edition"],
            decimals=int(header["decimals"]),
            units=header["units"],
            upflow_column="Upflow" in head,
            case=(header["code"],),
            **numbers,
        )
        return build_set(settings.overridden(wind_class=header["class"])).files.get(path.name)
    except (KeyError, ValueError):
        return None


def _has_own_title(name: str, content: bytes) -> bool:
    if name == manifest.CASE_TABLE:
        return content.startswith(_CASE_TABLE_TITLES)
    if name == manifest.BLADED_TABLE:
        return content.startswith(_BLADED_TABLE_TITLES)
    if content.startswith(box_order.TITLE.encode()):
        return True
    title = content.partition(b"\n")[0]
    return title.startswith((*_INPUT_TITLES, htc.TITLE.encode())) and b", written by iecwind" in title


def _model_files(load_set: LoadSet, folder: Path) -> set[str]:
    """A model's files bear no mark. A case's are known by the wind that its .fst names, and copies by their list."""
    case_folders = set()
    for case in load_set.cases:
        if case.fst_file and _names_a_wind_of_the_set(folder / case.fst_file):
            case_folders.add(case.fst_file.rpartition("/")[0])
    names = {name for name in load_set.files if "/".join(name.split("/")[:2]) in case_folders}
    try:
        copies = originals.read_originals(folder)
    except InputError:
        return names
    return names | {originals.NAME, *copies} if copies else names


def _names_a_wind_of_the_set(fst: Path) -> bool:
    try:
        lines = read_text(fst, wnd.MAX_BYTES).split("\n") if fst.is_file() else []
    except InputError:
        return False
    return any(line.lstrip().startswith('"../../') and '_InflowWind.dat"' in line for line in lines)
