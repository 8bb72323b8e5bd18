"""What the audit of a deck returns."""

from dataclasses import dataclass, field
from typing import Literal

# OpenFAST stops; it runs in another wind than the deck means; or it does as it is told, which may surprise.
Effect = Literal["stops", "wrong", "note"]


@dataclass(frozen=True, kw_only=True)
class Remark:
    """A finding or a note. ``file`` is named from the folder of the .fst, and ``column`` is a key or a column in it."""

    file: str
    time: float | None = None
    column: str
    expected: str
    found: str
    rule: str
    effect: Effect
    remedy: str


@dataclass(frozen=True)
class NotJudged:
    """A part of the deck that the audit says nothing of, and why."""

    text: str


@dataclass(frozen=True)
class WindRead:
    """So many wind files could be read, with so many rows of uniform wind."""

    files: int
    rows: int = 0


Result = Remark | NotJudged | WindRead


@dataclass
class DeckReport:
    """The results of all rules, by kind."""

    files: int = 0
    rows: int = 0
    findings: list[Remark] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)
    not_judged: list[str] = field(default_factory=list)

    def add(self, result: Result) -> None:
        """Put a result with those of its kind."""
        if isinstance(result, NotJudged):
            self.not_judged.append(result.text)
        elif isinstance(result, WindRead):
            self.files += result.files
            self.rows += result.rows
        elif result.effect == "note":
            self.notes.append(result)
        else:
            self.findings.append(result)
