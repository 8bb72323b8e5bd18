"""A comparison of a folder with a set, as lines for a person."""

import json
from collections.abc import Sequence

from iecwind.files.text import number_text
from iecwind.formats import manifest
from iecwind.loadset.compare.correction import TIMING_CORRECTION
from iecwind.loadset.compare.result import (
    CHANGED_WINDS,
    WIND_FILE,
    Comparison,
    Entry,
    InputChange,
    Kind,
    file_type,
    printable,
)

ARROW = "→"

_MOST_WINDS = 12
_MOST_OTHERS = 3
_MOST_INPUTS = 8
_LONGEST_VALUE = 50
_GROUP_TITLES = {
    Kind.MISSING: "Missing",
    Kind.LEFT_OVER: "Left over",
    Kind.STRAY: "Stray, which does not fail the check",
    Kind.CONTENT: "Changed",
}


def report_lines(comparison: Comparison) -> list[str]:
    """What differs, the most telling first, and what to do about it."""
    if comparison.correction == "only":
        return [correction_text(comparison), *_groups(comparison, Kind.STRAY)]
    lines = [inputs_text(comparison)] if comparison.differences else []
    lines += _listed("Changed", WIND_FILE, comparison.of_kind(*CHANGED_WINDS))
    for kind in _GROUP_TITLES:
        lines += _groups(comparison, kind)
    lines += [_layout_text(comparison), _encoding_text(comparison), line_ends_text(comparison)]
    lines += notes(comparison)
    lines.append(correction_text(comparison))
    return [line for line in lines if line]


def verdict(comparison: Comparison) -> str:
    """The last line."""
    folder = printable(str(comparison.folder)) if comparison.folder.parts else "this folder"
    if comparison.differences:
        return f"FAILED: {_counted(len(comparison.differences), 'difference')} in {folder}."
    count = len(comparison.of_kind(Kind.AGREES))
    if comparison.by_values:
        return f"OK: the values of {_counted(count, WIND_FILE)} in {folder} agree. No other file was compared."
    return f"OK: the {count:,} files in {folder} are as they would be written."


def notes(comparison: Comparison) -> list[str]:
    """The largest difference, how far the comparison of values reaches, and when to ask for it."""
    lines = [_largest_text(comparison)]
    agreeing = comparison.of_kind(Kind.AGREES, Kind.LAYOUT)
    costs = [(entry.name, entry.coarseness) for entry in agreeing if entry.coarseness]
    if costs:
        name, cost = max(costs, key=lambda pair: pair[1].share)
        lines.append(f"Another time grid: {_counted(len(costs), WIND_FILE)}. It costs most in {name}: {cost.text}.")
    renamed = [entry for entry in agreeing if entry.found_as]
    if renamed:
        lines.append(f"Found under another name: {_some_names(renamed)}.")
    tilted = [entry for entry in agreeing if entry.has_upflow]
    if tilted:
        lines.append(f"With an upflow angle in the ninth column, and so compared at the hub: {_some_names(tilted)}.")
    lines.append(_values_hint(comparison))
    return [line for line in lines if line]


def inputs_text(comparison: Comparison) -> str:
    """``Changed inputs: rated 11.4 → 11.5``, or nothing if none is known."""
    changes = comparison.changed_inputs
    words = [_change_text(change) for change in changes[:_MOST_INPUTS]]
    if len(changes) > _MOST_INPUTS:
        words.append(f"and {len(changes) - _MOST_INPUTS} more")
    return f"Changed inputs: {'; '.join(words)}" if words else ""


def correction_text(comparison: Comparison) -> str:
    """What a release's correction has to do with the differences, if anything."""
    starts = {"only": "The only difference is a correction.", "some": "Some of these come from a correction."}
    return f"{starts[comparison.correction]} {TIMING_CORRECTION}" if comparison.correction else ""


