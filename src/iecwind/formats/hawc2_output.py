"""HAWC2's time series: the header .sel with its data, a .dat of text or of 16-bit integers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from iecwind.core.errors import InputError, shown
from iecwind.core.output import Output
from iecwind.core.types import Array
from iecwind.files.text import parse_number, plain, read_text
from iecwind.formats import output_parts as parts

# The columns of a channel's line, counted from the end of its number. Releases differ in the width of that number.
_NAME, _UNIT, _DESCRIPTION = 6, 37, 48
# Times and scale factors are printed with six digits, and the duration with three decimals.
_PRINTED_SHARE = 1e-5
_PRINTED_DURATION = 1e-3


class Channel(NamedTuple):
    """A channel as HAWC2 describes it. Only its number is sure to be its own."""

    number: int
    name: str
    unit: str
    description: str

    @property
    def is_time(self) -> bool:
        """Whether this is the simulation's time."""
        return self.name.lower() == "time" and self.unit.lower() in ("s", "sec")

    @property
    def full_name(self) -> str:
        """With the description in it, two runs' channels have one name only if they are the same sensor."""
        name = f"{self.number} {self.name}".strip()
        return f"{name} ({self.description})" if self.description not in ("", self.name) else name


@dataclass(frozen=True)
class _Header:
    """What a .sel states. The data are binary if there are ``factors``."""

    path: Path
    scans: int
    duration: float
    channels: list[Channel]
    factors: Array | None


def read_hawc2(path: Path) -> Output:
    """Read the run of which ``path`` is the .sel or the .dat."""
    files = parts.files_of_run(path)
    if ".sel" not in files:
        raise InputError(f"{path}: has no .sel beside it, so its channels are unknown")
    header = _read_header(files[".sel"])
    if ".dat" not in files:
        raise InputError(f"{header.path}: has no .dat beside it, which would hold its data")
    values = _read_values(files[".dat"], header)
    clocks = [row for row, channel in enumerate(header.channels) if channel.is_time]
    if clocks:
        time, notices = _even_time(values[clocks[0]], header, clocks[0])
        return named_output(path, header.channels, time, values, notices)
    time = header.duration / header.scans * np.arange(1, header.scans + 1, dtype=np.float64)
    notices = ("it has no channel Time, so its time counts from the start of output",)
    return replace(named_output(path, header.channels, time, values, notices), time_offset=None)


def named_output(path: Path, channels: Sequence[Channel], time: Array, values: Array, notices: Sequence[str]) -> Output:
    """The output of all channels but the time. Each can also be chosen by its number, name or description alone."""
    rows = [row for row, channel in enumerate(channels) if not channel.is_time]
    if not rows:
        raise InputError(f"{path}: has no channel besides Time")
    kept = [channels[row] for row in rows]
    return Output(
        path,
        names=tuple(channel.full_name for channel in kept),
        units=tuple(channel.unit for channel in kept),
        time=time,
        values=np.ascontiguousarray(values if len(rows) == len(channels) else values[rows]),
        notices=tuple(notices),
        program="HAWC2",
        aliases={channel.full_name: (str(channel.number), channel.name, channel.description) for channel in kept},
    )


def _read_header(path: Path) -> _Header:
    lines = plain(read_text(path, parts.MAX_HEADER_BYTES)).split("\n")
    filled = [(f"{path}, line {number}", line) for number, line in enumerate(lines, start=1) if line.strip(" \t_")]
    title = next((row for row, (_, line) in enumerate(filled) if re.match(r"(?i)\s*Scans\s+Channels\b", line)), None)
    if title is None or len(filled) < title + 3:
        raise InputError(
            f"{path}: is cut off or is not the header of a HAWC2 result: "
            "it has no line Scans, Channels, Time and Format, above their values and the channels"
        )
    scans, count, duration, is_binary = _sizes(*filled[title + 1])
    parts.require_size(path, count, scans)
    body = filled[title + 3 :]
    scaling = next((row for row, (_, line) in enumerate(body) if line.strip().lower().startswith("scale")), len(body))
    channels = [_channel(number, *entry) for number, entry in enumerate(body[:scaling], start=1)]
    if len(channels) != count:
        raise InputError(f"{path}: is cut off or damaged: it states {count} channels and lists {len(channels)}")
    if not is_binary:
        if scaling < len(body):
            raise InputError(f"{path}: is damaged: it states ASCII, but has the scale factors of BINARY")
        # What is left of kNm may be kN.
        if lines[-1] == body[-1][1] and not channels[-1].description:
            raise InputError(f"{path}: is cut off in its last channel")
        return _Header(path, scans, duration, channels, None)
    factors = [parts.fortran_number(line.strip(), f"{place}: a scale factor") for place, line in body[scaling + 1 :]]
    if len(factors) != count:
        raise InputError(f"{path}: is cut off or damaged: it has {len(factors)} scale factors for {count} channels")
    if parts.ends_within_a_number(lines):
        raise InputError(f"{path}: is cut off in its last scale factor")
    return _Header(path, scans, duration, channels, np.array(factors))


