"""What an audit returns or raises, and the log that gathers it."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

FINDINGS_PER_COLUMN = 3
_NAMED_IN_A_NOTE = 3
_NOTES_ON_MORE = 10


class OracleError(ValueError):
    """The input cannot be audited at all."""


class BadFileError(OracleError):
    """One file is missing or garbled. Among several files this becomes a finding."""

    def __init__(self, file: object, cause: str, line: int | None = None) -> None:
        self.cause = cause if line is None else f"line {line}: {cause}"
        super().__init__(f"{file}: {self.cause}")


@dataclass(frozen=True)
class Finding:
    """One disagreement. `column` is a column's name, an input key, or a velocity at a point."""

    file: str
    time: float | None
    column: str
    expected: str
    found: str


Verdict = Literal["verified", "identified", "differs", "unidentified"]


@dataclass(frozen=True)
class Identification:
    """What the rows of another tool's file hold, in SI units and degrees. What they do not show is None.

    A file is `verified` if each row agrees with a stated class and condition, and `identified` if nothing was found
    wrong but one of those was not stated. It `differs` if it has a finding, and is `unidentified` if its rows have no
    shape of the standard's. `code` is the stated condition, and `compared` whether a class was stated too. `gust`,
    `turn` and `shear` are the amplitudes: Vg or the rise of a coherent gust, θ and A. `classes` are those that fit,
    and `remark` says so in words.
    """

    file: str
    verdict: Verdict
    code: str | None = None
    compared: bool = False
    family: str | None = None
    hub_speed: float | None = None
    start: float | None = None
    duration: float | None = None
    gust: float | None = None
    turn: float | None = None
    shear: float | None = None
    exponent: float | None = None
    slope: float | None = None
    classes: tuple[str, ...] = ()
    remark: str = ""


@dataclass(frozen=True)
class Report:
    """The outcome of an audit.

    `files` counts the wind files, TurbSim inputs and box orders that could be read, and `rows` the wind files' rows.
    Each readable file of another tool has one of the `identifications`.
    """

    files: int
    rows: int
    findings: tuple[Finding, ...]
    notes: tuple[str, ...]
    identifications: tuple[Identification, ...] = ()

    @property
    def ok(self) -> bool:
        """Whether nothing disagreed and no file was merely identified. Notes do not count."""
        return not self.findings and all(entry.verdict == "verified" for entry in self.identifications)


class Log:
    """Gathers a report, keeping the first few findings of each file and column."""

    def __init__(self) -> None:
        self.files = 0
        self.rows = 0
        self._findings: list[Finding] = []
        self.identifications: list[Identification] = []
        self._notes: dict[str, dict[str, None]] = {}
        self._counts: Counter[tuple[str, str]] = Counter()

    def add(self, file: str, column: str, expected: str, found: str, time: float | None = None) -> None:
        self._counts[file, column] += 1
        if self._counts[file, column] <= FINDINGS_PER_COLUMN:
            self._findings.append(Finding(file, time, column, expected, found))

    def unreadable(self, file: str, error: BadFileError) -> None:
        self.add(file, "file", "a readable file", error.cause)

    def note(self, text: str, file: str | None = None) -> None:
        """Add a note. One that is made of several files is reported once, for all of them."""
        files = self._notes.setdefault(text, {})
        if file is not None:
            files[file] = None

    def count(self) -> int:
        """How many findings are kept so far."""
        return len(self._findings)

    def failed_files(self) -> set[str]:
        return {file for file, _ in self._counts}

    def report(self) -> Report:
        left_out = [
            f"{file}: {count - FINDINGS_PER_COLUMN} more in {column}"
            for (file, column), count in self._counts.items()
            if count > FINDINGS_PER_COLUMN
        ]
        if len(left_out) > _NOTES_ON_MORE:
            left_out[_NOTES_ON_MORE - 1 :] = [
                f"{len(left_out) - _NOTES_ON_MORE + 1} other columns have more findings too"
            ]
        notes = [f"{_some(list(files))}: {text}" if files else text for text, files in self._notes.items()]
        return Report(self.files, self.rows, tuple(self._findings), (*notes, *left_out), tuple(self.identifications))


def _some(files: list[str]) -> str:
    named = ", ".join(files[:_NAMED_IN_A_NOTE])
    return f"{named} and {len(files) - _NAMED_IN_A_NOTE} more" if len(files) > _NAMED_IN_A_NOTE else named


def show(value: object) -> str:
    """A value for a message: short and printable, whatever the file held."""
    if value is None:
        return "nothing"
    text = f"{value:.12g}" if isinstance(value, float) else str(value)
    if len(text) > 80:
        text = text[:77] + "..."
    return text if text and text.isprintable() else ascii(text)
