"""``iecwind loads`` for outputs that belong to no set."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from iecwind.cli.output import Destination, counted, notify, tracked
from iecwind.core.errors import InputError
from iecwind.core.output import Output
from iecwind.formats.outputs import read_output, require_readers
from iecwind.loads import spectra
from iecwind.loads.channels import only, pictured, select
from iecwind.loads.fatigue import Convention
from iecwind.loads.finding import find_files
from iecwind.loads.reading_notes import file_notes
from iecwind.loads.summary import Job, Row, Summary, summarise, summarise_all

MAX_PLOTTED_FILES, MAX_PLOTTED_CHANNELS = 7, 12


@dataclass(frozen=True)
class Files:
    """Outputs, and the part of each that was asked for."""

    paths: list[Path]
    channels: tuple[str, ...]
    start: float | None

    def read(self, path: Path) -> Output:
        """That part of one output."""
        return select(read_output(path, self.start), self.channels, self.start)

    def label(self, path: Path) -> Row:
        """The column that tells several files apart."""
        return {"file": str(path)} if len(self.paths) > 1 else {}


def find(paths: Sequence[Path]) -> list[Path]:
    """One file for each run that is named or lies in a named folder."""
    files, notices = find_files(paths)
    require_readers(files)
    notify(notices)
    return files


def report_statistics(files: Files, convention: Convention, partial: bool, workers: int, to: Destination) -> bool:
    """Statistics and DELs of each file. True unless an unusable one should fail the command."""
    jobs = [Job(path, files.channels, convention.slopes, files.start) for path in files.paths]
    results = dict(zip(files.paths, tracked(summarise_all(jobs, workers), len(jobs), "outputs"), strict=True))
    summaries = {path: result for path, result in results.items() if isinstance(result, Summary)}
    errors = [result for result in results.values() if isinstance(result, InputError)]
    if not summaries and len(errors) == 1:
        raise errors[0]
    for error in errors:
        print(f"unusable: {error}", file=sys.stderr)
    if not summaries:
        raise InputError(f"none of the {len(errors)} outputs can be used")
    notes = _notes(summaries, convention)
    if errors:
        notes.append(f"PARTIAL: {counted(len(errors), 'output')} of {len(jobs)} could not be used.")
    rows = (files.label(path) | row for path, summary in summaries.items() for row in summary.rows(convention))
    to.send(rows, notes, {"unusable": list(map(str, errors))})
    return partial or not errors


def _notes(summaries: dict[Path, Summary], convention: Convention) -> list[str]:
    on_files = [note for path, summary in summaries.items() for note in file_notes(path, summary)]
    return [*_conventions(summaries, convention), *on_files]


def _conventions(summaries: dict[Path, Summary], convention: Convention) -> list[str]:
    users: dict[str, list[str]] = {}
    for path, summary in summaries.items():
        text = convention.describe(summary.duration, f"the window from {summary.start:g} to {summary.end:g} s")
        users.setdefault(text, []).append(str(path))
    return list(users) if len(users) == 1 else [f"{', '.join(names)}: {text}" for text, names in users.items()]


def report_change(files: Files, against: Path, convention: Convention, to: Destination) -> None:
    """The change of the DELs and the extremes from one file to another."""
    from iecwind.loads.tables import changes

    own, other = (summarise(files.read(path), convention.slopes) for path in (files.paths[0], against))
    quantities = [*convention.columns, "max", "min"]
    rows, notes = changes(list(own.rows(convention)), list(other.rows(convention)), quantities)
    if convention.cycles and abs(own.duration / other.duration - 1) > 1e-3:
        notes.append("The windows differ in length, so with --cycles the DELs stand for different times.")
    to.send(rows, [*_notes({files.paths[0]: own, against: other}, convention), *notes])


def report_spectra(files: Files, segment: float | None, to: Destination) -> None:
    """A row for each frequency and a column for each channel."""
    rows: list[Row] = []
    layouts, notes = set(), [spectra.METHOD + "."]
    columns: Row = {}
    for path in files.paths:
        output = files.read(path)
        layouts.add(frozenset([*output.names, *output.left_out]))
        if len(layouts) > 1:
            raise InputError(f"{path}: has other channels than {files.paths[0]}; name common ones with --channels")
        frequencies, density = spectra.spectra(output, segment)
        notes.append(f"Window from {output.time[0]:g} to {output.time[-1]:g} s; segments of {1 / frequencies[1]:g} s.")
        notes += file_notes(path, output)
        columns |= dict.fromkeys([*files.label(path), "frequency", *output.names])
        rows += [
            {**files.label(path), "frequency": frequency, **dict(zip(output.names, values, strict=True))}
            for frequency, values in zip(frequencies.tolist(), density.T.tolist(), strict=True)
        ]
    # A channel that one file lacks has empty cells there.
    to.send((columns | row for row in rows), list(dict.fromkeys(notes)))


def plot(files: Files, against: Path | None, segment: float | None, picture: Path) -> None:
    """Time series and spectra, with the files laid over one another."""
    from iecwind.report.figures import picture_format, save
    from iecwind.report.loads_plot import series_figure

    picture_format(picture)
    paths = [*files.paths, *([against] if against else [])]
    if len(paths) > MAX_PLOTTED_FILES:
        raise InputError(f"--plot shows at most {MAX_PLOTTED_FILES} files, not {len(paths)}")
    first = files.read(paths[0])
    names = first.names if files.channels else pictured(first.names, first.units)
    if len(names) > MAX_PLOTTED_CHANNELS:
        raise InputError(f"--plot shows at most {MAX_PLOTTED_CHANNELS} channels, not {len(names)}")
    outputs = {str(path): select(read_output(path, files.start), names, files.start) for path in paths}
    usable = [name for name in names if all(name in output.names for output in outputs.values())]
    if not usable:
        raise InputError("--plot: none of the channels is usable in all of the files")
    outputs = {label: only(output, list(map(output.names.index, usable))) for label, output in outputs.items()}
    save(series_figure(outputs, segment), picture)
    notify([f"Wrote {picture}"])
