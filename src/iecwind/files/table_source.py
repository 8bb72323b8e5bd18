"""The text of a table, a block at a time: from a plain file, a gzipped one, a workbook or a Parquet file."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import BinaryIO, cast

import numpy as np

from iecwind.core.errors import InputError, missing_extra
from iecwind.files.text import MEGABYTE, decode, evident_encoding, read_bytes, unpacks_too_large
from iecwind.files.workbook import workbook_text

MAX_BYTES = 500 * MEGABYTE
BLOCK_BYTES = MEGABYTE
# So much of the text is kept at hand, to tell what kind of table it is.
_HEAD_BYTES = 4 * MEGABYTE
_HEAD_LINES = 5000

# The first bytes of each kind of file.
_GZIP = b"\x1f\x8b"
_ZIP = b"PK\x03\x04"
_PARQUET = b"PAR1"
NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_NO_TABLES = {
    (b"\xd0\xcf\x11\xe0",): "is an old or encrypted Excel file; save it as .xlsx or .csv",
    NETCDF: "is a NetCDF or HDF5 file, which is read only as measurements or a reference; save the table as CSV",
    (b"GRIB\0",): "is a GRIB file; download it as NetCDF or CSV",
}

_Opener = Callable[[], BinaryIO]


class NotTextError(InputError):
    """A file is binary, and of no kind that is known."""


@dataclass(frozen=True, eq=False)
class Source:
    """A text that can be read again and again without being held. ``head`` is its first lines."""

    path: Path
    head: list[str]
    line_count: int
    _open: _Opener

    def blocks(self, first: int = 0) -> Iterator[bytes]:
        """Runs of whole lines in UTF-8, from the line of index ``first``. Only the last may lack its line feed."""
        passed = 0
        for block in _blocks(self._open):
            start = passed
            passed += line_feeds(block)
            if passed >= self.line_count:
                surplus = passed - self.line_count + 1
                block = block.rsplit(b"\n", surplus)[0] + b"\n"
            if passed >= first:
                yield block.split(b"\n", max(first - start, 0))[-1]
            if passed >= self.line_count:
                return

    def lines(self, first: int = 0) -> Iterator[str]:
        """The lines from that of index ``first``."""
        for block in self.blocks(first):
            for line in io.BytesIO(block):
                yield line.decode().rstrip("\r\n")

    def split_at(self, pattern: bytes) -> tuple["Source", list[str]]:
        """The source above the first line that starts with ``pattern``, and the lines from there on."""
        passed = 0
        for block in self.blocks():
            match = re.search(b"(?m)^" + pattern, block)
            if match:
                count = passed + block.count(b"\n", 0, match.start())
                return replace(self, head=self.head[:count], line_count=count), list(self.lines(count))
            passed += line_feeds(block)
        return self, []


def first_bytes(path: Path) -> bytes:
    """The start of an ordinary file. A pipe gives nothing, since it can be read only once."""
    try:
        if path.is_file():
            with path.open("rb") as file:
                return file.read(200)
    except OSError:
        pass
    return b""


def open_table(path: Path, limit: int = MAX_BYTES, sheet: str | None = None) -> Source:
    """A file's table as text. The kind of file is told from its content; ``limit`` applies once unpacked too."""
    opener = _text_opener(path, limit, sheet)
    head = b""
    line_count = 1
    for block in _blocks(opener):
        if b"\0" in block:
            raise NotTextError(f"{path}: is not a text file{_place_of_zero(block, line_count)}")
        if len(head) < _HEAD_BYTES and line_count <= _HEAD_LINES:
            head += block
        line_count += line_feeds(block)
    lines = head.split(b"\n", _HEAD_LINES)[:_HEAD_LINES]
    return Source(path, [line.decode().removesuffix("\r") for line in lines], line_count, opener)


def _place_of_zero(block: bytes, first_line: int) -> str:
    """Where a text is damaged. Nothing is said of a file that has a zero byte in its first line."""
    line = first_line + block.count(b"\n", 0, block.index(b"\0"))
    return f", or is damaged: line {line} has a zero byte within it" if line > 1 else ""


