"""How commands print: results to stdout or a file, notices and progress to stderr."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeVar

import typer

from iecwind.core.errors import InputError
from iecwind.files.csv_output import format_csv
from iecwind.files.text import format_json
from iecwind.files.transaction import staged, write_file

if TYPE_CHECKING:
    import pandas as pd

    from iecwind.core.study import Study

Format = Literal["table", "csv", "json"]
FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]
Row = Mapping[str, object]

MAX_LISTED = 30

_T = TypeVar("_T")


def notify(notices: Iterable[str]) -> None:
    """Print things that the user should know and that do not stop the command."""
    for notice in notices:
        print(f"notice: {notice}", file=sys.stderr)


def print_rows(rows: Sequence[Row], style: Format) -> None:
    """Print rows that have the same keys."""
    if style == "json":
        print_json(rows)
    elif style == "csv":
        print(format_csv(rows), end="")
    elif rows:
        print(_aligned(rows))


def print_json(value: object) -> None:
    """Print ``value`` as JSON."""
    print(format_json(value), end="")


def rows_of(frame: "pd.DataFrame") -> list[dict[str, Any]]:
    """The rows of a data frame, with None for what is missing."""
    return [
        {str(key): None if value != value else value for key, value in row.items()} for row in frame.to_dict("records")
    ]


def document_of(study: "Study") -> dict[str, Any]:
    """A whole study for JSON. A table's key has _ for -."""
    tables = {name.replace("-", "_"): rows_of(frame) for name, frame in study.tables.items()}
    return {**study.summary, "notices": study.notices, **tables}


def require_new_names(outputs: Iterable[Path | str | None], inputs: Iterable[Path | str | None]) -> None:
    """Refuse to write over a file that the command reads."""
    read = {Path(path).resolve() for path in inputs if path}
    for path in outputs:
        if path and Path(path).resolve() in read:
            raise InputError(f"{path}: is an input; write to another name")


def csv_of(frame: "pd.DataFrame") -> str:
    """A data frame as CSV, with its header also if it has no rows."""
    return format_csv(rows_of(frame), list(frame.columns))


def print_frame(frame: "pd.DataFrame", style: Format) -> None:
    """Print a data frame."""
    if style == "csv":
        print(csv_of(frame), end="")
    else:
        print_rows(rows_of(frame), style)


def require_table_name(path: Path) -> None:
    """Refuse a name that does not tell how to write a table."""
    if path.suffix.lower() not in (".csv", ".json"):
        raise InputError(f"{path}: the name must end in .csv or .json")


def save_rows(path: Path, rows: Sequence[Row], document: object) -> None:
    """Write ``rows`` to a .csv, or ``document`` to a .json."""
    require_table_name(path)
    write_file(path, (format_csv(rows) if path.suffix.lower() == ".csv" else format_json(document)).encode())


def print_some(lines: Sequence[str]) -> None:
    """Print the start of a long list, and how much was left out."""
    for line in lines[:MAX_LISTED]:
        print(line)
    if len(lines) > MAX_LISTED:
        print(f"... and {len(lines) - MAX_LISTED} more")


def counted(count: int, noun: str) -> str:
    """``1 file``, ``2 files``."""
    plural = f"{noun}es" if noun.endswith("x") else f"{noun}s"
    return f"{count:,} {noun if count == 1 else plural}"


def _cell(value: object) -> str:
    if value is None:
        return "-"
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _aligned(rows: Sequence[Row]) -> str:
    columns = []
    for key in rows[0]:
        values = [row[key] for row in rows]
        cells = [key, *map(_cell, values)]
        pad = str.ljust if any(isinstance(value, str) for value in values) else str.rjust
        width = max(map(len, cells))
        columns.append([pad(cell, width) for cell in cells])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))


def tracked(results: Iterable[_T], total: int, what: str) -> Iterator[_T]:
    """Pass ``results`` on while showing how many of ``total`` have come."""
    if total > 1 and sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import MofNCompleteColumn, Progress

        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        with Progress(*columns, console=Console(stderr=True)) as bar:
            yield from bar.track(results, total, description=what)
        return
    for done, result in enumerate(results, start=1):
        if total > 1 and 10 * done // total > 10 * (done - 1) // total:
            print(f"{what}: {done} of {total}", file=sys.stderr, flush=True)
        yield result


def duration(seconds: float) -> str:
    """A rough time in the unit that suits it."""
    if seconds >= 2 * 3600:
        return f"{round(seconds / 3600)} h"
    if seconds >= 2 * 60:
        return f"{round(seconds / 60)} min"
    return f"{max(1, round(seconds))} s"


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
        style = self.path.suffix.lower().lstrip(".") if self.path else self.style
        if style == "table":
            print_rows(list(rows), "table")
        elif style == "json":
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
    remaining = iter(rows)
    first = True
    while batch := list(islice(remaining, 500)):
        text = format_csv(batch)
        yield text if first else text.partition("\n")[2]
        first = False
