"""Run a released commit beside the working tree, and list each promise that the working tree breaks.

python .ci/compare_release.py [--everything] [--release COMMIT]

Every released flag, public name, parameter, JSON key and CSV column must still be there. Sets and boxes must have
the same bytes, but for the cases in CORRECTED, and what the release stored must open as whole and finished. With
--everything, each printed line and written file must be the same too, which suits a change that should alter nothing.
"""

import argparse
import csv
import difflib
import io
import json
import os
import re
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

RELEASE = "bed42ce"
ROOT = Path(__file__).resolve().parents[1]
MAX_LISTED = 40

# The ids of the cases that a correction in CHANGELOG.md adds or changes, by set.
ADDED_TIMES = r"_T-?\d"
LOW_RUNAWAYS = r"DLC2\.2_NTM(0\d|11\.0)"
CORRECTED = {
    **dict.fromkeys(("class", "edition-3", "edition-2", "small", "from-site"), ADDED_TIMES),
    "model": rf"{ADDED_TIMES}|{LOW_RUNAWAYS}|DLC3\.1_",
    "model-2": rf"{ADDED_TIMES}|DLC2\.1_NWP11\.4|DLC2\.2_|DLC3\.1_",
    "floater": rf"{ADDED_TIMES}|DLC3\.1_|DLC4\.[12]_",
    "run": r"DLC(1\.2|4\.1)_N(TM|WP)28\.0",
    "project": rf"{LOW_RUNAWAYS}|DLCstuck_",
}
LISTINGS = ("manifest.json", "cases.csv")

Record = dict[str, Any]


def unpack(commit: str, folder: Path) -> None:
    """Put the source and the templates of a commit into ``folder``."""
    archive = subprocess.run(["git", "archive", commit, "src", "templates"], cwd=ROOT, capture_output=True)
    if archive.returncode:
        sys.exit(f"This clone lacks the commit {commit}; fetch its whole history.")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
        tar.extraction_filter = getattr(tarfile, "data_filter", None)
        tar.extractall(folder)


def recorded(checkout: Path, task: str, folder: Path) -> Record:
    """What the iecwind in ``checkout`` does in ``folder``."""
    folder.mkdir(exist_ok=True)
    path = folder.parent / "record.json"
    command = [sys.executable, ROOT / ".ci" / "record_behaviour.py", task, path]
    subprocess.run(command, cwd=folder, env=os.environ | {"PYTHONPATH": str(checkout / "src")}, check=True)
    record = json.loads(path.read_text())
    if not Path(record["package"]).is_relative_to(checkout):
        sys.exit(f"{record['package']} was imported, and not the iecwind in {checkout}.")
    return record


def surface_differences(old: Record, new: Record) -> Iterator[str]:
    for name, facts in old["surface"].items():
        found = new["surface"].get(name, "missing")
        if found != facts:
            yield f"{name}: was {facts}; is {found}"
    for name, facts in new["surface"].items():
        owner = name.split("(")[0].split(" ")[0]
        was_there = any(known.startswith(owner) for known in old["surface"])
        if was_there and name not in old["surface"] and "required" in facts:
            yield f"{name}: is new and required"


def keys_of(value: Any, place: str = "") -> set[str]:
    """The keys of a JSON document, each with the keys that lead to it."""
    found = set()
    if isinstance(value, dict):
        for key, item in value.items():
            found |= {f"{place}/{key}"} | keys_of(item, f"{place}/{key}")
    elif isinstance(value, list):
        for item in value:
            found |= keys_of(item, place)
    return found


def names_in(text: str, style: str) -> set[str]:
    """The keys of a JSON text, or the columns of a CSV text."""
    if style == "json":
        return keys_of(json.loads(text))
    if style == "csv":
        return set(next(csv.reader(text.splitlines()), []))
    return set()


def command_differences(old: Record, new: Record, everything: bool) -> Iterator[str]:
    for line, found in new["commands"].items():
        expected = old["commands"][line]
        if expected["status"] or found["status"]:
            yield f"{line}: the status was {expected['status']} and is {found['status']}: {found['err'][-300:]}"
            continue
        style = line.partition("--format ")[2].split(" ")[0]
        for name in sorted(names_in(expected["out"], style) - names_in(found["out"], style)):
            yield f"{line}: {name} is missing"
        for stream in ("out", "err") if everything else ():
            if expected[stream] != found[stream]:
                yield f"{line}: prints other text:\n{first_difference(expected[stream], found[stream])}"


def first_difference(expected: str, found: str) -> str:
    lines = difflib.unified_diff(expected.splitlines(), found.splitlines(), n=0, lineterm="")
    return "\n".join(f"    {line[:200]}" for line in list(lines)[2:10])


def files_in(folder: Path) -> set[Path]:
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def other_lines(listing: Path, corrected: str) -> list[str]:
    """The lines of a manifest or a case table that a correction must leave alone."""
    lines = listing.read_text().splitlines()
    return [line.rstrip(",") for line in lines if not re.search(rf'{corrected}|"cases.csv"', line)]


def file_differences(old: Path, new: Path, sets: list[str], everything: bool) -> Iterator[str]:
    old_names = files_in(old)
    new_names = files_in(new)
    for name in sorted(old_names | new_names):
        exact = everything or (name.parts[0] in sets and name.suffix not in (".html", ".stamp", ".log"))
        corrected = CORRECTED.get(name.parts[0])
        if corrected and re.search(corrected, name.as_posix()) and name in new_names:
            continue
        if name not in new_names:
            yield f"{name}: is no longer written"
        elif name not in old_names:
            if exact:
                yield f"{name}: is new"
        elif corrected and name.name in LISTINGS:
            if other_lines(old / name, corrected) != other_lines(new / name, corrected):
                yield f"{name}: has other lines than those of the corrected cases"
        elif exact:
            if (old / name).read_bytes() != (new / name).read_bytes():
                yield f"{name}: has other bytes"
        elif name.parts[0].endswith("-out") and name.suffix in (".json", ".csv"):
            before, after = (names_in((folder / name).read_text(), name.suffix[1:]) for folder in (old, new))
            yield from (f"{name}: {key} is missing" for key in sorted(before - after))


def reopening_differences(old: Record, reopened: Record) -> Iterator[str]:
    yield from command_differences(old, reopened, everything=False)
    for line, found in reopened["commands"].items():
        expected = old["commands"][line]["out"]
        if line.startswith(("turb", "run")) and not found["out"].startswith(expected.rstrip(".\n")):
            yield f"{line}: printed {expected.strip()!r}, and now prints {found['out'].strip()!r}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--everything", action="store_true")
    parser.add_argument("--release", default=RELEASE)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        top = Path(name).resolve()
        unpack(arguments.release, top / "release")
        # Both work at the same path, so that a path in a message or a file is no difference.
        work = top / "work"
        old = recorded(top / "release", "work", work)
        reopened = recorded(ROOT, "reopen", work)
        work.rename(top / "old")
        new = recorded(ROOT, "work", work)
        differences = [
            *surface_differences(old, new),
            *command_differences(old, new, arguments.everything),
            *reopening_differences(old, reopened),
            *file_differences(top / "old", work, old["sets"], arguments.everything),
        ]
        file_count = len(files_in(work))
    for line in differences[:MAX_LISTED]:
        print(line)
    compared = f"{len(old['surface']):,} flags and names, {len(old['commands'])} commands and {file_count:,} files"
    print(f"{len(differences)} differences from {arguments.release} in {compared}.")
    sys.exit(1 if differences else 0)


if __name__ == "__main__":
    main()
