"""Whether a run's outputs are whole. OpenFAST ends with status 0 also when the disk was full."""

import os
import struct
from pathlib import Path
from typing import Any, BinaryIO

from iecwind.core.errors import InputError
from iecwind.formats.openfast_input import InputFile
from iecwind.simulation.openfast.stamp import outputs

# A .out has its times with four decimals.
_ROUNDING = 1e-4
_BLOCK = 65_536
_PROBES = 16
_WITH_TIME = 1
_UNPACKED = 3
_WITH_NAME_LENGTH = 4


class _DamageError(Exception):
    """What is wrong with an output."""


def why_incomplete(fst: Path, *, thorough: bool = False) -> str | None:
    """What the outputs of ``fst`` lack, or None if they reach its TMax with no gap.

    Only a few places of each file are read, unless ``thorough``.
    """
    found = [path for path in outputs(fst) if path.is_file()]
    if not found:
        return "OpenFAST wrote no output"
    main = InputFile.read(fst)
    end = main.number("TMax")
    for path in found:
        try:
            with path.open("rb") as file:
                last, step = _binary_end(file) if path.suffix == ".outb" else _text_end(file, thorough)
        except _DamageError as damage:
            return f"{path.name} {damage}; was the disk full?"
        # The last output is at the last multiple of the output step.
        if not last >= end - max(step, output_step(main) or 0.0) - _ROUNDING:
            return f"{path.name} ends at {last:g} s of {end:g} s; was the disk full?"
    return None


def output_step(main: InputFile) -> float | None:
    """The time between two outputs, s, if the .fst states it. DT_Out may be "default", which stands for DT."""
    for key in ("DT_Out", "DT"):
        try:
            return main.number(key)
        except InputError:
            continue
    return None


def _binary_end(file: BinaryIO) -> tuple[float, float]:
    """The last time of a .outb and its step, from the header."""
    [layout] = _unpack(file, "<h")
    [width] = _unpack(file, "<h") if layout == _WITH_NAME_LENGTH else [10]
    channels, steps = _unpack(file, "<ii")
    first, second = _unpack(file, "<dd")
    if layout not in (1, 2, 3, 4) or min(width, channels, steps) < 1:
        raise _DamageError("has a damaged header")
    if layout != _UNPACKED:
        file.seek(8 * channels, os.SEEK_CUR)
    [description] = _unpack(file, "<i")
    start = file.tell() + max(description, 0) + 2 * width * (channels + 1)
    time_bytes = 4 * steps if layout == _WITH_TIME else 0
    value_bytes = channels * steps * (8 if layout == _UNPACKED else 2)
    if _size(file) < start + time_bytes + value_bytes:
        raise _DamageError("is cut off")
    if _is_sparse(file):
        raise _DamageError("has a gap")
    if layout != _WITH_TIME:
        return first + second * (steps - 1), second
    if not first > 0:
        raise _DamageError("has a damaged header")
    # The times are packed with a scale and an offset, and span the whole range of their integers.
    file.seek(start + time_bytes - 4)
    [packed] = _unpack(file, "<i")
    return (packed - second) / first, 0.0


def _unpack(file: BinaryIO, layout: str) -> tuple[Any, ...]:
    try:
        return struct.unpack(layout, file.read(struct.calcsize(layout)))
    except struct.error:
        raise _DamageError("is cut off") from None


def _text_end(file: BinaryIO, thorough: bool) -> tuple[float, float]:
    """The last time of a .out, and the step that led to it."""
    if _has_zeros(file, thorough) or _is_sparse(file):
        raise _DamageError("has a gap")
    *lines, unfinished = _last_lines(file)
    times = [time for time in map(_time_of, lines) if time is not None]
    if unfinished.strip() or not times:
        raise _DamageError("is cut off")
    return times[-1], times[-1] - times[-2] if len(times) > 1 else 0.0


def _last_lines(file: BinaryIO) -> list[bytes]:
    """Up to three whole lines, and what follows the last line break. A line may hold thousands of channels."""
    size = _size(file)
    length = _BLOCK
    while True:
        file.seek(max(size - length, 0))
        lines = file.read(length).split(b"\n")
        if len(lines) > 4 or length >= min(size, 256 * _BLOCK):
            return lines[-4:]
        length *= 4


def _time_of(line: bytes) -> float | None:
    try:
        return float(line.split(maxsplit=1)[0])
    except (IndexError, ValueError):
        return None


def _has_zeros(file: BinaryIO, thorough: bool) -> bool:
    """What OpenFAST could not write while the disk was full is left as zero bytes, and the file goes on after them."""
    size = _size(file)
    stride = _BLOCK if thorough else max(_BLOCK, size // _PROBES)
    for start in range(0, size, stride):
        file.seek(start)
        if b"\0" in file.read(_BLOCK if stride == _BLOCK else 512):
            return True
    return False


def _is_sparse(file: BinaryIO) -> bool:
    """Whether the file system knows of a part that was never written."""
    size = _size(file)
    if not hasattr(os, "SEEK_HOLE") or not size:
        return False
    # A descriptor of its own leaves the position of the buffered file alone.
    with Path(file.name).open("rb", buffering=0) as raw:
        try:
            return os.lseek(raw.fileno(), 0, os.SEEK_HOLE) < size
        except OSError:
            return False


def _size(file: BinaryIO) -> int:
    return os.fstat(file.fileno()).st_size
