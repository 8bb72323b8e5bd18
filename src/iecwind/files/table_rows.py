"""From the text under a table's header to its cells. A large file is parsed in blocks, two at a time."""

import csv
import io
import warnings
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from iecwind.core.errors import InputError, shown
from iecwind.files.table_layout import MISSING, Layout, is_comment, split
from iecwind.files.table_source import Source, line_feeds

_THREADS = 2
_MOST_NOTES = 100


class ShortRowError(InputError):
    """A row has fewer fields than the header."""


@dataclass(frozen=True)
class Parsing:
    """How rows are to be read. The columns at ``text_columns`` stay text."""

    layout: Layout
    decimal: str
    text_columns: list[int]
    short_rows: bool


@dataclass(frozen=True)
class _Block:
    """``first_line`` is counted from 1. The last block holds the last line that is not blank."""

    text: bytes
    first_line: int
    is_last: bool


@dataclass
class LeftOut:
    """The lines that are no rows: the number of a last one that broke off, and the text of that and of comments."""

    cut_line: int | None = None
    notes: list[str] = field(default_factory=list)


_Parsed = tuple[pd.DataFrame, LeftOut]


class _Column:
    """A column that grows by a block at a time. Numbers go straight into one array, so none is held twice."""

    def __init__(self, most_rows: int) -> None:
        self._most_rows = most_rows
        self._numbers: NDArray[Any] | None = None
        self._count = 0
        self._texts: list[pd.Series[Any]] = []

    def add(self, cells: "pd.Series[Any]") -> None:
        if self._texts or cells.dtype.kind not in "fi":
            self._texts.append(cells)
            return
        values = cells.to_numpy()
        if self._numbers is None:
            self._numbers = np.empty(self._most_rows, values.dtype)
        if self._numbers.dtype.kind == "i" and values.dtype.kind == "f":
            self._numbers = self._numbers.astype(float)
        self._numbers[self._count : self._count + len(values)] = values
        self._count += len(values)

    def cells(self) -> Any:
        if self._numbers is None:
            return pd.concat(self._texts).array
        numbers = self._numbers[: self._count]
        if not self._texts:
            return numbers
        return np.concatenate([numbers.astype(object), *(text.to_numpy(dtype=object) for text in self._texts)])


def parse_rows(source: Source, parsing: Parsing) -> _Parsed:
    """The rows under the header, indexed by line number; and what was left out."""
    columns = [_Column(source.line_count) for _ in parsing.layout.names]
    line_numbers = []
    left_out = LeftOut()
    with warnings.catch_warnings(action="ignore"):
        for frame, of_block in _parsed_blocks(source, parsing):
            left_out = LeftOut(of_block.cut_line, (left_out.notes + of_block.notes)[-_MOST_NOTES:])
            if frame.empty:
                continue
            line_numbers.append(frame.index.to_numpy())
            for index, column in enumerate(columns):
                column.add(frame[index])
        if not line_numbers:
            raise InputError("holds no rows of numbers")
        cells = {index: column.cells() for index, column in enumerate(columns)}
    return pd.DataFrame(cells, index=np.concatenate(line_numbers), copy=False), left_out


def _parsed_blocks(source: Source, parsing: Parsing) -> Iterator[_Parsed]:
    """The blocks in their order. pandas lets other threads run while it parses."""
    waiting: deque[Future[_Parsed]] = deque()
    with ThreadPoolExecutor(_THREADS) as pool:
        for block in _numbered_blocks(source, parsing.layout.first):
            waiting.append(pool.submit(_parsed, block, parsing))
            if len(waiting) > _THREADS:
                yield waiting.popleft().result()
        for future in waiting:
            yield future.result()


def _numbered_blocks(source: Source, first: int) -> Iterator[_Block]:
    held = b""
    line = first + 1
    for text in source.blocks(first):
        # A last line that lacks its line feed comes alone, and joins the block before it.
        if held and text.endswith(b"\n") and not text.isspace():
            yield _Block(held, line, is_last=False)
            line += line_feeds(held)
            held = b""
        held += text
    yield _Block(held, line, is_last=True)