def _sizes(place: str, line: str) -> tuple[int, int, float, bool]:
    """The scans, the channels, the duration in s, and whether the data are binary."""
    words = line.split()
    if len(words) != 4:
        raise InputError(f"{place}: is {shown(line.strip())}; it must give the scans, channels, time and format")
    scans = parts.whole_number(words[0], f"{place}: the number of scans")
    count = parts.whole_number(words[1], f"{place}: the number of channels")
    duration = parse_number(words[2], f"{place}: the time")
    if words[3].upper() not in ("ASCII", "BINARY"):
        raise InputError(f"{place}: the format is {shown(words[3])}; it must be ASCII or BINARY")
    if scans < 2 or count < 1 or not 0 < duration < 1e12:
        raise InputError(f"{place}: is cut off or damaged: it states {scans} scans, {count} channels, {duration:g} s")
    return scans, count, duration, words[3].upper() == "BINARY"


def _channel(number: int, place: str, line: str) -> Channel:
    start = re.match(rf"\s*{number}(?!\S)", line)
    if not start:
        raise InputError(f"{place}: is {shown(line.strip())}; it must describe channel {number}")
    rest = line[start.end() :].ljust(_DESCRIPTION)
    # A name may hold any number of spaces, so nothing but the columns tells it from the unit.
    if "\t" in rest[:_DESCRIPTION] or (rest[:_NAME] + rest[_UNIT - 1] + rest[_DESCRIPTION - 1]).strip():
        raise InputError(f"{place}: the name, unit and description are not in the columns in which HAWC2 writes them")
    return Channel(number, *map(parts.tidy, (rest[:_UNIT], rest[_UNIT:_DESCRIPTION], rest[_DESCRIPTION:])))


def _read_values(path: Path, header: _Header) -> Array:
    """A row for each channel."""
    count = len(header.channels)
    if header.factors is not None:
        values = parts.binary_values(path, "<i2", count * header.scans, header.path).reshape(count, header.scans)
        with np.errstate(all="ignore"):
            values *= header.factors[:, np.newaxis]
        return values
    lines = plain(read_text(path, parts.MAX_BYTES)).split("\n")
    table = parts.quick_table(lines, path)
    if table is None or table.shape[1] != count:
        numbered = enumerate(lines, start=1)
        table = np.array([_row(line, count, f"{path}, line {number}") for number, line in numbered if line.strip()])
    if len(table) != header.scans:
        fault = "is cut off" if len(table) < header.scans else "is damaged, or belongs to another run"
        raise InputError(f"{path}: {fault}: its .sel calls for {header.scans:,} scans, and it has {len(table):,}")
    return table.T


def _row(line: str, count: int, place: str) -> list[float]:
    words = line.split()
    if len(words) != count:
        raise InputError(f"{place}: is cut off or garbled: it has {len(words)} values for {count} channels")
    return [parts.fortran_number(word, f"{place}: channel {number}") for number, word in enumerate(words, start=1)]


def _even_time(stored: Array, header: _Header, row: int) -> tuple[Array, tuple[str, ...]]:
    """The times before they were rounded, and notices. A binary file may round them to several steps."""
    parts.require_times(stored, header.path)
    largest = float(np.abs(stored).max())
    if largest > 1e12:
        raise InputError(f"{header.path}: is damaged: its channel Time reaches {largest:g} s")
    quantum = 0.0 if header.factors is None else abs(float(header.factors[row]))
    tolerance = quantum + _PRINTED_SHARE * largest
    numbers = np.arange(header.scans, dtype=np.float64)

    step = header.duration / header.scans
    starts = stored - step * numbers
    if np.ptp(starts) <= 2 * tolerance + _PRINTED_DURATION:
        start = float(starts.mean())
        # HAWC2 steps from 0, so a time is a whole number of steps.
        whole_steps = round(start / step)
        if abs(start - whole_steps * step) <= tolerance:
            return step * (whole_steps + numbers), ()
        return start + step * numbers, ()

    notice = f"its .sel states {header.duration:g} s, which its channel Time does not bear out; the channel is used"
    step, start = np.polyfit(numbers, stored, 1)
    even = start + step * numbers
    is_even = np.ptp(stored) > 2 * tolerance and np.abs(stored - even).max() <= tolerance
    if is_even:
        return even, (notice,)
    if quantum:
        _refuse_jump(stored, header, tolerance)
    return stored.copy(), (notice,)


def _refuse_jump(stored: Array, header: _Header, tolerance: float) -> None:
    """Rounded times that repeat cannot be used as they are. Their fault is where they jump, not where they repeat."""
    steps = np.diff(stored)
    at = int(np.abs(steps).argmax())
    if (steps == 0).any() and abs(steps[at]) > header.duration / header.scans + 2 * tolerance:
        raise InputError(f"{header.path}: is damaged: its time jumps from {stored[at]:g} to {stored[at + 1]:g} s")
