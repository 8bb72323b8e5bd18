"""The steps that the readers of every program's results share: limits, Fortran's numbers, names and times."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from iecwind.core.errors import InputError, shown
from iecwind.core.output import TIME_TOLERANCE, Output
from iecwind.core.types import Array
from iecwind.files.text import MEGABYTE, has_converted_line_ends, parse_number, read_bytes

MAX_BYTES = 2000 * MEGABYTE
MAX_HEADER_BYTES = 50 * MEGABYTE
MAX_CHANNELS = 100_000
MAX_VALUES = 500_000_000


def require_size(path: Path, channels: int, steps: int) -> None:
    """Refuse a run that is past the limits, before its data are read."""
    if channels > MAX_CHANNELS or channels * steps > MAX_VALUES:
        raise InputError(
            f"{path}: has {channels:,} channels of {steps:,} steps; "
            f"the limit for a run is {MAX_CHANNELS:,} channels and {MAX_VALUES:,} values"
        )


def files_of_run(path: Path) -> dict[str, Path]:
    """The files that differ from ``path`` only in their ending, by that ending in lower case."""
    start = f"{path.stem}."
    try:
        # Paths would take ten times as long as names, and a folder of Bladed's runs holds many thousands.
        names = [name for name in os.listdir(path.parent) if name.startswith(start)]  # noqa: PTH208
    except OSError as error:
        raise InputError(f"{path.parent}: cannot be read ({error.strerror})") from None
    files = [path.with_name(name) for name in sorted(names)]
    found = {file.suffix.lower(): file for file in files if file.stem == path.stem and file.is_file()}
    if found or not path.is_file():
        return found
    # A file system that ignores case has found the file under another spelling.
    same = [file for file in path.parent.iterdir() if file.name.lower() == path.name.lower()]
    return files_of_run(same[0]) if same and same[0].name != path.name else {}


def binary_values(path: Path, kind: str, count: int, header: Path) -> Array:
    """A file that holds exactly ``count`` numbers and nothing else."""
    data = read_bytes(path, MAX_BYTES)
    wanted = np.dtype(kind).itemsize * count
    sizes = f"{header.suffix} calls for {wanted:,} bytes, and it has {len(data):,}"
    if len(data) < wanted:
        raise InputError(f"{path}: is cut off: its {sizes}")
    if len(data) > wanted and has_converted_line_ends(data):
        raise InputError(f"{path}: is damaged: it was copied as text, which has added bytes to it")
    if len(data) > wanted:
        raise InputError(f"{path}: is damaged, or belongs to another run: its {sizes}")
    with np.errstate(invalid="ignore"):
        return np.frombuffer(data, kind).astype(np.float64)


def whole_number(word: str, what: str) -> int:
    """A count in a header."""
    if not re.fullmatch(r"\+?[0-9]{1,15}", word):
        raise InputError(f"{what} is {shown(word)}; it must be a whole number")
    return int(word)


def fortran_number(word: str, what: str) -> float:
    """A number as Fortran prints it. It may be NaN or infinite."""
    if re.fullmatch(r"(?i)[+-]?(nan|inf|infinity)", word):
        return float(word)
    # Fortran leaves out the E of an exponent with three digits.
    return parse_number(re.sub(r"(\.\d+)([+-]\d{3})$", r"\1E\2", word), what)


def ends_within_a_number(lines: Sequence[str]) -> bool:
    """1.2E+0 is a number, but not the 1.2E+03 that was being written. Without a line end, the shape must tell."""
    if len(lines) < 2 or not lines[-1].strip() or not lines[-2].strip():
        return False
    before, last = (re.sub(r"\d+", lambda m: "0" * len(m[0]), line.split()[-1]) for line in lines[-2:])
    return len(last.partition(".")[2]) < len(before.partition(".")[2])


def quick_table(lines: list[str], path: Path) -> Array | None:
    """The lines as a table, or None if they need a closer look."""
    if not any(line.strip() for line in lines):
        raise InputError(f"{path}: is cut off: it has no time steps")
    if ends_within_a_number(lines):
        raise InputError(f"{path}: is cut off in its last line")
    try:
        return np.loadtxt(lines, comments=None, ndmin=2)
    except ValueError:
        return None


def as_written(value: float) -> float:
    """0.05 for the 0.050000001 that single precision makes of it."""
    return float(str(np.float32(value))) if abs(value) < 1e30 else value


def printable(word: str) -> str:
    """A control character in a damaged name would reach the terminal."""
    return word if word.isprintable() else "".join(c if c.isprintable() else "?" for c in word)


def tidy(text: str) -> str:
    """A name or a unit without its padding."""
    return printable(" ".join(text.split()))


def distinct(names: Iterable[str]) -> tuple[str, ...]:
    """The second of two equal names becomes ``name#2``."""
    counts: dict[str, int] = {}
    result = []
    for name in names:
        counts[name] = counts.get(name, 0) + 1
        result.append(name if counts[name] == 1 else f"{name}#{counts[name]}")
    return tuple(result)


def require_times(time: Array, path: Path) -> None:
    """Refuse a series that has no length."""
    if len(time) < 2:
        raise InputError(f"{path}: is cut off: it has fewer than two time steps")
    if not np.isfinite(time).all():
        raise InputError(f"{path}: is damaged: a time is not a finite number")


def after_restarts(output: Output, start: float | None) -> Output:
    """The steps since time last failed to rise, if no step before them is needed."""
    time = output.time
    falls = np.flatnonzero(np.diff(time) <= 0)
    if not falls.size:
        return output
    first = int(falls[-1]) + 1
    overlap_end = time[:first].max()
    # A time that only repeats may owe that to rounding, so one that goes back is named first.
    named = falls[np.argmax(time[falls + 1] < time[falls])]
    cause = f"{output.path}: time does not rise after {time[named]:g} s"
    if time[-1] <= overlap_end:
        raise InputError(cause)
    if start is None or start < overlap_end - TIME_TOLERANCE:
        raise InputError(
            f"{cause}; if the run was restarted, --start {overlap_end:.10g} takes what follows the overlap"
        )
    notice = f"its time goes back from {time[first - 1]:g} to {time[first]:g} s, as in a restart; the later run is used"
    return replace(output, time=time[first:], values=output.values[:, first:], notices=(*output.notices, notice))