def _text_opener(path: Path, limit: int, sheet: str | None) -> _Opener:
    """A function that opens the table as text in UTF-8 or a code page."""
    opener: _Opener
    if first_bytes(path) and path.stat().st_size <= limit:
        opener = partial(_open_file, path)
    else:
        opener = partial(io.BytesIO, read_bytes(path, limit))
    if _start(opener).startswith(_GZIP):
        opener = _unzipping(_whole(opener), path, limit)
    start = _start(opener)
    for marks, complaint in _NO_TABLES.items():
        if start.startswith(marks):
            raise InputError(f"{path}: {complaint}")
    if start.startswith(_ZIP):
        return partial(io.BytesIO, workbook_text(_whole(opener), path, limit, sheet).encode())
    if sheet is not None:
        raise InputError(f"{path}: is not a workbook, so it has no sheet {sheet!r}")
    if start.startswith(_PARQUET):
        return partial(io.BytesIO, _parquet_text(_whole(opener), path, limit))
    if evident_encoding(start) not in (None, "utf-8-sig"):
        return partial(io.BytesIO, decode(_whole(opener), path).encode())
    return opener


def _open_file(path: Path) -> BinaryIO:
    return path.open("rb")


def _start(opener: _Opener) -> bytes:
    with opener() as file:
        return file.read(200)


def _whole(opener: _Opener) -> bytes:
    with opener() as file:
        return file.read()


def _unzipping(data: bytes, path: Path, limit: int) -> _Opener:
    """The size of gzip data is counted first, since the size that it states cannot be trusted."""

    def opener() -> BinaryIO:
        return cast(BinaryIO, gzip.GzipFile(fileobj=io.BytesIO(data)))

    size = 0
    pieces = []
    try:
        with opener() as file:
            for piece in iter(partial(file.read, MEGABYTE), b""):
                size += len(piece)
                if size > limit:
                    raise unpacks_too_large(path, limit)
                if size <= 10 * MEGABYTE:
                    pieces.append(piece)
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{path}: the gzip data is cut off or damaged") from None
    # A small text is kept, and a large one is unpacked again for each pass.
    is_kept = size == sum(map(len, pieces))
    return partial(io.BytesIO, b"".join(pieces)) if is_kept else opener


def _parquet_text(data: bytes, path: Path, limit: int) -> bytes:
    try:
        import pyarrow
        import pyarrow.csv
        import pyarrow.parquet
    except ImportError:
        raise missing_extra(f"{path}: a Parquet file", "parquet") from None
    text = io.BytesIO()
    try:
        file = pyarrow.parquet.ParquetFile(io.BytesIO(data))
        if 8 * file.metadata.num_rows * file.metadata.num_columns > limit:
            raise unpacks_too_large(path, limit)
        # pandas stores its index as the last column, and without a name it calls it __index_level_0__.
        names = sorted(file.schema_arrow.names, key=lambda name: not name.startswith("__index_level_"))
        pyarrow.csv.write_csv(file.read().select(names), text)
    except (pyarrow.ArrowException, OSError, UnicodeError) as error:
        raise InputError(f"{path}: cannot be read as a Parquet table: {error}") from None
    return text.getvalue()


def _blocks(opener: _Opener) -> Iterator[bytes]:
    """The text in runs of whole lines, as UTF-8 with LF or CRLF."""
    with opener() as file:
        pieces = [file.read(len(codecs.BOM_UTF8)).removeprefix(codecs.BOM_UTF8)]
        for piece in iter(partial(file.read, BLOCK_BYTES), b""):
            # A carriage return at the very end may be the first half of a line's end.
            end = piece.rfind(b"\n") + 1 or piece.rfind(b"\r", 0, -1) + 1
            if end:
                yield _normalised(b"".join([*pieces, memoryview(piece)[:end]]))
                pieces = []
            pieces.append(piece[end:])
        yield _normalised(b"".join(pieces)).removesuffix(b"\x1a")


def line_feeds(block: bytes) -> int:
    """How many lines end in a block. numpy counts them several times as fast as ``bytes.count``."""
    return int(np.count_nonzero(np.frombuffer(block, dtype=np.uint8) == ord("\n")))


def _has_lone_return(block: bytes) -> bool:
    if b"\r" not in block:
        return False
    codes = np.frombuffer(block, dtype=np.uint8)
    returns = np.flatnonzero(codes[:-1] == ord("\r"))
    return block.endswith(b"\r") or bool((codes[returns + 1] != ord("\n")).any())


def _normalised(block: bytes) -> bytes:
    if b"\0" in block or _has_lone_return(block):
        # Some loggers pad a line with zero bytes, before its text or after it.
        lines = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n").split(b"\n")
        block = b"\n".join(line.strip(b"\0") for line in lines)
    if block.isascii():
        return block
    try:
        block.decode()
    except UnicodeDecodeError:
        return block.decode("cp1252", errors="replace").encode()
    return block
