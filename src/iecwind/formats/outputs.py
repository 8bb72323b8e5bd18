"""The results of any program: which reader a file needs, and which files make one run."""

import os
from collections.abc import Iterable
from pathlib import Path

from iecwind.core.case import Program
from iecwind.core.errors import InputError
from iecwind.core.output import Output
from iecwind.formats import bladed_output, gtsdf, openfast_output
from iecwind.formats.hawc2_output import read_hawc2
from iecwind.formats.output_parts import after_restarts

ENDINGS: dict[Program, str] = {"OpenFAST": ".outb or .out", "HAWC2": ".sel or .hdf5", "Bladed": ".%NN and .$NN"}


def read_output(path: str | os.PathLike[str], start: float | None = None) -> Output:
    """Read the time series of one run of OpenFAST, HAWC2 or Bladed, in the units of its files.

    ``path`` is OpenFAST's .out or .outb; HAWC2's .sel, .dat or .hdf5; or any .%NN, .$NN or the .$PJ of a run of Bladed,
    all of whose time series are read. A channel may hold NaN, as it does when a run diverges. A file that is cut off or
    damaged raises ``InputError``.

    A run that was restarted holds some times twice. It is read only if ``start``, the first time that is needed in s,
    is not before the end of that overlap, and then from its last restart on.
    """
    path = Path(path)
    program = program_of(path)
    if program in ("OpenFAST", None) or not path.is_file():
        return openfast_output.read_output(path, start)
    if program == "Bladed":
        return bladed_output.read_bladed(path)
    output = gtsdf.read_gtsdf(path) if path.suffix.lower() in gtsdf.SUFFIXES else read_hawc2(path)
    return after_restarts(output, start)


def program_of(path: Path) -> Program | None:
    """Whose result a file is, if its name tells. A .dat is HAWC2's only beside its .sel."""
    suffix = path.suffix.lower()
    if suffix in openfast_output.SUFFIXES:
        return "OpenFAST"
    if bladed_output.SUFFIX.fullmatch(suffix):
        return "Bladed"
    if suffix == ".sel" or suffix in gtsdf.SUFFIXES:
        return "HAWC2"
    if suffix == ".dat" and any(path.with_suffix(header).is_file() for header in (".sel", ".SEL", ".Sel")):
        return "HAWC2"
    return None


def require_readers(paths: Iterable[Path]) -> None:
    """Refuse at once if a library is missing, since every such file would fail alike."""
    for path in paths:
        if path.suffix.lower() in gtsdf.SUFFIXES:
            gtsdf.require_h5py(path)
            return


def listing(folder: Path) -> list[Path]:
    """What a folder holds, in order."""
    try:
        return sorted(folder.iterdir(), key=lambda path: path.name)
    except OSError as error:
        raise InputError(f"{folder}: cannot be read ({error.strerror})") from None


def runs_among(files: Iterable[Path]) -> list[Path]:
    """One file for each result among those of a folder. A run that HAWC2 has left in two formats has two.

    OpenFAST's run is given by its binary form if it has both, and Bladed's by its project or else its first header.
    """
    runs: dict[tuple[str, Program, str], list[Path]] = {}
    for file in files:
        program = program_of(file)
        # Other programs use .h5, and macOS leaves a file that begins with ._ beside each that it copies.
        is_other = program != "OpenFAST" and (file.suffix.lower() in (".dat", ".h5") or file.name.startswith("._"))
        if program and not is_other and file.is_file():
            form = file.suffix.lower() if program == "HAWC2" else ""
            runs.setdefault((file.stem, program, form), []).append(file)
    return [min(members, key=_rank) for members in runs.values()]


def _rank(file: Path) -> tuple[bool, bool]:
    suffix = file.suffix.lower()
    return suffix not in (".outb", ".$pj"), not suffix.startswith(".%")
