"""The section on loads of a set's page."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from iecwind.core.errors import InputError
from iecwind.loads.channels import pictured
from iecwind.loads.set_loads import SetLoads
from iecwind.loads.spectra import METHOD
from iecwind.loads.summary import Row, read_job
from iecwind.loads.tables import flag_rows
from iecwind.report.figures import embedded
from iecwind.report.loads_plot import channel_figure, series_figure


def loads_section(loads: SetLoads, change: Sequence[Row], change_notes: Sequence[str]) -> dict[str, Any]:
    """What the template shows. The main channels are in view, and the others fold away."""
    first = next(iter(loads.summaries.values()))
    main = pictured(first.names, first.units)
    tables = [
        _table("Lifetime damage-equivalent loads", loads.lifetime, loads.lifetime_notes, main),
        _table("Extreme loads", loads.extremes, loads.extreme_notes, main),
        _table("Extreme loads by DLC", sorted(loads.by_dlc, key=lambda row: row["channel"]), [], []),
        _table("Change from the reference", change, change_notes, main),
    ]
    return {
        "used": len(loads.summaries),
        "dlcs": ", ".join(loads.choices.dlcs),
        "partial": loads.choices.partial,
        "gaps": list(loads.gaps.items()),
        "left_out": list(loads.left_out.items()),
        "flagged": len(loads.flagged),
        "flags": [(row["case"], row["flag"], row["evidence"]) for row in flag_rows(loads)],
        "excluded": list(loads.excluded.items()),
        "notes": [note for note in loads.notes if not note.startswith("EXCLUDED")],
        "tables": [table for table in tables if table["rows"] or table["notes"]],
        "pictures": {name: embedded(channel_figure(loads, first.names.index(name)), "png") for name in main},
        "series": _series(loads, main),
    }


def _table(title: str, rows: Sequence[Row], notes: Sequence[str], main: Sequence[str]) -> dict[str, Any]:
    columns = [key for key in rows[0] if key != "dlc"] if rows else []
    columns = [key for key in columns if not key.endswith("flags") or any(row[key] for row in rows)]
    cells = [[_cell(row[key]) for key in columns] for row in rows]
    return {
        "title": title,
        "notes": notes,
        "columns": ["DLC" if key == "row" else key for key in columns],
        "marked": [index for index, key in enumerate(columns) if key.endswith("flags")],
        "main": [line for line, row in zip(cells, rows, strict=True) if row["channel"] in main],
        "rows": cells,
    }


def _cell(value: object) -> str:
    return "" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)


def _series(loads: SetLoads, names: Sequence[str]) -> dict[str, str]:
    """Series and spectra of the run that stands for most of the lifetime, or else of the first."""
    cases = [case for case in loads.cases if case.id in loads.summaries]
    case = max(cases, key=lambda case: loads.plan.shares.get(case.id, 0.0))
    try:
        _, chosen = read_job(replace(loads.jobs[case.id], channels=tuple(names)))
        figure = series_figure({case.id: chosen})
    except InputError as error:
        return {"picture": "", "caption": f"No spectra: {error}"}
    return {"picture": embedded(figure, "png"), "caption": METHOD + "."}
