"""``iecwind loads`` for a set."""

import sys
from collections.abc import Iterable, Mapping
from pathlib import Path

from iecwind.cli.output import MAX_LISTED, Destination, counted, notify, tracked
from iecwind.core.errors import InputError
from iecwind.files.transaction import read_whole, write_file
from iecwind.formats import manifest
from iecwind.loads import tables
from iecwind.loads.set_loads import Choices, SetLoads, set_loads
from iecwind.loads.summary import Row

PAGE = "loads.html"


def report_set(
    folder: Path, other: Path | None, choices: Choices, table: str, page: bool, workers: int, to: Destination
) -> bool:
    """Print a set's loads and write its page. True unless an unusable output should fail the command."""
    loads = _reduced(folder, choices, workers)
    reference = _reduced(other, choices, workers) if other else None
    notes = loads.all_notes
    more = loads.summary()
    change: tuple[list[Row], list[str]] = ([], [])
    if reference:
        rows, remarks = tables.set_changes(loads, reference)
        differing = [f"Reference: {note}" for note in reference.all_notes if note not in notes]
        change = rows, [f"The reference is {reference.folder.resolve().name}.", *differing, *remarks]
        to.send(_marked(rows, loads, reference), [*notes, *change[1]], {**more, "reference": reference.summary()})
    elif table == "channels" and to.is_screen:
        print("Lifetime damage-equivalent loads")
        to.send(loads.lifetime, [*loads.notes, *loads.lifetime_notes])
        print("\nExtreme loads")
        to.send(loads.extremes, loads.extreme_notes)
    else:
        to.send(*_table(loads, table, notes), more)
    if page and loads.summaries:
        _write_page(loads, *change)
    sets = [loads, *([reference] if reference else [])]
    if not choices.partial and any(one.gaps and one.summaries for one in sets):
        notify(["iecwind run finishes a set; --partial gives figures from the outputs that are whole."])
    return all(one.summaries and (choices.partial or not one.gaps) for one in sets)


def _reduced(folder: Path, choices: Choices, workers: int) -> SetLoads:
    def read() -> SetLoads:
        return set_loads(folder, choices, workers, lambda results, total: tracked(results, total, "outputs"))

    loads = read_whole(folder / manifest.NAME, read)
    _name(loads.left_out, f"{folder}: left out of the set")
    _name(loads.gaps, f"{folder}: without a usable output")
    return loads


def _name(reasons: Mapping[str, str], title: str) -> None:
    if reasons:
        lines = [f"  {name}: {reason}" for name, reason in reasons.items()]
        if len(lines) > MAX_LISTED:
            lines[MAX_LISTED:] = [f"  ... and {len(lines) - MAX_LISTED} more; --format json lists all"]
        print(f"{title}, {counted(len(reasons), 'case')}:", *lines, sep="\n", file=sys.stderr)


def _table(loads: SetLoads, table: str, notes: list[str]) -> tuple[Iterable[Row], list[str]]:
    if table == "cases":
        convention = loads.choices.convention
        windows = (convention.describe(s.duration, f"{s.start:g} to {s.end:g} s") for s in loads.summaries.values())
        return tables.case_rows(loads), [*loads.notes, *dict.fromkeys(windows)]
    if table == "channels":
        rows = tables.channel_rows(loads)
    elif table == "lifetime":
        rows, notes = loads.lifetime, [*loads.notes, *loads.lifetime_notes]
    else:
        rows, notes = loads.extremes if table == "extremes" else loads.by_dlc, [*loads.notes, *loads.extreme_notes]
    return _marked(rows, loads), notes


def _marked(rows: list[Row], *sources: SetLoads) -> list[Row]:
    """A CSV travels without its notes, so partial figures carry the mark themselves."""
    return [{**row, "partial": True} for row in rows] if any(loads.is_partial for loads in sources) else rows


def _write_page(loads: SetLoads, change: list[Row], change_notes: list[str]) -> None:
    from iecwind.report.loads_page import loads_section
    from iecwind.report.set_page import set_page

    try:
        text = set_page(loads.folder, loads_section(loads, change, change_notes))
        write_file(loads.folder / PAGE, text.encode(errors="replace"))
    except (InputError, OSError) as error:
        notify([f"{loads.folder / PAGE} was not written: {error}"])
    else:
        notify([f"Wrote {loads.folder / PAGE}"])
