"""OpenFAST's time series: the text .out, and the binary .outb in formats 1 to 4."""

import os
import re
import struct
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from iecwind.core.errors import InputError, shown
from iecwind.core.output import Output
from iecwind.files.text import MEGABYTE, decode, has_converted_line_ends, plain, read_bytes
from iecwind.formats import output_parts as parts

SUFFIXES = (".outb", ".out")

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
    data = read_bytes(path, parts.MAX_BYTES if path.is_file() else MEGABYTE)
    if not data:
        raise InputError(f"{path}: is empty")
    if path.suffix.lower() == ".dat" and not _has_header(data, path):
        raise InputError(f"{path}: is not an OpenFAST output. If it is a HAWC2 result, its .sel must lie beside it")
    is_binary = path.suffix.lower() == ".outb"
    output = _binary(data, path) if is_binary else _text(data, path)
    parts.require_times(output.time, path)
    if not is_binary:
        output = _with_unrounded_times(output)
    output = parts.after_restarts(output, start)
    units = [unit.strip().removeprefix("(").removesuffix(")").strip().replace("·", "-") for unit in output.units]
    names = parts.distinct(map(parts.printable, output.names))
    return replace(output, names=names, units=tuple(map(parts.printable, units)))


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
    table = parts.quick_table(lines, path)
    if table is None or table.shape[1] != len(names):
        numbered = enumerate(lines, start=text.count("\n", 0, header.end()) + 1)
        table = np.array([_row(line, names, f"{path}, line {number}") for number, line in numbered if line.strip()])
    return Output(path, tuple(names[1:]), tuple(units[1:]), table[:, 0].copy(), np.ascontiguousarray(table[:, 1:].T))


def _without_footer(lines: list[str]) -> list[str]:
    last = next((index for index in reversed(range(len(lines))) if lines[index].strip()), 0)
    return [*lines[:last], ""] if _FOOTER.fullmatch(lines[last]) else lines


def _row(line: str, names: list[str], place: str) -> list[float]:
    """The slow way, which knows Fortran's spellings and can say what is wrong."""
    words = line.replace('"', " ").split()
    if "**" in line:
        name = next((name for name, word in zip(names, words, strict=False) if "**" in word), "a channel")
        raise InputError(f"{place}: {name} is asterisks: it overflowed the field that OutFmt gives it")
    if len(words) != len(names):
        raise InputError(f"{place}: is cut off or garbled: it has {len(words)} values for {len(names)} columns")
    return [parts.fortran_number(word, f"{place}: {name}") for name, word in zip(names, words, strict=True)]
