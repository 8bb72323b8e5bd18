"""CSV that is safe to open in a spreadsheet."""

import csv
import io
import math
from collections.abc import Mapping, Sequence


def format_csv(rows: Sequence[Mapping[str, object]], columns: Sequence[str] = ()) -> str:
    """A header line, then one line for each row. The header is the first row's keys, or ``columns`` without rows."""
    if not rows and not columns:
        return ""
    header = list(rows[0]) if rows else columns
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(map(_cell, header))
    for row in rows:
        writer.writerow(map(_cell, row.values()))
    return output.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, float):
        # Adding 0.0 turns a negative zero into zero.
        return "" if math.isnan(value) else f"{value + 0.0:.12g}"
    # A spreadsheet would run such text as a formula; the apostrophe keeps it text.
    if isinstance(value, str) and value != "-" and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return value
