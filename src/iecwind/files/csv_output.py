"""CSV that is safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Mapping, Sequence


def format_csv(rows: Sequence[Mapping[str, object]], columns: Sequence[str] = ()) -> str:
    """A header line and one line a row. The columns are the keys of the first row, or ``columns`` if there is none."""
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    if rows or columns:
        writer.writerow(map(_cell, rows[0] if rows else columns))
        writer.writerows(map(_cell, row.values()) for row in rows)
    return output.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value + 0.0:.12g}" if value == value else ""
    # A spreadsheet would run such text as a formula; the apostrophe keeps it text.
    if isinstance(value, str) and value != "-" and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return value
