"""Finding the outputs that a user names, and those of a set's cases. No run is taken twice."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from iecwind.core.case import SOLVERS, Case, Program
from iecwind.core.errors import InputError, some
from iecwind.formats import gtsdf, manifest
from iecwind.formats.openfast_output import SUFFIXES
from iecwind.formats.outputs import ENDINGS, listing, program_of, runs_among


def find_files(paths: Sequence[Path]) -> tuple[list[Path], list[str]]:
    """One file for each run among the files and in the folders, and notices of what was passed over."""
    named = []
    notices = []
    for path in paths:
        if not path.exists():
            raise InputError(f"{path}: no such file or folder")
        if not path.is_dir():
            named.append(path)
            continue
        inside = listing(path)
        runs = runs_among(inside)
        if not runs:
            raise InputError(
                f"{path}: has no {manifest.NAME}, and no .out or .outb of OpenFAST, "
                f"{ENDINGS['HAWC2']} of HAWC2, or {ENDINGS['Bladed']} of Bladed"
            )
        named += runs
        lone = [file for file in inside if file.suffix.lower() == ".dat" and not program_of(file)]
        if lone and any(run.suffix.lower() == ".sel" for run in runs):
            notices.append(f"Left out, since they have no .sel: {some([str(file) for file in lone])}.")
    files, passed_over = _once_each(named)
    if passed_over:
        notices.append(f"Left out, since their runs are read from other files: {some(list(map(str, passed_over)))}.")
    return files, notices


def _once_each(files: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """The first file of each run, and the files that lie beside such a run but are no part of what is read."""
    folders = {parent: parent.resolve() for parent in {file.parent for file in files}}
    programs = {file: program_of(file) for file in files}
    runs = {(folders[file.parent], file.stem) for file, program in programs.items() if program in ("HAWC2", "Bladed")}
    chosen: dict[tuple[Path, str, Program | None], Path] = {}
    passed_over = []
    for file, program in programs.items():
        folder = folders[file.parent]
        if program is None and (folder, file.stem) in runs:
            passed_over.append(file)
            continue
        name = file.stem if program in ("HAWC2", "Bladed") else file.name
        first = chosen.setdefault((folder, name, program), file)
        if (first.suffix.lower() in gtsdf.SUFFIXES) != (file.suffix.lower() in gtsdf.SUFFIXES):
            passed_over.append(file)
    return list(chosen.values()), passed_over


@dataclass
class SetOutputs:
    """By case id, the output or why there is none."""

    paths: dict[str, Path] = field(default_factory=dict)
    gaps: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def find_set_outputs(folder: Path, content: manifest.Manifest, results: Path | None) -> SetOutputs:
    """The outputs of the set in ``folder``. They are looked for only in ``results``, if that is given."""
    program = SOLVERS[content.target]
    if results and not results.is_dir():
        raise InputError(f"{results}: no such folder of results")
    if program == "OpenFAST":
        found = _of_openfast(content.cases, results or folder)
    else:
        found = _by_id(content.cases, results or folder / manifest.RESULTS, program)
    if results:
        found.notes.insert(0, f"The outputs are those in {results}.")
    return found


def _of_openfast(cases: Sequence[Case], folder: Path) -> SetOutputs:
    found = SetOutputs()
    for case in cases:
        path = _openfast_output(case, folder)
        if path:
            found.paths[case.id] = path
        else:
            found.gaps[case.id] = f"missing: it has no {ENDINGS['OpenFAST']}"
    return found


def _openfast_output(case: Case, folder: Path) -> Path | None:
    """That of a run by hand is named after the id. A set's own folder has a model's outputs only beside the .fst."""
    stems = [case.id, f"runs/{case.id}/{case.id}"]
    if case.fst_file:
        beside_fst = case.fst_file.rpartition(".")[0]
        stems = [beside_fst] if (folder / manifest.NAME).is_file() else [beside_fst, *stems]
    if not (folder / manifest.NAME).is_file():
        stems.append(f"{case.id}/{case.id}")
    paths = (folder / (stem + suffix) for suffix in SUFFIXES for stem in stems)
    return next((path for path in paths if path.is_file()), None)


def _by_id(cases: Sequence[Case], folder: Path, program: Program) -> SetOutputs:
    """A result is named after its case, or lies in a folder that is. HAWC2 writes names in lower case."""
    named = _named_results(folder, program) if folder.is_dir() else {}
    spellings = Counter(case.id.lower() for case in cases)
    found = SetOutputs()
    for case in cases:
        candidates = named.get(case.id.lower(), [])
        if spellings[case.id.lower()] > 1:
            candidates = [path for path in candidates if case.id in (path.stem, path.parent.name)]
        if len(candidates) == 1:
            found.paths[case.id] = candidates[0]
        elif candidates:
            names = some([path.relative_to(folder).as_posix() for path in candidates])
            found.gaps[case.id] = f"ambiguous: it has {len(candidates)} results, {names}; keep one"
        else:
            found.gaps[case.id] = f"missing: it has no {ENDINGS[program]} in {folder}"
    strays = [path for name, paths in named.items() if name not in spellings for path in paths]
    if strays:
        names = some([path.relative_to(folder).as_posix() for path in strays])
        found.notes.append(f"Not used, since they are named after no case of the set: {names}.")
    if found.paths:
        found.notes.append(f"iecwind did not run {program}, so the results are taken to belong to the present inputs.")
    return found


def _named_results(folder: Path, program: Program) -> dict[str, list[Path]]:
    """The results by the name, in lower case, that may be a case's id."""
    inside = listing(folder)
    named: dict[str, list[Path]] = {}
    for run in _runs_of(program, inside):
        named.setdefault(run.stem.lower(), []).append(run)
    for subfolder in inside:
        if subfolder.is_dir():
            name = subfolder.name.lower()
            runs = _runs_of(program, listing(subfolder))
            named.setdefault(name, []).extend([run for run in runs if run.stem.lower() == name] or runs)
    return named


def _runs_of(program: Program, files: Sequence[Path]) -> list[Path]:
    return [run for run in runs_among(files) if program_of(run) == program]
