"""``iecwind loads``."""

from pathlib import Path
from typing import Annotated

import typer

from iecwind.cli import options
from iecwind.cli.options import option
from iecwind.cli.output import Destination, FormatOption, require_new_names
from iecwind.core.errors import InputError, require_choice, require_positive, require_range
from iecwind.core.programs import worker_count
from iecwind.formats import manifest
from iecwind.loads.fatigue import Convention

EXAMPLE = "iecwind loads turbine.outb --channels RootMyc1,TwrBsMyt --wohler 4,10"
TABLES = ("channels", "lifetime", "extremes", "dlc", "cases", "flags", "excluded")


def command(
    paths: Annotated[list[Path], typer.Argument(help="A set's folder; or outputs, or folders of them.")],
    channels: Annotated[list[str] | None, option("Analysis", "As in RootMyc1,TwrBs*. Default: all.")] = None,
    start: Annotated[float | None, option("Analysis", "Drop what comes earlier, s. Default: a case's own.")] = None,
    wohler: Annotated[list[str] | None, option("Analysis", "Wöhler slopes. Default 4,10.")] = None,
    frequency: Annotated[float | None, option("Analysis", "Of the equivalent cycles, Hz. Default 1.")] = None,
    cycles: Annotated[float | None, option("Analysis", "Their number instead, as in 1e7.")] = None,
    against: Annotated[Path | None, option("Analysis", "Give the change from this set or file, %.")] = None,
    partial: Annotated[bool, option("Analysis", "Use the outputs that are whole, and say so.", "--partial")] = False,
    spectra: Annotated[bool, option("Files", "Give spectra in place of statistics.", "--spectra")] = False,
    segment: Annotated[float | None, option("Files", "Welch segment, s. Default: a quarter of the window.")] = None,
    plot: Annotated[Path | None, option("Files", "Plot series and spectra to a .png, .svg or .pdf.")] = None,
    results: Annotated[Path | None, option("Set", "The folder of its outputs, if they lie elsewhere.")] = None,
    dlc: Annotated[list[str] | None, option("Set", "Load cases, as in 1.2,1.4. Default: all.")] = None,
    events: Annotated[list[str] | None, option("Set", "Events a year of a fatigue DLC, as in 3.1=1000.")] = None,
    years: Annotated[float | None, option("Set", "The lifetime, which matters with --cycles. Default 20.")] = None,
    exclude: Annotated[list[str] | None, option("Set", "Leave out cases: ID=reason. ID may hold *.")] = None,
    exclude_file: Annotated[list[Path] | None, option("Set", "A file with one ID=reason on each line.")] = None,
    table: Annotated[str | None, option("Set", f"One of {', '.join(TABLES)}. Default: the first.")] = None,
    no_page: Annotated[bool, option("Set", "Do not write loads.html.", "--no-page")] = False,
    style: FormatOption = "table",
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Write a .csv or .json instead.")] = None,
    jobs: options.JobsOption = None,
) -> None:
    """Statistics, spectra and damage-equivalent loads of outputs; lifetime and extreme loads of a set.

    It reads OpenFAST's .out and .outb, HAWC2's .sel and .hdf5, and Bladed's .%NN and .$PJ.
    A set's OpenFAST runs are screened against their cases, and flags stand beside the loads that a doubtful one enters.
    The exit status is 1 if one of several outputs is missing, cut off or stale.
    """
    if frequency is not None and cycles is not None:
        raise InputError("give --frequency or --cycles, not both")
    if start is not None:
        require_range("--start", start, 0, 1e9, "s")
    slopes = tuple(dict.fromkeys(options.listed_numbers("wohler", wohler))) or Convention().slopes
    convention = Convention(slopes, 1.0 if frequency is None else frequency, cycles)
    names, workers, to = options.listed("channels", channels), worker_count(jobs), Destination(style, output)
    if against and not against.exists():
        raise InputError(f"{against}: no such file or folder")
    if any(map(_set_folder, paths)):
        from iecwind.cli.loads_set import report_set
        from iecwind.loads.exclusions import gather_exclusions, parse_exclusion
        from iecwind.loads.set_loads import Choices

        folder, other = _set_folder(paths[0]), _set_folder(against) if against else None
        if not folder or len(paths) > 1 or (against and not other):
            raise InputError("give one set and nothing else; --against compares it with another set")
        _refuse("is for output files, not for a set", spectra=spectra, segment=segment, plot=plot)
        require_choice("table", table or TABLES[0], TABLES)
        if other:
            _refuse("does not go with --against, which has its own table", table=table)
        life, dlcs = 20.0 if years is None else years, options.listed("dlc", dlc)
        require_new_names([output], exclude_file or [])
        sets = [folder, other] if other else [folder]
        exclusions = gather_exclusions(map(parse_exclusion, exclude or []), exclude_file or [], sets)
        choices = Choices(
            convention,
            names,
            dlcs,
            options.named_numbers("events", events, "3.1=1000"),
            life,
            start,
            partial,
            table == "cases",
            exclusions,
            results,
        )
        whole = report_set(folder, other, choices, table or TABLES[0], not no_page, workers, to)
    else:
        from iecwind.cli import loads_files

        needs_set = f"needs a set, with its {manifest.NAME}"
        _refuse(needs_set, dlc=dlc, events=events, years=years, table=table, exclude=exclude, exclude_file=exclude_file)
        _refuse(needs_set, results=results)
        if segment is not None:
            require_positive("--segment", segment)
            if not (spectra or plot):
                raise InputError("--segment needs --spectra or --plot")
        files = loads_files.Files(loads_files.find(paths), names, start)
        if against and (len(files.paths) > 1 or not against.is_file() or _set_folder(against)):
            raise InputError("--against compares one file with another, or one set with another")
        if spectra:
            _refuse("does not go with --spectra", against=against, wohler=wohler, frequency=frequency, cycles=cycles)
        if plot:
            loads_files.plot(files, against, segment, plot)
        whole = True
        if spectra:
            loads_files.report_spectra(files, segment, to)
        elif against:
            loads_files.report_change(files, against, convention, to)
        else:
            whole = loads_files.report_statistics(files, convention, partial, workers, to)
    raise typer.Exit(0 if whole else 1)


def _set_folder(path: Path) -> Path | None:
    folder = manifest.set_folder(path)
    return folder if folder and (folder / manifest.NAME).is_file() else None


def _refuse(why: str, **given: object) -> None:
    for name, value in given.items():
        if value is not None and value is not False and value != []:
            raise InputError(f"--{name.replace('_', '-')} {why}")