def _parsed(block: _Block, parsing: Parsing) -> _Parsed:
    # The lines are checked first, because pandas would silently pad or trim a row of another length.
    text, line_numbers, left_out = _checked_lines(block, parsing)
    if not text:
        return pd.DataFrame(), left_out
    layout = parsing.layout
    width = len(layout.names)
    try:
        frame = pd.read_csv(
            io.BytesIO(text),
            sep=r"\s+" if layout.separator == " " else layout.separator,
            header=None,
            names=range(width),
            usecols=range(width),
            dtype=dict.fromkeys(parsing.text_columns, str),
            index_col=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            decimal="." if layout.separator == parsing.decimal else parsing.decimal,
            na_values=list(MISSING),
            keep_default_na=False,
            low_memory=False,
        )
    except (ValueError, OverflowError, csv.Error) as error:
        raise InputError(f"cannot be read as a table: {error}") from None
    if len(frame) != len(line_numbers):
        raise InputError(f"a quotation mark after line {block.first_line} runs over the end of its line")
    frame.index = pd.Index(line_numbers)
    if frame[0].hasnans:
        frame = frame[frame.notna().any(axis=1)]
    return frame, left_out


def _checked_lines(block: _Block, parsing: Parsing) -> tuple[bytes, NDArray[np.intp], LeftOut]:
    """The text of the rows, their line numbers, and what was left out.

    Blank lines, comments and a repeated header are left out. Any other line with the wrong fields is an error.
    """
    text = block.text if block.text.endswith(b"\n") else block.text + b"\n"
    layout = parsing.layout
    is_usual = _usual_lines(text, layout)
    numbers = block.first_line + np.arange(len(is_usual))
    if is_usual.all():
        return text, numbers, LeftOut()

    lines = text.splitlines()
    header_rows = [layout.names, *layout.details]
    if layout.preamble:
        header_rows.append(split(layout.preamble[-1], layout.separator))
    last = block.text.rstrip().count(b"\n") if block.is_last else None
    is_kept = np.ones(len(lines), dtype=bool)
    left_out = LeftOut()
    for index in np.flatnonzero(~is_usual):
        line = lines[index].decode()
        cells = split(line, layout.separator)
        lacking = max(len(layout.names) - len(cells), 0)
        is_blank = not line.strip() or (len(cells) > 0 and not any(cells))
        has_open_quote = line.count('"') % 2 == 1
        may_be_short = parsing.short_rows and (index != last or block.text.endswith(b"\n"))
        if is_blank or cells in header_rows:
            is_kept[index] = False
        elif is_comment(line):
            is_kept[index] = False
            left_out.notes.append(line)
        elif index == last and (has_open_quote or (lacking and not may_be_short)):
            is_kept[index] = False
            left_out.cut_line = int(numbers[index])
            left_out.notes.append(line)
        elif has_open_quote:
            raise InputError(f"line {numbers[index]}: a quotation mark is not closed")
        else:
            _require_fields(cells, line, int(numbers[index]), parsing)
            filler = " NaN" if layout.separator == " " else layout.separator
            lines[index] += filler.encode() * lacking
    kept_text = b"".join(lines[index] + b"\n" for index in np.flatnonzero(is_kept))
    return kept_text, numbers[is_kept], left_out


def _require_fields(cells: list[str], line: str, number: int, parsing: Parsing) -> None:
    names = parsing.layout.names
    complaint = f"line {number} has {len(cells)} fields where the table has {len(names)}: {shown(line)}"
    if any(cells[len(names) :]):
        raise InputError(complaint)
    if any(names[len(cells) :]) and not parsing.short_rows:
        raise ShortRowError(complaint)


def _usual_lines(text: bytes, layout: Layout) -> NDArray[np.bool_]:
    """Which lines need no closer look. This test is quick, and most lines pass it.

    A usual line has the right number of separators, closes its quotes, and has a digit first or second.
    """
    codes = np.frombuffer(text, dtype=np.uint8)
    ends = np.flatnonzero(codes == ord("\n"))
    if layout.separator == " " or not layout.separator.isascii():
        # Fields may be any number of spaces apart, so counting them tells nothing.
        return np.zeros(len(ends), dtype=bool)

    def counts(character: str) -> NDArray[np.intp]:
        places = np.flatnonzero(codes == ord(character))
        return np.diff(np.searchsorted(places, ends), prepend=0)

    starts = np.r_[0, ends[:-1] + 1]
    first_two = codes[np.minimum([starts, starts + 1], ends)]
    has_digit = ((first_two >= ord("0")) & (first_two <= ord("9"))).any(axis=0)
    is_usual = has_digit & (counts(layout.separator) == len(layout.names) - 1)
    if b'"' in text:
        is_usual &= counts('"') % 2 == 0
    return np.asarray(is_usual)
