"""OpenFAST's time series: the text .out, and the binary .outb in formats 1 to 4."""

import os
import re
import struct
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from iecwind.core.errors import InputError, shown
from iecwind.core.output import TIME_TOLERANCE, Output
from iecwind.files.text import MEGABYTE, decode, has_converted_line_ends, parse_number, plain, read_bytes
from iecwind.formats.other_results import NOT_READ, other_format

SUFFIXES = (".outb", ".out")
MAX_BYTES = 2000 * MEGABYTE

_WITH_TIME, _UNPACKED, _WITH_NAME_LENGTH = 1, 3, 4
_HEADER = re.compile(r'^[ \t"]*Time\b([^\n]*)\n\s*("?\([^\n]*)\n', re.MULTILINE | re.IGNORECASE)
# The modules of older releases, such as HydroDyn, end their own outputs with this line.
_FOOTER = re.compile(r"\s*#?\s*This output file was closed on .*")
# OpenFAST does not shorten a binary file that it writes over.
_SURPLUS = (
    "{:,} bytes after its last time step are ignored; OpenFAST leaves such bytes when it overwrites a longer file"
)
# A .out has its times with four decimals.
_PRINTED_STEP = 1e-4


def read_output(path: str | os.PathLike[str], start: float | None = None) -> Output:
    """Read a .out or a .outb. A channel may hold NaN, as it does when a run diverges.

    A run that was restarted holds some times twice. It is read only if ``start``, the first time that is needed in s,
    is not before the end of that overlap, and then from its last restart on.
    """
    path = Path(path)
    other = other_format(path) if path.is_file() else None
    if other:
        raise InputError(f"{path}: is {other}, {NOT_READ}")
    data = read_bytes(path, MAX_BYTES if path.is_file() else MEGABYTE)
    if not data:
        raise InputError(f"{path}: is empty")
    if path.suffix.lower() == ".dat" and not _has_header(data, path):
        raise InputError(f"{path}: is not an OpenFAST output. It may be a HAWC2 result, {NOT_READ}")
    is_binary = path.suffix.lower() == ".outb"
    output = _binary(data, path) if is_binary else _text(data, path)
    if len(output.time) < 2:
        raise InputError(f"{path}: is cut off: it has fewer than two time steps")
    if not np.isfinite(output.time).all():
        raise InputError(f"{path}: is damaged: a time is not a finite number")
    if not is_binary:
        output = _with_unrounded_times(output)
    output = _after_restarts(output, start)
    units = [unit.strip().removeprefix("(").removesuffix(")").strip().replace("·", "-") for unit in output.units]
    return replace(output, names=_distinct(list(map(_printable, output.names))), units=tuple(map(_printable, units)))


def _has_header(data: bytes, path: Path) -> bool:
    try:
        return bool(_HEADER.search(plain(decode(data, path))))
    except InputError:
        return False


def _with_unrounded_times(output: Output) -> Output:
    """Times that repeat only because the step is finer than their last decimal become evenly spaced."""
    printed = output.time
    if np.diff(printed).min() != 0:
        return output
    if not 0 < printed[-1] - printed[0] < _PRINTED_STEP * (len(printed) - 1):
        return output
    numbers = np.arange(len(printed))
    step = np.polyfit(numbers, printed - printed[0], 1)[0]
    even = printed[0] + step * numbers
    # The first time is rounded too, so another may be a whole digit from its place.
    if np.abs(printed - even).max() > 1.1 * _PRINTED_STEP:
        return output
    notice = f"its times are printed too coarsely to tell the steps apart; an even step of {step:.4g} s was taken"
    return replace(output, time=even, notices=(*output.notices, notice))


def _after_restarts(output: Output, start: float | None) -> Output:
    """The steps since time last failed to rise, if no step before them is needed."""
    time = output.time
    falls = np.flatnonzero(np.diff(time) <= 0)
    if not falls.size:
        return output
    first = int(falls[-1]) + 1
    overlap_end = time[:first].max()
    cause = f"{output.path}: time does not rise after {time[falls[0]]:g} s"
    if time[-1] <= overlap_end:
        raise InputError(cause)
    if start is None or start < overlap_end - TIME_TOLERANCE:
        raise InputError(
            f"{cause}; if the run was restarted, --start {overlap_end:.10g} takes what follows the overlap"
        )
    notice = f"its time goes back from {time[first - 1]:g} to {time[first]:g} s, as in a restart; the later run is used"
    return replace(output, time=time[first:], values=output.values[:, first:], notices=(*output.notices, notice))


def _printable(word: str) -> str:
    """A control character in a damaged name would reach the terminal."""
    return word if word.isprintable() else "".join(c if c.isprintable() else "?" for c in word)


def _distinct(names: list[str]) -> tuple[str, ...]:
    """OpenFAST lets a name come twice. The second becomes ``name#2``."""
    counts: dict[str, int] = {}
    result = []
    for name in names:
        counts[name] = counts.get(name, 0) + 1
        result.append(name if counts[name] == 1 else f"{name}#{counts[name]}")
    return tuple(result)


class _Cursor:
    """Takes views of the file's bytes, so that a size in the header reserves nothing."""

    def __init__(self, data: bytes, path: Path) -> None:
        self.data, self.path, self.position = data, path, 0

    def take(self, kind: str, count: int) -> Any:
        start, self.position = self.position, self.position + np.dtype(kind).itemsize * count
        if count < 0:
            raise InputError(f"{self.path}: is damaged: its header has a negative size")
        if self.position > len(self.data):
            raise InputError(
                f"{self.path}: is cut off or damaged: its header calls for at least {self.position:,} bytes, "
                f"and it has {len(self.data):,}"
            )
        return np.frombuffer(self.data, kind, count, start)


