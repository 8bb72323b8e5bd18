"""``iecwind loads`` for a set."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from iecwind.cli.output import MAX_LISTED, Destination, counted, notify, tracked
from iecwind.core.errors import InputError
from iecwind.files.transaction import read_whole, write_file
from iecwind.formats import manifest
from iecwind.loads import tables
from iecwind.loads.exclusions import matching
from iecwind.loads.set_loads import Choices, SetLoads, set_loads
from iecwind.loads.summary import Row

PAGE = "loads.html"
# The tables whose figures are partial if outputs are lacking.
_FIGURES = ("channels", "lifetime", "extremes", "dlc")


def report_set(
    folder: Path, other: Path | None, choices: Choices, table: str, page: bool, workers: int, to: Destination
) -> bool:
    """Print a set's loads and write its page. True unless an unusable output should fail the command."""
    loads = _reduced(folder, choices, workers)
    reference = _reduced(other, replace(choices, results=None), workers) if other else None
    notes = loads.all_notes
    more = loads.summary()
    change: tuple[list[Row], list[str]] = ([], [])
    if reference:
        changed, remarks = tables.set_changes(loads, reference)
        differing = [f"Reference: {note}" for note in reference.all_notes if note not in notes]
        change = changed, [f"The reference is {reference.folder.resolve().name}.", *differing, *remarks]
        to.send(
            _marked(changed, to, loads, reference), [*notes, *change[1]], {**more, "reference": reference.summary()}
        )
    elif table == "channels" and to.is_screen:
        print("Lifetime damage-equivalent loads")
        to.send(_marked(loads.lifetime, to, loads, partial=False), [*loads.notes, *loads.lifetime_notes])
        print("\nExtreme loads")
        to.send(_marked(loads.extremes, to, loads, partial=False), loads.extreme_notes)
    else:
        rows, notes = _table(loads, table, notes)
        to.send(_marked(rows, to, loads, partial=table in _FIGURES), notes, more)
    if table != "flags":
        _print_flags(loads, "Flagged runs", to)
    if reference:
        _print_flags(reference, "Flagged runs of the reference", to)
    if page and loads.summaries:
        _write_page(loads, *change)
    sets = [loads, *([reference] if reference else [])]
    if not choices.partial and any(one.gaps and one.summaries for one in sets):
        remedy = "iecwind run" if loads.program == "OpenFAST" else f"Running those cases in {loads.program}"
        notify([f"{remedy} finishes a set; --partial gives figures from the outputs that are whole."])
    if loads.program != "OpenFAST" and not loads.jobs and not choices.results:
        notify(["--results names another folder of results."])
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
    if table == "flags":
        return tables.flag_rows(loads), loads.notes
    if table == "excluded":
        return tables.excluded_rows(loads), notes
    if table == "channels":
        rows = tables.channel_rows(loads)
    elif table == "lifetime":
        rows, notes = loads.lifetime, [*loads.notes, *loads.lifetime_notes]
    else:
        rows, notes = loads.extremes if table == "extremes" else loads.by_dlc, [*loads.notes, *loads.extreme_notes]
    return rows, notes


def _marked(rows: Iterable[Row], to: Destination, *sources: SetLoads, partial: bool = True) -> Iterator[Row]:
    """A CSV travels without its notes, so each row says whether it is partial and what was excluded.

    The flags follow the other columns. The screen shows them only if a run is flagged.
    """
    is_partial = partial and any(loads.is_partial for loads in sources)
    shows_flags = not to.is_screen or any(loads.flagged for loads in sources)
    excluded = None if to.is_screen else _exclusions_in_words(sources)
    for row in rows:
        marked = {key: value for key, value in row.items() if not key.endswith("flags")}
        if is_partial:
            marked["partial"] = True
        if shows_flags:
            marked |= {key: value for key, value in row.items() if key.endswith("flags")}
        if excluded and "reason" not in row:
            marked["excluded"] = excluded
        yield marked


def _exclusions_in_words(sources: Iterable[SetLoads]) -> str:
    """The exclusions that touch a chosen case, as the user gave them."""
    applied = [
        f"{pattern}={reason}"
        for loads in sources
        for pattern, reason in loads.choices.exclusions
        if matching(pattern, list(loads.excluded))
    ]
    return " | ".join(dict.fromkeys(applied))


def _print_flags(loads: SetLoads, title: str, to: Destination) -> None:
    """Every flagged run with its evidence: after the tables on the screen, and otherwise beside the notes."""
    lines = [f"  {row['case']}: {row['flag']}: {row['evidence']}" for row in tables.flag_rows(loads)]
    if lines:
        print(f"\n{title}", *lines, sep="\n", file=sys.stdout if to.is_screen else sys.stderr)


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
