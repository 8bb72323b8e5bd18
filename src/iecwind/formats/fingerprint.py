"""Checksums by which the text file of a HAWC2 or Bladed box knows the data that it was written with."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.files.text import MEGABYTE, number_text

_SAMPLES = 16
_SAMPLE_BYTES = 4096


@dataclass(frozen=True)
class Fingerprint:
    """What the text file ``source`` states of the data ``files``, as ``fingerprint_of`` gave it."""

    source: Path
    files: Sequence[Path]
    stated: str

    def why_changed(self, thorough: bool) -> str | None:
        """Which file is not the one that was written, if any.

        Unless ``thorough``, only samples are read of a file that is no newer than the text file.
        """
        words = self.stated.split()
        if len(words) != len(self.files):
            return f"the fingerprint in {self.source.name} is damaged"
        for file, word in zip(self.files, words, strict=True):
            sampled, _, whole = word.partition("-")
            reason = f"{file.name} does not hold the data that {self.source.name} was written with"
            try:
                is_newer = file.stat().st_mtime_ns > self.source.stat().st_mtime_ns
                if _of_samples(file) != sampled or (is_newer and _of_whole(file) != whole):
                    return reason
                if thorough and not is_newer and _of_whole(file) != whole:
                    return f"{reason}; delete it, since turb reads only samples of it"
            except OSError as error:
                raise InputError(f"{file}: cannot be read ({error.strerror})") from None
        return None


def fingerprint_of(files: Iterable[Path]) -> str:
    """A word for each file: the CRC-32 of some samples, and that of all of it."""
    return " ".join(f"{_of_samples(file)}-{_of_whole(file)}" for file in files)


def fingerprint_of_numbers(values: Iterable[float]) -> str:
    """The CRC-32 of numbers as a text file has them."""
    text = " ".join(map(number_text, values))
    return f"{zlib.crc32(text.encode()):08x}"


def _of_samples(path: Path) -> str:
    last = max(path.stat().st_size - _SAMPLE_BYTES, 0)
    checksum = 0
    with path.open("rb") as file:
        for number in range(_SAMPLES):
            file.seek(last * number // (_SAMPLES - 1))
            checksum = zlib.crc32(file.read(_SAMPLE_BYTES), checksum)
    return f"{checksum:08x}"


def _of_whole(path: Path) -> str:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(MEGABYTE):
            checksum = zlib.crc32(block, checksum)
    return f"{checksum:08x}"
