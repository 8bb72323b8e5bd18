"""A comparison of a folder with a set, for programs: rows, a JSON document and JUnit XML."""

from collections.abc import Sequence
from dataclasses import asdict
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from iecwind.loadset.compare.result import WIND_FILE, Comparison, Entry, Kind, file_type, printable
from iecwind.report import comparison_words as words

_SUITE = "iecwind gen --check"
_MOST_LINES = 100


def comparison_rows(comparison: Comparison) -> list[dict[str, object]]:
    """One row for each file."""
    return [_row(entry) for entry in comparison.entries]


def _row(entry: Entry) -> dict[str, object]:
    gap = entry.gap
    return {
        "file": printable(entry.file),
        "kind": entry.kind.value,
        "fails": entry.fails,
        "time": gap.time if gap else None,
        "column": gap.column if gap else None,
        "expected": gap.expected if gap else None,
        "found": gap.found if gap else None,
        "difference": gap.size if gap else None,
        "tolerance": gap.limit if gap else None,
        "interpolation_error": entry.coarseness.gap.size if entry.coarseness else None,
        "interpolation_share": round(entry.coarseness.share, 6) if entry.coarseness else None,
        "found_as": printable(entry.found_as) if entry.found_as else None,
        "message": printable(entry.text),
    }


def comparison_document(comparison: Comparison) -> dict[str, object]:
    """The verdict, what explains it, and the rows."""
    largest = comparison.largest
    correction = {"is_only_difference": comparison.correction == "only", "text": words.correction_text(comparison)}
    return {
        "ok": not comparison.differences,
        "folder": printable(str(comparison.folder)),
        "compared": "values" if comparison.by_values else "bytes",
        "differences": len(comparison.differences),
        "largest": _row(largest) if largest else None,
        "changed_inputs": [asdict(change) for change in comparison.changed_inputs],
        "correction": correction if comparison.correction else None,
        "notes": [note for note in (words.line_ends_text(comparison), *words.notes(comparison)) if note],
        "files": comparison_rows(comparison),
    }


def junit_xml(comparison: Comparison) -> bytes:
    """A test for each wind file, one for each type of the other files, and one for all line ends."""
    tests: dict[str, list[Entry]] = {}
    for entry in comparison.entries:
        noun = file_type(entry.file)
        name = printable(entry.file) if noun in (WIND_FILE, "other file") else f"{noun}s"
        tests.setdefault(name, [])
        tests.setdefault("line ends" if entry.kind is Kind.LINE_ENDS else name, []).append(entry)

    root = Element("testsuites")
    suite = SubElement(root, "testsuite", name=_SUITE)
    for name, entries in tests.items():
        test = SubElement(suite, "testcase", classname=printable(comparison.folder.as_posix()), name=name)
        failures = [entry for entry in entries if entry.fails]
        if failures:
            _add_failure(test, failures, comparison)
        elif entries and entries[0].kind is Kind.STRAY:
            SubElement(test, "skipped", message=entries[0].line)
    for element in (root, suite):
        element.set("tests", str(len(tests)))
        element.set("failures", str(len(suite.findall("*/failure"))))
        element.set("errors", "0")
    suite.set("skipped", str(len(suite.findall("*/skipped"))))
    SubElement(suite, "system-out").text = "\n".join([*words.report_lines(comparison), words.verdict(comparison)])
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _add_failure(test: Element, failures: Sequence[Entry], comparison: Comparison) -> None:
    first = failures[0]
    if first.kind is Kind.LINE_ENDS:
        message = words.line_ends_text(comparison)
    elif len(failures) > 1:
        message = f"{len(failures):,} files differ, as {first.line}"
    else:
        message = first.line
    lines = [words.inputs_text(comparison), words.correction_text(comparison)]
    lines += [entry.line for entry in failures[:_MOST_LINES]]
    if len(failures) > _MOST_LINES:
        lines.append(f"... and {len(failures) - _MOST_LINES:,} more")
    SubElement(test, "failure", type=first.kind.value, message=message).text = "\n".join(filter(None, lines))