def _binary(data: bytes, path: Path) -> Output:
    file = _Cursor(data, path)
    layout = int(file.take("<i2", 1)[0])
    if layout not in (1, 2, 3, 4):
        raise InputError(f"{path}: is not an OpenFAST binary output: its format is {layout}, not 1 to 4")
    width = int(file.take("<i2", 1)[0]) if layout == _WITH_NAME_LENGTH else 10
    channels, steps, first, second = struct.unpack("<iidd", file.take("u1", 24))
    if min(width, channels) < 1 or steps < 0:
        raise InputError(f"{path}: is damaged: it claims {channels} channels, {steps} steps, names of length {width}")
    scaling = None if layout == _UNPACKED else file.take("<f4", 2 * channels).reshape(2, channels, 1)
    file.take("u1", int(file.take("<i4", 1)[0]))
    names = tuple(name.decode("latin-1").strip() for name in file.take(f"S{width}", channels + 1))
    units = tuple(unit.decode("latin-1") for unit in file.take(f"S{width}", channels + 1))
    packed_time = file.take("<i4", steps) if layout == _WITH_TIME else None
    packed = file.take("<f8" if layout == _UNPACKED else "<i2", channels * steps)
    surplus = len(data) - file.position
    if surplus and has_converted_line_ends(data):
        raise InputError(f"{path}: is damaged: it was copied as text, which has added bytes to it")
    # A size in the header that is too small leaves bytes over as well, but it also shifts the names or the units.
    if surplus and not (names[0].lower() == "time" and _is_seconds(units[0])):
        raise InputError(f"{path}: is damaged: {surplus:,} bytes follow its last time step, and it has no Time in (s)")
    notices = (_SURPLUS.format(surplus),) if surplus else ()
    with np.errstate(all="ignore"):
        values = packed.reshape(steps, channels).T.astype(np.float64, order="C")
        if scaling is not None:
            values -= scaling[1]
            values /= scaling[0]
        time = first + second * np.arange(steps) if packed_time is None else (packed_time - second) / first
    return Output(path, names[1:], units[1:], time, values, notices)


def _is_seconds(unit: str) -> bool:
    return unit.strip("() ").lower() in ("s", "sec")


def _text(data: bytes, path: Path) -> Output:
    text = plain(decode(data, path))
    header = _HEADER.search(text)
    if not header:
        raise InputError(
            f"{path}: is cut off or is not an OpenFAST output: "
            "it has no line of names that starts with Time, above a line of units in brackets"
        )
    mark = re.match(r'[ \t"]*([,;])', header[1])
    if mark:
        raise InputError(f"{path}: its columns are separated by {shown(mark[1])}; a .out has tabs or spaces")
    names = ["Time", *header[1].replace('"', " ").split()]
    units = re.findall(r"\((?:[^()]|\([^()]*\))*\)|\S+", header[2].replace('"', " "))
    if len(names) != len(units) or len(names) < 2:
        raise InputError(
            f"{path}: has {len(names)} names and {len(units)} units; "
            "it needs a unit for each name and a channel besides Time, separated by tabs or spaces"
        )
    if not _is_seconds(units[0]):
        raise InputError(f"{path}: the unit of Time is {shown(units[0])}; it must be (s)")
    lines = _without_footer(text[header.end() :].split("\n"))
    if not any(line.strip() for line in lines):
        raise InputError(f"{path}: is cut off: it has no time steps")
    if _ends_within_a_number(lines):
        raise InputError(f"{path}: is cut off in its last line")
    try:
        table = np.loadtxt(lines, comments=None, ndmin=2)
    except ValueError:
        table = np.empty((0, 0))
    if table.shape[1] != len(names):
        numbered = enumerate(lines, start=text.count("\n", 0, header.end()) + 1)
        table = np.array([_row(line, names, f"{path}, line {number}") for number, line in numbered if line.strip()])
    return Output(path, tuple(names[1:]), tuple(units[1:]), table[:, 0].copy(), np.ascontiguousarray(table[:, 1:].T))


def _without_footer(lines: list[str]) -> list[str]:
    last = next((index for index in reversed(range(len(lines))) if lines[index].strip()), 0)
    return [*lines[:last], ""] if _FOOTER.fullmatch(lines[last]) else lines


def _ends_within_a_number(lines: list[str]) -> bool:
    """1.2E+0 is a number, but not the 1.2E+03 that was being written. Without a line end, the shape must tell."""
    if len(lines) < 2 or not lines[-1].strip() or not lines[-2].strip():
        return False
    before, last = (re.sub(r"\d+", lambda m: "0" * len(m[0]), line.split()[-1]) for line in lines[-2:])
    return len(last.partition(".")[2]) < len(before.partition(".")[2])


def _row(line: str, names: list[str], place: str) -> list[float]:
    """The slow way, which knows Fortran's spellings and can say what is wrong."""
    words = line.replace('"', " ").split()
    if "**" in line:
        name = next((name for name, word in zip(names, words, strict=False) if "**" in word), "a channel")
        raise InputError(f"{place}: {name} is asterisks: it overflowed the field that OutFmt gives it")
    if len(words) != len(names):
        raise InputError(f"{place}: is cut off or garbled: it has {len(words)} values for {len(names)} columns")
    # Fortran leaves out the E of an exponent with three digits.
    return [
        float(word)
        if re.fullmatch(r"(?i)[+-]?(nan|inf|infinity)", word)
        else parse_number(re.sub(r"(\.\d+)([+-]\d{3})$", r"\1E\2", word), f"{place}: {name}")
        for name, word in zip(names, words, strict=True)
    ]