def line_ends_text(comparison: Comparison) -> str:
    """One line for all the files that differ only in their line ends."""
    count = len(comparison.of_kind(Kind.LINE_ENDS))
    attributes = printable((comparison.folder / ".gitattributes").as_posix())
    remedy = f'Put the line "* -text" into {attributes}, run gen, and commit the folder.'
    return f"Only line ends differ in {_counted(count, 'file')}, as with git's core.autocrlf. {remedy}" if count else ""


def _change_text(change: InputChange) -> str:
    return printable(f"{_short(change.name)} {_value_text(change.old)} {ARROW} {_value_text(change.new)}")


def _value_text(value: object) -> str:
    if value in (None, [], {}):
        return "(not set)"
    if isinstance(value, float):
        return _short(number_text(value))
    return _short(value if isinstance(value, str) else json.dumps(value).replace('"', ""))


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_VALUE else text[: _LONGEST_VALUE - 3] + "..."


def _groups(comparison: Comparison, kind: Kind) -> list[str]:
    if kind is Kind.MISSING and not comparison.folder.is_dir():
        return [entry.line for entry in comparison.entries]
    by_type: dict[str, list[Entry]] = {}
    for entry in comparison.of_kind(kind):
        by_type.setdefault(file_type(entry.file), []).append(entry)
    lines = []
    for noun, entries in by_type.items():
        if noun == WIND_FILE or kind is Kind.CONTENT:
            lines += _listed(_GROUP_TITLES[kind], noun, entries)
        else:
            lines.append(f"{_GROUP_TITLES[kind]}: {_counted(len(entries), noun)} ({_some_names(entries)})")
    return lines


def _listed(title: str, noun: str, entries: Sequence[Entry]) -> list[str]:
    if not entries:
        return []
    most = _MOST_WINDS if noun == WIND_FILE else _MOST_OTHERS
    lines = [f"{title}: {_counted(len(entries), noun)}", *(f"  {entry.line}" for entry in entries[:most])]
    if len(entries) > most:
        lines.append(f"  ... and {len(entries) - most:,} more; --format csv lists all")
    return lines


def _layout_text(comparison: Comparison) -> str:
    entries = comparison.of_kind(Kind.LAYOUT)
    if not entries:
        return ""
    count = _counted(len(entries), WIND_FILE)
    return f"The values agree, but not the header, name, layout or last digit: {count} ({_some_names(entries)})"


def _encoding_text(comparison: Comparison) -> str:
    entries = comparison.of_kind(Kind.ENCODING)
    if not entries:
        return ""
    return f"Saved in another encoding, with the same text: {_counted(len(entries), 'file')} ({_some_names(entries)})"


def _largest_text(comparison: Comparison) -> str:
    """A changed wind leads the report, so this is for winds that all agree."""
    entry = comparison.largest
    if not entry or not entry.gap or entry.kind in CHANGED_WINDS:
        return ""
    gap = entry.gap
    if not gap.size:
        return "Largest difference: 0." if comparison.by_values else ""
    size = f"{gap.size:.6g} {gap.unit}".rstrip()
    return f"Largest difference: {size} in {entry.name}, {gap.place} (tolerance {gap.limit:g})."


def _values_hint(comparison: Comparison) -> str:
    lacks_manifest = any(entry.file == manifest.NAME for entry in comparison.of_kind(Kind.MISSING))
    if comparison.by_values or not (lacks_manifest or comparison.of_kind(Kind.LAYOUT)):
        return ""
    winds = [entry for entry in comparison.entries if file_type(entry.file) == WIND_FILE]
    if not winds:
        return ""
    hint = "To compare only the numbers of the .wnd files, add --values."
    if any(entry.kind in (*CHANGED_WINDS, Kind.MISSING, Kind.LEFT_OVER) for entry in winds):
        return hint
    return f"The values agree in every wind file. {hint}"


def _some_names(entries: Sequence[Entry]) -> str:
    names = ", ".join(entry.name for entry in entries[:_MOST_OTHERS])
    return f"{names}, ..." if len(entries) > _MOST_OTHERS else names


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"
