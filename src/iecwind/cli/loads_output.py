"""Where ``iecwind loads`` sends a table, and the notes without which it cannot be read."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from iecwind.cli.output import Format, Row, print_json, print_rows, require_table_name
from iecwind.files.csv_output import format_csv
from iecwind.files.text import format_json
from iecwind.files.transaction import staged, write_file


@dataclass(frozen=True)
class Destination:
    """The values of ``--format`` and ``--output``."""

    style: Format
    path: Path | None

    def __post_init__(self) -> None:
        if self.path:
            require_table_name(self.path)

    @property
    def is_screen(self) -> bool:
        """Whether a person reads the result."""
        return self.style == "table" and not self.path

    def send(self, rows: Iterable[Row], notes: Sequence[str], more: Mapping[str, object] | None = None) -> None:
        """Notes follow a table, and go to stderr beside data. JSON holds them too, and ``more``."""
        if self.is_screen:
            print_rows(list(rows), "table")
        elif (self.path.suffix.lower()[1:] if self.path else self.style) == "json":
            document = {"notes": list(notes), **(more or {}), "rows": list(rows)}
            if self.path:
                write_file(self.path, format_json(document).encode())
            else:
                print_json(document)
        elif self.path:
            with staged(self.path) as draft, draft.open("w", encoding="utf-8", errors="replace", newline="") as file:
                file.writelines(_csv_pieces(rows))
        else:
            sys.stdout.writelines(_csv_pieces(rows))
        for note in notes:
            print(note, file=sys.stdout if self.is_screen else sys.stderr)
        if self.path:
            print(f"Wrote {self.path}")


def _csv_pieces(rows: Iterable[Row]) -> Iterable[str]:
    """A piece at a time, so that the rows of many files are never all in memory."""
    remaining, first = iter(rows), True
    while batch := list(islice(remaining, 500)):
        text = format_csv(batch)
        yield text if first else text.partition("\n")[2]
        first = False
