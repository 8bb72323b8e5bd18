"""How commands print: results to stdout, notices to stderr."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from iecwind.core.errors import InputError
from iecwind.files.csv_output import format_csv
from iecwind.files.text import format_json
from iecwind.files.transaction import write_file

if TYPE_CHECKING:
    import pandas as pd

    from iecwind.core.study import Study

Format = Literal["table", "csv", "json"]
FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]
Row = Mapping[str, object]

MAX_LISTED = 30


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
    return f"{count:,} {noun}{'' if count == 1 else 'es' if noun.endswith('x') else 's'}"


def _aligned(rows: Sequence[Row]) -> str:
    columns = []
    for key in rows[0]:
        values = [row[key] for row in rows]
        cells = [key, *("-" if v is None else f"{v:.6g}" if isinstance(v, float) else str(v) for v in values)]
        pad = str.ljust if any(isinstance(value, str) for value in values) else str.rjust
        width = max(map(len, cells))
        columns.append([pad(cell, width) for cell in cells])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))
